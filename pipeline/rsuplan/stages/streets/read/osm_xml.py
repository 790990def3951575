"""OpenStreetMap XML, in any order of nodes and ways, as Overpass, JOSM and osmconvert write it."""

import html
import re
from collections.abc import Iterator
from pathlib import Path

from rsuplan.files.layers import Box
from rsuplan.files.xml import elements, open_unpacked
from rsuplan.stages.streets.read.osm import OsmData
from rsuplan.stages.streets.read.osm_objects import OsmObject, add_objects, incomplete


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
