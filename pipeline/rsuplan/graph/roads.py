"""Pairing a network's one-way edges into streets, and cutting streets into segments."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import geopandas as gpd
import numpy as np
import shapely
from shapely.ops import substring

from rsuplan.errors import InputError
from rsuplan.sumo.net import Edge, Network

MAX_SITES = 2_000_000

# Opposite edges between the same two junctions are one street when they run this close together.
_SAME_STREET_M = 10.0
_SAME_NAMED_STREET_M = 30.0

Street = tuple[Edge, ...]


@dataclass(frozen=True)
class Roads:
    """The road graph in network metres. `edges` pairs each segment's id with those of its SUMO edges."""

    sites: gpd.GeoDataFrame
    segments: gpd.GeoDataFrame
    edges: list[tuple[str, str]]


def natural_order(name: str) -> list[str | int]:
    """Sort "v2" before "v10". Algorithms break ties by the order of sites."""
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"([0-9]+)", name))]


def pair_directions(edges: Sequence[Edge]) -> list[Street]:
    """Group edges into streets of one or two directions."""
    between: dict[frozenset[str], list[Edge]] = defaultdict(list)
    for edge in sorted(edges, key=lambda edge: (edge.edge_id.startswith("-"), natural_order(edge.edge_id))):
        between[frozenset((edge.from_junction, edge.to_junction))].append(edge)
    return [street for group in between.values() for street in _pairs(group)]


def _pairs(group: list[Edge]) -> Iterator[Street]:
    opposites = sorted(
        (one.line.hausdorff_distance(other.line), first, second)
        for first, one in enumerate(group)
        for second, other in enumerate(group)
        if first < second and one.from_junction == other.to_junction
    )
    single = dict(enumerate(group))
    for apart_m, first, second in opposites:
        if first in single and second in single:
            named = group[first].name and group[first].name == group[second].name
            if apart_m <= (_SAME_NAMED_STREET_M if named else _SAME_STREET_M):
                yield single.pop(first), single.pop(second)
    yield from ((edge,) for edge in single.values())


def build_roads(network: Network, streets: Sequence[Street], *, max_segment_m: float) -> Roads:
    """Put a site at each junction, and evenly along any street longer than `max_segment_m`."""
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
            edges += [(name, direction.edge_id) for direction in street]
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
    return Roads(gpd.GeoDataFrame(columns, geometry=shapely.points(xy_m)), gpd.GeoDataFrame(segments), edges)


def _cut(line: shapely.LineString, count: int) -> list[shapely.LineString]:
    if count == 1:
        return [line]
    return [substring(line, start, end) for start, end in pairwise(np.linspace(0, line.length, count + 1))]
