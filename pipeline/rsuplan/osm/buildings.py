"""Footprints from OpenStreetMap: closed ways, and multipolygons with their courtyards. All are in degrees."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from rsuplan.files.frame import Box
from rsuplan.osm.objects import Filter, Query, Relation, Way, read_objects
from rsuplan.osm.tags import Tags

OPEN_KINDS = frozenset({"no", "roof", "carport", "bridge"})
"""Values of `building` that have no walls at street level."""

_BATCH = 10_000  # ways made into polygons at once, so that their lines take little memory


def read_osm_buildings(path: Path, within: Box) -> list[Any]:
    """Return a file's footprints, without those that it cuts off. Those outside a box may be left out."""
    query = Query(
        ways=Filter(is_solid, ["building"]),
        relations=Filter(_is_multipolygon, ["building"]),
        shapes_only=True,
    )
    found = read_objects(path, query, within=within)
    footprints: list[Any] = []
    for first in range(0, len(found.ways), _BATCH):
        footprints.extend(_closed(found.ways[first : first + _BATCH]))
    return footprints + [_enclosed(relation, found.member_ways) for relation in found.relations]


def is_solid(tags: Tags) -> bool:
    """Whether tags describe a building that stands in the way of a signal."""
    if tags.get("building", "no") in OPEN_KINDS or tags.get("location") == "underground":
        return False
    # A building under a bridge has a negative layer too, but it has floors above the ground.
    floors = tags.get("building:levels") or tags.get("height")
    return not (re.fullmatch(r"0+(\.0*)?( ?m)?", floors) if floors else tags.get("layer", "").startswith("-"))


def _is_multipolygon(tags: Tags) -> bool:
    return tags.get("type") == "multipolygon" and is_solid(tags)


def _lines(ways: Sequence[Way]) -> Any:
    """Return each way's line, or None where it lacks a node or is a single point."""
    lines = np.full(len(ways), None, object)
    whole = [at for at, way in enumerate(ways) if not way.missing and len(way.degrees) >= 4]
    if whole:
        points = np.concatenate([ways[at].degrees for at in whole]).reshape(-1, 2)
        owners = np.repeat(whole, [len(ways[at].degrees) // 2 for at in whole])
        shapely.linestrings(points, indices=owners, out=lines)
    return lines


def _closed(ways: Sequence[Way]) -> Any:
    """Return the polygons of those ways that are closed rings."""
    lines = _lines(ways)
    lines = lines[shapely.is_closed(lines) & (shapely.get_num_coordinates(lines) >= 4)]
    points, owners = shapely.get_coordinates(lines, return_index=True)
    return shapely.polygons(shapely.linearrings(points, indices=owners)) if len(lines) else lines


def _enclosed(relation: Relation, ways: Mapping[int, Way]) -> Any:
    """Return the area within a multipolygon's ways, whose rings may come in pieces."""
    members = [member for member in relation.members if member.kind == "w"]
    shapes = _lines([ways.get(member.id, Way(member.id, ())) for member in members])
    lines = [(line, member.role) for line, member in zip(shapes, members, strict=True)]
    # Without the ring around it, a courtyard would pass for a building.
    is_whole = all(line or role == "inner" for line, role in lines)
    rings = [line for line, role in lines if line and (is_whole or role != "inner")]
    return shapely.build_area(shapely.node(shapely.MultiLineString(rings)))
