"""The network stage: from the clipped streets to a SUMO network.

It reads the streets stage's folder, and any traffic counts. It writes network.net.xml; main_roads.geojson if
any were inferred or named; and raised.json and raised.csv if the traffic called for more lanes or signals.
"""

from rsuplan.files.text import read_json
from rsuplan.network.build import build_from_network, build_from_streets
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.streets.roads import Streets


def run(job: Job) -> None:
    """Write the SUMO network, from the user's own network if the map is one, and else from the roads."""
    if job.file(paths.SOURCE_NETWORK).exists():
        build_from_network(job, read_json(job.file(paths.KEPT_STREETS)))
    else:
        streets, frame = Streets.load(job.file(paths.STREETS))
        build_from_streets(job, streets, frame)
