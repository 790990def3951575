"""Finding the elevation rasters among a user's files, and opening them so that none can cause a request.

GDAL follows references to other files and to URLs, also from the overviews and masks that it finds beside a
raster. So it is shown only formats that hold their own data, each alone in a folder with the companions that
give its place.
"""

import re
import shutil
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import rasterio
from rasterio.errors import RasterioError

from rsuplan.errors import InputError
from rsuplan.files.archives import check_unpacked_size, set_apart, unzipped
from rsuplan.files.formats import is_compressed, is_zip
from rsuplan.files.frame import Box, reaches
from rsuplan.files.layers import visible_files
from rsuplan.files.text import require_file
from rsuplan.files.xml import open_unpacked

_DRIVERS = ("GTiff", "SRTMHGT", "AAIGrid", "DTED", "USGSDEM", "EHdr", "XYZ")
_FORMATS = "a GeoTIFF, SRTM .hgt, Esri ASCII, .bil or .flt, DTED, USGS .dem or gridded .xyz file"
_SUFFIXES = (".tif", ".tiff", ".hgt", ".asc", ".dt0", ".dt1", ".dt2", ".dem", ".bil", ".flt", ".xyz")
_PACKED = (".gz", ".bz2")
_COMPANIONS = (".tfw", ".tifw", ".tiffw", ".wld", ".prj", ".hdr")
_METADATA = ".aux.xml"
_SRTM_NAME = re.compile(r"([ns])(\d\d)([ew])(\d{3}).*\.hgt", re.IGNORECASE)
# What names call heights, and the layers that come with them from ASTER, ALOS, Copernicus or a GIS.
_CONTENT = re.compile(
    r"(?<![a-z])(?:(?P<heights>d[egst]m|mnt|elev|height|altitude|z)|num|msk|stk|att|edm|flm|hem|wbm|qa|hs|"
    r"shaded?|slope|aspect|mask|error|count|intensity|roughness|curvature)s?(?![a-z])"
    r"|(?P<elevation>elevation)|hill.?shad|schummerung|uncertainty"
)


@dataclass(frozen=True)
class Raster:
    """A file that may hold heights.

    Attributes:
        path: Where it can be read, which is a temporary copy if it came in a zip.
        label: What errors call it.
        beside: The files of its folder, by their names in lower case.
    """

    path: Path
    label: str
    beside: Mapping[str, Path]

    @property
    def unpacked_name(self) -> Path:
        """The file's name in lower case, without the suffix of gzip or bzip2."""
        return _unpacked_name(self.path)

    def companion(self, suffix: str) -> Path | None:
        """Return the file beside the raster that has a suffix in place of its own, or after it."""
        name = self.unpacked_name
        return self.beside.get(name.stem + suffix) or self.beside.get(name.name + suffix)


def names_heights(name: str) -> bool | None:
    """Whether a file's or a band's name says that it holds heights, or None if it does not say.

    The last telling word decides, so "north_slope_dem" holds heights and "dem_slope" does not.
    """
    words = list(_CONTENT.finditer(name.lower()))
    return words[-1].lastgroup is not None if words else None


def find_rasters(paths: Sequence[Path], within: Box | None, passed_over: list[str]) -> Iterator[Raster]:
    """Yield the rasters of some files, folders and zips. One from a zip lasts until the next is asked for.

    Args:
        paths: What the user gave.
        within: SRTM tiles whose names put them outside this box are not even unpacked.
        passed_over: Receives the names of the layers that come with heights, and are none.
    """
    folders: dict[Path, dict[str, Path]] = {}

    def raster(file: Path, label: str) -> Raster:
        if file.parent not in folders:
            folders[file.parent] = {other.name.lower(): other for other in file.parent.iterdir()}
        return Raster(file, label, folders[file.parent])

    def chosen(files: Iterable[Path], *also: str) -> list[Path]:
        rasters = [file for file in files if _unpacked_name(file).suffix in (*_SUFFIXES, *also)]
        heights = [file for file in rasters if names_heights(_unpacked_name(file).stem) is not False]
        passed_over.extend(file.name for file in rasters if heights and file not in heights)
        return heights or rasters

    for path in paths:
        if not path.is_dir():
            require_file(path)
        is_found = False
        for file in chosen(visible_files(path), ".zip") if path.is_dir() else [path]:
            if _lies_elsewhere(file, within):
                is_found = True
            elif is_zip(file):
                with unzipped(file, (*_SUFFIXES, *_PACKED, *_COMPANIONS, ".xml")) as members:
                    for member in chosen(members):
                        is_found = True
                        yield raster(member, f"{file}/{member.name}")
            else:
                is_found = True
                yield raster(file, str(file))
        if not is_found:
            hint = " The folders in it are not looked into." if path.is_dir() else ""
            raise InputError(f"{path} holds no elevation raster, which is {_FORMATS}.{hint}")


@contextmanager
def opened(raster: Raster) -> Iterator[Any]:
    """Yield a raster as rasterio's dataset."""
    name = Path(re.sub(r"[^a-z0-9.]", "_", raster.unpacked_name.name))  # in which GDAL finds no syntax
    parts = {name.stem + suffix: raster.companion(suffix) for suffix in _COMPANIONS}
    parts[name.name + _METADATA] = raster.companion(_METADATA)
    is_packed = is_compressed(raster.path)
    parts[name.name] = None if is_packed else raster.path
    with set_apart({part: file for part, file in parts.items() if file}) as folder:
        if is_packed:
            check_unpacked_size(raster.path)
            with open_unpacked(raster.path) as stream, (folder / name).open("wb") as copy:
                shutil.copyfileobj(stream, copy)
        with _open(folder / name, raster.label) as dataset:
            if dataset.get_tag_item("OVERVIEW_FILE", "OVERVIEWS"):  # which the first read would open
                raise InputError(
                    f"{raster.label} refers to another file for its overviews. Delete its {_METADATA} file, "
                    "or export it again from a GIS."
                )
            yield dataset


def _open(path: Path, label: str) -> Any:
    for driver in _DRIVERS:
        with suppress(RasterioError), warnings.catch_warnings(action="ignore"):
            return rasterio.open(path, driver=driver)
    advice = "Check that it is whole, or save it as a GeoTIFF in QGIS. Unpack a tar; give a VRT's tiles."
    if path.suffix == ".hgt":
        advice = "A .hgt file must be whole, and keep the name that gives its place, such as N37W123.hgt."
    raise InputError(f"{label} cannot be read as {_FORMATS}. {advice}")


def _unpacked_name(path: Path) -> Path:
    name = Path(path.name.lower())
    return Path(name.stem) if name.suffix in _PACKED else name


def _lies_elsewhere(path: Path, box: Box | None) -> bool:
    """Whether a file is named as an SRTM tile that misses a box."""
    if not (found := _SRTM_NAME.match(path.name)):
        return False
    south, west = (int(found[at + 1]) * (-1 if found[at] in "swSW" else 1) for at in (1, 3))
    return not reaches((west, west + 1), (south, south + 1), box)
