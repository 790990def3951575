"""The buildings stage: the footprints round the graph's roads or, for want of any, assumed blocks."""

from rsuplan.buildings.choose import choose_buildings
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.saved_run import SavedRun


def run(job: Job) -> None:
    """Write the obstacles, and where they came from."""
    buildings, built_up_share = choose_buildings(job.study, SavedRun(job.root, job.study).graph)
    buildings.save(job.output(paths.BUILDINGS), job.output(paths.BUILDINGS_SOURCE))
    if built_up_share is not None:
        job.counts["built_up_share"] = built_up_share
    job.counts["blocks" if buildings.assumed else "footprints"] = len(buildings.shapes)
