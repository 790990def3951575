"""The delays stage: how long a message takes along each segment, from the measured traffic or a constant."""

from dataclasses import replace

from rsuplan.files.geojson import write_layer
from rsuplan.graph.delays import (
    warn_of_bound,
    warn_of_open_highway,
    with_constant_delays,
    with_measured_delays,
)
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.saved_run import SavedRun


def run(job: Job) -> None:
    """Write the segments with their density, speed and delay."""
    earlier, delay = SavedRun.of(job), job.study.delay
    if delay.model == "constant":
        segments = with_constant_delays(earlier.graph.segments, delay)
    else:
        segments = with_measured_delays(earlier.graph.segments, earlier.edge_traffic, delay)
        vehicles = float(segments["density_veh_km"] @ segments["length_m"]) / 1000
        job.counts["mean_vehicles"] = round(vehicles, 1)
        job.counts["never_driven_share"] = round(float(segments["speed_m_s"].isna().mean()), 3)
    write_layer(job.output(paths.DELAYS), segments, earlier.frame)
    if segments["delay_s"].notna().any():
        job.counts["median_delay_s"] = round(float(segments["delay_s"].median()), 2)
    warn_of_open_highway(segments, job.study)
    warn_of_bound(replace(earlier.graph, segments=segments).road_graph, earlier.radio, delay.bound_s)
