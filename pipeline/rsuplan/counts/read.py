"""Reading counts from a table, a GIS layer or SUMO's edgeData, as vehicles an hour."""

import math
import re
from collections import defaultdict
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from sumolib.miscutils import parseTime

from rsuplan.errors import InputError
from rsuplan.files.features import read_features
from rsuplan.files.formats import EDGE_DATA_ROOTS
from rsuplan.files.frame import Frame
from rsuplan.files.tables import Table
from rsuplan.files.xml import elements, root_tag
from rsuplan.kernels.arrays import Bools, Floats
from rsuplan.progress import warn

_LONG_S = 4 * 3600

_HOURLY = ("veh_h", "vph", "veh_per_hour", "vehicles_per_hour")
# The last two are what a shapefile cuts longer ones to.
_DAILY = (
    *("aadt", "aadt_rpt_qty", "cur_aadt", "aadt_cur", "current_aadt", "all_motor_vehicles", "aadf", "adt"),
    *("adt_cur", "veh_day", "dtv", "tmja", "aadt_rpt_q", "all_motor_"),
)
_STREET = ("street", "street_name", "road_name", "road", "on_road", "rte_nm", "route_name", "name", "route")
_DIRECTION = ("direction", "direction_of_travel", "travel_direction", "bearing", "heading")
_YEAR = ("year", "aadt_year", "count_year")
_OF_A_YEAR = re.compile(r"a?adt_?((?:19|20)?\d\d)")
_DOTTED_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_LOOKS_LIKE_OURS = r"^(dir|direct|travel_dir|volume|flow|(a?adt|veh_h|vph))$"

_COMPASS = {
    word: 45.0 * eighth
    for eighth, name in enumerate(
        ("north", "north east", "east", "south east", "south", "south west", "west", "north west")
    )
    for short in ["".join(part[0] for part in name.split())]
    for word in (short, f"{short}b", name.replace(" ", ""), name.replace(" ", "") + "bound")
}
_BOTH_WAYS = {"b", "c", "both", "bothways", "bothdirections", "combined", "total", "all", "twoway", "2way"}
_BOTH_WAYS |= {
    one + other for one, a in _COMPASS.items() for other, b in _COMPASS.items() if abs(a - b) == 180
}
_HIGHEST_CODE = 9
# The world's busiest freeways carry half a million vehicles a day.
_MOST_VEH_DAY, _MOST_VEH_H = 1_000_000, 50_000


def read_counts(path: Path, frame: Frame, *, hour_share: float) -> pd.DataFrame:
    """Read a file of counts, and return a row for each.

    Its columns are `row` (where the file has it), `veh_h`, `is_daily`, `street`, `bearing` (NaN for both
    directions), and either a `shape` or an `edge_id`.
    """
    if path.is_file() and root_tag(path) in EDGE_DATA_ROOTS:
        entered = read_entered(path)
        rows = {"row": [f"edge {name}" for name in entered], "edge_id": list(entered)}
        return pd.DataFrame(rows).assign(
            veh_h=list(entered.values()), is_daily=False, street="", bearing=np.nan
        )

    features = read_features(path, frame, id_column="edge_id")
    table = features.table
    veh_h, is_daily = _flows(table, hour_share)
    street = table.find(*_STREET)
    counts = pd.DataFrame(
        {
            "row": [f"{table.row_word} {line}" for line in table.lines],
            "veh_h": veh_h,
            "is_daily": is_daily,
            "street": np.where(table.lacks_value(street), "", table.columns[street]) if street else "",
            "bearing": _bearings(table),
        }
    )
    if features.shapes is None:
        counts["edge_id"] = list(table.columns[table.require("edge_id")])
    else:
        table.refuse(
            shapely.get_dimensions(features.shapes) == 2, "is an area. A count is a point or a line."
        )
        counts["shape"] = features.shapes
    table.warn_of_unused(_LOOKS_LIKE_OURS, ("veh_h", "aadt", "direction"))

    blank = np.isnan(veh_h)
    if blank.all():
        raise InputError(f"{path} has no row with a count.")
    if blank.any():
        warn(f"{path.name}: {table.some_rows(blank)} hold no count, and are ignored.")
    if (one_way := is_daily & ~blank & counts["bearing"].notna().to_numpy()).any():
        warn(
            f"{path.name}: {table.some_rows(one_way)} give a daily count and a direction, and are taken to "
            "count that direction only. If they count both, leave the direction blank."
        )
    return counts[~blank & ~_superseded(table, counts)].reset_index(drop=True)


def read_entered(path: Path) -> dict[str, float]:
    """Read from edgeData the vehicles an hour that came onto each edge, from another or by starting there."""
    vehicles: dict[str, float] = defaultdict(float)
    listed: dict[str, set[tuple[float, float, str]]] = defaultdict(set)
    interval, edge, is_output = None, "", False
    for tag, values in elements(path):
        if tag == "interval":
            interval = (*_span_s(path, values), values.get("id", ""))
        elif tag == "edge":
            edge = values.get("id", "")
        if tag in ("edge", "lane") and "entered" in values and interval and not edge.startswith(":"):
            vehicles[edge] += sum(_vehicles(path, values, name) for name in ("entered", "departed"))
            listed[edge].add(interval)
            is_output |= "sampledSeconds" in values
    if not vehicles:
        raise InputError(f'{path} holds no counts, which are written <edge id="..." entered="..."/>.')

    intervals = set().union(*listed.values())
    if any(_hours(spans) > _covered_hours(spans) + 1e-6 for spans in listed.values()):
        warn(f"{path.name} has overlapping intervals, which are averaged. Add up any that are by type.")
    if _covered_hours(intervals) * 3600 > _LONG_S:
        warn(
            f"{path.name} spans {_covered_hours(intervals):.0f} hours, and its mean hour is simulated. "
            "For a peak, keep only its intervals."
        )
    # SUMO leaves an empty edge out of an interval. In a file of real counts, a gap means no count.
    return {
        edge: count / _hours(intervals if is_output else listed[edge]) for edge, count in vehicles.items()
    }


