"""Pairing a network's one-way edges into streets."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from rsuplan.sumo.net import Edge

# Opposite edges between the same two junctions are one street when they run this close together.
_SAME_STREET_M = 10.0
_SAME_NAMED_STREET_M = 30.0

Street = tuple[Edge, ...]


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
