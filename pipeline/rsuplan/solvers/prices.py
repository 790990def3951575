"""What each possible unit adds to the cost."""

import numpy as np

from rsuplan.kernels.arrays import Floats
from rsuplan.model.links import FAR, fewest_hops
from rsuplan.model.problem import CABLED, NO_UNIT, WIRELESS, Problem, per_problem


@per_problem
def prices(problem: Problem) -> Floats:
    """Return what each row adds to the cost: nothing if it is installed, infinity if it cannot be had."""
    costs = np.where(problem.existing == NO_UNIT, problem.costs, np.inf)
    for kind in (CABLED, WIRELESS):
        costs[kind, problem.existing == kind] = 0
    return costs.ravel()


@per_problem
def usable_prices(problem: Problem) -> Floats:
    """Return `prices`, with infinity for the wireless units that no chain of allowed units can link."""
    costs = prices(problem).reshape(2, -1).copy()
    cabled, wireless = np.isfinite(costs)
    hops, _ = fewest_hops(problem.hearing, problem.hop_limit, cabled, wireless)
    costs[WIRELESS, hops == FAR] = np.inf
    return costs.ravel()
