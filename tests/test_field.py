"""Layouts that are planned to be built: at the kerb, with links that have room, and over a hill."""

import re
from dataclasses import replace
from unittest import mock

import numpy as np
import pytest
import shapely
import sumolib

import rsuplan
from rsuplan.graph.locations import Locations
from rsuplan.model.layout import recommended
from rsuplan.placement.dominance import undominated
from rsuplan.replay.figures import replay_layouts
from rsuplan.saved_run import SavedRun
from tests.support.browser import chromium, needs_chromium, open_page
from tests.support.built_town import BLOCKS, SETTINGS, osm_town
from tests.support.maps import OsmMap, degrees
from tests.support.paths import needs_shared
from tests.support.rasters import write_raster
from tests.support.runs import check_layout, ok, options, properties, read_csv, read_json, remade, run

KERB = {"sites.stand": "kerb", "delay.model": "constant"}
# This one leaves no room for a pole at the north-east corner of the junction at 200, 200.
KIOSK = shapely.box(204, 204, 220, 220)


TWO_LANES = {"oneway": "yes", "lanes": "2"}


def hill(x_m, y_m):
    """A hill of 25 m, on the street between the junctions at 200, 400 and 400, 400."""
    return 50 + np.maximum(25 - np.hypot(x_m - 300, y_m - 400) / 2.5, 0)


@pytest.fixture(scope="module")
def field(tmp_path_factory):
    """A run under the preset, and what it printed."""
    folder = tmp_path_factory.mktemp("field")
    streets, raster = (
        osm_town([*BLOCKS, KIOSK]).write(folder / "town.osm"),
        write_raster(folder / "hill.tif", hill),
    )
    settings = SETTINGS | {"placement.algorithms": "utility,search", "traffic.demand": "local"}
    ended = ok(
        "run",
        streets,
        "--preset",
        "field",
        "--elevation",
        raster,
        "--out",
        folder / "run",
        *options(settings),
    )
    return SavedRun.open(folder / "run"), ended.stdout


def site_at(saved, point):
    """The index of the site nearest to a point of the test map."""
    return int(np.hypot(*(saved.graph.xy_m - saved.frame.from_map(np.array([degrees(point)]))).T).argmin())


def kerbs_of(saved, point):
    sites = saved.graph.sites
    return np.flatnonzero(sites["beside"] == sites["site_id"][site_at(saved, point)])


def write_units(path, units, heading="kind"):
    path.write_text(
        f"lon,lat,{heading}\n" + "".join("{},{},{}\n".format(*degrees(at), rest) for at, rest in units)
    )
    return path


def test_sites_lie_off_the_lanes_and_clear_of_walls(field):
    saved, printed = field
    net = sumolib.net.readNet(str(saved.root / "network/network.net.xml"), withInternal=True)
    lanes = [lane for edge in net.getEdges() for lane in edge.getLanes()]
    road = shapely.union_all(
        [shapely.LineString(lane.getShape()).buffer(lane.getWidth() / 2, cap_style="flat") for lane in lanes]
    )
    places = shapely.points(saved.graph.xy_m[saved.graph.sites["candidate"]])
    assert 1 <= shapely.distance(places, road).min() < shapely.distance(places, road).max() < 3
    assert shapely.distance(places, shapely.union_all(saved.buildings.shapes)).min() >= 1.5
    assert [len(kerbs_of(saved, at)) for at in ((400, 400), (200, 200), (200, 0))] == [4, 3, 3]
    assert {(row["on_lane"], row["tight_links"]) for row in read_csv(saved.root / "export/summary.csv")} == {
        ("0", "0")
    }
    assert "To plan for building" not in printed


