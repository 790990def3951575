"""Raising a network to carry its traffic: the lanes, right of way and signals that the map does not give.

The counts and usual volumes are spread over the network as the map alone gives it. Each edge then gets lanes
for its flow, busier streets get right of way, and on a map with no signals a junction gets one by the MUTCD's
first warrant (eight-hour vehicular volume). All these changes are assumptions, so they are listed.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Self

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from rsuplan.counts.counters import match_counts
from rsuplan.counts.roads import RoadArrays, read_roads
from rsuplan.counts.spread import Spread, calibrated
from rsuplan.files.tables import write_table
from rsuplan.files.text import read_json, write_json
from rsuplan.kernels.arrays import Floats
from rsuplan.network.hour import design_hour_share, simulated_hour_share
from rsuplan.network.netconvert import NETWORK_NAME, Built
from rsuplan.network.simplify import Link
from rsuplan.network.usual import usual_veh_h
from rsuplan.progress import collect_warnings, warn
from rsuplan.runs import paths
from rsuplan.runs.hashing import file_hash
from rsuplan.runs.job import Job
from rsuplan.runs.manifest import MANIFEST_FILE, read_records
from rsuplan.settings.road_types import FREEWAYS, MAIN_ROADS, RAMPS, ROAD_TYPES
from rsuplan.settings.traffic import HOUR_SHARE
from rsuplan.streets.roads import PARALLEL, Streets

RAISED_FILE, LIST_FILE = "raised.json", "raised.csv"

_COLUMNS = ("what", "id", "street", "before", "after")


# The MUTCD's first warrant, conditions A and B: the major street's two approaches, and the busier minor one.
WARRANTS_VEH_H = ((500, 150), (750, 75))
BUSY_VEH_H = 250.0
NO_ROOM_M = 25.0
MOST_APPROACHES = 4

_UNCOUNTED_MAIN_ROAD_VEH_H = 200.0


# What a lane is given to carry. A street's has green for under half the time, and shares it with turns.
STREET_LANE_VEH_H, FREEWAY_LANE_VEH_H = 250, 1500
MOST_STREET_LANES, MOST_FREEWAY_LANES = 4, 7

# Far along a counted street, it is built for this share of its counts, until they say next to nothing.
_BEYOND_COUNTS_SHARE, _KNOWN = 0.6, 0.3
# A street with more than each of these flows, one way, ranks one step higher in the right of way.
_RANKS_VEH_H = (50, 100, 150, 220, 300, 400, 550, 750)
_HIGHEST_STREET = ROAD_TYPES["trunk"].priority


@dataclass(frozen=True)
class Raised:
    """The changes that a network needs to carry its counts or usual volumes.

    Attributes:
        lanes: The new number of lanes, by edge id.
        priorities: The new right of way, by link id.
        signals: The nodes that get a traffic signal.
        unregulated: The nodes where no vehicle waits for another.
    """

    lanes: dict[str, int] = field(default_factory=dict)
    priorities: dict[str, int] = field(default_factory=dict)
    signals: list[str] = field(default_factory=list)
    unregulated: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.lanes or self.priorities or self.signals or self.unregulated)

    def save(self, folder: Path, links: Sequence[Link]) -> None:
        """Write the changes as JSON, and as a table for people, unless there are none."""
        if self:
            write_json(folder / RAISED_FILE, asdict(self))
            write_table(folder / LIST_FILE, self._rows(links), columns=_COLUMNS)

    def _rows(self, links: Sequence[Link]) -> Iterator[dict[str, object]]:
        streets_at = defaultdict(set)
        for link in links:
            road = link.road
            changes = [
                ("lanes", link.edge_id, road.lanes, self.lanes),
                ("lanes", f"-{link.edge_id}", road.back_lanes, self.lanes),
                ("priority", link.edge_id, ROAD_TYPES[road.road_type].priority, self.priorities),
            ]
            for what, name, before, after in changes:
                if name in after:
                    yield dict(zip(_COLUMNS, (what, name, road.name, before, after[name]), strict=True))
            for node in (road.start, road.end):
                streets_at[node].add(road.name)
        for what, nodes in (("signal", self.signals), ("unregulated", self.unregulated)):
            for node in nodes:
                streets = " / ".join(sorted(streets_at[node] - {""}))
                yield dict(zip(_COLUMNS, (what, node, streets, "no", "yes"), strict=True))

    @classmethod
    def load(cls, folder: Path) -> Self:
        """Return the changes that `Raised.save` wrote to a folder, or none."""
        return cls(**read_json(folder / RAISED_FILE)) if (folder / RAISED_FILE).is_file() else cls()

    def applied_to(self, links: Sequence[Link]) -> list[Link]:
        """Return links with their lanes and priorities raised."""
        return [
            replace(
                link,
                priority=self.priorities.get(link.edge_id),
                road=replace(
                    link.road,
                    lanes=self.lanes.get(link.edge_id, link.road.lanes),
                    back_lanes=self.lanes.get(f"-{link.edge_id}", link.road.back_lanes),
                ),
            )
            for link in links
        ]


def build_for_traffic(
    job: Job, streets: Streets, links: Sequence[Link], build: Callable[[Raised], Built]
) -> Built:
    """Build the network, with whatever the study's traffic calls for unless the user has edited it."""
    path, traffic = job.output(paths.NETWORK), job.study.traffic
    load = "the counts" if traffic.counts else "the usual volumes"
    if hour_share := design_hour_share(job):
        job.counts[HOUR_SHARE] = hour_share
    if job.previous and (unedited := _hash_before_edit(job.previous)):
        # The runner keeps an edit if the stage makes again what the edit started from.
        raised = Raised.load(job.previous)
        built = build(raised)
        if file_hash(path) == unedited:
            if traffic.is_fitted:
                warn(
                    f"the network was edited, so it is kept, and gets no lanes or signals for {load}. "
                    f"Delete network/{NETWORK_NAME} to have it built again."
                )
            raised.save(job.out, links)
            return built
    built = build(Raised())
    if hour_share is None:
        return built
    _say_which_hour(job, hour_share)
    roads = read_roads(path)
    if not (raised := _needed_changes(streets, links, roads, _expected_veh_h(job, roads, hour_share))):
        return built
    signals_before, built = built.signals, build(raised)
    raised.save(job.out, links)
    added = max(built.signals - signals_before, 0)
    widened_m = roads.lengths_m[[roads.index[name] for name in raised.lanes]].sum()
    job.counts |= {
        "edges_widened": len(raised.lanes),
        "signals_added": added,
        "unregulated": built.unregulated,
    }
    changes = {
        f"more lanes on {widened_m / 1000:,.1f} km, counting each direction": raised.lanes,
        "right of way for the busier streets": raised.priorities,
        f"{added:,} more signals": added,
        f"{built.unregulated:,} junctions too complex for a signal, where nobody waits": built.unregulated,
    }
    listed = "; ".join(text for text, made in changes.items() if made)
    warn(f"to carry {load}, the network assumes {listed}. network/{LIST_FILE} lists each.")
    return built


