"""The streets stage: read or download a map, join its lines, clip it, and keep the roads for cars."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from rsuplan.errors import InputError
from rsuplan.files.frame import Box, Frame, box_sides_m
from rsuplan.files.text import write_json
from rsuplan.progress import warn
from rsuplan.runs.job import Job
from rsuplan.streets.area import (
    NO_FRAME,
    Area,
    check_degrees,
    check_span,
    clip,
    no_georeference,
    no_roads,
    utm_frame,
)
from rsuplan.streets.bridges import separate_levels
from rsuplan.streets.formats import Format, identify, read_streets
from rsuplan.streets.grid import make_grid
from rsuplan.streets.noding import Crossings, join_ends, node_lines
from rsuplan.streets.roads import CLOSED, Road, Streets, length_km, lines_of, with_lines
from rsuplan.streets.source import Source, fetch_source, find_area
from rsuplan.streets.sumo_net import take_network

MAX_ROADS = 1_000_000
_QUICK_TO_READ_BYTES = 20 * 10**6


def run(job: Job) -> None:
    """Write the streets of the study's area, and where they came from."""
    settings = job.study.map
    area = find_area(settings)
    source = fetch_source(settings, area)
    if source.warning:
        warn(source.warning)
    if settings.grid:
        grid = make_grid(settings.grid, settings.grid_block_m)
        grid.save(job.out, NO_FRAME)
        job.counts["road_km"] = length_km(grid.roads)
        origin = "grid"
    else:
        files = identify(source.paths)
        if "sumo" in files.values():
            origin = take_network(job, next(iter(files)), area)
        else:
            origin = _take_map(job, files, source, area)
    if area:
        area.save(job.out / "area.geojson")
    write_json(job.out / "source.json", source.describe(origin, settings))


def _take_map(job: Job, files: dict[Path, Format], source: Source, area: Area | None) -> str:
    """Save the roads of any other kind of map; return its publisher or origin."""
    streets = read_streets(files, source.label, within=area.reading_box if area else None)
    if area and not streets.georeferenced:
        raise no_georeference(source.label, area)
    if len(streets.roads) > MAX_ROADS:
        raise InputError(
            f"{source.label} has {len(streets.roads):,} roads, and the limit is {MAX_ROADS:,}. "
            "Give a smaller area, such as with --bbox."
        )
    roads, frame = _in_metres(streets, source.label, area)
    warnings = list(streets.warnings)
    if roads and streets.loose:
        # TIGER is flat by design. In other layers a crossing with no shared vertex may be a bridge.
        crossings: Crossings = "join" if streets.origin == "tiger" else "judge" if streets.planar else "leave"
        roads, bridges = node_lines(roads, crossings=crossings)
        if bridges:
            warnings.append(
                f"{source.label}: lines cross with no shared vertex in {bridges:,} places, which were taken "
                "for bridges, since its other crossings have one."
            )
    elif roads and streets.planar:
        roads = join_ends(roads)
    overpasses: list[shapely.Point] = []
    if streets.planar:
        roads, overpasses = separate_levels(roads)
    if area and roads:
        outline = area.in_metres(frame)
        roads, overpasses = clip(roads, outline), [point for point in overpasses if outline.covers(point)]

    unwanted = {road.left_out for road in roads} - {""}
    if job.study.map.service_roads:
        unwanted &= {CLOSED}
    kept = [road for road in roads if road.left_out not in unwanted]
    if not shapely.length(lines_of(kept)).any():
        if unwanted - {CLOSED}:
            where = f" in {area.label}" if area else ""
            raise InputError(
                f"{source.label} has only service roads, tracks or private roads{where}. "
                "To use them, give --set map.service_roads=true"
            )
        error = no_roads(source.label, area, _extent(files) if area and job.study.map.file else None)
        raise InputError(" ".join([str(error), *streets.warnings]))

    for warning in warnings:
        warn(warning)
    replace(streets, roads=kept).save(job.out, frame)
    job.counts["road_km"] = length_km(kept)
    if overpasses:
        job.counts["overpasses"] = len(overpasses)
    job.counts["left_out_km"] = {
        reason: length_km([road for road in roads if road.left_out == reason]) for reason in sorted(unwanted)
    }
    return streets.publisher or streets.origin


def _in_metres(streets: Streets, label: str, area: Area | None) -> tuple[Sequence[Road], Frame]:
    """Choose a frame, and return the roads in it, without those far from the area."""
    roads = streets.roads
    lines = lines_of(roads)
    if not roads:
        return roads, NO_FRAME
    if not streets.georeferenced:
        check_span(np.ptp(shapely.get_coordinates(lines), axis=0).max(), label)
        return roads, NO_FRAME
    check_degrees(shapely.get_coordinates(lines), label)
    box = tuple(shapely.total_bounds(lines))
    if area:
        box = area.polygon.bounds
        near = shapely.intersects(lines, shapely.box(*area.reading_box))
        roads, lines = [road for road, is_near in zip(roads, near, strict=True) if is_near], lines[near]
    check_span(max(box_sides_m(box)), label)
    frame = utm_frame((box[0] + box[2]) / 2, (box[1] + box[3]) / 2)
    return (with_lines(roads, shapely.transform(lines, frame.from_map)) if roads else []), frame


def _extent(files: dict[Path, Format]) -> Box | None:
    """Return where a small map's roads lie, to help with an area that missed them."""
    sizes = [file.stat().st_size for path in files for file in (path.iterdir() if path.is_dir() else [path])]
    if sum(sizes) <= _QUICK_TO_READ_BYTES:
        with suppress(InputError):
            if roads := read_streets(files, "", within=None).roads:
                return tuple(shapely.total_bounds(lines_of(roads)))
    return None
