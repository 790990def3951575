import errno
import resource
import shutil
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from tests.support.runs import (
    CONSTANT,
    RSUPLAN,
    SMALL,
    cli,
    contents,
    ok,
    options,
    read_json,
    remade,
    run,
    wait_for,
)

pytestmark = pytest.mark.slow

ENDLESS = SMALL | {"traffic.duration_s": 600_000, "traffic.trips_per_lane_km_h": 0.5}


def simulations_of(process):
    found = []
    for child in psutil.Process(process.pid).children():
        with suppress(psutil.Error):  # one of the earlier programs, which has just ended
            found += [child] if "--remote-port" in child.cmdline() else []
    return found


def sumo_of(process):
    return next(iter(simulations_of(process)), None)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize(
    ("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)]
)
def test_a_stopped_run_leaves_no_sumo_and_goes_on_from_there(tmp_path, number, status):
    command = [*RSUPLAN, "run", "--out", tmp_path, *options(ENDLESS)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            sumo = wait_for(lambda: sumo_of(process))
            second = cli("run", tmp_path)
        finally:
            process.send_signal(number)
        assert "Traceback" not in process.communicate()[1]
    assert process.returncode == status
    assert (second.status, "another rsuplan is working" in second.stderr) == (1, True)
    wait_for(lambda: has_ended(sumo), 10)
    assert not (tmp_path / "traffic").exists()
    assert remade(tmp_path, lambda: run(tmp_path, SMALL)) == ["simulate", "delays", "place"]
    assert not list(tmp_path.glob(".partial*"))


def test_a_killed_sumo_is_reported_with_its_log(tmp_path):
    command = [*RSUPLAN, "run", "--out", tmp_path, *options(ENDLESS)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        wait_for(lambda: sumo_of(process)).kill()
        stderr = process.communicate()[1]
    assert process.returncode == 1
    assert (
        f"error: sumo failed: it was stopped by signal 9. Its log is {tmp_path / 'logs/sumo.log'}" in stderr
    )


@pytest.mark.parametrize("limit", [3_000, 40_000])
def test_files_that_cannot_grow_end_the_run_cleanly(tmp_path, limit):
    def restrict():
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    run(tmp_path, SMALL, until="network")
    command = [*RSUPLAN, "place", tmp_path]
    done = subprocess.run(command, preexec_fn=restrict, capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert "Traceback" not in done.stderr
    assert not (tmp_path / "traffic").exists()
    assert "place" in remade(tmp_path, lambda: ok("place", tmp_path))


def test_a_failure_at_any_rename_leaves_a_truthful_folder(tmp_path, monkeypatch):
    """Every change to a run is a rename, so this stops it at every point where it can be stopped."""
    tiny = CONSTANT | {"map.grid": 2}
    changed = tiny | {"graph.max_segment_m": 120, "placement.budgets": "7"}
    run(tmp_path / "old", tiny)
    run(tmp_path / "new", changed)
    left = [0]

    def failing(real):
        def move(*arguments):
            left[0] -= 1
            if left[0] < 0:
                raise OSError(errno.ENOSPC, "No space left on device")
            return real(*arguments)

        return move

    for allowed in range(200):
        folder, left[0] = shutil.copytree(tmp_path / "old", tmp_path / str(allowed)), allowed
        with monkeypatch.context() as patch:
            patch.setattr(Path, "rename", failing(Path.rename))
            patch.setattr(Path, "replace", failing(Path.replace))
            ended = cli("place", "--out", folder, *options(changed))
        if ended.status == 0:
            break
        assert "Free some space" in ended.stderr
        if (folder / "placement").exists():
            assert contents(folder / "placement") == contents(
                tmp_path / ("new" if "120" in (folder / "study.toml").read_text() else "old") / "placement"
            )
        assert read_json(folder / "manifest.json")["tool"] == "rsuplan"
        run(folder, changed)
        assert contents(folder / "placement") == contents(tmp_path / "new/placement")
        assert not (folder / "kept").exists()
    assert 10 < allowed < 199


def test_an_open_project_costs_no_finished_stage(tmp_path, monkeypatch):
    root, rename = tmp_path / "run", Path.rename
    ok("run", "--out", root, *options(CONSTANT | {"map.grid": 2}))

    def as_on_windows(path, target):
        if path == root / "export":
            raise PermissionError(13, "Access is denied")
        return rename(path, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", as_on_windows)
        ended = cli("run", root, "--budget", "8")
    assert ended.status == 1
    assert "Close the project in QGIS" in ended.stderr
    assert [path.name for path in root.glob("placement/*.json")] == ["utility-b8.json"]
    assert remade(root, lambda: ok("run", root)) == ["export"]
    assert (root / "export/utility-b8").is_dir()
    assert not (root / "kept").exists()


def test_simulations_run_side_by_side_and_all_end_with_the_command(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_NUM_THREADS", "2")
    command = [*RSUPLAN, "replay", "--out", tmp_path, *options(ENDLESS)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            programs = wait_for(lambda: len(found := simulations_of(process)) == 2 and found)
        finally:
            process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.communicate()[1]
    assert (process.returncode, all(map(has_ended, programs))) == (130, True)
    assert not list(tmp_path.glob(".partial*"))
