"""A replayed run that is told to lead with coverage, in each of its outputs."""

import zipfile
from xml.etree import ElementTree as ET

import pytest

from rsuplan.export.layers import read_results
from rsuplan.export.maps import legend_entries
from rsuplan.saved_run import SavedRun
from tests.support.browser import chromium, needs_chromium, open_page
from tests.support.runs import ok, read_csv


@pytest.fixture(scope="module")
def led(town, tmp_path_factory):
    """The export, the figures of its first recommended layout, and what the run printed."""
    out = tmp_path_factory.mktemp("led") / "run"
    ended = ok("run", town.parent, "--out", out, "--set", "export.headline=coverage")
    assert "replay: up to date" in ended.stderr
    best = next(row for row in read_csv(out / "export/summary.csv") if row["recommended"] == "true")
    return out / "export", best, ended.stdout


def shares(row):
    return f"{float(row['value']) / float(row['total']):.1%}", f"{float(row['delivery']):.1%}"


def test_the_terminal_the_map_and_the_project_lead_with_coverage(led):
    export, best, printed = led
    covered, warned = shares(best)
    line = next(line for line in printed.splitlines() if best["layout"] in line)
    assert (" covered within" in printed, line.split()[2:4]) == (True, [covered, warned])

    results = read_results(SavedRun.open(export.parent))
    assert results.layers[0].warned is not None
    assert list(legend_entries(results.base, results.layers))[:2] == ["Covered road", "Road not covered"]
    with zipfile.ZipFile(export / "project.qgz") as archive:
        tree = ET.fromstring(archive.read("project.qgs"))
    group = next(
        each for each in tree.iter("layer-tree-group") if each.get("name", "").startswith(best["layout"])
    )
    ticked = {layer.get("name").split()[0]: layer.get("checked") for layer in group.iter("layer-tree-layer")}
    assert f"{covered} of" in group.get("name")
    assert (ticked["Coverage"], ticked["Vehicles"]) == ("Qt::Checked", "Qt::Unchecked")


@needs_chromium
def test_the_report_leads_with_coverage_and_gives_the_replay_second(led):
    export, best, _ = led
    with chromium() as browser, open_page(browser, export / "report.html") as page:
        cells = page.locator(f"#recommended [data-layout='{best['layout']}'] td").all_inner_texts()
        assert tuple(cell.split()[0] for cell in cells[1:3]) == shares(best)
        assert page.input_value("#roads") == "coverage"
        assert "Road not covered" in page.inner_text("#legend")
