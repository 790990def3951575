"""Time whole processes, and state results beside their targets."""

import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    """One line of the benchmark table. `met` is None for a figure that has no target."""

    what: str
    target: str
    measured: str
    met: bool | None


def needs_data(benchmark):
    """Mark a benchmark that is left out where the reference data is absent."""
    benchmark.needs_data = True
    return benchmark


@dataclass(frozen=True)
class Measurement:
    wall_s: float
    cpu_s: float
    peak_mb: float
    stdout: str


# A child's peak memory starts at that of its parent, so the command is started by this small process.
LAUNCHER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
with open(sys.argv[1], "w") as report:
    print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss, file=report)
sys.exit(status != 0)
"""


def measure(command, *, env=None, cwd=None):
    """Run a command to its end, with `env` added to the environment. Raises RuntimeError if it fails."""
    words = [str(word) for word in command]
    with tempfile.NamedTemporaryFile("r") as report:
        done = subprocess.run(
            [sys.executable, "-S", "-c", LAUNCHER, report.name, *words],
            env={**os.environ, **(env or {})},
            cwd=cwd,
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode:
            raise RuntimeError(f"{' '.join(words)} failed:\n{done.stderr}")
        wall_s, cpu_s, peak = map(float, report.read().split())
    peak_bytes = peak if sys.platform == "darwin" else peak * 1024
    return Measurement(wall_s, cpu_s, peak_bytes / 1e6, done.stdout)


def fastest(command, *, repeats=3, **options):
    """Return the quickest of several runs, which also leaves out the one that compiles or fills a cache."""
    return min((measure(command, **options) for _ in range(repeats)), key=lambda run: run.wall_s)
