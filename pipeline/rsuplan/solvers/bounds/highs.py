"""Build a linear or integer program block by block, and run HiGHS on it so that it can be stopped."""

import math
import pickle
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass, field
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from rsuplan.errors import RsuplanError
from rsuplan.kernels.arrays import Floats, Ints
from rsuplan.solvers.bounds import worker

UNBROKEN_S = 0.7
"""The longest that HiGHS runs at a stretch in this process."""
GRACE_S = 2.0
"""How long after the deadline a process that runs HiGHS may still answer."""


@dataclass(frozen=True)
class TimeLimit:
    """When work must end: at a time on the monotonic clock, or as soon as it is called off."""

    deadline: float
    called_off: threading.Event = field(default_factory=threading.Event)

    @property
    def left_s(self) -> float:
        """The time that is left."""
        return 0.0 if self.called_off.is_set() else max(self.deadline - time.monotonic(), 0.0)

    def within(self, seconds: float) -> "TimeLimit":
        """Return a limit that runs out no later than so many seconds from now."""
        return TimeLimit(min(self.deadline, time.monotonic() + seconds), self.called_off)


class Program:
    """A linear or mixed-integer program to be maximised by HiGHS within a time limit."""

    def __init__(self, time_limit: TimeLimit, **options: Any) -> None:
        self.time_limit = time_limit
        self.highs: Any = highspy.Highs()
        self.calls: list[worker.Call] = []
        for name, value in {"output_flag": False, "threads": 1, **options}.items():
            self._call("setOptionValue", name, value)
        self._call("changeObjectiveSense", highspy.ObjSense.kMaximize)

    def _call(self, name: str, *arguments: Any) -> None:
        self.calls.append((name, arguments))
        getattr(self.highs, name)(*arguments)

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
        self._call(
            "addCols", count, gains, *limits, entries.nnz, entries.indptr[:-1], entries.indices, entries.data
        )
        added = np.arange(first, first + count)
        if whole:
            self._call("changeColsIntegrality", count, added, np.ones(count, np.uint8))
        return added

    def constrain(
        self, *terms: tuple[Any, Ints], least: Floats | float = -math.inf, most: Floats | float = math.inf
    ) -> Ints:
        """Add constraints on the sum of some terms, each a matrix times variables."""
        blocks = [sparse.csr_array(matrix, dtype=np.float64) for matrix, _ in terms]
        matrix, variables = (
            sparse.hstack(blocks, format="csr"),
            np.concatenate([columns for _, columns in terms]),
        )
        first, count = self.highs.getNumRow(), matrix.shape[0]
        limits = np.zeros(count) + least, np.zeros(count) + most
        self._call(
            "addRows", count, *limits, matrix.nnz, matrix.indptr[:-1], variables[matrix.indices], matrix.data
        )
        return np.arange(first, first + count)

    def solve_linear(self) -> bool:
        """Solve the linear program from its last basis, and tell whether the optimum was reached."""
        while True:
            # The limit is on all runs of this program together.
            limit_s = self.highs.getRunTime() + min(self.time_limit.left_s, UNBROKEN_S)
            self.highs.setOptionValue("time_limit", limit_s)
            self.highs.run()
            status = self.highs.getModelStatus()
            if status != highspy.HighsModelStatus.kTimeLimit or self.time_limit.left_s == 0:
                return bool(status == highspy.HighsModelStatus.kOptimal)

    def solve_integer(self) -> worker.Result:
        """Solve an easy program here, and start any other again in a process that can be ended at once."""
        result = worker.solve_integer(self.highs, min(self.time_limit.left_s, UNBROKEN_S))
        if result[0] or self.time_limit.left_s < UNBROKEN_S:
            return result
        return self._solve_apart() or result

    def _solve_apart(self) -> worker.Result | None:
        """Solve the integer program in a process of its own. Returns None if that had to be ended."""
        command, pipe = [sys.executable, "-P", "-m", worker.__name__], subprocess.PIPE
        with tempfile.TemporaryFile() as request:
            pickle.dump((self.calls, time.time() + self.time_limit.left_s), request)
            request.seek(0)
            process = subprocess.Popen(command, stdin=request, stdout=pipe, stderr=pipe)
        with process:
            while (
                not self.time_limit.called_off.is_set()
                and time.monotonic() < self.time_limit.deadline + GRACE_S
            ):
                try:
                    answer, complaint = process.communicate(timeout=0.1)
                except subprocess.TimeoutExpired:
                    continue
                if process.returncode > 0:
                    raise RsuplanError(f"HiGHS failed: {complaint.decode(errors='replace').strip()}")
                return pickle.loads(answer) if process.returncode == 0 else None
            process.kill()
        return None


def incidence(lines: Ints, line_count: int) -> sparse.csr_array:
    """Return the matrix with a 1 in each column, on the line given for it; none where that is negative."""
    columns = np.flatnonzero(lines >= 0)
    return sparse.csr_array(
        (np.ones(len(columns)), (lines[columns], columns)), shape=(line_count, len(lines))
    )
