"""The greedy algorithms of Li, Huang and Liu (2014), with lazy evaluation.

Each round places one affordable, linked unit, until none adds coverage or the goal is met. With gain(r) the
weight that row r covers and the layout does not yet, it takes

    gain       the row with the greatest gain(r)
    utility    the row with the greatest gain(r) / cost(r)
    cabled     as `gain`, but no new wireless unit
    random     any row, by the seed

Coverage is submodular: a gain can only fall as units are placed. So rows wait in a heap under their last
known score, and only the one on top is scored again. Ties go to the lower row.

Where more can be covered but no single linked unit adds anything, the cheapest chain of relays to one that
does is found by Dijkstra's algorithm over the links. A chain costs the prices of its new units.
"""

import heapq
import math
from typing import NamedTuple

import numpy as np

from rsuplan.kernels.arrays import Bools, Floats, Ints, Lists
from rsuplan.kernels.compiled import allocating_kernel, inner_kernel, kernel
from rsuplan.kernels.primitives import Stream, below, heap_pop, heap_push, new_stream
from rsuplan.model.links import FAR
from rsuplan.model.problem import CABLED, NO_UNIT, TOLERANCE, WIRELESS, Goal, Problem, per_problem
from rsuplan.solvers.rows import cost_of, needed_weight, prices, reachable, with_chain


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


ROUNDS_A_CALL = 2000
# Indexes into _State.totals
SPENT, VALUE = 0, 1
# Indexes into _State.counts
PLACED, WAITING, POOLED = 0, 1, 2


class _Rules(NamedTuple):
    """What stays the same through all rounds of a greedy algorithm."""

    starts: Ints
    elements: Ints
    prices: Floats
    divisors: Floats
    """By row, what its gain is divided by to give its score."""
    existing: Ints
    links: Lists
    hop_limit: int
    budget: float
    needed: float
    at_random: bool


class _State(NamedTuple):
    """A greedy layout as it grows, with the candidates that wait to join it."""

    rows: Ints
    kind_at: Ints
    hops: Ints
    """By site, the hops that a wireless unit has there, or would have."""
    open_weights: Floats
    """By element: its weight, or 0 once it is covered."""
    gains: Floats
    """By row, no less than what it would add; infinite until first worked out."""
    heap_keys: Floats
    heap_rows: Ints
    pool: Ints
    """The rows that are linked, for drawing at random."""
    totals: Floats
    counts: Ints
    stream: Stream
    queue: Ints


def greedy_rows(
    problem: Problem,
    algorithm: str,
    goal: Goal,
    *,
    seed: int = 1,
    start: Ints | None = None,
) -> Ints:
    """Return the rows that `random`, `cabled`, `gain` or `utility` places, in order.

    `start` is a feasible layout to go on from, senders first. With one, even a budget buys relay chains.
    """
    rules, sites = _rules(problem, algorithm, goal), problem.site_count
    state = _empty_state(problem, new_stream(seed) if rules.at_random else np.zeros(1, np.uint64))
    nothing = np.empty(0, np.int64)
    offered = np.arange(sites)
    given = np.flatnonzero(problem.existing == CABLED) if start is None else start
    while True:
        while _grow(rules, state, offered, given, ROUNDS_A_CALL):
            offered = given = nothing
        rows = state.rows[: state.counts[PLACED]].copy()
        if (goal.budget is not None and start is None) or state.totals[VALUE] >= rules.needed:
            return rows
        if not state.open_weights[reachable(problem)].any():
            return rows

        chain = cheapest_chain(problem, rules.prices, state.kind_at, state.open_weights, state.gains > 0)
        longer = with_chain(problem, rows, chain)
        if len(chain) == 0 or cost_of(problem, longer) > rules.budget:
            return rows
        offered, given = nothing, chain
        if state.kind_at[chain[0]] == WIRELESS:
            # A cabled unit takes the place of a wireless one, so the layout is built anew.
            offered, given, state = np.arange(sites), longer, _empty_state(problem, state.stream)


def _rules(problem: Problem, algorithm: str, goal: Goal) -> _Rules:
    costs = prices(problem).copy()
    if algorithm == "cabled":
        costs[problem.site_count :][problem.existing != WIRELESS] = np.inf
    # Free units come first, and among them the one that adds most.
    divisors = np.maximum(costs, 2.0**-200) if algorithm == "utility" else np.ones(len(costs))
    return _Rules(
        starts=problem.covers.starts,
        elements=problem.covers.elements,
        prices=costs,
        divisors=divisors,
        existing=problem.existing,
        links=problem.links,
        hop_limit=problem.hop_limit,
        budget=math.inf if goal.budget is None else goal.budget + TOLERANCE,
        needed=needed_weight(problem, goal),
        at_random=algorithm == "random",
    )


