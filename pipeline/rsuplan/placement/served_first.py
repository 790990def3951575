"""Posing a problem so that some segments are covered before anything else counts.

Each becomes an element of its own that is heavier than all of the objective together, so no solver needs to
know of them.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.model.problem import CoverSets, Goal, Problem, Solution
from rsuplan.solvers.rows import as_solution, cover_matrix, covered_by, reachable
from rsuplan.solvers.solve import solve

_PIECE_M = 25.0  # a required segment weighs by its length, in whole pieces


@dataclass(frozen=True, eq=False)
class ServedFirst:
    """A problem, and the same one as the solvers get it, in which the required segments outweigh all else.

    Attributes:
        plain: The problem of the objective alone.
        posed: That with an element more for each of `segments`. It is `plain` if there are none.
        segments: The required segments that some allowed unit can cover.
    """

    plain: Problem
    posed: Problem
    segments: Ints

    @property
    def _required_weights(self) -> Floats:
        return self.posed.covers.weights[len(self.plain.covers.weights) :]

    def goal(self, goal: Goal) -> Goal:
        """Return a goal for the posed problem: a share of the objective, on top of all that is required."""
        if goal.share is None or self.posed is self.plain:
            return goal
        total, required = self.plain.covers.weights.sum(), self._required_weights.sum()
        return Goal(share=min(float((required + goal.share * total) / (required + total)), 1.0))

    def plain_solution(self, solution: Solution) -> Solution:
        """Return a solution of the posed problem with the objective's own value and bound.

        The bound then holds for the layouts that serve as much of what is required.
        """
        if self.posed is self.plain:
            return solution
        value = as_solution(self.plain, solution.kinds * self.plain.site_count + solution.sites).value
        if solution.upper_bound is None:
            return replace(solution, value=value)
        bound = min(value + solution.upper_bound - solution.value, float(self.plain.covers.weights.sum()))
        return replace(solution, value=value, upper_bound=max(bound, value))


def served_first(
    problem: Problem, segments: CoverSets, required: Bools | None, lengths_m: Floats | None
) -> ServedFirst:
    """Pose a problem so that the required segments, whose cover sets are among `segments`, come first."""
    if required is None or lengths_m is None:
        return ServedFirst(problem, problem, np.empty(0, np.int64))
    chosen = np.flatnonzero(required & reachable(replace(problem, covers=segments)))
    heavy = 2.0 ** math.ceil(math.log2(2 * problem.covers.weights.sum()))
    weights = np.append(problem.covers.weights, heavy * np.maximum(np.round(lengths_m[chosen] / _PIECE_M), 1))
    both = sparse.hstack(
        [cover_matrix(problem.covers), cover_matrix(segments)[:, chosen]], "csr"
    ).sorted_indices()
    return ServedFirst(
        problem, replace(problem, covers=CoverSets(both.indptr, both.indices, weights)), chosen
    )


def cost_to_serve(
    problem: Problem, segments: CoverSets, left: Bools, sites: Ints, kinds: Ints
) -> tuple[float, Bools]:
    """Return what it costs to add units to a layout until they cover some more segments, where any can.

    The cost is that of a short search, so a cheaper way may exist. The flags are of the segments that would
    still be left.
    """
    existing = problem.existing.copy()
    existing[sites] = kinds
    rest = replace(problem, covers=replace(segments, weights=left.astype(float)), existing=existing)
    found = solve(rest, "search", Goal(), effort=0.1)
    return found.cost, left & ~covered_by(rest, found.kinds * rest.site_count + found.sites)
