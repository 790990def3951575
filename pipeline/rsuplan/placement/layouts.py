"""A study's layouts: one for each budget and algorithm, and one for each phase."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from rsuplan.errors import InputError
from rsuplan.model.layout import PHASE, Layout
from rsuplan.model.problem import Goal, Problem, Solution
from rsuplan.placement.instance import Instance, describe, goal_of, solve_for, why_unmet
from rsuplan.progress import progress_bar, warn
from rsuplan.settings.placement import PlacementSettings
from rsuplan.settings.study import Study
from rsuplan.solvers.phases import solve_phases


def make_layouts(
    instance: Instance, problem: Problem, study: Study, budgets: Sequence[float | str]
) -> Iterator[Layout]:
    """Yield a layout for each of these budgets and each of the study's algorithms, and then its phases."""
    total = problem.covers.weights.sum()
    cases = list(product(budgets, study.placement.algorithms))
    phases = study.placement.phases
    searched: dict[float | str, Solution] = {}
    with progress_bar("layouts", len(cases) + len(phases)) as advance:
        for budget, algorithm in cases:
            solution = solve_for(problem, study, algorithm, goal_of(budget))
            if algorithm == "search":
                searched[budget] = solution
            yield describe(instance, study, algorithm, goal_of(budget), solution, total=total)
            advance(1)
        if not phases:
            return
        alone = [
            searched.get(budget) or solve_for(problem, study, "search", Goal(budget)) for budget in phases
        ]
        plan = solve_phases(
            problem, phases, alone, seed=study.seed, effort=study.placement.effort, advance=advance
        )

    first_phase: dict[str, int] = {}
    for number, (budget, solution, best_alone) in enumerate(zip(phases, plan, alone, strict=True), 1):
        layout = describe(instance, study, PHASE, Goal(budget), solution, total=total, alone=best_alone)
        units = (
            replace(unit, phase=0 if unit.existing else first_phase.setdefault(unit.site_id, number))
            for unit in layout.rsus
        )
        yield replace(layout, rsus=tuple(units), phase=number)


def unmet_budgets(problem: Problem, settings: PlacementSettings) -> dict[float | str, str]:
    """Return the reason for each budget that no layout meets. Raise if that leaves nothing to place."""
    unmet = {budget: reason for budget in settings.budgets if (reason := why_unmet(problem, goal_of(budget)))}
    if len(unmet) == len(settings.budgets) and not settings.phases:
        raise InputError(unmet[settings.budgets[0]])
    for budget, reason in unmet.items():
        warn(f"the budget {budget} gets no layout. {reason}")
    return unmet
