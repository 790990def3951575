"""A run's cover sets, which the cases of a sweep share through the folder covers/."""

from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path

import numpy as np

from rsuplan.buildings.saved import hearing_of, radio_of
from rsuplan.errors import InputError
from rsuplan.graph.saved import read_graph
from rsuplan.kernels.arrays import Floats
from rsuplan.kernels.compiled import in_threads
from rsuplan.model.flood import Equipment, Snapshot, link_step, start_steps, window_steps, windows
from rsuplan.model.problem import CoverSets
from rsuplan.model.radio import Radio
from rsuplan.model.vehicle_covers import Reached, new_unit_marks, reached_in, vehicle_covers
from rsuplan.placement.instance import Instance, segment_covers
from rsuplan.placement.saved import saved_instance
from rsuplan.runs.job import Job
from rsuplan.settings.study import Study
from rsuplan.traffic.positions import read_index, snapshots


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


# JOINED: The cover sets of the objective `vehicles`, from a run's training traces.

# Where few are equipped, a trace is used again with other vehicles equipped, which costs no simulation.
_MOST_DRAWS = 5


def vehicle_cover_sets(folder: Path, xy_m: Floats, radio: Radio, study: Study) -> CoverSets:
    """Return the (start time, vehicle) pairs that each possible unit reaches in a folder's traces."""
    heard_by, marks = radio.listener(xy_m), new_unit_marks(len(xy_m))

    def trace_back(window: list[Snapshot]) -> Reached:
        return reached_in([link_step(snapshot, radio) for snapshot in window], heard_by, marks)

    covers = vehicle_covers(in_threads(trace_back, _training_windows(folder, study)), len(xy_m))
    if len(covers.weights) == 0:
        raise InputError(
            f"no equipped vehicle stays on the map for the bound of {study.delay.bound_s:g} s, so there is "
            "nobody to place units for. Raise [delay] equipped_share or the demand, or lower --delay-bound."
        )
    return covers


def _training_windows(folder: Path, study: Study) -> Iterator[list[Snapshot]]:
    delay = study.delay
    draws = min(_MOST_DRAWS, round(1 / delay.equipped_share))
    for number, trace in enumerate(read_index(folder)):
        starts, length = (
            start_steps(trace, delay.bound_s, study.replay.starts),
            window_steps(trace, delay.bound_s),
        )
        for draw in range(draws):
            # Draw 0 is the replay's own, which must stay unseen.
            equipment = Equipment(delay.equipped_share, study.seed, 1 + number * draws + draw)
            yield from windows(snapshots(folder, trace), starts, length, equipment, lambda snapshot: snapshot)
