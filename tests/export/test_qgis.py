"""What a real QGIS makes of the layers, the GeoPackage and the project."""

import re
import shutil
from collections import Counter
from itertools import combinations

import pytest
import shapely
from pyproj import Geod, Transformer

from rsuplan.export.layers import layout_layers
from rsuplan.export.layouts import write_layout_data
from rsuplan.presentation import palette
from rsuplan.runs.hashing import folder_hashes
from tests.export.town import (
    AVENUES,
    BLOCK,
    POLE,
    SOUTH,
    TITLE,
    WEST,
    features,
    layout_of,
    pixels_of,
    straight_road,
)
from tests.support.qgis import ask_qgis, needs_qgis

pytestmark = needs_qgis

ROADS = [WEST, SOUTH, WEST + 4 * BLOCK, SOUTH + 4 * BLOCK]


@pytest.fixture(scope="module")
def moved(town, tmp_path_factory):
    """The town's export, in another place and without the rest of its run."""
    return shutil.copytree(town, tmp_path_factory.mktemp("qgis") / "moved, ü & co")


@pytest.fixture(scope="module")
def seen(moved, grid):
    scratch = moved.parent
    road = straight_road()
    write_layout_data(scratch / "own", road, layout_layers(road, layout_of("s0 cabled", "s6 wireless")))
    layers = [*moved.glob("*.geojson"), *moved.glob("utility-b2/*.geojson")]
    dragged = [moved / "utility-b2" / f"{name}.geojson" for name in ("rsus", "coverage")]
    requests = {
        "layers": {"layers": layers},
        "dragged": {"layers": dragged, "picture": scratch / "dragged.png"},
        "near": {"layers": [grid / "gain-b5/rsus.geojson"], "picture": scratch / "near.png"},
        "far": {"layers": [grid / "gain-b5/rsus.geojson"], "picture": scratch / "far.png", "zoom_out": 30},
        "geopackage": {"geopackage": moved / "layouts.gpkg"},
        "project": {
            "project": moved / "project.qgz",
            "picture": scratch / "project.png",
            "page": scratch / "page.png",
            "far": scratch / "region.png",
            "tick": ["cabled-b2", "Target"],
        },
        "local layers": {"layers": [grid / "gain-b5/coverage.geojson", scratch / "own/rsus.geojson"]},
        "local project": {
            "project": grid / "project.qgz",
            "picture": scratch / "local.png",
            "page": scratch / "local page.png",
        },
    }
    return dict(zip(requests, ask_qgis(scratch, *requests.values()), strict=True))


def assert_styled(layer):
    assert layer["valid"], layer
    if layer["label"] == "name":  # streets' names have no symbol
        assert (layer["renderer"], layer["features"] > 0) == ("nullSymbol", True), layer
        return
    assert layer["renderer"] == "RuleRenderer", layer
    assert sum(layer["legend"].values()) == layer["features"] > 0, layer  # each drawn, and only once


def coverage_legend(layout):
    return +Counter({"Covered": layout["covered"], "Not covered": layout["segments"] - layout["covered"]})


def test_each_layer_is_valid_styled_and_in_place(seen, placed):
    layers = {layer["name"].removesuffix(".geojson"): layer for layer in seen["layers"]}
    assert len(layers) == 11
    for layer in layers.values():
        assert_styled(layer)
        assert layer["crs"] == "EPSG:4326"
        assert layer["extent"] == pytest.approx(ROADS, abs=0.01)
    assert layers["coverage"]["extent"] == pytest.approx(ROADS, abs=1e-6)
    assert layers["coverage"]["legend"] == coverage_legend(placed["utility-b2"])
    assert layers["rsus"]["legend"] == {"Existing cabled": 1, "Wireless unit": 4}
    assert layers["rsus"]["fields"]["cost"] == "Real"
    assert (layers["rsus"]["label"], layers["rsus"]["fields"][POLE]) == ("rsu_id", "String")
    assert len(layers["delay"]["legend"]) > 1


@pytest.mark.parametrize("picture", ["dragged.png", "project.png", "local.png"])
def test_the_render_shows_both_kinds_of_road_and_the_units(seen, moved, picture):
    for colour, least in ((palette.COVERED, 300), (palette.UNCOVERED, 100), (palette.INK, 20)):
        assert len(pixels_of(moved.parent / picture, colour, within=60)) > least, colour


def test_symbols_shrink_when_the_view_is_a_region(seen, moved):
    near, far = (len(pixels_of(moved.parent / f"{view}.png", palette.INK)) for view in ("near", "far"))
    assert 0 < far < near / 2


