"""The cells of an Excel or OpenDocument workbook."""

import zipfile
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import Any
from xml.etree.ElementTree import ParseError

from defusedxml import ElementTree

from rsuplan.errors import InputError
from rsuplan.files.archives import DAMAGE, check_members
from rsuplan.files.formats import is_zip


def read_sheets(path: Path) -> dict[str, list[list[Any]]]:
    """Return the rows of each visible sheet, counted from the cell A1."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        failed = _failed_formulas(path) if is_zip(path) else {}
        with path.open("rb") as file:  # given a name, calamine would go by its suffix
            book = CalamineWorkbook.from_filelike(file)
        return {
            about.name: _rows(book.get_sheet_by_name(about.name), failed.get(about.name, []))
            for about in book.sheets_metadata
            if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible
        }
    except (CalamineError, ParseError, KeyError, *DAMAGE) as error:
        raise InputError(
            f"{path} is a workbook that is damaged, cut off or locked by a password ({error}). "
            "Save it again, or as CSV."
        ) from error


def _rows(sheet: Any, failed: list[tuple[int, int, str]]) -> list[list[Any]]:
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    for row, column, text in failed:
        if row < len(rows) and column < len(rows[row]):
            rows[row][column] = text
    # A cell that is merged downwards holds for each of its rows.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for cells in rows[top + 1 : bottom + 1]:
            if left < len(cells):
                cells[left] = rows[top][left]
    return rows


def _failed_formulas(path: Path) -> dict[str, list[tuple[int, int, str]]]:
    """Find the cells of an .xlsx file that hold an error, or a formula that was never worked out.

    calamine gives them as blanks, and a blank cost would take the default in silence.
    """
    with zipfile.ZipFile(path) as archive:
        check_members(path, archive)
        if "xl/workbook.xml" not in archive.namelist():
            return {}
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        parts = {link.get("Id"): PurePosixPath("/xl", link.get("Target")) for link in links}
        failed = {}
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            if (name := str(parts.get(link)).lstrip("/")) in archive.namelist():
                with archive.open(name) as part:
                    failed[sheet.get("name")] = list(_failed_cells(part))
        return failed


def _failed_cells(part: Any) -> Iterator[tuple[int, int, str]]:
    for _, element in ElementTree.iterparse(part):
        if element.tag.endswith("}row"):
            element.clear()
        elif element.tag.endswith("}c") and (name := element.get("r")):
            kind, value = element.get("t", "n"), element.findtext("{*}v")
            if kind == "e" or (kind == "n" and not value and element.find("{*}f") is not None):
                letters = name.rstrip("0123456789")
                column = sum(26**place * (ord(letter) - 64) for place, letter in enumerate(letters[::-1]))
                yield int(name[len(letters) :]) - 1, column - 1, value or f"={element.findtext('{*}f')}"
