"""Picking the roads out of a stream of OpenStreetMap's nodes, ways and relations, in any order."""

import html
import re
from array import array
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import osmium
from numpy.typing import NDArray
from osmium.filter import KeyFilter, TagFilter

from rsuplan.errors import InputError
from rsuplan.files.formats import first_bytes
from rsuplan.files.frame import Box
from rsuplan.files.text import read_json
from rsuplan.files.xml import elements, open_unpacked
from rsuplan.osm.tags import HIGHWAYS, RESTRICTION_KEYS, Tags, is_road, is_signal
from rsuplan.streets.osm import OsmData, Point, reaches


@dataclass(slots=True)
class OsmObject:
    """A node, way or relation under the names that OSM XML uses. `parts` are its nodes or members."""

    kind: str
    attributes: dict[str, Any]
    tags: dict[str, str] = field(default_factory=dict)
    parts: list[dict[str, Any]] = field(default_factory=list)


def incomplete(path: Path, remark: str) -> InputError:
    """Return the error for a saved reply in which Overpass says that it gave up."""
    return InputError(f'{path} is incomplete: Overpass reported "{remark}". Download it again.')


def add_objects(objects: Iterable[OsmObject], path: Path, data: OsmData, *, within: Box | None) -> None:
    """Add the roads among a file's objects to `data`."""
    # Nodes are most of a file and few are on roads, so they wait in flat arrays of 24 bytes each.
    ids, degrees = array("q"), array("d")
    ways: dict[int, tuple[list[int], Tags]] = {}

    def add_node(node: str | int, attributes: dict[str, Any]) -> None:
        if "lon" in attributes and "lat" in attributes:
            ids.append(int(node))
            degrees.extend((float(attributes["lon"]), float(attributes["lat"])))

    for item in objects:
        attributes = item.attributes
        if attributes.get("action") == "delete" or attributes.get("visible") == "false":
            continue
        try:
            if item.kind == "node":
                add_node(attributes["id"], attributes)
                if item.tags and is_signal(item.tags):
                    data.signals.add(int(attributes["id"]))
            elif item.kind == "way" and is_road(item.tags):
                nodes = [_node_id(part) for part in item.parts]
                ways[int(attributes["id"])] = nodes, item.tags
                for node, part in zip(nodes, item.parts, strict=True):
                    add_node(node, part)  # Overpass's "out geom" puts the coordinates here
            elif item.kind == "relation" and item.tags.get("type", "").startswith("restriction"):
                members = [(part.get("role", ""), part["type"][:1], int(part["ref"])) for part in item.parts]
                data.add_restriction(item.tags, members)
        except (KeyError, ValueError, OverflowError) as error:
            fault = f"lacks the attribute {error}" if isinstance(error, KeyError) else "has a bad number"
            raise InputError(f"{path}: {item.kind} {attributes.get('id', '')} {fault}.") from error
    _add_ways(data, ways, np.asarray(ids), np.asarray(degrees).reshape(-1, 2), within)


def _node_id(part: dict[str, Any]) -> int:
    """Return the id of a way's node. "out tags geom" gives none, so one is made from the position."""
    if "ref" in part or "lat" not in part:
        return int(part["ref"])
    return -(round((float(part["lat"]) + 90) * 1e7) << 32 | round((float(part["lon"]) + 180) * 1e7))


def _add_ways(
    data: OsmData,
    ways: dict[int, tuple[list[int], Tags]],
    ids: NDArray[np.int64],
    degrees: NDArray[np.float64],
    within: Box | None,
) -> None:
    wanted = {node for nodes, _ in ways.values() for node in nodes}
    on_road = np.fromiter((node in wanted for node in ids.data), dtype=bool, count=len(ids))
    places = {
        node: (lon, lat)
        for node, (lon, lat) in zip(ids[on_road].tolist(), degrees[on_road].tolist(), strict=True)
    }
    for way, (nodes, tags) in ways.items():
        known = {node: places[node] for node in nodes if node in places}
        if reaches(list(known.values()), within):
            data.ways[way] = nodes, tags
            data.places |= known


# JOINED: OpenStreetMap XML, in any order of nodes and ways, as Overpass, JOSM and osmconvert write it.


def failure_remark(path: Path) -> str | None:
    """Return the error that Overpass appended to a reply whose status said that all was well."""
    tail = b""
    with open_unpacked(path) as stream:
        while chunk := stream.read(1 << 20):
            tail = tail[-4096:] + chunk
            if match := re.search(rb"<remark>\s*(runtime error[^<]*)<", tail):
                return " ".join(html.unescape(match[1].decode(errors="replace")).split()).rstrip(".")
    return None


