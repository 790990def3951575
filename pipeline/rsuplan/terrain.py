"""The ground under a map, from a user's elevation rasters: GeoTIFF or SRTM .hgt, whole or in tiles.

The rasters are sampled bilinearly onto one square grid in the network's metres. Tiles are weighted together,
so a seam between two is no different from the inside of one.
"""

import math
import re
import warnings
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import rasterio
import shapely
from numpy.typing import NDArray
from pyproj import CRS, Transformer
from rasterio.errors import RasterioIOError
from rasterio.windows import Window
from scipy import ndimage

from rsuplan.errors import InputError
from rsuplan.files.archives import unzipped
from rsuplan.files.formats import is_zip
from rsuplan.files.frame import Frame
from rsuplan.files.text import require_file
from rsuplan.graph.saved import SavedGraph
from rsuplan.kernels.arrays import Bools, Floats
from rsuplan.model.ground import Ground
from rsuplan.progress import warn
from rsuplan.settings.radio import RadioSettings

_SUFFIXES = (".tif", ".tiff", ".hgt", ".hgt.zip", ".hgt.gz")
_DRIVERS = ("GTiff", "SRTMHGT")  # others, such as VRT, can name files elsewhere or on the internet
_FOOT_M = 0.3048
_UNITS_M = {"m": 1.0, "metre": 1.0, "meter": 1.0, "ft": _FOOT_M, "foot": _FOOT_M, "feet": _FOOT_M}
_LOWEST_M, _HIGHEST_M = -500.0, 9000.0  # beyond these a value is a code for "no data"
_FINEST_CELL_M, _COARSEST_CELL_M = 4.0, 10.0
_MOST_CELLS = 16_000_000
_ROWS_A_BATCH = 200
_ROAD_SAMPLES = 5000
# Shares of the road with no height: those that bring a warning, and an error if off the rasters or void.
_NOTICED, _MOST_MISSED, _MOST_VOID = 0.002, 0.1, 0.5


@dataclass(frozen=True)
class _Tile:
    """The part of one raster that lies under the map.

    Attributes:
        heights_m: By row and column, with NaN for a void.
        to_cells: Turns points in network metres into fractional rows and columns of `heights_m`.
        cell_m: The side of one of the raster's own cells.
    """

    heights_m: NDArray[np.float32]
    to_cells: Callable[[Floats], Floats]
    cell_m: float

    @cached_property
    def layers(self) -> tuple[NDArray[np.float32], Bools, Bools]:
        """The grids that are interpolated: the heights with 0 for a void, the known cells, and all cells."""
        known = ~np.isnan(self.heights_m)
        return np.nan_to_num(self.heights_m), known, np.ones_like(known)


def read_ground(
    settings: RadioSettings, graph: SavedGraph, bounds_m: Sequence[float], streets: gpd.GeoDataFrame | None
) -> tuple[Ground, dict[str, Any]]:
    """Return the ground within some bounds, and a record of what it was made from.

    `streets` say where the bridges are. Rasters that miss the roads, or are mostly void there, are an error.
    """
    names = ", ".join(path.name for path in settings.elevation[:3]) + (
        " and more" if settings.elevation[3:] else ""
    )
    least_m = max(
        _FINEST_CELL_M, math.sqrt(np.prod(np.diff(np.reshape(bounds_m, (2, 2)), axis=0)) / _MOST_CELLS)
    )
    with ExitStack() as unpacked:
        files = [file for path in settings.elevation for file in _raster_files(path, unpacked)]
        found = (_read_tile(file, graph.frame, bounds_m, least_m, settings.elevation_unit) for file in files)
        tiles = [tile for tile in found if tile is not None]
    road_heights_m = _checked_road_heights_m(names, tiles, graph)

    source_cell_m = min(tile.cell_m for tile in tiles)
    cell_m = max(least_m, min(source_cell_m / 2, _COARSEST_CELL_M))
    west_m, south_m, east_m, north_m = map(float, bounds_m)
    x_m, y_m = np.arange(west_m, east_m + cell_m, cell_m), np.arange(south_m, north_m + cell_m, cell_m)
    heights_m = np.empty((len(y_m), len(x_m)), np.float32)
    for first in range(0, len(y_m), _ROWS_A_BATCH):
        rows = slice(first, first + _ROWS_A_BATCH)
        points_m = np.stack(np.meshgrid(x_m, y_m[rows]), axis=-1).reshape(-1, 2)
        heights_m[rows] = _sample(tiles, points_m)[0].reshape(-1, len(x_m))
    if (void := np.isnan(heights_m)).any():
        heights_m = heights_m[
            tuple(ndimage.distance_transform_edt(void, return_distances=False, return_indices=True))
        ]
    ground = Ground(heights_m, west_m, south_m, float(cell_m))
    return ground, {
        "source": names,
        "cell_m": round(source_cell_m, 1),
        "lowest_m": round(float(np.nanmin(road_heights_m)), 1),
        "highest_m": round(float(np.nanmax(road_heights_m)), 1),
        "bridges": _lay_bridges(ground, streets),
    }


