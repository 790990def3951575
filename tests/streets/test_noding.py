from collections import Counter

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from rsuplan.streets.noding import node_lines
from rsuplan.streets.roads import Road, lines_of, roads_at
from tests.support.maps import grid_lines


def noded(lines, crossings="join", **attributes):
    roads = [Road(shapely.LineString(line), "residential", **attributes) for line in lines]
    return node_lines(roads, crossings=crossings)[0]


def degrees(roads):
    return Counter(len(at) for at in roads_at(roads).values() if len(at) != 2)


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        ([(50, 0), (50, 80)], {1: 3, 3: 1}),
        ([(50, 0.8), (50, 80)], {1: 3, 3: 1}),
        ([(50, 3), (50, 80)], {1: 4}),
        ([(50, -80), (50, 80)], {1: 4, 4: 1}),
        ([(100.7, 0), (200, 0)], {1: 2}),
        ([(30, 0), (60, 0), (60, 80)], {1: 3, 3: 1}),
    ],
    ids=["T on the middle", "stops short", "stops well short", "crosses", "gap", "overlaps"],
)
def test_lines_meet_where_they_touch(other, expected):
    assert degrees(noded([[(0, 0), (100, 0)], other])) == expected


def test_a_lone_crossing_without_a_vertex_in_a_noded_layer_is_a_bridge():
    lines = [*grid_lines(6), [(100, 100), (100, 300)]]
    roads, bridges = node_lines(
        [Road(shapely.LineString(line), "residential") for line in lines], crossings="judge"
    )
    assert (degrees(roads)[4], bridges) == (16, 1)
    assert degrees(noded([[line[0], line[-1]] for line in grid_lines(6)], "judge"))[4] == 16


def test_opposite_one_way_lines_are_one_two_way_street():
    (road,) = noded([[(0, 0), (100, 0)], [(100, 0), (0, 0)]], oneway=True, lanes=2)
    assert (road.oneway, road.lanes, road.back_lanes) == (False, 2, 2)


def test_a_finely_drawn_curve_keeps_its_length():
    angles = np.linspace(0, np.pi, 1500)
    curve = 30 * np.column_stack((np.cos(angles), np.sin(angles)))
    assert shapely.length(lines_of(noded([curve]))).sum() == pytest.approx(30 * np.pi, rel=0.01)


LATTICE = st.tuples(st.integers(0, 4), st.integers(0, 4)).map(lambda point: (point[0] * 500, point[1] * 500))
ANYWHERE = st.tuples(st.floats(0, 6), st.floats(0, 6))


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.lists(st.lists(LATTICE, min_size=2, max_size=4), min_size=1, max_size=5))
def test_noding_agrees_with_an_exact_overlay(lines):
    roads = noded(lines)
    pieces = [
        piece
        for piece in shapely.get_parts(
            shapely.union_all([shapely.LineString(line) for line in lines], grid_size=1e-4)
        )
        if piece.length
    ]
    ends = Counter(piece.coords[at] for piece in pieces for at in (0, -1))
    assert shapely.length(lines_of(roads)).sum() == pytest.approx(
        sum(piece.length for piece in pieces), abs=0.1
    )
    assert degrees(roads) == Counter(count for count in ends.values() if count != 2)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.lists(st.lists(ANYWHERE, min_size=2, max_size=5), min_size=1, max_size=6))
def test_a_tangle_within_the_tolerances_still_gives_sound_roads(lines):
    places = {}
    for road in noded(lines):
        assert road.line.length > 0
        assert places.setdefault(road.start, road.line.coords[0]) == road.line.coords[0]
        assert places.setdefault(road.end, road.line.coords[-1]) == road.line.coords[-1]
