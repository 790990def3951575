"""Leaving one link between each two junctions, and dropping what no vehicle could use."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.ops import substring

from rsuplan.streets.roads import Road, group_labels, lines_of, roads_at

MIN_STUB_M = 5  # the length of a car
_MIN_LOOP_M = 20

# The indices of roads that follow each other, and whether each runs forwards.
_Chain = list[tuple[int, bool]]


@dataclass(frozen=True)
class Link:
    """A road from junction to junction, which becomes a SUMO edge in each direction that it is driven.

    Attributes:
        edge_id: The id of the forward edge. The backward edge has a minus before it.
        road: The road.
        start_way: The map's way at the road's start, as turn rules name it.
        end_way: The map's way at the road's end.
        priority: The link's right of way, if that is not its road type's.
    """

    edge_id: str
    road: Road
    start_way: str
    end_way: str
    priority: int | None = None


def split_off_stubs(roads: Sequence[Road]) -> tuple[list[Road], list[Road]]:
    """Return the roads to keep, and the tiny dead ends that clipping and careless drawing leave."""
    at = roads_at(roads)
    kept: list[Road] = []
    stubs: list[Road] = []
    for road, length_m in zip(roads, shapely.length(lines_of(roads)), strict=True):
        fewest, most = sorted((len(at[road.start]), len(at[road.end])))
        is_stub = fewest == 1 and most > 2 and length_m < MIN_STUB_M
        if is_stub or (road.start == road.end and length_m < _MIN_LOOP_M):
            stubs.append(road)
        else:
            kept.append(road)
    return kept, stubs


def in_large_part(
    ends: Sequence[tuple[str, str]], lengths_m: Sequence[float], *, min_part_m: float
) -> tuple[list[bool], int]:
    """Return which roads lie in a part that is large enough or the largest, and how many parts do."""
    nodes, pairs = np.unique(np.array(ends), return_inverse=True)
    pairs = pairs.reshape(-1, 2)
    parts = group_labels(len(nodes), pairs)[pairs[:, 0]]
    totals_m = np.bincount(parts, weights=lengths_m)
    is_large = totals_m >= min(min_part_m, totals_m.max())
    return is_large[parts].tolist(), int(is_large.sum())


def walk(roads: Sequence[Road], at: dict[str, list[int]], first: int, node: str) -> Iterator[tuple[int, str]]:
    """Leave a node along a road, and yield each road with its far node up to a junction or dead end."""
    index = first
    while True:
        road = roads[index]
        node = road.end if road.start == node else road.start
        yield index, node
        if len(at[node]) != 2:
            return
        index = sum(at[node]) - index
        if index == first:
            return


def merge_shape_nodes(roads: Sequence[Road], *, keep: Collection[str]) -> list[Link]:
    """Join roads through every node where nothing meets and neither speed, lanes nor direction change.

    A loop is cut in two, because SUMO drops an edge that ends where it starts.
    """
    at = roads_at(roads)
    through = {
        node
        for node, indices in at.items()
        if len(indices) == 2
        and node not in keep
        and indices[0] != indices[1]
        and _flows(roads[indices[0]], node) == _flows(roads[indices[1]], node)[::-1]
    }
    # Chains start at junctions. What is left after those are rings that touch nothing.
    origins = [(index, node) for node in at if node not in through for index in at[node]]
    origins += [(index, road.start) for index, road in enumerate(roads)]
    lengths_m = shapely.length(lines_of(roads))
    done: set[int] = set()
    numbers: Counter[str] = Counter()
    links: list[Link] = []
    for first, origin in origins:
        if first in done:
            continue
        chain: _Chain = []
        for index, node in walk(roads, at, first, origin):
            chain.append((index, roads[index].end == node))
            if node not in through:
                break
        done.update(index for index, _ in chain)
        longest, is_forwards = max(chain, key=lambda step: lengths_m[step[0]])
        if not is_forwards:
            chain = [(index, not forwards) for index, forwards in reversed(chain)]
        road = _joined(roads, chain, roads[longest])
        ways = roads[chain[0][0]].way, roads[chain[-1][0]].way
        for piece in _halves(road, f"loop{len(links)}") if road.start == road.end else [road]:
            links.append(Link(f"{road.way}#{numbers[road.way]}", piece, *ways))
            numbers[road.way] += 1
    return links


def _flows(road: Road, node: str) -> tuple[object, object]:
    """Return what a road is like towards a node and away from it."""
    forwards = (road.speed_m_s, road.lanes, road.roundabout)
    backwards = None if road.oneway else (road.back_speed_m_s, road.back_lanes, road.roundabout)
    return (forwards, backwards) if road.end == node else (backwards, forwards)


def _joined(roads: Sequence[Road], chain: _Chain, longest: Road) -> Road:
    """Return a chain of roads as one road, with the attributes of the longest."""
    if len(chain) == 1:
        return longest
    shapes = [
        shapely.get_coordinates(roads[index].line)[:: 1 if forwards else -1] for index, forwards in chain
    ]
    (first, first_forwards), (last, last_forwards) = chain[0], chain[-1]
    return replace(
        longest,
        line=shapely.linestrings(np.vstack([shapes[0], *(shape[1:] for shape in shapes[1:])])),
        name=longest.name or next((roads[index].name for index, _ in chain if roads[index].name), ""),
        ref=longest.ref or next((roads[index].ref for index, _ in chain if roads[index].ref), ""),
        start=roads[first].start if first_forwards else roads[first].end,
        end=roads[last].end if last_forwards else roads[last].start,
    )


def _halves(loop: Road, middle: str) -> list[Road]:
    """Cut a loop in two at a new node."""
    return [
        replace(loop, line=substring(loop.line, 0, 0.5, normalized=True), end=middle),
        replace(loop, line=substring(loop.line, 0.5, 1, normalized=True), start=middle),
    ]
