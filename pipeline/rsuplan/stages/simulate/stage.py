"""The simulate stage."""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from rsuplan.errors import InputError, SumoError
from rsuplan.files.table import write_table
from rsuplan.runs.job import Job
from rsuplan.runs.stage_table import NETWORK_FILE
from rsuplan.stages.simulate.edge_data import read_edge_data
from rsuplan.stages.simulate.fcd import tally_trace
from rsuplan.stages.simulate.setups import Purpose, set_up
from rsuplan.stages.simulate.tally import Tally
from rsuplan.stages.simulate.traces import WHOLE, split_time_s
from rsuplan.sumo.net import Network, read_network
from rsuplan.sumo.simulation import Simulation, simulate


def run(job: Job) -> None:
    """Simulate or read the traffic, and write each edge's mean density and speed to edges.csv."""
    network = read_network(job.root / NETWORK_FILE)
    traffic = job.study.traffic
    if traffic.edge_data or traffic.fcd:
        tallies = [_read_own(job, path, network) for path in traffic.edge_data + traffic.fcd]
    else:
        tallies = _simulate(job, network)
    _write_edges(job.out / "edges.csv", network, tallies)
    job.counts["measured_s"] = round(sum(tally.seconds for tally in tallies))


def _read_own(job: Job, path: Path, network: Network) -> Tally:
    if job.study.traffic.edge_data:
        tally = read_edge_data(path, network)
    else:
        tally = tally_trace(
            path, network, (-math.inf, split_time_s(path)) if job.study.splits_trace else WHOLE
        )
    if tally.seconds <= 0 or not tally.vehicle_seconds.any():
        raise InputError(f"{path} shows no vehicle on any road of this network.")
    if tally.unrecorded_s:
        job.warn(
            f"{path.name} has breaks of {tally.unrecorded_s:,.0f} s in all, which are left out of the means."
        )
    if tally.unknown:
        job.warn(
            f'{path.name}: {len(tally.unknown)} edges, such as "{min(tally.unknown)}", are not on the map.'
        )
    return tally


def _simulate(job: Job, network: Network) -> list[Tally]:
    tallies, outcomes = [], []
    for simulation in set_up(job, network, Purpose.MEASURING, job.study.traffic.seeds):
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
        mean_running=round(
            float(np.average([o.mean_running for o in outcomes], weights=[o.measured_s for o in outcomes])), 1
        ),
        teleports=sum(outcome.teleports for outcome in outcomes),
        gridlock_s=round(sum(outcome.gridlock_s for outcome in outcomes)),
    )
    return tallies


def _edge_data_options(job: Job, simulation: Simulation) -> list[str]:
    begin = "" if simulation.measure_from_s is None else f' begin="{simulation.measure_from_s}"'
    request = f'<edgeData id="rsuplan" file="{simulation.file("edgedata.xml")}" excludeEmpty="true"{begin}/>'
    name = simulation.file("measure.add.xml")
    (job.out / name).write_text(f"<additional>\n    {request}\n</additional>\n", encoding="utf-8")
    return ["--additional-files", ",".join([*simulation.additional, name]), "--precision", "4"]


def _write_edges(path: Path, network: Network, tallies: Sequence[Tally]) -> None:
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
