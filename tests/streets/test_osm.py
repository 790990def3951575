import bz2
import gzip

import pytest

from rsuplan.osm import objects
from rsuplan.osm.tags import speed_m_s
from tests.streets.built import km
from tests.support.maps import OsmMap, box_around, degrees

BOTH_FORMATS = pytest.mark.parametrize("name", ["map.osm", "map.osm.pbf"])
GRID_DEGREES = {3: 8, 4: 4}


@BOTH_FORMATS
@pytest.mark.parametrize("sign", [1, -1], ids=["uploaded", "negative ids"])
@pytest.mark.parametrize("ways_first", [False, True])
def test_order_and_sign_of_ids_do_not_matter(build, tmp_path, name, sign, ways_first):
    built = build.streets(OsmMap(sign=sign).grid().write(tmp_path / name, ways_first=ways_first))
    assert (built.road_km, built.degrees, built.warnings) == (km(4.8), GRID_DEGREES, "")
    assert built.source["credit"] == "© OpenStreetMap contributors"


@pytest.mark.parametrize(
    "save",
    [
        lambda text: gzip.compress(text.encode()),
        lambda text: bz2.compress(text[:500].encode()) + bz2.compress(text[500:].encode()),
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("UTF-8", "UTF-16").encode("utf-16"),
        lambda text: text.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
    ],
    ids=["gzip", "bzip2 in two streams", "BOM", "UTF-16", "Latin-1"],
)
def test_a_file_is_known_by_its_content(build, tmp_path, save):
    path = tmp_path / "São Paulo, centre.dat"
    path.write_bytes(save(OsmMap().grid(name="Praça").text()))
    built = build.streets(path)
    assert (built.road_km, {road.name for road in built.streets.roads}) == (km(4.8), {"Praça"})


@pytest.mark.parametrize("mark", ['action="delete"', 'visible="false"'])
def test_deleted_objects_are_gone(build, tmp_path, mark):
    text = OsmMap().grid().text().replace('<way id="2"', f'<way {mark} id="2"')
    (tmp_path / "josm.osm").write_text(text.replace("</osm>", f'<node id="99" {mark}/></osm>'))
    assert build.streets(tmp_path / "josm.osm").road_km == km(4.2)


@BOTH_FORMATS
def test_no_road_is_drawn_across_a_missing_node(build, tmp_path, name):
    osm = OsmMap()
    osm.way([(0, 0), (100, 0), (200, 500), (300, 0), (400, 0)])
    built = build.streets(osm.write(tmp_path / name, without=[(200, 500)]))
    assert built.road_km == km(0.2)
    assert "lacks 1 of the nodes" in built.warnings


def test_ways_with_no_nodes_at_all_say_so(build, tmp_path):
    osm = OsmMap().grid()
    assert "lacks 16 of the nodes" in build.refusal(osm.write(tmp_path / "ways.osm", without=list(osm.ids)))


def test_coordinates_inside_ways_are_used(build, tmp_path):
    points = [degrees(point) for point in [(0, 0), (300, 0)]]
    refs = "".join(f'<nd ref="{at}" lon="{lon}" lat="{lat}"/>' for at, (lon, lat) in enumerate(points))
    (tmp_path / "geom.osm").write_text(
        f'<osm><way id="1"><bounds/>{refs}<tag k="highway" v="primary"/></way></osm>'
    )
    assert build.streets(tmp_path / "geom.osm").road_km == km(0.3)


@pytest.mark.parametrize(
    ("tags", "heading"),
    [
        ({}, None),
        ({"oneway": "yes"}, "east"),
        ({"oneway": "-1"}, "west"),
        ({"highway": "motorway"}, "east"),
        ({"highway": "motorway", "oneway": "no"}, None),
        ({"junction": "roundabout"}, "east"),
    ],
)
def test_one_way_tags(build, tmp_path, tags, heading):
    osm = OsmMap()
    osm.way([(0, 0), (100, 0), (200, 0)], name="A", **tags)
    road = build.streets(osm.write(tmp_path / "map.osm")).road("A")
    drawn = "east" if road.line.coords[0][0] < road.line.coords[-1][0] else "west"
    assert (drawn if road.oneway else None) == heading
    assert (road.start, road.end) == (("3", "1") if heading == "west" else ("1", "3"))


@pytest.mark.parametrize(
    ("tags", "lanes"),
    [
        ({"lanes": 4}, (2, 2)),
        ({"lanes": 1}, (1, 1)),
        ({"lanes": 3, "lanes:forward": 2}, (2, 1)),
        ({"lanes": 3, "oneway": "yes"}, (3, None)),
        ({"lanes": "many"}, (None, None)),
        ({"lanes": 400}, (None, None)),
    ],
)
def test_lanes_are_shared_between_directions(build, tmp_path, tags, lanes):
    osm = OsmMap()
    osm.way([(0, 0), (200, 0)], name="A", **tags)
    road = build.streets(osm.write(tmp_path / "map.osm")).road("A")
    assert (road.lanes, road.back_lanes) == lanes


@pytest.mark.parametrize(
    ("text", "speed"),
    [
        ("36", 10),
        ("25 mph", 11.18),
        ("DE:urban", 13.89),
        ("DE:zone30", 8.33),
        ("RU:urban", 16.67),
        ("BE-VLG:rural", 19.44),
        ("BE-VLG:motorway", 33.33),
        ("ro:motorway", 36.11),
        ("GB:nsl_restricted", 13.41),
        ("GB:nsl_single", 26.82),
        ("GB:zone20", 8.94),
        ("DE:rural", 27.78),
        ("AR:urban:primary", 16.67),
        ("XX:urban", 13.89),
        ("36;50", 10),
        ("signals", None),
        ("0", None),
    ],
)
def test_speed_limits(text, speed):
    assert speed_m_s(text) == speed


