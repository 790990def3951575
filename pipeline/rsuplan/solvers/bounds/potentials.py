"""A tighter Lagrangian bound, in which a unit pays for its whole chain.

The method is dual descent on a multi-commodity flow relaxation, with Nesterov's entropy smoothing ("Smooth
minimization of non-smooth functions", 2005) and the steps of Adam (Kingma and Ba, 2015).

Give each row r a *potential* p[r, e] from 0 to 1 for each element e, and 1 if it covers the element. From
nothing, by way of a cabled unit and down a chain to a unit that covers the element, the potential rises by 1.
So the bound of `lagrangian` still holds if, with multipliers u, the arc from sender s to row r has

    score(s, r) = sum over e of u[e] * max(0, p[r, e] - p[s, e]),   with p[s, e] = 0 for a cabled r.

Where potentials climb slowly towards an element, its credit is spread over all the relays that it needs. The
best potentials are the duals of a multi-commodity flow relaxation that is too large for a simplex method.
Instead the bound is smoothed at a temperature t,

    score(r) = t * ln(sum over senders s of exp(score(s, r) / t))
    amount of r taken = 1 / (1 + exp((threshold + price * cost(r) - score(r)) / t))

and Adam lowers it in u and p while t falls. Newton's method sets the price, and the thresholds that keep each
region within its limits. The final bound is worked out without smoothing, so it is valid for any u and p.

Potentials are kept in *blocks*, one for a row and a word of elements. A block that a row lacks is all 0.

Only SINGLE_ROUNDING bears on whether the bound is valid. The other constants are empirical, and trade its
tightness against time.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numba
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from rsuplan.kernels.arrays import Bools, Floats, Ints, Lists, starts_of
from rsuplan.kernels.compiled import inline_kernel, inner_kernel, kernel
from rsuplan.solvers.bounds.cases import Case, Incumbent, Pairs, Region, arcs_of
from rsuplan.solvers.bounds.columns import NO_SENDER
from rsuplan.solvers.bounds.highs import TimeLimit
from rsuplan.solvers.bounds.lagrangian import Dual, Scores, evaluate_dual
from rsuplan.solvers.packed import WORD, as_flags

Single = np.float32
Singles = NDArray[Single]

LONGEST_STRETCH = 8
"""The most blocks summed at once: enough to vectorise, and few enough to keep rounding small."""
SINGLE_ROUNDING = (LONGEST_STRETCH * WORD + 8) * 2.0**-24
"""The most by which a score in single precision can fall short, as a share of it."""
NEGLIGIBLE = 1e-4
"""An arc that is taken less than this moves no potential."""
DRIFT = 0.4
"""By how many temperatures a step a score is taken to rise while it is not looked at."""
ACTIVE_STEPS = 5
"""For how many steps a row's potentials keep moving after one of its arcs was taken."""
MEAN_RATE, SQUARE_RATE, DAMPING = 0.05, 0.01, 0.02
"""Adam's 1 - β1, 1 - β2 and ε. Slopes lie within ±1,
so this large an ε stills the potentials that are hardly used."""

MOST_TRIES = 40
CLOSE_ENOUGH = 0.01
"""When Newton's method stops. Any price gives a valid bound, so a rough one will do."""

STEPS = 150
LEARNING_RATES = (0.05, 0.005)
"""At the first step and the last. Together the steps can take a potential from 0 to 1 about three times."""
TEMPERATURES = (0.1, 0.015)
"""The smoothing at the first step and the last, as a share of what a wireless unit scores."""
WARM_START = 0.3
"""How far along the learning rates and temperatures a case starts if it inherits potentials."""
MOST_BLOCKS = 130_000
"""A block takes 1 kB with its slopes and means, so this many take about 140 MB."""
USUAL_WORK, MOST_WORK = 1_000_000, 20_000_000
"""The usual and the most work to score all arcs once, in blocks read."""
FIRST_HOP_ALLOWANCE = 3
"""How many times USUAL_WORK and MOST_BLOCKS the potentials one hop out may take. They tighten the bound most:
with none, no unit can pay for what only its receivers cover."""


