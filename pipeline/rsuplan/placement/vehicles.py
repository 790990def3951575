"""The cover sets of the objective `vehicles`, from a run's training traces."""

from collections.abc import Iterator
from pathlib import Path

from rsuplan.errors import InputError
from rsuplan.kernels.arrays import Floats
from rsuplan.kernels.compiled import in_threads
from rsuplan.model.flood import (
    Equipment,
    Reached,
    Snapshot,
    link_step,
    new_unit_marks,
    reached_in,
    start_steps,
    vehicle_covers,
    window_steps,
    windows,
)
from rsuplan.model.problem import CoverSets
from rsuplan.model.radio import Radio
from rsuplan.settings.study import Study
from rsuplan.traffic.positions import read_index, snapshots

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
