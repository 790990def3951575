"""Counts in SUMO's edgeData format."""

import math
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

from sumolib.miscutils import parseTime

from rsuplan.errors import InputError
from rsuplan.files.xml import elements

EDGE_DATA_ROOTS = ("meandata", "data", "netstats")

_LONG_S = 4 * 3600


def read_entered(path: Path, warn: Callable[[str], None]) -> dict[str, float]:
    """Return the vehicles an hour that came onto each edge, from another one or by starting there."""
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
