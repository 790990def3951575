"""Footprints from OpenStreetMap: closed ways, and multipolygons with their courtyards. All are in degrees."""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from rsuplan.errors import InputError
from rsuplan.files.frame import Box
from rsuplan.osm.objects import OsmObject, json_objects, xml_objects
from rsuplan.streets.formats import Format

OPEN_KINDS = frozenset({"no", "roof", "carport", "bridge"})
"""Values of `building` that have no walls at street level."""

_BATCH = 50_000


def is_solid(tags: Mapping[str, str]) -> bool:
    """Whether tags describe a building that stands in the way of a signal."""
    if tags.get("building", "no") in OPEN_KINDS or tags.get("location") == "underground":
        return False
    # A building under a bridge has a negative layer too, but it has floors above the ground.
    floors = tags.get("building:levels") or tags.get("height")
    return not (re.fullmatch(r"0+(\.0*)?( ?m)?", floors) if floors else tags.get("layer", "").startswith("-"))


def read_osm_buildings(path: Path, kind: Format, within: Box) -> list[Any]:
    """Return a file's footprints. Those outside a box may be left out, and so are those that it cuts off."""
    if kind == "osm-pbf":
        return _from_pbf(path, within)
    try:
        return _from_objects(json_objects(path) if kind == "osm-json" else xml_objects(path))
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{path} has a node or a way that cannot be read ({error!r}).") from error


def _enclosed(members: list[tuple[int, str]], line_of: Callable[[int], Any]) -> Any:
    """Return the area within a relation's ways, whose rings may come in pieces."""
    lines = [(line_of(way), role) for way, role in members]
    # Without the ring around it, a courtyard would pass for a building.
    is_whole = all(line or role == "inner" for line, role in lines)
    rings = [line for line, role in lines if line and (is_whole or role != "inner")]
    return shapely.build_area(shapely.node(shapely.MultiLineString(rings)))


def _is_multipolygon(tags: Mapping[str, str]) -> bool:
    return tags.get("type") == "multipolygon" and is_solid(tags)


def _from_objects(objects: Iterable[OsmObject]) -> list[Any]:
    ids, degrees = array("q"), array("d")
    ways: dict[int, Any] = {}
    solid_ways, relations = [], []
    for item in objects:
        attributes = item.attributes
        if attributes.get("action") == "delete" or attributes.get("visible") == "false":
            continue
        if item.kind == "node" and "lon" in attributes:
            ids.append(int(attributes["id"]))
            degrees.extend((float(attributes["lon"]), float(attributes["lat"])))
        elif item.kind == "way":
            ways[int(attributes["id"])] = _course(item.parts)
            solid_ways += [int(attributes["id"])] * is_solid(item.tags)
        elif item.kind == "relation" and _is_multipolygon(item.tags):
            members = [part for part in item.parts if part["type"] == "way"]
            relations.append([(int(part["ref"]), part.get("role", "")) for part in members])
            ways |= {int(part["ref"]): _course(part["geometry"]) for part in members if part.get("geometry")}
    order = np.argsort(ids)
    known, places = np.asarray(ids)[order], np.asarray(degrees).reshape(-1, 2)[order]

    def line(way: int) -> Any:
        course = ways.get(way, ())
        if len(course) < 2:
            return None
        if course.ndim == 2:
            return shapely.linestrings(course)
        at = np.minimum(np.searchsorted(known, course), len(known) - 1)
        return shapely.linestrings(places[at]) if len(known) and (known[at] == course).all() else None

    return [*_closed([line(way) for way in solid_ways]), *(_enclosed(own, line) for own in relations)]


def _course(parts: list[dict[str, Any]]) -> Any:
    """Return a way's points where the file gives them in place, as "out geom" does, and else its nodes."""
    if all(part and "lon" in part for part in parts):
        return np.array([(float(part["lon"]), float(part["lat"])) for part in parts])
    return np.array([int((part or {}).get("ref", 0)) for part in parts], np.int64)


def _closed(lines: Any) -> Any:
    lines = np.asarray(lines, object)
    lines = lines[shapely.is_closed(lines) & (shapely.get_num_coordinates(lines) >= 4)]
    points, owners = shapely.get_coordinates(lines, return_index=True)
    return shapely.polygons(shapely.linearrings(points, indices=owners)) if len(lines) else lines


def _from_pbf(path: Path, within: Box) -> list[Any]:
    import osmium
    from osmium.filter import IdFilter, KeyFilter

    from rsuplan.osm.objects import node_locations, pbf_objects

    box, factory = shapely.box(*within), osmium.geom.WKBFactory()

    def lines(ways: Iterable[Any]) -> Iterator[tuple[int, str]]:
        for way in ways:
            try:
                yield way.id, factory.create_linestring(way)
            except (osmium.InvalidLocationError, RuntimeError):  # cut off by the extract, or a single point
                continue

    found: list[Any] = []
    with node_locations(path) as locations:
        if not any(pbf_objects(path, osmium.osm.WAY | osmium.osm.RELATION, KeyFilter("building"))):
            return []
        relations = [
            [(part.ref, part.role) for part in relation.members if part.type == "w" and part.ref > 0]
            for relation in pbf_objects(path, osmium.osm.RELATION, KeyFilter("building"))
            if _is_multipolygon(relation.tags)
        ]
        osmium.apply(osmium.io.Reader(osmium.io.File(str(path), "pbf"), osmium.osm.NODE), locations)
        ways = pbf_objects(path, osmium.osm.WAY, KeyFilter("building"), locations)
        solid = lines(way for way in ways if is_solid(way.tags))
        while batch := [encoded for _, encoded in islice(solid, _BATCH)]:
            outlines = shapely.from_wkb(batch)
            found += [*_closed(outlines[shapely.intersects(shapely.envelope(outlines), box)])]
        members = IdFilter([way for own in relations for way, _ in own])
        rings = dict(lines(pbf_objects(path, osmium.osm.WAY, members, locations)))
    return found + [_enclosed(own, lambda way: shapely.from_wkb(rings.get(way))) for own in relations]