def _say_which_hour(job: Job, hour_share: float) -> None:
    """Warn if the network is built for another hour than the simulated one, unless the study says so."""
    simulated = simulated_hour_share(job.study)
    if simulated and simulated != hour_share and job.study.network.hour_share is None:
        warn(
            f"the streets keep the lanes and signals that were built for an hour with {100 * hour_share:g}% "
            f"of a day's traffic, and only the traffic changes. A new run needs [network] hour_share = "
            f"{hour_share:g} for the same streets. To build them for this hour, set it to {simulated:g}."
        )


def _hash_before_edit(folder: Path) -> str | None:
    """Return the hash that an earlier network had when it was built, if it has another now."""
    built = read_records(folder.parent / MANIFEST_FILE)["network"].outputs[NETWORK_NAME]
    return None if file_hash(folder / NETWORK_NAME) == built else built


def _expected_veh_h(job: Job, roads: RoadArrays, hour_share: float) -> Floats:
    """Return the flow to build each edge for: what the counts say of it, and else its usual one."""
    traffic = job.study.traffic.model_copy(update={HOUR_SHARE: hour_share})
    usual = usual_veh_h(job, roads, hour_share=hour_share)
    if usual is not None and not traffic.counts:
        return usual
    with collect_warnings(quiet=True):
        counters = match_counts(traffic, roads)  # the fit gives the warnings
    sections, counted_veh_h, _ = counters.targets(counters.used)
    spread = Spread(roads)
    expected = spread.expected(sections, counted_veh_h)
    beyond_veh_h = _BEYOND_COUNTS_SHARE * expected.along_veh_h * np.minimum(expected.known / _KNOWN, 1)
    if usual is not None:
        beyond_veh_h = np.maximum(beyond_veh_h, calibrated(usual, sections, counted_veh_h))
    return expected.veh_h(beyond_veh_h)


