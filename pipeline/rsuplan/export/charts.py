"""Charts that compare layouts."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from rsuplan.model.layout import Layout
from rsuplan.presentation import palette, wording
from rsuplan.presentation.figures import ALGORITHM_SERIES, drawable, new_figure, style_axes

_MOST_TICKS = 8


def draw_charts(layouts: Sequence[Layout], *, dpi: int) -> dict[str, Figure]:
    """Return the charts that these layouts have figures for, by file name."""
    budgeted = [layout for layout in layouts if layout.budget is not None]
    open_ended = [layout for layout in layouts if layout.budget is None]
    charts = {}
    if budgeted:
        one_budget = len({layout.budget for layout in budgeted}) == 1
        charts["curves.png"] = (_coverage_bars if one_budget else _coverage_curves)(budgeted, dpi)
    if open_ended:
        charts["costs.png"] = _cost_bars(open_ended, dpi)
    return charts


def _coverage_curves(layouts: Sequence[Layout], dpi: int) -> Figure:
    figure = new_figure(9.6, dpi=dpi)
    first, second = figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2)
    _curves(first, layouts, list(map(wording.achieved, layouts)), wording.objective_words(layouts[0]))
    if layouts[0].objective == "length":
        _curves(second, layouts, [layout.covered / layout.segments for layout in layouts], "segments")
    else:
        _curves(second, layouts, [layout.length_share or 0 for layout in layouts], "road length")
    first.set_title("Coverage for each budget", loc="left", color=palette.INK, fontweight="bold")
    bounds: dict[float, float] = {}
    for layout in layouts:
        if layout.upper_bound is not None and layout.budget is not None:
            bounds[layout.budget] = min(bounds.get(layout.budget, 1), layout.upper_bound / layout.total)
    if bounds:
        x, y = np.array(sorted(bounds.items())).T
        first.plot(x, y, color=palette.INK, linewidth=0.9, linestyle=":", marker="_", label="upper bound")
    low, high = min(first.get_ylim()[0], second.get_ylim()[0]), max(first.get_ylim()[1], second.get_ylim()[1])
    for axes in (first, second):
        axes.set_ylim(max(0, low - 0.02), min(high + 0.02, 1 + 0.03 * (1.02 - low)))
    figure.legend(
        *first.get_legend_handles_labels(), loc="outside lower center", ncols=8, frameon=False, fontsize=9
    )
    return figure


def _curves(axes: Axes, layouts: Sequence[Layout], shares: Sequence[float], counted: str) -> None:
    words, families = drawable(f"Share of {counted}")
    style_axes(axes, x_label="Budget", y_label=words)
    axes.yaxis.label.set_fontfamily(families)
    for algorithm in dict.fromkeys(layout.algorithm for layout in layouts):
        series = ALGORITHM_SERIES[algorithm]
        points = [
            (layout.budget, share)
            for layout, share in zip(layouts, shares, strict=True)
            if layout.algorithm == algorithm
        ]
        x, y = np.array(sorted(points)).T
        axes.plot(x, y, color=series.colour, marker=series.marker, markersize=6, label=algorithm)
    budgets = sorted({layout.budget or 0 for layout in layouts})
    if len(budgets) <= _MOST_TICKS and (np.diff(budgets) >= np.ptp(budgets) / 12).all():
        axes.set_xticks(budgets)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda budget, _: _tick(budget, layouts[0])))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda share, _: f"{wording.amount(100 * share)}%"))


def _coverage_bars(layouts: Sequence[Layout], dpi: int) -> Figure:
    shares = [wording.achieved(layout) for layout in layouts]
    words = list(map(wording.percent, shares))
    if layouts[0].objective != "length":
        lengths = (wording.percent(layout.length_share or 0) for layout in layouts)
        words = [f"{share}\n{length} of length" for share, length in zip(words, lengths, strict=True)]
    figure, axes = _bars(layouts, shares, words, dpi)
    counted, families = drawable(f"Share of {wording.objective_words(layouts[0])}")
    style_axes(axes, title=f"Coverage for {wording.goal_words(layouts[0])}", x_label=counted, grid="x")
    axes.xaxis.label.set_fontfamily(families)
    axes.set_xticks(np.linspace(0, 1, 5), ["0%", "25%", "50%", "75%", "100%"])
    axes.set_xlim(0, 1.25)
    return figure


def _cost_bars(layouts: Sequence[Layout], dpi: int) -> Figure:
    costs = [layout.cost for layout in layouts]
    figure, axes = _bars(layouts, costs, list(map(wording.cost_words, layouts)), dpi)
    reach = wording.goal_words(layouts[0]) if _share_a_goal(layouts) else "each target"
    style_axes(axes, title=f"Cost of {reach}", x_label="Cost", grid="x")
    axes.set_xlim(0, 1.3 * max(costs) or 1)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda cost, _: _tick(cost, layouts[0])))
    axes.locator_params(axis="x", nbins=5)
    return figure


def _tick(amount: float, layout: Layout) -> str:
    """Write money for an axis, where a pair of dollar signs would begin mathematics."""
    return wording.price(amount, layout).replace("$", r"\$")


def _share_a_goal(layouts: Sequence[Layout]) -> bool:
    return len({layout.goal for layout in layouts}) == 1


def _bars(layouts: Sequence[Layout], lengths: list[float], words: list[str], dpi: int) -> tuple[Figure, Axes]:
    count = len(layouts)
    figure = new_figure(height_in=min(1.2 + 0.6 * count, max(4.2, 1.2 + 0.22 * count)), dpi=dpi)
    axes = figure.add_subplot()
    names = [
        layout.algorithm if _share_a_goal(layouts) else wording.layout_words(layout) for layout in layouts
    ]
    colours = [ALGORITHM_SERIES[layout.algorithm].colour for layout in layouts]
    bars = axes.barh(range(count), lengths, tick_label=names, color=colours, height=0.6)
    axes.bar_label(bars, words, padding=4, parse_math=False, color=palette.INK, fontsize=9)
    axes.set_ylim(count - 0.4, -0.6)
    return figure, axes
