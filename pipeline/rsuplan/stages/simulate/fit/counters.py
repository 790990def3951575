"""The counters stage: what the simulation's vehicles would have counted, beside what was counted."""

from collections import Counter
from pathlib import Path

import geopandas as gpd
import numpy as np

from rsuplan.files.frame import Frame
from rsuplan.files.geojson import read_layer, write_layer
from rsuplan.files.text import write_json
from rsuplan.presentation.figures import plain_matplotlib, save_figure
from rsuplan.runs.job import Job
from rsuplan.stages.counts.edge_data import read_entered
from rsuplan.stages.counts.scores import GOOD_GEH, geh, scores
from rsuplan.stages.simulate.fit.plot import plot_counts
from rsuplan.stages.simulate.fit.stage import MATCHED_FILE
from rsuplan.stages.simulate.fit.summary import FOLDER, LAYER_FILE, PLOT_FILE, SCORES_FILE


@plain_matplotlib()
def run(job: Job) -> None:
    """Write the layer of counters, their scores, and a plot of simulated against counted."""
    frame = Frame.load(job.root / "graph/frame.json")
    layer = read_layer(job.root / "fit" / MATCHED_FILE, frame)
    edge_veh_h: Counter[str] = Counter()
    outputs = sorted((job.root / "traffic").glob("simulation*.edgedata.xml"))
    for path in outputs:
        edge_veh_h.update(read_entered(path, warn=lambda _: None))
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


def read_counters(root: Path, frame: Frame) -> gpd.GeoDataFrame | None:
    """Return a run's layer of counters, if it has one."""
    if not (path := root / FOLDER / LAYER_FILE).is_file():
        return None
    return read_layer(path, frame).astype({"bearing": float, "cross_validated_veh_h": float})
