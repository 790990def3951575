"""Large-neighbourhood search: perturb a layout, anneal the part around the change, and keep what is better.

    candidate = anneal(perturb(layout))
    incumbent = the better of the incumbent and the candidate, by `Formulation.rank`

A small layout is annealed whole, in a *race* like successive halving: ever fewer of many different starts get
ever longer runs. Where relay chains are long, a second race lays them anew. A large layout is improved by
*windows* of nearby units, while the rest stays fixed.

Runs are made in rounds. Each has its own random numbers and a fixed amount of work, and results are taken in
a fixed order, so the answer does not depend on how many run at once.
"""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from rsuplan.kernels.arrays import spans, starts_of
from rsuplan.kernels.compiled import in_threads
from rsuplan.solvers.formulation import Formulation, LinkedLayout
from rsuplan.solvers.packed import as_flags, left_open
from rsuplan.solvers.search import perturbations
from rsuplan.solvers.search.dense import whole_rows
from rsuplan.solvers.search.neighbourhood import neighbourhood_of
from rsuplan.solvers.search.window import MOST_SEATED, Allowance, anneal_window

Perturbation = Callable[[Formulation, LinkedLayout, float, np.random.Generator], perturbations.Perturbed]
WINDOW_ODDS: dict[Perturbation, float] = {
    perturbations.stay: 0.4,
    perturbations.add_cabled: 0.15,
    perturbations.drop_cabled: 0.05,
    perturbations.move_cabled: 0.3,
    perturbations.add_chain: 0.1,
}
RACE_ODDS: dict[Perturbation, float] = {
    **WINDOW_ODDS,
    perturbations.drop_cabled: 0.1,
    perturbations.start_over: 0.1,
}
CHAIN_RACE_ODDS: dict[Perturbation, float] = {**RACE_ODDS, perturbations.regrow_chains: 0.8}

RUNS_A_ROUND = 16
NEARLY_ALL = 15
"""The most open elements with which a layout counts as nearly a full cover."""
MOST_UNITS_IN_A_RACE = 80
RACE_ROUNDS = 8
RACE_FINALISTS = 3
# Work is counted in steps of about the time that it takes to look at one word of a cover set.
RACE_WORK_A_UNIT = 350_000
WINDOW_WORK = 8_000_000
WINDOW_SIZE = 30


@dataclass(frozen=True)
class _Run:
    """One run to be made: a layout, its perturbation, and what the annealing may use."""

    layout: LinkedLayout
    perturb: Perturbation
    allowance: Allowance
    rng: np.random.Generator


def improve(
    formulation: Formulation, best: LinkedLayout, *, seed: int, effort: float, deadline: float = math.inf
) -> LinkedLayout:
    """Return a layout at least as good as `best`. `deadline`, on the monotonic clock, may end the search."""
    if formulation.needed <= 0 or effort == 0:
        return best
    neighbourhood_of(formulation.problem)  # before the threads, which would each build these
    whole_rows(formulation.problem)
    rng = np.random.default_rng(seed % 2**64)
    if _new_unit_count(formulation, best) > MOST_SEATED:
        run_count = 0.75 * effort * _new_unit_count(formulation, best)
        best = _last_by_deadline(_by_windows(formulation, best, run_count, rng), best, deadline)
    if _new_unit_count(formulation, best) > MOST_UNITS_IN_A_RACE:
        searches = [_by_windows(formulation, best, effort * RACE_ROUNDS * RUNS_A_ROUND, rng)]
    else:
        # Both races start from the same layout, since a better one would crowd out the fresh starts.
        races = (RACE_ODDS, CHAIN_RACE_ODDS) if formulation.problem.long_chains else (RACE_ODDS,)
        searches = [_race(formulation, best, effort, odds, rng) for odds in races]
    return max((_last_by_deadline(search, best, deadline) for search in searches), key=formulation.rank)


def without_idle_units(formulation: Formulation, layout: LinkedLayout) -> LinkedLayout:
    """Return a layout without the units that cover nothing alone and are not needed as relays."""
    covers = formulation.problem.covers
    while True:
        elements = covers.elements[spans(covers.starts, layout.rows)]
        is_alone = (np.bincount(elements, minlength=len(covers.weights)) == 1) & (covers.weights > 0)
        bounds = starts_of(np.diff(covers.starts)[layout.rows])
        idle = layout.rows[np.diff(starts_of(is_alone[elements].astype(np.int64))[bounds]) == 0]
        before = layout
        for row in idle[::-1]:
            fewer = formulation.layout(layout.rows[layout.rows != row])
            if fewer.value >= layout.value and len(fewer.rows) < len(layout.rows):
                layout = fewer
        if layout is before:
            return layout


