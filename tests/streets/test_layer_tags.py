"""What the columns of a layer of lines are taken to say."""

import json

import geopandas as gpd
import pytest

from tests.streets.built import km
from tests.support.maps import OsmMap, line_layer


@pytest.fixture
def read(build, tmp_path):
    """Build streets named 0, 1, ... that are each drawn 1 km eastwards, from lists of cells."""

    def built(suffix=".geojson", **columns):
        count = len(next(iter(columns.values())))
        lines = [[(0, 50 * row), (1000, 50 * row)] for row in range(count)]
        layer = line_layer(lines, name=[str(row) for row in range(count)], **columns)
        path = tmp_path / f"city{suffix}"
        if suffix == ".parquet":
            layer.to_parquet(path)
        else:
            path.write_text(layer.to_json())
        return build.streets(path)

    return built


def by_row(built, describe, count):
    found = {int(road.name): describe(road) for road in built.streets.roads}
    return [found.get(row, "-") for row in range(count)]


def arrow(road):
    return "=" if not road.oneway else ">" if road.line.coords[0] < road.line.coords[-1] else "<"


@pytest.mark.parametrize(
    ("columns", "arrows"),
    [
        ({"Direction": [1, -1, 0]}, "><="),
        (
            {"ONEWAY_DIR_CODE": [1.0, -1.0, None], "ONEWAY_DIR_CODE_DESC": ["Follow", "Opposite", "Not"]},
            "><=",
        ),
        ({"DIR_TRAVEL": ["F", "T", "B"], "PRE_DIR": ["N", "S", "E"]}, "><="),
        ({"subtype": ["road"] * 3, "class": "primary", "oneway": ["FT", "TF", "B"]}, "><="),
        ({"oneway": ["F", "T", "B"]}, "><="),
        ({"trafdir": ["FT", "TF", "TW", "NV"]}, "><=-"),
        ({"TrafDir": ["W", "A", "T", "P", " "]}, "><=--"),
        ({"TRAFFICDIR": ["Same direction", "Opposite direction", "Both directions"]}, "><="),
        ({"SENS": ["Sens direct", "Sens inverse", "Double sens"]}, "><="),
        ({"ONEWAY": ["Y", "Y", "N"], "ONEWAY_DIR": ["E", "W", None]}, "><="),
        ({"one_way": ["EB", "Westbound", "Two-Way", "N"]}, "><=="),
    ],
    ids=lambda value: "+".join(value) if isinstance(value, dict) else "",
)
def test_direction_codes(read, columns, arrows):
    built = read(**columns)
    assert "".join(by_row(built, arrow, len(arrows))) == arrows
    assert "two-way" not in built.warnings


@pytest.mark.parametrize(
    "columns",
    [{"Direction": ["N", "S"]}, {"Direction": [1, 1]}, {"DIR": [1, 2]}, {"OneWay": ["T", "F"]}],
    ids=str,
)
def test_doubtful_directions_are_named_and_not_used(read, columns):
    built = read(**columns)
    assert by_row(built, arrow, 2) == ["=", "="]
    assert f'"{next(iter(columns))}"' in built.warnings


@pytest.mark.parametrize(
    ("columns", "types"),
    [
        (
            {
                "FEATURE_CODE_DESC": [
                    "Local",
                    "Major Arterial",
                    "River",
                    "Major Railway",
                    "Major Shoreline",
                    "Laneway",
                ]
            },
            "residential secondary - - - -",
        ),
        ({"class": ["tertiary", "trunk_link", "service", "track", "footway"]}, "tertiary trunk_link - - -"),
        (
            {"TYPE": ["Road", "Road", "Creek"], "ROAD_CLASS": ["Collector", None, None]},
            "tertiary unclassified -",
        ),
        (
            {"road_function": ["A Road", "Minor Road", "Restricted Local Access Road"]},
            "primary unclassified -",
        ),
        ({"rw_type": [1, 2, 14, 1], "status": [2, 2, 2, 3], "trafdir": "TW"}, "unclassified motorway - -"),
        (
            {"class": ["Local", "Local", "Private Street"], "STATUS": ["Built", "Proposed", None]},
            "residential - -",
        ),
        ({"ST_TYPE": ["Street", "Trail", "Highway"]}, "unclassified unclassified unclassified"),
        ({"TYPE": ["Road", "Trail", "Ave"]}, "unclassified unclassified unclassified"),
        ({"class": ["Local", "Local"], "BIKE_CLASS": ["Bike Path", "Trail"]}, "residential residential"),
    ],
    ids=lambda value: "+".join(value) if isinstance(value, dict) else "",
)
def test_classes(read, columns, types):
    assert by_row(read(**columns), lambda road: road.road_type, len(types.split())) == types.split()


