import shutil
from pathlib import Path

import pytest

from rsuplan import InputError
from rsuplan.progress import collect_warnings
from rsuplan.runs.runner import run_stages
from rsuplan.runs.target import open_target
from tests.support.runs import cli, ok, properties, read_json, remade
from tests.support.scenarios import write_cross

STUDY = """
map.grid = {grid}
delay.model = "constant"
placement = {{ budgets = [12], algorithms = ["gain"] }}
"""


@pytest.fixture(autouse=True)
def in_tmp_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_study(name, more="", *, grid=3):
    path = Path(name)
    path.parent.mkdir(exist_ok=True)
    path.write_text(STUDY.format(grid=grid) + more)
    return path


def run_by_default(path, overrides=None):
    study, folder = open_target(path, overrides or {})
    run_stages(study, folder, until="streets", target=path)
    return folder.name


def test_two_studies_of_one_name_keep_a_folder_each():
    north, south = write_study("north/town.toml"), write_study("south/town.toml", "seed = 2")
    assert [run_by_default(path) for path in (north, south, north, south)] == ["town", "town-2"] * 2
    write_study(north, grid=4)
    assert run_by_default(north) == run_by_default(north, {"map.grid": 5}) == "town"


def test_a_run_that_does_not_name_its_study_file_is_told_by_its_map():
    north, south = write_study("north/town.toml"), write_study("south/town.toml", grid=4)
    run_stages(*open_target(north, {}), until="streets")
    assert [open_target(path, {})[1].name for path in (north, south)] == ["town", "town-2"]


@pytest.mark.slow
def test_sweeps_of_two_studies_of_one_name_keep_a_folder_each():
    for name in ("north", "south", "north"):
        ok("sweep", write_study(f"{name}/town.toml"), "--vary", "seed=1", "--workers", 1)
    assert sorted(path.name for path in Path("out").iterdir()) == ["town-sweep", "town-sweep-2"]


@pytest.fixture
def project():
    study = write_study("a/town.toml", 'sites.existing = "units.csv"')
    Path("a/units.csv").write_text("site_id,kind\nv1,cabled\n")
    ok("graph", study, "--out", "a/out/town")
    return Path("a")


def existing(run):
    return [site["site_id"] for site in properties(Path(run, "graph/sites.geojson")) if site["existing"]]


def test_a_copied_project_reads_its_own_inputs(project):
    shutil.copytree(project, "b")
    Path("b/units.csv").write_text("site_id,kind\nv2,cabled\n")
    assert "b/units.csv in place of" in ok("graph", "b/out/town").stderr
    assert "moved" not in ok("graph", "b/out/town").stderr + ok("graph", "a/out/town").stderr
    assert (existing("a/out/town"), existing("b/out/town")) == (["v1"], ["v2"])


def test_a_copy_that_was_saved_without_relative_paths_says_what_it_reads(project):
    study = project / "out/town/study.toml"
    study.write_text(study.read_text().partition("[saved_with.relative_paths]")[0])
    shutil.copytree(project, "b")
    assert "a/units.csv, and not" in ok("graph", "b/out/town").stderr
    assert "the run reads" not in ok("graph", "a/out/town").stderr


def test_a_moved_project_is_up_to_date_and_may_then_lose_its_inputs(project):
    run = project.rename("b") / "out/town"
    assert remade(run, lambda: ok("graph", run)) == []
    assert str(Path("b/units.csv").resolve()) in read_json(run / "manifest.json")["stages"]["graph"]["inputs"]
    Path("b/units.csv").unlink()
    assert "b/units.csv is gone" in ok("graph", run).stderr


def test_a_run_copied_alone_says_that_it_reads_the_original_inputs(project):
    shutil.copytree(project / "out/town", "x/y/alone")
    (project / "units.csv").write_text("site_id,kind\nv2,cabled\n")
    assert f"still reads {project.resolve() / 'units.csv'}" in ok("graph", "x/y/alone").stderr
    assert existing("x/y/alone") == ["v2"]


@pytest.mark.parametrize(
    "damage",
    [
        Path.unlink,
        lambda path: path.write_text(path.read_text()[:300]),
        lambda path: path.write_text(path.read_text().replace('"warnings": []', '"warnings": null')),
    ],
)
def test_a_damaged_manifest_is_named_with_the_way_out(project, damage):
    damage(project / "out/town/manifest.json")
    for arguments in (["a/out/town"], ["a/town.toml", "--out", "a/out/town"]):
        error = cli("graph", *arguments).error
        assert "manifest.json is damaged" in error or "manifest.json is missing" in error
        assert "rsuplan run a/out/town/study.toml --out NEW" in error
    ok("graph", "a/out/town/study.toml", "--out", "new")
    assert existing("new") == ["v1"]


@pytest.mark.parametrize("text", ["a = " + "[" * 5000 + "]" * 5000, "map" + ".a" * 2000 + " = 1"])
def test_toml_that_is_nested_too_deeply_is_refused(text):
    Path("deep.toml").write_text(text)
    assert "nested too deeply" in cli("run", "deep.toml").error
    assert "nested too deeply" in cli("run", "--set", f"seed={{{text}}}").error


def write_scenarios(*names):
    Path("ring").mkdir()
    write_cross(Path("ring/n.net.xml").resolve())
    for name in names:
        Path("ring", name).write_text('<configuration><net-file value="n.net.xml"/></configuration>')
    return Path("ring")


@pytest.mark.parametrize(
    "names",
    [
        ["a.sumocfg"],
        ["a.xml"],
        ["ring.sumocfg.xml", "a.cfg"],
        ["ring.sumocfg", "a.sumocfg"],
        ["osm.sumocfg", "a.sumo.cfg"],
    ],
)
def test_a_folder_stands_for_its_one_or_main_scenario(names):
    study, folder = open_target(write_scenarios(*names), {})
    assert (study.traffic.scenario.name, study.map.file[0].name) == (names[0], "n.net.xml")
    assert folder == Path("out/ring")


def test_a_folder_whose_routes_are_not_used_says_so():
    folder = write_scenarios()
    (folder / "cars.rou.xml").write_text("<routes/>")
    (folder / "a.duarcfg").write_text(
        '<configuration><net-file value="n.net.xml"/><output-file value="cars.rou.xml"/></configuration>'
    )
    with collect_warnings() as warnings:
        assert open_target(folder, {})[0].traffic.scenario is None
        open_target(folder, {"traffic.routes": "ring/cars.rou.xml"})
    (warning,) = warnings
    assert "holds cars.rou.xml, but only its streets are used" in warning


def test_among_equal_scenarios_the_user_chooses():
    folder = write_scenarios("am.sumocfg", "pm.sumocfg")
    with pytest.raises(InputError, match=r"several SUMO scenarios: am\.sumocfg, pm\.sumocfg"):
        open_target(folder, {})
    assert open_target(folder, {"traffic.fcd": "trace.xml"})[0].map.file == (folder.resolve(),)
