"""The model `sight`: against ray tracing, its speed, and the solvers on its tables. Each yields Rows."""

import time
import timeit
from functools import partial
from itertools import pairwise, product

import numpy as np
import shapely

import rsuplan
from rsuplan.model.obstacles import CLEARANCE_M, index_obstacles
from rsuplan.model.radio import Radio
from rsuplan.saved_run import SavedRun
from rsuplan.settings.overrides import make_study
from rsuplan.terrain.ground import read_ground
from tests.benchmarks.copies import BLOCKS, measure_stages, write_copies
from tests.benchmarks.measure import Row, measure, needs_data
from tests.benchmarks.pipeline import LOCAL, MUSEUM, PORTO_ALEGRE, stages_of
from tests.benchmarks.solvers import solved, warm_up
from tests.solvers.instances import INSTANCES
from tests.support.maps import write_osm_grid
from tests.support.paths import ROOT, SHARED
from tests.support.rasters import write_raster
from tests.support.runs import RSUPLAN, ok, read_csv, read_json

TOWNS = {name: SHARED / "towns" / name for name in ("helsinki", "erlangen", "midtown", "ingolstadt")}
DEMO = ROOT / "maps/demo.toml"


@needs_data
def rays(scratch):
    for name, town in TOWNS.items():
        scores = []
        for options in ((), ("--buildings", "blocks"), ("--radio", "disc")):
            ok("survey", town / "study.toml", town / "rays.csv", "--out", scratch / name, *options)
            scores.append(read_json(scratch / name / "survey/rays.json")["agreement"]["f1"])
        measured = "footprints {:.3f}, blocks {:.3f}, disc {:.3f}".format(*scores)
        yield Row(
            f"F1 against ray tracing: {name}",
            "0.90 and 0.79",
            measured,
            scores[0] >= 0.9 and scores[1] >= 0.79,
        )


@needs_data
def drive(scratch):
    """The presets' ranges against a drive test of LTE-V2X, whose sender counts as a wireless unit."""
    modena = SHARED / "drives/modena"
    survey = ["survey", modena / "tracks.geojson", modena / "drive.csv", "--out", scratch]
    survey += ["--buildings", modena / "track_blocks.geojson"]
    rules = {
        "cv2x, 300 m clear and 100 m blocked": ["--set", "preset=cv2x"],
        "field's wireless unit, 300 m and 52 m": ["--radio", "sight"],
        "field's cabled unit, 1,000 m and 95 m": ["--radio", "sight", "--set", "radio.wireless_range_m=1000"],
        "a disc of 300 m": [],
        "a disc of 1,000 m": ["--set", "radio.wireless_range_m=1000"],
    }
    agreements = {}
    for rule, options in rules.items():
        ok(*survey, *options)
        result = read_json(scratch / "survey/drive.json")
        agreements[rule] = result["agreement"]
    fit = result["best_fit"]["wireless"]["sight"]
    agreements[f"the best fit, {fit['range_m']:g} m and {fit['blocked_range_m']:g} m"] = fit["agreement"]
    for rule, found in agreements.items():
        measured = (
            f"{found['share']:.1%} right, F1 {found['f1']:.3f}; {found['predicted_unheard']:,} promised and "
            f"not heard, {found['heard_unpredicted']:,} heard and not promised"
        )
        yield Row(f"Modena's {result['readings']:,} readings: {rule}", "", measured, None)


def sight_tests(scratch):
    """Every pair of sites within 1,000 m, in Ingolstadt or, without the data, among the demo's blocks."""
    study = TOWNS["ingolstadt"] / "study.toml" if SHARED.is_dir() else DEMO
    run = rsuplan.run(study, out=scratch, settings={"radio.model": "sight"}, until="buildings").folder
    shapes, xy_m = SavedRun.open(run).buildings.shapes, SavedRun.open(run).graph.xy_m
    starts, ends = xy_m[np.array(np.nonzero(np.hypot(*(xy_m[:, None] - xy_m).T) <= 1000))]
    starts, ends = (own[(starts != ends).any(axis=1)] for own in (starts, ends))
    radio, tree = Radio((0, 0), 0, index_obstacles(shapes)), shapely.STRtree(shapes)
    lines = shapely.linestrings(np.stack([starts, ends], axis=1))
    radio.clear(starts[:9], ends[:9])  # loads the compiled code
    times = [time.perf_counter()]
    clear = radio.clear(starts, ends)
    times.append(time.perf_counter())
    tree.query(lines, predicate="intersects")  # its quickest test, which knows no clearance
    times.append(time.perf_counter())
    blocked = np.unique(tree.query(lines, predicate="dwithin", distance=CLEARANCE_M)[0])
    ours_s, theirs_s = np.diff(times)
    same = np.array_equal(np.flatnonzero(~clear), blocked)
    measured = f"{theirs_s / ours_s:.0f} times ({ours_s * 1000:.0f} ms against {theirs_s:.1f} s)"
    yield Row(
        f"{len(clear):,} sight tests",
        "30 times shapely's STRtree",
        measured,
        same and theirs_s >= 30 * ours_s,
    )


