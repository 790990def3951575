"""Making one count of the rows that an agency's file has for one counter and direction.

Only the counter's latest year is kept. Its hours and days are averaged, and then its lanes, turns and
classes of vehicle are added up, unless a row gives their total. Rows that differ in no such way stay
separate counts, which the fit averages, and a warning names the columns in which they do differ.
"""

import re
import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from rsuplan.errors import InputError
from rsuplan.files.columns import find_column, listed
from rsuplan.files.tables import Table, how_many
from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.progress import warn


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split())


_STATION = _names(
    "count_point_id station_id trfc_statn_id trfc_statn counter_id site_id location_id loc_id count_site "
    "station station_no station_number station_key site_no site_number counter cp zst zaehlstelle"
)
_YEAR = _names("year aadt_year count_year aadt_rpt_year aadt_yr latest_aadt_yr set_year yr jahr annee année")
_DATE = _names(
    "date_time timestamp count_date date start_date set_date start_time time_start start datum day time"
)
_CLOCK = _names(
    "hour hh hr hour_of_day start_hour hour_start hour_beginning hour_ending stunde heure time start_time "
    "time_start end_time time_end start end time_of_day period time_period interval time_bin uhrzeit "
    "minute mm date_time timestamp"
)
_CALENDAR = _names("month m d day weekday day_of_week day_type week season")
TURN = _names("movement turn turning_movement turn_direction turn_type manoeuvre maneuver to_edge to_street")
# The columns that split a count into parts which add up to it, by what the parts are.
_PARTS = {
    "classes": _names("vehicle_class vehicle_type veh_class veh_type vclass classification class mode"),
    "turns": TURN,
    "lanes": _names(
        "lane lane_no lane_nr lane_num lane_number lane_id lane_index lane_of_travel travel_lane lane_name "
        "fahrstreifen spur voie carril rijstrook"
    ),
}
_TOTAL = re.compile(r"(all|total|sum|combined|both|any|gesamt)(\b|_).*|motor.?vehicles|kfz")
_NO_MOTOR = re.compile(r"\b(ped(estrian)?|bike|(bi|pedal )?cycle|(bi)?cyclist|crosswalk)s?\b")
_TIME_OF_DAY = r"(?<!\d)(\d\d?):(\d\d)(?::\d\d(?:\.\d+)?)?\s*([AaPp][Mm])?"

# How far apart the rows of one counter may lie: as positions are rounded anew, on a street that they name,
# across the lanes of a road, and under one id.
_SAME_PLACE_M, _SAME_STREET_M, _ACROSS_LANES_M, _SAME_STATION_M = 1.0, 10.0, 20.0, 1000.0
_TOTAL_TOLERANCE = 0.02
_MOST_NAMED = 3


def this_year() -> int:
    """Return the latest year that can have been counted. A figure for a later one is a forecast."""
    return int(pd.Timestamp.now().year)


