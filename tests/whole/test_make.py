"""The make targets, run in a scratch folder with this environment's rsuplan."""

import runpy

import pytest

from rsuplan.saved_run import SavedRun
from tests.support.browser import chromium, needs_chromium, open_page
from tests.support.maps import write_edges_grid, write_osm_grid
from tests.support.paths import ROOT
from tests.support.runs import properties, read_csv, read_json, succeeded
from tests.support.servers import Reply, census, edges_path, overpass

SHORT = "OPTIONS=--effort 0.1 --set export.dpi=50 --set traffic.warmup_s=60 --set traffic.duration_s=120"
QUICK = f"{SHORT} --budget 15 --algorithm utility"


@pytest.mark.slow
@needs_chromium
def test_make_houston_against_a_stand_in_for_the_census(shell, tmp_path, monkeypatch):
    monkeypatch.setenv("RSUPLAN_CACHE", str(tmp_path / "cache"))
    county = write_edges_grid(tmp_path / "tl_2024_48201_edges.zip").read_bytes()
    with (
        census(monkeypatch, {edges_path("48201"): county}) as server,
        overpass(monkeypatch, b'<osm version="0.6"/>') as osm,
    ):
        done = succeeded(shell("make", "houston", f"{SHORT} --budget 15,full"))
    assert ['way["building"]' in request.fields["data"] for request in osm.requests] == [True]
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
    plan = read_json(tmp_path / "out/houston-plan/manifest.json")["stages"]
    assert plan["holdout"] == read_json(measured / "manifest.json")["stages"]["holdout"]  # it is shared
    assert plan["training"] == read_json(tmp_path / "out/houston-sight/manifest.json")["stages"]["training"]
    assert read_csv(tmp_path / "out/houston-plan/export/summary.csv")[0]["layout"] == "busiest-b150000"

    # Through traffic carries a warning from any unit to nearly everyone, and the headlines must still differ.
    rows = [row for row in read_csv(measured / "export/summary.csv") if row["budget"] == "15"]
    assert "fit" in read_json(measured / "manifest.json")["stages"]
    headlines = [lead.share for name, lead in SavedRun.open(measured).headlines.items() if "b15" in name]
    assert headlines == pytest.approx([float(row["coverage"]) for row in rows], abs=1e-6)
    assert max(headlines) - min(headlines) > 0.05
    lines = done.stdout.splitlines()
    assert (len(lines) <= 50, lines[-1]) == (True, "Open out/houston.html")
    assert_the_page_shows(tmp_path / "out", rows)


def assert_the_page_shows(out, rows):
    """Check houston.html in Chromium, given the rows of summary.csv for Figure 11 under Eq. 1."""
    with chromium() as browser, open_page(browser, out / "houston.html") as page:
        figures = [title.split(".")[0] for title in page.locator("h2").all_inner_texts() if "Figure" in title]
        assert figures == [f"Figure {number}" for number in range(9, 16)]
        assert "the paper's square" in page.inner_text("#streets")
        for row in rows[1:]:  # the paper does not draw `random`
            constant, measured = page.locator(f"#figure-11 [data-layout='{row['layout']}']").all()
            assert f"{float(row['coverage']):.1%}".replace("100.0", "100") in measured.inner_text()
            assert measured.locator(".unit").count() == int(row["units"])
            assert bool(measured.locator(".uncovered").get_attribute("d")) == (float(row["coverage"]) < 1)
            assert ("Published" in constant.inner_text()) == (row["algorithm"] != "search")
        assert page.locator("#density path, #delay path").count() == 12
        links = {
            out / link
            for link in page.eval_on_selector_all("a", "all => all.map(a => a.getAttribute('href'))")
        }
    wanted = ("*/rsus.geojson", "report.html", "project.qgz")
    assert {path for name in wanted for path in out.glob(f"houston*/export/{name}")} <= links
    assert all(path.is_file() for path in links)


@pytest.mark.slow
def test_make_houston_takes_openstreetmap_when_the_census_fails(shell, tmp_path, monkeypatch):
    monkeypatch.setenv("RSUPLAN_CACHE", str(tmp_path / "cache"))
    streets = write_osm_grid(tmp_path / "a.osm").read_bytes()
    with census(monkeypatch, {}) as server, overpass(monkeypatch, streets) as osm:
        done = succeeded(shell("make", "houston", QUICK))
    assert (len(server.requests), len(osm.requests)) == (1, 2)  # the streets, and their buildings
    assert "come from OpenStreetMap" in " ".join(done.stderr.split())
    runs = list(tmp_path.glob("out/houston*/"))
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
    assert "which are not the paper&#39;s" in (tmp_path / "out/houston.html").read_text(encoding="utf-8")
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
