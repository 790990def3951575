"""How well traffic is fitted to counts: `make counts`, or `make counts OPTIONS="wildau petworth"`.

All cases together take about an hour of one core, nearly all of it in SUMO.
"""

import argparse
import logging
import os
import sys
import tempfile
import time
from collections import Counter
from dataclasses import replace
from functools import partial
from pathlib import Path
from xml.etree import ElementTree as ET

import numpy as np
import pandas as pd

import rsuplan
from rsuplan.counts.comparison import scores
from rsuplan.counts.counters import match_counts
from rsuplan.counts.read import read_entered
from rsuplan.counts.roads import read_roads
from rsuplan.progress import collect_warnings
from rsuplan.runs import paths
from rsuplan.runs.target import open_target
from rsuplan.sumo.net import read_network
from rsuplan.sumo.programs import sumo_home
from rsuplan.sumo.simulation import write_config
from rsuplan.traffic.fit.candidates import candidate_routes
from rsuplan.traffic.fit.estimate import Estimator
from rsuplan.traffic.fit.vehicles import load_routes, write_vehicles
from tests.benchmarks import through
from tests.benchmarks.measure import measure
from tests.benchmarks.pipeline import MUSEUM
from tests.support.paths import SHARED
from tests.support.runs import ok, read_json, run
from tests.support.scenarios import sumo_program

WILDAU = {"map.file": SHARED / "counts/wildau/wildau.net.xml"}
WILDAU_COUNTS = {"traffic.counts": SHARED / "counts/wildau/counts.xml"}
TIGER = {"map.file": SHARED / "maps/tiger/tl_2018_11001_roads.zip"}
DOWNTOWN = TIGER | {"map.bbox": "-77.05,38.895,-77.01,38.915"}
# No constant of the fit was chosen with this area in view.
PETWORTH = TIGER | {"map.bbox": "-77.04,38.935,-77.01,38.96"}
DAILY = {"traffic.counts": SHARED / "counts/dc_aadt.csv", "traffic.hour_share": 0.055}
APPROACHES = {"traffic.counts": SHARED / "counts/dc_approaches.csv"}
QUARTER = {"traffic.held_out_share": 0.25}
BOLOGNA = SHARED / "scenarios/bologna_acosta"


def cpu_s(action):
    """Return the CPU time of an action in this process, and in the programs that it starts."""
    own, before = time.process_time(), os.times()
    action()
    after = os.times()
    children = after.children_user + after.children_system - before.children_user - before.children_system
    return time.process_time() - own, children


def words(score):
    change = score["modelled_veh_h"] / score["counted_veh_h"] - 1
    return (
        f"{score['counts']} counts: GEH under 5 at {score['geh_under_5']:.0%}, within a factor of 2 at "
        f"{score['within_factor_2']:.0%}, total {change:+.1%}"
    )


def simulated(root, area, counts):
    """Fit and simulate, and print the scores and times. The fit's time includes its part of `network`."""
    is_new = not root.exists()
    if is_new:  # without counts first, to time what they add
        run(root, area, until="streets")
        plain_s = sum(cpu_s(lambda: run(root, area, until="network")))
    network_s = sum(cpu_s(lambda: run(root, area | counts, until="network")))
    run(root, area | counts, until="graph")
    fit_s = sum(cpu_s(lambda: run(root, area | counts, until="fit")))
    _, sumo_s = cpu_s(lambda: run(root, area | counts, until="simulate"))
    records = run(root, area | counts, until="counters")
    for group, score in read_json(root / "counters/scores.json").items():
        print(f"  {group}: {words(score)}")
    traffic = records["simulate"]
    jam = next((warning for warning in traffic.warnings if "jammed" in warning), "no jam warning")
    collisions = ET.parse(root / "traffic/simulation.statistics.xml").find("safety").get("collisions")
    vehicles, teleports = traffic.counts["vehicles"], traffic.counts["teleports"]
    print(f"  {vehicles:,} vehicles, {teleports:,} teleports, {collisions} collisions")
    print(f"  {jam}\n  network: {records['network'].counts}\n  fit: {records['fit'].counts}")
    if is_new:
        print(f"  CPU: the fit {fit_s + max(network_s - plain_s, 0):.1f} s, SUMO {sumo_s:.1f} s")


