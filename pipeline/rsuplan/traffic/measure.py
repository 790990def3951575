"""Measuring each edge's density and speed, in simulations or in a user's edgeData and traces."""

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
from rsuplan.progress import collect_warnings, warn
from rsuplan.runs.job import Job
from rsuplan.settings.road_types import FREEWAYS
from rsuplan.sumo.net import Network
from rsuplan.sumo.relays import relay_types
from rsuplan.sumo.simulation import Simulation, SimulationStatistics, simulate, warn_if_unsteady
from rsuplan.traces.tally import Tally
from rsuplan.traces.trace import WHOLE, split_time_s, tally_trace
from rsuplan.traffic.edge_data import read_edge_data
from rsuplan.traffic.simulations import Purpose, lacks_vehicles, simulations

_AGREEMENT = 0.15
_DATED_S = 1e8  # a later time is a date, and no simulation's clock


def read_user_traffic(job: Job, network: Network) -> list[Tally]:
    """Return a tally for each of the study's edgeData files or traces."""
    traffic = job.study.traffic
    tallies = [_read_user_file(job, path, network) for path in traffic.edge_data + traffic.fcd]
    _warn_of_overlap(tallies)
    return tallies


def simulate_traffic(job: Job, network: Network) -> tuple[list[Tally], list[SimulationStatistics]]:
    """Run the study's simulations. Return each one's tally and statistics, and sum those in `job.counts`."""
    tallies, statistics = [], []
    for simulation in simulations(job, network, Purpose.MEASURING, job.study.traffic.seeds):
        counted = simulate(job, simulation, _edge_data_options(job, simulation))
        warn_if_unsteady(counted, is_own=job.study.traffic.is_own and not lacks_vehicles(job))
        try:
            with collect_warnings(quiet=True):  # they are meant for a user's file
                tally = read_edge_data(job.out / simulation.file("edgedata.xml"), network)
        except InputError as error:
            raise SumoError(f"sumo's output is incomplete. Is the disk full? {error}") from error
        tally.seconds, tally.through_junctions = counted.measured_s, not simulation.meso
        tallies.append(tally)
        statistics.append(counted)
        job.counts["model"] = "meso" if simulation.meso else "micro"
    job.counts.update(
        vehicles=sum(counted.vehicles for counted in statistics),
        mean_running=round(_mean(statistics, "mean_running"), 1),
        teleports=sum(counted.teleports for counted in statistics),
        gridlock_s=round(sum(counted.gridlock_s for counted in statistics)),
    )
    rare = {name: round(_mean(statistics, name), 1) for name in ("mean_parked", "mean_others")}
    rare["collisions"] = sum(counted.collisions for counted in statistics)
    job.counts.update({name: count for name, count in rare.items() if count})
    return tallies, statistics


def write_edge_traffic(path: Path, network: Network, tallies: Sequence[Tally]) -> NDArray[np.float64]:
    """Write the density and speed of the edges that were driven. Return every edge's vehicles per km."""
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


def check_densities(
    network: Network, density_veh_km: NDArray[np.float64], statistics: Sequence[SimulationStatistics]
) -> None:
    """Warn unless the edges' densities add up to about as many vehicles as SUMO had running."""
    on_roads = float(density_veh_km @ shapely.length(network.column("line"))) / 1000
    running = _mean(statistics, "mean_running")
    if abs(on_roads - running) > _AGREEMENT * running:
        warn(
            f"density × length gives {on_roads:,.1f} vehicles, but SUMO had {running:,.1f} running, so the "
            f"densities differ by {on_roads / running - 1:+.0%} in all. Look for vehicles that wait inside "
            "junctions or use roads closed to cars and buses, and for edges whose set length is not their "
            "drawn one."
        )


def warn_of_empty_freeways(network: Network, density_veh_km: NDArray[np.float64]) -> None:
    """Warn if local trips left most of a map's freeways empty, as where those only cross it."""
    lengths_m = network.whole_lengths_m() * np.isin(network.column("road_type"), list(FREEWAYS))
    if (empty_m := lengths_m[density_veh_km == 0].sum()) > lengths_m.sum() / 2:
        warn(
            f"nobody drove on {empty_m / 1000:,.1f} km of freeway, counting each direction, since short "
            'trips do not cross the map. [traffic] demand = "through" adds those that do.'
        )


def _read_user_file(job: Job, path: Path, network: Network) -> Tally:
    if job.study.traffic.edge_data:
        tally = read_edge_data(path, network)
    else:
        tally = tally_trace(
            path, network, (-math.inf, split_time_s(path)) if job.study.splits_trace else WHOLE
        )
    if tally.seconds <= 0 or not tally.vehicle_seconds.any():
        raise InputError(f"{path} shows no vehicle driving on any road of this network.")
    if tally.unrecorded_s:
        warn(
            f"{path.name} has breaks of {tally.unrecorded_s:,.0f} s in all, which are left out of the means."
        )
    return tally


def _warn_of_overlap(tallies: Sequence[Tally]) -> None:
    spans_s = sorted(tally.span_s for tally in tallies if tally.span_s[0] > _DATED_S)
    if any(later[0] < earlier[1] for earlier, later in pairwise(spans_s)):
        warn(
            "the traces overlap in time, but are averaged as separate recordings of all the traffic. "
            "If each holds different vehicles, join them into one file."
        )


def _mean(statistics: Sequence[SimulationStatistics], name: str) -> float:
    weights = [counted.measured_s for counted in statistics]
    return float(np.average([getattr(counted, name) for counted in statistics], weights=weights))


def _edge_data_options(job: Job, simulation: Simulation) -> list[str]:
    """Write the request for a simulation's edgeData, and return the options that make SUMO read it."""
    begin = "" if simulation.measure_from_s is None else f' begin="{simulation.measure_from_s}"'
    types = ""
    if job.study.traffic.is_own:
        types = f" vTypes={quoteattr(' '.join(relay_types(job.out / simulation.config)))}"
    output = simulation.file("edgedata.xml")
    request = f'<edgeData id="rsuplan" file="{output}" excludeEmpty="true"{begin}{types}/>'
    name = simulation.file("measure.add.xml")
    (job.out / name).write_text(f"<additional>\n    {request}\n</additional>\n", encoding="utf-8")
    return ["--additional-files", ",".join([*simulation.additional, name]), "--precision", "4"]
