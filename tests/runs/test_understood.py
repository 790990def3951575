"""The line that says what was taken from a user's file: on the terminal, and in the manifest."""

import json
import logging
from dataclasses import replace
from pathlib import Path

from rsuplan.progress import collect_warnings, understood
from rsuplan.runs.runner import run_stages
from rsuplan.runs.stage_table import STAGES
from rsuplan.settings.study import Study

LINE = "counts.csv: 3 rows; vehicles a day from aadt."


def read_a_file(job):
    understood(Path("far/away/counts.csv"), "3 rows", "", "vehicles a day from aadt")
    with collect_warnings(quiet=True):
        understood(Path("our-own.xml"), "9 edges")


TWO_READERS = [replace(STAGES[0], name=name, function=f"{__name__}:read_a_file") for name in ("one", "two")]
STUDY = Study.model_validate({"map": {"grid": 3}})


def test_a_line_is_saved_by_each_stage_and_printed_once_a_command(tmp_path, caplog, monkeypatch):
    monkeypatch.setattr(logging.getLogger("rsuplan"), "propagate", True)
    caplog.set_level(logging.INFO, "rsuplan")
    for _ in ("built", "up to date"):
        caplog.clear()
        records = run_stages(STUDY, tmp_path / "run", stages=TWO_READERS)
        assert [record.understood for record in records.values()] == [[LINE], [LINE]]
        assert [line for line in caplog.messages if line.startswith("read ")] == [f"read {LINE}"]


def test_a_manifest_without_the_lines_is_left_as_it_is(tmp_path):
    run_stages(STUDY, tmp_path / "run", stages=TWO_READERS)
    path = tmp_path / "run/manifest.json"
    manifest = json.loads(path.read_text())
    for record in manifest["stages"].values():
        del record["understood"]
    path.write_text(json.dumps(manifest))
    run_stages(STUDY, tmp_path / "run", stages=TWO_READERS)
    assert path.read_text() == json.dumps(manifest)