def _race(
    formulation: Formulation,
    best: LinkedLayout,
    effort: float,
    odds: dict[Perturbation, float],
    rng: np.random.Generator,
) -> Iterator[LinkedLayout]:
    """Improve a small layout: start from many different ones, and give more and longer runs to the best."""
    rounds = math.ceil(RACE_ROUNDS * max(math.sqrt(effort), effort / 4))
    population = [best] * RUNS_A_ROUND
    for number in range(rounds):
        cap = formulation.cap(best)
        if cap < 0:
            return
        scale = (
            min(_new_unit_count(formulation, best) + 5, 30)
            * min(formulation.problem.site_count / 100, 1) ** 2
        )
        work = RACE_WORK_A_UNIT * scale * (RACE_ROUNDS * effort / rounds) * 4 ** (number / rounds - 0.5)
        allowance = Allowance(
            size=MOST_SEATED, cap=cap, last_cap=cap, work=work, nearly_all=_has_nearly_all(formulation, best)
        )
        runs = []
        for at, run_rng in enumerate(rng.spawn(RUNS_A_ROUND)):
            perturb = perturbations.start_over if number == 0 and at > 1 else _draw_perturbation(odds, rng)
            runs.append(_Run(population[at % len(population)], perturb, allowance, run_rng))
        results = []
        for found in in_threads(partial(_perturb_and_anneal, formulation), runs):
            results.append(found)
            best = max([best, *found], key=formulation.rank)
            yield best

        # Once the goal is met, the population is the layouts that come nearest to meeting it for less.
        fitness = partial(_fitness, formulation.cap(best))
        for at, found in enumerate(results):
            population[at % len(population)] = max([*found, population[at % len(population)]], key=fitness)
        staying = RUNS_A_ROUND * (RACE_FINALISTS / RUNS_A_ROUND) ** ((number + 1) / rounds)
        population = sorted(population, key=fitness, reverse=True)[: round(staying)]


def _by_windows(
    formulation: Formulation, best: LinkedLayout, run_count: float, rng: np.random.Generator
) -> Iterator[LinkedLayout]:
    """Improve a large layout window by window, and keep every change that still helps."""
    runs_a_round = min(max(_new_unit_count(formulation, best) // 60, 2), RUNS_A_ROUND)
    for _ in range(math.ceil(run_count / runs_a_round)):
        before, cap = best, formulation.cap(best)
        if cap < 0:
            return
        # A run that finds nothing cheaper may end on another layout at the same cost, to move on from.
        last_cap = max(cap, best.cost * (1 + 1e-12))
        allowance = Allowance(
            size=WINDOW_SIZE,
            cap=cap,
            last_cap=last_cap,
            work=WINDOW_WORK,
            nearly_all=_has_nearly_all(formulation, best),
        )
        runs = [
            _Run(before, _draw_perturbation(WINDOW_ODDS, rng), allowance, run_rng)
            for run_rng in rng.spawn(runs_a_round)
        ]
        for found in in_threads(partial(_perturb_and_anneal, formulation), runs):
            for after in found:
                best = _merged(formulation, best, before, after)
            yield best


def _merged(
    formulation: Formulation, best: LinkedLayout, before: LinkedLayout, after: LinkedLayout
) -> LinkedLayout:
    """Make the change from `before` to `after` on the best layout, if that makes it no worse."""
    removed, added = np.setdiff1d(before.rows, after.rows), np.setdiff1d(after.rows, before.rows)
    count = formulation.problem.site_count
    kept = best.rows[~np.isin(best.rows, removed) & ~np.isin(best.rows % count, added % count)]
    return max(formulation.layout(np.concatenate([kept, added])), after, best, key=formulation.rank)


def _perturb_and_anneal(formulation: Formulation, run: _Run) -> list[LinkedLayout]:
    perturbed = run.perturb(formulation, run.layout, run.allowance.cap, run.rng)
    return anneal_window(formulation, perturbed, run.allowance, run.rng)


def _draw_perturbation(odds: dict[Perturbation, float], rng: np.random.Generator) -> Perturbation:
    shares = np.array(list(odds.values()))
    return list(odds)[rng.choice(len(odds), p=shares / shares.sum())]


def _new_unit_count(formulation: Formulation, layout: LinkedLayout) -> int:
    return len(layout.rows) - len(formulation.always_on)


def _has_nearly_all(formulation: Formulation, layout: LinkedLayout) -> bool:
    """Tell whether the goal is every element, and a layout misses at most NEARLY_ALL of them."""
    still_open = np.count_nonzero(as_flags(left_open(formulation.packed, layout.rows)[0]))
    return bool(still_open <= NEARLY_ALL and formulation.needed == formulation.packed.weights.sum())


def _fitness(cap: float, layout: LinkedLayout) -> tuple[bool, float]:
    """Return a key by which the better layout to go on from is the greater: within the cap, then by value."""
    return layout.cost <= cap, layout.value


def _last_by_deadline(layouts: Iterator[LinkedLayout], best: LinkedLayout, deadline: float) -> LinkedLayout:
    """Return the last incumbent that a search yields before it ends or the deadline passes."""
    while time.monotonic() < deadline and (later := next(layouts, None)) is not None:
        best = later
    return best