def test_a_site_says_where_it_is(field):
    saved = field[0]
    locations = Locations(saved.graph, saved.streets)
    assert [
        tuple(locations.of(site_at(saved, at))) for at in ((405, 195), (200, -5), (300, 204), (400, 400))
    ] == [
        ("Street 1 / Street 6", "south-east corner of Street 1 and Street 6"),
        ("Street 0 / Street 5", "south side of the junction of Street 0 and Street 5"),
        ("Street 1", mock.ANY),
        ("Street 2 / Street 6", "middle of the junction of Street 2 and Street 6"),
    ]
    assert re.fullmatch(
        "north side of Street 1, 100 m (east of Street 5|west of Street 6)",
        locations.of(site_at(saved, (300, 204))).words,
    )
    assert all(
        " of Street " in unit["location"] for unit in read_csv(saved.root / "export/search-b7/rsus.csv")
    )


def test_links_have_their_room_and_the_layer_says_how_much(field):
    saved = field[0]
    for layout in saved.layouts:
        links = saved.layer(f"export/{layout.name}/links.geojson")
        kinds = {f"rsu_{number}": unit.kind for number, unit in enumerate(layout.rsus)}
        ranges_m = np.array([layout.parameters[f"{kinds[parent]}_range_m"] for parent in links["parent_rsu"]])
        assert links["margin_db"].to_numpy() == pytest.approx(
            20 * np.log10(ranges_m / links.length), abs=0.06
        )
        assert links["clearance_m"].to_numpy() == pytest.approx(
            links.distance(shapely.union_all(saved.buildings.shapes)), abs=0.03
        )
        assert (links[["margin_db", "clearance_m", "ground_clearance_m"]] >= [3, 4, 1]).all(axis=None)


def test_the_hill_blocks_its_street_and_a_taller_mast_mends_that(field, tmp_path):
    saved = field[0]
    for y_m, height_m, unlinked in ((200, "", 0), (400, "", 1), (400, 30, 0)):
        units = [((195, y_m - 5), f"cabled,{height_m}"), ((405, y_m - 5), f"wireless,{height_m}")]
        layer = write_units(tmp_path / "units.csv", units, "kind,height_m")
        assert len(rsuplan.open_run(saved.root).evaluate(layer, replay=False).unlinked) == unlinked


def test_a_dominated_site_has_a_neighbour_that_does_all_that_it_does(field):
    graph, hearing = field[0].graph_with_delays, field[0].hearing
    kept, count = undominated(graph, hearing), len(graph.xy_m)

    def reach(site):
        tables = (hearing.hears, graph.masts.on_road), (hearing.links, kept)
        return {
            (which, kind, other)
            for which, (table, counted) in enumerate(tables)
            for kind in range(2)
            for other in table.row(kind * count + site)
            if counted[other]
        }

    dropped, rivals = np.flatnonzero(graph.at_kerb & ~kept), list(map(reach, np.flatnonzero(kept)))
    assert len(dropped) > 10
    assert all(any(reach(site) <= rival for rival in rivals) for site in dropped)
    assert np.isinf(rsuplan.open_run(field[0].root).problem().prices[dropped]).all()


@needs_shared
def test_the_independent_checker_agrees(field):
    assert len(check_layout(field[0].root)) == 2


def test_one_out_is_the_least_delivery_without_one_unit(field):
    saved, printed = field
    layout = recommended(saved.layouts)["7"]
    numbers = range(len(layout.rsus))
    rests = [replace(layout, rsus=layout.rsus[:number] + layout.rsus[number + 1 :]) for number in numbers]
    graph = saved.graph_with_delays
    rows = replay_layouts(saved, [graph.judge(rest, saved.radio) for rest in rests], graph).rows
    without = [(row["delivery"], f"rsu_{number}") for number, row in enumerate(rows)]
    wireless = [each for each, unit in zip(without, layout.rsus, strict=True) if unit.kind == "wireless"]
    figures = saved.figures[layout.name]
    assert (figures["delivery_one_out"], figures["worst_unit"]) == min(wireless)
    assert (figures["delivery_any_out"], figures["worst_any_unit"]) == min(without)
    assert min(without)[0] < min(wireless)[0] < figures["delivery"]
    assert re.search(rf"one out\n.* {min(without)[0]:.1%}\n", printed)
    lost = [saved.unit_worth[layout.name][unit.site_id]["delivery_lost"] for unit in layout.rsus]
    assert lost == pytest.approx([figures["delivery"] - share for share, _ in without])
    assert "Planned with assumed traffic, real buildings and real ground." in printed
    assert "% of vehicles are taken to be equipped" in printed


