"""The counters stage: what the simulation's vehicles would have counted, beside what was counted.

It reads the matched counts and the simulations' edgeData. It writes the layer of counters, their scores,
and a plot.
"""

from rsuplan.counts.comparison import GOOD_GEH, counters_layer, group_scores, plot_counts, simulated_flows
from rsuplan.files.frame import Frame
from rsuplan.files.geojson import read_layer, write_layer
from rsuplan.files.text import write_json
from rsuplan.presentation.figures import plain_matplotlib, save_figure
from rsuplan.runs import paths
from rsuplan.runs.job import Job


@plain_matplotlib()
def run(job: Job) -> None:
    """Compare the simulated flows with the counts."""
    frame = Frame.load(job.file(paths.FRAME))
    matched = read_layer(job.file(paths.MATCHED_COUNTS), frame)
    edge_data = sorted(job.file(paths.TRAFFIC).glob("simulation*.edgedata.xml"))
    simulated_veh_h = simulated_flows(matched, edge_data)

    layer = counters_layer(matched, simulated_veh_h)
    write_layer(job.output(paths.COUNTERS), layer, frame)
    write_json(job.output(paths.COUNT_SCORES), group_scores(matched, simulated_veh_h))
    counted_veh_h, held_out = layer["counted_veh_h"].to_numpy(float), layer["held_out"].to_numpy(bool)
    save_figure(plot_counts(counted_veh_h, simulated_veh_h, held_out), job.output(paths.COUNTS_PLOT))
    job.counts.update(counters=len(layer), missed=int((layer["geh"] >= GOOD_GEH).sum()))
