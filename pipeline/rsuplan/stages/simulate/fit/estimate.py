"""From counts to route flows: what the solver is asked for."""

import numpy as np
from scipy import sparse

from rsuplan.stages.counts.counters import Counters
from rsuplan.stages.counts.roads import Flags, Floats, Roads
from rsuplan.stages.counts.spread import Expected, Spread
from rsuplan.stages.simulate.fit.candidates import Routes
from rsuplan.stages.simulate.fit.capacity import are_slow, capacities_veh_h
from rsuplan.stages.simulate.fit.solver import Targets, fit_flows

# A count is missed by this GEH for each factor of e that its routes must change by, up to so many factors.
_COUNT_SLACK_GEH, _COUNT_PULL = 0.4, 5.0
# The flow that is expected along a counted street weighs like one loose count for each such length of it.
_STREET_M, _STREET_PULL = 60.0, 1.0
_LEAST_TRUST, _ALIKE_TRUST = 0.1, 0.5
_HALF_TRUSTED_COUNTS = 3.0
_QUIETEST_SHARE, _FLOOR_BELOW_KNOWN = 0.1, 0.5  # the share is of the median edge's flow
_LIMIT_SLACK, _LIMIT_PULL, _HEADROOM = 0.05, 3.0, 1.2


class Estimator:
    """Fits candidate routes to any choice of the counts."""

    def __init__(self, roads: Roads, routes: Routes, counters: Counters) -> None:
        self._roads, self._counters, self._spread = roads, counters, Spread(roads)
        self.passes = routes.passes(len(roads))
        self._prior_veh_h = routes.veh_h
        self._generated_veh_h = self.passes.T @ routes.veh_h
        # The solver's columns are the edges, and then the turns that have a capacity of their own.
        self._slow_turns = np.flatnonzero(are_slow(roads))
        self._uses = sparse.hstack([self.passes, routes.turns(roads)[:, self._slow_turns]], format="csr")
        self._columns = sparse.eye_array(self._uses.shape[1], format="csr")

    def level(self, chosen: Flags) -> float:
        """Return the factor by which the counts raise the whole map's traffic. A few say little of it."""
        counted = self._counters.table["veh_h"].to_numpy()[chosen]
        generated = self._counters.flows(self._generated_veh_h)[chosen]
        trust = len(counted) ** 2 / (len(counted) ** 2 + _HALF_TRUSTED_COUNTS**2)
        return float(np.exp(trust * np.median(np.log((counted + 1) / (generated + 1)))))

    def fit(self, chosen: Flags) -> Floats:
        """Return each route's flow."""
        level = self.level(chosen)
        generated_veh_h = level * self._generated_veh_h
        sections, counted_veh_h, weights = self._counters.targets(chosen)
        slack_veh_h = _COUNT_SLACK_GEH * np.sqrt((counted_veh_h + 10) / np.minimum(weights, 1))
        # A freeway may be counted at a hundred times what was generated on it, and still contradict nothing.
        pull = _COUNT_PULL + np.abs(np.log((counted_veh_h + 1) / (sections @ generated_veh_h + 1)))
        counts = Targets(
            sections @ self._columns[: len(self._roads)], counted_veh_h, slack_veh_h, -pull, pull
        )
        expected = self._spread.expected(sections, counted_veh_h, generated_veh_h)
        targets = [
            counts,
            self._streets(expected, generated_veh_h),
            self._limits(expected, generated_veh_h),
            self._floors(expected, level),
        ]
        return fit_flows(self._uses, level * self._prior_veh_h, targets)

    def _streets(self, expected: Expected, generated_veh_h: Floats) -> Targets:
        """Ask loosely for what the counts suggest between them, so that no street swells at its counters."""
        trust = np.maximum(expected.known, _ALIKE_TRUST * (expected.alike_veh_h > generated_veh_h))
        edges = np.flatnonzero(trust > _LEAST_TRUST)
        veh_h = expected.veh_h(generated_veh_h)[edges]
        slack_veh_h = veh_h * _STREET_M / self._roads.lengths_m[edges] / trust[edges]
        return Targets(self._columns[edges], veh_h, slack_veh_h, -_STREET_PULL, _STREET_PULL)

    def _floors(self, expected: Expected, level: float) -> Targets:
        """Keep the traffic of streets that no count speaks for, and some on the stubs that trips miss."""
        generated_veh_h = self._generated_veh_h
        least_veh_h = _QUIETEST_SHARE * level * np.median(generated_veh_h[generated_veh_h > 0])
        veh_h = np.maximum(min(level, 1) * generated_veh_h, least_veh_h) * (1 - expected.known)
        edges = np.flatnonzero((expected.known < _FLOOR_BELOW_KNOWN) & (generated_veh_h > 0))
        return Targets(self._columns[edges], veh_h[edges], _LIMIT_SLACK * veh_h[edges], 0, _COUNT_PULL)

    def _limits(self, expected: Expected, generated_veh_h: Floats) -> Targets:
        """Keep within capacity, but let through what was counted, even if SUMO will find that it jams."""
        edge_veh_h, turn_veh_h = capacities_veh_h(self._roads, expected.veh_h(generated_veh_h))
        counted_veh_h = _HEADROOM * expected.along_veh_h * expected.known**3
        veh_h = np.r_[np.maximum(edge_veh_h, counted_veh_h), turn_veh_h[self._slow_turns]]
        return Targets(self._columns, veh_h, _LIMIT_SLACK * veh_h, -_LIMIT_PULL, 0)
