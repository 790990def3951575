"""The model once more, in the plainest Python, and small random problems to hold the solvers against it."""

import itertools
import math
from dataclasses import replace

import numpy as np

from rsuplan.model.coverage import cover_sets
from rsuplan.model.problem import CABLED, NO_UNIT, TOLERANCE, WIRELESS, CoverSets, Problem, RoadGraph
from rsuplan.model.radio import Radio, hearing_from_pairs


def within(xy_m, site, range_m):
    return {other for other, place in enumerate(xy_m) if math.dist(place, xy_m[site]) <= range_m + TOLERANCE}


def arrivals(graph, units, range_m):
    """When each segment has the message from these (site, kind) units, by Bellman and Ford."""
    heard = [within(graph.xy_m, site, range_m[kind]) for site, kind in units]
    at = [0.0 if any(site in own for own in heard) else math.inf for site in range(len(graph.xy_m))]
    roads = list(zip(graph.ends.tolist(), graph.delay_s.tolist(), strict=True))
    for _ in at:
        for (a, b), delay_s in roads:
            at[a], at[b] = min(at[a], at[b] + delay_s), min(at[b], at[a] + delay_s)
    return [0.0 if any({a, b} <= own for own in heard) else min(at[a], at[b]) + d for (a, b), d in roads]


def linked(problem, units):
    """Those of the units, a {site: kind} dict, that a chain within the hop limit reaches."""
    found = frontier = {site for site, kind in units.items() if kind == CABLED}
    count, hops = problem.site_count, 0
    while frontier and hops != problem.max_hops:
        relayed = {site for s in frontier for site in problem.links.row(units[s] * count + s).tolist()}
        frontier = (relayed & units.keys()) - found
        found, hops = found | frontier, hops + 1
    return {site: units[site] for site in found}


def installed(problem):
    return {site: kind for site, kind in enumerate(problem.existing.tolist()) if kind != NO_UNIT}


def value_and_cost(problem, units):
    covered = np.zeros(len(problem.covers.weights), bool)
    for site, kind in units.items():
        covered[problem.covers.row(kind * problem.site_count + site)] = True
    cost = sum(problem.costs[kind, site] for site, kind in units.items() if problem.existing[site] == NO_UNIT)
    return problem.covers.weights[covered].sum(), cost


def every_layout(problem):
    """The values and costs of all feasible layouts."""
    old = installed(problem)
    free = [site for site in range(problem.site_count) if site not in old]
    choices = [[None, *(kind for kind in (0, 1) if problem.costs[kind, site] < math.inf)] for site in free]
    found = []
    for kinds in itertools.product(*choices):
        new = {site: kind for site, kind in zip(free, kinds, strict=True) if kind is not None}
        units = linked(problem, old | new)
        if new.keys() <= units.keys():
            found.append(value_and_cost(problem, units))
    return np.array(found, float).T


def check_solution(problem, goal, solution):
    """Assert that a solution is feasible and says the truth about itself."""
    units = dict(zip(solution.sites.tolist(), solution.kinds.tolist(), strict=True))
    assert len(units) == len(solution.sites), "two units share a site"
    assert all(units.get(site, kind) == kind for site, kind in installed(problem).items())
    assert linked(problem, installed(problem) | units) == units
    value, cost = value_and_cost(problem, units)
    assert cost < math.inf
    assert math.isclose(solution.value, value)
    assert math.isclose(solution.cost, cost)
    assert goal.budget is None or cost <= goal.budget + TOLERANCE
    return units


def random_graph(rng, sites, *, size_m=(4, 4)):
    """Short roads, with loops, parallels, blocked and instant ones, and sites on none."""
    xy_m = np.round(rng.random((sites, 2)) * size_m, rng.choice([0, 3]))
    nearest = np.argsort(np.hypot(*(xy_m[:, None] - xy_m).T), axis=1)
    firsts = rng.integers(sites, size=2 * sites)
    ends = np.column_stack([firsts, nearest[firsts, rng.integers(min(sites, 4), size=len(firsts))]])
    return RoadGraph(xy_m, ends, rng.choice([0, 0.4, 1, 1, 1, 2, 2, math.inf], size=len(ends)))


def random_costs(rng, sites):
    costs = [
        np.tile([[3.0], [1.0]], sites),
        rng.integers(0, 5, (2, sites)) * [[2.0], [0.5]],
        rng.random((2, sites)) * [[6], [2]],
        np.round(rng.uniform(0.2, 1, (2, sites)) * [[40_000], [9_000]], 2),
    ][rng.integers(4)]
    costs[rng.random((2, sites)) < [[rng.choice([0, 0.3, 0.7])], [rng.choice([0, 0.2])]]] = math.inf
    return costs


def random_problem(seed, sites=7, *, size_m=(4, 4), odd=False):
    """Every option at random. In an odd problem wireless reaches further, and covers may ignore the map."""
    rng = np.random.default_rng(seed)
    graph = random_graph(rng, sites, size_m=size_m)
    range_m = tuple(sorted(rng.choice([1, 1.4, 2, 2.5], size=2), reverse=not odd))
    count = len(graph.ends)
    weights = [np.ones(count), rng.integers(0, 5, count), rng.random(count) * 10.0 ** rng.integers(-4, 6)]
    hearing = Radio(range_m).hearing(graph.xy_m)
    covers = cover_sets(graph, hearing, bound_s=rng.choice([0.5, 1]), weights=weights[rng.integers(3)])
    if odd and rng.random() < 0.5:
        covers = as_cover_sets(rng.random((2 * sites, count)) < 0.2, covers.weights)
    share = rng.choice([0, 0, 0.25])
    existing = rng.choice([NO_UNIT, CABLED, WIRELESS], size=sites, p=[1 - share, share / 3, share * 2 / 3])
    max_hops = [None, None, None, 0, 1, 2, 3][rng.integers(7)]
    return Problem(hearing, random_costs(rng, sites), covers, existing, max_hops)


def as_cover_sets(matrix, weights):
    return CoverSets(np.concatenate([[0], np.cumsum(matrix.sum(axis=1))]), np.nonzero(matrix)[1], weights)


def with_random_links(problem, seed):
    """The same problem, heard and linked by a table that is not symmetric and ignores distance."""
    rng, count = np.random.default_rng(seed), problem.site_count
    rows, receivers = np.nonzero(rng.random((2 * count, count)) < rng.uniform(1, 4) / count)
    hearing = hearing_from_pairs(problem.xy_m, rows, receivers, rng.random(len(rows)) < 0.7)
    covers = cover_sets(random_graph(rng, count), hearing, bound_s=0.5, weights=problem.covers.weights)
    return replace(problem, hearing=hearing, covers=covers)


def with_closed_sites(problem, seed):
    """The same problem with sites that only receive, as at the kerb: their rows of the tables are empty."""
    rng, count = np.random.default_rng(seed), problem.site_count
    closed = rng.random(count) < [0.3, 0.6, 0.3, 1][seed % 4]
    closed[-1 if seed % 2 else 0] = True
    closed &= problem.existing == NO_UNIT
    radio = Radio(problem.hearing.range_m, slack_m=0.1 * (seed % 3 == 0))
    hearing = radio.hearing(problem.xy_m, np.flatnonzero(np.tile(~closed, 2)))
    graph = replace(random_graph(rng, count), xy_m=problem.xy_m)
    covers = cover_sets(graph, hearing, bound_s=0.5, weights=problem.covers.weights)
    return replace(problem, hearing=hearing, covers=covers, costs=np.where(closed, math.inf, problem.costs))
