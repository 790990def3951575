"""summary.csv: a row a layout."""

from pathlib import Path
from typing import Any

from rsuplan.export.results import Results
from rsuplan.files.tables import write_table
from rsuplan.model.layout import Layout

_OWN_FIELDS = ("value", "total", "upper_bound", "cost_bound", "gap")
_REPLAY_FIELDS = (
    "delivery",
    "delivery_p5",
    "ci_low",
    "ci_high",
    "predicted",
    "delivery_sight",
    "broken_links",
    "lead",
    "lead_low",
    "lead_high",
)


def write_summary(path: Path, results: Results) -> None:
    """Write the same columns for every run. Those that do not apply are empty."""
    rows = [summary_row(layout, results) for layout in results.layouts]
    write_table(path, rows, columns=list(rows[0]))


def summary_row(layout: Layout, results: Results) -> dict[str, Any]:
    """Return a layout's figures."""
    replayed = results.replay.summary.get(layout.name, {})
    return {
        "layout": layout.name,
        "algorithm": layout.algorithm,
        "budget": layout.goal,
        "recommended": _word(results.is_recommended(layout)),
        "units": len(layout.rsus),
        "cabled": layout.count("cabled"),
        "wireless": layout.count("wireless"),
        "existing": sum(unit.existing for unit in layout.rsus),
        "cost": layout.cost,
        "covered": layout.covered,
        "segments": layout.segments,
        "coverage": round(layout.covered / layout.segments, 6),
        "objective": layout.objective,
        **{name: getattr(layout, name) for name in _OWN_FIELDS},
        "proved": _word(layout.proved),
        **{name: replayed.get(name) for name in _REPLAY_FIELDS},
        **{name: getattr(layout, name) for name in ("length_share", "phase", "value_alone")},
    }


def _word(flag: bool | None) -> str | None:
    return None if flag is None else str(flag).lower()
