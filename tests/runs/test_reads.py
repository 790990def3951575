"""A stage is stale when any file that it read has changed, whether or not the table of stages lists it."""

import ast
import pkgutil
import shutil
from pathlib import Path

import pytest

from rsuplan.runs.hashing import folder_hashes
from rsuplan.runs.job import Job
from rsuplan.runs.manifest import read_records
from rsuplan.runs.stage_table import STAGES
from rsuplan.saved_run import SavedRun
from tests.support.maps import OsmMap
from tests.support.paths import ROOT
from tests.support.runs import ok, read_csv, read_json, remade

# These are no part of a stage, or are where the way to a run's files is made.
MAY_USE_THE_ROOT = (
    "runs/",
    "sweep/",
    "houston/",
    "handover",
    "ns3/",
    "saved_run",
    "rereading",
    "evaluate",
    "survey",
)
XML_ROOTS = ("self.root", "project.root")


def test_a_road_that_becomes_a_tunnel_makes_the_hazards_stale(tmp_path):
    def place(**tags):
        OsmMap().grid(2, **tags).write(tmp_path / "town.osm")
        words = "--delay-model", "constant", "--budget", "10", "--algorithm", "utility"
        return remade(out, lambda: ok("place", tmp_path / "town.osm", "--out", out, *words))

    out = tmp_path / "run"
    place()
    key = read_json(out / "manifest.json")["stages"]["place"]["key"]
    assert place(tunnel="yes")[-1] == "place"
    assert read_csv(out / "placement/hazards.csv")[0]["in_tunnel"] == "1"
    assert read_json(out / "manifest.json")["stages"]["place"]["key"] == key
    assert place(tunnel="yes") == []


def test_no_library_of_a_stage_takes_the_runs_root():
    package = ROOT / "pipeline/rsuplan"
    uses = [
        f"{name}:{node.lineno}"
        for path in package.rglob("*.py")
        if not (name := path.relative_to(package).as_posix()).startswith(MAY_USE_THE_ROOT)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute) and node.attr == "root" and ast.unparse(node) not in XML_ROOTS
    ]
    assert uses == []


@pytest.mark.slow
@pytest.mark.parametrize("saved", ["1-every-stage/sight", "1-every-stage/disc", "1-field/field"])
def test_each_stage_gives_the_same_with_only_the_files_that_it_noted(tmp_path, monkeypatch, saved):
    group, name = saved.split("/")
    root = shutil.copytree(ROOT / "tests/formats" / group, tmp_path / "saved") / name
    stages = [stage for stage in STAGES if (root / stage.folder).is_dir()]
    ok("run", root, "--remake", ",".join(stage.name for stage in stages))
    study, records = SavedRun.open(root).study, read_records(root / "manifest.json")

    for number, stage in enumerate(stages):
        bare, earlier = tmp_path / stage.name, {each.name: records[each.name] for each in stages[:number]}
        declared = {name for name in records[stage.name].inputs if not Path(name).is_absolute()}
        for file in declared | {file for file, state in records[stage.name].also_read.items() if state}:
            (bare / file).parent.mkdir(parents=True, exist_ok=True)
            (shutil.copytree if (root / file).is_dir() else shutil.copyfile)(root / file, bare / file)
        (out := bare / stage.folder).mkdir(parents=True)
        pkgutil.resolve_name(stage.function)(Job(study, bare, out, earlier=earlier))
        made, expected = folder_hashes(out), records[stage.name].outputs
        differing = {file for file in made.keys() | expected.keys() if made.get(file) != expected.get(file)}
        # SUMO's programs write the time into their own files.
        assert {file for file in differing if not file.endswith(".xml")} == set(), stage.name
