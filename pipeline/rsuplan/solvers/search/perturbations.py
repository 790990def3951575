"""The perturbations that start an annealing run: large changes that its small moves would hardly make.

A perturbed layout may cost too much: the run first drops its least useful units.
"""

import math
from dataclasses import dataclass

import numpy as np

from rsuplan.kernels.arrays import Floats, Ints
from rsuplan.model.problem import CABLED, NO_UNIT, WIRELESS
from rsuplan.solvers.formulation import Formulation, LinkedLayout
from rsuplan.solvers.greedy import cheapest_chain
from rsuplan.solvers.packed import gains_of, left_open
from rsuplan.solvers.rows import with_chain
from rsuplan.solvers.search.neighbourhood import neighbourhood_of

MOST_FRESH_CABLED = 50
REGROWN_CHAINS = 8
NO_ROWS = np.empty(0, np.int64)


@dataclass(frozen=True, eq=False)
class Perturbed:
    """A changed layout, and the sites around which to anneal it."""

    layout: LinkedLayout
    centres: Ints
    added: Ints
    """The rows that the perturbation added, which are the last to be dropped for their cost."""
    no_more_cabled: bool = False


def stay(formulation: Formulation, layout: LinkedLayout, _cap: float, rng: np.random.Generator) -> Perturbed:
    """Leave a layout as it is, to be annealed around a random unit."""
    return Perturbed(layout, _some_unit(formulation, layout, rng), NO_ROWS)


def add_cabled(
    formulation: Formulation, layout: LinkedLayout, cap: float, rng: np.random.Generator
) -> Perturbed:
    """Add a cabled unit, to be paid for by units near it or near some other unit."""
    added = _promising(formulation, layout, _affordable(formulation, CABLED, cap), rng)
    centres = np.concatenate([added, _some_unit(formulation, layout, rng)])
    return Perturbed(formulation.layout(with_chain(formulation.problem, layout.rows, added)), centres, added)


def drop_cabled(
    formulation: Formulation, layout: LinkedLayout, cap: float, rng: np.random.Generator
) -> Perturbed:
    """Drop a cabled unit and whatever needs it, and leave the money to wireless units."""
    cabled = np.setdiff1d(layout.rows[layout.hops == 0], formulation.always_on)
    if len(cabled) == 0:
        return stay(formulation, layout, cap, rng)
    dropped = rng.choice(cabled, size=1)
    rest = formulation.layout(np.setdiff1d(layout.rows, dropped))
    return Perturbed(rest, dropped, NO_ROWS, no_more_cabled=len(rest.rows) > 0)


def move_cabled(
    formulation: Formulation, layout: LinkedLayout, cap: float, rng: np.random.Generator
) -> Perturbed:
    """Drop a cabled unit and add another."""
    dropped = drop_cabled(formulation, layout, cap, rng)
    added = add_cabled(formulation, dropped.layout, cap, rng)
    return Perturbed(added.layout, np.concatenate([dropped.centres, added.added]), added.added)


def add_chain(
    formulation: Formulation, layout: LinkedLayout, cap: float, rng: np.random.Generator
) -> Perturbed:
    """Add a wireless unit at any distance, with the cheapest chain that links it."""
    problem, count = formulation.problem, formulation.problem.site_count
    target = _promising(formulation, layout, _affordable(formulation, WIRELESS, cap), rng)
    if len(target) == 0:
        return stay(formulation, layout, cap, rng)
    kind_at = _kind_at(formulation, layout)
    prices = neighbourhood_of(formulation.problem).prices.reshape(2, count).copy()
    if len(layout.rows):
        # Looking only this far keeps the perturbation cheap on a large map.
        apart_m = np.hypot(*(problem.xy_m - problem.xy_m[target - count]).T)
        reach_m = 2 * apart_m[kind_at != NO_UNIT].min() + problem.hearing.range_m[WIRELESS]
        prices[:, (apart_m > reach_m) & (kind_at == NO_UNIT)] = np.inf
        if rng.random() < 0.5:
            prices[CABLED] = np.inf
    chain = _chain_to(formulation, layout, target, prices)
    centres = np.concatenate([target - count, _some_unit(formulation, layout, rng)])
    return Perturbed(formulation.layout(with_chain(problem, layout.rows, chain)), centres, chain)


