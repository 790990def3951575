"""Real files against lengths and counts that were measured without this code."""

import pytest

from tests.support.paths import SHARED, needs_shared

MAPS = SHARED / "maps"

pytestmark = [needs_shared, pytest.mark.slow]


@pytest.mark.parametrize(("name", "road_km"), [("tl_2018_11001_roads.zip", 2029), ("tgr06075.zip", 2019)])
def test_lengths_of_whole_counties(build, name, road_km):
    assert build.streets(MAPS / "tiger" / name).road_km == pytest.approx(road_km, rel=0.005)


def test_roads_and_edges_of_one_county_agree(build):
    roads, edges = (build.network(MAPS / f"tiger/tl_2020_51063_{kind}") for kind in ("roads", "edges"))
    for built in (roads, edges):
        assert built.road_km == pytest.approx(1646, rel=0.005)
        assert built.counts["road_km"] == pytest.approx(1646, rel=0.02)
    assert roads.counts["junctions"] == pytest.approx(edges.counts["junctions"], rel=0.03)


@pytest.mark.parametrize(
    ("name", "box", "side"),
    [
        ("houston/museum_district.graphml", None, "right"),
        ("houston/montrose_buffalo_bayou.graphml", "-95.40,29.755,-95.385,29.77", "right"),
        ("osm/krems_josm.osm.gz", None, "right"),
        ("osm/manchester_levenshulme_overpass.osm", None, "left"),
        ("osm/west_oakland_osmconvert.osm.bz2", None, "right"),
        ("osm/porto_alegre_osmconvert.osm.pbf", "-51.23,-30.05,-51.21,-30.035", "right"),
        ("osm/rhein_neckar_josm.osm.pbf", "8.46,49.48,8.48,49.495", "right"),
        ("tiger/TGR11001", "-77.025,38.878,-77.005,38.893", "right"),
        ("tiger/tl_2008_36061_edges.zip", "-73.95,40.835,-73.925,40.857", "right"),
    ],
)
def test_every_kind_of_file_gives_a_sound_network(build, name, box, side):
    built = build.network(MAPS / name, bbox=box)
    net, counts = built.net, built.counts
    assert counts["driving_side"] == side
    assert counts["road_km"] + counts["dropped_km"] == pytest.approx(built.road_km, abs=0.05)
    assert counts["road_km"] > 0.95 * built.road_km
    assert counts["signals"] > 0 or name.startswith("tiger")
    for edge in net.getEdges():
        if edge.getID().startswith("-"):
            assert edge.getRawShape() == net.getEdge(edge.getID()[1:]).getRawShape()[::-1]
    assert sum(bool(edge.getName()) for edge in net.getEdges()) > 0.5 * len(net.getEdges())
