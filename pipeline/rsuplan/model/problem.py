"""The placement problem, as the types that the solvers take and give.

It is budgeted maximum coverage with a connectivity constraint. Each possible unit r is a *row*, numbered
`kind * sites + site`, with a cost c[r] and a *cover set* of *elements* e (segments, or vehicles) of weight
w[e]. With x[r] = 1 for a unit that stands and y[e] = 1 for an element that is covered:

    maximise    sum of w[e] y[e]
    subject to  y[e] <= sum of x[r] over the rows that cover e
                sum of c[r] x[r] <= budget
                at most one unit a site
                every wireless unit is linked (see `links`)

A `Goal` without a budget asks instead for the least cost at which a given weight is covered.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, NamedTuple, TypeVar

import numpy as np

from rsuplan.errors import InputError
from rsuplan.kernels.arrays import Bools, Floats, Ints, Lists

Result = TypeVar("Result")

CABLED, WIRELESS = 0, 1
KINDS = ("cabled", "wireless")
KIND_NAMES = {kind: index for index, kind in enumerate(KINDS)}
NO_UNIT = -1
"""In an array of kinds by site: no unit stands there."""
NO_PARENT, UNLINKED = -1, -2
"""In place of a unit's sender: it is cabled and needs none, or it is wireless and has none."""
TOLERANCE = 1e-6
"""What comparisons of distances, delays and costs allow for rounding."""
WEIGHT_TOLERANCE = 1e-9
"""Sums of weights, whatever their unit, are equal when they differ by less than this share."""
MAX_ENTRIES = 1_500_000_000
"""The most entries in a table with a list for each possible unit, at four bytes each."""


def require(holds: bool | np.bool_, message: str) -> None:
    """Raise an InputError unless the condition holds."""
    if not holds:
        raise InputError(message)


def refuse_long_lists(entries: float) -> None:
    """Raise if the lists of what each possible unit reaches would not fit in memory."""
    require(
        entries <= MAX_ENTRIES,
        f"Listing what each possible unit covers would take about {entries * 4 / 1e9:,.1f} GB, and the "
        f"limit is {MAX_ENTRIES * 4 / 1e9:,.1f} GB. Use a tighter delay bound, shorter ranges, a "
        "smaller area or, for vehicles, fewer [replay] starts.",
    )


def site_prices(own_costs: Floats, usual_costs: tuple[float, float]) -> Floats:
    """Return what a new unit costs, by kind and site: the site's own cost, or where that is NaN the usual."""
    return np.where(np.isnan(own_costs), np.array(usual_costs, float)[:, None], own_costs)


def checked_positions(xy_m: Floats) -> Floats:
    """Return the sites' coordinates in the form that the kernels take."""
    xy_m = np.require(xy_m, np.float64, ("C", "W"))
    require(
        xy_m.ndim == 2 and xy_m.shape[1] == 2, f"xy_m has shape {xy_m.shape}. Give x and y for each site."
    )
    require(np.isfinite(xy_m).all(), "A site's coordinate is not a finite number.")
    return xy_m


def _store(instance: object, **dtypes: type) -> None:
    # One array type a field means that each kernel is compiled once.
    for name, dtype in dtypes.items():
        object.__setattr__(instance, name, np.require(getattr(instance, name), dtype, ("C", "W")))


def _all_below(indexes: Ints, limit: int) -> bool:
    return indexes.size == 0 or bool(indexes.min() >= 0 and indexes.max() < limit)


class Masts(NamedTuple):
    """What the radio rule needs to know of each site beside its position."""

    height_m: Floats
    """The height of an antenna there above the ground; NaN for the usual."""
    is_fixed: Bools
    """Whether a unit stands there already, and so needs no slack."""
    on_road: Bools
    """Whether a segment ends there, so that the site also stands for the vehicles that pass."""


@dataclass(frozen=True, eq=False)
class RoadGraph:
    """Sites and undirected segments. Parallel segments, loops and sites on no segment are allowed."""

    xy_m: Floats
    ends: Ints
    """The two sites of each segment."""
    delay_s: Floats
    """The time that a message takes to cross each segment; infinite where nothing is forwarded."""
    masts: Masts | None = None
    """None if every site is on a road, with a new unit's usual antenna."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "xy_m", checked_positions(self.xy_m))
        _store(self, ends=np.int64, delay_s=np.float64)
        require(self.ends.shape == (len(self.delay_s), 2), "Each segment needs two ends and one delay.")
        require(_all_below(self.ends, len(self.xy_m)), "A segment ends at a site that does not exist.")
        require((self.delay_s >= 0).all(), "A segment's delay is negative or not a number.")

    def by_site(self, values: Floats) -> Floats:
        """Add up some values of the segments at each site where they end."""
        return np.asarray(np.bincount(self.ends.ravel(), np.repeat(values, 2), len(self.xy_m)), np.float64)


@dataclass(frozen=True, eq=False)
class Hearing:
    """Which sites hear each possible unit. It need not be symmetric, or follow distance.

    `Radio.hearing` makes it. Row `kind * sites + site` is that unit's. It holds the unit's own site, and
    lists sites in the order of `nearby.index_points`. A table that was made for some units alone has nothing
    in the other rows.
    """

    xy_m: Floats
    hears: Lists
    """By row, the sites that hear its unit."""
    links: Lists
    """By row, the sites that its unit can relay to: some or all of those that hear it."""
    range_m: tuple[float, float]
    """How far each kind reaches at most. Like the positions, this only guides the solvers' choices."""