def xml_objects(path: Path) -> Iterator[OsmObject]:
    """Yield a file's nodes, ways and relations."""
    current = OsmObject("", {})
    for tag, attributes in elements(path):
        if tag == "tag":
            current.tags[attributes.get("k", "")] = attributes.get("v", "")
        elif tag in ("nd", "member"):
            if tag == "member" or current.kind == "way":
                current.parts.append(attributes)
            elif current.parts:  # "out geom" also puts points inside a member
                current.parts[-1].setdefault("geometry", []).append(attributes)
        elif tag == "remark" and (remark := failure_remark(path)):
            raise incomplete(path, remark)
        elif tag not in ("bounds", "center"):  # Overpass puts these inside a way
            yield current
            current = OsmObject(tag, attributes)
    yield current


def read_osm_xml(path: Path, data: OsmData, *, within: Box | None) -> None:
    """Add a file's roads to `data`."""
    add_objects(xml_objects(path), path, data, within=within)


# JOINED: OpenStreetMap JSON, as Overpass writes it for `out body` and `out geom`.


def is_osm_json(path: Path) -> bool:
    """Whether a JSON file opens a list of elements before any of GeoJSON's members."""
    head = first_bytes(path, 4096).replace(b"\0", b"")
    member = re.search(rb'"(elements|features|geometry|properties)"\s*:', head)
    return member is not None and member[1] == b"elements"


def read_osm_json(path: Path, data: OsmData, *, within: Box | None) -> None:
    """Add a file's roads to `data`."""
    try:
        add_objects(json_objects(path), path, data, within=within)
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(
            f"{path} has elements that are not as Overpass writes them. Download it again."
        ) from error


def json_objects(path: Path) -> Iterator[OsmObject]:
    """Yield a file's nodes, ways and relations."""
    content = read_json(path)
    if (remark := content.get("remark", "").strip()).startswith("runtime error"):
        raise incomplete(path, remark.rstrip("."))
    return (_object(item, path) for item in content["elements"])


def _object(element: dict[str, Any], path: Path) -> OsmObject:
    tags = {key: str(value) for key, value in (element.get("tags") or {}).items()}
    if element["type"] != "way":
        return OsmObject(element["type"], element, tags, element.get("members", []))
    nodes, points = element.get("nodes", ()), element.get("geometry", ())
    if not nodes and not points and is_road(tags):
        raise InputError(f'{path}: way {element["id"]} has no nodes. End the query with "out geom;".')
    # A point is null where the query's box cut the way, and no node has the id 0.
    parts = [
        {"ref": node, **(point or {})} if node else point or {"ref": 0}
        for node, point in zip_longest(nodes, points)
    ]
    return OsmObject("way", element, tags, parts)


# JOINED: OpenStreetMap PBF, clipped as a stream: only the roads of the area are held in memory.

# For a larger file the positions of its nodes are kept on disk.
IN_MEMORY_BYTES = 200 * 10**6


def read_osm_pbf(path: Path, data: OsmData, *, within: Box | None) -> None:
    """Add a file's roads to `data`."""
    with node_locations(path) as locations:
        _read(path, data, locations, within)


@contextmanager
def node_locations(path: Path) -> Iterator[Any]:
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


def pbf_objects(path: Path, kinds: Any, *filters: Any) -> Iterator[Any]:
    """Yield the objects of some kinds that pass all filters. Each is valid only until the next."""
    processor: Any = osmium.FileProcessor(osmium.io.File(str(path), "pbf"), kinds)
    for each in filters:
        processor.with_filter(each)
    return (item for item in processor if item.visible)


def _read(path: Path, data: OsmData, locations: Any, within: Box | None) -> None:
    # Nodes have a pass of their own, so it does not matter where in the file they stand.
    for node in pbf_objects(path, osmium.osm.NODE, locations, TagFilter(("highway", "traffic_signals"))):
        if is_signal(node.tags):
            data.signals.add(node.id)

    drafts = {}
    roads = TagFilter(*(("highway", value) for value in HIGHWAYS))
    for way in pbf_objects(path, osmium.osm.WAY, roads, locations):
        nodes, known = [], {}
        for node in way.nodes:
            nodes.append(node.ref)
            if (location := node.location).valid():
                known[nodes[-1]] = location.lon, location.lat
        has_new_nodes = min(nodes, default=0) < 0
        if (has_new_nodes or reaches(list(known.values()), within)) and is_road(way.tags):
            drafts[way.id] = nodes, dict(way.tags)
            data.places |= known
    data.places |= _new_nodes(path, {node for nodes, _ in drafts.values() for node in nodes if node < 0})
    for number, (nodes, tags) in drafts.items():
        if reaches([data.places[node] for node in nodes if node in data.places], within):
            data.ways[number] = nodes, tags

    for relation in pbf_objects(path, osmium.osm.RELATION, KeyFilter(*RESTRICTION_KEYS)):
        data.add_restriction(relation.tags, [(part.role, part.type, part.ref) for part in relation.members])


def _new_nodes(path: Path, wanted: set[int]) -> dict[int, Point]:
    """Find nodes with the negative ids of JOSM's unsaved edits, which osmium's index cannot hold."""
    if not wanted:
        return {}
    return {
        node.id: (node.lon, node.lat)
        for node in pbf_objects(path, osmium.osm.NODE)
        if node.id in wanted and node.location.valid()
    }
