"""OpenStreetMap XML, in any order of nodes and ways, as Overpass, JOSM and osmconvert write it."""

import html
import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from rsuplan.errors import InputError
from rsuplan.files.layers import Box
from rsuplan.files.xml import elements, open_unpacked
from rsuplan.stages.streets.read.osm import OsmData, reaches
from rsuplan.stages.streets.read.osm_tags import Tags, is_road, is_signal


@dataclass(slots=True)
class _Object:
    kind: str
    attributes: dict[str, str]
    tags: dict[str, str] = field(default_factory=dict)
    parts: list[dict[str, str]] = field(default_factory=list)


def failure_remark(path: Path) -> str | None:
    """Return the error that Overpass appended to a reply whose status said that all was well."""
    tail = b""
    with open_unpacked(path) as stream:
        while chunk := stream.read(1 << 20):
            tail = tail[-4096:] + chunk
            if match := re.search(rb"<remark>\s*(runtime error[^<]*)<", tail):
                return " ".join(html.unescape(match[1].decode(errors="replace")).split()).rstrip(".")
    return None


def _objects(path: Path) -> Iterator[_Object]:
    current = _Object("", {})
    for tag, attributes in elements(path):
        if tag == "tag":
            current.tags[attributes.get("k", "")] = attributes.get("v", "")
        elif tag in ("nd", "member"):
            current.parts.append(attributes)
        elif tag not in ("bounds", "center"):  # Overpass puts these inside a way
            yield current
            current = _Object(tag, attributes)
    yield current


def read_osm_xml(path: Path, data: OsmData, *, within: Box | None) -> None:
    """Add a file's roads to `data`."""
    # Nodes are most of a file and few are on roads, so they wait in flat arrays of 24 bytes each.
    ids, degrees = array("q"), array("d")
    ways: dict[int, tuple[list[int], Tags]] = {}

    def add_node(node: str, attributes: dict[str, str]) -> None:
        if "lon" in attributes and "lat" in attributes:
            ids.append(int(node))
            degrees.extend((float(attributes["lon"]), float(attributes["lat"])))

    for item in _objects(path):
        attributes = item.attributes
        if attributes.get("action") == "delete" or attributes.get("visible") == "false":
            continue
        try:
            if item.kind == "node":
                add_node(attributes["id"], attributes)
                if item.tags and is_signal(item.tags):
                    data.signals.add(int(attributes["id"]))
            elif item.kind == "way" and is_road(item.tags):
                ways[int(attributes["id"])] = [int(part["ref"]) for part in item.parts], item.tags
                for part in item.parts:  # Overpass's "out geom" puts the coordinates here
                    add_node(part["ref"], part)
            elif item.kind == "relation" and item.tags.get("type", "").startswith("restriction"):
                members = [(part.get("role", ""), part["type"][:1], int(part["ref"])) for part in item.parts]
                data.add_restriction(item.tags, members)
            elif item.kind == "remark" and (remark := failure_remark(path)):
                raise InputError(f'{path} is incomplete: Overpass reported "{remark}". Download it again.')
        except (KeyError, ValueError, OverflowError) as error:
            fault = f"lacks the attribute {error}" if isinstance(error, KeyError) else "has a bad number"
            raise InputError(f"{path}: {item.kind} {attributes.get('id', '')} {fault}.") from error
    _add_ways(data, ways, np.asarray(ids), np.asarray(degrees).reshape(-1, 2), within)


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
