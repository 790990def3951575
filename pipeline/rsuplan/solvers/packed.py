"""Cover sets as sparse bit sets, with elements renumbered so that a row touches few 64-bit words.

An element is *open* while no unit covers it. The *gain* of a row is the weight of its open elements.
"""

import math
from typing import NamedTuple

import numpy as np

from rsuplan.kernels.arrays import Bools, Floats, Ints, starts_of
from rsuplan.kernels.compiled import inline_kernel, kernel
from rsuplan.kernels.primitives import count_ones, trailing_zeros
from rsuplan.model.problem import Problem, per_problem
from rsuplan.solvers.rows import reachable, usable_prices

WORD = 64
MIXED = -1.0


class Packed(NamedTuple):
    """The cover sets of the usable rows as bits, over the elements that have weight and can be covered."""

    starts: Ints
    words: Ints
    masks: Ints
    """Row r covers the bits `masks[at]` of the word `words[at]`, for `at` in `starts[r]:starts[r + 1]`."""
    weights: Floats
    """By new element number, padded with zeros to whole words."""
    word_weights: Floats
    """The weight that all elements of a word share, or MIXED."""
    everything: Ints
    """By word, the bits that are elements."""


@per_problem
def packed_covers(problem: Problem) -> Packed:
    """Return a problem's cover sets as bit sets."""
    covers = problem.covers
    rows = np.flatnonzero(np.isfinite(usable_prices(problem)))
    order = _element_order(problem, rows, reachable(problem) & (covers.weights > 0))
    numbers = np.full(len(covers.weights), -1)
    numbers[order] = np.arange(len(order))
    word_count = math.ceil(len(order) / WORD)

    sizes, scratch = np.zeros(2 * problem.site_count, np.int64), np.zeros(word_count, np.int64)
    room = np.minimum(np.diff(covers.starts), word_count).sum()
    words, masks = np.empty(room, np.uint32), np.empty(room, np.int64)
    count = _pack(covers.starts, covers.elements, numbers, rows, scratch, sizes, words, masks)

    weights = np.zeros(word_count * WORD)
    weights[: len(order)] = covers.weights[order]
    everything = as_bits(weights > 0)
    starts = starts_of(sizes).astype(np.uint64)  # unsigned indexes spare the kernels a test for negative ones
    packed = Packed(starts, words[:count], masks[:count], weights, np.empty(0), everything)  # type: ignore[arg-type]
    return with_weights(packed, weights)


def with_weights(packed: Packed, weights: Floats) -> Packed:
    """Return packed cover sets under other weights, given by new element number."""
    by_word = weights.reshape(-1, WORD)
    alike = ((by_word == by_word[:, :1]) | ~as_flags(packed.everything).reshape(-1, WORD)).all(axis=1)
    return packed._replace(weights=weights, word_weights=np.where(alike, by_word[:, 0], MIXED))


def gains_of(packed: Packed, open_bits: Ints, rows: Ints) -> Floats:
    """Return, for each row by itself, the weight of its open elements."""
    gains = np.empty(len(rows))
    _gains(packed, open_bits, rows, False, gains)
    return gains


def left_open(packed: Packed, rows: Ints) -> tuple[Ints, float]:
    """Return the bits that these rows leave open, and the weight that they cover."""
    open_bits, gains = packed.everything.copy(), np.empty(len(rows))
    _gains(packed, open_bits, rows, True, gains)
    return open_bits, float(gains.sum())


def as_flags(bits: Ints) -> Bools:
    """Unpack words into one flag an element."""
    return np.unpackbits(bits.astype("<i8").view(np.uint8), bitorder="little").astype(np.bool_)


def as_bits(flags: Bools) -> Ints:
    """Pack one flag an element into 64-bit words."""
    return np.packbits(flags, bitorder="little").view("<i8").astype(np.int64)


@inline_kernel
def weigh(packed: Packed, word: int, bits: int) -> float:
    """Return the weight of some bits of a word."""
    if packed.word_weights[word] != MIXED:
        return float(packed.word_weights[word] * count_ones(bits))
    weight = 0.0
    while bits:
        weight += packed.weights[np.uint64(word * WORD + trailing_zeros(bits))]
        bits &= bits - 1
    return weight


