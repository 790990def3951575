"""The layouts in a run's folder. Reading them loads no GIS library, so an unchanged rerun ends at once."""

import csv
from itertools import product
from pathlib import Path

from rsuplan.files.text import read_json
from rsuplan.model.layout import PHASE, Layout, layout_name
from rsuplan.settings.study import Study

UNMET_FILE = "unmet.csv"


def read_unmet(root: Path) -> dict[str, str]:
    """Return the reason for each target that got no layout."""
    path = root / "placement" / UNMET_FILE
    if not path.is_file():
        return {}
    with path.open(encoding="utf-8", newline="") as file:
        return {row["budget"]: row["reason"] for row in csv.DictReader(file)}


def read_layouts(root: Path, study: Study) -> list[Layout]:
    """Return a run's layouts, budget by budget in the study's order, and then its phases."""
    settings, unmet = study.placement, read_unmet(root)
    budgets = [budget for budget in settings.budgets if budget not in unmet]
    cases = [*product(budgets, settings.algorithms), *product(settings.phases, [PHASE])]
    paths = (root / "placement" / f"{layout_name(algorithm, budget)}.json" for budget, algorithm in cases)
    return [Layout.from_dict(read_json(path)) for path in paths]
