"""What a city asks for, and what an engineer would do by hand, on a grid of named streets with no traffic."""

import re

import numpy as np
import pytest
import shapely

import rsuplan
from rsuplan.counts.match import is_street
from rsuplan.model.problem import RoadGraph
from rsuplan.placement.busiest import busiest_first, busiest_sites
from tests.support.maps import OsmMap, degrees, line_layer
from tests.support.runs import cli, ok, options, read_csv

# Streets 0 to 5 run east, 200 m apart, and 6 to 11 north. A unit covers the four blocks that meet at it.
SETTINGS = {"delay.model": "constant", "delay.bound_s": 1, "cost.cabled": 2, "cost.currency": "EUR"}
SETTINGS |= {"radio.cabled_range_m": 210, "radio.wireless_range_m": 210, "placement.effort": 0.1}


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    folder = tmp_path_factory.mktemp("priorities")
    streets = OsmMap().grid(6)
    streets.way([(0, 0), (-150, 0)], name="Street 0")  # so that no street bends round a corner
    streets.way([(1000, 0), (1150, 0)], name="E Street 0")
    ok("delays", streets.write(folder / "town.osm"), "--out", folder / "run", *options(SETTINGS))
    return folder / "run"


def place(town, tmp_path, *words, **settings):
    given = options({f"placement.{key}": value for key, value in settings.items()})
    return cli("place", town, "--out", tmp_path / "run", *given, *words)


def layouts(tmp_path):
    return rsuplan.open_run(tmp_path / "run").layouts()


def test_required_roads_come_first_under_every_goal_and_the_rest_still_counts(town, tmp_path):
    ended = place(
        town,
        tmp_path,
        "--budget",
        "9,20%",
        "--algorithm",
        "utility,search,exact",
        "--phases",
        "7,9",
        must_serve="street 0",
    )
    found = layouts(tmp_path)
    assert {layout.must_serve_share for layout in found.values()} == {1}
    assert '"street 0" is E Street 0, Street 0; 7 segments' in ended.stderr
    assert all((layout.value, layout.total) == (layout.covered, layout.segments) for layout in found.values())
    assert found["exact-b9"].upper_bound == found["search-b9"].value > found["phase-b7"].value > 7
    assert found["search-t20"].value >= 0.2 * found["search-t20"].total
    assert re.search(r"must serve +cost +units\n9 EUR +exact-b9 .* 100% +9 EUR", ended.stdout)

    place(town, tmp_path, "--budget", "9", "--algorithm", "search", must_serve="", phases="")
    assert (
        layouts(tmp_path)["search-b9"].value > found["search-b9"].value
    )  # the edge of the map is a poor buy


def test_a_budget_too_small_for_them_says_what_is_left_and_what_it_would_cost(town, tmp_path):
    line = tmp_path / "corridor.geojson"
    line_layer([[(-20, 408), (1020, 408)]]).to_file(line)
    ended = place(town, tmp_path, "--budget", "2", "--algorithm", "search", must_serve=line)
    left = read_csv(tmp_path / "run/placement/unserved.csv")
    assert layouts(tmp_path)["search-b2"].must_serve_share == pytest.approx(0.4, abs=0.01)
    assert [(row["name"], row["can_be_served"]) for row in left] == [("Street 2", "true")] * 3
    assert re.search(
        r"search-b2 leaves (599|600|601) m of must_serve uncovered: \d+ m of Street 2", ended.stderr
    )
    assert "Adding units to cover it would cost 3 EUR." in ended.stderr


def test_a_required_road_that_no_allowed_site_reaches_is_named(town, tmp_path):
    poles = tmp_path / "poles.csv"
    poles.write_text("lon,lat\n{},{}\n".format(*degrees((200, 400))))
    words = "--budget", "9", "--algorithm", "gain", "--set", f"sites.candidates={poles}"
    ended = place(town, tmp_path, *words, must_serve="Street 2")
    assert re.search(r"No unit on an allowed site can cover (599|600|601) m of it", ended.stderr)
    assert {row["can_be_served"] for row in read_csv(tmp_path / "run/placement/unserved.csv")} == {"false"}


