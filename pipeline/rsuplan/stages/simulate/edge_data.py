"""SUMO's edgeData and laneData output."""

import math
from pathlib import Path

from sumolib.miscutils import parseTime

from rsuplan.errors import InputError
from rsuplan.files.xml import elements, root_tag
from rsuplan.stages.simulate.tally import Tally
from rsuplan.sumo.net import Network

_CAR_LENGTH_M = 5.0
_PRECISE_VEH_KM = 0.5  # SUMO writes two decimals


def read_edge_data(path: Path, network: Network) -> Tally:
    """Sum every interval of a file, streaming it."""
    if root_tag(path) not in ("meandata", "data", "netstats"):
        raise InputError(f"{path} is not SUMO's edgeData output, which is XML with a <meandata> root.")
    index = {edge.edge_id: number for number, edge in enumerate(network.edges)}
    tally = Tally.empty(network)
    span_s, name = 0.0, ""
    for tag, values in elements(path):
        try:
            if tag == "interval":
                span_s = _amount(parseTime(values["end"]) - parseTime(values["begin"]))
                tally.seconds += span_s
            elif tag == "edge":
                name = values["id"]
                if not name.startswith(":"):
                    tally.records += 1
                    if name not in index and name not in network.other_edges:
                        tally.unknown[name] += 1
            if tag in ("edge", "lane") and name in index:
                seconds = _vehicle_seconds(values, network.edges[index[name]].lane_length_m, span_s)
                if seconds:
                    tally.vehicle_seconds[index[name]] += seconds
                    tally.metres[index[name]] += _metres(values, seconds)
        except KeyError as error:
            raise InputError(
                f'{path}: <{tag} id="{values.get("id", "")}"> has no {error.args[0]} attribute.'
            ) from error
        except (ValueError, TypeError) as error:
            raise InputError(
                f'{path}: <{tag} id="{values.get("id", "")}"> has a bad number ({error}).'
            ) from error
    tally.refuse_foreign(path)
    return tally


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