def test_the_geopackage_has_every_layout_with_its_styles(seen, placed, town):
    layers = seen["geopackage"]
    assert layers["summary"]["features"] == len(placed)
    for name, layer in layers.items():
        assert layer["valid"], name
        if name not in ("summary", "all_coverage", "all_warned"):
            assert_styled(layer)
    for name, layout in placed.items():
        assert layers[f"{name}_coverage"]["legend"] == coverage_legend(layout)
        assert layers[f"{name}_rsus"]["features"] == len(layout["rsus"])
    assert layers["utility-b2_missed"]["features"] == len(features(town / "utility-b2/missed.geojson"))
    assert layers["utility-b2_warned"]["legend"] == next(
        layer["legend"] for layer in seen["layers"] if layer["name"] == "warned.geojson"
    )
    assert layers["utility-b2_rsus"]["fields"][POLE] == "String"
    assert layers["segments"]["extent"] == pytest.approx(ROADS, abs=1e-6)


def test_the_moved_project_opens_on_the_recommended_layout(seen, moved, placed):
    project = seen["project"]
    assert (project["read"], project["title"], project["crs"]) == (True, TITLE, "EPSG:3857")
    *own, tiles = project["layers"]
    for layer in own:
        assert_styled(layer)
        assert layer["source"].startswith(str(moved))
    assert (tiles["valid"], tiles["visible"]) == (True, False)
    assert {layer["group"].split(":")[0] for layer in own} == {"", *placed}
    assert [(layer["group"].split(":")[0], layer["name"]) for layer in own if layer["visible"]] == [
        *(
            ("utility-b2", name)
            for name in ("Units", "Relay links", "Vehicles warned (wider: more traffic)", "Radio ranges")
        ),
        ("", "Allowed sites"),
        ("", "Forbidden zones"),
        ("", "Street names"),
    ]
    assert {"Coverage", "Traffic density", "Delay", "Vehicles missed in the replay"} < {
        layer["name"] for layer in own
    }


def test_ticking_a_layout_or_a_budget_unticks_the_one_before(seen):
    _, layout = seen["project"]["after cabled-b2"]
    assert re.match(r"cabled-b2: [\d.]+% of vehicles warned \([\d.]+% among assumed blocks\), cost 0", layout)
    _, layout = seen["project"]["after Target"]
    assert "-t90:" in layout
    assert layout.endswith("(recommended)")


def test_the_project_is_zoomed_to_the_map(seen):
    to_degrees = Transformer.from_crs(3857, 4326, always_xy=True)
    west, south, east, north = to_degrees.transform_bounds(*seen["project"]["view"])
    assert west < ROADS[0] < ROADS[2] < east
    assert south < ROADS[1] < ROADS[3] < north
    assert north - south < 1.2 * 4 * BLOCK


def test_opening_the_project_changes_no_file(seen, moved, town):
    assert folder_hashes(moved) == folder_hashes(town)


def test_a_map_with_no_georeference_is_not_taken_for_degrees(seen):
    for layer in [*seen["local layers"], *seen["local project"]["layers"]]:
        assert_styled(layer)
        assert not layer["geographic"]
    assert seen["local layers"][0]["extent"] == [0, 0, 2500, 2500]


def test_a_unit_with_no_link_stands_out(seen):
    assert seen["local layers"][1]["legend"] == {"Cabled unit": 1, "Wireless, no link": 1}


def test_units_and_streets_are_labelled_apart_and_more_of_them_from_closer(seen, placed):
    near, far = seen["project"]["labels"], seen["project"]["far labels"]
    units = {f"rsu_{number}" for number in range(len(placed["utility-b2"]["rsus"]))}
    assert {label["text"] for label in near} >= {*units, *AVENUES, "Street 2"}
    assert len(far) < len(near)
    for labels in (near, far):
        boxes = [shapely.Polygon(label["corners"]) for label in labels]
        assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_the_print_layout_has_a_title_a_legend_and_a_true_scale(seen, moved):
    page = seen["project"]["page"]
    assert not page["failed"]
    assert page["texts"][0] == TITLE
    assert re.match(r"Utility, budget 2: [\d.]+% of .*vehicles warned", page["texts"][1])
    assert {"Wireless unit", "Relay link", "75% or more warned", "Forbidden zone"} < set(page["legend"])
    assert "Cabled unit" not in page["legend"]  # this layout has no new one
    assert page["legend_corner_mm"][0] < 297
    west, south, east, north = Transformer.from_crs(3857, 4326, always_xy=True).transform_bounds(
        *page["extent"]
    )
    assert shapely.box(west, south, east, north).contains(shapely.box(*ROADS))
    earth = Geod(ellps="WGS84")
    sides_m = earth.line_length([west, east], [south, south]), earth.line_length([west, west], [south, north])
    for side_m, side_mm in zip(sides_m, page["map_mm"], strict=True):
        assert side_m / side_mm == pytest.approx(page["bar_m"] / page["bar_mm"], rel=0.01)
    assert len(pixels_of(moved.parent / "page.png", palette.COVERED, within=60)) > 300

    local = seen["local project"]["page"]
    width_m = local["extent"][2] - local["extent"][0]
    assert width_m / local["map_mm"][0] == pytest.approx(local["bar_m"] / local["bar_mm"], rel=0.01)
