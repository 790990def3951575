"""Which way a layer's lines are driven, in the many codes that cities use for it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import geopandas as gpd
import numpy as np
import shapely

from rsuplan.stages.streets.read.attributes import column_texts, commonest

# OpenStreetMap's values of `oneway`, and one for a line that is driven in neither direction.
ALONG, AGAINST, BOTH, NEITHER = "yes", "-1", "no", "closed"

# Column names and codes are in lower case, without spaces or underscores.
_SURE_COLUMN = re.compile(
    r"(is)?oneway(?!.*(bi[ck]|bus|psv)).*|trafdir|(traffic|travel)dir.*|dir(of)?trav.*|sens(cir|decir.*)"
)
# These are as often a part of the street's name, or the side of a route that was surveyed.
_LIKELY_COLUMN = re.compile(r"dir|direction(ality|code)?|(traffic)?flow(dir.*)?|sens")
_CODES = {
    **dict.fromkeys(("yes", "y", "true", "1", "+1", "ft", "fromto", "oneway", "forward", "with"), ALONG),
    **dict.fromkeys(("positive", "indirection", "samedirection", "sensdirect"), ALONG),
    **dict.fromkeys(("-1", "tf", "tofrom", "reverse", "backward", "against", "negative"), AGAINST),
    **dict.fromkeys(("inoppositedirection", "oppositedirection", "sensinverse"), AGAINST),
    **dict.fromkeys(("no", "n", "false", "0", "b", "both", "tw", "twoway", "2way", "bothways"), BOTH),
    **dict.fromkeys(("bothdirections", "bidirectional", "doublesens"), BOTH),
    **dict.fromkeys(("nv", "nonvehicular", "closed"), NEITHER),
}
_FROM_TO = {"f": ALONG, "t": AGAINST}
_NEW_YORK_LION = {"w": ALONG, "a": AGAINST, "t": BOTH, "p": NEITHER, "": NEITHER}
_BEARINGS = {
    code: 90.0 * quarter
    for quarter, point in enumerate(("north", "east", "south", "west"))
    for code in (point, f"{point}bound", point[0], f"{point[0]}b")
} | {"ne": 45.0, "se": 135.0, "sw": 225.0, "nw": 315.0}


@dataclass(frozen=True)
class _Reading:
    """What a column says of each line, or nothing, and the cells that were not understood."""

    column: str
    ways: list[str]
    unknown: list[str]

    @property
    def understood(self) -> int:
        return sum(map(bool, self.ways))


def is_direction_column(name: str) -> bool:
    """Whether a column's name leaves no doubt that it tells how traffic flows."""
    return bool(_SURE_COLUMN.fullmatch(name))


def read_directions(
    rows: gpd.GeoDataFrame, spelling: Mapping[str, str], label: str
) -> tuple[list[str] | None, list[str]]:
    """Return each line's direction, or None if no column gives it, and warnings.

    Args:
        rows: A layer with plain column names.
        spelling: Those names as the file has them.
        label: What messages call the file.
    """
    sure = [_read(rows, name) for name in sorted(rows.columns) if is_direction_column(name)]
    likely = [_read(rows, name) for name in rows.columns if _LIKELY_COLUMN.fullmatch(name)]
    likely = [one for one in likely if not one.unknown and _tells_roads_apart(one)]
    # Beside a column that only says whether a street is one-way, another often says which way.
    best = max(
        [one for one in sure if any(one.ways) or one.unknown] or likely or sure,
        key=lambda one: (AGAINST in one.ways and one.understood > len(one.unknown), one.understood),
        default=None,
    )
    if best is None:
        return None, []
    warning = (
        f'{label} has one-way codes in "{spelling[best.column]}" that are not understood '
        f"({commonest(best.unknown)}). Those {len(best.unknown):,} lines are two-way. Use FT for the "
        "direction of the line, TF for against it, B for both and NV for neither."
    )
    return best.ways, [warning] if best.unknown else []


def _tells_roads_apart(reading: _Reading) -> bool:
    """A column that is 1 throughout, or N here and there, says nothing about one-way streets."""
    found = set(reading.ways)
    return AGAINST in found or {ALONG, BOTH} <= found


def _read(rows: gpd.GeoDataFrame, column: str) -> _Reading:
    cells = column_texts(rows, column)
    keys = [re.sub(r"[\s_]|(?<=\w)-", "", cell.lower()) for cell in cells]
    found, codes = set(keys), _CODES
    if column == "trafdir" and found <= _NEW_YORK_LION.keys() and found & {"w", "a", "t"}:
        codes = _NEW_YORK_LION
    elif "b" in found or "fclass" in rows or "trav" in column:  # elsewhere T and F may be true and false
        codes = _CODES | _FROM_TO
    ways = [codes.get(key, "") for key in keys]
    # N is north among other points of the compass, and "no" without them.
    if column.startswith("oneway") and (found - {"n"}) & _BEARINGS.keys():
        compass = _BEARINGS if found & {"s", "e", "w"} else {**_BEARINGS, "n": None}
        for at, (key, line) in enumerate(zip(keys, rows.geometry, strict=True)):
            if (bearing := compass.get(key)) is not None:
                ways[at] = _towards(line, bearing)
    return _Reading(column, ways, [cell for cell, way in zip(cells, ways, strict=True) if cell and not way])


def _towards(line: shapely.LineString, bearing: float) -> str:
    east, north = np.subtract(line.coords[-1], line.coords[0])
    return ALONG if east * np.sin(np.radians(bearing)) + north * np.cos(np.radians(bearing)) >= 0 else AGAINST
