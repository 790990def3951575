"""Annealing's three inner loops again, for cover sets that each hold much of the map.

Where vehicles relay, most units reach most vehicles. Every row is then kept whole, as a line of words, so
that the processor handles several words at once. Weights lie on a grid on which every sum is exact, and
work is counted as for sparse rows, so a run takes the very same steps either way.
"""

import numpy as np

from rsuplan.kernels.arrays import Ints
from rsuplan.kernels.compiled import summing_kernel
from rsuplan.kernels.primitives import count_ones
from rsuplan.model.problem import Problem, per_problem
from rsuplan.solvers.packed import MIXED, Packed, packed_covers, weigh, weighing_work

PLANES = 6
"""The bits of a counter, which is enough for every slot of a run to cover one element."""
TILE = 64
# Short lines gain nothing, and emptier ones would mostly be zeros.
LEAST_WORDS, LEAST_FILL = 64, 0.2
MOST_WORDS = 25_000_000


@per_problem
def whole_rows(problem: Problem) -> Ints:
    """Return each row's bits as one line of words, or an empty table if the rows are better left sparse."""
    packed = packed_covers(problem)
    sizes, words = np.diff(packed.starts).astype(np.int64), len(packed.everything)
    if words < LEAST_WORDS or sizes[sizes > 0].mean() < LEAST_FILL * words or len(sizes) * words > MOST_WORDS:
        return np.zeros((0, 0), np.int64)
    table = np.zeros((len(sizes), words), np.int64)
    table[np.repeat(np.arange(len(sizes)), sizes), packed.words] = packed.masks
    return table


def mixed_words(packed: Packed) -> Ints:
    """Return the number of words whose elements differ in weight, those words, and space for the rest."""
    mixed = np.flatnonzero(packed.word_weights == MIXED)
    return np.concatenate([[len(mixed)], mixed, np.zeros(len(packed.word_weights) - len(mixed), np.int64)])


@summing_kernel
def weigh_shared(packed: Packed, mixed: Ints, one: Ints, other: Ints) -> tuple[float, int]:
    """Return the weight of the bits in both of two lines, and the steps that their mixed words add."""
    weight, work, word_weights = 0.0, 0, packed.word_weights
    for word in range(len(one)):
        each = word_weights[word]
        weight += (each if each > 0 else 0.0) * np.int32(count_ones(one[word] & other[word]))
    for at in range(mixed[0]):
        word = mixed[1 + at]
        bits = one[word] & other[word]
        if bits:
            weight += weigh(packed, word, bits)
            work += weighing_work(packed, word, bits) - 1
    return weight, work


def new_counters(words: int) -> Ints:
    """Return counters for lines of so many words: by tile, then plane, then word of the tile.

    The compiler can then see that a tile's planes do not overlap, and handles them all in one pass.
    """
    return np.zeros((-(-words // TILE), PLANES * TILE), np.int64)


@summing_kernel
def add_line(counters: Ints, open_bits: Ints, line: Ints) -> None:
    """Count a line's bits once more, and close them."""
    for tile in range(len(counters)):
        part = slice(tile * TILE, (tile + 1) * TILE)
        counts, added, still_open = counters[tile], line[part], open_bits[part]
        for word in range(len(added)):
            carry = added[word]
            still_open[word] &= ~carry
            for plane in range(PLANES):
                bits = counts[plane * TILE + word]
                counts[plane * TILE + word] = bits ^ carry
                carry &= bits


@summing_kernel
def subtract_line(counters: Ints, open_bits: Ints, wanted: Ints, line: Ints, freed: Ints) -> None:
    """Count a line's bits once less. The wanted ones that reach 0 are opened, and written to `freed`."""
    for tile in range(len(counters)):
        part = slice(tile * TILE, (tile + 1) * TILE)
        counts, taken, at_zero = counters[tile], line[part], freed[part]
        for word in range(len(taken)):
            borrow = zero = taken[word]
            for plane in range(PLANES):
                bits = counts[plane * TILE + word] ^ borrow
                counts[plane * TILE + word] = bits
                borrow &= bits
                zero &= ~bits
            at_zero[word] = zero
    for word in range(len(line)):
        freed[word] &= wanted[word]
        open_bits[word] |= freed[word]
