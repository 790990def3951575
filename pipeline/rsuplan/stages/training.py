"""The training stage: vehicle positions for the objective `vehicles` to learn from.

It reads the network and any fitted routes, or the user's scenario or their traces.
It writes the positions as Parquet files, listed in traces.json.
"""

from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.sumo.net import read_network
from rsuplan.traffic.recording import record_positions
from rsuplan.traffic.simulations import Purpose


def run(job: Job) -> None:
    """Record the traffic that units are placed by."""
    network = read_network(job.file(paths.NETWORK))
    job.counts.update(record_positions(job, network, Purpose.TRAINING, job.study.replay.training_seeds))
