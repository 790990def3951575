"""Saved stages whose input this release reads differently."""

import json
import shlex
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import numpy as np
import pytest
import shapely

from rsuplan import rereading
from rsuplan.progress import collect_warnings
from rsuplan.runs.corrections import findings, to_reread
from rsuplan.runs.manifest import MANIFEST_FILE, read_records
from rsuplan.runs.target import open_target, read_target
from rsuplan.sweep.plan import make_cases
from rsuplan.sweep.sweep import run_sweep
from tests.support.built_town import BLOCKS, footprint_layer, osm_town
from tests.support.maps import OsmMap, degrees
from tests.support.rasters import write_raster
from tests.support.runs import CONSTANT, cli, contents, ok, options, properties, read_json, remade, run
from tests.support.scenarios import UTM_15, write_cross, write_scenario


def as_an_earlier_release_saved_it(root):
    manifest = read_json(root / "manifest.json")
    for record in manifest["stages"].values():
        del record["readers"]
    (root / "manifest.json").write_text(json.dumps(manifest))


def corrections(ended):
    return [line for line in ended.stderr.splitlines() if "earlier release" in line]


@pytest.fixture
def misread(tmp_path, monkeypatch):
    """A run of a release that took a cost of 45,000 for 45."""
    (costs := tmp_path / "costs.csv").write_text("site_id,cabled_cost\nv0,45000\n")
    root = tmp_path / "old run"
    with monkeypatch.context() as patch:
        patch.setattr("rsuplan.graph.planner.read_costs", lambda *_, **__: {"cabled_cost": np.array([45.0])})
        ok("graph", "--out", root, *options(CONSTANT | {"map.grid": 2, "sites.costs": costs}))
    as_an_earlier_release_saved_it(root)
    return root


def test_a_misread_stage_is_kept_and_the_given_command_corrects_it(misread):
    before = contents(misread / "graph")
    (warning,) = corrections(ok("graph", misread))
    assert "In the stage graph, site v0 has cabled_cost 45,000, not 45." in warning
    assert contents(misread / "graph") == before
    with mock.patch.object(rereading, "graph", side_effect=AssertionError("read a third time")):
        assert corrections(ok("graph", misread)) == [warning]

    assert shlex.split(warning.partition("To correct them: ")[2])[:3] == ["rsuplan", "run", str(misread)]
    remake = warning.split()[-2:]
    assert remade(misread, lambda: ok("graph", misread, *remake)) == ["graph"]
    assert properties(misread / "graph/sites.geojson")[0]["cabled_cost"] == 45000
    assert corrections(ok("graph", misread)) == []
    assert '"place" is no stage of this command' in cli("graph", misread, "--remake", "place").error


def test_a_sweep_that_shares_a_misread_stage_is_warned_of(misread, tmp_path):
    source = read_target(misread)
    cases = make_cases(source, {"cost.cabled": [3]}, {}, {})
    with collect_warnings() as warnings:
        run_sweep(cases, tmp_path / "sweep", pool=ThreadPoolExecutor, in_flight=1, target=misread)
    (warning,) = [warning for warning in warnings if "earlier release made this sweep" in warning]
    assert "cabled_cost 45,000, not 45" in warning


def test_a_copy_is_warned_of_too_and_a_lost_input_is_not_blamed(misread, tmp_path):
    (warning,) = corrections(ok("graph", misread, "--out", tmp_path / "copy"))
    assert warning.endswith(f"rsuplan run {tmp_path / 'copy'} --remake graph")
    (tmp_path / "costs.csv").unlink()
    assert corrections(ok("graph", misread)) == []


