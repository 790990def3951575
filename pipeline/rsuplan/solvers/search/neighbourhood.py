"""What the search needs beyond coverage: prices, links, and the sites worth trying from each row."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from rsuplan.kernels.arrays import Floats, Ints, Lists
from rsuplan.kernels.compiled import inline_kernel, kernel
from rsuplan.kernels.primitives import Stream, below, new_stream
from rsuplan.model.problem import CABLED, TOLERANCE, WIRELESS, Problem, per_problem
from rsuplan.solvers.prices import usable_prices
from rsuplan.solvers.search.link_bits import LinkBits, link_bits, relays_to

NEAREST = 32
FOLLOWERS = 64


class Neighbourhood(NamedTuple):
    """Tables by row. A list of sites is padded with -1 only if it is empty."""

    site_count: int
    links: LinkBits
    hop_limit: int
    prices: Floats
    nearest: Ints
    """The nearest sites where a unit of the row's kind may stand, the nearest first."""
    followers: Ints
    """A sample of the sites where a wireless unit would be linked to the row and reach beyond it."""
    cabled_sites: Ints
    small_cost: float
    """What a cheap unit costs."""


@inline_kernel
def _relays_further(links: Lists, bits: LinkBits, row: int, than: int) -> bool:
    for site in links.values[links.starts[row] : links.starts[row + 1]]:
        if not relays_to(bits, than, np.int64(site)):  # type: ignore[arg-type]
            return True
    return False


@kernel
def _sample_followers(
    links: Lists,
    bits: LinkBits,
    xy_m: Floats,
    inner_m: float,
    prices: Floats,
    stream: Stream,
    near: Ints,
    table: Ints,
) -> None:
    """Fill the table. Close to a cabled unit, a wireless one that relays no further is seldom worth a try."""
    sites = len(xy_m)
    for row in range(2 * sites):
        if prices[row] == np.inf:
            continue
        sender, count = row % sites, 0
        for site in links.values[links.starts[row] : links.starts[row + 1]]:
            if site == sender or prices[sites + site] == np.inf:
                continue
            apart_m2 = (xy_m[site, 0] - xy_m[sender, 0]) ** 2 + (xy_m[site, 1] - xy_m[sender, 1]) ** 2
            is_close = row < sites and inner_m > 0 and apart_m2 <= (inner_m + TOLERANCE) ** 2
            if not is_close or _relays_further(links, bits, sites + site, row):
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
def neighbourhood_of(problem: Problem) -> Neighbourhood:
    """Build the tables."""
    prices, sites = usable_prices(problem), problem.site_count
    cabled, wireless = (np.flatnonzero(np.isfinite(own)) for own in prices.reshape(2, sites))
    nearest = [_nearest_among(problem.xy_m, cabled)]
    nearest.append(nearest[0] if np.array_equal(cabled, wireless) else _nearest_among(problem.xy_m, wireless))
    followers = np.full((2 * sites, FOLLOWERS), -1, np.int32)
    near = np.empty(sites + 1, np.int64)
    bits, range_m = link_bits(problem.hearing), problem.hearing.range_m
    inner_m = range_m[CABLED] - range_m[WIRELESS]
    _sample_followers(problem.links, bits, problem.xy_m, inner_m, prices, new_stream(0), near, followers)
    table = np.ascontiguousarray(np.concatenate(nearest))
    paid = prices[(prices > 0) & (prices < np.inf)]
    small_cost = float(np.quantile(paid, 0.2, method="lower")) if len(paid) else 1.0
    return Neighbourhood(sites, bits, problem.hop_limit, prices, table, followers, cabled, small_cost)
