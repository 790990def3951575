"""The report, in a real browser."""

import io
import json
import shutil
import subprocess
from itertools import combinations

import numpy as np
import pytest
import shapely
from PIL import Image

from rsuplan.export.report.page import bound_words
from rsuplan.presentation import palette
from rsuplan.presentation.summary import best_bound
from tests.export.town import AVENUES, POLE, TITLE, layout_of, pixels_of
from tests.support.browser import chromium, needs_chromium, needs_poppler, open_page, settle
from tests.support.runs import properties, read_csv


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture
def page(browser, town, tmp_path):
    with open_page(browser, shutil.copy(town / "report.html", tmp_path / "alone.html")) as opened:
        yield opened


def drawn(page, colour):
    settle(page)
    return pixels_of(Image.open(io.BytesIO(page.locator("#canvas").screenshot())), colour)


def cells(page, rows):
    return page.eval_on_selector_all(rows, "rows => rows.map(row => [...row.cells].map(c => c.innerText))")


@needs_chromium
def test_it_leads_with_the_recommended_layouts(page, town):
    best = [row for row in read_csv(town / "summary.csv") if row["recommended"] == "true"]
    rows = cells(page, "#recommended tbody tr")
    assert [row[:2] for row in rows] == [["Budget 2", best[0]["layout"]], ["Target 90%", best[1]["layout"]]]
    delivery, in_sight, coverage = (
        f"{float(best[0][name]):.1%}" for name in ("delivery", "delivery_sight", "coverage")
    )
    gain = 100 * (float(best[0]["delivery"]) - float(best[0]["delivery_busiest"]))
    said = f"{delivery} but {in_sight} among assumed blocks {gain:+.1f} points over the busiest junctions"
    assert rows[0][2].split() == said.split()
    assert rows[1][5].startswith(
        f"{100 * (float(best[1]['delivery']) - float(best[0]['delivery'])):+.1f} points"
    )
    assert page.inner_text("#facts").startswith(f"{delivery} of equipped vehicles warned within 4 s")
    assert coverage not in page.inner_text("#answer")
    page.click("#details summary")
    assert cells(page, f"#all-layouts [data-layout={best[0]['layout']}]")[0][5].startswith(coverage)
    assert page.eval_on_selector_all("img", "all => all.map(img => img.naturalWidth > 0)") == [True] * 3
    assert "forbidden.csv" in page.inner_text("#assumptions")
    assert "assumptions" in page.inner_text("#warnings")  # the network stage's, about speeds
    assert "[delay] constant_s does not apply" in page.inner_text("#warnings")
    assert "town.geojson" in page.inner_text("footer")


@pytest.mark.slow
@needs_chromium
def test_a_warning_can_be_played(page, town):
    start = json.loads((town.parent / "replay/spread.json").read_text())
    assert len(drawn(page, palette.TOO_MANY)) == 0
    for frame in (0, 4):
        page.locator("#moment").fill("1")
        page.locator("#moment").fill(str(frame))
        warned = sum(at <= frame for at in start["layouts"]["utility-b2"]["warned_at"])
        assert len(drawn(page, palette.TOO_MANY)) > 20
        assert page.inner_text("#moment-words").startswith(
            f"After {frame} s, {warned} of {start['vehicles']} "
        )
    assert "Vehicle with the warning" in page.inner_text("#legend")
    page.click("#play")
    page.wait_for_selector("#moment-words:has-text('After 1 s')")
    page.uncheck("#vehicles")
    assert (len(drawn(page, palette.TOO_MANY)), page.inner_text("#play")) == (0, "Play a warning")


@pytest.mark.slow
@needs_chromium
def test_the_pickers_change_the_map_and_the_units(page, town):
    assert "75% or more warned" in page.inner_text("#legend")
    before = len(drawn(page, palette.COVERED))
    page.select_option("#algorithm", "cabled")
    assert page.inner_text("#algorithm-words").startswith("Buys only cabled units")
    assert "Why here" not in page.inner_text("#units")  # which only a recommended layout has
    assert 0 < len(drawn(page, palette.COVERED)) < before
    page.select_option("#budget", "90%")
    assert len(drawn(page, palette.COVERED)) > before

    page.click("#answer a[data-show=utility-b2]")
    units = read_csv(town / "utility-b2/rsus.csv")
    for row, unit in zip(cells(page, "#unit-rows tr"), units, strict=True):
        names = "lon", "lat", "cost", "segments_lost", "units_cut_off"
        assert [float(row[at]) for at in (3, 4, 5, 7, 8)] == pytest.approx(
            [float(unit[name]) for name in names], abs=1e-6
        )
        assert (row[0], row[6].partition("\n")[0]) == (unit["rsu_id"], unit["parent_rsu"])
        assert row[9] == f"{100 * float(unit['delivery_lost']):.1f} points"
        assert (unit["second_location"] or "none nearby") in row[10]

    page.select_option("#roads", "coverage")
    assert "Road not covered" in page.inner_text("#legend")
    page.select_option("#roads", "delay")
    assert len(drawn(page, palette.UNCOVERED)) == 0
    page.check("#missed")
    assert "Over 30 s" in page.inner_text("#legend")
    assert "Vehicles missed" in page.inner_text("#legend")


