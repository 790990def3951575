"""Branch and bound on where the cabled units stand.

The case with the highest bound is always worked on next: first appraised, then split by the number of cabled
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
from rsuplan.solvers.bounds.cases import Aim, Case, Region, new_case, whole_map
from rsuplan.solvers.bounds.highs import Clock
from rsuplan.solvers.bounds.integer import solve_case
from rsuplan.solvers.bounds.lagrangian import Appraisal, appraise, score
from rsuplan.solvers.bounds.linear import best_appraisal
from rsuplan.solvers.bounds.subgradient import ROUNDS, quick_hope
from rsuplan.solvers.formulation import Layout

MOST_ELEMENTS = 20_000
"""Beyond this the linear programs are too slow, and the time goes to the subgradient method."""
MOST_CABLED_TO_ENUMERATE = 4
FIRST_SLICE_S = 6.0


@dataclass(frozen=True, eq=False)
class Node:
    """A case that may still hold a better layout."""

    hope: float
    regions: tuple[Region, ...]
    tolls: Floats
    price: float
    """The best tolls and price known, the node's own once it is appraised."""
    appraised: bool = False
    attempts: int = 0
    """How often the integer program has run on it."""


@dataclass(frozen=True, eq=False)
class Outcome:
    """What takes a node's place. One that no more can be done for still counts for the bound."""

    nodes: tuple[Node, ...] = ()
    layout: Layout | None = None
    stuck_hope: float = -math.inf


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


def _narrowed(aim: Aim, case: Case, appraisal: Appraisal) -> tuple[Region, ...]:
    hopeful = appraisal.hopeful(aim)
    kept = [region.sites[hopeful[region.sites]] for region in case.regions]
    return tuple(
        Region(sites, region.least, min(region.most, len(sites)))
        for sites, region in zip(kept, case.regions, strict=True)
    )


def _advance(aim: Aim, node: Node, clock: Clock) -> Outcome:
    """Do the next piece of work on a node."""
    case = new_case(aim, node.regions)
    if case is None:
        return Outcome()
    if not node.appraised:
        appraisal = best_appraisal(aim, case, node.tolls, node.price, clock)
        hope, regions = min(node.hope, appraisal.hope(aim)), _narrowed(aim, case, appraisal)
        return Outcome((Node(hope, regions, appraisal.scores.tolls, appraisal.price, appraised=True),))

    halves = _halves(aim.quest.problem.xy_m, case.regions)
    # With no links to model, or too many cabled units to place one by one, HiGHS branches better.
    whole = len(case.regions) == 1 and case.regions[0].least == case.regions[0].most
    crowded = whole and case.regions[0].least > MOST_CABLED_TO_ENUMERATE and node.attempts == 0
    if not halves or len(case.wireless) == 0 or crowded:
        slice_s = clock.left_s / 4 if crowded else FIRST_SLICE_S * 3.0 ** min(node.attempts, 20)
        appraisal = appraise(aim, case, score(aim, case, node.tolls, node.price, at_least=0), node.price)
        own_clock = clock.within(slice_s) if len(case.wireless) else clock
        if (verdict := solve_case(aim, case, appraisal, own_clock)) is not None:
            hope = min(node.hope, verdict.hope)
            if verdict.finished:
                return Outcome(layout=verdict.layout, stuck_hope=hope)
            return Outcome((replace(node, hope=hope, attempts=node.attempts + 1),), verdict.layout)
    if not halves:
        return Outcome(stuck_hope=node.hope)
    return Outcome(tuple(Node(node.hope, regions, node.tolls, node.price) for regions in halves))


def branch_and_bound(aim: Aim, deadline: float) -> tuple[Layout, float]:
    """Return the best layout found by the deadline, and a bound on the merit of all."""
    is_large = np.count_nonzero(aim.quest.packed.weights) > MOST_ELEMENTS
    hope, appraisal = quick_hope(aim, rounds=ROUNDS * (20 if is_large else 1), deadline=deadline)
    if appraisal is None or is_large:
        return aim.best, hope

    order, clock, threads = itertools.count(), Clock(deadline), core_count()
    waiting = [(-hope, next(order), Node(hope, whole_map(aim), appraisal.scores.tolls, appraisal.price))]
    running: set[Future[Outcome]] = set()
    stuck_hope = -math.inf
    with ThreadPoolExecutor(threads) as pool:
        try:
            while True:
                while (
                    waiting and len(running) < threads and clock.left_s > 0 and -waiting[0][0] >= aim.to_beat
                ):
                    running.add(pool.submit(_advance, aim, heapq.heappop(waiting)[2], clock))
                if not running:
                    break
                done, running = wait(running, return_when=FIRST_COMPLETED)
                for outcome in (future.result() for future in done):
                    if outcome.layout is not None:
                        aim = replace(aim, best=max(aim.best, outcome.layout, key=aim.quest.rank))
                    stuck_hope = max(stuck_hope, outcome.stuck_hope)
                    for node in outcome.nodes:
                        heapq.heappush(waiting, (-node.hope, -next(order), node))
        finally:
            clock.called_off.set()
    return aim.best, aim.settled(max(stuck_hope, -waiting[0][0] if waiting else -math.inf))
