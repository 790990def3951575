"""What the columns of a user's file may be called, and the one rule for finding them.

Case, spacing and punctuation in a name do not matter. A missing column is reported with the names that
would do and those that the file has. A column that looks meant for us and is not used gets named.
"""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence

from rsuplan.errors import InputError
from rsuplan.files.numbers import CURRENCY_CODES

# The names of a position, in tables of places, drive tests and traces alike. The earliest name wins.
LONGITUDE = ("lon", "longitude", "lng", "long", "longitud", "gps_lon", "gps_longitude")
LATITUDE = ("lat", "latitude", "latitud", "gps_lat", "gps_latitude")
X_METRES, Y_METRES = ("x_m",), ("y_m",)
# These may hold degrees or metres. The first two are a GIS's, and the others a simulator's.
X, Y = ("x", "point_x", "pos_x", "position_x"), ("y", "point_y", "pos_y", "position_y")

# What a cell holds, in lower case, when it has no value.
NO_VALUE = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "<null>", "none", "unknown", "-", "?", "\\n"})

# What joins a heading to the one below it, where a workbook's header takes several rows.
SUBHEADING = ">"

# Endings that do not change what a figure means. "(km/h)" or "(thousands)" would, so those must match.
_REMARK = re.compile(rf"(_(in_)?({CURRENCY_CODES}|deg|degrees|decimal|dd|wgs_?84))+$", re.IGNORECASE)
_MOST_LISTED = 40


def column_key(name: str) -> str:
    """Return a column's name without the case and spacing that people vary."""
    return re.sub(r"[\s-]+", "_", name.strip().lower())


def by_key(headings: Iterable[str]) -> dict[str, str]:
    """Return columns' names as a file spells them, on one line, by their `column_key`."""
    return {column_key(heading): " ".join(heading.split()) for heading in headings}


def find_column(columns: Iterable[str], names: Sequence[str]) -> str | None:
    """Return the column that goes by the earliest of `names`, as "Cost (USD)" goes by "cost".

    Failing that, a column goes by its subheading if no other has the same, as "position>lon" goes by "lon".
    """
    columns = list(columns)
    if found := _spelt_like({column: column for column in columns}, names):
        return found[0]
    subheadings = {column: column.rpartition(SUBHEADING)[2] for column in columns if SUBHEADING in column}
    found = _spelt_like(subheadings, names)
    return found[0] if len(found) == 1 else None


def _spelt_like(spellings: Mapping[str, str], names: Sequence[str]) -> list[str]:
    """Return the columns whose spelling is the earliest of `names` that any has."""
    spelt = {column: _words(spelling) for column, spelling in spellings.items()}
    for name in names:
        if name in spelt:
            return [name]
        letters = _words(name).replace("_", "")
        if found := [
            column
            for column, words in spelt.items()
            if letters and letters in (words.replace("_", ""), _REMARK.sub("", words).replace("_", ""))
        ]:
            return found
    return []


def missing_column(
    source: object, columns: Iterable[str], names: Sequence[str], *, advice: str = ""
) -> InputError:
    """Return the error for a file that has none of `names`."""
    return InputError(f"{source} has no column {_one_of(names)}. It has: {listed(columns)}. {advice}".strip())


def unused_columns(
    source: object,
    columns: Iterable[str],
    *,
    used: Collection[str | None],
    like: str,
    names: Sequence[str],
    also: Collection[str] = (),
) -> str | None:
    """Return a warning that names the columns which look meant for us and are not used, if there are any.

    Args:
        source: What the warning calls the file.
        columns: All that it has.
        used: Those that were read.
        like: A regular expression to search for in each name, spelt in lower_case_words.
        names: The names under which such a column is read.
        also: Columns that look meant for us whatever their name, as by what they hold.
    """
    idle = [
        f'"{column}"'
        for column in columns
        if column not in used and (column in also or re.search(like, _words(column)))
    ]
    if not idle:
        return None
    subject = f"column {idle[0]} is" if len(idle) == 1 else f"columns {listed(idle)} are"
    return f"{source}: the {subject} not used. Only {_one_of(names)} is read."


def listed(columns: Iterable[str]) -> str:
    """Return the columns of a file for a message of one line."""
    names = [" ".join(name.split())[:40] for name in columns if name]
    more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
    return (", ".join(names[:_MOST_LISTED]) or "none") + more


def _one_of(names: Iterable[str]) -> str:
    """Return names as alternatives for a message: "a", "b" or "c", with their quotes."""
    *others, last = (f'"{name}"' for name in names)
    return f"{', '.join(others)} or {last}" if others else last


def _words(name: str) -> str:
    return re.sub(r"[\W_]+", "_", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", "_", name).lower()).strip("_")