@pytest.mark.slow
@needs_chromium
def test_the_map_pans_and_zooms(page):
    existing = palette.UNITS["existing cabled"].fill
    start = drawn(page, existing).mean(axis=0)
    box = page.locator("#canvas").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 60, y - 40)
    page.mouse.up()
    assert drawn(page, existing).mean(axis=0) == pytest.approx(start + (60, -40), abs=1.5)  # noqa: RUF005

    page.click("#zoom-all")
    page.click("#zoom-out")
    middle = box["width"] / 2, box["height"] / 2
    assert drawn(page, existing).mean(axis=0) == pytest.approx(middle + (start - middle) / 1.6, abs=1.5)

    page.click("#unit-rows a >> nth=0")
    assert drawn(page, existing).mean(axis=0) == pytest.approx(middle, abs=1.5)
    page.hover("#canvas")
    assert page.inner_text("#tip").startswith(f"rsu_0: existing cabled\neast side of {AVENUES[0]}")


@needs_chromium
def test_names_stay_text(page, town):
    assert page.inner_text("h1") == TITLE
    page.select_option("#budget", "90%")
    streets = [row[2].partition("\n")[0] for row in cells(page, "#unit-rows tr")]
    assert streets == [unit["location"] for unit in properties(town / "utility-t90/rsus.geojson")]
    assert any(AVENUES[2] in street for street in streets)
    assert set(AVENUES) < set(page.evaluate("data.names"))
    assert page.locator("h1 b, img[src=x]").count() == 0


def label_boxes(page):
    settle(page)
    return {
        (at, label["text"]): shapely.Polygon(
            np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
            * (label["a"], label["b"])
            @ [[label["cos"], label["sin"]], [-label["sin"], label["cos"]]]
            + (label["x"], label["y"])
        )
        for at, label in enumerate(page.evaluate("labels"))
    }


@pytest.mark.slow
@needs_chromium
def test_names_keep_apart_and_a_unit_is_found_from_the_list_the_map_and_the_keyboard(page, town):
    near = label_boxes(page)
    assert {text for _, text in near} >= {"rsu_0", "rsu_4", *AVENUES}
    page.evaluate("view.zoom(1 / 4)")
    far = label_boxes(page)
    assert 0 < len(far) < len(near)
    for boxes in (near, far):
        assert not any(one.overlaps(other) for one, other in combinations(boxes.values(), 2))

    units, box = properties(town / "utility-b2/rsus.geojson"), page.locator("#canvas").bounding_box()
    page.focus("#unit-rows a >> nth=2")
    page.keyboard.press("Enter")
    settle(page)
    ring = pixels_of(Image.open(io.BytesIO(page.locator("#canvas").screenshot())), palette.ALERT, within=8)
    assert (np.abs(np.hypot(*(ring - (box["width"] / 2, box["height"] / 2)).T) - 15) < 4).sum() > 200
    assert f"{POLE}: {units[2][POLE]}" in page.inner_text("#unit-rows .chosen")
    page.keyboard.press("+")  # the map has the focus, and names what is in its middle
    settle(page)
    assert page.inner_text("#tip").startswith(f"rsu_2: wireless unit\n{units[2]['location']}")

    page.click("#zoom-all")
    x, y = page.evaluate("view.toScreen(scene.units[4].x, scene.units[4].y)")
    page.click("#canvas", position={"x": x, "y": y})
    assert page.evaluate("document.activeElement.closest('tr.chosen').cells[0].innerText") == "rsu_4"
    assert 0 < page.locator("#unit-rows .chosen").bounding_box()["y"] < 900

    for typed, found in ((units[1][POLE], "rsu_1: "), ("rock", AVENUES[2]), ("Elm", "No unit or street")):
        page.fill("#find", typed)
        page.keyboard.press("Enter")
        assert page.inner_text("#picked").startswith(found)


