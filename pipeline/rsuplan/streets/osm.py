"""From OpenStreetMap's ways and nodes to roads, whichever file format held them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

import numpy as np
import shapely

from rsuplan.files.frame import Box
from rsuplan.osm.tags import Tags, left_out, tagged_road, turn_restriction
from rsuplan.streets.roads import Road, Streets, TurnRule

Point = tuple[float, float]


@dataclass
class OsmData:
    """The roads of one or more OSM files. Objects that two files share are held once."""

    ways: dict[int, tuple[list[int], Tags]] = field(default_factory=dict)
    places: dict[int, Point] = field(default_factory=dict)
    signals: set[int] = field(default_factory=set)
    turn_rules: list[TurnRule] = field(default_factory=list)

    def add_restriction(self, tags: Tags, members: Sequence[tuple[str, str, int]]) -> None:
        """Keep a relation if it restricts cars at one node. Members are (role, "n" or "w", id)."""
        if not (rule := turn_restriction(tags)):
            return
        sources, nodes, targets = (
            [ref for role, kind, ref in members if (role, kind) == wanted]
            for wanted in (("from", "w"), ("via", "n"), ("to", "w"))
        )
        self.turn_rules += [
            TurnRule(way_name(source), str(node), way_name(target), rule.startswith("only_"))
            for source in sources
            for node in nodes
            for target in targets
        ]


def way_name(way: int) -> str:
    """Return a way's id as text. In SUMO a leading minus means the reverse edge, so -5 becomes n5."""
    return str(way).replace("-", "n")


def reaches(points: Sequence[Point], box: Box | None) -> bool:
    """Whether the bounds of some points overlap a box."""
    if box is None:
        return True
    if not points:
        return False
    lons, lats = zip(*points, strict=True)
    return bool(min(lons) <= box[2] and max(lons) >= box[0] and min(lats) <= box[3] and max(lats) >= box[1])


def to_streets(data: OsmData, label: str) -> Streets:
    """Cut the ways at junctions and signals, and wherever the file lacks a node."""
    runs = [(way, run) for way, (nodes, _) in sorted(data.ways.items()) for run in _known_runs(nodes, data)]
    uses = Counter(node for _, run in runs for node in run)
    pieces = []
    for way, run in runs:
        inner = [at for at in range(1, len(run) - 1) if uses[run[at]] > 1 or run[at] in data.signals]
        pieces += [(way, run[first : last + 1]) for first, last in pairwise([0, *inner, len(run) - 1])]

    points = np.array([data.places[node] for _, nodes in pieces for node in nodes]).reshape(-1, 2)
    owners = np.repeat(np.arange(len(pieces)), [len(nodes) for _, nodes in pieces])
    lines = shapely.linestrings(points, indices=owners) if pieces else []
    roads: dict[object, Road] = {}
    for (way, nodes), line in zip(pieces, lines, strict=True):
        road = tagged_road(
            line, data.ways[way][1], way=way_name(way), start=str(nodes[0]), end=str(nodes[-1])
        )
        # A street that is mapped twice over the same nodes is one street.
        roads.setdefault((tuple(min(nodes, nodes[::-1])), road.oneway and road.start, road.left_out), road)

    public = (nodes for nodes, tags in data.ways.values() if not left_out(tags))
    missing = {node for nodes in public for node in nodes if node not in data.places}
    warning = (
        f"{label} lacks {len(missing):,} of the nodes that its roads refer to, so those roads stop at "
        "their last known node. An extract made with complete ways has them all."
    )
    return Streets(
        list(roads.values()),
        "osm",
        signals=frozenset(map(str, data.signals)),
        turn_rules=tuple(data.turn_rules),
        warnings=(warning,) if missing else (),
    )


def _known_runs(nodes: Sequence[int], data: OsmData) -> Iterator[list[int]]:
    """Yield a way's unbroken stretches. A line across a gap would be a road that is not there."""
    for is_known, group in groupby(nodes, key=data.places.__contains__):
        run = [node for node, _ in groupby(group)]
        if is_known and len(run) > 1:
            yield run
