"""One run of simulated annealing, with an adaptive temperature and an adaptive penalty on cost.

The run maximises

    f = value - price * cost   subject to cost <= cap, with every unit linked.

A move that lowers f by d is accepted with probability exp(-d / temperature), the Metropolis rule. The run
draws the *allowed loss*, -temperature * ln(uniform), beforehand, and a move may lower f by at most that.

No constant depends on the units of weight or money. After each stage of steps, the temperature is steered so
that the share of steps that accept a worsening move falls geometrically to LAST_RATE, and the price so that
the cap is nearly spent in NEAR_CAP_SHARE of the steps. Near a full cover, elements that stay uncovered grow
heavier, as in weighting local search for set covering.

The moves shift a unit, change its kind, add or drop one, or drag a chain. Each either stays within that loss
and the cap, with every unit linked, or leaves the state as it was. It returns whether it was made.
"""

import math
from typing import NamedTuple

import numpy as np

from rsuplan.kernels.arrays import Ints
from rsuplan.kernels.compiled import inline_kernel, inner_kernel, kernel, run_time_int
from rsuplan.kernels.primitives import below, count_ones, trailing_zeros, uniform
from rsuplan.solvers.packed import MIXED, WORD, Packed
from rsuplan.solvers.search.neighbourhood import FOLLOWERS, NEAREST, Neighbourhood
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
    cover,
    heard_at,
    linked_among,
    profit_of,
    reaches_any,
    replace,
    seat,
    site_of,
    uncover,
)

TRIES = 8
FIXED_SENDERS = 4
"""The fixed units together are drawn as the sender as often as so many slots."""
# Where a unit may go: near where it is, near there as the other kind, behind another unit, or anywhere.
NEARBY, OTHER_KIND, BEHIND, ANYWHERE = range(4)


@inline_kernel
def relocate(
    packed: Packed,
    neighbourhood: Neighbourhood,
    state: State,
    slot: int,
    where: int,
    price: float,
    allowed_loss: float,
) -> bool:
    """Lift a slot's unit, if it has one, and put it on the first of a few sites that is good enough."""
    sites, old = neighbourhood.site_count, state.rows[slot]
    others = state.sets[USED] & ~(1 << slot)
    linked = others if old == EMPTY else linked_among(neighbourhood, state, others)
    orphans, senders = others & ~linked, state.hears[slot] & linked
    state.totals[WORK] += 20 + count_ones(others)
    if orphans and where >= BEHIND:
        return False

    if where >= BEHIND:
        is_cabled, source = where == ANYWHERE, _draw_sender(state, linked)
    else:
        is_cabled = (old < sites) == (where == NEARBY)
        source = site_of(neighbourhood, old) + (0 if is_cabled else sites)
    old_price = 0.0 if old == EMPTY else neighbourhood.prices[old]
    room = state.totals[CAP] - state.totals[COST] + old_price
    floor = state.totals[VALUE] - price * old_price - allowed_loss
    lifted = False
    for attempt in range(TRIES):
        site = _draw_site(neighbourhood, state, where, source, attempt)
        row = site if is_cabled else sites + site
        state.totals[WORK] += 6
        if site < 0 or row == old or neighbourhood.prices[row] > room:
            continue
        if state.taken[site] and (old == EMPTY or site != site_of(neighbourhood, old)):
            continue
        if not (is_cabled or where == BEHIND or heard_at(neighbourhood, state, senders, site)):
            continue
        if orphans and not reaches_any(neighbourhood, state, row, orphans & state.sends_to[slot]):
            continue
        if old != EMPTY and not lifted:
            uncover(packed, state, old)
            lifted = True
        if state.totals[VALUE] + profit_of(packed, neighbourhood, state, row, price) >= floor:
            seat(neighbourhood, state, slot, row)
            state.totals[WORK] += count_ones(others)
            if linked_among(neighbourhood, state, state.sets[USED]) == state.sets[USED]:
                cover(packed, state, row)
                return True
            seat(neighbourhood, state, slot, old)
    if lifted:
        cover(packed, state, old)
    return False


@inner_kernel
def drag(
    packed: Packed,
    neighbourhood: Neighbourhood,
    state: State,
    slot: int,
    row: int,
    price: float,
    allowed_loss: float,
    undo: Ints,
) -> bool:
    """Replace a slot's unit by a row, or by EMPTY, and pull along the units that relayed through it."""
    floor = state.totals[VALUE] - price * state.totals[COST] - allowed_loss
    for other in range(SLOTS):
        undo[0, other], undo[1, other] = state.rows[other], state.hears[other]
    replace(packed, neighbourhood, state, slot, row)
    moved = 1 << slot
    while True:
        linked = linked_among(neighbourhood, state, state.sets[USED])
        orphans = state.sets[USED] & ~linked
        state.totals[WORK] += 20 + count_ones(linked)
        waiting = orphans & ~moved & ~state.sets[PINNED]
        if not waiting or orphans & moved:
            break
        # First those that used to hear a unit that is still linked; the rest may then be linked again.
        chosen = trailing_zeros(waiting)
        while waiting and not undo[1, chosen] & linked:
            chosen = trailing_zeros(waiting)
            waiting &= waiting - 1
        _follow(packed, neighbourhood, state, chosen, undo[1, chosen] & linked, price)
        moved |= 1 << chosen

    cost = state.totals[COST]
    if not orphans and cost <= state.totals[CAP] and state.totals[VALUE] - price * cost >= floor:
        return True
    # Empty all first: a unit may have taken the site that another left.
    for restoring in range(2):
        waiting = moved
        while waiting:
            other = trailing_zeros(waiting)
            waiting &= waiting - 1
            replace(packed, neighbourhood, state, other, undo[0, other] if restoring else EMPTY)
    return False


