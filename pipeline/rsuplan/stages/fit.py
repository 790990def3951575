"""The fit stage: match the counts, and find the routes and flows that every simulation draws on.

It reads the network and the study's counts. It writes the routes, the counts that matched, and those that
did not.
"""

from dataclasses import replace

from rsuplan.counts.comparison import matched_layer, warn_of_compromises
from rsuplan.counts.counters import OUTSIDE, match_counts
from rsuplan.counts.roads import read_roads
from rsuplan.files.geojson import write_layer
from rsuplan.files.tables import write_table
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.traffic.fit.candidates import candidate_routes
from rsuplan.traffic.fit.estimate import Estimator
from rsuplan.traffic.fit.vehicles import save_routes


def run(job: Job) -> None:
    """Fit the flows on candidate routes to the study's counts."""
    traffic = job.study.traffic
    roads = read_roads(job.root / paths.NETWORK)
    counters = match_counts(traffic, roads)
    sections = counters.targets(counters.used)[0]
    routes = candidate_routes(roads, traffic, sections.sum(axis=0) > 0)
    estimator = Estimator(roads, routes, counters)
    routes = replace(routes, veh_h=estimator.fit(counters.used))
    save_routes(job.output(paths.FITTED_ROUTES), routes, roads.network)

    fitted_veh_h = estimator.at_counters(routes.veh_h)
    matched = matched_layer(roads, counters, fitted_veh_h, estimator.cross_validated())
    write_layer(job.output(paths.MATCHED_COUNTS), matched, roads.network.frame)
    unmatched = counters.unmatched.round({"veh_h": 1})
    write_table(job.output(paths.UNMATCHED_COUNTS), unmatched.to_dict("records"), columns=list(unmatched))
    warn_of_compromises(counters, fitted_veh_h)
    outside = int((unmatched["reason"] == OUTSIDE).sum())
    job.counts.update(
        matched=len(counters.table),
        daily=int(counters.table["is_daily"].sum()),
        unmatched=len(unmatched) - outside,
        outside_the_map=outside,
        routes=len(routes.veh_h),
        trips_an_hour=round(float(routes.veh_h.sum())),
        times_the_profile=round(estimator.level(counters.used), 2),
    )
