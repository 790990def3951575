import numpy as np
import pytest

from rsuplan.model.coverage import cover_sets, coverage
from rsuplan.model.links import Loss, losses, relay_tree
from rsuplan.model.problem import UNLINKED, RoadGraph
from rsuplan.model.radio import Radio

RANGES = (150.0, 100.0)


def test_a_chain_falls_with_its_relay():
    xy_m = np.column_stack([np.arange(8) * 100.0, np.zeros(8)])
    graph = RoadGraph(xy_m, np.column_stack([np.arange(7), np.arange(1, 8)]), np.full(7, 99.0))
    hearing = Radio(RANGES).hearing(xy_m)
    covers = cover_sets(graph, hearing, bound_s=1)
    found = losses(hearing, covers, np.array([0, 1, 2]), np.array([0, 1, 1]), max_hops=None)
    assert found == [Loss(2, 3), Loss(1, 2), Loss(0, 1)]


@pytest.mark.parametrize("seed", range(40))
def test_losses_equal_taking_each_unit_away_and_starting_again(seed):
    random = np.random.default_rng(seed)
    xy_m = random.uniform(0, 450, (40, 2))
    graph = RoadGraph(xy_m, random.integers(0, 40, (60, 2)), random.uniform(0, 20, 60))
    hearing = Radio(RANGES).hearing(xy_m)
    max_hops = [None, 1, 2, 3][seed % 4]

    def linked(sites, kinds):
        parents = relay_tree(hearing, sites, kinds, max_hops)[1]
        return sites[parents != UNLINKED], kinds[parents != UNLINKED]

    def covered(units):
        return coverage(graph, hearing, *units, bound_s=5).covered.sum()

    units = linked(np.arange(25), (np.arange(25) >= 2).astype(int))
    without = [linked(*(np.delete(array, unit) for array in units)) for unit in range(len(units[0]))]
    expected = [Loss(len(units[0]) - 1 - len(rest[0]), covered(units) - covered(rest)) for rest in without]
    covers = cover_sets(graph, hearing, bound_s=5)
    assert losses(hearing, covers, *units, max_hops=max_hops) == expected