def _empty_state(problem: Problem, stream: Stream) -> _State:
    sites = problem.site_count
    return _State(
        rows=np.empty(sites, np.int64),
        kind_at=np.full(sites, NO_UNIT, np.int8),
        hops=np.full(sites, FAR),
        open_weights=problem.covers.weights.copy(),
        gains=np.full(2 * sites, np.inf),
        heap_keys=np.empty(2 * sites),
        heap_rows=np.empty(2 * sites, np.int64),
        pool=np.empty(2 * sites, np.int64),
        totals=np.zeros(2),
        counts=np.zeros(3, np.int64),
        stream=stream,
        queue=np.empty(sites + 1, np.int64),
    )


@kernel
def _grow(rules: _Rules, state: _State, offered: Ints, given: Ints, rounds: int) -> bool:
    """Offer some rows, place the given ones, then play rounds. Returns whether there is more to do."""
    for row in offered:
        _offer(rules, state, row)
    for row in given:
        if state.kind_at[row % len(state.kind_at)] == NO_UNIT:
            _place(rules, state, row)
    for _ in range(rounds):
        row = _best_row(rules, state) if state.totals[VALUE] < rules.needed else -1
        if row < 0:
            return False
        _place(rules, state, _random_row(rules, state) if rules.at_random else row)
    return True


@inner_kernel
def _best_row(rules: _Rules, state: _State) -> int:
    """Return the available row with the best score, or -1 if none adds coverage.

    For `random`, any row that adds coverage will do: it only shows that there is more to cover.
    """
    keys, rows = state.heap_keys, state.heap_rows
    while state.counts[WAITING] > 0:
        row = rows[0]
        known = state.gains[row]
        gain = _gain(rules, state, row) if _is_available(rules, state, row) else 0.0
        if gain > 0 and (gain == known or rules.at_random) and keys[0] > -np.inf:
            return int(row)
        state.counts[WAITING] = heap_pop(keys, rows, state.counts[WAITING])
        if gain > 0:
            key = max(-gain / rules.divisors[row], -1e308)
            state.counts[WAITING] = heap_push(keys, rows, state.counts[WAITING], key, row)
    return -1


@inner_kernel
def _random_row(rules: _Rules, state: _State) -> int:
    """Draw an available row from the pool, which must hold one."""
    while True:
        at = below(state.stream, state.counts[POOLED])
        row = state.pool[at]
        state.counts[POOLED] -= 1
        state.pool[at] = state.pool[state.counts[POOLED]]
        if _is_available(rules, state, row):
            return int(row)


@inner_kernel
def _is_available(rules: _Rules, state: _State, row: int) -> bool:
    """Tell whether a row's site is free and the budget still allows it."""
    free = state.kind_at[row % len(state.kind_at)] == NO_UNIT
    return bool(free and state.totals[SPENT] + rules.prices[row] <= rules.budget)


@inner_kernel
def _gain(rules: _Rules, state: _State, row: int) -> float:
    """Return the open weight that a row covers, and note it in `state.gains`."""
    gain = 0.0
    for element in rules.elements[rules.starts[row] : rules.starts[row + 1]]:
        gain += state.open_weights[np.uint32(element)]
    state.gains[row] = gain
    return gain


@inner_kernel
def _place(rules: _Rules, state: _State, placed: int) -> None:
    """Place a unit and pass its signal on, which may shorten chains and wake installed wireless units."""
    sites = len(state.kind_at)
    _record(rules, state, placed)
    state.queue[0] = placed % sites
    done, end = 0, 1
    while done < end:
        sender = state.queue[done]
        done += 1
        kind = state.kind_at[sender]
        next_hop = 1 if kind == CABLED else state.hops[sender] + 1
        if next_hop > rules.hop_limit:
            continue
        row = kind * sites + sender
        for site in rules.links.values[rules.links.starts[row] : rules.links.starts[row + 1]]:
            if next_hop >= state.hops[site]:
                continue
            if state.hops[site] == FAR and state.kind_at[site] == NO_UNIT:
                if rules.existing[site] == WIRELESS:
                    _record(rules, state, sites + site)
                else:
                    _offer(rules, state, sites + site)
            state.hops[site] = next_hop
            if state.kind_at[site] == WIRELESS:
                state.queue[end] = site
                end += 1


@inner_kernel
def _record(rules: _Rules, state: _State, row: int) -> None:
    """Add a row to the layout, with its cost and what it covers."""
    sites = len(state.kind_at)
    state.kind_at[row % sites] = row // sites
    state.rows[state.counts[PLACED]] = row
    state.counts[PLACED] += 1
    state.totals[SPENT] += rules.prices[row]
    for element in rules.elements[rules.starts[row] : rules.starts[row + 1]]:
        state.totals[VALUE] += state.open_weights[element]
        state.open_weights[element] = 0.0


@inner_kernel
def _offer(rules: _Rules, state: _State, row: int) -> None:
    """Make a row that has become linked a candidate, unless it is forbidden."""
    if rules.prices[row] < np.inf:
        key = -state.gains[row] / rules.divisors[row]
        state.counts[WAITING] = heap_push(state.heap_keys, state.heap_rows, state.counts[WAITING], key, row)
        state.pool[state.counts[POOLED]] = row
        state.counts[POOLED] += 1
