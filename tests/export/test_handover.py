"""plan.pdf and sites.csv, read back as a printer and a spreadsheet would."""

import json
import shutil
import subprocess

import numpy as np
import pytest
from matplotlib import font_manager

from rsuplan.handover.registration import is_in_the_us, most_eirp_dbm, sexagesimal
from rsuplan.presentation import palette
from tests.export.town import POLE, TITLE, pixels_of
from tests.support.browser import chromium, needs_chromium, needs_poppler, open_page
from tests.support.maps import degrees, grid_lines, line_layer
from tests.support.paths import ROOT
from tests.support.runs import cli, contents, ok, options, read_csv, remade

needs_noto = pytest.mark.skipif(
    not all(
        any(name in path for path in font_manager.findSystemFonts()) for name in ("SansCJK", "SansDevanagari")
    ),
    reason="install fonts-noto-core and fonts-noto-cjk",
)


def pages_of(pdf):
    """The text of each page, with all spacing made single."""
    text = subprocess.run(["pdftotext", "-raw", pdf, "-"], capture_output=True, text=True, check=True).stdout
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


def test_what_a_registration_asks_for():
    assert sexagesimal(38.8963315, "NS") == "38°53′46.79″ N"
    assert sexagesimal(-76.9999999, "EW") == "77°00′00.00″ W"
    assert [most_eirp_dbm(height_m) for height_m in (3, 8, 10, 15, 15.1)] == [33, 33, 31.0, 27.5, None]
    towns = {
        "Detroit": (-83.05, 42.34),
        "San Juan": (-66.1, 18.4),
        "Toronto": (-79.38, 43.7),
        "Graz": (15.4, 47.1),
    }
    assert [name for name, place in towns.items() if is_in_the_us(*place)] == ["Detroit", "San Juan"]


@needs_poppler
def test_a_plan_has_the_runs_figures_a_card_a_unit_and_the_users_ids(town, tmp_path):
    before = contents(town.parent)
    ok("handover", town.parent, "utility-b2", "--out", tmp_path)
    assert contents(town.parent) == before
    folder = tmp_path / "handover/utility-b2"
    first, costs, *cards = pages_of(folder / "plan.pdf")
    (row,) = (row for row in read_csv(town / "summary.csv") if row["layout"] == "utility-b2")
    share = {name: f"{float(row[name]):.1%}" for name in row if name.startswith("delivery") and row[name]}
    for words in (
        TITLE[:40],
        share["delivery"],
        f"but {share['delivery_sight']} among assumed blocks",
        f"against {share['delivery_busiest']} from a unit at each of the busiest junctions",
        f"If vehicles pass no warning on {share['delivery_direct']}",
        f"half as strong {share['delivery_short']}",
        f"fails ({row['worst_any_unit']}) {share['delivery_any_out']}",
    ):
        assert words in first
    assert not any(word in first for word in ("seed", "--", "dB"))
    assert "Total 2" in costs

    units, sites, cards = (
        read_csv(town / "utility-b2/rsus.csv"),
        read_csv(folder / "sites.csv"),
        " ".join(cards),
    )
    assert [{name: site[name] for name in units[0]} for site in sites] == units
    assert "most_eirp_dbm" not in sites[0]
    assert "rsu_0: existing cabled unit" in cards
    for site in sites[1:]:
        card = cards.partition(f"{site['rsu_id']}: new wireless unit")[2].partition(": new ")[0]
        for words in (f"{POLE}: {site[POLE]}", site["latitude_dms"], f"Sender {site['parent_rsu']}, "):
            assert words in card
        assert f"{100 * float(site['delivery_lost']):.1f} points lost" in card

    assert "Its layouts: cabled-b2" in cli("handover", town.parent, "search-b9").error
    assert "as it was planned" in cli("handover", town.parent, "utility-b2", "--cabled-cost", 9).error


@pytest.fixture(scope="module")
def phased(tmp_path_factory):
    """A US town with names in four scripts and tall masts, planned in two phases."""
    folder = tmp_path_factory.mktemp("phased")
    names = ["中央通り", "شارع النيل", "महात्मा गांधी मार्ग", "#panic() *Rue* $x$"]
    line_layer(grid_lines(4, 150), name=[*names, "A St", "B St", "C St", "D St"]).to_file(
        folder / "town.geojson"
    )
    poles = [
        (*degrees((x_m + 6, y_m + 6)), f"0{x_m + y_m // 150}", 10)
        for x_m in (0, 150, 300, 450)
        for y_m in (0, 150, 300, 450)
    ]
    (folder / "poles.csv").write_text(
        "lon,lat,Pole,height_m\n" + "".join("{},{},{},{}\n".format(*pole) for pole in poles)
    )
    settings = {
        "sites.candidates": folder / "poles.csv",
        "delay.model": "constant",
        "delay.bound_s": 0,
        "radio.cabled_range_m": 170,
        "radio.wireless_range_m": 170,
        "cost.cabled": 3000,
        "cost.wireless": 1000,
        "cost.currency": "$",
        "placement.budgets": 4000,
        "placement.algorithms": "utility",
        "placement.phases": "4000,12000",
        "placement.effort": 0.05,
        "export.dpi": 50,
    }
    ok("run", folder / "town.geojson", "--out", folder / "run", *options(settings))
    return folder / "run"


