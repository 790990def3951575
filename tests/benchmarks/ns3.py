"""`make ns3`: the four towns' layouts in ns-3, beside the replay.

The runs are kept in the folder that is given first, so a second call plans nothing again. Any names of
plans may follow, to play only those. Further arguments are options of `rsuplan replay`, which makes them.
"""

import sys
from itertools import takewhile
from pathlib import Path

from tests.benchmarks.measure import measure
from tests.benchmarks.radio import TOWNS
from tests.support.runs import RSUPLAN, read_json

PLANS = {  # a budget, and options
    "cv2x": (300_000, ["--preset", "cv2x"]),
    "field": (25, ["--preset", "field"]),
    "disc": (25, ["--radio", "disc", "--objective", "vehicles"]),
}
FEWER_STARTS = ["--set", "replay.starts=12"]
PLAYS = [
    ("cv2x", "as planned", []),
    ("field", "as planned", []),
    ("field", "2 dB less", ["--gain", "-2"]),
    ("field", "fading", ["--fading", *FEWER_STARTS]),
    ("disc", "as planned", FEWER_STARTS),
]
SHARES = {
    "Replay": "replay_delivery",
    "Replay, sight": "replay_delivery_sight",
    "ns-3": "delivery",
    "Difference": "difference",
    "From": "difference_low",
    "To": "difference_high",
    "Wireless warned": "wireless_informed",
}


def print_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def main(folder, words):
    chosen = list(takewhile(PLANS.__contains__, words))
    options = ["--algorithm", "search", *words[len(chosen) :]]
    print_row("Town", "Layout", "Play", "Starts", "Vehicles", *SHARES, "CPU s")
    print_row(*["---"] * 3, *["--:"] * (len(SHARES) + 3))
    for plan, play, arguments in PLAYS:
        if chosen and plan not in chosen:
            continue
        budget, planned = PLANS[plan]
        layout = f"search-b{budget}"
        for name, town in TOWNS.items():
            run = folder / f"{name}-{plan}"
            study = [town / "study.toml", "--out", run, "--budget", budget, *planned]
            measure([*RSUPLAN, "replay", *study, *options])
            cpu_s = measure([*RSUPLAN, "ns3", run, layout, *arguments]).cpu_s
            result = read_json(run / "ns3" / layout / "result.json")
            shares = ["" if result[key] is None else f"{100 * result[key]:.1f}" for key in SHARES.values()]
            print_row(name, plan, play, result["starts"], result["vehicles"], *shares, round(cpu_s))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
