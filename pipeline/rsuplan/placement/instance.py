"""From a named road graph and a study's settings to the solvers' problem, and on to named layouts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from rsuplan.errors import InputError
from rsuplan.kernels.arrays import Ints
from rsuplan.model.coverage import cover_sets, coverage
from rsuplan.model.layout import PHASE, Layout, Unit
from rsuplan.model.links import FAR, relay_tree
from rsuplan.model.problem import (
    CABLED,
    KINDS,
    NO_UNIT,
    TOLERANCE,
    CoverSets,
    Goal,
    Hearing,
    Problem,
    RoadGraph,
    Solution,
    site_prices,
)
from rsuplan.placement.busiest import busiest_first, busiest_sites
from rsuplan.placement.served_first import ServedFirst
from rsuplan.progress import progress_bar, warn
from rsuplan.settings.placement import PlacementSettings
from rsuplan.settings.study import Study
from rsuplan.settings.values import money
from rsuplan.solvers.phases import solve_phases
from rsuplan.solvers.rows import as_solution, needed_weight, reachable, weight_of
from rsuplan.solvers.solve import solve

if TYPE_CHECKING:  # `rsuplan solve` loads no GIS library
    from rsuplan.placement.priorities import HotSpots


@dataclass(frozen=True)
class Instance:
    """Everything that placement needs beside the settings.

    Attributes:
        site_costs: By kind and site; NaN where the study's cost holds.
        candidate: Whether a new unit may stand at each site.
        existing: The kind that is installed at each site, or NO_UNIT.
        objective: What `weights` count.
        weights: What covering each segment is worth.
        lengths_m: The segments' lengths, if they are known.
        flows: Each segment's traffic in any unit, if it is known.
        required: By segment, whether it must be served; None if none must.
        hot_spots: The places that count more, which `weights` already allow for.
    """

    site_ids: Sequence[str]
    graph: RoadGraph
    hearing: Hearing
    site_costs: NDArray[np.float64]
    candidate: NDArray[np.bool_]
    existing: NDArray[np.int64]
    objective: str
    weights: NDArray[np.float64]
    lengths_m: NDArray[np.float64] | None
    flows: NDArray[np.float64] | None = None
    required: NDArray[np.bool_] | None = None
    hot_spots: "HotSpots | None" = None

    def prices(self, study: Study) -> NDArray[np.float64]:
        """Return what a new unit of each kind costs at each site, whether or not it is allowed there."""
        return site_prices(self.site_costs, (study.cost.cabled, study.cost.wireless))

    def covered(self, sites: Ints, kinds: Ints, study: Study) -> NDArray[np.bool_]:
        """Return which segments these units cover."""
        return coverage(self.graph, self.hearing, sites, kinds, bound_s=study.delay.bound_s).covered

    def busiest_rows(self, study: Study, budget: float) -> Iterator[Ints]:
        """Yield the algorithm `busiest`'s layout as it grows, from the installed units that work."""
        count, installed = len(self.existing), np.flatnonzero(self.existing != NO_UNIT)
        prices = np.where(self.candidate & (self.existing == NO_UNIT), self.prices(study)[CABLED], np.inf)
        flows = self.weights if self.flows is None else self.flows
        junctions = busiest_first(self.graph, flows, self.required)
        traffic = self.graph.by_site(flows if self.lengths_m is None else flows * self.lengths_m)

        def view(site: int) -> float:
            return float(traffic[self.hearing.hears.row(CABLED * count + site)].sum())

        def linked(new: list[int]) -> Ints:
            sites = np.append(installed, new).astype(np.int64)
            kinds = np.append(self.existing[installed], np.full(len(new), CABLED)).astype(np.int64)
            hops, _ = relay_tree(self.hearing, sites, kinds, study.radio.max_hops)
            order = np.argsort(hops, kind="stable")
            return np.asarray((kinds * count + sites)[order[hops[order] < FAR]])

        new: list[int] = []
        yield (rows := linked(new))
        range_m = self.hearing.range_m[CABLED]
        for site in busiest_sites(
            self.graph.xy_m, junctions, prices, rows % count, view=view, range_m=range_m, budget=budget
        ):
            new.append(site)
            yield linked(new)


