"""The lanes, right of way and signals that counts call for, where the map gives none."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from rsuplan.runs.hashing import file_hash
from rsuplan.runs.job import Job
from rsuplan.runs.manifest import MANIFEST_FILE, read_records
from rsuplan.settings.road_types import FREEWAYS, RAMPS, ROAD_TYPES
from rsuplan.stages.counts.counters import Counters, match_counts
from rsuplan.stages.counts.roads import Roads, read_roads
from rsuplan.stages.counts.spread import Spread
from rsuplan.stages.network.busy_junctions import busy_junctions
from rsuplan.stages.network.netconvert import NETWORK_NAME, Built
from rsuplan.stages.network.raised import LIST_FILE, Raised
from rsuplan.stages.network.simplify import Link
from rsuplan.stages.streets.roads import Streets

# What a lane is given to carry. A street's has green for under half the time, and shares it with turns.
STREET_LANE_VEH_H, FREEWAY_LANE_VEH_H = 250, 1500
MOST_STREET_LANES, MOST_FREEWAY_LANES = 4, 7

# Far along a counted street, it is built for this share of its counts, until they say next to nothing.
_BEYOND_COUNTS_SHARE, _KNOWN = 0.6, 0.3
# A street with more than each of these flows, one way, ranks one step higher in the right of way.
_RANKS_VEH_H = (50, 100, 150, 220, 300, 400, 550, 750)
_HIGHEST_STREET = ROAD_TYPES["trunk"].priority


def build_for_counts(
    job: Job, streets: Streets, links: Sequence[Link], build: Callable[[Raised], Built]
) -> Built:
    """Build the network, with whatever the study's counts call for unless the user has edited it."""
    path, traffic = job.out / NETWORK_NAME, job.study.traffic
    if job.previous and (unedited := _hash_before_edit(job.previous)):
        # The runner keeps an edit if the stage makes again what the edit started from.
        raised = Raised.load(job.previous)
        built = build(raised)
        if file_hash(path) == unedited:
            if traffic.counts:
                job.warn(
                    "the network was edited, so it is kept, and these counts add no lanes or signals. "
                    f"Delete network/{NETWORK_NAME} to have it built again."
                )
            raised.save(job.out, links)
            return built
    built = build(Raised())
    if not traffic.counts:
        return built
    roads = read_roads(path)
    counters = match_counts(traffic, roads, warn=lambda _: None)  # the fit gives the warnings
    if not (raised := _needed(streets, links, roads, counters)):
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
        f"{built.unregulated:,} junctions too tangled for a signal, where nobody waits": built.unregulated,
    }
    listed = "; ".join(text for text, made in changes.items() if made)
    job.warn(f"to carry the counts, the network assumes {listed}. network/{LIST_FILE} lists each.")
    return built


def _hash_before_edit(folder: Path) -> str | None:
    """Return the hash that an earlier network had when it was built, if it has another now."""
    built = read_records(folder.parent / MANIFEST_FILE)["network"].outputs[NETWORK_NAME]
    return None if file_hash(folder / NETWORK_NAME) == built else built


def _needed(streets: Streets, links: Sequence[Link], roads: Roads, counters: Counters) -> Raised:
    """Return what the counts need beyond `roads`, which is the network as the map alone gives it."""
    sections, counted_veh_h, _ = counters.targets(counters.used)
    expected = Spread(roads).expected(sections, counted_veh_h)
    veh_h = expected.veh_h(
        _BEYOND_COUNTS_SHARE * expected.along_veh_h * np.minimum(expected.known / _KNOWN, 1)
    )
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
                if (count := _lanes(veh_h[edge], flows_freely=flows_freely)) > roads.lanes[edge]:
                    lanes[name] = count
        # OpenStreetMap's classes rank its roads already. TIGER calls nearly every street local.
        if streets.origin != "osm" and not flows_freely and edges:
            steps = int(np.searchsorted(_RANKS_VEH_H, veh_h[list(edges.values())].max()))
            rank = min(ROAD_TYPES["residential"].priority + steps, _HIGHEST_STREET)
            if steps and rank > ROAD_TYPES[road.road_type].priority:
                priorities[link.edge_id] = rank
    if streets.signals:
        return Raised(lanes, priorities)
    return Raised(lanes, priorities, *busy_junctions(links, roads, veh_h))


def _lanes(veh_h: float, *, flows_freely: bool) -> int:
    if flows_freely:
        return min(int(np.ceil(veh_h / FREEWAY_LANE_VEH_H)), MOST_FREEWAY_LANES)
    return min(int(np.ceil(veh_h / STREET_LANE_VEH_H)), MOST_STREET_LANES)
