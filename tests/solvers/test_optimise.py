"""`search` and `exact` against brute force, with every option."""

import math
from dataclasses import replace

import numpy as np
import pytest

from rsuplan.model.problem import TOLERANCE, Goal
from rsuplan.solvers.bounds import branch_and_bound, highs, integer, potentials
from rsuplan.solvers.bounds.cases import Incumbent, new_case, whole_map
from rsuplan.solvers.bounds.dominance import with_equal_elements_merged, without_dominated
from rsuplan.solvers.bounds.subgradient import subgradient_bound
from rsuplan.solvers.formulation import formulate
from rsuplan.solvers.rows import usable_prices
from rsuplan.solvers.solve import solve
from tests.solvers.instances import grid, make_problem
from tests.solvers.reference import (
    as_cover_sets,
    check_solution,
    every_layout,
    linked,
    random_problem,
    value_and_cost,
    with_closed_sites,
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


@pytest.mark.parametrize("seed", range(4))
def test_merging_equal_elements_changes_no_optimum(monkeypatch, seed):
    monkeypatch.setattr("rsuplan.solvers.optimise.MANY_ELEMENTS", 0)
    problem = random_problem(seed, 7)
    assert len(with_equal_elements_merged(problem).covers.weights) < len(problem.covers.weights)
    check_against_brute_force(problem, seed)


@pytest.mark.parametrize("seed", range(40))
def test_exact_is_optimal_and_bounds_hold(seed):
    check_against_brute_force(random_problem(seed, 7, size_m=(6, 3), odd=seed % 4 == 0), seed)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_exact_is_optimal_and_bounds_hold_on_any_table_of_links(seed):
    check_against_brute_force(with_random_links(random_problem(seed, 7), seed), seed)


@pytest.mark.parametrize("seed", range(8))
def test_exact_is_optimal_and_bounds_hold_where_sites_are_closed(seed):
    check_against_brute_force(with_closed_sites(random_problem(seed, 8), seed), seed)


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


@pytest.mark.parametrize("seed", range(12))
def test_exact_is_optimal_where_potentials_are_too_costly(monkeypatch, seed):
    monkeypatch.setattr(potentials, "MOST_BLOCKS", 0)
    check_against_brute_force(random_problem(seed, 7, size_m=(6, 3), odd=seed % 4 == 0), seed)


def wide_problem(seed):
    """Every option, any links, and enough elements for several words, of which a row touches only some."""
    rng = np.random.default_rng(seed)
    problem = random_problem(seed, 7, size_m=(5, 2))
    problem = with_random_links(problem, seed) if seed % 2 else problem
    homes = rng.integers(7, size=700)
    matrix = (np.arange(14)[:, None] % 7 == homes) & (rng.random((14, 700)) < rng.random((14, 1)))
    matrix[rng.integers(14, size=3)] |= rng.random((3, 700)) < 0.1
    return replace(problem, covers=as_cover_sets(matrix, rng.choice(problem.covers.weights, 700)))


def poor_incumbents(problem, seed):
    """Yield incumbents that leave the bound all the work, each with the best objective."""
    for goal, value, cost in goals_with_optima(problem, seed):
        formulation = formulate(problem, goal)
        if cost is None:
            yield (
                Incumbent(formulation, formulation.layout(np.empty(0, np.int64)), minimises_cost=False),
                value,
            )
            continue
        found = solve(problem, "gain", Goal())
        layout = formulation.layout(found.kinds * problem.site_count + found.sites)
        if layout.value >= formulation.needed > 0:
            yield (
                Incumbent(formulation, replace(layout, cost=layout.cost * 2 + 1), minimises_cost=True),
                -cost,
            )


@pytest.mark.parametrize(
    "seed", [*range(4), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(4, 24))]
)
def test_potentials_bound_the_optimum_and_keep_its_arcs(monkeypatch, seed):
    monkeypatch.setattr(potentials, "USUAL_WORK", [0, 100, math.inf][seed % 3])
    monkeypatch.setattr(branch_and_bound, "MOST_BYTES", 0 if seed % 4 == 3 else math.inf)
    monkeypatch.setattr(potentials, "STEPS", 40)
    problem, rng, time_limit = wide_problem(seed), np.random.default_rng(seed), highs.TimeLimit(math.inf)
    for incumbent, optimum in poor_incumbents(problem, seed):
        least = optimum - CLOSE * abs(optimum)
        if least < incumbent.to_beat:
            continue
        assert branch_and_bound.branch_and_bound(incumbent, math.inf)[1] == pytest.approx(optimum, rel=CLOSE)
        case = new_case(incumbent, whole_map(incumbent))
        if len(case.wireless) and case.weights.any():
            dual, start = potentials.descend(
                incumbent, case, potentials.WarmStart(case.weights / 2, 1.0), time_limit
            )
            assert dual.bound(incumbent) >= least
            # Any potentials will do, and a descent that is cut short is safe.
            start = replace(start, potentials=rng.random(start.potentials.shape))
            assert (
                potentials.descend(incumbent, case, start, time_limit.within(0))[0].bound(incumbent) >= least
            )


def test_a_far_unit_pays_for_its_chain():
    # A line with a cable at one end, and a full cover that needs only the other end.
    cables, weights = np.full(14, math.inf), np.zeros(13)
    cables[0], weights[-1] = 10, 1
    problem = make_problem(grid(14, 1), range_m=(1, 1), costs=(cables, 1), bound_s=0, weights=weights)
    formulation = formulate(problem, Goal())
    incumbent = Incumbent(formulation, formulation.layout(np.array([0, *range(15, 28)])), minimises_cost=True)
    by_columns, dual = subgradient_bound(incumbent)
    start = potentials.WarmStart(dual.scores.multipliers, dual.price)
    case = new_case(incumbent, whole_map(incumbent))
    by_potentials = potentials.descend(incumbent, case, start, highs.TimeLimit(math.inf))[0].bound(incumbent)
    assert -by_columns <= 11
    assert 21 < -by_potentials <= 22


@pytest.mark.parametrize("seed", range(20))
def test_a_full_cover_needs_one_element_for_each_least_set_of_rows(seed):
    problem = random_problem(seed, 12)
    whole = formulate(problem, Goal())
    usable = np.flatnonzero(np.isfinite(usable_prices(problem)))
    rows_of = [
        frozenset(row for row in usable if element in problem.covers.row(row)) for element in range(24)
    ]
    wanted = {rows for rows, weight in zip(rows_of, problem.covers.weights, strict=True) if rows and weight}
    least = [rows for rows in wanted if not any(other < rows for other in wanted)]
    kept = np.flatnonzero(without_dominated(whole).problem.covers.weights)
    assert sorted(sorted(rows_of[element]) for element in kept) == sorted(map(sorted, least))
    part = replace(whole, needed=whole.needed * 0.999)
    assert without_dominated(part) is part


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
    program = highs.Program(highs.TimeLimit(math.inf).within(seconds))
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
