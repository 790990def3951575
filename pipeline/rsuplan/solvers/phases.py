"""Incremental coverage: nested layouts for rising budgets, by a multi-start heuristic.

    maximise    sum over phases k of value(L[k])
    subject to  L[k] holds L[k - 1],   cost(L[k]) <= budget[k]

Buying the best first phase can cost the later ones dearly, and the best last phase may have no good
beginning. So each budget's own best layout is tried as the *anchor* of a plan: earlier phases are chosen
among its units, and later ones are built on it. Then each phase of the best plan is chosen again between its
neighbours.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from rsuplan.kernels.arrays import Ints
from rsuplan.model.problem import WEIGHT_TOLERANCE, Goal, Problem, Solution
from rsuplan.solvers.rows import as_solution
from rsuplan.solvers.solve import solve

SUBSET_EFFORT = 0.25
"""Choosing among the units of one layout takes less search than choosing among all sites."""


def solve_phases(
    problem: Problem,
    budgets: Sequence[float],
    alone: Sequence[Solution],
    *,
    seed: int = 1,
    effort: float = 1.0,
    advance: Callable[[float], None] = lambda _: None,
) -> list[Solution]:
    """Return a layout for each budget. Each begins with the units of the one before, in their order.

    Args:
        problem: The problem.
        budgets: Running totals, in rising order.
        alone: The best layout known for each budget by itself, whose bound also holds for its phase.
        seed: The seed of each search.
        effort: The factor on the steps of each search.
        advance: Is given 1 for each plan that was tried.
    """

    def between(phase: int, earlier: Solution | None, later: Solution | None) -> Solution:
        return _between(problem, budgets[phase], earlier, later, seed, effort)

    def from_anchor(anchor: int) -> list[Solution]:
        plan = [alone[anchor]]
        for phase in reversed(range(anchor)):
            plan.insert(0, between(phase, None, plan[0]))
        for phase in range(anchor + 1, len(budgets)):
            plan.append(between(phase, plan[-1], None))
        advance(1)
        return plan

    best = max(map(from_anchor, range(len(budgets))), key=_total)
    for phase in range(1, len(budgets) - 1):
        again = between(phase, best[phase - 1], best[phase + 1])
        if again.value > best[phase].value * (1 + WEIGHT_TOLERANCE):
            best[phase] = again

    phases, kept = [], np.empty(0, np.int64)
    for solution, best_alone in zip(best, alone, strict=True):
        rows = _rows(problem, solution)
        kept = np.concatenate([kept, rows[~np.isin(rows, kept)]])
        phases.append(replace(as_solution(problem, kept), upper_bound=best_alone.upper_bound))
    return phases


def _between(
    problem: Problem,
    budget: float,
    earlier: Solution | None,
    later: Solution | None,
    seed: int,
    effort: float,
) -> Solution:
    """Search for a layout that keeps an earlier one and uses only the units of a later one."""
    costs, existing, kept = problem.costs, problem.existing.copy(), np.empty(0, np.int64)
    if earlier is not None:
        existing[earlier.sites], kept = earlier.kinds, _rows(problem, earlier)
        budget = max(budget - earlier.cost, 0.0)
    if later is not None:
        costs, effort = np.full_like(costs, np.inf), effort * SUBSET_EFFORT
        costs[later.kinds, later.sites] = problem.costs[later.kinds, later.sites]
    found = solve(
        replace(problem, costs=costs, existing=existing), "search", Goal(budget), seed=seed, effort=effort
    )
    rows = _rows(problem, found)
    return as_solution(problem, np.concatenate([kept, rows[~np.isin(rows, kept)]]))


def _rows(problem: Problem, solution: Solution) -> Ints:
    return np.asarray(solution.kinds * problem.site_count + solution.sites)


def _total(plan: Sequence[Solution]) -> float:
    return sum(solution.value for solution in plan)
