"""Line of sight: whether a straight line is clear of buildings.

A line is clear if no part of any footprint lies within CLEARANCE_M of it. Walls are listed in the cells of a
uniform grid, and a test walks the cells along the line until some wall is too near.

A fixed point to which many lines are tested can be given a *horizon*: how far it sees in each direction. That
settles most lines without a look at the walls.
"""

import math
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from rsuplan.kernels.arrays import Bools, Floats, Ints, starts_of
from rsuplan.kernels.compiled import in_threads, inline_kernel, inner_kernel, kernel

CLEARANCE_M = 1.0
"""How far a clear line keeps from every wall: about 60% of the first Fresnel zone.

That holds over 300 m at 5.9 GHz. It rules out slits between houses.
"""
SECTORS = 256
"""The number of sectors into which the directions around a point are divided."""

_NEAR_M = CLEARANCE_M + 1e-9  # a line at exactly the clearance is blocked, however its distance is rounded
_LEAST_CELL_M = 20.0

Horizons = NDArray[np.float32]
"""By point and sector, two squared distances: nearer lines all pass the walls, and farther ones all fail."""
NO_HORIZONS: Horizons = np.empty((0, SECTORS, 2), np.float32)

_ROUNDING_FACTOR = 1.001
"""The room that a horizon leaves for rounding. A line in doubt is tested against the walls."""
_POINTS_A_BATCH = 100
_TERNARY_STEPS = 40

Line = tuple[float, float, float, float]
"""A start's x and y, and an end's."""


class Obstacles(NamedTuple):
    """Walls by grid cell. Cell `row * columns + column` has `walls[starts[cell]:starts[cell + 1]]`."""

    walls: Floats
    """Each wall's start x, y and end x, y, from the grid's corner, with the building on its left."""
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
    """Return the grid of walls for building footprints: valid polygons, which may overlap or have holes."""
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


@inner_kernel
def passes_walls(
    obstacles: Obstacles, x_m: float, y_m: float, to_x_m: float, to_y_m: float, last_blockers: Ints
) -> bool:
    """Tell whether a line keeps CLEARANCE_M from every wall. It is clear if it also starts outdoors.

    `last_blockers` holds, for each of SECTORS directions, the wall that last stopped a line; at first all 0.
    That wall mostly stops the next line from the same place too, and is tried first.
    """
    if len(obstacles.walls) == 0:
        return True
    east_m, north_m = to_x_m - x_m, to_y_m - y_m
    length_m = math.sqrt(east_m * east_m + north_m * north_m)
    east, north = (east_m / length_m, north_m / length_m) if length_m > 0 else (1.0, 0.0)
    x_m, y_m, cell_m = x_m - obstacles.west_m, y_m - obstacles.south_m, obstacles.cell_m
    line = x_m, y_m, east, north, length_m
    sector = int(_pseudo_angle(east, north)) % SECTORS
    if _is_near(obstacles.walls, last_blockers[sector], line, _NEAR_M):
        return False

    first, end, step = _cells_along(x_m, x_m + east_m, cell_m, obstacles.columns)
    for column in range(first, end, step):
        enters, leaves = 0.0, 1.0
        if east_m != 0:
            left, right = (column * cell_m - x_m) / east_m, ((column + 1) * cell_m - x_m) / east_m
            enters, leaves = max(min(left, right), 0.0), min(max(left, right), 1.0)
        rows = _cells_along(y_m + enters * north_m, y_m + leaves * north_m, cell_m, obstacles.rows)
        for row in range(rows[0], rows[1], rows[2]):
            cell = row * obstacles.columns + column
            for wall in range(obstacles.starts[cell], obstacles.starts[cell + 1]):
                if _is_near(obstacles.walls, wall, line, _NEAR_M):
                    last_blockers[sector] = wall
                    return False
    return True


