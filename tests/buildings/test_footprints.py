"""The forms in which footprints are handed out, and the one rule for what is no obstacle."""

import gzip
import json
import struct

import numpy as np
import pyogrio.raw
import pytest
import shapely

from rsuplan.buildings.footprints import read_footprints
from rsuplan.errors import InputError
from rsuplan.osm.buildings import why_open
from rsuplan.progress import collect_understood, collect_warnings
from rsuplan.streets.area import NO_FRAME, utm_frame
from tests.support.built_town import BLOCKS, footprint_layer
from tests.support.maps import HOUSTON, box_around

FRAME = utm_frame(*HOUSTON)
BLOCK_M2 = 160 * 160
FAR_AWAY = shapely.box(9000, 0, 9100, 100)


def read(path, frame=FRAME):
    """Return how many blocks a file's footprints cover, what was said of the file, and the warnings."""
    box = box_around(-100, -100, 700, 700) if frame.georeferenced else None
    with collect_understood() as lines, collect_warnings() as warnings:
        shapes = read_footprints(path, frame, box)
    return round(shapely.area(shapes).sum() / BLOCK_M2, 1), " ".join(lines), warnings


@pytest.mark.parametrize(
    ("tags", "reason"),
    [
        ({"min_height": "9"}, "raised above the street"),
        ({"min_height": "9.5e+00"}, "raised above the street"),
        ({"min_height": "15 ft"}, "raised above the street"),
        ({"building:min_level": "1"}, "raised above the street"),
        ({"min_height": "4'", "building:min_level": "1"}, ""),
        ({"min_height": "0.5 m"}, ""),
        ({"min_height": "tall"}, ""),
        ({"building": "Roof"}, "with no walls"),
        ({"layer": "-1"}, "underground"),
        ({"layer": "-1", "height": "9"}, ""),
    ],
)
def test_what_is_no_obstacle(tags, reason):
    assert why_open({"building": "yes"} | tags) == reason


@pytest.mark.parametrize(
    ("name", "columns"),
    [
        ("a.geojson", {"BUILDING": ["yes", "house", "ROOF"]}),
        ("a.geojson", {"class": [None, "house", "bridge_structure"]}),
        ("a.geojson", {"min_height": [None, 0, 9]}),
        ("a.geojson", {"tags": [{"building": "yes"}] * 2 + [{"building": "yes", "layer": -2}]}),
        ("a.csv", {"Building": ["yes"] * 3, "building:min_level": [None, 0, 2]}),
        ("a.csv", {"building": ["yes"] * 3, "other_tags": [None, '"a"=>"b"', '"location"=>"underground"']}),
        ("a.shp", {"is_undergr": [0, 0, 1]}),
        ("a.parquet", {"min_floor": [None, 0, 3]}),
    ],
)
def test_the_rule_holds_however_the_tags_arrive(tmp_path, name, columns):
    layer, path = footprint_layer(BLOCKS[:3], **columns), tmp_path / name
    {".csv": layer.to_csv, ".parquet": layer.to_parquet}.get(path.suffix, layer.to_file)(path)
    blocks, line, warnings = read(path)
    assert (blocks, warnings) == (2, [])
    assert "footprints 2; left out: 1 " in line


@pytest.mark.parametrize(
    "columns",
    [
        {"building": ["Library", None, ""]},
        {"height": [0, -1, 7], "num_floors": [0, 0, 2]},
        {"MIN_HEIGHT": [0, 0, 6], "MAX_HEIGHT": [5, 7, 9]},
        {"min_height": [31, 33, 30]},
    ],
)
def test_a_citys_columns_of_the_same_names_take_nothing_away(tmp_path, columns):
    footprint_layer(BLOCKS[:3], **columns).to_file(tmp_path / "a.geojson")
    assert read(tmp_path / "a.geojson")[::2] == (3, [])


def test_blanks_among_kinds_of_building_are_left_out_with_a_warning(tmp_path):
    footprint_layer(BLOCKS[:3], building=["house", "garage", None]).to_file(tmp_path / "a.geojson")
    blocks, _, (warning,) = read(tmp_path / "a.geojson")
    assert blocks == 2
    assert "1 of 3 polygons are left out" in warning


