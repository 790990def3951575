"""GraphML as OSMnx saves it: directed or not, simplified or not, projected or not."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from xml.etree.ElementTree import ParseError

import geopandas as gpd
import networkx as nx
import pandas as pd
import shapely
from pyproj.exceptions import ProjError

from rsuplan.errors import InputError
from rsuplan.files.xml import open_unpacked
from rsuplan.osm.tags import HIGHWAYS, direction, is_signal
from rsuplan.runs.hashing import file_hash
from rsuplan.streets.osm import tagged_road
from rsuplan.streets.roads import Road, Streets, lines_of, with_lines

_NOT_A_STREET_GRAPH = (
    *(KeyError, ValueError, TypeError, AttributeError),
    *(nx.NetworkXError, shapely.GEOSException, ProjError),
)


def read_graphml(paths: Sequence[Path]) -> Streets:
    """Return the roads of GraphML files. A road that two files share is read once."""
    roads: dict[bytes, Road] = {}
    signals = set()
    for path in paths:
        try:
            graph = _load(path)
            found = _roads(graph)
            lines = gpd.GeoSeries(lines_of(found), crs=graph.graph.get("crs", "EPSG:4326")).to_crs(
                "EPSG:4326"
            )
        except ParseError as error:
            raise InputError(f"{path} is cut off or not well-formed XML ({error}).") from error
        except _NOT_A_STREET_GRAPH as error:
            raise InputError(
                f"{path} is GraphML, but not a street graph as OSMnx saves it. Its nodes need x and y, in "
                "degrees or in the graph's crs, and any geometry of an edge must be WKT."
            ) from error
        roads |= {road.line.normalize().wkb: road for road in with_lines(found, lines)}
        signals |= {_safe_id(node) for node, tags in graph.nodes(data=True) if is_signal(tags)}
    return Streets(list(roads.values()), "osm", signals=frozenset(signals))


def cache_graph(graph: nx.Graph) -> Path:
    """Save an OSMnx graph as GraphML in the download cache, and return the file. Equal graphs share one."""
    import osmnx

    from rsuplan.downloads.web import cache_folder

    if not graph.number_of_edges():
        raise InputError("the graph has no edges.")
    for node, values in graph.nodes(data=True):
        if pd.isna(values.get("x")) or pd.isna(values.get("y")):
            raise InputError(
                f"the graph, node {node}: it has no attributes x and y. Give a street graph as OSMnx makes "
                "it, or use rsuplan.solve for a graph with delays of its own."
            )
    # Of the graph's own attributes only the CRS matters, and its date would make every run stale.
    kind = nx.MultiDiGraph if graph.is_directed() else nx.MultiGraph
    bare: Any = kind(crs=graph.graph.get("crs", "EPSG:4326"))
    bare.add_nodes_from((node, _given(values)) for node, values in graph.nodes(data=True))
    bare.add_edges_from((start, end, _given(values)) for start, end, values in graph.edges(data=True))
    name = re.sub(r"\W+", "-", str(graph.name)).strip("-")[:80] or "graph"
    with TemporaryDirectory(prefix=".partial-", dir=(cache := cache_folder("graphs"))) as scratch:
        osmnx.save_graphml(bare, written := Path(scratch, f"{name}.graphml"))
        (folder := cache / file_hash(written)[:24]).mkdir(exist_ok=True)
        return written.replace(folder / written.name)


def _given(attributes: Mapping[str, Any]) -> dict[str, Any]:
    """Return attributes without the blanks that a DataFrame leaves, which GraphML would hold as words."""
    return {key: value for key, value in attributes.items() if pd.isna(value) is not True}


def _load(path: Path) -> Any:
    import osmnx

    with open_unpacked(path) as stream:
        # OSMnx writes every attribute as text, and reads nothing else. NetworkX and Gephi write numbers.
        content = re.sub(rb'attr\.type="\w+"', b'attr.type="string"', stream.read())
    # OSMnx's own types would refuse named nodes, and the raw oneway tags that `all_oneway` leaves.
    return osmnx.load_graphml(
        graphml_str=content,  # type: ignore[arg-type]  # as bytes, so that the declared encoding is used
        node_dtypes={"osmid": str},
        edge_dtypes={"osmid": str, "oneway": str, "reversed": str},
    )


def _safe_id(name: str) -> str:
    """Return an id without the characters that SUMO forbids."""
    return re.sub(r"[^A-Za-z0-9_.-]", lambda match: f"_{ord(match[0]):x}_", name)


def _tags(attributes: Mapping[str, Any]) -> dict[str, str]:
    """Return an edge's OSM tags. Of the values that simplification gathered, take the least."""
    tags = {"highway": "road"}
    for key, value in attributes.items():
        values = value if isinstance(value, list) else [value]
        if key == "highway":
            values = [name for name in HIGHWAYS if name in values] or values
            tags[key] = str(values[0]) if values else ""
        elif key != "geometry" and values:
            tags[key] = min(map(str, values))
    return tags


def _roads(graph: Any) -> list[Road]:
    """Return a graph's roads, with the two opposite edges of a street as one road."""
    places = {node: (float(values["x"]), float(values["y"])) for node, values in graph.nodes(data=True)}
    streets = defaultdict(list)
    for start, end, attributes in graph.edges(data=True):
        tags = _tags(attributes)
        if tags["highway"] not in HIGHWAYS:
            continue
        if not graph.is_directed() and tags.get("from") == end:
            start, end = end, start  # noqa: PLW2901
        points = _points(attributes.get("geometry"), places[start], places[end])
        streets[frozenset((start, end)), min(points, points[::-1])].append((start, end, points, tags))

    roads = []
    for edges in streets.values():
        start, end, points, tags = min(edges, key=lambda edge: edge[3].get("reversed") == "True")
        if any(other != points for _, _, other, _ in edges):
            tags["oneway"] = "no"
        elif direction(tags) < 0 or (graph.is_directed() and "oneway" not in tags):
            tags["oneway"] = "yes"  # OSMnx has already turned a way that is driven against its drawing
        way = _safe_id(tags.get("osmid", "e")).replace("-", "n")
        roads.append(
            tagged_road(shapely.LineString(points), tags, way=way, start=_safe_id(start), end=_safe_id(end))
        )
    return roads


def _points(geometry: Any, start: Sequence[float], end: Sequence[float]) -> tuple[tuple[float, ...], ...]:
    """Return an edge's shape from its start node exactly to its end node."""
    points = [] if geometry is None else shapely.get_coordinates(geometry).tolist()
    if points:
        as_drawn = _gap(points[0], start) + _gap(points[-1], end)
        turned = _gap(points[0], end) + _gap(points[-1], start)
        if turned < as_drawn:
            points.reverse()
    return tuple(map(tuple, [start, *points[1:-1], end]))


def _gap(one: Sequence[float], other: Sequence[float]) -> float:
    return abs(one[0] - other[0]) + abs(one[1] - other[1])
