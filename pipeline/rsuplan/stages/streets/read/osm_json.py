"""OpenStreetMap JSON, as Overpass writes it for `out body` and `out geom`."""

import re
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from typing import Any

from rsuplan.errors import InputError
from rsuplan.files.archives import first_bytes
from rsuplan.files.layers import Box
from rsuplan.files.text import read_json
from rsuplan.stages.streets.read.osm import OsmData
from rsuplan.stages.streets.read.osm_objects import OsmObject, add_objects, incomplete
from rsuplan.stages.streets.read.osm_tags import is_road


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
