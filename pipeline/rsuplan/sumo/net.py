"""What the later stages need from a .net.xml, read once a process."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import shapely
import sumolib
from numpy.typing import NDArray
from pyproj import CRS
from pyproj.exceptions import CRSError

from rsuplan.errors import InputError
from rsuplan.files.frame import Frame
from rsuplan.files.xml import root_tag
from rsuplan.runs.hashing import file_hash

Point = tuple[float, float]


@dataclass(frozen=True)
class Edge:
    """One direction of a road that cars or buses may use.

    Attributes:
        line: The centre line, from junction to junction.
        lane_length_m: The length that vehicles drive on it, which stops short of the junctions.
        car_lanes: How many of its lanes are open to cars.
        successors: The edges that a car may turn into.
    """

    edge_id: str
    from_junction: str
    to_junction: str
    name: str
    line: shapely.LineString
    lane_length_m: float
    speed_limit_m_s: float
    car_lanes: int
    successors: tuple[str, ...]


@dataclass(frozen=True)
class Network:
    """The roads of a SUMO network.

    Attributes:
        other_edges: The ids of its footways, railways and the like.
    """

    frame: Frame
    edges: tuple[Edge, ...]
    junctions: Mapping[str, Point]
    signals: frozenset[str]
    other_edges: frozenset[str]

    def column(self, name: str) -> NDArray[Any]:
        """Return one attribute of every edge."""
        return np.array([getattr(edge, name) for edge in self.edges])

    def whole_lengths_m(self) -> NDArray[np.float64]:
        """Return each edge's length from junction to junction, or its lanes' if they are longer."""
        return np.asarray(np.maximum(shapely.length(self.column("line")), self.column("lane_length_m")))


def read_network(path: Path) -> Network:
    """Read a network, which the user may have edited."""
    return _read_network(path, file_hash(path))


@lru_cache(maxsize=1)
def _read_network(path: Path, _content: str) -> Network:
    if root_tag(path) != "net":
        raise InputError(f"{path} is not a SUMO network. Delete it to have it built again.")
    try:
        net = sumolib.net.readNet(str(path), withFoes=False, withMacroConnectors=True)
        roads = [
            edge
            for edge in net.getEdges()
            if edge.getFunction() == "" and (edge.allows("passenger") or edge.allows("bus"))
        ]
        edges = tuple(map(_edge, roads))
        frame = _frame(net)
    except Exception as error:  # sumolib lets every kind of error out of a damaged file
        raise InputError(
            f"{path} is damaged ({error!r}). Mend it, or delete it to have it built again."
        ) from error
    if not edges:
        raise InputError(f"{path} has no road that a car or bus may use.")
    nodes = {node.getID(): node for edge in roads for node in (edge.getFromNode(), edge.getToNode())}
    return Network(
        frame=frame,
        edges=edges,
        junctions={name: node.getCoord() for name, node in nodes.items()},
        signals=frozenset(name for name, node in nodes.items() if node.getType().startswith("traffic_light")),
        other_edges=frozenset(edge.getID() for edge in net.getEdges()) - {edge.edge_id for edge in edges},
    )


def _edge(edge: Any) -> Edge:
    start, end = edge.getFromNode(), edge.getToNode()
    # Where netconvert joined a cluster of junctions, the raw shape stops short of the joined one.
    inner = [point for point in edge.getRawShape() if point not in (start.getCoord(), end.getCoord())]
    return Edge(
        edge_id=edge.getID(),
        from_junction=start.getID(),
        to_junction=end.getID(),
        name=edge.getName(),
        line=shapely.linestrings([start.getCoord(), *inner, end.getCoord()]),
        lane_length_m=max(edge.getLength(), 0.1),
        speed_limit_m_s=max(lane.getSpeed() for lane in edge.getLanes()),
        car_lanes=sum(lane.allows("passenger") for lane in edge.getLanes()),
        successors=tuple(other.getID() for other in edge.getAllowedOutgoing("passenger")),
    )


def _frame(net: Any) -> Frame:
    projection = net._location["projParameter"]  # sumolib has no accessor for the string itself
    try:
        CRS(projection)
    except CRSError:  # "!" for none, or one of SUMO's own rough projections
        projection = None
    return Frame(projection, tuple(net.getLocationOffset()), tuple(net.getBoundary()))