def _needed_changes(streets: Streets, links: Sequence[Link], roads: RoadArrays, veh_h: Floats) -> Raised:
    """Return what a flow on each edge needs beyond `roads`, the network as the map alone gives it."""
    ways_with_lanes = {road.way for road in streets.roads if road.lanes or road.back_lanes}
    lanes, priorities = {}, {}
    for link in links:
        edges = {
            name: roads.index[name] for name in (link.edge_id, f"-{link.edge_id}") if name in roads.index
        }
        road = link.road
        flows_freely = road.road_type in FREEWAYS | RAMPS
        if ways_with_lanes.isdisjoint((road.way, link.start_way, link.end_way)):
            for name, edge in edges.items():
                if (count := _lanes_for(veh_h[edge], flows_freely=flows_freely)) > roads.lanes[edge]:
                    lanes[name] = count
        # OpenStreetMap's classes rank its roads already. TIGER calls nearly every street local.
        if streets.origin != "osm" and not flows_freely and edges:
            steps = int(np.searchsorted(_RANKS_VEH_H, veh_h[list(edges.values())].max()))
            rank = min(ROAD_TYPES["residential"].priority + steps, _HIGHEST_STREET)
            if steps and rank > ROAD_TYPES[road.road_type].priority:
                priorities[link.edge_id] = rank
    if streets.signals:
        return Raised(lanes, priorities)
    return Raised(lanes, priorities, *_busy_junctions(links, roads, veh_h))


def _lanes_for(veh_h: float, *, flows_freely: bool) -> int:
    """Return the lanes that a flow needs in one direction of a street or of a freeway."""
    if flows_freely:
        return min(int(np.ceil(veh_h / FREEWAY_LANE_VEH_H)), MOST_FREEWAY_LANES)
    return min(int(np.ceil(veh_h / STREET_LANE_VEH_H)), MOST_STREET_LANES)


def _busy_junctions(links: Sequence[Link], roads: RoadArrays, veh_h: Floats) -> tuple[list[str], list[str]]:
    """Return the nodes that get signals, and those that are left unregulated.

    Those are busy junctions with many approaches, or several with no room for a queue between them. That is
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
    groups = _junction_groups(links, roads, busy, flowing)

    veh_h = np.maximum(veh_h, _UNCOUNTED_MAIN_ROAD_VEH_H * np.isin(roads.types, list(MAIN_ROADS | FREEWAYS)))
    approaches = defaultdict(list)
    for edge in np.argsort(-veh_h, kind="stable").tolist():
        approaches[groups[edge_ends[edge][1]]].append(edge)
    every = np.arange(len(roads))
    headings = roads.headings(every, roads.clear_of_junctions(every, roads.lengths_m))
    signals, unregulated = set(), set()
    for node, edges in approaches.items():
        nodes = groups.subset(node)
        if len(edges) < 3 or not flowing.isdisjoint(nodes):
            continue
        if len(edges) > MOST_APPROACHES and not busy.isdisjoint(nodes):
            unregulated |= nodes
        elif _warrants_signal(veh_h[edges], headings[edges]) and not roads.at_signal[edges].any():
            signals |= nodes
    return sorted(signals), sorted(unregulated)


def _warrants_signal(veh_h: Floats, headings: Floats) -> bool:
    """Whether the flows on a junction's approaches, busiest first, meet the MUTCD's warrant."""
    is_major = np.abs(headings @ headings[0]) > PARALLEL
    major, minor = veh_h[is_major].sum(), veh_h[~is_major].max(initial=0)
    return any(major >= most and minor >= least for most, least in WARRANTS_VEH_H)


def _junction_groups(
    links: Sequence[Link], roads: RoadArrays, busy: set[str], flowing: set[str]
) -> DisjointSet:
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
