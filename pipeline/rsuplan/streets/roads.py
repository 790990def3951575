"""The form that every street file is read into, and how it is saved for the network stage."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, Literal, NamedTuple, Self

import geopandas as gpd
import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from rsuplan.files.frame import Frame
from rsuplan.files.geojson import read_layer, write_layer
from rsuplan.files.text import read_json, write_json
from rsuplan.kernels.arrays import Bools, Floats, Ints, starts_of

Origin = Literal["osm", "tiger", "layer", "grid"]

# Values of `Road.left_out`.
SERVICE = "service roads, alleys and tracks"
PRIVATE = "private roads"
CLOSED = "roads closed to cars"

PARALLEL = 0.85  # the cosine of about 30 degrees

# The fields of a `Road` that say where its surface lies, how wide it is, and what it joins.
_SURFACE = ("road_type", "way", "start", "end", "oneway", "lanes", "back_lanes", "off_grade", "tunnel")
_HEADING_OVER_M = 15.0
# How far apart the carriageways of one road may lie.
_STREET_WIDTH_M, _FREEWAY_WIDTH_M = 45.0, 120.0
_NOT_XML = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True, slots=True)
class Road:
    """A stretch of street between two nodes, in both its directions.

    Attributes:
        line: The centre line, from `start` to `end`.
        road_type: A key of the road-type table.
        name: The street's name, or nothing.
        ref: The road's numbers, such as "A12;E30", if it has a name besides.
        way: The id of the feature that it was cut from.
        start: A node's id. Roads meet where these ids are equal, and nowhere else.
        end: The id of the node at the other end.
        oneway: Whether it is driven only from start to end.
        speed_m_s: The speed limit from start to end, where the map gives one.
        back_speed_m_s: The speed limit from end to start.
        lanes: Lanes from start to end, where the map gives them.
        back_lanes: Lanes from end to start.
        roundabout: Whether it is part of a roundabout.
        off_grade: Whether it is a bridge or a tunnel.
        tunnel: Whether it is a tunnel.
        left_out: Why it is no ordinary public road, or nothing.
    """

    line: shapely.LineString
    road_type: str
    name: str = ""
    way: str = ""
    start: str = ""
    end: str = ""
    oneway: bool = False
    speed_m_s: float | None = None
    back_speed_m_s: float | None = None
    lanes: int | None = None
    back_lanes: int | None = None
    roundabout: bool = False
    off_grade: bool = False
    tunnel: bool = False
    left_out: str = ""
    ref: str = ""


class TurnRule(NamedTuple):
    """A turn at a node that is banned or, with `only`, is the only one allowed."""

    from_way: str
    node: str
    to_way: str
    only: bool


@dataclass(frozen=True)
class Streets:
    """A street map.

    Attributes:
        roads: In degrees as a reader returns them, and in metres once a frame is chosen.
        origin: The family of formats that it came from.
        publisher: Whom to credit, where the origin does not say.
        signals: The nodes that have traffic signals.
        turn_rules: Turn restrictions.
        georeferenced: Whether it is known where on Earth it lies.
        loose: Whether its lines have yet to be cut where they meet.
        planar: Whether it has nodes even where one road passes over another.
        facts: What was taken from a layer of lines, in a few words each, for the user.
    """

    roads: Sequence[Road]
    origin: Origin
    publisher: Literal["overture", ""] = ""
    signals: frozenset[str] = frozenset()
    turn_rules: tuple[TurnRule, ...] = ()
    georeferenced: bool = True
    loose: bool = False
    planar: bool = False
    facts: tuple[str, ...] = ()

    def save(self, folder: Path, frame: Frame) -> None:
        """Write the roads, which are in metres, and the rules that hold at their nodes."""
        names = [field.name for field in fields(Road) if field.name not in ("line", "left_out")]
        if not any(road.ref for road in self.roads):
            names.remove("ref")
        write_layer(folder / "roads.geojson", roads_layer(self.roads, names), frame)
        nodes = roads_at(self.roads)
        rules = {
            "origin": self.origin,
            "signals": sorted(node for node in self.signals if node in nodes),
            "turn_rules": sorted({rule for rule in self.turn_rules if rule.node in nodes}),
        }
        write_json(folder / "rules.json", rules)
        frame.save(folder / "frame.json")

    @classmethod
    def load(cls, folder: Path) -> tuple[Self, Frame]:
        """Return the streets that `Streets.save` wrote to a folder, and their frame."""
        frame = Frame.load(folder / "frame.json")
        layer = read_layer(folder / "roads.geojson", frame)
        table = layer.drop(columns="geometry").astype(object)
        rows = table.where(table.notna(), None).to_dict("records")
        rules = read_json(folder / "rules.json")
        streets = cls(
            [Road(line, **row) for line, row in zip(layer.geometry.to_numpy(), rows, strict=True)],
            rules["origin"],
            signals=frozenset(rules["signals"]),
            turn_rules=tuple(TurnRule(*rule) for rule in rules["turn_rules"]),
            georeferenced=frame.georeferenced,
        )
        return streets, frame


def roads_layer(roads: Sequence[Road], names: Sequence[str] = _SURFACE) -> gpd.GeoDataFrame:
    """Return roads as a layer with some of their fields: by default, those that poles and bridges need."""
    table = {name: np.array([getattr(road, name) for road in roads], dtype=object) for name in names}
    return gpd.GeoDataFrame(table, geometry=lines_of(roads))


def clean_name(name: Any) -> str:
    """Return a street name on one line, without characters that XML cannot hold."""
    return " ".join(_NOT_XML.sub(" ", name).split()) if isinstance(name, str) else ""


def lines_of(roads: Sequence[Road]) -> NDArray[np.object_]:
    """Return roads' centre lines as an array, for shapely to work on all at once."""
    return np.fromiter((road.line for road in roads), dtype=object, count=len(roads))


