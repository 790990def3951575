"""Reading each edge's traffic from SUMO's edgeData and laneData output.

Several measurements may write to one file, so its intervals can cover the same time, and the same vehicles.
"""

import math
from bisect import bisect, insort
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sumolib.miscutils import parseTime

from rsuplan.errors import InputError
from rsuplan.files.formats import EDGE_DATA_ROOTS
from rsuplan.files.xml import elements, root_tag
from rsuplan.progress import warn
from rsuplan.sumo.net import Network
from rsuplan.sumo.relays import names_no_relay
from rsuplan.traces.tally import Tally, UnknownEdges

_ROUNDING_S = 0.005
_WHOLE_TRAFFIC = ("all", "total", "default_edgedata", "default_lanedata")

_CAR_LENGTH_M = 5.0
_PRECISE_VEH_KM = 0.5  # SUMO writes two decimals


@dataclass
class _Interval:
    """One <interval>. A record is an edge's index, vehicle-seconds, metres and SUMO's `sampledSeconds`."""

    name: str
    begin_s: float
    end_s: float
    records: list[tuple[int, float, float, float]] = field(default_factory=list)


@dataclass(eq=False)
class _Series:
    """Intervals of which no two overlap. `sums` has a row an edge, with the three figures of a record."""

    name: str
    sums: NDArray[np.float64]
    spans_s: list[tuple[float, float]] = field(default_factory=list)

    @property
    def seconds(self) -> float:
        return sum(end - begin for begin, end in self.spans_s)

    def has_room_for(self, interval: _Interval) -> bool:
        place = bisect(self.spans_s, (interval.begin_s, interval.end_s))
        return all(
            min(end, interval.end_s) - max(begin, interval.begin_s) < _ROUNDING_S
            for begin, end in self.spans_s[max(place - 1, 0) : place + 1]
        )


def read_edge_data(path: Path, network: Network) -> Tally:
    """Sum the intervals of an edgeData or laneData file by edge, streaming it."""
    if root_tag(path) not in EDGE_DATA_ROOTS:
        raise InputError(f"{path} is not SUMO's edgeData output, which is XML with a <meandata> root.")
    unknown = UnknownEdges()
    tally = _add_up(path, _intervals(path, network, unknown), network)
    unknown.refuse_foreign(path)
    unknown.warn_if_any(path)
    return tally


def _intervals(path: Path, network: Network, unknown: UnknownEdges) -> Iterator[_Interval]:
    index = {edge.edge_id: number for number, edge in enumerate(network.edges)}
    interval, name = None, ""
    for tag, values in elements(path):
        try:
            if tag == "interval":
                if interval:
                    yield interval
                begin_s = float(parseTime(values["begin"]))
                interval = _Interval(
                    values.get("id", ""), begin_s, begin_s + _amount(parseTime(values["end"]) - begin_s)
                )
            elif tag == "edge" and not (name := values["id"]).startswith(":"):
                unknown.add([] if name in index or name in network.other_edges else [name], records=1)
            is_road = tag == "edge" or (tag == "lane" and values.get("id") not in network.no_relay_lanes)
            if interval and is_road and name in index:
                length_m = network.edges[index[name]].lane_length_m
                if seconds := _vehicle_seconds(values, length_m, interval.end_s - interval.begin_s):
                    sampled_s = _amount(values.get("sampledSeconds", seconds))
                    interval.records.append((index[name], seconds, _metres(values, seconds), sampled_s))
        except KeyError as error:
            raise InputError(
                f'{path}: <{tag} id="{values.get("id", "")}"> has no {error.args[0]} attribute.'
            ) from error
        except (ValueError, TypeError) as error:
            raise InputError(
                f'{path}: <{tag} id="{values.get("id", "")}"> has a bad number ({error}).'
            ) from error
    if interval:
        yield interval


def _add_up(path: Path, intervals: Iterable[_Interval], network: Network) -> Tally:
    """Sum intervals so that each stretch of time counts once, and each vehicle once."""
    found: list[_Series] = []
    for interval in intervals:
        free = [series for series in found if series.has_room_for(interval)]
        if not free:
            free = [_Series(interval.name, np.zeros((len(network.edges), 3)))]
            found += free
        series = next((series for series in free if series.name == interval.name), free[0])
        insort(series.spans_s, (interval.begin_s, interval.end_s))
        records = np.reshape(interval.records, (-1, 4))
        np.add.at(series.sums, records[:, 0].astype(int), records[:, 1:])
    if not found:
        return Tally.empty(network)

    motors = [series for series in found if not names_no_relay(series.name)] or found
    seconds = max(series.seconds for series in motors)
    used = _distinct([series for series in motors if series.seconds > seconds - 1])
    # A repeat may leave out edges that the other has, so take each edge from whichever measured it.
    sums = np.sum([np.max([series.sums for series in same], axis=0) for same in used], axis=0)
    tally = Tally(sums[:, 0], sums[:, 1], seconds)
    if len(found) > 1:
        chosen = [same[0] for same in used]
        verdict = (
            f"{_names(chosen)} are added up, as different vehicles"
            if len(chosen) > 1
            else f"only {_names(chosen)} is counted"
        )
        warn(
            f"{path.name}: the intervals {_names(found)} overlap in time, and {verdict}. "
            "If that is wrong, give a file with only the intervals to count."
        )
    return tally


def _distinct(found: list[_Series]) -> list[list[_Series]]:
    """Return the measurements of different vehicles, each with those that repeat it at another period."""
    groups: list[list[_Series]] = []
    for series in found:
        if same := next((group for group in groups if _agree(group[0].sums, series.sums)), None):
            same.append(series)
        else:
            groups.append([series])
    total = np.sum([group[0].sums for group in groups], axis=0)
    for group in groups:
        if any(series.name.lower() in _WHOLE_TRAFFIC for series in group) or _agree(
            group[0].sums, total - group[0].sums
        ):
            return [group]  # the others are parts of it
    return groups


def _agree(one: NDArray[np.float64], other: NDArray[np.float64]) -> bool:
    shared = (one[:, 2] > _ROUNDING_S) & (other[:, 2] > _ROUNDING_S)
    return bool(shared.any() and np.abs(one - other)[shared, 2].sum() <= 0.005 * one[shared, 2].sum())


def _names(found: list[_Series]) -> str:
    return " and ".join(f'"{series.name}"' for series in found)


def _vehicle_seconds(values: dict[str, str], length_m: float, span_s: float) -> float:
    sampled = _amount(values.get("sampledSeconds", 0))
    if sampled == 0 and "sampledSeconds" in values:
        return 0.0
    # `density` follows each vehicle's front. `sampledSeconds` counts any part of it, which overstates a short
    # edge, so it stands in only where `density` is absent or was rounded down to nothing.
    by_density = _amount(values.get("density", 0)) * length_m / 1000 * span_s
    return by_density or sampled * length_m / (length_m + _CAR_LENGTH_M)


def _metres(values: dict[str, str], seconds: float) -> float:
    # `speed` also counts a vehicle whose tail is still on the edge, as in a queue across a junction.
    # `distance` follows the front, like `density`, and gives the speed if that was not rounded too coarsely.
    if "distance" in values and _amount(values.get("density", 0)) >= _PRECISE_VEH_KM:
        return _amount(values["distance"])
    return seconds * _amount(values["speed"])


def _amount(text: str | float) -> float:
    value = float(text)
    if not 0 <= value < math.inf:
        raise ValueError(text)
    return value