@pytest.mark.slow
@needs_poppler
@needs_noto
def test_an_adjusted_plan_keeps_its_phases_and_prints_every_script(phased, tmp_path):
    run = shutil.copytree(phased, tmp_path / "run")
    header, *rows = (run / "export/phase-b12000/rsus.csv").read_text(encoding="utf-8").splitlines()
    (tmp_path / "final.csv").write_text("\n".join([header, *rows[:-2], rows[-1]]), encoding="utf-8")
    ok("evaluate", run, tmp_path / "final.csv")
    assert "differ now" not in ok("handover", run, "final").stderr
    pdf, sites = run / "handover/final/plan.pdf", read_csv(run / "handover/final/sites.csv")
    assert [site["rsu_id"] for site in sites][-2:] == [f"rsu_{len(rows) - 3}", f"rsu_{len(rows) - 1}"]
    assert {(site["height_m"], site["most_eirp_dbm"]) for site in sites} == {("10.0", "31.0")}
    _, costs, *cards = pages_of(pdf)
    total = sum(float(site["cost"]) for site in sites)
    planned = {
        row["layout"]: int(row["covered"]) / int(row["segments"])
        for row in read_csv(run / "export/summary.csv")
    }
    final = json.loads((run / "evaluate/final/evaluation.json").read_text())
    assert f"1 rsu_0, rsu_1 $4,000 $4,000 {planned['phase-b4000']:.1%}" in costs
    assert f"${total - 4000:,.0f} ${total:,.0f} {final['covered'] / final['segments']:.1%} Total" in costs
    assert all(words in " ".join(cards) for words in ("中央通り", "#panic() *Rue* $x$", "31 dBm EIRP"))
    fonts = subprocess.run(["pdffonts", pdf], capture_output=True, text=True, check=True).stdout
    assert ("CJK" in fonts, "Devanagari" in fonts) == (True, True)
    subprocess.run(["pdftoppm", "-png", "-f", "3", "-singlefile", pdf, tmp_path / "card"], check=True)
    rings = pixels_of(tmp_path / "card.png", palette.ALERT)
    assert np.count_nonzero(np.diff(np.unique(rings[:, 1])) > 100) == 2  # a ring on each of three cards

    (run / "handover/final/sites.csv").write_text("the crew's notes")
    ended = ok("handover", run, "final", "--cabled-cost", 5000)
    assert "differ now" in ended.stderr
    assert (run / "kept/final-1/sites.csv").read_text() == "the crew's notes"


@pytest.mark.slow
@needs_poppler
def test_the_first_page_says_what_is_left_of_a_required_road(phased, tmp_path):
    run, asked = tmp_path / "run", {"placement.must_serve": "B St", "placement.phases": ""}
    ok("place", phased, "--out", run, "--budget", 3000, *options(asked))
    (tmp_path / "far.csv").write_text("lon,lat,kind\n{},{},cabled\n".format(*degrees((456, 456))))
    assert "must_serve uncovered: 450 m of B St." in ok("evaluate", run, tmp_path / "far.csv").stderr
    for name, left_m in {"utility-b3000": 150, "far": 450}.items():
        ok("handover", run, name)
        first = pages_of(run / "handover" / name / "plan.pdf")[0]
        assert f"This must be served, and is not covered: {left_m} m of B St." in first
        assert "of B St, which must be served, is covered" in first


@pytest.mark.slow
@needs_chromium
def test_with_phases_the_report_leads_with_the_layout_on_its_map(phased):
    with chromium() as browser, open_page(browser, phased / "export/report.html") as page:
        assert page.get_attribute("main > section", "id") == "phases"
        assert page.inner_text("#facts").startswith(page.inner_text("#phases .chosen .share b"))
        assert "$3,000" in page.inner_text("#unit-rows")


@pytest.mark.slow
@needs_poppler
def test_a_run_of_an_earlier_release_is_handed_over_as_it_is(tmp_path):
    run = shutil.copytree(ROOT / "tests/formats/1-field", tmp_path / "saved") / "field"
    (evaluation,) = (run / "evaluate").iterdir()

    def hand_both_over():
        assert "--remake replay" in ok("handover", run, "search-b6").stderr
        assert "differ now" not in ok("handover", run, evaluation.name).stderr

    assert remade(run, hand_both_over) == []
    for name in ("search-b6", evaluation.name):
        assert all(site["ground_m"] for site in read_csv(run / "handover" / name / "sites.csv"))
        assert "Ground height" in pages_of(run / "handover" / name / "plan.pdf")[2]
