import math

import numpy as np
import pytest

from rsuplan.model.links import relay_tree
from rsuplan.model.problem import CABLED, NO_PARENT, UNLINKED, WIRELESS
from rsuplan.model.radio import Radio
from tests.solvers.instances import grid, make_problem, reachable_weight
from tests.solvers.reference import every_layout, random_problem


def relay_parents(xy_m, sites, kinds, *, range_m, max_hops=None):
    return relay_tree(Radio(range_m).hearing(xy_m), sites, kinds, max_hops)[1]


def parents_on_a_line(places, kinds, **options):
    xy_m = np.column_stack([places, np.zeros(len(places))])
    return relay_parents(xy_m, range(len(places)), kinds, range_m=(10, 3), **options).tolist()


def test_the_senders_range_decides():
    assert parents_on_a_line([0, 10, 13, 17], [0, 1, 1, 1]) == [NO_PARENT, 0, 1, UNLINKED]


def test_fewest_hops_come_before_nearness():
    assert parents_on_a_line([0, 9, 10], [0, 1, 1]) == [NO_PARENT, 0, 0]
    assert parents_on_a_line([0, 9, 10, 12, -1], [0, 1, 1, 1, 0]) == [NO_PARENT, 0, 0, 2, NO_PARENT]


def test_a_hop_limit_cuts_the_chain():
    assert parents_on_a_line([0, 10, 13], [0, 1, 1], max_hops=1) == [NO_PARENT, 0, UNLINKED]
    assert parents_on_a_line([0, 10], [0, 1], max_hops=0) == [NO_PARENT, UNLINKED]


def test_parents_are_positions_among_the_units():
    parents = relay_parents(grid(5).xy_m, [13, 24, 12], [WIRELESS, WIRELESS, CABLED], range_m=(1, 1))
    assert parents.tolist() == [2, UNLINKED, NO_PARENT]
    assert relay_parents(grid(2).xy_m, [], [], range_m=(1, 1)).tolist() == []


@pytest.mark.parametrize(("max_hops", "segments"), [(0, 2), (3, 5), (None, 9)])
def test_reachable_weight_ends_where_chains_do(max_hops, segments):
    problem = make_problem(grid(10, 1), range_m=(1, 1), costs=([5] + [math.inf] * 9, 1), max_hops=max_hops)
    assert reachable_weight(problem) == segments


@pytest.mark.parametrize("seed", range(20))
def test_reachable_weight_is_the_most_that_a_layout_covers(seed):
    problem = random_problem(seed, 6)
    assert reachable_weight(problem) == pytest.approx(every_layout(problem)[0].max())
