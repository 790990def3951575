import math

import numpy as np
import pytest

from rsuplan.errors import InputError
from rsuplan.model.problem import CABLED, WIRELESS, Goal
from rsuplan.solvers.solve import solve
from tests.solvers.instances import (
    case_name,
    case_problem,
    grid,
    make_problem,
    reachable_weight,
    shared_cases,
)
from tests.solvers.reference import (
    check_solution,
    installed,
    linked,
    random_problem,
    value_and_cost,
    with_random_links,
)
from tests.support.paths import needs_shared

GREEDY = ("random", "cabled", "gain", "utility")


def units_of(solution):
    return list(zip(solution.sites.tolist(), solution.kinds.tolist(), strict=True))


@pytest.mark.parametrize(
    ("algorithm", "budget", "units", "covered"),
    [
        ("gain", 5, [(14, CABLED), (22, CABLED)], 34 + 14),
        ("utility", 5, [(14, CABLED), (16, WIRELESS), (26, WIRELESS)], 34 + 6 + 6),
        ("gain", 4, [(14, CABLED), (16, WIRELESS)], 34 + 6),
        ("utility", 4, [(14, CABLED), (16, WIRELESS)], 34 + 6),
        ("cabled", 4, [(14, CABLED)], 34),
        ("utility", 2, [], 0),
    ],
)
def test_figure_3(algorithm, budget, units, covered):
    solution = solve(make_problem(grid(6), range_m=(2, 1), costs=(2.5, 1)), algorithm, Goal(budget))
    assert (units_of(solution), solution.value) == (units, covered)


@needs_shared
@pytest.mark.parametrize("case", shared_cases(), ids=case_name)
def test_reference_cases(case):
    problem = case_problem(case)
    for algorithm in ("cabled", "gain", "utility"):
        assert solve(problem, algorithm, Goal(case["budget"])).value == case[algorithm]


def plain_greedy(problem, algorithm, budget):
    """Every unit scored in every round."""
    old, units = installed(problem), linked(problem, installed(problem))
    while True:
        value, spent = value_and_cost(problem, units)
        options = []
        for kind in (CABLED,) if algorithm == "cabled" else (CABLED, WIRELESS):
            for site in set(range(problem.site_count)) - units.keys() - old.keys():
                cost, more = problem.costs[kind, site], units | {site: kind}
                gain = value_and_cost(problem, more)[0] - value
                if gain > 0 and spent + cost <= budget + 1e-6 and site in linked(problem, more):
                    options.append((-gain / (max(cost, 1e-30) if algorithm == "utility" else 1), kind, site))
        if not options:
            return units
        _, kind, site = min(options)
        units = linked(problem, old | units | {site: kind})


@pytest.mark.parametrize("seed", range(60))
def test_lazy_scoring_picks_what_plain_scoring_does(seed):
    problem = random_problem(seed, 25, size_m=(9, 6), odd=seed % 4 == 0)
    problem = with_random_links(problem, seed) if seed >= 40 else problem
    problem.covers.weights[:] = np.ceil(problem.covers.weights)  # exact sums, so that ties are ties in both
    budget = 4 * problem.costs[problem.costs < math.inf].mean()
    for algorithm in GREEDY[1:]:
        solution = solve(problem, algorithm, Goal(budget))
        assert dict(units_of(solution)) == plain_greedy(problem, algorithm, budget)


@pytest.mark.parametrize("seed", range(60))
def test_every_goal_is_met_by_a_feasible_layout(seed):
    problem = random_problem(seed, 30, size_m=(12, 5))
    most, total = reachable_weight(problem), problem.covers.weights.sum()
    for algorithm in GREEDY:
        for goal, least in [(Goal(10), 0), (Goal(), most), (Goal(share=0.8 * most / total), 0.8 * most)]:
            solution = solve(problem, algorithm, goal, seed=seed)
            check_solution(problem, goal, solution)
            assert algorithm == "cabled" or solution.value >= least * (1 - 1e-8)


def far_end_problem(**options):
    """A road with a cable at one end, and all its weight at the other."""
    costs = ([5] + [math.inf] * 8, 1)
    return make_problem(grid(9, 1), range_m=(1, 1), costs=costs, weights=[0] * 7 + [1], **options)


def test_only_a_goal_without_budget_buys_relays_that_add_nothing():
    assert solve(far_end_problem(), "utility", Goal(100)).value == 0
    assert units_of(solve(far_end_problem(), "utility", Goal())) == [(0, 0)] + [(s, 1) for s in range(1, 7)]


def test_cabled_stops_short_where_only_wireless_units_reach():
    solution = solve(far_end_problem(), "cabled", Goal(share=1))
    assert (solution.value, solution.cost) == (0, 0)


def test_a_wireless_unit_makes_way_for_the_cabled_one_that_full_cover_needs():
    never = math.inf
    costs = ([1, never, never, 50, never, never, never], [never, never, never, 1, never, never, never])
    problem = make_problem(grid(7, 1), range_m=(3, 1), costs=costs, bound_s=0)
    assert units_of(solve(problem, "utility", Goal(budget=100))) == [(0, CABLED), (3, WIRELESS)]
    assert units_of(solve(problem, "utility", Goal())) == [(0, CABLED), (3, CABLED)]


def test_an_installed_wireless_unit_counts_once_it_is_linked():
    problem = make_problem(grid(9, 1), range_m=(1, 1), costs=(100, 1), existing={0: CABLED, 2: WIRELESS})
    assert units_of(solve(problem, "gain", Goal(0))) == [(0, CABLED)]
    solution = solve(problem, "gain", Goal(1))
    assert (units_of(solution), solution.cost, solution.value) == ([(0, 0), (1, 1), (2, 1)], 1, 4)


def test_a_share_out_of_reach_is_refused_with_the_share_that_is_not():
    problem = make_problem(grid(9, 1), range_m=(1, 1), costs=([5] + [math.inf] * 8, 1), max_hops=2)
    with pytest.raises(InputError, match=r"No layout covers 95%.* cover 50% together"):
        solve(problem, "utility", Goal(share=0.95))


def test_random_follows_its_seed():
    problem = make_problem(grid(10), range_m=(2, 1), costs=(3, 1))
    layouts = [units_of(solve(problem, "random", Goal(12), seed=seed)) for seed in (1, 1, 2, -7)]
    assert layouts[0] == layouts[1] != layouts[2] != layouts[3]
