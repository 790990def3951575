"""Array types, and ragged arrays in compressed sparse row form. This module does not load Numba."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.signedinteger[Any]]
Bools = NDArray[np.bool_]


class Lists(NamedTuple):
    """A ragged array of whole numbers. Row r is `values[starts[r]:starts[r + 1]]`."""

    starts: Ints
    values: Ints

    def row(self, row: int) -> Ints:
        """Return the values of one row."""
        return self.values[self.starts[row] : self.starts[row + 1]]


def starts_of(sizes: Ints | Bools) -> Ints:
    """Return where rows of these sizes start, and where the last one ends."""
    starts = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=starts[1:])
    return starts


def spans(starts: Ints, rows: Ints) -> Ints:
    """Return the positions, in a ragged array's values, of all entries of some rows, row after row."""
    firsts = starts[rows].astype(np.int64)
    sizes = starts[rows + 1] - firsts
    packed = starts_of(sizes)
    positions: Ints = np.arange(packed[-1]) + np.repeat(firsts - packed[:-1], sizes)
    return positions
