"""Cover sets whose elements are (start time, vehicle) pairs.

A flood from several units is the union of the floods from each, so reaching the most vehicles is the same
coverage problem as covering the most segments. Every possible unit's flood is one bit, all played at once.
"""

from collections import Counter
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from rsuplan.errors import InputError
from rsuplan.model.flood import Equipment, spreads, start_steps, window_steps
from rsuplan.model.listeners import every_unit
from rsuplan.model.problem import CoverSets
from rsuplan.model.radio import Radio
from rsuplan.settings.study import Study
from rsuplan.stages.simulate.positions import read_index, snapshots

MAX_BITS = 4_000_000_000  # distinct pairs times possible units

# Where few are equipped, a trace is used again with other vehicles equipped, which costs no simulation.
_MOST_DRAWS = 5


def vehicle_cover_sets(folder: Path, xy_m: NDArray[np.float64], radio: Radio, study: Study) -> CoverSets:
    """Return the pairs that each possible unit reaches in a folder's traces. Equal pairs are merged."""
    delay = study.delay
    listen = every_unit(radio, xy_m)
    draws = min(_MOST_DRAWS, round(1 / delay.equipped_share))
    pairs: Counter[bytes] = Counter()
    for number, trace in enumerate(read_index(folder)):
        starts, length = (
            start_steps(trace, delay.bound_s, study.replay.starts),
            window_steps(trace, delay.bound_s),
        )
        for draw in range(draws):
            # Draw 0 is the replay's own, which must stay unseen.
            equipment = Equipment(delay.equipped_share, study.seed, 1 + number * draws + draw)
            for spread in spreads(snapshots(folder, trace), starts, length, radio, equipment, listen):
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


def _by_unit(pairs: Counter[bytes], units: int) -> CoverSets:
    """Turn each pair's set of units into each unit's set of pairs."""
    by_byte = np.frombuffer(b"".join(pairs), np.uint8).reshape(len(pairs), -1).T.copy()
    rows = [np.flatnonzero(by_byte[unit // 8] & (1 << unit % 8)).astype(np.int32) for unit in range(units)]
    return CoverSets(
        np.cumsum([0, *map(len, rows)]), np.concatenate(rows), np.array(list(pairs.values()), float)
    )
