"""The bound: a Lagrangian relaxation of the covering constraints and the budget.

Elements, weights and rows are as in `model.problem`.

Give each element a *multiplier* u between 0 and its weight w, and money a *price* λ >= 0. A unit's *score* is
the sum of u over its column (see `columns`), and its *profit* is its score - λ * its cost. A covered element
is worth (w - u) + u and lies in the column of some unit of the layout, so for every layout

    value <= sum(w - u) + λ * cost + the sum of its units' profits.

The last sum is at most P, the most that any choice of units makes if a sender need not itself be built: every
wireless unit whose profit with its best sender is positive, and the most profitable cabled units, as many in
each region of the map as the case allows (see `cases`). That gives both bounds:

    within a cap on cost:   value <= sum(w - u) + λ * cap + P
    for a value needed:     cost >= (needed - sum(w - u) - P) / λ

They hold for any u and λ, so multipliers that were found roughly give a looser bound, never a wrong one.
"""

from dataclasses import dataclass

import numpy as np

from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.model.problem import Problem, per_problem
from rsuplan.solvers.bounds.cases import ROUNDING, Case, Incumbent
from rsuplan.solvers.bounds.columns import NO_SENDER, best_senders, senders_are_affordable
from rsuplan.solvers.packed import as_bits, gains_of, with_weights


@dataclass(frozen=True, eq=False)
class Scores:
    """What a set of multipliers makes each row worth."""

    multipliers: Floats
    by_row: Floats
    """By row, the sum of multipliers over its best column, or more; -inf if the case forbids it."""
    senders: Ints
    settled: Bools
    """By row, whether its score is exactly that of its column with the sender in `senders`."""


@dataclass(frozen=True, eq=False)
class Dual:
    """A Lagrangian dual solution for a case: multipliers and a price, with the profits that they give."""

    scores: Scores
    price: float
    profits: Floats
    thresholds: Floats
    """By row, the profit of the chosen row that it would displace under its region's limits."""
    surplus: float
    """The profits of the best choice of rows, less the sum of all multipliers."""

    def bound_with(self, incumbent: Incumbent, change: Floats) -> Floats:
        """Return the bound on the objective for each given change in the total profit."""
        surplus, total = self.surplus + change, float(incumbent.packed.weights.sum())
        if not incumbent.minimises_cost:
            return surplus + total + self.price * incumbent.cap
        if self.price > 0:
            return (surplus + (total - incumbent.formulation.needed)) / self.price
        return np.zeros_like(change)

    def bound(self, incumbent: Incumbent) -> float:
        """Return the bound on the objective: the most value, or minus the least cost."""
        return float(self.bound_with(incumbent, np.zeros(1))[0])

    def promising(self, incumbent: Incumbent) -> Bools:
        """Reduced-cost fixing: flag the rows with which the bound still beats the incumbent."""
        return self.bound_with(incumbent, np.minimum(self.profits - self.thresholds, 0)) >= incumbent.to_beat


def score(incumbent: Incumbent, case: Case, multipliers: Floats, price: float, *, at_least: int) -> Scores:
    """Return the rows' scores under some multipliers.

    The best sender is sought for the wireless rows that might pay, and for `at_least` so many. The others are
    scored by their whole cover sets, which is safe.
    """
    problem, count = incumbent.problem, incumbent.problem.site_count
    multipliers = np.clip(multipliers, 0, case.weights)
    packed, valued_bits = with_weights(incumbent.packed, multipliers), as_bits(multipliers > 0)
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
    """Return the dual solution for these scores and this price, by choosing the most profitable rows."""
    profits = _profits(incumbent, scores.by_row, price)
    thresholds = np.zeros(len(profits))
    chosen = [np.maximum(profits[case.wireless], 0)]
    for region in case.regions:
        ranked = np.sort(profits[region.sites])[::-1]
        taken = min(max(int((ranked > 0).sum()), region.least), region.most)
        chosen.append(ranked[:taken])
        if taken > 0 and (taken == region.most or ranked[taken - 1] < 0):
            thresholds[region.sites] = ranked[taken - 1]
    profit, multipliers = np.concatenate(chosen), scores.multipliers.sum()
    margin = ROUNDING * (multipliers + np.abs(profit).sum())
    return Dual(scores, price, profits, thresholds, float(profit.sum() - multipliers + margin))


def best_columns(incumbent: Incumbent, case: Case, dual: Dual, how_many: int) -> Ints:
    """Return good columns as (row, sender) pairs: about so many wireless ones, and so many a region."""
    groups = [
        case.wireless[dual.scores.settled[case.wireless]],
        *(region.sites for region in case.regions),
    ]
    rows = np.concatenate([_varied(incumbent, dual.profits, group, how_many) for group in groups])
    return np.column_stack([rows, dual.scores.senders[rows]])


def _profits(incumbent: Incumbent, scores: Floats, price: float) -> Floats:
    return scores - price * np.where(scores > -np.inf, incumbent.prices, 0)


def _most_profitable(profits: Floats, rows: Ints, how_many: int) -> Ints:
    return rows[np.argsort(-profits[rows], kind="stable")[:how_many]]


@per_problem
def _cells(problem: Problem) -> Ints:
    """Number the rows by square cell, half a range wide. The rows of one cell cover much the same."""
    cells = [
        np.floor(problem.xy_m / max(radius / 2, 1.0)) @ np.array([1, 1j])
        for radius in problem.hearing.range_m
    ]
    return np.concatenate([np.unique(of_kind, return_inverse=True)[1] for of_kind in cells])


def _varied(incumbent: Incumbent, profits: Floats, rows: Ints, how_many: int) -> Ints:
    """Return the best rows of different cells, and the very best wherever they are."""
    ranked = _most_profitable(profits, rows, len(rows))
    _, best_of_cell = np.unique(_cells(incumbent.problem)[ranked], return_index=True)
    firsts = np.sort(best_of_cell)[:how_many]
    return ranked[np.union1d(firsts, np.arange(min(max(how_many // 4, how_many - len(firsts)), len(rows))))]
