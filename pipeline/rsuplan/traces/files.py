"""Reading a trace in XML, CSV, Parquet, a workbook or ns-2's form, as batches of rows under our names.

Times become seconds, whether the file gives seconds, a clock, dates or an epoch's milliseconds.
"""

import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import TextIO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from rsuplan.errors import InputError
from rsuplan.files.columns import (
    LATITUDE,
    LONGITUDE,
    NO_VALUE,
    X_METRES,
    Y_METRES,
    X,
    Y,
    find_column,
    listed,
    unused_columns,
)
from rsuplan.files.formats import PARQUET_START, is_workbook, is_zip
from rsuplan.files.tables import DELIMITERS, WITHIN_ROWS, Header, find_header, read_table, split_line
from rsuplan.files.text import marked_encoding
from rsuplan.files.workbook import read_sheets
from rsuplan.files.xml import elements, open_unpacked, root_tag
from rsuplan.progress import warn
from rsuplan.traces import ns2

_EPOCH = pd.Timestamp(0, tz="UTC")
_YEAR_LAST = r"^(\d{1,2})[./-](\d{1,2})[./-](\d{4}|\d\d)(?!\d)[,\s]*(.*)$"
_HAS_A_DATE = r"\d{4}[./-]\d|\d{8}[T ]\d|[A-Za-z]{3}.*\d{4}"
_DIGITS_ONLY_DATE = re.compile(r"(19[789]|20[0-6])\d(0[1-9]|1[0-2])[0-3]\d[0-2]\d[0-5]\d([0-5]\d)?")
# A count since 1970 that is larger than this in one unit must be in a finer one: it is the year 5138.
_LATEST_S = 1e11


def numbers(column: pd.Series) -> pd.Series:
    """Read numbers that may have a decimal comma. Anything else is NaN."""
    try:
        return column.astype("float64")
    except (ValueError, TypeError):
        plain = column.astype("string").str.replace(",", ".").str.replace("\N{MINUS SIGN}", "-")
        return pd.to_numeric(plain, errors="coerce").astype("float64")


class Clock:
    """Reads the times of one file.

    Args:
        every_time: Reads the file's times again. Only all of them can tell if 03/04 is in March.
        in_milliseconds: Whether the column's name says so.
    """

    def __init__(self, every_time: Callable[[], Iterable[pd.Series]], *, in_milliseconds: bool) -> None:
        self._every_time = every_time
        self._per_second = 1000 if in_milliseconds else 1

    def seconds(self, times: pd.Series) -> pd.Series:
        """Return seconds, which for dates are since 1970. What cannot be read is NaN."""
        if pd.api.types.is_datetime64_any_dtype(times):
            return _since_1970(pd.to_datetime(times, utc=True))
        if pd.api.types.is_timedelta64_dtype(times):
            return times.dt.total_seconds()
        codes, distinct = pd.factorize(times)
        return pd.Series(np.append(self._distinct(pd.Series(distinct)), np.nan)[codes], times.index)

    def unit(self, times: pd.Series) -> str:
        """Return how some times are written, in a word or two."""
        last = times.dropna().tail(1)
        is_text = last.empty or times.dtype.kind in "mM" or _DIGITS_ONLY_DATE.fullmatch(str(last.iloc[0]))
        if is_text or np.isnan(count := numbers(last).iloc[0]):
            return "dates or times of day"
        finer = [unit for power, unit in enumerate(("ms", "µs", "ns")) if count > _LATEST_S * 1000**power]
        return finer[-1] if finer else "seconds" if self._per_second == 1 else "ms"

    def _distinct(self, times: pd.Series) -> pd.Series:
        counts, text = numbers(times), times.astype("string")
        if len(text) and all(map(_DIGITS_ONLY_DATE.fullmatch, text)):
            return _since_1970(
                pd.to_datetime(text.str.ljust(14, "0"), format="%Y%m%d%H%M%S", utc=True, errors="coerce")
            )
        per_second = np.select(
            [counts > _LATEST_S * 1000**power for power in (2, 1, 0)], [1e9, 1e6, 1e3], self._per_second
        )
        seconds = counts / per_second
        if (rest := text[seconds.isna()]).empty:
            return seconds
        parts = rest.str.extract(_YEAR_LAST).dropna()
        if len(parts):
            rest = _year_first(parts, day_first=self._day_first).combine_first(rest)
        dated = rest.str.contains(_HAS_A_DATE).astype(bool)
        return seconds.fillna(_dates(rest[dated])).fillna(rest[~dated].map(_clock_s).astype("float64"))

    @cached_property
    def _day_first(self) -> bool:
        """Take the order under which every date exists and they lie closest together."""
        days = pd.concat(
            times.drop_duplicates()
            .astype("string")
            .str.extract(_YEAR_LAST)
            .dropna()
            .drop_duplicates([0, 1, 2])
            for times in self._every_time()
        ).reset_index(drop=True)
        days[3] = ""

        def doubt(day_first: bool) -> tuple[int, float]:
            seconds = _since_1970(_iso(_year_first(days, day_first=day_first)))
            return int(seconds.isna().sum()), float(seconds.max() - seconds.min())

        return doubt(True) <= doubt(False)