def wildau(scratch):
    """Wildau's hourly counts by edge, on its own network."""
    simulated(scratch / "wildau", WILDAU, WILDAU_COUNTS)


def downtown(scratch):
    """Downtown Washington on TIGER, daily counts at 5.5% an hour."""
    simulated(scratch / "downtown", DOWNTOWN, DAILY)


def held_out(scratch):
    """The same, with a quarter of the counts kept from the network and the fit."""
    simulated(scratch / "held-out", DOWNTOWN, DAILY | QUARTER)


def petworth(scratch):
    """A residential part of Washington, likewise."""
    simulated(scratch / "petworth", PETWORTH, DAILY | QUARTER)


def approaches(scratch):
    """Downtown Washington, the evening peak's counts of junction approaches."""
    simulated(scratch / "approaches", DOWNTOWN, APPROACHES)


def route_sampler(scratch):
    """routeSampler.py on the same network, candidates and counts. Both are scored on 900 s of routes."""
    for name, area, counts in (("Downtown", DOWNTOWN, DAILY), ("Petworth", PETWORTH, DAILY)):
        root, settings = scratch / f"sampler-{name}", area | counts | QUARTER
        run(root, settings, until="graph")
        traffic = open_target(None, settings)[0].traffic.model_copy(update={"warmup_s": 0, "duration_s": 900})
        # Ours pays for its start, the matching, the candidates and four more fits too.
        script = "import sys; from tests.benchmarks.counts import fit_only; fit_only(*sys.argv[1:])"
        ours = measure([sys.executable, "-c", script, root])
        roads = read_roads(root / paths.NETWORK)
        with collect_warnings(quiet=True):
            counters = match_counts(traffic, roads)
        sections, veh_h, _ = counters.targets(counters.used)
        names = roads.network.column("edge_id")
        candidates = candidate_routes(roads, traffic, sections.sum(axis=0) > 0)
        routes = np.split(names[candidates.edges], candidates.starts[1:-1])
        rows = (f'<route id="{number}" edges="{" ".join(edges)}"/>\n' for number, edges in enumerate(routes))
        (scratch / "candidates.rou.xml").write_text(f"<routes>\n{''.join(rows)}</routes>\n")
        # It takes counts by edge only, so a road's is split evenly.
        each = (sections.T @ (veh_h / sections.sum(axis=1))) / np.maximum(sections.sum(axis=0), 1)
        rows = (
            f'<edge id="{names[edge]}" entered="{round(each[edge] / 4)}"/>\n'
            for edge in np.unique(sections.indices)
        )
        (scratch / "counts.xml").write_text(
            f'<data><interval begin="0" end="900">\n{"".join(rows)}</interval></data>'
        )

        results = {"rsuplan": (root.with_suffix(".rou.xml"), ours)}
        for label, extra in (("routeSampler", []), ("routeSampler --optimize full", ["--optimize", "full"])):
            output = scratch / f"{name}-{len(extra)}.rou.xml"
            command = [sys.executable, sumo_home() / "tools/routeSampler.py", "-r", "candidates.rou.xml"]
            command += ["--edgedata-files", "counts.xml", "-o", output, "--seed", 1, *extra]
            results[label] = output, measure(command, cwd=scratch)
        counted = counters.table["veh_h"].to_numpy()
        alone_s, _ = cpu_s(partial(fit_alone, root, roads, candidates, counters, traffic))
        print(
            f"  {name}: of rsuplan's time, one fit to given candidates and its vehicles take {alone_s:.1f} s"
        )
        for label, (path, took) in results.items():
            driven = Counter()
            for vehicle in ET.parse(path).iter("vehicle"):
                if vehicle.get("departPos") != "random_free":  # those of ours that are under way at the start
                    driven.update(vehicle.find("route").get("edges").split())
            flows = 4.0 * np.array([driven[edge] for edge in names])
            modelled = counters.flows(flows)
            both_ways = flows + np.where(roads.twins >= 0, flows[roads.twins], 0)
            never = np.mean(both_ways[roads.twins < np.arange(len(roads))] == 0)
            print(f"  {name}, {label}: {took.cpu_s:.1f} s of CPU, {never:.2%} of roads never driven")
            for group, rows in (("fitted", counters.used), ("held out", ~counters.used)):
                print(f"    {group}: {words(scores(modelled[rows], counted[rows]))}")


