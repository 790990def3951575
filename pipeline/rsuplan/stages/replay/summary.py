"""replay/summary.csv. Reading it loads no heavy library, so an unchanged rerun ends at once."""

import csv
from pathlib import Path
from typing import Any

COLUMNS = {
    "layout": str,
    **dict.fromkeys(("delivery", "delivery_p5", "predicted", "ci_low", "ci_high"), float),
    "algorithm": str,
    "budget": str,
    "starts": int,
    "vehicles": float,
    "judged_on": str,
    "delivery_sight": float,
    "broken_links": int,
}


def read_replay_summary(root: Path) -> dict[str, dict[str, Any]]:
    """Return a run's rows by layout name, or none if it has no replay. A blank or absent cell is None."""
    if not (root / "replay").is_dir():
        return {}
    with (root / "replay/summary.csv").open(encoding="utf-8", newline="") as file:
        return {
            row["layout"]: {
                name: kind(row[name]) if row.get(name) else None for name, kind in COLUMNS.items()
            }
            for row in csv.DictReader(file)
        }