@dataclass(frozen=True, eq=False)
class WarmStart:
    """What a node of branch and bound hands down to its children, for their bounds to start from."""

    multipliers: Floats
    price: float
    arcs: Pairs | None = None
    """The arcs that a better layout can use; None for all."""
    blocks: Pairs | None = None
    potentials: NDArray[np.float16] | None = None
    """The potentials of the `blocks`, which are given as rows and words."""

    @property
    def size_bytes(self) -> int:
        """The memory that the arcs and the potentials take."""
        return sum(array.nbytes for array in (*(self.arcs or ()), self.potentials) if array is not None)


class _Blocks(NamedTuple):
    """The potentials of a case. Block 0 stands for all that are lacking, and a last row for no sender."""

    starts: Ints
    words: Ints
    """Row r has the blocks from `starts[r]` to `starts[r + 1]`, which are for these words."""
    table: Ints
    """By row and word, the block."""
    active_steps: Ints
    """By row, for how many more steps its potentials move."""
    covered: Bools
    potentials: Singles
    slopes: Singles
    means: Singles
    squares: Singles
    """The bound's slope by each potential, and running means of it and of its square."""


class _Arcs(NamedTuple):
    """Each row's senders. An arc's score is the sum of multipliers times rises, as last worked out."""

    senders: Lists
    scores: Floats
    drifts: Floats
    """By arc, how far its score may have risen since it was last worked out."""
    best: Floats
    soft: Floats
    """By row, the maximum of its arcs' scores, and a smooth one."""


class _Groups(NamedTuple):
    """Rows in groups, of each of which from `least` to `most` are taken."""

    starts: Ints
    rows: Ints
    least: Ints
    most: Ints
    thresholds: Floats
    """By group, the profit at which a row is taken by half. It is 0 unless a limit binds."""


