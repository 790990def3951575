"""Counts on a map with a crossroads, a divided road, a freeway beside a street, and a skewed junction."""

from dataclasses import replace

import numpy as np
import pytest

from rsuplan import InputError
from rsuplan.counts.counters import match_counts
from rsuplan.counts.roads import RoadArrays, read_roads
from rsuplan.counts.spread import Spread
from rsuplan.progress import collect_warnings
from rsuplan.settings.traffic import TrafficSettings
from tests.support.scenarios import both_ways, write_network

NODES = {"c": (400, 0), "w": (0, 0), "e": (800, 0), "f": (1000, 0), "s": (400, -300), "n": (400, 300)}
NODES |= {"d1": (0, 500), "d2": (1000, 500), "d3": (1000, 525), "d4": (0, 525)}
NODES |= {"t1": (0, 700), "t2": (1000, 700), "t3": (1000, 720), "t4": (0, 720)}
NODES |= {"m1": (0, 1000), "m2": (1000, 1000), "m3": (1000, 1060), "m4": (0, 1060)}
NODES |= {"b1": (0, 975), "b2": (1000, 975)}
NODES |= {"x": (1500, 0), "xw": (1300, -170), "xe": (1700, 170), "xs": (1370, -200), "xn": (1630, 200)}
MAIN, ELM, FREEWAY = 'name="Main St"', 'name="Elm St"', 'speed="30"'
EDGES = both_ways({"wc": ("w", "c", MAIN), "ce": ("c", "e", MAIN), "ef": ("e", "f", MAIN)})
EDGES |= both_ways({"sc": ("s", "c", ELM), "cn": ("c", "n", ELM), "beside": ("b1", "b2", 'name="Side Rd"')})
EDGES |= {"east": ("d1", "d2", 'name="Grand Blvd"'), "west": ("d3", "d4", 'name="Grand Blvd"')}
EDGES |= both_ways({"low": ("t1", "t2", 'name="Twin Ave"'), "high": ("t4", "t3", 'name="Twin Ave"')})
EDGES |= {"fast_east": ("m1", "m2", FREEWAY), "fast_west": ("m3", "m4", FREEWAY)}
EDGES |= both_ways({arm: (arm, "x") for arm in ("xw", "xe", "xs", "xn")})


@pytest.fixture(scope="module")
def roads(tmp_path_factory):
    return read_roads(write_network(tmp_path_factory.mktemp("net") / "n.net.xml", NODES, EDGES))


@pytest.fixture
def warnings():
    with collect_warnings() as collected:
        yield collected


