"""Cases of `make counts` for through traffic: with no counts, and as the prior of a fit."""

import sys
import time
from functools import partial
from pathlib import Path
from unittest import mock

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from scipy.stats import spearmanr

import rsuplan
from rsuplan.counts.counters import match_counts
from rsuplan.counts.read import read_entered
from rsuplan.counts.roads import read_roads
from rsuplan.progress import collect_warnings
from rsuplan.runs import paths
from rsuplan.runs.target import open_target
from rsuplan.streets.formats import identify
from rsuplan.streets.prepare import prepare_streets
from rsuplan.streets.roads import lines_of
from rsuplan.streets.usual import usual_traffic
from rsuplan.traffic.fit.estimate import Estimator
from rsuplan.traffic.fit.vehicles import load_routes
from tests.benchmarks.measure import measure
from tests.support.maps import as_edges, write_shapefile_zip
from tests.support.paths import SHARED
from tests.support.runs import RSUPLAN, ok, options, read_json, run

WASHINGTON = SHARED / "maps/tiger/tl_2018_11001_roads.zip"
COUNTS = SHARED / "counts/dc_aadt.csv"
THROUGH = {"traffic.demand": "through", "network.main_roads": "infer"}
# The estimate's constants were chosen on downtown and five other districts, and on none of these six.
BOXES = {
    "Tenleytown": "-77.095,38.935,-77.06,38.96",
    "Capitol Hill": "-77.01,38.878,-76.975,38.902",
    "Brookland": "-77.005,38.915,-76.97,38.94",
}
SET_ASIDE = {
    "Anacostia": "-76.995,38.85,-76.955,38.875",
    "Georgetown": "-77.085,38.903,-77.052,38.93",
    "Brightwood": "-77.04,38.96,-77.005,38.985",
}
DOWNTOWN = {"Downtown": "-77.05,38.895,-77.01,38.915"}
SHORT = {"traffic.warmup_s": 120, "traffic.duration_s": 300}  # the roads are full from the start
FOLDS = 4


def district(box):
    return THROUGH | {"map.file": WASHINGTON, "map.bbox": box}


def at_counters(root, box):
    """Return the table of Washington's counts on a run's network, with the `simulated` flow at each."""
    roads = read_roads(root / paths.NETWORK)
    traffic = open_target(None, district(box) | {"traffic.counts": COUNTS})[0].traffic
    with collect_warnings(quiet=True):
        counters = match_counts(traffic, roads)
    entered = read_entered(root / "traffic/simulation.edgedata.xml")
    flows = np.array([entered.get(edge, 0) for edge in roads.network.column("edge_id")])
    return counters.table.assign(simulated=counters.flows(flows))


def within_2(table):
    return (table["simulated"] / table["veh_h"]).between(0.5, 2).mean()


def is_jammed(records):
    return any("jammed" in warning for warning in records["simulate"].warnings)


def no_counts(scratch):
    """Through traffic with no counts, as simulated, beside Washington's daily counts."""
    for name, box in (BOXES | SET_ASIDE | DOWNTOWN).items():
        records = run(scratch / f"through-{name}", district(box), until="simulate")
        table = at_counters(scratch / f"through-{name}", box)
        rank = spearmanr(table["simulated"], table["veh_h"])[0]
        print(
            f"  {name}: {len(table)} counts, rank correlation {rank:.2f}, total "
            f"{table['simulated'].sum() / table['veh_h'].sum():.2f} times, {within_2(table):.0%} within a "
            f"factor of 2, {'jammed' if is_jammed(records) else 'no jam'}",
            flush=True,
        )


# The fit's own four folds take most of its time, and change no route.
@mock.patch.object(Estimator, "cross_validated", lambda _, counters: np.full(len(counters.table), np.nan))
def held_out(scratch, column):
    """Fit and simulate each district once for each fold. Counts with one value of a column fold together."""
    counts = pd.read_csv(COUNTS)
    for name, box in (BOXES | DOWNTOWN).items():
        west, south, east, north = map(float, box.split(","))
        inside = counts["lon"].between(west, east) & counts["lat"].between(south, north)
        groups = pd.factorize(counts[column].where(inside))[0]
        fold_of = np.where(inside, np.random.default_rng(0).permutation(groups.max() + 1)[groups] % FOLDS, -1)
        root, judged, jams = scratch / f"held-out-{name}", [], 0
        for fold in range(FOLDS):
            counts[fold_of != fold].to_csv(scratch / "rest.csv", index=False)
            settings = district(box) | SHORT | {"traffic.counts": scratch / "rest.csv"}
            jams += is_jammed(run(root, settings, until="simulate"))
            table = at_counters(root, box)
            rows = table["row"].str.extract(r"(\d+)")[0].astype(int) - 2  # the first is on line 2
            judged.append(table[fold_of[rows] == fold])
        table = pd.concat(judged)
        print(
            f"  {name}: {within_2(table):.0%} of {len(table)} within a factor of 2, {jams} jams", flush=True
        )


def folds(scratch):
    """Each quarter of the counts in turn, kept from the network and the fit, as simulated."""
    held_out(scratch, "lon")


def streets(scratch):
    """Each quarter of the counted streets in turn, likewise."""
    held_out(scratch, "street")


