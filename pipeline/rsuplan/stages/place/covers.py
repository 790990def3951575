"""A run's cover sets, which the cases of a sweep share through the folder covers/."""

from dataclasses import fields
from pathlib import Path

import numpy as np

from rsuplan.model.problem import CoverSets
from rsuplan.runs.job import Job
from rsuplan.settings.study import Study
from rsuplan.stages.graph.saved import read_graph
from rsuplan.stages.place.instance import Instance, segment_covers
from rsuplan.stages.place.saved import saved_instance
from rsuplan.stages.radio.saved import hearing_of, radio_of


def cover_sets_of(
    root: Path, instance: Instance, study: Study, *, shared: bool = False
) -> tuple[CoverSets, CoverSets]:
    """Return the sets of segments, and the sets that the objective counts. They may be the same.

    With `shared`, they are read from covers/.
    """
    for_vehicles = study.placement.objective == "vehicles"
    if shared:
        segments = _load(root / "covers/segments.npz")
        return segments, _load(root / "covers/vehicles.npz") if for_vehicles else segments
    segments = segment_covers(instance, study)
    if not for_vehicles:
        return segments, segments
    from rsuplan.stages.place.vehicles import vehicle_cover_sets

    return segments, vehicle_cover_sets(root / "training", instance.graph.xy_m, radio_of(root, study), study)


def save_cover_sets(job: Job) -> None:
    """The covers stage, which only a sweep runs."""
    saved = read_graph(job.root)
    instance = saved_instance(saved, hearing_of(job.root, saved, job.study), job.study)
    segments, aims = cover_sets_of(job.root, instance, job.study)
    _save(job.out / "segments.npz", segments)
    if aims is not segments:
        _save(job.out / "vehicles.npz", aims)
    job.counts["entries"] = len(aims.elements)


def _save(path: Path, covers: CoverSets) -> None:
    np.savez(path, **{field.name: getattr(covers, field.name) for field in fields(covers) if field.init})


def _load(path: Path) -> CoverSets:
    with np.load(path) as arrays:
        return CoverSets(**arrays)
