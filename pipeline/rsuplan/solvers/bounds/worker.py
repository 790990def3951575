"""One integer program in HiGHS, in this process or, with this module as the program, in its own.

HiGHS can go many seconds without asking whether to stop, but a process can always be ended.
"""

import math
import os
import pickle
import sys
import threading
import time
from typing import Any

import highspy

Call = tuple[str, tuple[Any, ...]]
Result = tuple[bool, float, list[float] | None]
"""Whether HiGHS came to an end, a bound on the objective, and the best values found."""


def solve_integer(highs: Any, seconds: float) -> Result:
    """Run HiGHS on the integer program that it holds, for at most so many seconds."""
    highs.setOptionValue("time_limit", seconds)
    highs.run()
    status, info, statuses = highs.getModelStatus(), highs.getInfo(), highspy.HighsModelStatus
    if status == statuses.kInfeasible:
        return True, -math.inf, None
    if status not in (statuses.kOptimal, statuses.kTimeLimit):
        return True, math.inf, None
    has_bound = math.isfinite(info.mip_dual_bound) and info.mip_node_count >= 0
    has_values = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    values = highs.getSolution().col_value if has_values else None
    return status == statuses.kOptimal, info.mip_dual_bound if has_bound else math.inf, values


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


def main() -> None:
    """Read the calls that build a program, and the wall-clock time to stop at; write the result."""
    threading.Thread(target=_end_with, args=(os.getppid(),), daemon=True).start()
    calls, stop_at = pickle.load(sys.stdin.buffer)
    highs = highspy.Highs()
    for name, arguments in calls:
        getattr(highs, name)(*arguments)
    pickle.dump(solve_integer(highs, max(stop_at - time.time(), 0.0)), sys.stdout.buffer)


if __name__ == "__main__":
    main()
