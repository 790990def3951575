"""Maximum-entropy route flows: those nearest to a prior that meet targets on sums of edges.

With prior flows q, and sums y = A x, it minimises over the route flows x

    sum(x log(x / q) - x + q)  +  sum(huber((y - target) / slack))

Every route's flow is then its prior times exp(the multipliers of the sums that it adds to), so a route that
meets no target keeps its prior, and none is emptied. The dual has one bounded variable for each sum, and is
smooth, so SciPy's L-BFGS-B solves it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, minimize

from rsuplan.kernels.arrays import Floats

_MOST_ITERATIONS = 300
_TOLERANCE_GEH = 0.2
_LARGEST_EXPONENT = 20.0


@dataclass(frozen=True)
class Targets:
    """Flows that the routes should add up to, each on a set of edges.

    Attributes:
        sums: Targets by edges, with 1 for the edges that each sums.
        veh_h: The flow that each target asks for.
        slack_veh_h: The miss that is accepted for each factor of e by which routes are changed.
        lowest: The lower bound of each multiplier. Bounds keep a count that contradicts others from pulling
            ever harder. At 0, the target is only a floor.
        highest: The upper bound of each multiplier. At 0, the target is only a limit.
    """

    sums: sparse.csr_array
    veh_h: Floats
    slack_veh_h: Floats
    lowest: Floats | float
    highest: Floats | float


def fit_flows(passes: sparse.csr_array, prior_veh_h: Floats, targets: Sequence[Targets]) -> Floats:
    """Return the flow on each route. `passes` is routes by edges."""
    sums = sparse.vstack([each.sums for each in targets], format="csr")
    wanted, slack, lowest, highest = np.hstack(
        [np.broadcast_arrays(each.veh_h, each.slack_veh_h, each.lowest, each.highest) for each in targets]
    )
    edges = np.unique(sums.indices)
    sums, passes = sums[:, edges], passes[:, edges]
    edges_of_sums, routes_of_edges = sums.T, passes.T
    # In these units the dual's curvature is near 1 at the optimum, and its gradient is about a GEH.
    scale = np.sqrt(wanted + slack)

    def dual(scaled: Floats) -> tuple[float, Floats]:
        multipliers = scaled / scale
        exponents = passes @ (edges_of_sums @ multipliers)
        # A trial step may be wild. Going on in a straight line keeps the function finite and convex.
        tame = np.minimum(exponents, _LARGEST_EXPONENT)
        flows = prior_veh_h * np.exp(tame)
        value = (flows * (1 + exponents - tame)).sum() + (
            multipliers * (slack * multipliers / 2 - wanted)
        ).sum()
        return value, (sums @ (routes_of_edges @ flows) - wanted + slack * multipliers) / scale

    best = minimize(
        dual,
        np.zeros(len(wanted)),
        jac=True,
        method="L-BFGS-B",
        bounds=Bounds(lowest * scale, highest * scale),
        options={"maxiter": _MOST_ITERATIONS, "gtol": _TOLERANCE_GEH, "ftol": 0, "maxcor": 6},
    )
    exponents = passes @ (edges_of_sums @ (best.x / scale))
    return np.asarray(prior_veh_h * np.exp(np.minimum(exponents, _LARGEST_EXPONENT)))
