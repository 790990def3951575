"""What kernels need and cannot take from a library: a heap, bit counting and random numbers.

The heap is a binary min-heap in two arrays that the caller owns: the least key comes first, and among equals
the least item. Random numbers are SplitMix64's, the same on every platform and version of NumPy.
"""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from rsuplan.kernels.arrays import Floats, Ints
from rsuplan.kernels.compiled import inner_kernel

Stream = NDArray[np.uint64]
"""The state of a random number generator: one word, which each draw advances."""


@inner_kernel
def _precedes(key: float, item: int, other_key: float, other_item: int) -> bool:
    return key < other_key or (key == other_key and item < other_item)


@inner_kernel
def heap_push(keys: Floats, items: Ints, size: int, key: float, item: int) -> int:
    """Add an item to a heap of `size` entries, and return the new size."""
    at = size
    while at > 0:
        parent = (at - 1) >> 1
        if not _precedes(key, item, keys[parent], items[parent]):
            break
        keys[at], items[at] = keys[parent], items[parent]
        at = parent
    keys[at], items[at] = key, item
    return size + 1


@inner_kernel
def heap_pop(keys: Floats, items: Ints, size: int) -> int:
    """Remove a heap's least entry, which is at index 0, and return the new size."""
    size -= 1
    key, item = keys[size], items[size]
    at = 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and _precedes(keys[child + 1], items[child + 1], keys[child], items[child]):
            child += 1
        if not _precedes(keys[child], items[child], key, item):
            break
        keys[at], items[at] = keys[child], items[child]
        at = child
    keys[at], items[at] = key, item
    return size


def _emit_cttz(_typing: Any, word: Any) -> Any:
    return word(word), lambda _context, builder, _signature, values: builder.cttz(values[0], cgutils.true_bit)


def _emit_ctpop(_typing: Any, word: Any) -> Any:
    return word(word), lambda _context, builder, _signature, values: builder.ctpop(values[0])


trailing_zeros = cast("Callable[[int], int]", intrinsic(_emit_cttz))
"""Return the position of a word's lowest set bit. The word must not be 0. For kernels only."""
count_ones = cast("Callable[[int], int]", intrinsic(_emit_ctpop))
"""Return the number of set bits in a word. For kernels only."""


def new_stream(seed: int, *labels: int) -> Stream:
    """Return a seeded random number generator. Streams with different labels are independent."""
    return np.random.SeedSequence([seed % 2**64, *labels]).generate_state(1, np.uint64).astype(np.uint64)


@inner_kernel
def uniform(stream: Stream) -> float:
    """Draw a random number from [0, 1)."""
    stream[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = stream[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float((bits ^ (bits >> np.uint64(31))) >> np.uint64(11)) / 2.0**53


@inner_kernel
def below(stream: Stream, limit: int) -> int:
    """Draw a random whole number from [0, limit)."""
    return int(uniform(stream) * limit)
