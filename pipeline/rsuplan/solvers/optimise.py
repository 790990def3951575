"""`search` and `exact`: improve on the greedy layouts, then bound what is left to gain."""

import math
import time
from dataclasses import replace

from rsuplan.model.problem import Goal, Problem, Solution
from rsuplan.solvers.bounds.cases import Aim
from rsuplan.solvers.bounds.subgradient import quick_hope
from rsuplan.solvers.formulation import Layout, Quest, new_quest
from rsuplan.solvers.greedy import greedy_rows
from rsuplan.solvers.rows import as_solution, covered_by, reachable, weight_of
from rsuplan.solvers.search.driver import improve, without_idle_units

SEARCH_SHARE = 0.5
"""The most of its time that `exact` gives to the search."""


def _first_layout(problem: Problem, goal: Goal) -> tuple[Quest, Layout]:
    starts = [greedy_rows(problem, algorithm, goal) for algorithm in ("utility", "gain")]
    if goal.budget is not None:
        starts.append(greedy_rows(problem, "utility", goal, start=starts[0]))
    missed = reachable(problem) & ~covered_by(problem, starts[0])
    quest = new_quest(problem, goal, count_elements=goal == Goal() and weight_of(problem, missed) == 0)
    return quest, max(map(quest.layout, starts), key=quest.rank)


def _bounded(aim: Aim, deadline: float | None) -> tuple[Layout, float]:
    if deadline is None:
        return aim.best, quick_hope(aim)[0]
    from rsuplan.solvers.bounds.tree import branch_and_bound  # `search` needs no HiGHS

    return branch_and_bound(aim, deadline)


def optimise(
    problem: Problem, goal: Goal, *, seed: int, effort: float, time_limit_s: float | None
) -> Solution:
    """Run `exact` if there is a time limit, and else `search`."""
    started = time.monotonic()
    deadline = None if time_limit_s is None else started + time_limit_s
    most = weight_of(problem, reachable(problem))
    if most == 0:
        solution = as_solution(problem, greedy_rows(problem, "utility", goal))
        return replace(
            solution, upper_bound=0.0, cost_bound=0.0 if goal.budget is None else None, proved=True
        )

    quest, best = _first_layout(problem, goal)
    search_deadline = math.inf if time_limit_s is None else started + SEARCH_SHARE * time_limit_s
    best = without_idle_units(quest, improve(quest, best, seed=seed, effort=effort, deadline=search_deadline))

    proved, upper_bound, cost_bound = True, most, None
    if goal.budget is not None or best.value < quest.needed:
        best, hope = _bounded(Aim(quest, best, cuts_cost=False), deadline)
        proved = hope <= best.value
        if hope < quest.needed:
            upper_bound = hope
    if goal.budget is None:
        # One unit a site can keep a goal out of reach. The cost is then that of the value that was reached.
        quest = replace(quest, needed=min(quest.needed, best.value))
        best, hope = _bounded(Aim(quest, best, cuts_cost=True), deadline)
        proved, cost_bound = proved and hope <= -best.cost, abs(hope)

    solution = as_solution(problem, without_idle_units(quest, best).rows)
    if proved and goal.budget is not None:
        upper_bound = solution.value
    return replace(
        solution, upper_bound=max(upper_bound, solution.value), cost_bound=cost_bound, proved=proved
    )
