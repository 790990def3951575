"""Handing over a large plan."""

from tests.benchmarks.measure import Row, measure
from tests.support.runs import RSUPLAN, options, read_csv

SETTINGS = {
    "map.grid": 40,
    "map.grid_block_m": 150,
    "radio.model": "sight",
    "radio.cabled_range_m": 160,
    "radio.wireless_range_m": 160,
    "delay.vehicles_relay": "false",
    "traffic.trips_per_lane_km_h": 5,
    "traffic.warmup_s": 120,
    "traffic.duration_s": 300,
    "cost.cabled": 1,
    "cost.wireless": 1,
    "placement.budgets": 300,
    "placement.algorithms": "gain",
    "replay.enabled": "true",
}


def handover(scratch):
    measure([*RSUPLAN, "run", "--out", scratch / "run", *options(SETTINGS)])
    measure([*RSUPLAN, "evaluate", scratch / "run", scratch / "run/export/gain-b300/rsus.csv"])
    for name, how in (("gain-b300", "as planned"), ("rsus", "as evaluated, which is scored again")):
        wall_s = measure([*RSUPLAN, "handover", scratch / "run", name]).wall_s
        units = len(read_csv(scratch / "run/handover" / name / "sites.csv"))
        yield Row(
            f"Handing over {units} units {how}",
            "300 in under 60 s",
            f"{wall_s:.1f} s",
            units >= 300 and wall_s < 60,
        )
