"""The units that one annealing run may change, with their coverage and links kept up to date.

There are at most SLOTS of them, so a set of units is one machine word and links are followed by bit
operations. All other units are folded into `wanted`, `taken` and `anchor_hops`.
"""

from typing import NamedTuple

from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.kernels.compiled import inline_kernel, inner_kernel, run_time_int
from rsuplan.kernels.primitives import Stream, below, count_ones, trailing_zeros
from rsuplan.solvers.packed import Packed, gain_of, weigh, weighing_work
from rsuplan.solvers.search.dense import PLANES, add_line, subtract_line, weigh_shared
from rsuplan.solvers.search.neighbourhood import Neighbourhood, relays_to

SLOTS = 63
EMPTY = run_time_int(-1)
# Indexes into State.sets
USED, ROOTS, ANCHORED, PINNED = range(4)
# Indexes into State.totals
VALUE, COST, CAP, WORK = range(4)


class State(NamedTuple):
    """What an annealing run changes as it goes. A *slot* holds one unit."""

    rows: Ints
    """By slot, its unit's row, or EMPTY."""
    sets: Ints
    """Four sets of slots, as bits: in use, cabled, hearing a fixed unit, and bound to stay."""
    totals: Floats
    sends_to: Ints
    hears: Ints
    """By slot, the slots that it can relay to, and that can relay to it. Bits of empty slots mean nothing."""
    latest_hop: Ints
    """By slot, the most hops that leave room for the fixed units behind it."""
    counters: Ints
    """By word, how many slots cover each element: one bit of the count in each of PLANES columns.

    With `whole_rows`, they are laid out as `dense.new_counters` says.
    """
    whole_rows: Ints
    mixed: Ints
    freed: Ints
    """For `dense`: the rows as whole lines if they are kept so, the words of mixed weight, and scratch."""
    open_bits: Ints
    wanted: Ints
    """The bits that the fixed units leave open."""
    taken: Bools
    anchor_hops: Ints
    """By site, the hops of a wireless unit that is linked through fixed units alone."""
    anchors: Ints
    """Some sites at which a wireless unit is linked through fixed units alone."""
    stream: Stream


@inline_kernel
def site_of(neighbourhood: Neighbourhood, row: int) -> int:
    """Return a row's site, without the cost of a division."""
    return row - neighbourhood.site_count if row >= neighbourhood.site_count else row


@inline_kernel
def any_slot(state: State, slots: int) -> int:
    """Draw one of a set of slots, which must not be empty."""
    for _ in range(below(state.stream, count_ones(slots))):
        slots &= slots - 1
    return trailing_zeros(slots)


@inline_kernel
def _weigh_line(packed: Packed, state: State, row: int, bits: Ints, steps_a_word: int) -> float:
    """Return the weight of those of a whole row's elements that are among some bits, and count the work."""
    weight, work = weigh_shared(packed, state.mixed, state.whole_rows[row], bits)
    state.totals[WORK] += work + steps_a_word * float(packed.starts[row + 1] - packed.starts[row])
    return weight


@inline_kernel
def cover(packed: Packed, state: State, row: int) -> None:
    """Count a row's elements as covered once more."""
    if len(state.whole_rows):
        state.totals[VALUE] += _weigh_line(packed, state, row, state.open_bits, 3)
        add_line(state.counters, state.open_bits, state.whole_rows[row])
        return
    gain, work = 0.0, 0
    for at in range(packed.starts[row], packed.starts[row + 1]):
        word, carry = packed.words[at], packed.masks[at]
        gain += weigh(packed, word, carry & state.open_bits[word])
        work += 2 + weighing_work(packed, word, carry & state.open_bits[word])
        state.open_bits[word] &= ~carry
        for plane in range(PLANES):
            bits = state.counters[word, plane]
            state.counters[word, plane] = bits ^ carry
            carry &= bits
    state.totals[VALUE] += gain
    state.totals[WORK] += work


@inline_kernel
def uncover(packed: Packed, state: State, row: int) -> None:
    """Count a row's elements as covered once less, and open those that nothing covers any more."""
    if len(state.whole_rows):
        subtract_line(state.counters, state.open_bits, state.wanted, state.whole_rows[row], state.freed)
        state.totals[VALUE] -= _weigh_line(packed, state, row, state.freed, 3)
        return
    loss, work = 0.0, 0
    for at in range(packed.starts[row], packed.starts[row + 1]):
        word, borrow = packed.words[at], packed.masks[at]
        freed = borrow & state.wanted[word]
        for plane in range(PLANES):
            bits = state.counters[word, plane] ^ borrow
            state.counters[word, plane] = bits
            borrow &= bits
            freed &= ~bits
        state.open_bits[word] |= freed
        loss += weigh(packed, word, freed)
        work += 2 + weighing_work(packed, word, freed)
    state.totals[VALUE] -= loss
    state.totals[WORK] += work


