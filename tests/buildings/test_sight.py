"""Whole runs among buildings, and what a disc's replay says of them."""

import shutil

import numpy as np
import pytest
import shapely

import rsuplan
from rsuplan.files.xml import elements
from rsuplan.presentation import palette
from rsuplan.saved_run import SavedRun
from tests.export.town import pixels_of
from tests.support.browser import chromium, needs_chromium, open_page
from tests.support.built_town import SETTINGS, osm_town
from tests.support.paths import needs_shared
from tests.support.qgis import ask_qgis, needs_qgis
from tests.support.runs import check_layout, ok, options, properties, read_csv, read_json, remade
from tests.support.scenarios import sumo_program

REPLAYED = SETTINGS | {"replay.enabled": True}


@pytest.fixture(scope="module")
def disc(tmp_path_factory):
    folder = tmp_path_factory.mktemp("town")
    return rsuplan.run(osm_town().write(folder / "town.osm"), out=folder / "disc", settings=REPLAYED).folder


@pytest.fixture(scope="module")
def sight(disc):
    algorithms = ["random", "cabled", "gain", "utility", "search"]
    settings = {"radio.model": "sight", "placement.algorithms": algorithms, "placement.budgets": [7, "full"]}
    return rsuplan.run(disc, out=disc.with_name("sight"), settings=settings).folder


def test_a_unit_is_heard_along_its_own_streets_alone(sight):
    xy_m = {site["site_id"]: (site["x_m"], site["y_m"]) for site in properties(sight / "graph/sites.geojson")}
    pairs = {(row["sender"], row["kind"], row["receiver"]) for row in read_csv(sight / "radio/hears.csv")}
    junctions = SavedRun.open(sight).graph_with_delays.road_graph.ends.ravel()
    crossings = [site for index, site in enumerate(xy_m) if (junctions == index).sum() > 2]
    assert len(crossings) == 12
    for sender in crossings:
        for kind, blocks in (("cabled", 2), ("wireless", 1)):
            for receiver in set(crossings) - {sender}:
                across, along = sorted(np.abs(np.subtract(xy_m[sender], xy_m[receiver]) / 200).round())
                assert ((sender, kind, receiver) in pairs) == (across == 0 and along <= blocks)


def test_every_link_is_clear(sight):
    run, buildings = rsuplan.open_run(sight), shapely.union_all(SavedRun.open(sight).buildings.shapes)
    frame = SavedRun.open(sight).graph_with_delays.frame
    links = [
        shapely.transform(run.layer(name, "links").geometry.to_numpy(), frame.from_map)
        for name in run.layouts()
    ]
    assert len(np.concatenate(links)) > 10
    assert shapely.distance(np.concatenate(links), buildings).min() > 1


@needs_shared
def test_the_independent_checker_agrees(sight, disc):
    assert (len(check_layout(sight)), len(check_layout(disc))) == (10, 1)


def test_a_discs_replay_shows_what_buildings_do_to_it(disc):
    (row,) = read_csv(disc / "export/summary.csv")
    assert float(row["delivery_sight"]) < float(row["delivery"]) - 0.1
    assert not (disc / "radio").exists()
    printed = ok("run", disc).stdout
    assert f"{float(row['delivery_sight']):.1%}" in printed
    assert "among buildings" in printed
    assert max(len(line) for line in printed.splitlines() if str(disc) not in line) <= 100
    assert "broken links" in ok("run", disc, "--details").stdout
    assert "--radio sight" in printed

    scored = ok("evaluate", disc, disc / "export/utility-b7/rsus.geojson", "--radio", "sight")
    evaluation = read_json(disc / "evaluate/rsus/evaluation.json")
    assert evaluation["replay"]["delivery"] == float(row["delivery_sight"])
    assert sum(not unit["linked"] for unit in evaluation["rsus"]) == int(row["broken_links"]) > 0
    assert "unlinked  rsu_" in scored.stdout


def test_a_replay_from_before_buildings_stays_as_it_was(disc, tmp_path):
    old = rsuplan.run(disc, out=tmp_path / "old", settings={"replay.among_buildings": False}).folder
    text = (old / "study.toml").read_text()
    (old / "study.toml").write_text(text.replace("among_buildings = false\n", ""))
    assert remade(old, lambda: ok("run", old)) == []
    assert "replay.among_buildings=true" in ok("run", old).stdout


def test_only_what_a_setting_bears_on_runs_again(sight, tmp_path):
    run = shutil.copytree(sight, tmp_path / "run")
    ok("place", run, "--algorithm", "utility")

    def changed(*words):
        return remade(run, lambda: ok("replay", run, *words))

    changed()
    assert changed("--budget", "6") == ["place", "replay"]
    assert changed("--set", "radio.vehicle_blocked_range_m=90") == ["place", "replay"]
    assert changed("--wireless-range", "250") == ["radio", "delays", "place", "replay"]
    assert changed("--buildings", "blocks") == ["buildings", "radio", "delays", "place", "replay"]


