"""Blocks: obstacles made from the streets alone, for a map with no footprints."""

from itertools import pairwise, product
from typing import Any

import numpy as np
import shapely

from rsuplan.kernels.compiled import in_threads
from rsuplan.model.obstacles import CLEARANCE_M

_TILE_M = 2000.0  # worked tile by tile, a map takes time in proportion to its size
_LEAST_AREA_M2 = 25.0


def make_blocks(lines: Any, bounds_m: tuple[float, ...], *, setback_m: float) -> Any:
    """Return polygons that make all the land in some bounds solid, but for `setback_m` beside the lines."""
    open_m = setback_m + CLEARANCE_M  # the clearance around the polygons is the rim of the solid land
    tree = shapely.STRtree(lines)

    def solid(tile: shapely.Polygon) -> Any:
        near = lines[np.sort(tree.query(tile, predicate="dwithin", distance=open_m))]
        streets = shapely.line_merge(shapely.multilinestrings(near)) if len(near) else near
        open_ground = shapely.union_all(shapely.buffer(shapely.get_parts(streets), open_m, quad_segs=2))
        return shapely.get_parts(shapely.simplify(tile.difference(open_ground), 0.25))

    west, south, east, north = bounds_m
    columns, rows = (_cuts(low, high) for low, high in ((west, east), (south, north)))
    tiles = [shapely.box(x0, y0, x1, y1) for (x0, x1), (y0, y1) in product(columns, rows)]
    blocks = np.concatenate(list(in_threads(solid, tiles)))
    return blocks[shapely.area(blocks) >= _LEAST_AREA_M2]


def _cuts(low_m: float, high_m: float) -> list[tuple[float, float]]:
    count = max(1, round((high_m - low_m) / _TILE_M))
    return list(pairwise(np.linspace(low_m, high_m, count + 1).tolist()))
