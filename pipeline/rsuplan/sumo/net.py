"""The one reader of a SUMO network (.net.xml): its roads, their turns, and where it lies on the Earth.

sumolib builds the network. Only plain records of it are kept, and the last one read is cached.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely
import sumolib
from numpy.typing import NDArray
from pyproj import CRS, Geod
from pyproj.exceptions import CRSError

from rsuplan.errors import InputError
from rsuplan.files.frame import Frame
from rsuplan.files.xml import elements, root_tag
from rsuplan.runs.hashing import file_hash
from rsuplan.sumo.relays import NO_RELAY_CLASSES

_METRES_A_DEGREE = 111_000
_WIDEST_DEG = 5  # an origBoundary wider than this is in metres
_ELSEWHERE_M = 2000
_SLACK_M = 3
_TRUE_TO_SCALE = 0.02

Point = tuple[float, float]
SignalPlan = list[tuple[float, str]]

_NO_ROADWAY = ("pedestrian", "subway", "ship")
USUAL_LANE_WIDTH_M = 3.2
_SET_LENGTH_M = 1.0  # a lane whose length is this far from its shape's was given it

# Opposite edges between the same two junctions are one street when they run this close together.
_SAME_STREET_M = 10.0
_SAME_NAMED_STREET_M = 30.0

Street = tuple["Edge", ...]  # one direction, or two


@dataclass(frozen=True)
class Edge:
    """One direction of a road that cars or buses may use.

    Attributes:
        road_type: SUMO's edge type, which is the road's class where rsuplan or an OSM import made it.
        line: The centre line, from junction to junction.
        lane_length_m: The length that vehicles drive on it, which stops short of the junctions.
        crossing_m: What they drive on top of that, inside the junctions at its ends.
        car_lanes: How many of its lanes are open to cars.
        successors: The edges that a car may turn into.
        ref: Its road's numbers, such as "A12;E30", where the network gives them.
    """

    edge_id: str
    from_junction: str
    to_junction: str
    name: str
    road_type: str
    line: shapely.LineString
    lane_length_m: float
    crossing_m: float
    speed_limit_m_s: float
    car_lanes: int
    successors: tuple[str, ...]
    ref: str = ""


class Connection(NamedTuple):
    """A link across a junction, from a lane of one edge to a lane of another.

    Attributes:
        direction: SUMO's letter for the turn, such as "s" for straight on or "l" for left.
        state: SUMO's letter for its right of way, such as "M" for major.
        signal: The id of the traffic light that controls it, or "".
        link_index: Its place among the letters of that light's phases.
    """

    from_edge: str
    to_edge: str
    direction: str
    state: str
    signal: str
    link_index: int


@dataclass(frozen=True, eq=False)
class Lanes:
    """A network's lanes, as arrays. One inside a junction has "" for both its junctions."""

    line: NDArray[Any]
    width_m: NDArray[np.float64]
    edge_id: NDArray[np.str_]
    from_junction: NDArray[np.str_]
    to_junction: NDArray[np.str_]

    @cached_property
    def index(self) -> shapely.STRtree:
        """A spatial index of the lanes' centre lines."""
        return shapely.STRtree(self.line)


@dataclass(frozen=True)
class Network:
    """The roads of a SUMO network.

    Attributes:
        connections: The links, lane by lane, from each edge to its successors.
        signals: The junctions that have traffic lights.
        signal_plans: The phases that SUMO runs at each traffic light: their seconds, and a letter a link.
        fringe: The junctions that are marked as the map's edge.
        keeps_left: Whether traffic drives on the left.
        other_edges: The ids of its footways, railways and the like.
        no_relay_lanes: The ids of the lanes that only bicycles, people, trains and the like may use.
    """

    frame: Frame
    edges: tuple[Edge, ...]
    junctions: Mapping[str, Point]
    connections: tuple[Connection, ...]
    signals: frozenset[str]
    signal_plans: Mapping[str, SignalPlan]
    fringe: frozenset[str]
    keeps_left: bool
    other_edges: frozenset[str]
    no_relay_lanes: frozenset[str]

    def column(self, name: str) -> NDArray[Any]:
        """Return one attribute of every edge."""
        return np.array([getattr(edge, name) for edge in self.edges])

    def whole_lengths_m(self) -> NDArray[np.float64]:
        """Return each edge's length from junction to junction, or its lanes' if they are longer."""
        return np.asarray(np.maximum(shapely.length(self.column("line")), self.column("lane_length_m")))


def read_network(path: Path) -> Network:
    """Read a network, which the user may have edited."""
    return _read_network(path, file_hash(path))


def stretch(frame: Frame) -> float | None:
    """Return how many of a network's metres make one on the ground, unless that is 1 to within 2%."""
    if not frame.georeferenced:
        return None
    middle_m = np.reshape(frame.bounds_m, (2, 2)).mean(axis=0)
    lon, lat = frame.to_map(middle_m + np.array([[0, 0], [100, 0], [0, 100]])).T
    ground_m = Geod(ellps="WGS84").inv(lon[[0, 0]], lat[[0, 0]], lon[1:], lat[1:])[2]
    factor = max(100 / ground_m, key=lambda factor: abs(np.log(factor)))
    return float(factor) if abs(factor - 1) > _TRUE_TO_SCALE else None


