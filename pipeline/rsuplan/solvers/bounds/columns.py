"""The columns of the relaxation: what a unit covers beyond what its sender does.

    column(cabled unit) = its cover set
    column(wireless unit, sender) = its cover set minus the sender's

Of the units that cover an element, one is highest in its relay tree, and that one's sender does not cover the
element. So a layout's columns hold all that it covers, and a relaxation that knows nothing else of links is
much tighter with columns than with cover sets.
"""

import numpy as np
from scipy import sparse

from rsuplan.kernels.arrays import Bools, Floats, Ints, Lists, starts_of
from rsuplan.kernels.compiled import in_threads, kernel
from rsuplan.kernels.primitives import count_ones, trailing_zeros
from rsuplan.model.nearby import index_points
from rsuplan.model.problem import Problem, per_problem
from rsuplan.solvers.packed import WORD, Packed, weigh

NO_SENDER = -1
MOST_WORK_A_SITE = 500_000
ROWS_A_BATCH = 2000


def columns_of(packed: Packed, open_bits: Ints, rows: Ints, senders: Ints | None = None) -> sparse.csr_array:
    """Return the rows' columns as lines of a 0-1 matrix: the open elements that each one's sender misses."""
    senders = np.full(len(rows), NO_SENDER) if senders is None else senders
    sizes = column_sizes(packed, open_bits, rows, senders)
    elements = np.empty(sizes.sum(), np.int32)
    _write_columns(packed, open_bits, rows, senders, np.zeros_like(open_bits), sizes, elements)
    shape = (len(rows), len(packed.weights))
    return sparse.csr_array(
        (np.ones(len(elements)), elements, starts_of(sizes).astype(np.int32)), shape=shape
    )


def column_sizes(packed: Packed, open_bits: Ints, rows: Ints, senders: Ints) -> Ints:
    """Return how many open elements each row covers and its sender does not."""
    sizes = np.empty(len(rows), np.int64)
    _write_columns(packed, open_bits, rows, senders, np.zeros_like(open_bits), sizes, np.empty(0, np.int32))
    return sizes


def senders_of(problem: Problem, allowed: Bools, rows: Ints) -> list[Ints]:
    """Return, for each of these wireless rows, the allowed rows on other sites that can relay to it."""
    count = problem.site_count
    heard = ((row - count, _senders(problem).row(row - count).astype(np.int64)) for row in rows)
    return [senders[allowed[senders] & (senders % count != site)] for site, senders in heard]


def best_senders(
    problem: Problem, packed: Packed, allowed: Bools, valued_bits: Ints, rows: Ints
) -> tuple[Ints, Floats]:
    """Return, for each wireless row, the allowed sender that shares least weight with it, and that weight."""
    heard, senders, overlaps = _senders(problem), np.empty(len(rows), np.int64), np.empty(len(rows))

    def work(first: int) -> None:
        part, scratch = slice(first, first + ROWS_A_BATCH), np.zeros_like(valued_bits)
        _least_overlaps(
            packed, heard, allowed, valued_bits, rows[part], scratch, senders[part], overlaps[part]
        )

    if len(rows) <= ROWS_A_BATCH:
        work(0)
    else:
        list(in_threads(work, range(0, len(rows), ROWS_A_BATCH)))
    return senders, overlaps


@per_problem
def senders_are_affordable(problem: Problem) -> bool:
    """Tell whether rows are short and senders few enough for every sender to be tried."""
    count = problem.site_count
    sample = count + np.linspace(0, count - 1, min(count, 64)).astype(np.int64)
    heard = [len(senders) for senders in senders_of(problem, np.ones(2 * count, np.bool_), sample)]
    return bool(np.diff(problem.covers.starts)[sample] @ heard <= MOST_WORK_A_SITE * len(sample))


@kernel
def _write_columns(
    packed: Packed, open_bits: Ints, rows: Ints, senders: Ints, scratch: Ints, sizes: Ints, elements: Ints
) -> None:
    """Count each column's elements, and write them too if there is room for any."""
    count = 0
    for column, row in enumerate(rows):
        first, sender = count, senders[column]
        if sender != NO_SENDER:
            for at in range(packed.starts[sender], packed.starts[sender + 1]):
                scratch[packed.words[at]] = packed.masks[at]
        for at in range(packed.starts[row], packed.starts[row + 1]):
            word = packed.words[at]
            bits = packed.masks[at] & open_bits[word] & ~scratch[word]
            if len(elements) == 0:
                count += count_ones(bits)
                continue
            while bits:
                elements[count] = word * WORD + trailing_zeros(bits)
                count += 1
                bits &= bits - 1
        if sender != NO_SENDER:
            for at in range(packed.starts[sender], packed.starts[sender + 1]):
                scratch[packed.words[at]] = 0
        sizes[column] = count - first


@per_problem
def _senders(problem: Problem) -> Lists:
    """Return, by site, the rows that can relay to it: cabled ones first, and neighbours together."""
    count, links = problem.site_count, problem.links
    order = index_points(problem.xy_m).points
    rows = np.concatenate([order, count + order]).astype(np.int32)
    table = sparse.csr_array(
        (np.ones(len(links.values), np.bool_), links.values, links.starts), (2 * count, count)
    )
    by_site = table[rows].tocsc()
    return Lists(by_site.indptr.astype(np.int64), rows[by_site.indices])


@kernel
def _least_overlaps(
    packed: Packed,
    heard: Lists,
    allowed: Bools,
    valued_bits: Ints,
    rows: Ints,
    row_bits: Ints,
    senders: Ints,
    overlaps: Floats,
) -> None:
    """Write, for each wireless row, the allowed sender that shares least weight with it, and that weight."""
    sites = len(allowed) // 2
    for place, row in enumerate(rows):
        for at in range(packed.starts[row], packed.starts[row + 1]):
            row_bits[packed.words[at]] = packed.masks[at] & valued_bits[packed.words[at]]
        senders[place], overlaps[place] = NO_SENDER, np.inf
        for sender in heard.values[heard.starts[row - sites] : heard.starts[row - sites + 1]]:
            if not allowed[sender] or sender in (row, row - sites):
                continue
            overlap = 0.0
            for at in range(packed.starts[sender], packed.starts[sender + 1]):
                shared = packed.masks[at] & row_bits[packed.words[at]]
                if shared:
                    overlap += weigh(packed, packed.words[at], shared)
                    if overlap >= overlaps[place]:
                        break
            if overlap < overlaps[place]:
                senders[place], overlaps[place] = sender, overlap
                if overlap == 0:
                    break
        for at in range(packed.starts[row], packed.starts[row + 1]):
            row_bits[packed.words[at]] = 0
