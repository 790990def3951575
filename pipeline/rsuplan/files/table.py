"""CSV files as spreadsheets save them."""

import csv
import io
import math
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, TextIO

import numpy as np
from numpy.typing import NDArray

from rsuplan.errors import InputError
from rsuplan.files.text import read_text, write_text

YES_NO = {"yes": 1, "no": 0, "true": 1, "false": 0, "1": 1, "0": 0}

_DELIMITERS = ",;\t|"
_HEADER_WITHIN_LINES = 50
_DECIMAL_COMMA = re.compile(r"[-+]?\d*,\d+([eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[,.]\d{3}")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def column_key(name: str) -> str:
    """Return a column's name without the case and spacing that people vary."""
    return re.sub(r"[\s-]+", "_", name.strip().lower())


def cell_text(value: object) -> str:
    """Return a value as a CSV file would hold it. None and infinity are blank."""
    if value is None or (isinstance(value, float) and value == math.inf):
        return ""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()


@dataclass(frozen=True)
class Table:
    """The cells of a CSV file by column, with each row's line number for messages."""

    path: Path
    delimiter: str
    columns: Mapping[str, Sequence[str]]
    lines: Sequence[object]
    row_word: str = "line"

    def fault(self, row: int, message: str) -> InputError:
        """Return an error that points at a row."""
        return InputError(f"{self.path}, {self.row_word} {self.lines[row]}: {message}")

    def refuse(self, rows: NDArray[np.bool_], message: str) -> None:
        """Raise for the first of the marked rows, if there is one."""
        if rows.any():
            raise self.fault(int(np.argmax(rows)), message)

    def identifiers(self, column: str) -> dict[str, int]:
        """Return the row of each value in a column whose values must be present and distinct."""
        rows: dict[str, int] = {}
        for row, name in enumerate(self.columns[column]):
            if not name:
                raise self.fault(row, f"{column} is blank.")
            if rows.setdefault(name, row) != row:
                raise self.fault(
                    row, f'{column} "{name}" is also on {self.row_word} {self.lines[rows[name]]}.'
                )
        return rows

    def require(self, column: str) -> None:
        """Raise unless the file has a column."""
        if column not in self.columns:
            raise InputError(
                f'{self.path} has no column "{column}". It has: {", ".join(self.columns) or "none"}.'
            )

    def lookup(self, column: str, known: Mapping[str, int], *, expected: str) -> NDArray[np.int64]:
        """Return what `known` holds for each cell of a column. `expected` describes its keys."""
        self.require(column)
        try:
            return np.array([known[cell] for cell in self.columns[column]], dtype=np.int64)
        except KeyError as error:
            row = self.columns[column].index(error.args[0])
            raise self.fault(row, f'{column} "{error.args[0]}" is not {expected}.') from None

    def keywords(self, column: str, meanings: Mapping[str, int]) -> NDArray[np.int64]:
        """Like `lookup`, for lower-case words that people may type in any case."""
        self.require(column)
        known = {
            cell: meanings[cell.lower()] for cell in set(self.columns[column]) if cell.lower() in meanings
        }
        return self.lookup(column, known, expected="one of " + ", ".join(filter(None, meanings)))

    def numbers(
        self, column: str, *, blank: float | None = None, signed: bool = False
    ) -> NDArray[np.float64]:
        """Return a column of finite numbers. `blank` stands for empty cells and an absent column."""
        if column not in self.columns and blank is not None:
            return np.full(len(self.lines), blank)
        cells = self.columns[column]
        if self.delimiter == ",":
            try:
                values = np.array(cells, dtype=np.float64)
            except ValueError:
                pass  # the cell-by-cell reading below handles or explains it
            else:
                if (
                    np.isfinite(values).all()
                    and (signed or (values >= 0).all())
                    and "_" not in "".join(cells)
                ):
                    return values
        return np.array([self._number(column, row, cell, blank, signed) for row, cell in enumerate(cells)])

    @cached_property
    def _has_decimal_commas(self) -> bool:
        # "1,234" alone could be a thousand, except between semicolons, where the comma is the decimal mark.
        return any(
            _DECIMAL_COMMA.fullmatch(cell) and (self.delimiter == ";" or not _THOUSANDS.fullmatch(cell))
            for cells in self.columns.values()
            for cell in cells
        )

    def _number(self, column: str, row: int, cell: str, blank: float | None, signed: bool) -> float:
        if not cell:
            if blank is None:
                raise self.fault(row, f"{column} is blank.")
            return blank
        if _THOUSANDS.fullmatch(cell) and ("," in cell) != self._has_decimal_commas:
            raise self.fault(row, f'{column} "{cell}" is ambiguous. Write it with no thousands separator.')
        text = cell.replace("\N{MINUS SIGN}", "-")
        try:
            value = float(text.replace(",", ".") if _DECIMAL_COMMA.fullmatch(text) else text)
        except ValueError:
            value = math.nan
        if not math.isfinite(value) or "_" in text:
            raise self.fault(row, f'{column} "{cell}" is not a plain, finite number such as 1234.5.')
        if value < 0 and not signed:
            raise self.fault(row, f"{column} is {cell}, and cannot be negative.")
        return value


def read_table(path: Path, *headers: Sequence[str]) -> Table:
    """Read a CSV file whose header row has all the columns of at least one of `headers`.

    Rows above the header, blank rows, the header's case and the delimiter do not matter.
    """
    lines = io.StringIO(unicodedata.normalize("NFC", read_text(path)))  # a Mac may spell "é" in two parts
    skipped, delimiter, names = find_header(path, lines, headers)
    repeated = [name for name in names if name and names.count(name) > 1]
    if repeated:
        raise InputError(f'{path}, line {skipped}: two columns are named "{repeated[0]}".')
    width = max(index for index, name in enumerate(names) if name) + 1

    cells: list[str] = []
    numbers: list[int] = []
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for row in reader:
            if not "".join(row).strip():
                continue
            numbers.append(skipped + reader.line_num)
            if len(row) != width and (len(row) < width or "".join(row[width:]).strip()):
                raise InputError(
                    f"{path}, line {numbers[-1]}: {len(row)} cells under {width} column names. "
                    "Is the file cut off, or does a value hold the delimiter?"
                )
            cells += row[:width]
    except csv.Error as error:
        raise InputError(f"{path}, line {skipped + reader.line_num}: broken CSV ({error}).") from error
    if not numbers:
        raise InputError(f"{path} has a header but no rows.")
    columns = {name: list(map(str.strip, cells[index::width])) for index, name in enumerate(names) if name}
    return Table(path, delimiter, columns, numbers)


def find_header(path: Path, lines: TextIO, headers: Sequence[Sequence[str]]) -> tuple[int, str, list[str]]:
    """Read up to the header row. Return its line number, its delimiter and its names."""
    for number in range(1, _HEADER_WITHIN_LINES + 1):
        line = lines.readline(csv.field_size_limit())
        for delimiter in _DELIMITERS:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
            names = [column_key(cell) for cell in cells]
            if any(set(header) <= set(names) for header in headers):
                return number, delimiter, names
    wanted = "; or ".join(", ".join(header) for header in headers)
    raise InputError(f"{path} has no header row with the columns {wanted}.")


def write_table(path: Path, rows: Iterable[Mapping[str, Any]], *, columns: Sequence[str]) -> None:
    """Write rows as UTF-8 CSV. None and absent values become empty cells."""
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    write_text(path, text.getvalue())


def as_text_cell(name: str) -> str:
    """Keep a spreadsheet from taking free text, such as a street's name, for a formula."""
    return f"'{name}" if name.startswith(_FORMULA_STARTS) else name
