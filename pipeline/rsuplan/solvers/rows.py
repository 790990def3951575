"""What possible units, and layouts of them, cost and cover.

A possible unit is a *row*, numbered `kind * sites + site`, and a layout is an array of rows.
"""

import math

import numpy as np
from scipy import sparse

from rsuplan.errors import InputError
from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.kernels.compiled import kernel
from rsuplan.model.links import FAR, fewest_hops, relay_tree
from rsuplan.model.problem import (
    CABLED,
    NO_PARENT,
    NO_UNIT,
    WEIGHT_TOLERANCE,
    WIRELESS,
    CoverSets,
    Goal,
    Problem,
    Solution,
    per_problem,
)


@per_problem
def prices(problem: Problem) -> Floats:
    """Return what each row adds to the cost: nothing if it is installed, infinity if it cannot be had."""
    costs = np.where(problem.existing == NO_UNIT, problem.costs, np.inf)
    for kind in (CABLED, WIRELESS):
        costs[kind, problem.existing == kind] = 0
    return costs.ravel()


@per_problem
def usable_prices(problem: Problem) -> Floats:
    """Return `prices`, with infinity for the wireless units that no chain of allowed units can link."""
    costs = prices(problem).reshape(2, -1).copy()
    cabled, wireless = np.isfinite(costs)
    hops, _ = fewest_hops(problem.hearing, problem.hop_limit, cabled, wireless)
    costs[WIRELESS, hops == FAR] = np.inf
    return costs.ravel()


@per_problem
def installed_rows(problem: Problem) -> Ints:
    """Return the rows of the units that are already there."""
    sites = np.flatnonzero(problem.existing != NO_UNIT)
    return problem.existing[sites].astype(np.int64) * problem.site_count + sites


def cost_of(problem: Problem, rows: Ints) -> float:
    """Return what the new units among these rows cost."""
    is_new = problem.existing[rows % max(problem.site_count, 1)] == NO_UNIT
    return math.fsum(problem.costs.ravel()[rows[is_new]])


def covered_by(problem: Problem, rows: Ints) -> Bools:
    """Return, by element, whether any of the rows covers it."""
    covered = np.zeros(len(problem.covers.weights), np.bool_)
    _mark(problem.covers.starts, problem.covers.elements, rows.astype(np.int64), covered)
    return covered


@per_problem
def reachable(problem: Problem) -> Bools:
    """Return, by element, whether some unit that is allowed and can be linked covers it."""
    return covered_by(problem, np.flatnonzero(np.isfinite(usable_prices(problem))))


def weight_of(problem: Problem, elements: Bools) -> float:
    """Return the total weight of the flagged elements."""
    return float(problem.covers.weights[elements].sum())


def needed_weight(problem: Problem, goal: Goal) -> float:
    """Return the weight at which a goal is met: infinite unless it asks for a share."""
    if goal.share is None:
        return math.inf
    total, most = float(problem.covers.weights.sum()), weight_of(problem, reachable(problem))
    needed = goal.share * total * (1 - WEIGHT_TOLERANCE)
    if needed > most:
        raise InputError(
            f"No layout covers {goal.share * 100:g}%: all the units that are allowed and can be linked "
            f"cover {math.floor(most / total * 1e4) / 100:g}% together. Lower the target, allow more sites "
            "or hops, or raise the ranges or the delay bound."
        )
    return needed


def with_chain(problem: Problem, rows: Ints, chain: Ints) -> Ints:
    """Return a layout's rows with a relay chain added. Its first, cabled unit may replace a wireless one."""
    if len(chain) == 0:
        return rows
    rows = np.where(rows == problem.site_count + chain[0], chain[0], rows)
    return np.concatenate([rows, chain[~np.isin(chain, rows)]])


def linked_tree(problem: Problem, rows: Ints) -> tuple[Ints, Ints, Ints]:
    """Return the relay tree of some rows, on different sites, together with the installed units.

    Units that are not linked are dropped. The result is the rows by rising hop count, their hops, and each
    one's parent as a position among them.
    """
    rows = np.union1d(rows, installed_rows(problem))
    kinds, sites = np.divmod(rows, problem.site_count)
    hops, parents = relay_tree(problem.hearing, sites, kinds, problem.max_hops)
    order = np.argsort(hops, kind="stable")
    positions = np.argsort(order)
    order = order[hops[order] < FAR]
    parents = parents[order]
    return rows[order], hops[order], np.where(parents == NO_PARENT, NO_PARENT, positions[parents])


def as_solution(problem: Problem, rows: Ints) -> Solution:
    """Return the rows of a feasible layout as a `Solution`, in the same order."""
    kinds, sites = np.divmod(rows.astype(np.int64), max(problem.site_count, 1))
    return Solution(sites, kinds, cost_of(problem, rows), weight_of(problem, covered_by(problem, rows)))


@kernel
def _mark(starts: Ints, elements: Ints, rows: Ints, covered: Bools) -> None:
    for row in rows:
        for at in range(starts[row], starts[row + 1]):
            covered[elements[at]] = True


def cover_matrix(covers: CoverSets) -> sparse.csr_array:
    """Return cover sets as a sparse matrix of flags, by row and element."""
    entries = np.ones(len(covers.elements), np.bool_), covers.elements, covers.starts
    return sparse.csr_array(entries, shape=(len(covers.starts) - 1, len(covers.weights)))
