"""The terrain stage: the height of the ground round the graph's roads, from the user's rasters."""

import numpy as np

from rsuplan.buildings.choose import known_bounds_m
from rsuplan.files.text import write_json
from rsuplan.progress import understood
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.saved_run import SavedRun
from rsuplan.terrain import read_ground


def run(job: Job) -> None:
    """Write the ground as a grid in the network's metres, and what it was made from."""
    earlier = SavedRun(job.root, job.study)
    graph = earlier.graph
    ground, source = read_ground(job.study.radio, graph, known_bounds_m(graph), earlier.streets)
    np.savez(job.output(paths.GROUND), **ground._asdict())
    write_json(job.output(paths.GROUND_SOURCE), source)
    understood(
        source["source"],
        f"heights in cells of {source['cell_m']:g} m",
        f"the roads lie from {source['lowest_m']:g} to {source['highest_m']:g} m",
    )
    job.counts.update({name: source[name] for name in ("cell_m", "lowest_m", "highest_m", "bridges")})
