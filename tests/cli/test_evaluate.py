import json
import shutil

import pytest

from tests.support.runs import SMALL, cli, contents, ok, options, properties, read_csv, read_json
from tests.support.scenarios import sumo_program, write_scenario


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished") / "run"
    ok("run", "--out", folder, *options(SMALL | {"replay.enabled": True}))
    return folder


@pytest.fixture
def folder(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "run")


def test_an_exported_layout_scores_what_the_run_said(folder):
    ok("evaluate", folder, folder / "export/utility-b6/rsus.geojson")
    scored, planned = (
        read_json(folder / "evaluate/rsus/evaluation.json"),
        read_json(folder / "placement/utility-b6.json"),
    )
    assert [scored[key] for key in ("cost", "covered")] == [planned[key] for key in ("cost", "covered")]
    assert scored["replay"]["delivery"] == float(read_csv(folder / "replay/summary.csv")[0]["delivery"])
    failures = read_csv(folder / "placement/failures.csv")
    assert [unit["segments_lost"] for unit in scored["rsus"]] == [
        int(row["segments_lost"]) for row in failures
    ]
    assert (scored["rsus"][0]["units_cut_off"], scored["rsus"][0]["segments_lost"]) == (2, scored["covered"])


def test_a_unit_moved_in_place_loses_its_link_and_the_run_is_untouched(folder):
    layer = folder / "export/utility-b6/rsus.geojson"
    units = read_json(layer)
    units["features"][2]["geometry"]["coordinates"] = [1033.0, -17.0]
    layer.write_text(json.dumps(units))
    before = contents(folder)
    ended = ok("evaluate", folder, layer, "--no-replay", "--wireless-cost", "2")
    assert "unlinked  rsu_2" in ended.stdout
    scored = read_json(folder / "evaluate/rsus/evaluation.json")
    assert (scored["cost"], "replay" in scored) == (8, False)
    assert scored["covered"] < read_json(folder / "placement/utility-b6.json")["covered"]
    assert [unit["linked"] for unit in properties(folder / "evaluate/rsus/rsus.geojson")] == [
        True,
        True,
        False,
    ]
    assert {
        name: data for name, data in contents(folder).items() if not name.startswith("evaluate/")
    } == before


def test_units_anywhere_are_scored_where_they_stand_with_no_earlier_run(tmp_path):
    (tmp_path / "town.toml").write_text(
        "[map]\ngrid = 3\ngrid_block_m = 200\n[traffic]\nduration_s = 100\ntrips_per_lane_km_h = 99"
    )
    (tmp_path / "mine.csv").write_text("x_m;y_m;kind;existing\n100,5;100;cabled;yes\n")
    for name, range_m, covered in (("mine", 150, 4), ("mine-2", 120, 0)):  # the four corners are 141 m away
        ok(
            "evaluate",
            tmp_path / "town.toml",
            tmp_path / "mine.csv",
            "--out",
            tmp_path / "run",
            "--cabled-range",
            range_m,
            "--delay-bound",
            0,
        )
        scored = read_json(tmp_path / "run/evaluate" / name / "evaluation.json")
        assert (scored["covered"], scored["cost"]) == (covered, 0)
        assert 0 < scored["replay"]["delivery"] <= 1


def test_a_new_feature_with_no_kind_is_refused(folder, tmp_path):
    (tmp_path / "mine.csv").write_text("x_m,y_m,kind\n0,0,cabled\n9,9,\n")
    assert (
        'line 3: kind "" is not one of cabled, wireless'
        in cli("evaluate", folder, tmp_path / "mine.csv").error
    )


def test_a_trace_that_the_run_has_seen_is_not_passed_off_as_unseen(tmp_path):
    scenario = write_scenario(tmp_path / "mine")
    sumo_program("sumo", "-c", scenario, "--fcd-output", "fcd.parquet", cwd=tmp_path)
    (tmp_path / "mine.csv").write_text("site_id,kind\nc,cabled\n")
    trace = ["--set", f"traffic.fcd={tmp_path / 'fcd.parquet'}", "--out", tmp_path / "run"]
    ended = ok(
        "evaluate", scenario.with_name("cross.net.xml"), tmp_path / "mine.csv", *trace, "--cabled-cost", 99
    )
    assert "any placement saw too" in ended.stdout
    assert (
        "    15,\n" in (tmp_path / "run/study.toml").read_text()
    )  # the study's budgets, which bind nothing here


def test_an_exported_table_scores_the_same_and_other_ranges_are_pointed_out(folder):
    ended = ok(
        "evaluate", folder, folder / "export/utility-b6/rsus.csv", "--no-replay", "--cabled-range", 301
    )
    assert "other ranges than the study's 301 and 200 m" in ended.stderr
    assert read_json(folder / "evaluate/rsus/evaluation.json")["cost"] == 6


def test_another_folder_gets_the_run_as_it_was_edited(folder, tmp_path):
    network = folder / "network/network.net.xml"
    edge = read_csv(folder / "graph/edges.csv")[0]["edge_id"].removeprefix("-")
    cut = "--remove-edges.explicit", f"{edge},-{edge}"
    sumo_program("netconvert", "-s", network.name, *cut, "-o", network.name, cwd=network.parent)
    (tmp_path / "one.csv").write_text("site_id,kind\nv14,cabled\n")
    for _ in range(2):
        words = "--out", tmp_path / "other", "--delay-model", "constant", "--no-replay"
        assert "of 59 segments" in ok("evaluate", folder, tmp_path / "one.csv", *words).stdout


def test_a_unit_between_sites_is_allowed_or_not_where_it_stands(folder, tmp_path):
    files = {
        "parks": 'wkt\n"POLYGON ((20 20, 90 20, 90 90, 20 90, 20 20))"\n'
        '"POLYGON ((390 -9, 410 -9, 400 9, 390 -9))"',
        "old": "x_m,y_m,kind\n700,700,cabled",
        "units": "x_m,y_m,kind\n50,50,cabled\n400,50,cabled\n710,710,wireless",
    }
    for name, text in files.items():
        (tmp_path / f"{name}.csv").write_text(text)
    wishes = {"sites.forbidden": tmp_path / "parks.csv", "sites.existing": tmp_path / "old.csv"}
    warned = ok("evaluate", folder, tmp_path / "units.csv", "--no-replay", *options(wishes)).stderr
    assert [line.split()[1] for line in warned.splitlines() if "allows no" in line] == ["rsu_0"]
