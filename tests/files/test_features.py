import json

import geopandas as gpd
import numpy as np
import pytest
import shapely

from rsuplan import InputError
from rsuplan.files.features import read_features
from rsuplan.files.frame import Frame
from rsuplan.progress import collect_warnings

FRAME = Frame("+proj=utm +zone=15 +datum=WGS84", (0, 0), (0, 0, 1, 1))
X_M, Y_M = FRAME.from_map(np.array([[-95.425, 29.725]]))[0]
PLACE, IN_UTM = shapely.Point(-95.425, 29.725), shapely.Point(X_M, Y_M, 12)


def read(path, text=None):
    if text is not None:
        path.write_text(text)
    with collect_warnings() as warnings:
        return read_features(path, FRAME, id_column="site_id"), warnings


@pytest.mark.parametrize(
    "text",
    [
        "LATITUDE,LONGITUD\n29.725,-95.425",
        "Latitude (deg);Longitude (deg)\n29,725;-95,425",
        f"X (m),Y (m)\n{X_M},{Y_M}",
        "Signals\nNo,Anything\n1,POINT (-95.425 29.725)",
        "the_geom\nMULTIPOINT Z ((-95.425 29.725 3))",
        "id;shape\n1;LINESTRING (-95.425 29.725, -95.425 29.725)",
        "x,y,location\n3100000,13800000,POINT(-95.425 29.725)",
        f"id,geom\n1,SRID=32615;POINT({X_M} {Y_M})",
        "rsu_id,geography\n1," + shapely.to_wkb(shapely.set_srid(PLACE, 4326), hex=True, include_srid=True),
        "id,geom\n1," + shapely.to_wkb(shapely.set_srid(IN_UTM, 32615), hex=True, include_srid=True),
        "id;wkb\n1;\\x" + shapely.to_wkb(PLACE, hex=True, byte_order=0).lower(),
        json.dumps({"rsuList": [{"id": 1, "type": "Feature", "geometry": PLACE.__geo_interface__}]}),
        'id;Geo Shape\n1;"{""coordinates"": [-95.425, 29.725], ""type"": ""Point""}"',
    ],
)
def test_a_position_in_any_usual_form(tmp_path, text):
    features, warnings = read(tmp_path / "t.csv", text)
    assert shapely.get_coordinates(features.shapes)[0] == pytest.approx((X_M, Y_M), abs=0.01)
    assert warnings == []


def test_an_outline_may_be_longer_than_the_csv_modules_limit(tmp_path):
    zone = shapely.Point(-95.425, 29.725).buffer(0.01, quad_segs=1500)
    assert len(zone.wkt) > 200_000
    features, _ = read(tmp_path / "t.csv", f'name,outline\npark,"{zone.wkt}"')
    assert features.shapes[0].contains(shapely.Point(X_M, Y_M))


@pytest.mark.parametrize("gap", [",", "NULL,NULL", "-95.4,", "777.7777,77.7777"])
def test_rows_with_no_position_are_counted(tmp_path, gap):
    features, warnings = read(tmp_path / "t.csv", f"n,lon,lat\na,-95.4,29.7\nb,{gap}\nc,-95.5,29.7")
    assert (features.table.columns["n"], features.numbers.tolist()) == (["a", "c"], [1, 3])
    assert warnings == ["t.csv: 1 of 3 rows (line 3) has no position, and is ignored."]


@pytest.mark.parametrize("name", ["t.geojson", "t.gpkg", "t.shp", "t.parquet"])
def test_features_with_no_geometry_are_counted(tmp_path, name):
    layer = gpd.GeoDataFrame(
        {"cost": [1, 1.125, 2]}, geometry=[None, shapely.Point(-95.4, 29.7), None], crs=4326
    )
    (layer.to_parquet if name == "t.parquet" else layer.to_file)(tmp_path / name)
    features, warnings = read(tmp_path / name)
    assert (features.table.numbers("cost").tolist(), features.table.lines) == ([1.125], [2])
    assert warnings == [f"{name}: 2 of 3 rows (feature 1, 3) have no position, and are ignored."]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "name,easting,northing\na,1,2",
            "lon/longitude.*nor a column of WKT. It has: name, easting, northing",
        ),
        ("name,lon,lat\na,,", "no row with a position"),
        ("lon,lat\n-95.4,29.7\n-95.4,north", 'line 3: lat "north" is not in degrees'),
        ("site_id,x,y\na,3100000,13800000\nb,0,0\nc,0,0", "not a longitude and latitude"),
        ("id,shape\n1,POINT (-95.4 29.7)\n2,POINT (-95.4", "line 3: has no usable geometry"),
    ],
)
def test_a_file_without_usable_positions_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path / "t.csv", text)


@pytest.mark.parametrize(
    ("drawn", "cells"),
    [("X,Y", "-95.425,29.725"), ("WKT", "POINT (-95.425 29.725)"), ("geometry", "POINT (-95.425 29.725)")],
)
def test_a_point_that_was_moved_in_a_gis_is_read_where_it_was_drawn(tmp_path, drawn, cells):
    features, warnings = read(tmp_path / "t.csv", f"{drawn},lon,lat\n{cells},-95.415,29.725")
    assert shapely.get_coordinates(features.shapes)[0] == pytest.approx((X_M, Y_M), abs=0.01)
    assert "lon and lat are up to 968 m away" in warnings[0]


@pytest.mark.parametrize("other", ["-95.425,29.725", "3100000,13800000", "3,4", "29.725,-95.425"])
def test_x_and_y_that_are_rounded_or_no_degrees_leave_lon_and_lat_alone(tmp_path, other):
    features, warnings = read(tmp_path / "t.csv", f"X,Y,lon,lat\n{other},-95.4252,29.725")
    assert shapely.get_coordinates(features.shapes)[0][0] == pytest.approx(X_M - 19.3, abs=0.2)
    assert warnings == []
