"""The training and holdout stages: vehicle positions to place units by, and others to judge them on."""

import math
from collections.abc import Iterator

import pandas as pd
import shapely

from rsuplan.errors import InputError
from rsuplan.model.flood import Positions
from rsuplan.runs.job import Job
from rsuplan.runs.stage_table import NETWORK_FILE
from rsuplan.stages.graph.stage import own_traffic_area
from rsuplan.stages.simulate.positions import save_index, write_positions
from rsuplan.stages.simulate.setups import Purpose, set_up
from rsuplan.stages.simulate.traces import WHOLE, Trace, split_time_s
from rsuplan.sumo.net import Network, read_network
from rsuplan.sumo.simulation import simulate


def record_training(job: Job) -> None:
    """Record the traffic that the objective `vehicles` learns from."""
    _record(job, Purpose.TRAINING, job.study.replay.training_seeds)


def record_holdout(job: Job) -> None:
    """Record traffic that no placement has seen."""
    _record(job, Purpose.HOLDOUT, 1)


def _record(job: Job, purpose: Purpose, count: int) -> None:
    network = read_network(job.root / NETWORK_FILE)
    recorded = (
        _own(job, network, purpose) if job.study.traffic.fcd else _simulated(job, network, purpose, count)
    )
    traces = list(recorded)
    save_index(job.out, traces)
    job.counts.update(
        traces=len(traces), recorded_s=round(sum(t.last_s - t.first_s + t.period_s for t in traces))
    )


def _own(job: Job, network: Network, purpose: Purpose) -> Iterator[Positions]:
    for number, path in enumerate(job.study.traffic.fcd, 1):
        window_s, origin = WHOLE, path.name
        if purpose == Purpose.HOLDOUT:
            window_s = (split_time_s(path), math.inf)
            origin = f"the later part of {path.name}, from {window_s[0]:.0f} s on"
            if not job.study.splits_trace:  # only `evaluate` asks this of a run that has no replay
                origin += ", which the delays and any placement saw too"
        elif job.study.splits_trace:
            window_s = (-math.inf, split_time_s(path))
        rows = _rows(job, Trace(path, network), network, window_s)
        yield write_positions(job.out / f"positions-{number}.parquet", rows, source=path, origin=origin)


def _simulated(job: Job, network: Network, purpose: Purpose, count: int) -> Iterator[Positions]:
    for number, simulation in enumerate(set_up(job, network, purpose, count), 1):
        raw = job.out / simulation.file("fcd.parquet")
        options = ["--fcd-output", raw.name, "--fcd-output.attributes", "x,y", "--fcd-output.skip-empty"]
        options += ["--device.fcd.period", "1", "--device.fcd.begin", f"{simulation.measure_from_s or 0:f}"]
        simulate(job, simulation, [*options, "--person-device.fcd.probability", "0"])
        demand = "the same routes" if job.study.traffic.is_own else "new trips"
        origin = f"another simulation, with {demand} and SUMO seed {simulation.seed}"
        rows = _rows(job, Trace(raw, network), network, WHOLE)
        yield write_positions(job.out / f"positions-{number}.parquet", rows, source=raw, origin=origin)
        raw.unlink()


def _rows(job: Job, trace: Trace, network: Network, window_s: tuple[float, float]) -> Iterator[pd.DataFrame]:
    area = own_traffic_area(job, network.frame)
    for batch in trace.batches(window_s):
        rows = batch[batch["id"].notna()]
        if rows.empty:
            continue
        if "edge" in rows and "lane" not in rows and "x" in rows:
            raise InputError(
                f"{trace.path} names edges but no lanes, as a mesoscopic simulation does, and such positions "
                "are too coarse for radio range. A replay needs a microscopic trace."
            )
        if "x" not in rows or "y" not in rows:
            raise InputError(f"{trace.path} has no x and y, which a replay needs.")
        if area is not None:
            rows = rows[shapely.intersects_xy(area, rows["x"].to_numpy(), rows["y"].to_numpy())]
        if len(rows):
            yield rows
