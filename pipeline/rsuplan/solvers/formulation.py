"""The one form in which `search` and `exact` take every goal, as a lexicographic objective.

    first   maximise min(value, needed)   subject to cost <= budget
    then    minimise cost

For a goal with a budget, `needed` is all the weight that can be covered. For a share or a full cover, the
budget is infinite.
"""

import math
from dataclasses import dataclass

import numpy as np

from rsuplan.kernels.arrays import Floats, Ints
from rsuplan.model.problem import TOLERANCE, Goal, Problem
from rsuplan.solvers.packed import Packed, left_open, packed_covers, with_weights
from rsuplan.solvers.rows import cost_of, installed_rows, linked_tree, needed_weight, usable_prices

OPTIMALITY = 1e-6
"""A layout within this share of its bound counts as optimal."""


@dataclass(frozen=True, eq=False)
class LinkedLayout:
    """A layout as a relay tree, installed units included, by rising hop count, with its value and cost."""

    rows: Ints
    hops: Ints
    parents: Ints
    value: float
    cost: float


@dataclass(frozen=True, eq=False)
class Formulation:
    """A goal on a problem: within `budget` cover as much as possible up to `needed`, then cost least."""

    problem: Problem
    packed: Packed
    budget: float
    needed: float
    always_on: Ints
    """The installed rows that are linked whatever else is built."""
    cost_grain: float
    value_grain: float
    """Every cost, and every value, is a multiple of its grain; 0 where there is none."""

    def layout(self, rows: Ints) -> LinkedLayout:
        """Return the layout of those rows that are linked, with the installed units."""
        rows, hops, parents = linked_tree(self.problem, rows)
        return LinkedLayout(rows, hops, parents, left_open(self.packed, rows)[1], cost_of(self.problem, rows))

    def rank(self, layout: LinkedLayout) -> tuple[bool, float, float, float]:
        """Return a key by which the better of two layouts is the greater."""
        return layout.cost <= self.budget, min(layout.value, self.needed), -layout.cost, layout.value

    def saving(self, cost: float) -> float:
        """Return the least amount by which a layout can be cheaper than this cost."""
        return max(self.cost_grain * (1 - 1e-6), cost * OPTIMALITY, 1e-300)

    def cap(self, best: LinkedLayout) -> float:
        """Return the most that a layout may cost if it is to beat this one."""
        return best.cost - self.saving(best.cost) if best.value >= self.needed else self.budget


def formulate(problem: Problem, goal: Goal, *, count_elements: bool = False) -> Formulation:
    """Return a goal's formulation.

    `count_elements` gives every element the weight 1. That suits a full cover, where the lightest matters
    too.
    """
    packed = packed_covers(problem)
    if count_elements:
        weights = (packed.weights > 0).astype(np.float64)
    else:
        # On this grid every sum is exact, so millions of additions and subtractions leave no drift.
        step = math.ldexp(1, max(math.frexp(packed.weights.sum())[1] - 52, -1074))
        weights = np.where(packed.weights > 0, np.maximum(np.rint(packed.weights / step), 1) * step, 0)
    needed = min(math.inf if count_elements else needed_weight(problem, goal), float(weights.sum()))
    value_grain = _grain(weights)
    if value_grain.is_integer() and value_grain > 0:
        needed = math.ceil(needed / value_grain) * value_grain
    return Formulation(
        problem=problem,
        packed=with_weights(packed, weights),
        budget=math.inf if goal.budget is None else goal.budget + TOLERANCE / 2,
        needed=needed,
        always_on=linked_tree(problem, installed_rows(problem))[0],
        cost_grain=_grain(usable_prices(problem)),
        value_grain=value_grain,
    )


def _grain(amounts: Floats) -> float:
    """Return the greatest common divisor of amounts that have at most two decimals, or else 0."""
    hundredths = amounts[np.isfinite(amounts)] * 100
    whole = np.rint(hundredths)
    if whole.max(initial=0) > 2**53 or not np.allclose(hundredths, whole, rtol=1e-14, atol=0):
        return 0.0
    return float(np.gcd.reduce(whole.astype(np.int64))) / 100