def fit_alone(root, roads, candidates, counters, traffic):
    """Do what routeSampler does: go from candidates and counts to a file of vehicles."""
    routes = replace(candidates, veh_h=Estimator(roads, candidates).fit(counters, counters.used))
    write_vehicles(root.with_suffix(".alone.rou.xml"), routes, roads.network, traffic, 1)


def fit_only(folder):
    """Fit a run whose network is built, and draw 900 s of vehicles. `route_sampler` times it as a process."""
    root = Path(folder)
    run(root, {}, until="fit", target=root)
    traffic = open_target(root, {"traffic.warmup_s": 0})[0].traffic
    network = read_network(root / paths.NETWORK)
    write_vehicles(
        root.with_suffix(".rou.xml"), load_routes(root / paths.FITTED_ROUTES, network), network, traffic, 1
    )


def bologna(scratch):
    """Return the scenario's busy hour, with its signal plans in its network, where a fit finds them too."""
    network, config = scratch / "bologna.net.xml", scratch / "bologna.sumocfg"
    plans = BOLOGNA / "acosta_tls.add.xml"
    sumo_program(
        "netconvert", "-s", BOLOGNA / "acosta_buslanes.net.xml", "-i", plans, "-o", network, cwd=scratch
    )
    files = {"route-files": BOLOGNA / "acosta.rou.xml", "additional-files": BOLOGNA / "acosta_vtypes.add.xml"}
    write_config(config, {"net-file": network, **files, "end": 3600})
    return config


