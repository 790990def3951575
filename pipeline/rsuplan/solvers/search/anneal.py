"""One run of simulated annealing, with an adaptive temperature and an adaptive penalty on cost.

The run maximises

    f = value - price * cost   subject to cost <= cap, with every unit linked.

A move that lowers f by d is accepted with probability exp(-d / temperature), the Metropolis rule. The run
draws the *slack*, -temperature * ln(uniform), beforehand, and a move may lower f by at most that.

No constant depends on the units of weight or money. After each stage of steps, the temperature is steered so
that the share of steps that accept a worsening move falls geometrically to LAST_RATE, and the price so that
the cap is nearly spent in NEAR_CAP_SHARE of the steps. Near a full cover, elements that stay uncovered grow
heavier, as in weighting local search for set covering.
"""

import math
from typing import NamedTuple

import numpy as np

from rsuplan.kernels.arrays import Ints
from rsuplan.kernels.compiled import inline_kernel, inner_kernel, kernel, run_time_int
from rsuplan.kernels.primitives import count_ones, trailing_zeros, uniform
from rsuplan.solvers.packed import MIXED, WORD, Packed
from rsuplan.solvers.search.moves import (
    ANYWHERE,
    BEHIND,
    NEARBY,
    OTHER_KIND,
    drag,
    drag_nearby,
    relocate,
    trim,
)
from rsuplan.solvers.search.neighbourhood import Neighbourhood
from rsuplan.solvers.search.state import (
    CAP,
    COST,
    EMPTY,
    PINNED,
    ROOTS,
    SLOTS,
    USED,
    VALUE,
    WORK,
    State,
    any_slot,
    linked_among,
    replace,
)

STEPS_A_STAGE = 100
LEAST_STAGES = 50
LAST_RATE = 0.015
QUENCH = 0.15
"""The last part of a run, in which the temperature simply falls tenfold."""
NEAR_CAP_SHARE = 0.7
FEW_OPEN = 40
WEIGHT_INCREMENT = 0.5
NO_SLOTS = run_time_int(0)
# The rows of the result
BEST, CHEAPEST = 0, 1


class Schedule(NamedTuple):
    """The length, cooling schedule and goal of one annealing run."""

    work: float
    first_rate: float
    """The share of steps that should accept a worsening move at the start."""
    needed: float
    """The value that meets the goal. Whenever it is reached, the cap falls to below the cost."""
    saving: float
    """How far the cap falls below the cost of a state that meets the goal."""
    last_cap: float
    """The cap for the end of a run that has not reached the value needed."""
    reweights: bool
    """Whether the run is after every element, and raises the weights of those that stay open."""
    most_cabled: int
    spared: int
    """The slots to drop last if the start costs more than the cap."""


