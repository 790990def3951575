"""95% confidence intervals: for a mean over start times or seeds, and for a share of few things counted."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import ndtri, stdtrit

_Z = float(ndtri(0.975))


def half_width(samples: Sequence[float]) -> float | None:
    """Return half of Student's 95% interval for the mean of independent samples, or None for one sample."""
    if len(samples) < 2:
        return None
    return float(stdtrit(len(samples) - 1, 0.975) * np.std(samples, ddof=1) / np.sqrt(len(samples)))


def wilson(share: float, count: int) -> tuple[float, float]:
    """Return Wilson's 95% interval for a share of so many independent things. It is wide even at 0 and 1."""
    middle = (share * count + _Z**2 / 2) / (count + _Z**2)
    margin = _Z * math.sqrt(max(share * (1 - share), 0) * count + _Z**2 / 4) / (count + _Z**2)
    return max(middle - margin, 0.0), min(middle + margin, 1.0)
