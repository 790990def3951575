"""`make delivery`: what placing for vehicles gains over the paper's greedy, on traffic that neither saw."""

import sys
import tempfile
from itertools import product
from pathlib import Path
from statistics import mean

import rsuplan
from tests.benchmarks.pipeline import MONTROSE, MUSEUM
from tests.support.paths import SHARED
from tests.support.runs import read_csv

MAPS = {
    "Museum District": MUSEUM,
    "Montrose": MONTROSE,
    "Bologna": SHARED / "scenarios/bologna_acosta/run.sumocfg",
}
SHARES = (0.05, 0.2, 1.0)
BUDGETS = (15, 25)


def replayed(target, folder, share, objective, algorithms):
    settings = {"delay.equipped_share": share, "placement.budgets": BUDGETS, "placement.objective": objective}
    rsuplan.run(
        target,
        out=folder / objective,
        settings=settings | {"placement.algorithms": algorithms},
        until="replay",
    )
    return {row["layout"]: row for row in read_csv(folder / objective / "replay/summary.csv")}


def points(row, name="delivery"):
    return 100 * float(row[name])


def main(scratch):
    print("| Map | Equipped | Budget | Predicted | `utility` | `search` | For vehicles | Gain |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    gains, losses = [], []
    for (name, target), share in product(MAPS.items(), SHARES):
        roads = replayed(target, scratch / name, share, "coverage", ["utility", "search"])
        vehicles = replayed(target, scratch / name, share, "vehicles", ["search"])
        for budget in BUDGETS:
            rows = (roads[f"utility-b{budget}"], roads[f"search-b{budget}"], vehicles[f"search-b{budget}"])
            cells = [
                f"{points(row):.1f} ({points(row, 'ci_low'):.1f}-{points(row, 'ci_high'):.1f})"
                for row in rows
            ]
            gains.append(points(rows[2]) - points(rows[0]))
            cells = [name, f"{share:.0%}", str(budget), f"{points(rows[0], 'predicted'):.1f}", *cells]
            print(f"| {' | '.join(cells)} | {gains[-1]:+.1f} |", flush=True)
            if gains[-1] < 0:
                beyond = "beyond" if points(rows[2], "ci_high") < points(rows[0]) else "within"
                losses.append(
                    f"{name}, {share:.0%}, budget {budget}: {gains[-1]:+.2f}, {beyond} its interval"
                )
    print(f"\nMean gain: {mean(gains):+.1f} points (target: 5). Losses: {'; '.join(losses) or 'none'}.")


if __name__ == "__main__":
    if not SHARED.is_dir():
        sys.exit(f"The reference maps are not in {SHARED}.")
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
