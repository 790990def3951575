"""Kerb sites beside roads that the network lacks."""

import numpy as np
import pytest
import shapely

from rsuplan.graph.kerbs import mapped_surface
from rsuplan.runs import paths
from rsuplan.saved_run import SavedRun
from tests.support.maps import OsmMap, box_around, degrees
from tests.support.runs import run

KERB = {"sites.stand": "kerb", "radio.buildings": "blocks"}
ONE_WAY = {"highway": "primary", "oneway": "yes", "lanes": "3"}
# Each road's line, half its width, and its tags. The area ends at 500 m east and 150 m north.
ROADS = [
    ([(x_m, 0) for x_m in range(0, 701, 100)], 4.8, ONE_WAY),
    *(([(x_m, 0), (x_m, -200)], 3.2, {}) for x_m in (100, 200, 300)),
    ([(100, 0), (100, 100)], 3.2, {"motor_vehicle": "no", "bus": "yes"}),
    ([(200, 0), (200, 100)], 3.2, {"highway": "service"}),
    ([(300, 0), (300, 100)], 3.2, {"highway": "busway"}),
    ([(400, 0), (400, 151)], 3.2, {}),
    ([(350, 151), (400, 151), (450, 151)], 3.2, {}),
]


def gaps_m(saved, roads):
    """How far each kerb site lies from the nearest of some roads' edges."""
    lines = [
        shapely.LineString(saved.frame.from_map(np.array(list(map(degrees, road[0]))))) for road in roads
    ]
    surface = shapely.buffer(lines, [road[1] for road in roads], cap_style="flat")
    return shapely.distance(shapely.points(saved.graph.xy_m[saved.graph.at_kerb]), shapely.union_all(surface))


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    streets = OsmMap()
    for points, _, tags in ROADS:
        streets.way(points, **tags)
    return streets.write(tmp_path_factory.mktemp("kerbs") / "town.osm")


def test_no_site_lies_in_a_road_that_was_cut_or_left_out(town, tmp_path):
    run(tmp_path, KERB | {"map.file": town, "map.bbox": box_around(-50, -250, 500, 150)}, until="graph")
    saved = SavedRun.open(tmp_path)
    assert 0.95 < gaps_m(saved, ROADS).min() < gaps_m(saved, ROADS).max() < 3
    # The three junctions keep the site on their far side, and the cut end of the main road has one too.
    beside = saved.graph.sites["beside"].dropna()
    assert [(beside == node).sum() for node in ("2", "3", "4")] == [3, 3, 3]
    assert beside.str.startswith("cut").any()


def test_the_outside_of_a_bend_into_a_service_road_is_roadway_too(tmp_path):
    streets = OsmMap()
    streets.way([(0, 0), (100, 0)])
    streets.way([(100, 0), (20, -60)], "service")
    run(tmp_path / "run", KERB | {"map.file": streets.write(tmp_path / "a.osm")}, until="graph")
    surface = mapped_surface(
        [(saved := SavedRun.open(tmp_path / "run")).streets, saved.layer(paths.OTHER_ROADS)], saved.study
    )
    assert shapely.contains_xy(surface, *saved.frame.from_map(np.array([degrees((102, -1))]))[0]).any()


def test_no_site_lies_in_a_lane_that_was_cut_from_a_sumo_network(town, tmp_path):
    run(tmp_path / "whole", {"map.file": town}, until="network")
    network = (tmp_path / "whole/network/network.net.xml").rename(tmp_path / "town.net.xml")
    # The side streets' middles lie outside the area, so the main road runs past their mouths.
    run(
        tmp_path / "cut",
        KERB | {"map.file": network, "map.bbox": box_around(-50, -50, 750, 50)},
        until="graph",
    )
    assert gaps_m(SavedRun.open(tmp_path / "cut"), ROADS[:4]).min() > 0.95
