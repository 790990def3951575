"""`search` and `exact` against brute force, with every option."""

import math
from dataclasses import replace

import numpy as np
import pytest

from rsuplan.model.problem import TOLERANCE, Goal
from rsuplan.solvers.bounds import highs, integer
from rsuplan.solvers.solve import solve
from tests.solvers.instances import grid, make_problem
from tests.solvers.reference import (
    check_solution,
    every_layout,
    linked,
    random_problem,
    value_and_cost,
    with_random_links,
)

CLOSE = 2e-6


def goals_with_optima(problem, seed):
    """Yield goals, each with the best value and, without a budget, the least cost."""
    values, costs = every_layout(problem)
    rng = np.random.default_rng(seed)
    cheapest_full = costs[values >= values.max() * (1 - 1e-12)].min()
    for budget in (rng.uniform(0.3, 1) * cheapest_full, rng.choice(costs[costs <= cheapest_full])):
        yield Goal(budget), values[costs <= budget + TOLERANCE].max(), None
    yield Goal(), values.max(), cheapest_full
    needed = rng.uniform(0.5, 1) * values.max()
    yield Goal(share=needed / (problem.covers.weights.sum() or 1)), needed, costs[values >= needed].min()


def check_against_brute_force(problem, seed):
    for goal, value, cost in goals_with_optima(problem, seed):
        # With no effort the branch and bound has to find the optimum itself.
        searched, exact = solve(problem, "search", goal, effort=0), solve(problem, "exact", goal, effort=0)
        for solution in (searched, exact):
            check_solution(problem, goal, solution)
            assert solution.upper_bound >= value * (1 - CLOSE)
            if cost is not None and solution.value >= value:
                assert solution.cost_bound <= cost * (1 + CLOSE)
            if solution.proved:
                assert solution.value >= value * (1 - CLOSE)
                assert cost is None or solution.cost <= cost * (1 + CLOSE)
        assert exact.proved


@pytest.mark.parametrize("seed", range(40))
def test_exact_is_optimal_and_bounds_hold(seed):
    check_against_brute_force(random_problem(seed, 7, size_m=(6, 3), odd=seed % 4 == 0), seed)


@pytest.mark.parametrize("seed", range(30))
def test_exact_is_optimal_and_bounds_hold_on_any_table_of_links(seed):
    check_against_brute_force(with_random_links(random_problem(seed, 7), seed), seed)


def long_chain_problem(seed):
    """Cheap wireless units along a strip, and few cables: what the links in the integer program are for."""
    problem = random_problem(seed, 11, size_m=(8, 1.5), odd=seed % 2 == 0)
    rng = np.random.default_rng(seed)
    costs = np.stack([np.full(11, math.inf), rng.choice([0.1, 1, 1, 3], size=11)])
    costs[0, rng.choice(11, size=2)] = 12
    return replace(problem, costs=costs, max_hops=[None, None, 3, 5][seed % 4])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(24))
def test_exact_is_optimal_with_long_chains(monkeypatch, seed):
    monkeypatch.setattr(integer, "MOST_LAYERS", 0)  # a flow, wherever no hop limit calls for layers
    check_against_brute_force(long_chain_problem(seed), seed)


@pytest.mark.parametrize("seed", range(100, 108))
def test_search_finds_small_optima_and_keeps_no_idle_unit(seed):
    problem = random_problem(seed, 7, size_m=(6, 3))
    for goal, value, cost in goals_with_optima(problem, seed):
        solution = solve(problem, "search", goal, seed=seed)
        units = check_solution(problem, goal, solution)
        assert solution.value >= value * (1 - CLOSE)
        assert cost is None or solution.cost <= cost * (1 + CLOSE)
        for site in units.keys() - set(np.flatnonzero(problem.existing >= 0)):
            rest = linked(problem, {other: kind for other, kind in units.items() if other != site})
            assert value_and_cost(problem, rest)[0] < solution.value


def test_a_program_handed_to_another_process_gives_the_same_optimum(monkeypatch):
    problem = make_problem(grid(7), range_m=(1.5, 1), costs=(1, math.inf))
    here = solve(problem, "exact", Goal(4), effort=0)
    monkeypatch.setattr(highs.worker, "solve_integer", lambda *_: (False, math.inf, None))
    apart = solve(problem, "exact", Goal(4), effort=0)
    assert (here.proved, apart.proved) == (True, True)
    assert here.value == apart.value > solve(problem, "gain", Goal(4)).value


@pytest.mark.parametrize("seconds", [0, 1e-4, 1e-3, 3e-3, 1e-2, 3e-2])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_program_cut_short_at_any_stage_gives_no_false_bound(seconds, sign):
    covers = (np.random.default_rng(1).random((120, 80)) < 0.1).astype(float)
    program = highs.Program(highs.Clock(math.inf).within(seconds))
    chosen = program.variables(np.full(80, float(sign)), whole=True)
    # Packing or covering. Either way a known solution shows what the bound must allow.
    program.constrain((covers, chosen), **({"most": 1} if sign > 0 else {"least": 1}))
    assert highs.worker.solve_integer(program.highs, seconds)[1] >= (1 if sign > 0 else -40)


def test_the_case_that_defeats_utility():
    graph = grid(101, 1)
    costs = np.full(101, math.inf)
    costs[[0, 50]] = 1, 100
    problem = make_problem(graph, range_m=(20, 1), costs=(costs, math.inf), bound_s=0)
    assert solve(problem, "utility", Goal(100)).value == 20
    for algorithm in ("search", "exact"):
        assert solve(problem, algorithm, Goal(100)).value == 40
