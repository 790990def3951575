"""Whole runs with counts, on a TIGER grid whose streets run on beyond the map."""

import re
from xml.etree import ElementTree as ET

import numpy as np
import pandas as pd
import pyogrio
import pytest
import sumolib

from rsuplan.runs.target import open_target
from tests.support.browser import chromium, needs_chromium, open_page
from tests.support.maps import box_around, degrees, grid_lines, line_layer, write_shapefile_zip
from tests.support.qgis import ask_qgis, needs_qgis
from tests.support.runs import SMALL, cli, ok, options, properties, read_csv, read_json, remade, run
from tests.support.scenarios import both_ways, write_network

SETTINGS = {key: value for key, value in SMALL.items() if not key.startswith(("map.", "traffic."))}
SETTINGS |= {"traffic.warmup_s": 60, "traffic.duration_s": 300, "replay.training_seeds": 1}
AADT = {(300, 400): 16_000, (700, 400): 14_000, (400, 700): 8000, (300, 800): 2000}


def write_counts(path, aadt):
    rows = ("{},{},{}\n".format(*degrees(point), count) for point, count in aadt)
    path.write_text("lon,lat,aadt\n" + "".join(rows))
    return path


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    folder = tmp_path_factory.mktemp("counted")
    names = [f"{kind} {at} St" for kind in ("Row", "Column") for at in "UVWXYZ"]
    streets = write_shapefile_zip(folder / "t.zip", line_layer(grid_lines(6), MTFCC="S1400", FULLNAME=names))
    box = ",".join(map(str, box_around(50, 50, 950, 950)))
    counts = write_counts(folder / "counts.csv", [*AADT.items(), ((300, 300), 5), ((9000, 0), 5)])
    return SETTINGS | {"map.file": streets, "map.bbox": box, "traffic.counts": counts}


@pytest.fixture(scope="module")
def fitted(town, tmp_path_factory):
    """A run with every stage, and what it printed."""
    root = tmp_path_factory.mktemp("fitted") / "run"
    settings = town | {"replay.enabled": "true", "placement.objective": "vehicles"}
    return root, ok(
        "run", "--details", "--counts", settings.pop("traffic.counts"), "--out", root, *options(settings)
    )


def routes_of(path):
    return [route.get("edges").split() for route in ET.parse(path).iter("route")]


def test_the_simulation_meets_the_counts_by_sumos_own_output(fitted):
    root, ended = fitted
    edges = {edge.get("id"): edge for edge in ET.parse(root / "traffic/simulation.edgedata.xml").iter("edge")}
    counters = properties(root / "counters/counters.geojson")
    assert [row["counted_veh_h"] for row in counters] == [0.055 * aadt for aadt in AADT.values()]
    for row in counters:
        passed = sum(
            int(edges[name].get(key)) for name in row["edges"].split() for key in ("entered", "departed")
        )
        simulated, counted = passed * 3600 / 300, row["counted_veh_h"]
        assert row["simulated_veh_h"] == simulated
        assert row["geh"] == round((2 * (simulated - counted) ** 2 / (simulated + counted)) ** 0.5, 2) < 5
    assert re.search(r"Fitted, as simulated +4 +100% +100% +2,200 ", ended.stdout)
    assert "Held out in turn, on routes" in ended.stdout
    assert "Planned with counted traffic" in ended.stdout
    assert "jammed" not in ended.stderr
    assert [(row["row"], row["reason"]) for row in read_csv(root / "fit/unmatched.csv")] == [
        ("line 6", "no such road near it"),
        ("line 7", "outside the map"),
    ]


def test_streets_with_no_counter_keep_their_traffic(fitted, town, tmp_path):
    run(tmp_path, town | {"traffic.counts": None}, until="delays")
    with_counts, without = (
        [
            row["density_veh_km"]
            for row in properties(root / "delays/segments.geojson")
            if row["name"] == "Column Y St"
        ]
        for root in (fitted[0], tmp_path)
    )
    assert min(with_counts) > 0
    assert np.mean(with_counts) >= np.mean(without)


def test_through_traffic_enters_at_the_maps_edge(fitted):
    net = sumolib.net.readNet(str(fitted[0] / "network/network.net.xml"))
    table = pd.read_parquet(fitted[0] / "fit/routes.parquet")
    on_row = table[
        [sum(net.getEdge(edge).getName() == "Row W St" for edge in route) > 2 for route in table.edges]
    ]
    enters = [len(net.getEdge(route[0]).getFromNode().getIncoming()) == 1 for route in on_row.edges]
    assert np.average(enters, weights=on_row.veh_h) > 0.7


def test_delays_training_and_the_replay_draw_on_the_fit_with_their_own_seeds(fitted):
    root = fitted[0]
    drawn = [routes_of(root / folder / "simulation.rou.xml") for folder in ("traffic", "training", "holdout")]
    assert drawn[0] != drawn[1] != drawn[2] != drawn[0]
    counted = set(properties(root / "counters/counters.geojson")[0]["edges"].split())
    for routes in drawn:
        assert sum(not counted.isdisjoint(route) for route in routes) > 0.75 * 880 * 360 / 3600


def test_the_roads_are_full_from_the_start(fitted):
    running = [
        int(step.get("running")) for step in ET.parse(fitted[0] / "traffic/simulation.summary.xml").getroot()
    ]
    assert running[10] > 0.7 * np.mean(running[60:])


