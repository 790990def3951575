"""sweep.csv: a row for each layout of each case, and one for each case that failed."""

from collections.abc import Iterator
from typing import Any

from rsuplan.runs.manifest import read_records
from rsuplan.stages.place.layout_files import read_layouts, read_unmet
from rsuplan.stages.replay.summary import read_replay_summary
from rsuplan.sweep.cases import Case
from rsuplan.sweep.plan import Task

_REPLAYED = ("delivery", "delivery_p5", "predicted", "delivery_sight", "broken_links")
COLUMNS = (
    *("algorithm", "budget", "status", "cost", "cabled", "wireless", "covered", "segments", "coverage"),
    *("covered_per_cost", "objective", "value", "total", "upper_bound", "cost_bound", "gap", *_REPLAYED),
    *("reason", "warnings", "folder", "length_share"),
)


def failed_row(case: Case, reason: str) -> dict[str, Any]:
    """Return the row of a case that gave no layouts."""
    return {**_values(case), "status": "failed", "reason": reason}


def case_rows(task: Task, case: Case) -> Iterator[dict[str, Any]]:
    """Yield the rows of a finished case."""
    folder = task.folder
    replayed = read_replay_summary(folder)
    warnings = [warning for record in read_records(task.record).values() for warning in record.warnings]
    for budget, reason in read_unmet(folder).items():
        yield failed_row(case, reason) | {"budget": budget}
    for layout in read_layouts(folder, task.study):
        own = (
            "algorithm",
            "cost",
            "covered",
            "segments",
            "objective",
            "value",
            "total",
            "upper_bound",
            "cost_bound",
            "gap",
            "length_share",
        )
        yield {
            **_values(case),
            **{name: getattr(layout, name) for name in own},
            **{name: replayed.get(layout.name, {}).get(name) for name in _REPLAYED},
            "budget": layout.goal,
            "status": "ok",
            "cabled": layout.count("cabled"),
            "wireless": layout.count("wireless"),
            "coverage": round(layout.covered / layout.segments, 6),
            "covered_per_cost": round(layout.covered / layout.cost, 6) if layout.cost else None,
            "warnings": " | ".join(dict.fromkeys(warnings)),
            "folder": f"cases/{folder.name}",
        }


def _values(case: Case) -> dict[str, Any]:
    return {
        key: ",".join(map(str, value)) if isinstance(value, list) else value
        for key, value in case.values.items()
    }
