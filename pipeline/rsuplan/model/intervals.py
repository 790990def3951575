"""Confidence intervals for a mean over replay start times or over a sweep's seeds."""

from collections.abc import Sequence

import numpy as np
from scipy.special import stdtrit


def half_width(samples: Sequence[float]) -> float | None:
    """Return half of Student's 95% interval for the mean of independent samples, or None for one sample."""
    if len(samples) < 2:
        return None
    return float(stdtrit(len(samples) - 1, 0.975) * np.std(samples, ddof=1) / np.sqrt(len(samples)))
