"""Random trips that scale with the map.

SUMO's randomTrips.py draws both ends from the whole map and rejects pairs that are too far apart, which
fails ever more often as the map grows. Here the destination is drawn from the origin's surroundings.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Self
from xml.sax.saxutils import quoteattr

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order, connected_components

from rsuplan.counts.roads import RoadArrays
from rsuplan.errors import InputError
from rsuplan.settings.road_types import MAIN_ROADS
from rsuplan.settings.traffic import TrafficSettings
from rsuplan.sumo.net import Network

MAX_TRIPS = 5_000_000
NO_WAY_TO_DRIVE = (
    "no car can drive from one road of this map to another. Choose a larger area, or --delay-model constant."
)

# A one-way road that is cut off at the map's edge stands for this much more of itself beyond it.
_BEYOND_THE_EDGE_M = 1000.0
_SHORTEST_SHARE = 0.2
_ROUNDS = 60
_LONG_EDGE_M = 2500.0  # the profiles' longest trip

Ends = tuple[NDArray[np.int64], NDArray[np.int64]]


@dataclass(frozen=True)
class Trips:
    """Departure times, and origins and destinations as indexes of the network's edges."""

    depart_s: NDArray[np.float64]
    origins: NDArray[np.int64]
    destinations: NDArray[np.int64]


def lane_km(network: Network) -> float:
    """Return the length of all lanes that are open to cars."""
    return float(network.column("car_lanes") @ network.column("lane_length_m")) / 1000


def is_highway_map(roads: RoadArrays) -> bool:
    """Whether most of a map's traffic would be on edges that no short trip can drive.

    Those are longer than a trip, or are a main road's one edge from side to side of the map.
    """
    turns = _turns(roads.network)
    is_alone = turns.sum(axis=0) + turns.sum(axis=1) == 0
    is_main = roads.is_freeway | np.isin(roads.types, list(MAIN_ROADS))
    too_long = (roads.lengths_m > _LONG_EDGE_M) | (is_alone & is_main)
    driven = roads.lanes * roads.speeds_m_s * roads.lengths_m * np.maximum(roads.lengths_m, _LONG_EDGE_M)
    return bool(driven[too_long].sum() > driven.sum() / 2)


def draw_trips(network: Network, traffic: TrafficSettings, seed: int) -> Trips:
    """Draw trips that a car can make, favouring wide and fast roads."""
    span_s = traffic.warmup_s + traffic.duration_s
    count = max(1, round(traffic.trips_per_lane_km_h * lane_km(network) * span_s / 3600))
    refuse_too_many(count, "Lower [traffic] trips_per_lane_km_h or duration_s.")
    random = np.random.default_rng(seed)
    origins, destinations = TripEnds.of(network).draw_most(count, traffic.max_trip_m, random)
    return Trips(np.sort(random.uniform(0, span_s, len(origins))), origins, destinations)


def refuse_too_many(count: int, advice: str) -> None:
    """Raise if a simulation would have more trips than the limit."""
    if count > MAX_TRIPS:
        raise InputError(f"the demand comes to {count:,} trips, and the limit is {MAX_TRIPS:,}. {advice}")


@dataclass(frozen=True)
class TripEnds:
    """How likely a trip is to start and to end on each edge, and which edge leads into which."""

    middles_m: NDArray[np.float64]
    turns: sparse.csr_array
    origin_weights: NDArray[np.float64]
    destination_weights: NDArray[np.float64]

    @classmethod
    def of(
        cls,
        network: Network,
        *,
        ways_in: NDArray[np.bool_] | bool = False,
        ways_out: NDArray[np.bool_] | bool = False,
    ) -> Self:
        """Weigh a network's edges. One-way roads that are cut off lead in and out, as do those marked."""
        turns = _turns(network)
        capacity = network.column("car_lanes") * network.column("speed_limit_m_s")
        length_m = network.column("lane_length_m")
        leaves, enters = (turns.sum(axis=1) > 0) > ways_out, (turns.sum(axis=0) > 0) > ways_in
        origin_weights = capacity * (length_m + _BEYOND_THE_EDGE_M * ~enters) * leaves
        destination_weights = capacity * (length_m + _BEYOND_THE_EDGE_M * ~leaves) * enters
        middles = shapely.line_interpolate_point(network.column("line"), 0.5, normalized=True)
        return cls(shapely.get_coordinates(middles), turns, origin_weights, destination_weights)

    def draw(self, count: int, max_trip_m: float, random: np.random.Generator) -> Ends:
        """Return the origins and destinations of `count` trips, less those that found no destination."""
        middles, weights = self.middles_m, self.origin_weights
        if not (weights.any() and self.destination_weights.any()):
            return np.zeros(0, np.int64), np.zeros(0, np.int64)
        surroundings = _Surroundings(middles, self.destination_weights, max_trip_m)
        routes = _Reachability(self.turns)
        shortest_m = _SHORTEST_SHARE * min(max_trip_m, float(np.hypot(*np.ptp(middles, axis=0))))
        origins, destinations = np.zeros(count, np.int64), np.zeros(count, np.int64)
        missing = np.arange(count)
        for attempt in range(_ROUNDS):
            if attempt % 15 == 0:  # an origin gets several tries, so that the map's rim is not starved
                origins[missing] = random.choice(len(weights), len(missing), p=weights / weights.sum())
            destinations[missing] = surroundings.draw(origins[missing], random)
            starts, ends = origins[missing], destinations[missing]
            apart_m = np.hypot(*(middles[starts] - middles[ends]).T)
            # Late rounds take short trips too, since a small island has no others.
            good = (starts != ends) & (apart_m <= max_trip_m) & (apart_m >= shortest_m * (attempt % 15 < 10))
            good[good] = routes.exist(starts[good], ends[good])
            missing = missing[~good]
            if len(missing) == 0:
                break
        return np.delete(origins, missing), np.delete(destinations, missing)

    def draw_most(self, count: int, max_trip_m: float, random: np.random.Generator) -> Ends:
        """Return the ends of about `count` trips, or refuse a map on which most find no destination."""
        if not self.origin_weights.any():
            raise InputError(NO_WAY_TO_DRIVE)
        origins, destinations = self.draw(count, max_trip_m, random)
        if len(origins) < count / 2:
            raise InputError(
                f"few trips of at most {max_trip_m:g} m can be driven on this map. "
                "Raise [traffic] max_trip_m."
            )
        return origins, destinations


