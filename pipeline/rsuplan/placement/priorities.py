"""Finding on the map what the city asks for: hot spots that count more, and roads that must be served."""

import difflib
import math
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from rsuplan.counts.match import is_street
from rsuplan.errors import InputError
from rsuplan.files.features import read_features
from rsuplan.files.tables import Table, how_many
from rsuplan.graph.saved import SavedGraph
from rsuplan.kernels.arrays import Bools, Floats
from rsuplan.progress import understood, warn
from rsuplan.settings.placement import PlacementSettings

NEAR_M = 50.0
"""How close to a hot spot a vehicle or a road must be to count more."""
_ALONG_M = 25.0
_STREETS_NAMED = 4
_PARALLEL = math.cos(math.radians(35))
_OFF_THE_MAP = "Check its CRS, and that longitude comes first."


@dataclass(frozen=True, eq=False)
class HotSpots:
    """Places that count more.

    Attributes:
        shapes: Points, lines and zones, in network metres.
        weight: How many times what is near one counts.
        segments: By segment, whether it is near one.
    """

    shapes: Any
    weight: float
    segments: Bools

    @cached_property
    def _surroundings(self) -> shapely.Geometry:
        area = shapely.union_all(shapely.buffer(self.shapes, NEAR_M, quad_segs=16))
        shapely.prepare(area)
        shapely.intersects_xy(area, 0, 0)  # builds its index now, and not in several threads at once
        return area

    def near(self, xy_m: Floats) -> Bools:
        """Return which positions are near a hot spot."""
        return np.asarray(shapely.intersects_xy(self._surroundings, xy_m))

    def factors(self, is_near: Bools) -> Floats:
        """Return how many times each of some elements counts."""
        return np.where(is_near, self.weight, 1.0)


def read_hot_spots(graph: SavedGraph, settings: PlacementSettings) -> HotSpots | None:
    """Return a study's hot spots, if it has any.

    A segment is near a point that any part of it is near, and near a line or a zone that its middle is near.
    """
    if (path := settings.hot_spots) is None:
        return None
    table, shapes = _read_shapes(path, graph)
    lines = graph.segments.geometry.to_numpy()
    is_point = shapely.get_dimensions(shapes) == 0
    middles = shapely.STRtree(shapely.line_interpolate_point(lines, 0.5, normalized=True))
    spots, segments = middles.query(shapes, "dwithin", NEAR_M)
    is_large = ~is_point & np.isin(np.arange(len(shapes)), spots)
    near = np.isin(np.arange(len(lines)), segments)
    spots, segments = shapely.STRtree(lines).query(shapes, "dwithin", NEAR_M)
    near[segments[~is_large[spots]]] = True  # a line or a zone that is near no middle is like a point
    on_map = np.isin(np.arange(len(shapes)), spots)
    if not near.any():
        raise InputError(f"{path} has no hot spot within {NEAR_M:g} m of this map's roads. {_OFF_THE_MAP}")
    if astray := int((~on_map).sum()):
        warn(f"{path.name}: no road is within {NEAR_M:g} m of {table.some_rows(~on_map)}.")
        table.note_left_out(astray, "far from any road")
    table.note(f"hot spots near {near.sum():,} segments")
    table.say_understood()
    return HotSpots(shapes[on_map], settings.hot_spot_weight, near)


def _read_shapes(path: Path, graph: SavedGraph) -> tuple[Table, Any]:
    """Read a layer, or a table that gives places or names segments of the graph."""
    features = read_features(path, graph.frame, id_column="segment_id")
    if features.shapes is not None:
        return features.table, shapely.make_valid(features.shapes)
    known = {name: index for index, name in enumerate(graph.segments["segment_id"])}
    rows = features.table.lookup("segment_id", known, expected="a segment of graph/segments.geojson")
    return features.table, graph.segments.geometry.to_numpy()[rows]


def required_segments(graph: SavedGraph, settings: PlacementSettings) -> Bools | None:
    """Return, by segment, whether `must_serve` names it; None if the study requires none."""
    if not settings.must_serve:
        return None
    found = (
        _along_lines(graph, given) if isinstance(given, Path) else _of_street(graph, given)
        for given in settings.must_serve
    )
    return np.asarray(np.logical_or.reduce(list(found)))


