"""Footprints from OpenStreetMap: closed ways, and multipolygons with their courtyards. All are in degrees."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from rsuplan.files.frame import Box
from rsuplan.osm.objects import Filter, Query, Relation, Way, read_objects
from rsuplan.osm.tags import Tags

NO_BUILDING = "not tagged as a building"

# Values of `building`, and Overture's classes, that have no walls at street level.
_OPEN_KINDS = frozenset({"roof", "carport", "canopy", "bridge", "bridge_structure", "skyway", "skybridge"})
_HEADROOM_M = 2.0  # a vehicle's antenna passes under anything higher
_FIGURE = re.compile(r"(-?\d+(?:[.,]\d*)?(?:e[-+]?\d+)?) ?(m|ft|feet|'.*)?")
_METRES_A_FOOT = 0.3048
_BATCH = 10_000  # ways made into polygons at once, so that their lines take little memory


def read_osm_buildings(path: Path, within: Box) -> tuple[list[Any], Counter[str]]:
    """Return a file's footprints, and how many of its buildings are no obstacle, by `why_open`.

    Footprints that the file cuts off are left out, and those outside a box may be.
    """
    left_out: Counter[str] = Counter()

    def is_solid(tags: Tags) -> bool:
        if (reason := why_open(tags)) not in ("", NO_BUILDING):
            left_out[reason] += 1
        return not reason

    query = Query(
        ways=Filter(is_solid, ["building"]),
        relations=Filter(lambda tags: tags.get("type") == "multipolygon" and is_solid(tags), ["building"]),
        shapes_only=True,
    )
    found = read_objects(path, query, within=within)
    footprints: list[Any] = []
    for first in range(0, len(found.ways), _BATCH):
        footprints.extend(_closed(found.ways[first : first + _BATCH]))
    return footprints + [_enclosed(relation, found.member_ways) for relation in found.relations], left_out


def why_open(tags: Tags) -> str:
    """Return why something with these tags is not in the way of a signal along the street, or "" if it is."""
    kind = tags.get("building", "no").lower()
    if kind in ("no", "false"):
        return NO_BUILDING
    if kind in _OPEN_KINDS:
        return "with no walls"
    # A building under a bridge has a negative layer too, but it has floors above the ground.
    floors = tags.get("building:levels") or tags.get("height")
    is_buried = _figure(floors) == 0 if floors else _figure(tags.get("layer")) < 0
    if is_buried or tags.get("location") == "underground":
        return "underground"
    gap = tags.get("min_height")
    is_raised = _figure(gap) > _HEADROOM_M if gap else _figure(tags.get("building:min_level")) >= 1
    return "raised above the street" if is_raised else ""


def _figure(value: str | None) -> float:
    """Return a tag's number, with feet turned into metres, or NaN if it has none."""
    if not value or (typed := _FIGURE.fullmatch(value)) is None:
        return math.nan
    return float(typed[1].replace(",", ".")) * (1 if typed[2] in (None, "m") else _METRES_A_FOOT)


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
