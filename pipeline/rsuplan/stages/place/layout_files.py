"""The layouts in a run's folder. Reading them loads no GIS library, so an unchanged rerun ends at once."""

from pathlib import Path

from rsuplan.files.text import read_json
from rsuplan.model.layout import Layout, layout_name
from rsuplan.settings.study import Study


def read_layouts(root: Path, study: Study) -> list[Layout]:
    """Return a run's layouts, budget by budget, in the study's order."""
    names = [
        layout_name(algorithm, budget)
        for budget in study.placement.budgets
        for algorithm in study.placement.algorithms
    ]
    return [Layout.from_dict(read_json(root / "placement" / f"{name}.json")) for name in names]
