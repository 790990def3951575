"""Ranking streets by their place in the network: how many quickest paths use each, and how far it runs.

The measure is betweenness centrality, sampled by trees of quickest paths. Trips start and end in proportion
to street length, and grow rarer with their time. Each tree has its own random liking for each street, which
spreads trips over parallel ones.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd
import shapely
from scipy import sparse
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.settings.road_types import FREEWAYS, LOCAL_ROADS, RAMPS, ROAD_TYPES
from rsuplan.streets.roads import PARALLEL, Road, group_labels, headings, lines_of, screenlines

# A name goes on across a gap this wide, as at a circle or a jog.
_GAP_M = 200.0
# On a map with no classes, a local street is driven at 22 mph, rising to 34 for a name that runs 5 km.
_RUNS_M, _SPEEDS_M_S = (0.0, 5000.0), (9.8, 15.2)
_SHORTEST_RUN_M, _LONGEST_RUN_M = 300.0, 8000.0
_ALONG_STREET_M = 800.0

_STREET_M_A_TREE, _FEWEST_TREES, _MOST_TREES = 2500.0, 100, 5000
_TRIP_S = 600.0
_NOISE = 0.3
# The trees of one cell search only this far around it, so that the work grows with the area and no faster.
_CELL_M, _REACH_M = 8000.0, 6000.0


class Ranking:
    """The roads of a map as arrays, and each one's rank among them."""

    def __init__(self, roads: Sequence[Road], *, is_classed: bool) -> None:
        self._is_classed = is_classed
        self.lines = lines_of(roads)
        self.types = np.array([road.road_type for road in roads])
        self.is_street = ~np.isin(self.types, list(FREEWAYS | RAMPS))
        self._lengths_m = np.maximum(shapely.length(self.lines), 0.1)
        self._middles_m = shapely.get_coordinates(
            shapely.line_interpolate_point(self.lines, 0.5, normalized=True)
        )
        self._two_way = np.array([not road.oneway for road in roads])
        self._limits_m_s = np.array([road.speed_m_s or np.nan for road in roads])
        nodes = np.array([(road.start, road.end) for road in roads], object)
        self._ends = pd.factorize(nodes.ravel())[0].reshape(-1, 2)
        # With no classes to go by, a numbered route is one street, whatever its stretches are called.
        known_as = [road.name if is_classed else road.ref or road.name for road in roads]
        names = pd.factorize(np.array([name or None for name in known_as], object))[0]
        self.is_named = names >= 0
        self._names = np.where(self.is_named, names, -1 - np.arange(len(roads)))

    @cached_property
    def directions(self) -> Floats:
        """How many one-way flows make up the whole street at each road: at least two, and more if divided."""
        return np.asarray(np.maximum(self._abreast @ (1.0 + self._two_way), 2))

    def busier_share(self) -> Floats:
        """Return for each road the share of the streets' length that ranks above it, from 0 to 1."""
        paths = self._abreast @ self._betweenness()
        runs_m = np.clip(self.runs_m, _SHORTEST_RUN_M, _LONGEST_RUN_M)
        _, ranks = np.unique(-paths * self.along_street(paths) * runs_m, return_inverse=True)
        lengths_m = np.bincount(ranks, weights=self._street_lengths_m)
        return np.asarray(((np.cumsum(lengths_m) - lengths_m / 2) / (lengths_m.sum() or 1))[ranks])

    def along_street(self, values: Floats) -> Floats:
        """Return for each road the mean of some values over the nearby roads of its street."""
        return np.asarray(self._nearby @ (values * self._lengths_m) / (self._nearby @ self._lengths_m))

    @cached_property
    def _nearby(self) -> sparse.csr_array:
        pairs = _pairs_within(self._middles_m, self._streets, _ALONG_STREET_M)
        return _with_itself(np.r_[pairs, pairs[:, ::-1]], len(self.lines))

    @cached_property
    def _tips_m(self) -> Floats:
        return np.asarray(shapely.get_coordinates(shapely.get_point(self.lines[:, None], [0, -1]).ravel()))

    @cached_property
    def _streets(self) -> Ints:
        """Each road's street: the roads of one name that follow each other."""
        return group_labels(len(self.lines), _pairs_within(self._tips_m, self._names.repeat(2), _GAP_M) // 2)

    @cached_property
    def runs_m(self) -> Floats:
        """How far each road's street runs, as the crow flies."""
        tips_m = pd.DataFrame(self._tips_m).groupby(self._streets.repeat(2))
        return np.asarray(np.hypot(*(tips_m.max() - tips_m.min()).to_numpy().T)[self._streets])

    @cached_property
    def _abreast(self) -> sparse.csr_array:
        """Roads by roads, with 1 for each road itself and for the other carriageways beside its middle."""
        is_freeway = np.isin(self.types, list(FREEWAYS))
        ahead = headings(self.lines, self._lengths_m / 2)
        across = screenlines(self._middles_m, ahead, is_freeway=is_freeway)
        one, other = shapely.STRtree(self.lines).query(across, predicate="intersects")
        alike = np.where(is_freeway[one], is_freeway[other], self._names[one] == self._names[other])
        alike &= (np.abs((ahead[one] * ahead[other]).sum(axis=1)) > PARALLEL) & (one != other)
        return _with_itself(np.column_stack([one, other])[alike], len(self.lines))

    @cached_property
    def _street_lengths_m(self) -> Floats:
        """Each road's length, shared among carriageways. Nobody lives on a freeway or a ramp."""
        return np.asarray(self._lengths_m * self.is_street / self._abreast.sum(axis=1))

    def _drive_s(self) -> Floats:
        speeds_m_s = np.array([ROAD_TYPES[name].speed_km_h / 3.6 for name in self.types.tolist()])
        if not self._is_classed:
            is_local = np.isin(self.types, list(LOCAL_ROADS))
            speeds_m_s[is_local] = np.interp(self.runs_m[is_local], _RUNS_M, _SPEEDS_M_S)
        return np.asarray(self._lengths_m / np.where(self._limits_m_s > 0, self._limits_m_s, speeds_m_s))

    def _betweenness(self) -> Floats:
        """Return how many of the sampled trips use each road."""
        paths, weights = np.zeros(len(self.lines)), self._street_lengths_m
        if not weights.any():
            return paths
        random = np.random.default_rng(0)  # an estimate is the same under every seed
        count = int(np.clip(weights.sum() / _STREET_M_A_TREE, _FEWEST_TREES, _MOST_TREES))
        roots = np.searchsorted(np.cumsum(weights), (np.arange(count) + 0.5) / count * weights.sum())
        corner_m, drive_s = self._middles_m.min(axis=0), self._drive_s()
        places_m = self._middles_m - corner_m
        cells, cell_of = np.unique(places_m[roots] // _CELL_M, axis=0, return_inverse=True)
        for number, cell in enumerate(cells):
            is_near: Bools = (np.abs(places_m - (cell + 0.5) * _CELL_M) <= _CELL_M / 2 + _REACH_M).all(axis=1)
            near = np.flatnonzero(is_near)
            trees = _Trees(self._ends[near], self._two_way[near], weights[near])
            streets = np.unique(self._streets[near], return_inverse=True)[1]
            for root in np.searchsorted(near, roots[cell_of.ravel() == number]):
                noise = random.normal(0, _NOISE, (2, len(near)))
                times_s = drive_s[near] * np.exp(noise[0, streets] + noise[1])
                paths[near] += trees.trips_from(root, int(random.integers(2)), times_s)
        return paths


class _Trees:
    """Trees of quickest paths over some roads, and the trips that each carries."""

    def __init__(self, ends: Ints, two_way: Bools, weights: Floats) -> None:
        self._ends = np.unique(ends, return_inverse=True)[1].reshape(-1, 2)
        self._weights = np.bincount(self._ends.ravel(), weights.repeat(2))
        arcs, firsts = np.unique(np.r_[self._ends, self._ends[two_way, ::-1]], axis=0, return_index=True)
        self._roads = np.r_[np.arange(len(ends)), np.flatnonzero(two_way)][firsts]
        self._sources, self._targets = arcs.T
        size = len(self._weights)
        self._graph = sparse.csr_array((np.ones(len(arcs)), tuple(arcs.T.astype(np.int32))), (size, size))

    def trips_from(self, road: int, end: int, times_s: Floats) -> Floats:
        """Return the share of the trips from one end of a road that uses each road."""
        self._graph.data = times_s[self._roads]
        away_s, before = dijkstra(self._graph, indices=self._ends[road, end], return_predecessors=True)
        trips = np.r_[self._weights * np.exp(-away_s / _TRIP_S), 0]
        trips /= trips.sum()
        # Pointer jumping: after k rounds, a node holds the trips to all that lie under 2^k steps beyond it.
        nowhere = len(before)
        above = np.r_[np.where(before < 0, nowhere, before), nowhere]
        while (above < nowhere).any():
            trips[:-1] += np.bincount(above, trips)[:-1]
            above = above[above]
        used = before[self._targets] == self._sources
        return np.asarray(np.bincount(self._roads[used], trips[self._targets[used]], len(times_s)), float)


def _pairs_within(points_m: Floats, groups: Ints, apart_m: float) -> Ints:
    """Return the pairs of points that are of one group and near each other."""
    tree = KDTree(np.column_stack([points_m, groups * 2 * apart_m]))
    return np.asarray(tree.query_pairs(apart_m, output_type="ndarray"), np.int64)


def _with_itself(pairs: Ints, size: int) -> sparse.csr_array:
    """Return a square matrix with 1 at some pairs and on its diagonal."""
    return sparse.csr_array((np.ones(len(pairs)), tuple(pairs.T)), (size, size)) + sparse.eye_array(size)
