"""The holdout stage: vehicle positions for the replay to judge layouts on.

It reads the network and any fitted routes, or the user's scenario or the later part of their traces.
It writes the positions as Parquet files, listed in traces.json.
"""

from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.sumo.net import read_network
from rsuplan.traffic.recording import record_positions
from rsuplan.traffic.simulations import Purpose


def run(job: Job) -> None:
    """Record traffic that no placement has seen."""
    network = read_network(job.file(paths.NETWORK))
    job.counts.update(record_positions(job, network, Purpose.HOLDOUT, 1))
