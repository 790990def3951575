"""replay/summary.csv."""

import csv
from pathlib import Path

COLUMNS = (
    *("layout", "delivery", "delivery_p5", "predicted", "ci_low", "ci_high"),
    *("algorithm", "budget", "starts", "vehicles", "judged_on"),
)


def read_replay_summary(root: Path) -> dict[str, dict[str, str]]:
    """Return a run's rows by layout name, or none if it has no replay."""
    if not (root / "replay").is_dir():
        return {}
    with (root / "replay/summary.csv").open(encoding="utf-8", newline="") as file:
        return {row["layout"]: row for row in csv.DictReader(file)}