def test_a_limit_that_is_given_only_by_its_rule(build, tmp_path):
    osm = OsmMap()
    osm.way([(0, 0), (200, 0)], name="Rule", **{"maxspeed:type": "RU:urban"})
    osm.way([(0, 50), (200, 50)], name="Sign", maxspeed=36, **{"source:maxspeed": "RU:urban"})
    osm.way([(0, 99), (200, 99)], name="Survey", **{"source:maxspeed": "walk"})
    roads = build.streets(osm.write(tmp_path / "a.osm")).streets.roads
    assert {road.name: road.speed_m_s for road in roads} == {"Rule": 16.67, "Sign": 10, "Survey": None}


@pytest.mark.parametrize("name", ["a.osm", "a.pbf"])
def test_only_turn_bans_that_always_bind_cars_are_kept(build, tmp_path, name):
    binding = [
        {},
        {"except": "bicycle;psv"},
        {"type": "restriction:motorcar"},
        {"restriction": "", "restriction:motor_vehicle": "no_u_turn"},
    ]
    others = [
        {"restriction": "no_right_turn_on_red"},
        {"type": "restriction:hgv"},
        {"restriction": "", "restriction:bus": "no_left_turn"},
        {"restriction": "", "restriction:conditional": "no_left_turn @ (07:00-09:00)"},
        {"hour_on": "07:00", "hour_off": "09:00"},
        {"day_on": "Monday", "day_off": "Friday"},
        {"except": "psv; motor_vehicle"},
    ]
    osm = OsmMap()
    for number, tags in enumerate(binding + others):
        corner = (100, number * 200)
        ways = osm.way([(0, corner[1]), corner]), osm.way([corner, (100, corner[1] + 100)])
        osm.restrict(ways[0], corner, ways[1], **{"restriction": "no_left_turn", **tags})
    rules = build.streets(osm.write(tmp_path / name)).streets.turn_rules
    assert [rule.from_way for rule in rules] == ["1", "3", "5", "7"]


def test_only_public_roads_for_cars_are_kept(build, tmp_path):
    osm = OsmMap()
    kinds = [
        {},
        {"access": "no", "motorcar": "yes"},
        {"access": "private"},
        {"highway": "service"},
        {"motor_vehicle": "no"},
        {"highway": "footway"},
        {"area": "yes"},
    ]
    for row, tags in enumerate(kinds):
        osm.way([(0, row * 50), (1000, row * 50)], **tags)
    path = osm.write(tmp_path / "map.osm")
    built = build.streets(path)
    assert built.road_km == km(2)
    assert list(built.records["streets"].counts["left_out_km"].values()) == [km(1)] * 3
    assert build.streets(path, service_roads=True).road_km == km(4)


def test_a_map_with_nothing_for_cars_is_refused(build, tmp_path):
    assert "no roads that cars" in build.refusal(OsmMap().grid(highway="footway").write(tmp_path / "a.osm"))
    assert "service_roads=true" in build.refusal(OsmMap().grid(highway="service").write(tmp_path / "b.osm"))


@pytest.mark.parametrize("in_memory_bytes", [0, 10**9])
def test_pbf_is_clipped_like_xml(build, tmp_path, monkeypatch, in_memory_bytes):
    monkeypatch.setattr(objects, "IN_MEMORY_BYTES", in_memory_bytes)
    osm = OsmMap().grid(side=8)
    osm.node((200, 200), highway="traffic_signals")
    osm.restrict(2, (400, 200), 11, "no_left_turn")
    osm.way([(-5000, 300), (5000, 300)], name="No node inside")
    box = box_around(100, 100, 500, 500)
    xml, pbf = (build.streets(osm.write(tmp_path / name), bbox=box) for name in ("a.osm", "a.pbf"))
    assert (pbf.road_km, len(pbf.streets.signals), len(pbf.streets.turn_rules)) == (km(2), 1, 1)
    assert pbf.streets == xml.streets


def test_overlapping_extracts_are_joined(build, tmp_path):
    osm = OsmMap().grid()
    everything = osm.ways
    osm.ways = everything[:6]
    first = osm.write(tmp_path / "first.osm")
    osm.ways = everything[3:]
    built = build.streets(first, osm.write(tmp_path / "second.pbf"))
    assert (built.road_km, built.degrees) == (km(4.8), GRID_DEGREES)


def test_a_saved_reply_with_an_error_remark_is_refused(build, tmp_path):
    path = (
        OsmMap().grid().write(tmp_path / "a.osm", extra="<remark> runtime error: Query timed out. </remark>")
    )
    assert "Query timed out" in build.refusal(path)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('lat="29.7200000"', 'lat="north"', "node 1 has a bad number"),
        ('lat="29.7200000"', 'lat="nan"', "not on Earth"),
        ('lat="29.7200000"', 'lat="129.72"', "not on Earth"),
        ('<nd ref="1"/>', "<nd/>", "lacks the attribute 'ref'"),
    ],
)
def test_bad_values_are_named(build, tmp_path, old, new, words):
    (tmp_path / "a.osm").write_text(OsmMap().grid().text().replace(old, new, 1))
    assert words in build.refusal(tmp_path / "a.osm")