@needs_data
def sight_cases(scratch):
    warm_up()
    for case in read_csv(INSTANCES / "sight-cases.csv"):
        greedy = [solved(case, algorithm)[1]["covered"] for algorithm in ("gain", "utility")]
        run, layout = solved(case, "search")
        yield Row(
            f"search: {case['graph']}, budget {case['budget']}",
            f"at least {case['best_known']}, in 5 s; greedy {case['gain']} and {case['utility']}",
            f"{layout['covered']} (bound {layout['upper_bound']}) in {run.wall_s:.1f} s; greedy {greedy}",
            layout["covered"] >= int(case["best_known"])
            and run.wall_s <= 5
            and greedy == [int(case["gain"]), int(case["utility"])],
        )


def district(scratch):
    study = [ROOT / "maps/houston.toml", "--map", MUSEUM, *LOCAL] if SHARED.is_dir() else [DEMO]
    measure([*RSUPLAN, "run", DEMO, "--out", scratch / "warm", "--radio", "sight", "--budget", "8,full"])
    disc, sight = (
        measure([*RSUPLAN, "run", *study, "--out", scratch / model, "--radio", model]).wall_s
        for model in ("disc", "sight")
    )
    measured = f"{sight / disc:.2f} ({sight:.1f} s, {disc:.1f} s)"
    yield Row("A district's whole study, sight against disc", "at most 1.5", measured, sight <= 1.5 * disc)


@needs_data
def radio_city(scratch):
    measure([*RSUPLAN, "delays", PORTO_ALEGRE, "--out", scratch / "run"])
    sumo_s = sum(stage["sumo_seconds"] for stage in stages_of(scratch / "run").values())
    sites = [write_copies(scratch / "run", scratch / str(copies), copies) for copies in (1, 10)]
    _, one, ten = (measure_stages(scratch / name, BLOCKS, "buildings", "radio") for name in ("1", "1", "10"))
    yield Row(
        f"Blocks and radio on Porto Alegre, {sites[0]:,} sites",
        "within SUMO's time, and 2 GB",
        f"{one.wall_s / sumo_s:.2f} ({one.wall_s:.1f} s, {sumo_s:.1f} s in SUMO), {one.peak_mb:.0f} MB",
        one.wall_s <= sumo_s and one.peak_mb <= 2000,
    )
    times, memory = ten.wall_s / one.wall_s, ten.peak_mb / one.peak_mb
    measured = f"{times:.1f} in time ({ten.wall_s:.0f} s), {memory:.1f} in memory ({ten.peak_mb:.0f} MB)"
    yield Row("The same on ten times the area", "at most 15 times", measured, max(times, memory) <= 15)


@needs_data
def phases(scratch):
    budgets = [15, 25, 45]
    settings = {"placement.phases": budgets, "placement.budgets": budgets, "placement.algorithms": "search"}
    for name, town in TOWNS.items():
        for model in ("sight", "disc"):
            run = rsuplan.run(
                town / "study.toml",
                out=scratch / name,
                settings=settings | {"radio.model": model},
                until="place",
            )
            plan = [layout for layout in run.layouts().values() if layout.phase]
            share = sum(layout.value for layout in plan) / sum(layout.value_alone for layout in plan)
            values = ", ".join(f"{layout.value} of {layout.value_alone}" for layout in plan)
            yield Row(
                f"Phases 15, 25, 45: {name}, {model}",
                "95% of the separate layouts",
                f"{share:.1%} ({values})",
                share >= 0.95,
            )


def raster_tiles(scratch):
    """The ground under a grid of 10 km, in cells of 5 m: as one file, and as 256."""
    settings = {"map.file": write_osm_grid(scratch / "town.osm", side=21, block_m=500)}
    saved = SavedRun.open(rsuplan.run(None, out=scratch / "run", settings=settings, until="graph").folder)
    times_s = []
    for side in (1, 16):
        (folder := scratch / str(side)).mkdir()
        edges_m = list(pairwise(np.linspace(-1400, 11_400, side + 1)))
        for (west, east), (south, north) in product(edges_m, repeat=2):
            write_raster(
                folder / f"{west} {south}.tif",
                lambda x_m, y_m: 100 + 10 * np.sin(x_m / 300) * np.cos(y_m / 400),
                box_m=(west, south, east, north),
                cells=2560 // side,
            )
        radio = make_study({"radio": {"elevation": folder}}, {}).radio
        read = partial(read_ground, radio, saved.graph, saved.graph.bounds_m(500), None)
        times_s.append(min(timeit.repeat(read, timer=time.process_time, repeat=2, number=1)))
    ratio = times_s[1] / times_s[0]
    yield Row(
        "Heights from 256 tiles",
        "twice the time of one file",
        f"{ratio:.2f} times ({times_s[1]:.1f} s)",
        ratio <= 2,
    )


BENCHMARKS = (rays, drive, sight_tests, sight_cases, district, radio_city, raster_tiles, phases)
