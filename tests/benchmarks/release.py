"""This checkout beside an earlier release, timed in turn. Each yields Rows."""

import shutil
import subprocess
import sys
from pathlib import Path

from tests.benchmarks.measure import Row, measure, needs_data
from tests.benchmarks.pipeline import MUSEUM
from tests.support.paths import ROOT
from tests.support.runs import RSUPLAN, read_csv

RELEASE = "751298c"


def checkouts(scratch):
    """Return the release and this checkout's files, each in a folder where make uses this environment."""
    release, ours = scratch / "release", scratch / "ours"
    release.mkdir(parents=True)
    archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], capture_output=True, check=True).stdout
    subprocess.run(["tar", "-x", "-C", release], input=archive, check=True)
    ours.mkdir()
    for name in ("Makefile", "maps", "mobility", "pipeline", "pyproject.toml", "constraints.txt"):
        (ours / name).symlink_to(ROOT / name)
    for folder in (release, ours):
        (folder / ".venv/bin").mkdir(parents=True)
        for name in ("python", "rsuplan"):
            program = folder / ".venv/bin" / name
            program.write_text(f'#!/bin/sh\nexec "{Path(sys.executable).with_name(name)}" "$@"\n')
            program.chmod(0o755)
        (folder / ".venv/.base").touch()
        timed(folder, "make", "demo")  # compiles all that is timed
    return release, ours


def timed(folder, *command):
    shutil.rmtree(folder / "out", ignore_errors=True)
    return measure(command, cwd=folder, env={"PYTHONPATH": str(folder / "pipeline"), "MAKEFLAGS": ""}).wall_s


def values(folder):
    """The share of its objective that each layout of the release's three studies covers."""
    return {
        (study, row["layout"]): (float(row["value"]) / float(row["total"]), float(row["cost"]), row["budget"])
        for study in ("houston", "houston-paper", "houston-sight")
        for row in read_csv(folder / "out" / study / "export/summary.csv")
    }


@needs_data
def against_release(scratch):
    folders = checkouts(scratch)
    then_s, now_s = (timed(folder, "make", "houston", f"MAP={MUSEUM}") for folder in folders)
    then, now = map(values, folders)
    worse = [
        key
        for key, (share, cost, budget) in then.items()
        if now[key][0] < share or (budget == "full" and now[key][1] > cost)
    ]
    measured = f"{now_s / then_s:.2f} ({now_s:.0f} s, {then_s:.0f} s), {len(worse)} of {len(then)} worse"
    met = now_s <= 0.8 * then_s and not worse
    yield Row(f"make houston against {RELEASE}", "at most 0.8, and no layout worse", measured, met)

    then_s, now_s = (
        timed(folder, *RSUPLAN, "run", MUSEUM, "--preset", preset)
        for folder, preset in zip(folders, ("field", "cv2x"), strict=True)
    )
    measured = f"{now_s / then_s:.2f} ({now_s:.0f} s, {then_s:.0f} s)"
    yield Row(
        f"A district under cv2x, against field in {RELEASE}", "at most 0.6", measured, now_s <= 0.6 * then_s
    )


BENCHMARKS = (against_release,)
