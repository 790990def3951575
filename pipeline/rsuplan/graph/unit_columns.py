"""The columns that give units their kind, cost, id and phase, in any of a planner's tables."""

import re
from itertools import count

import numpy as np
from numpy.typing import NDArray

from rsuplan.files.columns import missing_column
from rsuplan.files.tables import Table
from rsuplan.model.layout import unit_id
from rsuplan.model.problem import CABLED, KIND_NAMES, KINDS
from rsuplan.presentation.palette import PHASES
from rsuplan.presentation.wording import printable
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


def read_ids(table: Table) -> list[str]:
    """Return each row's id. A row with none, or with that of an earlier row, gets one that no row has."""
    column = table.find("rsu_id", "unit_id", "id")
    given = [printable(cell) for cell in table.columns[column]] if column else [""] * len(table.lines)
    is_repeated = np.array(given) != ""
    is_repeated[np.unique(given, return_index=True)[1]] = False
    # A number below the highest may be that of a unit which was taken out.
    numbers = (int(found[0]) for name in given if (found := re.search(r"\d{1,9}$", name)))
    fresh = map(
        unit_id, count(max((number + 1 for number in numbers if unit_id(number) in given), default=0))
    )
    ids = [
        name if name and not repeated else next(fresh)
        for name, repeated in zip(given, is_repeated, strict=True)
    ]
    if is_repeated.any():
        warn(
            f"{table.path.name}: an earlier unit has the same {column} as in {table.some_rows(is_repeated)}. "
            f"New ids are given, starting with {ids[is_repeated.argmax()]}."
        )
    return ids


def read_phases(table: Table) -> list[int | None]:
    """Return the phase in which each row's unit is built, if the table numbers them as a plan does."""
    cells = [re.sub(r"[.,]0+$", "", cell) for cell in table.columns.get("phase", [])]
    numbers = {str(number): number for number in range(len(PHASES) + 1)}
    if not cells or not numbers.keys() >= set(cells) - {""}:  # a power supply has phases too
        return [None] * len(table.lines)
    table.used.add("phase")
    return [numbers.get(cell) for cell in cells]
