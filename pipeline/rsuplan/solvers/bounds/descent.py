"""Good multipliers and potentials for a case, by gradient descent on a smoothed bound."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from rsuplan.kernels.arrays import Bools, Floats, Ints, Lists, starts_of
from rsuplan.solvers.bounds.cases import Case, Incumbent, Pairs, arcs_of
from rsuplan.solvers.bounds.columns import NO_SENDER
from rsuplan.solvers.bounds.highs import Clock
from rsuplan.solvers.bounds.lagrangian import Dual, Scores, evaluate_dual
from rsuplan.solvers.bounds.potentials import (
    SINGLE_ROUNDING,
    SQUARE_RATE,
    Arcs,
    Blocks,
    Single,
    add_slopes,
    move_potentials,
    score_arcs,
)
from rsuplan.solvers.bounds.spending import groups_of, spend
from rsuplan.solvers.packed import WORD, as_flags
from rsuplan.solvers.prices import usable_prices

STEPS = 150
PACES = (0.05, 0.005)
TEMPERATURES = (0.1, 0.015)
"""At the first step and the last. A temperature is a share of what a wireless unit scores."""
WARM_START = 0.3
"""How far along those a case starts if it inherits potentials."""
MOST_BLOCKS = 130_000
USUAL_WORK, MOST_WORK = 1_000_000, 20_000_000
"""In blocks that are read to score all arcs."""


@dataclass(frozen=True, eq=False)
class Start:
    """What a case hands down to the narrower ones within it."""

    multipliers: Floats
    price: float
    arcs: Pairs | None = None
    """Those that a better layout can use; None for all."""
    blocks: Pairs | None = None
    potentials: NDArray[np.float16] | None = None
    """The rows and words that had blocks, and what these held."""

    @property
    def size_bytes(self) -> int:
        """The memory that the arcs and the potentials take."""
        return sum(own.nbytes for own in (*(self.arcs or ()), self.potentials) if own is not None)


def is_affordable(incumbent: Incumbent, usable: Bools) -> bool:
    """Tell whether these rows are few and short enough to be given potentials."""
    sizes = np.diff(incumbent.formulation.packed.starts) * usable
    receivers = np.diff(incumbent.formulation.problem.links.starts)[usable].sum()
    return bool(sizes.sum() <= MOST_BLOCKS and receivers * sizes[len(sizes) // 2 :].mean() <= MOST_WORK)


def _blocks(incumbent: Incumbent, case: Case, tails: Ints, heads: Ints, start: Start) -> Blocks:
    """Give each row blocks for what it covers, and for what lies as many hops on as there is time for."""
    packed, count = incumbent.formulation.packed, len(case.allowed)
    owners = np.repeat(np.arange(count), np.diff(packed.starts).astype(np.int64))
    masks = np.where(case.allowed[owners], packed.masks & case.open_bits[packed.words], 0)
    owners, words, masks = owners[masks != 0], packed.words[masks != 0], masks[masks != 0]
    held = np.zeros((count + 1, len(case.open_bits)), np.bool_)
    held[owners, words] = True
    # No score is counted for an installed unit, so its potentials must stay 0.
    relays = sparse.csr_array((~np.isin(tails, case.certain), (tails, heads)), shape=(count + 1, count + 1))
    for _ in range(min(case.most_wireless, incumbent.formulation.problem.hop_limit)):
        wider = held | (relays @ held)
        if wider.sum(axis=1)[heads].sum() > USUAL_WORK or not held.sum() < wider.sum() <= MOST_BLOCKS:
            break
        held = wider
    table = np.cumsum(held, dtype=np.int32).reshape(held.shape) * held
    covered = np.zeros((held.sum() + 1, WORD), np.bool_)
    covered[table[owners, words]] = as_flags(masks).reshape(-1, WORD)
    potentials = np.zeros(covered.shape, Single)
    if start.blocks is not None:
        potentials[table[start.blocks]] = start.potentials
        potentials[0] = 0
    return Blocks(
        1 + starts_of(held[:-1].sum(axis=1)),
        np.concatenate([[0], np.nonzero(held)[1]]),
        table,
        np.zeros(count + 1, np.int64),
        covered.ravel(),
        np.maximum(potentials, covered).ravel(),
        *np.zeros((3, covered.size), Single),
    )


class Descent:
    """The state of the descent. Weights are shares of the greatest, which keeps single precision in range."""

    def __init__(self, incumbent: Incumbent, case: Case, start: Start) -> None:
        self.incumbent, self.case, count = incumbent, case, len(case.allowed)
        self.tails, self.heads = arcs_of(incumbent, case, case.allowed)
        self.blocks = _blocks(incumbent, case, self.tails, self.heads, start)
        cabled = np.flatnonzero(case.allowed[: count // 2])
        senders = Lists(
            starts_of(np.bincount(np.concatenate([cabled, self.heads]), minlength=count)),
            np.concatenate([np.full(len(cabled), count), self.tails]),
        )
        self.arcs = Arcs(senders, *np.zeros((2, len(senders.values))), *np.zeros((2, count)))
        self.floors, self.amounts = np.full(count, -np.inf), np.zeros(count)
        self.wireless = np.unique(self.heads)
        self.groups = groups_of(case.regions, self.wireless)
        self.costs = np.where(case.allowed, usable_prices(incumbent.formulation.problem), 0)

        self.unit = float(case.weights.max())
        self.weights = case.weights / self.unit
        self.multipliers = np.clip(start.multipliers / self.unit, 0, self.weights)
        if start.blocks is None and not incumbent.cuts_cost:  # plain columns leave many at 0
            self.multipliers = (self.multipliers + self.weights / 2) / 2
        self.means, self.squares = np.zeros((2, len(self.weights)))
        # Above this price not even the cheapest unit pays.
        self.highest = float(self.weights.sum() / min(self.costs[self.costs > 0], default=1))
        self.price = float(np.clip(start.price / self.unit, 1e-3 / (incumbent.cap or 1), self.highest))
        self.usual_score = self.price * float(np.median(self.costs[case.wireless]))

    def _spend(self, scores: Floats, temperature: float) -> float:
        formulation, sizes, room = self.incumbent.formulation, self.costs, self.incumbent.cap
        if self.incumbent.cuts_cost:
            spare = (formulation.packed.weights.sum() - formulation.needed) / self.unit
            # A little less than is needed: where every row is, the price could otherwise sink to nothing.
            sizes, room = self.arcs.best, 0.998 * (self.multipliers.sum() - spare)
        return spend(
            self.groups, scores, self.costs, sizes, room, self.price, self.highest, temperature, self.amounts
        )

    def step(self, number: int, pace: float, temperature: float) -> None:
        """Choose arcs by their scores, and move multipliers and potentials against that choice."""
        temperature *= max(self.usual_score, 1e-6)
        score_arcs(self.blocks, self.arcs, self.multipliers.astype(Single), self.floors, temperature)
        self.price = self._spend(self.arcs.soft, temperature)
        if (taken := self.amounts[self.wireless]).sum() > 0:
            self.usual_score += 0.2 * (taken @ self.arcs.best[self.wireless] / taken.sum() - self.usual_score)
        credit = np.zeros(len(self.weights), Single)
        add_slopes(self.blocks, self.arcs, self.amounts, temperature, 0.4 * pace, credit)

        # An arc far below its row's best, or its price, can wait. The scores of hot rows move too fast.
        self.floors = np.maximum(self.arcs.best, self.price * self.costs) - 8 * temperature
        self.floors[self.blocks.heat[:-1] > 0] = self.floors[: len(self.floors) // 2] = -np.inf
        move_potentials(self.blocks, pace * np.sqrt(1 - (1 - SQUARE_RATE) ** (number + 1)))
        # Adam for the multipliers too, which rise where an element gets less than its whole credit.
        self.means += 0.1 * (1 - credit - self.means)
        self.squares += SQUARE_RATE * ((1 - credit) ** 2 - self.squares)
        strides = self.multipliers + self.weights * (self.multipliers.sum() / self.weights.sum())
        moves = pace * strides * self.means / (np.sqrt(self.squares) + 1e-3)
        self.multipliers = np.clip(self.multipliers + moves, 0, self.weights)

    def dual(self, *, is_guess: bool = False) -> Dual:
        """Return the bound as it stands. A guess is made from the scores at hand, and may be false."""
        if not is_guess:
            everything = np.full(len(self.floors), -np.inf)
            score_arcs(self.blocks, self.arcs, self.multipliers.astype(Single), everything, 1e-9)
            assert np.isfinite(self.arcs.scores).all()
        price = self._spend(self.arcs.best, max(self.usual_score, 1e-6) / 1000) * self.unit
        by_row = self.arcs.best * (self.unit * (1 + SINGLE_ROUNDING))
        scores = Scores(
            self.multipliers * self.unit, by_row, np.full(len(by_row), NO_SENDER), self.case.allowed
        )
        return evaluate_dual(self.incumbent, self.case, scores, price)

    def handed_down(self, dual: Dual) -> Start:
        """Keep an arc unless its loss of profit and its sender's are more than the bound has to spare."""
        cabled = len(self.arcs.scores) - len(self.heads)
        scores = self.arcs.scores[cabled:] * (self.unit * (1 + SINGLE_ROUNDING))
        change = scores - dual.price * self.costs[self.heads] - np.maximum(dual.profits[self.heads], 0)
        change += np.minimum(dual.profits - dual.bars, 0)[self.tails]
        kept = dual.bound_with(self.incumbent, change) >= self.incumbent.to_beat
        rows, words = np.nonzero(self.blocks.table[:-1] * dual.promising(self.incumbent)[:, None])
        potentials = self.blocks.potentials.reshape(-1, WORD)[self.blocks.table[rows, words]]
        arcs = self.tails[kept], self.heads[kept]
        return Start(dual.scores.multipliers, dual.price, arcs, (rows, words), potentials.astype(np.float16))


def descend(incumbent: Incumbent, case: Case, start: Start, clock: Clock) -> tuple[Dual, Start]:
    """Bound a case that has wireless rows and open elements, and return what is left of it."""
    descent = Descent(incumbent, case, start)
    for number, along in enumerate(np.linspace(0 if start.blocks is None else WARM_START, 1, STEPS)):
        descent.step(number, *(first * (last / first) ** along for first, last in (PACES, TEMPERATURES)))
        may_do = number % 10 == 9 and descent.dual(is_guess=True).bound(incumbent) < incumbent.to_beat
        if clock.left_s == 0 or (may_do and descent.dual().bound(incumbent) < incumbent.to_beat):
            break
    dual = descent.dual()
    return dual, descent.handed_down(dual)
