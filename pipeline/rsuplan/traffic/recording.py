"""Recording vehicles' positions, to place units by or to judge them on."""

import math
from collections.abc import Iterable, Iterator
from pathlib import Path

import pandas as pd
import shapely

from rsuplan.errors import InputError
from rsuplan.graph.roads import own_traffic_area
from rsuplan.model.flood import Positions
from rsuplan.progress import collect_warnings, warn
from rsuplan.runs.job import Job
from rsuplan.sumo.net import Network
from rsuplan.sumo.simulation import Simulation, SimulationStatistics, for_each_simulation, simulate
from rsuplan.traces.files import read_rows
from rsuplan.traces.trace import WHOLE, Trace, split_time_s
from rsuplan.traffic.positions import save_index, write_positions
from rsuplan.traffic.simulations import Purpose, lacks_vehicles, simulations


def record_positions(job: Job, network: Network, purpose: Purpose, count: int) -> dict[str, int]:
    """Write into the job's folder the positions in the user's traces, or else in `count` new simulations.

    Returns:
        Figures for the manifest: the number of `traces`, and their `recorded_s`.
    """
    if job.study.traffic.fcd:
        traces = list(_from_traces(job, network, purpose))
    else:
        traces = _from_simulations(job, network, purpose, count)
    save_index(job.out, traces)
    recorded_s = sum(trace.last_s - trace.first_s + trace.period_s for trace in traces)
    return {"traces": len(traces), "recorded_s": round(recorded_s)}


def _from_traces(job: Job, network: Network, purpose: Purpose) -> Iterator[Positions]:
    for number, path in enumerate(job.study.traffic.fcd, 1):
        window_s, origin = WHOLE, path.name
        if purpose == Purpose.HOLDOUT:
            window_s = (split_time_s(path), math.inf)
            origin = f"the later part of {path.name}, from {window_s[0]:.0f} s on"
            if not job.study.splits_trace:  # only `evaluate` asks this of a run that has no replay
                origin += ", which the delays and any placement saw too"
        elif job.study.splits_trace:
            window_s = (-math.inf, split_time_s(path))
        trace = Trace(path, network, window_s)
        rows = _in_the_area(job, network, _traced(trace))
        with collect_warnings(quiet=True) as warnings:
            positions = write_positions(
                job.out / f"positions-{number}.parquet", rows, source=path, origin=origin
            )
        trace.say_understood()
        for warning in warnings:  # an earlier stage may have read the same trace
            if not any(warning in record.warnings for record in job.earlier.values()):
                warn(warning)
        yield positions


def _from_simulations(job: Job, network: Network, purpose: Purpose, count: int) -> list[Positions]:
    def record(job: Job, number: int, simulation: Simulation) -> Positions:
        raw = job.out / simulation.file("fcd.parquet")
        options = ["--fcd-output", raw.name, "--fcd-output.attributes", "x,y", "--fcd-output.skip-empty"]
        options += ["--device.fcd.period", "1", "--device.fcd.begin", f"{simulation.measure_from_s or 0:f}"]
        statistics = simulate(job, simulation, [*options, "--person-device.fcd.probability", "0"])
        demand = "the same routes" if job.study.traffic.is_own and not lacks_vehicles(job) else "new trips"
        origin = f"another simulation, with {demand} and SUMO seed {simulation.seed}"
        rows = _in_the_area(job, network, _relaying(raw, statistics))
        with collect_warnings(quiet=True):  # they are meant for a user's file
            positions = write_positions(
                job.out / f"positions-{number}.parquet", rows, source=raw, origin=origin
            )
        raw.unlink()
        return positions

    return for_each_simulation(job, simulations(job, network, purpose, count), record)


def _traced(trace: Trace) -> Iterator[pd.DataFrame]:
    """Yield a trace's rows in time order, or refuse one that is too coarse for a replay."""
    for rows in trace.by_time():
        if rows["x"].isna().all() or rows["y"].isna().all():
            raise InputError(f"{trace.path} has no x and y, which a replay needs.")
        if trace.named_by == "edge":
            raise InputError(
                f"{trace.path} names edges but no lanes, as a mesoscopic simulation does, and such positions "
                "are too coarse for radio range. A replay needs a microscopic trace."
            )
        yield rows.dropna(subset=["x", "y"])


def _relaying(raw: Path, statistics: SimulationStatistics) -> Iterator[pd.DataFrame]:
    """Yield the rows of SUMO's position output that are of motor vehicles, and not parked."""
    for batch in read_rows(raw):
        if len(rows := batch[batch["id"].notna()]):
            yield rows[~(statistics.parked.hold(rows) | statistics.others.hold(rows))]


def _in_the_area(job: Job, network: Network, batches: Iterable[pd.DataFrame]) -> Iterator[pd.DataFrame]:
    area = own_traffic_area(job, network.frame)
    for batch in batches:
        rows = (
            batch
            if area is None
            else batch[shapely.intersects_xy(area, batch["x"].to_numpy(), batch["y"].to_numpy())]
        )
        if len(rows):
            yield rows
