"""A network's edges as arrays, with what counts need to know of them."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.settings.road_types import FREEWAYS, MAIN_ROADS, RAMPS
from rsuplan.streets.roads import PARALLEL, headings, screenlines
from rsuplan.sumo.net import Connection, Network, SignalPlan, pair_directions, read_network

_FREEWAY_M_S = 25.0
_CLEAR_OF_JUNCTION_M = 25.0
_RIM_M = 100.0
_TURN_COLUMNS = {"source": int, "target": int, "direction": object, "yields": bool, "green": float}


@dataclass(frozen=True)
class RoadArrays:
    """The edges of a SUMO network as arrays, each in the network's order."""

    network: Network

    def __len__(self) -> int:
        return len(self.network.edges)

    @cached_property
    def types(self) -> NDArray[np.str_]:
        """Each edge's class of road, such as "primary", or "" in a network that has none."""
        return self.network.column("road_type")

    @cached_property
    def turns(self) -> pd.DataFrame:
        """A row for each pair of edges that a car may drive in turn.

        It has `source`, `target`, SUMO's `direction` letter, whether the turn `yields` to other traffic,
        and its share of `green`.
        """
        rows = [
            (
                self.index[link.from_edge],
                self.index[link.to_edge],
                link.direction,
                *_right_of_way(link, self.network.signal_plans.get(link.signal)),
            )
            for link in self.network.connections
        ]
        lanes = pd.DataFrame(rows, columns=list(_TURN_COLUMNS)).astype(_TURN_COLUMNS)
        return lanes.groupby(["source", "target"], as_index=False).agg(
            direction=("direction", "first"), yields=("yields", "all"), green=("green", "max")
        )

    @cached_property
    def index(self) -> dict[str, int]:
        """Each edge's position, by id."""
        return {edge.edge_id: number for number, edge in enumerate(self.network.edges)}

    @cached_property
    def lines(self) -> NDArray[Any]:
        """Each edge's centre line."""
        return self.network.column("line")

    @cached_property
    def lengths_m(self) -> Floats:
        """Each edge's length from junction to junction."""
        return np.asarray(np.maximum(shapely.length(self.lines), 0.1))

    @cached_property
    def names(self) -> NDArray[np.str_]:
        """The name of each edge's street."""
        return self.network.column("name")

    @cached_property
    def numbers(self) -> NDArray[np.str_]:
        """The numbers of each edge's road, such as "A12;E30", where the map gives them beside its name."""
        return self.network.column("ref")

    @cached_property
    def lanes(self) -> Ints:
        """How many of each edge's lanes are open to cars."""
        return self.network.column("car_lanes")

    @cached_property
    def speeds_m_s(self) -> Floats:
        """Each edge's speed limit."""
        return self.network.column("speed_limit_m_s")

    @cached_property
    def tree(self) -> shapely.STRtree:
        """A spatial index of the edges that are open to cars."""
        return shapely.STRtree(np.where(self.lanes > 0, self.lines, np.array(None)))

    @cached_property
    def outline(self) -> shapely.Geometry:
        """The map's convex hull."""
        return shapely.convex_hull(shapely.linestrings(shapely.get_coordinates(self.lines)))

    @cached_property
    def ends(self) -> Ints:
        """The positions, in `network.junctions`, of where each edge starts and ends."""
        index = {name: number for number, name in enumerate(self.network.junctions)}
        return np.array([(index[edge.from_junction], index[edge.to_junction]) for edge in self.network.edges])

    @cached_property
    def junction_points(self) -> NDArray[Any]:
        """Where each junction lies."""
        return np.asarray(shapely.points([place[:2] for place in self.network.junctions.values()]))

    @cached_property
    def twins(self) -> Ints:
        """The other direction of each edge's street, or -1 on a one-way road."""
        twins = np.full(len(self), -1)
        for street in pair_directions([edge for edge in self.network.edges if edge.car_lanes]):
            if len(street) == 2:
                one, other = (self.index[edge.edge_id] for edge in street)
                twins[one], twins[other] = other, one
        return twins

    @cached_property
    def legs(self) -> Ints:
        """How many streets meet at each junction."""
        streets = self.ends[(self.twins < np.arange(len(self))) & (self.lanes > 0)]
        return np.bincount(streets.ravel(), minlength=len(self.network.junctions))

    @cached_property
    def is_freeway(self) -> Bools:
        """Which edges are freeways: by class or, in a network with none, as fast one-way roads."""
        unclassed = (self.types == "") & (self.speeds_m_s >= _FREEWAY_M_S) & (self.twins < 0)
        return np.asarray(np.isin(self.types, list(FREEWAYS)) | unclassed)

    @cached_property
    def is_ramp(self) -> Bools:
        """Which edges are ramps, by their class."""
        return np.isin(self.types, list(RAMPS)) | np.char.endswith(self.types, "_link")

    @cached_property
    def at_signal(self) -> Bools:
        """Which edges end at a traffic light."""
        return np.array([edge.to_junction in self.network.signals for edge in self.network.edges])

    @cached_property
    def is_rim(self) -> Bools:
        """Which junctions are where a road leaves the map, unlike the dead ends within it."""
        is_cut = np.array([name in self.network.fringe for name in self.network.junctions])
        rim = shapely.boundary(self.outline) if self.outline.area else self.outline
        is_cut |= shapely.dwithin(self.junction_points, rim, _RIM_M)
        is_cut[self.ends[np.isin(self.types, list(MAIN_ROADS | FREEWAYS))]] = True  # these do not just end
        return np.asarray((self.legs == 1) & is_cut)

    def headings(self, edges: Ints, along_m: Floats) -> Floats:
        """Return the direction of travel at places along edges, as unit vectors."""
        return headings(self.lines[edges], along_m)

    def clear_of_junctions(self, edges: Ints, along_m: Floats) -> Floats:
        """Move places along edges out of the junctions, where carriageways bend and run together."""
        margin_m = np.minimum(_CLEAR_OF_JUNCTION_M, self.lengths_m[edges] / 2)
        return np.clip(along_m, margin_m, self.lengths_m[edges] - margin_m)

    def cross_sections(self, edges: Ints, along_m: Floats) -> pd.DataFrame:
        """Return the edges that make up the whole road at each place, however many lines it is drawn as.

        Each row has a `place`, an `edge`, and whether that runs `forwards`, as the place's own edge does.
        """
        ahead = self.headings(edges, along_m)
        points = shapely.line_interpolate_point(self.lines[edges], along_m)
        across = screenlines(shapely.get_coordinates(points), ahead, is_freeway=self.is_freeway[edges])
        places, others = self.tree.query(across, predicate="intersects")
        alike = self._are_carriageways(edges[places], others)
        places, others = places[alike], others[alike]
        beside = self.headings(others, shapely.line_locate_point(self.lines[others], points[places]))
        cosines = (ahead[places] * beside).sum(axis=1)
        each_place = np.arange(len(edges))
        rows = pd.DataFrame(
            {
                "place": np.r_[each_place, each_place, places],
                "edge": np.r_[edges, self.twins[edges], np.where(np.abs(cosines) > PARALLEL, others, -1)],
                "forwards": np.r_[each_place >= 0, each_place < 0, cosines > 0],
            }
        )
        return rows[rows["edge"] >= 0].drop_duplicates(["place", "edge"])

    def _are_carriageways(self, one: Ints, other: Ints) -> Bools:
        """Return which pairs of edges are alike enough to be carriageways of one road."""
        one_way = self.twins[one] < 0
        same_name = (self.names[one] == self.names[other]) & ((self.names[one] != "") | one_way)
        return np.asarray(
            (self.types[one] == self.types[other])
            & (self.is_freeway[one] == self.is_freeway[other])
            & (one_way == (self.twins[other] < 0))
            & (same_name | self.is_freeway[one])
            & ~self.is_ramp[one]
        )


def read_roads(path: Path) -> RoadArrays:
    """Read the edges of a .net.xml as arrays."""
    return RoadArrays(read_network(path))


def _right_of_way(link: Connection, plan: SignalPlan | None) -> tuple[bool, float]:
    """Return whether a connection always gives way, and the share of the time that it may be driven."""
    if not plan:
        return link.state not in "MOZ", 1.0
    lights = [(seconds, state[link.link_index :][:1]) for seconds, state in plan]
    green_s = sum(seconds for seconds, light in lights if light in "GgOos")
    return all(light != "G" for _, light in lights), green_s / (sum(seconds for seconds, _ in lights) or 1)
