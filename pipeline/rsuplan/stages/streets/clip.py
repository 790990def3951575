"""Cutting roads at the edge of the area."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import shapely

from rsuplan.stages.streets.roads import Road, lines_of

CUT_PREFIX = "cut"
_ON_EDGE_M = 0.2  # a street that runs along the very edge is inside, whichever way rounding moved it


def clip(roads: Sequence[Road], polygon: Any) -> list[Road]:
    """Return what lies in a polygon. A road that leaves it ends there, at a node of its own."""
    shapely.prepare(polygon)
    lines = lines_of(roads)
    with_margin = polygon.buffer(_ON_EDGE_M)
    shapely.prepare(with_margin)
    inside, touching = shapely.covers(with_margin, lines), shapely.intersects(polygon, lines)
    kept, cuts = [], 0
    for road, is_inside, is_touching in zip(roads, inside, touching, strict=True):
        if is_inside:
            kept.append(road)
        elif is_touching:
            for piece in _pieces_inside(road.line, polygon):
                start = road.start if piece.coords[0] == road.line.coords[0] else f"{CUT_PREFIX}{cuts}"
                end = road.end if piece.coords[-1] == road.line.coords[-1] else f"{CUT_PREFIX}{cuts + 1}"
                kept.append(replace(road, line=piece, start=start, end=end))
                cuts += 2
    return kept


def _pieces_inside(line: shapely.LineString, polygon: Any) -> list[shapely.LineString]:
    """Cut a line step by step. An overlay of the whole would also cut it where it crosses itself."""
    points = shapely.get_coordinates(line)
    steps = shapely.linestrings(list(pairwise(points)))
    runs: list[list[tuple[float, ...]]] = []
    for step in steps[shapely.intersects(polygon, steps)]:
        origin = shapely.get_point(step, 0)
        parts = [step] if polygon.covers(step) else shapely.get_parts(step.intersection(polygon))
        for part in sorted((part for part in parts if part.length > 0), key=origin.distance):
            ends = (part.coords[0], part.coords[-1])
            first, last = sorted(ends, key=lambda point: origin.distance(shapely.Point(point)))
            if runs and runs[-1][-1] == first:
                runs[-1].append(last)
            else:
                runs.append([first, last])
    return [shapely.LineString(run) for run in runs]
