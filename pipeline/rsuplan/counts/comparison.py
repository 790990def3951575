"""Counts beside modelled flows: their scores, as road agencies judge them, their layer and their plot."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import geopandas as gpd
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

from rsuplan.counts.counters import Counters, some_of
from rsuplan.counts.read import read_entered
from rsuplan.counts.roads import RoadArrays
from rsuplan.kernels.arrays import Bools, Floats
from rsuplan.presentation import palette
from rsuplan.presentation.figures import new_figure, style_axes
from rsuplan.progress import collect_warnings, warn

GOOD_GEH = 5.0


def geh(modelled_veh_h: Floats, counted_veh_h: Floats) -> Floats:
    """Return the GEH statistic of hourly flows: sqrt(2 (M - C)^2 / (M + C))."""
    both = np.maximum(modelled_veh_h + counted_veh_h, 1e-9)
    return np.sqrt(2 * (modelled_veh_h - counted_veh_h) ** 2 / both)


def scores(modelled_veh_h: Floats, counted_veh_h: Floats) -> dict[str, float]:
    """Return the totals, and the shares of the counts that are met and that are roughly met."""
    low, high = np.sort([modelled_veh_h, counted_veh_h], axis=0)
    return {
        "counts": len(counted_veh_h),
        "counted_veh_h": round(float(counted_veh_h.sum())),
        "modelled_veh_h": round(float(modelled_veh_h.sum())),
        "geh_under_5": round(float(np.mean(geh(modelled_veh_h, counted_veh_h) < GOOD_GEH)), 4),
        "within_factor_2": round(float(np.mean(high <= 2 * low)), 4),
    }


def matched_layer(
    roads: RoadArrays, counters: Counters, fitted_veh_h: Floats, cross_validated_veh_h: Floats
) -> gpd.GeoDataFrame:
    """Return a point for each matched count, with its flows, and the edges and weights that it sums."""
    table, weights = counters.table, (counters.shares @ counters.sections).sorted_indices()
    rows = np.split(np.arange(weights.nnz), weights.indptr[1:-1])
    names = roads.network.column("edge_id")
    columns = {
        "row": table["row"],
        "street": table["street"],
        "road": table["road"],
        "bearing": table["bearing"],
        "daily": table["is_daily"],
        "held_out": table["held_out"],
        "counted_veh_h": table["veh_h"].round(1),
        "fitted_veh_h": fitted_veh_h.round(1),
        "cross_validated_veh_h": cross_validated_veh_h.round(1),
        "edges": [" ".join(names[weights.indices[row]]) for row in rows],
        "edge_weights": [weights.data[row].round(6).tolist() for row in rows],
    }
    return gpd.GeoDataFrame(columns, geometry=table["point"].to_numpy())


def warn_of_compromises(counters: Counters, fitted_veh_h: Floats) -> None:
    """Warn of the counts that the fit was given, yet misses by a GEH of 5 or more."""
    table = counters.table.assign(geh=geh(fitted_veh_h, counters.table["veh_h"].to_numpy()))[counters.used]
    if len(missed := table[table["geh"] >= GOOD_GEH].sort_values("geh", ascending=False)):
        warn(
            f"counts contradict each other or the map, so the fit is a compromise at {len(missed):,} of "
            f"{len(table):,}: {some_of(missed)}. Check them in the layer of counters."
        )


def simulated_flows(matched: gpd.GeoDataFrame, edge_data: Sequence[Path]) -> Floats:
    """Return what each counter of `matched_layer` would have counted, as the mean of some simulations."""
    edge_veh_h: Counter[str] = Counter()
    with collect_warnings(quiet=True):  # they are meant for a user's file
        for path in edge_data:
            edge_veh_h.update(read_entered(path))
    return np.array(
        [
            np.dot([edge_veh_h[edge] for edge in edges.split()], weights) / len(edge_data)
            for edges, weights in zip(matched["edges"], matched["edge_weights"], strict=True)
        ]
    )


def counters_layer(matched: gpd.GeoDataFrame, simulated_veh_h: Floats) -> gpd.GeoDataFrame:
    """Return the matched counts with each one's simulated flow and GEH, and without the edges' weights."""
    layer = matched.drop(columns="edge_weights")
    after = layer.columns.get_loc("counted_veh_h") + 1
    layer.insert(after, "simulated_veh_h", simulated_veh_h.round(1))
    layer.insert(after + 1, "geh", geh(simulated_veh_h, layer["counted_veh_h"].to_numpy(float)).round(2))
    return layer


def group_scores(matched: gpd.GeoDataFrame, simulated_veh_h: Floats) -> dict[str, dict[str, float]]:
    """Return the scores of the fitted, the held-out and the cross-validated counts, where there are any."""
    counted, held_out = matched["counted_veh_h"].to_numpy(float), matched["held_out"].to_numpy(bool)
    cross_validated = matched["cross_validated_veh_h"].to_numpy(float)
    groups = {
        "fitted": (simulated_veh_h, ~held_out),
        "held_out": (simulated_veh_h, held_out),
        "cross_validated": (cross_validated, np.isfinite(cross_validated)),
    }
    return {name: scores(flows[rows], counted[rows]) for name, (flows, rows) in groups.items() if rows.any()}


def plot_counts(counted_veh_h: Floats, simulated_veh_h: Floats, held_out: Bools) -> Figure:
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
