"""The algorithm `busiest`: what an engineer would do with no model, for a plan to be compared with.

It takes the junctions in order of their traffic, and gives each a cabled unit on the nearest allowed site,
unless that would stand within one range of another unit. Of several sites about as near, such as its corners,
it takes the one with the best view. Junctions on roads that must be served come first.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np
from scipy.spatial import KDTree

from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.model.problem import TOLERANCE, RoadGraph

_ARMS_OF_A_JUNCTION = 3
_AS_NEAR_M = 10.0


def busiest_first(graph: RoadGraph, flows: Floats, required: Bools | None = None) -> Ints:
    """Return the sites on roads: the junctions by falling traffic, and then the others likewise.

    `flows` is each segment's traffic in any unit, and `required` flags those that must be served.
    """
    arms = graph.by_site(np.ones(len(flows)))
    is_required = (
        np.zeros(len(arms), np.bool_) if required is None else graph.by_site(required.astype(float)) > 0
    )
    order = np.lexsort((-graph.by_site(flows), arms < _ARMS_OF_A_JUNCTION, ~is_required))
    return np.asarray(order[arms[order] > 0])


def busiest_sites(
    xy_m: Floats,
    junctions: Ints,
    prices: Floats,
    standing: Ints,
    *,
    view: Callable[[int], float],
    range_m: float,
    budget: float = math.inf,
) -> Iterator[int]:
    """Yield the sites of new cabled units, in order, for as long as the budget and the spacing allow.

    Args:
        xy_m: The sites' positions.
        junctions: From `busiest_first`.
        prices: By site, what a new cabled unit costs; infinite where none may stand.
        standing: The sites of the units that work already.
        view: How much traffic hears a unit on a site.
        range_m: A cabled unit's range.
        budget: The most that may be spent.
    """
    allowed = np.flatnonzero(np.isfinite(prices))
    if len(allowed) == 0:
        return
    index = KDTree(xy_m[allowed])
    apart_m, _ = index.query(xy_m[junctions])
    is_free = np.ones(len(allowed), np.bool_)

    def keep_clear_of(site: int) -> None:
        is_free[index.query_ball_point(xy_m[site], max(range_m - TOLERANCE, 0))] = False

    for site in standing.tolist():
        keep_clear_of(site)
    # A site within half a range serves its junction well. Others are used only once those are taken.
    for at in np.argsort(apart_m > range_m / 2, kind="stable").tolist():
        near = np.sort(index.query_ball_point(xy_m[junctions[at]], apart_m[at] + _AS_NEAR_M))
        sites = allowed[near[is_free[near]]]
        if choices := sites[prices[sites] <= budget + TOLERANCE].tolist():
            site = max(choices, key=view)
            budget -= prices[site]
            keep_clear_of(site)
            yield site
