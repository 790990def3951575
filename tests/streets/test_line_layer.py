import json

import geopandas as gpd
import pytest
import shapely

from rsuplan.errors import InputError
from rsuplan.files.layers import read_gis_layer
from tests.streets.built import km
from tests.support.maps import box_around, grid_lines, line_layer

SPAGHETTI = [[line[0], line[-1]] for line in grid_lines()]
GRID = (km(4.8), {3: 8, 4: 4})
ROWS = [[(0, row * 50), (1000, row * 50)] for row in range(4)]
TEXAS_FEET = "EPSG:2278"

pytestmark = pytest.mark.filterwarnings("ignore:'crs' was not provided")


def saved(layer, path, **options):
    layer.to_file(path, **options)
    return path


@pytest.mark.parametrize("suffix", [".gpkg", ".geojson", ".shp", ".fgb"])
@pytest.mark.parametrize("crs", ["EPSG:4326", TEXAS_FEET, "EPSG:3857"])
def test_any_format_in_any_crs(build, tmp_path, suffix, crs):
    line_layer(SPAGHETTI, crs=crs, ST_NAME="12:30").to_file(tmp_path / f"a{suffix}")
    for part in list(tmp_path.iterdir()):  # GDAL itself would take the "!" for a path into an archive
        part.rename(part.with_stem("Straßen, neu!"))
    path = tmp_path / f"Straßen, neu!{suffix}"
    built = build.streets(path)
    assert (built.road_km, built.degrees) == GRID
    assert {road.name for road in built.streets.roads} == {"12:30"}
    assert "two-way" in built.warnings
    assert build.streets(path, bbox=box_around(100, 100, 500, 500)).road_km == km(1.6)


def test_multi_lines_heights_and_strays(build, tmp_path):
    lines = shapely.force_3d(line_layer(SPAGHETTI).geometry.to_numpy(), 12)
    shapes = [shapely.MultiLineString(list(lines[:5])), shapely.GeometryCollection(list(lines[5:])), None]
    layer = gpd.GeoDataFrame(geometry=[*shapes, shapely.Point(1, 2)], crs="EPSG:4326")
    (tmp_path / "mixed.json").write_text(layer.to_json(), encoding="utf-16")
    built = build.streets(tmp_path / "mixed.json")
    assert "no geometry are ignored (1 of them)" in built.warnings
    assert (built.road_km, built.degrees) == GRID


def test_the_street_layer_is_found_among_others(build, tmp_path):
    path = tmp_path / "city.gpkg"
    line_layer(ROWS).to_file(path, layer="rivers")
    line_layer(ROWS, crs=TEXAS_FEET).centroid.to_file(path, layer="street lamps")
    line_layer(SPAGHETTI).to_file(path, layer="Street_Centerlines")
    assert build.streets(path).road_km == km(4.8)
    assert len(read_gis_layer(path, kind="point")) == 4
    line_layer(ROWS).to_file(path, layer="planned roads")
    assert '"planned roads"' in build.refusal(path)
    with pytest.raises(InputError, match="several layers"):
        read_gis_layer(path)


def test_a_citys_columns_are_understood(build, tmp_path):
    layer = line_layer(
        ROWS,
        FULL_NAME=["A", "B", "C", "D"],
        ONE_WAY=["FT", "TF", "X", None],
        SPEED_MPH=[25, 0, None, 10],
        ROAD_CLASS=["Local", "Minor Arterial", "FREEWAY", "Bike Trail"],
    )
    built = build.streets(saved(layer, tmp_path / "city.gpkg"))
    found = {road.name: (road.road_type, road.oneway, road.speed_m_s) for road in built.streets.roads}
    assert found == {
        "A": ("residential", True, 11.18),
        "B": ("secondary", True, None),
        "C": ("motorway", False, None),
    }
    assert built.road("B").line.coords[0][0] > built.road("A").line.coords[0][0] + 900
    assert "not understood (X)" in built.warnings


def test_a_speed_with_no_unit_is_not_guessed(build, tmp_path):
    built = build.streets(saved(line_layer(ROWS, SPEED=35), tmp_path / "city.gpkg"))
    assert {road.speed_m_s for road in built.streets.roads} == {None}
    assert "speed_mph" in built.warnings


@pytest.mark.parametrize(("column", "forwards"), [("highway", "yes"), ("fclass", "F")])
def test_layers_made_from_osm_keep_their_meaning(build, tmp_path, column, forwards):
    lines = [[(0, 0), (1000, 0)], [(500, -500), (500, 500)], [(0, 50), (1000, 50)]]
    layer = line_layer(
        lines, oneway=[forwards, None, None], **{column: ["primary", "residential", "footway"]}
    )
    built = build.streets(saved(layer, tmp_path / "osm.gpkg"))
    assert (built.road_km, built.degrees, built.source["licence"]) == (km(2), {1: 4}, "ODbL 1.0")
    assert [road.oneway for road in built.streets.roads] == [True, False]


@pytest.mark.parametrize("suffix", [".shp", ".geojson"])
def test_metres_with_no_crs_are_never_taken_for_degrees(build, tmp_path, suffix):
    path = saved(gpd.GeoDataFrame(geometry=shapely.linestrings(SPAGHETTI)), tmp_path / f"plan{suffix}")
    built = build.network(path)
    assert (built.road_km, built.net.hasGeoProj()) == (4.8, False)
    assert "taken to be metres" in built.warnings
    assert "no georeference" in build.refusal(path, bbox=box_around(0, 0, 500, 500))


def test_degrees_with_no_crs_are_recognised_aloud(build, tmp_path):
    path = saved(line_layer(SPAGHETTI), tmp_path / "a.shp")
    path.with_suffix(".prj").unlink()
    built = build.streets(path)
    assert built.road_km == km(4.8)
    assert "taken to be degrees" in built.warnings


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_a_prj_as_windows_saves_it(build, tmp_path, encoding):
    path = saved(line_layer(SPAGHETTI, crs=TEXAS_FEET), tmp_path / "a.shp")
    prj = path.with_suffix(".prj")
    prj.write_text(prj.read_text().replace("StatePlane", "Système"), encoding=encoding)
    assert build.streets(path).road_km == km(4.8)


def test_swapped_coordinates_are_refused(build, tmp_path):
    (tmp_path / "a.geojson").write_text(
        json.dumps({"type": "LineString", "coordinates": [[29, -95], [29.1, -95]]})
    )
    assert "swapped" in build.refusal(tmp_path / "a.geojson")


def test_a_citys_layer_with_census_codes_is_still_the_citys(build, tmp_path):
    classes = ["Local", "Local", "Cycleway", "Trails"]
    layer = line_layer(ROWS, MTFCC=["S1400", None, None, None], speed_mph=30, road_class=classes)
    built = build.streets(saved(layer, tmp_path / "city.gpkg"))
    assert (built.road_km, built.streets.origin) == (km(2), "layer")
