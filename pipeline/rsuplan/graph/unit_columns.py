"""The columns that give units their kind and their cost, in any of a planner's tables."""

import numpy as np
from numpy.typing import NDArray

from rsuplan.files.columns import missing_column
from rsuplan.files.tables import Table
from rsuplan.model.problem import CABLED, KIND_NAMES, KINDS
from rsuplan.progress import warn

COST_COLUMNS = tuple(f"{kind}_cost" for kind in KINDS)


def read_kinds(table: Table) -> NDArray[np.int64]:
    """Return each row's kind of unit. Where none is given it is cabled, as most installed units are."""
    advice = 'Write cabled or wireless in a column "kind".'
    if (column := table.find("kind")) is None:
        warn(f'{table.path.name} has no column "kind", so every unit is taken to be cabled. {advice}')
        naming_kinds = [
            name for name, cells in table.columns.items() if KIND_NAMES.keys() & map(str.lower, cells)
        ]
        table.warn_of_unused("kind|type|backhaul|cabled|wireless", ["kind"], also=naming_kinds)
        return np.full(len(table.lines), CABLED)
    if (blank := table.lacks_value(column)).any():
        warn(f"{table.path.name}: no kind in {table.some_rows(blank)}, so cabled is assumed. {advice}")
    kinds = np.full(len(table.lines), CABLED)
    kinds[~blank] = table.keep(~blank).keywords(column, KIND_NAMES)
    return kinds


def read_costs(table: Table, *, required: bool = False) -> dict[str, NDArray[np.float64]]:
    """Return those of COST_COLUMNS that a table has, with NaN for a blank."""
    found = {
        name: column
        for kind, name in zip(KINDS, COST_COLUMNS, strict=True)
        if (
            column := table.find(name, f"{name}s", f"cost_{kind}", name[:10])
        )  # a shapefile keeps ten letters
    }
    if required and not found:
        raise missing_column(table.path, table.columns, COST_COLUMNS)
    table.warn_of_unused("cost|price|capex|kosten|co[uû]t(_|$)|precio", COST_COLUMNS)
    return {name: table.numbers(column, blank=np.nan) for name, column in found.items()}
