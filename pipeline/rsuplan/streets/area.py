"""The area of a study: finding it from the settings, choosing its flat frame, and clipping roads to it."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from pyproj import Geod

from rsuplan.errors import InputError
from rsuplan.files.frame import Box, Frame, box_sides_m
from rsuplan.files.layers import is_georeferenced, read_gis_layer
from rsuplan.settings.map import MAX_SPAN_M, MapSettings
from rsuplan.streets.roads import Road, lines_of

NO_FRAME = Frame(None, (0, 0), ())
_MARGIN_DEGREES = 0.001  # about 100 m, so that roads just outside still count when lines are joined
_ACROSS_180_DEG = 10  # a map whose ends are this near round the back of the Earth crosses that meridian

CUT_PREFIX = "cut"
"""How the id begins of a node where the area's edge cut a road."""
_ON_EDGE_M = 0.2  # a street that runs along the very edge is inside, whichever way rounding moved it


@dataclass(frozen=True)
class Area:
    """A study's area: a polygon in degrees, and what messages call it."""

    polygon: Any
    label: str

    @property
    def reading_box(self) -> Box:
        """The area's bounds with a margin, outside which no road need be read."""
        west, south, east, north = self.polygon.bounds
        margin = _MARGIN_DEGREES
        return west - margin, south - margin, east + margin, north + margin

    def in_metres(self, frame: Frame) -> Any:
        """Return the area's polygon in a frame's metres."""
        return shapely.make_valid(shapely.transform(shapely.segmentize(self.polygon, 0.01), frame.from_map))

    def save(self, path: Path) -> None:
        """Write the area as a GeoJSON layer of one feature."""
        geometry = shapely.geometry.mapping(shapely.orient_polygons(self.polygon))
        feature = {"type": "Feature", "properties": {}, "geometry": geometry}
        path.write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}), encoding="utf-8")


def find_area(settings: MapSettings) -> Area | None:
    """Return the box, square, polygon layer or named place that the settings give, if any."""
    if settings.bbox:
        area = Area(shapely.box(*settings.bbox), f"the box {box_text(settings.bbox)}")
    elif settings.centre:
        area = _square(*settings.centre, settings.size_m)
    elif settings.polygon:
        area = Area(_read_polygon(settings.polygon), f"the polygon {settings.polygon}")
    elif settings.place:
        from rsuplan.downloads.nominatim import look_up

        area = Area(_solid(look_up(settings.place), settings.place), f'the place "{settings.place}"')
    else:
        return None
    check_box(area.polygon.bounds, area.label)
    return area


def clip(roads: Sequence[Road], polygon: Any) -> list[Road]:
    """Return the roads within a polygon. A road that leaves it ends there, at a node of its own."""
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


def box_text(box: Box) -> str:
    """Return a box as `--bbox` takes it."""
    return ",".join(f"{number:.4f}" for number in box)


def check_box(box: Box, label: str) -> None:
    """Refuse a map or an area in degrees that crosses the 180th meridian, or is too wide."""
    if 360 - (box[2] - box[0]) < _ACROSS_180_DEG:
        raise InputError(
            f"{label} lies on both sides of the 180th meridian, and a map cannot cross that. "
            "Give an area on one side of it, such as with --bbox."
        )
    check_span(max(box_sides_m(box)), label)


def check_span(span_m: float, label: str) -> None:
    """Refuse a map or an area that is too wide to measure in one flat frame."""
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


def _pieces_inside(line: shapely.LineString, polygon: Any) -> list[shapely.LineString]:
    """Return a line's pieces in a polygon, step by step: an overlay also cuts at self-crossings."""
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


def _square(lon: float, lat: float, size_m: float) -> Area:
    lons, lats, _ = Geod(ellps="WGS84").fwd([lon] * 4, [lat] * 4, [270, 180, 90, 0], [size_m / 2] * 4)
    label = f"the {size_m:g} m square around {lon:.4f},{lat:.4f}"
    if not lons[0] < lon < lons[2] or not lats[1] < lat < lats[3]:
        raise InputError(f"{label} crosses the 180th meridian or a pole. Give an area that does not.")
    return Area(shapely.box(*np.round([lons[0], lats[1], lons[2], lats[3]], 7)), label)


def _read_polygon(path: Path) -> Any:
    layer = read_gis_layer(path, kind="polygon")
    if not is_georeferenced(layer.crs):
        raise InputError(f"{path} does not say where on Earth it lies. Save it with its CRS (a .prj file).")
    shapes = layer.to_crs("EPSG:4326").geometry.to_numpy()
    check_degrees(shapely.get_coordinates(shapes), str(path))
    return _solid(shapes, str(path))


def _solid(shapes: Any, label: str) -> Any:
    """Return shapes as one valid polygon. A hand-drawn outline often crosses itself."""
    polygon = shapely.union_all(shapely.make_valid(shapes, method="structure", keep_collapsed=False))
    if polygon.area == 0:
        raise InputError(f"the outline of {label} encloses nothing.")
    return polygon
