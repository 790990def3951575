"""The ground under a map as one square grid in the network's metres, checked against the map's roads."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import geopandas as gpd
import numpy as np
import rasterio
import shapely
from scipy import ndimage

from rsuplan.errors import InputError
from rsuplan.files.frame import Box, Frame
from rsuplan.graph.saved import SavedGraph
from rsuplan.kernels.arrays import Floats
from rsuplan.model.ground import Ground
from rsuplan.progress import collect_warnings, understood, warn
from rsuplan.settings.radio import RadioSettings
from rsuplan.streets.area import box_text
from rsuplan.streets.roads import piece_middles
from rsuplan.terrain.decks import lay_decks
from rsuplan.terrain.mosaic import Mosaic, lay_tiles
from rsuplan.terrain.rasters import find_rasters
from rsuplan.terrain.tiles import Extent, NotHeightsError, Tile, read_tile

_FINEST_CELL_M, _COARSEST_CELL_M = 4.0, 10.0
_MOST_CELLS = 16_000_000
_MISSES_CRESTS_M = 40.0  # one arc second is at most 31 m
_ROAD_SAMPLES = 5000
# Shares of the road with no height: those that bring a warning, and an error if off the rasters or void.
_NOTICED, _MOST_MISSED, _MOST_VOID = 0.002, 0.1, 0.5
# The world's steepest streets rise by about a third. A rise is measured over _STRIDE_M.
_STRIDE_M, _STEEPEST, _MOST_STEEP, _CLIFF_M = 20.0, 0.35, 0.05, 30.0
_MOST_NAMED = 3


def read_ground(
    settings: RadioSettings,
    graph: SavedGraph,
    bounds_m: Sequence[float],
    streets: gpd.GeoDataFrame | None,
    other_roads: gpd.GeoDataFrame | None = None,
) -> tuple[Ground, dict[str, Any]]:
    """Return the ground within some bounds, and a record of what it was made from.

    `streets` and `other_roads` say where the bridges are. Rasters that miss the roads, or are mostly void
    there, are an error.
    """
    least_m = max(_FINEST_CELL_M, math.sqrt(shapely.box(*bounds_m).area / _MOST_CELLS))
    extent = Extent(graph.frame, tuple(map(float, bounds_m)), least_m)
    tiles, passed_over = _read_tiles(settings, extent)
    cell_m = max(least_m, min([_COARSEST_CELL_M, *(tile.cell_m / 2 for tile in tiles)]))
    mosaic = lay_tiles(tiles, extent, cell_m)
    names = _some_of([tile.name for tile in mosaic.used] or [path.name for path in settings.elevation])
    left = f"passed over as no heights: {_some_of(passed_over)}" if passed_over else ""

    ground = Ground(mosaic.heights_m, extent.bounds_m[0], extent.bounds_m[1], float(cell_m))
    known_m = _road_points_with_heights(f"{names} ({left})" if left else names, mosaic, ground, graph)
    if (void := np.isnan(ground.heights_m)).any():
        nearest = ndimage.distance_transform_edt(void, return_distances=False, return_indices=True)
        ground = ground._replace(heights_m=ground.heights_m[tuple(nearest)])
    roads_m = ground.height_m(known_m)
    lowest_m, highest_m = round(float(roads_m.min()), 1), round(float(roads_m.max()), 1)
    if np.ptp(roads_m) < 1e-3:
        warn(f"{names} has the same height, {highest_m:g} m, under every road.")
    on_land = graph.segments if streets is None else streets[~streets["off_grade"].to_numpy(bool)]
    _warn_of_steep_roads(names, ground, on_land.geometry.to_numpy())
    if coarse := [tile for tile in mosaic.used if tile.cell_m > _MISSES_CRESTS_M]:
        warn(
            f"{_some_of([tile.name for tile in coarse])} has cells of {coarse[-1].cell_m:.0f} m, too coarse "
            "to show the crests that block a link. Take a raster with cells of 30 m or less."
        )

    cells_m = sorted({round(tile.cell_m, 1) for tile in mosaic.used})
    understood(
        names,
        f"heights from {_some_of([tile.band for tile in mosaic.used])}, in cells of "
        + (f"{cells_m[0]:g} to {cells_m[-1]:g} m" if cells_m[1:] else f"{cells_m[0]:g} m"),
        f"the roads lie from {lowest_m:g} to {highest_m:g} m",
        left,
    )
    bridges = 0 if streets is None else lay_decks(ground, streets, other_roads, graph.frame)
    return ground, {
        "source": names,
        "cell_m": cells_m[0],
        "lowest_m": lowest_m,
        "highest_m": highest_m,
        "bridges": bridges,
    }


def _read_tiles(settings: RadioSettings, extent: Extent) -> tuple[list[Tile], list[str]]:
    """Return the tiles of heights under an extent, and the names of the files that hold something else.

    A warning that holds for many tiles is given once, and that of an unused tile only if none is used.
    """
    tiles: list[Tile] = []
    passed_over: list[str] = []
    refusals, doubts = [], defaultdict(list)
    within = _box(extent.frame, extent.bounds_m) if extent.frame.georeferenced else None
    with rasterio.Env():  # which every file would otherwise set up for itself
        for raster in find_rasters(settings.elevation, within, passed_over):
            name = raster.path.name
            try:
                with collect_warnings(quiet=True) as warnings:
                    tiles += filter(None, [read_tile(raster, extent, settings.elevation_unit)])
            except NotHeightsError as error:
                refusals.append(error)
                passed_over.append(name)
                continue
            for warning in warnings:
                doubts[warning.replace(name, "<files>", 1)].append(name)
    if refusals and not tiles:
        raise refusals[0]
    shades = [tile for tile in tiles if tile.may_be_shades and any(map(tile.is_companion_of, tiles))]
    tiles = [tile for tile in tiles if tile not in shades]
    taken = {tile.name for tile in tiles}
    for doubt, names in doubts.items():
        if names := [name for name in names if name in taken or not taken]:
            warn(doubt.replace("<files>", _some_of(names)))
    return tiles, passed_over + [tile.name for tile in shades]


def _some_of(names: Sequence[str]) -> str:
    names = list(dict.fromkeys(names))
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")


def _box(frame: Frame, bounds_m: Sequence[float]) -> Box:
    west, south, east, north = shapely.transform(shapely.box(*bounds_m), frame.to_map).bounds
    return west, south, east, north


def _road_points_with_heights(names: str, mosaic: Mosaic, ground: Ground, graph: SavedGraph) -> Floats:
    """Return points along the roads that have a height. Raise or warn if some have none."""
    points_m = shapely.get_coordinates(graph.points_along(_ROAD_SAMPLES))
    columns, rows = np.round((points_m - (ground.west_m, ground.south_m)) / ground.cell_m).astype(int).T
    is_known = ~np.isnan(mosaic.heights_m[rows, columns])
    is_covered = mosaic.covered[rows, columns] | is_known
    missed, void = 1 - is_covered.mean(), (is_covered & ~is_known).mean()
    if missed > _MOST_MISSED:
        share = f"{missed:.0%} of the roads" if is_covered.any() else "the map"
        raise InputError(
            f"{names} misses {share}, which lies in {box_text(_box(graph.frame, graph.bounds_m(0)))}. "
            "Check the raster's CRS, or give every tile under the map, each with its own --elevation."
        )
    if void > _MOST_VOID:
        raise InputError(
            f"{names} is void under {void:.0%} of the roads. Give a raster that has heights there."
        )
    if missed + void > _NOTICED:
        warn(f"{names} has no height under {missed + void:.1%} of the roads, which take the nearest.")
    return np.asarray(points_m[is_known])


def _warn_of_steep_roads(names: str, ground: Ground, lines: Any) -> None:
    """Warn if roads would be too steep to drive, as on a raster of something else or in another unit."""
    line, middles_m = piece_middles(lines, (shapely.length(lines) // _STRIDE_M).astype(np.int64))
    before_m, after_m = (
        ground.height_m(
            shapely.get_coordinates(shapely.line_interpolate_point(lines[line], middles_m + step_m))
        )
        for step_m in (-_STRIDE_M / 2, _STRIDE_M / 2)
    )
    rises_m = np.abs(after_m - before_m)
    steep = np.count_nonzero(rises_m > _STEEPEST * _STRIDE_M) / max(len(rises_m), 1)
    if steep > _MOST_STEEP or rises_m.max(initial=0) > _CLIFF_M:
        warn(
            f"on {names}, {steep:.1%} of the roads are steeper than {_STEEPEST:.0%}, and one rises by "
            f"{rises_m.max():,.0f} m in {_STRIDE_M:g} m. "
            "Check that it holds the heights of the bare earth, and their unit."
        )
