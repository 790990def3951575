"""Telling street files apart by their content, and reading each with its own reader."""

import zipfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Literal

from rsuplan.errors import InputError
from rsuplan.files.archives import check_unpacked_size, unzipped
from rsuplan.files.formats import LAYER_SUFFIXES, first_bytes, is_zip
from rsuplan.files.frame import Box
from rsuplan.files.layers import companion, is_layer, visible_files
from rsuplan.files.text import require_file
from rsuplan.files.xml import root_tag
from rsuplan.osm.objects import OsmFormat, osm_format
from rsuplan.streets.osm import read_osm
from rsuplan.streets.roads import Streets
from rsuplan.streets.tiger import read_legacy, starts_as_record

# "legacy" is TIGER/Line of 2006 and before, and "layer" is any GIS layer of lines.
Format = OsmFormat | Literal["graphml", "sumo", "legacy", "layer"]

_ROOT_TAGS: dict[str, Format] = {"graphml": "graphml", "net": "sumo"}
# Files of one family can be joined.
_FAMILIES = {
    "osm-xml": "OpenStreetMap",
    "osm-json": "OpenStreetMap",
    "osm-pbf": "OpenStreetMap",
    "graphml": "GraphML",
    "sumo": "a SUMO network",
    "legacy": "a layer of lines",
    "layer": "a layer of lines",
}
_KNOWN = (
    "OpenStreetMap (XML, JSON or PBF), TIGER/Line, Overture, OSMnx GraphML, a SUMO network, "
    "or lines in a GeoPackage, GeoJSON file, GeoParquet file or shapefile"
)


def identify(paths: Sequence[Path]) -> dict[Path, Format]:
    """Return the street files that some files and folders stand for, with the format of each."""
    found: dict[Path, Format] = {}
    for path in paths:
        if path.is_dir():
            found |= _folder_contents(path)
        elif kind := _street_format(path):
            found[path] = kind
        else:
            raise _no_street_map(path)
    (first, first_kind), *others = found.items()
    for other, kind in others:
        if _FAMILIES[kind] != _FAMILIES[first_kind] or kind == "sumo":
            raise InputError(
                f"{first} is {_FAMILIES[first_kind]} and {other} is {_FAMILIES[kind]}, "
                "which cannot be joined. Give one of them."
            )
    return found


def read_streets(files: dict[Path, Format], label: str, *, within: Box | None) -> Streets:
    """Return the roads of files of one family, other than SUMO's. Those outside a box may be left out."""
    for path, kind in files.items():
        if kind in ("osm-xml", "graphml"):
            check_unpacked_size(path)
    kinds = set(files.values())
    if kinds == {"graphml"}:
        from rsuplan.streets.graphml import read_graphml

        return read_graphml(list(files))
    if kinds <= {"osm-xml", "osm-json", "osm-pbf"}:
        return read_osm(list(files), label, within=within)
    parts = [part for path, kind in files.items() for part in _read_lines(path, kind, within)]
    if len({part.georeferenced for part in parts}) > 1:
        raise InputError(f"only some layers of {label} have a CRS, so they cannot be joined.")
    origins = {part.origin for part in parts if part.roads}
    return replace(
        parts[0],
        roads=[road for part in parts for road in part.roads],
        origin=origins.pop() if len(origins) == 1 else "layer",
        publisher=max(part.publisher for part in parts),
        # Two counties need not cut the road along their border at the same places.
        loose=len(parts) > 1 or parts[0].loose,
        planar=any(part.planar for part in parts),
        facts=tuple(dict.fromkeys(fact for part in parts for fact in part.facts)),
    )


def _street_format(path: Path) -> Format | None:
    """Return the format of a file by its content, or None if it is not a street map's."""
    require_file(path)
    if is_zip(path):
        with suppress(zipfile.BadZipFile, ValueError, NotImplementedError), zipfile.ZipFile(path) as archive:
            if any(name.lower().endswith(".rt1") for name in archive.namelist()):
                return "legacy"
        return "layer"  # whose reader also explains a damaged zip
    if starts_as_record(first_bytes(path)):
        return "legacy"
    if kind := osm_format(path):
        return kind
    return "layer" if is_layer(path) else _ROOT_TAGS.get(root_tag(path) or "")


def _folder_contents(folder: Path) -> dict[Path, Format]:
    files = visible_files(folder)
    suffixes = {file.suffix.lower() for file in files}
    if ".rt1" in suffixes:
        return {file: "legacy" for file in files if file.suffix.lower() == ".rt1"}
    if ".shp" in suffixes:
        return {folder: "layer"}
    found = {file: kind for file in files if file.stat().st_size and (kind := _street_format(file))}
    if not found:
        raise InputError(f"the folder {folder} has no street map directly in it. Give {_KNOWN}.")
    if all(kind == "layer" and file.suffix.lower() in LAYER_SUFFIXES for file, kind in found.items()):
        return {folder: "layer"}
    return found


def _read_lines(path: Path, kind: Format, within: Box | None) -> list[Streets]:
    if kind == "layer":
        from rsuplan.streets.line_layer import read_line_layers

        return read_line_layers(path, within=within)
    if not is_zip(path):
        chains = (companion(path, ".rt1") or path) if path.suffix.lower() == ".rt2" else path
        return [read_legacy(chains, str(chains), within=within)]
    with unzipped(path, (".rt1", ".rt2")) as members:
        chain_files = [member for member in members if member.suffix.lower() == ".rt1"]
        if not chain_files:
            raise InputError(f"{path} holds no RT1 file that can be read.")
        return [read_legacy(member, f"{path}/{member.name}", within=within) for member in chain_files]


def _no_street_map(path: Path) -> InputError:
    tag = root_tag(path)
    if not tag:
        return InputError(f"{path} is not a street map. Give {_KNOWN}.")
    what = "a web page" if tag.lower() == "html" else f"XML <{tag}>"
    return InputError(f"{path} is {what}, not a street map. Give {_KNOWN}.")