def _year_first(parts: pd.DataFrame, *, day_first: bool) -> pd.Series:
    day, month = (parts[0], parts[1]) if day_first else (parts[1], parts[0])
    year = parts[2].where(parts[2].str.len() == 4, "20" + parts[2])
    return (year + "-" + month.str.zfill(2) + "-" + day.str.zfill(2) + " " + parts[3]).str.strip()


def _iso(text: pd.Series) -> pd.Series:
    return pd.to_datetime(text, format="ISO8601", utc=True, errors="coerce")


def _dates(text: pd.Series) -> pd.Series:
    seconds = _since_1970(_iso(text))
    # The lenient reader is slow, and would swap the day and month of a date that does not exist.
    others = text[seconds.isna() & ~text.str.match(r"\d{4}-(1[3-9]|[2-9]\d)").astype(bool)]
    with warnings.catch_warnings(action="ignore"):  # of a zone's name that it does not know
        return seconds.fillna(_since_1970(pd.to_datetime(others, format="mixed", utc=True, errors="coerce")))


def _since_1970(moments: pd.Series) -> pd.Series:
    return (moments - _EPOCH).dt.total_seconds().astype("float64")


def _clock_s(text: str) -> float:
    """Read a time of day, or [days:]hours:minutes:seconds as SUMO's --human-readable-time writes it."""
    half = re.fullmatch(r"(\d+)(:.*?)\s*([AP])M", text, re.IGNORECASE)
    if half:
        text = f"{int(half[1]) % 12 + 12 * (half[3].upper() == 'P')}{half[2]}"
    try:
        parts = [float(part) for part in text.replace(",", ".").split(":")]
    except ValueError:
        return np.nan
    return sum(part * unit for part, unit in zip(reversed(parts), (1, 60, 3600, 86400), strict=False))


BATCH_ROWS = 50_000

_HEAD_BYTES = 1 << 16


def _as_sumo_names(name: str) -> tuple[str, ...]:
    """Return SUMO's names for a column, which it calls after whoever sets off first."""
    return f"vehicle_{name}", f"person_{name}", f"container_{name}"


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


