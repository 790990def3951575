"""Tables: CSV files as spreadsheets save them, and workbooks."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from rsuplan.errors import InputError
from rsuplan.files.cells import YES_NO, Table, cell_text
from rsuplan.files.columns import column_key
from rsuplan.files.formulas import as_text_cell, from_text_cell
from rsuplan.files.header import (
    DELIMITERS,
    WITHIN_ROWS,
    Header,
    find_header,
    header_above,
    header_names,
    no_header,
    split_line,
)
from rsuplan.files.text import read_text, require_file, write_text
from rsuplan.files.workbook import is_workbook, read_sheets
from rsuplan.progress import log

__all__ = ["YES_NO", "Table", "cell_text", "column_key", "find_header", "read_table", "write_table"]

# A whole cell of WKT or GeoJSON.
GEOMETRY = re.compile(
    r"(SRID=\d+;)?(MULTI|GEOMETRY)?(POINT|LINESTRING|POLYGON|COLLECTION)\s*Z?M?\s*\(.*\)|\{.*\"coordinates\".*\}",
    re.IGNORECASE | re.DOTALL,
)
_OR_GEOMETRY = "; nor a column of WKT"
_ROWS_TRIED_FOR_GEOMETRY = 1000


def read_table(
    path: Path, *headers: Header, or_geometry: bool = False, warn: Callable[[str], None] = log.warning
) -> Table:
    """Read a CSV file or a workbook whose header row has all the columns of at least one of `headers`.

    Rows above the header, blank rows, the header's case and the delimiter do not matter.

    Args:
        path: The file.
        headers: Lists of columns. A tuple in one gives the names of which any will do.
        or_geometry: Whether a column of WKT, under any name, will do too.
        warn: Takes the warnings about this table, now and when its columns are read.
    """
    require_file(path)
    if is_workbook(path):
        return _read_workbook(path, headers, or_geometry, warn)
    text = unicodedata.normalize("NFC", read_text(path))  # a Mac may spell "é" in two parts
    with _long_cells(len(text)):
        skipped, delimiter, names = _csv_header(path, text, headers, or_geometry)
        rows = _csv_rows(path, text, delimiter, skipped)
        columns, lines = _by_column(path, names, skipped, rows, "line")
    return Table(path, delimiter, columns, lines, warn=warn, used=_named(names, headers))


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
        if (index := header_above(rows, GEOMETRY)) is not None
    ]
    if not found:
        raise no_header(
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


def _read_workbook(
    path: Path, headers: Sequence[Header], or_geometry: bool, warn: Callable[[str], None]
) -> Table:
    sheets = {name: [list(map(cell_text, row)) for row in rows] for name, rows in read_sheets(path).items()}
    found = {
        name: header for name, rows in sheets.items() if (header := _sheet_header(rows, headers, or_geometry))
    }
    if not found:
        first_rows = (row for rows in sheets.values() for row in rows[:WITHIN_ROWS])
        raise no_header(path, first_rows, headers, _OR_GEOMETRY * or_geometry)
    filled = [name for name, (skipped, _) in found.items() if any(map(any, sheets[name][skipped:]))]
    sheet, *others = filled or found
    if others:
        warn(f'{path.name}: only the sheet "{sheet}" is read, and not {", ".join(others)}.')
    skipped, names = found[sheet]
    row_word = f'sheet "{sheet}", row' if len(sheets) > 1 else "row"
    # No delimiter can have shifted a sheet's cells, so those beside the table are only notes.
    rows = enumerate((row[: _width(names)] for row in sheets[sheet][skipped:]), skipped + 1)
    columns, lines = _by_column(path, names, skipped, rows, row_word)
    return Table(path, "", columns, lines, row_word, warn, _named(names, headers))


def _sheet_header(
    rows: list[list[str]], headers: Sequence[Header], or_geometry: bool
) -> tuple[int, list[str]] | None:
    for number, row in enumerate(rows[:WITHIN_ROWS], 1):
        if names := header_names(row, headers):
            return number, names
    index = header_above(rows[:_ROWS_TRIED_FOR_GEOMETRY], GEOMETRY) if or_geometry else None
    return None if index is None else (index + 1, [column_key(cell) for cell in rows[index]])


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
    return {name: cells[index::width] for index, name in enumerate(names) if name}, numbers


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
