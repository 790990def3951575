"""The fit stage: find the routes and flows that every simulation draws on.

It reads the network, the roads' usual traffic and the study's counts. It writes the routes and, with counts,
those that matched and those that did not.
"""

from dataclasses import replace

import numpy as np

from rsuplan.counts.comparison import matched_layer, warn_of_compromises
from rsuplan.counts.counters import OUTSIDE, Counters, match_counts
from rsuplan.counts.roads import RoadArrays, read_roads
from rsuplan.files.geojson import write_layer
from rsuplan.files.tables import write_table
from rsuplan.kernels.arrays import Floats
from rsuplan.network.usual import usual_veh_h
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.traffic.fit.candidates import candidate_routes
from rsuplan.traffic.fit.estimate import Estimator
from rsuplan.traffic.fit.vehicles import save_routes


def run(job: Job) -> None:
    """Fit the flows on candidate routes to the usual volumes, to the study's counts, or to both in turn."""
    traffic = job.study.traffic
    roads = read_roads(job.file(paths.NETWORK))
    counters = match_counts(traffic, roads) if traffic.counts else None
    counted = counters.targets(counters.used)[0].sum(axis=0) > 0 if counters else np.zeros(len(roads), bool)
    routes = candidate_routes(roads, traffic, counted)
    usual = usual_veh_h(job, roads)
    estimator = Estimator(roads, routes, usual)
    if counters:
        routes = replace(routes, veh_h=_fit_counts(job, roads, estimator, counters))
    elif usual is not None:
        routes = replace(routes, veh_h=estimator.fit_usual(usual))
    save_routes(job.output(paths.FITTED_ROUTES), routes, roads.network)
    job.counts.update(routes=len(routes.veh_h), trips_an_hour=round(float(routes.veh_h.sum())))


def _fit_counts(job: Job, roads: RoadArrays, estimator: Estimator, counters: Counters) -> Floats:
    """Return each route's flow in a fit to the counts, and write how each count fared."""
    route_veh_h = estimator.fit(counters, counters.used)
    fitted_veh_h = counters.flows(estimator.passes.T @ route_veh_h)
    matched = matched_layer(roads, counters, fitted_veh_h, estimator.cross_validated(counters))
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
    )
    prior = "times_the_usual" if job.study.traffic.is_through else "times_the_profile"
    job.counts[prior] = round(estimator.level(counters, counters.used), 2)
    return route_veh_h
