"""Installing as a user does: into a new environment, used outside the checkout."""

import json
import os
import subprocess
import sys
import tomllib

import openpyxl
import pytest

from tests.support.maps import degrees, write_osm_grid
from tests.support.paths import ROOT
from tests.support.runs import SMALL, options, read_csv

pytestmark = pytest.mark.slow


def call(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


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
    # The wheel gets the versions that were tested, and the other the newest, as a plain `pip install` does.
    pins = ("-c", ROOT / "constraints.txt") if source == "wheel" else ()
    call("venv/bin/pip", "install", "--no-compile", *pins, package, cwd=tmp_path)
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

    if source == "wheel":
        example = call("venv/bin/rsuplan", "--help", cwd=tmp_path).partition("offline:")[2].split("\n")[0]
        call(*f"venv/bin/{example.strip()}".split(), "--budget", "14", cwd=tmp_path)
        assert all(float(row["coverage"]) < 0.8 for row in read_csv(tmp_path / "out/demo/export/summary.csv"))


def test_the_lowest_versions_that_we_declare_run_a_study(tmp_path):
    uv, project = (sys.executable, "-m", "uv"), ROOT / "pyproject.toml"
    install = (*uv, "pip", "install", "--python", "venv/bin/python")
    call(*uv, "venv", "--python", sys.executable, "venv", cwd=tmp_path)
    call(*install, "--resolution", "lowest-direct", "--only-binary", ":all:", "-r", project, cwd=tmp_path)
    call(*install, "--no-deps", ROOT, cwd=tmp_path)
    listing = json.loads(
        call(*uv, "pip", "list", "--python", "venv/bin/python", "--format=json", cwd=tmp_path)
    )
    installed = {package["name"]: f"{package['version']}." for package in listing}
    for requirement in tomllib.loads(project.read_text())["project"]["dependencies"]:
        name, floor = requirement.split(",")[0].split(">=")
        assert installed[name].startswith(f"{floor}."), f"{requirement} cannot be installed at its floor"

    book = openpyxl.Workbook()
    for row in (("lon", "lat", "kind"), (*degrees((30, 10)), "cabled"), (*degrees((230, 10)), "wireless")):
        book.active.append(row)
    book.save(tmp_path / "units.xlsx")
    settings = {key: value for key, value in SMALL.items() if not key.startswith("map.")}
    settings |= {"sites.existing": "units.xlsx", "replay.enabled": True}
    streets = write_osm_grid(tmp_path / "town.osm", side=6)
    assert "sweep" in call("venv/bin/rsuplan", "--help", cwd=tmp_path)
    call("venv/bin/rsuplan", "run", streets, *options(settings), cwd=tmp_path)
    (row,) = read_csv(tmp_path / "out/town/export/summary.csv")
    assert 0 < int(row["covered"]) < int(row["segments"])
    assert 0 < float(row["delivery"]) <= 1
    assert [unit["existing"] for unit in read_csv(tmp_path / "out/town/export/utility-b6/rsus.csv")].count(
        "true"
    ) == 2
