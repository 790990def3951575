"""The way on for a greedy algorithm that has more to cover, while no single unit adds anything."""

import heapq

import numpy as np

from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.kernels.compiled import allocating_kernel
from rsuplan.model.links import FAR
from rsuplan.model.nearby import SiteIndex, site_index, sites_in_range
from rsuplan.model.problem import CABLED, NO_UNIT, WIRELESS, Problem


@allocating_kernel
def _cheapest_chain(
    index: SiteIndex,
    range_m: tuple[float, float],
    hop_limit: int,
    extra_costs: Floats,
    hopeful: Bools,
    covers: tuple[Ints, Ints],
    open_weights: Floats,
) -> list[int]:
    """Run Dijkstra's algorithm from all cabled rows to the first hopeful row that adds weight.

    Returns the chain from its far end. Under a hop limit a row is settled again when a dearer chain reaches
    it in fewer hops.
    """
    sites = len(index.sites)
    starts, elements = covers
    near = np.empty(sites + 1, np.int64)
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
        if hopeful[row]:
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
            for site in near[: sites_in_range(index, row % sites, range_m[row // sites], near)]:
                relay = sites + site
                total = cost + extra_costs[relay]
                better = total < offered_cost[relay] or hops + 1 < offered_hops[relay]
                if site != root and total < np.inf and better:
                    offered_cost[relay], offered_hops[relay] = total, hops + 1
                    heapq.heappush(waiting, (total, hops + 1, relay, len(settled) - 1, root))
    return chain


def cheapest_bridge(
    problem: Problem, prices: Floats, kind_at: Ints, open_weights: Floats, hopeful: Bools
) -> Ints:
    """Return the cheapest chain of rows, from a cabled one outwards, to a hopeful row that adds coverage.

    The chain may run through units that stand, and may begin by replacing a planned wireless unit with a
    cabled one, provided that this reaches at least as far. It is empty if there is none.
    """
    stands = np.stack([kind_at == CABLED, kind_at == WIRELESS])
    extra_costs = prices.reshape(2, -1).copy()
    if problem.range_m[CABLED] >= problem.range_m[WIRELESS]:
        replaced = extra_costs[:, kind_at == WIRELESS]
        extra_costs[CABLED, kind_at == WIRELESS] = np.maximum(replaced[CABLED] - replaced[WIRELESS], 0)
    else:
        extra_costs[CABLED, kind_at != NO_UNIT] = np.inf
    extra_costs[WIRELESS, kind_at == CABLED] = np.inf
    extra_costs[stands] = 0
    chain = _cheapest_chain(
        site_index(problem),
        problem.range_m,
        problem.hop_limit,
        extra_costs.ravel(),
        hopeful & ~stands.ravel(),
        (problem.covers.starts, problem.covers.elements),
        open_weights,
    )
    return np.array(chain[::-1], np.int64)
