"""Studies and results as releases saved them. The folders beside this file are never edited.

A numbered folder holds a bare study and its run in that format version. 1-every-stage/ was saved by commit
79d6b3b from generated inputs: `rsuplan run sight.toml --out sight`, the same for disc.toml, and
`rsuplan sweep disc.toml --vary cost.cabled=3,4 --out sweep`. 1-field/ was saved by commit 751298c:
`rsuplan run field.toml --out field`, and `rsuplan evaluate field field/export/search-b6/rsus.geojson`.
"""

import shutil
from pathlib import Path

import pytest

import rsuplan
from rsuplan.runs.target import open_target
from rsuplan.settings.study import FORMAT_VERSION
from tests.support.runs import contents, ok, read_csv, read_json, remade


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_what_a_release_saved_opens_whole_and_goes_on(tmp_path, version):
    saved = shutil.copytree(Path(__file__).parent / str(version), tmp_path / "saved")
    assert open_target(saved / "town.toml", {})[0] == open_target(saved / "run", {})[0]
    run = rsuplan.open_run(saved / "run")
    files = {path.stem: read_json(path) for path in saved.glob("run/placement/*.json")}
    assert {name: layout.to_dict() for name, layout in run.layouts().items()} == files
    assert (len(files), len(run.sites()), len(run.segments())) == (6, 9, 12)

    summary = rsuplan.run(saved / "run", settings={"export.dpi": 50}).summary()
    assert summary["covered"].to_dict() == {name: layout["covered"] for name, layout in files.items()}
    assert not (saved / "run/kept").exists()


@pytest.fixture
def released(tmp_path):
    return shutil.copytree(Path(__file__).parent / "1-every-stage", tmp_path / "saved")


@pytest.mark.parametrize("target", ["sight", "sight.toml", "disc", "disc.toml", "field", "field.toml"])
def test_a_released_run_opens_with_no_stage_rerun(tmp_path, target):
    saved = "1-field" if target.startswith("field") else "1-every-stage"
    released = shutil.copytree(Path(__file__).parent / saved, tmp_path / "saved")
    root = released / target.removesuffix(".toml")
    stages = read_json(root / "manifest.json")["stages"]
    assert stages.keys() >= {"buildings", "simulate", "place", "replay", "export"}
    ended = []
    assert remade(root, lambda: ended.append(ok("run", released / target, "--out", root, "--details"))) == []
    assert all(f"{stage}: up to date" in ended[0].stderr for stage in stages)
    assert "earlier release" not in ended[0].stderr
    assert set(read_json(root / ".reread.json").values()) == {""}
    run = rsuplan.open_run(root)
    for name, layout in run.layouts().items():
        assert layout.to_dict() == read_json(root / "placement" / f"{name}.json")
        assert len(run.layer(name, "rsus")) == len(layout.rsus)
        assert f"{run.summary()['delivery'][name]:.1%}".replace("100.0", "100") in ended[0].stdout
    assert not (root / "kept").exists()


def test_a_released_evaluation_is_kept_and_comes_out_the_same_again(tmp_path):
    root = shutil.copytree(Path(__file__).parent / "1-field", tmp_path / "saved") / "field"
    files, saved = contents(root / "evaluate/rsus"), read_json(root / "evaluate/rsus/evaluation.json")
    assert remade(root, lambda: ok("evaluate", root, root / "export/search-b6/rsus.geojson")) == []
    again = read_json(root / "evaluate/rsus-2/evaluation.json")
    assert contents(root / "evaluate/rsus") == files
    assert (again["covered"], again["cost"]) == (saved["covered"], saved["cost"])
    for figure in ("delivery", "delivery_one_out", "worst_unit"):
        assert again["replay"][figure] == saved["replay"][figure]


def test_a_released_replay_is_exported_again_with_its_coverage_map(released):
    root = released / "disc"
    assert remade(root, lambda: ok("run", root, "--set", "export.dpi=51")) == ["export"]
    assert "--remake replay" in (root / "export/report.html").read_text(encoding="utf-8")
    assert not list(root.glob("export/*/warned.geojson"))


def test_a_released_run_goes_on_from_its_saved_stages(released):
    root = released / "sight"
    before = rsuplan.open_run(root).layouts()
    assert {layout.phase for layout in before.values()} == {None, 1, 2}
    assert remade(root, lambda: ok("run", root, "--budget", "5,6")) == ["place", "replay", "export"]
    after = rsuplan.open_run(root).layouts()
    assert {name: after[name] for name in before} == before


def test_a_released_sweep_opens_with_no_case_rerun(released):
    root = released / "sweep"
    rows, files = read_csv(root / "sweep.csv"), contents(root / "cases") | contents(root / "shared")
    ended = ok("sweep", released / "disc.toml", "--vary", "cost.cabled=3,4", "--out", root)
    assert "2 cases, 0 to run, with 0 shared stages" in ended.stderr
    assert contents(root / "cases") | contents(root / "shared") == files
    assert [{name: row[name] for name in rows[0]} for row in read_csv(root / "sweep.csv")] == rows
