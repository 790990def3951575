"""Building a SUMO network, with its signals and driving side, and saying what was assumed or dropped."""

import shutil
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np
import shapely

from rsuplan.errors import InputError
from rsuplan.files.frame import Frame
from rsuplan.network.main_roads import with_main_roads
from rsuplan.network.netconvert import Built, build_from_plain, cut_network, write_plain
from rsuplan.network.raising import Raised, build_for_traffic
from rsuplan.network.simplify import MIN_STUB_M, in_large_part, merge_shape_nodes, split_off_stubs, walk
from rsuplan.progress import log, warn
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.settings.map import RoadTypeSettings
from rsuplan.settings.preset import is_left_out
from rsuplan.settings.road_types import FREEWAYS, MAIN_ROADS, ROAD_TYPES
from rsuplan.streets.roads import Road, Streets, length_km, roads_at

MAX_STOP_LINE_M = 30


def signalled_junctions(roads: Sequence[Road], signals: Collection[str]) -> set[str]:
    """Return the junctions that mapped signals control.

    Mappers put a signal either on the junction or on the stop line before it. One that is far from any
    junction serves a pedestrian crossing, and there are no pedestrians here.
    """
    at = roads_at(roads)
    junctions = set()
    for signal in signals:
        indices = at.get(signal, [])
        if len(indices) > 2:
            junctions.add(signal)
            continue
        ahead = []
        for first in indices:
            if roads[first].oneway and roads[first].end == signal:
                continue  # the junction behind a driver is not the one that the signal guards
            steps = list(walk(roads, at, first, signal))
            distance_m, node = sum(roads[index].line.length for index, _ in steps), steps[-1][1]
            if len(at[node]) > 2 and distance_m <= MAX_STOP_LINE_M:
                ahead.append((distance_m, node))
        if ahead:
            junctions.add(min(ahead)[1])
    return junctions


def assumed_signals(roads: Sequence[Road]) -> set[str]:
    """Return the crossroads of two main roads, for a map that cannot say where signals are."""
    junctions = set()
    for node, indices in roads_at(roads).items():
        types = [roads[index].road_type for index in indices]
        if sum(name in MAIN_ROADS for name in types) >= 4 and FREEWAYS.isdisjoint(types):
            junctions.add(node)
    return junctions


_CLEAR_TURNS = 1.5  # full circles of roundabout that outweigh the rough outlines below

# Rough outlines, as "longitude latitude", around the countries that drive on the left. Two corners are a box.
_LEFT_HAND = {
    "British Isles": "-11 51, -6 49.5, -2.8 49.1, -1.9 49.1, -2.1 49.9, 1 50.7, 2.2 51.6, 0 61.2, -8.5 58.5",
    "Malta": "14 35.7, 14.7 36.2",
    "Cyprus": "32 34.4, 34.8 34.4, 34.8 35.8, 32 35.5",
    "Japan": "122.8 24, 131 23, 143 26, 146 43.4, 142 45.7, 139 45, 130 35, 129.2 34.75, 128.3 33, "
    "126.5 27.5, 122.8 24.6",
    "Hong Kong": "113.82 22.15, 114.45 22.15, 114.45 22.53, 114.05 22.51, 113.87 22.42",
    "Macau": "113.53 22.1, 113.61 22.1, 113.57 22.215, 113.53 22.215",
    "South Asia": "61.6 25, 61 29.6, 66.2 29.8, 66.4 31, 69.3 32, 71 34, 71.5 36.5, 75 37, 79 34, 79 31.3, "
    "86 28, 92 27.9, 96.5 29, 97 27.5, 94.5 25, 93.2 22.3, 92.2 20.7, 94 13, 94 6, 74 -1.2, 72 -1.2",
    "Thailand": "97.8 7.5, 98.6 10.2, 99.6 11.8, 98.3 15, 98.6 16.6, 97.6 18.6, 100 20.4, 101.2 19.5, "
    "101 17.6, 102.7 17.9, 103.6 18.4, 104.75 17.4, 104.73 16.5, 105.6 15.6, 105.2 14.4, 103 14.3, "
    "102.4 13.4, 102.8 11.7, 102 7",
    "Malaysia, Indonesia and Oceania": "94.5 6.2, 103 7.6, 117.2 7.4, 119.3 5.3, 127 4.5, 156 -1, 163 -10, "
    "162 -25, 180 -30, 180 -48, 112 -48, 105 -11",
    "Cocos Islands": "96.7 -12.3, 97 -11.7",
    "Fiji": "176.5 -20, 180 -12.3",
    "Nauru, Kiribati and Tuvalu": "165.5 -11, 180 3.5",
    "Line Islands": "-160.6 1.5, -157 4.8",
    "Samoa and Tokelau": "-173 -14.2, -171.15 -8.4",
    "Tonga to the Cook Islands": "-180 -22.5, -157 -22.5, -157 -8.5, -166 -8.5, -166 -15.4, -180 -15.4",
    "Chatham Islands": "-177 -44.5, -176 -43.5",
    "Pitcairn": "-130.2 -25.2, -130 -25",
    "Southern and eastern Africa": "11.5 -17.3, 23.3 -17.6, 22 -16, 22 -13, 24 -13, 24 -11, 27.5 -12.2, "
    "29.7 -13.3, 28.4 -11.5, 28.8 -8.5, 30.6 -8.2, 29.5 -4.6, 30.8 -3.2, 30.6 -1.1, 29.6 -1.4, 30 0.9, "
    "31.2 2.2, 30.8 3.6, 35.5 4.7, 39 3.5, 41.9 4, 41 2.8, 41.6 -1.7, 41.5 -15, 33 -35.5, 17 -35.5",
    "Mauritius and Rodrigues": "57 -20.8, 63.6 -19.5",
    "Seychelles": "55 -5, 56.1 -3.6",
    "Ascension to Tristan da Cunha": "-15 -38, -5 -7",
    "Falkland Islands": "-61.6 -53, -57.5 -50.9",
    "Guyana and Suriname": "-59.8 8.5, -61.2 5.8, -59.7 4, -59.3 1.4, -54.3 2.3, -54.1 6.1",
    "Trinidad to Saint Lucia": "-61.95 10, -60.8 10, -59.2 13, -59.3 13.5, -60.7 14.25, -61.2 14.25, "
    "-61.9 12.2, -61.78 10.7",
    "Dominica": "-61.55 15.15, -61.2 15.7",
    "Montserrat to Barbuda": "-62.9 16.62, -61.6 17.78",
    "Anguilla": "-63.45 18.145, -62.9 18.65",
    "Virgin Islands": "-65.15 17.6, -64.2 18.8",
    "Jamaica": "-78.5 17.6, -76 18.7",
    "Cayman Islands": "-81.5 19.2, -79.6 19.8",
    "Bahamas to Turks and Caicos": "-79.4 27, -79.4 24, -74 20.8, -71 20.9, -71 22, -74 24.5, -77 27.4",
    "Bermuda": "-65 32.2, -64.6 32.45",
}


