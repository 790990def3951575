"""A study's budgets as goals, and what keeps a layout from being what its goal suggests."""

import numpy as np

from rsuplan.errors import InputError
from rsuplan.model.layout import Layout
from rsuplan.model.problem import NO_UNIT, TOLERANCE, Goal, Problem
from rsuplan.solvers.rows import needed_weight, reachable, weight_of
from rsuplan.stages.place.instance import Instance

_NOTHING = (
    "No unit that is allowed and can be linked covers anything. Raise the ranges or the delay bound, "
    "or lower [graph] max_segment_m so that a segment's ends are within range."
)


def goal_of(budget: float | str) -> Goal:
    """Return the goal of an amount, of "full", or of a target such as "95%"."""
    if not isinstance(budget, str):
        return Goal(budget=budget)
    return Goal() if budget == "full" else Goal(share=round(float(budget[:-1]) / 100, 14))


def _covers_nothing(problem: Problem) -> bool:
    return weight_of(problem, reachable(problem)) == 0


def obstacle_to(problem: Problem, goal: Goal) -> str | None:
    """Return why no layout meets a goal, if none does."""
    if goal.budget is None and _covers_nothing(problem):
        return _NOTHING
    try:
        needed_weight(problem, goal)
    except InputError as error:
        return str(error)
    return None


def shortfalls(instance: Instance, problem: Problem, layout: Layout) -> list[str]:
    """Return what a user would not expect of a layout."""
    notes = []
    if layout.value == 0 and _covers_nothing(problem):
        notes.append(_NOTHING)
    cheapest = problem.costs[:, problem.existing == NO_UNIT].min(initial=np.inf)
    if layout.budget and layout.budget + TOLERANCE < cheapest < np.inf:
        notes.append(f"a budget of {layout.goal} buys no unit: the cheapest costs {cheapest:.15g}.")
    if layout.target is not None and layout.value < layout.target * layout.total * (1 - 1e-9):
        notes.append(f"{layout.name} stops at {layout.value / layout.total:.1%}, short of its target.")
    if idle := int((instance.existing != NO_UNIT).sum()) - sum(unit.existing for unit in layout.rsus):
        notes.append(
            f"{layout.name} leaves out {idle} of the existing wireless units, which no relay chain reaches."
        )
    return notes
