"""The ground: its height, and whether it rises into a straight line between two antennas.

Heights are known on a square grid and are bilinear in between. A line is tested wherever it crosses a
line of the grid, since crests lie there. The Earth's curvature, 2 cm over a kilometre, is left out.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rsuplan.kernels.arrays import Floats
from rsuplan.kernels.compiled import inline_kernel, inner_kernel, kernel
from rsuplan.model.problem import checked_positions

Antenna = tuple[float, float, float]

_GRAZING_M = 1e-3  # rounding must not make level ground block a line


class Ground(NamedTuple):
    """Heights above any one datum. `heights_m[row, column]` lies so many cells north and east of a corner."""

    heights_m: NDArray[np.float32]
    west_m: float
    south_m: float
    cell_m: float

    @property
    def is_known(self) -> bool:
        """Whether there are any heights. Without them the ground counts as flat."""
        return len(self.heights_m) > 0

    def height_m(self, xy_m: Floats) -> Floats:
        """Return the ground's height at some points. Beyond the grid it is that of the grid's edge."""
        heights_m = np.zeros(len(xy_m))
        if self.is_known:
            _fill_heights(self, checked_positions(xy_m), heights_m)
        return heights_m


FLAT_GROUND = Ground(np.empty((0, 0), np.float32), 0.0, 0.0, 1.0)


@inline_kernel
def height_and_slope(ground: Ground, x_m: float, y_m: float) -> tuple[float, float]:
    """Return the ground's height at a point, and its steepest rise there in metres a metre."""
    rows, columns = ground.heights_m.shape
    east = min(max((x_m - ground.west_m) / ground.cell_m, 0.0), columns - 1.0)
    north = min(max((y_m - ground.south_m) / ground.cell_m, 0.0), rows - 1.0)
    column, row = min(int(east), columns - 2), min(int(north), rows - 2)
    east, north = east - column, north - row
    south_west, south_east = ground.heights_m[row, column], ground.heights_m[row, column + 1]
    north_west, north_east = ground.heights_m[row + 1, column], ground.heights_m[row + 1, column + 1]
    south_m = south_west + east * (south_east - south_west)
    north_m = north_west + east * (north_east - north_west)
    eastward_m = (1 - north) * (south_east - south_west) + north * (north_east - north_west)
    slope = math.sqrt(eastward_m**2 + (north_m - south_m) ** 2) / ground.cell_m
    return south_m + north * (north_m - south_m), slope


@inner_kernel
def passes_ground(ground: Ground, start_m: Antenna, end_m: Antenna, slack_m: float) -> bool:
    """Tell whether a line stays above the ground, and would if it were moved sideways by `slack_m`.

    Each end is an x, a y and a height above the ground's datum.
    """
    if len(ground.heights_m) == 0:
        return True
    east_m, north_m, up_m = end_m[0] - start_m[0], end_m[1] - start_m[1], end_m[2] - start_m[2]
    for axis in range(2):
        # In cells from the grid's corner: where the line starts along this axis, and how far it goes.
        start = (start_m[axis] - (ground.south_m if axis else ground.west_m)) / ground.cell_m
        way = (north_m if axis else east_m) / ground.cell_m
        last = min(math.ceil(max(start, start + way)), ground.heights_m.shape[1 - axis])
        for grid_line in range(max(math.floor(min(start, start + way)) + 1, 0), last):
            along = (grid_line - start) / way
            x_m, y_m = start_m[0] + along * east_m, start_m[1] + along * north_m
            height_m, slope = height_and_slope(ground, x_m, y_m)
            if height_m + slack_m * slope > start_m[2] + along * up_m + _GRAZING_M:
                return False
    return True


@kernel
def shorten_to_ground(
    ground: Ground, start_m: Antenna, rays: Floats, height_m: float, lengths_m: Floats
) -> None:
    """Cut each ray from an antenna short where the ground first hides a receiver that is `height_m` high."""
    for ray in range(len(rays)):
        steepest = -np.inf
        for step in range(1, int(lengths_m[ray] / ground.cell_m) + 1):
            along_m = step * ground.cell_m
            x_m, y_m = start_m[0] + along_m * rays[ray, 0], start_m[1] + along_m * rays[ray, 1]
            rise_m = height_and_slope(ground, x_m, y_m)[0] - start_m[2]
            if rise_m + height_m + _GRAZING_M < steepest * along_m:
                lengths_m[ray] = along_m - ground.cell_m / 2
                break
            steepest = max(steepest, rise_m / along_m)


@kernel
def _fill_heights(ground: Ground, xy_m: Floats, heights_m: Floats) -> None:
    for point in range(len(heights_m)):
        heights_m[point] = height_and_slope(ground, xy_m[point, 0], xy_m[point, 1])[0]
