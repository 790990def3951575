"""A drive test's file: where a sender stood, where a receiver was, and whether it heard."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rsuplan.errors import InputError
from rsuplan.files.cells import YES_NO, Table
from rsuplan.files.frame import Frame
from rsuplan.files.table import read_table
from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.model.problem import CABLED, KIND_NAMES

_LON, _LAT = ("lon", "longitude", "lng"), ("lat", "latitude")
_DEGREES = (*(tuple(f"sender_{name}" for name in axis) for axis in (_LON, _LAT)), _LON, _LAT)
_METRES = (("sender_x_m",), ("sender_y_m",), ("x_m",), ("y_m",))
_HEARD = ("heard", "received")


@dataclass(frozen=True)
class Readings:
    """The rows of `table` that are `usable`, in network metres."""

    table: Table
    usable: Bools
    senders_m: Floats
    receivers_m: Floats
    kinds: Ints
    heard: Bools

    @property
    def distances_m(self) -> Floats:
        """From each sender to its receiver."""
        return np.asarray(np.hypot(*(self.receivers_m - self.senders_m).T))


def read_readings(path: Path, frame: Frame, bounds_m: Floats) -> Readings:
    """Read a drive test. Rows with no position or result, or off the map's `bounds_m`, are not used."""
    table = read_table(path, (*_DEGREES, _HEARD), (*_METRES, _HEARD))
    if all(table.find(*names) for names in _DEGREES) and frame.georeferenced:
        values = np.column_stack([table.degrees(table.require(*names)) for names in _DEGREES])
        points_m = frame.from_map(values.reshape(-1, 2)).reshape(-1, 2, 2)
    else:
        advice = "The network has no georeference, so give its own metres."
        columns = [table.require(*names, advice=advice * (not frame.georeferenced)) for names in _METRES]
        values = np.column_stack([table.numbers(column, blank=np.nan, signed=True) for column in columns])
        points_m = values.reshape(-1, 2, 2)
    column = table.require(*_HEARD)
    given = ~np.isnan(values).any(axis=1) & ~table.lacks_value(column)
    usable = given & ((bounds_m[0] <= points_m) & (points_m <= bounds_m[1])).all(axis=(1, 2))
    if not usable.any():
        raise InputError(f"{path} has no reading on this map. Check that longitude comes before latitude.")
    for left_out, reason in ((~given, "lack a position or a result"), (given & ~usable, "lie off the map")):
        if left_out.any():
            table.warn(f"{path.name}: {table.some_rows(left_out)} {reason}, and get no prediction.")

    used = table.keep(usable)
    kinds = np.full(len(used.lines), CABLED)
    if used.find("kind"):
        kinds = used.keywords("kind", KIND_NAMES | {"": CABLED})
    used.warn_of_unused(r"(^|_)(kind|type)$", ["kind"])
    return Readings(
        table, usable, points_m[usable, 0], points_m[usable, 1], kinds, used.keywords(column, YES_NO) == 1
    )