@inner_kernel
def passes_walls_with_slack(obstacles: Obstacles, line_m: Line, slacks_m: tuple[float, float]) -> bool:
    """Tell whether a line keeps CLEARANCE_M from every wall, wherever within its slack each end lies.

    All those lines together fill the convex hull of two discs, one round each end.
    """
    if len(obstacles.walls) == 0:
        return True
    east_m, north_m = line_m[2] - line_m[0], line_m[3] - line_m[1]
    length_m = math.sqrt(east_m * east_m + north_m * north_m)
    east, north = (east_m / length_m, north_m / length_m) if length_m > 0 else (1.0, 0.0)
    x_m, y_m, cell_m = line_m[0] - obstacles.west_m, line_m[1] - obstacles.south_m, obstacles.cell_m
    line, widest_m = (x_m, y_m, east, north, length_m), max(slacks_m)

    west_m, far_m = min(x_m, x_m + east_m) - widest_m, max(x_m, x_m + east_m) + widest_m
    first, end, _ = _cells_along(west_m, far_m, cell_m, obstacles.columns)
    for column in range(first, end):
        enters, leaves = 0.0, 1.0
        if east_m != 0:
            left = (column * cell_m - widest_m - x_m) / east_m
            right = ((column + 1) * cell_m + widest_m - x_m) / east_m
            enters, leaves = max(min(left, right), 0.0), min(max(left, right), 1.0)
        ends_m = y_m + enters * north_m, y_m + leaves * north_m
        south, top, _ = _cells_along(min(ends_m) - widest_m, max(ends_m) + widest_m, cell_m, obstacles.rows)
        for row in range(south, top):
            cell = row * obstacles.columns + column
            for wall in range(obstacles.starts[cell], obstacles.starts[cell + 1]):
                if _is_near(obstacles.walls, wall, line, widest_m + _NEAR_M) and (
                    slacks_m[0] == slacks_m[1]
                    or _least_room_m(obstacles.walls, wall, line, slacks_m) <= _NEAR_M
                ):
                    return False
    return True


def keep_away(obstacles: Obstacles, points_m: Floats, distance_m: float) -> Bools:
    """Return which points lie outside the obstacles by more than a distance, of CLEARANCE_M or more."""
    away = np.empty(len(points_m), np.bool_)
    _test_points(obstacles, np.ascontiguousarray(points_m), float(distance_m - CLEARANCE_M), away)
    return away


@kernel
def _test_points(obstacles: Obstacles, points_m: Floats, slack_m: float, away: Bools) -> None:
    for point in range(len(away)):
        x_m, y_m = points_m[point, 0], points_m[point, 1]
        away[point] = passes_walls_with_slack(
            obstacles, (x_m, y_m, x_m, y_m), (slack_m, slack_m)
        ) and not is_inside(obstacles, x_m, y_m)


def horizons_of(obstacles: Obstacles, points_m: Floats, range_m: float) -> Horizons:
    """Return how far each point sees in each sector, for lines no longer than `range_m`."""
    if len(obstacles.walls) == 0:
        return NO_HORIZONS
    horizons = np.full((len(points_m), SECTORS, 2), np.inf, np.float32)
    parts = (slice(first, first + _POINTS_A_BATCH) for first in range(0, len(points_m), _POINTS_A_BATCH))
    list(in_threads(lambda part: _lower_horizons(obstacles, points_m[part], range_m, horizons[part]), parts))
    return horizons


@inline_kernel
def passes_to(
    obstacles: Obstacles,
    horizons: Horizons,
    x_m: float,
    y_m: float,
    points_m: Floats,
    point: int,
    last_blockers: Ints,
) -> bool:
    """Tell whether the line from (x_m, y_m) to one of `points_m` keeps CLEARANCE_M from every wall.

    The answer is that of `passes_walls`, but the point's horizon, if there is one, mostly gives it sooner.
    """
    to_x_m, to_y_m = points_m[point, 0], points_m[point, 1]
    if len(horizons) > 0:
        sector = int(_pseudo_angle(x_m - to_x_m, y_m - to_y_m)) % SECTORS
        apart_m2 = (x_m - to_x_m) ** 2 + (y_m - to_y_m) ** 2
        if apart_m2 > horizons[point, sector, 1]:
            return False
        if apart_m2 < horizons[point, sector, 0]:
            return True
    return passes_walls(obstacles, x_m, y_m, to_x_m, to_y_m, last_blockers)