_MILLISECONDS = _words("time_ms timestamp_ms t_ms epoch_ms millis milliseconds")
_SPEED_UNITS = (
    dict.fromkeys(_words("speed_km_h speed_kph velocity_km_h km_h"), 1 / 3.6)
    | dict.fromkeys(_words("speed_mph velocity_mph mph"), 0.44704)
    | dict.fromkeys(_words("speed_knots speed_kn knots"), 1852 / 3600)
)
# The earliest name wins. "id" may only number the rows, but "vehicle" or "truck" may be a type or a flag.
_NAMES = {
    "time": (
        *_words("timestep_time time_s timestamp date_time time timestep time_sec timestamp_s seconds"),
        *_words("unix_time unix_timestamp epoch gps_time gps_timestamp gps_date_time utc_time time_utc"),
        *_words("timestamp_utc date_time_utc local_time global_time sim_time recorded_at recorded_at_time"),
        *_MILLISECONDS,
        *_words("ts t utc header_timestamp feed_timestamp date"),
    ),
    "id": (
        *_as_sumo_names("id"),
        *_words("veh_id taxi_id car_id cab_id bus_id truck_id device_id vehicle_ref vehicle_no id"),
        *_words("vehicle veh vid taxi car cab bus truck device plate license_plate vin driver_id user_id"),
        *_words("unit_id track_id trajectory_id traj_id trace_id trip_id journey_id node_id node uid"),
        *_words("vehicle_label object_id obj_id agent_id entity_id track trajectory trip"),
    ),
    "x": (*_as_sumo_names("x"), "x", *X_METRES, *LONGITUDE, *X),
    "y": (*_as_sumo_names("y"), "y", *Y_METRES, *LATITUDE, *Y),
    "speed": (
        *_as_sumo_names("speed"),
        *_words("speed_m_s speed_mps"),
        *_SPEED_UNITS,
        "speed",
        "velocity",
        "gps_speed",
    ),
    "lane": (*_as_sumo_names("lane"), "lane"),
    "edge": (*_as_sumo_names("edge"), "edge"),
    "type": (
        *_as_sumo_names("type"),
        *_words("vclass vehicle_class agent_type transport_mode mode type class"),
    ),
    "date": ("date", "gps_date", "day"),
}
# What a flattened feed puts before its own names, as in GTFS-realtime's "vehicle.position.latitude" and
# SIRI's "MonitoredVehicleJourney.VehicleLocation.Longitude".
_WRAPPER = re.compile(
    r"(entity|vehicle[\W_]?(position|location|activity)|vehicle|monitored[\W_]?vehicle[\W_]?journey|position"
    r"|location|coords|coordinates|properties|payload|data|trip(?=[\W_]+trip))[\W_]+",
    re.IGNORECASE,
)
_OTHER_ID = "id from "  # our name for a column that could also be the vehicle starts so
_LONGER_STEPS = 3  # times the steps under the best column, for a column to be no vehicle's id


def _find(given: Sequence[str], names: Sequence[str]) -> list[str]:
    """Return the columns that go by some names, in their order, as they are or without what wraps them."""
    spellings, rest = {column: column for column in given}, {column: column for column in given}
    while rest := {
        text[found.end() :]: column for text, column in rest.items() if (found := _WRAPPER.match(text))
    }:
        spellings = rest | spellings
    in_order = sorted(spellings, key=lambda text: len(spellings[text]) - len(text))
    found_as = (find_column(in_order, [name]) for name in names)
    return list(dict.fromkeys(spellings[text] for text in found_as if text))


def _header(rows: Iterable[Sequence[str]]) -> Header:
    """Return the names under which the time and the vehicle may stand in any of a file's first rows."""
    wrapped = list(dict.fromkeys(cell for row in rows for cell in row if _WRAPPER.match(cell)))
    return [(*_NAMES[ours], *_find(wrapped, _NAMES[ours])) for ours in ("time", "id")]


@dataclass(frozen=True)
class _Columns:
    """How to read the columns of one trace.

    Attributes:
        ours: Our name for each of the file's that is used, or could be the vehicle.
        in_milliseconds: Whether the time's name says so.
        speed_m_s: One unit of its speed column, in metres a second.
        warning: What to say of a column that looks like a speed, and is not used.
        form: What to call a file that has no columns.
    """

    ours: dict[str, str]
    in_milliseconds: bool = False
    speed_m_s: float = 1.0
    warning: str | None = None
    form: str = ""


@dataclass
class Taken:
    """What `read_rows` took from a trace.

    Attributes:
        columns: The file's name for each of ours. A file with no columns has none.
        form: What to call a file with no columns.
        time_unit: How its times are written.
        speed_unit: The unit of its speeds, or "" if it has none.
    """

    columns: dict[str, str] = field(default_factory=dict)
    form: str = ""
    time_unit: str = ""
    speed_unit: str = ""


_UNIT_NAMES = {1.0: "m/s", 1 / 3.6: "km/h", 0.44704: "mph", 1852 / 3600: "knots"}
_Batches = Iterator[tuple[_Columns, pd.DataFrame]]


