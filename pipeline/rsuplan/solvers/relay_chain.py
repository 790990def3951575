"""The cheapest chain of relays to a unit that adds coverage, by Dijkstra's algorithm over the links.

A chain's cost is the sum of the prices of its units that do not yet stand. A greedy algorithm needs one when
more can be covered but no single linked unit adds anything, and the search uses one as a perturbation.
"""

import heapq

import numpy as np

from rsuplan.kernels.arrays import Bools, Floats, Ints, Lists
from rsuplan.kernels.compiled import allocating_kernel, kernel
from rsuplan.model.links import FAR
from rsuplan.model.problem import CABLED, WIRELESS, Problem, per_problem


def cheapest_chain(
    problem: Problem, prices: Floats, kind_at: Ints, open_weights: Floats, promising: Bools
) -> Ints:
    """Return the cheapest chain of rows, from a cabled one outwards, to a promising row that adds coverage.

    The chain may run through units that stand, and may begin by replacing a planned wireless unit with a
    cabled one, provided that this relays to all the same sites. It is empty if there is none.
    """
    stands = np.stack([kind_at == CABLED, kind_at == WIRELESS])
    extra_costs = prices.reshape(2, -1).copy()
    replaced = np.flatnonzero(kind_at == WIRELESS)
    keeps_links = _cabled_keeps_links(problem)[replaced]
    more = np.maximum(extra_costs[CABLED, replaced] - extra_costs[WIRELESS, replaced], 0)
    extra_costs[CABLED, replaced] = np.where(keeps_links, more, np.inf)
    extra_costs[WIRELESS, kind_at == CABLED] = np.inf
    extra_costs[stands] = 0
    chain = _dijkstra(
        problem.links,
        problem.hop_limit,
        extra_costs.ravel(),
        promising & ~stands.ravel(),
        (problem.covers.starts, problem.covers.elements),
        open_weights,
    )
    return np.array(chain[::-1], np.int64)


@allocating_kernel
def _dijkstra(
    links: Lists,
    hop_limit: int,
    extra_costs: Floats,
    promising: Bools,
    covers: tuple[Ints, Ints],
    open_weights: Floats,
) -> list[int]:
    """Run Dijkstra's algorithm from all cabled rows to the first promising row that adds weight.

    Returns the chain from its far end. Under a hop limit a row is settled again when a dearer chain reaches
    it in fewer hops.
    """
    sites = len(extra_costs) // 2
    starts, elements = covers
    settled_hops = np.full(2 * sites, FAR)
    offered_cost, offered_hops = np.full(2 * sites, np.inf), np.full(2 * sites, FAR)
    waiting = [(extra_costs[row], 0, row, -1, row) for row in range(sites) if extra_costs[row] < np.inf]
    heapq.heapify(waiting)
    settled = [(0, 0) for _ in range(0)]
    chain = [0 for _ in range(0)]
    while waiting:
        cost, hops, row, previous, root = heapq.heappop(waiting)
        if hops >= settled_hops[row]:
            continue
        settled_hops[row] = hops if hop_limit < sites else 0
        settled.append((row, previous))
        if promising[row]:
            gain = 0.0
            for at in range(starts[row], starts[row + 1]):
                gain += open_weights[elements[at]]
            if gain > 0:
                at = len(settled) - 1
                while at >= 0:
                    row, at = settled[at]
                    chain.append(row)
                break
        if hops < hop_limit:
            for site in links.values[links.starts[row] : links.starts[row + 1]]:
                relay = sites + site
                total = cost + extra_costs[relay]
                better = total < offered_cost[relay] or hops + 1 < offered_hops[relay]
                if site != root and total < np.inf and better:
                    offered_cost[relay], offered_hops[relay] = total, hops + 1
                    heapq.heappush(waiting, (total, hops + 1, relay, len(settled) - 1, root))
    return chain


@per_problem
def _cabled_keeps_links(problem: Problem) -> Bools:
    """Return, by site, whether a cabled unit there relays to every site that a wireless one does."""
    keeps = np.ones(problem.site_count, np.bool_)
    _compare_kinds(problem.links, np.full(problem.site_count, -1), keeps)
    return keeps


@kernel
def _compare_kinds(links: Lists, marks: Ints, keeps: Bools) -> None:
    sites = len(keeps)
    for site in range(sites):
        for other in links.values[links.starts[site] : links.starts[site + 1]]:
            marks[other] = site
        for other in links.values[links.starts[sites + site] : links.starts[sites + site + 1]]:
            keeps[site] &= marks[other] == site
