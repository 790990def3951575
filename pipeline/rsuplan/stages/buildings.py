"""The buildings stage: the footprints round the graph's roads or, for want of any, assumed blocks."""

from rsuplan.buildings.choose import choose_buildings, off_street_land
from rsuplan.buildings.find import downloads_footprints
from rsuplan.buildings.saved import write_shapes
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.saved_run import SavedRun


def run(job: Job) -> None:
    """Write the obstacles, and where they came from."""
    earlier = SavedRun.of(job)
    streets = earlier.streets if downloads_footprints(job.study) else None
    buildings, built_up_share = choose_buildings(job, earlier.graph, streets)
    buildings.save(job.output(paths.BUILDINGS), job.output(paths.BUILDINGS_SOURCE))
    earlier.frame.save(job.output(paths.FRAME))
    if buildings.assumed and (slack_m := job.study.street_slack_m) is not None:
        land = off_street_land(earlier.graph, earlier.streets, slack_m=slack_m)
        write_shapes(job.output(paths.OFF_STREET), land)
    if built_up_share is not None:
        job.counts["built_up_share"] = built_up_share
    job.counts["blocks" if buildings.assumed else "footprints"] = len(buildings.shapes)
