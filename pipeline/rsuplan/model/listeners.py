"""Which floods to play at once: one for each layout, or one for every possible unit."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from rsuplan.kernels.arrays import Bools, Floats, Ints, Lists
from rsuplan.kernels.compiled import kernel
from rsuplan.model.flood import Listener
from rsuplan.model.nearby import index_points
from rsuplan.model.radio import Radio

Units = tuple[Ints, Ints]
"""The sites and kinds of a layout's linked units."""


def each_layout(radio: Radio, xy_m: Floats, layouts: Sequence[Units]) -> Listener:
    """Return a listener whose rows have a flag for each layout."""
    sites, kinds = map(np.concatenate, zip(*layouts, strict=True))
    distinct, places = np.unique(sites, return_inverse=True)
    members = np.zeros((2, len(distinct), len(layouts)), np.float32)
    members[kinds, places, np.repeat(np.arange(len(layouts)), [len(own) for own, _ in layouts])] = 1
    index, members = index_points(xy_m[distinct]), np.hstack(list(members))

    def listen(vehicles_m: Floats) -> Bools:
        count, (starts, heard) = len(vehicles_m), radio.heard_by(vehicles_m, index)
        ones = np.ones(len(heard), np.float32)
        told = sparse.csr_array((ones, heard, starts), shape=(2 * count, len(distinct))) @ members
        return np.asarray(told[:count, : len(layouts)] + told[count:, len(layouts) :] > 0)

    return listen


@kernel
def _set_bits(heard: Lists, sites: int, words: NDArray[np.uint64]) -> None:
    for row in range(2 * len(words)):
        kind, vehicle = divmod(row, len(words))
        for site in heard.values[heard.starts[row] : heard.starts[row + 1]]:
            unit = kind * sites + site
            words[vehicle, unit >> 6] |= np.uint64(1) << np.uint64(unit & 63)


def every_unit(radio: Radio, xy_m: Floats) -> Listener:
    """Return a listener whose rows have a bit for each possible unit: `kind * sites + site`."""
    index, width = index_points(xy_m), -(-2 * len(xy_m) // 64)

    def listen(vehicles_m: Floats) -> NDArray[np.uint64]:
        words = np.zeros((len(vehicles_m), width), np.uint64)
        _set_bits(radio.heard_by(vehicles_m, index), len(xy_m), words)
        return words

    return listen
