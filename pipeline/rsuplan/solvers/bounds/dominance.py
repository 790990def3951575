"""The reductions of set covering: merge equal elements, and leave out those that a full cover gets for free.

Element f is *dominated* by element e if every row that covers e covers f too:

    rows(e) ⊆ rows(f)

Leaving f out changes no answer, and multipliers are then much easier to find.
"""

from dataclasses import replace

import numpy as np

from rsuplan.kernels.arrays import Bools, Ints, Lists
from rsuplan.kernels.compiled import inner_kernel, kernel
from rsuplan.model.problem import CoverSets, Goal, Problem
from rsuplan.solvers.formulation import Formulation, formulate
from rsuplan.solvers.rows import cover_matrix, usable_prices

MOST_ENTRIES_A_SITE = 4000
"""The most entries of cover sets, for each site, that can be compared in good time."""


def with_equal_elements_merged(problem: Problem) -> Problem:
    """Return a problem in which the elements that the same rows cover are one, with the sum of their weights.

    A set of rows is told by the sum of a random 64-bit number for each.
    """
    covers, row_count = problem.covers, 2 * problem.site_count
    marks = np.zeros(len(covers.weights), np.uint64)
    row_marks = np.random.default_rng(0).integers(2**64, size=row_count, dtype=np.uint64)
    for row in np.flatnonzero(np.diff(covers.starts)).tolist():
        marks[covers.row(row)] += row_marks[row]
    _, firsts, groups = np.unique(marks, return_index=True, return_inverse=True)
    if len(firsts) == len(marks):
        return problem
    kept = cover_matrix(covers)[:, firsts].sorted_indices()
    weights = np.bincount(groups, covers.weights).astype(np.float64)
    return replace(problem, covers=CoverSets(kept.indptr, kept.indices, weights))


def without_dominated(formulation: Formulation) -> Formulation:
    """Return a formulation without its dominated elements if it is for a full cover, else unchanged."""
    problem, covers = formulation.problem, formulation.problem.covers
    is_full = formulation.needed >= formulation.packed.weights.sum()
    if not is_full or len(covers.elements) > MOST_ENTRIES_A_SITE * problem.site_count:
        return formulation
    rows = np.flatnonzero(np.isfinite(usable_prices(problem)))
    # With short rows first, an element's first row offers few others to try, and a mismatch shows early.
    rows = rows[np.argsort(np.diff(covers.starts)[rows], kind="stable")]
    by_row = cover_matrix(covers)[rows]
    lists = [
        Lists(matrix.indptr.astype(np.int64), matrix.indices.astype(np.int32))
        for matrix in (by_row, by_row.tocsc())
    ]
    counts = np.diff(lists[1].starts)
    needed = (covers.weights > 0) & (counts > 0)
    _drop_dominated(lists[0], lists[1], np.argsort(counts, kind="stable"), needed)
    return formulate(replace(problem, covers=replace(covers, weights=needed.astype(np.float64))), Goal())


@kernel
def _drop_dominated(by_row: Lists, by_element: Lists, order: Ints, needed: Bools) -> None:
    """Clear `needed` for each element that another needed element dominates."""
    for element in order:
        if needed[element]:
            covering = by_element.values[by_element.starts[element] : by_element.starts[element + 1]]
            for other in by_row.values[by_row.starts[covering[0]] : by_row.starts[covering[0] + 1]]:
                rows = by_element.values[by_element.starts[other] : by_element.starts[other + 1]]
                if needed[other] and other != element and _is_subset(covering, rows):
                    needed[other] = False


@inner_kernel
def _is_subset(few: Ints, many: Ints) -> bool:
    """Tell whether all of one ascending array is in another."""
    found = 0
    for row in many:
        if found == len(few) or row > few[found]:
            break
        found += row == few[found]
    return found == len(few)
