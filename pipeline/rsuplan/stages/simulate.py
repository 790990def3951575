"""The simulate stage: measure the traffic that Eq. 1 needs.

It reads the network and any fitted routes, or the user's scenario, edgeData or traces. It writes each
edge's mean density and speed, and the files of its simulations.
"""

from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.sumo.net import read_network
from rsuplan.traffic.measure import (
    check_densities,
    read_user_traffic,
    simulate_traffic,
    warn_of_empty_freeways,
    write_edge_traffic,
)


def run(job: Job) -> None:
    """Read or simulate the traffic, and write each edge's mean density and speed."""
    network = read_network(job.file(paths.NETWORK))
    output = job.output(paths.EDGE_TRAFFIC)
    if job.study.traffic.edge_data or job.study.traffic.fcd:
        tallies = read_user_traffic(job, network)
        write_edge_traffic(output, network, tallies)
    else:
        tallies, statistics = simulate_traffic(job, network)
        density_veh_km = write_edge_traffic(output, network, tallies)
        check_densities(network, density_veh_km, statistics)
        if not (job.study.traffic.is_own or job.study.traffic.is_through):
            warn_of_empty_freeways(network, density_veh_km)
    job.counts["measured_s"] = round(sum(tally.seconds for tally in tallies))
