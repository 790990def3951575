"""`search` on problems too large for brute force, and both optimisers as processes."""

import math
import signal
import subprocess
import sys
import time
from dataclasses import replace

import numpy as np
import pytest

from rsuplan.model.problem import Goal
from rsuplan.solvers.formulation import formulate
from rsuplan.solvers.search import dense
from rsuplan.solvers.search.perturbations import regrow_chains
from rsuplan.solvers.solve import solve
from tests.solvers.instances import (
    case_name,
    case_problem,
    grid,
    make_problem,
    reachable_weight,
    shared_cases,
    with_vehicles,
)
from tests.solvers.reference import check_solution, random_problem, with_closed_sites, with_random_links
from tests.support.paths import ROOT, needs_shared


@pytest.mark.slow
@pytest.mark.parametrize("goal", [Goal(14), Goal()])
def test_whole_rows_give_the_same_layout_as_sparse_ones(monkeypatch, goal):
    graph = grid(48)  # 4,512 segments, which is more than one tile of words
    weights = np.random.default_rng(1).choice([1.0, 2.0, 3.5], len(graph.ends), p=[0.9, 0.08, 0.02])
    found = []
    for least_fill in (0, 2):
        monkeypatch.setattr(dense, "LEAST_FILL", least_fill)
        problem = make_problem(graph, range_m=(11, 6), costs=(4, 1), weights=weights)
        assert bool(len(dense.whole_rows(problem))) == (least_fill == 0)
        solution = solve(problem, "search", goal, effort=0.02)
        found.append((solution.sites.tolist(), solution.kinds.tolist()))
    assert found[0] == found[1]
    assert found[0][0] != solve(problem, "utility", goal).sites.tolist()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_windows_keep_a_large_layout_feasible_and_no_worse_than_greedy(seed):
    problem = random_problem(seed, 700, size_m=(45, 20), odd=seed == 7)
    share = 0.9 * reachable_weight(problem) / problem.covers.weights.sum()
    for goal in (
        Goal(0.6 * solve(problem, "utility", Goal()).cost),
        Goal(share=share) if seed % 2 else Goal(),
    ):
        solution = solve(problem, "search", goal, seed=seed, effort=0.03)
        check_solution(problem, goal, solution)
        for greedy in (solve(problem, algorithm, goal) for algorithm in ("gain", "utility")):
            if goal.budget is not None:
                assert greedy.value * (1 - 1e-9) <= solution.value <= solution.upper_bound
            elif solution.value <= greedy.value:
                assert solution.cost_bound <= solution.cost <= greedy.cost * (1 + 1e-9)


@pytest.mark.parametrize(
    ("change", "seed"),
    [*((with_random_links, seed) for seed in range(6)), *((with_closed_sites, seed) for seed in (0, 1, 5))],
)
def test_search_keeps_to_any_table_of_links(change, seed):
    problem = change(random_problem(seed, 200, size_m=(20, 10)), seed)
    problem = replace(problem, long_chains=seed >= 3)
    goal = Goal(0.5 * solve(problem, "utility", Goal()).cost)
    solution = solve(problem, "search", goal, effort=0.02)
    check_solution(problem, goal, solution)
    assert solve(problem, "utility", goal).value * (1 - 1e-9) <= solution.value <= solution.upper_bound


def test_a_relay_chain_crosses_a_gap_to_the_richer_side():
    # The greedy algorithms spend everything on the light segments beside the cable.
    weights = np.zeros(60)
    weights[:20], weights[38:] = 1, 100
    costs = np.full(61, math.inf)
    costs[20] = 1
    problem = make_problem(grid(61, 1), range_m=(1, 1), costs=(costs, 1), weights=weights)
    assert solve(problem, "utility", Goal(19)).value == 20
    assert solve(problem, "search", Goal(19)).value == 2 + 2 * 100


def test_regrowing_takes_a_chain_down_the_other_street():
    # The cable is in the middle of a line. The chain runs west, and all that the east has is at its far end.
    weights, costs = np.zeros(20), np.full(21, math.inf)
    weights[:10], weights[-1], costs[10] = 1, 100, 1
    problem = make_problem(grid(21, 1), range_m=(1, 1), costs=(costs, 1), weights=weights)
    formulation = formulate(problem, Goal(9))
    west = formulation.layout(np.array([10, *range(21 + 2, 21 + 10)]))
    rngs = np.random.default_rng(0).spawn(100)
    regrown = [regrow_chains(formulation, west, 9, rng).layout for rng in rngs]
    assert max(layout.cost for layout in regrown) <= 9
    assert (west.value, max(layout.value for layout in regrown)) == (10, 102)


