"""Tables: CSV files as spreadsheets save them, and workbooks.

`read_table` finds the header row below any titles, and the delimiter. The `Table` that it returns reads a
column as ids, keywords, degrees or numbers, and points at the row of any fault. It keeps track of what was
taken from it, for `say_understood`. `write_table` writes CSV whose text no spreadsheet will run as a
formula.
"""

import csv
import io
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import islice
from numbers import Real
from pathlib import Path
from typing import Any, Self, TextIO

import numpy as np
from numpy.typing import NDArray

from rsuplan.errors import InputError
from rsuplan.files.columns import (
    NO_VALUE,
    SUBHEADING,
    by_key,
    column_key,
    find_column,
    listed,
    missing_column,
    unused_columns,
)
from rsuplan.files.formats import is_workbook
from rsuplan.files.numbers import Exact, Reading, read_degrees, read_number
from rsuplan.files.text import read_text, require_file, write_text
from rsuplan.files.workbook import Sheet, read_sheets
from rsuplan.progress import understood, warn

# The columns that a table must have. A tuple in it gives the names of which any one will do.
Header = Sequence[str | tuple[str, ...]]

YES_NO = {"yes": 1, "no": 0, "true": 1, "false": 0, "1": 1, "0": 0}

DELIMITERS = ",;\t|"
WITHIN_ROWS = 50

# Geometry as a database dumps it: WKB or PostGIS's EWKB in hex, known by its byte order and type.
_HEX_WKB = re.compile(
    r"(?:\\x)?((?:01(?:0[1-7]00|[ef].03)00[02468ace]0|00[02468ace]000000[1-7])[0-9a-f]{32,})", re.IGNORECASE
)
# A whole cell of WKT, GeoJSON or hex WKB.
GEOMETRY = re.compile(
    r"(SRID=\d+;)?(MULTI|GEOMETRY)?(POINT|LINESTRING|POLYGON|COLLECTION)\s*Z?M?\s*\(.*\)|\{.*\"coordinates\".*\}"
    f"|{_HEX_WKB.pattern}",
    re.IGNORECASE | re.DOTALL,
)
_OR_GEOMETRY = "; nor a column of WKT"
_ROWS_TRIED_FOR_GEOMETRY = 1000

_LONGEST_LINE = 1 << 17
_MONEY = re.compile(r"cost|price|_cos$|^wireless_c$")  # a shapefile cuts names to ten letters
_IDS = re.compile(r"(^|_)(id|site)$")  # SUMO has ids such as "4711.23"
_MOST_ROWS_NAMED = 3
_UNIT_OF_POSITION = re.compile(r"[(\[]?(°|deg|(decimal )?degrees|dd|wgs ?84|m)[)\]]?", re.IGNORECASE)

# A minus sign also starts numbers and SUMO's ids for the way back, such as -123#0, which scripts join on.
# Made of these letters alone, a formula can call nothing.
_FORMULA = re.compile(r"'*(?:[\t\r]|\s*(?:[=+@]|-(?![\w#|.:\[\]-]*\Z|[\d.]+[eE]\+\d+\Z)))")


