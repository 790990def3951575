"""Finding a table's header row, below any titles, and its delimiter."""

import csv
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TextIO

from rsuplan.errors import InputError
from rsuplan.files.columns import column_key, find_column, listed

# The columns that a table must have. A tuple in it gives the names of which any one will do.
Header = Sequence[str | tuple[str, ...]]

DELIMITERS = ",;\t|"
WITHIN_ROWS = 50

_LONGEST_LINE = 1 << 17


def header_names(cells: Sequence[str], headers: Sequence[Header]) -> list[str] | None:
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


def header_above(rows: Sequence[Sequence[str]], telltale: re.Pattern[str]) -> int | None:
    """Return the index of the header of a table that is known by its cells: the fullest row above them."""
    for index, cells in enumerate(rows):
        for place, cell in enumerate(cells):
            if telltale.fullmatch(cell.strip()):
                above = [row for row in range(index) if "".join(rows[row][place : place + 1]).strip()]
                return max(above, key=lambda row: _filled(rows[row]), default=None)
    return None


def _filled(cells: Sequence[str]) -> int:
    return sum(bool(cell.strip()) for cell in cells)


def no_header(
    path: Path, rows: Iterable[Sequence[str]], headers: Sequence[Header], also: str = ""
) -> InputError:
    """Return the error for a file in which none of these first rows is a header."""
    wanted = "; or ".join(
        ", ".join(names if isinstance(names, str) else "/".join(names) for names in header)
        for header in headers
    )
    fullest = max(rows, key=_filled, default=())
    return InputError(f"{path} has no header row with the columns {wanted}{also}. It has: {listed(fullest)}.")


def split_line(line: str, delimiter: str) -> list[str]:
    """Return the cells of one line of CSV."""
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])


def find_header(path: Path, lines: TextIO, headers: Sequence[Header]) -> tuple[int, str, list[str]]:
    """Read up to the header row. Return its line number, its delimiter and its names."""
    first_rows = []
    for number in range(1, WITHIN_ROWS + 1):
        line = lines.readline(_LONGEST_LINE)
        for delimiter in DELIMITERS:
            first_rows.append(split_line(line, delimiter))
            if names := header_names(first_rows[-1], headers):
                return number, delimiter, names
    raise no_header(path, first_rows, headers)
