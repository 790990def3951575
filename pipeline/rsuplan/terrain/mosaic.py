"""Laying tiles of heights onto one square grid, bilinearly, each only where it lies.

A point takes its height from the finest tile that has all four cells round it. Only where no tile has, as
on the seam between two, are their cells weighted together. So tiles that overlap are never averaged.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import ndimage

from rsuplan.errors import InputError
from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.progress import warn
from rsuplan.terrain.tiles import KNOTS, Extent, Tile

_ROWS_A_BATCH = 200
_WHOLE, _ENOUGH = 0.999, 0.2  # of a point's bilinear weights: all four cells, and enough to give a height
# Two rasters of one ground agree to within this, plus a share of the coarser one's cell, at most points.
_AGREE_M, _AGREE_SHARE, _MOST_POINTS = 1.0, 0.1, 0.995
_UNRELATED_M = 20.0  # roofs and trees make less of a difference than this, at the median
_SAME_CELLS = 1.2


@dataclass(frozen=True)
class Mosaic:
    """Heights on a grid, from its south-west corner.

    Attributes:
        heights_m: By row and column, with NaN where no tile has one.
        covered: Where some tile lies, be it void there.
        used: The tiles that gave heights, the finest first.
    """

    heights_m: NDArray[np.float32]
    covered: Bools
    used: list[Tile]


def lay_tiles(tiles: Sequence[Tile], extent: Extent, cell_m: float) -> Mosaic:
    """Return a grid over an extent. Tiles that overlap and disagree bring a warning or an error."""
    west_m, south_m, east_m, north_m = extent.bounds_m
    north, east = (
        (np.arange(low_m, high_m + cell_m, cell_m) - low_m) / (high_m - low_m) * (KNOTS - 1)
        for low_m, high_m in ((south_m, north_m), (west_m, east_m))
    )
    sums_m, weights = np.zeros((2, len(north), len(east)), np.float32)
    covered, owners = np.zeros(sums_m.shape, bool), np.zeros(sums_m.shape, np.int32)
    tiles, used = sorted(tiles, key=lambda tile: float(f"{tile.cell_m:.2g}")), []
    for number, tile in enumerate(tiles):
        known = ~np.isnan(tile.heights_m)
        layers, size = (np.nan_to_num(tile.heights_m), known), np.reshape(known.shape, (2, 1, 1))
        gaps_m, rivals, is_used = [np.zeros(0)], [np.zeros(0, np.int32)], False
        for part, cells in _parts_under(tile, north, east):
            sum_m, weight = (
                ndimage.map_coordinates(layer, cells, float, order=1, mode="grid-constant")
                for layer in layers
            )
            covered[part] |= ((cells > _ENOUGH - 1) & (cells < size - _ENOUGH)).all(axis=0)
            is_whole, is_open = weight > _WHOLE, weights[part] <= _WHOLE
            both = is_whole & ~is_open
            gaps_m.append(np.abs(sum_m[both] / weight[both] - sums_m[part][both] / weights[part][both]))
            rivals.append(owners[part][both])
            for total, own in ((sums_m, sum_m), (weights, weight)):
                total[part] = np.where(is_open, own + total[part] * ~is_whole, total[part])
            owners[part][is_open & (weight > 0)] = number
            is_used |= bool((is_open & (weight > _ENOUGH)).any())
        if len(gap_m := np.concatenate(gaps_m)):
            _check_agreement(tiles[np.concatenate(rivals)[gap_m.argmax()]], tile, gap_m, is_needed=is_used)
        used += [tile] * is_used
    heights_m = np.divide(sums_m, weights, out=np.full_like(sums_m, np.nan), where=weights > _ENOUGH)
    return Mosaic(heights_m, covered, used)


def _parts_under(tile: Tile, north: Floats, east: Floats) -> Iterator[tuple[tuple[slice, slice], Floats]]:
    """Yield the blocks of the grid that a tile may reach, each with its points' rows and columns in the tile.

    `north` and `east` say where the grid's rows and columns lie among the knots.
    """
    size = np.reshape(tile.heights_m.shape, (2, 1, 1))
    corners = [
        tile.knots[:, up : up + KNOTS - 1, on : on + KNOTS - 1] for up, on in product((0, 1), repeat=2)
    ]
    is_reached = ((np.max(corners, axis=0) > -1) & (np.min(corners, axis=0) < size)).all(axis=0)
    rows, columns = (
        _span(is_reached.any(axis=1)[_square_of(north)]),
        _span(is_reached.any(axis=0)[_square_of(east)]),
    )
    by_column = _between_knots(tile.knots, east[columns], axis=2)
    for first in range(rows.start, rows.stop, _ROWS_A_BATCH):
        cells = _between_knots(by_column, north[first : min(first + _ROWS_A_BATCH, rows.stop)], axis=1)
        is_near = np.asarray(((cells > -1) & (cells < size)).all(axis=0))
        up, on = _span(is_near.any(axis=1)), _span(is_near.any(axis=0))
        block = (
            slice(first + up.start, first + up.stop),
            slice(columns.start + on.start, columns.start + on.stop),
        )
        yield block, cells[:, up, on]


def _span(chosen: ArrayLike) -> slice:
    """Return the shortest slice that holds all that is chosen."""
    found = np.flatnonzero(chosen)
    return slice(found[0], found[-1] + 1) if len(found) else slice(0, 0)


def _square_of(along: Floats) -> Ints:
    return np.minimum(along.astype(np.int64), KNOTS - 2)


def _between_knots(values: Floats, along: Floats, *, axis: int) -> Floats:
    """Interpolate values along their second or third axis, which has one for each knot."""
    first = _square_of(along)
    shares = np.expand_dims(along - first, 1 if axis == 1 else 0)
    return np.asarray(values.take(first, axis) + shares * np.diff(values, axis=axis).take(first, axis))


def _check_agreement(taken: Tile, other: Tile, gaps_m: Floats, *, is_needed: bool) -> None:
    """Warn of a tile that differs from one laid before it. Raise if there is no telling which is right."""
    usual_m, most_m = np.quantile(gaps_m, (0.5, _MOST_POINTS))
    if most_m <= _AGREE_M + _AGREE_SHARE * other.cell_m:
        return
    fact = f"{taken.name} and {other.name} overlap, and differ by up to {gaps_m.max():,.0f} m"
    if usual_m > _UNRELATED_M or (other.cell_m < _SAME_CELLS * taken.cell_m and not is_needed):
        raise InputError(
            f"{fact}. One may be no heights, include roofs, or have another unit. "
            "Give only the one that holds the height of the ground."
        )
    warn(f"{fact}. Where both have heights, those of {taken.name} were taken.")