def read_rows(path: Path, taken: Taken | None = None) -> Iterator[pd.DataFrame]:
    """Yield batches with `time` and `id`, and those of x, y, speed, lane, edge and type that they fill.

    A step with no vehicle is a row with no id. A vehicle's missing figures are NaN. `taken` is filled in.
    """
    clock, taken, vehicle = None, taken or Taken(), ""
    has_lanes = False
    nameless, incomplete, last_lacks = 0, 0, None
    for columns, batch in _read_batches(path):
        if clock is None:
            clock = Clock(
                lambda: (_times(rows) for _, rows in _read_batches(path)),
                in_milliseconds=columns.in_milliseconds,
            )
            if columns.warning:
                warn(columns.warning)
        if batch.empty:
            continue
        if not vehicle:
            vehicle = _vehicle_column(path, batch, columns)
            _note(taken, columns, vehicle, batch, clock)
        ids = [name for name in batch if name == "id" or name.startswith(_OTHER_ID)]
        if any(str(cell).lower() in ("total", "sum") for cell in batch[ids].iloc[-1]):
            raise InputError(f"{path} ends in a spreadsheet's row of totals, which is no vehicle. Remove it.")
        batch["id"] = batch[vehicle]
        for name in set(ids) - {"id"}:
            del batch[name]
        for name in batch.columns.intersection(["id", "lane", "edge", "type"]):
            batch[name] = batch[name].astype("string").replace("", None)
        if "x" in batch:
            nameless += int((batch["id"].isna() & batch["x"].notna()).sum())
        if "lane" in batch and "edge" in batch:
            has_lanes |= batch["lane"].notna().any()
            if has_lanes:  # in SUMO's tables people share the vehicles' columns, but name an edge and no lane
                batch.loc[batch["lane"].isna() & batch["edge"].notna(), ["id", "edge"]] = None
        rows = _in_numbers(path, batch, clock, columns)
        lacking = rows[rows.columns.intersection(["x", "y", "speed"])].isna()[rows["id"].notna()]
        incomplete += int(lacking.any(axis=1).sum())
        last_lacks = next((name for name in lacking if lacking[name].get(rows.index[-1])), None)
        yield rows
    if nameless:
        warn(f"{path.name}: {nameless:,} rows have a position but no vehicle, and are ignored.")
    if last_lacks and incomplete == 1:
        raise InputError(f"{path}: the {last_lacks} of its last row is missing. Is the file cut off?")


def _vehicle_column(path: Path, batch: pd.DataFrame, columns: _Columns) -> str:
    """Return our name for the column that tells the vehicles apart, going by a file's first rows.

    It is the first by name under which rows make tracks. A column that numbers the rows, or the points of
    each track, makes none or jumps about.
    """
    names = ["id", *(name for name in batch if name.startswith(_OTHER_ID))]
    if len(names) == 1 or batch["time"].nunique() == 1:
        return "id"
    steps = {}
    for name in names:
        ids = batch[name].astype("string").replace("", None)
        if "x" in batch and "y" in batch:
            moves = np.hypot(*(numbers(batch[axis]).groupby(ids).diff() for axis in "xy"))
            steps[name] = np.nan_to_num(moves[moves > 0].median()) if moves.notna().any() else np.inf
        else:
            steps[name] = 0 if ids.dropna().duplicated().any() else np.inf
    shortest = min(filter(None, steps.values()), default=0)
    chosen = next(name for name in names if steps[name] <= _LONGER_STEPS * shortest)
    if steps[chosen] == np.inf:
        chosen = min(names, key=steps.__getitem__)
    if chosen != "id":
        theirs = {ours: column for column, ours in columns.ours.items()}
        warn(
            f'{path.name}: "{theirs["id"]}" does not follow a vehicle from row to row, '
            f'so "{theirs[chosen]}" is used.'
        )
    return chosen


def _note(taken: Taken, columns: _Columns, vehicle: str, batch: pd.DataFrame, clock: Clock) -> None:
    """Fill in what is taken from a file, going by its first rows."""
    theirs = {ours: column for column, ours in columns.ours.items()}
    taken.columns = theirs | {"id": theirs[vehicle]} if theirs else {}
    taken.form = columns.form
    has_speeds = "speed" in batch and batch["speed"].notna().any()
    taken.speed_unit = _UNIT_NAMES[columns.speed_m_s] if has_speeds else ""
    taken.time_unit = clock.unit(batch["time"])