def test_geojson_below_a_comment_is_not_taken_for_a_table(tmp_path):
    footprint_layer(BLOCKS[:2], building=["yes", "roof"]).to_file(path := tmp_path / "a.geojsonl")
    path.write_text(f"// from the city\n{path.read_text()}")
    with pytest.raises(InputError, match="GeoJSON features among other text"):
        read(path)


def tile(publisher, shapes):
    shapes = footprint_layer(shapes).geometry
    if publisher == "microsoft":
        features = ({"type": "Feature", "geometry": shape.__geo_interface__} for shape in shapes)
        return "".join(f"{json.dumps(feature)}\n" for feature in features)
    rows = (f'{shape.centroid.y},{shape.centroid.x},9.5,0.8,"{shape.wkt}",76X6PH+X2\n' for shape in shapes)
    return "latitude,longitude,area_in_meters,confidence,geometry,full_plus_code\n" + "".join(rows)


@pytest.mark.parametrize("publisher", ["microsoft", "google"])
def test_tiles_are_read_as_published_and_only_near_the_map(tmp_path, publisher):
    text = tile(publisher, [*BLOCKS[:2], FAR_AWAY, BLOCKS[2]])
    (tmp_path / "plain").write_text(text)
    assert read(tmp_path / "plain")[::2] == (3, [])
    bare = (
        text.partition("\n")[2] if publisher == "google" else text.replace('{"type": "F', '\x1e{"type": "F')
    )
    (folder := tmp_path / "tiles").mkdir()
    (folder / "a.csv.gz").write_bytes(gzip.compress(bare.encode()))
    (folder / "b.csv.gz").write_bytes(gzip.compress(tile(publisher, BLOCKS[3:]).encode()))
    assert read(folder)[::2] == (9, [])

    (tmp_path / "cut.gz").write_bytes(gzip.compress(text[:-40].encode()))
    with pytest.raises(InputError, match=f"^{tmp_path}/cut.gz, line [45]: "):
        read(tmp_path / "cut.gz")


@pytest.mark.parametrize("name", ["a.shp", "a.gpkg"])
@pytest.mark.filterwarnings("ignore:.*non-standard")
def test_a_mesh_of_triangles_gives_the_ground_under_it(tmp_path, name):
    def mesh(outline):
        a, b, c, d = ((x, y, 12) for x, y in outline.exterior.coords[:4])
        faces = [(a, b, c, a), (a, c, d, a), (a, b, (*b[:2], 0), a)]  # the roof, and half a wall
        parts = (struct.pack("<BIII", 1, 1017, 1, 4) + np.array(face, "<f8").tobytes() for face in faces)
        return struct.pack("<BII", 1, 1016, len(faces)) + b"".join(parts)

    meshes = np.array([mesh(block) for block in footprint_layer(BLOCKS[:2]).to_crs(32615).geometry], object)
    options = {"SHPT": "MULTIPATCH"} if name == "a.shp" else {}
    path = tmp_path / name
    pyogrio.raw.write(
        str(path), meshes, [], [], crs="EPSG:32615", geometry_type="Unknown", layer_options=options
    )
    blocks, line, warnings = read(path)
    assert (blocks, warnings) == (2, [])
    assert "footprints 2" in line


def test_sumos_open_lines_are_joined_and_its_params_are_tags(tmp_path):
    polygons = [
        ('fill="0" shape="0,0 160,0 160,160"', ""),
        ('fill="0" shape="0,0 0,160 160,160"', ""),
        ('fill="0" shape="200,0 360,0 360,160 200,160"', ""),  # whole but for its last side
        ('fill="0" shape="400,0 560,0 560,160"', ""),  # its other half is lost
        ('fill="1" shape="0,200 160,200 160,360"', '<param key="min_height" value="9"/>'),
    ]
    text = "".join(f'<poly id="p" type="building" {shape}>{params}</poly>' for shape, params in polygons)
    (tmp_path / "a.poly.xml").write_text(f"<additional>{text}</additional>")
    blocks, line, (warning,) = read(tmp_path / "a.poly.xml", NO_FRAME)
    assert blocks == 2
    assert "left out: 1 raised" in line
    assert "join into no ring, are left out: 1." in warning
