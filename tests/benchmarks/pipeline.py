"""Whole runs, the replay and sweeps."""

import shutil
import sys

from tests.benchmarks.measure import Row, fastest, measure, needs_data
from tests.support.paths import ROOT, SHARED
from tests.support.runs import RSUPLAN, read_json

MUSEUM = SHARED / "maps/houston/museum_district.graphml"
PORTO_ALEGRE = SHARED / "maps/osm/porto_alegre_osmconvert.osm.pbf"
LOCAL = ("--set", "traffic.demand=local")  # the speed targets are for the default demand
MONTROSE = SHARED / "maps/houston/montrose_buffalo_bayou.graphml"


def stages_of(folder):
    return read_json(folder / "manifest.json")["stages"]


def start_up(scratch):
    wall_s = fastest([*RSUPLAN, "--help"], repeats=5).wall_s
    yield Row("rsuplan --help", "under 0.3 s", f"{wall_s:.2f} s", wall_s < 0.3)


def first_run(scratch):
    def wall_s(name, start, cache):
        command = [*start, ROOT / "maps/demo.toml", "--out", scratch / name]
        return measure(command, env={"NUMBA_CACHE_DIR": str(scratch / cache)}).wall_s

    # The Python function compiles only when it must.
    in_turn = [sys.executable, "-c", "import sys, rsuplan; rsuplan.run(sys.argv[1], out=sys.argv[3])"]
    command = [*RSUPLAN, "run"]
    waits = [
        wall_s(f"{own}1", start, own) - wall_s(f"{own}2", start, own)
        for own, start in (("a", command), ("b", in_turn))
    ]
    measured = f"{waits[0] / waits[1]:.2f} ({waits[0]:.1f} s, {waits[1]:.1f} s)"
    what = "The demo's first run: wait for compiling, against compiling in turn"
    yield Row(what, "at most half", measured, waits[0] <= waits[1] / 2)


@needs_data
def museum(scratch):
    command = [*RSUPLAN, "run", ROOT / "maps/houston.toml", "--map", MUSEUM, *LOCAL, "--out", scratch / "run"]
    measure(command)  # fills the cache of compiled code
    shutil.rmtree(scratch / "run")
    first, again = measure(command).wall_s, measure(command).wall_s
    yield Row("Museum District study: 25 layouts, with replay", "at most 30 s", f"{first:.1f} s", first <= 30)
    yield Row(
        "The same again, unchanged",
        "at most 0.1 of that",
        f"{again / first:.3f} ({again:.2f} s)",
        again <= first / 10,
    )


@needs_data
def city(scratch):
    wall_s = measure(
        [*RSUPLAN, "run", PORTO_ALEGRE, "--out", scratch, "--budget", "100", "--algorithm", "utility"]
    ).wall_s
    sumo_s = sum(stage["sumo_seconds"] for stage in stages_of(scratch).values())
    measured = f"{wall_s / sumo_s:.2f} ({wall_s:.1f} s, {sumo_s:.1f} s in SUMO)"
    yield Row(
        "Porto Alegre, Eq. 1, one layout",
        "at most 1.5 times SUMO's own time",
        measured,
        wall_s <= 1.5 * sumo_s,
    )


@needs_data
def replay(scratch):
    peaks_mb = []
    for duration_s in (900, 3600):
        folder = scratch / str(duration_s)
        settings = ["--set", f"traffic.duration_s={duration_s}", "--set", f"replay.starts={duration_s // 15}"]
        measure([*RSUPLAN, "replay", MUSEUM, "--out", folder, *settings])
        stages = stages_of(folder)
        replay_s, sumo_s = stages["replay"]["seconds"], stages["holdout"]["sumo_seconds"]
        measured = f"{replay_s / sumo_s:.2f} ({replay_s:.1f} s, {sumo_s:.1f} s in SUMO)"
        yield Row(
            f"Replay of 25 layouts over {duration_s} s",
            "at most 1 times SUMO's time for the trace",
            measured,
            replay_s <= sumo_s,
        )
        shutil.rmtree(folder / "replay")
        peaks_mb.append(measure([*RSUPLAN, "replay", folder]).peak_mb)
    short, long = peaks_mb
    measured = f"{long / short:.2f} ({short:.0f} MB, {long:.0f} MB)"
    yield Row(
        "Replay's memory, 4 times the trace and starts",
        "no growth (within 5%)",
        measured,
        long <= 1.05 * short,
    )


@needs_data
def sweep(scratch):
    command = [*RSUPLAN, "sweep", MONTROSE, "--vary", "seed=1..8", "--algorithm", "utility"]
    one, two = (measure([*command, "--workers", count, "--out", scratch / count]).wall_s for count in "12")
    yield Row(
        "Eight seeds on Montrose, two workers against one",
        "at least 1.7 times as fast",
        f"{one / two:.2f} ({one:.0f} s, {two:.0f} s)",
        one >= 1.7 * two,
    )


BENCHMARKS = (start_up, first_run, museum, city, replay, sweep)
