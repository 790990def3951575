"""The small map on a site's card: the lanes and buildings round it as SVG, and the labels over them."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from rsuplan.export.base import BaseMap
from rsuplan.export.labels import Labeller
from rsuplan.export.layers import LayoutLayers
from rsuplan.kernels.arrays import Floats
from rsuplan.presentation import palette
from rsuplan.sumo.net import Lanes

SIDE_PT = 200.0
SIDE_M = 200.0
BAR_M = 50.0

_M_A_PT = SIDE_M / SIDE_PT
_MARK_PT, _RING_PT, _ROAD_M = 9.0, 17.0, 6.0
_SCALE_AND_NORTH_PT = ((0, 0, 64, 22), (SIDE_PT - 22, SIDE_PT - 26, SIDE_PT, SIDE_PT))
_HEAD = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {SIDE_PT} {SIDE_PT}" stroke-linejoin="round">'
_RING = f'<circle cx="50%" cy="50%" r="{_RING_PT / 2}" fill="none" stroke="{palette.ALERT}"/>'


class CloseUps:
    """The close-ups of a layout's units. North is up."""

    def __init__(self, base: BaseMap, layers: LayoutLayers, lanes: Lanes) -> None:
        self._base, self._layers, self._lanes = base, layers, lanes
        self._xy_m, self._classes = shapely.get_coordinates(layers.rsus.geometry), layers.unit_classes
        self._buildings = shapely.STRtree([] if base.buildings is None else base.buildings.shapes)

    def of(self, unit: int, second_choice_m: Floats | None) -> dict[str, Any]:
        """Return a unit's `svg`, and its `labels` in points from the top left."""
        at_m = self._xy_m[unit]
        view_m = np.array([at_m - SIDE_M / 2, at_m + SIDE_M / 2])

        def on_paper(xy_m: Floats) -> Floats:
            return np.asarray((xy_m - at_m) * (1, -1) / _M_A_PT + SIDE_PT / 2)

        away_m = np.abs(self._xy_m - at_m).max(axis=1)
        shown = np.argsort(away_m, kind="stable")[: np.count_nonzero(away_m < SIDE_M / 2)]
        marks = [
            _mark(on_paper(self._xy_m[each]), palette.ALL_UNITS[self._classes[each]]) for each in shown[::-1]
        ]
        clear_m = list(np.tile(view_m[0], 2) + np.multiply(_SCALE_AND_NORTH_PT, _M_A_PT))
        if second_choice_m is not None:
            (x, y), look = on_paper(second_choice_m), _paint(palette.PAPER, palette.ALERT, 1.5)
            marks.insert(0, f'<path d="M{x:.1f} {y - 5:.1f}l5 5l-5 5l-5 -5z" {look}/>')
            clear_m.append(np.r_[second_choice_m - 5 * _M_A_PT, second_choice_m + 5 * _M_A_PT])
        paths = [
            f'<path d="{_outline(shapely.transform(shapes, on_paper))}" {look}/>'
            for shapes, look in self._shapes(shapely.box(*view_m.ravel()).buffer(_ROAD_M))
        ]
        labeller = Labeller(
            self._base.named_streets, view_m, _M_A_PT, road_pt=_ROAD_M / _M_A_PT, keep_clear=clear_m
        )
        labels = labeller.place(
            self._layers.rsus["rsu_id"].iloc[shown].tolist(), self._xy_m[shown], mark_pt=_RING_PT
        )
        return {
            "svg": "".join([_HEAD, *paths, *marks, _RING, "</svg>"]),
            "labels": [
                {
                    "at": on_paper(np.array([label.x_m, label.y_m])).tolist(),
                    "size": label.size_pt,
                    **label._asdict(),
                }
                for label in labels
            ],
        }

    def _shapes(self, view: shapely.Polygon) -> Iterator[tuple[Any, str]]:
        """Yield the lines that reach into a view, from the bottom up, each with its SVG attributes."""
        buildings = self._buildings.geometries[self._buildings.query(view)]
        rings = shapely.get_rings(shapely.get_parts(shapely.clip_by_rect(buildings, *view.bounds)))
        yield rings, f'fill="{palette.BUILDING}" fill-rule="evenodd"'
        segments = self._base.saved.segments
        yield segments.geometry.to_numpy()[segments.sindex.query(view, sort=True)], _road(1.5)
        lanes = np.sort(self._lanes.index.query(view))
        for width_m in np.unique(self._lanes.width_m[lanes]):
            yield self._lanes.line[lanes[self._lanes.width_m[lanes] == width_m]], _road(width_m + 0.3)
        links = self._layers.links
        yield links.geometry.to_numpy()[links.sindex.query(view, sort=True)], _paint("none", palette.INK, 0.9)


def _paint(fill: str, stroke: str, width_pt: float) -> str:
    return f'fill="{fill}" stroke="{stroke}" stroke-width="{width_pt:.2f}"'


def _road(width_m: float) -> str:
    return _paint("none", palette.STREET, width_m / _M_A_PT) + ' stroke-linecap="round"'


def _outline(lines: Any) -> str:
    points, owners = shapely.get_coordinates(lines, return_index=True)
    steps = np.where(np.diff(owners, prepend=-1) != 0, "M", "L")
    return "".join(f"{step}{x:.1f} {y:.1f}" for step, (x, y) in zip(steps, points.tolist(), strict=True))


def _mark(at: Floats, symbol: palette.Symbol) -> str:
    (x, y), size, look = at.round(1), _MARK_PT * symbol.size, _paint(symbol.fill, symbol.edge, 1.2)
    if symbol.shape == "square":
        return f'<rect x="{x - size / 2}" y="{y - size / 2}" width="{size}" height="{size}" {look}/>'
    if symbol.shape == "cross":
        return f'<path d="M{x - 4} {y - 4}l8 8m0 -8l-8 8" {_paint("none", symbol.fill, 2.5)}/>'
    return f'<circle cx="{x}" cy="{y}" r="{size / 2}" {look}/>'