def test_a_site_in_a_bus_street_the_wrong_side_and_misread_heights_are_corrected(tmp_path, monkeypatch):
    streets = OsmMap().grid(side=2)
    streets.way([(0, 0), (-100, -100)], motor_vehicle="no")
    raster = write_raster(tmp_path / "a.tif", lambda x_m, y_m: 1000 + x_m, unit="cm")
    command = "radio", streets.write(tmp_path / "a.osm"), "--radio", "sight", "--elevation", raster
    with monkeypatch.context() as patch:
        patch.setattr("rsuplan.graph.kerbs.mapped_surface", lambda *_: np.empty(0, object))
        patch.setattr("rsuplan.network.build.drives_on_left", lambda *_: True)
        patch.setattr("rsuplan.terrain.tiles._metres_a_unit", lambda *_: 1.0)
        ok(*command, "--set", "sites.stand=kerb", "--out", root := tmp_path / "run")
    as_an_earlier_release_saved_it(root)
    (warning,) = corrections(ok("radio", root))
    assert "left out run over 1 of the kerb sites" in warning
    assert "traffic keeps right, not left" in warning
    assert "a road lies at a height of 12 m, not 1,200" in warning
    assert warning.endswith("--remake streets,network,graph,terrain")
    assert corrections(ok("radio", root, *warning.split()[-2:])) == []
    assert read_json(root / "terrain/source.json")["highest_m"] == 12


def found_in(root, stage, notes):
    """Return what differs in one stage of an earlier release's run, or ""."""
    records = read_records(root / MANIFEST_FILE)
    assert stage in to_reread(records)
    notes.mkdir()
    return findings(open_target(root, {})[0], root, records, [stage], notes=notes).get(stage, "")


def at(place, *cells):
    return ",".join(map(str, (*degrees(place), *cells))) + "\n"


def streets_text(*more, **tags):
    town = OsmMap().grid(**tags)
    for line in more:
        town.way(line)
    return town.text()


def edge_data(**seconds):
    edges = (f'<edge id="{edge}" sampledSeconds="{own}" speed="10"/>' for edge, own in seconds.items())
    return f'<meandata><interval begin="0" end="100">{"".join(edges)}</interval></meandata>'


POLES = "lon,lat\n" + at((100, 6))
COUNTS = "lon,lat,veh_h\n"
FILES = {
    "map.file": ("town.osm", streets_text()),
    "sites.candidates": ("poles.csv", POLES),
    "radio.buildings": ("buildings.geojson", footprint_layer().to_json()),
    "traffic.counts": ("counts.csv", COUNTS + at((300, 200), 200)),
    "placement.weights": ("weights.csv", "lon,lat,weight\n" + at((100, 0), 5)),
    "traffic.edge_data": ("edges.xml", edge_data(wc=400)),
}
HALVED = [shapely.clip_by_rect(block, 0, 0, 600, block.centroid.y) for block in BLOCKS]


@pytest.fixture(scope="module")
def old_runs(tmp_path_factory):
    """A folder with the files of `FILES`, and an earlier release's runs of them: `town` and `cross`."""
    folder = tmp_path_factory.mktemp("old")
    settings = {setting: folder / name for setting, (name, _) in FILES.items()}
    for name, text in FILES.values():
        (folder / name).write_text(text)
    cross = {"traffic.edge_data": settings.pop("traffic.edge_data")}
    run(folder / "cross", cross, until="simulate", target=write_cross(folder / "cross.net.xml"))
    quick = {"traffic.warmup_s": 10, "traffic.duration_s": 30, "placement.algorithms": "utility"}
    run(folder / "town", settings | quick | {"radio.model": "sight", "placement.budgets": 10})
    for name in ("town", "cross"):
        as_an_earlier_release_saved_it(folder / name)
    return folder


DIFFERENCES = {  # the stage, its file, what today's reader finds there, and what is said of it
    "road length": ("streets", "town.osm", streets_text([(0, 0), (-200, 0)]), "5.00 km of road, not 4.80"),
    "speed limit": (
        "streets",
        "town.osm",
        streets_text(maxspeed=20),
        "4.80 km of road have another speed_m_s",
    ),
    "sites": ("graph", "poles.csv", POLES + at((300, 6)), "sites, not "),
    "footprints": ("buildings", "buildings.geojson", footprint_layer(BLOCKS[:8]).to_json(), "not 9"),
    "built area": ("buildings", "buildings.geojson", footprint_layer(HALVED).to_json(), "have 115,"),
    "counters": (
        "fit",
        "counts.csv",
        COUNTS + at((300, 200), 200) + at((400, 300), 100),
        "the number of counters is 2, not 1",
    ),
    "flow": ("fit", "counts.csv", COUNTS + at((300, 200), 300), "has counted_veh_h 300, not 200"),
    "counted road": ("fit", "counts.csv", COUNTS + at((400, 300), 200), "has edges"),
    "driven edges": ("simulate", "edges.xml", edge_data(wc=400, sc=400), "on 2 edges, not 1"),
    "density": ("simulate", "edges.xml", edge_data(wc=800), "edge wc has density_veh_km"),
    "weights": ("place", "weights.csv", "lon,lat,weight\n" + at((100, 0), 5000), "add up to 5,000, not 5"),
}


