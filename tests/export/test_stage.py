import json
import resource
import shutil
from contextlib import contextmanager

import pytest
import shapely

import rsuplan
from rsuplan.export.geopackage import write_geopackage
from rsuplan.export.layers import read_results
from rsuplan.runs.hashing import folder_hashes
from rsuplan.saved_run import SavedRun
from tests.export.town import AVENUES, EXISTING, GRID_SETTINGS, POLE, features
from tests.support.paths import ROOT, needs_shared
from tests.support.runs import check_layout, properties, read_csv


@needs_shared
def test_both_runs_pass_the_independent_check(town, grid):
    assert [len(check_layout(export.parent)) for export in (town, grid)] == [4, 2]


def test_every_layer_follows_rfc_7946_and_has_a_style(town):
    paths = list(town.rglob("*.geojson"))
    assert {path.stem for path in paths} == {
        *("rsus", "coverage", "links", "ranges", "missed", "density", "delay", "forbidden", "candidates"),
        *("warned", "street_names"),
    }
    for path in paths:
        assert path.with_suffix(".qml").is_file()
        assert json.loads(path.read_bytes()).keys() == {"type", "features"}
        shapes = [shapely.geometry.shape(feature["geometry"]) for feature in features(path)]
        assert len({shape.geom_type for shape in shapes}) <= 1
        assert all(shapely.box(10.98, 47.99, 11.02, 48.02).contains(shape) for shape in shapes)
        assert all(shape.exterior.is_ccw for shape in shapes if shape.geom_type == "Polygon")


def test_layers_agree_with_the_layouts_and_their_failures(town, placed):
    failures = {
        (row["layout"], row["site_id"]): row for row in read_csv(town.parent / "placement/failures.csv")
    }
    for name, layout in placed.items():
        units = properties(town / name / "rsus.geojson")
        assert [unit["site_id"] for unit in units] == [unit["site_id"] for unit in layout["rsus"]]
        assert sum(unit["cost"] for unit in units) == layout["cost"]
        assert (
            sum(row["covered"] for row in properties(town / name / "coverage.geojson")) == layout["covered"]
        )
        for unit in units:
            for column in ("units_cut_off", "segments_lost"):
                assert unit[column] == int(failures[name, unit["site_id"]][column])


def test_an_existing_unit_stays_where_the_planner_put_it(town):
    (unit,) = features(town / "cabled-b2/rsus.geojson")
    assert unit["geometry"]["coordinates"] == pytest.approx(EXISTING, abs=1e-6)
    assert (unit["properties"]["existing"], unit["properties"]["street"]) == (True, f"near {AVENUES[0]}")
    assert len(features(town / "candidates.geojson")) == 14  # one of the 15 poles is in the forbidden zone


def test_the_summary_has_the_papers_figures(grid):
    columns = "layout", "budget", "recommended", "cabled", "wireless", "covered", "coverage", "delivery"
    assert [[row[name] for name in columns] for row in read_csv(grid / "summary.csv")] == [
        ["gain-b5", "5", "true", "2", "0", "48", "0.8", ""],
        ["utility-b5", "5", "false", "1", "2", "46", "0.766667", ""],
    ]
    assert not (grid / "density.geojson").exists()


def test_the_summary_has_the_replayed_delivery(town):
    def deliveries(path):
        return {row["layout"]: (float(row["delivery"]), float(row["predicted"])) for row in read_csv(path)}

    assert deliveries(town / "summary.csv") == deliveries(town.parent / "replay/summary.csv")


def test_the_warned_roads_add_up_to_the_headline(town):
    for row in read_csv(town / "summary.csv"):
        roads = [road for road in properties(town / row["layout"] / "warned.geojson") if road["vehicles"]]
        warned = sum(road["vehicles"] * road["warned_share"] for road in roads)
        assert warned / sum(road["vehicles"] for road in roads) == pytest.approx(
            float(row["delivery"]), abs=0.001
        )


@pytest.mark.slow
def test_a_picture_is_not_reused_once_a_replay_changes_what_it_shows(town, tmp_path):
    assert "parts_reused" not in rerun(town, tmp_path / "run", {"replay.starts": 3, "placement.budgets": [2]})


def rerun(grid, folder, settings):
    shutil.copytree(grid.parent, folder)
    rsuplan.run(folder, settings=settings)
    return json.loads((folder / "manifest.json").read_bytes())["stages"]["export"]["counts"]


@pytest.mark.parametrize(
    ("settings", "reused"),
    [
        ({"placement.budgets": [4, 5]}, 3),  # two folders and their sheet
        pytest.param({"placement.algorithms": ["cabled", "gain"]}, 1, marks=pytest.mark.slow),
        pytest.param({"map.name": "Another"}, 0, marks=pytest.mark.slow),
        pytest.param({"delay.constant_s": 290}, 0, marks=pytest.mark.slow),  # only arrival times differ
    ],
)
def test_reuse_gives_what_a_fresh_export_gives(grid, tmp_path, settings, reused):
    assert rerun(grid, tmp_path / "again", settings).get("parts_reused", 0) == reused
    rsuplan.run(out=tmp_path / "fresh", settings=GRID_SETTINGS | settings)
    assert folder_hashes(tmp_path / "again/export") == folder_hashes(tmp_path / "fresh/export")


@contextmanager
def no_file_above(size):
    """Make writes fail as on a full disk."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
def test_a_geopackage_cut_short_at_any_point_is_our_own_error(grid, tmp_path):
    results = read_results(SavedRun.open(grid.parent))
    whole = (grid / "layouts.gpkg").stat().st_size
    for size in [*range(0, whole, whole // 16), whole - 1]:
        with pytest.raises(rsuplan.RsuplanError, match="disk full"), no_file_above(size):
            write_geopackage(tmp_path / f"{size}.gpkg", results)


def test_a_picture_that_cannot_be_saved_leaves_no_export(grid, tmp_path):
    shutil.copytree(grid.parent, tmp_path / "run", ignore=shutil.ignore_patterns("export"))
    with pytest.raises(OSError, match="too large"), no_file_above(40_000):
        rsuplan.run(tmp_path / "run", settings={"export.dpi": 120})
    assert not list((tmp_path / "run").glob("*export*"))


def test_the_manual_names_every_file_and_column(town):
    manual = "".join((ROOT / "docs" / f"{page}.md").read_text("utf-8") for page in ("outputs", "simulators"))
    folder = town / "utility-b2"
    names = {path.name for path in (*town.iterdir(), *folder.rglob("*")) if path.suffix not in ("", ".qml")}
    names = {name for name in names if not name.startswith("compare-")}
    names |= {*read_csv(town / "summary.csv")[0], *read_csv(folder / "rsus.csv")[0]}
    for path in folder.glob("*.geojson"):
        names |= properties(path)[0].keys()
    assert {name for name in names if f"`{name}`" not in manual} == {POLE, "own_Location"}  # the user's
