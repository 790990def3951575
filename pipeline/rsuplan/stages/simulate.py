"""The simulate stage."""

import math
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from xml.sax.saxutils import quoteattr

import numpy as np
import shapely
from numpy.typing import NDArray

from rsuplan.errors import InputError, SumoError
from rsuplan.files.tables import write_table
from rsuplan.progress import warn
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.sumo.net import Network, read_network
from rsuplan.sumo.outcome import Outcome
from rsuplan.sumo.relays import relay_types
from rsuplan.sumo.simulation import Simulation, simulate
from rsuplan.traces.tally import Tally
from rsuplan.traces.trace import WHOLE, split_time_s, tally_trace
from rsuplan.traffic.edge_data import read_edge_data
from rsuplan.traffic.simulations import Purpose, simulations

_AGREEMENT = 0.15
_DATED_S = 1e8  # a later time is a date, and no simulation's clock


def run(job: Job) -> None:
    """Simulate or read the traffic, and write each edge's mean density and speed to edges.csv."""
    network = read_network(job.root / paths.NETWORK)
    traffic = job.study.traffic
    if traffic.edge_data or traffic.fcd:
        tallies = [_read_own(job, path, network) for path in traffic.edge_data + traffic.fcd]
        outcomes: list[Outcome] = []
        _check_apart(job, tallies)
    else:
        tallies, outcomes = _simulate(job, network)
    density_veh_km = _write_edges(job.out / "edges.csv", network, tallies)
    if outcomes:
        _check_total(job, float(density_veh_km @ shapely.length(network.column("line"))) / 1000, outcomes)
    job.counts["measured_s"] = round(sum(tally.seconds for tally in tallies))


def _read_own(job: Job, path: Path, network: Network) -> Tally:
    if job.study.traffic.edge_data:
        tally = read_edge_data(path, network)
    else:
        tally = tally_trace(
            path, network, (-math.inf, split_time_s(path)) if job.study.splits_trace else WHOLE
        )
    for warning in tally.warnings:
        warn(warning)
    if tally.seconds <= 0 or not tally.vehicle_seconds.any():
        raise InputError(f"{path} shows no vehicle driving on any road of this network.")
    if tally.unrecorded_s:
        warn(
            f"{path.name} has breaks of {tally.unrecorded_s:,.0f} s in all, which are left out of the means."
        )
    return tally


def _check_apart(job: Job, tallies: Sequence[Tally]) -> None:
    spans_s = sorted(tally.span_s for tally in tallies if tally.span_s[0] > _DATED_S)
    if any(later[0] < earlier[1] for earlier, later in pairwise(spans_s)):
        warn(
            "the traces overlap in time, but are averaged as separate recordings of all the traffic. "
            "If each holds different vehicles, join them into one file."
        )


def _simulate(job: Job, network: Network) -> tuple[list[Tally], list[Outcome]]:
    tallies, outcomes = [], []
    for simulation in simulations(job, network, Purpose.MEASURING, job.study.traffic.seeds):
        outcome = simulate(job, simulation, _edge_data_options(job, simulation))
        try:
            tally = read_edge_data(job.out / simulation.file("edgedata.xml"), network)
        except InputError as error:
            raise SumoError(f"sumo's output is incomplete. Is the disk full? {error}") from error
        tally.seconds, tally.through_junctions = outcome.measured_s, not simulation.meso
        tallies.append(tally)
        outcomes.append(outcome)
        job.counts["model"] = "meso" if simulation.meso else "micro"
    job.counts.update(
        vehicles=sum(outcome.vehicles for outcome in outcomes),
        mean_running=round(_mean(outcomes, "mean_running"), 1),
        teleports=sum(outcome.teleports for outcome in outcomes),
        gridlock_s=round(sum(outcome.gridlock_s for outcome in outcomes)),
    )
    rare = {name: round(_mean(outcomes, name), 1) for name in ("mean_parked", "mean_others")}
    rare["collisions"] = sum(outcome.collisions for outcome in outcomes)
    job.counts.update({name: count for name, count in rare.items() if count})
    return tallies, outcomes


def _mean(outcomes: Sequence[Outcome], name: str) -> float:
    weights = [outcome.measured_s for outcome in outcomes]
    return float(np.average([getattr(outcome, name) for outcome in outcomes], weights=weights))


def _check_total(job: Job, on_roads: float, outcomes: Sequence[Outcome]) -> None:
    """Hold the densities against a count that SUMO made another way."""
    running = _mean(outcomes, "mean_running")
    if abs(on_roads - running) > _AGREEMENT * running:
        warn(
            f"density × length gives {on_roads:,.1f} vehicles, but SUMO had {running:,.1f} running, so the "
            f"densities differ by {on_roads / running - 1:+.0%} in all. Look for vehicles that wait inside "
            "junctions or use roads closed to cars and buses, and for edges whose set length is not their "
            "drawn one."
        )


def _edge_data_options(job: Job, simulation: Simulation) -> list[str]:
    begin = "" if simulation.measure_from_s is None else f' begin="{simulation.measure_from_s}"'
    types = ""
    if job.study.traffic.is_own:
        types = f" vTypes={quoteattr(' '.join(relay_types(job.out / simulation.config)))}"
    output = simulation.file("edgedata.xml")
    request = f'<edgeData id="rsuplan" file="{output}" excludeEmpty="true"{begin}{types}/>'
    name = simulation.file("measure.add.xml")
    (job.out / name).write_text(f"<additional>\n    {request}\n</additional>\n", encoding="utf-8")
    return ["--additional-files", ",".join([*simulation.additional, name]), "--precision", "4"]


def _write_edges(path: Path, network: Network, tallies: Sequence[Tally]) -> NDArray[np.float64]:
    """Write the edges that were driven. Return every edge's vehicles per km."""
    seconds = sum(tally.seconds for tally in tallies)
    vehicle_seconds, metres = np.sum([tally.junction_to_junction(network) for tally in tallies], axis=0)
    density = vehicle_seconds / seconds / (network.whole_lengths_m() / 1000)
    rows = (
        {
            "edge_id": network.edges[edge].edge_id,
            "mean_vehicles": f"{vehicle_seconds[edge] / seconds:.6g}",
            "density_veh_km": f"{density[edge]:.6g}",
            "speed_m_s": f"{metres[edge] / vehicle_seconds[edge]:.6g}",
        }
        for edge in np.flatnonzero(vehicle_seconds)
    )
    write_table(path, rows, columns=("edge_id", "mean_vehicles", "density_veh_km", "speed_m_s"))
    return np.asarray(density)
