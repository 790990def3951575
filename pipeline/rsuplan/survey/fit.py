"""How well predictions agree with a drive test, and the ranges that would agree best."""

from dataclasses import dataclass

import numpy as np

from rsuplan.kernels.arrays import Bools, Floats


@dataclass(frozen=True)
class Agreement:
    """Predictions against readings. `f1` is the harmonic mean of precision and recall for "heard"."""

    share: float
    f1: float
    heard_unpredicted: int
    predicted_unheard: int


@dataclass(frozen=True)
class Fit:
    """The ranges with which most readings are predicted rightly. None where no reading bears on one."""

    range_m: float | None
    blocked_range_m: float | None
    agreement: Agreement


def agreement(predicted: Bools, heard: Bools) -> Agreement:
    """Compare predictions with readings."""
    missed, false = int((heard & ~predicted).sum()), int((predicted & ~heard).sum())
    twice_right = 2 * int((heard & predicted).sum())
    f1 = twice_right / (twice_right + missed + false) if twice_right + missed + false else 1.0
    return Agreement(round(1 - (missed + false) / len(heard), 4), round(f1, 4), missed, false)


def best_fit(distances_m: Floats, clear: Bools, heard: Bools) -> Fit:
    """Try every range with every blocked range up to it, in whole metres, and take the shortest of the best.

    For a disc, every line counts as clear.
    """
    ranges_m = np.union1d(np.ceil(distances_m), [0])
    places, votes = np.searchsorted(ranges_m, distances_m), np.where(heard, 1, -1)
    on_clear, on_blocked = (
        np.cumsum(np.bincount(places, votes * own, len(ranges_m))) for own in (clear, ~clear)
    )
    best = int(np.argmax(on_clear + np.maximum.accumulate(on_blocked)))
    range_m, blocked_m = float(ranges_m[best]), float(ranges_m[np.argmax(on_blocked[: best + 1])])
    predicted = distances_m <= np.where(clear, range_m, blocked_m)
    return Fit(
        range_m if clear.any() else None, None if clear.all() else blocked_m, agreement(predicted, heard)
    )
