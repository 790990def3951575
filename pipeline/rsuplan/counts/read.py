"""Reading counts from a table, a GIS layer or SUMO's edgeData and turning counts, as vehicles an hour."""

import math
import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from sumolib.miscutils import parseTime

from rsuplan.counts.merge import TURN, merge_rows, places_of, this_year
from rsuplan.errors import InputError
from rsuplan.files.columns import find_column, listed
from rsuplan.files.features import read_features
from rsuplan.files.formats import EDGE_DATA_ROOTS
from rsuplan.files.frame import Frame
from rsuplan.files.numbers import Exact
from rsuplan.files.tables import Table, how_many
from rsuplan.files.xml import elements, root_tag
from rsuplan.kernels.arrays import Bools, Floats
from rsuplan.progress import understood, warn

_Interval = tuple[float, float, str]  # its begin, end and id

_LONG_S = 4 * 3600

_HOURLY = ("veh_h", "vph", "veh_per_hour", "vehicles_per_hour", "veh_hr", "hourly_volume", "kfz_h")
# The last two are what a shapefile cuts longer ones to.
_DAILY = (
    *("aadt", "aadt_rpt_qty", "cur_aadt", "aadt_cur", "current_aadt", "all_motor_vehicles", "aadf", "adt"),
    *("adt_cur", "veh_day", "dtv", "tmja", "aadt_rpt_q", "all_motor_"),
)
# Caltrans counts the road on either side of a junction.
_EITHER_SIDE = ("back_aadt", "ahead_aadt")
_ROAD_NUMBER = ("route", "road_number", "road_no", "route_number", "rte", "ref")
_STREET = (
    "street",
    "street_name",
    "road_name",
    "road",
    "on_road",
    "rte_nm",
    "route_name",
    "name",
    *_ROAD_NUMBER,
)
_DIRECTION = ("direction", "direction_of_travel", "travel_direction", "bearing", "heading")
# These may as well be part of a street's name, so they count only where they tell a counter's rows apart.
_PERHAPS_DIRECTION = ("dir", "cnt_dir", "count_direction", "travel_dir", "dir_of_travel", "bound", "richtung")
_OF_A_YEAR = re.compile(r"(?:a?adt|aadf|dtv|tmja)[\W_]*((?:19|20)?\d\d)|((?:19|20)\d\d)[\W_]*(?:a?adt|aadf)")
# A direction with a turn, such as NBL or "eastbound through".
_MOVEMENT = re.compile(
    r"([nesw]{1,2}b|(?:north|south|east|west)+bound)(l|t|r|u|lt|rt|th|left|right|through|thru|straight)?(turn)?"
)
_TURN_ROOTS = ("edgeRelations", "turns")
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

    Its columns are `row` (where the file first has it), `veh_h`, `is_daily`, `street`, `bearing` (NaN for
    both directions), and either a `shape` or an `edge_id`. With SUMO's turning counts, `turns` has the edges
    that the counted vehicles went on to.
    """
    if path.is_file() and root_tag(path) in (*EDGE_DATA_ROOTS, *_TURN_ROOTS):
        entered, turns = _read_edge_data(path)
        rows = {"row": [f"edge {name}" for name in entered], "edge_id": list(entered)}
        return pd.DataFrame(rows).assign(
            veh_h=list(entered.values()),
            is_daily=False,
            street="",
            bearing=np.nan,
            turns=[turns.get(name, set()) for name in entered],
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
        }
    )
    if street and find_column([street], _ROAD_NUMBER):  # where "7" is no 7th Street
        counts["street"] = counts["street"].str.replace(r"^0*(\d+)(?:\.0+)?$", r"Route \1", regex=True)
    if features.shapes is None:
        counts["edge_id"] = list(table.columns[table.require("edge_id")])
    else:
        table.refuse(
            shapely.get_dimensions(features.shapes) == 2, "is an area. A count is a point or a line."
        )
        counts["shape"] = features.shapes
    counts["bearing"], table = _directions(table, counts)
    table.warn_of_unused(_LOOKS_LIKE_OURS, ("veh_h", "aadt", "direction"))

    blank = np.isnan(veh_h)
    if blank.all():
        raise InputError(f"{path} has no row with a count.")
    if blank.any():
        warn(f"{path.name}: {table.some_rows(blank)} hold no count, and are ignored.")
        table.note_left_out(blank.sum(), "with no count")
    if (one_way := is_daily & ~blank & counts["bearing"].notna().to_numpy()).any():
        warn(
            f"{path.name}: {table.some_rows(one_way)} give a daily count and a direction, and are taken to "
            "count that direction only. If they count both, leave the direction blank."
        )
    counts = merge_rows(table.keep(~blank), counts[~blank].reset_index(drop=True))
    table.say_understood()
    return counts


def read_entered(path: Path) -> dict[str, float]:
    """Read from edgeData the vehicles an hour that came onto each edge, from another or by starting there."""
    return _read_edge_data(path)[0]


def _read_edge_data(path: Path) -> tuple[dict[str, float], dict[str, set[str]]]:
    """Return each edge's vehicles an hour and, where its turns were added up, the edges turned into."""
    vehicles: dict[str, float] = defaultdict(float)
    spans_of: dict[str, set[_Interval]] = defaultdict(set)
    turning: list[tuple[str, str, _Interval, float]] = []
    interval, edge, is_output = None, "", False
    for tag, values in elements(path):
        if tag == "interval":
            interval = (*_span_s(path, values), values.get("id", ""))
        elif tag == "edge":
            edge = values.get("id", "")
        elif tag == "edgeRelation" and interval and values.keys() >= {"from", "to", "count"}:
            count = _vehicles(path, {"id": values["from"], **values}, "count")
            turning.append((values["from"], values["to"], interval, count))
        if tag in ("edge", "lane") and "entered" in values and interval and not edge.startswith(":"):
            vehicles[edge] += sum(_vehicles(path, values, name) for name in ("entered", "departed"))
            spans_of[edge].add(interval)
            is_output |= "sampledSeconds" in values
    counted_whole = set(vehicles)
    turns: dict[str, set[str]] = defaultdict(set)
    for edge, target, interval, count in turning:
        if edge not in counted_whole:
            vehicles[edge] += count
            spans_of[edge].add(interval)
            turns[edge].add(target)
    if not vehicles:
        raise InputError(
            f'{path} holds no counts, which are written <edge id="..." entered="..."/> or, for turns, '
            '<edgeRelation from="..." to="..." count="..."/>. Shares of turns and trips between zones are '
            "not read."
        )

    intervals = set().union(*spans_of.values())
    if any(_hours(spans) > _covered_hours(spans) + 1e-6 for spans in spans_of.values()):
        warn(f"{path.name} has overlapping intervals, which are averaged. Add up any that are by type.")
    if _covered_hours(intervals) * 3600 > _LONG_S:
        warn(
            f"{path.name} spans {_covered_hours(intervals):.0f} hours, and its mean hour is simulated. "
            "For a peak, keep only its intervals."
        )
    understood(
        path,
        f"{how_many(len(intervals), 'interval')} over {_covered_hours(intervals):g} h, as vehicles an hour",
        (f"{how_many(len(counted_whole), 'edge')} from entered and departed" if counted_whole else ""),
        (f"{how_many(len(turns), 'edge')} from the sum of the turns out of each" if turns else ""),
    )
    # SUMO leaves an empty edge out of an interval. In a file of real counts, a gap means no count.
    return {
        edge: count / _hours(intervals if is_output else spans_of[edge]) for edge, count in vehicles.items()
    }, turns


