"""The package's functions. Each checks its arguments, and only then loads the kernels that it needs."""

import math

import numpy as np

from rsuplan.placement.model import (
    CABLED,
    WIRELESS,
    Coverage,
    CoverSets,
    Floats,
    Goal,
    Ints,
    Problem,
    RoadGraph,
    Solution,
    checked_positions,
    checked_ranges,
    require,
)

ALGORITHMS = ("random", "cabled", "gain", "utility", "search", "exact")


def _checked_bound(bound_s: float) -> float:
    require(bound_s >= 0, f"The delay bound is {bound_s}. Give 0 seconds or more.")
    return float(bound_s)


def _checked_units(site_count: int, sites: Ints, kinds: Ints) -> tuple[Ints, Ints]:
    sites, kinds = np.asarray(sites, np.int64), np.asarray(kinds, np.int64)
    require(sites.ndim == 1 and sites.shape == kinds.shape, "Each unit needs one site and one kind.")
    require(((sites >= 0) & (sites < site_count)).all(), "A unit stands on a site that does not exist.")
    require(((kinds == CABLED) | (kinds == WIRELESS)).all(), "A unit is neither cabled nor wireless.")
    return sites, kinds


def cover_sets(
    graph: RoadGraph, *, range_m: tuple[float, float], bound_s: float, weights: Floats | None = None
) -> CoverSets:
    """List the segments that each possible unit covers. Without weights, each segment counts 1.

    Raises InputError if a sample of the lists shows that together they would take more than 6 GB.
    """
    from rsuplan.placement.spread import build_cover_sets

    weights = np.ones(len(graph.delay_s)) if weights is None else np.asarray(weights, np.float64)
    require(weights.shape == graph.delay_s.shape, "Each segment needs one weight.")
    return build_cover_sets(graph, checked_ranges(range_m), _checked_bound(bound_s), weights)


def coverage(
    graph: RoadGraph, sites: Ints, kinds: Ints, *, range_m: tuple[float, float], bound_s: float
) -> Coverage:
    """Work out which segments these units cover, and when. All of them send: links are not checked."""
    from rsuplan.placement.spread import layout_coverage

    sites, kinds = _checked_units(len(graph.xy_m), sites, kinds)
    return layout_coverage(graph, sites, kinds, checked_ranges(range_m), _checked_bound(bound_s))


def relay_parents(
    xy_m: Floats, sites: Ints, kinds: Ints, *, range_m: tuple[float, float], max_hops: int | None = None
) -> Ints:
    """Return, for each unit, the index in `sites` of its nearest sender on a chain of fewest hops.

    A cabled unit gets NO_PARENT, and a wireless unit that no chain reaches gets UNLINKED.
    """
    from rsuplan.placement.links import relay_tree

    xy_m = checked_positions(xy_m)
    sites, kinds = _checked_units(len(xy_m), sites, kinds)
    return relay_tree(xy_m[sites], kinds, checked_ranges(range_m), max_hops)[1]


def reachable_weight(problem: Problem) -> float:
    """Return the weight that all allowed, linkable units cover together.

    One layout covers all of it, unless a wireless unit reaches further than a cabled one on its site.
    """
    from rsuplan.placement.layouts import reachable, weight_of

    return weight_of(problem, reachable(problem))


def solve(
    problem: Problem,
    algorithm: str,
    goal: Goal,
    *,
    seed: int = 1,
    effort: float = 1.0,
    time_limit_s: float = 60.0,
) -> Solution:
    """Find a layout with one of ALGORITHMS.

    `seed` matters to `random`, `search` and `exact`; `effort` scales the steps of `search`; `time_limit_s`
    ends `exact`. Raises InputError if the goal is a share beyond `reachable_weight`. `cabled` stops short of
    a goal that needs new wireless units, so compare the solution's value with the goal.
    """
    require(algorithm in ALGORITHMS, f'There is no algorithm "{algorithm}". Use {", ".join(ALGORITHMS)}.')
    require(0 <= effort < math.inf, f"The effort is {effort}. Give 0 or more; 1 is the default.")
    require(time_limit_s >= 0, f"The time limit is {time_limit_s}. Give 0 seconds or more.")
    if algorithm in ("search", "exact"):
        from rsuplan.placement.optimise import optimise

        limit_s = time_limit_s if algorithm == "exact" else None
        return optimise(problem, goal, seed=int(seed), effort=effort, time_limit_s=limit_s)

    from rsuplan.placement.greedy import greedy_rows
    from rsuplan.placement.layouts import as_solution

    return as_solution(problem, greedy_rows(problem, algorithm, goal, seed=int(seed)))
