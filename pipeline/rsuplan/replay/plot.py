"""Delivery against time, a panel for each budget."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, PercentFormatter

from rsuplan.model.layout import Layout
from rsuplan.presentation.figures import (
    ALGORITHM_SERIES,
    new_figure,
    plain_matplotlib,
    save_figure,
    style_axes,
)
from rsuplan.presentation.palette import MUTED
from rsuplan.presentation.wording import goal_words
from rsuplan.replay.delivery import Delivery

_COLUMNS = 3
_MOST_PANELS = 12


@plain_matplotlib()
def plot_delivery(
    path: Path, layouts: Sequence[Layout], delivery: Delivery, predicted: Sequence[float]
) -> None:
    """Draw each layout's replayed delivery, and mark at the bound what the model predicted."""
    by_budget = sorted(layouts, key=lambda layout: math.inf if layout.budget is None else layout.budget)
    titles = {layout.goal: goal_words(layout).capitalize() for layout in by_budget}
    goals = list(titles)[:: math.ceil(len(titles) / _MOST_PANELS)]
    rows = math.ceil(len(goals) / _COLUMNS)
    columns = math.ceil(len(goals) / rows)
    figure = new_figure(max(6.4, 4 * columns), 2.8 * rows + 0.8, dpi=130)
    times_s = delivery.curve.index
    lowest = min(*predicted, delivery.curve.to_numpy()[:, : len(layouts)].min())
    keys = {}
    for panel, goal in enumerate(goals):
        axes = figure.add_subplot(rows, columns, panel + 1)
        style_axes(
            axes,
            title=titles[goal],
            x_label="seconds since the warning",
            y_label="equipped vehicles reached",
        )
        for index, layout in enumerate(layouts):
            if layout.goal == goal:
                series = ALGORITHM_SERIES[layout.algorithm]
                look: dict[str, Any] = {"color": series.colour, "marker": series.marker, "clip_on": False}
                every = max(1, len(times_s) // 5)
                (keys[layout.algorithm],) = axes.plot(
                    times_s, delivery.curve[index], ms=4, markevery=every, **look
                )
                axes.plot(times_s[-1], predicted[index], markerfacecolor="none", ms=7, **look)
        axes.set_ylim(max(0, math.floor(lowest * 10 - 0.2) / 10), 1)
        axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    keys["vehicles on covered roads"] = Line2D(
        [], [], color=MUTED, marker="o", markerfacecolor="none", ls="none"
    )
    figure.legend(
        keys.values(), keys, loc="outside lower center", ncols=len(keys) if columns > 2 else 3, frameon=False
    )
    save_figure(figure, path)
