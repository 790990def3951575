"""One town under the preset `cv2x`: its figures against a count by shapely, and the questions asked of it."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import shapely

import rsuplan
from rsuplan.model.layout import recommended
from rsuplan.replay.figures import replay_layouts
from rsuplan.saved_run import SavedRun
from tests.support.browser import chromium, needs_chromium, open_page
from tests.support.built_town import osm_town
from tests.support.maps import OsmMap, box_around, degrees
from tests.support.runs import cli, ok, options

SETTINGS = {"traffic.demand": "local", "traffic.trips_per_lane_km_h": 90, "traffic.warmup_s": 20}
SETTINGS |= {"traffic.duration_s": 200, "delay.bound_s": 3, "replay.starts": 20, "replay.training_seeds": 1}
SETTINGS |= {"placement.budgets": "54000", "placement.effort": 0.1, "export.dpi": 50}
BEST = "search-b54000"


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    """The run, and what it printed."""
    folder = tmp_path_factory.mktemp("cv2x")
    streets = osm_town().write(folder / "town.osm")
    ended = ok("run", streets, "--preset", "cv2x", "--out", folder / "run", *options(SETTINGS))
    return SavedRun.open(folder / "run"), ended.stdout


def heard_positions(saved, layout, clear_m=300, blocked_m=100):
    """The unseen traffic, with whether each position hears a unit of a layout."""
    rows = pd.read_parquet(next(saved.root.glob("holdout/*.parquet")))
    walls, heard = shapely.union_all(saved.buildings.shapes), np.zeros(len(rows), bool)
    for unit_m in saved.graph.xy_m[saved.graph.units_of(layout)[0]]:
        lines = shapely.linestrings([[unit_m, place] for place in rows[["x_m", "y_m"]].to_numpy()])
        heard |= shapely.length(lines) <= np.where(shapely.dwithin(walls, lines, 1), blocked_m, clear_m)
    return rows.assign(heard=heard)


def delivery(rows):
    first, last = rows["time_s"].min(), rows["time_s"].max()
    windows = (rows[rows["time_s"].between(at, at + 3)] for at in np.linspace(first, last - 3, 20).round())
    seen = pd.concat(window.groupby("vehicle")["heard"].agg(["size", "any"]) for window in windows)
    return seen["any"][seen["size"] == 4].mean()


def test_the_figures_are_those_of_a_count_by_shapely(plan):
    saved, _ = plan
    layout, figures = recommended(saved.layouts)["54000"], saved.figures[BEST]
    rows = heard_positions(saved, layout)
    assert figures["delivery"] == figures["delivery_direct"] == pytest.approx(delivery(rows), abs=1e-4)
    weaker = heard_positions(saved, layout, 212.38, 84.14)
    assert figures["delivery"] > figures["delivery_short"] == pytest.approx(delivery(weaker), abs=1e-4)

    trips = rows.groupby("vehicle").agg(first=("time_s", "min"), last=("time_s", "max"), met=("heard", "any"))
    is_whole = (trips["first"] > rows["time_s"].min()) & (trips["last"] < rows["time_s"].max())
    assert (figures["trips"], figures["trips_left_out"]) == (is_whole.sum(), (~is_whole).sum())
    assert figures["trips_met"] == pytest.approx(trips["met"][is_whole].mean(), abs=1e-4)
    in_contact = rows["heard"][rows["vehicle"].map(is_whole)].mean()
    assert figures["contact_share"] == pytest.approx(in_contact, abs=1e-4)


def test_the_ending_has_dollars_the_gain_and_the_worst_unit_of_either_kind(plan):
    saved, printed = plan
    figures, rival = saved.figures[BEST], saved.figures["busiest-b54000"]
    gain = 100 * (figures["delivery"] - rival["delivery"])
    assert (gain > 0, rival["cabled"], rival["wireless"], figures["wireless"]) == (True, 1, 0, 2)
    assert re.search(rf"\$54,000 +{BEST} .* \+{gain:.1f} points +\$54,000 +1 \+ 2 +0.0%\n", printed)
    assert "Share of vehicles warned within 3 s" in printed
    assert "leans on" not in printed
    assert "trips" not in printed
    segments = saved.graph_with_delays.segments.dropna(subset="speed_m_s")
    driving_s = segments["length_m"] / segments["speed_m_s"]
    assert segments["delay_s"].tolist() == pytest.approx(driving_s.tolist())


def test_a_second_choice_costs_what_a_replay_of_the_move_gives(plan):
    saved, _ = plan
    layout, graph, worth = (
        recommended(saved.layouts)["54000"],
        saved.graph_with_delays,
        saved.unit_worth[BEST],
    )
    moves = {
        at: worth[unit.site_id]
        for at, unit in enumerate(layout.rsus)
        if worth[unit.site_id]["second_site_id"]
    }
    assert len(moves) >= 2
    moved = [
        replace(
            layout,
            rsus=(
                *layout.rsus[:at],
                replace(layout.rsus[at], site_id=row["second_site_id"]),
                *layout.rsus[at + 1 :],
            ),
        )
        for at, row in moves.items()
    ]
    rows = replay_layouts(saved, [graph.judge(each, saved.radio) for each in moved], graph).rows
    for move, row in zip(moves.values(), rows, strict=True):
        assert move["second_delivery_lost"] == pytest.approx(
            saved.figures[BEST]["delivery"] - row["delivery"]
        )
        assert 8 <= move["second_distance_m"] <= 80
        assert move["second_delivery_lost"] < move["delivery_lost"]


@needs_chromium
def test_the_report_says_what_is_left_and_how_trips_fare(plan):
    saved, _ = plan
    figures = saved.figures[BEST]
    with chromium() as browser, open_page(browser, saved.root / "export/report.html") as page:
        what_if, trips, answer = (page.inner_text(part) for part in ("#what-if", "#trips", "#recommended"))
    assert all(f"{figures[f'delivery_{name}']:.1%}" in what_if for name in ("direct", "short", "any_out"))
    assert "chance alone" in what_if
    assert f"{figures['contact_share']:.1%}" in trips
    assert f"cuts {figures['trips_left_out']} others short" in trips
    assert "points over the busiest junctions" in answer
    assert answer.count("$54,000") == 2


def test_an_evaluation_has_the_same_figures(plan, tmp_path):
    saved, _ = plan
    units = [(unit.site_id, unit.kind) for unit in recommended(saved.layouts)["54000"].rsus]
    replayed = rsuplan.open_run(saved.root).evaluate(units).replay
    for name in ("delivery", "delivery_short", "delivery_any_out", "delivery_busiest", "trips_met"):
        assert replayed[name] == saved.figures[BEST][name]


def test_a_unit_with_no_link_warns_nobody_and_buys_no_junction(plan):
    saved, _ = plan
    unit = recommended(saved.layouts)["54000"].rsus[0]
    replayed = rsuplan.open_run(saved.root).evaluate([(unit.site_id, "wireless")]).replay
    assert (replayed["delivery"], replayed["delivery_busiest"], replayed["trips_met"]) == (0, 0, 0)
    assert (replayed["first_contact_s"], replayed.get("delivery_any_out")) == (None, None)


def test_a_plan_on_one_pole_has_no_second_choice(plan, tmp_path):
    (tmp_path / "old.csv").write_text("lon,lat,kind\n{},{},cabled\n".format(*degrees((206, 206))))
    (tmp_path / "zone.csv").write_text(f'wkt\n"{shapely.box(*box_around(-99, -99, 700, 700)).wkt}"\n')
    given = options({"sites.existing": tmp_path / "old.csv", "sites.forbidden": tmp_path / "zone.csv"})
    ok("replay", plan[0].root, "--out", tmp_path / "run", *given)
    saved = SavedRun.open(tmp_path / "run")
    (worth,) = saved.unit_worth[BEST].values()
    assert (worth["delivery_lost"], worth["second_site_id"]) == (saved.figures[BEST]["delivery"], None)


@pytest.mark.slow
@pytest.mark.parametrize(("must_serve", "has_second_choice"), [("", True), ("Street 1", False)])
def test_no_second_choice_uncovers_a_road_that_must_be_served(plan, tmp_path, must_serve, has_second_choice):
    on_street_1, round_the_corner = degrees((206, 206)), degrees((206, 270))
    (tmp_path / "poles.csv").write_text("lon,lat\n{},{}\n{},{}\n".format(*on_street_1, *round_the_corner))
    given = options({"sites.candidates": tmp_path / "poles.csv", "placement.must_serve": must_serve})
    ok("replay", plan[0].root, "--out", tmp_path / "run", "--budget", "30000", *given)
    (worth,) = SavedRun.open(tmp_path / "run").unit_worth["search-b30000"].values()
    assert bool(worth["second_site_id"]) == has_second_choice


def test_trips_lead_where_they_are_placed_for_with_required_roads_and_hot_spots(plan, tmp_path):
    saved, out = plan[0], tmp_path / "run"
    (tmp_path / "school.csv").write_text("lon,lat\n{},{}\n".format(*degrees((200, 200))))
    asked = {"first_contact_s": 5, "must_serve": "Street 3", "hot_spots": tmp_path / "school.csv"}
    given = options({f"placement.{key}": value for key, value in asked.items()})
    ended = ok("replay", saved.root, "--out", out, "--objective", "trips", "--budget", "90000", *given)
    assert "training: up to date" in ended.stderr
    figures = SavedRun.open(out).figures["search-b90000"]
    assert (figures["objective"], figures["must_serve_share"]) == ("trips_met", 1)
    assert 0 < figures["trips_met_in_time"] < figures["trips_met"]
    assert "Share of trips met within 5 s of their start, on unseen traffic" in ended.stdout
    assert re.search(r"met +warned +must serve +warned at hot spots +over busiest", ended.stdout)
    assert f"{figures['trips_met_in_time']:.1%}" in ended.stdout
    units = tmp_path / "units.csv"
    best = recommended(SavedRun.open(out).layouts)["90000"]
    units.write_text("site_id,kind\n" + "".join(f"{unit.site_id},{unit.kind}\n" for unit in best.rsus))
    assert f"trips     {figures['trips_met_in_time']:.1%} met within 5 s" in ok("evaluate", out, units).stdout
    problem = rsuplan.open_run(out).problem()
    assert (problem.segment_ids, {1, 3} < set(problem.weights)) == (None, True)


def test_a_budget_of_25_gets_an_error_that_names_the_prices(tmp_path):
    error = cli("run", "--set", "map.grid=3", "--preset", "cv2x", "--budget", "25", "--out", tmp_path).error
    assert all(price in error for price in ("$25 ", "$30,000", "$12,000"))


@pytest.mark.parametrize(("speed", "warned"), [("100", True), ("50", False)])
def test_open_highway_is_warned_of(tmp_path, speed, warned):
    road = OsmMap()
    road.way([(0, 0), (900, 0)], highway="trunk", maxspeed=speed)
    words = "--preset", "cv2x", "--delay-model", "constant", "--radio", "disc", "--set", "sites.stand=centre"
    plain = options({"traffic.demand": "local", "placement.objective": "coverage", "replay.enabled": False})
    ended = ok("delays", road.write(tmp_path / "road.osm"), "--out", tmp_path / "run", *words, *plain)
    assert ("open highway" in ended.stderr) == warned
