"""From street files to a study's roads: read, projected, joined, clipped, and only those for cars.

A study may also ask for a synthetic square grid, as in the paper's examples.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import shapely

from rsuplan.errors import InputError
from rsuplan.files.frame import Box, Frame
from rsuplan.progress import collect_warnings, understood, warn
from rsuplan.settings.map import MapSettings
from rsuplan.streets.area import (
    NO_FRAME,
    Area,
    check_box,
    check_degrees,
    check_span,
    clip,
    no_georeference,
    no_roads,
    utm_frame,
)
from rsuplan.streets.bridges import separate_levels
from rsuplan.streets.formats import Format, read_streets
from rsuplan.streets.noding import join_ends, node_lines
from rsuplan.streets.roads import CLOSED, Road, Streets, length_km, lines_of, with_lines
from rsuplan.streets.tiger import with_own_names

MAX_ROADS = 1_000_000
SURROUNDINGS_M = 4000.0  # reading further than this ranks the streets of an area no better
_QUICK_TO_READ_BYTES = 20 * 10**6


@dataclass(frozen=True)
class PreparedStreets:
    """A study's streets, ready to be built into a network.

    Attributes:
        streets: The roads that are kept, in metres.
        frame: Where on Earth those metres lie.
        overpasses: How many junctions of a flat map were found to be overpasses.
        left_out_km: The length of the roads that are not kept, by reason.
        others: The roads in and beside the area that are not kept, and the whole of those that it cuts.
    """

    streets: Streets
    frame: Frame
    overpasses: int
    left_out_km: dict[str, float]
    others: list[Road]


def prepare_streets(
    files: dict[Path, Format], label: str, area: Area | None, settings: MapSettings
) -> PreparedStreets:
    """Return the roads for cars that street files have in an area. Messages call the files `label`."""
    # If no road is left, the readers' warnings go into the error, since they may be the reason.
    with collect_warnings(quiet=True) as reader_warnings:
        streets = _read(files, label, area)
    roads, frame = _in_metres(streets, label, area)
    roads, bridges = _joined(roads, streets)
    overpasses: list[shapely.Point] = []
    if streets.planar:
        roads, overpasses = separate_levels(roads)
    unclipped = roads
    if area and roads:
        outline = area.in_metres(frame)
        roads = clip(roads, outline)
        overpasses = [point for point in overpasses if outline.covers(point)]

    unwanted = {road.left_out for road in roads} - {""}
    if settings.service_roads:
        unwanted &= {CLOSED}
    kept = [road for road in roads if road.left_out not in unwanted]
    if not shapely.length(lines_of(kept)).any():
        if unwanted - {CLOSED}:
            where = f" in {area.label}" if area else ""
            raise InputError(
                f"{label} has only service roads, tracks or private roads{where}. "
                "To use them, give --set map.service_roads=true"
            )
        error = no_roads(label, area, _extent(files) if area and settings.file else None)
        raise InputError(" ".join([str(error), *reader_warnings]))

    for warning in reader_warnings:
        warn(warning)
    if bridges:
        warn(
            f"{label}: lines cross with no shared vertex in {bridges:,} places, which were taken "
            "for bridges, since its other crossings have one."
        )
    left_out_km = {
        reason: length_km([road for road in roads if road.left_out == reason]) for reason in sorted(unwanted)
    }
    if settings.file:
        understood(
            " and ".join(path.name for path in settings.file),
            *streets.facts,
            f"{length_km(kept):,.2f} km of road kept",
            *(f"{km:,.2f} km of {reason} left out" for reason, km in left_out_km.items()),
        )
    kept_whole = set(map(id, kept))
    others = [road for road in unclipped if id(road) not in kept_whole]
    return PreparedStreets(replace(streets, roads=kept), frame, len(overpasses), left_out_km, others)


def read_surroundings(
    files: dict[Path, Format], area: Area, frame: Frame, settings: MapSettings, *, fetched: Box | None
) -> list[Road]:
    """Return the roads in and around an area, in its frame's metres, or none if they cannot be read.

    A download counts only within the box that was `fetched`. Overpass returns whole ways, and their loose
    ends would pass for open country.
    """
    box_m = shapely.box(*area.in_metres(frame).buffer(SURROUNDINGS_M).bounds)
    wider = Area(shapely.box(*(fetched or shapely.transform(box_m, frame.to_map).bounds)), area.label)
    try:
        with collect_warnings(quiet=True):  # the area's own were given
            around = prepare_streets(files, "the map", wider, settings)
    except InputError as error:
        warn(f"the streets around {area.label} are left out of the estimate of its traffic: {error}")
        return []
    roads = list(around.streets.roads)
    if around.frame == frame:
        return roads
    return with_lines(
        roads, shapely.transform(lines_of(roads), lambda xy: frame.from_map(around.frame.to_map(xy)))
    )


def _read(files: dict[Path, Format], label: str, area: Area | None) -> Streets:
    """Read the streets near an area. Refuse a map that is too large, or that the area cannot be found on."""
    streets = read_streets(files, label, within=area.reading_box if area else None)
    if area and not streets.georeferenced:
        raise no_georeference(label, area)
    if len(streets.roads) > MAX_ROADS:
        raise InputError(
            f"{label} has {len(streets.roads):,} roads, and the limit is {MAX_ROADS:,}. "
            "Give a smaller area, such as with --bbox."
        )
    return streets


def _joined(roads: Sequence[Road], streets: Streets) -> tuple[Sequence[Road], int]:
    """Give roads the node ids that their map lacks. Also return how many crossings were taken for bridges."""
    if roads and streets.loose:
        if streets.origin == "tiger":  # which is flat by design
            return with_own_names(node_lines(roads, crossings="join")[0], roads), 0
        # In other layers, a crossing with no shared vertex may be a bridge.
        return node_lines(roads, crossings="judge" if streets.planar else "leave")
    if roads and streets.planar:
        return join_ends(roads), 0
    return roads, 0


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
    check_box(box, label)
    frame = utm_frame((box[0] + box[2]) / 2, (box[1] + box[3]) / 2)
    return (with_lines(roads, shapely.transform(lines, frame.from_map)) if roads else []), frame


def _extent(files: dict[Path, Format]) -> Box | None:
    """Return where a small map's roads lie, to help with an area that missed them."""
    sizes = [file.stat().st_size for path in files for file in (path.iterdir() if path.is_dir() else [path])]
    if sum(sizes) <= _QUICK_TO_READ_BYTES:
        with suppress(InputError), collect_warnings(quiet=True):
            if roads := read_streets(files, "", within=None).roads:
                return tuple(shapely.total_bounds(lines_of(roads)))
    return None


def make_grid(side: int, block_m: float) -> Streets:
    """Return a square grid whose nodes are v0, v1, ... row by row from the top left."""

    def place(node: int) -> tuple[float, float]:
        row, column = divmod(node, side)
        return column * block_m, (side - 1 - row) * block_m

    def block(start: int, end: int, name: str) -> Road:
        line = shapely.LineString([place(start), place(end)])
        return Road(line, "residential", name, way=f"e{start}_{end}", start=f"v{start}", end=f"v{end}")

    roads = []
    for node in range(side * side):
        row, column = divmod(node, side)
        if column + 1 < side:
            roads.append(block(node, node + 1, f"Row {row + 1}"))
        if row + 1 < side:
            roads.append(block(node, node + side, f"Column {column + 1}"))
    return Streets(roads, "grid", georeferenced=False)
