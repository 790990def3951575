"""Undoing the false junctions of a flat map, where one road passes over another.

TIGER has a node at every crossing, and no levels. A freeway joins only itself and its ramps, except where it
ends, and a road marked as a bridge or tunnel on both sides of a node does not join the street across it.
"""

import math
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import shapely

from rsuplan.settings.road_types import FREEWAYS, RAMPS
from rsuplan.streets.roads import Road, roads_at

_STRAIGHT_DEGREES = 120  # two arms at least this far apart are one road passing through
_CROSSING_DEGREES = 20  # at a smaller angle, roads merge or part and do not cross
_SHORTEST_RAMP_M = 60  # this near its freeway, a ramp is still on the freeway's level
_LIMITED_ACCESS = FREEWAYS | RAMPS


@dataclass(frozen=True)
class _Arm:
    """A road as it leaves a node."""

    index: int
    side: str  # "start" or "end"
    bearing: float
    road_type: str
    off_grade: bool
    at_freeway_level: bool


def separate_levels(roads: Sequence[Road]) -> tuple[list[Road], list[shapely.Point]]:
    """Return the roads with a node for each level of an overpass, and where the overpasses are."""
    result, overpasses = list(roads), []
    on_freeway = roads_at(road for road in roads if road.road_type in FREEWAYS)
    for node, indices in roads_at(roads).items():
        if len(indices) < 3 or not any(
            roads[at].off_grade or roads[at].road_type in _LIMITED_ACCESS for at in indices
        ):
            continue
        arms = [arm for at in sorted(set(indices)) for arm in _arms(roads[at], at, node, on_freeway)]
        levels = _levels(arms)
        for number, level in enumerate(levels[1:], start=1):
            for arm in level:
                moved = f"{node}_{number}"
                road = result[arm.index]
                result[arm.index] = (
                    replace(road, start=moved) if arm.side == "start" else replace(road, end=moved)
                )
        if len(levels) > 1:
            overpasses.append(
                shapely.get_point(roads[arms[0].index].line, 0 if arms[0].side == "start" else -1)
            )
    return result, overpasses


def _arms(road: Road, index: int, node: str, on_freeway: Container[str]) -> list[_Arm]:
    """Return a road's arm at a node, or both arms of a loop."""
    far_node = road.end if road.start == node else road.start
    is_near = road.road_type in RAMPS and far_node in on_freeway and road.line.length < _SHORTEST_RAMP_M
    points = shapely.get_coordinates(road.line)
    sides = (("start", road.start, points[1] - points[0]), ("end", road.end, points[-2] - points[-1]))
    return [
        _Arm(index, side, math.degrees(math.atan2(north, east)), road.road_type, road.off_grade, is_near)
        for side, at, (east, north) in sides
        if at == node
    ]


def _angle(one: _Arm, other: _Arm) -> float:
    return abs((one.bearing - other.bearing + 180) % 360 - 180)


def _straightest(arms: Sequence[_Arm]) -> list[_Arm]:
    """Return the two arms that best pass straight through, or none."""
    pair = max(combinations(arms, 2), key=lambda pair: _angle(*pair), default=None)
    return list(pair) if pair and _angle(*pair) >= _STRAIGHT_DEGREES else []


def _without(arms: Sequence[_Arm], taken: Sequence[_Arm]) -> list[_Arm]:
    return [arm for arm in arms if arm not in taken]


def _levels(arms: list[_Arm]) -> list[list[_Arm]]:
    """Group a node's arms into those that really meet."""
    limited = [arm for arm in arms if arm.road_type in _LIMITED_ACCESS]
    surface = _without(arms, limited)
    freeway_passes = _straightest([arm for arm in arms if arm.road_type in FREEWAYS])
    ramp_passes = any(arm.at_freeway_level for arm in _straightest(limited)) and _straightest(surface)
    if not surface or freeway_passes or ramp_passes:
        return [*_flyovers(limited), *([surface] if surface else [])]
    marked = [arm for arm in arms if arm.off_grade]
    rest = _without(arms, marked)
    if len(marked) == 2 and _straightest(marked) and _straightest(rest):
        return [marked, rest]
    return [arms]


def _flyovers(arms: list[_Arm]) -> list[list[_Arm]]:
    """Group arms of freeways and ramps by level: two such roads that cross never meet."""
    through = _straightest([arm for arm in arms if arm.road_type in FREEWAYS]) or _straightest(arms)
    rest = _without(arms, through)
    across = _straightest(rest)
    if not through or not across:
        return [arms]
    sides = [math.sin(math.radians(arm.bearing - through[0].bearing)) for arm in across]
    steep = min(_angle(one, other) for one in through for other in across) >= _CROSSING_DEGREES
    if sides[0] * sides[1] >= 0 or not steep:
        return [arms]
    return [_without(arms, across), across]
