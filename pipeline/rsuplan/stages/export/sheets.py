"""Sheets that put each algorithm's map for one budget side by side."""

import math
from collections.abc import Sequence

from PIL import Image, ImageOps

from rsuplan.model.layout import Layout
from rsuplan.presentation import palette, wording
from rsuplan.presentation.figures import new_figure, picture_of
from rsuplan.stages.export import map_key
from rsuplan.stages.export.base import BaseMap
from rsuplan.stages.export.layers import LayoutLayers
from rsuplan.stages.export.lettering import label
from rsuplan.stages.export.maps import MARGIN_IN, footnote

_HEAD_IN = 0.7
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
    foot_in = _HEAD_IN + rows * (_CAPTION_IN + tall_in)
    entries, legend_columns = map_key.legend_entries(base, shown), 4 if columns == 2 else 7
    credit_in = foot_in + 0.25 + map_key.LEGEND_ROW_IN * math.ceil(len(entries) / legend_columns + 0.5)
    figure = new_figure(room_in + 2 * MARGIN_IN, credit_in + 0.1, dpi=dpi)
    figure.set_layout_engine("none")

    subject = "Phases" if best is None else wording.goal_words(best).capitalize()
    heading = f"{subject}: {wording.objective_words(shown[0].layout)} covered"
    label(figure, MARGIN_IN, 0.3, base.title, room_in=room_in, size=9, color=palette.MUTED)
    label(figure, MARGIN_IN, 0.58, heading, room_in=room_in, size=15, weight="bold")
    corners = []
    for index, layers in enumerate(shown):
        layout = layers.layout
        x_in = MARGIN_IN + index % columns * (wide_in + _GAP_IN)
        y_in = _HEAD_IN + _CAPTION_IN + index // columns * (_CAPTION_IN + tall_in)
        corners.append((round(x_in * dpi), round(y_in * dpi)))
        name = wording.layout_words(layout) if layout.phase else layout.algorithm.capitalize()
        name += " (recommended)" * (layout is best)
        label(figure, x_in, y_in - 0.42, name, room_in=wide_in - 0.8, size=11, weight="bold")
        share = wording.percent(wording.achieved(layout))
        look = {"size": 11, "weight": "bold", "color": palette.COVERED, "ha": "right"}
        label(figure, x_in + wide_in, y_in - 0.42, share, room_in=0.8, **look)
        units = f"{wording.unit_words(layout)}, cost {wording.amount(layout.cost)}"
        for above_in, text in ((0.24, units), (0.08, wording.road_words(layout))):
            label(figure, x_in, y_in - above_in, text, room_in=wide_in, size=8.5, color=palette.MUTED)
    map_key.add_legend(figure, entries, MARGIN_IN, foot_in + 0.14, columns=legend_columns)
    label(figure, MARGIN_IN, credit_in, footnote(base), room_in=room_in, size=7, color=palette.MUTED)

    figure.canvas.draw()
    sheet = picture_of(figure)
    for panel, corner in zip(panels, corners, strict=True):
        sheet.paste(panel, corner)
    return sheet
