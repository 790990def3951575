import os
import shutil
import sqlite3
from contextlib import closing

import pytest

from rsuplan.runs.hashing import input_hash
from tests.support.maps import write_osm_grid
from tests.support.runs import (
    CONSTANT,
    SMALL,
    cli,
    contents,
    ok,
    options,
    properties,
    read_json,
    remade,
    run,
    stamps,
)


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished") / "run"
    run(folder, SMALL, until="export")
    return folder


@pytest.fixture
def folder(finished, tmp_path):
    """A run that was moved, as runs are."""
    return shutil.copytree(finished, tmp_path / "café, run 1")


def test_an_unchanged_run_makes_nothing_even_if_its_files_were_touched(folder):
    for path in folder.rglob("*"):
        os.utime(path)
    assert remade(folder, lambda: ok("run", folder)) == []


@pytest.mark.parametrize(
    ("option", "stages"),
    [
        (("--budget", "8"), ["place", "export"]),
        (("--set", "delay.equipped_share=0.5"), ["delays", "place", "export"]),
        (("--set", "graph.max_segment_m=120"), ["graph", "delays", "place", "export"]),
        (("--seed", "2"), ["simulate", "delays", "place", "export"]),
    ],
)
def test_a_setting_remakes_only_what_depends_on_it(folder, option, stages):
    assert remade(folder, lambda: ok("run", folder, *option)) == stages


def test_no_layout_of_an_earlier_setting_stays_behind(folder):
    ok("place", folder, "--budget", "8")
    assert [path.name for path in (folder / "placement").glob("*.json")] == ["utility-b8.json"]
    assert not (folder / "export").exists()
    assert list(read_json(folder / "manifest.json")["stages"])[-1] == "place"


def test_an_early_stage_with_a_late_setting_drops_only_what_that_outdates(folder):
    ok("graph", folder, "--budget", "8")
    assert list(stamps(folder)) == ["streets", "network", "graph", "simulate", "delays"]


def test_the_constant_model_simulates_nothing(folder):
    assert "simulate: not needed" in ok("place", folder, "--delay-model", "constant").stderr
    assert not (folder / "traffic").exists()
    assert {segment["delay_s"] for segment in properties(folder / "delays/segments.geojson")} == {300}


def edit_network(folder):
    path = folder / "network/network.net.xml"
    edited = path.read_text().replace('speed="', 'speed="1', 1) + "<!-- edited -->"
    path.write_text(edited)
    return edited


def test_an_edited_network_is_kept_and_remakes_what_follows(folder):
    edited = edit_network(folder)
    assert remade(folder, lambda: ok("delays", folder))[:2] == ["graph", "simulate"]
    assert (folder / "network/network.net.xml").read_text() == edited


def test_edits_and_added_files_outlive_their_stage(folder):
    edited = edit_network(folder)
    (folder / "export/my project.qgz").write_text("mine")
    assert "is now in" in ok("graph", folder, "--set", "map.grid=5").stderr
    assert contents(folder / "kept") == {
        "network-1/network.net.xml": edited.encode(),
        "export-1/my project.qgz": b"mine",
    }


def test_a_lost_or_damaged_output_is_made_again_and_what_follows_is_kept(folder):
    (folder / "graph/sites.geojson").unlink()
    (folder / "delays/segments.geojson").write_text("{")
    assert remade(folder, lambda: ok("run", folder)) == ["graph", "delays"]


def test_bad_input_late_in_a_run_puts_everything_back(folder, tmp_path):
    (tmp_path / "weights.csv").write_text("segment_id,weight\nnowhere,1\n")
    before = contents(folder)
    ended = cli(
        "run", folder, "--set", "map.grid=5", "--set", f"placement.weights={tmp_path / 'weights.csv'}"
    )
    assert 'segment_id "nowhere"' in ended.error
    assert "graph: sites 25" in ended.stderr
    assert contents(folder) == before


@pytest.mark.slow
def test_the_same_seed_gives_the_same_layouts_and_another_does_not(tmp_path):
    made = []
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        run(tmp_path / name, SMALL | {"placement.algorithms": "random,utility,search", "seed": seed})
        made.append([contents(tmp_path / name / stage) for stage in ("delays", "placement")])
    assert made[0] == made[1]
    assert all(first != third for first, third in zip(made[0], made[2], strict=True))


def test_a_street_file_counts_by_content_and_may_be_gone(tmp_path):
    streets, folder = write_osm_grid(tmp_path / "a.osm"), tmp_path / "run"
    settings = {key: value for key, value in CONSTANT.items() if not key.startswith("map.")}
    run(folder, settings, target=streets)
    write_osm_grid(streets, side=5)
    assert remade(folder, lambda: ok("place", folder))[0] == "streets"
    streets.unlink()
    assert remade(folder, lambda: ok("place", folder, "--budget", "9")) == ["place"]
    assert ok("place", folder).stderr.count("a.osm is gone") == 1


@pytest.mark.parametrize("name", ["thesis.tex", "manifest.json"])
def test_a_folder_that_is_not_a_runs_is_left_alone(tmp_path, name):
    (tmp_path / name).write_text("{}")
    assert "is not the folder of a run" in cli("run", "--out", tmp_path, *options(SMALL)).error
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_a_run_of_a_newer_format_is_refused_untouched(folder):
    manifest = folder / "manifest.json"
    manifest.write_text(manifest.read_text().replace('"format_version": 1', '"format_version": 2'))
    before = contents(folder)
    assert "needs a newer rsuplan" in cli("run", folder).error
    assert contents(folder) == before


def test_an_edit_outlives_a_setting_that_leaves_the_network_as_it_was(folder):
    edited = edit_network(folder)
    assert "network" in remade(folder, lambda: ok("graph", folder, "--set", "map.name=Town"))
    assert (folder / "network/network.net.xml").read_text() == edited
    assert not (folder / "kept").exists()


def test_a_runs_own_result_is_refused_as_its_input(folder):
    before = contents(folder)
    units = folder / "export/utility-b6/rsus.geojson"
    assert "Copy it elsewhere" in cli("run", folder, "--set", f"sites.existing={units}").error
    assert contents(folder) == before


def test_edits_that_a_geopackage_still_holds_in_its_journal_count(tmp_path):
    with closing(sqlite3.connect(tmp_path / "open.gpkg", isolation_level=None)) as database:
        database.executescript("PRAGMA journal_mode = WAL; CREATE TABLE costs (cost)")
        before = input_hash(tmp_path / "open.gpkg")
        database.execute("INSERT INTO costs VALUES (99)")
        assert input_hash(tmp_path / "open.gpkg") != before


def test_a_run_into_another_folder_takes_the_edit_along_and_shares_no_file(folder, tmp_path):
    edited = edit_network(folder)
    ok("graph", folder, "--out", tmp_path / "copy")
    assert (tmp_path / "copy/network/network.net.xml").read_text() == edited
    assert {path.stat().st_nlink for path in (tmp_path / "copy").rglob("*.*") if path.is_file()} == {1}


def test_comments_in_a_runs_study_stay_while_its_settings_do(folder):
    text = "# for the council\n" + (folder / "study.toml").read_text()
    (folder / "study.toml").write_text(text)
    ok("run", folder)
    assert (folder / "study.toml").read_text() == text