@dataclass(frozen=True)
class Table:
    """The cells of a file by column.

    Attributes:
        path: The file.
        delimiter: What separates the cells of a CSV file. It hints at its decimal mark.
        columns: The cells, by `column_key`.
        lines: Each row's number in the file, for messages.
        row_word: What messages call a row, such as "line" or "feature".
        used: The columns that were asked for so far. Only they have a say in the decimal mark, so `find`
            all that belong together before reading the numbers of one.
        facts: What was understood of the file so far, in a few words each.
        described: The columns that `facts` speak of.
        headings: The file's own spelling of its columns' names, by `column_key`.
    """

    path: Path
    delimiter: str
    columns: Mapping[str, Sequence[str]]
    lines: Sequence[object]
    row_word: str = "line"
    used: set[str] = field(default_factory=set)
    facts: list[str] = field(default_factory=list)
    described: set[str] = field(default_factory=set)
    headings: Mapping[str, str] = field(default_factory=dict)

    def note(self, fact: str, *columns: str) -> None:
        """Keep a few words for `say_understood`, on how `columns` were read or what became of some rows."""
        self.facts.append(fact)
        self.described.update(columns)

    def note_left_out(self, count: int | np.integer, reason: str) -> None:
        """Keep for `say_understood` how many rows were left out for a reason, if any were."""
        if count:
            self.note(f"{count:,} left out {reason}")

    def say_understood(self) -> None:
        """Give the file's one line: its rows, the columns that were asked for, and all that was noted."""
        others = [name for name in self.columns if name in self.used - self.described]
        lead = "also" if self.described else "from"
        understood(self.path, *self.facts, f"{lead} {listed(others)}" if others else "")

    def fault(self, row: int, message: str) -> InputError:
        """Return an error that points at a row."""
        return InputError(f"{self.path}, {self.row_word} {self.lines[row]}: {message}")

    def refuse(self, rows: NDArray[np.bool_], message: str) -> None:
        """Raise for the first of the marked rows, if there is one."""
        if rows.any():
            raise self.fault(int(np.argmax(rows)), message)

    def identifiers(self, column: str) -> dict[str, int]:
        """Return the row of each value in a column whose values must be present and distinct."""
        self.used.add(column)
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
        """Return the column that goes by the earliest of some names, or raise with `advice` if none does."""
        if (column := self.find(*names)) is None:
            raise missing_column(self.path, self.columns, names, advice=advice)
        return column

    def warn_of_unused(self, like: str, names: Sequence[str], *, also: Sequence[str] = ()) -> None:
        """Warn of columns that were not asked for, yet match the pattern `like`. `names` would be read."""
        message = unused_columns(
            self.path.name, self.columns, used=self.used, like=like, names=names, also=also
        )
        if message:
            warn(message)

    def lacks_value(self, column: str) -> NDArray[np.bool_]:
        """Return which cells are blank, or hold a word for that such as NULL or NA."""
        return np.array([cell.lower() in NO_VALUE for cell in self.columns[self.require(column)]], bool)

    def lookup(self, column: str, known: Mapping[str, int], *, expected: str) -> NDArray[np.int64]:
        """Return what `known` holds for each cell of a column. `expected` describes its keys."""
        column = self.require(column)
        try:
            return np.array([known[cell] for cell in self.columns[column]], dtype=np.int64)
        except KeyError as error:
            row = self.columns[column].index(error.args[0])
            raise self.fault(row, f'{column} "{error.args[0]}" is not {expected}.') from None

    def keywords(self, column: str, meanings: Mapping[str, int]) -> NDArray[np.int64]:
        """Return the meaning of each cell of a column of keywords, which people may type in any case."""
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

    def optional_numbers(self, column: str, *, signed: bool = False) -> NDArray[np.float64]:
        """Return a column of numbers, with NaN where a cell is blank or holds a word such as NULL."""
        given = ~self.lacks_value(column)
        values = np.full(len(given), np.nan)
        values[given] = self.keep(given).numbers(column, signed=signed)
        return values

    def _typed_numbers(self, column: str, blank: float | None) -> NDArray[np.float64]:
        readings: list[Reading] = []
        currency = ""
        for row, cell in enumerate(self.columns[column]):
            if not cell and blank is None:
                raise self.fault(row, f"{column} is blank.")
            if (reading := Reading(blank) if not cell and blank is not None else read_number(cell)) is None:
                advice = " Open the file in a spreadsheet and save it." if cell.startswith("=") else ""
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
                warn(f'{self.path.name}: {column} is read with thousands, as "{cell}" for {whole}.')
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


def read_table(path: Path, *headers: Header, or_geometry: bool = False) -> Table:
    """Read a CSV file or a workbook whose header row has all the columns of at least one of `headers`.

    Rows above the header, blank rows, the header's case and the delimiter do not matter.

    Args:
        path: The file.
        headers: Lists of columns. A tuple in one gives the names of which any will do.
        or_geometry: Whether a column of WKT, under any name, will do too.
    """
    require_file(path)
    if is_workbook(path):
        return _read_workbook(path, headers, or_geometry)
    text = unicodedata.normalize("NFC", read_text(path))  # a Mac may spell "é" in two parts
    with _long_cells(len(text)):
        skipped, delimiter, names = _csv_header(path, text, headers, or_geometry)
        rows = _csv_rows(path, text, delimiter, skipped)
        columns, lines = _by_column(path, names, skipped, rows, "line")
        headings = by_key(split_line(next(islice(io.StringIO(text), skipped - 1, None)), delimiter))
    used, facts = _named(names, headers), [how_many(len(lines))]
    return Table(path, delimiter, columns, lines, used=used, facts=facts, headings=headings)