def with_lines(roads: Iterable[Road], lines: Iterable[shapely.LineString]) -> list[Road]:
    """Return copies of roads with their centre lines replaced."""
    return [replace(road, line=line) for road, line in zip(roads, lines, strict=True)]


def length_km(roads: Sequence[Road]) -> float:
    """Return the length of roads that are in metres, to 10 m."""
    return round(float(shapely.length(lines_of(roads)).sum()) / 1000, 2)


def piece_middles(lines: Any, counts: Ints) -> tuple[Ints, Floats]:
    """Cut each line into its count of equal pieces. Return each piece's line, and its middle in metres."""
    line = np.repeat(np.arange(len(lines)), counts)
    ranks = np.arange(len(line)) - starts_of(counts)[line]
    return line, (ranks + 0.5) * shapely.length(lines)[line] / counts[line]


def headings(lines: NDArray[Any], along_m: Floats) -> Floats:
    """Return the direction of lines at places along them, as unit vectors."""
    behind, ahead = (
        shapely.get_coordinates(shapely.line_interpolate_point(lines, np.maximum(along_m + step_m, 0)))
        for step_m in (-_HEADING_OVER_M, _HEADING_OVER_M)
    )
    return np.asarray((ahead - behind) / np.maximum(np.hypot(*(ahead - behind).T), 1e-9)[:, None])


def screenlines(points_m: Floats, ahead: Floats, *, is_freeway: Bools) -> NDArray[Any]:
    """Return a line across the road at each point, long enough to cut the road's other carriageways."""
    across_m = ahead[:, ::-1] * (1, -1) * np.where(is_freeway, _FREEWAY_WIDTH_M, _STREET_WIDTH_M)[:, None]
    return np.asarray(shapely.linestrings(np.stack([points_m - across_m, points_m + across_m], axis=1)))


def roads_at(roads: Iterable[Road]) -> dict[str, list[int]]:
    """Return, for each node, the indices of the roads that end there. A loop is listed twice."""
    found = defaultdict(list)
    for index, road in enumerate(roads):
        found[road.start].append(index)
        found[road.end].append(index)
    return dict(found)


def group_labels(count: int, pairs: NDArray[np.int64]) -> NDArray[np.int64]:
    """Label the connected components of a graph with `count` vertices and the edges `pairs`."""
    graph = coo_array((np.ones(len(pairs), dtype=bool), tuple(pairs.T)), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1], dtype=np.int64)
