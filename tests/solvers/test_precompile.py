import os
import subprocess
import sys

import pytest

from rsuplan.solvers import precompile
from tests.support.runs import CONSTANT, RSUPLAN, options


@pytest.mark.slow
def test_a_first_run_finds_the_solvers_compiled_by_the_other_process(tmp_path):
    numba = {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "NUMBA_DEBUG_CACHE": "1", "NUMBA_NUM_THREADS": "2"}
    settings = options(CONSTANT | {"placement.algorithms": "search"})
    command = [*RSUPLAN, "place", "--out", tmp_path / "run", *settings]
    lines = subprocess.run(command, env=os.environ | numba, capture_output=True, text=True, check=True).stdout
    loaded, saved = (
        " ".join(line for line in lines.splitlines() if f"data {verb}" in line)
        for verb in ("loaded", "saved")
    )
    assert "anneal.anneal_" in loaded
    assert "coverage._fill_cover_sets_" in saved
    assert "anneal" not in saved


def test_the_other_process_runs_to_its_end():
    done = subprocess.run(
        [sys.executable, "-Pm", "rsuplan.solvers.first_compile"], capture_output=True, check=False
    )
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize(("is_cold", "cores", "started"), [(True, "2", 1), (False, "2", 0), (True, "1", 0)])
def test_the_other_process_is_started_only_if_it_helps_and_never_outlives_the_run(
    monkeypatch, is_cold, cores, started
):
    monkeypatch.setenv("NUMBA_NUM_THREADS", cores)
    monkeypatch.setattr(precompile, "is_yet_to_be_cached", lambda _: is_cold)
    with precompile.compiling_meanwhile():
        compilers = list(precompile._compilers)
    assert [compiler.poll() is not None for compiler in compilers] == [True] * started
