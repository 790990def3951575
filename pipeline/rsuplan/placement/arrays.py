"""Small operations on ragged arrays, which are stored as `starts` and values."""

import numpy as np

from rsuplan.placement.model import Ints


def starts_of(sizes: Ints) -> Ints:
    """Return where rows of these sizes start, and where the last one ends."""
    starts = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=starts[1:])
    return starts


def spans(starts: Ints, rows: Ints) -> Ints:
    """Return the positions of all values of these rows, row after row."""
    firsts = starts[rows].astype(np.int64)
    sizes = starts[rows + 1] - firsts
    packed = starts_of(sizes)
    positions: Ints = np.arange(packed[-1]) + np.repeat(firsts - packed[:-1], sizes)
    return positions