def _choose_columns(path: Path, given: Sequence[str]) -> _Columns:
    """Return how to read a table with these columns."""
    found = {ours: column for ours, names in _NAMES.items() if (column := find_column(given, names))}
    # A wrapped name stands in for one that is missing, but "vehicle.vehicle.id" also comes before "id".
    for ours in ("time", "x", "y", "speed", "id"):
        if (ours == "id" or ours not in found) and (columns := _find(given, _NAMES[ours])):
            found[ours] = columns[0]
    if not find_column(given, ["timestep_time"]):  # SUMO's other ids are those of people
        found |= {_OTHER_ID + column: column for column in _find(given, _NAMES["id"])[1:]}
    if not {"time", "id"} <= found.keys():
        raise _not_a_trace(path, given)
    if found.get("date") == found["time"]:
        del found["date"]
    if not ({"x", "y"} <= found.keys() or found.keys() & {"lane", "edge"}):
        raise InputError(
            f"{path} has neither x and y nor a lane or edge for its vehicles. Name its positions lon and "
            f"lat, or x and y. It has: {listed(given)}."
        )
    speed = [found["speed"]] if "speed" in found else []
    names = ("speed", "speed_km_h", "speed_mph")
    return _Columns(
        ours={column: ours for ours, column in found.items()},
        in_milliseconds=bool(_find([found["time"]], _MILLISECONDS)),
        speed_m_s=next((unit for name, unit in _SPEED_UNITS.items() if _find(speed, [name])), 1.0),
        warning=None
        if speed
        else unused_columns(path.name, given, used=(), like="speed|veloc|spd", names=names),
    )


def _not_a_trace(path: Path, given: Sequence[str]) -> InputError:
    """Return the error for a table that lacks a time or an id."""
    lacking = [ours for ours in ("time", "id") if not _find(given, _NAMES[ours])]
    return InputError(
        f"{path} is not a trace: it has no {' and no '.join(lacking or ['header'])} column. Its first row "
        "should name time (or timestamp, datetime), id (or vehicle_id, taxi_id, trip_id), and lon and lat "
        f"(or x and y). It has: {listed(given)}."
    )


def _times(batch: pd.DataFrame) -> pd.Series:
    """Return the times, with their dates if those have a column of their own."""
    times = batch["time"]
    if "date" not in batch or not (clock := times.astype("string")).str.match(r"\d\d?:\d\d").any():
        return times
    dates = batch["date"].astype("string").str.replace(r"[ T]00:00:00$", "", regex=True)
    return dates + " " + clock if dates.str.len().min() >= len("1/2/21") else times


def _in_numbers(path: Path, batch: pd.DataFrame, clock: Clock, columns: _Columns) -> pd.DataFrame:
    times = _times(batch)
    empty = [name for name in batch if name not in ("time", "id") and batch[name].isna().all()]
    rows = batch.drop(columns=[*empty, "date"], errors="ignore").assign(time=clock.seconds(times))
    for row in rows.index[~np.isfinite(rows["time"])][:1]:
        if pd.isna(times[row]):
            cells = ", ".join(map(str, batch.loc[row].dropna())) or "nothing"
            raise InputError(
                f"{path}: a row with {cells} has no time. Remove it, unless the file is cut off."
            )
        raise InputError(
            f'{path}: the time of a row is "{times[row]}". Give seconds, or dates like 2021-03-04 08:00:00.'
        )
    for name in rows.columns.intersection(["x", "y", "speed"]):
        rows[name] = numbers(batch[name])
        unread = batch[name][~np.isfinite(rows[name]) & rows["id"].notna()].dropna()
        for row in unread.index[~unread.astype(str).str.lower().isin(NO_VALUE)][:1]:
            raise InputError(
                f'{path}: the {name} of vehicle "{rows["id"][row]}" at time {times[row]} is "{unread[row]}". '
                "Give it as a plain number."
            )
    if "speed" in rows:  # receivers write -1 for a speed that they do not know
        rows["speed"] = rows["speed"].where(rows["speed"] >= 0) * columns.speed_m_s
    return rows


