"""Budgets that cannot be met, and phased plans."""

from itertools import pairwise

import pytest

import rsuplan
from tests.support.browser import chromium, needs_chromium, open_page
from tests.support.built_town import SETTINGS, osm_town
from tests.support.maps import degrees
from tests.support.paths import needs_shared
from tests.support.qgis import ask_qgis, needs_qgis
from tests.support.runs import CONSTANT, check_layout, cli, ok, options, properties, read_csv

ONE_SITE = "site_id\nv0\n"


def place(tmp_path, *words, command="place"):
    return cli(command, "--out", tmp_path / "run", *options(CONSTANT), *words)


@pytest.mark.slow
@pytest.mark.usefixtures("shared_worker")
def test_a_target_out_of_reach_fails_alone(tmp_path):
    (tmp_path / "poles.csv").write_text(ONE_SITE)
    poles = "--set", f"sites.candidates={tmp_path / 'poles.csv'}"
    ended = place(tmp_path, *poles, "--budget", "6,95%,10%", command="run")
    assert ended.status == 0
    assert "the budget 95% gets no layout. No layout covers 95%" in ended.stderr
    assert "No layout reaches 95%" in ended.stdout
    assert list(rsuplan.open_run(tmp_path / "run").layouts()) == ["utility-b6", "utility-t10"]
    assert "95% has no layout" in (tmp_path / "run/export/report.html").read_text()
    assert "No layout covers 95%" in place(tmp_path, *poles, "--budget", "95%").error

    swept = cli("sweep", tmp_path / "run", "--out", tmp_path / "sweep", "--vary", "seed=1", "--workers", "1")
    rows = read_csv(tmp_path / "sweep/sweep.csv")
    assert swept.status == 1
    assert {row["budget"]: row["status"] for row in rows} == {"6": "ok", "95%": "failed", "10%": "ok"}


def test_a_full_cover_of_nothing_is_no_layout(tmp_path):
    short = "--cabled-range", "90", "--wireless-range", "500", "--delay-bound", "1"
    ended = place(tmp_path, *short, "--budget", "6,full")
    assert "max_segment_m" in ended.stderr
    assert [path.name for path in tmp_path.glob("run/placement/*.json")] == ["utility-b6.json"]
    assert "covers anything" in place(tmp_path, *short, "--budget", "full").error


def test_a_budget_that_buys_nothing_is_named_once(tmp_path):
    (tmp_path / "old.csv").write_text("site_id,kind\nv0,cabled\n")
    words = (
        "--set",
        f"sites.existing={tmp_path / 'old.csv'}",
        "--cabled-cost",
        "45000",
        "--wireless-cost",
        "12500",
    )
    ended = place(tmp_path, *words, "--budget", "0,500,12500", "--algorithm", "gain,utility")
    assert [line for line in ended.stderr.splitlines() if "buys no" in line] == [
        "warning: a budget of 500 buys no unit: the cheapest costs 12,500."
    ]


@pytest.mark.parametrize(
    ("phases", "words"), [("9,6", "must rise"), ("6,full", "must be amounts"), ("1,9", "buys no cabled unit")]
)
def test_phases_that_make_no_plan_are_refused(tmp_path, phases, words):
    assert words in place(tmp_path, "--phases", phases).error


@pytest.fixture(scope="module")
def phased(tmp_path_factory):
    """Among buildings, with a planner's options, and with a budget that is no phase."""
    folder = tmp_path_factory.mktemp("phased")
    (folder / "old.csv").write_text("lon,lat,kind\n{},{},cabled".format(*degrees((200, 0))))
    (folder / "ban.csv").write_text("lon,lat\n{},{}".format(*degrees((200, 400))))
    settings = SETTINGS | {"radio.model": "sight", "radio.max_hops": 1, "replay.enabled": True}
    settings |= {"sites.existing": folder / "old.csv", "sites.forbidden": folder / "ban.csv"}
    settings |= {"placement.weight": "length", "placement.budgets": [2, 7], "placement.algorithms": "search"}
    ended = ok(
        "run",
        osm_town().write(folder / "town.osm"),
        "--out",
        folder / "run",
        "--phases",
        "1,2,8",
        "--details",
        *options(settings),
    )
    return folder / "run", ended.stdout


def test_phases_keep_each_other_and_the_planners_options(phased):
    run = rsuplan.open_run(phased[0])
    plan = [run.layouts()[f"phase-b{budget}"] for budget in (1, 2, 8)]
    assert all(later.rsus[: len(earlier.rsus)] == earlier.rsus for earlier, later in pairwise(plan))
    assert [(layout.phase, layout.cost <= layout.budget) for layout in plan] == [
        (1, True),
        (2, True),
        (3, True),
    ]
    assert plan[1].value_alone == run.layouts()["search-b2"].value
    for layout in plan:
        scored = run.evaluate(layout.rsus, replay=False)
        assert (scored.unlinked, scored.not_allowed, scored.layout.value) == ((), (), layout.value)
    units = properties(phased[0] / "export/phases.geojson")
    assert [unit["phase"] for unit in units][:3] == [0, 1, 2]
    assert [unit["site_id"] for unit in units] == [unit.site_id for unit in plan[-1].rsus]
    assert "gives up" in phased[1]
    assert "phase 1 to phase 2" in phased[1]
    assert run.summary().loc["phase-b8", "delivery"] > run.summary().loc["phase-b1", "delivery"]


@needs_shared
def test_the_independent_checker_accepts_each_phase(phased):
    assert len(check_layout(phased[0])) == 5


@needs_qgis
def test_qgis_opens_on_the_units_by_phase(phased, tmp_path):
    (project,) = ask_qgis(
        tmp_path, {"project": phased[0] / "export/project.qgz", "picture": tmp_path / "map.png"}
    )
    top, *others = (layer for layer in project["layers"] if layer["visible"])
    assert (top["name"], sum(top["legend"].values())) == ("Units by phase", top["features"])
    assert {"Existing unit", "Phase 1, wireless", "Phase 2, wireless"} < top["legend"].keys()
    assert {layer["group"].split(":")[0] for layer in others if layer["group"]} == {"phase-b8"}


@needs_chromium
def test_the_report_shows_the_phases_on_a_phone(phased):
    with chromium() as browser, open_page(browser, phased[0] / "export/report.html", width=360) as page:
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        assert page.locator("#phases tbody tr").count() == 3
        assert page.inner_text("#title") == "Phase 3, budget 8"
        page.select_option("#budget", "phase-b1")
        assert page.locator("#algorithm option:checked").all_text_contents() == ["search"]
        assert "Phase 1, wireless" in page.inner_text("#legend")
        assert "Phase 2" not in page.inner_text("#legend")
        page.select_option("#budget", "7")
        assert page.inner_text("#title") == "Search, budget 7 (recommended)"
        assert page.input_value("#algorithm") == "search"