def regrow_chains(
    formulation: Formulation, layout: LinkedLayout, cap: float, rng: np.random.Generator
) -> Perturbed:
    """Ruin and recreate: cut some wireless units with all behind them, and lay new chains with the money.

    Small moves cannot take a long chain down another street, since it must stay linked at every step.
    """
    problem, count = formulation.problem, formulation.problem.site_count
    wireless = np.setdiff1d(layout.rows[layout.hops > 0], formulation.always_on)
    if len(wireless) == 0:
        return stay(formulation, layout, cap, rng)
    cut = rng.choice(wireless, size=1 + rng.integers(len(wireless) // 2 + 1), replace=False)
    layout = formulation.layout(np.setdiff1d(layout.rows, cut))
    prices = neighbourhood_of(problem).prices.reshape(2, count).copy()
    prices[CABLED] = np.inf
    for _ in range(REGROWN_CHAINS):
        target = _promising(formulation, layout, _affordable(formulation, WIRELESS, cap), rng)
        chain = _chain_to(formulation, layout, target, prices)
        if (longer := formulation.layout(with_chain(problem, layout.rows, chain))).cost <= cap:
            layout = longer
    return Perturbed(layout, cut % count, NO_ROWS, no_more_cabled=True)


def start_over(
    formulation: Formulation, layout: LinkedLayout, cap: float, rng: np.random.Generator
) -> Perturbed:
    """Begin again from cabled units alone: about as many as before, or for a random share of the cap."""
    cabled = len(np.setdiff1d(layout.rows[layout.hops == 0], formulation.always_on))
    spread = 1 + cabled // 3
    how_many, money = cabled + int(rng.integers(-spread, spread + 1)), cap
    if rng.random() < 0.5:
        how_many, money = MOST_FRESH_CABLED, cap * rng.uniform(0.3, 1)
    perturbed = stay(formulation, formulation.layout(NO_ROWS), cap, rng)
    if len(formulation.always_on) == 0:
        perturbed, how_many = add_cabled(formulation, perturbed.layout, cap, rng), how_many - 1
    for _ in range(how_many):
        more = add_cabled(formulation, perturbed.layout, money - perturbed.layout.cost, rng)
        if len(more.added) == 0:
            break
        perturbed = more
    return Perturbed(perturbed.layout, perturbed.centres, perturbed.layout.rows, no_more_cabled=True)


def _kind_at(formulation: Formulation, layout: LinkedLayout) -> Ints:
    """Return, by site, the kind of a layout's unit there, or NO_UNIT."""
    count = formulation.problem.site_count
    kind_at = np.full(count, NO_UNIT, np.int8)
    kind_at[layout.rows % count] = layout.rows // count
    return kind_at


def _chain_to(formulation: Formulation, layout: LinkedLayout, targets: Ints, prices: Floats) -> Ints:
    """Return the cheapest chain of rows that links one of some rows to a layout, at these prices."""
    problem = formulation.problem
    promising = np.zeros(2 * problem.site_count, np.bool_)
    promising[targets] = True
    kind_at = _kind_at(formulation, layout)
    return cheapest_chain(problem, prices.ravel(), kind_at, problem.covers.weights, promising)


def _promising(formulation: Formulation, layout: LinkedLayout, rows: Ints, rng: np.random.Generator) -> Ints:
    """Return the row that adds most for its cost in a sample of random size, if any adds something."""
    if len(rows) == 0:
        return NO_ROWS
    sample = rng.choice(rows, size=math.ceil(len(rows) ** rng.uniform(0.2, 0.9)))
    gains = gains_of(formulation.packed, left_open(formulation.packed, layout.rows)[0], sample)
    neighbourhood = neighbourhood_of(formulation.problem)
    best = np.argmax(gains / np.maximum(neighbourhood.prices[sample], 1e-9 * neighbourhood.small_cost))
    return sample[[best]] if gains[best] > 0 else NO_ROWS


def _affordable(formulation: Formulation, kind: int, cap: float) -> Ints:
    """Return the rows of one kind that cost no more than the cap."""
    count = formulation.problem.site_count
    return kind * count + np.flatnonzero(
        neighbourhood_of(formulation.problem).prices[kind * count : (kind + 1) * count] <= cap
    )


def _some_unit(formulation: Formulation, layout: LinkedLayout, rng: np.random.Generator) -> Ints:
    """Return, in an array, the site of a random unit that may move, or any site if there is none."""
    rows = np.setdiff1d(layout.rows, formulation.always_on)
    count = formulation.problem.site_count
    return np.asarray(rng.choice(rows if len(rows) else count, size=1) % count)
