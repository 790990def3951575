import subprocess
import sys

import pytest

from rsuplan.runs.target import open_target
from rsuplan.settings.overrides import make_study
from rsuplan.settings.toml import read_settings
from tests.support.maps import write_osm_grid
from tests.support.runs import CONSTANT, SMALL, cli, contents, ok, options, read_csv, read_json, stamps


def test_help_loads_no_heavy_library():
    code = "import sys, rsuplan.cli; print(*{'numpy', 'pydantic', 'rich'} & sys.modules.keys())"
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
        == "\n"
    )


def test_each_stage_runs_alone_after_those_before_it(tmp_path):
    names = ["streets", "network", "graph", "simulate", "delays", "place", "export"]
    for count, name in enumerate(names, 1):
        ended = ok(name, "--out", tmp_path, *options(SMALL))
        assert list(stamps(tmp_path)) == names[:count]
    subject, _, header, row = ended.stdout.split("\n")[1:5]
    (figures,) = read_csv(tmp_path / "export/summary.csv")
    assert subject == "Share of segments covered within 10 s:"
    assert header.split() == ["budget", "layout", "covered", "cost", "units"]
    assert row.split() == ["6", "utility-b6", f"{float(figures['coverage']):.1%}", "6", "1", "+", "2"]
    assert "Planned with assumed traffic, no buildings and flat ground." in ended.stdout
    for line in ended.stdout.splitlines()[-3:]:
        assert (tmp_path / line.split(str(tmp_path))[1].lstrip("/")).exists()


def test_a_street_file_is_told_by_content_and_names_its_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_osm_grid(tmp_path / "a.osm").rename(tmp_path / "São Paulo, centre.txt")
    ok("graph", "São Paulo, centre.txt")
    assert (tmp_path / "out/São Paulo, centre/graph/sites.geojson").is_file()


def test_init_writes_a_valid_study_and_overwrites_nothing(tmp_path):
    path = tmp_path / "new" / "town.toml"
    ok("init", path)
    assert open_target(path, {})[0].map.example == "berlin-adlershof"
    commented = [line for line in path.read_text().splitlines() if line.startswith("# ") and " = " in line]
    text = path.read_text().replace("example =", "# example =")
    for line in commented:  # each suggestion is a real setting of its section
        path.write_text(text.replace(line, line[2:]))
        section = text.partition(line)[0].rpartition("\n[")[2].partition("]")[0]
        assert line.split()[1] in make_study(read_settings(path), {}).model_dump(exclude_unset=True)[section]
    assert "exists already" in cli("init", path).error


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished")
    ok("run", "--out", folder, *options(CONSTANT))
    return folder


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--budget", "3"], "buys no cabled unit"),
        (["--delay-bound", "inf"], "--delay-bound inf must be"),
        (["--cabled-range", "-1"], "must be greater than 0"),
        (["--seed", "x"], "--seed x must be"),
        (["--bbox", "29.70,-95.45,29.73,-95.42"], "The order is west,south,east,north"),
        (["--set", "radio.cabled_rang_m=3"], 'Did you mean "cabled_range_m"'),
        (["--set", "radio"], "takes section.key=value"),
        (["--set", "seed.x=1"], "is not a section"),
        (["--map", "no such file.osm"], "does not exist"),
        (["--map", __file__], "test_commands.py"),
    ],
)
def test_bad_input_ends_with_one_message_and_earlier_results_intact(finished, arguments, message):
    before = contents(finished)
    assert message in cli("run", finished, *arguments).error
    assert contents(finished) == before


def test_a_hopeless_budget_is_refused_before_any_work(tmp_path):
    assert (
        "buys no cabled unit" in cli("run", "--out", tmp_path / "run", *options(SMALL), "--budget", "3").error
    )
    assert not (tmp_path / "run").exists()


def test_two_maps_of_one_name_get_two_folders_and_a_refused_one_gets_none(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "abc":
        (tmp_path / name).mkdir()
        write_osm_grid(tmp_path / name / "map.osm")
    folders = [ok("streets", f"{name}/map.osm").stdout.strip() for name in "abab"]
    assert folders == ["out/map/streets", "out/map-2/streets"] * 2
    (tmp_path / "c/map.osm").write_text("<osm/>")
    assert cli("streets", "c/map.osm").error
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["map", "map-2"]


def test_repeated_options_add_up(tmp_path):
    ok("place", "--out", tmp_path, *options(CONSTANT), "--budget", "4", "--budget", "5,6")
    assert len(list(tmp_path.glob("placement/*.json"))) == 3


def test_a_run_ends_with_a_row_a_budget_and_on_request_a_grid(tmp_path):
    chosen = "--budget", "6,9,full", "--algorithm", "cabled,utility"
    short = ok("place", "--out", tmp_path, *options(CONSTANT), *chosen).stdout.strip()
    _, best, steps, notes, _ = short.split("\n\n")
    lead, grid, *_ = ok("place", tmp_path, "--details").stdout.strip().split("\n\n")
    for table in (best, lead):
        assert [line.split()[0] for line in table.splitlines()] == ["budget", "6", "9", "full"]
    assert lead.split()[:6] == ["budget", "recommended", "units", "cost", "segments", "length"]
    assert [line.split("  ")[0] for line in steps.splitlines()] == ["step", "6 to 9", "9 to full"]
    assert notes.startswith("Planned with no traffic,")
    assert grid not in short
    layouts = [read_json(tmp_path / f"placement/cabled-{goal}.json") for goal in ("b6", "b9", "full")]
    shares = [f"{layout['covered'] / 60:.1%}" for layout in layouts[:2]]
    assert [line.split() for line in grid.splitlines()[1:3]] == [
        ["budget", "6", "9", "full"],
        ["cabled", *shares, "cost", str(layouts[2]["cost"])],
    ]


def test_a_new_study_counts_length_and_can_still_be_placed_for_vehicles(tmp_path):
    ok("init", tmp_path / "town.toml")
    assert open_target(tmp_path / "town.toml", {})[0].placement.weight == "length"
    assert (
        open_target(tmp_path / "town.toml", {"placement.objective": "vehicles"})[0].placement.weight
        == "segments"
    )


def test_two_studies_of_one_name_and_one_map_keep_their_own_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("north", "south"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "town.toml").write_text("[map]\ngrid = 2")
        ok("streets", f"{name}/town.toml")
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["town", "town-2"]


def test_a_cost_in_doubt_is_refused(tmp_path):
    assert "ambiguous" in cli("place", "--out", tmp_path, *options(CONSTANT), "--cabled-cost", "45.000").error
