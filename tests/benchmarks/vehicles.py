"""The objective `vehicles` on a whole city, and on ten. Each yields Rows."""

import sys

from rsuplan.kernels.compiled import core_count
from tests.benchmarks.copies import BLOCKS, measure_stages, write_copies
from tests.benchmarks.measure import Row, measure, needs_data
from tests.benchmarks.pipeline import PORTO_ALEGRE, stages_of
from tests.support.paths import ROOT
from tests.support.runs import RSUPLAN, read_json

SETTINGS = {"placement.objective": "vehicles", "placement.algorithms": "search", "delay.equipped_share": 0.2}


def placed(folder, settings, budget):
    """Return the place stage's measurement, and the gap of its layout."""
    run = measure_stages(folder, SETTINGS | settings | {"placement.budgets": [budget]}, "place")
    layout = read_json(folder / f"placement/search-b{budget}.json")
    return run, 1 - layout["value"] / layout["upper_bound"]


def place_rows(source, scratch):
    stages = stages_of(source)
    # Simulations that share a core each take longer, which must not count as more work.
    sumo_s = sum(min(stage["sumo_seconds"], core_count() * stage["seconds"]) for stage in stages.values())
    for copies in (1, 10):
        write_copies(source, scratch / str(copies), copies)
        measure_stages(scratch / str(copies), BLOCKS, "buildings", "radio")
    for model, settings in (("disc", {}), ("sight", BLOCKS)):
        one, gap = placed(scratch / "1", settings, 100)
        yield Row(
            f"Placing for vehicles on Porto Alegre, {model}",
            "0.15 of SUMO's time, 1 GB, gap 10%",
            f"{one.wall_s / sumo_s:.2f} ({one.wall_s:.0f} s, {sumo_s:.0f} s in SUMO), {one.peak_mb:.0f} MB, "
            f"gap {gap:.1%}",
            one.wall_s <= 0.15 * sumo_s and one.peak_mb <= 1000 and gap <= 0.1,
        )
        ten, _ = placed(scratch / "10", settings, 1000)
        times, memory = ten.wall_s / one.wall_s, ten.peak_mb / one.peak_mb
        measured = f"{times:.1f} in time ({ten.wall_s:.0f} s), {memory:.1f} in memory ({ten.peak_mb:.0f} MB)"
        yield Row(f"The same on ten copies, {model}", "at most 15 times", measured, max(times, memory) <= 15)


@needs_data
def vehicles(scratch):
    options = ["--set", "delay.equipped_share=0.2", "--objective", "vehicles"]
    for model in ("disc", "sight"):  # compiles all that is timed
        measure(
            [
                *RSUPLAN,
                "place",
                ROOT / "maps/demo.toml",
                "--out",
                scratch / "warm",
                "--radio",
                model,
                *options,
            ]
        )
    measure([*RSUPLAN, "delays", PORTO_ALEGRE, "--out", scratch / "run", *options])
    code = "import sys, rsuplan; rsuplan.run(sys.argv[1], until='training')"
    training = measure([sys.executable, "-c", code, scratch / "run"])
    busy, cores = training.cpu_s / training.wall_s, min(core_count(), 3)
    measured = f"{busy:.2f} of {cores} ({training.wall_s:.0f} s)"
    yield Row(
        "Cores that Porto Alegre's three training simulations keep busy",
        "nine tenths",
        measured,
        busy >= 0.9 * cores,
    )
    yield from place_rows(scratch / "run", scratch)
