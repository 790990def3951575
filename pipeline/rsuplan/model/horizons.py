"""How far a fixed point sees in each direction. That settles most lines to it without a look at the walls."""

import math

import numpy as np
from numpy.typing import NDArray

from rsuplan.kernels.arrays import Floats, Ints
from rsuplan.kernels.compiled import in_threads, inline_kernel, kernel
from rsuplan.model.obstacles import (
    CLEARANCE_M,
    SECTORS,
    Obstacles,
    cells_along,
    direction_of,
    passes_walls,
    squared_distance,
)

Horizons = NDArray[np.float32]
"""By point and sector, two squared distances: nearer lines all pass the walls, and farther ones all fail."""
NO_HORIZONS: Horizons = np.empty((0, SECTORS, 2), np.float32)

_SAFE = 1.001
"""Room for rounding. A line that is in doubt is tested."""
_POINTS_A_BATCH = 100


@kernel
def _lower(obstacles: Obstacles, points_m: Floats, range_m: float, horizons: Horizons) -> None:
    walls, starts, reach_m = obstacles.walls, obstacles.starts, range_m + 2 * CLEARANCE_M
    for point, own in enumerate(horizons):
        x_m, y_m = points_m[point, 0] - obstacles.west_m, points_m[point, 1] - obstacles.south_m
        west, east, _ = cells_along(x_m - reach_m, x_m + reach_m, obstacles.cell_m, obstacles.columns)
        south, north, _ = cells_along(y_m - reach_m, y_m + reach_m, obstacles.cell_m, obstacles.rows)
        for row in range(south, north):
            for wall in range(starts[row * obstacles.columns + west], starts[row * obstacles.columns + east]):
                x0, y0 = walls[wall, 0] - x_m, walls[wall, 1] - y_m
                x1, y1 = walls[wall, 2] - x_m, walls[wall, 3] - y_m
                near_m = math.sqrt(squared_distance(x0, y0, x1, y1)) / _SAFE
                if near_m <= CLEARANCE_M:
                    own[:, 0] = 0
                elif near_m <= reach_m:
                    start = direction_of(x0, y0)
                    end = start + (direction_of(x1, y1) - start + SECTORS / 2) % SECTORS - SECTORS / 2
                    low, high = min(start, end), max(start, end)
                    # The clearance spans at most π/2 × its share of the distance, in radians.
                    margin = math.pi / 2 * CLEARANCE_M / near_m * SECTORS / 4
                    far_m2 = max(x0 * x0 + y0 * y0, x1 * x1 + y1 * y1) * _SAFE
                    for turned in range(math.floor(low - margin), math.floor(high + margin) + 1):
                        sector = turned % SECTORS
                        own[sector, 0] = min(own[sector, 0], (near_m - CLEARANCE_M) ** 2)
                        if low <= turned and turned + 1 <= high:
                            own[sector, 1] = min(own[sector, 1], far_m2)


def horizons_of(obstacles: Obstacles, points_m: Floats, range_m: float) -> Horizons:
    """Return the points' horizons, which hold for lines no longer than `range_m`."""
    if len(obstacles.walls) == 0:
        return NO_HORIZONS
    horizons = np.full((len(points_m), SECTORS, 2), np.inf, np.float32)
    parts = (slice(first, first + _POINTS_A_BATCH) for first in range(0, len(points_m), _POINTS_A_BATCH))
    list(in_threads(lambda part: _lower(obstacles, points_m[part], range_m, horizons[part]), parts))
    return horizons


@inline_kernel
def passes_to(
    obstacles: Obstacles, horizons: Horizons, x_m: float, y_m: float, points_m: Floats, point: int, last: Ints
) -> bool:
    """Tell what `passes_walls` would of the line to another place, by that point's horizon if it has one."""
    to_x_m, to_y_m = points_m[point, 0], points_m[point, 1]
    if len(horizons) > 0:
        sector = int(direction_of(x_m - to_x_m, y_m - to_y_m)) % SECTORS
        apart_m2 = (x_m - to_x_m) ** 2 + (y_m - to_y_m) ** 2
        if apart_m2 > horizons[point, sector, 1]:
            return False
        if apart_m2 < horizons[point, sector, 0]:
            return True
    return passes_walls(obstacles, x_m, y_m, to_x_m, to_y_m, last)
