"""Saved stages whose input this release reads differently."""

import json
import shlex
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import numpy as np
import pytest

from rsuplan import rereading
from rsuplan.progress import collect_warnings
from rsuplan.runs.target import read_target
from rsuplan.sweep.plan import make_cases
from rsuplan.sweep.sweep import run_sweep
from tests.support.maps import OsmMap
from tests.support.rasters import write_raster
from tests.support.runs import CONSTANT, cli, contents, ok, options, properties, read_json, remade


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