def recovery(scratch):
    """Counts from a known simulation at a fifth of its edges, and its densities on the rest."""
    known = {
        "Bologna": (bologna(scratch), {}),
        "Museum District": (MUSEUM, {"traffic.profile": "peak", "traffic.duration_s": 3600, "seed": 7}),
    }
    for name, (target, settings) in known.items():
        truth = scratch / f"known-{name}"
        run(truth, settings, until="simulate", target=target)
        roads = read_roads(truth / paths.NETWORK)
        names = roads.network.column("edge_id")
        for_cars = np.flatnonzero(roads.lanes)
        counted = np.random.default_rng(1).choice(for_cars, len(for_cars) // 5, replace=False)
        flows = read_entered(truth / "traffic/simulation.edgedata.xml")
        counts = scratch / f"{name}.csv"
        pd.DataFrame(
            {"edge_id": names[counted], "veh_h": [flows.get(edge, 0) for edge in names[counted]]}
        ).to_csv(counts, index=False)
        rest = np.setdiff1d(for_cars, counted)
        lengths_m, true = roads.lengths_m[rest], densities(truth, names[rest])
        print(f"  {name}: {len(counted)} edges counted, {len(rest)} judged")
        rivals = {"with counts": {"traffic.counts": counts}, "normal profile": {}}
        for label, traffic in rivals.items():
            root = scratch / f"{name}-{label}"
            records = run(
                root,
                {"map.file": truth / paths.NETWORK, "traffic.duration_s": 1800} | traffic,
                until="simulate",
            )
            print(
                f"    {label}: {density_words(densities(root, names[rest]), true, lengths_m)}",
                records["simulate"].warnings or "",
            )
        again = scratch / f"{name}-again"
        run(
            again,
            settings | {"seed": 8} | ({"traffic.duration_s": 1800} if settings else {}),
            until="simulate",
            target=target,
        )
        floor = density_words(densities(again, names[rest]), true, lengths_m)
        print(f"    the known demand, another seed: {floor}")


def densities(root, names):
    table = pd.read_csv(root / "traffic/edges.csv", dtype={"edge_id": str}).set_index("edge_id")
    return table["density_veh_km"].reindex(names, fill_value=0).to_numpy()


def density_words(found, true, lengths_m):
    driven = true > 0
    low, high = np.sort([found, true], axis=0)
    return (
        f"absolute error {np.abs(found - true) @ lengths_m / (true @ lengths_m):.0%} of the vehicles, "
        f"median error {np.median(np.abs(found - true)[driven] / true[driven]):.0%}, "
        f"within a factor of 2 at {np.mean((high <= 2 * low)[driven]):.0%}, "
        f"total {found @ lengths_m / (true @ lengths_m) - 1:+.0%}"
    )


def profiles(scratch):
    """The three profiles with no counts, against downtown Washington's counts at each one's hour."""
    for profile in ("light", "normal", "peak"):
        root, settings = scratch / f"plain-{profile}", DOWNTOWN | {"traffic.profile": profile}
        run(root, settings, until="simulate")
        roads = read_roads(root / paths.NETWORK)
        traffic = open_target(None, settings | {"traffic.counts": DAILY["traffic.counts"]})[0].traffic
        with collect_warnings(quiet=True):
            counters = match_counts(traffic, roads)
        flows = read_entered(root / "traffic/simulation.edgedata.xml")
        modelled = counters.flows(np.array([flows.get(edge, 0) for edge in roads.network.column("edge_id")]))
        score = scores(modelled, counters.table["veh_h"].to_numpy())
        print(f"  {profile}, {traffic.hour_share:.1%} an hour: {words(score)}")


def layouts(scratch):
    """Downtown's layouts, placed with and without counts, and both judged on the fitted traffic."""
    fitted, plain = scratch / "downtown", scratch / "plain-normal"
    for share in (1.0, 0.2, 0.05):
        logging.getLogger("rsuplan").setLevel(logging.ERROR)  # a command puts it back
        goals = {
            "placement.budgets": [15, 25, "95%"],
            "placement.algorithms": "search",
            "delay.equipped_share": share,
        }
        rsuplan.run(out=fitted, settings=DOWNTOWN | DAILY | goals, until="place")
        rsuplan.run(out=plain, settings=DOWNTOWN | goals, until="place")
        sites = rsuplan.open_run(plain).sites().set_index("site_id").geometry
        for name, layout in rsuplan.open_run(plain).layouts().items():
            units = scratch / f"{name}-{round(100 * share)}.csv"
            rows = [(*sites[unit.site_id].coords[0], unit.kind) for unit in layout.rsus]
            pd.DataFrame(rows, columns=["lon", "lat", "kind"]).to_csv(units, index=False)
            folder = (
                ok("evaluate", fitted, units, "--no-replay").stdout.rpartition("Layers and map:")[2].strip()
            )
            judged, own = read_json(Path(folder, "evaluation.json")), rsuplan.open_run(fitted).layouts()[name]
            print(
                f"  {share:.0%} equipped, {name}: without counts costs {layout.cost:g}, claims "
                f"{layout.covered / layout.segments:.1%} and covers {judged['covered'] / own.segments:.1%}; "
                f"with counts costs {own.cost:g} and covers {own.covered / own.segments:.1%}"
            )


CASES = {
    case.__name__.replace("_", "-"): case
    for case in (
        *(wildau, downtown, held_out, petworth, approaches, route_sampler, recovery, profiles, layouts),
        *(
            through.no_counts,
            through.folds,
            through.streets,
            through.plans,
            through.elsewhere,
            through.county,
        ),
    )
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"of {', '.join(CASES)} (default: all)")
    parser.add_argument("--out", type=Path, help="keep the runs in this folder")
    arguments = parser.parse_args()
    if unknown := set(arguments.cases) - CASES.keys():
        parser.error(f"no case {min(unknown)}")
    if not SHARED.is_dir():
        sys.exit(f"The reference data is not in {SHARED}.")
    with tempfile.TemporaryDirectory() as temporary:
        scratch = (arguments.out or Path(temporary)).resolve()
        scratch.mkdir(parents=True, exist_ok=True)
        for name in arguments.cases or CASES:
            logging.getLogger("rsuplan").setLevel(logging.ERROR)
            print(f"{name}: {CASES[name].__doc__}", flush=True)
            CASES[name](scratch)


if __name__ == "__main__":
    main()