def merge_rows(table: Table, counts: pd.DataFrame) -> pd.DataFrame:
    """Return one count for the rows of each counter and direction. `counts` has a row for each of `table`."""
    parts = {noun: column for noun, names in _PARTS.items() if (column := find_column(table.columns, names))}
    counters, stations = _counters(table, counts, by_lane="lanes" in parts)
    table, counts = _latest(table, counts.assign(counter=stations, at_one_place=counters))
    counts["counter"] = counts.pop("at_one_place")
    parts = {noun: column for noun, column in parts.items() if _splits(table, counts, column).any()}
    table, counts = _motor_traffic(table, counts, list(parts.values()))
    clocks, days = (_splitting(table, counts, names) for names in (_CLOCK, (*_DATE, *_CALENDAR)))
    times = list(dict.fromkeys([*days, *clocks]))
    if "turns" in parts:
        table.refuse(
            _splits(table, counts, parts["turns"]) & counts["bearing"].isna().to_numpy(),
            f'"{parts["turns"]}" gives a turn, but nothing says which way the vehicles came. Add a column '
            '"direction" with their direction of travel into the junction, such as NB.',
        )

    known = [*times, *parts.values()]
    cells = pd.DataFrame({column: [cell.lower() for cell in table.columns[column]] for column in known})
    counts = counts.assign(group=_groups(table, counts, known))
    _warn_of_repeats(table, counts, cells)
    if not known:
        return counts.drop(columns=["counter", "group"])
    keys = ["group", *parts]
    flows = counts[["group", "veh_h"]].assign(**{noun: cells[column] for noun, column in parts.items()})
    flows = flows.groupby(keys, as_index=False)["veh_h"].mean()
    for noun, column in parts.items():
        keys.remove(noun)
        flows = _added_up(flows, keys, noun, f'{table.path.name}: the {noun} in "{column}"')
    veh_h = flows.set_index("group")["veh_h"]
    _warn_of_hours(table, counts, clocks, veh_h)
    merged = counts.drop_duplicates("group").set_index("group").drop(columns="counter")
    how = [f"mean over {' and '.join(times)}"] if times else []
    how += [f"sum over {' and '.join(parts.values())}"] if parts else []
    table.note(f"{how_many(len(counts))} merged into {len(merged):,} ({', '.join(how)})", *known)
    return merged.assign(veh_h=veh_h).reset_index(drop=True)


def places_of(counts: pd.DataFrame) -> Ints:
    """Number the counts so that those with the same street and the very same shape or edge go together."""
    place = shapely.to_wkb(counts["shape"].to_numpy()) if "shape" in counts else counts["edge_id"]
    return np.asarray(counts.groupby([place, _streets(counts)], sort=False).ngroup(), np.int64)


def _streets(counts: pd.DataFrame) -> pd.Series:
    """Return each row's street without the case, spacing and punctuation that vary from row to row."""
    return counts["street"].map(
        {name: re.sub(r"[\W_]", "", name.casefold()) for name in set(counts["street"])}
    )


def _counters(table: Table, counts: pd.DataFrame, *, by_lane: bool) -> tuple[Ints, Ints]:
    """Number the rows by counter and direction, in two ways.

    The first joins the points that are near each other on one street. The second also follows a counter's
    id to where it stood in other years. That would not do for adding up, since one id may cover a junction.
    """
    places = places_of(counts)
    first = np.unique(places, return_index=True)[1]
    near = moved = np.empty((2, 0), np.int64)
    if "shape" in counts:
        shapes, streets = counts["shape"].to_numpy()[first], _streets(counts).to_numpy()[first]
        points = np.where(shapely.get_dimensions(shapes) == 0, shapes, np.array(None))
        within_m = _ACROSS_LANES_M if by_lane else np.where(streets == "", _SAME_PLACE_M, _SAME_STREET_M)
        if station := find_column(table.columns, _STATION):
            within_m, given = _SAME_PLACE_M, ~table.lacks_value(station)
            ids = np.array(table.columns[station], object)[given]
            moved = np.array([places[given], pd.Series(places[given]).groupby(ids).transform("first")], int)
            apart_m = shapely.distance(points[moved[0]], points[moved[1]])
            near, moved = moved[:, apart_m <= _ACROSS_LANES_M], moved[:, apart_m <= _SAME_STATION_M]
        near = np.hstack(
            [near, shapely.STRtree(points).query(points, predicate="dwithin", distance=within_m)]
        )
        # Each lane's detector may have a name of its own. Directions then tell the streets at a point apart.
        if not (by_lane and counts["bearing"].notna().all()):
            near = near[:, streets[near[0]] == streets[near[1]]]

    def numbered(pairs: Ints) -> Ints:
        graph = coo_array((np.ones(pairs.shape[1], bool), tuple(pairs)), shape=(len(first), len(first)))
        joined = connected_components(graph, directed=False)[1][places]
        return np.asarray(
            counts.groupby([joined, counts["bearing"].fillna(-1)], sort=False).ngroup(), np.int64
        )

    return numbered(near), numbered(np.hstack([near, moved]))


