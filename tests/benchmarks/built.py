"""Layouts under the preset `field`: their delivery as built, and their time to plan. Each yields Rows."""

import json
import sys

import numpy as np

import rsuplan
from rsuplan.kernels.compiled import core_count
from tests.benchmarks.copies import measure_stages, write_copies
from tests.benchmarks.measure import Row, measure, needs_data
from tests.benchmarks.pipeline import MUSEUM, PORTO_ALEGRE, stages_of
from tests.benchmarks.radio import DEMO, TOWNS
from tests.support.paths import ROOT, SHARED
from tests.support.runs import RSUPLAN, options

# Local demand on the map's own roads, so that the figures show the radio rule alone.
FIELD = {"preset": "field", "traffic.demand": "local", "network.main_roads": "mapped"}
FIELD |= {"placement.budgets": 25, "delay.equipped_share": 0.2}
SAN_FRANCISCO = SHARED / "maps/tiger/tgr06075.zip"
NOB_HILL = {
    "map.bbox": "-122.430,37.785,-122.403,37.805",
    "radio.elevation": SHARED / "terrain/sf-elevation.tif",
}
LAYOUT = "search-b25"


def as_built(run, layout=LAYOUT, *more):
    """Return the independent judge's figures for a layout."""
    return json.loads(measure([sys.executable, SHARED / "judge_built.py", run.folder, layout, *more]).stdout)


def words(judged, run):
    claim = run.summary()["delivery"][LAYOUT]
    kept = f"{judged['links_kept']:.0%} of links kept, {judged['on_road']} on a lane"
    return f"claims {claim:.1%}, built {judged['built']:.1%}, {kept}"


@needs_data
def built(scratch):
    footprints, blocks = [], []
    for name, town in TOWNS.items():
        run = rsuplan.run(town / "study.toml", out=scratch / name, settings=FIELD)
        judged = as_built(run)
        is_true = abs(run.summary()["delivery"][LAYOUT] - judged["built"]) <= 0.05
        met = is_true and judged["links_kept"] >= 0.95 and judged["on_road"] == 0
        yield Row(
            f"As built: {name}", "claim within 5 points, 95% kept, none on a lane", words(judged, run), met
        )
        footprints.append(judged["built"])
        if name != "midtown":
            guess = rsuplan.run(
                run.folder, out=scratch / f"{name}-blocks", settings={"radio.buildings": "blocks"}
            )
            judged = as_built(run, guess.folder / "export" / LAYOUT / "rsus.csv")
            yield Row(f"As built, planned with blocks: {name}", "", words(judged, guess), None)
            blocks.append(judged["built"])
    for what, shares, least in (("footprints", footprints, 0.8), ("blocks", blocks, 0.75)):
        yield Row(
            f"Mean as built, {what}", f"{least:.0%}", f"{np.mean(shares):.1%}", np.mean(shares) >= least
        )

    run = rsuplan.run(SAN_FRANCISCO, out=scratch / "hill", settings=FIELD | NOB_HILL)
    judged = as_built(run, LAYOUT, "--ground", NOB_HILL["radio.elevation"])
    yield Row(
        "As built: Nob Hill",
        "70%, and 95% kept",
        words(judged, run),
        judged["built"] >= 0.7 and judged["links_kept"] >= 0.95,
    )


@needs_data
def field_search(scratch):
    for name, town in TOWNS.items():
        usual, longer, exact = (
            next(
                iter(
                    rsuplan.run(town / "study.toml", out=scratch / name, settings=FIELD | more, until="place")
                    .layouts()
                    .values()
                )
            )
            for more in ({}, {"placement.effort": 10}, {"placement.algorithms": "exact"})
        )
        measured = f"{usual.value / longer.value:.1%}; the gap of exact is {exact.gap:.1%}"
        yield Row(
            f"search at the kerb: {name}",
            "99% of ten times its effort",
            measured,
            usual.value >= 0.99 * longer.value,
        )


def outside_sumo_s(folder):
    """A run's time outside SUMO. A stage whose simulations overlap counts for nothing."""
    stages = stages_of(folder)
    return sum(max(stage["seconds"] - stage["sumo_seconds"], 0) for stage in stages.values())


@needs_data
def field_district(scratch):
    study = [ROOT / "maps/houston.toml", "--map", MUSEUM]
    local = {key: value for key, value in FIELD.items() if key not in ("preset", "placement.budgets")}
    plans = {
        "field": {"preset": "field"},
        "sight": {"radio.model": "sight", "placement.objective": "vehicles"},
    }
    measure([*RSUPLAN, "run", DEMO, "--out", scratch / "warm", *options(FIELD)])
    for name, plan in plans.items():
        measure([*RSUPLAN, "run", *study, "--out", scratch / name, *options(local | plan)])
    field_s, sight_s = (outside_sumo_s(scratch / name) for name in plans)
    measured = f"{field_s / sight_s:.2f} ({field_s:.0f} s, {sight_s:.0f} s)"
    yield Row(
        "A district outside SUMO: field against sight for vehicles",
        "at most 2",
        measured,
        field_s <= 2 * sight_s,
    )


def city_rows(source, scratch):
    """Time `radio` and `place` on a run that has reached its training traces, and on ten copies of it."""
    sumo_s = sum(
        min(stage["sumo_seconds"], core_count() * stage["seconds"]) for stage in stages_of(source).values()
    )
    runs = []
    for copies in (1, 10):
        write_copies(source, scratch / str(copies), copies)
        settings = FIELD | {"radio.buildings": "blocks", "placement.budgets": 100 * copies}
        measure_stages(scratch / str(copies), settings, "buildings")
        runs.append(one := measure_stages(scratch / str(copies), settings, "radio", "place"))
        if copies == 1:
            measured = f"{one.wall_s / sumo_s:.2f} of {sumo_s:.0f} s, {one.peak_mb:.0f} MB"
            met = one.wall_s <= sumo_s / 3 and one.peak_mb <= 2000
            yield Row(
                "Porto Alegre at the kerb, over its hills: radio and place",
                "a third of SUMO's time, 2 GB",
                measured,
                met,
            )
    times, memory = runs[1].wall_s / runs[0].wall_s, runs[1].peak_mb / runs[0].peak_mb
    yield Row(
        "The same on ten copies",
        "at most 15 times",
        f"{times:.1f} in time, {memory:.1f} in memory",
        max(times, memory) <= 15,
    )


@needs_data
def field_city(scratch):
    settings = FIELD | {"radio.buildings": "blocks", "radio.elevation": SHARED / "terrain/poa_elevation.tif"}
    measure([*RSUPLAN, "run", DEMO, "--out", scratch / "warm", *options(FIELD)])
    yield from city_rows(
        rsuplan.run(PORTO_ALEGRE, out=scratch / "run", settings=settings, until="training").folder, scratch
    )


BENCHMARKS = (built, field_search, field_district, field_city)
