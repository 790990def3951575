import geopandas as gpd
import numpy as np
import pytest
import shapely

from rsuplan.streets.area import clip
from rsuplan.streets.roads import Road
from tests.streets.built import km
from tests.support.maps import OsmMap, box_around, degrees, line_layer, write_osm_grid, write_shapefile_zip


@pytest.fixture
def grid(tmp_path):
    return write_osm_grid(tmp_path / "grid.osm")


def polygons(*shapes, crs="EPSG:4326"):
    in_degrees = [
        shapely.transform(shape, lambda points: np.array([degrees(point) for point in points]))
        for shape in shapes
    ]
    return gpd.GeoDataFrame(geometry=in_degrees, crs="EPSG:4326").to_crs(crs)


def test_a_box_cuts_roads_at_its_edge(build, grid):
    box = box_around(100, 100, 500, 500)
    built = build.streets(grid, bbox=box)
    assert (built.road_km, built.degrees) == (km(1.6), {1: 8, 4: 4})
    assert gpd.read_file(built.root / "streets/area.geojson").total_bounds == pytest.approx(box)
    assert gpd.read_file(built.root / "streets/roads.geojson").total_bounds == pytest.approx(box, abs=1e-6)


def test_a_box_of_the_maps_own_bounds_loses_nothing(build, grid):
    bounds = gpd.read_file(build.streets(grid).root / "streets/roads.geojson").total_bounds
    built = build.streets(grid, bbox=bounds.tolist())
    assert (built.road_km, built.degrees) == (km(4.8), {3: 8, 4: 4})


@pytest.mark.parametrize("origin", [(-95.43, 29.72), (-51.2, -30.03), (18.95, 69.65), (6.0, 0.0)])
def test_a_square_has_its_size_anywhere(build, tmp_path, origin):
    path = write_osm_grid(tmp_path / "a.osm", origin=origin)
    assert build.streets(path, centre=degrees((300, 300), origin), size_m=400).road_km == km(1.6)


def test_a_polygon_file_with_a_hole_and_two_parts(build, grid, tmp_path):
    ring = shapely.box(100, 100, 500, 500).difference(shapely.box(250, 150, 350, 250))
    layer = polygons(ring, shapely.box(550, 250, 650, 350), crs="EPSG:2278")
    assert build.streets(grid, polygon=write_shapefile_zip(tmp_path / "a.zip", layer)).road_km == km(1.6)


def test_an_outline_that_crosses_itself_is_mended(build, grid, tmp_path):
    polygons(shapely.Polygon([(100, 100), (500, 500), (500, 100), (100, 500)])).to_file(tmp_path / "a.kml")
    assert build.streets(grid, polygon=tmp_path / "a.kml").road_km == km(0.8)


def test_a_polygon_file_needs_polygons_and_a_crs(build, grid, tmp_path):
    line_layer([[(0, 0), (9, 9)]]).to_file(tmp_path / "lines.gpkg")
    assert "holds no polygons" in build.refusal(grid, polygon=tmp_path / "lines.gpkg")
    polygons(shapely.box(0, 0, 9, 9)).to_file(tmp_path / "a.shp")
    (tmp_path / "a.prj").unlink()
    assert "where on Earth" in build.refusal(grid, polygon=tmp_path / "a.shp")


def test_an_area_with_no_roads_says_where_they_are(build, grid):
    assert "lie within -95.4300,29.7200,-95.4238,29.7254" in build.refusal(
        grid, bbox=box_around(50, 50, 150, 150)
    )


def test_a_swapped_box_that_is_still_on_earth_is_recognised(build, tmp_path):
    path = OsmMap((15.6, 48.4)).grid().write(tmp_path / "a.osm")
    assert "seem to be swapped" in build.refusal(path, bbox=[48.39, 15.59, 48.42, 15.62])


def test_areas_past_the_limits(build, grid, tmp_path):
    street = shapely.LineString([(179.99, -16.8), (-179.99, -16.8)])
    (tmp_path / "coast.geojson").write_text(shapely.to_geojson(street))
    assert "180th meridian" in build.refusal(tmp_path / "coast.geojson")
    assert "180th meridian" in build.refusal(grid, bbox=[179.9, -17, -179.9, -16])
    assert "limit is 1,000 km" in build.refusal(grid, bbox=[-170, -80, 170, 80])
    assert "180th meridian" in build.refusal(grid, centre=[179.999, -16.8])


def test_clipping_keeps_direction_and_does_not_cut_where_a_road_passes_over_itself():
    spiral = [(150, 50), (20, 50), (20, 80), (50, 80), (50, -50), (70, -50), (70, 20)]
    road = Road(shapely.LineString(spiral), "primary", start="a", end="b", oneway=True)
    first, second = clip([road], shapely.box(0, 0, 100, 100))
    assert list(first.line.coords) == [(100, 50), (20, 50), (20, 80), (50, 80), (50, 0)]
    assert (list(second.line.coords), second.end) == ([(70, 0), (70, 20)], "b")
    assert len({first.start, first.end, second.start, "a", "b"}) == 5
