"""The maximal covering problem for cabled units, by PySAL spopt and CBC. Prints the segments covered.

python -m tests.benchmarks.spopt_mclp GRAPH UNITS RANGE_M BOUND_S
"""

import sys

import numpy as np
import pulp
from spopt.locate import MCLP

from rsuplan.model.coverage import cover_sets
from tests.solvers.instances import disc, shared_graph


def main(name, units, range_m, bound_s):
    graph = shared_graph(name)
    covers = cover_sets(graph, disc(graph, (float(range_m), 0)), bound_s=float(bound_s))
    # spopt wants distances and a radius: 0 where a site covers a segment, and 1 where it does not.
    distances = np.ones((len(graph.ends), len(graph.xy_m)))
    for site in range(len(graph.xy_m)):
        distances[covers.row(site), site] = 0
    model = MCLP.from_cost_matrix(distances, covers.weights, service_radius=0.5, p_facilities=int(units))
    model.solve(pulp.PULP_CBC_CMD(msg=False), results=False)
    print(round(pulp.value(model.problem.objective)))


if __name__ == "__main__":
    main(*sys.argv[1:])
