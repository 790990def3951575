import shutil
import signal
import subprocess

import psutil
import pytest

from rsuplan import InputError
from rsuplan.sweep.plan import expand
from tests.support.runs import CONSTANT, RSUPLAN, SMALL, cli, ok, options, read_csv, read_json, run, wait_for


def shared(folder):
    return sorted(path.name.split("-")[0] for path in (folder / "shared").iterdir())


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("15, 25,full", ["15", "25", "full"]),
        ("1..3,3", ["1", "2", "3"]),
        ("0.1..0.3:0.1", ["0.1", "0.2", "0.3"]),
        ([1, "2..3"], [1, "2", "3"]),
    ],
)
def test_values_are_lists_and_ranges(text, values):
    assert expand("key", text) == values


@pytest.mark.parametrize("text", ["3..1", "1..5:0", "1,,2", [], 7])
def test_bad_values_are_refused(text):
    with pytest.raises(InputError, match="key"):
        expand("key", text)


@pytest.mark.slow
@pytest.mark.usefixtures("shared_worker")
def test_cases_share_their_stages_and_equal_single_runs(tmp_path):
    sweep = [
        "sweep",
        "--out",
        tmp_path / "sweep",
        *options(SMALL),
        "--vary",
        "placement.budgets=4..9",
        "--vary",
        "seed=1,2",
    ]
    ended = ok(*sweep)
    assert ended.stderr.startswith("sweep: checking 12 cases\n")  # before any work that grows with the cases
    assert shared(tmp_path / "sweep") == [
        *["covers"] * 2,
        *["delays"] * 2,
        "graph",
        "network",
        *["simulate"] * 2,
        "streets",
    ]
    rows = read_csv(tmp_path / "sweep/sweep.csv")
    assert [(row["budget"], row["seed"]) for row in rows] == [(str(b), s) for b in range(4, 10) for s in "12"]
    run(tmp_path / "single", SMALL | {"placement.budgets": 7, "seed": 2})
    single = read_json(tmp_path / "single/placement/utility-b7.json")
    assert read_json(tmp_path / "sweep" / rows[7]["folder"] / "placement/utility-b7.json") == single
    assert int(rows[7]["covered"]) == single["covered"]
    assert ended.stdout.splitlines() == [
        str(tmp_path / "sweep" / name) for name in ("sweep.csv", "plot-1-budget.png")
    ]

    assert "not an address" in cli(*sweep[:-1], "seed=3", "--scheduler", "nonsense").error
    assert read_csv(tmp_path / "sweep/sweep.csv") == rows
    shutil.rmtree(tmp_path / "sweep" / rows[0]["folder"] / "placement")
    assert "12 cases, 1 to run" in ok(*sweep).stderr
    assert read_csv(tmp_path / "sweep/sweep.csv") == rows
    assert "18 cases, 6 to run, with 3 shared" in ok(*sweep[:-1], "seed=1..3").stderr


def test_a_failed_case_is_recorded_and_the_others_go_on(tmp_path):
    study = (
        '[map]\ngrid = 4\n[delay]\nmodel = "constant"\n[placement]\nbudgets = [12]\nalgorithms = ["gain"]\n'
    )
    (tmp_path / "town.toml").write_text(f"{study}[sweep]\ncost.cabled = [-1, 5, 50]")
    ended = cli("sweep", tmp_path / "town.toml", "--out", tmp_path / "sweep", "--workers", 1)
    assert ended.status == 1
    assert "2 of 3 cases failed" in ended.stderr
    invalid, good, dear = read_csv(tmp_path / "sweep/sweep.csv")
    assert [row["status"] for row in (invalid, good, dear)] == ["failed", "ok", "failed"]
    assert "must be greater than 0" in invalid["reason"]
    assert "buys no cabled unit" in dear["reason"]


@pytest.mark.slow
@pytest.mark.usefixtures("shared_worker")
def test_a_sweep_of_an_earlier_run_uses_its_edited_network_and_can_replay(tmp_path):
    run(tmp_path / "run", SMALL | {"replay.enabled": True}, until="network")
    run(tmp_path / "other", SMALL | {"map.grid": 4}, until="network")
    (tmp_path / "other/network/network.net.xml").replace(tmp_path / "run/network/network.net.xml")
    ok("sweep", tmp_path / "run", "--vary", "delay.equipped_share=0.5,1")
    rows = read_csv(tmp_path / "run-sweep/sweep.csv")
    assert [row["segments"] for row in rows] == ["24", "24"]
    assert all(0 < float(row["delivery"]) <= 1 for row in rows)
    assert shared(tmp_path / "run-sweep").count("holdout") == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "nothing to vary"),
        (["--vary", "radio.rang=1,2"], 'has no setting "rang"'),
        (["--vary", "seed=1,2", "--scheduler", "localhost"], "not an address"),
        (["--vary", "seed=1..999", "--vary", "cost.wireless=1..999"], "the limit is 100,000"),
    ],
)
def test_a_sweep_that_cannot_start_is_refused(tmp_path, arguments, message):
    assert message in cli("sweep", "--out", tmp_path, *options(CONSTANT), *arguments).error


def test_a_folder_that_is_not_a_sweeps_is_left_alone(tmp_path):
    (tmp_path / "sweep.csv").write_text("mine")
    assert (
        "not the folder of a sweep"
        in cli("sweep", "--out", tmp_path, *options(CONSTANT), "--vary", "seed=1,2").error
    )
    assert (tmp_path / "sweep.csv").read_text() == "mine"


@pytest.mark.slow
@pytest.mark.parametrize("victim", ["the sweep", "a worker"])
def test_no_case_is_lost_or_done_twice_after_an_interruption(tmp_path, victim):
    arguments = [
        "sweep",
        "--out",
        tmp_path,
        *options(CONSTANT),
        "--vary",
        "placement.budgets=4..63",
        "--workers",
        "2",
    ]
    with subprocess.Popen([*RSUPLAN, *arguments], stderr=subprocess.PIPE, text=True) as process:
        wait_for(lambda: list(tmp_path.glob("cases/*/finished.json")))
        workers = [
            child
            for child in psutil.Process(process.pid).children()
            if "--multiprocessing-fork" in child.cmdline()
        ]
        (process if victim == "the sweep" else workers[0]).send_signal(
            signal.SIGINT if victim == "the sweep" else signal.SIGKILL
        )
        assert "Traceback" not in process.communicate()[1]
    assert process.returncode == (130 if victim == "the sweep" else 0)
    assert psutil.wait_procs(workers, timeout=10)[1] == []
    finished = len(list(tmp_path.glob("cases/*/finished.json")))
    assert (tmp_path / "sweep.csv").exists() == (finished == 60) == (victim == "a worker")
    assert f"60 cases, {60 - finished} to run" in ok(*arguments).stderr
    assert [row["status"] for row in read_csv(tmp_path / "sweep.csv")] == ["ok"] * 60


@pytest.mark.slow
@pytest.mark.usefixtures("shared_worker")
def test_a_case_that_was_replayed_without_buildings_stays_finished_unless_they_are_asked_for(tmp_path):
    sweep = ["sweep", "--out", tmp_path, *options(SMALL | {"replay.enabled": True}), "--vary", "seed=1"]
    ok(*sweep, "--workers", 1, "--set", "replay.among_buildings=false")
    assert "0 to run" in ok(*sweep).stderr
    assert not read_csv(tmp_path / "sweep.csv")[0]["delivery_sight"]
    assert "1 to run" in ok(*sweep, "--workers", 1, "--set", "replay.among_buildings=true").stderr
    assert read_csv(tmp_path / "sweep.csv")[0]["delivery_sight"]