def write_table(path: Path, rows: Iterable[Mapping[str, Any]], *, columns: Sequence[str]) -> None:
    """Write rows as UTF-8 CSV. None and absent values become empty cells, and formulas stay text."""
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writerow({name: as_text_cell(name) for name in columns})
    writer.writerows(
        {name: as_text_cell(value) if isinstance(value, str) else value for name, value in row.items()}
        for row in rows
    )
    write_text(path, text.getvalue())


def as_text_cell(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def from_text_cell(cell: str) -> str:
    """Remove the apostrophe that `as_text_cell` put before a cell. Fits pandas' `converters`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def cell_text(value: object) -> str:
    """Return a value as a CSV file would hold it. None and infinity are blank."""
    if value is None or (isinstance(value, float) and value == math.inf):
        return ""
    if isinstance(value, Real | Decimal):
        return Exact(int(value) if isinstance(value, float) and value.is_integer() else value)
    return unicodedata.normalize("NFC", str(value)).strip()


def how_many(count: int, noun: str = "row") -> str:
    """Return a number with its noun, such as "1 row" or "1,200 rows"."""
    return f"{count:,} {noun}{('s' if count != 1 else '')}"


def rows_text(labels: Sequence[object], total: int, row_word: str) -> str:
    """Return words for a warning about some of a file's rows."""
    named = ", ".join(map(str, labels[:_MOST_ROWS_NAMED]))
    if len(labels) > _MOST_ROWS_NAMED:
        named += ", ..."
    return f"{len(labels):,} of {total:,} rows ({row_word} {named})"


def find_header(path: Path, lines: TextIO, headers: Sequence[Header]) -> tuple[int, str, list[str]]:
    """Read up to the header row. Return its line number, its delimiter and its names."""
    first_rows = []
    for number in range(1, WITHIN_ROWS + 1):
        line = lines.readline(_LONGEST_LINE)
        for delimiter in DELIMITERS:
            first_rows.append(split_line(line, delimiter))
            if names := _header_names(first_rows[-1], headers):
                return number, delimiter, names
    raise _no_header(path, first_rows, headers)


def split_line(line: str, delimiter: str) -> list[str]:
    """Return the cells of one line of CSV."""
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])


def _plain_numbers(cells: Sequence[str]) -> NDArray[np.float64] | None:
    """Return cells as numbers at NumPy's speed, or None unless all are plain and finite."""
    try:
        values = np.array(cells, dtype=np.float64)
    except ValueError:
        return None
    return values if np.isfinite(values).all() and "_" not in "".join(cells) else None


def _header_names(cells: Sequence[str], headers: Sequence[Header]) -> list[str] | None:
    """Return a row's names if it has all the columns of one of `headers`, spelling those as we do."""
    names = [column_key(cell) for cell in cells]
    for header in headers:
        ours = {}
        for wanted in header:
            if (column := find_column(names, [wanted] if isinstance(wanted, str) else wanted)) is None:
                break
            ours[column] = wanted if isinstance(wanted, str) else column
        else:
            return [ours.get(name, name) for name in names]
    return None


def _header_above(rows: Sequence[Sequence[str]], telltale: re.Pattern[str]) -> int | None:
    """Return the index of the header of a table that is known by its cells: the fullest row above them."""
    for index, cells in enumerate(rows):
        for place, cell in enumerate(cells):
            if telltale.fullmatch(cell.strip()):
                above = [row for row in range(index) if "".join(rows[row][place : place + 1]).strip()]
                return max(above, key=lambda row: _filled(rows[row]), default=None)
    return None


def _filled(cells: Sequence[str]) -> int:
    return sum(bool(cell.strip()) for cell in cells)


def _no_header(
    path: Path, rows: Iterable[Sequence[str]], headers: Sequence[Header], also: str = ""
) -> InputError:
    """Return the error for a file in which none of these first rows is a header."""
    wanted = "; or ".join(
        ", ".join(names if isinstance(names, str) else "/".join(names) for names in header)
        for header in headers
    )
    fullest = max(rows, key=_filled, default=())
    return InputError(f"{path} has no header row with the columns {wanted}{also}. It has: {listed(fullest)}.")


