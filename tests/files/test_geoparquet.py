import json

import geopandas as gpd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely

from rsuplan import InputError
from rsuplan.files.formats import layer_format
from rsuplan.files.layers import read_gis_layer, read_gis_layers

LINES = [shapely.LineString([(lon, 52.5), (lon + 0.01, 52.5)]) for lon in (13.4, 14.4)]
ROADS = gpd.GeoDataFrame({"name": ["Elm", "Oak"]}, geometry=LINES, crs=4326)


@pytest.mark.parametrize("encoding", ["WKB", "geoarrow"])
@pytest.mark.parametrize("covering", [False, True])
def test_any_encoding_in_its_own_crs_within_a_box(tmp_path, encoding, covering):
    path = tmp_path / "roads"
    ROADS.to_crs(25833).to_parquet(path, geometry_encoding=encoding, write_covering_bbox=covering)
    assert layer_format(path) == ".parquet"
    rows = read_gis_layer(path, kind="line")
    assert rows.crs.to_epsg() == 25833
    assert shapely.equals_exact(rows.to_crs(4326).geometry.to_numpy(), LINES, 1e-7).all()
    for west, names in ((14, ["Oak"]), (15, [])):
        (layer,) = read_gis_layers(path, within=(west, 52, west + 1, 53))
        assert layer.rows["name"].tolist() == names


@pytest.mark.parametrize(("about", "is_degrees"), [({}, True), ({"crs": None}, False), (None, False)])
def test_nested_columns_are_python_values_and_an_absent_crs_is_degrees(tmp_path, about, is_degrees):
    limits = [[{"max_speed": {"value": 30, "unit": "mph"}, "between": [0.0, 0.5]}], None]
    table = pa.table({"speed_limits": limits, "geometry": shapely.to_wkb(LINES).tolist()})
    if about is not None:
        geo = {"primary_column": "geometry", "columns": {"geometry": {"encoding": "WKB", **about}}}
        table = table.replace_schema_metadata({"geo": json.dumps(geo)})
    pq.write_table(table, tmp_path / "t.parquet")
    rows = read_gis_layer(tmp_path / "t.parquet")
    assert rows["speed_limits"].tolist() == limits
    assert (rows.crs is not None and rows.crs.is_geographic) == is_degrees


def test_the_parts_in_a_folder_are_one_layer_and_a_plain_table_is_none(tmp_path):
    ROADS[:1].to_parquet(tmp_path / "part-0.zstd.parquet")
    ROADS[1:].to_parquet(tmp_path / "part-1.zstd.parquet")
    pq.write_table(pa.table({"time": [1]}), tmp_path / "fcd.parquet")
    assert layer_format(tmp_path / "fcd.parquet") is None
    assert read_gis_layer(tmp_path)["name"].tolist() == ["Elm", "Oak"]


def test_a_cut_off_file_is_refused(tmp_path):
    ROADS.to_parquet(tmp_path / "t.parquet")
    (tmp_path / "t.parquet").write_bytes((tmp_path / "t.parquet").read_bytes()[:-20])
    with pytest.raises(InputError, match="damaged or cut off"):
        read_gis_layer(tmp_path / "t.parquet")
