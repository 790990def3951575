"""Build a linear or integer program block by block, and run HiGHS on it so that it can be stopped."""

import math
import threading
import time
from dataclasses import dataclass, field
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from rsuplan.placement.model import Floats, Ints


@dataclass(frozen=True)
class Clock:
    """When work must end: at a time on the monotonic clock, or as soon as it is called off."""

    deadline: float
    called_off: threading.Event = field(default_factory=threading.Event)

    @property
    def left_s(self) -> float:
        """The time that is left."""
        return 0.0 if self.called_off.is_set() else max(self.deadline - time.monotonic(), 0.0)

    def within(self, seconds: float) -> "Clock":
        """Return a clock that runs out no later than so many seconds from now."""
        return Clock(min(self.deadline, time.monotonic() + seconds), self.called_off)


class Program:
    """A program to be maximised."""

    def __init__(self, clock: Clock, **options: Any) -> None:
        self.clock = clock
        self.highs: Any = highspy.Highs()
        for name, value in {"output_flag": False, "threads": 1, **options}.items():
            self.highs.setOptionValue(name, value)
        self.highs.changeObjectiveSense(highspy.ObjSense.kMaximize)

        def stop_if_late(event: Any) -> None:
            if clock.left_s == 0:
                event.interrupt()

        self.highs.cbMipInterrupt.subscribe(stop_if_late)

    def variables(
        self,
        gains: Floats,
        *,
        most: float = 1.0,
        whole: bool = False,
        entries: sparse.csr_array | None = None,
    ) -> Ints:
        """Add variables from 0 to `most`; `entries` has a line for each, with its part in the constraints."""
        first, count = self.highs.getNumCol(), len(gains)
        entries = sparse.csr_array((count, 1)) if entries is None else entries
        limits = np.zeros(count), np.full(count, most)
        self.highs.addCols(
            count, gains, *limits, entries.nnz, entries.indptr[:-1], entries.indices, entries.data
        )
        added = np.arange(first, first + count)
        if whole:
            self.highs.changeColsIntegrality(count, added, np.ones(count, np.uint8))
        return added

    def constrain(
        self, *terms: tuple[Any, Ints], least: Floats | float = -math.inf, most: Floats | float = math.inf
    ) -> Ints:
        """Add constraints on the sum of some terms, each a matrix times variables."""
        blocks = [sparse.csr_array(matrix, dtype=np.float64) for matrix, _ in terms]
        matrix, variables = sparse.hstack(blocks, format="csr"), np.concatenate([own for _, own in terms])
        first, count = self.highs.getNumRow(), matrix.shape[0]
        limits = np.zeros(count) + least, np.zeros(count) + most
        self.highs.addRows(
            count, *limits, matrix.nnz, matrix.indptr[:-1], variables[matrix.indices], matrix.data
        )
        return np.arange(first, first + count)

    def run(self) -> Any:
        """Solve, or go on from the last solution, and return HiGHS's model status."""
        # The limit is on all runs of this program together.
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + self.clock.left_s)
        self.highs.run()
        return self.highs.getModelStatus()


def incidence(lines: Ints, line_count: int) -> sparse.csr_array:
    """Return the matrix with a 1 in each column, on the line given for it; none where that is negative."""
    columns = np.flatnonzero(lines >= 0)
    return sparse.csr_array(
        (np.ones(len(columns)), (lines[columns], columns)), shape=(line_count, len(lines))
    )
