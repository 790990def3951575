"""Branch and bound on where the cabled units stand.

The case with the highest bound is always worked on next: first bounded, then split by the number of cabled
units or by halving a region, and once no split is left or needed, handed to the integer program.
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
from rsuplan.solvers.bounds.descent import Start, descend, is_affordable
from rsuplan.solvers.bounds.highs import Clock
from rsuplan.solvers.bounds.integer import solve_case
from rsuplan.solvers.bounds.lagrangian import Dual, evaluate_dual, score
from rsuplan.solvers.bounds.linear import best_dual
from rsuplan.solvers.bounds.subgradient import ROUNDS, subgradient_bound
from rsuplan.solvers.formulation import LinkedLayout

MOST_ELEMENTS = 20_000
"""Beyond this the linear programs are too slow, and the time goes to the subgradient method."""
MOST_CABLED_TO_ENUMERATE = 4
FIRST_SLICE_S = 6.0
MOST_BYTES = 500_000_000
"""If all waiting nodes were as large as one, and took more than this, it gives up its arcs and potentials."""


@dataclass(frozen=True, eq=False)
class Node:
    """A case that may still hold a better layout."""

    bound: float
    regions: tuple[Region, ...]
    start: Start
    evaluated: bool = False
    attempts: int = 0
    """How often the integer program has run on it."""


@dataclass(frozen=True, eq=False)
class Outcome:
    """What takes a node's place. One that no more can be done for still counts for the bound."""

    nodes: tuple[Node, ...] = ()
    layout: LinkedLayout | None = None
    stuck_bound: float = -math.inf


def _halves(xy_m: Floats, regions: tuple[Region, ...]) -> list[tuple[Region, ...]]:
    """Split an open count, or else the widest region; nothing if every cabled unit has its site."""
    undecided = [region for region in regions if region.least < len(region.sites)]
    if not undecided:
        return []
    region = max(undecided, key=lambda own: (own.most - own.least, np.ptp(xy_m[own.sites], axis=0).max()))
    rest = tuple(other for other in regions if other is not region)
    if region.least < region.most:
        middle = (region.least + region.most) // 2
        return [(*rest, replace(region, most=middle)), (*rest, replace(region, least=middle + 1))]
    own_m = xy_m[region.sites]
    in_line = region.sites[np.argsort(own_m[:, np.ptp(own_m, axis=0).argmax()], kind="stable")]
    near, far = (np.sort(half) for half in np.array_split(in_line, 2))
    counts = [(here, region.least - here) for here in range(region.least + 1)]
    return [(*rest, Region(near, here, here), Region(far, there, there)) for here, there in counts]


def _narrowed(incumbent: Incumbent, case: Case, dual: Dual) -> tuple[Region, ...]:
    promising = dual.promising(incumbent)
    kept = [region.sites[promising[region.sites]] for region in case.regions]
    return tuple(
        Region(sites, region.least, min(region.most, len(sites)))
        for sites, region in zip(kept, case.regions, strict=True)
    )


def _column_dual(incumbent: Incumbent, case: Case, start: Start) -> Dual:
    scores = score(incumbent, case, start.multipliers, start.price, at_least=0)
    return evaluate_dual(incumbent, case, scores, start.price)


def _evaluated(incumbent: Incumbent, node: Node, case: Case, clock: Clock) -> Node:
    """Bound a node: by potentials if it has links to pay for and is not too large, else by its columns."""
    start = node.start

    def after(dual: Dual, start: Start, *, evaluated: bool) -> Node:
        return Node(
            min(node.bound, dual.bound(incumbent)), _narrowed(incumbent, case, dual), start, evaluated
        )

    if len(case.wireless) > 0 and case.weights.any():
        if any(region.most == region.least + 1 for region in case.regions):
            return replace(node, evaluated=True)  # two counts are bounded best one by one
        if case.arcs is not None:
            dual, start = descend(incumbent, case, start, clock)
            # With far fewer arcs left, another descent is quick, and its potentials can reach further.
            has_shrunk = start.arcs is not None and 2 * len(start.arcs[0]) < len(case.arcs[0])
            return after(dual, start, evaluated=not has_shrunk)
        # Columns rule out many rows at little cost, so they come first.
        dual = _column_dual(incumbent, case, start)
        if is_affordable(incumbent, usable := case.allowed & dual.promising(incumbent)):
            return after(dual, replace(start, arcs=arcs_of(incumbent, case, usable)), evaluated=False)
    dual = best_dual(incumbent, case, start.multipliers, start.price, clock)
    return after(dual, replace(start, multipliers=dual.scores.multipliers, price=dual.price), evaluated=True)