@inline_kernel
def profit_of(packed: Packed, neighbourhood: Neighbourhood, state: State, row: int, price: float) -> float:
    """Return what a row would add to `value - price * cost`."""
    if len(state.whole_rows):
        return float(_weigh_line(packed, state, row, state.open_bits, 1) - price * neighbourhood.prices[row])
    gain, work = gain_of(packed, state.open_bits, row)
    state.totals[WORK] += work
    return float(gain - price * neighbourhood.prices[row])


@inner_kernel
def seat(neighbourhood: Neighbourhood, state: State, slot: int, row: int) -> None:
    """Put a row, or EMPTY, in a slot in place of what is there. Updates cost and links, but not coverage."""
    bit, old = 1 << slot, state.rows[slot]
    state.rows[slot] = row
    if old != EMPTY:
        state.taken[site_of(neighbourhood, old)] = False
        state.totals[COST] -= neighbourhood.prices[old]
        for which in range(PINNED):
            state.sets[which] &= ~bit
    if row == EMPTY:
        return
    site = site_of(neighbourhood, row)
    is_cabled = site == row
    state.totals[WORK] += 40
    sends_to = hears = 0
    waiting = state.sets[USED]
    while waiting:
        other = trailing_zeros(waiting)
        waiting &= waiting - 1
        sends = relays_to(neighbourhood.links, row, site_of(neighbourhood, state.rows[other]))
        heard = relays_to(neighbourhood.links, state.rows[other], site)
        sends_to |= sends << other
        hears |= heard << other
        state.sends_to[other] = (state.sends_to[other] & ~bit) | (heard << slot)
        state.hears[other] = (state.hears[other] & ~bit) | (sends << slot)
    state.sends_to[slot], state.hears[slot] = sends_to, hears
    state.taken[site] = True
    state.totals[COST] += neighbourhood.prices[row]
    state.sets[USED] |= bit
    if is_cabled:
        state.sets[ROOTS] |= bit
    elif state.anchor_hops[site] <= neighbourhood.hop_limit:
        state.sets[ANCHORED] |= bit


@inner_kernel
def replace(packed: Packed, neighbourhood: Neighbourhood, state: State, slot: int, row: int) -> None:
    """Put a row, or EMPTY, in a slot in place of what is there. Updates cost, links and coverage."""
    old = state.rows[slot]
    if old != EMPTY:
        uncover(packed, state, old)
    if row != EMPTY:
        cover(packed, state, row)
    seat(neighbourhood, state, slot, row)


@inline_kernel
def linked_among(neighbourhood: Neighbourhood, state: State, among: int) -> int:
    """Return those of a set of slots that are linked without help from the other slots."""
    if neighbourhood.hop_limit < neighbourhood.site_count:
        return _linked_in_hops(neighbourhood, state, among)
    linked = frontier = (state.sets[ROOTS] | state.sets[ANCHORED]) & among
    while frontier and linked != among:
        heard = 0
        while frontier:
            heard |= state.sends_to[trailing_zeros(frontier)]
            frontier &= frontier - 1
        frontier = heard & among & ~linked
        linked |= frontier
    return int(linked)


@inline_kernel
def heard_at(neighbourhood: Neighbourhood, state: State, senders: int, site: int) -> bool:
    """Tell whether a fixed unit or one of these slots can relay to a site."""
    while senders:
        if relays_to(neighbourhood.links, state.rows[trailing_zeros(senders)], site):
            return True
        senders &= senders - 1
    return bool(state.anchor_hops[site] <= neighbourhood.hop_limit)


@inline_kernel
def reaches_any(neighbourhood: Neighbourhood, state: State, row: int, receivers: int) -> bool:
    """Tell whether a row's unit can relay to one of these slots."""
    while receivers:
        if relays_to(neighbourhood.links, row, site_of(neighbourhood, state.rows[trailing_zeros(receivers)])):
            return True
        receivers &= receivers - 1
    return False


@inner_kernel
def _linked_in_hops(neighbourhood: Neighbourhood, state: State, among: int) -> int:
    """Return those of a set of slots that are linked within the hop limit, by breadth-first search."""
    linked = frontier = state.sets[ROOTS] & among
    anchored, hops = state.sets[ANCHORED] & among, 0
    while (frontier or anchored) and hops < neighbourhood.hop_limit:
        hops += 1
        heard = 0
        while frontier:
            heard |= state.sends_to[trailing_zeros(frontier)]
            frontier &= frontier - 1
        waiting = (heard | anchored) & among & ~linked
        while waiting:
            slot = trailing_zeros(waiting)
            waiting &= waiting - 1
            if heard >> slot & 1 or state.anchor_hops[site_of(neighbourhood, state.rows[slot])] <= hops:
                anchored &= ~(1 << slot)
                if hops <= state.latest_hop[slot]:
                    frontier |= 1 << slot
        linked |= frontier
    return int(linked)