def _flows(table: Table, hour_share: float) -> tuple[Floats, Bools]:
    """Return each row's hourly count or, failing that, the hour's share of its daily one."""
    hourly, daily = table.find(*_HOURLY), table.find(*_DAILY)
    if daily and not hourly and daily.startswith("all_motor") and find_column(table.columns, ["hour"]):
        hourly, daily = daily, None  # Britain's raw counts have the same column as its daily ones
    dailies = [daily] if daily else _years_columns(table)
    sides = [] if dailies else [column for name in _EITHER_SIDE if (column := table.find(name))]
    if not hourly and not dailies and not sides:
        table.require("veh_h", *_DAILY[:6], advice='Name hourly counts "veh_h", and daily ones "aadt".')
    veh_h = np.full(len(table.lines), np.nan)
    if dailies := dailies or sides:
        days = pd.DataFrame({name: _numbers(table, name, _MOST_VEH_DAY, signed=True) for name in dailies})
        days = days.where(days > 0)  # agencies write 0 or -1 for "not counted"
        veh_h = hour_share * (days.mean(axis=1) if sides else days.ffill(axis=1)[dailies[-1]]).to_numpy()
    counted = _numbers(table, hourly, _MOST_VEH_H, signed=False) if hourly else np.full(len(veh_h), np.nan)
    if hourly:
        table.note(f"vehicles an hour from {hourly}", hourly)
    if dailies and np.isnan(counted).any():
        source = dailies[-1] + (", or else an earlier year" if len(dailies) > 1 else "")
        source = f"the mean of {' and '.join(sides)}" if sides[1:] else source
        table.note(f"vehicles a day from {source}, at {100 * hour_share:g}% an hour", *dailies)
    table.described.update(dailies)
    return np.where(np.isnan(counted), veh_h, counted), np.isnan(counted)