def _lightened(node: Node, waiting: int) -> Node:
    if node.evaluated and waiting * node.start.size_bytes > MOST_BYTES:
        return replace(node, start=Start(node.start.multipliers, node.start.price))
    return node


def _advance(incumbent: Incumbent, node: Node, clock: Clock) -> Outcome:
    """Do the next piece of work on a node."""
    case = new_case(incumbent, node.regions, node.start.arcs)
    if case is None:
        return Outcome()
    if not node.evaluated:
        return Outcome((_evaluated(incumbent, node, case, clock),))

    halves = _halves(incumbent.formulation.problem.xy_m, case.regions)
    # With no links to model, or too many cabled units to place one by one, HiGHS branches better.
    whole = len(case.regions) == 1 and case.regions[0].least == case.regions[0].most
    crowded = whole and case.regions[0].least > MOST_CABLED_TO_ENUMERATE and node.attempts == 0
    if not halves or len(case.wireless) == 0 or crowded:
        slice_s = clock.left_s / 4 if crowded else FIRST_SLICE_S * 3.0 ** min(node.attempts, 20)
        dual = _column_dual(incumbent, case, node.start)
        own_clock = clock.within(slice_s) if len(case.wireless) else clock
        if (result := solve_case(incumbent, case, dual, own_clock)) is not None:
            bound = min(node.bound, result.bound)
            if result.finished:
                return Outcome(layout=result.layout, stuck_bound=bound)
            return Outcome((replace(node, bound=bound, attempts=node.attempts + 1),), result.layout)
    if not halves:
        return Outcome(stuck_bound=node.bound)
    return Outcome(tuple(Node(node.bound, regions, node.start) for regions in halves))


def branch_and_bound(incumbent: Incumbent, deadline: float) -> tuple[LinkedLayout, float]:
    """Return the best layout found by the deadline, and a bound on the objective of all."""
    is_large = np.count_nonzero(incumbent.formulation.packed.weights) > MOST_ELEMENTS
    bound, dual = subgradient_bound(incumbent, rounds=ROUNDS * (20 if is_large else 1), deadline=deadline)
    if dual is None or is_large:
        return incumbent.best, bound

    order, clock, threads = itertools.count(), Clock(deadline), core_count()
    waiting = [
        (-bound, next(order), Node(bound, whole_map(incumbent), Start(dual.scores.multipliers, dual.price)))
    ]
    running: set[Future[Outcome]] = set()
    stuck_bound = -math.inf
    with ThreadPoolExecutor(threads) as pool:
        try:
            while True:
                while (
                    waiting
                    and len(running) < threads
                    and clock.left_s > 0
                    and -waiting[0][0] >= incumbent.to_beat
                ):
                    running.add(pool.submit(_advance, incumbent, heapq.heappop(waiting)[2], clock))
                if not running:
                    break
                done, running = wait(running, return_when=FIRST_COMPLETED)
                for outcome in (future.result() for future in done):
                    if outcome.layout is not None:
                        incumbent = replace(
                            incumbent,
                            best=max(incumbent.best, outcome.layout, key=incumbent.formulation.rank),
                        )
                    stuck_bound = max(stuck_bound, outcome.stuck_bound)
                    for node in outcome.nodes:
                        heapq.heappush(waiting, (-node.bound, -next(order), _lightened(node, len(waiting))))
        finally:
            clock.called_off.set()
    return incumbent.best, incumbent.settled(max(stuck_bound, -waiting[0][0] if waiting else -math.inf))
