"""Running netconvert: writing the plain XML that it builds from, its options, and what it built."""

import html
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import quoteattr

import networkx as nx
import shapely

from rsuplan.files.frame import Frame
from rsuplan.network.simplify import Link
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.settings.road_types import FREEWAYS, RAMPS, ROAD_TYPES
from rsuplan.streets.area import CUT_PREFIX
from rsuplan.streets.roads import Origin, TurnRule, lines_of, roads_at
from rsuplan.sumo.programs import run_program

_PLAIN_FILES = {"node": "plain.nod.xml", "edge": "plain.edg.xml", "connection": "plain.con.xml"}
_JOINABLE_M = 30  # somewhat more than netconvert joins across


NETWORK_NAME = Path(paths.NETWORK).name

_COMMON_OPTIONS = (
    *("--output-file", NETWORK_NAME),
    *("--xml-validation", "never"),  # validation may fetch a schema
    *("--aggregate-warnings", "5"),
    "--offset.disable-normalization",
    "--output.street-names",
)
_FOR_TRAFFIC = (
    "--no-turnarounds.except-deadend",
    # Four cars that each wait for the one on their right never move, so every junction has a major road.
    *("--junctions.right-before-left.speed-threshold", "0"),
    *("--tls.default-type", "actuated"),
)
# Where dual carriageways cross, four junctions a few metres apart lock each other unless they are one.
_JOIN_NEAR = ("--junctions.join", "--tls.join")
# Carriageways and ramps that are taken to be two-way lock each other from further apart, and netconvert
# would by default refuse to join them because they run side by side.
_JOIN_WIDE = (*_JOIN_NEAR, "--junctions.join-dist", "20", "--junctions.join.parallel-threshold", "0")
# Where nearly every block has a signal, long or many phases make queues that reach the one before.
_BUSY_SIGNALS = ("--tls.max-dur", "30", "--tls.left-green.time", "0")
_JOINING = {"grid": (), "osm": _JOIN_NEAR, "layer": _JOIN_WIDE, "tiger": _JOIN_WIDE}


@dataclass(frozen=True)
class Built:
    """The edge ids of a network that netconvert built, and how many junctions of each kind it has."""

    edge_ids: frozenset[str]
    junctions: int
    signals: int
    unregulated: int


class _End(NamedTuple):
    """One direction of a link where it meets a node."""

    edge_id: str
    way: str


def write_plain(
    folder: Path,
    links: Sequence[Link],
    frame: Frame,
    *,
    signals: Collection[str],
    rules: Iterable[TurnRule],
    unregulated: Collection[str],
) -> None:
    """Write the nodes, edges and connections of SUMO's plain XML into a folder.

    Args:
        folder: Where to write.
        links: The roads, already projected.
        frame: Their projection, which `<location>` records.
        signals: The nodes that get traffic signals.
        rules: Turn restrictions.
        unregulated: The nodes where no vehicle waits for another.
    """
    lines = lines_of([link.road for link in links])
    bounds = shapely.total_bounds(lines).reshape(2, 2)
    # A map with no georeference keeps its own coordinates, which are all that it can be related to.
    offset = -bounds[0].round(2) if frame.georeferenced else (0.0, 0.0)
    points = [f"{x:.2f},{y:.2f}" for x, y in (shapely.get_coordinates(lines) + offset).tolist()]
    shapes, first = [], 0
    for count in shapely.get_num_coordinates(lines).tolist():
        shapes.append(points[first : first + count])
        first += count

    location = (
        f'<location netOffset="{offset[0]:.2f},{offset[1]:.2f}" convBoundary="{_listed(bounds + offset, 2)}" '
        f'origBoundary="{_listed(frame.to_map(bounds), 6)}" projParameter="{frame.projection or "!"}"/>'
    )
    controls = dict.fromkeys(signals, "traffic_light") | dict.fromkeys(unregulated, "unregulated")
    contents = {
        "node": [location, *_nodes(links, shapes, controls), *_never_joined(links)],
        "edge": [*_edges(links, shapes), *_roundabouts(links)],
        "connection": list(_connections(links, rules)),
    }
    for kind, rows in contents.items():
        text = "\n".join([f"<{kind}s>", *rows, f"</{kind}s>\n"])
        (folder / _PLAIN_FILES[kind]).write_text(text, encoding="utf-8")


def build_from_plain(job: Job, origin: Origin, *, left_hand: bool, busy_signals: bool) -> Built:
    """Build the network from the plain XML in the job's folder, and remove that XML."""
    arguments = [word for kind, name in _PLAIN_FILES.items() for word in (f"--{kind}-files", name)]
    arguments += [*_FOR_TRAFFIC, *_JOINING[origin]]
    if busy_signals:
        arguments = [word for word in arguments if word != "--tls.join"]
        arguments += _BUSY_SIGNALS
    if left_hand:
        arguments.append("--lefthand")
    built = _build(job, arguments)
    for name in _PLAIN_FILES.values():
        (job.out / name).unlink()
    return built


def cut_network(job: Job, source: str, edge_ids: Sequence[str]) -> Built:
    """Build the network from some edges of another, named relative to the job's folder."""
    listing = job.out / "edges.txt"
    listing.write_text("\n".join(edge_ids) + "\n", encoding="utf-8")
    built = _build(job, ["--sumo-net-file", source, "--keep-edges.input-file", listing.name])
    listing.unlink()
    return built


def _listed(corners: Iterable[Iterable[float]], decimals: int) -> str:
    return ",".join(f"{number:.{decimals}f}" for corner in corners for number in corner)


