"""Reading chosen nodes, ways and relations from an OpenStreetMap file in XML, JSON or PBF.

`read_objects` takes a `Query` and returns an `Extract`, whatever the format and the order of the objects.
A PBF file is clipped as it streams past, so only the area's ways are held in memory.
"""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

import numpy as np
import osmium
from osmium.filter import IdFilter, KeyFilter, TagFilter

from rsuplan.errors import InputError
from rsuplan.files.formats import first_bytes, is_json, is_osm_pbf
from rsuplan.files.frame import Box, reaches
from rsuplan.files.xml import root_tag
from rsuplan.osm.tags import Tags
from rsuplan.osm.text import Element, json_elements, xml_elements

OsmFormat = Literal["osm-xml", "osm-json", "osm-pbf"]

IN_MEMORY_BYTES = 200 * 10**6
"""For a PBF file larger than this, the positions of the nodes are kept on disk."""

_WKB_HEADER_BYTES = 9  # a line's byte order, type and number of points


@dataclass(frozen=True)
class Filter:
    """A choice of objects by their tags.

    Attributes:
        accepts: Whether an object with some tags is wanted.
        keys: Every wanted object has one of these keys, which lets osmium skip the others at C speed.
        values: If any are given, that key also has one of these values.
    """

    accepts: Callable[[Tags], object]
    keys: Sequence[str]
    values: Sequence[str] = ()


@dataclass(frozen=True)
class Query:
    """Which objects to read from an OpenStreetMap file.

    Attributes:
        ways: The ways to read.
        relations: The relations to read.
        nodes: The nodes whose ids to list, if any.
        shapes_only: Whether to read shapes and not a network. Ways may then lack tags and node ids, which is
            quicker and smaller, and the relations' member ways are read too, whatever their tags.
    """

    ways: Filter
    relations: Filter
    nodes: Filter | None = None
    shapes_only: bool = False


class Way(NamedTuple):
    """An OpenStreetMap way.

    Attributes:
        id: Its id.
        degrees: The longitude and latitude, in turn, of each node that is not missing.
        nodes: The ids of all its nodes, in order.
        missing: The ids of the nodes that the file lacks.
        tags: Its tags.
    """

    id: int
    degrees: Sequence[float]
    nodes: Sequence[int] = ()
    missing: Sequence[int] = ()
    tags: Tags = MappingProxyType({})

    def reaches(self, box: Box | None) -> bool:
        """Whether the way's bounds overlap a box."""
        return reaches(self.degrees[::2], self.degrees[1::2], box)

    def places(self) -> dict[int, tuple[float, float]]:
        """Return the longitude and latitude of the way's nodes, by id, without the missing ones."""
        missing = set(self.missing)
        known = [node for node in self.nodes if node not in missing]
        return dict(zip(known, zip(self.degrees[::2], self.degrees[1::2], strict=True), strict=True))


class Member(NamedTuple):
    """A member of a relation. Its `kind` is "n" for a node, "w" for a way and "r" for a relation."""

    role: str
    kind: str
    id: int


class Relation(NamedTuple):
    """An OpenStreetMap relation."""

    tags: Tags
    members: list[Member]


@dataclass
class Extract:
    """The objects that a `Query` found in a file, in the file's order."""

    nodes: set[int] = field(default_factory=set)
    ways: list[Way] = field(default_factory=list)
    relations: list[Relation] = field(default_factory=list)
    member_ways: dict[int, Way] = field(default_factory=dict)


def osm_format(path: Path) -> OsmFormat | None:
    """Return the format of an OpenStreetMap file by its content, or None for any other file."""
    if is_osm_pbf(path):
        return "osm-pbf"
    if is_json(path):
        return "osm-json" if _is_osm_json(path) else None
    return "osm-xml" if root_tag(path) == "osm" else None


def read_objects(path: Path, query: Query, *, within: Box | None) -> Extract:
    """Return the objects of an OpenStreetMap file that a query asks for, without deleted ones.

    Args:
        path: The file.
        query: What to read.
        within: Ways outside this box may be left out, but never the members of a relation.
    """
    kind = osm_format(path)
    if kind == "osm-pbf":
        return _read_pbf(path, query, within)
    if kind == "osm-xml":
        return _TextReader(query).read(xml_elements(path), path)
    try:
        return _TextReader(query).read(json_elements(path), path)
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(
            f"{path} has elements that are not as Overpass writes them. Download it again."
        ) from error


def _is_osm_json(path: Path) -> bool:
    """Whether a JSON file opens a list of elements before any of GeoJSON's members."""
    head = first_bytes(path, 4096).replace(b"\0", b"")
    member = re.search(rb'"(elements|features|geometry|properties)"\s*:', head)
    return member is not None and member[1] == b"elements"


def _member_way_ids(relations: Iterable[Relation]) -> set[int]:
    return {member.id for relation in relations for member in relation.members if member.kind == "w"}


