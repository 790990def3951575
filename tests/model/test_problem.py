import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from rsuplan.errors import InputError
from rsuplan.model.coverage import cover_sets, coverage
from rsuplan.model.problem import CoverSets, Goal, RoadGraph
from rsuplan.solvers.solve import ALGORITHMS, solve
from tests.solvers.instances import disc, grid, make_problem


def square():
    return make_problem(grid(2), range_m=(1, 1), costs=(2, 1))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: RoadGraph([[0, math.nan]], np.empty((0, 2)), []), "coordinate"),
        (lambda: RoadGraph([[0, 0]], [[0, 1]], [1]), "does not exist"),
        (lambda: RoadGraph([[0, 0]], [[0, 0]], [-1]), "delay is negative"),
        (lambda: CoverSets([0, 1, 2], [0, 1], [1]), "no weight"),
        (lambda: CoverSets([0, 1, 3], [0, 0], [1]), "do not add up"),
        (lambda: CoverSets([0, 1, 1], [0], [math.inf]), "finite"),
        (lambda: disc(grid(2), (1, -1)), "range_m"),
        (lambda: cover_sets(grid(2), square().hearing, bound_s=math.nan), "delay bound"),
        (lambda: cover_sets(grid(2), square().hearing, bound_s=1, weights=[1]), "one weight"),
        (lambda: coverage(grid(2), square().hearing, [4], [0], bound_s=1), "does not exist"),
        (lambda: coverage(grid(2), square().hearing, [0], [2], bound_s=1), "neither cabled"),
        (lambda: replace(square(), costs=np.full((2, 4), math.nan)), "cost is negative"),
        (lambda: replace(square(), costs=np.ones((4, 2))), "shape"),
        (lambda: replace(square(), existing=[0, 0, 0, 2]), "existing"),
        (lambda: replace(square(), max_hops=-1), "max_hops"),
        (lambda: Goal(budget=5, share=0.5), "not both"),
        (lambda: Goal(budget=-1), "budget"),
        (lambda: Goal(share=95), "from 0 to 1"),
        (lambda: solve(square(), "best", Goal()), "no algorithm"),
        (lambda: solve(square(), "search", Goal(), effort=math.inf), "effort"),
    ],
)
def test_bad_arrays_never_reach_a_kernel(make, words):
    with pytest.raises(InputError, match=words):
        make()


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("sites", [0, 1])
@pytest.mark.parametrize("goal", [Goal(), Goal(budget=5), Goal(share=1)])
def test_a_map_without_roads_needs_no_units(algorithm, sites, goal):
    graph = RoadGraph(np.zeros((sites, 2)), np.empty((0, 2)), [])
    solution = solve(make_problem(graph, range_m=(1, 1), costs=(2, 1)), algorithm, goal)
    assert (len(solution.sites), solution.cost, solution.value) == (0, 0, 0)


def test_importing_loads_no_heavy_library():
    code = "import sys, rsuplan.solvers.solve; print({'numba', 'scipy', 'highspy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_solving_a_users_tables_loads_no_library_of_layers():
    code = "import sys, rsuplan.placement.graph_tables; print({'pandas', 'pyarrow'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
