import math

import numpy as np
import pytest

from rsuplan.errors import InputError
from rsuplan.kernels import lists
from rsuplan.model.coverage import cover_sets, coverage
from rsuplan.model.problem import CABLED, WIRELESS, RoadGraph
from tests.solvers.instances import disc, grid
from tests.solvers.reference import arrivals, random_graph


def test_figure_2():
    graph = grid(3)
    hearing = disc(graph, (1, 1))
    v1, v6 = 0, 5
    assert coverage(graph, hearing, [v1], [CABLED], bound_s=1).covered.sum() == 6
    assert coverage(graph, hearing, [v6], [CABLED], bound_s=1).covered.sum() == 8
    assert coverage(graph, hearing, [v1, v6], [CABLED, CABLED], bound_s=1).covered.sum() == 11


@pytest.mark.parametrize("seed", range(30))
def test_cover_sets_and_coverage_follow_the_model(seed):
    rng = np.random.default_rng(seed)
    sites = int(rng.integers(1, 45))
    graph = random_graph(rng, sites, size_m=(8, 6))
    range_m, bound_s = (2.0, 1.0), rng.choice([0, 1, 1.4, 3, math.inf])

    def covered(times):
        return [at for at, time in enumerate(times) if time <= bound_s + 1e-6 and time < math.inf]

    covers = cover_sets(graph, disc(graph, range_m), bound_s=bound_s)
    for row in rng.integers(2 * sites, size=10):
        assert covers.row(row).tolist() == covered(arrivals(graph, [(row % sites, row // sites)], range_m))

    chosen = rng.permutation(sites)[: rng.integers(4)]
    kinds = rng.integers(2, size=len(chosen))
    expected = arrivals(graph, list(zip(chosen, kinds, strict=True)), range_m)
    result = coverage(graph, disc(graph, range_m), chosen, kinds, bound_s=bound_s)
    assert result.arrival_s.tolist() == pytest.approx(expected)
    assert np.flatnonzero(result.covered).tolist() == covered(expected)


def test_a_blocked_segment_needs_both_ends_in_range_of_the_same_unit():
    graph = RoadGraph([[0, 0], [10, 0]], [[0, 1]], [math.inf])
    assert not coverage(graph, disc(graph, (10, 9)), [0, 1], [WIRELESS, WIRELESS], bound_s=5).covered[0]
    assert coverage(graph, disc(graph, (10, 9)), [0], [CABLED], bound_s=5).covered[0]


def test_small_batches_and_a_poor_estimate_of_size_change_nothing(monkeypatch):
    graph = grid(50)
    whole = cover_sets(graph, disc(graph, (4, 2)), bound_s=2)
    monkeypatch.setattr(lists, "ENTRIES_A_BATCH", 1000)
    monkeypatch.setattr(lists, "SAMPLED_ROWS", 2)  # two corners, whose rows are the shortest
    pieces = cover_sets(graph, disc(graph, (4, 2)), bound_s=2)
    assert np.array_equal(pieces.starts, whole.starts)
    assert np.array_equal(pieces.elements, whole.elements)


def test_cover_sets_that_would_not_fit_are_refused():
    with pytest.raises(InputError, match=r"about 6\.\d GB.*tighter delay bound"):
        cover_sets(grid(142), disc(grid(142), (1, 1)), bound_s=1000)
