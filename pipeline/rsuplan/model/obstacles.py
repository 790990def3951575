"""Whether a straight line is clear of buildings.

A line is clear if no part of any footprint lies within CLEARANCE_M of it. Walls are listed in the cells of a
grid, and a test walks the cells along the line until some wall is too near.
"""

import math
from typing import Any, NamedTuple

import numpy as np
import shapely

from rsuplan.kernels.arrays import Floats, Ints, starts_of
from rsuplan.kernels.compiled import inline_kernel, inner_kernel

CLEARANCE_M = 1.0
"""About 60% of the first Fresnel zone over 300 m at 5.9 GHz. It rules out slits between houses."""
SECTORS = 256

_NEAR_M = CLEARANCE_M + 1e-9  # a line at exactly the clearance is blocked, however its distance is rounded
_LEAST_CELL_M = 20.0


class Obstacles(NamedTuple):
    """Walls by cell. Cell `row * columns + column` has `walls[starts[cell]:starts[cell + 1]]`."""

    walls: Floats
    """From x, from y, to x and to y, measured from the grid's corner, with the building on the left."""
    starts: Ints
    depths: Ints
    """By cell, how many footprints hold its centre."""
    west_m: float
    south_m: float
    cell_m: float
    columns: int
    rows: int


OPEN_GROUND = Obstacles(np.empty((0, 4)), np.zeros(1, np.int64), np.empty(0, np.int64), 0.0, 0.0, 1.0, 0, 0)


