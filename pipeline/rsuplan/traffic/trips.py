"""The whole trips in recorded positions."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rsuplan.kernels.arrays import starts_of
from rsuplan.model.contact import Tracks
from rsuplan.model.flood import Positions
from rsuplan.progress import warn
from rsuplan.traces.tracks import PARKED_S
from rsuplan.traffic.positions import snapshots

_ROWS_A_BATCH = 1_000_000

_Rows = tuple[NDArray[Any], ...]
"""Positions as three columns: step, vehicle, and x and y."""


def whole_trips(folder: Path, trace: Positions) -> Iterator[tuple[Tracks, int]]:
    """Yield a trace's whole trips in batches, each with the number of trips that it left out.

    A trip ends where its vehicle is not seen for PARKED_S. It is left out if it is under way at the
    recording's first or last step, since the rest of it is unknown.
    """
    held: list[_Rows] = []
    fresh = 0
    for snapshot in snapshots(folder, trace):
        held.append((np.full(len(snapshot.vehicles), snapshot.step), snapshot.vehicles, snapshot.xy_m))
        fresh += len(snapshot.vehicles)
        if fresh >= _ROWS_A_BATCH:
            trips, left_out, under_way = _split(held, trace, now=snapshot.step)
            held, fresh = [under_way], 0
            yield trips, left_out
    if held:
        yield _split(held, trace, now=math.inf)[:2]


def warn_if_most_are_left_out(counted: int, left_out: int, purpose: str) -> None:
    """Warn if a recording cuts most of its trips short. `purpose` says what the trips were wanted for."""
    if left_out > counted:
        warn(
            f"{left_out:,} of {counted + left_out:,} trips are left out of {purpose}, since the recording "
            "cuts them short. Long trips go first, so the rest are unusually short. Record for longer: "
            "raise [traffic] duration_s, or give a longer trace."
        )


def _split(held: list[_Rows], trace: Positions, *, now: float) -> tuple[Tracks, int, _Rows]:
    """Return the whole trips that are over by a step, how many others are, and the rows of the rest."""
    steps, vehicles, xy_m = map(np.concatenate, zip(*held, strict=True))
    order = np.argsort(vehicles, kind="stable")
    steps, vehicles, xy_m = steps[order], vehicles[order], xy_m[order]
    longest_pause = max(PARKED_S / trace.period_s, 2)
    begins = np.append(True, (vehicles[1:] != vehicles[:-1]) | (np.diff(steps) > longest_pause))
    sizes = np.diff(np.flatnonzero(begins), append=len(steps))
    starts = starts_of(sizes)
    first, last = steps[starts[:-1]], steps[starts[1:] - 1]
    is_over = now - last > longest_pause
    is_whole = (first > 0) & (last < round((trace.last_s - trace.first_s) / trace.period_s))
    tracks = Tracks(starts, xy_m, (steps - np.repeat(first, sizes)) * float(trace.period_s))
    rest = np.repeat(~is_over, sizes)
    whole = tracks.take(np.flatnonzero(is_over & is_whole))
    return whole, int((is_over & ~is_whole).sum()), (steps[rest], vehicles[rest], xy_m[rest])
