"""The counters stage: what the simulation's vehicles would have counted, beside what was counted."""

from collections import Counter

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

from rsuplan.counts.read import read_entered
from rsuplan.counts.roads import Flags, Floats
from rsuplan.counts.scores import GOOD_GEH, geh, scores
from rsuplan.counts.summary import LAYER_FILE, PLOT_FILE, SCORES_FILE
from rsuplan.files.frame import Frame
from rsuplan.files.geojson import read_layer, write_layer
from rsuplan.files.text import write_json
from rsuplan.presentation import palette
from rsuplan.presentation.figures import new_figure, plain_matplotlib, save_figure, style_axes
from rsuplan.progress import collect_warnings
from rsuplan.runs.job import Job
from rsuplan.stages.fit import MATCHED_FILE

# JOINED: The plot of simulated against counted flows.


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


@plain_matplotlib()
def run(job: Job) -> None:
    """Write the layer of counters, their scores, and a plot of simulated against counted."""
    frame = Frame.load(job.root / "graph/frame.json")
    layer = read_layer(job.root / "fit" / MATCHED_FILE, frame)
    edge_veh_h: Counter[str] = Counter()
    outputs = sorted((job.root / "traffic").glob("simulation*.edgedata.xml"))
    for path in outputs:
        with collect_warnings(quiet=True):
            edge_veh_h.update(read_entered(path))
    simulated = np.array(
        [
            np.dot([edge_veh_h[edge] for edge in edges.split()], weights) / len(outputs)
            for edges, weights in zip(layer["edges"], layer.pop("edge_weights"), strict=True)
        ]
    )
    counted, held_out = layer["counted_veh_h"].to_numpy(float), layer["held_out"].to_numpy(bool)
    unseen = layer["cross_validated_veh_h"].to_numpy(float)
    after = layer.columns.get_loc("counted_veh_h") + 1
    layer.insert(after, "simulated_veh_h", simulated.round(1))
    layer.insert(after + 1, "geh", geh(simulated, counted).round(2))
    write_layer(job.out / LAYER_FILE, layer, frame)

    groups = {
        "fitted": (simulated, ~held_out),
        "held_out": (simulated, held_out),
        "cross_validated": (unseen, np.isfinite(unseen)),
    }
    scored = {
        name: scores(flows[rows], counted[rows]) for name, (flows, rows) in groups.items() if rows.any()
    }
    write_json(job.out / SCORES_FILE, scored)
    save_figure(plot_counts(counted, simulated, held_out), job.out / PLOT_FILE)
    job.counts.update(counters=len(layer), missed=int((layer["geh"] >= GOOD_GEH).sum()))
