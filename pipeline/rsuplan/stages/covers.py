"""The covers stage, which only a sweep runs: the cover sets, saved so that its cases can share them."""

from rsuplan.placement.from_run import cover_sets_of, instance_to_solve, save_covers
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.saved_run import SavedRun


def run(job: Job) -> None:
    """Write each possible unit's segments and, if the objective counts them, its vehicles."""
    earlier = SavedRun.of(job)
    segments, counted = cover_sets_of(earlier, instance_to_solve(earlier))
    save_covers(job.output(paths.SEGMENT_COVERS), segments)
    if counted is not segments:
        save_covers(job.output(paths.VEHICLE_COVERS), counted)
    job.counts["entries"] = len(counted.elements)
