"""A spatial index for fixed-radius neighbour queries, which kernels can use (they cannot call a k-d tree)."""

import math
from typing import NamedTuple

import numpy as np

from rsuplan.kernels.arrays import Floats, Ints
from rsuplan.kernels.compiled import inner_kernel
from rsuplan.model.problem import TOLERANCE, checked_positions


class PointIndex(NamedTuple):
    """Points cut into west-east strips of equal count, so an outlying point makes no query slower."""

    xy_m: Floats
    points: Ints
    """The points' numbers, strip after strip from the south, and within a strip from the west."""
    x_m: Floats
    y_m: Floats
    south_m: Floats
    north_m: Floats
    strip_size: int


def index_points(xy_m: Floats) -> PointIndex:
    """Return a spatial index of points, for `points_within`."""
    xy_m = checked_positions(xy_m)
    count = len(xy_m)
    strip_size = math.isqrt(count) + 1
    from_south = np.argsort(xy_m[:, 1], kind="stable")
    points = from_south[np.lexsort((xy_m[from_south, 0], np.arange(count) // strip_size))]
    firsts = np.arange(0, count, strip_size)
    south_m = xy_m[from_south[firsts], 1]
    north_m = xy_m[from_south[np.minimum(firsts + strip_size, count) - 1], 1]
    return PointIndex(xy_m, points, xy_m[points, 0], xy_m[points, 1], south_m, north_m, strip_size)


@inner_kernel
def points_within(index: PointIndex, x_m: float, y_m: float, range_m: float, found: Ints) -> int:
    """Write the points within range of a place to `found`, and return their number."""
    reach_m = range_m + TOLERANCE
    box_m = reach_m + TOLERANCE  # rounding must not keep a point from the test of its distance
    strips = len(index.north_m)
    count = 0
    strip = _first_at_least(index.north_m, np.int64(0), strips, y_m - box_m)  # type: ignore[arg-type]
    while strip < strips and index.south_m[strip] <= y_m + box_m:
        end = min((strip + 1) * index.strip_size, len(index.points))
        at = _first_at_least(index.x_m, strip * index.strip_size, end, x_m - box_m)
        while at < end and index.x_m[at] <= x_m + box_m:
            east_m, north_m = index.x_m[at] - x_m, index.y_m[at] - y_m
            found[count] = index.points[at]
            count += east_m * east_m + north_m * north_m <= reach_m * reach_m
            at += 1
        strip += 1
    return count


@inner_kernel
def _first_at_least(values: Floats, low: int, high: int, value: float) -> int:
    """Return the first position from `low` to `high` of sorted values that holds `value` or more."""
    while low < high:
        middle = (low + high) >> 1
        if values[middle] < value:
            low = middle + 1
        else:
            high = middle
    return low