def write_trips(path: Path, trips: Trips, network: Network) -> None:
    """Write trips for duarouter."""
    names = [quoteattr(edge.edge_id) for edge in network.edges]
    rows = zip(trips.depart_s.tolist(), trips.origins.tolist(), trips.destinations.tolist(), strict=True)
    with path.open("w", encoding="utf-8") as file:
        file.write("<routes>\n")
        file.writelines(
            f'    <trip id="{number}" depart="{depart_s:.1f}" from={names[origin]} to={names[destination]} '
            'departLane="best" departSpeed="max"/>\n'
            for number, (depart_s, origin, destination) in enumerate(rows)
        )
        file.write("</routes>\n")


def _turns(network: Network) -> sparse.csr_array:
    index = {edge.edge_id: number for number, edge in enumerate(network.edges)}
    pairs = [
        (index[edge.edge_id], index[other])
        for edge in network.edges
        for other in edge.successors
        if other in index
    ]
    starts, ends = np.array(pairs, np.int32).reshape(-1, 2).T
    return sparse.csr_array((np.ones(len(pairs)), (starts, ends)), shape=(len(index), len(index)))


class _Reachability:
    """Tells whether one edge leads to another, on the small graph of strongly connected components."""

    def __init__(self, turns: sparse.csr_array) -> None:
        count, self._part = connected_components(turns, connection="strong")
        starts, ends = turns.nonzero()
        self._parts = sparse.csr_array(
            (np.ones(len(starts)), (self._part[starts], self._part[ends])), shape=(count, count)
        )
        self._reached: dict[int, set[int]] = {}

    def exist(self, origins: NDArray[np.int64], destinations: NDArray[np.int64]) -> list[bool]:
        pairs = list(zip(self._part[origins].tolist(), self._part[destinations].tolist(), strict=True))
        for part in {start for start, end in pairs if start != end} - self._reached.keys():
            self._reached[part] = set(
                breadth_first_order(self._parts, part, return_predecessors=False).tolist()
            )
        return [start == end or end in self._reached[start] for start, end in pairs]


class _Surroundings:
    """Draws by weight among the points in the 3 x 3 grid cells around another, each `reach_m` wide."""

    def __init__(self, xy_m: NDArray[np.float64], weights: NDArray[np.float64], reach_m: float) -> None:
        column, row = ((xy_m - xy_m.min(axis=0)) // reach_m).astype(np.int64).T
        self._stride = row.max() + 3
        self._cell = column * self._stride + row
        self._order = np.argsort(self._cell, kind="stable")
        self._cumulative = np.concatenate([[0], np.cumsum(weights[self._order])])

    def draw(self, around: NDArray[np.int64], random: np.random.Generator) -> NDArray[np.int64]:
        # In cell order, the three cells of a column lie side by side: three runs of points in all.
        middle = self._cell[around, None] + self._stride * np.arange(-1, 2)
        cells = self._cell[self._order]
        low = self._cumulative[np.searchsorted(cells, middle - 1)]
        high = self._cumulative[np.searchsorted(cells, middle + 2)]
        passed = np.cumsum(high - low, axis=1)
        drawn = random.random(len(around)) * passed[:, -1]
        run = (np.arange(len(around)), np.argmax(passed > drawn[:, None], axis=1))
        position = high[run] - (passed[run] - drawn)
        rank = np.searchsorted(self._cumulative, position, side="right") - 1
        return np.asarray(self._order[np.clip(rank, 0, len(cells) - 1)], np.int64)
