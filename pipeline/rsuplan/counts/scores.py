"""Judging modelled flows against counted ones, as road agencies do."""

import numpy as np

from rsuplan.kernels.arrays import Floats

GOOD_GEH = 5.0


def geh(modelled_veh_h: Floats, counted_veh_h: Floats) -> Floats:
    """Return the GEH statistic of hourly flows: sqrt(2 (M - C)^2 / (M + C))."""
    both = np.maximum(modelled_veh_h + counted_veh_h, 1e-9)
    return np.sqrt(2 * (modelled_veh_h - counted_veh_h) ** 2 / both)


def scores(modelled_veh_h: Floats, counted_veh_h: Floats) -> dict[str, float]:
    """Return the totals, and the shares of the counts that are met and that are roughly met."""
    low, high = np.sort([modelled_veh_h, counted_veh_h], axis=0)
    return {
        "counts": len(counted_veh_h),
        "counted_veh_h": round(float(counted_veh_h.sum())),
        "modelled_veh_h": round(float(modelled_veh_h.sum())),
        "geh_under_5": round(float(np.mean(geh(modelled_veh_h, counted_veh_h) < GOOD_GEH)), 4),
        "within_factor_2": round(float(np.mean(high <= 2 * low)), 4),
    }
