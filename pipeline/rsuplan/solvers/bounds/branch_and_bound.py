"""Best-first branch and bound on where the cabled units stand.

The node with the highest bound is always worked on next. It is first bounded (see `lagrangian`), and
reduced-cost fixing takes out the sites and links that no better layout can use. Then it is split, by the
number of cabled units or by halving a region. Once no split is left or needed, the integer program takes it.

A node is pruned when its bound does not beat the incumbent. Whenever the search stops,

    the bound on all layouts = max(the incumbent's objective, the bounds of the nodes left)
"""

import heapq
import itertools
import math
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace

import numpy as np

from rsuplan.kernels.arrays import Floats
from rsuplan.kernels.compiled import core_count
from rsuplan.solvers.bounds.cases import Case, Incumbent, Region, arcs_of, new_case, whole_map
from rsuplan.solvers.bounds.column_generation import best_dual
from rsuplan.solvers.bounds.highs import TimeLimit
from rsuplan.solvers.bounds.integer import solve_case
from rsuplan.solvers.bounds.lagrangian import Dual, evaluate_dual, score
from rsuplan.solvers.bounds.potentials import WarmStart, descend, potentials_are_affordable
from rsuplan.solvers.bounds.subgradient import ROUNDS, subgradient_bound
from rsuplan.solvers.formulation import LinkedLayout

MOST_ELEMENTS = 20_000
"""The most elements for branching. With more, and no potentials, the time goes to the subgradient method."""
MOST_CABLED_TO_ENUMERATE = 4
FIRST_SLICE_S = 6.0
MOST_BYTES = 500_000_000
"""The memory for the warm starts of waiting nodes. A node above its share drops arcs and potentials."""


@dataclass(frozen=True, eq=False)
class _Node:
    """A node of the search tree: a case that may still hold a better layout."""

    bound: float
    regions: tuple[Region, ...]
    start: WarmStart
    evaluated: bool = False
    attempts: int = 0
    """How often the integer program has run on the node."""


@dataclass(frozen=True, eq=False)
class _NodeResult:
    """What one piece of work on a node gives: the nodes that take its place, and maybe a layout."""

    nodes: tuple[_Node, ...] = ()
    layout: LinkedLayout | None = None
    leaf_bound: float = -math.inf
    """The bound of a node that no more can be done for, which still counts for the whole."""


def branch_and_bound(incumbent: Incumbent, deadline: float) -> tuple[LinkedLayout, float]:
    """Return the best layout found by the deadline, and a bound on the objective of all layouts."""
    has_many = np.count_nonzero(incumbent.packed.weights) > MOST_ELEMENTS
    is_large = has_many and not potentials_are_affordable(incumbent, np.isfinite(incumbent.prices))
    bound, dual = subgradient_bound(incumbent, rounds=ROUNDS * (20 if is_large else 1), deadline=deadline)
    if dual is None or is_large:
        return incumbent.best, bound

    order, time_limit, threads = itertools.count(), TimeLimit(deadline), core_count()
    root = _Node(bound, whole_map(incumbent), WarmStart(dual.scores.multipliers, dual.price))
    waiting = [(-bound, next(order), root)]
    running: set[Future[_NodeResult]] = set()
    leaf_bound = -math.inf
    with ThreadPoolExecutor(threads) as pool:
        try:
            while True:
                while (
                    waiting
                    and len(running) < threads
                    and time_limit.left_s > 0
                    and -waiting[0][0] >= incumbent.to_beat
                ):
                    running.add(pool.submit(_advance, incumbent, heapq.heappop(waiting)[2], time_limit))
                if not running:
                    break
                done, running = wait(running, return_when=FIRST_COMPLETED)
                for result in (future.result() for future in done):
                    if result.layout is not None:
                        best = max(incumbent.best, result.layout, key=incumbent.formulation.rank)
                        incumbent = replace(incumbent, best=best)
                    leaf_bound = max(leaf_bound, result.leaf_bound)
                    for node in result.nodes:
                        heapq.heappush(waiting, (-node.bound, -next(order), _lightened(node, len(waiting))))
        finally:
            time_limit.called_off.set()
    return incumbent.best, incumbent.settled(max(leaf_bound, -waiting[0][0] if waiting else -math.inf))


