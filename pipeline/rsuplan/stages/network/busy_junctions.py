"""How busy junctions are controlled, on a map that has no signals."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from rsuplan.settings.road_types import FREEWAYS, MAIN_ROADS
from rsuplan.stages.counts.roads import PARALLEL, Floats, Roads
from rsuplan.stages.network.simplify import Link

# The MUTCD's first warrant, conditions A and B: the major street's two approaches, and the busier minor one.
WARRANTS_VEH_H = ((500, 150), (750, 75))
BUSY_VEH_H = 250.0
NO_ROOM_M = 25.0
MOST_APPROACHES = 4

_UNCOUNTED_MAIN_ROAD_VEH_H = 200.0


def busy_junctions(links: Sequence[Link], roads: Roads, veh_h: Floats) -> tuple[list[str], list[str]]:
    """Return the nodes that get signals, and those of tangles.

    A tangle is a busy junction with many approaches, or several with no room for a queue between them. It is
    how a flat, two-way map draws a circle, an underpass or a divided road. SUMO locks up there under any
    signal plan, although the counts show that the real one carries its traffic.

    Args:
        links: What the network was built from.
        roads: That network.
        veh_h: The traffic that is expected on each of its edges.
    """
    ends = {link.edge_id: (link.road.start, link.road.end) for link in links}
    ends |= {f"-{name}": (end, start) for name, (start, end) in ends.items()}
    edge_ends = [ends[edge.edge_id] for edge in roads.network.edges]
    # Traffic must not stop on a freeway or a roundabout, though it may where a freeway ends.
    onward = roads.turns[roads.turns["direction"].isin(list("sLR"))]
    through = onward["source"][roads.is_freeway[onward["source"]] & roads.is_freeway[onward["target"]]]
    flowing = {edge_ends[edge][1] for edge in through}
    flowing |= {node for link in links if link.road.roundabout for node in ends[link.edge_id]}
    busy = {node for edge in np.flatnonzero(veh_h >= BUSY_VEH_H) for node in edge_ends[edge]}
    groups = _crowded(links, roads, busy, flowing)

    veh_h = np.maximum(veh_h, _UNCOUNTED_MAIN_ROAD_VEH_H * np.isin(roads.types, list(MAIN_ROADS | FREEWAYS)))
    approaches = defaultdict(list)
    for edge in np.argsort(-veh_h, kind="stable").tolist():
        approaches[groups[edge_ends[edge][1]]].append(edge)
    every = np.arange(len(roads))
    headings = roads.headings(every, roads.clear_of_junctions(every, roads.lengths_m))
    signals, tangles = set(), set()
    for node, edges in approaches.items():
        nodes = groups.subset(node)
        if len(edges) < 3 or not flowing.isdisjoint(nodes):
            continue
        if len(edges) > MOST_APPROACHES and not busy.isdisjoint(nodes):
            tangles |= nodes
        elif _warrant_signal(veh_h[edges], headings[edges]) and not roads.at_signal[edges].any():
            signals |= nodes
    return sorted(signals), sorted(tangles)


def _warrant_signal(veh_h: Floats, headings: Floats) -> bool:
    """Judge a junction's approaches, of which the first is the busiest."""
    is_major = np.abs(headings @ headings[0]) > PARALLEL
    major, minor = veh_h[is_major].sum(), veh_h[~is_major].max(initial=0)
    return any(major >= most and minor >= least for most, least in WARRANTS_VEH_H)


def _crowded(links: Sequence[Link], roads: Roads, busy: set[str], flowing: set[str]) -> DisjointSet:
    """Group the nodes that netconvert has joined, and busy junctions with no room between them."""
    legs = Counter(node for link in links for node in (link.road.start, link.road.end))
    groups = DisjointSet(legs)
    for link in links:
        nodes = (link.road.start, link.road.end)
        if link.edge_id not in roads.index or (
            roads.network.edges[roads.index[link.edge_id]].lane_length_m < NO_ROOM_M
            and min(legs[node] for node in nodes) > 2
            and not busy.isdisjoint(nodes)
            and flowing.isdisjoint(nodes)
        ):
            groups.merge(*nodes)
    return groups