def test_evaluate_tells_of_lanes_tight_links_and_walls(field, tmp_path):
    # The second hangs on the last metres of the range, the third on the second with room, and one is indoors.
    units = [((0, 0), "cabled"), ((440, -5), "wireless"), ((560, -5), "wireless"), ((100, 100), "cabled")]
    ended = ok("evaluate", field[0].root, write_units(tmp_path / "mine.csv", units), "--no-replay")
    assert (
        "As drawn, 1 unit stands on a lane and 1 link has no room to spare.\nMove those units" in ended.stdout
    )
    assert "To plan for building" not in ended.stdout  # the study has every setting that could be advised
    assert "unlinked  rsu_1, rsu_2\non a lane rsu_0\nno room   rsu_1\n" in ended.stdout
    assert "rsu_3 stands in a building" in ended.stderr
    assert "allows no new unit" not in ended.stderr


def test_going_back_to_paper_keeps_the_traffic_and_tells_what_is_wrong(field, tmp_path):
    saved = field[0]
    ended = ok("place", saved.root, "--preset", "paper", "--algorithm", "utility", "--out", tmp_path)
    assert "simulate: up to date" in ended.stderr
    assert "the disc knows no hills" in ended.stderr
    (layout,) = rsuplan.open_run(tmp_path).layouts().values()
    assert f"As drawn, {len(layout.rsus)} units stand on a lane" in ended.stdout
    assert "To plan for building: --preset field" in ended.stdout
    assert remade(
        tmp_path, lambda: ok("place", tmp_path, "--algorithm", "utility", "--set", "radio.link_margin_db=3")
    ) == ["place"]
    assert read_csv(tmp_path / "placement/hazards.csv")[0]["layout"] == layout.name


@pytest.mark.parametrize(
    ("bend_m", "tags", "enough", "too_much"),
    [
        (12, {}, {}, {"radio.link_margin_db": 1}),
        (8, {}, {"radio.link_margin_db": 1}, {"sites.slack_m": 3}),
        (0, {"tunnel": "building_passage"}, {}, {"radio.link_margin_db": 1}),
    ],
)
def test_among_blocks_a_link_with_room_keeps_to_the_street(tmp_path, bend_m, tags, enough, too_much):
    # From end to end, the straight line passes inside the bend, and clear of the blocks.
    streets = OsmMap()
    streets.way([(0, 0), (100, bend_m), (200, 0)], **tags)
    for x_m in (0, 200):
        streets.way([(x_m, -100), (x_m, 0), (x_m, 100)])
    settings = {
        "map.file": streets.write(tmp_path / "bend.osm"),
        "radio.model": "sight",
        "radio.buildings": "blocks",
        "delay.model": "constant",
    }
    for room, relays in ((enough, True), (too_much, False)):
        run(tmp_path / "run", settings | room, until="delays")
        saved = SavedRun.open(tmp_path / "run")
        west, east = (site_at(saved, (x_m, 0)) for x_m in (0, 200))
        assert (east in saved.hearing.hears.row(west), east in saved.hearing.links.row(west)) == (
            True,
            relays,
        )


@pytest.fixture(scope="module")
def tunnel(tmp_path_factory):
    """A road that runs east, underground from 300 to 900 m, with side streets and a loop apart from it."""
    streets = OsmMap()
    streets.way([(0, 0), (150, 0), (300, 0)], name="Ash Street")
    streets.way([(300, 0), (900, 0)], name="Ash Street", tunnel="yes")
    streets.way([(900, 0), (1050, 0), (1200, 0)], name="Birch Lane")
    for x_m in (150, 1050):
        streets.way([(x_m, -150), (x_m, 0), (x_m, 150)], name="Cross Street")
    streets.way(
        [(1300, 300), (1600, 300), (1600, 600), (1300, 600), (1300, 300)], name="Ring Road", **TWO_LANES
    )
    return {
        "map.file": streets.write(tmp_path_factory.mktemp("tunnel") / "town.osm"),
        "delay.model": "constant",
    }


