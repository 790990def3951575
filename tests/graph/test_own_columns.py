"""Reading the columns of a planner's files that are theirs alone."""

import geopandas as gpd
import shapely

from rsuplan.files.features import read_features
from rsuplan.files.frame import Frame
from rsuplan.graph.own_columns import merged, own_table, read_own_columns

FRAME = Frame("EPSG:32632", (0, 0), (0, 0, 1, 1))


def own_columns(path, *site_ids):
    return read_own_columns(read_features(path, FRAME, id_column="site_id").table, site_ids)


def test_text_stays_text_under_its_own_heading_and_positions_are_left_out(tmp_path):
    path = tmp_path / "poles.csv"
    path.write_text(
        "Poles of 2024\nCabinet No;Longitude;Latitude;X;Y;Location;site_id;Note\n"
        "007;9,1;48,1;1300000;440000;by the school;A;\n1e3;9,2;48,1;1300100;440000;12:30;B;NA\n"
        "9;9,3;48,1;1300200;440000;off the map;C;\n"
    )
    assert own_columns(path, "a", "b", None) == {
        "a": {"Cabinet No": "007", "own_Location": "by the school", "own_site_id": "A", "Note": None},
        "b": {"Cabinet No": "1e3", "own_Location": "12:30", "own_site_id": "B", "Note": "NA"},
    }


def test_a_layer_keeps_its_numbers_and_a_layout_of_ours_only_the_users_columns(tmp_path):
    columns = {"rsu_id": "rsu_0", "parent_rsu": "", "cost": 3, "POLE": "0042", "Year": 1999, "Feet": 24.5}
    layer = gpd.GeoDataFrame([columns | {"Lit": True}], geometry=[shapely.Point(9, 48)], crs=4326)
    layer.to_file(tmp_path / "units.gpkg")
    assert own_columns(tmp_path / "units.gpkg", "a") == {
        "a": {"POLE": "0042", "Year": 1999, "Feet": 24.5, "Lit": True}
    }


def test_two_files_share_a_column_which_has_one_type():
    poles = {"a": {"Pole": 7, "Year": 1999, "id": 1}, "b": {"Pole": 8, "Year": None, "id": 1}}
    table = own_table(merged(poles, {"b": {"POLE": "8b", "id": None}, "c": {"POLE": None}}))
    assert table["Pole"].tolist() == ["7", "8b", None]
    assert (table["Year"].dtype, table["id"].tolist()) == ("Int64", ["1", "1", None])
