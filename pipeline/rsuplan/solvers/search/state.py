"""The units that one annealing run may change, with their coverage and links kept up to date.

There are at most SLOTS of them, so a set of units is one machine word and links are followed by bit
operations. All other units are folded into `wanted`, `taken` and `anchor_hops`.
"""

from typing import NamedTuple

from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.kernels.bits import count_ones, trailing_zeros
from rsuplan.kernels.compiled import inline_kernel, inner_kernel, run_time_int
from rsuplan.kernels.random_numbers import Stream, below
from rsuplan.model.problem import CABLED, TOLERANCE, WIRELESS
from rsuplan.solvers.packed import Packed, gain_of, weigh, weighing_work
from rsuplan.solvers.search.neighbourhood import Terrain

SLOTS = 63
PLANES = 6
EMPTY = run_time_int(-1)
# Indexes into Board.sets
USED, ROOTS, ANCHORED, PINNED = range(4)
# Indexes into Board.totals
VALUE, COST, CAP, WORK = range(4)


class Board(NamedTuple):
    """Mutable state. A slot holds one unit."""

    rows: Ints
    sets: Ints
    """The slots in use, the cabled ones, those that hear a fixed unit, and those that must stay."""
    totals: Floats
    x_m: Floats
    y_m: Floats
    reach_m2: Floats
    sends_to: Ints
    hears: Ints
    latest_hop: Ints
    """By slot, the most hops that leave room for the fixed units behind it."""
    counters: Ints
    """By word, how many slots cover each element: one bit of the count in each of PLANES columns."""
    open_bits: Ints
    wanted: Ints
    """The bits that the fixed units leave open."""
    taken: Bools
    anchor_hops: Ints
    """By site, the hops of a wireless unit that is linked through fixed units alone."""
    anchors: Ints
    """Some sites that are so linked."""
    stream: Stream


@inline_kernel
def site_of(terrain: Terrain, row: int) -> int:
    """Return a row's site, without the cost of a division."""
    return row - len(terrain.xy_m) if row >= len(terrain.xy_m) else row


@inline_kernel
def any_slot(board: Board, slots: int) -> int:
    """Draw one of a set of slots, which must not be empty."""
    for _ in range(below(board.stream, count_ones(slots))):
        slots &= slots - 1
    return trailing_zeros(slots)


@inline_kernel
def cover(packed: Packed, board: Board, row: int) -> None:
    """Count a row's elements as covered once more."""
    gain, work = 0.0, 0
    for at in range(packed.starts[row], packed.starts[row + 1]):
        word, carry = packed.words[at], packed.masks[at]
        gain += weigh(packed, word, carry & board.open_bits[word])
        work += 2 + weighing_work(packed, word, carry & board.open_bits[word])
        board.open_bits[word] &= ~carry
        for plane in range(PLANES):
            bits = board.counters[word, plane]
            board.counters[word, plane] = bits ^ carry
            carry &= bits
    board.totals[VALUE] += gain
    board.totals[WORK] += work


@inline_kernel
def uncover(packed: Packed, board: Board, row: int) -> None:
    """Undo `cover`."""
    loss, work = 0.0, 0
    for at in range(packed.starts[row], packed.starts[row + 1]):
        word, borrow = packed.words[at], packed.masks[at]
        freed = borrow & board.wanted[word]
        for plane in range(PLANES):
            bits = board.counters[word, plane] ^ borrow
            board.counters[word, plane] = bits
            borrow &= bits
            freed &= ~bits
        board.open_bits[word] |= freed
        loss += weigh(packed, word, freed)
        work += 2 + weighing_work(packed, word, freed)
    board.totals[VALUE] -= loss
    board.totals[WORK] += work


@inline_kernel
def profit_of(packed: Packed, terrain: Terrain, board: Board, row: int, price: float) -> float:
    """Return what a row would add to `value - price * cost`."""
    gain, work = gain_of(packed, board.open_bits, row)
    board.totals[WORK] += work
    return float(gain - price * terrain.prices[row])


