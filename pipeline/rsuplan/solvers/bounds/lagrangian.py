"""The Lagrangian bound on a case.

Give each element a multiplier u between 0 and its weight, and money a price. No layout covers more than

    sum(weight - u) + price * cost + sum over its units of (the u of its column - price * its cost),

and the last sum is at most what the most profitable choice of columns gives, links aside. That bounds the
value at a given cost, and the cost of a given value. It holds for any multipliers, so however roughly they
were found, the bound is safe.
"""

from dataclasses import dataclass

import numpy as np

from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.model.problem import Problem, per_problem
from rsuplan.solvers.bounds.cases import ROUNDING, Case, Incumbent
from rsuplan.solvers.bounds.columns import NO_SENDER, best_senders, senders_are_affordable
from rsuplan.solvers.packed import as_bits, gains_of, with_weights
from rsuplan.solvers.prices import usable_prices


@dataclass(frozen=True, eq=False)
class Scores:
    """What the multipliers make each row worth."""

    multipliers: Floats
    by_row: Floats
    """The multipliers of its best column, or more; minus infinity if the case does not allow it."""
    senders: Ints
    settled: Bools
    """Whether the row's score is exactly that of its column with that sender."""


@dataclass(frozen=True, eq=False)
class Dual:
    """A bound on a case, and the profits behind it."""

    scores: Scores
    price: float
    profits: Floats
    bars: Floats
    """By row: the profit that would be given up to make room for it."""
    surplus: float
    """The profits of the best choice, less all multipliers."""

    def bound_with(self, incumbent: Incumbent, change: Floats) -> Floats:
        """Return what the bound on the objective would be if the profits changed by so much."""
        surplus, total = self.surplus + change, float(incumbent.formulation.packed.weights.sum())
        if not incumbent.cuts_cost:
            return surplus + total + self.price * incumbent.cap
        return (
            (surplus + (total - incumbent.formulation.needed)) / self.price
            if self.price > 0
            else np.zeros_like(change)
        )

    def bound(self, incumbent: Incumbent) -> float:
        """Return the bound on the objective."""
        return float(self.bound_with(incumbent, np.zeros(1))[0])

    def promising(self, incumbent: Incumbent) -> Bools:
        """Return which rows a better layout can hold."""
        return self.bound_with(incumbent, np.minimum(self.profits - self.bars, 0)) >= incumbent.to_beat


def _profits(incumbent: Incumbent, scores: Floats, price: float) -> Floats:
    return scores - price * np.where(scores > -np.inf, usable_prices(incumbent.formulation.problem), 0)


def _most_profitable(profits: Floats, rows: Ints, how_many: int) -> Ints:
    return rows[np.argsort(-profits[rows], kind="stable")[:how_many]]


@per_problem
def _cells(problem: Problem) -> Ints:
    """Number the rows by square cell, half a range wide. The rows of one cell cover much the same."""
    cells = [
        np.floor(problem.xy_m / max(radius / 2, 1.0)) @ np.array([1, 1j])
        for radius in problem.hearing.range_m
    ]
    return np.concatenate([np.unique(own, return_inverse=True)[1] for own in cells])


def _varied(incumbent: Incumbent, profits: Floats, rows: Ints, how_many: int) -> Ints:
    """Return the best rows of different cells, and the very best wherever they are."""
    ranked = _most_profitable(profits, rows, len(rows))
    firsts = np.sort(np.unique(_cells(incumbent.formulation.problem)[ranked], return_index=True)[1])[
        :how_many
    ]
    return ranked[np.union1d(firsts, np.arange(min(max(how_many // 4, how_many - len(firsts)), len(rows))))]


def score(incumbent: Incumbent, case: Case, multipliers: Floats, price: float, *, at_least: int) -> Scores:
    """Score all rows. Senders are tried for the wireless rows that might pay, and for `at_least` so many."""
    problem, count = incumbent.formulation.problem, incumbent.formulation.problem.site_count
    multipliers = np.clip(multipliers, 0, case.weights)
    packed, valued_bits = with_weights(incumbent.formulation.packed, multipliers), as_bits(multipliers > 0)
    by_row, senders, settled = np.full(2 * count, -np.inf), np.full(2 * count, NO_SENDER), case.allowed.copy()
    by_row[case.allowed] = gains_of(packed, valued_bits, np.flatnonzero(case.allowed))
    if senders_are_affordable(problem):
        profits = _profits(incumbent, by_row, price)
        rows = np.union1d(
            _varied(incumbent, profits, case.wireless, at_least), count + np.flatnonzero(profits[count:] > 0)
        )
        senders[rows], overlaps = best_senders(problem, packed, case.allowed, valued_bits, rows)
        by_row[rows] -= overlaps
        settled[count:] = senders[count:] != NO_SENDER
    return Scores(multipliers, by_row, senders, settled)


def evaluate_dual(incumbent: Incumbent, case: Case, scores: Scores, price: float) -> Dual:
    """Bound a case with these scores and this price."""
    profits = _profits(incumbent, scores.by_row, price)
    bars = np.zeros(len(profits))
    chosen = [np.maximum(profits[case.wireless], 0)]
    for region in case.regions:
        ranked = np.sort(profits[region.sites])[::-1]
        taken = min(max(int((ranked > 0).sum()), region.least), region.most)
        chosen.append(ranked[:taken])
        if taken > 0 and (taken == region.most or ranked[taken - 1] < 0):
            bars[region.sites] = ranked[taken - 1]
    profit, multipliers = np.concatenate(chosen), scores.multipliers.sum()
    margin = ROUNDING * (multipliers + np.abs(profit).sum())
    return Dual(scores, price, profits, bars, float(profit.sum() - multipliers + margin))


def best_columns(incumbent: Incumbent, case: Case, dual: Dual, how_many: int) -> Ints:
    """Return good columns as (row, sender) pairs: about so many wireless ones, and so many a region."""
    groups = [
        case.wireless[dual.scores.settled[case.wireless]],
        *(region.sites for region in case.regions),
    ]
    rows = np.concatenate([_varied(incumbent, dual.profits, group, how_many) for group in groups])
    return np.column_stack([rows, dual.scores.senders[rows]])