def _cells_near(walls: Floats, cell_m: float, columns: int) -> tuple[Ints, Ints]:
    """Pair each wall with the cells that its box, widened by the clearance, touches."""
    ends, margin_m = walls.reshape(-1, 2, 2), 1.01 * CLEARANCE_M
    low = ((ends.min(axis=1) - margin_m) // cell_m).astype(np.int64)
    wide, tall = (((ends.max(axis=1) + margin_m) // cell_m).astype(np.int64) - low + 1).T
    members = np.repeat(np.arange(len(walls)), wide * tall)
    up, across = np.divmod(np.arange(len(members)) - starts_of(wide * tall)[members], wide[members])
    return (low[members, 1] + up) * columns + low[members, 0] + across, members


def _depths(walls: Floats, rows: int, columns: int) -> Ints:
    """Return how many footprints hold each cell's centre, by counting the walls crossed from the west.

    The walls are in units of a cell, shifted so that the centres lie on whole numbers.
    """
    depths = np.zeros((rows, columns + 1), np.int64)
    x0, y0, x1, y1 = walls.T
    for step in (0, 1):  # a wall is no longer than a cell, but for rounding
        row = np.ceil(np.minimum(y0, y1)) + step
        crosses = row < np.maximum(y0, y1)
        x = x0[crosses] + (x1 - x0)[crosses] * (row - y0)[crosses] / (y1 - y0)[crosses]
        entered = np.where(y1 < y0, 1, -1)[crosses]
        np.add.at(depths, (row[crosses].astype(int), np.ceil(x).astype(int)), entered)
    return depths.cumsum(axis=1)[:, :-1].ravel()


@kernel
def _lower_horizons(obstacles: Obstacles, points_m: Floats, range_m: float, horizons: Horizons) -> None:
    """Bring each point's horizon in from infinity, wall by wall, for the walls within range."""
    walls, starts, reach_m = obstacles.walls, obstacles.starts, range_m + 2 * CLEARANCE_M
    for point, horizon in enumerate(horizons):
        x_m, y_m = points_m[point, 0] - obstacles.west_m, points_m[point, 1] - obstacles.south_m
        west, east, _ = _cells_along(x_m - reach_m, x_m + reach_m, obstacles.cell_m, obstacles.columns)
        south, north, _ = _cells_along(y_m - reach_m, y_m + reach_m, obstacles.cell_m, obstacles.rows)
        for row in range(south, north):
            for wall in range(starts[row * obstacles.columns + west], starts[row * obstacles.columns + east]):
                x0, y0 = walls[wall, 0] - x_m, walls[wall, 1] - y_m
                x1, y1 = walls[wall, 2] - x_m, walls[wall, 3] - y_m
                near_m = math.sqrt(_squared_distance_to_origin(x0, y0, x1, y1)) / _ROUNDING_FACTOR
                if near_m <= CLEARANCE_M:
                    horizon[:, 0] = 0
                elif near_m <= reach_m:
                    start = _pseudo_angle(x0, y0)
                    end = start + (_pseudo_angle(x1, y1) - start + SECTORS / 2) % SECTORS - SECTORS / 2
                    low, high = min(start, end), max(start, end)
                    # The clearance spans at most π/2 × its share of the distance, in radians.
                    margin = math.pi / 2 * CLEARANCE_M / near_m * SECTORS / 4
                    far_m2 = max(x0 * x0 + y0 * y0, x1 * x1 + y1 * y1) * _ROUNDING_FACTOR
                    for turned in range(math.floor(low - margin), math.floor(high + margin) + 1):
                        sector = turned % SECTORS
                        horizon[sector, 0] = min(horizon[sector, 0], (near_m - CLEARANCE_M) ** 2)
                        if low <= turned and turned + 1 <= high:
                            horizon[sector, 1] = min(horizon[sector, 1], far_m2)


@inline_kernel
def _is_near(walls: Floats, wall: int, line: tuple[float, float, float, float, float], near_m: float) -> bool:
    """Tell whether a wall is within `near_m` of a line, given by its start, its direction and its length."""
    x_m, y_m, east, north, length_m = line
    x0, y0, x1, y1 = walls[wall, 0] - x_m, walls[wall, 1] - y_m, walls[wall, 2] - x_m, walls[wall, 3] - y_m
    # From here on the line runs along the u axis, from 0 to its length.
    v0, v1 = east * y0 - north * x0, east * y1 - north * x1
    if min(v0, v1) > near_m or max(v0, v1) < -near_m:
        return False
    u0, u1 = east * x0 + north * y0, east * x1 + north * y1
    if min(u0, u1) >= 0 and max(u0, u1) <= length_m:
        return True
    if v0 * v1 < 0 and 0 <= u0 + (u1 - u0) * v0 / (v0 - v1) <= length_m:
        return True
    ends = min(
        _squared_distance_to_origin(u0, v0, u1, v1),
        _squared_distance_to_origin(u0 - length_m, v0, u1 - length_m, v1),
    )
    corners = min(
        _squared_distance_to_origin(-u0, v0, length_m - u0, v0),
        _squared_distance_to_origin(-u1, v1, length_m - u1, v1),
    )
    return min(ends, corners) <= near_m**2


@inner_kernel
def _least_room_m(
    walls: Floats, wall: int, line: tuple[float, float, float, float, float], slacks_m: tuple[float, float]
) -> float:
    """Return a wall's least distance from a disc that slides along a line, growing from slack to slack.

    That distance is convex along the line, so ternary search finds its minimum.
    """
    x_m, y_m, east, north, length_m = line
    low, high, rooms_m = 0.0, 1.0, (0.0, 0.0)
    for probe in range(2 * _TERNARY_STEPS):
        is_upper = probe % 2 == 1
        along = high - (high - low) / 3 if is_upper else low + (high - low) / 3
        at_x_m, at_y_m = x_m + along * length_m * east, y_m + along * length_m * north
        squared_m2 = _squared_distance_to_origin(
            walls[wall, 0] - at_x_m, walls[wall, 1] - at_y_m, walls[wall, 2] - at_x_m, walls[wall, 3] - at_y_m
        )
        rooms_m = rooms_m[1], math.sqrt(squared_m2) - slacks_m[0] - along * (slacks_m[1] - slacks_m[0])
        if is_upper:
            low, high = (low, along) if rooms_m[0] < rooms_m[1] else (low + (high - low) / 3, high)
    return min(rooms_m)


@inline_kernel
def _squared_distance_to_origin(x0: float, y0: float, x1: float, y1: float) -> float:
    """Return the squared distance from the origin to the line segment from (x0, y0) to (x1, y1)."""
    east, north = x1 - x0, y1 - y0
    along = min(max(-(x0 * east + y0 * north) / max(east * east + north * north, 1e-300), 0.0), 1.0)
    return (x0 + along * east) ** 2 + (y0 + along * north) ** 2


@inline_kernel
def _cells_along(start_m: float, end_m: float, cell_m: float, count: int) -> tuple[int, int, int]:
    """Return the `range` arguments of the grid's rows or columns from one coordinate to another."""
    low = int(min(max(min(start_m, end_m) / cell_m, 0.0), count))
    high = int(max(min(max(start_m, end_m) / cell_m + 1, count), 0.0))
    return (low, high, 1) if start_m <= end_m else (high - 1, low - 1, -1)


@inline_kernel
def _pseudo_angle(east: float, north: float) -> float:
    """Return a number from 0 to SECTORS that rises with a vector's angle, without trigonometry.

    One radian spans at most SECTORS / 4.
    """
    turn = 1 - east / (abs(east) + abs(north))
    return (turn if north > 0 else 4 - turn) * (SECTORS / 4)
