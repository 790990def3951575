"""Elevation rasters in the forms that they come in, read onto a map."""

import gzip
import socket
import zipfile
from itertools import product

import numpy as np
import pytest
import rasterio
from pyproj import CRS
from scipy import ndimage

from rsuplan.errors import InputError
from rsuplan.progress import collect_understood, collect_warnings
from rsuplan.runs import paths
from rsuplan.saved_run import SavedRun
from rsuplan.settings.overrides import make_study
from rsuplan.terrain.ground import read_ground
from tests.support.maps import OsmMap, box_around, degrees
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


def heights_m(town, files, places=PLACES, margin_m=100, **settings):
    """Return the heights that rasters give at some places, and the warnings."""
    radio = make_study({"radio": {"elevation": files, **settings}}, {}).radio
    roads = town.streets, town.layer(paths.OTHER_ROADS)
    with collect_warnings() as warnings:
        ground, _ = read_ground(radio, town.graph, town.graph.bounds_m(margin_m), *roads)
    return ground.height_m(town.frame.from_map(np.array(list(map(degrees, places))))), " ".join(warnings)


def zipped(path, *others):
    with zipfile.ZipFile(packed := path.with_name(f"{path.name}.zip"), "w") as archive:
        for file in (path, *others):
            archive.write(file, file.name)
    return packed


def gzipped(path):
    (packed := path.with_name(f"{path.name}.gz")).write_bytes(gzip.compress(path.read_bytes(), 1))
    return packed


def with_world_file(folder):
    """A plain TIFF in a CRS that is not the network's, with its place in two files beside it."""
    options = {"crs": "EPSG:3857", "stated_crs": None, "profile": "baseline", "tfw": True}
    path = write_raster(folder / "a b.TIF", slope, **options)
    (folder / "a b.TIF.aux.xml").unlink(missing_ok=True)
    (folder / "A B.PRJ").write_text(CRS(options["crs"]).to_wkt("WKT1_ESRI"), encoding="utf-8-sig")
    return path


def shades(x_m, y_m):
    return 180 + 60 * np.sin(x_m / 50)


def with_companions(folder, *names, **profile):
    """Heights, and beside them other layers on the same cells."""
    others = [write_raster(folder / name, shades, **profile) for name in names]
    return write_raster(folder / "north_slope_dem.tif", slope), *others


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
    "hgt": (lambda at: write_hgt(at, slope), "cells of 86 m, too coarse"),
    "hgt.zip": (lambda at: zipped(write_hgt(at, slope)), "too coarse"),
    "hgt.gz": (lambda at: gzipped(write_hgt(at, slope)), "too coarse"),
    "Esri ASCII": (lambda at: write_raster(at / "a.asc", slope, crs=UTM, driver="AAIGrid"), ""),
    "bil": (lambda at: write_raster(at / "a.bil", slope, driver="EHdr").parent, ""),
    "tfw and prj": (with_world_file, ""),
    "tfw and prj, zipped": (lambda at: zipped(with_world_file(at), *at.glob("*.[tP][fR][wJ]")), ""),
    "a zip with its masks": (
        lambda at: zipped(*with_companions(at, "a_num.tif", "a_MSK.tif", "a_STK.tif")),
        "",
    ),
    "a hillshade beside it": (lambda at: with_companions(at, "a.tif", dtype="uint8")[0].parent, ""),
    "the second band": (lambda at: write_raster(at / "a.tif", {"slope": shades, "Elevation": slope}), ""),
    "unnamed bands": (lambda at: write_raster(at / "a.tif", {"": slope, "b": shades}), "Band 1 was taken"),
    "tiles that overlap": (lambda at: [*tiles(at), write_raster(at / "a.tif", slope, crs=UTM)], ""),
    "a coarser one with roofs": (
        lambda at: [
            write_raster(at / "coarse.tif", lambda x, y: slope(x, y) + 8, cells=60),
            write_raster(at / "fine.tif", slope),
        ],
        "differ by up to 8 m. Where both have heights, those of fine.tif were taken",
    ),
    "centimetres": (lambda at: write_raster(at / "a.tif", lambda x, y: 100 * slope(x, y), unit="cm"), ""),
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
    "filled with 0": (lambda at: write_raster(at / "a.tif", with_void(0)), "to cells of exactly 0"),
    "filled with -99": (lambda at: write_raster(at / "a.tif", with_void(-99)), "to cells of exactly -99"),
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


@pytest.fixture(scope="module")
def valley(tmp_path_factory):
    """A level road on a bridge from 200 to 1,000 m, whose ramp comes down in the valley, and the ground."""
    folder, streets = tmp_path_factory.mktemp("valley"), OsmMap()
    streets.way([(0, 0), (200, 0)], "primary")
    streets.way([(200, 0), (500, 0)], "primary", bridge="yes")
    streets.way([(500, 0), (750, 60), (1000, 60)], "primary", bridge="yes")
    streets.way([(1000, 60), (1200, 60)], "primary")
    streets.way([(500, 0), (600, 0), (600, -300)], "primary_link", bridge="yes")  # straighter than the road
    streets.way([(600, -300), (600, -500)])
    raster = write_raster(folder / "a.tif", lambda x, y: np.interp(np.abs(x - 600), (150, 350), (100, 140)))
    return streets.write(folder / "town.osm"), raster


