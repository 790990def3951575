"""The buildings stage: the footprints round the graph's roads or, for want of any, assumed blocks."""

from rsuplan.buildings.choose import choose_buildings, off_street_land
from rsuplan.buildings.saved import write_shapes
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.saved_run import SavedRun


def run(job: Job) -> None:
    """Write the obstacles, and where they came from."""
    graph = SavedRun(job.root, job.study).graph
    buildings, built_up_share = choose_buildings(job.study, graph)
    buildings.save(job.output(paths.BUILDINGS), job.output(paths.BUILDINGS_SOURCE))
    if buildings.assumed and job.study.links_keep_to_street:
        write_shapes(job.output(paths.OFF_STREET), off_street_land(graph))
    if built_up_share is not None:
        job.counts["built_up_share"] = built_up_share
    job.counts["blocks" if buildings.assumed else "footprints"] = len(buildings.shapes)
