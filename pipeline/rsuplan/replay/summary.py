"""replay/summary.csv. Reading it loads no heavy library, so an unchanged rerun ends at once."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from rsuplan.model.layout import Layout, recommended
from rsuplan.presentation.wording import goal_words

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
    **dict.fromkeys(("lead", "lead_low", "lead_high"), float),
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


def better_deliveries(layouts: Sequence[Layout], replayed: Mapping[str, Mapping[str, Any]]) -> dict[str, str]:
    """Return a sentence for each goal at which another layout clearly delivers more than the recommended.

    Clearly means that all of its lead's 95% interval is above 0. It must fit the budget, or cost no more.
    """
    sentences = {}
    for goal, best in recommended(layouts).items():
        rivals = [
            replayed[layout.name]
            for layout in layouts
            if layout.goal == goal
            and (layout.budget is not None or layout.cost <= best.cost)
            and (replayed.get(layout.name, {}).get("lead_low") or 0) > 0
        ]
        if rivals:
            row = max(rivals, key=lambda own: own["lead"])
            lead, low, high = (f"{100 * row[name]:.1f}" for name in ("lead", "lead_low", "lead_high"))
            advice = " To place for delivery: --objective vehicles" * (best.objective != "vehicles_reached")
            sentences[goal] = (
                f"At {goal_words(best)}, {row['algorithm']} delivers {lead} points more ({low} to {high}) "
                f"than {best.algorithm}.{advice}"
            )
    return sentences
