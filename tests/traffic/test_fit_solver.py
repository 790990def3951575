from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse

from rsuplan.traffic.fit.estimate import Targets, fit_flows

# Routes over edge 0, over edges 0 and 1, over edge 1, and over edge 2.
PASSES = sparse.csr_array(np.array([[1.0, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1]]))
PRIOR = np.array([100.0, 300, 100, 70])


def on(edges, veh_h, highest=5):
    sums = sparse.eye_array(3, format="csr")[edges]
    return Targets(sums, np.array(veh_h, float), np.full(len(edges), 0.1), -5, highest)


def test_routes_over_a_count_change_alike_and_the_others_stay():
    assert fit_flows(PASSES, PRIOR, [on([0], [4000])]) == pytest.approx([1000, 3000, 100, 70], rel=0.01)


def test_a_route_over_two_counts_takes_the_product_of_their_factors():
    # The factors 2 and 3 give these sums.
    flows = fit_flows(PASSES, PRIOR, [on([0, 1], [2000, 2100])])
    assert flows == pytest.approx([200, 1800, 300, 70], rel=0.05)


def test_a_limit_only_lowers():
    assert fit_flows(PASSES, PRIOR, [on([0, 2], [200, 900], highest=0)]) == pytest.approx(
        [50, 150, 100, 70], rel=0.02
    )


def test_a_count_that_no_route_passes_does_no_harm():
    assert fit_flows(PASSES[:3], PRIOR[:3], [on([0, 2], [800, 500])]) == pytest.approx(
        [200, 600, 100], rel=0.02
    )


def test_a_floor_only_raises():
    floors = replace(on([0, 2], [200, 140]), lowest=0)
    assert fit_flows(PASSES, PRIOR, [floors]) == pytest.approx([100, 300, 100, 140], rel=0.03)
