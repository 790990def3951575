"""A table's cells, and reading a column of them as ids, keywords or numbers."""

import math
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from numbers import Real
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import NDArray

from rsuplan.errors import InputError
from rsuplan.files.columns import find_column, missing_column, unused_columns
from rsuplan.files.numbers import Exact, Reading, read_degrees, read_number
from rsuplan.progress import log

YES_NO = {"yes": 1, "no": 0, "true": 1, "false": 0, "1": 1, "0": 0}

_NO_VALUE = {"", "na", "n/a", "#n/a", "nan", "null", "<null>", "none", "unknown", "-", "?", "\\n"}
_MONEY = re.compile(r"cost|price|_cos$|^wireless_c$")  # a shapefile cuts names to ten letters
_IDS = re.compile(r"(^|_)(id|site)$")  # SUMO has ids such as "4711.23"
_MOST_ROWS_NAMED = 3


def cell_text(value: object) -> str:
    """Return a value as a CSV file would hold it. None and infinity are blank."""
    if value is None or (isinstance(value, float) and value == math.inf):
        return ""
    if isinstance(value, Real | Decimal):
        return Exact(int(value) if isinstance(value, float) and value.is_integer() else value)
    return unicodedata.normalize("NFC", str(value)).strip()


@dataclass(frozen=True)
class Table:
    """The cells of a file by column.

    Attributes:
        path: The file.
        delimiter: A CSV file's, which hints at its decimal mark.
        columns: The cells, by `column_key`.
        lines: What messages call each row.
        row_word: The word before that.
        warn: Takes the warnings.
        used: The columns that were asked for so far. Only they have a say in the decimal mark, so `find`
            all that belong together before reading the numbers of one.
    """

    path: Path
    delimiter: str
    columns: Mapping[str, Sequence[str]]
    lines: Sequence[object]
    row_word: str = "line"
    warn: Callable[[str], None] = log.warning
    used: set[str] = field(default_factory=set)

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

    def some_rows(self, rows: NDArray[np.bool_]) -> str:
        """Return words for a warning about the marked rows, such as "2 of 40 rows (line 3, 17)"."""
        return rows_text([self.lines[row] for row in np.flatnonzero(rows).tolist()], len(rows), self.row_word)

    def keep(self, rows: NDArray[np.bool_]) -> Self:
        """Return the table of the marked rows."""
        kept = np.flatnonzero(rows).tolist()
        columns = {name: [cells[row] for row in kept] for name, cells in self.columns.items()}
        return replace(self, columns=columns, lines=[self.lines[row] for row in kept])

    def find(self, *names: str) -> str | None:
        """Return the column that goes by the earliest of some names, if there is one."""
        if (column := find_column(self.columns, names)) is not None:
            self.used.add(column)
        return column

    def require(self, *names: str, advice: str = "") -> str:
        """Like `find`, but raise if there is none."""
        if (column := self.find(*names)) is None:
            raise missing_column(self.path, self.columns, names, advice=advice)
        return column

    def warn_of_unused(self, like: str, names: Sequence[str], *, also: Sequence[str] = ()) -> None:
        """Give the warning of `unused_columns` for those that were not asked for."""
        message = unused_columns(
            self.path.name, self.columns, used=self.used, like=like, names=names, also=also
        )
        if message:
            self.warn(message)

    def lacks_value(self, column: str) -> NDArray[np.bool_]:
        """Return which cells are blank, or hold a word for that such as NULL or NA."""
        return np.array([cell.lower() in _NO_VALUE for cell in self.columns[self.require(column)]], bool)

    def lookup(self, column: str, known: Mapping[str, int], *, expected: str) -> NDArray[np.int64]:
        """Return what `known` holds for each cell of a column. `expected` describes its keys."""
        column = self.require(column)
        try:
            return np.array([known[cell] for cell in self.columns[column]], dtype=np.int64)
        except KeyError as error:
            row = self.columns[column].index(error.args[0])
            raise self.fault(row, f'{column} "{error.args[0]}" is not {expected}.') from None

    def keywords(self, column: str, meanings: Mapping[str, int]) -> NDArray[np.int64]:
        """Like `lookup`, for lower-case words that people may type in any case."""
        column = self.require(column)
        known = {
            cell: meanings[cell.lower()] for cell in set(self.columns[column]) if cell.lower() in meanings
        }
        return self.lookup(column, known, expected="one of " + ", ".join(filter(None, meanings)))

    def degrees(self, column: str) -> NDArray[np.float64]:
        """Return longitudes or latitudes, with NaN where a cell lacks a value."""
        column = self.require(column)
        values = np.full(len(self.lines), np.nan)
        for row in np.flatnonzero(~self.lacks_value(column)).tolist():
            cell = self.columns[column][row]
            if (value := read_degrees(cell)) is None:
                raise self.fault(row, f'{column} "{cell}" is not in degrees, such as -95.42.')
            values[row] = value
        return values

    def numbers(
        self, column: str, *, blank: float | None = None, signed: bool = False
    ) -> NDArray[np.float64]:
        """Return a column of finite numbers. `blank` stands for empty cells and an absent column."""
        if blank is not None and self.find(column) is None:
            return np.full(len(self.lines), blank)
        column = self.require(column)
        cells = self.columns[column]
        values = None if _MONEY.search(column) or self.delimiter != "," else _plain_numbers(cells)
        if values is None:
            values = self._typed_numbers(column, blank)
        if not signed and (values < 0).any():
            row = int(np.argmax(values < 0))
            raise self.fault(row, f"{column} is {cells[row]}, and cannot be negative.")
        return values

    def _typed_numbers(self, column: str, blank: float | None) -> NDArray[np.float64]:
        readings: list[Reading] = []
        currency = ""
        for row, cell in enumerate(self.columns[column]):
            if not cell and blank is None:
                raise self.fault(row, f"{column} is blank.")
            if (reading := Reading(blank) if not cell and blank is not None else read_number(cell)) is None:
                advice = " Open the file in a spreadsheet and save it." * cell.startswith("=")
                raise self.fault(
                    row, f'{column} "{cell}" is not a plain, finite number such as 1234.5.{advice}'
                )
            currency = currency or reading.currency
            if reading.currency not in ("", currency):
                raise self.fault(row, f'{column} "{cell}" is in another currency than the rows above it.')
            readings.append(reading)
        values = np.array([reading.value for reading in readings], np.float64)
        marks = sorted({reading.doubt for reading in readings} - {""})
        for mark in marks:
            rows = [row for row, reading in enumerate(readings) if reading.doubt == mark]
            if self._separates_thousands(column, mark, rows):
                values[rows] = (values[rows] * 1000).round(6)
        return values

    def _separates_thousands(self, column: str, mark: str, rows: list[int]) -> bool:
        """Settle the cells of a column that are like "45.000", or raise."""
        is_money = bool(_MONEY.search(column))
        alike = {column} | {other for other in self.used if is_money and _MONEY.search(other)}
        shown = self._decimal_marks({column}) or self._decimal_marks(alike)
        if len(shown) == 1:
            return shown != {mark}
        shown = shown or self._decimal_marks(self.used)
        decimal = shown or {"," if self.delimiter == ";" else "."}
        # Coordinates come from a program and prices from a person, who would not type 45 as "45.000".
        round_sums = [row for row in rows if is_money and self.columns[column][row].endswith("0")]
        row = (round_sums or rows)[0]
        cell = self.columns[column][row]
        whole = cell.replace(mark, "")
        if decimal == {mark} and not round_sums:
            return False
        if mark not in decimal and (shown or round_sums):
            if not shown:
                self.warn(f'{self.path.name}: {column} is read with thousands, as "{cell}" for {whole}.')
            return True
        raise self.fault(
            row,
            f'{column} "{cell}" is ambiguous. Write {whole} with no thousands separator, '
            f"or {cell}0 if those are decimals.",
        )

    def _decimal_marks(self, columns: set[str]) -> set[str]:
        figures = (column for column in columns if not _IDS.search(column))
        readings = (read_number(cell) for column in figures for cell in self.columns[column])
        return {reading.shows for reading in readings if reading and reading.shows}


def rows_text(labels: Sequence[object], total: int, row_word: str) -> str:
    """Return words for a warning about some of a file's rows."""
    named = ", ".join(map(str, labels[:_MOST_ROWS_NAMED])) + ", ..." * (len(labels) > _MOST_ROWS_NAMED)
    return f"{len(labels):,} of {total:,} rows ({row_word} {named})"


def _plain_numbers(cells: Sequence[str]) -> NDArray[np.float64] | None:
    """Read at NumPy's speed what a program wrote."""
    try:
        values = np.array(cells, dtype=np.float64)
    except ValueError:
        return None
    return values if np.isfinite(values).all() and "_" not in "".join(cells) else None