@pytest.mark.slow
@needs_chromium
def test_the_address_holds_the_choice(page):
    def shown():
        settle(page)
        return page.input_value("#budget"), page.inner_text("#units-of"), page.evaluate("view.moved")

    page.click("#zoom-in")
    page.click("#answer a[data-show=utility-t90]")
    assert shown() == ("90%", "utility-t90", False)
    page.locator("#moment").fill("1")
    page.select_option("#roads", "coverage")
    assert len(drawn(page, palette.COVERED)) > 1000
    assert "Covered road" in page.inner_text("#legend")
    page.click("#unit-rows a >> nth=1")
    page.click("header a[href='#warnings']")
    page.go_back()
    page.reload()
    assert shown() == ("90%", "utility-t90", True)
    assert (page.input_value("#roads"), page.inner_text("#unit-rows .chosen a")) == ("coverage", "rsu_1")
    page.go_back()
    assert shown() == ("2", "utility-b2", False)


@pytest.mark.slow
@needs_chromium
@needs_poppler
def test_on_paper_the_map_keeps_its_shape_and_scale_and_every_unit_is_listed(browser, grid, tmp_path):
    with open_page(browser, grid / "report.html") as page:
        page.uncheck("#ranges")
        page.evaluate("listUnits(1)")  # as for a layout with more units than are listed at once
        count, bar = (
            page.evaluate("scene.units.length"),
            "#scale { background: #00ff00 !important; color: #00ff00; border: 0 } a { color: #000 }",
        )
        page.add_style_tag(content=f"{bar} header, section:not(#map, #units), #legend {{ display: none }}")
        page.evaluate("addEventListener('beforeprint', () => (window.bar = byId('scale').textContent))")
        page.pdf(path=tmp_path / "report.pdf", format="A4", print_background=True)
        bar_m = float(page.evaluate("window.bar").removesuffix(" m"))
        assert page.locator("#unit-rows tr").count() == 1
    subprocess.run(
        ["pdftoppm", "-png", "-r", "144", "-singlefile", "report.pdf", "page"], cwd=tmp_path, check=True
    )
    roads = np.vstack(
        [pixels_of(tmp_path / "page.png", colour) for colour in (palette.COVERED, palette.UNCOVERED)]
    )
    m_a_pixel = bar_m / np.ptp(pixels_of(tmp_path / "page.png", "#00ff00")[:, 0])
    assert np.ptp(roads, axis=0) * m_a_pixel == pytest.approx([2500, 2500], rel=0.02)
    text = subprocess.run(
        ["pdftotext", "report.pdf", "-"], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert f"rsu_{count - 1}" in text.stdout


@pytest.mark.slow
@needs_chromium
def test_it_fits_a_phone_and_says_when_coordinates_are_metres(browser, grid):
    with open_page(browser, grid / "report.html", width=360, height=700, has_touch=True) as page:
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        assert "x (m)" in page.inner_text("#units thead")
        assert cells(page, "#unit-rows tr")[0][3:5] == ["1000.00", "1500.00"]
        assert len(drawn(page, palette.COVERED)) > 100
        assert page.eval_on_selector("#units .scrolls", "list => list.scrollWidth - list.clientWidth") == 0

        fingers, box = page.context.new_cdp_session(page), page.locator("#canvas").bounding_box()

        def swipe(*xs):
            for kind, up in (("touchStart", 0), *(("touchMove", up) for up in (20, 40, 60))):
                points = [{"x": x, "y": box["y"] + 200 - up} for x in xs]
                fingers.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
            fingers.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
            settle(page)
            return page.evaluate("[scrollY, view.y]")

        scrolled, y = page.evaluate("[scrollY, view.y]")
        assert swipe(100, 200) == [scrolled, pytest.approx(y - 60 / page.evaluate("view.scale"), rel=0.02)]
        moved = page.evaluate("view.y")
        further, y = swipe(100)
        assert (further > scrolled, y) == (True, moved)


@pytest.mark.parametrize(
    ("figures", "rivals", "words"),
    [
        ({"budget": 9}, [{}], None),
        (
            {"budget": 9},
            [{"upper_bound": 6}, {"upper_bound": 4}],
            ("at most 66.7%", "16.7 points above this"),
        ),
        ({"budget": 9}, [{"upper_bound": 3}], ("at most 50.0%", "this is optimal")),
        ({}, [{"cost_bound": 8}, {"cost_bound": 10}], ("cost at least 10", "at most 1 could be saved")),
        ({}, [{"cost_bound": 11}], ("cost at least 11", "this is optimal")),
    ],
)
def test_the_bound_is_the_tightest_of_any_algorithm(figures, rivals, words):
    layout = layout_of(**figures)
    assert (
        bound_words(layout, best_bound(layout, [layout_of(**figures, **rival) for rival in rivals])) == words
    )