class _Descent:
    """The state of a gradient descent. Weights are shares of the greatest, to suit single precision."""

    def __init__(self, incumbent: Incumbent, case: Case, start: WarmStart) -> None:
        self.incumbent, self.case, count = incumbent, case, len(case.allowed)
        self.tails, self.heads = arcs_of(incumbent, case, case.allowed)
        self.blocks = _blocks(incumbent, case, self.tails, self.heads, start)
        cabled = np.flatnonzero(case.allowed[: count // 2])
        senders = Lists(
            starts_of(np.bincount(np.concatenate([cabled, self.heads]), minlength=count)),
            np.concatenate([np.full(len(cabled), count), self.tails]),
        )
        self.arcs = _Arcs(senders, *np.zeros((2, len(senders.values))), *np.zeros((2, count)))
        self.floors, self.amounts = np.full(count, -np.inf), np.zeros(count)
        self.wireless = np.unique(self.heads)
        self.groups = _groups(case.regions, self.wireless)
        self.costs = np.where(case.allowed, incumbent.prices, 0)

        self.unit = float(case.weights.max())
        self.weights = case.weights / self.unit
        self.multipliers = np.clip(start.multipliers / self.unit, 0, self.weights)
        if start.blocks is None and not incumbent.minimises_cost:  # plain columns leave many at 0
            self.multipliers = (self.multipliers + self.weights / 2) / 2
        self.means, self.squares = np.zeros((2, len(self.weights)))
        # Above this price not even the cheapest unit pays.
        self.highest = float(self.weights.sum() / min(self.costs[self.costs > 0], default=1))
        self.price = float(np.clip(start.price / self.unit, 1e-3 / (incumbent.cap or 1), self.highest))
        self.usual_score = self.price * float(np.median(self.costs[case.wireless]))

    def _choose_rows(self, scores: Floats, temperature: float) -> float:
        """Set the amounts of the rows that fill the cap or meet the need, and return their price."""
        formulation, sizes, room = self.incumbent.formulation, self.costs, self.incumbent.cap
        if self.incumbent.minimises_cost:
            spare = (formulation.packed.weights.sum() - formulation.needed) / self.unit
            # A little less than is needed: where every row is, the price could otherwise sink to nothing.
            sizes, room = self.arcs.best, 0.998 * (self.multipliers.sum() - spare)
        return _smooth_knapsack(
            self.groups, scores, self.costs, sizes, room, self.price, self.highest, temperature, self.amounts
        )

    def step(self, number: int, learning_rate: float, temperature: float) -> None:
        """Choose arcs by their scores, and move multipliers and potentials against that choice."""
        temperature *= max(self.usual_score, 1e-6)
        _score_arcs(self.blocks, self.arcs, self.multipliers.astype(Single), self.floors, temperature)
        self.price = self._choose_rows(self.arcs.soft, temperature)
        if (taken := self.amounts[self.wireless]).sum() > 0:
            self.usual_score += 0.2 * (taken @ self.arcs.best[self.wireless] / taken.sum() - self.usual_score)
        credit = np.zeros(len(self.weights), Single)
        _add_slopes(self.blocks, self.arcs, self.amounts, temperature, 0.4 * learning_rate, credit)

        # An arc far below its row's best, or its price, can wait. The scores of active rows move too fast.
        self.floors = np.maximum(self.arcs.best, self.price * self.costs) - 8 * temperature
        self.floors[self.blocks.active_steps[:-1] > 0] = self.floors[: len(self.floors) // 2] = -np.inf
        _move_potentials(self.blocks, learning_rate * np.sqrt(1 - (1 - SQUARE_RATE) ** (number + 1)))
        # Adam for the multipliers too, which rise where an element gets less than its whole credit.
        self.means += 0.1 * (1 - credit - self.means)
        self.squares += SQUARE_RATE * ((1 - credit) ** 2 - self.squares)
        strides = self.multipliers + self.weights * (self.multipliers.sum() / self.weights.sum())
        moves = learning_rate * strides * self.means / (np.sqrt(self.squares) + 1e-3)
        self.multipliers = np.clip(self.multipliers + moves, 0, self.weights)

    def dual(self, *, is_guess: bool = False) -> Dual:
        """Return the dual solution as it stands. A guess uses stale scores, and its bound may be false."""
        if not is_guess:
            everything = np.full(len(self.floors), -np.inf)
            _score_arcs(self.blocks, self.arcs, self.multipliers.astype(Single), everything, 1e-9)
            assert np.isfinite(self.arcs.scores).all()
        price = self._choose_rows(self.arcs.best, max(self.usual_score, 1e-6) / 1000) * self.unit
        by_row = self.arcs.best * (self.unit * (1 + SINGLE_ROUNDING))
        scores = Scores(
            self.multipliers * self.unit, by_row, np.full(len(by_row), NO_SENDER), self.case.allowed
        )
        return evaluate_dual(self.incumbent, self.case, scores, price)

    def warm_start(self, dual: Dual) -> WarmStart:
        """Return the warm start for a case's children, after reduced-cost fixing.

        That drops each arc whose loss of profit, with its sender's, would take the bound below the incumbent.
        """
        cabled = len(self.arcs.scores) - len(self.heads)
        scores = self.arcs.scores[cabled:] * (self.unit * (1 + SINGLE_ROUNDING))
        change = scores - dual.price * self.costs[self.heads] - np.maximum(dual.profits[self.heads], 0)
        change += np.minimum(dual.profits - dual.thresholds, 0)[self.tails]
        kept = dual.bound_with(self.incumbent, change) >= self.incumbent.to_beat
        rows, words = np.nonzero(self.blocks.table[:-1] * dual.promising(self.incumbent)[:, None])
        potentials = self.blocks.potentials.reshape(-1, WORD)[self.blocks.table[rows, words]]
        arcs = self.tails[kept], self.heads[kept]
        return WarmStart(
            dual.scores.multipliers, dual.price, arcs, (rows, words), potentials.astype(np.float16)
        )


def descend(
    incumbent: Incumbent, case: Case, start: WarmStart, time_limit: TimeLimit
) -> tuple[Dual, WarmStart]:
    """Return a dual solution and a warm start for a case that has wireless rows and open elements."""
    descent = _Descent(incumbent, case, start)
    for number, along in enumerate(np.linspace(0 if start.blocks is None else WARM_START, 1, STEPS)):
        learning_rate, temperature = (
            first * (last / first) ** along for first, last in (LEARNING_RATES, TEMPERATURES)
        )
        descent.step(number, learning_rate, temperature)
        may_prune = number % 10 == 9 and descent.dual(is_guess=True).bound(incumbent) < incumbent.to_beat
        if time_limit.left_s == 0 or (may_prune and descent.dual().bound(incumbent) < incumbent.to_beat):
            break
    dual = descent.dual()
    return dual, descent.warm_start(dual)


def potentials_are_affordable(incumbent: Incumbent, usable: Bools) -> bool:
    """Tell whether the usable rows are few and short enough to be given potentials."""
    sizes = np.diff(incumbent.packed.starts) * usable
    receivers = np.diff(incumbent.problem.links.starts)[usable].sum()
    return bool(sizes.sum() <= MOST_BLOCKS and receivers * sizes[len(sizes) // 2 :].mean() <= MOST_WORK)


def _blocks(incumbent: Incumbent, case: Case, tails: Ints, heads: Ints, start: WarmStart) -> _Blocks:
    """Give each row blocks for what it covers, and for what lies as many hops on as there is time for."""
    packed, count = incumbent.packed, len(case.allowed)
    owners = np.repeat(np.arange(count), np.diff(packed.starts).astype(np.int64))
    masks = np.where(case.allowed[owners], packed.masks & case.open_bits[packed.words], 0)
    owners, words, masks = owners[masks != 0], packed.words[masks != 0], masks[masks != 0]
    held = np.zeros((count + 1, len(case.open_bits)), np.bool_)
    held[owners, words] = True
    # No score is counted for an installed unit, so its potentials must stay 0.
    relays = sparse.csr_array((~np.isin(tails, case.certain), (tails, heads)), shape=(count + 1, count + 1))
    for hop in range(min(case.most_wireless, incumbent.problem.hop_limit)):
        wider, allowance = held | (relays @ held), 1 if hop else FIRST_HOP_ALLOWANCE
        is_quick = wider.sum(axis=1)[heads].sum() <= allowance * USUAL_WORK
        if not (is_quick and held.sum() < wider.sum() <= allowance * MOST_BLOCKS):
            break
        held = wider
    table = np.cumsum(held, dtype=np.int32).reshape(held.shape) * held
    covered = np.zeros((held.sum() + 1, WORD), np.bool_)
    covered[table[owners, words]] = as_flags(masks).reshape(-1, WORD)
    potentials = np.zeros(covered.shape, Single)
    if start.blocks is not None:
        potentials[table[start.blocks]] = start.potentials
        potentials[0] = 0
    return _Blocks(
        1 + starts_of(held[:-1].sum(axis=1)),
        np.concatenate([[0], np.nonzero(held)[1]]),
        table,
        np.zeros(count + 1, np.int64),
        covered.ravel(),
        np.maximum(potentials, covered).ravel(),
        *np.zeros((3, covered.size), Single),
    )


@kernel
def _score_arcs(
    blocks: _Blocks, arcs: _Arcs, multipliers: Singles, floors: Floats, temperature: float
) -> None:
    """Score again the arcs that may have risen to their row's floor, and update each row's maxima."""
    starts, scores, potentials = arcs.senders.starts, arcs.scores, blocks.potentials
    for row, floor in enumerate(floors):
        top, mass = -np.inf, 0.0
        for arc in range(starts[row], starts[row + 1]):
            arcs.drifts[arc] += DRIFT * temperature
            if scores[arc] + arcs.drifts[arc] >= floor:
                scores[arc], arcs.drifts[arc], block = 0.0, 0.0, blocks.starts[row]
                while block < blocks.starts[row + 1]:
                    head, tail, elements, block = _stretch(blocks, row, arcs.senders.values[arc], block)
                    scores[arc] += _rise(potentials[head], potentials[tail], multipliers[elements])
            top = max(top, scores[arc])
        for arc in range(starts[row], starts[row + 1]):
            if scores[arc] > top - 10 * temperature:
                mass += np.exp((scores[arc] - top) / temperature)
        arcs.best[row], arcs.soft[row] = top, top + temperature * np.log(max(mass, 1.0))


@kernel
def _add_slopes(
    blocks: _Blocks, arcs: _Arcs, amounts: Floats, temperature: float, corner: float, credit: Singles
) -> None:
    """Share each row's amount among its best arcs. Add up their slopes, and their credit for each element.

    A rise below `corner` has only part of its slope.
    """
    for row, amount in enumerate(amounts):
        if amount < NEGLIGIBLE:
            continue
        least = arcs.soft[row] + temperature * np.log(NEGLIGIBLE / amount)
        for arc in range(arcs.senders.starts[row], arcs.senders.starts[row + 1]):
            if arcs.scores[arc] < least:
                continue
            taken = Single(amount * np.exp((arcs.scores[arc] - arcs.soft[row]) / temperature))
            sender, block = arcs.senders.values[arc], blocks.starts[row]
            blocks.active_steps[row] = blocks.active_steps[sender] = ACTIVE_STEPS
            while block < blocks.starts[row + 1]:
                head, tail, elements, block = _stretch(blocks, row, sender, block)
                upper, lower, earned = blocks.potentials[head], blocks.potentials[tail], credit[elements]
                upper_slopes, lower_slopes = blocks.slopes[head], blocks.slopes[tail]
                for at in range(len(upper)):
                    rise = max(upper[at] - lower[at], Single(0))
                    slope = taken * min(rise * Single(1 / corner), Single(1))
                    upper_slopes[at] += slope
                    lower_slopes[at] -= slope
                    earned[at] += taken * rise


@kernel
def _move_potentials(blocks: _Blocks, learning_rate: float) -> None:
    """Move the potentials of the active rows by one step of Adam."""
    for row in range(len(blocks.starts) - 1):
        if blocks.active_steps[row] == 0:
            continue
        blocks.active_steps[row] -= 1
        span = slice(blocks.starts[row] * WORD, blocks.starts[row + 1] * WORD)
        slopes, means, squares = blocks.slopes[span], blocks.means[span], blocks.squares[span]
        potentials, covered = blocks.potentials[span], blocks.covered[span]
        for at in range(len(slopes)):
            slope = slopes[at] + Single(1e-12)  # means that fade into subnormal numbers are slow
            mean = means[at] + Single(MEAN_RATE) * (slope - means[at])
            square = squares[at] + Single(SQUARE_RATE) * (slope * slope - squares[at])
            moved = potentials[at] - Single(learning_rate) * mean / (np.sqrt(square) + Single(DAMPING))
            potentials[at] = min(max(moved, Single(covered[at])), Single(1))
            slopes[at], means[at], squares[at] = 0, mean, square


@inline_kernel
def _stretch(blocks: _Blocks, row: int, sender: int, block: int) -> tuple[slice, slice, slice, int]:
    """Find blocks that follow each other in both rows, since long loops are the faster.

    Returns where they are in the row, in the sender and among the elements, and the row's next block.
    """
    table, word, size = blocks.table, blocks.words[block], 1
    other, most = table[sender, word], min(LONGEST_STRETCH, table.shape[1] - word)
    while other and size < most and table[row, word + size] and table[sender, word + size]:
        size += 1
    return (
        slice(block * WORD, (block + size) * WORD),
        slice(other * WORD, (other + size) * WORD),
        slice(word * WORD, (word + size) * WORD),
        block + size,
    )


@numba.njit(fastmath=True, _nrt=False)  # type: ignore[call-overload, untyped-decorator]
def _rise(upper: Singles, lower: Singles, multipliers: Singles) -> Single:
    """Score a stretch. `fastmath` lets the sum be reordered, and so use vector instructions."""
    total = Single(0)
    for at in range(len(upper)):
        total += multipliers[at] * max(upper[at] - lower[at], Single(0))
    return total


def _groups(regions: tuple[Region, ...], wireless: Ints) -> _Groups:
    """Return a group for each region, and one without limits for the wireless rows."""
    groups = [*regions, Region(wireless, 0, len(wireless))]
    sizes, least, most = np.array([(len(group.sites), group.least, group.most) for group in groups]).T.copy()
    rows = np.concatenate([group.sites for group in groups])
    return _Groups(starts_of(sizes), rows, least, most, np.zeros(len(groups)))


@kernel
def _smooth_knapsack(
    groups: _Groups,
    scores: Floats,
    costs: Floats,
    sizes: Floats,
    room: float,
    price: float,
    highest: float,
    temperature: float,
    amounts: Floats,
) -> float:
    """Set the amounts of rows so that their sizes fill the room, and return the price that does it."""
    low, high = 0.0, highest
    for attempt in range(MOST_TRIES):
        used = slope = 0.0
        for group in range(len(groups.thresholds)):
            _take_group(groups, group, scores, costs, price, temperature, amounts)
            changes = by_size = by_cost = 0.0
            for row in groups.rows[groups.starts[group] : groups.starts[group + 1]]:
                change = amounts[row] * (1 - amounts[row]) / temperature
                used, slope = used + amounts[row] * sizes[row], slope + change * sizes[row] * costs[row]
                changes, by_size = changes + change, by_size + change * sizes[row]
                by_cost += change * costs[row]
            if groups.thresholds[group] != 0 and changes > 0:  # the threshold gives way as the price rises
                slope -= by_size * by_cost / changes
        if abs(used - room) <= CLOSE_ENOUGH / 10 * room or high - low <= 1e-6 * high:
            break
        price, low, high = _newton(price, used - room, slope, low, high, price * 0.02 * 2.0**attempt)
    return max(price, 1e-12 * highest)


@inner_kernel
def _take_group(
    groups: _Groups,
    group: int,
    scores: Floats,
    costs: Floats,
    price: float,
    temperature: float,
    amounts: Floats,
) -> None:
    """Set the amounts of a group's rows, at the threshold that keeps their sum within its limits."""
    least, most, threshold = groups.least[group], groups.most[group], groups.thresholds[group]
    low, high = -np.inf, np.inf
    for attempt in range(MOST_TRIES):
        count = slope = 0.0
        for row in groups.rows[groups.starts[group] : groups.starts[group + 1]]:
            loss = (threshold + price * costs[row] - scores[row]) / temperature
            amounts[row] = amount = 0.0 if loss > 16 else 1 / (1 + np.exp(loss))
            count, slope = count + amount, slope + amount * (1 - amount) / temperature
        groups.thresholds[group] = threshold
        excess = count - (most if threshold > 0 else least if threshold < 0 else min(max(count, least), most))
        if abs(excess) < CLOSE_ENOUGH:
            return
        threshold, low, high = _newton(
            threshold, excess, slope, low, high, temperature * 2.0 ** (attempt + 1)
        )
        if threshold * groups.thresholds[group] < 0:
            threshold = 0.0


@inner_kernel
def _newton(
    at: float, excess: float, slope: float, low: float, high: float, reach: float
) -> tuple[float, float, float]:
    """Return the next try for the root of a falling function, and the interval that holds the root."""
    low, high = (at, high) if excess > 0 else (low, at)
    at += min(max(excess / max(slope, 1e-100), -reach), reach)
    return at if low <= at <= high else (low + high) / 2, low, high
