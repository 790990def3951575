"""Cover sets whose elements are (start time, vehicle) pairs.

A flood from several units is the union of the floods from each, so reaching the most vehicles is the same
coverage problem as covering the most segments. Every possible unit's flood is one bit, all played at once.
"""

from collections import Counter
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from rsuplan.errors import InputError
from rsuplan.model.flood import Listener, Radio, spreads, start_steps, window_steps
from rsuplan.model.problem import TOLERANCE, CoverSets
from rsuplan.settings.study import Study
from rsuplan.stages.simulate.positions import read_index, snapshots

MAX_BITS = 4_000_000_000  # distinct pairs times possible units

# Where few are equipped, a trace is used again with other vehicles equipped, which costs no simulation.
_MOST_DRAWS = 5
_DISTANCES_AT_ONCE = 4_000_000


def vehicle_cover_sets(folder: Path, xy_m: NDArray[np.float64], study: Study) -> CoverSets:
    """Return the pairs that each possible unit reaches in a folder's traces. Equal pairs are merged."""
    delay = study.delay
    listen = _listener(xy_m, study.radio.ranges_m)
    draws = min(_MOST_DRAWS, round(1 / delay.equipped_share))
    pairs: Counter[bytes] = Counter()
    for number, trace in enumerate(read_index(folder)):
        starts, length = (
            start_steps(trace, delay.bound_s, study.replay.starts),
            window_steps(trace, delay.bound_s),
        )
        for draw in range(draws):
            # Draw 0 is the replay's own, which must stay unseen.
            radio = Radio(delay.vehicle_range_m, delay.equipped_share, study.seed, 1 + number * draws + draw)
            for spread in spreads(snapshots(folder, trace), starts, length, radio, listen):
                pairs.update(map(bytes, spread.known[-1]))
                if len(pairs) * 2 * len(xy_m) > MAX_BITS:
                    raise InputError(
                        f'the objective "vehicles" is past its limit on a map of {len(xy_m):,} sites. '
                        "Choose a smaller area, or lower [replay] starts or training_seeds."
                    )
    if not pairs:
        raise InputError(
            f"no equipped vehicle stays on the map for the bound of {delay.bound_s:g} s, so there is "
            "nobody to place units for. Raise [delay] equipped_share or the demand, or lower --delay-bound."
        )
    return _by_unit(pairs, 2 * len(xy_m))


def _listener(xy_m: NDArray[np.float64], range_m: tuple[float, float]) -> Listener:
    width = -(-2 * len(xy_m) // 64) * 8
    at_once = max(1, _DISTANCES_AT_ONCE // len(xy_m))

    def listen(vehicles_m: NDArray[np.float64]) -> NDArray[np.uint64]:
        heard = np.zeros((len(vehicles_m), width), np.uint8)
        for first in range(0, len(vehicles_m), at_once):
            squared = cdist(vehicles_m[first : first + at_once], xy_m, "sqeuclidean")
            bits = np.packbits(
                np.hstack([squared <= (reach_m + TOLERANCE) ** 2 for reach_m in range_m]), axis=1
            )
            heard[first : first + at_once, : bits.shape[1]] = bits
        return heard.view(np.uint64)

    return listen


def _by_unit(pairs: Counter[bytes], units: int) -> CoverSets:
    """Turn each pair's set of units into each unit's set of pairs."""
    by_byte = np.frombuffer(b"".join(pairs), np.uint8).reshape(len(pairs), -1).T.copy()
    rows = [np.flatnonzero(by_byte[unit // 8] & (128 >> unit % 8)).astype(np.int32) for unit in range(units)]
    return CoverSets(
        np.cumsum([0, *map(len, rows)]), np.concatenate(rows), np.array(list(pairs.values()), float)
    )
