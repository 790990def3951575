"""Columns that make a unit pay for its whole chain.

Give each row a *potential* from 0 to 1 for each element, and 1 if it covers the element. From nothing, by way
of a cabled unit and down a chain to a unit that covers the element, the potential rises by 1. So nothing is
lost if each unit gets credit only for the rise from its sender to itself. Where potentials climb slowly
towards an element, its credit is spread over all the relays that it needs.

Potentials are kept in *blocks*, one for a row and a word of elements. A block that a row lacks is all 0.
"""

from typing import NamedTuple

import numba
import numpy as np
from numpy.typing import NDArray

from rsuplan.kernels.arrays import Bools, Floats, Ints, Lists
from rsuplan.kernels.compiled import inline_kernel, kernel
from rsuplan.solvers.packed import WORD

Single = np.float32
Singles = NDArray[Single]

LONGEST_STRETCH = 8
SINGLE_ROUNDING = (LONGEST_STRETCH * WORD + 8) * 2.0**-24
"""The most by which a score can fall short, as a share of it."""
NEGLIGIBLE = 1e-4
"""An arc that is taken less than this moves no potential."""
DRIFT = 0.4
"""By how many temperatures a step a score is taken to rise while it is not looked at."""
HOT_STEPS = 5
MEAN_RATE, SQUARE_RATE, DAMPING = 0.05, 0.01, 0.02
"""The settings of Adam."""


class Blocks(NamedTuple):
    """The potentials of a case. Block 0 stands for all that are lacking, and a last row for no sender."""

    starts: Ints
    words: Ints
    """Row r has the blocks from `starts[r]` to `starts[r + 1]`, which are for these words."""
    table: Ints
    """By row and word, the block."""
    heat: Ints
    """By row, for how many more steps its potentials move."""
    covered: Bools
    potentials: Singles
    slopes: Singles
    means: Singles
    squares: Singles
    """The bound's slope by each potential, and running means of it and of its square."""


class Arcs(NamedTuple):
    """Each row's senders. An arc's score is the sum of multipliers times rises, as last worked out."""

    senders: Lists
    scores: Floats
    doubts: Floats
    """How far each score may have risen since."""
    best: Floats
    soft: Floats
    """By row, the maximum of its arcs' scores, and a smooth one."""


@inline_kernel
def _stretch(blocks: Blocks, row: int, sender: int, block: int) -> tuple[slice, slice, slice, int]:
    """Find blocks that follow each other in both rows, since long loops are the faster.

    Returns where they are in the row, in the sender and among the elements, and the row's next block.
    """
    table, word, size = blocks.table, blocks.words[block], 1
    other, most = table[sender, word], min(LONGEST_STRETCH, table.shape[1] - word)
    while other and size < most and table[row, word + size] and table[sender, word + size]:
        size += 1
    return (
        slice(block * WORD, (block + size) * WORD),
        slice(other * WORD, (other + size) * WORD),
        slice(word * WORD, (word + size) * WORD),
        block + size,
    )


@numba.njit(fastmath=True, _nrt=False)  # type: ignore[call-overload, untyped-decorator]
def _rise(upper: Singles, lower: Singles, multipliers: Singles) -> Single:
    """Score a stretch. `fastmath` lets the sum be reordered, and so use vector instructions."""
    total = Single(0)
    for at in range(len(upper)):
        total += multipliers[at] * max(upper[at] - lower[at], Single(0))
    return total


@kernel
def score_arcs(blocks: Blocks, arcs: Arcs, multipliers: Singles, floors: Floats, temperature: float) -> None:
    """Score again the arcs that may have risen to their row's floor."""
    starts, scores, potentials = arcs.senders.starts, arcs.scores, blocks.potentials
    for row, floor in enumerate(floors):
        top, mass = -np.inf, 0.0
        for arc in range(starts[row], starts[row + 1]):
            arcs.doubts[arc] += DRIFT * temperature
            if scores[arc] + arcs.doubts[arc] >= floor:
                scores[arc], arcs.doubts[arc], block = 0.0, 0.0, blocks.starts[row]
                while block < blocks.starts[row + 1]:
                    head, tail, elements, block = _stretch(blocks, row, arcs.senders.values[arc], block)
                    scores[arc] += _rise(potentials[head], potentials[tail], multipliers[elements])
            top = max(top, scores[arc])
        for arc in range(starts[row], starts[row + 1]):
            if scores[arc] > top - 10 * temperature:
                mass += np.exp((scores[arc] - top) / temperature)
        arcs.best[row], arcs.soft[row] = top, top + temperature * np.log(max(mass, 1.0))


@kernel
def add_slopes(
    blocks: Blocks, arcs: Arcs, amounts: Floats, temperature: float, corner: float, credit: Singles
) -> None:
    """Share each row's amount among its best arcs. Add up their slopes, and their credit for each element.

    A rise below `corner` has only part of its slope.
    """
    for row, amount in enumerate(amounts):
        if amount < NEGLIGIBLE:
            continue
        least = arcs.soft[row] + temperature * np.log(NEGLIGIBLE / amount)
        for arc in range(arcs.senders.starts[row], arcs.senders.starts[row + 1]):
            if arcs.scores[arc] < least:
                continue
            taken = Single(amount * np.exp((arcs.scores[arc] - arcs.soft[row]) / temperature))
            sender, block = arcs.senders.values[arc], blocks.starts[row]
            blocks.heat[row] = blocks.heat[sender] = HOT_STEPS
            while block < blocks.starts[row + 1]:
                head, tail, elements, block = _stretch(blocks, row, sender, block)
                upper, lower, earned = blocks.potentials[head], blocks.potentials[tail], credit[elements]
                upper_slopes, lower_slopes = blocks.slopes[head], blocks.slopes[tail]
                for at in range(len(upper)):
                    rise = max(upper[at] - lower[at], Single(0))
                    slope = taken * min(rise * Single(1 / corner), Single(1))
                    upper_slopes[at] += slope
                    lower_slopes[at] -= slope
                    earned[at] += taken * rise


@kernel
def move_potentials(blocks: Blocks, pace: float) -> None:
    """Take a step of Adam in the rows that are hot."""
    for row in range(len(blocks.starts) - 1):
        if blocks.heat[row] == 0:
            continue
        blocks.heat[row] -= 1
        own = slice(blocks.starts[row] * WORD, blocks.starts[row + 1] * WORD)
        slopes, means, squares = blocks.slopes[own], blocks.means[own], blocks.squares[own]
        potentials, covered = blocks.potentials[own], blocks.covered[own]
        for at in range(len(slopes)):
            slope = slopes[at] + Single(1e-12)  # means that fade into subnormal numbers are slow
            mean = means[at] + Single(MEAN_RATE) * (slope - means[at])
            square = squares[at] + Single(SQUARE_RATE) * (slope * slope - squares[at])
            moved = potentials[at] - Single(pace) * mean / (np.sqrt(square) + Single(DAMPING))
            potentials[at] = min(max(moved, Single(covered[at])), Single(1))
            slopes[at], means[at], squares[at] = 0, mean, square
