"""Cutting a network's streets into segments between sites."""

import math
from collections.abc import Sequence
from itertools import pairwise

import geopandas as gpd
import numpy as np
import shapely
from shapely.ops import substring

from rsuplan.errors import InputError
from rsuplan.files.frame import Frame
from rsuplan.files.text import read_text
from rsuplan.graph.saved import SavedGraph
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.sumo.net import Network, Street, natural_order

MAX_SITES = 2_000_000


def cut_into_segments(
    network: Network, streets: Sequence[Street], *, max_segment_m: float
) -> tuple[SavedGraph, list[dict[str, str]]]:
    """Put a site at each junction, and evenly along any street longer than `max_segment_m`.

    Returns the graph, and rows that pair each segment's id with the id of each of its SUMO edges.
    """
    junctions = {end for street in streets for end in (street[0].from_junction, street[0].to_junction)}
    # Coordinates are rounded to centimetres, which must not split a street of exactly the limit.
    pieces = [max(1, math.ceil((street[0].line.length - 0.02) / max_segment_m)) for street in streets]
    if (count := len(junctions) + sum(pieces) - len(pieces)) > MAX_SITES:
        raise InputError(
            f"the map would have {count:,} sites, and the limit is {MAX_SITES:,}. "
            "Choose a smaller area, or raise [graph] max_segment_m."
        )

    sites = {name: network.junctions[name] for name in sorted(junctions, key=natural_order)}
    segments = []
    edges = []
    for street, count in zip(streets, pieces, strict=True):
        edge = street[0]
        # SUMO allows no "|" in an id, so these clash with none of the network's.
        stops = [edge.from_junction, *(f"{edge.edge_id}|{k}" for k in range(1, count)), edge.to_junction]
        for index, line in enumerate(_cut(edge.line, count)):
            name = edge.edge_id if count == 1 else f"{edge.edge_id}|{index + 1}"
            if index:
                sites[stops[index]] = line.coords[0]
            edges += [{"segment_id": name, "edge_id": direction.edge_id} for direction in street]
            segments.append(
                {
                    "segment_id": name,
                    "from_site": stops[index],
                    "to_site": stops[index + 1],
                    "name": edge.name or street[-1].name,
                    "length_m": round(line.length, 2),
                    "speed_limit_m_s": max(direction.speed_limit_m_s for direction in street),
                    "geometry": line,
                }
            )
    xy_m = np.array(list(sites.values()))
    columns = {"site_id": list(sites), "signal": [name in network.signals for name in sites]}
    points = gpd.GeoDataFrame(columns, geometry=shapely.points(xy_m))
    return SavedGraph(network.frame, points, gpd.GeoDataFrame(segments)), edges


def _cut(line: shapely.LineString, count: int) -> list[shapely.LineString]:
    if count == 1:
        return [line]
    return [substring(line, start, end) for start, end in pairwise(np.linspace(0, line.length, count + 1))]


def own_traffic_area(job: Job, frame: Frame) -> shapely.Geometry | None:
    """Return the area in metres, where the network was not cut to it: the user's routes need it whole."""
    path = job.file(paths.AREA)
    if not job.study.traffic.is_own or not path.exists():
        return None
    parts = shapely.get_parts(shapely.from_geojson(read_text(path)))
    area = shapely.union_all(shapely.transform(parts, frame.from_map))
    shapely.prepare(area)
    return area
