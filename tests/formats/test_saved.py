"""Each numbered folder holds a study and its run as that format version saved them. They are never edited."""

import shutil
from pathlib import Path

import pytest

import rsuplan
from rsuplan.runs.target import open_target
from rsuplan.settings.study import FORMAT_VERSION
from tests.support.runs import read_json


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
