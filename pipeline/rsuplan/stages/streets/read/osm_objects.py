"""Picking the roads out of a stream of OpenStreetMap's nodes, ways and relations, in any order."""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rsuplan.errors import InputError
from rsuplan.files.layers import Box
from rsuplan.stages.streets.read.osm import OsmData, reaches
from rsuplan.stages.streets.read.osm_tags import Tags, is_road, is_signal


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
