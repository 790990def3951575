"""Roads from OpenStreetMap: from its files, and from the tags that other formats are translated into."""

from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from pathlib import Path

import numpy as np
import shapely

from rsuplan.files.frame import Box
from rsuplan.osm.objects import Filter, Query, Relation, Way, read_objects
from rsuplan.osm.tags import (
    HIGHWAYS,
    RESTRICTION_KEYS,
    Tags,
    car_access,
    direction,
    is_off_grade,
    is_road,
    is_roundabout,
    is_signal,
    is_tunnel,
    lane_counts,
    speed_limit_m_s,
    turn_restriction,
)
from rsuplan.progress import warn
from rsuplan.settings.road_types import SERVICE_ROADS
from rsuplan.streets.roads import CLOSED, PRIVATE, SERVICE, Road, Streets, TurnRule, clean_name

_Places = dict[int, tuple[float, float]]  # longitude and latitude, by node id

# These are read as streets that are closed to cars, so that no pole is planned in one.
_BUSWAYS = ("busway", "bus_guideway")
_AS_CLOSED_STREET = {"highway": "unclassified", "motorcar": "no"}

_ROADS = Query(
    ways=Filter(
        lambda tags: is_road(tags) or tags.get("highway") in _BUSWAYS, ["highway"], [*HIGHWAYS, *_BUSWAYS]
    ),
    relations=Filter(turn_restriction, RESTRICTION_KEYS),
    nodes=Filter(is_signal, ["highway"], ["traffic_signals"]),
)


def read_osm(paths: Sequence[Path], label: str, *, within: Box | None) -> Streets:
    """Return the roads of OpenStreetMap files that reach a box. A way that two files share is read once."""
    ways: dict[int, Way] = {}
    places: _Places = {}
    signals: set[int] = set()
    turn_rules: list[TurnRule] = []
    for path in paths:
        found = read_objects(path, _ROADS, within=within)
        for way in found.ways:
            if way.reaches(within):
                is_busway = way.tags["highway"] in _BUSWAYS
                ways[way.id] = way._replace(tags={**way.tags, **_AS_CLOSED_STREET}) if is_busway else way
                places |= way.places()
        signals |= found.nodes
        turn_rules += [rule for relation in found.relations for rule in _turn_rules(relation)]

    public = (way for way in ways.values() if not _left_out(way.tags))
    if missing := {node for way in public for node in way.missing if node not in places}:
        warn(
            f"{label} lacks {len(missing):,} of the nodes that its roads refer to, so those roads stop at "
            "their last known node. An extract made with complete ways has them all."
        )
    roads = _cut_into_roads(ways, places, signals)
    return Streets(roads, "osm", signals=frozenset(map(str, signals)), turn_rules=tuple(turn_rules))


def tagged_road(line: shapely.LineString, tags: Tags, *, way: str, start: str = "", end: str = "") -> Road:
    """Return the road that OSM tags describe. A one-way road is turned to run the way it is driven."""
    heading = direction(tags)
    speed, back_speed = speed_limit_m_s(tags, "forward"), speed_limit_m_s(tags, "backward")
    if heading < 0:
        line, start, end, speed = line.reverse(), end, start, back_speed
    lanes, back_lanes = lane_counts(tags, oneway=heading != 0)
    return Road(
        line,
        HIGHWAYS[tags["highway"]],
        clean_name(tags.get("name") or tags.get("ref")),
        way,
        start,
        end,
        oneway=heading != 0,
        speed_m_s=speed,
        back_speed_m_s=None if heading else back_speed,
        lanes=lanes,
        back_lanes=back_lanes,
        roundabout=is_roundabout(tags) and heading != 0,
        off_grade=is_off_grade(tags),
        tunnel=is_tunnel(tags),
        left_out=_left_out(tags),
        ref=clean_name(tags.get("ref")) if tags.get("name") else "",
    )


def _left_out(tags: Tags) -> str:
    """Return why a way is no ordinary public road, or "" if it is one."""
    access = car_access(tags)
    if access == "no":
        return CLOSED
    if tags["highway"] in SERVICE_ROADS:
        return SERVICE
    return PRIVATE if access == "private" else ""


def _cut_into_roads(ways: Mapping[int, Way], places: _Places, signals: Container[int]) -> list[Road]:
    """Cut ways at junctions and signals, and wherever a node is missing."""
    runs = [(way, run) for way in sorted(ways) for run in _known_runs(ways[way].nodes, places)]
    uses = Counter(node for _, run in runs for node in run)
    pieces = []
    for way, run in runs:
        inner = [at for at in range(1, len(run) - 1) if uses[run[at]] > 1 or run[at] in signals]
        pieces += [(way, run[first : last + 1]) for first, last in pairwise([0, *inner, len(run) - 1])]

    points = np.array([places[node] for _, nodes in pieces for node in nodes]).reshape(-1, 2)
    owners = np.repeat(np.arange(len(pieces)), [len(nodes) for _, nodes in pieces])
    lines = shapely.linestrings(points, indices=owners) if pieces else []
    roads: dict[object, Road] = {}
    for (way, nodes), line in zip(pieces, lines, strict=True):
        road = tagged_road(line, ways[way].tags, way=_way_name(way), start=str(nodes[0]), end=str(nodes[-1]))
        # A street that is mapped twice over the same nodes is one street.
        roads.setdefault((tuple(min(nodes, nodes[::-1])), road.oneway and road.start, road.left_out), road)

    return list(roads.values())


def _known_runs(nodes: Sequence[int], places: _Places) -> Iterator[list[int]]:
    """Yield a way's unbroken stretches. A line across a gap would be a road that is not there."""
    for is_known, group in groupby(nodes, key=places.__contains__):
        run = [node for node, _ in groupby(group)]
        if is_known and len(run) > 1:
            yield run


def _turn_rules(restriction: Relation) -> list[TurnRule]:
    """Return the rules of a turn restriction. One that goes via a way, not a node, gives none."""
    sources, nodes, targets = (
        [member.id for member in restriction.members if (member.role, member.kind) == wanted]
        for wanted in (("from", "w"), ("via", "n"), ("to", "w"))
    )
    only = (turn_restriction(restriction.tags) or "").startswith("only_")
    return [
        TurnRule(_way_name(source), str(node), _way_name(target), only)
        for source in sources
        for node in nodes
        for target in targets
    ]


def _way_name(way: int) -> str:
    """Return a way's id as text. In SUMO a leading minus means the reverse edge, so -5 becomes n5."""
    return str(way).replace("-", "n")