def plans(scratch):
    """Layouts for vehicles among buildings, planned with and without counts, replayed on counted traffic."""
    goal = {"radio.model": "sight", "radio.buildings": "blocks", "placement.objective": "vehicles"}
    goal |= {"placement.budgets": 25, "placement.algorithms": "search", "delay.equipped_share": 0.2}
    goal |= SHORT | {"replay.training_seeds": 2}
    for name in ("Tenleytown", "Brookland"):
        plain, fitted = scratch / f"plan-{name}", scratch / f"plan-counted-{name}"
        settings = district(BOXES[name]) | goal
        rsuplan.run(out=plain, settings=settings, until="place")
        rsuplan.run(
            out=fitted, settings=settings | {"traffic.counts": COUNTS, "replay.enabled": True}, until="replay"
        )
        for label, root in (("without", plain), ("with", fitted)):
            opened = rsuplan.open_run(root)
            sites, (layout,) = opened.sites().set_index("site_id").geometry, opened.layouts().values()
            rows = [(*sites[unit.site_id].coords[0], unit.kind) for unit in layout.rsus]
            units = scratch / f"{name}-{label}.csv"
            pd.DataFrame(rows, columns=["lon", "lat", "kind"]).to_csv(units, index=False)
            folder = ok("evaluate", fitted, units).stdout.rpartition("Layers and map:")[2].strip()
            delivery = read_json(Path(folder, "evaluation.json"))["replay"]["delivery"]
            print(f"  {name}, planned {label} counts: delivers {delivery:.1%}", flush=True)


def elsewhere(scratch):
    """Vehicles a day on each class of road, on routes, in places that have no counts here."""
    places = {
        "Floyd County": {"map.file": SHARED / "maps/tiger/tl_2020_51063_edges"},
        "Krems": {"map.file": SHARED / "maps/osm/krems_josm.osm.gz"},
        "Museum District": {"map.file": SHARED / "maps/houston/museum_district.graphml"},
    }
    for name, settings in places.items():
        root = scratch / f"through-{name}"
        counts = run(root, THROUGH | settings, until="fit")["network"].counts
        roads = read_roads(root / paths.NETWORK)
        routes = load_routes(root / paths.FITTED_ROUTES, roads.network)
        veh_day = 2 * (routes.passes(len(roads)).T @ routes.veh_h) / 0.055
        means = {
            str(kind): round(np.average(veh_day, weights=roads.lengths_m * (roads.types == kind)))
            for kind in np.unique(roads.types)
        }
        print(f"  {name}: {counts['signals']} signals, {counts.get('main_road_km', 0)} km inferred, {means}")


def write_county(path, copies):
    """Write copies of Washington's streets around the real one, as TIGER EDGES. Return how many edges."""
    settings = open_target(WASHINGTON, {})[0].map
    city = prepare_streets(identify(settings.file), "Washington", None, settings)
    # The city is a diamond with sides of 16 km, so its copies lie along the diagonals.
    places = np.array([divmod(copy, 6) for copy in range(copies)]) - 2
    lines = np.concatenate(
        [
            shapely.transform(lines_of(city.streets.roads), partial(np.add, shift_m))
            for shift_m in places @ [(11_400, 11_400), (11_400, -11_400)]
        ]
    )
    columns = {
        "MTFCC": [road.road_type for road in city.streets.roads] * copies,
        "FULLNAME": [road.name for road in city.streets.roads] * copies,
    }
    layer = gpd.GeoDataFrame(columns, geometry=shapely.transform(lines, city.frame.to_map))
    write_shapefile_zip(path, as_edges(layer))
    return len(layer)


def estimate_all(path):
    """Estimate the usual volume of every road in a file, and print the time that this alone takes."""
    settings = open_target(Path(path), {})[0].map
    streets = prepare_streets(identify(settings.file), "the county", None, settings).streets
    began = time.perf_counter()
    usual_traffic(streets)
    print(f"{time.perf_counter() - began:.0f} s")


def county(scratch):
    """Through traffic in a district of a county with over 500,000 edges, and the estimate for all of it."""
    path = scratch / "tl_2018_11001_edges.zip"
    print(f"  The county has {write_county(path, 31):,} edges.", flush=True)
    area = {"map.file": path, "map.bbox": BOXES["Tenleytown"]}
    took = {}
    for name, settings in (("local", area), ("through", area | THROUGH)):
        took[name] = measure([*RSUPLAN, "network", "--out", scratch / f"county-{name}", *options(settings)])
    root = scratch / "county-through"
    rest = measure([*RSUPLAN, "simulate", root])
    stages = read_json(root / "manifest.json")["stages"]
    estimate_s = took["through"].wall_s - took["local"].wall_s + stages["fit"]["seconds"]
    print(
        f"  A district: the estimate, raising the network and the fit add {estimate_s:.0f} s, beside "
        f"{stages['simulate']['sumo_seconds']:.0f} s for one simulation. The run takes "
        f"{max(took['through'].peak_mb, rest.peak_mb):,.0f} MB.",
        flush=True,
    )
    script = "import sys; from tests.benchmarks.through import estimate_all; estimate_all(sys.argv[1])"
    whole = measure([sys.executable, "-c", script, path])
    print(
        f"  Every road's usual volume: {whole.stdout.strip()}, and {whole.peak_mb:,.0f} MB with the reading"
    )