def east_m(saved, sites):
    return saved.graph.xy_m[sites, 0] - saved.frame.from_map(np.array([degrees((0, 0))]))[0, 0]


def test_no_kerb_site_lies_in_a_tunnel_and_a_ban_takes_a_whole_junction(tunnel, tmp_path):
    ban = write_units(tmp_path / "ban.csv", [((158, 9), "")])
    installed = write_units(tmp_path / "own.csv", [((600, 1), "wireless"), ((600, 1), "cabled")])
    records = run(
        tmp_path / "run", tunnel | KERB | {"sites.forbidden": ban, "sites.existing": installed}, until="graph"
    )
    saved = SavedRun.open(tmp_path / "run")
    sites = saved.graph.sites
    assert not (np.abs(east_m(saved, saved.graph.at_kerb) - 600) < 299).any()
    assert sites["candidate"][kerbs_of(saved, (150, 0))].tolist() == [False] * 4
    assert sites["candidate"][kerbs_of(saved, (1050, 0))].tolist() == [True] * 4
    locations = Locations(saved.graph, saved.streets)
    on_loop = {locations.of(site).words for site in np.flatnonzero(east_m(saved, slice(None)) > 1250)}
    assert {words.split(" of ")[1] for words in on_loop} == {"Ring Road, on a loop with no junction"}
    # Each road has two lanes of 3.2 m, whether they run one way or two.
    assert saved.graph.segments["half_width_m"].to_numpy() == pytest.approx(3.2, abs=0.3)
    # A register's two units on one pole are one, which stays where it is.
    assert sites["existing"].dropna().tolist() == ["cabled"]
    assert east_m(saved, saved.graph.masts.is_fixed) == pytest.approx([600], abs=0.5)
    assert "the same site as in 1 of 2 rows (line 2)" in records["graph"].warnings[0]


def test_a_unit_in_a_tunnel_is_told_and_a_street_keeps_its_name_past_a_change(tunnel, tmp_path):
    installed = write_units(tmp_path / "own.csv", [((0, 20), "wireless")])
    units = [((600, 0), "cabled,no"), ((980, 5), "cabled,yes"), ((0, 20), "wireless,yes")]
    layer = write_units(tmp_path / "mine.csv", units, "kind,existing")
    ended = ok(
        "evaluate",
        tunnel["map.file"],
        layer,
        "--out",
        tmp_path / "run",
        "--delay-model",
        "constant",
        "--set",
        f"sites.existing={installed}",
    )
    assert "1 unit is in a tunnel" in ended.stdout
    folder = tmp_path / "run/evaluate/mine"
    assert (
        properties(folder / "rsus.geojson")[1]["location"]
        == "north side of Birch Lane, 70 m west of Cross Street"
    )
    # Only the register says what is installed.
    assert read_json(folder / "evaluation.json")["cost"] == 20
    assert "at the place of 1 of 3 rows (line 3)" in ended.stderr


@needs_chromium
def test_the_report_draws_each_link_over_the_ground(field):
    saved = field[0]
    layout = recommended(saved.layouts)["7"]
    with chromium() as browser, open_page(browser, saved.root / "export/report.html") as page:
        assert page.locator("#profile-list svg").count() == layout.count("wireless") > 0
        assert page.inner_text("#unit-rows").count("dB to spare") == layout.count("wireless")
        assert "hill.tif" in page.inner_text("#assumptions")
        assert saved.figures[layout.name]["worst_any_unit"] in page.inner_text("#what-if")
        assert "This leans on" in page.inner_text("#remarks")
