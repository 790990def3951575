"""The way in to all solvers. It checks its arguments, and only then loads Numba and the algorithm."""

import math

from rsuplan.model.problem import Goal, Problem, Solution, require

ALGORITHMS = ("random", "cabled", "gain", "utility", "search", "exact")


def solve(
    problem: Problem,
    algorithm: str,
    goal: Goal,
    *,
    seed: int = 1,
    effort: float = 1.0,
    time_limit_s: float = 60.0,
) -> Solution:
    """Find a layout with one of ALGORITHMS.

    `seed` matters to `random`, `search` and `exact`; `effort` scales the steps of `search`; `time_limit_s`
    ends `exact`. Raises InputError if the goal is a share that no layout reaches. `cabled` stops short of
    a goal that needs new wireless units, so compare the solution's value with the goal.
    """
    require(algorithm in ALGORITHMS, f'There is no algorithm "{algorithm}". Use {", ".join(ALGORITHMS)}.')
    require(0 <= effort < math.inf, f"The effort is {effort}. Give 0 or more; 1 is the default.")
    require(time_limit_s >= 0, f"The time limit is {time_limit_s}. Give 0 seconds or more.")
    if algorithm in ("search", "exact"):
        from rsuplan.solvers.optimise import optimise

        limit_s = time_limit_s if algorithm == "exact" else None
        return optimise(problem, goal, seed=int(seed), effort=effort, time_limit_s=limit_s)

    from rsuplan.solvers.greedy import greedy_rows
    from rsuplan.solvers.rows import as_solution

    return as_solution(problem, greedy_rows(problem, algorithm, goal, seed=int(seed)))
