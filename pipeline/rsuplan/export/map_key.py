"""The symbols of the map pictures, and their legend."""

import math
from collections.abc import Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from rsuplan.export.base import BaseMap
from rsuplan.export.layers import LayoutLayers
from rsuplan.model.problem import KINDS
from rsuplan.presentation import palette
from rsuplan.presentation.wording import distance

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
    entries: dict[str, Artist] = {
        "Covered road": Line2D([], [], color=palette.COVERED, linewidth=2.2),
        "Road not covered": Line2D([], [], color=palette.UNCOVERED, linewidth=1.4),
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
