"""The names that a trace's columns go by."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from rsuplan.errors import InputError
from rsuplan.files.columns import find_column, listed, unused_columns


def _as_sumo_names(name: str) -> tuple[str, ...]:
    """SUMO names its columns after whoever sets off first."""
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
NAMES = {
    "time": (
        *_words("timestep_time time_s timestamp date_time time timestep time_sec timestamp_s seconds"),
        *_words("unix_time unix_timestamp epoch gps_time gps_timestamp gps_date_time utc_time time_utc"),
        *_words("timestamp_utc date_time_utc local_time global_time sim_time recorded_at recorded_at_time"),
        *_MILLISECONDS,
        *_words("ts t utc date"),
    ),
    "id": (
        *_as_sumo_names("id"),
        *_words("veh_id taxi_id car_id cab_id bus_id truck_id device_id vehicle_ref vehicle_no id"),
        *_words("vehicle veh vid taxi car cab bus truck device plate license_plate vin driver_id user_id"),
        *_words("unit_id track_id trajectory_id traj_id trace_id trip_id journey_id node_id node uid"),
    ),
    "x": (
        *_as_sumo_names("x"),
        *_words("x x_m lon longitude lng long gps_lon gps_longitude pos_x position_x"),
    ),
    "y": (*_as_sumo_names("y"), *_words("y y_m lat latitude gps_lat gps_latitude pos_y position_y")),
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
HEADER = (NAMES["time"], NAMES["id"])


@dataclass(frozen=True)
class Columns:
    """How to read one file's columns.

    Attributes:
        ours: Our name for each of the file's that is used.
        in_milliseconds: Whether the time's name says so.
        speed_m_s: One unit of its speed.
        warning: About columns that look meant for us, and are not used.
    """

    ours: dict[str, str]
    in_milliseconds: bool = False
    speed_m_s: float = 1.0
    warning: str | None = None


AS_WE_NAME_THEM = Columns({})


def choose_columns(path: Path, given: Sequence[str]) -> Columns:
    """Return how to read a table with these columns."""
    found = {ours: column for ours, names in NAMES.items() if (column := find_column(given, names))}
    if not {"time", "id"} <= found.keys():
        raise not_a_trace(path, given)
    if found.get("date") == found["time"]:
        del found["date"]
    if not ({"x", "y"} <= found.keys() or found.keys() & {"lane", "edge"}):
        raise InputError(
            f"{path} has neither x and y nor a lane or edge for its vehicles. Name its positions lon and "
            f"lat, or x and y. It has: {listed(given)}."
        )
    speed = [found["speed"]] if "speed" in found else []
    names = ("speed", "speed_km_h", "speed_mph")
    return Columns(
        ours={column: ours for ours, column in found.items()},
        in_milliseconds=find_column([found["time"]], _MILLISECONDS) is not None,
        speed_m_s=next((unit for name, unit in _SPEED_UNITS.items() if find_column(speed, [name])), 1.0),
        warning=None
        if speed
        else unused_columns(path.name, given, used=(), like="speed|veloc|spd", names=names),
    )


def not_a_trace(path: Path, given: Sequence[str]) -> InputError:
    """Return the error for a table that lacks a time or an id."""
    lacking = [ours for ours in ("time", "id") if not find_column(given, NAMES[ours])]
    return InputError(
        f"{path} is not a trace: it has no {' and no '.join(lacking or ['header'])} column. Its first row "
        "should name time (or timestamp, datetime), id (or vehicle_id, taxi_id, trip_id), and lon and lat "
        f"(or x and y). It has: {listed(given)}."
    )