def read_lanes(path: Path) -> Lanes:
    """Read the lanes that are no footway, underground railway or waterway, those inside junctions too.

    This streams the file, which is many times as quick as building the network.
    """
    shapes: list[str] = []
    rows: list[tuple[float, str, str, str]] = []
    edge: dict[str, str] = {}
    for tag, values in elements(path):
        if tag == "edge":
            edge = values
        elif tag == "lane" and values.get("allow") not in _NO_ROADWAY and " " in values["shape"]:
            shapes.append(values["shape"])
            width_m = float(values.get("width", USUAL_LANE_WIDTH_M))
            rows.append((width_m, edge["id"], edge.get("from", ""), edge.get("to", "")))
    points = [point.split(",")[:2] for shape in shapes for point in shape.split()]
    owners = np.repeat(np.arange(len(shapes)), [len(shape.split()) for shape in shapes])
    lines = shapely.linestrings(np.array(points, float), indices=owners)
    return Lanes(lines, *map(np.array, zip(*rows, strict=True)))


def pair_directions(edges: Sequence[Edge]) -> list[Street]:
    """Group edges into streets of one or two directions."""
    between: dict[frozenset[str], list[Edge]] = defaultdict(list)
    for edge in sorted(edges, key=lambda edge: (edge.edge_id.startswith("-"), natural_order(edge.edge_id))):
        between[frozenset((edge.from_junction, edge.to_junction))].append(edge)
    return [street for group in between.values() for street in _pairs(group)]


def natural_order(name: str) -> list[str | int]:
    """Return a key that sorts "v2" before "v10". Algorithms break ties by the order of sites."""
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"([0-9]+)", name))]


@lru_cache(maxsize=1)
def _read_network(path: Path, _content: str) -> Network:
    if root_tag(path) != "net":
        raise InputError(f"{path} is not a SUMO network. Delete it to have it built again.")
    try:
        net, signal_plans, keeps_left = _parse(path)
        roads = [
            edge
            for edge in net.getEdges()
            if edge.getFunction() == "" and (edge.allows("passenger") or edge.allows("bus"))
        ]
        edges = tuple(map(_edge, roads))
        # sumolib has no accessor for the projection or the original boundary.
        frame = _frame_of(net._location, np.array([node.getCoord() for node in net.getNodes()]))
    except Exception as error:  # sumolib lets every kind of error out of a damaged file
        raise InputError(
            f"{path} is damaged ({error.__cause__ or error!r}). Mend it, or delete it to have it built again."
        ) from error
    if not edges:
        raise InputError(f"{path} has no road that a car or bus may use.")
    nodes = {node.getID(): node for edge in roads for node in (edge.getFromNode(), edge.getToNode())}
    return Network(
        frame=frame,
        edges=edges,
        junctions={name: node.getCoord() for name, node in nodes.items()},
        connections=tuple(_connections(roads)),
        signals=frozenset(name for name, node in nodes.items() if node.getType().startswith("traffic_light")),
        signal_plans=signal_plans,
        fringe=frozenset(name for name, node in nodes.items() if node.getFringe() == "outer"),
        keeps_left=keeps_left,
        other_edges=frozenset(edge.getID() for edge in net.getEdges()) - {edge.edge_id for edge in edges},
        no_relay_lanes=frozenset(
            lane.getID()
            for edge in net.getEdges()
            for lane in edge.getLanes()
            if lane.getPermissions() and NO_RELAY_CLASSES.issuperset(lane.getPermissions())
        ),
    )


def _parse(path: Path) -> tuple[Any, dict[str, SignalPlan], bool]:
    """Return sumolib's network, the signal plans and whether traffic keeps left, in one pass over a file.

    sumolib does not keep the driving side. It can read plans, but fails on some that SUMO runs, such as
    those with no offset or with a duration like "0:00:30".
    """
    reader = sumolib.net.NetReader(withFoes=False, withMacroConnectors=True)
    plans: dict[str, SignalPlan] = {}
    keeps_left = False
    for tag, values in elements(path):
        reader.startElement(tag, values)
        if tag == "net":
            keeps_left = values.get("lefthand") in ("true", "1")
        elif tag == "tlLogic":
            phases = plans[values["id"]] = []  # SUMO runs the last of a signal's plans
        elif tag == "phase":
            phases.append((sumolib.miscutils.parseTime(values["duration"]), values["state"]))
    return reader.getNet(), plans, keeps_left


def _connections(roads: Sequence[Any]) -> Iterator[Connection]:
    known = set(roads)
    for edge in roads:
        for successor in edge.getAllowedOutgoing("passenger"):
            if successor not in known:
                continue
            for link in edge.getConnections(successor):
                yield Connection(
                    from_edge=edge.getID(),
                    to_edge=successor.getID(),
                    direction=link.getDirection(),
                    state=link.getState(),
                    signal=link.getTLSID(),
                    link_index=link.getTLLinkIndex(),
                )


