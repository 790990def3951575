"""The area of a study, and the flat frame that a map is measured in."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from rsuplan.errors import InputError
from rsuplan.files.frame import Box, Frame
from rsuplan.settings.map import MAX_SPAN_M
from rsuplan.streets.roads import Road, lines_of

NO_FRAME = Frame(None, (0, 0), ())
_MARGIN_DEGREES = 0.001  # about 100 m, so that roads just outside still count when lines are joined


@dataclass(frozen=True)
class Area:
    """A polygon in degrees, and what messages call it."""

    polygon: Any
    label: str

    @property
    def reading_box(self) -> Box:
        """A box outside which nothing need be read."""
        west, south, east, north = self.polygon.bounds
        margin = _MARGIN_DEGREES
        return west - margin, south - margin, east + margin, north + margin

    def in_metres(self, frame: Frame) -> Any:
        """Return the polygon in a frame."""
        return shapely.make_valid(shapely.transform(shapely.segmentize(self.polygon, 0.01), frame.from_map))

    def save(self, path: Path) -> None:
        """Write the polygon as a GeoJSON layer of one feature."""
        geometry = shapely.geometry.mapping(shapely.orient_polygons(self.polygon))
        feature = {"type": "Feature", "properties": {}, "geometry": geometry}
        path.write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}), encoding="utf-8")


def box_text(box: Box) -> str:
    """Return a box as `--bbox` takes it."""
    return ",".join(f"{number:.4f}" for number in box)


def check_span(span_m: float, label: str) -> None:
    """Refuse what is too wide to measure in one flat frame."""
    if not span_m <= MAX_SPAN_M:
        raise InputError(
            f"{label} is {span_m / 1000:,.0f} km across, and the limit is {MAX_SPAN_M / 1000:,.0f} km. "
            "Give a smaller area, such as with --bbox."
        )


def utm_frame(lon: float, lat: float) -> Frame:
    """Return the frame of the UTM zone that holds a point."""
    zone = int((lon + 180) // 6) % 60 + 1
    south = " +south" if lat < 0 else ""
    return Frame(f"+proj=utm +zone={zone}{south} +ellps=WGS84 +datum=WGS84 +units=m +no_defs", (0, 0), ())


def check_degrees(points: Any, label: str) -> None:
    """Refuse coordinates that are no longitudes and latitudes."""
    wrong = ~(np.abs(points) <= (180, 90)).all(axis=1)
    if wrong.any():
        lon, lat = points[wrong][0]
        raise InputError(
            f"{label} has a point at longitude {lon:.6g}, latitude {lat:.6g}, which is not on Earth. "
            "Its CRS is wrong, or the two are swapped."
        )


def no_roads(source: str, area: Area | None, extent: Box | None = None) -> InputError:
    """Return the error for a map with nothing to drive on.

    Args:
        source: What messages call the map.
        area: The study's area.
        extent: Where the map's roads lie, if that is known.
    """
    if area is None:
        return InputError(f"{source} holds no roads that cars may use.")
    message = f"{source} has no roads that cars may use in {area.label}."
    if extent is None:
        return InputError(f"{message} Check the area: longitude comes before latitude.")
    swapped = shapely.transform(area.polygon, lambda points: points[:, ::-1])
    if swapped.intersects(shapely.box(*extent)) and not area.polygon.intersects(shapely.box(*extent)):
        message += " Longitude and latitude seem to be swapped: longitude comes first."
    return InputError(f"{message} Its roads lie within {box_text(extent)} (west,south,east,north).")


def no_georeference(source: str, area: Area) -> InputError:
    """Return the error for an area in degrees on a map in bare metres."""
    return InputError(
        f"{source} has no georeference, so {area.label} cannot be found on it. Leave the area out."
    )


# JOINED: Cutting roads at the edge of the area.

CUT_PREFIX = "cut"
_ON_EDGE_M = 0.2  # a street that runs along the very edge is inside, whichever way rounding moved it


def clip(roads: Sequence[Road], polygon: Any) -> list[Road]:
    """Return what lies in a polygon. A road that leaves it ends there, at a node of its own."""
    shapely.prepare(polygon)
    lines = lines_of(roads)
    with_margin = polygon.buffer(_ON_EDGE_M)
    shapely.prepare(with_margin)
    inside, touching = shapely.covers(with_margin, lines), shapely.intersects(polygon, lines)
    kept, cuts = [], 0
    for road, is_inside, is_touching in zip(roads, inside, touching, strict=True):
        if is_inside:
            kept.append(road)
        elif is_touching:
            for piece in _pieces_inside(road.line, polygon):
                start = road.start if piece.coords[0] == road.line.coords[0] else f"{CUT_PREFIX}{cuts}"
                end = road.end if piece.coords[-1] == road.line.coords[-1] else f"{CUT_PREFIX}{cuts + 1}"
                kept.append(replace(road, line=piece, start=start, end=end))
                cuts += 2
    return kept


def _pieces_inside(line: shapely.LineString, polygon: Any) -> list[shapely.LineString]:
    """Cut a line step by step. An overlay of the whole would also cut it where it crosses itself."""
    points = shapely.get_coordinates(line)
    steps = shapely.linestrings(list(pairwise(points)))
    runs: list[list[tuple[float, ...]]] = []
    for step in steps[shapely.intersects(polygon, steps)]:
        origin = shapely.get_point(step, 0)
        parts = [step] if polygon.covers(step) else shapely.get_parts(step.intersection(polygon))
        for part in sorted((part for part in parts if part.length > 0), key=origin.distance):
            ends = (part.coords[0], part.coords[-1])
            first, last = sorted(ends, key=lambda point: origin.distance(shapely.Point(point)))
            if runs and runs[-1][-1] == first:
                runs[-1].append(last)
            else:
                runs.append([first, last])
    return [shapely.LineString(run) for run in runs]