@contextmanager
def _long_cells(length: int) -> Iterator[None]:
    """Lift the csv module's limit on a cell for a while: the outline of a district is longer."""
    limit = csv.field_size_limit(max(csv.field_size_limit(), min(length, 2**31 - 1)))
    try:
        yield
    finally:
        csv.field_size_limit(limit)


def _csv_header(
    path: Path, text: str, headers: Sequence[Header], or_geometry: bool
) -> tuple[int, str, list[str]]:
    try:
        return find_header(path, io.StringIO(text), headers)
    except InputError:
        if not or_geometry:
            raise
    lines = list(islice(io.StringIO(text), _ROWS_TRIED_FOR_GEOMETRY))
    splits = {delimiter: [split_line(line, delimiter) for line in lines] for delimiter in DELIMITERS}
    found = [
        (index + 1, delimiter, [column_key(cell) for cell in rows[index]])
        for delimiter, rows in splits.items()
        if (index := _header_above(rows, GEOMETRY)) is not None
    ]
    if not found:
        raise _no_header(
            path, (row for rows in splits.values() for row in rows[:WITHIN_ROWS]), headers, _OR_GEOMETRY
        )
    # With a single column, any delimiter will do that is not in the geometry itself.
    return max(found, key=lambda header: (len(header[2]), not any(header[1] in line for line in lines)))


def _csv_rows(path: Path, text: str, delimiter: str, skipped: int) -> Iterator[tuple[int, list[str]]]:
    lines = islice(io.StringIO(text), skipped, None)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for row in reader:
            yield skipped + reader.line_num, row
    except csv.Error as error:
        raise InputError(f"{path}, line {skipped + reader.line_num}: broken CSV ({error}).") from error


def _read_workbook(path: Path, headers: Sequence[Header], or_geometry: bool) -> Table:
    sheets = {
        name: replace(sheet, rows=[list(map(cell_text, row)) for row in sheet.rows])
        for name, sheet in read_sheets(path).items()
    }
    found = {
        name: header
        for name, sheet in sheets.items()
        if (header := _sheet_header(sheet, headers, or_geometry))
    }
    if not found:
        first_rows = (row for sheet in sheets.values() for row in sheet.rows[:WITHIN_ROWS])
        raise _no_header(path, first_rows, headers, _OR_GEOMETRY if or_geometry else "")
    filled = [name for name, (skipped, _) in found.items() if any(map(any, sheets[name].rows[skipped:]))]
    name, *others = filled or found
    if others:
        warn(f'{path.name}: only the sheet "{name}" is read, and not {", ".join(others)}.')
    sheet, (skipped, names) = sheets[name], found[name]
    row_word = f'sheet "{name}", row' if len(sheets) > 1 else "row"
    # No delimiter can have shifted a sheet's cells, so those beside the table are only notes.
    rows = enumerate((row[: _width(names)] for row in sheet.rows[skipped:]), skipped + 1)
    columns, lines = _by_column(path, names, skipped, rows, row_word)
    fact = f'{how_many(len(lines))} of sheet "{name}"' + (
        ", with any that are hidden" if sheet.hidden is None else ""
    )
    headings = by_key(cell for row in sheet.rows[:skipped] for cell in row)
    table = Table(path, "", columns, lines, row_word, _named(names, headers), [fact], headings=headings)
    hidden = np.isin(np.array(lines) - 1, list(sheet.hidden or ()))
    if hidden.all():
        raise InputError(
            f'{path}: every row of the sheet "{name}" is hidden. Clear its filter, or show them.'
        )
    if not hidden.any():
        return table
    warn(
        f"{path.name}: {table.some_rows(hidden)} are filtered out or hidden, and are ignored. "
        "Show them to have them read."
    )
    table.note_left_out(hidden.sum(), "as hidden")
    return table.keep(~hidden)


def _sheet_header(sheet: Sheet, headers: Sequence[Header], or_geometry: bool) -> tuple[int, list[str]] | None:
    """Return the number of a sheet's last header row, and the names of its columns."""
    for top, row in enumerate(sheet.rows[:WITHIN_ROWS]):
        if _header_names(row, headers):
            end, cells = _whole_header(sheet, top, headers)
            return end, _header_names(cells, headers) or list(map(column_key, cells))
    index = _header_above(sheet.rows[:_ROWS_TRIED_FOR_GEOMETRY], GEOMETRY) if or_geometry else None
    if index is None:
        return None
    end, cells = _whole_header(sheet, index, headers)
    return end, list(map(column_key, cells))