def segment_covers(instance: Instance, study: Study) -> CoverSets:
    """Return the weighted segments that each possible unit covers."""
    if not instance.weights.any():
        raise InputError(
            f'every segment\'s weight "{instance.objective}" is 0, so there is nothing to cover.'
        )
    return cover_sets(instance.graph, instance.hearing, bound_s=study.delay.bound_s, weights=instance.weights)


def make_problem(instance: Instance, study: Study, covers: CoverSets) -> Problem:
    """Pose the problem of covering these sets' elements."""
    costs = np.where(instance.candidate, instance.prices(study), np.inf)
    if not (instance.existing == CABLED).any():
        free = costs[CABLED][instance.existing == NO_UNIT]
        if not np.isfinite(free).any():
            raise InputError("there is no site where a cabled unit may stand, and wireless units need one.")
        study.placement.refuse_small_budgets(study.cost, float(free.min()))
    max_hops = study.radio.max_hops
    # Two hops make no long chain. Where vehicles relay, that search stays on, so results stay the same.
    are_short = not study.delay.vehicles_relay and max_hops is not None and max_hops <= 2
    long_chains = study.link_room is not None and not are_short
    return Problem(instance.hearing, costs, covers, instance.existing, max_hops, long_chains)


def solve_for(instance: Instance, problem: Problem, study: Study, algorithm: str, goal: Goal) -> Solution:
    """Solve with a study's seed, effort and time limit."""
    settings = study.placement
    if algorithm == "busiest":  # it goes by junctions, of which the solvers know nothing
        needed = needed_weight(problem, goal)
        for rows in instance.busiest_rows(study, math.inf if goal.budget is None else goal.budget):
            if needed < math.inf and as_solution(problem, rows).value >= needed:
                break
        return as_solution(problem, rows)
    return solve(
        problem, algorithm, goal, seed=study.seed, effort=settings.effort, time_limit_s=settings.time_limit_s
    )


def describe(
    instance: Instance,
    study: Study,
    algorithm: str,
    goal: Goal,
    solution: Solution,
    *,
    total: float,
    covered: NDArray[np.bool_] | None = None,
    alone: Solution | None = None,
) -> Layout:
    """Give a solution its names and its figures. `covered` is needed only if some unit is not linked."""
    covered = instance.covered(solution.sites, solution.kinds, study) if covered is None else covered
    parameters = {
        "cabled_range_m": study.radio.cabled_range_m,
        "wireless_range_m": study.radio.wireless_range_m,
        "cabled_cost": study.cost.cabled,
        "wireless_cost": study.cost.wireless,
        "delay_bound_s": study.delay.bound_s,
        "max_hops": study.radio.max_hops,
        "slack_m": study.sites.slack_m or None,
        "link_margin_db": study.radio.link_margin_db or None,
        "first_contact_s": study.placement.first_contact_s,
    }
    required, spots = instance.required, instance.hot_spots
    return Layout(
        algorithm=algorithm,
        budget=goal.budget,
        cost=_tidy(solution.cost),
        covered=int(covered.sum()),
        segments=len(covered),
        parameters={name: _tidy(value) for name, value in parameters.items() if value is not None},
        rsus=tuple(
            Unit(instance.site_ids[site], KINDS[kind], existing=bool(instance.existing[site] != NO_UNIT))
            for site, kind in zip(solution.sites.tolist(), solution.kinds.tolist(), strict=True)
        ),
        objective=instance.objective,
        value=_tidy(solution.value),
        total=_tidy(total),
        target=goal.share,
        upper_bound=None if solution.upper_bound is None else _tidy(solution.upper_bound),
        cost_bound=None if solution.cost_bound is None else _tidy(solution.cost_bound),
        gap=_gap(solution, goal),
        proved=None if solution.proved is None else bool(solution.proved),
        length_share=None if instance.lengths_m is None else length_share(instance.lengths_m, covered),
        value_alone=None if alone is None else _tidy(alone.value),
        currency=study.cost.currency or None,
        must_serve_share=None
        if required is None or instance.lengths_m is None
        else length_share(instance.lengths_m[required], covered[required]),
        hot_spot_share=None if spots is None else round(float(covered[spots.segments].mean()), 6),
    )


