"""Running the product as a user does, and reading what it wrote."""

import csv
import io
import json
import signal
import subprocess
import sys
import time
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from unittest import mock

from rsuplan.cli import main
from rsuplan.progress import log
from rsuplan.runs.runner import run_stages
from rsuplan.runs.stage_table import STAGES
from rsuplan.runs.target import open_target
from tests.support.paths import SHARED

RSUPLAN = [sys.executable, "-m", "rsuplan"]

# A 6 x 6 grid with 200 m blocks, quick to simulate, on which one unit does not cover everything.
SMALL = {
    "map.grid": 6,
    "map.grid_block_m": 200,
    "traffic.trips_per_lane_km_h": 60,
    "traffic.warmup_s": 60,
    "traffic.duration_s": 180,
    "delay.vehicle_range_m": 100,
    "radio.cabled_range_m": 300,
    "radio.wireless_range_m": 200,
    "cost.cabled": 4,
    "placement.budgets": "6",
    "placement.algorithms": "utility",
    "replay.starts": 20,
    "export.dpi": 50,
}
CONSTANT = SMALL | {"delay.model": "constant"}


@dataclass(frozen=True)
class Ended:
    status: int
    stdout: str
    stderr: str

    @property
    def error(self):
        """The one error message of a command that refused its input."""
        errors = [line for line in self.stderr.splitlines() if line.startswith("error: ")]
        assert (self.status, len(errors)) == (2, 1), self.stderr
        return errors[0]


def cli(*arguments):
    """Run a command in this process, which saves a second of imports. A traceback fails the test."""
    handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
    stdout, stderr = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True), io.StringIO()
    status = None
    try:
        with (
            mock.patch("sys.argv", ["rsuplan", *map(str, arguments)]),
            redirect_stdout(stdout),
            redirect_stderr(stderr),
        ):
            main()
    except SystemExit as ending:
        status = ending.code
    finally:
        log.handlers, log.propagate = [], True
        log.setLevel(0)
        for number, handler in handlers.items():
            signal.signal(number, handler)
    return Ended(status, stdout.buffer.getvalue().decode(), stderr.getvalue())


def ok(*arguments):
    ended = cli(*arguments)
    assert ended.status == 0, ended.stderr
    return ended


def options(settings):
    return [word for key, value in settings.items() for word in ("--set", f"{key}={value}")]


def run(out, settings, *, until="place", target=None):
    """Run stages, and return the manifest's records."""
    return run_stages(open_target(target, settings)[0], out, until=until)


def stamps(folder):
    """Identify each stage's folder by its inode, which changes only when the stage is made anew."""
    return {
        stage.name: sorted(
            (path.name, path.stat().st_ino, path.stat().st_mtime_ns)
            for path in (folder / stage.folder).iterdir()
        )
        for stage in STAGES
        if (folder / stage.folder).is_dir()
    }


def remade(folder, action):
    """Return the names of the stages that an action made, in order."""
    before = stamps(folder)
    action()
    return [name for name, stamp in stamps(folder).items() if before.get(name) != stamp]


def contents(folder):
    files = (
        path
        for path in folder.rglob("*")
        if path.is_file() and path.name != ".lock" and "logs" not in path.parts
    )
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def read_json(path):
    return json.loads(path.read_text(encoding="utf-8"))


def read_csv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def properties(path):
    return [feature["properties"] for feature in read_json(path)["features"]]


def check_layout(*arguments):
    """Run the independent checker, and return its lines."""
    done = subprocess.run(
        [sys.executable, SHARED / "check_layout.py", *arguments], capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


def wait_for(condition, seconds=60):
    """Return a condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.02)
    return value


def succeeded(done):
    """Return a finished process, which must have ended well."""
    assert done.returncode == 0, done.stderr
    return done