def _advance(incumbent: Incumbent, node: _Node, time_limit: TimeLimit) -> _NodeResult:
    """Do the next piece of work on a node: bound it, solve its integer program, or branch."""
    case = new_case(incumbent, node.regions, node.start.arcs)
    if case is None:
        return _NodeResult()
    if not node.evaluated:
        return _NodeResult((_evaluated(incumbent, node, case, time_limit),))

    branches = _branches(incumbent.problem.xy_m, case.regions)
    # With no links to model, or too many cabled units to place one by one, HiGHS branches better.
    whole = len(case.regions) == 1 and case.regions[0].least == case.regions[0].most
    crowded = whole and case.regions[0].least > MOST_CABLED_TO_ENUMERATE and node.attempts == 0
    if not branches or len(case.wireless) == 0 or crowded:
        slice_s = time_limit.left_s / 4 if crowded else FIRST_SLICE_S * 3.0 ** min(node.attempts, 20)
        dual = _column_dual(incumbent, case, node.start)
        case_limit = time_limit.within(slice_s) if len(case.wireless) else time_limit
        if (result := solve_case(incumbent, case, dual, case_limit)) is not None:
            bound = min(node.bound, result.bound)
            if result.finished:
                return _NodeResult(layout=result.layout, leaf_bound=bound)
            return _NodeResult((replace(node, bound=bound, attempts=node.attempts + 1),), result.layout)
    if not branches:
        return _NodeResult(leaf_bound=node.bound)
    return _NodeResult(tuple(_Node(node.bound, regions, node.start) for regions in branches))


def _evaluated(incumbent: Incumbent, node: _Node, case: Case, time_limit: TimeLimit) -> _Node:
    """Bound a node: by potentials if it has links to pay for and is not too large, else by its columns."""
    start = node.start

    def after(dual: Dual, start: WarmStart, *, evaluated: bool) -> _Node:
        return _Node(
            min(node.bound, dual.bound(incumbent)), _narrowed(incumbent, case, dual), start, evaluated
        )

    if len(case.wireless) > 0 and case.weights.any():
        if any(region.most == region.least + 1 for region in case.regions):
            return replace(node, evaluated=True)  # two counts are bounded best one by one
        if case.arcs is not None:
            dual, start = descend(incumbent, case, start, time_limit)
            # With far fewer arcs left, another descent is quick, and its potentials can reach further.
            has_shrunk = start.arcs is not None and 2 * len(start.arcs[0]) < len(case.arcs[0])
            return after(dual, start, evaluated=not has_shrunk)
        # Columns rule out many rows at little cost, so they come first.
        dual = _column_dual(incumbent, case, start)
        if potentials_are_affordable(incumbent, usable := case.allowed & dual.promising(incumbent)):
            return after(dual, replace(start, arcs=arcs_of(incumbent, case, usable)), evaluated=False)
    dual = best_dual(incumbent, case, start.multipliers, start.price, time_limit)
    return after(dual, replace(start, multipliers=dual.scores.multipliers, price=dual.price), evaluated=True)


def _branches(xy_m: Floats, regions: tuple[Region, ...]) -> list[tuple[Region, ...]]:
    """Return the children's regions: split an open count, or else the widest region.

    There are none if every cabled unit has its site.
    """
    undecided = [region for region in regions if region.least < len(region.sites)]
    if not undecided:
        return []
    region = max(
        undecided, key=lambda region: (region.most - region.least, np.ptp(xy_m[region.sites], axis=0).max())
    )
    rest = tuple(other for other in regions if other is not region)
    if region.least < region.most:
        middle = (region.least + region.most) // 2
        return [(*rest, replace(region, most=middle)), (*rest, replace(region, least=middle + 1))]
    sites_m = xy_m[region.sites]
    in_line = region.sites[np.argsort(sites_m[:, np.ptp(sites_m, axis=0).argmax()], kind="stable")]
    near, far = (np.sort(half) for half in np.array_split(in_line, 2))
    counts = [(here, region.least - here) for here in range(region.least + 1)]
    return [(*rest, Region(near, here, here), Region(far, there, there)) for here, there in counts]


def _narrowed(incumbent: Incumbent, case: Case, dual: Dual) -> tuple[Region, ...]:
    """Return a case's regions without the sites that reduced-cost fixing rules out."""
    promising = dual.promising(incumbent)
    kept = [region.sites[promising[region.sites]] for region in case.regions]
    return tuple(
        Region(sites, region.least, min(region.most, len(sites)))
        for sites, region in zip(kept, case.regions, strict=True)
    )


def _column_dual(incumbent: Incumbent, case: Case, start: WarmStart) -> Dual:
    """Return the dual solution that a warm start's multipliers give with plain columns."""
    scores = score(incumbent, case, start.multipliers, start.price, at_least=0)
    return evaluate_dual(incumbent, case, scores, start.price)


def _lightened(node: _Node, waiting: int) -> _Node:
    """Return a node without its arcs and potentials if they take more than its share of MOST_BYTES."""
    if node.evaluated and waiting * node.start.size_bytes > MOST_BYTES:
        return replace(node, start=WarmStart(node.start.multipliers, node.start.price))
    return node