class _TextReader:
    """Reads XML or JSON in one pass. Ways get their positions at the end, as nodes may follow them."""

    def __init__(self, query: Query) -> None:
        self.query = query
        self.found = Extract()
        # Nodes are most of a file and few are wanted, so they wait in flat arrays of 24 bytes each.
        self.node_ids, self.node_degrees = array("q"), array("d")
        self.wanted_ways: list[int] = []
        self.ways: dict[int, Way] = {}  # one with no `degrees` still waits for its nodes' positions

    def read(self, elements: Iterable[Element], path: Path) -> Extract:
        adders = {"node": self._add_node, "way": self._add_way, "relation": self._add_relation}
        for element in elements:
            attributes = element.attributes
            is_deleted = attributes.get("action") == "delete" or attributes.get("visible") == "false"
            if is_deleted or element.kind not in adders:
                continue
            try:
                adders[element.kind](element)
            except (KeyError, ValueError, OverflowError) as error:
                fault = f"lacks the attribute {error}" if isinstance(error, KeyError) else "has a bad number"
                raise InputError(f"{path}: {element.kind} {attributes.get('id', '')} {fault}.") from error
        self._locate_ways()
        return self.found

    def _add_position(self, node: str | int, attributes: dict[str, Any]) -> None:
        if "lon" in attributes and "lat" in attributes:
            self.node_ids.append(int(node))
            self.node_degrees.extend((float(attributes["lon"]), float(attributes["lat"])))

    def _add_node(self, node: Element) -> None:
        self._add_position(node.attributes["id"], node.attributes)
        if node.tags and self.query.nodes and self.query.nodes.accepts(node.tags):
            self.found.nodes.add(int(node.attributes["id"]))

    def _add_way(self, way: Element) -> None:
        if self.query.ways.accepts(way.tags):
            self.wanted_ways.append(int(way.attributes["id"]))
        elif not self.query.shapes_only:  # or else a relation further on may turn out to need it
            return
        self._keep_way(int(way.attributes["id"]), way.parts, way.tags)

    def _add_relation(self, relation: Element) -> None:
        if not self.query.relations.accepts(relation.tags):
            return
        members = [
            Member(part.get("role", ""), part["type"][:1], int(part["ref"])) for part in relation.parts
        ]
        self.found.relations.append(Relation(relation.tags, members))
        for member, part in zip(members, relation.parts, strict=True):
            if self.query.shapes_only and member.kind == "w" and part.get("geometry"):
                self._keep_way(member.id, part["geometry"], {})

    def _keep_way(self, way: int, parts: list[dict[str, Any]], tags: Tags) -> None:
        """Keep a way whose parts name nodes or, as with Overpass's "out geom", hold their positions."""
        if not self.query.shapes_only:
            nodes = array("q", map(_node_id, parts))
            for node, part in zip(nodes, parts, strict=True):
                self._add_position(node, part)
            self.ways[way] = Way(way, (), nodes, tags=tags)
        elif all(part and "lon" in part for part in parts):
            self.ways[way] = Way(
                way, array("d", [float(part[key]) for part in parts for key in ("lon", "lat")])
            )
        else:
            # A part is blank where a query's box cut the way, and no node has the id 0.
            self.ways[way] = Way(way, (), array("q", [int((part or {}).get("ref", 0)) for part in parts]))

    def _locate_ways(self) -> None:
        order = np.argsort(self.node_ids, kind="stable")
        ids, degrees = np.asarray(self.node_ids)[order], np.asarray(self.node_degrees).reshape(-1, 2)

        def located(way: Way) -> Way:
            if way.degrees or not way.nodes:
                return way
            nodes = np.asarray(way.nodes)
            after = ids.searchsorted(nodes, "right")  # of a node that is given twice, the last counts
            is_known = after > ids.searchsorted(nodes, "left")
            points = array("d", degrees[order[after[is_known] - 1]].tobytes())
            return Way(way.id, points, way.nodes, nodes[~is_known].tolist(), way.tags)

        self.found.ways = [located(self.ways[way]) for way in self.wanted_ways]
        if self.query.shapes_only:
            members = _member_way_ids(self.found.relations) & self.ways.keys()
            self.found.member_ways = {way: located(self.ways[way]) for way in members}


def _node_id(part: dict[str, Any]) -> int:
    """Return the id of a way's node. "out tags geom" gives none, so one is made from the position."""
    if "ref" in part or "lat" not in part:
        return int(part["ref"])
    return -(round((float(part["lat"]) + 90) * 1e7) << 32 | round((float(part["lon"]) + 180) * 1e7))


