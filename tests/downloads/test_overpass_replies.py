"""Replies that people save from Overpass, which must give the same streets as the plain XML."""

import json
from xml.etree import ElementTree

import pytest

from tests.streets.built import km
from tests.support.maps import OsmMap, box_around


@pytest.fixture
def plain(tmp_path):
    osm = OsmMap().grid(maxspeed=30)
    osm.node((200, 200), highway="traffic_signals")
    osm.restrict(2, (400, 200), 7, "no_left_turn")
    return osm.write(tmp_path / "plain.osm")


def elements(path, out):
    """The objects of an XML file as Overpass gives them in JSON, for `out body`, `geom` or `tags geom`."""
    root = ElementTree.parse(path).getroot()
    points = {
        node.get("id"): {key: float(node.get(key)) for key in ("lat", "lon")} for node in root.iter("node")
    }
    found = []
    for item in reversed(root):
        element = {"type": item.tag, "id": int(item.get("id"))}
        if tags := {tag.get("k"): tag.get("v") for tag in item.iter("tag")}:
            element["tags"] = tags
        refs = [part.get("ref") for part in item.iter("nd")]
        if item.tag == "node":
            element |= points[item.get("id")]
        if refs and "tags" not in out:
            element["nodes"] = [int(ref) for ref in refs]
        if refs and "geom" in out:
            element["geometry"] = [points[ref] for ref in refs]
        if item.tag == "relation" and "tags" not in out:
            element["members"] = [part.attrib | {"ref": int(part.get("ref"))} for part in item.iter("member")]
        if tags or out == "body":
            found.append(element)
    return found


def saved(path, found, *, encoding="utf-8", **others):
    path.write_text(json.dumps({"version": 0.6, "elements": found, **others}, indent=1), encoding=encoding)
    return path


@pytest.mark.parametrize(("out", "encoding"), [("body", "utf-8"), ("geom", "utf-16")])
def test_json_gives_the_same_streets(build, tmp_path, plain, out, encoding):
    path = saved(tmp_path / "export.json", elements(plain, out), encoding=encoding)
    built, expected = (build.streets(file, bbox=box_around(100, 100, 500, 500)) for file in (path, plain))
    assert built.streets == expected.streets
    assert (built.road_km, len(built.streets.signals), len(built.streets.turn_rules)) == (km(1.6), 1, 1)


def test_ways_with_positions_and_no_node_ids_still_meet(build, tmp_path, plain):
    (tmp_path / "folder").mkdir()
    saved(tmp_path / "folder/a.json", elements(plain, "tags geom"))
    built = build.network(tmp_path / "folder")
    assert (built.road_km, built.degrees) == (km(4.8), {3: 8, 4: 4})


def test_a_way_stops_where_the_querys_box_cut_it(build, tmp_path, plain):
    way = next(element for element in elements(plain, "geom") if element["type"] == "way")
    way["geometry"][0] = None
    assert build.streets(saved(tmp_path / "a.json", [way])).road_km == km(0.4)


def test_xml_with_points_inside_a_relations_members(build, tmp_path, plain):
    path = tmp_path / "geom.osm"
    path.write_text(plain.read_text().replace('role="to"/>', 'role="to"><nd lat="29" lon="-95"/></member>'))
    assert build.streets(path).streets == build.streets(plain).streets


def test_incomplete_replies_are_refused(build, tmp_path, plain):
    path = saved(tmp_path / "a.json", elements(plain, "body"), remark="runtime error: Query timed out.")
    assert "Query timed out" in build.refusal(path)
    assert "out geom" in build.refusal(saved(path, elements(plain, "tags")))