def test_the_mix_of_kinds_changes():
    problem = make_problem(grid(10), range_m=(2, 1), costs=(10, 1))
    greedy, searched = solve(problem, "gain", Goal(32)), solve(problem, "search", Goal(32), effort=0.3)
    assert (np.count_nonzero(greedy.kinds == 0), np.count_nonzero(searched.kinds == 0)) == (3, 1)
    assert searched.value > solve(problem, "utility", Goal(32)).value


def test_the_units_of_money_and_weight_do_not_matter():
    problem = make_problem(grid(10), range_m=(2, 1), costs=(10, 1))
    covers = replace(problem.covers, weights=problem.covers.weights / 2**20)
    plain = solve(problem, "search", Goal(24), effort=0.1)
    scaled = solve(
        replace(problem, costs=problem.costs * 2**15, covers=covers), "search", Goal(24 * 2**15), effort=0.1
    )
    assert scaled.value * 2**20 == plain.value


def test_elements_that_are_not_places():
    problem = with_vehicles(make_problem(grid(15), range_m=(4, 1.5), costs=(10, 1)), 3000)
    solution = solve(problem, "search", Goal(15), effort=0.2)
    check_solution(problem, Goal(15), solution)
    assert solve(problem, "utility", Goal(15)).value < solution.value <= solution.upper_bound


@pytest.mark.slow
@pytest.mark.parametrize(("side", "budget"), [(12, 30), (45, 220)], ids=["race", "windows"])
def test_one_seed_gives_one_answer_on_any_number_of_cores(monkeypatch, side, budget):
    answers = []
    for threads, seed in [(1, 5), (2, 5), (7, 5), (2, 6)]:
        monkeypatch.setenv("NUMBA_NUM_THREADS", str(threads))
        problem = make_problem(grid(side), range_m=(3, 1.5), costs=(8, 1))
        solution = solve(problem, "search", Goal(budget), seed=seed, effort=0.08)
        answers.append((solution.sites.tolist(), solution.kinds.tolist(), solution.upper_bound))
    assert answers[0] == answers[1] == answers[2] != answers[3]


def test_exact_out_of_time_returns_a_layout_and_an_open_gap():
    problem = make_problem(grid(30), range_m=(3, 1.5), costs=(8, 1))
    solution = solve(problem, "exact", Goal(60), time_limit_s=0)
    check_solution(problem, Goal(60), solution)
    assert solution.proved is False
    assert solution.upper_bound >= solve(problem, "search", Goal(60), effort=0.1).value


ENDLESS = """
from rsuplan.model.problem import Goal
from rsuplan.solvers.solve import solve
from tests.solvers.instances import grid, make_problem
problem = make_problem(grid(24), range_m=(3, 1.5), costs=(8, 1))
solve(problem, "exact", Goal(9), effort=0.01, time_limit_s=1)
print("ready", flush=True)
solve(problem, "{algorithm}", Goal(40), effort={effort}, time_limit_s=3600)
"""


@pytest.mark.slow
@pytest.mark.parametrize(("algorithm", "effort"), [("search", 10_000), ("exact", 0)])
def test_ctrl_c_ends_a_run_of_an_hour(algorithm, effort):
    command = [sys.executable, "-c", ENDLESS.format(algorithm=algorithm, effort=effort)]
    with subprocess.Popen(
        command,
        cwd=ROOT,
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # noqa: PLW1509 - background jobs ignore it
    ) as process:
        try:
            assert process.stdout.readline() == "ready\n"
            time.sleep(3)
            process.send_signal(signal.SIGINT)
            assert "KeyboardInterrupt" in process.communicate(timeout=30)[1]
        finally:
            process.kill()


@needs_shared
@pytest.mark.slow
@pytest.mark.parametrize(
    "case", [case for case in shared_cases() if "museum" in case["graph"]], ids=case_name
)
def test_search_reaches_the_best_known_layouts(case):
    solution = solve(case_problem(case), "search", Goal(case["budget"]))
    assert case["best_known"] <= solution.value <= solution.upper_bound
