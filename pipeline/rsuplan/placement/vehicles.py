"""The cover sets of the objective `vehicles`, from a run's training traces."""

from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse

from rsuplan.errors import InputError
from rsuplan.graph.saved import SavedGraph
from rsuplan.kernels.arrays import Bools, Floats, Ints, Lists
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
_CELL_M = 5.0
_STEPS_A_BATCH = 100


def vehicle_cover_sets(
    folder: Path, graph: SavedGraph, is_open: Bools, radio: Radio, study: Study
) -> CoverSets:
    """Return the (start time, vehicle) pairs that each possible unit reaches in a folder's traces."""
    xy_m, marks = graph.xy_m, new_unit_marks(len(graph.xy_m))
    if graph.at_kerb.any() or radio.ground.is_known:
        heard_by = _listener_by_cell(folder, graph, np.flatnonzero(is_open | graph.masts.is_fixed), radio)
    else:
        heard_by = radio.listener(xy_m)

    def trace_back(window: list[Snapshot]) -> Reached:
        return reached_in([link_step(snapshot, radio) for snapshot in window], heard_by, marks)

    covers = vehicle_covers(in_threads(trace_back, _training_windows(folder, study)), len(xy_m))
    if len(covers.weights) == 0:
        raise InputError(
            f"no equipped vehicle stays on the map for the bound of {study.delay.bound_s:g} s, so there is "
            "nobody to place units for. Raise [delay] equipped_share or the demand, or lower --delay-bound."
        )
    return covers


def _listener_by_cell(
    folder: Path, graph: SavedGraph, sites: Ints, radio: Radio
) -> Callable[[Floats], Lists]:
    """Return a listener for some sites, which looks each vehicle of a folder's traces up by its cell.

    Kerb sites and real ground make sight lines too dear to test for every vehicle at every step. Vehicles
    keep to the lanes, so each cell of _CELL_M that any enters is tested once, at their mean position in it.
    """
    cells, places_m = _driven_cells(folder)
    starts, heard = radio.reach(graph.xy_m[sites], graph.masts.height_m[sites], places_m)
    heard[starts[len(sites)] :] += len(cells)  # as a row of the table, a cell is `kind * cells + cell`
    reached = sparse.csr_array(
        (np.ones(len(heard), np.bool_), heard, starts.astype(np.int32)),
        shape=(2 * len(sites), 2 * len(cells)),
    )
    table, site_of = reached.T.tocsr(), np.tile(sites, 2).astype(np.int32)

    def heard_by(vehicles_m: Floats) -> Lists:
        rows = np.searchsorted(cells, _cell_of(vehicles_m))
        chosen = table[np.concatenate([rows, len(cells) + rows])]
        return Lists(chosen.indptr.astype(np.int64), site_of[chosen.indices])

    return heard_by


def _driven_cells(folder: Path) -> tuple[Ints, Floats]:
    """Return the cells that the traces' vehicles enter, ascending, and their mean position in each."""
    sums = []
    for trace in read_index(folder):
        steps = snapshots(folder, trace)
        while batch := [snapshot.xy_m for snapshot in islice(steps, _STEPS_A_BATCH)]:
            xy_m = np.concatenate(batch)
            sums.append(pd.DataFrame(xy_m, index=_cell_of(xy_m)).assign(count=1).groupby(level=0).sum())
        sums = [pd.concat(sums).groupby(level=0).sum()]
    return sums[0].index.to_numpy(), sums[0][[0, 1]].div(sums[0]["count"], axis=0).to_numpy()


def _cell_of(xy_m: Floats) -> Ints:
    columns, rows = (xy_m // _CELL_M).astype(np.int64).T
    return np.asarray((columns << 32) + rows)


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
