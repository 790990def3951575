"""About how much each edge and each turn carries without a lasting queue."""

import numpy as np

from rsuplan.stages.counts.roads import Flags, Floats, Roads

_FREE_LANE_VEH_H = 1700.0
_GREEN_LANE_VEH_H = 1500.0  # of green, with turning vehicles in the way
# An edge that is shorter than this holds too little of a queue, and carries less, down to a share.
_ROOM_M, _NO_ROOM_SHARE = 25.0, 0.3
_LEFT_AT_SIGNAL_VEH_H = 130.0
# The gap in the major road's traffic that a driver takes, and the time between two who take the same one.
_GAP_S, _FOLLOW_S = 6.5, 4.0
_BUSY = 0.5
_LEAST_VEH_H = 20.0


def are_slow(roads: Roads) -> Flags:
    """Return the turns that must cross oncoming traffic."""
    across = "rR" if roads.keeps_left else "lL"
    return np.asarray(roads.turns["yields"] & roads.turns["direction"].isin([*across, "t", "T"]))


def capacities_veh_h(roads: Roads, expected_veh_h: Floats) -> tuple[Floats, Floats]:
    """Return the capacity of each edge, and of each turn if it is slow, given the traffic around them."""
    onward = roads.turns[~roads.turns["direction"].isin(["t", "T"])]
    yields = onward.groupby("source")["yields"].all().reindex(range(len(roads)), fill_value=False).to_numpy()
    junctions = roads.ends[:, 1]
    major_veh_h = np.bincount(junctions, weights=expected_veh_h * ~yields)[junctions]
    crossed_veh_s = (major_veh_h - expected_veh_h * ~yields) / 3600
    # Siegloch's formula.
    gaps_veh_h = _BUSY * 3600 / _FOLLOW_S * np.exp(-crossed_veh_s * (_GAP_S - _FOLLOW_S / 2)) + _LEAST_VEH_H
    lanes = np.maximum(roads.lanes, 1)
    green = onward.groupby("source")["green"].max().reindex(range(len(roads)), fill_value=1).to_numpy()
    room = np.clip(roads.network.column("lane_length_m") / _ROOM_M, _NO_ROOM_SHARE, 1)
    signal_veh_h = lanes * _GREEN_LANE_VEH_H * green * np.where(roads.legs[roads.ends[:, 0]] > 2, room, 1)
    edge_veh_h = np.select([roads.at_signal, yields], [signal_veh_h, gaps_veh_h], lanes * _FREE_LANE_VEH_H)
    turn_veh_h = np.where(roads.at_signal, _LEFT_AT_SIGNAL_VEH_H, gaps_veh_h / 2)
    return edge_veh_h, turn_veh_h[roads.turns["source"]]
