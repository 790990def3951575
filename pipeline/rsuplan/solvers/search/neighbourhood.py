"""The neighbourhood of simulated annealing: candidate lists of the sites worth trying from each row.

The links are kept as bits too, so that a move can ask about one sender and one site at a time.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from rsuplan.kernels.arrays import Floats, Ints, Lists, starts_of
from rsuplan.kernels.compiled import inline_kernel, kernel
from rsuplan.kernels.primitives import Stream, below, new_stream
from rsuplan.model.nearby import index_points
from rsuplan.model.problem import CABLED, TOLERANCE, WIRELESS, Hearing, Problem, per_problem
from rsuplan.solvers.rows import usable_prices

NEAREST = 32
FOLLOWERS = 64


class LinkBits(NamedTuple):
    """The table of links as bits.

    Sites are ranked so that neighbours are close, and a row keeps only the words that span its links.
    """

    ranks: Ints
    spans: Ints
    """By row: where its words start and end, and where the word of rank 0 would be."""
    words: Ints


class Neighbourhood(NamedTuple):
    """The tables by row that moves draw from. A list of sites holds -1 only if it is empty."""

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


@per_problem
def neighbourhood_of(problem: Problem) -> Neighbourhood:
    """Return a problem's candidate lists, links and prices in the form that moves use."""
    prices, sites = usable_prices(problem), problem.site_count
    cabled, wireless = (np.flatnonzero(np.isfinite(of_kind)) for of_kind in prices.reshape(2, sites))
    nearest = [_nearest_among(problem.xy_m, cabled)]
    nearest.append(nearest[0] if np.array_equal(cabled, wireless) else _nearest_among(problem.xy_m, wireless))
    followers = np.full((2 * sites, FOLLOWERS), -1, np.int32)
    near = np.empty(sites + 1, np.int64)
    bits, range_m = _link_bits(problem.hearing), problem.hearing.range_m
    inner_m = range_m[CABLED] - range_m[WIRELESS]
    _sample_followers(problem.links, bits, problem.xy_m, inner_m, prices, new_stream(0), near, followers)
    table = np.ascontiguousarray(np.concatenate(nearest))
    paid = prices[(prices > 0) & (prices < np.inf)]
    small_cost = float(np.quantile(paid, 0.2, method="lower")) if len(paid) else 1.0
    return Neighbourhood(sites, bits, problem.hop_limit, prices, table, followers, cabled, small_cost)


@inline_kernel
def relays_to(bits: LinkBits, row: int, site: int) -> int:
    """Return 1 if a row's unit can relay to a site, and else 0."""
    rank, span = np.uint64(bits.ranks[np.uint64(site)]), np.uint64(row)
    at = bits.spans[span, 2] + np.int64(rank >> np.uint64(6))
    if at < bits.spans[span, 0] or at >= bits.spans[span, 1]:
        return 0
    return int(bits.words[np.uint64(at)] >> np.int64(rank & np.uint64(63)) & 1)


def _link_bits(hearing: Hearing) -> LinkBits:
    """Pack the links as bits. Each row of a `Hearing` is in rank order, and a closed site's may be empty."""
    links, ranks = hearing.links, np.argsort(index_points(hearing.xy_m).points)
    filled = np.diff(links.starts) > 0
    firsts, lasts = np.zeros(len(filled), np.int64), np.full(len(filled), -1)
    firsts[filled] = ranks[links.values[links.starts[:-1][filled]]] >> 6
    lasts[filled] = ranks[links.values[links.starts[1:][filled] - 1]] >> 6
    starts = starts_of(lasts - firsts + 1)
    spans = np.column_stack([starts[:-1], starts[1:], starts[:-1] - firsts])
    bits = LinkBits(ranks, spans, np.zeros(starts[-1], np.int64))
    _set_bits(links, bits)
    return bits


@kernel
def _set_bits(links: Lists, bits: LinkBits) -> None:
    for row in range(len(bits.spans)):
        for site in links.values[links.starts[row] : links.starts[row + 1]]:
            bits.words[bits.spans[row, 2] + (bits.ranks[site] >> 6)] |= 1 << (bits.ranks[site] & 63)


@inline_kernel
def _relays_further(links: Lists, bits: LinkBits, row: int, than: int) -> bool:
    """Tell whether a row can relay to some site that the row `than` cannot."""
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
    """Fill `table` with a sample of each row's followers.

    Close to a cabled unit, a wireless one that relays no further is seldom worth a try, and is left out.
    """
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
    """Return, by site, the NEAREST nearest of the allowed sites, repeated if there are fewer."""
    if len(allowed) == 0:
        return np.full((len(xy_m), NEAREST), -1, np.int32)
    ranks = np.arange(NEAREST) % len(allowed) + 1
    found: Ints = allowed.astype(np.int32)[KDTree(xy_m[allowed]).query(xy_m, ranks)[1]]
    return found