def _whole_header(sheet: Sheet, top: int, headers: Sequence[Header]) -> tuple[int, list[str]]:
    """Join a header row to its subheadings, and to the headings above that its names need to make sense.

    Returns the number of the header's last row, and a name for each column, such as "AADT>2023".
    """

    def spread(row: int) -> list[str]:
        cells = list(sheet.rows[row])
        for (upper, left), (lower, right) in sheet.merged:
            if upper <= row <= lower and left < len(cells):
                cells[left : right + 1] = [cells[left]] * len(cells[left : right + 1])
        return cells

    own = sheet.rows[top]
    end = max((lower for (upper, _), (lower, _) in sheet.merged if upper <= top <= lower), default=top) + 1
    if end == top + 1 < len(sheet.rows):
        # With no cell merged over both rows, a second one is known by what it has under the needed columns.
        below = [
            cell
            for name, cell in zip(own, sheet.rows[end], strict=True)
            if any(_header_names([name], [[wanted]]) for header in headers for wanted in header)
        ]
        has_units = bool(below) and all(map(_UNIT_OF_POSITION.fullmatch, below))
        has_subheadings = bool(below) and not any(below) and spread(top) != own
        end += has_units or has_subheadings
    end = min(end, len(sheet.rows))
    if end > top + 1:
        stacks = zip(*map(spread, range(top, end)), strict=True)
        names = [SUBHEADING.join(dict.fromkeys(filter(None, stack))) for stack in stacks]
        # A heading that is merely wide names its first column alone.
        return end, [name if at == 0 or name != names[at - 1] else "" for at, name in enumerate(names)]
    above = spread(top - 1) if top else [""] * len(own)
    return end, [
        f"{heading}{SUBHEADING}{name}"
        if heading and name and (name.isdigit() or own.count(name) > 1)
        else name
        for heading, name in zip(above, own, strict=True)
    ]


def _named(names: list[str], headers: Sequence[Header]) -> set[str]:
    """Return the columns that are sure to be in use: those that every header asks for."""
    return {name for name in names if all(name in header for header in headers)}


def _width(names: list[str]) -> int:
    return max(index for index, name in enumerate(names) if name) + 1


def _by_column(
    path: Path, names: list[str], header_line: int, rows: Iterable[tuple[int, list[str]]], row_word: str
) -> tuple[dict[str, list[str]], list[int]]:
    """Return the cells under each name, and the number of each row that is not blank."""
    if repeated := [name for name in names if name and names.count(name) > 1]:
        raise InputError(f'{path}, {row_word} {header_line}: two columns are named "{repeated[0]}".')
    width = _width(names)
    cells: list[str] = []
    numbers: list[int] = []
    for number, row in rows:
        if not "".join(row).strip():
            continue
        numbers.append(number)
        if len(row) != width and (len(row) < width or "".join(row[width:]).strip()):
            raise InputError(
                f"{path}, {row_word} {number}: {len(row)} cells under {width} column names. "
                "Is the file cut off, or does a value hold the delimiter?"
            )
        cells += row[:width]
    if not numbers:
        raise InputError(f"{path} has a header but no rows.")
    # `strip` would make plain text of an `Exact`.
    cells = [cell.strip() if type(cell) is str else cell for cell in cells]
    if "'" in "".join(cells):
        cells = [from_text_cell(cell) if type(cell) is str else cell for cell in cells]
    return {name: _hex_as_wkt(cells[index::width]) for index, name in enumerate(names) if name}, numbers


def _hex_as_wkt(cells: list[str]) -> list[str]:
    """Return a column of hex WKB as WKT with its SRID, and any other column as it is."""
    if not any(map(_HEX_WKB.fullmatch, islice(filter(None, cells), WITHIN_ROWS))):
        return cells
    import shapely

    shapes = shapely.from_wkb(
        [(found := _HEX_WKB.fullmatch(cell)) and found[1] for cell in cells], on_invalid="ignore"
    )
    return [
        cell if shape is None else f"SRID={shapely.get_srid(shape)};{shape.wkt}"
        for cell, shape in zip(cells, shapes, strict=True)
    ]
