"""Each edge's traffic from floating car data."""

from pathlib import Path

import numpy as np

from rsuplan.stages.simulate.tally import Tally
from rsuplan.stages.simulate.traces.trace import WHOLE, Trace
from rsuplan.sumo.net import Network


def tally_trace(path: Path, network: Network, window_s: tuple[float, float] = WHOLE) -> Tally:
    """Sum a trace by edge. Each row stands for one vehicle until its next row."""
    trace, tally = Trace(path, network, window_s), Tally.empty(network)
    for batch in trace.by_vehicle():
        rows = batch[(batch["road"] >= 0) & batch["speed"].notna()]
        tally.vehicle_seconds += np.bincount(rows["road"], rows["span_s"], len(network.edges))
        tally.metres += np.bincount(rows["road"], rows["span_s"] * rows["speed"], len(network.edges))
    # Matched by position, a vehicle inside a junction is on a road too. A mesoscopic one jumps across.
    tally.through_junctions = trace.named_by == "lane"
    tally.seconds, tally.unrecorded_s = trace.watched_s()
    tally.span_s, tally.warnings = trace.span_s, trace.warnings
    return tally
