"""Elevation rasters in the forms that they come in, read onto a map."""

import zipfile

import numpy as np
import pytest

from rsuplan.errors import InputError
from rsuplan.progress import collect_warnings
from rsuplan.saved_run import SavedRun
from rsuplan.settings.overrides import make_study
from rsuplan.terrain import read_ground
from tests.support.maps import OsmMap, degrees
from tests.support.rasters import write_hgt, write_raster
from tests.support.runs import run

PLACES = [(0, 0), (130, 410), (300, 200), (600, 500)]
UTM, TEXAS_FEET = "EPSG:32615", "EPSG:2278"


def slope(x_m, y_m):
    return 100 + 0.05 * x_m - 0.03 * y_m


def in_feet(x_m, y_m):
    return slope(x_m, y_m) / 0.3048


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    """A grid with a bridge on from its north-east corner, as far as the graph stage."""
    folder, streets = tmp_path_factory.mktemp("hills"), OsmMap().grid()
    streets.way([(600, 600), (900, 600)], bridge="yes")
    run(folder / "run", {"map.file": streets.write(folder / "town.osm")}, until="graph")
    return SavedRun.open(folder / "run")


def heights_m(town, files, places=PLACES, **settings):
    """Return the heights that rasters give at some places, and the warnings."""
    radio = make_study({"radio": {"elevation": files, **settings}}, {}).radio
    with collect_warnings(quiet=True) as warnings:
        ground, _ = read_ground(radio, town.graph, town.graph.bounds_m(100), town.streets)
    return ground.height_m(town.frame.from_map(np.array(list(map(degrees, places))))), " ".join(warnings)


def zipped(path):
    with zipfile.ZipFile(packed := path.with_name(f"{path.name}.zip"), "w") as archive:
        archive.write(path, path.name)
    return packed


def tiles(folder):
    boxes = (-600, -600, 300, 1200), (300, -600, 1200, 1200)
    return [write_raster(folder / f"{box[0]}.tif", slope, box_m=box) for box in boxes]


def with_void(code):
    return lambda x_m, y_m: np.where(np.hypot(x_m - 400, y_m - 200) < 45, code, slope(x_m, y_m))


FORMS = {
    "degrees": (lambda at: write_raster(at / "a.tif", slope), ""),
    "UTM": (lambda at: write_raster(at / "a.tif", slope, crs=UTM), ""),
    "finer than needed": (
        lambda at: write_raster(at / "a.tif", slope, crs=UTM, box_m=(-50, -50, 950, 650), cells=700),
        "",
    ),
    "tiles": (tiles, ""),
    "a folder": (lambda at: tiles(at)[0].parent, ""),
    "a tile elsewhere": (
        lambda at: [*tiles(at), write_raster(at / "far.tif", in_feet, box_m=(9e3, 0, 1e4, 1e3))],
        "",
    ),
    "zipped": (lambda at: zipped(write_raster(at / "a.tif", slope)), ""),
    "hgt": (lambda at: write_hgt(at, slope), ""),
    "hgt.zip": (lambda at: zipped(write_hgt(at, slope)), ""),
    "feet by the band": (lambda at: write_raster(at / "a.tif", in_feet, unit="US survey foot"), ""),
    "feet by the CRS": (
        lambda at: write_raster(at / "a.tif", in_feet, crs=UTM, stated_crs=f"{UTM}+6360"),
        "",
    ),
    "metres on a grid in feet": (lambda at: write_raster(at / "a.tif", slope, crs=TEXAS_FEET, unit="m"), ""),
    "feet unstated": (lambda at: write_raster(at / "a.tif", in_feet, crs=TEXAS_FEET), "taken to be feet"),
    "no CRS": (lambda at: write_raster(at / "a.tif", slope, stated_crs=None), "longitude and latitude"),
    "NaN": (lambda at: write_raster(at / "a.tif", with_void(np.nan)), "no height under"),
    "an unstated code": (lambda at: write_raster(at / "a.tif", with_void(-999999)), "no height under"),
    "a stated code": (lambda at: write_raster(at / "a.tif", with_void(0), nodata=0), "no height under"),
}


@pytest.mark.parametrize(("write", "warning"), FORMS.values(), ids=FORMS)
def test_every_form_gives_the_same_ground(town, tmp_path, write, warning):
    files = write(tmp_path)
    found_m, warnings = heights_m(town, files)
    assert found_m == pytest.approx(
        [slope(*place) for place in PLACES], abs=0.6 if "hgt" in str(files) else 0.1
    )
    assert warning in warnings if warning else not warnings


def test_a_void_takes_the_nearest_height_and_a_setting_gives_the_unit(town, tmp_path):
    raster = write_raster(tmp_path / "a.tif", with_void(-32768), dtype="int16")
    assert heights_m(town, raster, [(400, 200)])[0] == pytest.approx([slope(400, 200)], abs=4)
    assert heights_m(town, raster, [(0, 0)], elevation_unit="ft")[0] == pytest.approx([30.48], abs=0.3)


def test_a_bridge_spans_its_river(town, tmp_path):
    raster = write_raster(tmp_path / "a.tif", lambda x_m, y_m: np.where(np.abs(x_m - 750) < 90, 10, 40))
    assert heights_m(town, raster, [(750, 600), (750, 605), (750, 540)])[0] == pytest.approx([40, 40, 10])


def not_a_raster(folder):
    (path := folder / "a.tif").write_text(
        '<VRTDataset rasterXSize="9" rasterYSize="9"><VRTRasterBand dataType="Byte" band="1"/></VRTDataset>'
    )
    return path


def cut_off(folder):
    path = write_raster(folder / "a.tif", slope)
    path.write_bytes(path.read_bytes()[:20_000])
    return path


@pytest.mark.parametrize(
    ("write", "message"),
    [
        (
            lambda at: write_raster(at / "a.tif", slope, box_m=(9e3, 0, 1e4, 1e3)),
            "misses the map, which lies in -95.43",
        ),
        (lambda at: tiles(at)[0], r"misses 5\d% of the roads"),
        (
            lambda at: write_raster(at / "a.tif", lambda x, y: np.where(x > 100, np.nan, 5)),
            r"is void under \d\d%",
        ),
        (lambda at: write_hgt(at, slope).rename(at / "hills.hgt"), "keep the name"),
        (not_a_raster, "cannot be read as a GeoTIFF"),
        (cut_off, "damaged or cut off"),
        (lambda at: at, "holds no elevation raster"),
    ],
)
def test_a_raster_that_cannot_serve_is_refused(town, tmp_path, write, message):
    with pytest.raises(InputError, match=message):
        heights_m(town, write(tmp_path))
