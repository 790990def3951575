"""The terrain stage: the height of the ground round the graph's roads, from the user's rasters."""

import numpy as np

from rsuplan.buildings.find import known_bounds_m
from rsuplan.files.text import write_json
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.saved_run import SavedRun
from rsuplan.terrain.ground import read_ground


def run(job: Job) -> None:
    """Write the ground as a grid in the network's metres, and what it was made from."""
    earlier = SavedRun.of(job)
    graph = earlier.graph
    roads = earlier.streets, earlier.layer(paths.OTHER_ROADS)
    ground, source = read_ground(job.study.radio, graph, known_bounds_m(graph), *roads)
    np.savez(job.output(paths.GROUND), **ground._asdict())
    write_json(job.output(paths.GROUND_SOURCE), source)
    job.counts.update({name: source[name] for name in ("cell_m", "lowest_m", "highest_m", "bridges")})
