"""The cells of an Excel or OpenDocument workbook, with the merges and hidden rows of each sheet."""

import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import IO, Any
from xml.etree.ElementTree import ParseError

from defusedxml import ElementTree

from rsuplan.errors import InputError
from rsuplan.files.archives import DAMAGE, check_members
from rsuplan.files.formats import is_zip

_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


@dataclass(frozen=True)
class Sheet:
    """One sheet of a workbook. Rows and columns are counted from 0, at the cell A1.

    Attributes:
        rows: Its cells. One that is merged downwards holds for each of its rows.
        merged: The top left and bottom right cell of each merged range.
        hidden: The rows that a filter or the user has hidden, or None if the file's format does not tell us.
    """

    rows: list[list[Any]]
    merged: Sequence[tuple[tuple[int, int], tuple[int, int]]]
    hidden: set[int] | None


@dataclass(frozen=True)
class _Marks:
    """What calamine does not report of a sheet.

    Attributes:
        failed: The row, column and text of each cell with an error, or a formula that was never worked out.
            calamine gives them as blanks, and a blank cost would take the default in silence.
        hidden: The hidden rows.
    """

    failed: list[tuple[int, int, str]] = field(default_factory=list)
    hidden: list[range] = field(default_factory=list)


def read_sheets(path: Path) -> dict[str, Sheet]:
    """Return the visible sheets of a workbook, by name."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        marks = _read_marks(path) if is_zip(path) else {}
        with path.open("rb") as file:  # given a name, calamine would go by its suffix
            book = CalamineWorkbook.from_filelike(file)
        return {
            about.name: _sheet(book.get_sheet_by_name(about.name), marks.get(about.name))
            for about in book.sheets_metadata
            if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible
        }
    except (CalamineError, ParseError, KeyError, ValueError, *DAMAGE) as error:
        raise InputError(
            f"{path} is a workbook that is damaged, cut off or locked by a password ({error}). "
            "Save it again, or as CSV."
        ) from error


def _sheet(sheet: Any, marks: _Marks | None) -> Sheet:
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    for row, column, text in marks.failed if marks else ():
        if row < len(rows) and column < len(rows[row]):
            rows[row][column] = text
    merged = sheet.merged_cell_ranges or ()
    for (top, left), (bottom, _) in merged:
        for cells in rows[top + 1 : bottom + 1]:
            if left < len(cells):
                cells[left] = rows[top][left]
    if marks is None:
        return Sheet(rows, merged, None)
    return Sheet(rows, merged, {row for run in marks.hidden for row in run[: len(rows)]})


def _read_marks(path: Path) -> dict[str, _Marks]:
    """Return the marks of each sheet of an .xlsx or .ods file."""
    with zipfile.ZipFile(path) as archive:
        check_members(path, archive)
        if "content.xml" in archive.namelist():
            with archive.open("content.xml") as part:
                return _ods_marks(part)
        if "xl/workbook.xml" not in archive.namelist():
            return {}
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        parts = {link.get("Id"): PurePosixPath("/xl", link.get("Target")) for link in links}
        marks = {}
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            if (name := str(parts.get(link)).lstrip("/")) in archive.namelist():
                with archive.open(name) as part:
                    marks[sheet.get("name")] = _xlsx_marks(part)
        return marks


def _xlsx_marks(part: IO[bytes]) -> _Marks:
    marks, number = _Marks(), 0
    for _, element in ElementTree.iterparse(part):
        if element.tag.endswith("}row"):
            number = int(element.get("r", number + 1))
            if element.get("hidden") in ("1", "true"):
                marks.hidden.append(range(number - 1, number))
            element.clear()
        elif element.tag.endswith("}c") and (name := element.get("r")):
            kind, value = element.get("t", "n"), element.findtext("{*}v")
            if kind == "e" or (kind == "n" and not value and element.find("{*}f") is not None):
                letters = name.rstrip("0123456789")
                column = sum(26**place * (ord(letter) - 64) for place, letter in enumerate(letters[::-1]))
                text = value or f"={element.findtext('{*}f')}"
                marks.failed.append((int(name[len(letters) :]) - 1, column - 1, text))
    return marks


def _ods_marks(part: IO[bytes]) -> dict[str, _Marks]:
    sheets, marks, row = {}, _Marks(), 0
    for _, element in ElementTree.iterparse(part):
        if element.tag == f"{_ODS}table-row":
            run = range(row, row := row + int(element.get(f"{_ODS}number-rows-repeated", 1)))
            if element.get(f"{_ODS}visibility", "visible") != "visible":
                marks.hidden.append(run)
            element.clear()
        elif element.tag == f"{_ODS}table":
            sheets[element.get(f"{_ODS}name")], marks, row = marks, _Marks(), 0
    return sheets
