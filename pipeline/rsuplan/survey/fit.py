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


def _best_range_m(distances_m: Floats, heard: Bools) -> float | None:
    """Try every range in whole metres, and return the shortest of the best."""
    if len(heard) == 0:
        return None
    ranges_m, places = np.unique(np.ceil(distances_m), return_inverse=True)
    gains = np.cumsum(np.bincount(places, np.where(heard, 1, -1)))
    return float(ranges_m[gains.argmax()]) if gains.max() > 0 else 0.0


def best_fit(distances_m: Floats, clear: Bools, heard: Bools) -> Fit:
    """Fit one range to the clear lines and one to the others. For a disc, every line counts as clear."""
    range_m, blocked_m = (_best_range_m(distances_m[own], heard[own]) for own in (clear, ~clear))
    if range_m is not None and blocked_m is not None and blocked_m > range_m:  # the rule allows no such pair
        range_m = blocked_m = _best_range_m(distances_m, heard)
    predicted = distances_m <= np.where(clear, range_m or 0, blocked_m or 0)
    return Fit(range_m, blocked_m, agreement(predicted, heard))
