"""Installing as a user does: into a new environment, used outside the checkout."""

import os
import subprocess
import sys

import pytest

from tests.support.paths import ROOT
from tests.support.runs import read_csv

pytestmark = pytest.mark.slow


def call(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_runs_the_main_job(tmp_path, source):
    if source == "wheel":
        call(sys.executable, "-m", "build", "--outdir", "dist", ROOT, cwd=tmp_path)  # by way of the sdist
        (package,) = tmp_path.glob("dist/*.whl")
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this is not a git checkout")
    call(sys.executable, "-m", "venv", "venv", cwd=tmp_path)
    call("venv/bin/pip", "install", "--no-compile", "-c", ROOT / "constraints.txt", package, cwd=tmp_path)
    call("venv/bin/rsuplan", "init", cwd=tmp_path)
    # The other test would only compile the search again.
    algorithm = "search" if source == "wheel" else "utility"
    call(
        "venv/bin/rsuplan",
        "run",
        "town.toml",
        "--cabled-range",
        "400",
        "--budget",
        "15",
        "--algorithm",
        algorithm,
        cwd=tmp_path,
    )
    (row,) = read_csv(tmp_path / "out/town/export/summary.csv")
    assert 0 < int(row["covered"]) < int(row["segments"])
    assert (tmp_path / "out/town/export/report.html").is_file()
