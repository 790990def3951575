"""The carry-and-forward delay of a road segment: Eq. 1 of Li, Huang and Liu (2014)."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

SLOWEST_M_S = 0.5
"""The least speed at which a vehicle is taken to carry a message."""


def forwarding_delay_s(
    length_m: ArrayLike,
    density_veh_km: ArrayLike,
    speed_m_s: ArrayLike,
    *,
    vehicle_range_m: float = 300.0,
    hop_delay_s: float = 0.01,
    equipped_share: float = 1.0,
) -> NDArray[np.float64]:
    """Return the expected time for a message to cross each segment.

        d = (1 - e^(-R ρ)) l c / R  +  e^(-R ρ) l / s

    With probability 1 - e^(-R ρ) another equipped vehicle is within the range R, and the message hops on at
    c seconds a hop. Otherwise it is carried at the speed s. ρ is equipped vehicles per metre.

    Args:
        length_m: The length l along the road.
        density_veh_km: All vehicles, summed over both directions.
        speed_m_s: The mean speed. At least 0.5 m/s is assumed, since even a queue moves.
        vehicle_range_m: A vehicle's radio range R.
        hop_delay_s: The delay c of one hop.
        equipped_share: The share of vehicles that have a radio.
    """
    vehicles_in_range = vehicle_range_m * equipped_share * np.asarray(density_veh_km, np.float64) / 1000
    carry_probability = np.exp(-vehicles_in_range)
    hopping_s_per_m = (1 - carry_probability) * hop_delay_s / vehicle_range_m
    carrying_s_per_m = carry_probability / np.maximum(speed_m_s, SLOWEST_M_S)
    return np.asarray(np.multiply(length_m, hopping_s_per_m + carrying_s_per_m), np.float64)
