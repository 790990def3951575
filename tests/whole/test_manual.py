"""The commands and examples of the README and the manual, word for word."""

import re
import subprocess
import sys
from itertools import product
from pathlib import Path

import pytest

from tests.support.built_town import footprint_layer
from tests.support.maps import degrees, write_osm_grid
from tests.support.paths import ROOT
from tests.support.qgis import ask_qgis, needs_qgis
from tests.support.runs import properties, read_csv, read_json, succeeded


def code_blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.slow
def test_the_tour(shell, tmp_path):
    commands = "".join(code_blocks("docs/tour.md", "sh"))
    # The scratch folder's environment is on the PATH already, and an activated one would name another place.
    succeeded(shell("bash", "-ec", commands.replace("source .venv/bin/activate", "")))
    assert (tmp_path / "out/demo/export/project.qgz").is_file()
    assert (tmp_path / "out/demo-sight/radio/hears.csv").is_file()
    assert read_json(tmp_path / "out/demo-plan/evaluate/mine/evaluation.json")["replay"]["delivery"] > 0
    assert (tmp_path / "out/demo-plan/handover/evaluate/mine/plan.pdf").is_file()
    links = properties(tmp_path / "out/demo-hill/export/search-b300000/links.geojson")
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
    assert (tmp_path / "out/town/handover/search-b150000/plan.pdf").is_file()
    study, _, graph = code_blocks("docs/research.md", "python")
    assert succeeded(shell(sys.executable, "-c", study + graph)).stdout


@pytest.mark.slow
def test_the_researchers_page_sets_an_algorithm_beside_ours(shell):
    _, code, _ = code_blocks("docs/research.md", "python")
    rows = [line.split() for line in succeeded(shell(sys.executable, "-c", code)).stdout.splitlines()[2:]]
    assert [row[0] for row in rows] == ["utility-b14", "search-b14", "mine"]
    assert 0 < float(rows[2][2]) <= float(rows[1][3])


@pytest.mark.slow
@needs_qgis
def test_from_four_files_to_a_phased_layout_in_qgis(tmp_path, monkeypatch):
    page = (ROOT / "docs/planning.md").read_text(encoding="utf-8")
    (tmp_path / "town.toml").write_text(re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1])
    write_osm_grid(tmp_path / "streets.osm")
    footprint_layer().to_file(tmp_path / "buildings.gpkg")
    poles = ["{},{}".format(*degrees((x + 6, y + 6))) for x, y in product(range(0, 800, 200), repeat=2)]
    (tmp_path / "poles.csv").write_text("\n".join(["lon,lat", *poles]))
    counts = [
        "{},{},{}".format(*degrees(place), aadt) for place, aadt in (((300, 200), 4000), ((400, 300), 2500))
    ]
    (tmp_path / "counts.csv").write_text("\n".join(["lon,lat,aadt", *counts]))

    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")
    commands = "".join(re.findall(r"```sh\n(.*?)```", page, re.DOTALL))
    done = subprocess.run(
        ["bash", "-ec", commands], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    for column in re.findall(r"`([a-z ]+)`", page.partition("| Column | Says |")[2].partition("\n\n")[0]):
        assert column in done.stdout

    run = tmp_path / "out/town"
    units = properties(run / "export/phases.geojson")
    assert {unit["phase"] for unit in units} == {1, 2, 3}
    assert all(unit["site_id"].startswith("candidate|") for unit in units)
    last = read_csv(run / "export/summary.csv")[-1]
    assert read_json(run / "evaluate/mine/evaluation.json")["replay"]["delivery"] == float(last["delivery"])
    (project,) = ask_qgis(tmp_path, {"project": run / "export/project.qgz", "picture": tmp_path / "map.png"})
    assert all(layer["valid"] for layer in project["layers"])
    assert {"Units by phase", "Buildings"} < {
        layer["name"] for layer in project["layers"] if layer["visible"]
    }
