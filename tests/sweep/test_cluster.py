"""A real `dask scheduler` and two `dask worker` processes, all bound to loopback."""

import json
import subprocess
import sys
from contextlib import ExitStack

import psutil
import pytest

from tests.support.runs import RSUPLAN, SMALL, ok, options, wait_for

pytestmark = pytest.mark.slow

SWEEP = [*options(SMALL), "--vary", "seed=1..4", "--vary", "placement.budgets=5,8"]


@pytest.fixture
def cluster(tmp_path):
    from distributed import Client

    with ExitStack() as stack:

        def start(*arguments):
            local = [
                "--host",
                "127.0.0.1",
                "--no-dashboard",
                "--dashboard-address",
                "127.0.0.1:0",
                "--scheduler-file",
                "s.json",
            ]
            process = stack.enter_context(
                subprocess.Popen(
                    [sys.executable, "-m", "dask", *arguments, *local],
                    cwd=tmp_path,
                    stderr=subprocess.DEVNULL,
                )
            )
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", "0")
        workers = [
            start("worker", "--nthreads", "1", "--no-nanny", "--local-directory", tmp_path) for _ in range(2)
        ]
        wait_for(
            lambda: (
                (tmp_path / "s.json").exists() and (tmp_path / "s.json").read_text().rstrip().endswith("}")
            )
        )
        address = json.loads((tmp_path / "s.json").read_text())["address"]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        yield address, workers


def test_the_table_equals_the_local_one_even_if_a_worker_is_killed_in_mid_task(cluster, tmp_path):
    address, workers = cluster
    command = [*RSUPLAN, "sweep", "--out", tmp_path / "cluster", *SWEEP, "--scheduler", address]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as sweep:
        wait_for(lambda: list(tmp_path.glob("cluster/shared/simulate-*")))
        busy = wait_for(
            lambda: next((worker for worker in workers if psutil.Process(worker.pid).children()), None)
        )
        busy.kill()
        stderr = sweep.communicate(timeout=180)[1]
    assert sweep.returncode == 0, stderr
    ok("sweep", "--out", tmp_path / "local", *SWEEP)
    table = (tmp_path / "cluster/sweep.csv").read_text()
    assert table == (tmp_path / "local/sweep.csv").read_text()
    assert table.count(",ok,") == 8