def length_share(lengths_m: NDArray[np.float64], covered: NDArray[np.bool_]) -> float:
    """Return the share of road length that is covered."""
    return round(float(lengths_m[covered].sum() / (lengths_m.sum() or 1)), 6)


def _gap(solution: Solution, goal: Goal) -> float | None:
    low, high = (
        (solution.cost_bound, solution.cost)
        if goal.budget is None
        else (solution.value, solution.upper_bound)
    )
    if low is None or high is None:
        return None
    return round(max(0.0, 1 - float(low / high)), 6) if high else 0.0


def _tidy(number: float) -> float:
    """Write 25 for 25.0, and 0.3 for the sum of three tenths."""
    rounded = float(f"{number:.13g}")
    return int(rounded) if rounded.is_integer() else rounded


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


def why_unmet(problem: Problem, goal: Goal) -> str | None:
    """Return why no layout meets a goal, if none does."""
    if goal.budget is None and _covers_nothing(problem):
        return _NOTHING
    try:
        needed_weight(problem, goal)
    except InputError as error:
        return str(error)
    return None


def warn_of_shortfalls(instance: Instance, problem: Problem, layout: Layout) -> None:
    """Warn where a layout is not what its goal suggests: empty, short of its target, or leaving units out."""
    if layout.value == 0 and _covers_nothing(problem):
        warn(_NOTHING)
    cheapest = problem.costs[:, problem.existing == NO_UNIT].min(initial=np.inf)
    if layout.budget and layout.budget + TOLERANCE < cheapest < np.inf:
        budget, price = (money(amount, layout.currency) for amount in (layout.budget, float(cheapest)))
        warn(f"a budget of {budget} buys no unit: the cheapest costs {price}.")
    if layout.target is not None and layout.value < layout.target * layout.total * (1 - 1e-9):
        warn(f"{layout.name} stops at {layout.value / layout.total:.1%}, short of its target.")
    if idle := int((instance.existing != NO_UNIT).sum()) - sum(unit.existing for unit in layout.rsus):
        warn(f"{layout.name} leaves out {idle} of the existing wireless units, which no relay chain reaches.")


def make_layouts(
    instance: Instance, first: ServedFirst, study: Study, budgets: Sequence[float | str]
) -> Iterator[Layout]:
    """Yield a layout for each of these budgets and each of the study's algorithms, and then its phases."""
    problem, total = first.posed, first.plain.covers.weights.sum()
    cases = list(product(budgets, study.placement.algorithms))
    phases = study.placement.phases
    searched: dict[float | str, Solution] = {}
    with progress_bar("layouts", len(cases) + len(phases)) as advance:
        for budget, algorithm in cases:
            solution = solve_for(instance, problem, study, algorithm, first.goal(goal_of(budget)))
            if algorithm == "search":
                searched[budget] = solution
            yield describe(
                instance, study, algorithm, goal_of(budget), first.plain_solution(solution), total=total
            )
            advance(1)
        if not phases:
            return
        alone = [
            searched.get(budget) or solve_for(instance, problem, study, "search", Goal(budget))
            for budget in phases
        ]
        plan = solve_phases(
            problem, phases, alone, seed=study.seed, effort=study.placement.effort, advance=advance
        )

    first_phase: dict[str, int] = {}
    for number, (budget, *found) in enumerate(zip(phases, plan, alone, strict=True), 1):
        solution, best_alone = map(first.plain_solution, found)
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