def _read_pbf(path: Path, query: Query, within: Box | None) -> Extract:
    """Read a PBF file with a pass for each kind of object, so that their order does not matter."""
    found = Extract()
    with _node_locations(path) as locations:
        for relation in _stream(path, osmium.osm.RELATION, _prefilter(query.relations)):
            if query.relations.accepts(relation.tags):
                members = [Member(part.role, part.type, part.ref) for part in relation.members]
                found.relations.append(Relation(dict(relation.tags), members))

        if query.nodes:
            nodes = _stream(path, osmium.osm.NODE, locations, _prefilter(query.nodes))
            found.nodes = {node.id for node in nodes if query.nodes.accepts(node.tags)}
        elif found.relations or any(_stream(path, osmium.osm.WAY, _prefilter(query.ways))):
            osmium.apply(osmium.io.Reader(osmium.io.File(str(path), "pbf"), osmium.osm.NODE), locations)
        else:
            return found  # nothing needs the nodes, which are most of the file

        ways = _stream(path, osmium.osm.WAY, _prefilter(query.ways), locations)
        copies = _copy_ways(ways, query.ways.accepts, within, shapes_only=query.shapes_only)
        found.ways = _with_new_nodes(path, list(copies))

        if query.shapes_only and found.relations:
            ids = IdFilter([way for way in _member_way_ids(found.relations) if way > 0])
            ways = _stream(path, osmium.osm.WAY, ids, locations)
            copies = _copy_ways(ways, lambda _: True, None, shapes_only=True)
            found.member_ways = {way.id: way for way in _with_new_nodes(path, list(copies))}
    return found


@contextmanager
def _node_locations(path: Path) -> Iterator[Any]:
    """Yield the filter that keeps nodes' positions and gives them to ways, and explain a damaged file."""
    with TemporaryDirectory(prefix="rsuplan-", ignore_cleanup_errors=True) as scratch:
        on_disk = path.stat().st_size > IN_MEMORY_BYTES
        index = osmium.index.create_map(f"sparse_file_array,{scratch}/nodes" if on_disk else "flex_mem")
        locations = osmium.NodeLocationsForWays(index)
        locations.ignore_errors()
        try:
            yield locations
        except RuntimeError as error:
            raise InputError(f"{path} is damaged or cut off ({error}). Fetch or save it again.") from error


def _prefilter(wanted: Filter) -> Any:
    """Return the osmium filter that drops, before Python sees them, objects that cannot be wanted."""
    if wanted.values:
        return TagFilter(*((key, value) for key in wanted.keys for value in wanted.values))
    return KeyFilter(*wanted.keys)


def _stream(path: Path, kind: Any, *filters: Any) -> Iterator[Any]:
    """Yield a PBF file's objects of one kind that pass all filters. Each is valid only until the next."""
    processor: Any = osmium.FileProcessor(osmium.io.File(str(path), "pbf"), kind)
    for each in filters:
        processor.with_filter(each)
    return (item for item in processor if item.visible)


def _copy_ways(
    ways: Iterable[Any], accepts: Callable[[Tags], object], within: Box | None, *, shapes_only: bool
) -> Iterator[Way]:
    """Yield lasting copies of those of osmium's ways that are accepted and may reach a box."""
    factory = osmium.geom.WKBFactory()
    for way in ways:
        # As WKB, osmium gives a whole way's points in one call, many times quicker than node by node.
        degrees = None
        with suppress(osmium.InvalidLocationError, RuntimeError):  # a node is missing, or it is one point
            degrees = array("d", bytes.fromhex(factory.create_linestring(way))[_WKB_HEADER_BYTES:])
        if (degrees and not reaches(degrees[::2], degrees[1::2], within)) or not accepts(way.tags):
            continue
        if degrees and shapes_only:
            yield Way(way.id, degrees)
        elif (copy := _copy_by_node(way)).reaches(within) or min(copy.missing, default=0) < 0:
            yield copy


def _copy_by_node(way: Any) -> Way:
    nodes, missing, degrees = [], [], array("d")
    for node in way.nodes:
        nodes.append(node.ref)
        if (location := node.location).valid():
            degrees.extend((location.lon, location.lat))
        else:
            missing.append(node.ref)
    return Way(way.id, degrees, nodes, missing, dict(way.tags))


def _with_new_nodes(path: Path, ways: list[Way]) -> list[Way]:
    """Add to ways the nodes with the negative ids of JOSM's unsaved edits, which osmium cannot index."""
    wanted = {node for way in ways for node in way.missing if node < 0}
    if not wanted:
        return ways
    new_places = {
        node.id: (node.lon, node.lat)
        for node in _stream(path, osmium.osm.NODE)
        if node.id in wanted and node.location.valid()
    }

    def completed(way: Way) -> Way:
        places = way.places() | {node: new_places[node] for node in way.missing if node in new_places}
        degrees = array("d", [value for node in way.nodes for value in places.get(node, ())])
        return way._replace(degrees=degrees, missing=[node for node in way.missing if node not in places])

    return [completed(way) if way.missing else way for way in ways]
