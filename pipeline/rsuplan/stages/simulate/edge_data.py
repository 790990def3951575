"""SUMO's edgeData and laneData output."""

import math
from collections.abc import Iterator
from pathlib import Path

from sumolib.miscutils import parseTime

from rsuplan.errors import InputError
from rsuplan.files.xml import elements, root_tag
from rsuplan.stages.simulate.intervals import Interval, add_up
from rsuplan.stages.simulate.tally import Tally, UnknownEdges
from rsuplan.sumo.net import Network

_CAR_LENGTH_M = 5.0
_PRECISE_VEH_KM = 0.5  # SUMO writes two decimals


def read_edge_data(path: Path, network: Network) -> Tally:
    """Sum the intervals of a file, streaming it."""
    if root_tag(path) not in ("meandata", "data", "netstats"):
        raise InputError(f"{path} is not SUMO's edgeData output, which is XML with a <meandata> root.")
    unknown = UnknownEdges()
    tally = add_up(path, _intervals(path, network, unknown), network)
    unknown.refuse_foreign(path)
    tally.warnings += unknown.warnings(path)
    return tally


def _intervals(path: Path, network: Network, unknown: UnknownEdges) -> Iterator[Interval]:
    index = {edge.edge_id: number for number, edge in enumerate(network.edges)}
    interval, name = None, ""
    for tag, values in elements(path):
        try:
            if tag == "interval":
                if interval:
                    yield interval
                begin_s = float(parseTime(values["begin"]))
                interval = Interval(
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