def index_obstacles(footprints: Any) -> Obstacles:
    """Index valid polygons, which may have courtyards and may overlap."""
    polygons = shapely.get_parts(np.asarray(footprints, object))
    polygons = polygons[~shapely.is_empty(polygons)]
    if len(polygons) == 0:
        return OPEN_GROUND
    low, high = shapely.total_bounds(polygons).reshape(2, 2)
    corners = int(shapely.get_num_coordinates(polygons).sum())
    cell_m = max(_LEAST_CELL_M, math.sqrt(np.prod(high - low) / corners), max(high - low) / corners)
    # Irrational margins keep the cells' centres off the walls, even in a town drawn on whole metres.
    corner_m = low - CLEARANCE_M * np.array([math.sqrt(2), math.e])
    columns, rows = ((high + 2 * CLEARANCE_M - corner_m) // cell_m).astype(int) + 1

    rings = shapely.segmentize(shapely.get_rings(shapely.orient_polygons(polygons)), cell_m)
    points_m, ring_of = shapely.get_coordinates(rings, return_index=True)
    walls = np.hstack([points_m[:-1] - corner_m, points_m[1:] - corner_m])[ring_of[:-1] == ring_of[1:]]
    cells, members = _cells_near(walls, cell_m, columns)
    return Obstacles(
        walls[members[np.argsort(cells, kind="stable")]],
        starts_of(np.bincount(cells, minlength=rows * columns)),
        _depths(walls / cell_m - 0.5, rows, columns),
        west_m=float(corner_m[0]),
        south_m=float(corner_m[1]),
        cell_m=float(cell_m),
        columns=int(columns),
        rows=int(rows),
    )


def _cells_near(walls: Floats, cell_m: float, columns: int) -> tuple[Ints, Ints]:
    """Pair each wall with the cells that its box, widened by the clearance, touches."""
    ends, margin_m = walls.reshape(-1, 2, 2), 1.01 * CLEARANCE_M
    low = ((ends.min(axis=1) - margin_m) // cell_m).astype(np.int64)
    wide, tall = (((ends.max(axis=1) + margin_m) // cell_m).astype(np.int64) - low + 1).T
    members = np.repeat(np.arange(len(walls)), wide * tall)
    up, across = np.divmod(np.arange(len(members)) - starts_of(wide * tall)[members], wide[members])
    return (low[members, 1] + up) * columns + low[members, 0] + across, members


def _depths(walls: Floats, rows: int, columns: int) -> Ints:
    """Count the walls that are crossed from the west to each centre. Here centres lie on whole numbers."""
    depths = np.zeros((rows, columns + 1), np.int64)
    x0, y0, x1, y1 = walls.T
    for step in (0, 1):  # a wall is no longer than a cell, but for rounding
        row = np.ceil(np.minimum(y0, y1)) + step
        crosses = row < np.maximum(y0, y1)
        x = x0[crosses] + (x1 - x0)[crosses] * (row - y0)[crosses] / (y1 - y0)[crosses]
        entered = np.where(y1 < y0, 1, -1)[crosses]
        np.add.at(depths, (row[crosses].astype(int), np.ceil(x).astype(int)), entered)
    return depths.cumsum(axis=1)[:, :-1].ravel()


@inner_kernel
def is_inside(obstacles: Obstacles, x_m: float, y_m: float) -> bool:
    """Tell whether a footprint holds a point. On a wall the answer may be either."""
    x_m, y_m = x_m - obstacles.west_m, y_m - obstacles.south_m
    column, row = x_m // obstacles.cell_m, y_m // obstacles.cell_m
    if not (0 <= column < obstacles.columns and 0 <= row < obstacles.rows):
        return False
    cell = int(row) * obstacles.columns + int(column)
    centre_x, centre_y = (column + 0.5) * obstacles.cell_m, (row + 0.5) * obstacles.cell_m
    east, north = x_m - centre_x, y_m - centre_y
    depth, walls = obstacles.depths[cell], obstacles.walls
    for wall in range(obstacles.starts[cell], obstacles.starts[cell + 1]):
        x0, y0 = walls[wall, 0] - centre_x, walls[wall, 1] - centre_y
        x1, y1 = walls[wall, 2] - centre_x, walls[wall, 3] - centre_y
        if (east * y0 > north * x0) != (east * y1 > north * x1):
            centre_is_left = x0 * y1 > y0 * x1
            point_is_left = (x0 - east) * (y1 - north) > (y0 - north) * (x1 - east)
            depth += int(point_is_left) - int(centre_is_left)
    return bool(depth > 0)


@inline_kernel
def squared_distance(x0: float, y0: float, x1: float, y1: float) -> float:
    """Return that of a line piece from the origin."""
    east, north = x1 - x0, y1 - y0
    along = min(max(-(x0 * east + y0 * north) / max(east * east + north * north, 1e-300), 0.0), 1.0)
    return (x0 + along * east) ** 2 + (y0 + along * north) ** 2


@inline_kernel
def _is_near(walls: Floats, wall: int, line: tuple[float, float, float, float, float]) -> bool:
    """Tell whether a wall is too near a line, given by its start, its direction and its length."""
    x_m, y_m, east, north, length_m = line
    x0, y0, x1, y1 = walls[wall, 0] - x_m, walls[wall, 1] - y_m, walls[wall, 2] - x_m, walls[wall, 3] - y_m
    # From here on the line runs along the u axis, from 0 to its length.
    v0, v1 = east * y0 - north * x0, east * y1 - north * x1
    if min(v0, v1) > _NEAR_M or max(v0, v1) < -_NEAR_M:
        return False
    u0, u1 = east * x0 + north * y0, east * x1 + north * y1
    if min(u0, u1) >= 0 and max(u0, u1) <= length_m:
        return True
    if v0 * v1 < 0 and 0 <= u0 + (u1 - u0) * v0 / (v0 - v1) <= length_m:
        return True
    ends = min(squared_distance(u0, v0, u1, v1), squared_distance(u0 - length_m, v0, u1 - length_m, v1))
    corners = min(squared_distance(-u0, v0, length_m - u0, v0), squared_distance(-u1, v1, length_m - u1, v1))
    return min(ends, corners) <= _NEAR_M**2


@inline_kernel
def cells_along(start_m: float, end_m: float, cell_m: float, count: int) -> tuple[int, int, int]:
    """Return the range of the rows or columns that lie from one coordinate to another, in that order."""
    low = int(min(max(min(start_m, end_m) / cell_m, 0.0), count))
    high = int(max(min(max(start_m, end_m) / cell_m + 1, count), 0.0))
    return (low, high, 1) if start_m <= end_m else (high - 1, low - 1, -1)


@inline_kernel
def direction_of(east: float, north: float) -> float:
    """Return a cheap stand-in for the angle, from 0 to SECTORS. A radian is at most a quarter of those."""
    turn = 1 - east / (abs(east) + abs(north))
    return (turn if north > 0 else 4 - turn) * (SECTORS / 4)


@inner_kernel
def passes_walls(
    obstacles: Obstacles, x_m: float, y_m: float, to_x_m: float, to_y_m: float, last: Ints
) -> bool:
    """Tell whether a line keeps its distance from every wall. It is clear if it also starts outdoors.

    `last` has room for SECTORS walls, at first all 0: the one that last stopped a line in each direction. It
    mostly stops the next line from the same place too, and is tried first.
    """
    if len(obstacles.walls) == 0:
        return True
    east_m, north_m = to_x_m - x_m, to_y_m - y_m
    length_m = math.sqrt(east_m * east_m + north_m * north_m)
    east, north = (east_m / length_m, north_m / length_m) if length_m > 0 else (1.0, 0.0)
    x_m, y_m, cell_m = x_m - obstacles.west_m, y_m - obstacles.south_m, obstacles.cell_m
    line = x_m, y_m, east, north, length_m
    sector = int(direction_of(east, north)) % SECTORS
    if _is_near(obstacles.walls, last[sector], line):
        return False

    first, end, step = cells_along(x_m, x_m + east_m, cell_m, obstacles.columns)
    for column in range(first, end, step):
        enters, leaves = 0.0, 1.0
        if east_m != 0:
            left, right = (column * cell_m - x_m) / east_m, ((column + 1) * cell_m - x_m) / east_m
            enters, leaves = max(min(left, right), 0.0), min(max(left, right), 1.0)
        rows = cells_along(y_m + enters * north_m, y_m + leaves * north_m, cell_m, obstacles.rows)
        for row in range(rows[0], rows[1], rows[2]):
            cell = row * obstacles.columns + column
            for wall in range(obstacles.starts[cell], obstacles.starts[cell + 1]):
                if _is_near(obstacles.walls, wall, line):
                    last[sector] = wall
                    return False
    return True
