"""The incumbent, and the subproblems into which branch and bound splits the layouts that might beat it.

A *case* is all better layouts with given numbers of new cabled units in given regions:

    least <= the new cabled units in a region <= most,   for each region, and none elsewhere.

`new_case` propagates those limits: what is certainly built and covered, and what can no longer be afforded or
linked.
"""

import math
from dataclasses import dataclass

import numpy as np

from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.model.links import FAR, fewest_hops
from rsuplan.model.problem import CABLED, NO_UNIT, Problem
from rsuplan.solvers.bounds.columns import columns_of, senders_of
from rsuplan.solvers.formulation import OPTIMALITY, Formulation, LinkedLayout
from rsuplan.solvers.packed import Packed, as_bits, as_flags, left_open
from rsuplan.solvers.rows import usable_prices

MOST_SITES_TO_INTERSECT = 200
ROUNDING = 1e-11

Pairs = tuple[Ints, Ints]


@dataclass(frozen=True, eq=False)
class Region:
    """Sites that hold from `least` to `most` new cabled units."""

    sites: Ints
    least: int
    most: int


@dataclass(frozen=True, eq=False)
class Incumbent:
    """The best layout so far. Its objective is its value, or minus its cost if that is being minimised."""

    formulation: Formulation
    best: LinkedLayout
    minimises_cost: bool

    @property
    def problem(self) -> Problem:
        """The problem that is being solved."""
        return self.formulation.problem

    @property
    def packed(self) -> Packed:
        """The cover sets as bits, under the formulation's weights."""
        return self.formulation.packed

    @property
    def prices(self) -> Floats:
        """What each row adds to the cost; infinite if no layout can hold it."""
        return usable_prices(self.problem)

    @property
    def objective(self) -> float:
        """The best layout's value, or minus its cost: higher is better either way."""
        return -self.best.cost if self.minimises_cost else self.best.value

    @property
    def cap(self) -> float:
        """The most that a better layout costs."""
        if self.minimises_cost:
            return self.formulation.cap(self.best)
        prices, grain = self.prices, self.formulation.cost_grain
        cap = min(self.formulation.budget, float(prices[np.isfinite(prices)].sum()))
        return math.floor(cap / grain * (1 + ROUNDING)) * grain * (1 + ROUNDING) if grain else cap

    @property
    def ceiling(self) -> float:
        """The objective that nothing exceeds."""
        return 0.0 if self.minimises_cost else self.formulation.needed

    @property
    def units(self) -> tuple[float, float]:
        """A weight and a cost to measure by, which keep a solver's numbers near 1."""
        weights = self.packed.weights
        return float(weights.sum() / np.count_nonzero(weights)), self.cap / 100 if self.cap > 0 else 1.0

    def settled(self, bound: float) -> float:
        """Turn a bound on better layouts into one on all, rounded to what a layout can have."""
        bound = min(bound, self.ceiling)
        if bound < self.to_beat:
            return self.objective
        grain = self.formulation.cost_grain if self.minimises_cost else self.formulation.value_grain
        return math.floor(bound / grain + 2e-5) * grain if grain else bound

    @property
    def to_beat(self) -> float:
        """The least objective that counts as better."""
        grain = self.formulation.cost_grain if self.minimises_cost else self.formulation.value_grain
        return self.objective + max(grain * (1 - 1e-5), abs(self.objective) * OPTIMALITY, 1e-300)


@dataclass(frozen=True, eq=False)
class Case:
    """A subproblem of branch and bound: limits on cabled units by region, and what follows from them."""

    regions: tuple[Region, ...]
    allowed: Bools
    """By row, whether a layout of the case can hold it."""
    certain: Ints
    """The cabled rows that every layout of the case holds."""
    open_bits: Ints
    weights: Floats
    """By element: its weight, or 0 if every layout of the case covers it."""
    certain_value: float
    most_wireless: int
    arcs: Pairs | None
    """The rows that send and receive, ordered by receiver, if not all links are still worth trying."""

    @property
    def wireless(self) -> Ints:
        """The allowed wireless rows."""
        count = len(self.allowed) // 2
        return count + np.flatnonzero(self.allowed[count:])


def whole_map(incumbent: Incumbent) -> tuple[Region, ...]:
    """Return the one region that leaves out no layout that covers anything."""
    problem = incumbent.problem
    prices = incumbent.prices[: problem.site_count]
    sites = np.flatnonzero((prices <= incumbent.cap) & (problem.existing == NO_UNIT))
    least = 0 if (problem.existing == CABLED).any() else 1
    return (Region(sites, least, _how_many_fit(prices[sites], incumbent.cap)),)


def new_case(incumbent: Incumbent, regions: tuple[Region, ...], arcs: Pairs | None = None) -> Case | None:
    """Return the case of some regions, or None if none of its layouts is affordable."""
    problem, packed = incumbent.problem, incumbent.packed
    count, prices = problem.site_count, incumbent.prices
    if any(region.least > min(region.most, len(region.sites)) for region in regions):
        return None
    cap = incumbent.cap + abs(incumbent.cap) * ROUNDING
    spare = cap - sum(np.sort(prices[region.sites])[: region.least].sum() for region in regions)
    if spare < 0:
        return None

    regions = tuple(region for region in regions if region.most > 0 and len(region.sites) > 0)
    allowed = np.concatenate([problem.existing == CABLED, prices[count:] <= spare])
    if arcs is not None:
        allowed[count:] &= np.bincount(arcs[1], minlength=2 * count)[count:] > 0
    full = [region.sites for region in regions if region.least == len(region.sites)]
    certain = np.concatenate([np.flatnonzero(allowed[:count]), *full])
    allowed[count + certain] = False
    is_open = as_flags(left_open(packed, certain)[0])
    for region in regions:
        allowed[region.sites] = True
        if region.least > 0 and len(region.sites) <= MOST_SITES_TO_INTERSECT:
            covering = columns_of(packed, packed.everything, region.sites).sum(axis=0)
            is_open &= covering <= len(region.sites) - region.least

    most_wireless = _how_many_fit(prices[count:][allowed[count:]], spare)
    hop_limit = min(problem.hop_limit, most_wireless)
    hops, _ = fewest_hops(problem.hearing, hop_limit, allowed[:count], allowed[count:])
    allowed[count:] &= hops < FAR
    weights, certain_value = packed.weights * is_open, float(packed.weights[~is_open].sum())
    return Case(regions, allowed, certain, as_bits(is_open), weights, certain_value, most_wireless, arcs)


def arcs_of(incumbent: Incumbent, case: Case, usable: Bools) -> Pairs:
    """Return the *arcs*, pairs of a sender's row and a receiver's, among the usable rows of a case.

    A unit that hears a certain cabled unit needs no other sender, and keeps only such arcs.
    """
    if case.arcs is None:
        wireless = case.wireless[usable[case.wireless]]
        heard = senders_of(incumbent.problem, usable, wireless)
        tails = np.concatenate([np.empty(0, np.int64), *heard])
        heads = np.repeat(wireless, [len(senders) for senders in heard])
    else:
        tails, heads = case.arcs
    is_certain = np.isin(tails, case.certain)
    kept = usable[tails] & usable[heads] & (is_certain | ~np.isin(heads, heads[is_certain]))
    return tails[kept], heads[kept]


def _how_many_fit(prices: Floats, cap: float) -> int:
    """Return the most units at these prices that can be had for `cap`."""
    return int(np.searchsorted(np.cumsum(np.sort(prices)), cap * (1 + ROUNDING), side="right"))