@pytest.mark.parametrize(("stage", "name", "text", "said"), DIFFERENCES.values(), ids=DIFFERENCES)
def test_each_comparison_is_silent_until_its_file_reads_differently(
    old_runs, tmp_path, stage, name, text, said
):
    root, file = old_runs / ("cross" if stage == "simulate" else "town"), old_runs / name
    assert found_in(root, stage, tmp_path / "same") == ""
    before = file.read_text()
    file.write_text(text)  # a comparison cannot tell this from a corrected reader
    try:
        assert said in found_in(root, stage, tmp_path / "other")
    finally:
        file.write_text(before)


def test_a_network_whose_scale_went_unchecked_is_found(tmp_path):
    network = write_cross(tmp_path / "cross.net.xml", georeferenced=True)
    network.write_text(network.read_text().replace(UTM_15, "+proj=merc +ellps=WGS84 +units=m"))
    run(root := tmp_path / "run", {}, until="graph", target=network)
    as_an_earlier_release_saved_it(root)
    assert "lengths prove to be 1.1" in found_in(root, "graph", tmp_path / "notes")


def test_blocks_that_were_assumed_for_unread_footprints_are_found(tmp_path):
    town = OsmMap().grid().write(tmp_path / "town.osm")
    run(root := tmp_path / "run", {"radio.model": "sight"}, until="buildings", target=town)
    as_an_earlier_release_saved_it(root)
    assert found_in(root, "buildings", tmp_path / "same") == ""
    osm_town().write(town)
    assert found_in(root, "buildings", tmp_path / "other").endswith("not assumed blocks")


def test_a_count_that_a_roads_number_moves_is_found(tmp_path):
    def streets(**tags):
        town = OsmMap()
        town.way([(-100, 0), (0, 0), (400, 0), (500, 0)], name="Near Street")
        town.way([(0, 0), (0, 30), (400, 30), (400, 0)], name="Far Street", **tags)
        return town.write(tmp_path / "town.osm")

    (counts := tmp_path / "counts.csv").write_text("lon,lat,veh_h,street\n" + at((200, 10), 200, "A12"))
    run(root := tmp_path / "run", {"traffic.counts": counts}, until="network", target=streets())
    as_an_earlier_release_saved_it(root)
    assert found_in(root, "streets", tmp_path / "same") == ""
    streets(ref="A12")
    assert "lies on Far Street" in found_in(root, "streets", tmp_path / "other")


def test_a_scenario_that_was_measured_long_after_its_traffic_is_found(tmp_path):
    scenario = write_scenario(tmp_path, end=30, config='<time><end value="600"/></time>')
    run(root := tmp_path / "run", {}, until="simulate", target=scenario)
    manifest = read_json(root / MANIFEST_FILE)
    as_an_earlier_release_saved_it(root)
    assert found_in(root, "simulate", tmp_path / "same") == ""
    manifest["stages"]["simulate"]["counts"]["measured_s"] = 600
    (root / MANIFEST_FILE).write_text(json.dumps(manifest))
    as_an_earlier_release_saved_it(root)
    assert found_in(root, "simulate", tmp_path / "other").endswith("have traffic are measured, not 600 s")


def test_long_roads_that_began_empty_are_found(tmp_path):
    town = OsmMap()
    town.way([(0, 0), (5000, 0)], "trunk")
    settings = {"traffic.warmup_s": 10, "traffic.duration_s": 30}
    run(root := tmp_path / "run", settings, until="simulate", target=town.write(tmp_path / "town.osm"))
    as_an_earlier_release_saved_it(root)
    assert "the long roads are full from the start" in found_in(root, "simulate", tmp_path / "notes")