@pytest.mark.slow
@pytest.mark.usefixtures("shared_worker")
def test_vehicles_are_counted_among_buildings_in_a_run_and_in_a_sweep(sight, tmp_path):
    chosen = "--objective", "vehicles", "--algorithm", "utility", "--budget", "7"
    ok(
        "sweep",
        sight,
        "--out",
        tmp_path / "sweep",
        "--vary",
        "radio.model=disc,sight",
        "--workers",
        "1",
        *chosen,
    )
    by_disc, by_sight = read_csv(tmp_path / "sweep/sweep.csv")
    assert float(by_sight["value"]) < float(by_disc["value"])
    assert float(by_sight["delivery"]) == float(by_sight["delivery_sight"]) > float(by_disc["delivery_sight"])
    alone = rsuplan.run(
        sight, out=tmp_path / "run", settings={"placement.objective": "vehicles"}, until="place"
    )
    assert alone.layouts()["utility-b7"].value == float(by_sight["value"])


def test_reach_is_drawn_in_its_true_shape_among_the_buildings(sight, disc):
    frame = SavedRun.open(sight).graph_with_delays.frame
    ranges = rsuplan.open_run(sight).layer("cabled-b7", "ranges")
    (shape,) = shapely.transform(ranges.geometry.to_numpy(), frame.from_map)
    indoors = shape.intersection(shapely.union_all(SavedRun.open(sight).buildings.shapes))
    assert shapely.minimum_bounding_radius(shape) > 300
    assert 0 < shapely.minimum_bounding_radius(indoors) <= 3 * 450**0.5 + 1
    drawn = [
        len(pixels_of(run / "export/utility-b7/map.png", palette.BUILDING, within=2)) for run in (sight, disc)
    ]
    assert drawn[0] > 50_000 > 10 * drawn[1]


@pytest.mark.parametrize("source", ["footprints", "blocks"])
def test_the_polygon_file_is_the_same_town_and_sumo_loads_it(sight, tmp_path, source):
    if source == "blocks":  # the land around the town is one polygon, with the streets in its hole
        settings = {"radio.buildings": "blocks", "placement.algorithms": "cabled", "replay.enabled": False}
        sight = rsuplan.run(sight, out=tmp_path / "run", settings=settings).folder
    path, saved = sight / "export/buildings.poly.xml", SavedRun.open(sight).graph_with_delays
    polygons = [attributes for tag, attributes in elements(path) if tag == "poly"]
    assert {polygon["type"] for polygon in polygons} == {"building"}
    shapes = [shapely.Polygon([point.split(",") for point in own["shape"].split()]) for own in polygons]
    box = shapely.box(*saved.frame.bounds_m).buffer(24, join_style="mitre")
    town = shapely.union_all(SavedRun.open(sight).buildings.shapes).intersection(box)
    assert shapely.union_all(shapes).symmetric_difference(town).area < 50
    additional = f"{path.name},cabled-b7/simulators/ranges.add.xml"
    sumo_program("sumo", "-n", "../network/network.net.xml", "-a", additional, "-e", 1, cwd=path.parent)


@needs_chromium
def test_the_reports(sight, disc, tmp_path):
    with chromium() as browser:
        with open_page(browser, sight / "export/report.html") as page:
            page.locator("#canvas").screenshot(path=tmp_path / "map.png")
            assert len(pixels_of(tmp_path / "map.png", palette.BUILDING, within=2)) > 50_000
            assert "9 footprints from town.osm" in page.inner_text("#assumptions")
            assert page.locator("#disc-caveat").count() == 0
        with open_page(browser, disc / "export/report.html") as page:
            (row,) = read_csv(disc / "export/summary.csv")
            assert f"but {float(row['delivery_sight']):.1%} among buildings" in page.inner_text(
                "#recommended"
            )
            page.click("#details summary")
            shown = page.inner_text("#answer td[data-label='Among buildings']")
            assert shown.startswith(f"{float(row['delivery_sight']):.1%}\n{row['broken_links']} broken link")
            assert "--radio sight" in page.inner_text("#disc-caveat")


@needs_qgis
def test_qgis_shows_the_buildings_under_the_layout(sight, tmp_path):
    (project,) = ask_qgis(
        tmp_path, {"project": sight / "export/project.qgz", "picture": tmp_path / "map.png"}
    )
    shown = [layer for layer in project["layers"] if layer["visible"]]
    assert (shown[-1]["name"], shown[-1]["legend"]) == ("Buildings", {"Building": 9})
    assert len(pixels_of(tmp_path / "map.png", palette.BUILDING, within=2)) > 10_000


def test_the_stage_says_when_it_has_nothing_to_do(tmp_path):
    assert "--radio sight" in ok("radio", "--out", tmp_path, *options({"map.grid": 2})).stderr
