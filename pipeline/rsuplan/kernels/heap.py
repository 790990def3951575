"""A binary heap in two arrays, for kernels. The least key comes first, and among equals the least item."""

from rsuplan.kernels.arrays import Floats, Ints
from rsuplan.kernels.compiled import inner_kernel


@inner_kernel
def _before(key: float, item: int, other_key: float, other_item: int) -> bool:
    return key < other_key or (key == other_key and item < other_item)


@inner_kernel
def push(keys: Floats, items: Ints, size: int, key: float, item: int) -> int:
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
def pop(keys: Floats, items: Ints, size: int) -> int:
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
