"""OpenStreetMap's text formats as one stream of elements: XML, and the JSON that Overpass writes."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from typing import Any

from rsuplan.errors import InputError
from rsuplan.files.text import read_json
from rsuplan.files.xml import elements, open_unpacked
from rsuplan.osm.tags import is_road


@dataclass(slots=True)
class Element:
    """A node, way or relation under the names that OSM XML uses. `parts` are its nodes or members."""

    kind: str
    attributes: dict[str, Any]
    tags: dict[str, str] = field(default_factory=dict)
    parts: list[dict[str, Any]] = field(default_factory=list)


def xml_elements(path: Path) -> Iterator[Element]:
    """Yield the elements of an OSM XML file, as Overpass, JOSM and osmconvert write it."""
    current = Element("", {})
    for tag, attributes in elements(path):
        if tag == "tag":
            current.tags[attributes.get("k", "")] = attributes.get("v", "")
        elif tag in ("nd", "member"):
            if tag == "member" or current.kind == "way":
                current.parts.append(attributes)
            elif current.parts:  # "out geom" also puts points inside a member
                current.parts[-1].setdefault("geometry", []).append(attributes)
        elif tag == "remark" and (remark := failure_remark(path)):
            raise _incomplete(path, remark)
        elif tag not in ("bounds", "center"):  # Overpass puts these inside a way
            yield current
            current = Element(tag, attributes)
    yield current


def json_elements(path: Path) -> Iterator[Element]:
    """Yield the elements of an Overpass reply in JSON, from `out body` or `out geom`."""
    content = read_json(path)
    if (remark := content.get("remark", "").strip()).startswith("runtime error"):
        raise _incomplete(path, remark.rstrip("."))
    return (_json_element(item, path) for item in content["elements"])


def failure_remark(path: Path) -> str | None:
    """Return the error that Overpass appended to a reply whose status said that all was well."""
    tail = b""
    with open_unpacked(path) as stream:
        while chunk := stream.read(1 << 20):
            tail = tail[-4096:] + chunk
            if match := re.search(rb"<remark>\s*(runtime error[^<]*)<", tail):
                return " ".join(html.unescape(match[1].decode(errors="replace")).split()).rstrip(".")
    return None


def _json_element(element: dict[str, Any], path: Path) -> Element:
    tags = {key: str(value) for key, value in (element.get("tags") or {}).items()}
    if element["type"] != "way":
        return Element(element["type"], element, tags, element.get("members", []))
    nodes, points = element.get("nodes", ()), element.get("geometry", ())
    if not nodes and not points and is_road(tags):
        raise InputError(f'{path}: way {element["id"]} has no nodes. End the query with "out geom;".')
    # A point is null where the query's box cut the way, and no node has the id 0.
    parts = [
        {"ref": node, **(point or {})} if node else point or {"ref": 0}
        for node, point in zip_longest(nodes, points)
    ]
    return Element("way", element, tags, parts)


def _incomplete(path: Path, remark: str) -> InputError:
    """Return the error for a saved reply in which Overpass says that it gave up."""
    return InputError(f'{path} is incomplete: Overpass reported "{remark}". Download it again.')
