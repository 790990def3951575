"""The worked example of the planner's guide, word for word, on generated files."""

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
from tests.support.runs import properties, read_csv, read_json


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
