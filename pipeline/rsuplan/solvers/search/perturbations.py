"""The large changes that start an annealing run, which its small moves would hardly ever make.

A kicked layout may cost too much: the run first drops its least useful units.
"""

import math
from dataclasses import dataclass

import numpy as np

from rsuplan.kernels.arrays import Ints
from rsuplan.model.problem import NO_UNIT
from rsuplan.solvers.formulation import Layout, Quest
from rsuplan.solvers.packed import gains_of, left_open
from rsuplan.solvers.relay_chain import cheapest_bridge
from rsuplan.solvers.rows import with_chain
from rsuplan.solvers.search.neighbourhood import terrain_of

MOST_FRESH_CABLED = 50
NO_ROWS = np.empty(0, np.int64)


@dataclass(frozen=True, eq=False)
class Kick:
    """A changed layout, and the sites around which to anneal it."""

    layout: Layout
    centres: Ints
    added: Ints
    no_more_cabled: bool = False


def _promising(quest: Quest, layout: Layout, rows: Ints, rng: np.random.Generator) -> Ints:
    """Return the row that adds most for its cost in a sample of random size, if any adds something."""
    if len(rows) == 0:
        return NO_ROWS
    sample = rng.choice(rows, size=math.ceil(len(rows) ** rng.uniform(0.2, 0.9)))
    gains = gains_of(quest.packed, left_open(quest.packed, layout.rows)[0], sample)
    best = np.argmax(
        gains
        / np.maximum(terrain_of(quest.problem).prices[sample], 1e-9 * terrain_of(quest.problem).small_cost)
    )
    return sample[[best]] if gains[best] > 0 else NO_ROWS


def _affordable(quest: Quest, kind: int, cap: float) -> Ints:
    count = quest.problem.site_count
    return kind * count + np.flatnonzero(
        terrain_of(quest.problem).prices[kind * count : (kind + 1) * count] <= cap
    )


def _some_unit(quest: Quest, layout: Layout, rng: np.random.Generator) -> Ints:
    rows = np.setdiff1d(layout.rows, quest.always_on)
    count = quest.problem.site_count
    return np.asarray(rng.choice(rows if len(rows) else count, size=1) % count)


def stay(quest: Quest, layout: Layout, _cap: float, rng: np.random.Generator) -> Kick:
    """Change nothing."""
    return Kick(layout, _some_unit(quest, layout, rng), NO_ROWS)


def add_cabled(quest: Quest, layout: Layout, cap: float, rng: np.random.Generator) -> Kick:
    """Add a cabled unit, to be paid for by units near it or near some other unit."""
    added = _promising(quest, layout, _affordable(quest, 0, cap), rng)
    centres = np.concatenate([added, _some_unit(quest, layout, rng)])
    return Kick(quest.layout(with_chain(quest.problem, layout.rows, added)), centres, added)


def drop_cabled(quest: Quest, layout: Layout, cap: float, rng: np.random.Generator) -> Kick:
    """Drop a cabled unit and whatever needs it, and leave the money to wireless units."""
    cabled = np.setdiff1d(layout.rows[layout.hops == 0], quest.always_on)
    if len(cabled) == 0:
        return stay(quest, layout, cap, rng)
    dropped = rng.choice(cabled, size=1)
    rest = quest.layout(np.setdiff1d(layout.rows, dropped))
    return Kick(rest, dropped, NO_ROWS, no_more_cabled=len(rest.rows) > 0)


def move_cabled(quest: Quest, layout: Layout, cap: float, rng: np.random.Generator) -> Kick:
    """Drop a cabled unit and add another."""
    dropped = drop_cabled(quest, layout, cap, rng)
    added = add_cabled(quest, dropped.layout, cap, rng)
    return Kick(added.layout, np.concatenate([dropped.centres, added.added]), added.added)


def add_chain(quest: Quest, layout: Layout, cap: float, rng: np.random.Generator) -> Kick:
    """Add a wireless unit at any distance, with the cheapest chain that links it."""
    problem, count = quest.problem, quest.problem.site_count
    target = _promising(quest, layout, _affordable(quest, 1, cap), rng)
    if len(target) == 0:
        return stay(quest, layout, cap, rng)
    kind_at = np.full(count, NO_UNIT, np.int8)
    kind_at[layout.rows % count] = layout.rows // count
    prices = terrain_of(quest.problem).prices.reshape(2, count).copy()
    if len(layout.rows):
        # Looking only this far keeps the kick cheap on a large map.
        apart_m = np.hypot(*(problem.xy_m - problem.xy_m[target - count]).T)
        prices[
            :, (apart_m > 2 * apart_m[kind_at != NO_UNIT].min() + problem.range_m[1]) & (kind_at == NO_UNIT)
        ] = np.inf
        if rng.random() < 0.5:
            prices[0] = np.inf
    hopeful = np.zeros(2 * count, np.bool_)
    hopeful[target] = True
    chain = cheapest_bridge(problem, prices.ravel(), kind_at, problem.covers.weights, hopeful)
    centres = np.concatenate([target - count, _some_unit(quest, layout, rng)])
    return Kick(quest.layout(with_chain(problem, layout.rows, chain)), centres, chain)


def start_over(quest: Quest, layout: Layout, cap: float, rng: np.random.Generator) -> Kick:
    """Begin again from cabled units alone: about as many as before, or for a random share of the cap."""
    cabled = len(np.setdiff1d(layout.rows[layout.hops == 0], quest.always_on))
    spread = 1 + cabled // 3
    how_many, money = cabled + int(rng.integers(-spread, spread + 1)), cap
    if rng.random() < 0.5:
        how_many, money = MOST_FRESH_CABLED, cap * rng.uniform(0.3, 1)
    kick = stay(quest, quest.layout(NO_ROWS), cap, rng)
    if len(quest.always_on) == 0:
        kick, how_many = add_cabled(quest, kick.layout, cap, rng), how_many - 1
    for _ in range(how_many):
        more = add_cabled(quest, kick.layout, money - kick.layout.cost, rng)
        if len(more.added) == 0:
            break
        kick = more
    return Kick(kick.layout, kick.centres, kick.layout.rows, no_more_cabled=True)
