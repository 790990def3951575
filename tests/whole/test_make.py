"""The make targets and the manual's commands, run in a scratch folder with this environment's rsuplan."""

import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.maps import write_edges_grid, write_osm_grid
from tests.support.paths import ROOT
from tests.support.runs import properties, read_csv, read_json
from tests.support.servers import Reply, census, edges_path, overpass

QUICK = "OPTIONS=--budget 15 --algorithm utility --set export.dpi=50 --set traffic.duration_s=120"


@pytest.fixture
def shell(tmp_path):
    for name in ("Makefile", "maps", "mobility", "pyproject.toml", "constraints.txt"):
        (tmp_path / name).symlink_to(ROOT / name)
    (tmp_path / ".venv").mkdir()
    (tmp_path / ".venv/bin").symlink_to(Path(sys.executable).parent)
    (tmp_path / ".venv/.base").touch()

    def run(*command):
        inherited = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("MAKE", "VENV", "MAP", "OUT", "STUDY"))
        }
        environment = inherited | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False
        )

    return run


def code_blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


def succeeded(done):
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.slow
def test_make_houston_against_a_stand_in_for_the_census(shell, tmp_path, monkeypatch):
    monkeypatch.setenv("RSUPLAN_CACHE", str(tmp_path / "cache"))
    county = write_edges_grid(tmp_path / "tl_2024_48201_edges.zip").read_bytes()
    with census(monkeypatch, {edges_path("48201"): county}) as server:
        succeeded(shell("make", "houston"))
    assert [request.path for request in server.requests] == [
        "/geo/tiger/TIGER2024/EDGES/tl_2024_48201_edges.zip"
    ]
    measured, constant = tmp_path / "out/houston", tmp_path / "out/houston-paper"
    assert len({row["delay_s"] for row in properties(measured / "delays/segments.geojson")}) > 100
    assert {row["delay_s"] for row in properties(constant / "delays/segments.geojson")} == {300}
    assert all(row["delivery"] for row in read_csv(measured / "export/summary.csv"))
    assert read_json(constant / "manifest.json")["data"]["name"] == "West University Place, Houston"
    assert read_json(tmp_path / "out/houston-sight/buildings/source.json")["assumed"]
    assert read_csv(tmp_path / "out/houston-sight/export/summary.csv")[0]["objective"] == "vehicles_reached"


@pytest.mark.slow
def test_make_houston_takes_openstreetmap_when_the_census_fails(shell, tmp_path, monkeypatch):
    monkeypatch.setenv("RSUPLAN_CACHE", str(tmp_path / "cache"))
    streets = write_osm_grid(tmp_path / "a.osm").read_bytes()
    with census(monkeypatch, {}) as server, overpass(monkeypatch, streets) as osm:
        done = succeeded(shell("make", "houston", QUICK))
    assert (len(server.requests), len(osm.requests)) == (1, 1)
    assert "come from OpenStreetMap" in " ".join(done.stderr.split())
    runs = list(tmp_path.glob("out/houston*"))
    assert len(runs) >= 2
    assert len({(run / "streets/roads.geojson").read_bytes() for run in runs}) == 1
    for run in runs:
        assert "OpenStreetMap contributors (in place of" in (run / "export/report.html").read_text("utf-8")


def test_a_failed_download_says_what_to_do_and_makes_no_layout(shell, tmp_path, monkeypatch):
    monkeypatch.setenv("RSUPLAN_CACHE", str(tmp_path / "cache"))
    with census(monkeypatch, {}) as server, overpass(monkeypatch, Reply(status=400)):
        done = shell("make", "houston")
    assert done.returncode != 0
    for words in (
        f"{server.url}/geo/tiger{edges_path('48201')}",
        str(tmp_path / "cache"),
        "ftp://ftp2.census.gov/geo/tiger/TIGER2024",
        "OpenStreetMap failed too",
        "make houston MAP=FILE",
        "make demo",
    ):
        assert words in done.stderr
    assert not list(tmp_path.glob("out/*/placement"))


@pytest.mark.slow
def test_make_houston_on_another_map_uses_all_of_it_under_its_own_name(shell, tmp_path):
    write_osm_grid(tmp_path / "a.osm", origin=(151.2, -33.9)).rename(tmp_path / "Syd, centre.osm")
    succeeded(shell("make", "houston", "MAP=Syd, centre.osm", QUICK))
    for study in ("houston", "houston-paper"):
        assert (
            read_json(tmp_path / "out" / study / "manifest.json")["stages"]["graph"]["counts"]["road_km"]
            == 4.8
        )
        for name in ("study.toml", "manifest.json", "export/report.html"):
            assert "West University" not in (tmp_path / "out" / study / name).read_text()