def _flows(table: Table, hour_share: float) -> tuple[Floats, Bools]:
    """Return each row's hourly count or, failing that, the hour's share of its daily one."""
    hourly, daily = table.find(*_HOURLY), table.find(*_DAILY)
    # Some agencies keep a column for each year. A road's latest count is the last that is filled in.
    years = {int(found[1][-2:]): name for name in table.columns if (found := _OF_A_YEAR.fullmatch(name))}
    by_year = [years[year] for year in sorted(years, key=lambda year: (year + 50) % 100)]
    dailies = [daily] if daily else by_year
    if not hourly and not dailies:
        table.require("veh_h", *_DAILY[:6], advice='Name hourly counts "veh_h", and daily ones "aadt".')
    if daily and not hourly and daily.startswith("all_motor") and table.find("hour"):
        raise InputError(
            f'{table.path} has a column "hour", so "{daily}" does not count a whole day. '
            'Keep the rows of the hour to simulate, and name that column "veh_h".'
        )
    veh_h = np.full(len(table.lines), np.nan)
    for column in dailies:
        veh_day = _numbers(table, column, _MOST_VEH_DAY, signed=True)
        veh_h = np.where(veh_day > 0, veh_day * hour_share, veh_h)  # agencies write 0 or -1 for "not counted"
    counted = _numbers(table, hourly, _MOST_VEH_H, signed=False) if hourly else np.full(len(veh_h), np.nan)
    return np.where(np.isnan(counted), veh_h, counted), np.isnan(counted)


def _numbers(table: Table, column: str, most: float, *, signed: bool) -> Floats:
    values = table.optional_numbers(column, signed=signed)
    # Decimal points in the coordinates say nothing of counts, which are whole numbers as a rule.
    dotted = np.array([_DOTTED_THOUSANDS.fullmatch(cell) is not None for cell in table.columns[column]])
    if not (np.nan_to_num(values[~dotted]) % 1).any():
        table.refuse(
            dotted & (values < 1000), f"{column} is ambiguous. Write it with no thousands separator."
        )
    table.refuse(values > most, f"{column} is over {most:,}, which no road carries. Is it for a longer time?")
    return values


def _bearings(table: Table) -> Floats:
    bearings = np.full(len(table.lines), np.nan)
    if (column := table.find(*_DIRECTION)) is None:
        return bearings
    is_number = np.zeros(len(bearings), bool)
    for row in np.flatnonzero(~table.lacks_value(column)).tolist():
        cell = table.columns[column][row]
        word = re.sub(r"[\W_]|\band\b", "", cell.lower())
        degrees = re.fullmatch(r"(-?\d{1,3}([.,]\d+)?) ?°?", cell)
        if degrees and abs(bearing := float(degrees[1].replace(",", "."))) <= 360:
            bearings[row], is_number[row] = bearing % 360, True
        elif word in _COMPASS:
            bearings[row] = _COMPASS[word]
        elif word not in _BOTH_WAYS:
            raise table.fault(
                row, f'{column} "{cell}" is not a compass word such as NB or east, a bearing, or "both".'
            )
    if is_number.any() and 0 < bearings[is_number].max() <= _HIGHEST_CODE:
        raise InputError(
            f"{table.path}: no {column} is over {_HIGHEST_CODE}, so these look like an agency's codes and "
            "not bearings. Write compass words such as NB or east."
        )
    return bearings


def _superseded(table: Table, counts: pd.DataFrame) -> Bools:
    """Return the rows of which the file has a later year's count, at the same place."""
    if (column := table.find(*_YEAR)) is None:
        return np.zeros(len(counts), bool)
    years = pd.to_numeric(pd.Series(table.columns[column]), errors="coerce").where(counts["veh_h"].notna())
    place = shapely.to_wkb(counts["shape"].to_numpy()) if "shape" in counts else counts["edge_id"]
    latest = years.groupby([place, counts["street"], counts["bearing"].fillna(-1)]).transform("max")
    older: Bools = (years < latest).to_numpy()
    if older.any():
        warn(f"{table.path.name}: {table.some_rows(older)} give way to a later year's count.")
    return older


def _hours(intervals: set[tuple[float, float, str]]) -> float:
    return math.fsum(end_s - begin_s for begin_s, end_s, _ in intervals) / 3600


def _covered_hours(intervals: set[tuple[float, float, str]]) -> float:
    covered_s, reached_s = 0.0, -math.inf
    for begin_s, end_s, _ in sorted(intervals):
        covered_s += max(0, end_s - max(begin_s, reached_s))
        reached_s = max(reached_s, end_s)
    return covered_s / 3600


def _span_s(path: Path, values: dict[str, str]) -> tuple[float, float]:
    try:
        begin_s, end_s = (float(parseTime(values[name])) for name in ("begin", "end"))
    except (KeyError, ValueError, TypeError):
        begin_s = end_s = math.nan
    if not 0 < end_s - begin_s < math.inf:
        raise InputError(f'{path}: <interval id="{values.get("id", "")}"> needs a begin, and a later end.')
    return begin_s, end_s


def _vehicles(path: Path, values: dict[str, str], name: str) -> float:
    try:
        count = float(values.get(name, 0))
    except ValueError:
        count = math.nan
    if not 0 <= count < math.inf:
        raise InputError(f'{path}: {name}="{values[name]}" of "{values.get("id")}" is no number of vehicles.')
    return count