def _years_columns(table: Table) -> list[str]:
    """Return the columns that each hold a year's daily counts, the latest last. Forecasts are passed over."""
    years = {}
    for name in table.columns:
        if found := _OF_A_YEAR.fullmatch(name):
            year = int(found[1] or found[2])
            years[name] = year if year > 100 else 1950 + (year + 50) % 100
    columns = sorted(years, key=years.__getitem__)
    forecasts = [name for name in columns if years[name] > this_year()]
    if forecasts == columns != []:
        warn(f'{table.path.name}: "{columns[0]}" is for a year to come, so a forecast is simulated.')
        return columns[:1]
    if forecasts:
        warn(
            f"{table.path.name}: the forecasts in {listed(forecasts)} are passed over, since those years are "
            'yet to come. To plan for one, name its column "aadt".'
        )
    return [name for name in columns if name not in forecasts]


def _numbers(table: Table, column: str, most: float, *, signed: bool) -> Floats:
    values = table.optional_numbers(column, signed=signed)
    # Decimal points in the coordinates say nothing of counts, which are whole numbers as a rule.
    cells = table.columns[column]
    dotted = np.array(
        [not isinstance(cell, Exact) and bool(_DOTTED_THOUSANDS.fullmatch(cell)) for cell in cells]
    )
    if not (np.nan_to_num(values[~dotted]) % 1).any():
        table.refuse(
            dotted & (values < 1000), f"{column} is ambiguous. Write it with no thousands separator."
        )
    table.refuse(values > most, f"{column} is over {most:,}, which no road carries. Is it for a longer time?")
    return values


def _directions(table: Table, counts: pd.DataFrame) -> tuple[Floats, Table]:
    """Return each row's bearing, and the table with a column of turns if its directions include them."""
    turn = find_column(table.columns, TURN)
    column = table.find(*_DIRECTION)
    if column is None:
        places = places_of(counts)
        for name in (*_PERHAPS_DIRECTION, "approach", *TURN):
            if other := find_column(table.columns, [name]):
                words = pd.Series([_word(cell) for cell in table.columns[other]])
                # "North" is where an approach comes from, so only "northbound" is sure there.
                sure = {word for word in set(words) if _MOVEMENT.fullmatch(word)}
                known = sure | {*_COMPASS, *_BOTH_WAYS, ""} if name in _PERHAPS_DIRECTION else sure
                if sure >= set(words) or (known >= set(words) and words.groupby(places).nunique().max() > 1):
                    column = table.require(other)
                    break
        else:
            return np.full(len(counts), np.nan), table
    cells = table.columns[column]
    if not turn and any((found := _MOVEMENT.fullmatch(_word(cell))) and found[2] for cell in set(cells)):
        table = replace(table, columns={**table.columns, TURN[0]: cells})
    return _bearings(table, column), table


def _word(cell: str) -> str:
    return re.sub(r"[\W_]|\band\b", "", cell.lower())


def _bearings(table: Table, column: str) -> Floats:
    bearings = np.full(len(table.lines), np.nan)
    is_number = np.zeros(len(bearings), bool)
    for row in np.flatnonzero(~table.lacks_value(column)).tolist():
        cell = table.columns[column][row]
        word = _word(cell)
        if movement := _MOVEMENT.fullmatch(word):
            word = movement[1]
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


def _hours(intervals: set[_Interval]) -> float:
    return math.fsum(end_s - begin_s for begin_s, end_s, _ in intervals) / 3600


def _covered_hours(intervals: set[_Interval]) -> float:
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
