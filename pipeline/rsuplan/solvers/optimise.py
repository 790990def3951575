"""The algorithms `search` and `exact`: a greedy start, large-neighbourhood search, and then a bound.

`search` ends with one Lagrangian bound (`bounds.subgradient`). `exact` goes on by branch and bound, which may
also find better layouts, until it has a proof or its time is up.
"""

import math
import time
from dataclasses import replace

from rsuplan.model.problem import Goal, Problem, Solution
from rsuplan.solvers.bounds.cases import Incumbent
from rsuplan.solvers.bounds.dominance import with_equal_elements_merged, without_dominated
from rsuplan.solvers.bounds.subgradient import subgradient_bound
from rsuplan.solvers.formulation import Formulation, LinkedLayout, formulate
from rsuplan.solvers.greedy import greedy_rows
from rsuplan.solvers.precompile import wait_for_compiler
from rsuplan.solvers.rows import as_solution, covered_by, reachable, weight_of
from rsuplan.solvers.search.large_neighbourhood import improve, without_idle_units

SEARCH_SHARE = 0.5
"""The most of its time that `exact` gives to the search."""
MANY_ELEMENTS = 4000
"""With more, `exact` merges the equal ones. The search is quicker without that, if all weigh the same."""


def optimise(
    problem: Problem, goal: Goal, *, seed: int, effort: float, time_limit_s: float | None
) -> Solution:
    """Return a layout with its bound: from `exact` if there is a time limit, and else from `search`."""
    started = time.monotonic()
    deadline = None if time_limit_s is None else started + time_limit_s
    most = weight_of(problem, reachable(problem))
    if most == 0:
        solution = as_solution(problem, greedy_rows(problem, "utility", goal))
        return replace(
            solution, upper_bound=0.0, cost_bound=0.0 if goal.budget is None else None, proved=True
        )

    formulation, best = _first_layout(problem, goal)
    wait_for_compiler()
    search_deadline = math.inf if time_limit_s is None else started + SEARCH_SHARE * time_limit_s
    best = without_idle_units(
        formulation, improve(formulation, best, seed=seed, effort=effort, deadline=search_deadline)
    )

    if deadline is not None and len(problem.covers.weights) > MANY_ELEMENTS:
        problem = with_equal_elements_merged(problem)
        formulation = _first_layout(problem, goal)[0]
        best = formulation.layout(best.rows)

    proved, upper_bound, cost_bound = True, most, None
    if goal.budget is not None or best.value < formulation.needed:
        best, bound = _best_and_bound(Incumbent(formulation, best, minimises_cost=False), deadline)
        proved = bound <= best.value
        if bound < formulation.needed:
            upper_bound = bound
    if goal.budget is None:
        # One unit a site can keep a goal out of reach. The cost is then that of the value that was reached.
        formulation = replace(formulation, needed=min(formulation.needed, best.value))
        reduced = formulation if deadline is None else without_dominated(formulation)
        best, bound = _best_and_bound(
            Incumbent(reduced, reduced.layout(best.rows), minimises_cost=True), deadline
        )
        best = formulation.layout(best.rows)
        proved, cost_bound = proved and bound <= -best.cost, abs(bound)

    solution = as_solution(problem, without_idle_units(formulation, best).rows)
    if proved and goal.budget is not None:
        upper_bound = solution.value
    return replace(
        solution, upper_bound=max(upper_bound, solution.value), cost_bound=cost_bound, proved=proved
    )


def _first_layout(problem: Problem, goal: Goal) -> tuple[Formulation, LinkedLayout]:
    """Return the formulation of a goal, and the best of the greedy layouts to start from."""
    starts = [greedy_rows(problem, algorithm, goal) for algorithm in ("utility", "gain")]
    if goal.budget is not None:
        starts.append(greedy_rows(problem, "utility", goal, start=starts[0]))
    missed = reachable(problem) & ~covered_by(problem, starts[0])
    formulation = formulate(problem, goal, count_elements=goal == Goal() and weight_of(problem, missed) == 0)
    return formulation, max(map(formulation.layout, starts), key=formulation.rank)


def _best_and_bound(incumbent: Incumbent, deadline: float | None) -> tuple[LinkedLayout, float]:
    """Return the best layout and a bound on its objective: by branch and bound if there is a deadline."""
    if deadline is None:
        return incumbent.best, subgradient_bound(incumbent)[0]
    from rsuplan.solvers.bounds.branch_and_bound import branch_and_bound

    return branch_and_bound(incumbent, deadline)
