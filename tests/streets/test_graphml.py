import gzip

import networkx as nx
import pytest

from tests.streets.built import km
from tests.support.maps import OsmMap


@pytest.fixture(scope="module")
def osmnx():
    import osmnx

    return osmnx


@pytest.fixture(scope="module")
def osm_path(tmp_path_factory):
    osm = OsmMap().grid(maxspeed="25 mph", lanes=2)
    osm.way([(0, 0), (-100, 0), (-100, 200), (0, 200)], name="Against", oneway="-1")
    osm.way([(600, 0), (700, 0), (700, 100), (600, 0)], name="Loop")
    osm.way([(0, 600), (0, 700)], "footway")
    osm.node((200, 200), highway="traffic_signals")
    return osm.write(tmp_path_factory.mktemp("osm") / "map.osm")


@pytest.mark.parametrize("form", ["simplified", "unsimplified", "projected", "undirected", "gzip"])
def test_every_form_gives_the_streets_of_the_osm_file(build, tmp_path, osmnx, osm_path, form):
    graph = osmnx.graph_from_xml(osm_path, simplify=form != "unsimplified")
    if form == "projected":
        graph = osmnx.project_graph(graph)
    if form == "undirected":
        graph = osmnx.convert.to_undirected(graph)
    path = tmp_path / "map.graphml"
    osmnx.save_graphml(graph, path)
    if form == "gzip":
        path.write_bytes(gzip.compress(path.read_bytes()))

    built, direct = build.streets(path), build.streets(osm_path)
    assert (built.road_km, built.degrees) == (km(direct.road_km), direct.degrees)
    assert built.streets.signals == direct.streets.signals != frozenset()
    against = [road for road in built.streets.roads if road.name == "Against"]
    assert {road.oneway for road in against} == {True}
    starts, ends = {road.start for road in against}, {road.end for road in against}
    assert (starts - ends, ends - starts) == ({direct.road("Against").start}, {direct.road("Against").end})
    assert {(road.speed_m_s, road.lanes) for road in built.streets.roads if "Street" in road.name} == {
        (11.18, 1)
    }


def test_named_nodes_get_ids_that_sumo_takes(build, tmp_path):
    graph = nx.DiGraph([("a b", "c|d"), ("c|d", "a b"), ("c|d", "é")])
    for at, node in enumerate(graph):
        graph.add_node(node, x=15 + at * 0.002, y=48.0)
    nx.write_graphml(graph, tmp_path / "own.graphml")
    net = build.network(tmp_path / "own.graphml").net
    assert (len(net.getNodes()), len(net.getEdges())) == (3, 3)


def test_a_graph_without_positions_is_refused(build, tmp_path):
    nx.write_graphml(nx.path_graph(3), tmp_path / "abstract.graphml")
    message = build.refusal(tmp_path / "abstract.graphml")
    assert "need x and y" in message
    assert "KeyError" not in message
