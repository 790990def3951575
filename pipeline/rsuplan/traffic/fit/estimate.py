"""From counts and usual volumes to route flows: the targets that the solver is given.

There are four kinds: the counts themselves, the flow that they suggest along their streets, the capacity of
each edge and slow turn, and a floor for the streets that no count speaks for. Through traffic
is first fitted to each edge's usual flow and to those capacities, and that is the prior of any counts.

The flows are those of maximum entropy. With prior flows q, and sums y = A x, the solver minimises over x

    sum(x log(x / q) - x + q)  +  sum(huber((y - target) / tolerance))

Every route's flow is then its prior times exp(the multipliers of the sums that it adds to), so a route that
meets no target keeps its prior, and none is emptied. The dual has one bounded variable for each sum, and is
smooth, so SciPy's L-BFGS-B solves it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, minimize

from rsuplan.counts.counters import Counters
from rsuplan.counts.roads import RoadArrays
from rsuplan.counts.spread import Expected, Spread, calibrated, trust_in
from rsuplan.kernels.arrays import Bools, Floats
from rsuplan.traffic.fit.candidates import Routes

_MOST_ITERATIONS = 300
_TOLERANCE_GEH = 0.2
_LARGEST_EXPONENT = 20.0


@dataclass(frozen=True)
class Targets:
    """Flows that the routes should add up to, each on a set of edges.

    Attributes:
        sums: Targets by edges, with 1 for the edges that each sums.
        veh_h: The flow that each target asks for.
        tolerance_veh_h: The miss that is accepted for each factor of e by which routes are changed.
        lowest: The lower bound of each multiplier. Bounds keep a count that contradicts others from pulling
            ever harder. At 0, the target is only a floor.
        highest: The upper bound of each multiplier. At 0, the target is only a limit.
    """

    sums: sparse.csr_array
    veh_h: Floats
    tolerance_veh_h: Floats
    lowest: Floats | float
    highest: Floats | float


def fit_flows(passes: sparse.csr_array, prior_veh_h: Floats, targets: Sequence[Targets]) -> Floats:
    """Return the flow on each route. `passes` is routes by edges."""
    sums = sparse.vstack([each.sums for each in targets], format="csr")
    wanted, tolerance, lowest, highest = np.hstack(
        [np.broadcast_arrays(each.veh_h, each.tolerance_veh_h, each.lowest, each.highest) for each in targets]
    )
    edges = np.unique(sums.indices)
    sums, passes = sums[:, edges], passes[:, edges]
    edges_of_sums, routes_of_edges = sums.T, passes.T
    # In these units the dual's curvature is near 1 at the optimum, and its gradient is about a GEH.
    scale = np.sqrt(wanted + tolerance)

    def dual(scaled: Floats) -> tuple[float, Floats]:
        multipliers = scaled / scale
        exponents = passes @ (edges_of_sums @ multipliers)
        # A trial step may be wild. Going on in a straight line keeps the function finite and convex.
        tame = np.minimum(exponents, _LARGEST_EXPONENT)
        flows = prior_veh_h * np.exp(tame)
        value = (flows * (1 + exponents - tame)).sum() + (
            multipliers * (tolerance * multipliers / 2 - wanted)
        ).sum()
        return value, (sums @ (routes_of_edges @ flows) - wanted + tolerance * multipliers) / scale

    best = minimize(
        dual,
        np.zeros(len(wanted)),
        jac=True,
        method="L-BFGS-B",
        bounds=Bounds(lowest * scale, highest * scale),
        options={"maxiter": _MOST_ITERATIONS, "gtol": _TOLERANCE_GEH, "ftol": 0, "maxcor": 6},
    )
    exponents = passes @ (edges_of_sums @ (best.x / scale))
    return np.asarray(prior_veh_h * np.exp(np.minimum(exponents, _LARGEST_EXPONENT)))


# About how much each edge and each turn carries without a lasting queue.
_FREE_LANE_VEH_H = 1700.0
_GREEN_LANE_VEH_H = 1500.0  # of green, with turning vehicles in the way
# An edge that is shorter than this holds too little of a queue, and carries less, down to a share.
_ROOM_M, _NO_ROOM_SHARE = 25.0, 0.3
_LEFT_AT_SIGNAL_VEH_H = 130.0
# The gap in the major road's traffic that a driver takes, and the time between two who take the same one.
_GAP_S, _FOLLOW_S = 6.5, 4.0
_BUSY = 0.5
_LEAST_VEH_H = 20.0

# A count is missed by this GEH for each factor of e that its routes must change by, up to so many factors.
_COUNT_TOLERANCE_GEH, _COUNT_PULL = 0.4, 5.0
# The flow that is expected along a counted street weighs like one loose count for each such length of it.
_STREET_M, _STREET_PULL = 60.0, 1.0
_LEAST_TRUST, _ALIKE_TRUST = 0.1, 0.5
_QUIETEST_SHARE, _FLOOR_BELOW_KNOWN = 0.1, 0.5  # the share is of the median edge's flow
_LIMIT_TOLERANCE, _LIMIT_PULL, _HEADROOM = 0.05, 3.0, 1.2
_FOLDS = 4
# A usual flow weighs like one loose count for each such length of road.
_USUAL_M, _USUAL_PULL = 20.0, 2.0
# Random trips on a small map turn far more often than real ones, so each corner leaves a route this share.
_CORNER_SHARE, _MOST_CORNERS = 0.5, 3


class Estimator:
    """Fits candidate routes to each edge's usual flow, if it is given, and to any choice of the counts."""

    def __init__(self, roads: RoadArrays, routes: Routes, usual_veh_h: Floats | None = None) -> None:
        self._roads, self._usual_veh_h = roads, usual_veh_h
        self.passes = routes.passes(len(roads))
        turns = routes.turns(roads)
        self._prior_veh_h = routes.veh_h
        if usual_veh_h is not None:
            corners = turns @ ~roads.turns["direction"].isin(list("sLR")).to_numpy()
            self._prior_veh_h = routes.veh_h * _CORNER_SHARE ** np.minimum(corners, _MOST_CORNERS)
        self._generated_veh_h = self.passes.T @ self._prior_veh_h
        # The solver's columns are the edges, and then the turns that have a capacity of their own.
        self._slow_turns = np.flatnonzero(_are_slow(roads))
        self._uses = sparse.hstack([self.passes, turns[:, self._slow_turns]], format="csr")
        self._columns = sparse.eye_array(self._uses.shape[1], format="csr")

    @cached_property
    def _spread(self) -> Spread:
        return Spread(self._roads)

    def level(self, counters: Counters, chosen: Bools) -> float:
        """Return the factor by which the counts raise the whole map's traffic. A few say little of it."""
        counted = counters.table["veh_h"].to_numpy()[chosen]
        before = counters.flows(self._generated_veh_h if self._usual_veh_h is None else self._usual_veh_h)
        return float(np.exp(trust_in(len(counted)) * np.median(np.log((counted + 1) / (before[chosen] + 1)))))

    def fit_usual(self, usual_veh_h: Floats) -> Floats:
        """Return each route's flow in a fit to a flow on every edge, as far as that has the capacity."""
        edges = np.flatnonzero((self._generated_veh_h > 0) & (usual_veh_h > 0))
        veh_h, generated_veh_h = usual_veh_h[edges], self._generated_veh_h[edges]
        lengths_m = self._roads.lengths_m[edges]
        level = (veh_h @ lengths_m) / (generated_veh_h @ lengths_m)
        # A freeway may carry a hundred times what was generated on it.
        shortfall = np.maximum(np.log(veh_h / level / generated_veh_h), 0)
        pull = _USUAL_PULL + shortfall * self._roads.is_freeway[edges]
        usual = Targets(self._columns[edges], veh_h, veh_h * _USUAL_M / lengths_m, -pull, pull)
        limits = replace(self._limits(usual_veh_h), lowest=-_LIMIT_PULL - _USUAL_PULL)
        return fit_flows(self._uses, level * self._prior_veh_h, [usual, limits])

    def fit(self, counters: Counters, chosen: Bools) -> Floats:
        """Return each route's flow in a fit to the `chosen` counts."""
        sections, counted_veh_h, weights = counters.targets(chosen)
        if self._usual_veh_h is None:
            level, prior_veh_h = self.level(counters, chosen), self._prior_veh_h
        else:
            level, prior_veh_h = 1.0, self.fit_usual(calibrated(self._usual_veh_h, sections, counted_veh_h))
        unscaled_veh_h = self.passes.T @ prior_veh_h
        generated_veh_h = level * unscaled_veh_h
        tolerance_veh_h = _COUNT_TOLERANCE_GEH * np.sqrt((counted_veh_h + 10) / np.minimum(weights, 1))
        # A freeway may be counted at a hundred times what was generated on it, and still contradict nothing.
        pull = _COUNT_PULL + np.abs(np.log((counted_veh_h + 1) / (sections @ generated_veh_h + 1)))
        counts = Targets(
            sections @ self._columns[: len(self._roads)], counted_veh_h, tolerance_veh_h, -pull, pull
        )
        expected = self._spread.expected(sections, counted_veh_h, generated_veh_h)
        targets = [
            counts,
            self._streets(expected, generated_veh_h),
            self._limits(
                expected.veh_h(generated_veh_h), _HEADROOM * expected.along_veh_h * expected.known**3
            ),
            self._floors(expected, unscaled_veh_h, level),
        ]
        return fit_flows(self._uses, level * prior_veh_h, targets)

    def cross_validated(self, counters: Counters) -> Floats:
        """Return each count's flow in a fit that left its quarter of the counts out. NaN if held out."""
        used = counters.used
        veh_h = np.full(len(used), np.nan)
        folds = np.unique(counters.folds(), return_inverse=True)[1] % _FOLDS
        for fold in np.unique(folds[used]):
            left_out = used & (folds == fold)
            if (rest := used & ~left_out).any():
                veh_h[left_out] = counters.flows(self.passes.T @ self.fit(counters, rest))[left_out]
        return veh_h

    def _streets(self, expected: Expected, generated_veh_h: Floats) -> Targets:
        """Ask loosely for what the counts suggest between them, so that no street swells at its counters."""
        trust = np.maximum(expected.known, _ALIKE_TRUST * (expected.alike_veh_h > generated_veh_h))
        edges = np.flatnonzero(trust > _LEAST_TRUST)
        veh_h = expected.veh_h(generated_veh_h)[edges]
        tolerance_veh_h = veh_h * _STREET_M / self._roads.lengths_m[edges] / trust[edges]
        return Targets(self._columns[edges], veh_h, tolerance_veh_h, -_STREET_PULL, _STREET_PULL)

    def _floors(self, expected: Expected, generated_veh_h: Floats, level: float) -> Targets:
        """Keep the traffic of streets that no count speaks for, and some on the stubs that trips miss."""
        least_veh_h = _QUIETEST_SHARE * level * np.median(generated_veh_h[generated_veh_h > 0])
        veh_h = np.maximum(min(level, 1) * generated_veh_h, least_veh_h) * (1 - expected.known)
        edges = np.flatnonzero((expected.known < _FLOOR_BELOW_KNOWN) & (generated_veh_h > 0))
        return Targets(self._columns[edges], veh_h[edges], _LIMIT_TOLERANCE * veh_h[edges], 0, _COUNT_PULL)

    def _limits(self, expected_veh_h: Floats, counted_veh_h: Floats | float = 0.0) -> Targets:
        """Keep within capacity, but let through what was counted, even if SUMO will find that it jams."""
        edge_veh_h, turn_veh_h = _capacities_veh_h(self._roads, expected_veh_h)
        veh_h = np.r_[np.maximum(edge_veh_h, counted_veh_h), turn_veh_h[self._slow_turns]]
        return Targets(self._columns, veh_h, _LIMIT_TOLERANCE * veh_h, -_LIMIT_PULL, 0)