def test_a_stage_as_a_make_target(shell, tmp_path):
    (tmp_path / "my town.toml").write_text("[map]\ngrid = 3")
    succeeded(shell("make", "network", "STUDY=my town.toml"))
    assert list(read_json(tmp_path / "out/my town/manifest.json")["stages"]) == ["streets", "network"]


@pytest.mark.slow
def test_make_paper_draws_every_figure(shell, tmp_path):
    # One seed in place of ten.
    succeeded(shell("make", "paper", "OPTIONS=--seed 1 --effort 0.05"))
    out = tmp_path / "out/paper"
    assert [unit["site_id"] for unit in read_json(out / "figure3/placement/utility-b5.json")["rsus"]] == [
        "v14",
        "v16",
        "v26",
    ]
    assert [unit["site_id"] for unit in read_json(out / "figure3/placement/gain-b5.json")["rsus"]] == [
        "v14",
        "v22",
    ]
    for number in range(4, 9):
        assert len(read_csv(out / f"figure{number}/sweep.csv")) == 6 * 5
        assert len(list(out.glob(f"figure{number}/plot-*.png"))) == 1


@pytest.mark.slow
def test_the_tour(shell, tmp_path):
    commands = "".join(code_blocks("docs/tour.md", "sh"))
    # The scratch folder's environment is on the PATH already, and an activated one would name another place.
    succeeded(shell("bash", "-ec", commands.replace("source .venv/bin/activate", "")))
    assert (tmp_path / "out/demo/export/project.qgz").is_file()
    assert (tmp_path / "out/demo-sight/radio/hears.csv").is_file()
    assert read_json(tmp_path / "out/demo-sight/evaluate/mine/evaluation.json")["replay"]["delivery"] > 0
    links = properties(tmp_path / "out/demo-hill/export/search-b14/links.geojson")
    assert min(link["ground_clearance_m"] for link in links) >= 1


@pytest.mark.slow
def test_the_readmes_offline_commands_and_the_python_examples_run(shell, tmp_path):
    lines = [line for block in code_blocks("README.md", "sh") for line in block.splitlines()]
    commands = [line for line in lines if line.startswith("rsuplan ") and "downloads" not in line]
    assert [line.split()[:2] for line in lines[:2]] == [["make", "demo"], ["make", "test"]]
    assert len(commands) >= 5
    write_osm_grid(tmp_path / "town.osm.pbf")
    for command in commands:
        succeeded(shell("bash", "-c", command))
    assert (tmp_path / "out/town/export/phases.geojson").is_file()
    study, _, graph = code_blocks("docs/research.md", "python")
    assert succeeded(shell(sys.executable, "-c", study + graph)).stdout


@pytest.mark.slow
def test_the_researchers_page_sets_an_algorithm_beside_ours(shell):
    _, code, _ = code_blocks("docs/research.md", "python")
    rows = [line.split() for line in succeeded(shell(sys.executable, "-c", code)).stdout.splitlines()[2:]]
    assert [row[0] for row in rows] == ["utility-b14", "search-b14", "mine"]
    assert 0 < float(rows[2][2]) <= float(rows[1][3])


@pytest.mark.parametrize(
    ("system", "words"),
    [
        (((3, 11, 2), "Linux", "aarch64", "2.36"), None),
        (((3, 14, 2), "Darwin", "arm64", "15.0"), None),
        (((3, 10, 9), "Linux", "x86_64", "2.36"), "This is 3.10.9"),
        (((3, 14, 1), "Linux", "x86_64", "2.36"), "This is 3.14.1"),
        (((3, 15, 0), "Linux", "x86_64", "2.36"), "PYTHON=python3.13"),
        (((3, 12, 0), "Linux", "x86_64", "2.17"), "glibc 2.28"),
        (((3, 12, 0), "Darwin", "x86_64", "15.0"), "Intel Macs"),
        (((3, 12, 0), "Darwin", "arm64", "14.7"), "macOS 15"),
    ],
)
def test_make_stops_early_where_the_pins_have_no_wheels(system, words):
    reason = runpy.run_path(ROOT / "pipeline/check_platform.py")["why_unsupported"](*system)
    assert words in reason if words else reason is None
