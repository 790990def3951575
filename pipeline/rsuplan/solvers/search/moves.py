"""The small changes that annealing tries.

Each move is told how much worse it may make `value - price * cost`, and either stays within that and the
cap on cost, with every unit linked, or leaves the board as it was.
"""

import numpy as np

from rsuplan.kernels.arrays import Ints
from rsuplan.kernels.bits import count_ones, trailing_zeros
from rsuplan.kernels.compiled import inline_kernel, inner_kernel
from rsuplan.kernels.random_numbers import below, uniform
from rsuplan.model.problem import CABLED, WIRELESS
from rsuplan.solvers.packed import Packed
from rsuplan.solvers.search.neighbourhood import FOLLOWERS, NEAREST, Terrain
from rsuplan.solvers.search.state import (
    CAP,
    COST,
    EMPTY,
    PINNED,
    SLOTS,
    USED,
    VALUE,
    WORK,
    Board,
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
def _draw_near(terrain: Terrain, board: Board, row: int) -> int:
    return int(terrain.nearest[row, int(uniform(board.stream) ** 2 * (NEAREST - 1)) + 1])


@inline_kernel
def _draw_sender(board: Board, linked: int) -> int:
    """Return the row of one of these slots, or at times EMPTY, which stands for the fixed units."""
    choice = below(board.stream, count_ones(linked) + (FIXED_SENDERS if len(board.anchors) else 0))
    return int(board.rows[any_slot(board, linked)]) if choice < count_ones(linked) else EMPTY


@inline_kernel
def _draw_site(terrain: Terrain, board: Board, where: int, source: int, attempt: int) -> int:
    """Return a site to try, or -1. `source` is the row that it should be near to or behind."""
    if where == NEARBY:
        return _draw_near(terrain, board, source)
    if where == OTHER_KIND:
        return int(terrain.nearest[source, attempt])
    if where == ANYWHERE:
        return int(terrain.cabled_sites[below(board.stream, len(terrain.cabled_sites))])
    if source != EMPTY:
        return int(terrain.followers[source, below(board.stream, FOLLOWERS)])
    return int(board.anchors[below(board.stream, len(board.anchors))]) if len(board.anchors) else -1


@inline_kernel
def relocate(
    packed: Packed, terrain: Terrain, board: Board, slot: int, where: int, price: float, slack: float
) -> bool:
    """Lift a slot's unit, if it has one, and put it on the first of a few sites that is good enough."""
    sites, old = len(terrain.xy_m), board.rows[slot]
    others = board.sets[USED] & ~(1 << slot)
    linked = others if old == EMPTY else linked_among(terrain, board, others)
    orphans, senders = others & ~linked, board.hears[slot] & linked
    board.totals[WORK] += 20 + count_ones(others)
    if orphans and where >= BEHIND:
        return False

    if where >= BEHIND:
        is_cabled, source = where == ANYWHERE, _draw_sender(board, linked)
    else:
        is_cabled = (old < sites) == (where == NEARBY)
        source = site_of(terrain, old) + (0 if is_cabled else sites)
    range_m = terrain.range_m[CABLED] if is_cabled else terrain.range_m[WIRELESS]
    old_price = 0.0 if old == EMPTY else terrain.prices[old]
    room = board.totals[CAP] - board.totals[COST] + old_price
    floor = board.totals[VALUE] - price * old_price - slack
    lifted = False
    for attempt in range(TRIES):
        site = _draw_site(terrain, board, where, source, attempt)
        row = site if is_cabled else sites + site
        board.totals[WORK] += 6
        if site < 0 or row == old or terrain.prices[row] > room:
            continue
        if board.taken[site] and (old == EMPTY or site != site_of(terrain, old)):
            continue
        if not (is_cabled or where == BEHIND or heard_at(terrain, board, senders, site)):
            continue
        if orphans and not reaches_any(terrain, board, site, range_m, orphans & board.sends_to[slot]):
            continue
        if old != EMPTY and not lifted:
            uncover(packed, board, old)
            lifted = True
        if board.totals[VALUE] + profit_of(packed, terrain, board, row, price) >= floor:
            seat(terrain, board, slot, row)
            board.totals[WORK] += count_ones(others)
            if linked_among(terrain, board, board.sets[USED]) == board.sets[USED]:
                cover(packed, board, row)
                return True
            seat(terrain, board, slot, old)
    if lifted:
        cover(packed, board, old)
    return False


@inner_kernel
def _follow(packed: Packed, terrain: Terrain, board: Board, slot: int, senders: int, price: float) -> None:
    """Move a unit that lost its link to the best site nearby that hears a sender, or else drop it."""
    old, sites = board.rows[slot], len(terrain.xy_m)
    replace(packed, terrain, board, slot, EMPTY)
    best, best_score = EMPTY, -np.inf
    for site in terrain.nearest[old]:
        board.totals[WORK] += 3
        if not board.taken[site] and heard_at(terrain, board, senders, site):
            score = profit_of(packed, terrain, board, sites + site, price)
            if score > best_score:
                best, best_score = sites + site, score
    replace(packed, terrain, board, slot, best)


@inner_kernel
def drag(
    packed: Packed,
    terrain: Terrain,
    board: Board,
    slot: int,
    row: int,
    price: float,
    slack: float,
    undo: Ints,
) -> bool:
    """Replace a unit by a row, or by EMPTY, and pull along the units that hung on it."""
    floor = board.totals[VALUE] - price * board.totals[COST] - slack
    for other in range(SLOTS):
        undo[0, other], undo[1, other] = board.rows[other], board.hears[other]
    replace(packed, terrain, board, slot, row)
    moved = 1 << slot
    while True:
        linked = linked_among(terrain, board, board.sets[USED])
        orphans = board.sets[USED] & ~linked
        board.totals[WORK] += 20 + count_ones(linked)
        waiting = orphans & ~moved & ~board.sets[PINNED]
        if not waiting or orphans & moved:
            break
        # First those that used to hear a unit that is still linked; the rest may then be linked again.
        chosen = trailing_zeros(waiting)
        while waiting and not undo[1, chosen] & linked:
            chosen = trailing_zeros(waiting)
            waiting &= waiting - 1
        _follow(packed, terrain, board, chosen, undo[1, chosen] & linked, price)
        moved |= 1 << chosen

    cost = board.totals[COST]
    if not orphans and cost <= board.totals[CAP] and board.totals[VALUE] - price * cost >= floor:
        return True
    # Empty all first: a unit may have taken the site that another left.
    for restoring in range(2):
        waiting = moved
        while waiting:
            other = trailing_zeros(waiting)
            waiting &= waiting - 1
            replace(packed, terrain, board, other, undo[0, other] if restoring else EMPTY)
    return False


@inline_kernel
def drag_nearby(
    packed: Packed, terrain: Terrain, board: Board, slot: int, price: float, slack: float, undo: Ints
) -> bool:
    """Drag a unit to a site near its own."""
    old = board.rows[slot]
    site = _draw_near(terrain, board, old)
    row = old - site_of(terrain, old) + site
    if board.taken[site] or not (
        row == site or heard_at(terrain, board, board.hears[slot] & board.sets[USED], site)
    ):
        return False
    return drag(packed, terrain, board, slot, row, price, slack, undo)


@inner_kernel
def trim(packed: Packed, terrain: Terrain, board: Board, spared: int) -> bool:
    """Drop the units that cover least for their cost, and relay to none, until the cap holds.

    The spared slots go last. Returns whether the cap holds.
    """
    while board.totals[COST] > board.totals[CAP]:
        used = board.sets[USED]
        best, best_rank = EMPTY, (3, np.inf)
        waiting = used & ~board.sets[PINNED]
        while waiting:
            slot = trailing_zeros(waiting)
            waiting &= waiting - 1
            row, rest = board.rows[slot], used & ~(1 << slot)
            if linked_among(terrain, board, rest) == rest:
                before = board.totals[VALUE]
                replace(packed, terrain, board, slot, EMPTY)
                loss = before - board.totals[VALUE]
                replace(packed, terrain, board, slot, row)
                rank = (
                    (2, loss)
                    if terrain.prices[row] == 0
                    else (spared >> slot & 1, loss / terrain.prices[row])
                )
                if rank < best_rank:
                    best, best_rank = slot, rank
        if best == EMPTY:
            return False
        replace(packed, terrain, board, best, EMPTY)
    return True
