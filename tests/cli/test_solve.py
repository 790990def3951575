import json

import pytest

from tests.solvers.instances import INSTANCES
from tests.support.paths import SHARED, needs_shared
from tests.support.runs import check_layout, cli, ok, read_csv

# Five sites in a row, 100 m and 10 s apart.
SITES = "site_id,x_m,y_m\n" + "".join(f"s{n},{n * 100},0\n" for n in range(5))
SEGMENTS = "segment_id,from_site,to_site,delay_s\n" + "".join(f"e{n},s{n},s{n + 1},10\n" for n in range(4))
SHORT = ("--cabled-range", "100", "--wireless-range", "100", "--delay-bound", "5", "--algorithm", "utility")


def with_column(text, name, cells):
    return "".join(f"{line},{cell}\n" for line, cell in zip(text.splitlines(), [name, *cells], strict=True))


def solve(folder, *arguments, sites=SITES, segments=SEGMENTS):
    (folder / "sites.csv").write_text(sites)
    (folder / "segments.csv").write_text(segments)
    return cli("solve", folder, *SHORT, *arguments)


def test_the_layout_is_json_on_stdout(tmp_path):
    assert json.loads(solve(tmp_path, "--budget", "11").stdout) == {
        "algorithm": "utility",
        "budget": 11,
        "cost": 11,
        "covered": 3,
        "segments": 4,
        "objective": "segments",
        "value": 3,
        "total": 4,
        "parameters": {
            "cabled_range_m": 100,
            "wireless_range_m": 100,
            "cabled_cost": 10,
            "wireless_cost": 1,
            "delay_bound_s": 5,
        },
        "rsus": [{"site_id": "s1", "kind": "cabled"}, {"site_id": "s2", "kind": "wireless"}],
    }


def test_optional_columns_are_honoured(tmp_path):
    sites = with_column(
        with_column(SITES, "existing", ["", "", "", "", "Cabled"]), "wireless_cost", ["", "", "", 0.5, ""]
    )
    segments = with_column(SEGMENTS, "weight", [1, 1, 7, ""])
    layout = json.loads(solve(tmp_path, "--budget", "0.5", sites=sites, segments=segments).stdout)
    assert layout["rsus"] == [
        {"site_id": "s4", "kind": "cabled", "existing": True},
        {"site_id": "s3", "kind": "wireless"},
    ]
    assert (layout["cost"], layout["covered"], layout["value"], layout["total"]) == (0.5, 2, 8, 10)


def test_full_has_no_budget_and_a_hop_limit_changes_it(tmp_path):
    free, limited = (
        json.loads(solve(tmp_path, "--budget", "full", *extra).stdout) for extra in ([], ["--max-hops", "1"])
    )
    assert (free["budget"], free["covered"], free["cost"]) == (None, 4, 12)
    assert (limited["covered"], limited["cost"], limited["parameters"]["max_hops"]) == (4, 21, 1)


@pytest.mark.parametrize(
    ("arguments", "files", "message"),
    [
        ([], {}, "needs --budget"),
        (["--budget", "9"], {}, "a budget of 9 buys no cabled unit, which costs 10"),
        (["--budget", "15,25"], {}, "one budget and one algorithm"),
        (["--budget", "-1"], {}, "--budget -1 must be"),
        (["--budget", "15", "--cabled-cost", "nan"], {}, "--cabled-cost nan must be"),
        (["--budget", "15", "--algorithm", "best"], {}, "--algorithm utility,best must be"),
        (
            ["--budget", "15"],
            {"segments": SEGMENTS.replace("s4", "s9")},
            'line 5: to_site "s9" is not among the sites',
        ),
        (["--budget", "15"], {"sites": SITES.replace("s4", "s3")}, 'site_id "s3" is also on line 5'),
        (["--budget", "15"], {"segments": SEGMENTS.replace(",10", ",-10")}, "cannot be negative"),
        (
            ["--budget", "15"],
            {"sites": SITES + "Total,1000,0\n"},
            "line 7: this looks like a spreadsheet's row",
        ),
    ],
)
def test_bad_input_is_refused_with_nothing_on_stdout(tmp_path, arguments, files, message):
    ended = solve(tmp_path, *arguments, **files)
    assert message in ended.error
    assert ended.stdout == ""


@needs_shared
@pytest.mark.parametrize("algorithm", ["random", "utility", "search"])
def test_a_real_graph_passes_the_independent_check(tmp_path, algorithm):
    case = next(row for row in read_csv(SHARED / "instances/cases.csv") if row["graph"] == "museum-traffic")
    graph = SHARED / "instances" / case["graph"]
    ended = ok("solve", graph, "--budget", case["budget"], "--algorithm", algorithm, "--effort", "0.1")
    (tmp_path / "layout.json").write_text(ended.stdout)
    assert check_layout(graph, tmp_path / "layout.json") == [
        f"{json.loads(ended.stdout)['covered']} of 876 at cost 15"
    ]


def test_a_table_of_who_hears_whom_replaces_the_ranges(tmp_path):
    rows = ["s4,cabled,s3,no", "s4,Cabled,s0,", "s0,wireless,s1,no", "s3,wireless,s2,yes"]
    (tmp_path / "hears.csv").write_text("\n".join(["sender,kind,receiver,relays", *rows]))
    layout = json.loads(solve(tmp_path, "--budget", "15").stdout)
    assert [tuple(unit.values()) for unit in layout["rsus"]] == [("s4", "cabled"), ("s0", "wireless")]
    assert layout["covered"] == 2


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("s0,cabled,s9,yes", 'line 2: receiver "s9"'),
        ("s0,mast,s1,yes", 'line 2: kind "mast"'),
        ("s0,cabled,s1,yes\ns0,cabled,s1,no", "line 3: another row"),
    ],
)
def test_a_faulty_table_of_who_hears_whom(tmp_path, rows, words):
    (tmp_path / "hears.csv").write_text(f"sender,kind,receiver,relays\n{rows}")
    assert words in solve(tmp_path, "--budget", "15").error


def test_sight_needs_that_table(tmp_path):
    assert "hears.csv" in solve(tmp_path, "--budget", "15", "--radio", "sight").error


def test_lengths_give_the_share_of_road(tmp_path):
    segments = with_column(SEGMENTS, "length_m", [100, 100, 100, 700])
    assert json.loads(solve(tmp_path, "--budget", "11", segments=segments).stdout)["length_share"] == 0.3


@needs_shared
def test_the_greedy_algorithms_among_real_buildings():
    for case in read_csv(INSTANCES / "sight-cases.csv"):
        for algorithm in ("gain", "utility"):
            ended = ok(
                "solve", INSTANCES / case["graph"], "--budget", case["budget"], "--algorithm", algorithm
            )
            assert json.loads(ended.stdout)["covered"] == int(case[algorithm])
