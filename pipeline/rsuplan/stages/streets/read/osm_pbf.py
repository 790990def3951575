"""OpenStreetMap PBF, clipped as a stream: only the roads of the area are held in memory."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import osmium
from osmium.filter import KeyFilter, TagFilter

from rsuplan.errors import InputError
from rsuplan.files.layers import Box
from rsuplan.stages.streets.read.osm import OsmData, Point, reaches
from rsuplan.stages.streets.read.osm_tags import HIGHWAYS, RESTRICTION_KEYS, is_road, is_signal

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