def test_contradicting_counts_are_a_compromise_and_a_warning(town, tmp_path):
    counts = write_counts(tmp_path / "c.csv", [((290, 400), 4000), ((310, 400), 16_000), ((400, 700), 8000)])
    warnings = run(tmp_path / "run", town | {"traffic.counts": counts}, until="fit")["fit"].warnings
    assert "the fit is a compromise at 2 of 3: line 2, line 3" in warnings[0]
    flows = [row["fitted_veh_h"] for row in properties(tmp_path / "run/fit/matched.geojson")]
    assert flows == pytest.approx([550, 550, 440], rel=0.05)


@pytest.mark.slow
def test_a_held_out_count_has_no_say_in_the_network_or_the_fit(town, tmp_path):
    def outputs(name, aadt):
        settings = {
            "traffic.counts": write_counts(tmp_path / "c.csv", aadt.items()),
            "traffic.held_out_share": 0.25,
        }
        records = run(tmp_path / name, town | settings, until="fit")
        return records["network"].outputs, records["fit"].outputs["routes.parquet"]

    first = outputs("a", AADT)
    held_out = [row["held_out"] for row in properties(tmp_path / "a/fit/matched.geojson")]
    assert sum(held_out) == 1
    assert outputs("b", AADT | {list(AADT)[held_out.index(True)]: 30_000}) == first


@pytest.mark.slow
def test_a_seed_keeps_the_fit_and_a_new_share_does_not(town, tmp_path):
    quick = town | {"traffic.duration_s": 30, "traffic.warmup_s": 0}
    run(tmp_path, quick, until="counters")
    assert remade(tmp_path, lambda: run(tmp_path, quick | {"seed": 2}, until="counters")) == [
        "simulate",
        "counters",
    ]
    run(tmp_path, quick | {"traffic.hour_share": "2%"}, until="fit")
    assert properties(tmp_path / "fit/matched.geojson")[0]["counted_veh_h"] == 320


def test_the_hours_share_follows_the_profile(town, fitted):
    def share(target, **traffic):
        return open_target(target, {f"traffic.{key}": value for key, value in traffic.items()})[
            0
        ].traffic.hour_share

    assert share(town["map.file"]) is None
    assert share(town["map.file"], counts="c.csv", profile="light") == 0.015
    assert (share(fitted[0]), share(fitted[0], profile="peak")) == (0.055, 0.075)
    assert share(fitted[0], profile="peak", hour_share=0.09) == 0.09


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("traffic.routes=own.rou.xml", "sets both counts and routes"),
        ("traffic.hour_share=7.5", "hour_share"),
        ("traffic.warmup_s=1e12", "86400"),
    ],
)
def test_bad_settings(town, tmp_path, setting, message):
    assert message in cli("run", *options(town), "--set", setting, "--out", tmp_path).error.replace(",", "")


def test_the_export_has_the_counters(fitted):
    export = fitted[0] / "export"
    layer = pyogrio.read_dataframe(export / "layouts.gpkg", layer="counters")
    assert layer["geh"].tolist() == [row["geh"] for row in properties(export / "counters.geojson")]
    assert layer.geometry[0].coords[0] == pytest.approx(degrees((300, 400)), abs=1e-4)


@pytest.mark.slow
@needs_chromium
def test_the_report_shows_the_fit(fitted):
    score = read_json(fitted[0] / "counters/scores.json")["fitted"]
    with chromium() as browser, open_page(browser, fitted[0] / "export/report.html") as page:
        assert f"{score['modelled_veh_h']:,}" in page.locator("#counts tbody tr").first.inner_text()
        assert page.evaluate("document.querySelector('#counts-chart').naturalWidth") > 0
        assert "The simulated hour has 5.5% of a daily count" in page.locator("#assumptions").inner_text()


@pytest.mark.slow
@needs_qgis
def test_qgis_styles_the_counters(fitted, tmp_path):
    (answer,) = ask_qgis(tmp_path, {"layers": [fitted[0] / "export/counters.geojson"]})
    assert [layer["legend"] for layer in answer] == [{"Met: GEH under 5": 4}]


@pytest.mark.slow
@pytest.mark.usefixtures("shared_worker")
def test_a_sweep_shares_a_fit_between_seeds(town, tmp_path):
    varied = ["--vary", "seed=1,2", "--vary", "traffic.hour_share=0.02,0.05"]
    ok("sweep", *options(town | {"traffic.duration_s": 60}), *varied, "--workers", 1, "--out", tmp_path)
    made = [path.name.partition("-")[0] for path in (tmp_path / "shared").iterdir()]
    assert (made.count("fit"), made.count("simulate"), made.count("counters")) == (2, 4, 4)


@pytest.mark.parametrize("model", ["micro", pytest.param("meso", marks=pytest.mark.slow)])
def test_edge_data_on_a_users_network_with_a_freeway_that_only_crosses_it(tmp_path, model):
    nodes = {"w": (0, 0), "c": (400, 0), "e": (800, 0), "a": (0, 200), "b": (800, 200)}
    edges = both_ways({"wc": ("w", "c"), "ce": ("c", "e")}) | {"fast": ("a", "b", 'numLanes="3" speed="30"')}
    counts = tmp_path / "counts.xml"
    entered = '<edge id="fast" entered="1800"/><edge id="ce" entered="300"/><edge id="-wc" entered="0"/>'
    counts.write_text(f'<data><interval begin="0" end="1800">{entered}</interval></data>')
    settings = {
        "traffic.counts": counts,
        "traffic.model": model,
        "traffic.warmup_s": 0,
        "traffic.duration_s": 300,
    }
    run(
        tmp_path / "run",
        settings,
        until="counters",
        target=write_network(tmp_path / "n.net.xml", nodes, edges),
    )
    simulated = [row["simulated_veh_h"] for row in properties(tmp_path / "run/counters/counters.geojson")]
    assert simulated == pytest.approx([3600, 600, 0], rel=0.12, abs=12)
