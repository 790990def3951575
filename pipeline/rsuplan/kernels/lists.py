"""Building a ragged array with a kernel, on all cores, without knowing its rows' sizes beforehand."""

from collections.abc import Callable

import numpy as np

from rsuplan.kernels.arrays import Ints, Lists, starts_of
from rsuplan.kernels.compiled import in_threads

SAMPLED_ROWS = 256
ENTRIES_A_BATCH = 500_000
MOST_ROWS_A_BATCH = 1024

Fill = Callable[[Ints, Ints, Ints], int]
"""A kernel that takes rows, room for their sizes and a buffer, and returns how many rows it wrote.

It stops as soon as the longest possible row would no longer fit in the buffer.
"""


def fill_rows(fill: Fill, rows: Ints, buffer: Ints) -> tuple[Ints, Ints]:
    """Return the sizes and the values of some rows. The buffer must have room for the longest."""
    sizes = np.zeros(len(rows), np.int64)
    done, parts = 0, [np.empty(0, np.int32)]
    while done < len(rows):
        left = sizes[done:]
        done += fill(rows[done:], left, buffer)
        parts.append(buffer[: left.sum()].copy())
    return sizes, parts[-1] if len(parts) == 2 else np.concatenate(parts)


def build_lists(
    new_fill: Callable[[], Fill], rows: Ints, *, row_count: int, longest: int, check: Callable[[float], None]
) -> Lists:
    """Return `row_count` lists, of which all but the ascending `rows` are empty.

    Args:
        new_fill: Makes a `Fill` with working memory of its own, for one thread.
        rows: The rows to fill.
        row_count: The number of rows in all.
        longest: The most values in a row.
        check: Is told the number of values in all, first as an estimate, and may raise.
    """
    idle: list[tuple[Fill, Ints]] = []

    def work(batch: Ints) -> tuple[Ints, Ints]:
        try:
            worker = idle.pop()
        except IndexError:
            worker = new_fill(), np.empty(longest + 2 * ENTRIES_A_BATCH, np.int32)
        filled = fill_rows(worker[0], batch, worker[1])
        idle.append(worker)
        return filled

    sample = rows[np.linspace(0, len(rows) - 1, min(SAMPLED_ROWS, len(rows))).astype(np.int64)]
    row_size = 1 + sum(work(batch)[0].sum() for batch in np.array_split(sample, 16)) / max(len(sample), 1)
    check(row_size * len(rows))

    step = min(int(ENTRIES_A_BATCH / row_size) + 1, MOST_ROWS_A_BATCH)
    batches = [rows[first : first + step] for first in range(0, len(rows), step)]
    sizes, end = np.zeros(row_count, np.int64), 0
    # Pages that are never written take no memory, so room to spare is free, unlike joining the batches.
    values = np.empty(int(1.5 * row_size * len(rows)), np.int32)
    for batch, (batch_sizes, part) in zip(batches, in_threads(work, batches), strict=True):
        sizes[batch] = batch_sizes
        end += len(part)
        check(end)
        if end > len(values):
            values.resize(int(1.25 * end), refcheck=False)
        values[end - len(part) : end] = part
    values.resize(end, refcheck=False)
    return Lists(starts_of(sizes), values)
