"""The fit stage: match the counts, and find the routes and flows that every simulation draws on."""

from dataclasses import replace

import geopandas as gpd
import numpy as np

from rsuplan.counts.counters import OUTSIDE, Counters, match_counts, some_of
from rsuplan.counts.roads import Floats, Roads, read_roads
from rsuplan.counts.scores import GOOD_GEH, geh
from rsuplan.files.geojson import write_layer
from rsuplan.files.tables import write_table
from rsuplan.progress import warn
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.traffic.fit_candidates import candidate_routes
from rsuplan.traffic.fit_estimate import Estimator
from rsuplan.traffic.fit_vehicles import save_routes

MATCHED_FILE = "matched.geojson"
FOLDS = 4


def run(job: Job) -> None:
    """Write the routes, the counts that matched, and those that did not."""
    traffic = job.study.traffic
    roads = read_roads(job.root / paths.NETWORK)
    counters = match_counts(traffic, roads)
    sections = counters.targets(counters.used)[0]
    routes = candidate_routes(roads, traffic, sections.sum(axis=0) > 0)
    estimator = Estimator(roads, routes, counters)
    routes = replace(routes, veh_h=estimator.fit(counters.used))
    save_routes(job.out / "routes.parquet", routes, roads.network)

    fitted_veh_h = counters.flows(estimator.passes.T @ routes.veh_h)
    _write_matched(job, roads, counters, fitted_veh_h, _cross_validated(estimator, counters))
    unmatched = counters.unmatched.round({"veh_h": 1})
    write_table(job.out / "unmatched.csv", unmatched.to_dict("records"), columns=list(unmatched))
    _warn_of_compromises(job, counters, fitted_veh_h)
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


def _cross_validated(estimator: Estimator, counters: Counters) -> Floats:
    """Return each count's flow in a fit that left its quarter of the counts out."""
    veh_h = np.full(len(counters.table), np.nan)
    used = counters.used
    folds = np.unique(counters.folds(), return_inverse=True)[1] % FOLDS
    for fold in np.unique(folds[used]):
        left_out = used & (folds == fold)
        if (rest := used & ~left_out).any():
            veh_h[left_out] = counters.flows(estimator.passes.T @ estimator.fit(rest))[left_out]
    return veh_h


def _write_matched(
    job: Job, roads: Roads, counters: Counters, fitted_veh_h: Floats, unseen_veh_h: Floats
) -> None:
    table, weights = counters.table, (counters.shares @ counters.sections).sorted_indices()
    rows = np.split(np.arange(weights.nnz), weights.indptr[1:-1])
    names = roads.network.column("edge_id")
    columns = {
        "row": table["row"],
        "street": table["street"],
        "road": table["road"],
        "bearing": table["bearing"],
        "daily": table["is_daily"],
        "held_out": table["held_out"],
        "counted_veh_h": table["veh_h"].round(1),
        "fitted_veh_h": fitted_veh_h.round(1),
        "cross_validated_veh_h": unseen_veh_h.round(1),
        "edges": [" ".join(names[weights.indices[row]]) for row in rows],
        "edge_weights": [weights.data[row].round(6).tolist() for row in rows],
    }
    layer = gpd.GeoDataFrame(columns, geometry=table["point"].to_numpy())
    write_layer(job.out / MATCHED_FILE, layer, roads.network.frame)


def _warn_of_compromises(job: Job, counters: Counters, fitted_veh_h: Floats) -> None:
    table = counters.table.assign(geh=geh(fitted_veh_h, counters.table["veh_h"].to_numpy()))[counters.used]
    if len(missed := table[table["geh"] >= GOOD_GEH].sort_values("geh", ascending=False)):
        warn(
            f"counts contradict each other or the map, so the fit is a compromise at {len(missed):,} of "
            f"{len(table):,}: {some_of(missed)}. Check them in the layer of counters."
        )
