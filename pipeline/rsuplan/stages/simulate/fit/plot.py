"""The plot of simulated against counted flows."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

from rsuplan.presentation import palette
from rsuplan.presentation.figures import new_figure, style_axes
from rsuplan.stages.counts.roads import Flags, Floats
from rsuplan.stages.counts.scores import GOOD_GEH


def plot_counts(counted_veh_h: Floats, simulated_veh_h: Floats, held_out: Flags) -> Figure:
    """Draw a point for each counter, over the band in which its GEH is good."""
    figure = new_figure(6.4, 5.2)
    axes = figure.add_subplot()
    style_axes(
        axes,
        title="Simulated against counted traffic",
        x_label="Counted, vehicles an hour",
        y_label="Simulated, vehicles an hour",
    )
    most = 1.05 * max(counted_veh_h.max(), simulated_veh_h.max(), 100)
    flows = np.linspace(0, 1, 200) ** 2 * most
    # The roots in M of 2 (M - C)^2 = GEH^2 (M + C).
    middle, half = flows + GOOD_GEH**2 / 4, GOOD_GEH * np.sqrt(flows + GOOD_GEH**2 / 16)
    axes.fill_between(
        flows, middle - half, middle + half, color=palette.RULE, linewidth=0, label="GEH under 5"
    )
    axes.plot([0, most], [0, most], color=palette.MUTED, linewidth=0.8)
    for rows, label, colour, marker in (
        (~held_out, "Fitted counts", palette.COVERED, "o"),
        (held_out, "Held-out counts", palette.UNCOVERED, "^"),
    ):
        if rows.any():
            look = {"color": colour, "marker": marker, "edgecolors": palette.PAPER, "linewidths": 0.4}
            axes.scatter(counted_veh_h[rows], simulated_veh_h[rows], s=38, label=label, zorder=3, **look)  # type: ignore[arg-type]
    axes.set(xlim=(0, most), ylim=(0, most))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    figure.legend(loc="outside lower center", ncols=3, frameon=False, fontsize=9)
    return figure