@pytest.mark.parametrize(
    ("east_m", "decks_m", "is_warned"),
    [
        (None, {(350, 0): 140, (500, 0): 140, (750, 60): 140, (600, -100): 120, (600, -300): 100}, False),
        (560, {(350, 0): 140, (550, 12): 140}, False),
        (380, {(370, 0): 140}, True),  # the map is read only a little beyond the area
    ],
    ids=["whole", "cut beyond the fork", "cut short of the next way"],
)
def test_a_deck_keeps_its_height_where_it_forks_or_leaves_the_area(
    valley, tmp_path, east_m, decks_m, is_warned
):
    area = {"map.bbox": box_around(-50, -550, east_m, 100)} if east_m else {}
    run(tmp_path, {"map.file": valley[0], **area}, until="graph")
    found_m, warnings = heights_m(SavedRun.open(tmp_path), valley[1], list(decks_m), margin_m=500)
    assert found_m == pytest.approx(list(decks_m.values()), abs=2)
    assert ("the height of a bridge's deck is unknown" in warnings) == is_warned


def test_the_sea_is_no_void_and_cliffs_under_the_roads_are_doubted(town, tmp_path):
    coast = write_raster(tmp_path / "a.tif", lambda x_m, y_m: np.maximum(y_m - 100, 0) / 10)
    assert heights_m(town, coast, [(300, 0)]) == (pytest.approx([0]), "")
    assert "of the roads are steeper than 35%" in heights_m(town, write_raster(tmp_path / "b.tif", shades))[1]


def test_bytes_are_doubted_until_their_unit_is_given(town, tmp_path):
    raster = write_raster(tmp_path / "a.tif", slope, dtype="uint8")
    assert "a.tif holds only bytes" in heights_m(town, raster)[1]
    assert heights_m(town, raster, [(300, 200)], elevation_unit="m") == (pytest.approx([109], abs=1), "")


def test_one_line_says_which_files_and_band_were_taken(town, tmp_path):
    with_companions(tmp_path, "a_num.tif")
    with collect_understood() as lines:
        heights_m(town, tmp_path)
    assert lines[0] == (
        "north_slope_dem.tif: heights from band 1, in cells of 15 m; the roads lie from 82 to 130 m; "
        "passed over as no heights: a_num.tif."
    )


def test_each_of_many_tiles_is_sampled_only_where_it_lies(town, tmp_path, monkeypatch):
    sample, sampled = ndimage.map_coordinates, []

    def counted(values, cells, *arguments, **options):
        sampled.append(cells.size)
        return sample(values, cells, *arguments, **options)

    monkeypatch.setattr(ndimage, "map_coordinates", counted)
    whole_m, _ = heights_m(town, write_raster(tmp_path / "a.tif", slope))
    for_one, sampled[:] = sum(sampled), []
    boxes = ((x, y, x + 300, y + 300) for x, y in product(range(-150, 1000, 300), repeat=2))
    many = [write_raster(tmp_path / f"{box}.tif", slope, box_m=box, cells=20) for box in boxes]
    assert heights_m(town, many) == (pytest.approx(whole_m, abs=0.1), "")
    assert sum(sampled) < 2 * for_one


@pytest.mark.parametrize("where", [".ovr", ".msk", ".aux.xml", "inside"])
def test_no_file_beside_a_raster_or_in_it_causes_a_request(town, tmp_path, monkeypatch, where):
    monkeypatch.setenv("GDAL_HTTP_TIMEOUT", "1")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    path = write_raster(tmp_path / "a.tif", slope, crs=UTM, box_m=(-50, -50, 950, 650), cells=500)
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"/vsicurl/http://127.0.0.1:{server.getsockname()[1]}/a.tif"
        if where == "inside":
            with rasterio.open(path, "r+") as raster:
                raster.update_tags(ns="OVERVIEWS", OVERVIEW_FILE=url)
        else:
            side = 500 if where == ".msk" else 250
            path.with_name(path.name + where).write_text(
                '<PAMDataset><Metadata domain="OVERVIEWS">'
                f'<MDI key="OVERVIEW_FILE">{url}</MDI></Metadata></PAMDataset>'
                if where == ".aux.xml"
                else f'<VRTDataset rasterXSize="{side}" rasterYSize="{side}">'
                '<Metadata><MDI key="INTERNAL_MASK_FLAGS_1">2</MDI></Metadata>'
                '<VRTRasterBand dataType="Float32" band="1">'
                f"<SimpleSource><SourceFilename>{url}</SourceFilename></SimpleSource>"
                "</VRTRasterBand></VRTDataset>"
            )
        if where in (".ovr", ".msk"):
            assert heights_m(town, path, [(0, 0)])[0] == pytest.approx([100], abs=0.1)
        else:
            with pytest.raises(InputError, match="refers to another file"):
                heights_m(town, path)
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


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
        (lambda at: write_raster(at / "hillshade.tif", shades, dtype="uint8"), "holds only bytes"),
        (lambda at: write_raster(at / "a.tif", {"slope": shades}), r'has only band 1 \("slope"\)'),
        (lambda at: write_raster(at / "a.tif", slope, unit="degree"), "no known unit of height"),
        (
            lambda at: with_companions(at, "a.tif")[0].parent,
            "a.tif and north_slope_dem.tif overlap, and differ",
        ),
        (
            lambda at: [
                write_raster(at / f"{m}.tif", lambda x, y, m=m: slope(x, y) + m * (x > 500)) for m in (0, 9)
            ],
            "0.tif and 9.tif overlap, and differ by up to 9 m",
        ),
        (cut_off, "damaged or cut off"),
        (lambda at: at, "holds no elevation raster"),
    ],
)
def test_a_raster_that_cannot_serve_is_refused(town, tmp_path, write, message):
    with pytest.raises(InputError, match=message):
        heights_m(town, write(tmp_path))
