"""Where the names of units and streets go on a map, so that none covers another or a unit's mark.

Placement is greedy. Each unit takes the first free one of eight places round its mark. Streets then take, the
longest first, the free places beside their straight stretches. Those places are found once for a view, so
labelling one more layout in it is cheap. The report's labels.js does the same at every zoom.

Positions are in network metres, and sizes in points.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from rsuplan.kernels.arrays import Floats
from rsuplan.presentation.figures import text_width_pt
from rsuplan.streets.roads import group_labels, headings

UNIT_PT, STREET_PT = 8.0, 7.0
LINE_HEIGHT = 1.25
"""The height of a label, as a share of its size."""

_ON_THE_MAP_M = 15.0
_STRAIGHT_ON = -0.7  # the cosine between two ends that continue each other, at the sharpest
_MOST_UNITS, _MOST_STREETS = 60, 60  # more would hide the roads
_ROUND_A_MARK = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)])
_GAP_PT, _STEP_PT, _REPEAT_PT = 2.0, 18.0, 260.0
_STRAIGHT = 0.98  # a label's length, as a share of that of the road beside it
_NARROWEST_LETTER = 0.3  # as a share of its size


class Label(NamedTuple):
    """A name, with the middle of its box and its slope in degrees, anticlockwise. Units' names are bold."""

    text: str
    x_m: float
    y_m: float
    angle: float = 0.0
    is_unit: bool = False

    @property
    def size_pt(self) -> float:
        """The size of the label's letters."""
        return UNIT_PT if self.is_unit else STREET_PT