def _raster_files(path: Path, unpacked: ExitStack) -> list[Path]:
    """Return a raster, or those in a folder or a zip. Unpacked copies last as long as `unpacked`."""
    if path.is_dir():
        inside = (file for file in sorted(path.iterdir()) if not file.name.startswith("."))
        rasters = [file for file in inside if file.name.lower().endswith((*_SUFFIXES, ".zip"))]
        files = [file for raster in rasters for file in _raster_files(raster, unpacked)]
    elif is_zip(path):
        members = unpacked.enter_context(unzipped(path, (".tif", ".tiff", ".hgt", ".tfw", ".prj", ".xml")))
        files = [file for file in members if file.name.lower().endswith(_SUFFIXES)]
    else:
        require_file(path)
        return [path]
    if not files:
        raise InputError(f"{path} holds no elevation raster: no GeoTIFF or .hgt file.")
    return files


def _open(path: Path) -> Any:
    for driver in _DRIVERS:
        with suppress(RasterioIOError), warnings.catch_warnings(action="ignore"):
            return rasterio.open(path, driver=driver)
    advice = "Convert it: gdal_translate FILE ground.tif"
    if ".hgt" in path.name.lower():
        advice = "A .hgt file must be whole, and keep the name that gives its place, such as N37W123.hgt."
    raise InputError(f"{path} cannot be read as a GeoTIFF or an SRTM .hgt file. {advice}")


