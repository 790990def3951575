"""The place stage."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from itertools import product

from rsuplan.buildings.saved import hearing_of
from rsuplan.errors import InputError
from rsuplan.files.tables import write_table
from rsuplan.files.text import write_json
from rsuplan.graph.saved import read_graph
from rsuplan.model.failures import losses
from rsuplan.model.layout import PHASE, Layout
from rsuplan.model.problem import Goal, Problem, Solution
from rsuplan.placement.covers import cover_sets_of
from rsuplan.placement.instance import (
    Instance,
    describe,
    goal_of,
    make_problem,
    obstacle_to,
    shortfalls,
    solve_for,
)
from rsuplan.placement.layout_files import UNMET_FILE
from rsuplan.placement.saved import saved_instance, unit_arrays
from rsuplan.progress import progress_bar, warn
from rsuplan.runs.job import Job
from rsuplan.solvers.phases import solve_phases


def run(job: Job) -> None:
    """Write a layout for each budget and algorithm and for each phase, and what hangs on each unit."""
    study = job.study
    saved = read_graph(job.root)
    instance = saved_instance(saved, hearing_of(job.root, saved, study), study, warn=warn)
    covers, aims = cover_sets_of(job.root, instance, study, shared="covers" in job.earlier)
    if study.placement.objective == "vehicles":
        instance = replace(instance, objective="vehicles_reached")
    problem = make_problem(instance, study, aims)

    failures = []
    for layout in _layouts(job, instance, problem):
        write_json(job.out / f"{layout.name}.json", layout.to_dict())
        for note in shortfalls(instance, problem, layout):
            warn(note)
        lost = losses(instance.hearing, covers, *unit_arrays(saved, layout), max_hops=study.radio.max_hops)
        failures += [
            {"layout": layout.name, "site_id": unit.site_id, **asdict(loss)}
            for unit, loss in zip(layout.rsus, lost, strict=True)
        ]
        job.counts["layouts"] = job.counts.get("layouts", 0) + 1
    write_table(
        job.out / "failures.csv", failures, columns=("layout", "site_id", "units_cut_off", "segments_lost")
    )


def _layouts(job: Job, instance: Instance, problem: Problem) -> Iterator[Layout]:
    study, total = job.study, problem.covers.weights.sum()
    cases = list(product(_within_reach(job, problem), study.placement.algorithms))
    budgets = study.placement.phases
    searched: dict[float | str, Solution] = {}
    with progress_bar("layouts", len(cases) + len(budgets)) as advance:
        for budget, algorithm in cases:
            solution = solve_for(problem, study, algorithm, goal_of(budget))
            if algorithm == "search":
                searched[budget] = solution
            yield describe(instance, study, algorithm, goal_of(budget), solution, total=total)
            advance(1)
        if not budgets:
            return
        alone = [
            searched.get(budget) or solve_for(problem, study, "search", Goal(budget)) for budget in budgets
        ]
        plan = solve_phases(
            problem, budgets, alone, seed=study.seed, effort=study.placement.effort, advance=advance
        )

    first_phase: dict[str, int] = {}
    for number, (budget, solution, own_best) in enumerate(zip(budgets, plan, alone, strict=True), 1):
        layout = describe(instance, study, PHASE, Goal(budget), solution, total=total, alone=own_best)
        units = (
            replace(unit, phase=0 if unit.existing else first_phase.setdefault(unit.site_id, number))
            for unit in layout.rsus
        )
        yield replace(layout, rsus=tuple(units), phase=number)


def _within_reach(job: Job, problem: Problem) -> list[float | str]:
    """Return the budgets that can be met. One that cannot fails alone, unless it is all that was asked."""
    settings = job.study.placement
    unmet = {
        budget: reason for budget in settings.budgets if (reason := obstacle_to(problem, goal_of(budget)))
    }
    if len(unmet) == len(settings.budgets) and not settings.phases:
        raise InputError(unmet[settings.budgets[0]])
    for budget, reason in unmet.items():
        warn(f"the budget {budget} gets no layout. {reason}")
    if unmet:
        rows = ({"budget": budget, "reason": reason} for budget, reason in unmet.items())
        write_table(job.out / UNMET_FILE, rows, columns=("budget", "reason"))
    return [budget for budget in settings.budgets if budget not in unmet]
