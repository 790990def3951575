"""A small job that compiles the usual kernels, the slowest first. `precompile` runs it as a program."""

import numpy as np
import shapely

from rsuplan.kernels.arrays import Lists, starts_of
from rsuplan.model.coverage import cover_sets
from rsuplan.model.obstacles import index_obstacles
from rsuplan.model.problem import NO_UNIT, CoverSets, Goal, Hearing, Problem, RoadGraph
from rsuplan.model.radio import Radio
from rsuplan.solvers.formulation import formulate
from rsuplan.solvers.search.large_neighbourhood import improve
from rsuplan.solvers.solve import solve

SITES = 30


def main() -> None:
    """Solve a row of sites, each heard by its neighbours, with the array types of any real problem."""
    rows = [np.arange(max(site - 1, 0), min(site + 2, SITES)) for site in range(SITES)] * 2
    heard = Lists(starts_of(np.array([len(row) for row in rows])), np.concatenate(rows).astype(np.int32))
    xy_m = np.column_stack([100.0 * np.arange(SITES), np.zeros(SITES)])
    problem = Problem(
        Hearing(xy_m, heard, heard, (100.0, 100.0)),
        np.repeat([[4.0], [1.0]], SITES, axis=1),
        CoverSets(heard.starts, heard.values, np.ones(SITES)),
        np.full(SITES, NO_UNIT),
    )
    formulation = formulate(problem, Goal(7))
    improve(formulation, formulation.layout(np.array([0])), seed=1, effort=0.1)

    # Unless SUMO took long, the run itself has compiled most of the rest by now, but for the replay's.
    radio = Radio((100, 100), 100, index_obstacles([shapely.box(10, 10, 20, 20)]))
    radio.groups(xy_m)
    radio.listener(xy_m)(xy_m)
    graph = RoadGraph(xy_m, np.array([[0, 1]]), np.ones(1))
    cover_sets(graph, radio.hearing(xy_m), bound_s=1.0, weights=np.ones(1))
    solve(problem, "search", Goal(7), effort=0.1)


if __name__ == "__main__":
    main()
