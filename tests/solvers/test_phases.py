import math
from itertools import pairwise

import numpy as np
import pytest

from rsuplan.model.problem import Goal
from rsuplan.solvers.phases import solve_phases
from rsuplan.solvers.solve import solve
from tests.solvers.instances import grid, make_problem
from tests.solvers.reference import check_solution, random_problem, with_random_links


def plan_for(problem, budgets):
    alone = [solve(problem, "search", Goal(budget), effort=0.1) for budget in budgets]
    return solve_phases(problem, budgets, alone, effort=0.1), alone


@pytest.mark.parametrize("seed", range(12))
def test_each_phase_is_feasible_and_begins_with_the_one_before(seed):
    problem = random_problem(seed, 25, size_m=(9, 6))
    problem = with_random_links(problem, seed) if seed % 2 else problem
    budgets = (np.array([2, 4, 7]) * problem.costs[problem.costs < math.inf].mean()).tolist()
    plan, alone = plan_for(problem, budgets)
    units = [
        list(check_solution(problem, Goal(budget), phase).items())
        for budget, phase in zip(budgets, plan, strict=True)
    ]
    assert all(later[: len(earlier)] == earlier for earlier, later in pairwise(units))
    assert any(own.value >= best.value for own, best in zip(plan, alone, strict=True))
    assert all(own.value <= own.upper_bound * (1 + 1e-9) for own in plan)


def test_the_first_phase_gives_way_where_that_pays_later():
    # The best single unit stands in the middle, and no second one then adds more than 4.
    weights = [4, 0, 5, 0, 0, 5, 0, 4]
    problem = make_problem(grid(9, 1), range_m=(2, 0), costs=(1, math.inf), weights=weights, bound_s=0)
    plan, alone = plan_for(problem, [1, 2])
    assert [own.value for own in alone] == [10, 18]
    assert [own.value for own in plan] == [9, 18]  # one after the other would give 10 and 14
