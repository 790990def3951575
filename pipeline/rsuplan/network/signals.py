"""Which junctions have traffic signals."""

from collections.abc import Collection, Sequence

from rsuplan.network.simplify import walk
from rsuplan.settings.road_types import FREEWAYS, MAIN_ROADS
from rsuplan.streets.roads import Road, roads_at

MAX_STOP_LINE_M = 30


def signalled_junctions(roads: Sequence[Road], signals: Collection[str]) -> set[str]:
    """Return the junctions that mapped signals control.

    Mappers put a signal either on the junction or on the stop line before it. One that is far from any
    junction serves a pedestrian crossing, and there are no pedestrians here.
    """
    at = roads_at(roads)
    junctions = set()
    for signal in signals:
        indices = at.get(signal, [])
        if len(indices) > 2:
            junctions.add(signal)
            continue
        ahead = []
        for first in indices:
            if roads[first].oneway and roads[first].end == signal:
                continue  # the junction behind a driver is not the one that the signal guards
            steps = list(walk(roads, at, first, signal))
            distance_m, node = sum(roads[index].line.length for index, _ in steps), steps[-1][1]
            if len(at[node]) > 2 and distance_m <= MAX_STOP_LINE_M:
                ahead.append((distance_m, node))
        if ahead:
            junctions.add(min(ahead)[1])
    return junctions


def assumed_signals(roads: Sequence[Road]) -> set[str]:
    """Return the crossroads of two main roads, for a map that cannot say where signals are."""
    junctions = set()
    for node, indices in roads_at(roads).items():
        types = [roads[index].road_type for index in indices]
        if sum(name in MAIN_ROADS for name in types) >= 4 and FREEWAYS.isdisjoint(types):
            junctions.add(node)
    return junctions