def _read_tile(
    path: Path, frame: Frame, bounds_m: Sequence[float], least_m: float, unit: str
) -> _Tile | None:
    """Read the part of a raster within some bounds, no finer than is needed. None if it lies elsewhere."""
    with _open(path) as raster:
        if raster.count >= 3 and raster.dtypes[0] == "uint8":
            raise InputError(f"{path} is a picture in colour, such as a hillshade. Give a raster of heights.")
        if raster.transform.is_identity:
            raise InputError(
                f"{path} does not say where it lies. Georeference it, or give its .tfw file too."
            )
        to_raster, inverse = _to_raster(path, raster, frame), ~raster.transform

        def columns_and_rows(xy_m: Floats) -> Floats:
            return np.asarray(
                to_raster(xy_m) @ np.array([[inverse.a, inverse.d], [inverse.b, inverse.e]])
                + (inverse.c, inverse.f)
            )

        outline_m = shapely.get_coordinates(shapely.segmentize(shapely.box(*bounds_m), 500))
        with np.errstate(invalid="ignore"):
            outline = columns_and_rows(outline_m)
        if not np.isfinite(outline).all():
            return None
        low = np.maximum(np.floor(outline.min(axis=0)) - 2, 0).astype(int)
        size = np.minimum(np.ceil(outline.max(axis=0)) + 2, (raster.width, raster.height)).astype(int) - low
        if (size <= 0).any():
            return None
        cell_m = math.sqrt(shapely.Polygon(outline_m).area / shapely.Polygon(outline).area)
        shape = np.maximum(size // max(1, int(least_m / cell_m)), 1)
        try:
            values = raster.read(1, window=Window(*low, *size), out_shape=tuple(shape[::-1]), masked=True)
        except RasterioIOError as error:
            raise InputError(f"{path} is damaged or cut off. Fetch or save it again.") from error
        heights = values.astype(float).filled(np.nan) * raster.scales[0] + raster.offsets[0]
        heights_m = heights * _metres_a_unit(path, raster, unit)
    heights_m[~((heights_m > _LOWEST_M) & (heights_m < _HIGHEST_M))] = np.nan
    return _Tile(
        heights_m.astype(np.float32),
        lambda xy_m: ((columns_and_rows(xy_m) - low) * shape / size - 0.5)[:, ::-1],
        cell_m,
    )


def _to_raster(path: Path, raster: Any, frame: Frame) -> Callable[[Floats], Floats]:
    """Return the function that turns network metres into a raster's coordinates."""
    crs = CRS(raster.crs.to_wkt()) if raster.crs else None
    if crs is not None and crs.is_engineering:
        crs = None
    if not frame.georeferenced:
        if crs is not None:
            raise InputError(
                f"{path} lies on the Earth, but the network has no georeference. "
                "Give a raster with no CRS, in the network's own metres."
            )
        return lambda xy_m: xy_m
    if crs is None:
        in_degrees = (np.abs(np.reshape(raster.bounds, (2, 2))) <= (181, 91)).all()
        crs = CRS("EPSG:4326" if in_degrees else frame.projection)
        taken = "longitude and latitude" if in_degrees else "the network's projection"
        warn(f"{path.name} has no CRS, and was taken to be in {taken}.")
    transformer = Transformer.from_crs("EPSG:4326", crs.to_2d(), always_xy=True)
    return lambda xy_m: np.column_stack(transformer.transform(*frame.to_map(xy_m).T.tolist()))


def _metres_a_unit(path: Path, raster: Any, unit: str) -> float:
    """Return the unit of a raster's heights: the study's, its band's, its vertical CRS's, or its axes'."""
    if unit != "auto":
        return _UNITS_M[unit]
    for word in re.findall("[a-z]+", (raster.units[0] or "").lower()):
        if factor := _UNITS_M.get(word.removesuffix("s").removesuffix("u")):  # "metres", and "ftUS"
            return factor
    axes = CRS(raster.crs.to_wkt()).axis_info if raster.crs else []
    if len(axes) > 2:
        return float(axes[2].unit_conversion_factor)
    if axes and "foot" in axes[0].unit_name:
        warn(
            f"{path.name} does not state the unit of its heights. They were taken to be feet, as its "
            'coordinates are. If they are metres, set [radio] elevation_unit = "m".'
        )
        return _FOOT_M
    return 1.0


def _sample(tiles: Sequence[_Tile], points_m: Floats) -> tuple[Floats, Bools]:
    """Return the height at each point, or NaN, and whether any tile lies under it, be it void there."""
    totals = np.zeros((3, len(points_m)))
    for tile in tiles:
        cells = tile.to_cells(points_m).T
        for which, values in enumerate(tile.layers):
            totals[which] += ndimage.map_coordinates(values, cells, float, order=1, mode="grid-constant")
    sums_m, weights, under = totals
    return np.divide(sums_m, weights, out=np.full_like(sums_m, np.nan), where=weights > 0.2), under > 0.2


def _checked_road_heights_m(names: str, tiles: Sequence[_Tile], graph: SavedGraph) -> Floats:
    """Return heights along the roads. Raise or warn if the rasters leave some of them without any."""
    heights_m, under = _sample(tiles, shapely.get_coordinates(graph.points_along(_ROAD_SAMPLES)))
    missed, void = 1 - under.mean(), (under & np.isnan(heights_m)).mean()
    if missed > _MOST_MISSED:
        share = f"{missed:.0%} of the roads" if under.any() else "the map"
        west, south, east, north = shapely.transform(
            shapely.box(*graph.bounds_m(0)), graph.frame.to_map
        ).bounds
        raise InputError(
            f"{names} misses {share}, which lies in {west:.4f},{south:.4f},{east:.4f},{north:.4f}. "
            "Check the raster's CRS, or give every tile under the map, each with its own --elevation."
        )
    if void > _MOST_VOID:
        raise InputError(
            f"{names} is void under {void:.0%} of the roads. Give a raster that has heights there."
        )
    if missed + void > _NOTICED:
        warn(f"{names} has no height under {missed + void:.1%} of the roads, which take the nearest.")
    if np.nanmax(heights_m) == np.nanmin(heights_m):
        warn(f"{names} has the same height, {np.nanmax(heights_m):g} m, under every road.")
    return heights_m


def _lay_bridges(ground: Ground, streets: gpd.GeoDataFrame | None) -> int:
    """Raise the ground under each bridge to the straight line between its ends, and return their number.

    A raster of the bare earth would put a bridge's units and vehicles in its river.
    """
    if streets is None:
        return 0
    # A tunnel that an earlier release saved counts too. Its ground is higher than its ends, and stays.
    chosen = streets["off_grade"].to_numpy(bool) & ~np.asarray(streets.get("tunnel", False), bool)
    bridges = shapely.get_parts(
        shapely.line_merge(shapely.multilinestrings(streets.geometry.to_numpy()[chosen]))
    )
    decks = []
    for bridge in bridges:
        shares = np.linspace(0, 1, int(2 * bridge.length / ground.cell_m) + 2)
        xy_m = shapely.get_coordinates(bridge.interpolate(shares, normalized=True))
        decks.append((xy_m, np.interp(shares, (0, 1), ground.height_m(xy_m[[0, -1]]))))
    for xy_m, deck_m in decks:
        cells = ((xy_m - (ground.west_m, ground.south_m)) // ground.cell_m).astype(int)[:, ::-1]
        for step in product((-1, 0, 1, 2), repeat=2):  # wide enough for the kerbs
            rows, columns = np.clip(cells + step, 0, np.subtract(ground.heights_m.shape, 1)).T
            np.maximum.at(ground.heights_m, (rows, columns), deck_m)
    return len(bridges)