@inner_kernel
def seat(terrain: Terrain, board: Board, slot: int, row: int) -> None:
    """Put a row, or EMPTY, in a slot in place of what is there. Updates cost and links, but not coverage."""
    bit, old = 1 << slot, board.rows[slot]
    board.rows[slot] = row
    if old != EMPTY:
        board.taken[site_of(terrain, old)] = False
        board.totals[COST] -= terrain.prices[old]
        for which in range(PINNED):
            board.sets[which] &= ~bit
    if row == EMPTY:
        return
    site = site_of(terrain, row)
    is_cabled = site == row
    x_m, y_m = terrain.xy_m[site, 0], terrain.xy_m[site, 1]
    reach_m = (terrain.range_m[CABLED] if is_cabled else terrain.range_m[WIRELESS]) + TOLERANCE
    board.x_m[slot], board.y_m[slot], board.reach_m2[slot] = x_m, y_m, reach_m * reach_m
    board.totals[WORK] += 40
    sends_to = hears = 0
    for other in range(SLOTS + 1):
        east_m, north_m = board.x_m[other] - x_m, board.y_m[other] - y_m
        apart_m2 = east_m * east_m + north_m * north_m
        sends = 1 if apart_m2 <= reach_m * reach_m else 0
        heard = 1 if apart_m2 <= board.reach_m2[other] else 0
        sends_to |= sends << other
        hears |= heard << other
        board.sends_to[other] = (board.sends_to[other] & ~bit) | (heard << slot)
        board.hears[other] = (board.hears[other] & ~bit) | (sends << slot)
    board.sends_to[slot], board.hears[slot] = sends_to & ~bit, hears & ~bit
    board.taken[site] = True
    board.totals[COST] += terrain.prices[row]
    board.sets[USED] |= bit
    if is_cabled:
        board.sets[ROOTS] |= bit
    elif board.anchor_hops[site] <= terrain.hop_limit:
        board.sets[ANCHORED] |= bit


@inner_kernel
def replace(packed: Packed, terrain: Terrain, board: Board, slot: int, row: int) -> None:
    """Do as `seat` does, and update coverage."""
    old = board.rows[slot]
    if old != EMPTY:
        uncover(packed, board, old)
    if row != EMPTY:
        cover(packed, board, row)
    seat(terrain, board, slot, row)


@inner_kernel
def _linked_in_hops(terrain: Terrain, board: Board, among: int) -> int:
    linked = frontier = board.sets[ROOTS] & among
    anchored, hops = board.sets[ANCHORED] & among, 0
    while (frontier or anchored) and hops < terrain.hop_limit:
        hops += 1
        heard = 0
        while frontier:
            heard |= board.sends_to[trailing_zeros(frontier)]
            frontier &= frontier - 1
        waiting = (heard | anchored) & among & ~linked
        while waiting:
            slot = trailing_zeros(waiting)
            waiting &= waiting - 1
            if heard >> slot & 1 or board.anchor_hops[site_of(terrain, board.rows[slot])] <= hops:
                anchored &= ~(1 << slot)
                if hops <= board.latest_hop[slot]:
                    frontier |= 1 << slot
        linked |= frontier
    return int(linked)


@inline_kernel
def linked_among(terrain: Terrain, board: Board, among: int) -> int:
    """Return those of a set of slots that are linked without help from the other slots."""
    if terrain.hop_limit < len(terrain.xy_m):
        return _linked_in_hops(terrain, board, among)
    linked = frontier = (board.sets[ROOTS] | board.sets[ANCHORED]) & among
    while frontier and linked != among:
        heard = 0
        while frontier:
            heard |= board.sends_to[trailing_zeros(frontier)]
            frontier &= frontier - 1
        frontier = heard & among & ~linked
        linked |= frontier
    return int(linked)


@inline_kernel
def heard_at(terrain: Terrain, board: Board, senders: int, site: int) -> bool:
    """Tell whether a site is within range of a fixed unit or of one of these slots."""
    x_m, y_m = terrain.xy_m[site, 0], terrain.xy_m[site, 1]
    while senders:
        slot = trailing_zeros(senders)
        senders &= senders - 1
        if (board.x_m[slot] - x_m) ** 2 + (board.y_m[slot] - y_m) ** 2 <= board.reach_m2[slot]:
            return True
    return bool(board.anchor_hops[site] <= terrain.hop_limit)


@inline_kernel
def reaches_any(terrain: Terrain, board: Board, site: int, range_m: float, receivers: int) -> bool:
    """Tell whether one of these slots is within range of a site."""
    x_m, y_m = terrain.xy_m[site, 0], terrain.xy_m[site, 1]
    while receivers:
        slot = trailing_zeros(receivers)
        receivers &= receivers - 1
        if (board.x_m[slot] - x_m) ** 2 + (board.y_m[slot] - y_m) ** 2 <= (range_m + TOLERANCE) ** 2:
            return True
    return False
