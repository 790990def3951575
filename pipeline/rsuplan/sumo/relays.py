"""Which of SUMO's vehicles relay a warning: motor traffic, while it is not parked."""

import re
from collections.abc import Collection, Iterable
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from rsuplan.files.sumocfg import read_scenario
from rsuplan.files.xml import elements

# SUMO's vehicle classes that carry no vehicle radio, or keep off the streets. Trams share the streets.
NO_RELAY_CLASSES = frozenset(
    {"bicycle", "scooter", "pedestrian", "wheelchair", "container", "ship", "aircraft", "drone", "cable_car"}
    | {"rail", "rail_urban", "rail_electric", "rail_fast", "rail_slow", "cityrail", "subway"}
)
_BUILT_IN_TYPES = {
    "DEFAULT_VEHTYPE": "passenger",
    "DEFAULT_TAXITYPE": "taxi",
    "DEFAULT_BIKETYPE": "bicycle",
    "DEFAULT_PEDTYPE": "pedestrian",
    "DEFAULT_RAILTYPE": "rail",
    "DEFAULT_CONTAINERTYPE": "container",
}
_NO_RELAY_WORD = re.compile(
    r"e?(bike|bicycle|cycle|cyclist|ped|pedestrian|person|rail|train|ship)(s|type)?"
    r"|biking|cycling|walk|walking|foot|fahrrad|velo|bici|bicicleta|fiets|subway|wheelchair"
)


def names_no_relay(name: str) -> bool:
    """Whether a type's name says that it is a bicycle or the like. SUMO's outputs do not give the class."""
    words = re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name.partition("@")[0]).lower())
    return "motor" not in words and any(map(_NO_RELAY_WORD.fullmatch, words))


def relay_types(config: Path) -> list[str]:
    """Return the ids of the vehicle types in a configuration that relay."""
    classes = dict(_BUILT_IN_TYPES)
    for file in read_scenario(config).vehicle_files():
        for tag, values in elements(file):
            if tag == "vType" and "id" in values:
                inherited = classes.get(values.get("refId", values["id"]), "passenger")
                classes[values["id"]] = values.get("vClass", inherited)
            elif (
                tag == "vTypeDistribution"
            ):  # under a built-in type's id, which then stands for all its members
                classes.pop(values.get("id", ""), None)
    return [name for name, kind in classes.items() if kind not in NO_RELAY_CLASSES]


class TimeSpans:
    """Stretches of time, each of one vehicle. They include their start and not their end."""

    def __init__(self, spans: Iterable[tuple[str, float, float]] = ()) -> None:
        table = pd.DataFrame(spans, columns=["id", "from_s", "to_s"])
        self._table = table.astype({"id": "string", "from_s": float, "to_s": float})
        self._table.loc[self._table["to_s"] < 0, "to_s"] = np.inf  # SUMO's -1 for one that has not ended

    def count_at(self, times_s: NDArray[np.float64]) -> NDArray[np.int64]:
        """Return how many spans are under way at each time."""
        begun, ended = (
            np.searchsorted(np.sort(self._table[end]), times_s, "right") for end in ("from_s", "to_s")
        )
        return np.asarray(begun - ended, np.int64)

    def hold(self, rows: pd.DataFrame) -> NDArray[np.bool_]:
        """Return which rows of a trace, by their `id` and `time`, fall within a span."""
        table = self._table
        current = table[(table["from_s"] <= rows["time"].max()) & (table["to_s"] > rows["time"].min())]
        pairs = rows[["id", "time"]].assign(row=np.arange(len(rows))).merge(current, on="id")
        held = np.zeros(len(rows), bool)
        held[pairs["row"][pairs["time"].between(pairs["from_s"], pairs["to_s"], inclusive="left")]] = True
        return held


def trips_of_others(tripinfo: Path, relays: Collection[str]) -> TimeSpans:
    """Read the trips of bicycles and the like from SUMO's tripinfo output."""
    return TimeSpans(
        (trip["id"], float(trip["depart"]), float(trip["arrival"]))
        for tag, trip in elements(tripinfo)
        if tag == "tripinfo" and not _is_one_of(trip["vType"], relays)
    )


def parking(stops: Path, relays: Collection[str]) -> TimeSpans:
    """Read from SUMO's stop output when motor vehicles stood parked off the road."""
    return TimeSpans(
        (stop["id"], float(stop["started"]), float(stop["ended"]))
        for tag, stop in elements(stops)
        if tag == "stopinfo" and stop["parking"] in ("1", "true") and _is_one_of(stop["type"], relays)
    )


def _is_one_of(type_id: str, types: Collection[str]) -> bool:
    # A vehicle whose type was changed on the way gets a copy, named "type@vehicle".
    return type_id in types or type_id.partition("@")[0] in types
