"""A binary heap in two arrays, for kernels. The least key comes first, and among equals the least item."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from rsuplan.kernels.arrays import Floats, Ints
from rsuplan.kernels.compiled import inner_kernel


@inner_kernel
def _before(key: float, item: int, other_key: float, other_item: int) -> bool:
    return key < other_key or (key == other_key and item < other_item)


@inner_kernel
def heap_push(keys: Floats, items: Ints, size: int, key: float, item: int) -> int:
    """Add an entry, and return the new size."""
    at = size
    while at > 0:
        parent = (at - 1) >> 1
        if not _before(key, item, keys[parent], items[parent]):
            break
        keys[at], items[at] = keys[parent], items[parent]
        at = parent
    keys[at], items[at] = key, item
    return size + 1


@inner_kernel
def heap_pop(keys: Floats, items: Ints, size: int) -> int:
    """Remove the entry at index 0, and return the new size."""
    size -= 1
    key, item = keys[size], items[size]
    at = 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and _before(keys[child + 1], items[child + 1], keys[child], items[child]):
            child += 1
        if not _before(keys[child], items[child], key, item):
            break
        keys[at], items[at] = keys[child], items[child]
        at = child
    keys[at], items[at] = key, item
    return size


# JOINED: The processor's bit-counting instructions, for kernels.


def _trailing_zeros(_typing: Any, word: Any) -> Any:
    return word(word), lambda _context, builder, _signature, values: builder.cttz(values[0], cgutils.true_bit)


def _count_ones(_typing: Any, word: Any) -> Any:
    return word(word), lambda _context, builder, _signature, values: builder.ctpop(values[0])


trailing_zeros = cast("Callable[[int], int]", intrinsic(_trailing_zeros))
count_ones = cast("Callable[[int], int]", intrinsic(_count_ones))


# JOINED: Random numbers for kernels (SplitMix64), the same on every platform and version of NumPy.

Stream = NDArray[np.uint64]


def new_stream(seed: int, *labels: int) -> Stream:
    """Return the state of a generator. Streams with different labels are independent."""
    return np.random.SeedSequence([seed % 2**64, *labels]).generate_state(1, np.uint64).astype(np.uint64)


@inner_kernel
def uniform(stream: Stream) -> float:
    """Draw from [0, 1)."""
    stream[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = stream[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float((bits ^ (bits >> np.uint64(31))) >> np.uint64(11)) / 2.0**53


@inner_kernel
def below(stream: Stream, limit: int) -> int:
    """Draw a whole number from [0, limit)."""
    return int(uniform(stream) * limit)
