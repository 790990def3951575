"""Building a study's SUMO network, and reporting what was assumed and what was dropped."""

import shutil
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

from rsuplan.errors import InputError
from rsuplan.files.frame import Frame
from rsuplan.network.driving_side import drives_on_left
from rsuplan.network.netconvert import Built, build_from_plain, cut_network, write_plain
from rsuplan.network.raising import Raised, build_for_counts
from rsuplan.network.signals import assumed_signals, signalled_junctions
from rsuplan.network.simplify import MIN_STUB_M, in_large_part, merge_shape_nodes, split_off_stubs
from rsuplan.progress import log, warn
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.settings.map import RoadTypeSettings
from rsuplan.settings.road_types import ROAD_TYPES
from rsuplan.streets.roads import Road, Streets, length_km, roads_at

_STUBS = f"stubs under {MIN_STUB_M} m"
_SMALL_PARTS = "small separate parts"
_JOINED = "links inside joined junctions"


def build_from_streets(job: Job, streets: Streets, frame: Frame) -> None:
    """Write the network of a street map: simplified, with signals, and raised to carry any counts."""
    settings = job.study.network
    is_grid = streets.origin == "grid"
    roads, stubs = split_off_stubs(_with_assumptions(streets.roads, settings.road_types))
    if not roads:
        raise InputError("the map has no road long enough for a car. Give a larger area.")
    large, parts = in_large_part(
        [(road.start, road.end) for road in roads],
        [road.line.length for road in roads],
        min_part_m=settings.min_part_m,
    )
    small = [road for road, is_large in zip(roads, large, strict=True) if not is_large]
    roads = list(compress(roads, large))

    is_surveyed = streets.origin == "osm"
    signals = signalled_junctions(roads, streets.signals) if is_surveyed else assumed_signals(roads)
    links = merge_shape_nodes(roads, keep=roads_at(roads) if is_grid else ())
    side = settings.driving_side
    left_hand = drives_on_left(roads, frame) if side == "auto" else side == "left"

    def build(raised: Raised) -> Built:
        write_plain(
            job.out,
            raised.applied_to(links),
            frame,
            signals=signals.union(raised.signals),
            rules=streets.turn_rules,
            tangles=raised.tangles,
        )
        return build_from_plain(job, streets.origin, left_hand=left_hand, busy_signals=bool(raised.signals))

    built = build_for_counts(job, streets, links, build)
    _warn_of_assumptions(streets)
    kept = [link.road for link in links if link.edge_id in built.edge_ids]
    joined = [link.road for link in links if link.edge_id not in built.edge_ids]
    dropped = {_SMALL_PARTS: length_km(small), _STUBS: length_km(stubs), _JOINED: length_km(joined)}
    _report(job, built, length_km(kept), parts, dropped)
    job.counts["driving_side"] = "left" if left_hand else "right"


def build_from_network(job: Job, streets: Sequence[Mapping[str, Any]]) -> None:
    """Write the part of a user's SUMO network that holds the streets listed in kept.json."""
    settings = job.study.network
    ends, lengths_m = ([street[key] for street in streets] for key in ("ends", "length_m"))
    if settings.road_types or settings.driving_side != "auto":
        warn("[network] road_types and driving_side are not applied to a ready-made SUMO network.")
    if job.study.traffic.is_own:
        # The user's routes and traces name this network's edges, even those outside the area.
        shutil.copyfile(job.root / paths.SOURCE_NETWORK, job.output(paths.NETWORK))
        junctions = {junction for pair in ends for junction in pair}
        job.counts |= {"road_km": round(sum(lengths_m) / 1000, 2), "junctions": len(junctions)}
        return
    large, parts = in_large_part(ends, lengths_m, min_part_m=settings.min_part_m)
    edge_ids = [edge_id for street in compress(streets, large) for edge_id in street["edges"]]
    built = cut_network(job, f"../{paths.SOURCE_NETWORK}", edge_ids)
    kept_km = sum(compress(lengths_m, large)) / 1000
    _report(job, built, round(kept_km, 2), parts, {_SMALL_PARTS: round(sum(lengths_m) / 1000 - kept_km, 2)})


def _with_assumptions(roads: Sequence[Road], changes: Mapping[str, RoadTypeSettings]) -> list[Road]:
    """Return roads with the speeds and lanes that the map lacks filled in from the road-type table."""
    table = {}
    for name, row in ROAD_TYPES.items():
        change = changes.get(name, RoadTypeSettings())
        table[name] = round((change.speed_km_h or row.speed_km_h) / 3.6, 2), change.lanes or row.lanes
    filled = []
    for road in roads:
        speed_m_s, lanes = table[road.road_type]
        filled.append(
            replace(
                road,
                speed_m_s=road.speed_m_s or speed_m_s,
                back_speed_m_s=road.back_speed_m_s or speed_m_s,
                lanes=road.lanes or lanes,
                back_lanes=road.back_lanes or lanes,
            )
        )
    return filled


def _warn_of_assumptions(streets: Streets) -> None:
    advice = "[network] road_types changes the table."
    if streets.origin == "tiger":
        warn(
            "TIGER has no speed limits, lanes, one-way streets or signals, so these are assumptions: every "
            "road is two-way, speeds and lanes come from the road-type table, and signals stand where main "
            f"roads cross. {advice}"
        )
    elif streets.origin != "grid":
        unposted_km = length_km([road for road in streets.roads if not road.speed_m_s])
        share = unposted_km / (length_km(streets.roads) or 1)
        if share > 0.5:
            warn(
                f"{share:.0%} of the road length has no speed limit in the map, so its speeds are "
                f"assumptions from the road-type table. {advice}"
            )


def _report(job: Job, built: Built, road_km: float, parts: int, dropped_km: Mapping[str, float]) -> None:
    """Add a network's figures to the job's counts, and say how much road was dropped and why."""
    reasons = {reason: km for reason, km in dropped_km.items() if km > 0}
    total_km = round(sum(reasons.values()), 2)
    job.counts |= {
        "road_km": road_km,
        "junctions": built.junctions,
        "signals": built.signals,
        "parts": parts,
        "dropped_km": total_km,
        "dropped_km_by_reason": reasons,
    }
    listed = ", ".join(f"{km:,.2f} km of {reason}" for reason, km in reasons.items())
    if _SMALL_PARTS in reasons:
        warn(
            f"{total_km:,.2f} km of road were dropped: {listed}. A separate part is kept if it has "
            f"[network] min_part_m = {job.study.network.min_part_m:g} m of road."
        )
    elif reasons:  # joined junctions and stubs lose no street, so they are no cause for a warning
        log.info("  dropped %s", listed)
