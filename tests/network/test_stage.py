import gzip
import os
import subprocess

import pytest

from tests.streets.built import km
from tests.support.maps import (
    OsmMap,
    as_edges,
    box_around,
    degrees,
    grid_blocks,
    line_layer,
    write_edges_grid,
    write_osm_grid,
    write_shapefile_zip,
)
from tests.support.runs import RSUPLAN, contents


def test_the_papers_grid(build):
    built = build.network(grid=3, grid_block_m=500)
    places = {node.getID(): node.getCoord() for node in built.net.getNodes()}
    assert places == {f"v{at}": (at % 3 * 500, 1000 - at // 3 * 500) for at in range(9)}
    assert (len(built.net.getEdges()), built.net.hasGeoProj(), built.warnings) == (24, False, "")


@pytest.mark.parametrize("origin", [(-95.43, 29.72), (-51.2, -30.03), (151.2, -33.87)])
def test_junctions_lie_where_the_map_has_them(build, tmp_path, origin):
    net = build.network(write_osm_grid(tmp_path / "a.osm", origin=origin)).net
    assert net.convertXY2LonLat(*net.getNode("6").getCoord()) == pytest.approx(
        degrees((200, 200), origin), abs=3e-7
    )
    assert net.getBoundary()[:2] == pytest.approx([0, 0], abs=0.02)


def test_shape_nodes_are_merged_and_both_directions_share_a_line(build, tmp_path):
    osm = OsmMap()
    osm.way([(0, 0), (100, 30), (200, 0)], name="Long")
    osm.way([(300, 50), (200, 0)], name="Short")
    osm.way([(300, 50), (500, 50)], name="Fast", maxspeed=70)
    built = build.network(osm.write(tmp_path / "a.osm"))
    there, back = built.edges("Long")
    assert (built.counts["junctions"], len(there.getRawShape())) == (3, 4)
    assert there.getRawShape() == back.getRawShape()[::-1]
    assert [edge.getSpeed() for edge in built.edges("Fast")] == [19.44] * 2


def test_merging_keeps_each_directions_lanes(build, tmp_path):
    osm = OsmMap()
    osm.way([(100, 0), (0, 0)], name="A", **{"lanes:forward": 1, "lanes:backward": 2})
    osm.way([(100, 0), (400, 0)], name="A", **{"lanes:forward": 2, "lanes:backward": 1})
    edges = build.network(osm.write(tmp_path / "a.osm")).edges("A")
    assert {(edge.getRawShape()[0][0] < 1, edge.getLaneNumber()) for edge in edges} == {(True, 2), (False, 1)}


def test_loops_rings_and_parallel_streets_survive(build, tmp_path):
    lines = [
        *grid_blocks(),
        [(0, 0), (-200, 0), (-200, -200), (0, -200), (0, 0)],
        [(200, 0), (200, -100), (400, -100), (400, 0)],
        [(2000, 0), (2200, 0), (2200, 200), (2000, 200), (2000, 0)],
    ]
    built = build.network(write_shapefile_zip(tmp_path / "a.zip", as_edges(line_layer(lines, MTFCC="S1400"))))
    assert (built.counts["road_km"], built.counts["dropped_km"]) == (km(6.8), 0)


def test_a_freeway_does_not_join_the_street_that_it_crosses(build, tmp_path):
    lines = [[(0, 0), end] for end in [(-400, 0), (400, 0), (0, -400), (0, 400)]]
    layer = as_edges(line_layer(lines, MTFCC=["S1100", "S1100", "S1400", "S1400"]))
    built = build.network(write_shapefile_zip(tmp_path / "a.zip", layer))
    assert built.junction_at((0, 0)) is None
    assert all(
        other.getType() == edge.getType() for edge in built.net.getEdges() for other in edge.getOutgoing()
    )
    assert built.counts["road_km"] == km(1.6)


def test_a_short_ramp_does_not_put_a_crossroads_on_the_freeway(build, tmp_path):
    lines = [[(0, y), (x, y)] for y in (0, 15) for x in (-400, 400)] + [[(0, 0), (0, 15)]]
    layer = as_edges(line_layer(lines, MTFCC=["S1100", "S1100", "S1400", "S1400", "S1630"]))
    net = build.network(write_shapefile_zip(tmp_path / "a.zip", layer)).net
    turns = {(edge.getType(), other.getType()) for edge in net.getEdges() for other in edge.getOutgoing()}
    assert ("S1100", "S1630") in turns
    assert ("S1100", "S1400") not in turns


def test_an_island_stays_and_a_scrap_is_reported(build, tmp_path):
    osm = OsmMap().grid()
    osm.way([(3000, 0), (3900, 0)], name="Island")
    osm.way([(0, 3000), (120, 3000)], name="Scrap")
    osm.way([(200, 0), (200, -3)], name="Stub")
    path = osm.write(tmp_path / "a.osm")
    built = build.network(path)
    assert [len(built.edges(name)) for name in ("Island", "Scrap", "Stub")] == [2, 0, 0]
    assert (built.counts["road_km"], built.counts["parts"]) == (km(5.7), 2)
    assert "0.12 km of small separate parts" in built.warnings
    assert len(build.network(path, others={"network.min_part_m": 0}).edges("Scrap")) == 2


@pytest.mark.parametrize("length_m", [0.004, 1, 8])
def test_the_smallest_maps_give_a_network_or_a_clear_error(build, tmp_path, length_m):
    osm = OsmMap()
    osm.way([(0, 0), (length_m, 0)])
    path = osm.write(tmp_path / "a.osm")
    if length_m < 1:
        assert "road" in build.refusal(path)
    else:
        assert len(build.network(path).net.getEdges()) == 2


def test_tiger_takes_the_road_type_table_and_says_so(build, tmp_path):
    path = write_edges_grid(tmp_path / "a.zip", side=4)
    built = build.network(path, others={"network.road_types": {"S1400": {"speed_km_h": 36, "lanes": 3}}})
    kinds = {(edge.getType(), edge.getSpeed(), edge.getLaneNumber()) for edge in built.net.getEdges()}
    assert kinds == {("S1400", 10, 3), ("S1200", 17.88, 2)}
    assert "assumptions" in built.warnings
    assert built.counts["signals"] == 1  # the one crossroads of two highways
    assert "right_before_left" not in {node.getType() for node in built.net.getNodes()}


def test_names_stay_text(build, tmp_path):
    name = '<b>"Rue" d\'Été & 東京 --></b>'
    assert {
        edge.getName()
        for edge in build.network(OsmMap().grid(name=name).write(tmp_path / "a.osm")).net.getEdges()
    } == {name}


@pytest.mark.slow
def test_equal_input_gives_equal_bytes(tmp_path):
    osm = OsmMap().grid()
    for point in [(200, 200), (400, 200), (400, 400)]:
        osm.node(point, highway="traffic_signals")
    made = []
    for seed in ("1", "2"):
        folder = tmp_path / f"país, {seed}"
        folder.mkdir()
        command = [*RSUPLAN, "network", osm.write(folder / "a.osm"), "--out", folder / "run"]
        subprocess.run(command, env=os.environ | {"PYTHONHASHSEED": seed}, check=True, capture_output=True)
        made.append([contents(folder / "run" / stage) for stage in ("streets", "network")])
    assert made[0] == made[1]


@pytest.fixture
def own_net(build, tmp_path):
    """A user's network, packed: a grid with one street that is for buses only."""
    content = (build.network(write_osm_grid(tmp_path / "a.osm")).root / "network/network.net.xml").read_text()
    for lane in ("2#0_0", "-2#0_0"):
        content = content.replace(f'<lane id="{lane}"', f'<lane id="{lane}" allow="bus"')
    (tmp_path / "own.net.xml.gz").write_bytes(gzip.compress(content.encode()))
    return tmp_path / "own.net.xml.gz"


def test_a_sumo_network_is_cut_down_with_its_ids(build, own_net):
    built = build.network(own_net, bbox=box_around(50, 50, 450, 450))
    assert {edge.getID() for edge in built.net.getEdges() if edge.getName() == "Street 1"} == {"2#1", "-2#1"}
    assert built.counts["road_km"] == km(1.4)
    assert built.junction_at((200, 200)).getID() == "6"
    assert "no roads" in build.refusal(own_net, bbox=box_around(5000, 50, 5450, 450))


def test_own_traffic_gets_its_network_unchanged(build, own_net, tmp_path):
    (tmp_path / "a.rou.xml").write_text("<routes/>")
    built = build.network(
        own_net, bbox=box_around(50, 50, 450, 450), others={"traffic.routes": tmp_path / "a.rou.xml"}
    )
    assert (built.root / "network/network.net.xml").read_bytes() == gzip.decompress(own_net.read_bytes())
    assert (built.root / "streets/area.geojson").exists()


def test_a_network_with_no_georeference_stays_so(build):
    path = build.network(grid=3).root / "network/network.net.xml"
    net = build.network(path).net
    assert (net.hasGeoProj(), net.getNode("v2").getCoord()) == (False, (1000, 1000))
    assert "no georeference" in build.refusal(path, bbox=[1, 2, 1.1, 2.1])


def test_the_example_is_berlin_for_cars(build):
    built = build.network(example="berlin-adlershof")
    assert all(edge.allows("passenger") for edge in built.net.getEdges())
    assert built.net.convertXY2LonLat(1300, 1000) == pytest.approx((13.53, 52.43), abs=0.01)
    assert (built.source["name"], built.source["licence"]) == ("Berlin-Adlershof", "ODbL 1.0")
