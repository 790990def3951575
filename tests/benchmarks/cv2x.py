"""Layouts under the preset `cv2x`: as built, beside the busiest junctions, for trips, and in time."""

from unittest import mock

import numpy as np
import pandas as pd
import shapely

import rsuplan
from rsuplan.kernels.compiled import core_count
from rsuplan.runs.runner import run_stages
from rsuplan.runs.target import open_target
from rsuplan.saved_run import SavedRun
from tests.benchmarks.built import as_built
from tests.benchmarks.copies import measure_stages, write_copies
from tests.benchmarks.measure import Row, needs_data
from tests.benchmarks.pipeline import MUSEUM, PORTO_ALEGRE, stages_of
from tests.benchmarks.radio import TOWNS
from tests.support.runs import read_json

PLAN = {"preset": "cv2x", "placement.budgets": 300_000, "delay.equipped_share": None}
PLACES = {name: town / "study.toml" for name, town in TOWNS.items()} | {"museum": MUSEUM}
JUDGE = ("--direct", "--blocked", "100", "--share", "1")


def planned(scratch, name, until="export", **settings):
    """Plan a place. Its variants share one folder's traffic."""
    folder = scratch / name
    given = PLAN | {f"placement.{key}": value for key, value in settings.items()}
    if not settings:
        return rsuplan.run(PLACES[name], out=folder, settings=given, until=until)
    planned(scratch, name, until)
    return rsuplan.run(folder, out=scratch / f"{name}-{'-'.join(settings)}", settings=given, until=until)


@needs_data
def cv2x(scratch):
    shares = []
    for name in PLACES:
        run = planned(scratch, name)
        ours, judged = run.summary().loc["search-b300000"], as_built(run, "search-b300000", *JUDGE)
        rival = as_built(run, "busiest-b300000", *JUDGE)
        shares.append(judged["built"])
        measured = (
            f"claims {ours['delivery']:.1%}, built {judged['built']:.1%}; worst unit out "
            f"{ours['delivery_any_out']:.1%}, judged {judged['worst_of_all']:.1%}; 3 dB shorter "
            f"{ours['delivery_short']:.1%}; busiest, built {rival['built']:.1%}"
        )
        met = abs(ours["delivery"] - judged["built"]) <= 0.02
        met &= abs(ours["delivery_any_out"] - judged["worst_of_all"]) <= 0.03
        yield Row(f"cv2x as built: {name}", "claim within 2 points, worst unit out within 3", measured, met)
    yield Row("cv2x as built: the mean", "78%", f"{np.mean(shares):.1%}", np.mean(shares) >= 0.78)


@needs_data
def cv2x_search(scratch):
    for name in PLACES:
        usual = planned(scratch, name, "place").layouts()["search-b300000"]
        longer = planned(scratch, name, "place", effort=10).layouts()["search-b300000"]
        exact = planned(scratch, name, "place", algorithms="exact").layouts()["exact-b300000"]
        measured = f"{usual.value / longer.value:.2%}; the gap of exact is {exact.gap:.1%}"
        met = usual.value >= 0.995 * longer.value and exact.gap <= 0.05
        yield Row(f"search under cv2x: {name}", "99.5% of ten times its effort; a gap of 5%", measured, met)


def trips_met_by_shapely(run, layout):
    """Count the whole trips that hear a unit, with none of the product's radio code."""
    saved = SavedRun.open(run.folder)
    rows = pd.read_parquet(next(run.folder.glob("holdout/*.parquet")))
    times_s = rows.groupby("vehicle")["time_s"]
    rows = rows[
        (times_s.transform("min") > rows["time_s"].min()) & (times_s.transform("max") < rows["time_s"].max())
    ]
    walls, met = shapely.STRtree(saved.buildings.shapes), set()
    for unit_m in pd.read_csv(run.folder / "export" / layout / "rsus.csv")[["x_m", "y_m"]].to_numpy():
        apart_m = np.hypot(*(rows[["x_m", "y_m"]].to_numpy() - unit_m).T)
        met.update(rows["vehicle"][apart_m <= 100])
        far = rows[(apart_m <= 300) & ~rows["vehicle"].isin(met)]
        lines = (
            shapely.linestrings([[unit_m, place] for place in far[["x_m", "y_m"]].to_numpy()])
            if len(far)
            else []
        )
        blocked = walls.query(np.asarray(lines, object), "dwithin", 1)[0]
        met.update(np.delete(far["vehicle"].to_numpy(), blocked))
    return len(met) / rows["vehicle"].nunique()