def _read_batches(path: Path) -> _Batches:
    """Yield the file's cells under our names."""
    with open_unpacked(path) as stream:
        head = stream.read(_HEAD_BYTES)
    if is_workbook(path):
        rows = (row for sheet in read_sheets(path).values() for row in sheet.rows[:WITHIN_ROWS])
        table = read_table(path, _header(list(map(str, row)) for row in rows))
        columns = _choose_columns(path, list(table.columns))
        cells = {ours: list(map(str, table.columns[theirs])) for theirs, ours in columns.ours.items()}
        yield columns, _tidied(pd.DataFrame(cells, dtype=str))
    elif is_zip(path):
        raise InputError(f"{path} is a zip archive. Unpack it, and give the trace itself.")
    elif tag := root_tag(path):
        if tag != "fcd-export":
            raise InputError(
                f"{path} is not a trace: its root element is <{tag}>, and SUMO's is <fcd-export>."
            )
        yield from _xml(path)
    elif head.startswith(PARQUET_START):
        yield from _parquet(path)
    else:
        encoding = marked_encoding(head) or "utf-8"
        start = head.decode(encoding, errors="replace")
        with open_unpacked(path) as stream:
            # Only ids can hold other bytes, and escaping them keeps distinct ids distinct.
            text = io.TextIOWrapper(stream, encoding, errors="backslashreplace")  # type: ignore[type-var]
            yield from (
                _joined(ns2.read_ns2(path, text)) if ns2.TELLTALE.search(start) else _csv(path, text, start)
            )


def _xml(path: Path) -> _Batches:
    def rows() -> Iterator[dict[str, str]]:
        time = ""
        for tag, values in elements(path):
            if tag == "timestep":
                time = values.get("time", "")
                yield {"time": time}
            elif tag == "vehicle":
                values["time"] = time
                yield values

    stream = rows()
    while batch := list(islice(stream, BATCH_ROWS)):
        yield (
            _Columns({}, form="SUMO's floating car data"),
            pd.DataFrame(batch, columns=[name for name in _NAMES if name != "date"]),
        )


def _parquet(path: Path) -> _Batches:
    try:
        with path.open("rb") as source, pq.ParquetFile(source, pre_buffer=False) as file:
            columns = _choose_columns(path, file.schema_arrow.names)
            for batch in file.iter_batches(BATCH_ROWS, columns=list(columns.ours), use_threads=False):
                yield columns, batch.to_pandas(ignore_metadata=True).rename(columns=columns.ours)
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"{path} is damaged or cut off ({error}).") from error


def _csv(path: Path, text: TextIO, start: str) -> _Batches:
    first_rows = [split_line(line, mark) for line in start.splitlines()[:WITHIN_ROWS] for mark in DELIMITERS]
    try:
        _, delimiter, header = find_header(path, text, [_header(first_rows)])
    except InputError:
        raise _not_a_trace(path, max(first_rows, key=len, default=[])) from None
    columns = _choose_columns(path, header)
    names = {header.index(theirs): ours for theirs, ours in columns.ours.items()}
    try:
        for batch in pd.read_csv(
            text,
            sep=delimiter,
            names=range(len(header)),
            index_col=False,
            dtype=str,
            keep_default_na=False,
            na_values=[""],
            skipinitialspace=True,
            chunksize=BATCH_ROWS,
        ):
            yield columns, _tidied(batch[list(names)].rename(columns=names))
    except pd.errors.EmptyDataError:
        return
    except pd.errors.ParserError as error:
        raise InputError(f"{path} is broken CSV ({str(error).strip()}).") from error


def _tidied(cells: pd.DataFrame) -> pd.DataFrame:
    return cells.apply(lambda column: column.str.strip()).replace("", None).dropna(how="all")


def _joined(parts: Iterable[pd.DataFrame]) -> _Batches:
    held: list[pd.DataFrame] = []
    rows, columns = 0, _Columns({}, form="ns-2 commands")
    for part in parts:
        held.append(part)
        if (rows := rows + len(part)) >= BATCH_ROWS:
            yield columns, pd.concat(held, ignore_index=True)
            held, rows = [], 0
    if held:
        yield columns, pd.concat(held, ignore_index=True)