@inline_kernel
def weighing_work(packed: Packed, word: int, bits: int) -> int:
    """Return the steps that `weigh` takes. Finding where a loop ends costs as much as several turns of it."""
    return 1 if bits == 0 or packed.word_weights[word] != MIXED else 4 + count_ones(bits) // 2


@inline_kernel
def gain_of(packed: Packed, open_bits: Ints, row: int) -> tuple[float, int]:
    """Return the weight of a row's open elements, and the steps taken to find it."""
    gain, work = 0.0, 0
    for at in range(packed.starts[row], packed.starts[row + 1]):
        word = packed.words[at]
        bits = packed.masks[at] & open_bits[word]
        gain += weigh(packed, word, bits)
        work += weighing_work(packed, word, bits)
    return gain, work


@kernel
def _gains(packed: Packed, open_bits: Ints, rows: Ints, close: bool, gains: Floats) -> None:
    """Write each row's gain. With `close`, each row's elements are then taken out of `open_bits`."""
    for place, row in enumerate(rows):
        gains[place] = gain_of(packed, open_bits, row)[0]
        if close:
            for at in range(packed.starts[row], packed.starts[row + 1]):
                open_bits[packed.words[at]] &= ~packed.masks[at]


def _element_order(problem: Problem, rows: Ints, wanted: Bools) -> Ints:
    """Return the wanted elements in the order of their new numbers."""
    covers = problem.covers
    sums = np.zeros((len(covers.weights), 3))
    _add_positions(covers.starts, covers.elements, problem.xy_m, rows, sums)
    order = _in_tiles(sums[:, :2] / np.maximum(sums[:, 2:], 1e-300), np.flatnonzero(wanted))
    # Long rows gain more from words of one weight, which are weighed at once, than from being compact.
    row_size = len(covers.elements) / max(len(covers.starts) - 1, 1)
    if len(np.unique(covers.weights[order])) * 16 < row_size:
        order = order[np.argsort(covers.weights[order], kind="stable")]
    return order


@kernel
def _add_positions(starts: Ints, elements: Ints, xy_m: Floats, rows: Ints, sums: Floats) -> None:
    """Add up, by element, the weighted positions of the rows that cover it, and those weights."""
    for row in rows:
        # Small rows say most about where an element is.
        pull = 1.0 / (starts[row + 1] - starts[row] + 1)
        x_m, y_m = xy_m[row % len(xy_m), 0] * pull, xy_m[row % len(xy_m), 1] * pull
        for element in elements[starts[row] : starts[row + 1]]:
            sums[element, 0] += x_m
            sums[element, 1] += y_m
            sums[element, 2] += pull


@kernel
def _pack(
    starts: Ints,
    elements: Ints,
    numbers: Ints,
    rows: Ints,
    scratch: Ints,
    sizes: Ints,
    words: Ints,
    masks: Ints,
) -> int:
    """Write the rows' words and masks under the elements' new `numbers`, and return how many there are."""
    count = 0
    for row in rows:
        first = count
        for element in elements[starts[row] : starts[row + 1]]:
            number = numbers[element]
            if number >= 0:
                if scratch[number >> 6] == 0:
                    words[count] = number >> 6
                    count += 1
                scratch[number >> 6] |= 1 << (number & 63)
        for at in range(first, count):
            masks[at], scratch[words[at]] = scratch[words[at]], 0
        sizes[row] = count - first
    return count


def _in_tiles(xy_m: Floats, items: Ints) -> Ints:
    """Order items so that each word's worth lies close together, by halving along the longer side."""
    if len(items) <= WORD:
        return items
    items_m = xy_m[items]
    items = items[np.argsort(items_m[:, np.ptp(items_m, axis=0).argmax()], kind="stable")]
    half = math.ceil(len(items) / (2 * WORD)) * WORD
    return np.concatenate([_in_tiles(xy_m, items[:half]), _in_tiles(xy_m, items[half:])])