def named_streets(segments: gpd.GeoDataFrame, streets: gpd.GeoDataFrame | None) -> gpd.GeoDataFrame:
    """Return each street's `name` and line, running straight on through junctions, the longest street first.

    Names come from the map's own `streets` where there are any, as a unit's location does.
    """
    roads = segments if streets is None else streets
    roads = roads[roads["name"].fillna("") != ""]
    middles = roads.interpolate(0.5, normalized=True)
    roads = roads.iloc[np.unique(segments.sindex.query(middles, "dwithin", distance=_ON_THE_MAP_M)[0])]
    lines, names = roads.geometry.to_numpy(), roads["name"].to_numpy(object)
    if len(lines) == 0:
        return gpd.GeoDataFrame({"name": names}, geometry=lines)
    # End 2 * r + e is end e of road r.
    tips_m = shapely.get_coordinates(shapely.get_point(lines[:, None], [0, -1]).ravel()).round(1)
    away = np.stack([headings(lines, np.zeros(len(lines))), -headings(lines, shapely.length(lines))], axis=1)
    ends = pd.DataFrame({"name": names.repeat(2), "x_m": tips_m[:, 0], "y_m": tips_m[:, 1]}).reset_index()
    pairs = ends.merge(ends, on=["name", "x_m", "y_m"])[["index_x", "index_y"]].to_numpy()
    cosines = away.reshape(-1, 2)[pairs].prod(axis=1).sum(axis=1)
    straightest = np.arange(len(ends))
    for end, other in pairs[np.argsort(-cosines, kind="stable")][np.sort(-cosines) >= -_STRAIGHT_ON].tolist():
        straightest[end] = other
    joined = np.column_stack([np.arange(len(ends)), straightest])[straightest[straightest] == ends["index"]]
    strokes = group_labels(len(lines), joined // 2)
    order = np.argsort(strokes, kind="stable")
    merged = shapely.line_merge(shapely.multilinestrings(lines[order], indices=strokes[order]))
    parts, stroke_of = shapely.get_parts(merged, return_index=True)
    names = names[np.unique(strokes, return_index=True)[1]][stroke_of]
    lengths_m = pd.Series(shapely.length(parts))
    order = np.lexsort((-lengths_m, -lengths_m.groupby(names).transform("sum")))
    return gpd.GeoDataFrame({"name": names[order]}, geometry=shapely.simplify(parts[order], 1.0))


class Labeller:
    """The labels of any layout in one view of a map.

    Args:
        streets: The result of `named_streets`.
        view_m: The view's low and high corner.
        m_a_pt: The metres in one point of the picture.
        road_pt: The width of a road, beside which its name stands.
        keep_clear: Boxes that no label may touch, such as a scale bar's: west, south, east and north.
    """

    def __init__(
        self,
        streets: gpd.GeoDataFrame,
        view_m: Floats,
        m_a_pt: float,
        *,
        road_pt: float,
        keep_clear: Sequence[Sequence[float]] = (),
    ) -> None:
        self._view_m, self._m_a_pt, self._road_pt = view_m, m_a_pt, road_pt
        self._keep_clear = np.reshape(keep_clear, (-1, 4))
        view = shapely.box(*view_m.ravel())
        near = streets.iloc[streets.sindex.query(view, sort=True)]
        lines, rows = shapely.get_parts(
            shapely.clip_by_rect(near.geometry.to_numpy(), *view.bounds), return_index=True
        )
        found = [
            spot
            for row, line in zip(rows, lines, strict=True)
            for spot in self._beside(near["name"].iloc[row], line)
        ]
        boxes = shapely.polygons(np.reshape([corners for _, corners in found], (-1, 4, 2)))
        inside = shapely.contains(view, boxes)
        self._spots = [label for (label, _), fits in zip(found, inside, strict=True) if fits]
        self._boxes = shapely.STRtree(boxes[inside])
        self._names = np.array([spot.text for spot in self._spots], object)
        self._middles_m = np.reshape([(spot.x_m, spot.y_m) for spot in self._spots], (-1, 2))
        self._rivals: dict[int, Any] = {}

    def place(self, ids: Sequence[str], xy_m: Floats, *, mark_pt: float) -> list[Label]:
        """Return the labels that fit: of these units, the earlier first, and then of the streets."""
        reach_m = mark_pt / 2 * self._m_a_pt
        taken = np.vstack([np.hstack([xy_m - reach_m, xy_m + reach_m]), self._keep_clear])
        labels: list[Label] = []
        for text, at_m in zip(ids[:_MOST_UNITS], xy_m, strict=False):
            half_m = np.array([text_width_pt(text, UNIT_PT, bold=True) + _GAP_PT, UNIT_PT * LINE_HEIGHT])
            half_m *= self._m_a_pt / 2
            # A place at a corner slides along the mark's side, so that it is nearer to it than to others.
            steps_m = _ROUND_A_MARK * (half_m + reach_m * 1.01)
            steps_m[:4, 1] /= 2
            low, high = at_m + steps_m - half_m, at_m + steps_m + half_m
            overlaps = (
                ((low[:, None] < taken[:, 2:]) & (high[:, None] > taken[:, :2])).all(axis=2).any(axis=1)
            )
            is_free = ~overlaps & ((low >= self._view_m[0]) & (high <= self._view_m[1])).all(axis=1)
            if is_free.any():
                first = is_free.argmax()
                taken = np.vstack([taken, [*low[first], *high[first]]])
                x_m, y_m = (at_m + steps_m[first]).tolist()
                labels.append(Label(text, x_m, y_m, is_unit=True))
        is_open = np.ones(len(self._spots), np.bool_)
        is_open[self._boxes.query(shapely.box(*taken.T), predicate="intersects")[1]] = False
        for _ in range(_MOST_STREETS):
            if not is_open.any():
                break
            spot = int(is_open.argmax())
            labels.append(self._spots[spot])
            is_open[self._rivals_of(spot)] = False
        return labels

    def _rivals_of(self, spot: int) -> Any:
        """Return the places that a street's label closes: those that it touches, and its namesakes nearby."""
        if spot not in self._rivals:
            touched = self._boxes.query(self._boxes.geometries[spot], predicate="intersects")
            is_near = np.hypot(*(self._middles_m - self._middles_m[spot]).T) < _REPEAT_PT * self._m_a_pt
            self._rivals[spot] = np.r_[touched, np.flatnonzero(is_near & (self._names == self._names[spot]))]
        return self._rivals[spot]

    def _beside(self, name: str, line: shapely.LineString) -> Iterator[tuple[Label, Floats]]:
        """Yield the places for a name along a line, from its middle outwards, each with its box's corners."""
        if line.length < len(name) * _NARROWEST_LETTER * STREET_PT * self._m_a_pt:  # measuring takes longer
            return
        width_m = text_width_pt(name, STREET_PT) * self._m_a_pt
        if line.length < width_m:
            return
        count = int((line.length - width_m) / 2 / (_STEP_PT * self._m_a_pt))
        along_m = (
            line.length / 2 + np.array(sorted(range(-count, count + 1), key=abs)) * _STEP_PT * self._m_a_pt
        )
        points = shapely.line_interpolate_point(line, along_m[:, None] + np.array([-0.5, 0, 0.5]) * width_m)
        half_m = np.array([width_m, STREET_PT * LINE_HEIGHT * self._m_a_pt]) / 2 + _GAP_PT * self._m_a_pt
        above_m = (STREET_PT * LINE_HEIGHT + self._road_pt) / 2 * self._m_a_pt
        for start_m, middle_m, end_m in shapely.get_coordinates(points.ravel()).reshape(-1, 3, 2):
            if math.dist(start_m, end_m) >= _STRAIGHT * width_m:
                # Text runs to the right, and upwards where a street runs within a few degrees of north.
                angle = (math.atan2(*(end_m - start_m)[::-1]) + 1.5) % math.pi - 1.5
                turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
                at_m = (start_m + 2 * middle_m + end_m) / 4 + above_m * turn[1]
                corners_m = at_m + (half_m * [(-1, -1), (1, -1), (1, 1), (-1, 1)]) @ turn
                yield Label(name, float(at_m[0]), float(at_m[1]), math.degrees(angle)), corners_m