def _of_street(graph: SavedGraph, street: str) -> Bools:
    """Return the segments of a street, however either name is abbreviated."""
    names = graph.segments["name"].fillna("")
    known = [name for name in names.unique() if name]
    matching = [name for name in known if name.casefold() == street.casefold() or is_street(street, name)]
    if not matching:
        by_lower = {name.lower(): name for name in known}
        close = difflib.get_close_matches(street.lower(), by_lower, n=1)
        hint = f' Did you mean "{by_lower[close[0]]}"?' if close else ""
        raise InputError(
            f'[placement] must_serve: the map has no street "{street}".{hint} '
            "For a road with no name in the map, give a file of lines."
        )
    chosen = names.isin(matching).to_numpy()
    understood("must_serve", f'"{street}" is {", ".join(sorted(matching))}', _extent(graph, chosen))
    return np.asarray(chosen)


def _along_lines(graph: SavedGraph, path: Path) -> Bools:
    """Return the segments that run along a file's lines for most of their length, or lie in its zones."""
    table, shapes = _read_shapes(path, graph)
    dimensions = shapely.get_dimensions(shapes)
    table.refuse(dimensions == 0, "is a point, and must_serve takes lines. For points, set hot_spots.")
    roads = graph.segments.geometry.to_numpy()
    shares = np.linspace(0, 1, 6)
    cuts = shapely.line_interpolate_point(roads[:, None], shares, normalized=True)
    ends_m = shapely.get_coordinates(cuts).reshape(len(roads), -1, 2)
    middles = shapely.points((ends_m[:, 1:] + ends_m[:, :-1]).reshape(-1, 2) / 2)
    headings = np.diff(ends_m, axis=1).reshape(-1, 2)

    corners_m, owners = shapely.get_coordinates(shapely.get_parts(shapes[dimensions == 1]), return_index=True)
    legs_m = np.stack([corners_m[:-1], corners_m[1:]], axis=1)[owners[:-1] == owners[1:]]
    parts, legs = shapely.STRtree(shapely.linestrings(legs_m)).query(middles, "dwithin", _ALONG_M)
    one, other = headings[parts], legs_m[legs, 1] - legs_m[legs, 0]
    is_parallel = np.abs((one * other).sum(axis=1)) > _PARALLEL * np.hypot(*one.T) * np.hypot(*other.T)
    along = np.zeros(len(middles), np.bool_)
    along[parts[is_parallel]] = True
    along[shapely.STRtree(shapes[dimensions == 2]).query(middles, "intersects")[0]] = True
    chosen = along.reshape(len(roads), -1).mean(axis=1) > 0.5
    if not chosen.any():
        raise InputError(f"{path} has no line along a road of this map. {_OFF_THE_MAP}")
    astray = np.ones(len(shapes), np.bool_)
    astray[shapely.STRtree(roads[chosen]).query(shapes, "dwithin", _ALONG_M)[0]] = False
    if astray.any():
        warn(f"{path.name}: no road of the map runs along {table.some_rows(astray)}.")
    table.note(f"must serve {_extent(graph, chosen)}")
    table.say_understood()
    return np.asarray(chosen)


def streets_in_words(graph: SavedGraph, segments: Bools) -> str:
    """Name the streets that some segments lie on, the longest first: "170 m of Main St, 40 m of Elm St"."""
    pieces = graph.segments[segments]
    by_street = pieces.groupby(pieces["name"].fillna("").replace("", "unnamed roads"))["length_m"].sum()
    named = (f"{length_m:,.0f} m of {name}" for name, length_m in by_street.nlargest(_STREETS_NAMED).items())
    return ", ".join(named) + (" and more" if len(by_street) > _STREETS_NAMED else "")


def _extent(graph: SavedGraph, segments: Bools) -> str:
    return f"{how_many(int(segments.sum()), 'segment')}, {graph.segments['length_m'][segments].sum():,.0f} m"