def _edge(edge: Any) -> Edge:
    start, end = edge.getFromNode(), edge.getToNode()
    # Where netconvert joined a cluster of junctions, the raw shape stops short of the joined one.
    inner = [point for point in edge.getRawShape() if point not in (start.getCoord(), end.getCoord())]
    line = shapely.linestrings([start.getCoord(), *inner, end.getCoord()])
    lane_length_m = max(edge.getLength(), 0.1)
    return Edge(
        edge_id=edge.getID(),
        from_junction=start.getID(),
        to_junction=end.getID(),
        name=edge.getName(),
        road_type=edge.getType().partition("|")[0].removeprefix("highway."),
        line=line,
        lane_length_m=lane_length_m,
        crossing_m=max(line.length - _length_between_junctions_m(edge, lane_length_m), 0),
        speed_limit_m_s=max(lane.getSpeed() for lane in edge.getLanes()),
        car_lanes=sum(lane.allows("passenger") for lane in edge.getLanes()),
        successors=tuple(other.getID() for other in edge.getAllowedOutgoing("passenger")),
        ref=edge.getLanes()[-1].getParam("ref", ""),  # told of no end tags, sumolib keeps it there
    )


def _length_between_junctions_m(edge: Any, lane_length_m: float) -> float:
    """Return how much of an edge's line lies outside its junctions.

    An edge with a set length is driven for that long, and its junctions are crossed all the same. With no
    lanes inside the junctions, vehicles jump across, and netconvert lengthens the edges to make up for it.
    """
    lanes = edge.getLanes()
    drawn_m = sum(map(sumolib.geomhelper.polyLength, (lane.getShape() for lane in lanes))) / len(lanes)
    if abs(drawn_m - lane_length_m) < _SET_LENGTH_M:
        return lane_length_m
    ends = (*edge.getIncoming().values(), *edge.getOutgoing().values())
    return drawn_m if any(link.getViaLaneID() for links in ends for link in links) else lane_length_m


def _pairs(group: list[Edge]) -> Iterator[Street]:
    opposites = sorted(
        (one.line.hausdorff_distance(other.line), first, second)
        for first, one in enumerate(group)
        for second, other in enumerate(group)
        if first < second and one.from_junction == other.to_junction
    )
    single = dict(enumerate(group))
    for apart_m, first, second in opposites:
        if first in single and second in single:
            named = group[first].name and group[first].name == group[second].name
            if apart_m <= (_SAME_NAMED_STREET_M if named else _SAME_STREET_M):
                yield single.pop(first), single.pop(second)
    yield from ((edge,) for edge in single.values())


def _frame_of(location: Mapping[str, str], junctions_m: NDArray[np.float64]) -> Frame:
    """Return the frame that a <location> gives, if it puts the junctions where the network was made.

    Otherwise return one with no georeference.
    """
    offset_m, bounds_m, source = (
        tuple(map(float, location[name].split(","))) for name in ("netOffset", "convBoundary", "origBoundary")
    )
    frame = Frame(location["projParameter"], offset_m[:2], bounds_m)  # a third part is a height
    nowhere = replace(frame, projection=None)
    try:
        CRS(frame.projection)
    except CRSError:  # "!" for none, or one of SUMO's own rough projections
        return nowhere
    box = np.reshape(source, (2, -1))[:, :2]
    if not (box.any() and (np.abs(box) <= (180, 90)).all() and (np.ptp(box, axis=0) < _WIDEST_DEG).all()):
        return frame  # nothing to check it against
    low, high = _box(frame, junctions_m)
    if np.max([low - box[1], box[0] - high]) * _METRES_A_DEGREE < _ELSEWHERE_M:
        return frame
    return _turned(frame, junctions_m, box) or nowhere


def _box(frame: Frame, junctions_m: NDArray[np.float64]) -> NDArray[np.float64]:
    degrees = frame.to_map(junctions_m)
    return np.array([degrees.min(axis=0), degrees.max(axis=0)])


def _turned(frame: Frame, junctions_m: NDArray[np.float64], box: NDArray[np.float64]) -> Frame | None:
    """Find the angle of netconvert's --proj.rotate, which the network does not record."""
    angle_deg = 0.0
    for _ in range(3):  # the middle of the network's box shifts as it turns
        middles = box.mean(axis=0), _box(replace(frame, rotation_deg=angle_deg), junctions_m).mean(axis=0)
        angle_deg += float(np.angle(complex(*middles[0]) / complex(*middles[1]), deg=True))
    # It turns about the point 0, 0, so a tenth of a degree is kilometres. A round angle is thus certain once
    # the network lies inside the box. Any other must make it fill the box.
    for digits in (0, 1, 8):
        turned = replace(frame, rotation_deg=round(angle_deg, digits))
        inside_m = (_box(turned, junctions_m) - box) * [[_METRES_A_DEGREE], [-_METRES_A_DEGREE]]
        if inside_m.min() > -_SLACK_M and (digits <= 1 or inside_m.max() < _SLACK_M):
            return turned
    return None