def drives_on_left(roads: Sequence[Road], frame: Frame) -> bool:
    """Whether the roundabouts run clockwise or, failing those, the map lies where traffic keeps left."""
    turns = sum(_turning(road) for road in roads if road.roundabout)
    if abs(turns) >= _CLEAR_TURNS:
        return turns < 0
    if not frame.georeferenced:
        return False
    sample = shapely.get_coordinates([road.line for road in roads[:: len(roads) // 100 + 1]])
    middle = shapely.Point(np.median(frame.to_map(sample), axis=0))
    outlines = (shapely.from_wkt(f"LINESTRING ({corners})") for corners in _LEFT_HAND.values())
    return any(
        (line.envelope if len(line.coords) == 2 else shapely.Polygon(line)).covers(middle)
        for line in outlines
    )


def _turning(road: Road) -> float:
    """Return how far a road turns anticlockwise, in full circles."""
    east, north = np.diff(shapely.get_coordinates(shapely.remove_repeated_points(road.line)), axis=0).T
    bearings = np.unwrap(np.arctan2(north, east))
    return float(bearings[-1] - bearings[0]) / (2 * np.pi)


_STUBS = f"stubs under {MIN_STUB_M} m"
_SMALL_PARTS = "small separate parts"
_JOINED = "links inside joined junctions"


def build_from_streets(job: Job, streets: Streets, frame: Frame) -> None:
    """Write the network of a street map: simplified, with signals, and raised to carry its traffic."""
    settings = job.study.network
    is_grid = streets.origin == "grid"
    mapped, streets = streets, with_main_roads(job, streets, frame)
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
            unregulated=raised.unregulated,
        )
        return build_from_plain(job, streets.origin, left_hand=left_hand, busy_signals=bool(raised.signals))

    built = build_for_traffic(job, mapped, links, build)
    _warn_of_assumptions(streets, built)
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
    if settings.main_roads != "mapped" and not is_left_out(job.study, "network.main_roads"):
        warn("[network] main_roads is not applied to a ready-made SUMO network.")
    if job.study.traffic.is_own:
        # The user's routes and traces name this network's edges, even those outside the area.
        shutil.copyfile(job.file(paths.SOURCE_NETWORK), job.output(paths.NETWORK))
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


def _warn_of_assumptions(streets: Streets, built: Built) -> None:
    advice = "[network] road_types changes the table."
    if streets.origin == "tiger":
        signals = "signals stand where main roads cross" if built.signals else "no junction has a signal"
        warn(
            "TIGER has no speed limits, lanes, one-way streets or signals, so these are assumptions: every "
            f"road is two-way, speeds and lanes come from the road-type table, and {signals}. {advice}"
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