@kernel
def anneal(
    packed: Packed,
    neighbourhood: Neighbourhood,
    state: State,
    schedule: Schedule,
    start: Ints,
    undo: Ints,
    result: Ints,
) -> tuple[bool, bool]:
    """Anneal from the rows in `start`. Returns which rows of `result` were written.

    BEST is the state that covers most under the last cap, and CHEAPEST the last that covered enough.
    """
    for slot in range(len(start)):
        replace(packed, neighbourhood, state, slot, start[slot])
    if not trim(packed, neighbourhood, state, schedule.spared):
        return False, False

    totals = state.totals
    best_value, best_cost, met, needed = -np.inf, 0.0, False, schedule.needed
    typical = max(totals[VALUE] / max(len(start), 1), packed.weights[0])
    temperature, price = 0.01 * typical, 0.01 * typical / neighbourhood.small_cost
    while totals[WORK] < schedule.work:
        steps = worsening = near_cap = 0
        work = totals[WORK]
        while steps < STEPS_A_STAGE and totals[WORK] <= work + schedule.work / LEAST_STAGES:
            steps += 1
            value, cost = totals[VALUE], totals[COST]
            if value >= needed:
                _save_rows(state, result, CHEAPEST)
                met, best_value, totals[CAP] = True, -np.inf, cost - schedule.saving
                if not trim(packed, neighbourhood, state, NO_SLOTS):
                    return False, True
                continue
            if not schedule.reweights and (value, -cost) > (best_value, -best_cost):
                _save_rows(state, result, BEST)
                best_value, best_cost = value, cost
            slack = -temperature * math.log(1.0 - uniform(state.stream))
            if _step(packed, neighbourhood, state, schedule, price, slack, undo):
                worsening += totals[VALUE] - value < price * (totals[COST] - cost)
            near_cap += totals[CAP] - totals[COST] < neighbourhood.small_cost

        if schedule.reweights:
            still_open, rise = _raise_open_weights(packed, state)
            needed += rise
            if -still_open > best_value:
                _save_rows(state, result, BEST)
                best_value = -still_open
        rate = schedule.first_rate * (LAST_RATE / schedule.first_rate) ** (totals[WORK] / schedule.work)
        expected = rate * steps
        if totals[WORK] < (1 - QUENCH) * schedule.work:
            temperature *= math.exp(0.1 * max((expected - worsening) / (expected + 2), -1.0))
        else:
            temperature *= 0.1 ** ((totals[WORK] - work) / (schedule.work * QUENCH))
            if not met:
                totals[CAP] = schedule.last_cap
        temperature = min(temperature, 10 * typical)
        price *= math.exp(0.2 * (near_cap / steps - NEAR_CAP_SHARE))
        price = max(price, 0.1 * temperature / neighbourhood.small_cost)
    return best_value > -np.inf, met


@inline_kernel
def _step(
    packed: Packed,
    neighbourhood: Neighbourhood,
    state: State,
    schedule: Schedule,
    price: float,
    slack: float,
    undo: Ints,
) -> bool:
    """Draw one move and try it. Returns whether it was accepted."""
    used, draw = state.sets[USED], uniform(state.stream)
    movable = used & ~state.sets[PINNED]
    may_cable = count_ones(state.sets[ROOTS]) < schedule.most_cabled and len(neighbourhood.cabled_sites) > 0
    has_room = (
        state.totals[CAP] - state.totals[COST] >= 0.5 * neighbourhood.small_cost and count_ones(used) < SLOTS
    )
    state.totals[WORK] += 20
    if not movable or (has_room and uniform(state.stream) < 0.2):
        if count_ones(used) == SLOTS:
            return False
        slot = trailing_zeros(~used)
        where = ANYWHERE if may_cable and draw < 0.3 else BEHIND
    else:
        slot = any_slot(state, movable)
        is_cabled = state.sets[ROOTS] >> slot & 1
        if draw < 0.01 * (4 if is_cabled else 1):
            return drag_nearby(packed, neighbourhood, state, slot, price, slack, undo)
        if draw > 0.97:
            rest = used & ~(1 << slot)
            if draw < 0.997 and linked_among(neighbourhood, state, rest) != rest:
                return False
            return drag(packed, neighbourhood, state, slot, EMPTY, price, slack, undo)
        where = NEARBY
        if draw > 0.94:
            where = OTHER_KIND if is_cabled or may_cable else NEARBY
        elif draw > 0.74:
            where = ANYWHERE if is_cabled and draw > 0.8 else BEHIND
    return relocate(packed, neighbourhood, state, slot, where, price, slack)


@inline_kernel
def _save_rows(state: State, result: Ints, which: int) -> None:
    """Copy the state's rows to the line BEST or CHEAPEST of the result."""
    for slot in range(SLOTS):
        result[which, slot] = state.rows[slot]


@inner_kernel
def _raise_open_weights(packed: Packed, state: State) -> tuple[int, float]:
    """Raise the weights of the open elements if they are few. Returns their count and the total rise."""
    count = 0
    for bits in state.open_bits:
        count += count_ones(bits)
    state.totals[WORK] += len(state.open_bits) // 4
    if count > FEW_OPEN:
        return count, 0.0
    for word, bits in enumerate(state.open_bits):
        waiting = bits
        while waiting:
            packed.word_weights[word] = MIXED
            packed.weights[word * WORD + trailing_zeros(waiting)] += WEIGHT_INCREMENT
            waiting &= waiting - 1
    return count, count * WEIGHT_INCREMENT
