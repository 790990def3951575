"""The objective `vehicles` on a whole city, and on ten. Each yields Rows."""

import rsuplan
from tests.benchmarks.copies import BLOCKS, measure_stages, write_copies
from tests.benchmarks.measure import Row, needs_data
from tests.benchmarks.pipeline import PORTO_ALEGRE, stages_of
from tests.support.runs import read_json

SETTINGS = {"placement.objective": "vehicles", "placement.algorithms": "search", "delay.equipped_share": 0.2}


def placed(folder, settings, budget):
    """Return the place stage's measurement, and the gap of its layout."""
    run = measure_stages(folder, SETTINGS | settings | {"placement.budgets": [budget]}, "place")
    layout = read_json(folder / f"placement/search-b{budget}.json")
    return run, 1 - layout["value"] / layout["upper_bound"]


def place_rows(source, scratch):
    stages = stages_of(source)
    sumo_s = sum(stage["sumo_seconds"] for stage in stages.values())
    busy = stages["training"]["sumo_seconds"] / stages["training"]["seconds"]
    measured = f"{busy:.1f} ({stages['training']['seconds']:.0f} s)"
    yield Row("Training simulations running at once, on average", "", measured, None)
    write_copies(source, scratch / "1", 1)
    for model, settings in (("disc", {}), ("sight", BLOCKS)):
        if settings:
            measure_stages(scratch / "1", settings, "buildings", "radio")
        run, gap = placed(scratch / "1", settings, 100)
        yield Row(
            f"Placing for vehicles on Porto Alegre, {model}",
            "0.15 of SUMO's time, 1 GB, gap 10%",
            f"{run.wall_s / sumo_s:.2f} ({run.wall_s:.0f} s, {sumo_s:.0f} s in SUMO), {run.peak_mb:.0f} MB, "
            f"gap {gap:.1%}",
            run.wall_s <= 0.15 * sumo_s and run.peak_mb <= 1000 and gap <= 0.1,
        )
    write_copies(source, scratch / "10", 10)
    measure_stages(scratch / "10", BLOCKS, "buildings", "radio")
    ten, gap = placed(scratch / "10", BLOCKS, 1000)
    times, memory = ten.wall_s / run.wall_s, ten.peak_mb / run.peak_mb
    measured = f"{times:.1f} in time ({ten.wall_s:.0f} s), {memory:.1f} in memory ({ten.peak_mb:.0f} MB)"
    yield Row("The same on ten copies, sight", "at most 15 times", measured, max(times, memory) <= 15)


@needs_data
def vehicles(scratch):
    rsuplan.run(PORTO_ALEGRE, out=scratch / "run", settings=SETTINGS, until="training")
    yield from place_rows(scratch / "run", scratch)
