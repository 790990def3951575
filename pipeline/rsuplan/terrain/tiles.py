"""Reading the part of one raster that lies under a map, as heights in metres."""

import math
import re
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError
from rasterio.errors import RasterioIOError
from rasterio.windows import Window
from scipy import ndimage

from rsuplan.errors import InputError
from rsuplan.files.frame import Frame
from rsuplan.files.text import read_text
from rsuplan.kernels.arrays import Floats
from rsuplan.progress import warn
from rsuplan.terrain.rasters import Raster, names_heights, opened

KNOTS = 65
"""So many points each way are projected into a raster. In between, a projection is as good as linear."""

_FOOT_M = 0.3048
_UNITS_M = {
    r"m|met(re|er)s?|masl": 1.0,
    r"(us)?ft(us)?|foot|feet": _FOOT_M,
    r"dm|decimet(re|er)s?": 0.1,
    r"cm|centimet(re|er)s?": 0.01,
    r"mm|millimet(re|er)s?": 0.001,
}
_NO_UNIT = ("", "unknown", "unspecified", "undefined", "none")
_LOWEST_M, _HIGHEST_M = -500.0, 9000.0  # beyond these a value is a code for "no data"
# No shore rises so much, or so steeply, from one cell to the next along most of its length.
_CLIFF_M, _CLIFF_GRADE = 3.0, 1 / 3
_FEWEST_FILLED = 9  # fewer cells of one value may be the bottom of a pit
_SET_THE_UNIT = 'set [radio] elevation_unit = "m" or "ft"'


class NotHeightsError(InputError):
    """A raster holds something other than heights."""


@dataclass(frozen=True)
class Extent:
    """The part of a map that needs heights.

    Attributes:
        frame: Where the map lies.
        bounds_m: West, south, east and north.
        least_m: The finest cell that is worth reading.
    """

    frame: Frame
    bounds_m: tuple[float, ...]
    least_m: float
    _projected: dict[str, Floats] = field(default_factory=dict)

    def knots_in(self, crs: CRS | None) -> Floats:
        """Return the x and the y of KNOTS by KNOTS points over the bounds, in a CRS or in network metres."""
        if (key := crs.srs if crs else "") not in self._projected:
            west_m, south_m, east_m, north_m = self.bounds_m
            axes_m = np.linspace(west_m, east_m, KNOTS), np.linspace(south_m, north_m, KNOTS)
            points = np.stack(np.meshgrid(*axes_m), axis=-1).reshape(-1, 2)
            if crs:
                transformer = Transformer.from_crs("EPSG:4326", crs.to_2d(), always_xy=True)
                points = np.column_stack(transformer.transform(*self.frame.to_map(points).T))
            self._projected[key] = np.ascontiguousarray(points.T).reshape(2, KNOTS, KNOTS)
        return self._projected[key]


@dataclass(frozen=True, eq=False)
class Tile:
    """The part of one raster that lies under the map.

    Attributes:
        name: The raster's file.
        band: Which of its bands was read, in words.
        heights_m: By row and column, with NaN for a void.
        knots: The fractional rows, and then the columns, of `heights_m` at which the extent's knots lie.
        cell_m: The side of one of the raster's own cells.
        may_be_shades: Whether it holds bytes, as a hillshade does, and nothing says that they are heights.
    """

    name: str
    band: str
    heights_m: NDArray[np.float32]
    knots: Floats
    cell_m: float
    may_be_shades: bool

    def is_companion_of(self, other: Self) -> bool:
        """Whether this tile may be shades, and lies on the very cells of one that is not."""
        return self.may_be_shades > other.may_be_shades and np.allclose(self.knots, other.knots, atol=1)