def _kept(table: Table, counts: pd.DataFrame, rows: Bools) -> tuple[Table, pd.DataFrame]:
    return (table, counts) if rows.all() else (table.keep(rows), counts[rows].reset_index(drop=True))


def _splits(table: Table, counts: pd.DataFrame, column: str) -> Bools:
    """Return the rows of the counters whose rows differ in a column."""
    cells = pd.Series(table.columns[column], dtype=object)
    return np.asarray(cells.groupby(counts["counter"].to_numpy()).transform("nunique") > 1)


def _splitting(table: Table, counts: pd.DataFrame, names: Sequence[str]) -> list[str]:
    """Return the columns that go by any of some names, and in which some counter's rows differ."""
    columns = dict.fromkeys(filter(None, (find_column(table.columns, [name]) for name in names)))
    return [column for column in columns if _splits(table, counts, column).any()]


def _latest(table: Table, counts: pd.DataFrame) -> tuple[Table, pd.DataFrame]:
    """Leave out forecasts, and the rows of which a counter has a later year's."""
    if column := table.find(*_YEAR):
        years, within = pd.to_numeric(pd.Series(table.columns[column]), errors="coerce").to_numpy(float), 0.0
    elif column := next(iter(_splitting(table, counts, _DATE)), None):
        years, within = _years(table.columns[column]), 0.9  # a week may run into January
    else:
        return table, counts
    ahead = (years >= this_year() + 1) & (years < this_year() + 100)
    if ahead.all():
        warn(f'{table.path.name}: every "{column}" is yet to come, so forecasts are simulated.')
        ahead[:] = False
    latest = pd.Series(np.where(ahead, np.nan, years)).groupby(counts["counter"]).transform("max")
    older = years < latest.to_numpy() - within
    if ahead.any():
        warn(f"{table.path.name}: {table.some_rows(ahead)} are forecasts for years to come, and are ignored.")
    if older.any():
        warn(f"{table.path.name}: {table.some_rows(older)} give way to a later year's count.")
    if (ahead | older).any():
        table.note(f"{(ahead | older).sum():,} left out by {column}", column)
    return _kept(table, counts, ~(ahead | older))


def _years(cells: Sequence[str]) -> Floats:
    """Return dates as years with a fraction, and NaN for a cell that is no date with a year."""
    dates = pd.Series(cells, dtype="string").str.replace(rf"[T\s]*{_TIME_OF_DAY}.*", "", regex=True)
    serials = pd.to_numeric(dates.where(dates.str.fullmatch(r"[2-5]\d{4}(\.\d+)?"))).astype(float).to_numpy()
    if np.isfinite(serials).any():  # as a spreadsheet numbers its days
        return np.asarray(1900 + (serials - 2) / 365.25)
    codes, distinct = pd.factorize(dates.where(dates.str.contains(r"(?:19|20)\d\d")))
    with warnings.catch_warnings(action="ignore"):  # of the order of day and month, which matters little here
        days = pd.to_datetime(distinct, format="mixed", errors="coerce", utc=True)
    return np.asarray(np.append(days.year + (days.day_of_year - 1) / 366, np.nan)[codes])


def _motor_traffic(table: Table, counts: pd.DataFrame, columns: list[str]) -> tuple[Table, pd.DataFrame]:
    """Leave out the lanes, turns and classes that count people on foot or on bicycles."""
    others = np.zeros(len(counts), bool)
    for column in columns:
        cells = table.columns[column]
        words = {cell: re.sub(r"[\W_]+", " ", cell.lower()) for cell in set(cells)}
        no_motor = {cell for cell, text in words.items() if _NO_MOTOR.search(text) and "motor" not in text}
        others |= [cell in no_motor for cell in cells]
    if others.all():
        raise InputError(f"{table.path} counts only pedestrians and bicycles.")
    table.note_left_out(others.sum(), "as pedestrians or bicycles")
    return _kept(table, counts, ~others)


