"""The elements that matter to a full cover.

If all rows that cover one element cover another too, the other comes free. Leaving it out changes no answer,
and multipliers are then much easier to find.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from rsuplan.kernels.arrays import Bools, Ints, Lists
from rsuplan.kernels.compiled import inner_kernel, kernel
from rsuplan.model.problem import Goal
from rsuplan.solvers.formulation import Formulation, formulate
from rsuplan.solvers.prices import usable_prices

MOST_ENTRIES_A_SITE = 4000
"""Longer cover sets take too long to compare."""


@inner_kernel
def _is_within(few: Ints, many: Ints) -> bool:
    found = 0
    for row in many:
        if found == len(few) or row > few[found]:
            break
        found += row == few[found]
    return found == len(few)


@kernel
def _drop_implied(by_row: Lists, by_element: Lists, order: Ints, needed: Bools) -> None:
    for element in order:
        if needed[element]:
            own = by_element.values[by_element.starts[element] : by_element.starts[element + 1]]
            for other in by_row.values[by_row.starts[own[0]] : by_row.starts[own[0] + 1]]:
                rows = by_element.values[by_element.starts[other] : by_element.starts[other + 1]]
                if needed[other] and other != element and _is_within(own, rows):
                    needed[other] = False


def essential(formulation: Formulation) -> Formulation:
    """Return the same goal on fewer elements if it needs them all, and else as it is."""
    problem, covers = formulation.problem, formulation.problem.covers
    is_full = formulation.needed >= formulation.packed.weights.sum()
    if not is_full or len(covers.elements) > MOST_ENTRIES_A_SITE * problem.site_count:
        return formulation
    rows = np.flatnonzero(np.isfinite(usable_prices(problem)))
    # With short rows first, an element's first row offers few others to try, and a mismatch shows early.
    rows = rows[np.argsort(np.diff(covers.starts)[rows], kind="stable")]
    entries = np.ones(len(covers.elements), np.bool_), covers.elements, covers.starts
    by_row = sparse.csr_array(entries, shape=(2 * problem.site_count, len(covers.weights)))[rows]
    lists = [
        Lists(own.indptr.astype(np.int64), own.indices.astype(np.int32)) for own in (by_row, by_row.tocsc())
    ]
    counts = np.diff(lists[1].starts)
    needed = (covers.weights > 0) & (counts > 0)
    _drop_implied(lists[0], lists[1], np.argsort(counts, kind="stable"), needed)
    return formulate(replace(problem, covers=replace(covers, weights=needed.astype(np.float64))), Goal())
