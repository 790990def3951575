"""Cover sets from a run's training traces: the tools from which an objective makes its elements."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse

from rsuplan.errors import InputError
from rsuplan.graph.saved import SavedGraph
from rsuplan.kernels.arrays import Bools, Floats, Ints, Lists, starts_of
from rsuplan.kernels.compiled import in_threads
from rsuplan.model.contact import Tracks, cell_of, places_of
from rsuplan.model.flood import (
    Equipment,
    Positions,
    Reached,
    Snapshot,
    link_step,
    new_unit_marks,
    reached_in,
    start_steps,
    staying_tracks_m,
    vehicle_covers,
    window_steps,
    windows,
)
from rsuplan.model.problem import TOLERANCE, CoverSets, refuse_long_lists
from rsuplan.model.radio import Radio
from rsuplan.placement.priorities import HotSpots
from rsuplan.settings.study import Study
from rsuplan.traffic.positions import read_index, snapshots
from rsuplan.traffic.trips import warn_if_most_are_left_out, whole_trips

# Where few are equipped, a trace is used again with other vehicles equipped, which costs no simulation.
_MOST_DRAWS = 5
_STEPS_A_BATCH = 100
_MOST_BYTES_HELD = 30_000_000
_TRACKS_A_BATCH = 4000
_ENOUGH_TRACKS, _MOST_THINNING, _STRATUM_M = 21_000, 6, 20.0


@dataclass(frozen=True, eq=False)
class Training:
    """Recorded traffic to place units by.

    Attributes:
        folder: Where the traces lie.
        graph: The sites.
        is_open: By site, whether a new unit may stand there.
        radio: The rule of who hears whom.
        study: The settings.
        hot_spots: The places near which an element counts more, if there are any.
    """

    folder: Path
    graph: SavedGraph
    is_open: Bools
    radio: Radio
    study: Study
    hot_spots: HotSpots | None = None

    @property
    def _sites(self) -> Ints:
        return np.flatnonzero(self.is_open | self.graph.masts.is_fixed)

    def flooded(self) -> CoverSets:
        """Return the (start time, vehicle) pairs that each possible unit reaches when vehicles relay."""
        xy_m, marks, spots = self.graph.xy_m, new_unit_marks(len(self.graph.xy_m)), self.hot_spots
        by_cell = self.graph.at_kerb.any() or self.radio.ground.is_known
        heard_by = self._listener_by_cell() if by_cell else self.radio.listener(xy_m)
        worth = None if spots is None else lambda vehicles_m: spots.factors(spots.near(vehicles_m))

        def trace_back(window: list[Snapshot]) -> Reached:
            return reached_in(
                [link_step(snapshot, self.radio) for snapshot in window], heard_by, marks, worth
            )

        every = (
            window
            for number, trace in enumerate(read_index(self.folder))
            for window in self._windows(number, trace)
        )
        covers = vehicle_covers(in_threads(trace_back, every), len(xy_m))
        if len(covers.weights) == 0:
            raise self._nobody_stays()
        return covers

    def window_tracks(self) -> Iterator[tuple[Tracks, Floats]]:
        """Yield, trace by trace, the paths of vehicles from each start time to the bound, and their weights.

        Most paths in a busy trace are near copies of others. So they are sorted by where they begin and end,
        and every nth is kept, with the weight n: a systematic sample. Equal weights keep the solvers quick.
        """
        found, traces = False, read_index(self.folder)
        for number, trace in enumerate(traces):
            parts = [staying_tracks_m(window).swapaxes(0, 1) for window in self._windows(number, trace)]
            if not sum(map(len, parts)):
                continue
            found, xy_m = True, np.concatenate(parts)
            stride = int(np.clip(len(xy_m) * len(traces) // _ENOUGH_TRACKS, 1, _MOST_THINNING))
            order = np.lexsort([cell_of(xy_m[:, end], _STRATUM_M) for end in (-1, 0)])
            xy_m = xy_m[order[stride // 2 :: stride]]
            count, steps, _ = xy_m.shape
            elapsed_s = np.tile(np.arange(steps) * float(trace.period_s), count)
            tracks = Tracks(np.arange(count + 1) * steps, xy_m.reshape(-1, 2), elapsed_s)
            weights = np.full(count, float(stride))
            if self.hot_spots:
                weights *= self.hot_spots.factors(self.hot_spots.near(xy_m[:, -1]))
            yield tracks, weights
        if not found:
            raise self._nobody_stays()

    def trip_tracks(self, limit_s: float | None = None) -> Iterator[tuple[Tracks, Floats]]:
        """Yield the traces' whole trips in batches, cut at any time from their start, and their weights."""
        counted = left_out = 0
        for trace in read_index(self.folder):
            for trips, others in whole_trips(self.folder, trace):
                counted, left_out, weights = counted + trips.size, left_out + others, np.ones(trips.size)
                if self.hot_spots:
                    passes = np.diff(starts_of(self.hot_spots.near(trips.xy_m))[trips.starts]) > 0
                    weights = self.hot_spots.factors(passes)
                yield trips if limit_s is None else trips.until(limit_s + TOLERANCE), weights
        if counted == 0:
            raise InputError(
                "no trip lies wholly within the recorded traffic, so there is none to place units for. "
                "Raise [traffic] duration_s, or give a longer trace."
            )
        warn_if_most_are_left_out(counted, left_out, "placing units")

    def heard_along(self, batches: Iterable[tuple[Tracks, Floats]]) -> CoverSets:
        """Return cover sets whose elements are weighted tracks: a unit covers those on which it is heard."""
        parts, weights, sites = [], [], self._sites
        for tracks, worth in batches:
            places_m, places = places_of(tracks.xy_m)
            starts, heard = self.radio.reach(
                self.graph.xy_m[sites], self.graph.masts.height_m[sites], places_m
            )
            hearers = _flags(starts, heard, len(places_m)).T.tocsr()
            passed = _flags(tracks.starts, places, len(places_m))
            passed.sum_duplicates()
            chunks = [
                passed[first : first + _TRACKS_A_BATCH] for first in range(0, tracks.size, _TRACKS_A_BATCH)
            ]
            for part in in_threads(hearers.__rmatmul__, chunks):
                parts.append(part)
                refuse_long_lists(sum(each.nnz for each in parts))
            weights.append(worth)
        by_unit = sparse.vstack(parts, "csr").T.tocsr()
        sizes = np.zeros((2, len(self.graph.xy_m)), np.int64)
        sizes[:, sites] = np.diff(by_unit.indptr).reshape(2, -1)
        return CoverSets(starts_of(sizes.ravel()), by_unit.indices, np.concatenate(weights))

    def _nobody_stays(self) -> InputError:
        return InputError(
            f"no equipped vehicle stays on the map for the bound of {self.study.delay.bound_s:g} s, so there "
            "is nobody to place units for. Raise [delay] equipped_share or the demand, or lower "
            "--delay-bound."
        )

    def _windows(self, number: int, trace: Positions) -> Iterator[list[Snapshot]]:
        """Yield the equipped vehicles' steps from each start time of one of the traces."""
        delay, seed = self.study.delay, self.study.seed
        draws = min(_MOST_DRAWS, round(1 / delay.counted_share))
        starts = start_steps(trace, delay.bound_s, self.study.replay.starts)
        length = window_steps(trace, delay.bound_s)
        # A district's trace is small enough to hold, and is then read once for all the draws.
        is_small = (self.folder / trace.file).stat().st_size <= _MOST_BYTES_HELD
        held = list(snapshots(self.folder, trace)) if draws > 1 and is_small else None
        for draw in range(draws):
            # Draw 0 is the replay's own, which must stay unseen.
            equipment = Equipment(delay.counted_share, seed, 1 + number * draws + draw)
            yield from windows(
                held or snapshots(self.folder, trace), starts, length, equipment, lambda step: step
            )

    def _listener_by_cell(self) -> Callable[[Floats], Lists]:
        """Return a listener for the open sites, which looks each vehicle of the traces up by its cell.

        Kerb sites and real ground make sight lines too dear to test for every vehicle at every step. Vehicles
        keep to the lanes, so each cell that any enters is tested once, at their mean position in it.
        """
        (cells, places_m), sites, graph = _driven_cells(self.folder), self._sites, self.graph
        starts, heard = self.radio.reach(graph.xy_m[sites], graph.masts.height_m[sites], places_m)
        heard[starts[len(sites)] :] += len(cells)  # as a row of the table, a cell is `kind * cells + cell`
        table = _flags(starts, heard, 2 * len(cells)).T.tocsr()
        site_of = np.tile(sites, 2).astype(np.int32)

        def heard_by(vehicles_m: Floats) -> Lists:
            rows = np.searchsorted(cells, cell_of(vehicles_m))
            chosen = table[np.concatenate([rows, len(cells) + rows])]
            return Lists(chosen.indptr.astype(np.int64), site_of[chosen.indices])

        return heard_by


def _flags(starts: Ints, values: Ints, columns: int) -> sparse.csr_array:
    """Return lists as a matrix of flags, with indexes of four bytes, which a city's table needs."""
    entries = np.ones(len(values), np.bool_), values.astype(np.int32, copy=False), starts.astype(np.int32)
    return sparse.csr_array(entries, shape=(len(starts) - 1, columns))


def _driven_cells(folder: Path) -> tuple[Ints, Floats]:
    """Return the cells that the traces' vehicles enter, ascending, and their mean position in each."""
    sums = []
    for trace in read_index(folder):
        steps = snapshots(folder, trace)
        while batch := [snapshot.xy_m for snapshot in islice(steps, _STEPS_A_BATCH)]:
            xy_m = np.concatenate(batch)
            sums.append(pd.DataFrame(xy_m, index=cell_of(xy_m)).assign(count=1).groupby(level=0).sum())
        sums = [pd.concat(sums).groupby(level=0).sum()]
    return sums[0].index.to_numpy(), sums[0][[0, 1]].div(sums[0]["count"], axis=0).to_numpy()