@needs_data
def trips(scratch):
    for name in TOWNS:
        runs = [planned(scratch, name, budgets=150_000, **more) for more in ({}, {"objective": "trips"})]
        for_vehicles, for_trips = (run.summary().loc["search-b150000"] for run in runs)
        counted = trips_met_by_shapely(runs[1], "search-b150000")
        measured = (
            f"{for_trips['trips_met']:.1%} (shapely {counted:.1%}), warning {for_trips['delivery']:.1%}; "
            f"for vehicles {for_vehicles['trips_met']:.1%}, warning {for_vehicles['delivery']:.1%}"
        )
        met = (
            for_trips["trips_met"] > for_vehicles["trips_met"]
            and abs(counted - for_trips["trips_met"]) <= 0.01
        )
        yield Row(
            f"Trips met at $150,000: {name}", "more than for vehicles; shapely within 1 point", measured, met
        )


def replay_s(run):
    """Return the least time of three that a run's replay stage takes."""
    study, _ = open_target(run.folder, {})
    made = (run_stages(study, run.folder, until="replay", remake=["replay"]) for _ in range(3))
    return min(records["replay"].seconds for records in made)


def no_trips(_run, _graph, layouts, _stop):
    return [{} for _ in layouts]


@needs_data
def trips_time(scratch):
    for name in PLACES:
        run = planned(scratch, name, "replay")
        with mock.patch("rsuplan.replay.figures._trip_figures", no_trips):
            without_s = replay_s(run)
        with_s = replay_s(run)
        measured = f"{with_s / without_s:.2f} ({with_s:.1f} s, {without_s:.1f} s)"
        what = f"The replay with trips, against without: {name}"
        yield Row(what, "at most 1.2", measured, with_s <= 1.2 * without_s)


@needs_data
def cv2x_city(scratch):
    settings = PLAN | {"radio.buildings": "blocks", "placement.algorithms": "search"}
    source = rsuplan.run(
        PORTO_ALEGRE, out=scratch / "run", settings=settings | {"traffic.demand": "local"}, until="training"
    ).folder
    sumo_s = sum(
        min(stage["sumo_seconds"], core_count() * stage["seconds"]) for stage in stages_of(source).values()
    )
    runs = []
    for copies in (1, 10):
        folder, budget = scratch / str(copies), 3_000_000 * copies
        write_copies(source, folder, copies)
        measure_stages(folder, settings, "buildings")
        runs.append(one := measure_stages(folder, settings | {"placement.budgets": budget}, "radio", "place"))
        if copies == 1:
            gap = read_json(folder / f"placement/search-b{budget}.json")["gap"]
            measured = f"{one.wall_s / sumo_s:.2f} of {sumo_s:.0f} s, {one.peak_mb:.0f} MB, gap {gap:.1%}"
            met = one.wall_s <= sumo_s / 5 and one.peak_mb <= 2000
            yield Row(
                "Porto Alegre under cv2x: radio and place", "a fifth of SUMO's time, 2 GB", measured, met
            )
    times, memory = runs[1].wall_s / runs[0].wall_s, runs[1].peak_mb / runs[0].peak_mb
    measured = f"{times:.1f} in time, {memory:.1f} in memory"
    yield Row("The same on ten copies", "at most 12 times", measured, max(times, memory) <= 12)


BENCHMARKS = (cv2x, cv2x_search, trips, trips_time, cv2x_city)
