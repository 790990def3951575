"""Each edge's traffic from floating car data."""

from pathlib import Path

import numpy as np

from rsuplan.errors import InputError
from rsuplan.stages.simulate.tally import Tally
from rsuplan.stages.simulate.traces import OFF_ROAD, WHOLE, Sampling, Trace
from rsuplan.sumo.net import Network

_BREAK_S = 1800.0  # so long with no row at all is a break in the recording, not an empty map


def tally_trace(path: Path, network: Network, window_s: tuple[float, float] = WHOLE) -> Tally:
    """Sum a trace by edge. Each row stands for one sampling period of one vehicle."""
    trace = Trace(path, network)
    tally = trace.tally
    sampling = Sampling(path)
    spans_s: dict[float, tuple[float, float]] = {}
    claimed_m = moved_m = 0.0
    for batch in trace.batches(window_s):
        for minute, first, last in (
            batch["time"].groupby(batch["time"] // 60).agg(["min", "max"]).itertuples()
        ):
            known = spans_s.get(minute, (first, last))
            spans_s[minute] = min(first, known[0]), max(last, known[1])
        rows = batch[batch["id"].notna()]
        if rows.empty:
            continue
        steps = sampling.changes(rows)
        roads = (
            rows["road"].to_numpy() if "road" in rows else trace.nearest_roads(rows[["x", "y"]].to_numpy())
        )
        if "road" not in rows:  # matched by position, so a vehicle inside a junction is on a road too
            tally.through_junctions = False
        if "speed" in rows:
            speeds = rows["speed"].to_numpy()
            if "x" in steps:
                claimed_m += np.nansum(speeds * steps["time"].abs().to_numpy())
                moved_m += np.nansum(np.hypot(steps["x"], steps["y"]))
        elif "x" in steps:
            speeds = (np.hypot(steps["x"], steps["y"]) / steps["time"].abs()).to_numpy()
            roads = np.where(np.isfinite(speeds), roads, OFF_ROAD)  # a vehicle's first row has no speed
        else:
            raise InputError(f"{path} has neither speeds nor positions to work them out from.")
        on_road = roads >= 0
        tally.vehicle_seconds += np.bincount(roads[on_road], minlength=len(network.edges))
        tally.metres += np.bincount(roads[on_road], speeds[on_road], minlength=len(network.edges))
    period_s = sampling.period_s()
    # Between rare samples a vehicle turns corners, so it drives further than it seems to move.
    if moved_m and claimed_m / moved_m > (2 if period_s <= 10 else 20):
        raise InputError(
            f"{path}: its speeds are {claimed_m / moved_m:.3g} times what its positions and times imply. "
            "Give speed in metres per second, and time in seconds."
        )
    tally.vehicle_seconds *= period_s
    tally.metres *= period_s
    firsts, lasts = np.array(sorted(spans_s.values())).T
    gaps_s = firsts[1:] - lasts[:-1] - period_s
    tally.unrecorded_s = float(gaps_s[gaps_s > max(_BREAK_S, 10 * period_s)].sum())
    tally.seconds = float(lasts[-1] - firsts[0] + period_s - tally.unrecorded_s)
    return tally
