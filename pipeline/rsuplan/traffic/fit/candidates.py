"""The routes that a fit chooses among: the generated trips, many times over, and through traffic."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from rsuplan.counts.roads import RoadArrays
from rsuplan.errors import InputError
from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.settings.traffic import TrafficSettings
from rsuplan.traffic.demand import NO_WAY_TO_DRIVE, Ends, TripEnds, is_highway_map, lane_km

_TRIPS_PER_EDGE = 8
_FEWEST_TRIPS = 3000
_THROUGH_SHARE = 0.3  # of the trips that enter at the map's edge, beyond those that cross it by chance
_TRIPS_PER_COUNTED_EDGE = 4
_RARE = 0.05
_COUNTERS_OF_A_STRATUM = 3

# Seconds that a driver would give to avoid a turn, by SUMO's letter for it, and to avoid giving way.
_TURN_S = {"s": 0.0, "R": 3.0, "L": 6.0, "r": 10.0, "l": 25.0}
_MIRRORED = {"l": "r", "r": "l", "L": "R", "R": "L"}
_U_TURN_S = 120.0
_YIELD_S = 5.0
_WIDE_ROAD_POWER = 0.1
# Drivers differ in what they think of each street, which spreads them over parallel ones.
_STREET_NOISE, _EDGE_NOISE = 0.25, 0.15
_TRIPS_PER_TREE, _TREES_PER_BATCH = 16, 48
_DETOUR_M = 1000.0


@dataclass(frozen=True)
class Routes:
    """Routes, and the vehicles an hour on each. Route i is `edges[starts[i] : starts[i + 1]]`.

    Routes that pass the same counters have `strata` that are equal or close.
    """

    edges: Ints
    starts: Ints
    veh_h: Floats
    strata: Ints

    def passes(self, edge_count: int) -> sparse.csr_array:
        """Return routes by edges, with 1 where a route uses an edge."""
        entries = (np.ones(len(self.edges)), self.edges.astype(np.int32), self.starts.astype(np.int32))
        return sparse.csr_array(entries, shape=(len(self.veh_h), edge_count))

    def turns(self, roads: RoadArrays) -> sparse.csr_array:
        """Return routes by the rows of `roads.turns`, with 1 where a route takes a turn."""
        keys = roads.turns["source"].to_numpy() * len(roads) + roads.turns["target"].to_numpy()
        taken = np.delete(self.edges[:-1] * len(roads) + self.edges[1:], self.starts[1:-1] - 1)
        entries = (
            np.ones(len(taken)),
            pd.Index(keys).get_indexer(taken),
            self.starts - np.arange(len(self.starts)),
        )
        return sparse.csr_array(entries, shape=(len(self.veh_h), len(keys)))


def candidate_routes(roads: RoadArrays, traffic: TrafficSettings, counted: Bools) -> Routes:
    """Return routes that together carry the generated demand. Some serve each of the `counted` edges."""
    random = np.random.default_rng(0)  # a fit is an estimate, and the same under every seed
    ways_in, ways_out = roads.is_rim[roads.ends].T
    ends = TripEnds.of(roads.network, ways_in=ways_in, ways_out=ways_out)
    count = max(_FEWEST_TRIPS, _TRIPS_PER_EDGE * len(roads))
    # Where no edge leads on to another, as in a single street, the only routes are whole edges.
    has_no_trips = not ends.origin_weights.any()
    draw = ends.draw if has_no_trips or is_highway_map(roads) else ends.draw_most
    local = draw(count, traffic.max_trip_m, random)
    through = _through_trips(roads, ends, count, random)
    served = _trips_on(ends, counted, traffic.max_trip_m, random)

    origins, destinations = np.concatenate([local, through, served], axis=1)
    kinds = np.repeat([0, 1, 2], [len(trips[0]) for trips in (local, through, served)])
    cells = (ends.middles_m[origins] // traffic.max_trip_m) @ (1, 2**20)
    router = _Router(roads, ends.middles_m)
    found = [
        (batch, *router.routes(origins[batch], destinations[batch], trees, random))
        for batch, trees in _batches(origins, np.where(kinds == 1, np.inf, cells), random)
    ]
    trips, edges, lengths = (np.concatenate(part) for part in zip(*found, [origins[:0]] * 3, strict=True))
    trips, lengths = trips[lengths > 0], lengths[lengths > 0]
    weights = np.where(kinds[trips] == 2, _RARE, 1.0)
    # A vehicle that starts on a counter is counted by some tools and not by others, so few do.
    weights[(counted & (ends.turns.sum(axis=0) > 0) & ~ways_in)[origins[trips]]] *= _RARE
    # A freeway may cross the map as one edge, which no trip between two edges drives.
    is_alone = has_no_trips | ways_in & ways_out | counted & ~np.isin(np.arange(len(roads)), edges)
    alone = np.flatnonzero(is_alone & (roads.lanes > 0))
    if len(trips) + len(alone) == 0:
        raise InputError(NO_WAY_TO_DRIVE)
    size_m = roads.lanes * roads.speeds_m_s * roads.lengths_m
    edges, lengths = np.r_[edges, alone], np.r_[lengths, np.ones_like(alone)]
    weights = np.r_[weights, count * size_m[alone] / size_m.sum()]
    total_veh_h = traffic.trips_per_lane_km_h * lane_km(roads.network)
    starts = np.cumsum(np.r_[0, lengths])
    return Routes(edges, starts, weights * total_veh_h / weights.sum(), _strata(edges, starts, counted))


def highway_routes(roads: RoadArrays, traffic: TrafficSettings) -> Routes:
    """Return the generated demand on a map whose roads are too long for its trips, as routes that cross it.

    A route that is longer than a trip stands for several in a row, so the traffic does not grow with it.
    """
    routes = candidate_routes(roads, traffic, np.zeros(len(roads), bool))
    lengths_m = routes.passes(len(roads)) @ roads.lengths_m
    return replace(routes, veh_h=routes.veh_h * np.minimum(traffic.max_trip_m / lengths_m, 1))


def _strata(edges: Ints, starts: Ints, counted: Bools) -> Ints:
    """Rank routes by the first few counted edges that they pass, and then by where they start."""
    passed = np.cumsum(np.r_[0, counted[edges]])[starts]
    counted_edges = np.r_[edges[counted[edges]], -1]
    nth = passed[:-1, None] + np.arange(_COUNTERS_OF_A_STRATUM)
    keys = np.column_stack([counted_edges[np.where(nth < passed[1:, None], nth, -1)], edges[starts[:-1]]])
    return np.unique(keys, axis=0, return_inverse=True)[1].ravel()


def _through_trips(roads: RoadArrays, ends: TripEnds, count: int, random: np.random.Generator) -> Ends:
    """Draw trips from edge to edge of the map, however far that is, mostly on its largest roads."""
    ways_in, ways_out = roads.is_rim[roads.ends].T
    entering = ends.origin_weights * (ways_in | (ends.turns.sum(axis=0) == 0))
    leaving = ends.destination_weights * (ways_out | (ends.turns.sum(axis=1) == 0))
    if not entering.any():
        return np.zeros(0, np.int64), np.zeros(0, np.int64)
    size = roads.lanes * roads.speeds_m_s
    across = replace(ends, origin_weights=entering * size, destination_weights=leaving * size)
    share = _THROUGH_SHARE * entering.sum() / ends.origin_weights.sum()
    return across.draw(round(share * count), float(np.ptp(ends.middles_m, axis=0).sum()) + 1, random)


def _trips_on(ends: TripEnds, counted: Bools, max_trip_m: float, random: np.random.Generator) -> Ends:
    """Draw trips from and to the counted edges, since a quiet one may lie on no other route."""
    count = _TRIPS_PER_COUNTED_EDGE * int(counted.sum())
    outwards = replace(ends, origin_weights=counted.astype(np.float64))
    inwards = replace(outwards, turns=sparse.csr_array(ends.turns.T), destination_weights=ends.origin_weights)
    (a, b), (d, c) = (way.draw(count, max_trip_m, random) for way in (outwards, inwards))
    return np.r_[a, c], np.r_[b, d]


def _batches(origins: Ints, cells: Floats, random: np.random.Generator) -> Iterator[tuple[Ints, Ints]]:
    """Yield trips that start near each other, and number the shortest-path trees that they share."""
    if len(origins) == 0:
        return
    order = np.lexsort((origins, cells))
    position = np.arange(len(order))
    is_first = np.r_[True, (np.diff(origins[order]) != 0) | (cells[order][1:] != cells[order][:-1])]
    rank = position - np.maximum.accumulate(position * is_first)
    trees = np.split(order, np.flatnonzero(rank % _TRIPS_PER_TREE == 0)[1:])
    tree_cells = cells[[tree[0] for tree in trees]]
    for cell in np.unique(tree_cells):
        members = random.permutation(np.flatnonzero(tree_cells == cell))
        for batch in np.array_split(members, -(-len(members) // _TREES_PER_BATCH)):
            chosen = [trees[tree] for tree in batch]
            yield np.concatenate(chosen), np.repeat(np.arange(len(chosen)), list(map(len, chosen)))


class _Router:
    """Quickest routes on the graph whose nodes are edges and whose arcs are turns."""

    def __init__(self, roads: RoadArrays, middles_m: Floats) -> None:
        turns = roads.turns
        self._middles_m = middles_m
        self._sources, self._targets = turns["source"].to_numpy(), turns["target"].to_numpy()
        direction = turns["direction"].replace(_MIRRORED) if roads.network.keeps_left else turns["direction"]
        self._turn_s = (
            direction.map(_TURN_S).fillna(_U_TURN_S)
            + _YIELD_S * (turns["yields"] & ~roads.at_signal[self._sources])
        ).to_numpy()
        self._drive_s = roads.lengths_m / roads.speeds_m_s / np.maximum(roads.lanes, 1) ** _WIDE_ROAD_POWER
        named = np.unique(roads.names, return_inverse=True)[1]
        self._streets = np.where(roads.names == "", named.max() + 1 + np.arange(len(roads)), named)

    def routes(
        self, origins: Ints, destinations: Ints, trees: Ints, random: np.random.Generator
    ) -> tuple[Ints, Ints]:
        """Return the edges of all routes, and the length of each, which is 0 where none was found."""
        # Only the trips' surroundings are searched, so that the work grows with the area and no faster.
        corners_m = self._middles_m[np.r_[origins, destinations]]
        low_m, high_m = corners_m.min(axis=0) - _DETOUR_M, corners_m.max(axis=0) + _DETOUR_M
        is_near = ((self._middles_m >= low_m) & (self._middles_m <= high_m)).all(axis=1)
        near, local = np.flatnonzero(is_near), np.cumsum(is_near) - 1
        arcs = np.flatnonzero(is_near[self._sources] & is_near[self._targets])
        sources, targets = local[self._sources[arcs]], local[self._targets[arcs]]
        noise = random.normal(0, _STREET_NOISE, self._streets.max() + 1)[self._streets[near]]
        drive_s = self._drive_s[near] * np.exp(noise + random.normal(0, _EDGE_NOISE, len(near)))
        graph = sparse.csr_array(
            (drive_s[targets] + self._turn_s[arcs], (sources.astype(np.int32), targets.astype(np.int32))),
            shape=(len(near), len(near)),
        )
        roots = local[origins[np.unique(trees, return_index=True)[1]]]
        _, before = dijkstra(graph, indices=roots, return_predecessors=True)

        # All routes are walked back at once. A finished one stays in an extra column, at -1.
        before = np.pad(np.maximum(before, -1), ((0, 0), (0, 1)), constant_values=-1)
        steps = [np.where(before[trees, local[destinations]] >= 0, local[destinations], -1)]
        while (steps[-1] >= 0).any():
            steps.append(before[trees, steps[-1]])
        paths = np.array(steps[::-1]).T
        return near[paths[paths >= 0]], (paths >= 0).sum(axis=1)