def _groups(table: Table, counts: pd.DataFrame, known: list[str]) -> Ints:
    """Number the rows by the count that they go into: their counter's if a known column splits it."""
    is_split = np.zeros(len(counts), bool)
    for column in known:
        is_split |= _splits(table, counts, column)
    counters: Ints = counts["counter"].to_numpy()
    return np.where(is_split, counters, int(counters.max()) + 1 + np.arange(len(counts)))


def _added_up(flows: pd.DataFrame, keys: list[str], noun: str, subject: str) -> pd.DataFrame:
    """Add up the flows over one kind of part. Where a row gives the total of the others, it stands alone."""
    by = [flows[key] for key in keys]
    veh_h, part = flows["veh_h"], flows[noun]
    each = veh_h.groupby(by)
    number, rest_veh_h = each.transform("size"), each.transform("sum") - veh_h
    # Lane 0 is all lanes together in the United States, and the first lane in SUMO.
    is_sum = (number > 2) & ((veh_h - rest_veh_h).abs() <= _TOTAL_TOLERANCE * veh_h)
    is_total = part.str.fullmatch(_TOTAL) | (part.isin(["", "0", "99"]) & is_sum)
    has_total = is_total.groupby(by).transform("any")
    added = (number > 1) & ~has_total & (veh_h > 0)
    if added.any() and (each.transform("nunique")[added] == 1).all():
        warn(
            f"{subject} all have the same count, and are added up. If that is already their total, keep one "
            "row of each counter."
        )
    totals, sums = veh_h.where(is_total).groupby(by).max(), each.sum()
    return totals.fillna(sums).reset_index()


def _warn_of_hours(table: Table, counts: pd.DataFrame, clocks: list[str], veh_h: pd.Series) -> None:
    """Warn where a counter's hourly rows are of several times of day. `veh_h` has each group's count."""
    hourly = ~counts["is_daily"].to_numpy(bool)
    for column in clocks:
        cells = pd.Series(table.columns[column], dtype="string")
        clock = cells.str.extract(f"({_TIME_OF_DAY})")
        times = clock[0].fillna(cells.mask(cells.str.contains(r"\d[-/.]\d+[-/.]\d"), ""))
        varies = hourly & np.asarray(times.groupby(counts["counter"]).transform("nunique") > 1)
        if not varies.any():
            continue
        first = (counts["group"] == counts["group"][varies].iloc[0]).to_numpy()
        first_veh_h = veh_h[counts["group"][varies].iloc[0]]
        is_short = clock[2][first].nunique() > 1 or any(name in ("minute", "mm") for name in clocks)
        warn(
            f"{table.path.name}: {table.some_rows(varies)} are different hours of one counter, by "
            f'"{column}", and their mean is simulated: {first_veh_h:,.0f} veh/h for the first counter. '
            "For a peak, keep only the rows of that hour."
            + (" Each is taken as a rate an hour: multiply a count of 15 minutes by 4." if is_short else "")
        )
        return


def _warn_of_repeats(table: Table, counts: pd.DataFrame, cells: pd.DataFrame) -> None:
    """Warn of rows that give one place different counts for no reason that is understood."""
    place = pd.Series(places_of(counts)).mask(counts["group"].duplicated(keep=False), -1)
    sets = counts.groupby([counts["counter"], place, *(cells[name] for name in cells)]).ngroup()
    if not (repeated := np.asarray(counts["veh_h"].groupby(sets).transform("nunique") > 1)).any():
        return
    rows = table.keep(repeated)
    of_sets = pd.DataFrame({"counter": sets[repeated].to_numpy()})
    differing = [
        f'"{name}"' for name in rows.columns if name not in table.used and _splits(rows, of_sets, name).any()
    ]
    warn(
        f"{table.path.name}: {table.some_rows(repeated)} give different counts for one place, and are "
        "averaged. "
        + (f"They also differ in {listed(differing[:_MOST_NAMED])}. " if differing else "")
        + 'If they are parts of one count, add a column "direction", "lane" or "vehicle_class".'
    )