def _nodes(links: Sequence[Link], shapes: Sequence[list[str]], controls: Mapping[str, str]) -> Iterator[str]:
    places = {}
    for link, shape in zip(links, shapes, strict=True):
        places[link.road.start], places[link.road.end] = shape[0], shape[-1]
    for node, place in places.items():
        x, y = place.split(",")
        control = f' type="{controls[node]}"' if node in controls else ""
        fringe = ' fringe="outer"' if node.startswith(CUT_PREFIX) else ""
        yield f'<node id="{node}" x="{x}" y="{y}"{control}{fringe}/>'


def _never_joined(links: Sequence[Link]) -> Iterator[str]:
    """Keep netconvert from swallowing a short ramp, which would put a crossroads on the freeway."""
    roads = [link.road for link in links]
    on_freeway = roads_at(road for road in roads if road.road_type in FREEWAYS)
    on_street = roads_at(road for road in roads if road.road_type not in FREEWAYS | RAMPS)
    short = nx.Graph((road.start, road.end) for road in roads if road.line.length < _JOINABLE_M)
    nodes = sorted(
        node
        for cluster in nx.connected_components(short)
        if any(node in on_street for node in cluster)
        for node in cluster
        if len(on_freeway.get(node, ())) > 1
    )
    if nodes:
        yield f'<joinExclude nodes="{" ".join(nodes)}"/>'


def _edges(links: Sequence[Link], shapes: Sequence[list[str]]) -> Iterator[str]:
    for link, shape in zip(links, shapes, strict=True):
        road = link.road
        shared = f'priority="{link.priority or ROAD_TYPES[road.road_type].priority}" type="{road.road_type}"'
        shared += f" name={quoteattr(road.name)}" if road.name else ""
        # The lanes of a one-way road straddle its centre line; those of a two-way road lie to either side.
        shared += ' spreadType="center"' if road.oneway else ""
        ref = f'<param key="ref" value={quoteattr(road.ref)}/>' if road.ref else ""
        sides = [(link.edge_id, road.start, road.end, road.speed_m_s, road.lanes, shape)]
        if not road.oneway:
            back = (road.back_speed_m_s, road.back_lanes, shape[::-1])
            sides.append((f"-{link.edge_id}", road.end, road.start, *back))
        for edge_id, start, end, speed_m_s, lanes, points in sides:
            yield (
                f'<edge id="{edge_id}" from="{start}" to="{end}" speed="{speed_m_s}" numLanes="{lanes:.0f}" '
                f'{shared} shape="{" ".join(points)}">{ref}</edge>'
            )


def _roundabouts(links: Sequence[Link]) -> Iterator[str]:
    """Name each whole ring, so that traffic on it has the right of way."""
    graph = nx.MultiDiGraph()
    graph.add_edges_from(
        (link.road.start, link.road.end, link.edge_id) for link in links if link.road.roundabout
    )
    for ring in sorted(map(sorted, nx.strongly_connected_components(graph))):
        if len(ring) > 1:
            edges = sorted(edge_id for _, _, edge_id in graph.subgraph(ring).edges(keys=True))
            yield f'<roundabout nodes="{" ".join(ring)}" edges="{" ".join(edges)}"/>'


def _connections(links: Sequence[Link], rules: Iterable[TurnRule]) -> Iterator[str]:
    """List the turns left to each edge that a rule restricts. netconvert works out all the others."""
    arriving, leaving = defaultdict(list), defaultdict(list)
    for link in links:
        leaving[link.road.start].append(_End(link.edge_id, link.start_way))
        arriving[link.road.end].append(_End(link.edge_id, link.end_way))
        if not link.road.oneway:
            leaving[link.road.end].append(_End(f"-{link.edge_id}", link.end_way))
            arriving[link.road.start].append(_End(f"-{link.edge_id}", link.start_way))

    allowed: dict[str, list[str]] = {}
    for rule in rules:
        sources = [end.edge_id for end in arriving[rule.node] if end.way == rule.from_way]
        targets = [end.edge_id for end in leaving[rule.node] if end.way == rule.to_way]
        if len(sources) != 1 or len(targets) != 1:
            continue  # a way is outside the area, or runs on through the node so that the rule is unclear
        source = sources[0]
        onward = [end.edge_id for end in leaving[rule.node] if end.edge_id.lstrip("-") != source.lstrip("-")]
        turns = [edge for edge in allowed.get(source, onward) if (edge == targets[0]) == rule.only]
        if turns:  # with its only permitted turn clipped away, a road would become a trap
            allowed[source] = turns
    for source, turns in allowed.items():
        yield from (f'<connection from="{source}" to="{target}"/>' for target in turns)


def _build(job: Job, arguments: Sequence[str]) -> Built:
    """Run netconvert in the job's folder, and return what it built."""
    run_program(job, "netconvert", [*arguments, *_COMMON_OPTIONS])
    path = job.output(paths.NETWORK)
    # The opening comment holds the time, and equal streets must give equal bytes.
    content = re.sub(rb"<!--.*?-->\s*", b"", path.read_bytes(), count=1, flags=re.DOTALL)
    path.write_bytes(content)
    return _summarise(content)


def _summarise(content: bytes) -> Built:
    """Count what a network holds by scanning netconvert's text, many times quicker than parsing."""
    edge_ids = frozenset(
        html.unescape(name.decode()) for name in re.findall(rb'<edge id="([^:"][^"]*)"', content)
    )
    types = re.findall(rb'<junction id="[^:"][^"]*" type="(\w+)"', content)
    signals = sum(name.startswith(b"traffic_light") for name in types)
    return Built(edge_ids, len(types), signals, types.count(b"unregulated"))