@pytest.fixture
def match(roads, tmp_path, warnings):
    def match(*rows, header="x_m,y_m,veh_h,street,direction", **settings):
        (tmp_path / "counts.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
        return match_counts(TrafficSettings(counts=tmp_path / "counts.csv", **settings), roads)

    return match


def weights(counters, roads):
    names = roads.network.column("edge_id")
    rows = (counters.shares @ counters.sections).toarray()
    return [{names[edge]: row[edge] for edge in np.flatnonzero(row)} for row in rows]


@pytest.mark.parametrize(
    ("row", "edges"),
    [
        ("200,8,500,,", "wc -wc"),
        ("200,8,500,,WB", "-wc"),
        ("200,8,500,,80", "wc"),
        ("401,10,500,MAIN STREET,", "ce -ce"),  # nearer to Elm Street
        ("200,60,500,Main St,", "wc -wc"),
        ("403,2,500,,EB", "wc"),  # into the junction, though the point is past it
        ("403,2,500,,SB", "-cn"),
        ("425,5,500,Main St & Elm St,EB", "wc"),
        ("500,498,500,,", "east west"),
        ("500,498,500,,WB", "west"),
        ("500,702,500,,", "low -low high -high"),
        ("500,702,500,,EB", "low high"),
        ("500,982,7000,,", "fast_east fast_west"),  # nearer to the street, which cannot carry it
        ("500,993,300,,", "beside -beside"),  # nearer to the freeway
        ("500,1030,3500,,WB", "fast_west"),
    ],
)
def test_a_point_finds_its_road_and_direction(match, roads, warnings, row, edges):
    assert weights(match(row), roads) == [dict.fromkeys(edges.split(), 1)]
    assert warnings == []


def test_the_directions_at_a_skewed_junction_get_an_approach_each(match, roads):
    counters = match(*(f"1500,0,100,,{direction}" for direction in ("NB", "EB", "SB", "WB")))
    assert weights(counters, roads) == [{"xs": 1}, {"xw": 1}, {"xn": 1}, {"xe": 1}]


def test_a_line_counts_the_mean_along_it_and_not_the_streets_that_it_crosses(match, roads):
    lines = ['"LINESTRING (100 3, 700 3)",500', '"MULTILINESTRING ((-900 524, 900 524))",500']
    along, divided = weights(match(*lines, header="wkt,veh_h"), roads)
    assert along == pytest.approx(dict.fromkeys(["wc", "-wc", "ce", "-ce"], 0.5))
    assert divided == pytest.approx({"east": 1, "west": 1})


def test_names_that_only_label_the_counters_are_no_obstacle(match, roads, warnings):
    counters = match("200,30,1,Site 1,", "600,5,1,Site 2,", "405,200,1,Site 3,")
    assert [max(edges) for edges in weights(counters, roads)] == ["wc", "ce", "cn"]
    assert warnings == []


def test_edge_ids_need_no_position(match, roads):
    counters = match("-wc,10", "gone,20", header="edge_id,veh_h")
    assert weights(counters, roads) == [{"-wc": 1}]
    assert counters.unmatched["reason"].tolist() == ["no such edge for cars"]


def test_counts_that_match_nothing_are_listed(match, warnings):
    counters = match(
        "200,0,1,,", "200,200,1,,", "200,0,1,,NB", "200,30,1,Oak St,", "9000,0,1,,", "600,5,1,Oak,"
    )
    assert counters.unmatched["row"].tolist() == ["line 3", "line 4", "line 5", "line 6"]
    assert counters.unmatched["reason"].tolist()[-1] == "outside the map"
    assert (
        "no road matches 3 of the counts, which are left out: line 3, line 4, line 5 (Oak St)" in warnings[0]
    )
    assert "another name for the road at 1 of the counts: line 7 (Oak)" in warnings[1]


@pytest.mark.parametrize(
    ("header", "row", "advice"),
    [
        ("x_m,y_m,aadt", "-5000,0,100", "The nearest is 5.0 km outside it"),
        ("x_m,y_m,aadt", "200,200,100", "Check their coordinates"),
        ("wkt,aadt", '"LINESTRING (100 200, 300 200)",100', "Check their coordinates"),
        ("edge_id,aadt", "gone,100", 'no edge such as "gone"'),
    ],
)
def test_a_file_of_which_none_matches_is_refused(match, header, row, advice):
    with pytest.raises(InputError, match=f"none of the 1 counts .* is on a road of this map.*{advice}"):
        match(row, header=header)


def test_counts_at_one_place_are_held_out_together(match):
    rows = [f"{place},100,," for place in ("200,0", "600,0", "400,200", "400,-200") for _ in range(2)]
    held_out = match(*rows, held_out_share="25%").table["held_out"].to_numpy().reshape(4, 2)
    assert sorted(held_out.sum(axis=1)) == [0, 0, 0, 2]


def test_a_count_spreads_along_its_street_and_over_its_carriageways(match, roads):
    counters = match("200,0,800,,", "500,702,800,,")
    expected = Spread(roads).expected(*counters.targets(counters.used)[:2])
    edges = [roads.index[name] for name in ("wc", "-ef", "high", "cn")]
    assert expected.along_veh_h[edges] == pytest.approx([400, 400, 200, 0])
    assert 1 > expected.known[edges[0]] > expected.known[edges[1]] > 0.5


def test_turning_counts_add_up_to_their_edge_and_missing_turns_are_warned_of(roads, tmp_path, warnings):
    turns = [("wc", "ce", 70), ("wc", "cn", 20), ("wc", "-sc", 10), ("sc", "cn", 5)]
    rows = "".join(f'<edgeRelation from="{a}" to="{b}" count="{n}"/>' for a, b, n in turns)
    (tmp_path / "turns.xml").write_text(f'<data><interval begin="0" end="900">{rows}</interval></data>')
    counters = match_counts(TrafficSettings(counts=tmp_path / "turns.xml"), roads)
    assert weights(counters, roads) == [{"wc": 1}, {"sc": 1}]
    assert counters.table["veh_h"].tolist() == [400, 20]
    assert len(warnings) == 1
    assert "taken to carry nothing: edge sc." in warnings[0]


def altered(roads, *, without=(), **changes):
    """The roads with some edges gone, and other attributes for the edges of some streets."""
    edges = [
        replace(edge, **changes.get(edge.edge_id.lstrip("-"), {}))
        for edge in roads.network.edges
        if edge.edge_id not in without
    ]
    return RoadArrays(replace(roads.network, edges=tuple(edges)))


def match_on(roads, folder, row):
    (folder / "counts.csv").write_text(f"x_m,y_m,veh_h,street,direction\n{row}")
    return match_counts(TrafficSettings(counts=folder / "counts.csv"), roads)


def test_a_lone_carriageway_gets_half_of_a_count_of_both_directions(roads, tmp_path, warnings):
    cut = altered(roads, without=["fast_west"], fast_east={"road_type": "motorway"})
    assert match_on(cut, tmp_path, "500,1002,3000,,EB").table["veh_h"].tolist() == [3000]
    assert warnings == []
    assert match_on(cut, tmp_path, "500,1002,3000,,").table["veh_h"].tolist() == [1500]
    assert "no other carriageway" in warnings[0]


@pytest.mark.parametrize(
    ("counted", "ref"), [("A12", "E 30;A12"), ("IH0045", "I 45"), ("RD906", "D 906"), ("SH0288", "TX 288")]
)
def test_a_roads_number_finds_it_beside_a_nearer_street(roads, tmp_path, warnings, counted, ref):
    numbered = altered(roads, ce={"ref": ref})
    assert weights(match_on(numbered, tmp_path, f"406,40,500,{counted},"), numbered) == [{"ce": 1, "-ce": 1}]
    assert warnings == []


def test_a_count_on_a_road_without_its_number_is_warned_of(roads, tmp_path, warnings):
    counters = match_on(altered(roads, ce={"ref": "A12"}), tmp_path, "406,40,500,B12,")
    assert counters.table["road"].tolist() == ["Elm St"]
    assert "without that number: line 2 (B12)" in warnings[0]
