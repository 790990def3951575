"""Problems for the solvers' tests and benchmarks: street grids, and the frozen graphs of ../shared."""

import csv
from dataclasses import replace
from functools import cache

import numpy as np

from rsuplan.model.coverage import cover_sets
from rsuplan.model.problem import NO_UNIT, Problem, RoadGraph
from rsuplan.model.radio import Radio
from rsuplan.solvers.rows import reachable, weight_of
from tests.solvers.reference import as_cover_sets
from tests.support.paths import SHARED

INSTANCES = SHARED / "instances"


def grid(columns, rows=None, *, block_m=1.0, delay_s=1.0):
    """A street grid, with sites numbered row by row."""
    ids = np.arange(columns * (rows or columns)).reshape(-1, columns)
    across = np.column_stack([ids[:, :-1].ravel(), ids[:, 1:].ravel()])
    down = np.column_stack([ids[:-1].ravel(), ids[1:].ravel()])
    ends = np.concatenate([across, down])
    xy_m = np.column_stack([ids.ravel() % columns, ids.ravel() // columns]) * block_m
    return RoadGraph(xy_m, ends, np.full(len(ends), delay_s))


def disc(graph, range_m):
    return Radio(range_m).hearing(graph.xy_m)


def make_problem(graph, *, range_m, costs, bound_s=1.0, weights=None, existing=None, max_hops=None):
    """`costs` is one number or one list a kind; `existing` maps sites to kinds."""
    count = len(graph.xy_m)
    installed = np.full(count, NO_UNIT)
    for site, kind in (existing or {}).items():
        installed[site] = kind
    hearing = disc(graph, range_m)
    covers = cover_sets(graph, hearing, bound_s=bound_s, weights=weights)
    by_site = np.array([np.broadcast_to(cost, count) for cost in costs], float)
    return Problem(hearing, by_site, covers, installed, max_hops)


@cache
def shared_graph(name):
    sites = np.loadtxt(INSTANCES / name / "sites.csv", delimiter=",", skiprows=1)
    segments = np.loadtxt(INSTANCES / name / "segments.csv", delimiter=",", skiprows=1)
    return RoadGraph(sites[:, 1:3], segments[:, 1:3].astype(int), segments[:, 3])


def shared_cases():
    """The rows of cases.csv, or none where it is absent."""
    if not INSTANCES.is_dir():
        return []
    with (INSTANCES / "cases.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    return [{key: text if key == "graph" else int(text) for key, text in row.items()} for row in rows]


def case_name(case):
    return f"{case['graph']}, range {case['cabled_range_m']} m, budget {case['budget']}"


def case_problem(case):
    return make_problem(
        shared_graph(case["graph"]),
        range_m=(case["cabled_range_m"], case["wireless_range_m"]),
        costs=(case["cabled_cost"], 1),
        bound_s=case["delay_bound_s"],
    )


def with_vehicles(problem, count, *, seed=1):
    """The same sites, covering weighted elements that each hear several spots scattered over the map."""
    rng = np.random.default_rng(seed)
    apart_m = np.hypot(*(problem.xy_m[:, None] - problem.xy_m).T)
    hears = np.concatenate([apart_m <= radius for radius in problem.hearing.range_m])
    spots = rng.integers(problem.site_count, size=(3, count))
    matrix = hears[:, spots[0]] | hears[:, spots[1]] | hears[:, spots[2]]
    return replace(
        problem, covers=as_cover_sets(matrix, rng.geometric(0.5, count) / rng.integers(50, 90, count))
    )


def reachable_weight(problem):
    """What all allowed, linkable units cover together."""
    return weight_of(problem, reachable(problem))