@dataclass(frozen=True, eq=False)
class CoverSets:
    """The elements that each possible unit covers. Row `kind * sites + site` is that unit's."""

    starts: Ints
    """Row r is `elements[starts[r]:starts[r + 1]]`."""
    elements: Ints
    """The elements of all rows, ascending within each row."""
    weights: Floats

    def __post_init__(self) -> None:
        _store(self, starts=np.int64, elements=np.int32, weights=np.float64)
        spans = len(self.starts) > 0 and self.starts[0] == 0 and self.starts[-1] == len(self.elements)
        require(spans and (np.diff(self.starts) >= 0).all(), "The rows of the cover sets do not add up.")
        require(_all_below(self.elements, len(self.weights)), "A cover set holds an element with no weight.")
        valid = (self.weights >= 0).all() and np.isfinite(self.weights.sum())
        require(valid, "A weight is negative or not a finite number.")

    def row(self, row: int) -> Ints:
        """Return the elements of one row."""
        return self.elements[self.starts[row] : self.starts[row + 1]]


@dataclass(frozen=True, eq=False)
class Problem:
    """A placement problem without its goal. Solve many goals on one: it caches what they have in common."""

    hearing: Hearing
    costs: Floats
    """What a new unit costs, by kind and site; infinite where that kind may not stand."""
    covers: CoverSets
    existing: Ints
    """By site: the kind that is already installed there, or NO_UNIT."""
    max_hops: int | None = None
    """The most wireless hops from a cabled unit."""
    long_chains: bool = False
    """Whether links are kept short, so that relay chains are long and worth a search of their own."""
    _derived: dict[object, Any] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        known = np.isin(self.existing, (NO_UNIT, CABLED, WIRELESS)).all()
        _store(self, costs=np.float64, existing=np.int8)
        sites = self.site_count
        require(known and self.existing.shape == (sites,), "existing needs -1, 0 or 1 for each site.")
        require(self.costs.shape == (2, sites), f"costs has shape {self.costs.shape}, not (2, {sites}).")
        require((self.costs >= 0).all(), "A cost is negative or not a number.")
        require(len(self.covers.starts) == 2 * sites + 1, "The cover sets need two rows for each site.")
        require(self.max_hops is None or self.max_hops >= 0, f"max_hops is {self.max_hops}. Give 0 or more.")

    @property
    def xy_m(self) -> Floats:
        """The sites' positions."""
        return self.hearing.xy_m

    @property
    def links(self) -> Lists:
        """By row, the sites that its unit can relay to."""
        return self.hearing.links

    @property
    def site_count(self) -> int:
        """The number of sites."""
        return len(self.xy_m)

    @property
    def hop_limit(self) -> int:
        """The most hops in a chain: `max_hops`, or without one the number of sites, which no chain has."""
        return self.site_count if self.max_hops is None else min(int(self.max_hops), self.site_count)


def per_problem(derive: Callable[[Problem], Result]) -> Callable[[Problem], Result]:
    """Decorate a function of a problem so that its result is cached for as long as the problem lives."""

    @wraps(derive)
    def remembered(problem: Problem) -> Result:
        key = (derive.__module__, derive.__qualname__)
        if key not in problem._derived:
            problem._derived[key] = derive(problem)
        result: Result = problem._derived[key]
        return result

    return remembered


@dataclass(frozen=True)
class Goal:
    """What to optimise: the most weight for a budget, or the least cost for a share of the total weight.

    With neither, the goal is the least cost for all that can be covered.
    """

    budget: float | None = None
    share: float | None = None

    def __post_init__(self) -> None:
        budget, share = self.budget, self.share
        require(budget is None or share is None, "Give a budget or a share to cover, not both.")
        require(budget is None or 0 <= budget < math.inf, f"The budget is {budget}. Give 0 or more.")
        require(share is None or 0 <= share <= 1, f"The share to cover is {share}. Give one from 0 to 1.")


@dataclass(frozen=True, eq=False)
class Solution:
    """The layout that a solver found. Units are in order of placement, each after a chain that links it."""

    sites: Ints
    kinds: Ints
    cost: float
    value: float
    """The weight covered."""
    upper_bound: float | None = None
    """No layout covers more within the budget; without a budget, none covers more at any cost."""
    cost_bound: float | None = None
    """No layout that meets a goal without a budget costs less."""
    proved: bool | None = None
    """Whether the layout meets its bound, and so is optimal. None for algorithms without a bound."""


@dataclass(frozen=True, eq=False)
class Coverage:
    """What a layout does for each segment."""

    covered: Bools
    arrival_s: Floats
    """When the whole segment has the message; infinite if it never does."""


def checked_units(site_count: int, sites: Ints, kinds: Ints) -> tuple[Ints, Ints]:
    """Return units' sites and kinds as the arrays that kernels take, or raise InputError."""
    sites, kinds = np.asarray(sites, np.int64), np.asarray(kinds, np.int64)
    require(sites.ndim == 1 and sites.shape == kinds.shape, "Each unit needs one site and one kind.")
    require(((sites >= 0) & (sites < site_count)).all(), "A unit stands on a site that does not exist.")
    require(((kinds == CABLED) | (kinds == WIRELESS)).all(), "A unit is neither cabled nor wireless.")
    return sites, kinds