def test_whatever_is_left_out_or_not_understood_is_said(read):
    warnings = read(Class=["Local", "River", "River", "Zone 4"], Thru_Lanes=2, Posted_Speed=30).warnings
    for words in (
        'no roads by "Class" are left out: River (2 in all)',
        "(Zone 4)",
        "Thru_Lanes",
        "Posted_Speed",
    ):
        assert words in warnings
    assert 'no column of road classes (the values of "FCODE" are' in read(FCODE=[201, 305]).warnings


def test_a_speed_that_names_its_unit_is_used_from_geoparquet(read):
    built = read(".parquet", SpeedLimit=["25 MPH", "36 km/h"], oneway=[True, False])
    assert [(road.speed_m_s, road.oneway) for road in built.streets.roads] == [(11.18, True), (10, False)]


def test_osm_that_came_through_gdal_keeps_its_tags(build, tmp_path):
    osm = OsmMap()
    osm.way(
        [(0, 0), (500, 0)], "secondary", name="A", note='a "b", c\\', oneway=-1, maxspeed="20 mph", lanes=2
    )
    osm.way([(0, 50), (500, 50)], name="B", lanes=3, bridge="yes", **{"lanes:forward": 2})
    osm.way([(0, 100), (500, 100)], name="C")
    osm.way([(0, 150), (500, 150)], access="private")
    osm.way([(0, 200), (500, 200)], "", waterway="river")
    gpd.read_file(osm.write(tmp_path / "a.osm"), layer="lines").to_file(tmp_path / "a.gpkg")
    direct, converted = (
        {
            road.name: (arrow(road), road.speed_m_s, road.lanes, road.back_lanes, road.off_grade)
            for road in build.streets(tmp_path / name).streets.roads
        }
        for name in ("a.osm", "a.gpkg")
    )
    assert converted == direct
    assert (converted.keys(), converted["A"]) == ({"A", "B", "C"}, ("<", 8.94, 2, None, False))


@pytest.mark.parametrize(
    "pack", [dict, json.dumps, lambda tags: list(tags.items())], ids=["map", "json", "pairs"]
)
def test_osm_with_every_tag_in_one_column(read, pack):
    tags = [{"highway": "primary", "oneway": "yes"}, {"highway": "motorway"}, {"railway": "rail"}]
    built = read(tags=[pack(some) for some in tags])
    assert (by_row(built, arrow, 3), built.warnings) == ([">", ">", "-"], "")


def test_osm_with_a_column_for_each_tag(read):
    others = {"oneway:moped": ["-1", "no", None], "direction": [None, "backward", None]}
    built = read(highway=["primary"] * 3, oneway=["yes", None, "reversible"], **others)
    assert by_row(built, arrow, 3) == [">", "=", "="]
    assert "(reversible)" in built.warnings


def test_osm_that_lost_its_tags_says_so(read):
    assert "assumed to be two-way" in read(highway=["primary"]).warnings
    built = read(highway=["primary"], other_tags='"lanes"=>"2","name:de"=>"Hauptstr')
    assert (built.road_km, built.road("0").lanes) == (km(1), 1)
    assert "tags of 1 lines are cut off" in built.warnings