def read_tile(raster: Raster, extent: Extent, unit: str) -> Tile | None:
    """Read a raster within an extent, no finer than is needed. Return None if it lies elsewhere.

    Args:
        raster: The file.
        extent: The part of the map.
        unit: The study's `elevation_unit`.
    """
    with opened(raster) as dataset:
        band = _band_of_heights(raster, dataset)
        may_be_shades = unit == "auto" and _may_be_shades(raster, dataset, band)
        if dataset.transform.is_identity:
            raise InputError(
                f"{raster.label} does not say where it lies. Georeference it, or put its .tfw beside it."
            )
        crs = _stated_crs(raster, dataset)
        try:
            knots = extent.knots_in(_placed_crs(raster, dataset, crs, extent.frame))
        except ProjError as error:
            raise InputError(f"the CRS of {raster.label} is none of the Earth's. Give it another.") from error
        if not np.isfinite(knots).all():
            return None
        inverse = np.reshape(~dataset.transform, (3, 3))
        cells = np.tensordot(inverse[:2, :2], knots, 1) + inverse[:2, 2:, None]  # columns and rows
        low = np.maximum(np.floor(cells.min(axis=(1, 2))) - 2, 0).astype(int)
        size = np.minimum(np.ceil(cells.max(axis=(1, 2))) + 2, dataset.shape[::-1]).astype(int) - low
        if (size <= 0).any():
            return None
        corners = shapely.Polygon(cells[:, [0, 0, -1, -1], [0, -1, -1, 0]].T)
        cell_m = math.sqrt(shapely.box(*extent.bounds_m).area / corners.area)
        step = max(1, int(extent.least_m / cell_m))
        shape = np.maximum(size // step, 1)
        try:
            read = dataset.read(band, window=Window(*low, *size), out_shape=tuple(shape[::-1]), masked=True)
        except RasterioIOError as error:
            raise InputError(f"{raster.label} is damaged or cut off. Fetch or save it again.") from error
        values = read.astype(float).filled(np.nan)
        metres = _metres_a_unit(raster, dataset, band, crs) if unit == "auto" else _named_unit_m(unit)
        heights_m = (values * dataset.scales[band - 1] + dataset.offsets[band - 1]) * metres
        words = _band_words(dataset, band)
    heights_m[~((heights_m > _LOWEST_M) & (heights_m < _HIGHEST_M))] = np.nan
    _void_the_fill(raster, values, heights_m, cell_m * step)
    knots = ((cells - low[:, None, None]) * (shape / size)[:, None, None] - 0.5)[::-1]
    return Tile(raster.path.name, words, heights_m.astype(np.float32), knots, cell_m, may_be_shades)


def _band_words(dataset: Any, band: int) -> str:
    description = dataset.descriptions[band - 1]
    return f'band {band} ("{description}")' if description else f"band {band}"


def _stated_unit(dataset: Any, band: int) -> str:
    tags = {key.lower(): value for key, value in dataset.tags(band).items()}
    unit = str(dataset.units[band - 1] or tags.get("units") or tags.get("unit") or "").strip().lower()
    return "" if unit in _NO_UNIT else unit


def _band_of_heights(raster: Raster, dataset: Any) -> int:
    """Return the band that is called heights, or else the first that may be. Refuse a picture."""
    name, kinds = raster.path.name, [kind.name for kind in dataset.colorinterp]
    if "palette" in kinds or (dataset.count >= 3 and dataset.dtypes[0] == "uint8"):
        raise NotHeightsError(
            f"{raster.label} is a picture in colour, such as a hillshade. Give a raster of heights."
        )
    said = {
        band: names_heights(description or "")
        for band, description, kind in zip(dataset.indexes, dataset.descriptions, kinds, strict=True)
        if kind != "alpha"
    }
    listed = ", ".join(_band_words(dataset, band) for band in said)
    bands = [band for band in said if said[band]] or [band for band in said if said[band] is None]
    if not bands:
        raise NotHeightsError(f"{raster.label} has only {listed}. Give a raster of heights.")
    if len(bands) > 1:
        warn(f"{name} has {listed}. Band {bands[0]} was taken for heights. To use another, export it alone.")
    return int(bands[0])


def _may_be_shades(raster: Raster, dataset: Any, band: int) -> bool:
    """Whether a band holds bytes that nothing calls heights. Warn of that, or of a name that denies it.

    Low ground is sometimes saved as bytes, so they are refused only where the name speaks against them too.
    """
    by_name = names_heights(raster.unpacked_name.stem)
    is_stated = _stated_unit(dataset, band) or dataset.scales[band - 1] != 1
    if by_name or is_stated or names_heights(dataset.descriptions[band - 1] or ""):
        return False
    is_bytes = (
        dataset.dtypes[band - 1] == "uint8" and dataset.driver != "XYZ"
    )  # whose type follows its values
    doubt = (
        "holds only bytes, as a hillshade does" if is_bytes else "is named like a layer that is no heights"
    )
    if is_bytes and by_name is False:
        raise NotHeightsError(
            f"{raster.label} {doubt}. Give a raster of heights or, if it is one, {_SET_THE_UNIT}."
        )
    if is_bytes or by_name is False:
        warn(f"{raster.path.name} {doubt}, and was taken for heights. If that is right, {_SET_THE_UNIT}.")
    return bool(is_bytes)


def _stated_crs(raster: Raster, dataset: Any) -> CRS | None:
    """Return a raster's own CRS or else that of its .prj file, which GDAL does not read for every format."""
    if dataset.crs:
        return CRS(dataset.crs.to_wkt())
    if not (prj := raster.companion(".prj")) or not prj.stat().st_size:
        return None
    try:
        return CRS.from_wkt(read_text(prj).strip())
    except ProjError as error:
        raise InputError(
            f"{prj.name}, beside {raster.label}, holds no CRS as WKT. Assign the raster its CRS in a GIS."
        ) from error


def _placed_crs(raster: Raster, dataset: Any, crs: CRS | None, frame: Frame) -> CRS | None:
    """Return the CRS that a raster is taken to be in, or None for the metres of a network that has none."""
    if crs is not None and not crs.is_engineering:
        if not frame.georeferenced:
            raise InputError(
                f"{raster.label} lies on the Earth, but the network has no georeference. "
                "Give a raster with no CRS, in the network's own metres."
            )
        return crs
    if not frame.georeferenced:
        return None
    in_degrees = (np.abs(np.reshape(dataset.bounds, (2, 2))) <= (181, 91)).all()
    taken = "longitude and latitude" if in_degrees else "the network's projection"
    warn(
        f"{raster.path.name} has no CRS, and was taken to be in {taken}. "
        "If that is wrong, put its .prj file beside it and add --remake terrain."
    )
    return CRS("EPSG:4326" if in_degrees else frame.projection)


def _named_unit_m(unit: str) -> float:
    """Return the metres in the first unit of length that some words name, or NaN."""
    for word in re.findall("[a-z]+", unit):
        for spellings, metres in _UNITS_M.items():
            if re.fullmatch(spellings, word):
                return metres
    return math.nan


def _metres_a_unit(raster: Raster, dataset: Any, band: int, crs: CRS | None) -> float:
    """Return the unit of a raster's heights: its band's, its vertical CRS's, or its axes'."""
    if stated := _stated_unit(dataset, band):
        if math.isnan(metres := _named_unit_m(stated)):
            raise NotHeightsError(
                f'{raster.label} gives its values in "{stated}", which is no known unit of height. '
                f"Give a raster of heights, or {_SET_THE_UNIT}."
            )
        return metres
    axes = crs.axis_info if crs else []
    if len(axes) > 2:
        return float(axes[2].unit_conversion_factor)
    if axes and "foot" in axes[0].unit_name:
        warn(
            f"{raster.path.name} does not state the unit of its heights. They were taken to be feet, as its "
            'coordinates are. If they are metres, set [radio] elevation_unit = "m".'
        )
        return _FOOT_M
    return 1.0


def _void_the_fill(raster: Raster, values: Floats, heights_m: Floats, cell_m: float) -> None:
    """Make a void of each patch of 0, or of a negative code, that lies at the foot of a cliff.

    Tools that clip or turn a raster fill the outside so, and may not say it. The sea has a gentler shore.
    """
    known = ~np.isnan(heights_m)
    for code in sorted({0.0, values[known].min(initial=0)}):
        if np.count_nonzero(is_code := (values == code) & known) < _FEWEST_FILLED:
            continue
        patches, _ = ndimage.label(is_code)
        shores = ndimage.maximum_filter(patches, 3) * (known & (patches == 0))
        numbers = np.unique(shores[shores > 0])
        if len(numbers) == 0:
            continue
        rises_m = np.abs(heights_m[shores > 0] - heights_m[is_code][0])
        cliffs_m = np.asarray(ndimage.median(rises_m, shores[shores > 0], numbers))
        is_fill = cliffs_m > max(_CLIFF_M, _CLIFF_GRADE * cell_m)
        if is_fill.any():
            heights_m[np.isin(patches, numbers[is_fill])] = np.nan
            known = ~np.isnan(heights_m)
            warn(
                f"{raster.path.name} drops by {cliffs_m.max():,.0f} m to cells of exactly {code:g}, "
                "which were taken to have no data."
            )