@inline_kernel
def drag_nearby(
    packed: Packed,
    neighbourhood: Neighbourhood,
    state: State,
    slot: int,
    price: float,
    allowed_loss: float,
    undo: Ints,
) -> bool:
    """Move a slot's unit to a site nearby, and pull along the units that relayed through it."""
    old = state.rows[slot]
    site = _draw_near(neighbourhood, state, old)
    row = old - site_of(neighbourhood, old) + site
    if state.taken[site] or not (
        row == site or heard_at(neighbourhood, state, state.hears[slot] & state.sets[USED], site)
    ):
        return False
    return drag(packed, neighbourhood, state, slot, row, price, allowed_loss, undo)


@inner_kernel
def trim(packed: Packed, neighbourhood: Neighbourhood, state: State, spared: int) -> bool:
    """Drop the units that cover least for their cost, and relay to none, until the cap holds.

    The spared slots go last. Returns whether the cap holds.
    """
    while state.totals[COST] > state.totals[CAP]:
        used = state.sets[USED]
        best, best_rank = EMPTY, (3, np.inf)
        waiting = used & ~state.sets[PINNED]
        while waiting:
            slot = trailing_zeros(waiting)
            waiting &= waiting - 1
            row, rest = state.rows[slot], used & ~(1 << slot)
            if linked_among(neighbourhood, state, rest) == rest:
                before = state.totals[VALUE]
                replace(packed, neighbourhood, state, slot, EMPTY)
                loss = before - state.totals[VALUE]
                replace(packed, neighbourhood, state, slot, row)
                rank = (
                    (2, loss)
                    if neighbourhood.prices[row] == 0
                    else (spared >> slot & 1, loss / neighbourhood.prices[row])
                )
                if rank < best_rank:
                    best, best_rank = slot, rank
        if best == EMPTY:
            return False
        replace(packed, neighbourhood, state, best, EMPTY)
    return True


@inline_kernel
def _draw_near(neighbourhood: Neighbourhood, state: State, row: int) -> int:
    """Draw one of the sites nearest to a row, the nearer ones more often."""
    return int(neighbourhood.nearest[row, int(uniform(state.stream) ** 2 * (NEAREST - 1)) + 1])


@inline_kernel
def _draw_sender(state: State, linked: int) -> int:
    """Return the row of one of these slots, or at times EMPTY, which stands for the fixed units."""
    choice = below(state.stream, count_ones(linked) + (FIXED_SENDERS if len(state.anchors) else 0))
    return int(state.rows[any_slot(state, linked)]) if choice < count_ones(linked) else EMPTY


@inline_kernel
def _draw_site(neighbourhood: Neighbourhood, state: State, where: int, source: int, attempt: int) -> int:
    """Return a site to try, or -1. `source` is the row that it should be near to or behind."""
    if where == NEARBY:
        return _draw_near(neighbourhood, state, source)
    if where == OTHER_KIND:
        return int(neighbourhood.nearest[source, attempt])
    if where == ANYWHERE:
        return int(neighbourhood.cabled_sites[below(state.stream, len(neighbourhood.cabled_sites))])
    if source != EMPTY:
        return int(neighbourhood.followers[source, below(state.stream, FOLLOWERS)])
    return int(state.anchors[below(state.stream, len(state.anchors))]) if len(state.anchors) else -1


@inner_kernel
def _follow(
    packed: Packed, neighbourhood: Neighbourhood, state: State, slot: int, senders: int, price: float
) -> None:
    """Move a unit that lost its link to the best site nearby that hears a sender, or else drop it."""
    old, sites = state.rows[slot], neighbourhood.site_count
    replace(packed, neighbourhood, state, slot, EMPTY)
    best, best_score = EMPTY, -np.inf
    for site in neighbourhood.nearest[old]:
        state.totals[WORK] += 3
        if not state.taken[site] and heard_at(neighbourhood, state, senders, site):
            score = profit_of(packed, neighbourhood, state, sites + site, price)
            if score > best_score:
                best, best_score = sites + site, score
    replace(packed, neighbourhood, state, slot, best)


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
            allowed_loss = -temperature * math.log(1.0 - uniform(state.stream))
            if _step(packed, neighbourhood, state, schedule, price, allowed_loss, undo):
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
    allowed_loss: float,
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
            return drag_nearby(packed, neighbourhood, state, slot, price, allowed_loss, undo)
        if draw > 0.97:
            rest = used & ~(1 << slot)
            if draw < 0.997 and linked_among(neighbourhood, state, rest) != rest:
                return False
            return drag(packed, neighbourhood, state, slot, EMPTY, price, allowed_loss, undo)
        where = NEARBY
        if draw > 0.94:
            where = OTHER_KIND if is_cabled or may_cable else NEARBY
        elif draw > 0.74:
            where = ANYWHERE if is_cabled and draw > 0.8 else BEHIND
    return relocate(packed, neighbourhood, state, slot, where, price, allowed_loss)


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
        if bits and packed.word_weights[word] != MIXED:
            packed.word_weights[word] = MIXED
            state.mixed[0] += 1
            state.mixed[state.mixed[0]] = word
        waiting = bits
        while waiting:
            packed.weights[word * WORD + trailing_zeros(waiting)] += WEIGHT_INCREMENT
            waiting &= waiting - 1
    return count, count * WEIGHT_INCREMENT