def test_hot_spots_draw_a_unit_and_leave_the_rest_counting(town, tmp_path):
    crashes = tmp_path / "crashes.csv"
    crashes.write_text("lon,lat\n{},{}\n{},{}\n".format(*degrees((600, 1000)), *degrees((5000, 0))))
    ended = place(town, tmp_path, "--budget", "2,8", "--algorithm", "search", "--details", hot_spots=crashes)
    one, more = layouts(tmp_path).values()
    assert (one.hot_spot_share, one.covered, one.value, one.total) == (1, 3, 9, one.segments + 6)
    assert more.value == more.covered + 6 > 20
    assert ended.stdout.count(f" {3 / one.segments:.1%}") >= 2  # the headline is not weighted, nor its column
    assert "segments, weighted" in ended.stdout
    assert "hot spots covered" in ended.stdout
    assert "no road is within 50 m of 1 of 2 rows" in ended.stderr


@pytest.mark.parametrize(
    ("setting", "given", "words"),
    [
        ("must_serve", "Stret 3", 'no street "Stret 3". Did you mean "Street 3"?'),
        ("must_serve", shapely.Point(degrees((0, 0))), "For points, set hot_spots"),
        (
            "must_serve",
            shapely.LineString([degrees((100, 100)), degrees((900, 100))]),
            "no line along a road",
        ),
        ("hot_spots", shapely.Point(degrees((100, 100))), "no hot spot within 50 m"),
    ],
)
def test_what_is_not_on_the_map_is_refused(town, tmp_path, setting, given, words):
    if not isinstance(given, str):
        (tmp_path / "asked.csv").write_text(f'wkt\n"{given.wkt}"\n')
        given = tmp_path / "asked.csv"
    assert words in place(town, tmp_path, **{setting: given}).error


@pytest.mark.parametrize(
    ("typed", "mapped", "is_it"),
    [
        ("maryland avenue", "Maryland Ave NE", True),
        ("Maryland Avenue Northeast", "Maryland Ave NE", True),
        ("Maryland Ave NE", "Maryland Ave SW", False),
        ("North Main St", "N Main Street", True),
        ("N Main St", "S Main St", False),
        ("5th Street", "5th Ave", False),
        ("0 Avenue", "0 Ave", True),
    ],
)
def test_a_street_is_found_however_it_is_abbreviated(typed, mapped, is_it):
    assert is_street(typed, mapped) == is_it


def test_busiest_takes_junctions_by_traffic_a_range_apart_on_the_nearest_allowed_sites():
    # A main road of five junctions 100 m apart, each with a side street, and one pole off the road.
    xy_m = np.array([*([x, y] for y in (0, 60) for x in range(0, 700, 100)), [405, -8]], float)
    ends = np.array([*([at, at + 1] for at in range(6)), *([at, at + 7] for at in range(1, 6))])
    flows = np.array([*[10.0] * 6, 1, 2, 3, 5, 4])
    graph = RoadGraph(xy_m, ends, np.ones(len(ends)))
    order = busiest_first(graph, flows)
    assert order[:5].tolist() == [4, 5, 3, 2, 1]
    assert busiest_first(graph, flows, np.arange(len(ends)) == 6)[0] == 1

    def sites(prices, standing=(), budget=np.inf, view=lambda site: -site):
        return list(
            busiest_sites(xy_m, order, prices, np.array(standing, int), view=view, range_m=200, budget=budget)
        )

    prices = np.full(len(xy_m), 10.0)
    assert (sites(prices)[:2], sites(prices, budget=19), sites(prices, [5], 20)) == ([4, 2], [4], [3, 1])
    assert sites(prices, budget=10, view=float) == [14]  # it is about as near, and sees more
    prices[[4, 2]] = np.inf, 11
    assert sites(prices, budget=20) == [14, 1]
