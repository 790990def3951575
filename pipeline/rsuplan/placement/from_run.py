"""The placement problem that a run's folder poses: its instance, and the cover sets of its objective."""

from dataclasses import fields
from pathlib import Path

import numpy as np

from rsuplan.graph.saved import SavedGraph
from rsuplan.model.problem import KIND_NAMES, NO_UNIT, CoverSets, Hearing
from rsuplan.placement.instance import Instance, segment_covers
from rsuplan.placement.weights import segment_weights
from rsuplan.runs import paths
from rsuplan.saved_run import SavedRun
from rsuplan.settings.study import Study


def instance_of(saved: SavedGraph, hearing: Hearing, study: Study) -> Instance:
    """Gather the sites' columns and the segments' weights."""
    settings = study.placement
    existing = saved.sites.reindex(columns=["existing"])["existing"]
    return Instance(
        site_ids=saved.sites["site_id"].tolist(),
        graph=saved.road_graph,
        hearing=hearing,
        site_costs=saved.site_costs(),
        candidate=saved.sites["candidate"].to_numpy(bool),
        existing=np.array([KIND_NAMES.get(kind, NO_UNIT) for kind in existing]),
        objective="weight" if settings.weights and settings.weight == "segments" else settings.weight,
        weights=segment_weights(saved, settings),
        lengths_m=saved.segments["length_m"].to_numpy(float),
    )


def cover_sets_of(run: SavedRun, instance: Instance, *, shared: bool = False) -> tuple[CoverSets, CoverSets]:
    """Return each possible unit's segments, and what the objective counts for it, which may be the same.

    With `shared`, they are read from covers/, where the cases of a sweep share them.
    """
    for_vehicles = run.study.placement.objective == "vehicles"
    if shared:
        segments = _load_covers(run.root / paths.SEGMENT_COVERS)
        return segments, _load_covers(run.root / paths.VEHICLE_COVERS) if for_vehicles else segments
    segments = segment_covers(instance, run.study)
    if not for_vehicles:
        return segments, segments
    from rsuplan.placement.vehicles import vehicle_cover_sets

    return segments, vehicle_cover_sets(run.root / paths.TRAINING, instance.graph.xy_m, run.radio, run.study)


def save_covers(path: Path, covers: CoverSets) -> None:
    """Write cover sets for `cover_sets_of` to share."""
    np.savez(path, **{field.name: getattr(covers, field.name) for field in fields(covers) if field.init})


def _load_covers(path: Path) -> CoverSets:
    with np.load(path) as arrays:
        return CoverSets(**arrays)
