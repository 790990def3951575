"""The map pictures: map.png for each layout, its symbols and legend, and sheets of one budget's maps.

The streets are drawn once, and each layout is painted over a copy of them.
"""

import math
import textwrap
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, cast

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path as Outline
from matplotlib.patheffects import withStroke
from numpy.typing import NDArray
from PIL import Image, ImageOps

from rsuplan.export.base import BaseMap
from rsuplan.export.labels import Labeller
from rsuplan.export.layers import LayoutLayers
from rsuplan.model.layout import Layout
from rsuplan.model.problem import KINDS
from rsuplan.presentation import palette, wording
from rsuplan.presentation.figures import label, new_figure, picture_of, stamp
from rsuplan.presentation.wording import distance

MARGIN_IN = 0.25
_MAP_WIDTH_IN = 7.5
_HEAD_IN = 1.1
_CREDIT_ROW_IN = 0.14
_CREDIT_LETTERS = 135
_CAVEAT: dict[str, Any] = {"weight": "bold", "color": palette.TOO_MANY}


class MapPainter:
    """Pictures of layouts on one base map, all to one scale. The map is at most `tallest` times its width."""

    def __init__(self, base: BaseMap, *, legend_rows: int, dpi: int, tallest: float = 1.15) -> None:
        self._base = base
        self._points_m, self._segment_of = shapely.get_coordinates(
            base.saved.segments.geometry, return_index=True
        )
        low, high = _picture_view_m(base.view_m, tallest)
        self._view_m, (self._width_m, height_m) = np.array([low, high]), high - low
        map_height_in = _MAP_WIDTH_IN * height_m / self._width_m

        credit = textwrap.wrap(footnote(base), _CREDIT_LETTERS, max_lines=3, placeholder="…")
        self._legend_in = _HEAD_IN + map_height_in + 0.14
        self._credit_in = credit_in = self._legend_in + LEGEND_ROW_IN * legend_rows + 0.16
        width_in, height_in = _MAP_WIDTH_IN + 2 * MARGIN_IN, credit_in + _CREDIT_ROW_IN * max(len(credit), 1)
        self._figure = new_figure(width_in, height_in, dpi=dpi)
        self._figure.set_layout_engine("none")
        self._canvas = cast("Any", self._figure.canvas)  # matplotlib leaves its methods untyped
        box_in = np.array([MARGIN_IN, height_in - _HEAD_IN - map_height_in, _MAP_WIDTH_IN, map_height_in])
        left, bottom, wide, tall = box_in / np.tile([width_in, height_in], 2)
        self._axes = self._figure.add_axes((left, bottom, wide, tall), xticks=[], yticks=[])
        self._axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), facecolor=palette.PAPER)
        self._axes.spines[:].set_color(palette.RULE)
        corners_in = (MARGIN_IN, _HEAD_IN, MARGIN_IN + _MAP_WIDTH_IN, _HEAD_IN + map_height_in)
        self._map_box: Any = tuple(round(inches * dpi) for inches in corners_in)

        # Lines thin out as the roads crowd, so that a region does not become a blot.
        road_in = float(base.saved.segments["length_m"].sum()) / self._width_m * _MAP_WIDTH_IN
        self._road_pt = float(np.clip(9 * _MAP_WIDTH_IN * map_height_in / max(road_in, 1e-9), 0.3, 1.7))
        self._draw_areas(self._view_m)
        label(self._figure, MARGIN_IN, 0.27, base.title, room_in=_MAP_WIDTH_IN, size=9, color=palette.MUTED)
        label(self._figure, MARGIN_IN, 0.97, base.basis.words, room_in=4.9, size=9, color=palette.MUTED)
        for row, line in enumerate(credit):
            y_in = credit_in + row * _CREDIT_ROW_IN
            label(self._figure, MARGIN_IN, y_in, line, room_in=_MAP_WIDTH_IN, size=7, color=palette.MUTED)
        self._canvas.draw()
        self._backgrounds: dict[tuple[str, ...], Any] = {(): self._canvas.copy_from_bbox(self._figure.bbox)}
        self._scale_bar = list(self._make_scale_bar())

    def paint(self, layers: LayoutLayers) -> Image.Image:
        """Return the picture of a layout, with no names on its map."""
        self._start_over(legend_entries(self._base, [layers]), warned=layers.shows_warned)
        drawn = [*map(self._axes.add_artist, self._layout_artists(layers)), *self._heading(layers)]
        for artist in (*drawn, *self._scale_bar):
            self._figure.draw_artist(artist)
        for artist in drawn:
            artist.remove()
        return picture_of(self._figure)

    def with_names(self, picture: Image.Image, layers: LayoutLayers) -> Image.Image:
        """Return a copy of a layout's picture, with the names of units and streets where there is room."""
        units = layers.rsus.iloc[np.argsort(layers.rsus["kind"] != "cabled", kind="stable")]
        xy_m, mark_pt = shapely.get_coordinates(units.geometry), 1.2 * UNIT_PT * self._mark_scale(layers)
        picture, dpi = picture.copy(), round(self._figure.dpi)
        for name in self._labeller.place(units["rsu_id"].tolist(), xy_m, mark_pt=mark_pt):
            colour = palette.INK if name.is_unit else palette.STREET_NAME
            letters = stamp(
                name.text, name.size_pt, colour, bold=name.is_unit, angle=round(name.angle), dpi=dpi
            )
            x, y = self._axes.transData.transform((name.x_m, name.y_m))
            corner = round(x - letters.width / 2), round(picture.height - y - letters.height / 2)
            picture.paste(letters, corner, letters)
        return picture

    @cached_property
    def _labeller(self) -> Labeller:
        (low, high), m_a_pt = self._view_m, self._width_m / _MAP_WIDTH_IN / 72
        scale_bar = (*low, low[0] + 0.24 * self._width_m, low[1] + 0.035 * (high - low)[1] + 12 * m_a_pt)
        return Labeller(
            self._base.named_streets,
            self._view_m,
            m_a_pt,
            road_pt=1.5 * self._road_pt,
            keep_clear=[scale_bar],
        )

    def _mark_scale(self, layers: LayoutLayers) -> float:
        """Return the relative size of a layout's marks. Thousands of units need smaller ones than ten."""
        crowding = np.clip((40 / max(len(layers.rsus), 1)) ** 0.3, 0.2, 1)
        return float(crowding * np.clip(self._road_pt, 0.7, 1))

    def map_and_legend(self, picture: Image.Image) -> Image.Image:
        """Return one of these pictures without its heading and its data credit."""
        left, top, right, _ = self._map_box
        return picture.crop(
            (left // 2, top - 2, right + left // 2, round((self._credit_in - 0.14) * self._figure.dpi))
        )

    def bare_map(self, picture: Image.Image) -> Image.Image:
        """Return one of these pictures without its heading and legend."""
        return picture.crop(self._map_box)

    def _start_over(self, entries: dict[str, Artist], *, warned: bool) -> None:
        """Go back to the bare streets and this legend. Most layouts share both, and they are slow to draw."""
        colour, width = (palette.STREET, palette.NOT_DRIVEN_WIDTH) if warned else (palette.UNCOVERED, 0.7)
        if (colour,) not in self._backgrounds:
            self._canvas.restore_region(self._backgrounds[()])
            outline = _outline(self._points_m, self._segment_of)
            streets = self._axes.add_artist(_stroke(outline, colour, width * self._road_pt))
            self._figure.draw_artist(streets)
            streets.remove()
            self._backgrounds[(colour,)] = self._canvas.copy_from_bbox(self._figure.bbox)
        labels = tuple(entries)
        self._canvas.restore_region(self._backgrounds.get(labels, self._backgrounds[(colour,)]))
        if labels not in self._backgrounds:
            legend = add_legend(self._figure, entries, MARGIN_IN, self._legend_in)
            self._figure.draw_artist(legend)
            legend.remove()
            self._backgrounds[labels] = self._canvas.copy_from_bbox(self._figure.bbox)

    def _draw_areas(self, view_m: NDArray[np.float64]) -> None:
        buildings = _outline_of(self._base.building_rings(view_m))
        self._axes.add_artist(PathPatch(buildings, facecolor=palette.BUILDING, linewidth=0))
        if self._base.forbidden is not None:
            rings = shapely.get_rings(shapely.orient_polygons(self._base.forbidden.geometry.to_numpy()))
            self._axes.add_artist(PathPatch(_outline_of(rings), **ZONE_LOOK))

    def _roads(self, layers: LayoutLayers) -> Iterator[Artist]:
        """Yield the roads by the share of vehicles warned or, with no such figures, the covered ones."""

        def stroke(chosen: NDArray[np.bool_], colour: str, width: float) -> Artist:
            shown = chosen[self._segment_of]
            outline = _outline(self._points_m[shown], self._segment_of[shown])
            return _stroke(outline, colour, width * self._road_pt)

        if layers.warned is None or not layers.shows_warned:
            yield stroke(layers.coverage["covered"].to_numpy(), palette.COVERED, 1)
            return
        classes, traffic = layers.warned_classes, layers.warned["traffic_class"].to_numpy()
        for level, width in enumerate(palette.TRAFFIC_WIDTHS, 1):
            for rank, colour in enumerate(palette.WARNED_COLOURS.values(), 1):
                yield stroke((classes == rank) & (traffic == level), colour, width)

    def _layout_artists(self, layers: LayoutLayers) -> Iterator[Artist]:
        scale = self._mark_scale(layers)
        ranges = layers.ranges.geometry.to_numpy()
        yield PathPatch(_outline_of(ranges), facecolor=range_fill(self._base), linewidth=0)
        yield from self._roads(layers)
        for kind, dashes in RANGE_LINES.items():
            rings = _outline_of(ranges[layers.ranges["kind"] == kind])
            width_pt = (0.6 if self._base.buildings is None else 0.35) * scale
            yield _stroke(rings, palette.RANGE, width_pt, linestyle=dashes, alpha=0.75 * scale)
        if self._base.candidates is not None:
            x_m, y_m = shapely.get_coordinates(self._base.candidates.geometry).T
            yield Line2D(x_m, y_m, markersize=2.2 * self._road_pt, **CANDIDATE_LOOK)
        links = _outline_of(layers.links.geometry)
        yield _stroke(links, palette.PAPER, 2.3 * scale, alpha=0.8)
        yield _stroke(links, palette.INK, 1.1 * scale)
        xy_m, classes = shapely.get_coordinates(layers.rsus.geometry), layers.unit_classes
        for name, symbol in sorted(palette.ALL_UNITS.items(), key=lambda item: item[1].size):
            if name in classes:
                x_m, y_m = xy_m[classes == name].T
                yield Line2D(x_m, y_m, **unit_look(symbol, 1 if name == "unlinked" else scale))

    def _heading(self, layers: LayoutLayers) -> Iterator[Artist]:
        layout, figure = layers.layout, self._figure
        right_in = MARGIN_IN + _MAP_WIDTH_IN
        lead = layers.headline
        counted, detail = f"of {lead.full_subject}", lead.conditions
        if not lead.is_replayed:
            detail = f"{wording.road_words(layout, but=lead.counted.removeprefix('road '))}, {detail}"
        big: dict[str, Any] = {"size": 15, "weight": "bold"}
        small: dict[str, Any] = {"size": 9, "color": palette.MUTED}
        yield label(figure, MARGIN_IN, 0.54, wording.layout_words(layout), room_in=3.9, **big)
        what = label(figure, right_in, 0.54, counted, room_in=2.6, ha="right", **small)
        yield what
        x_in = right_in - 0.08 - what.get_window_extent().width / figure.dpi
        yield label(figure, x_in, 0.54, lead.figure, room_in=1.0, ha="right", color=palette.COVERED, **big)
        units = f"{wording.unit_words(layout)}, cost {wording.price(layout.cost, layout)}"
        left = label(figure, MARGIN_IN, 0.77, units, room_in=4.2, **small)
        yield left
        room_in = _MAP_WIDTH_IN - 0.2 - left.get_window_extent().width / figure.dpi
        yield label(figure, right_in, 0.77, detail, room_in=room_in, ha="right", **small)
        if lead.caveat:
            yield label(
                figure, right_in, 0.97, f"but {lead.caveat}", room_in=2.7, ha="right", size=9, **_CAVEAT
            )
        elif lead.second:
            second = lead.second.words.replace(f"of {lead.second.counted} ", "")
            yield label(figure, right_in, 0.97, second, room_in=3.4, ha="right", **small)

    def _make_scale_bar(self) -> Iterator[Artist]:
        power = 10 ** math.floor(math.log10(self._width_m / 5))
        length_m = max(step * power for step in (1, 2, 5) if step * power <= self._width_m / 5)
        left, right, y = 0.025, 0.025 + length_m / self._width_m, 0.025
        halo = [withStroke(linewidth=3.5, foreground=palette.PAPER)]
        look: dict[str, Any] = {"transform": self._axes.transAxes, "color": palette.INK, "path_effects": halo}
        bar = Line2D([left, left, right, right], [y + 0.008, y, y, y + 0.008], linewidth=1.2, **look)
        yield self._axes.add_artist(bar)
        yield self._axes.text(
            (left + right) / 2, y + 0.01, wording.distance(length_m), ha="center", size=9, **look
        )


def footnote(base: BaseMap) -> str:
    """Return the data credit, and the caveat of a map with no place on Earth."""
    caveat = "" if base.saved.frame.georeferenced else "Not georeferenced: the network's own metres."
    return " ".join(part for part in (base.credit and f"{base.credit.rstrip('.')}.", caveat) if part)


def _picture_view_m(
    view_m: NDArray[np.float64], tallest: float
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Widen a box until it is neither a strip nor a tower."""
    low, high = view_m
    low = low - (0, 0.02 * max(high - low))  # room for the scale bar
    width, height = high - low
    half = np.array([max(width, height / tallest), max(height, width * 0.5)]) / 2
    return (low + high) / 2 - half, (low + high) / 2 + half


def _outline(points_m: NDArray[np.float64], owners: NDArray[np.int64]) -> Outline:
    """Join many lines into one path, which draws many times as fast as a collection of them."""
    starts = np.diff(owners, prepend=-1) != 0
    return Outline(points_m, np.where(starts, Outline.MOVETO, Outline.LINETO) if len(starts) else None)


def _outline_of(shapes: Any) -> Outline:
    return _outline(*shapely.get_coordinates(shapes, return_index=True))


def _stroke(outline: Outline, colour: str, width_pt: float, **look: Any) -> PathPatch:
    return PathPatch(
        outline,
        fill=False,
        edgecolor=colour,
        linewidth=width_pt,
        capstyle="round",
        joinstyle="round",
        snap=False,
        **look,
    )


_SHEET_HEAD_IN = 0.9
_CAPTION_IN = 0.74
_GAP_IN = 0.2


def sheet_name(layout: Layout) -> str:
    """Return the file name of the sheet that a layout is on: "compare-b25.png" or "phases.png"."""
    if layout.phase:
        return "phases.png"
    return f"compare-{layout.name.removeprefix(f'{layout.algorithm}-')}.png"


def draw_sheet(
    base: BaseMap,
    shown: Sequence[LayoutLayers],
    maps: Sequence[Image.Image],
    *,
    best: Layout | None,
    dpi: int,
) -> Image.Image:
    """Return a sheet made of maps that are drawn already, without their headings and legends."""
    panels = [ImageOps.expand(ImageOps.crop(image.reduce(2), 1), 1, palette.RULE) for image in maps]
    wide_in, tall_in = panels[0].width / dpi, panels[0].height / dpi
    columns = 2 if len(panels) in (2, 4) else 3
    rows = math.ceil(len(panels) / columns)
    room_in = columns * (wide_in + _GAP_IN) - _GAP_IN
    foot_in = _SHEET_HEAD_IN + rows * (_CAPTION_IN + tall_in)
    entries, legend_columns = legend_entries(base, shown), 4 if columns == 2 else 7
    credit_in = foot_in + 0.25 + LEGEND_ROW_IN * math.ceil(len(entries) / legend_columns + 0.5)
    figure = new_figure(room_in + 2 * MARGIN_IN, credit_in + 0.1, dpi=dpi)
    figure.set_layout_engine("none")

    subject = "Phases" if best is None else wording.goal_words(best).capitalize()
    meaning = shown[0].headline.meaning
    label(figure, MARGIN_IN, 0.3, base.title, room_in=room_in, size=9, color=palette.MUTED)
    label(figure, MARGIN_IN, 0.58, f"{subject}: {meaning}", room_in=room_in, size=12.5, weight="bold")
    label(figure, MARGIN_IN, 0.8, base.basis.words, room_in=room_in, size=9, color=palette.MUTED)
    corners = []
    for index, layers in enumerate(shown):
        layout = layers.layout
        x_in = MARGIN_IN + index % columns * (wide_in + _GAP_IN)
        y_in = _SHEET_HEAD_IN + _CAPTION_IN + index // columns * (_CAPTION_IN + tall_in)
        corners.append((round(x_in * dpi), round(y_in * dpi)))
        name = wording.layout_words(layout) if layout.phase else layout.algorithm.capitalize()
        if layout is best:
            name += " (recommended)"
        label(figure, x_in, y_in - 0.42, name, room_in=wide_in - 0.8, size=11, weight="bold")
        lead = layers.headline
        look = {"size": 11, "weight": "bold", "color": palette.COVERED, "ha": "right"}
        label(figure, x_in + wide_in, y_in - 0.42, lead.figure, room_in=0.8, **look)
        units = f"{wording.unit_words(layout)}, cost {wording.price(layout.cost, layout)}"
        small: dict[str, Any] = {"room_in": wide_in, "size": 8.5}
        label(figure, x_in, y_in - 0.24, units, color=palette.MUTED, **small)
        if lead.caveat:
            label(figure, x_in + wide_in, y_in - 0.08, f"but {lead.caveat}", ha="right", **small, **_CAVEAT)
        elif not layers.shows_warned:
            words = lead.second.words if lead.second else wording.road_words(layout)
            label(figure, x_in, y_in - 0.08, words, color=palette.MUTED, **small)
    add_legend(figure, entries, MARGIN_IN, foot_in + 0.14, columns=legend_columns)
    label(figure, MARGIN_IN, credit_in, footnote(base), room_in=room_in, size=7, color=palette.MUTED)

    figure.canvas.draw()
    sheet = picture_of(figure)
    for panel, corner in zip(panels, corners, strict=True):
        sheet.paste(panel, corner)
    return sheet


LEGEND_ROW_IN = 0.2
UNIT_PT = 11.0
RANGE_LINES: dict[str, Any] = {"cabled": "solid", "wireless": (0, (4, 2.5))}
ZONE_LOOK: dict[str, Any] = {
    "facecolor": to_rgba(palette.ALERT, 0.05),
    "edgecolor": to_rgba(palette.ALERT, 0.5),
    "hatch": "////",
    "linewidth": 0.6,
}
CANDIDATE_LOOK: dict[str, Any] = {
    "linestyle": "none",
    "marker": "o",
    "markerfacecolor": palette.MUTED,
    "markeredgewidth": 0,
}
_MARKERS = {"square": "s", "circle": "o", "cross": "X"}
_COLUMNS = 4


def range_fill(base: BaseMap) -> tuple[float, float, float, float]:
    """Return the colour within a range. Among buildings it is a few thin beams, which need a stronger one."""
    return to_rgba(palette.COVERED, 0.09 if base.buildings is None else 0.2)


def unit_look(symbol: palette.Symbol, scale: float = 1.0) -> dict[str, Any]:
    """Return the `Line2D` options that draw one class of unit."""
    return {
        "linestyle": "none",
        "marker": _MARKERS[symbol.shape],
        "markersize": UNIT_PT * symbol.size * scale,
        "markerfacecolor": symbol.fill,
        "markeredgecolor": symbol.edge,
        "markeredgewidth": (1.0 if symbol.edge == palette.PAPER else 1.6) * scale,
    }


def legend_entries(base: BaseMap, shown: Sequence[LayoutLayers]) -> dict[str, Artist]:
    """Return a sample of each symbol that these layouts' maps use, by its label."""
    roads = {"Covered road": (palette.COVERED, 2.2), "Road not covered": (palette.UNCOVERED, 1.4)}
    if shown[0].shows_warned:
        roads = {name: (colour, 2.6) for name, colour in reversed(palette.WARNED_COLOURS.items())}
        roads |= {palette.NOT_DRIVEN: (palette.STREET, 0.8), palette.WIDER: (palette.MUTED, 4.5)}
    entries: dict[str, Artist] = {
        name: Line2D([], [], color=colour, linewidth=width_pt) for name, (colour, width_pt) in roads.items()
    }
    classes = {name for layers in shown for name in layers.unit_classes}
    for name, symbol in palette.ALL_UNITS.items():
        if name in classes:
            entries[symbol.label] = Line2D([], [], **unit_look(symbol, 0.9))
    for kind in KINDS:
        if any((layers.ranges["kind"] == kind).any() for layers in shown):
            reach = distance(shown[0].layout.parameters[f"{kind}_range_m"])
            reach = reach if base.buildings is None else f"≤ {reach}"
            entries[f"{kind.capitalize()} range, {reach}"] = Patch(
                facecolor=range_fill(base),
                edgecolor=palette.RANGE,
                linestyle=RANGE_LINES[kind],
                linewidth=0.7,
            )
    if any(len(layers.links) for layers in shown):
        entries["Relay link"] = Line2D([], [], color=palette.INK, linewidth=1.1)
    if base.buildings is not None:
        name = "Assumed block" if base.buildings.assumed else "Building"
        entries[name] = Patch(facecolor=palette.BUILDING, linewidth=0)
    if base.forbidden is not None:
        entries["Forbidden zone"] = Patch(**ZONE_LOOK)
    if base.candidates is not None:
        entries["Allowed site"] = Line2D([], [], markersize=3.5, **CANDIDATE_LOOK)
    return entries


def legend_rows(base: BaseMap, shown: Sequence[LayoutLayers]) -> int:
    """Return the rows that leave room for the legend of any of these layouts."""
    return max(2, *(math.ceil(len(legend_entries(base, [layers])) / _COLUMNS) for layers in shown))


def add_legend(
    figure: Figure, entries: dict[str, Artist], x_in: float, y_in: float, *, columns: int = _COLUMNS
) -> Legend:
    """Add a legend whose top left corner lies so many inches from the figure's."""
    return figure.legend(
        entries.values(),
        entries.keys(),
        loc="upper left",
        bbox_to_anchor=(x_in, figure.get_figheight() - y_in),
        bbox_transform=figure.dpi_scale_trans,
        ncols=columns,
        frameon=False,
        fontsize=8.5,
        labelcolor=palette.INK,
        borderpad=0,
        borderaxespad=0,
        labelspacing=0.6,
        columnspacing=1.8,
    )
