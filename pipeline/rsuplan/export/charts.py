"""Charts that compare layouts."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from rsuplan.export import palette, wording
from rsuplan.export.figures import ALGORITHM_SERIES, new_figure, style_axes
from rsuplan.export.lettering import drawable
from rsuplan.layouts.layout import Layout

_MOST_TICKS = 8


def draw_charts(layouts: Sequence[Layout], *, dpi: int) -> dict[str, Figure]:
    """Return the charts that a run has figures for, by file name."""
    budgeted = [layout for layout in layouts if layout.budget is not None]
    open_ended = [layout for layout in layouts if layout.budget is None]
    charts = {}
    if budgeted:
        charts["curves.png"] = _coverage_chart(budgeted, dpi)
    if open_ended:
        charts["costs.png"] = _cost_chart(open_ended, dpi)
    return charts


def _by_algorithm(layouts: Sequence[Layout]) -> Mapping[str, list[Layout]]:
    ordered = sorted(layouts, key=lambda layout: layout.budget or 0)
    names = dict.fromkeys(layout.algorithm for layout in layouts)
    return {name: [layout for layout in ordered if layout.algorithm == name] for name in names}


def _legend_below(figure: Figure, columns: int) -> None:
    figure.legend(loc="outside lower center", ncols=columns, frameon=False, fontsize=9, columnspacing=1.2)


def _percent_axis(axes: Axes, lowest: float) -> None:
    bottom = min(np.floor(lowest * 10 - 0.2) / 10, 0.9)
    axes.set_ylim(max(bottom, 0), 1 + 0.03 * (1 - bottom))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda share, _: f"{wording.amount(100 * share)}%"))


def _coverage_chart(layouts: Sequence[Layout], dpi: int) -> Figure:
    figure = new_figure(dpi=dpi)
    axes = figure.add_subplot()
    counted, families = drawable(f"Share of {wording.objective_words(layouts[0])}")
    style_axes(axes, title="Coverage for each budget", x_label="Budget", y_label=counted)
    axes.yaxis.label.set_fontfamily(families)
    for algorithm, own in _by_algorithm(layouts).items():
        series = ALGORITHM_SERIES[algorithm]
        x, y = np.array([(layout.budget, wording.achieved(layout)) for layout in own]).T
        axes.plot(x, y, color=series.colour, marker=series.marker, markersize=6, label=algorithm)
    bounds: dict[float, float] = {}
    for layout in layouts:
        if layout.upper_bound is not None and layout.budget is not None:
            bounds[layout.budget] = min(bounds.get(layout.budget, 1), layout.upper_bound / layout.total)
    if bounds:
        x, y = np.array(sorted(bounds.items())).T
        axes.plot(x, y, color=palette.INK, linewidth=0.9, linestyle=":", marker="_", label="upper bound")
    budgets = sorted({layout.budget or 0 for layout in layouts})
    if len(budgets) <= _MOST_TICKS and (np.diff(budgets) >= np.ptp(budgets) / 12).all():
        axes.set_xticks(budgets)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda budget, _: wording.amount(budget)))
    _percent_axis(axes, min(map(wording.achieved, layouts)))
    _legend_below(figure, 6 if len(axes.lines) <= 6 else 4)
    return figure


def _cost_chart(layouts: Sequence[Layout], dpi: int) -> Figure:
    goals = {layout.goal for layout in layouts}
    figure = new_figure(height_in=max(4.2, 1 + 0.25 * len(layouts)), dpi=dpi)
    axes = figure.add_subplot()
    reach = wording.goal_words(layouts[0]) if len(goals) == 1 else "each target"
    style_axes(axes, title=f"Cost of {reach}", x_label="Cost")
    names = [layout.algorithm if len(goals) == 1 else wording.layout_words(layout) for layout in layouts]
    colours = [ALGORITHM_SERIES[layout.algorithm].colour for layout in layouts]
    bars = axes.barh(names, [layout.cost for layout in layouts], color=colours, height=0.6)
    axes.bar_label(bars, list(map(_cost_words, layouts)), padding=4, color=palette.INK, fontsize=9)
    axes.set(
        xlim=(0, 1.3 * max(layout.cost for layout in layouts) or 1), ylim=(max(len(layouts), 3) - 0.5, -0.6)
    )
    axes.xaxis.set_major_formatter(FuncFormatter(lambda cost, _: wording.amount(cost)))
    axes.locator_params(axis="x", nbins=5)
    axes.grid(axis="y", visible=False)
    axes.grid(axis="x", color=palette.RULE, linewidth=0.7)
    return figure


def _cost_words(layout: Layout) -> str:
    share = wording.achieved(layout)
    short = share < (layout.target or 1) - 1e-9
    return wording.amount(layout.cost) + (f" for {wording.percent(share)}" if short else "")