def _are_slow(roads: RoadArrays) -> Bools:
    """Return the turns that must cross oncoming traffic."""
    across = "rR" if roads.network.keeps_left else "lL"
    return np.asarray(roads.turns["yields"] & roads.turns["direction"].isin([*across, "t", "T"]))


def _capacities_veh_h(roads: RoadArrays, expected_veh_h: Floats) -> tuple[Floats, Floats]:
    """Return the capacity of each edge, and of each turn if it is slow, given the traffic around them."""
    onward = roads.turns[~roads.turns["direction"].isin(["t", "T"])]
    yields = onward.groupby("source")["yields"].all().reindex(range(len(roads)), fill_value=False).to_numpy()
    junctions = roads.ends[:, 1]
    major_veh_h = np.bincount(junctions, weights=expected_veh_h * ~yields)[junctions]
    crossed_veh_s = (major_veh_h - expected_veh_h * ~yields) / 3600
    # Siegloch's formula.
    gaps_veh_h = _BUSY * 3600 / _FOLLOW_S * np.exp(-crossed_veh_s * (_GAP_S - _FOLLOW_S / 2)) + _LEAST_VEH_H
    lanes = np.maximum(roads.lanes, 1)
    green = onward.groupby("source")["green"].max().reindex(range(len(roads)), fill_value=1).to_numpy()
    room = np.clip(roads.network.column("lane_length_m") / _ROOM_M, _NO_ROOM_SHARE, 1)
    signal_veh_h = lanes * _GREEN_LANE_VEH_H * green * np.where(roads.legs[roads.ends[:, 0]] > 2, room, 1)
    edge_veh_h = np.select([roads.at_signal, yields], [signal_veh_h, gaps_veh_h], lanes * _FREE_LANE_VEH_H)
    turn_veh_h = np.where(roads.at_signal, _LEFT_AT_SIGNAL_VEH_H, gaps_veh_h / 2)
    return edge_veh_h, turn_veh_h[roads.turns["source"]]
