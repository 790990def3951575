"""What the search knows of a problem beyond coverage: prices, and the sites worth trying from each row."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from rsuplan.kernels.arrays import Floats, Ints
from rsuplan.kernels.compiled import kernel
from rsuplan.kernels.random_numbers import Stream, below, new_stream
from rsuplan.model.nearby import SiteIndex, in_range, site_index, sites_in_range
from rsuplan.model.problem import CABLED, WIRELESS, Problem, per_problem
from rsuplan.solvers.prices import usable_prices

NEAREST = 32
FOLLOWERS = 64


class Terrain(NamedTuple):
    """Tables by row. A list of sites is padded with -1 only if it is empty."""

    xy_m: Floats
    range_m: tuple[float, float]
    hop_limit: int
    prices: Floats
    nearest: Ints
    """The nearest sites where a unit of the row's kind may stand, the nearest first."""
    followers: Ints
    """A sample of the sites where a wireless unit would hear the row and reach beyond it."""
    cabled_sites: Ints
    small_cost: float
    """What a cheap unit costs."""


@kernel
def _sample_followers(
    index: SiteIndex, range_m: tuple[float, float], prices: Floats, stream: Stream, near: Ints, table: Ints
) -> None:
    sites = len(index.sites)
    inner_m = range_m[CABLED] - range_m[WIRELESS]
    for row in range(2 * sites):
        if prices[row] == np.inf:
            continue
        sender, count = row % sites, 0
        for site in near[: sites_in_range(index, sender, range_m[row // sites], near)]:
            eclipsed = row < sites and inner_m > 0 and in_range(index.xy_m, sender, site, inner_m)
            if site != sender and prices[sites + site] < np.inf and not eclipsed:
                near[count] = site
                count += 1
        for at in range(min(count, FOLLOWERS)):
            other = at + below(stream, count - at)
            table[row, at], near[other] = near[other], near[at]
        if count > 0:
            for at in range(count, FOLLOWERS):
                table[row, at] = table[row, at - count]


def _nearest_among(xy_m: Floats, allowed: Ints) -> Ints:
    if len(allowed) == 0:
        return np.full((len(xy_m), NEAREST), -1, np.int32)
    ranks = np.arange(NEAREST) % len(allowed) + 1
    found: Ints = allowed.astype(np.int32)[KDTree(xy_m[allowed]).query(xy_m, ranks)[1]]
    return found


@per_problem
def terrain_of(problem: Problem) -> Terrain:
    """Build the tables."""
    prices, sites = usable_prices(problem), problem.site_count
    cabled, wireless = (np.flatnonzero(np.isfinite(own)) for own in prices.reshape(2, sites))
    nearest = [_nearest_among(problem.xy_m, cabled)]
    nearest.append(nearest[0] if np.array_equal(cabled, wireless) else _nearest_among(problem.xy_m, wireless))
    followers = np.full((2 * sites, FOLLOWERS), -1, np.int32)
    near = np.empty(sites + 1, np.int64)
    _sample_followers(site_index(problem), problem.range_m, prices, new_stream(0), near, followers)
    table = np.ascontiguousarray(np.concatenate(nearest))
    paid = prices[(prices > 0) & (prices < np.inf)]
    small_cost = float(np.quantile(paid, 0.2, method="lower")) if len(paid) else 1.0
    return Terrain(
        problem.xy_m, problem.range_m, problem.hop_limit, prices, table, followers, cabled, small_cost
    )
