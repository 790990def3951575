"""A user's own columns, such as a cabinet's number, which go from their files to the units' layers.

They are kept apart from the sites, so that editing a note places no unit again.
"""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import pandas as pd

from rsuplan.files.columns import column_key, find_column
from rsuplan.files.features import position_columns
from rsuplan.files.numbers import Exact
from rsuplan.files.tables import Table, cell_text

OwnColumns = dict[str, dict[str, Any]]
"""By site id, the cells of the user's row for that site, under the user's headings."""

# All that a layer or a table of units may hold. A layer that rsuplan wrote has these beside the user's.
_OURS = (
    *("rsu_id", "site_id", "kind", "cost", "range_m", "parent_rsu", "existing", "linked", "street"),
    *("units_cut_off", "segments_lost", "location", "height_m", "phase", "layout", "delivery_lost"),
    *("second_site_id", "second_location", "second_distance_m", "second_delivery_lost", "second_extra_cost"),
    *("latitude_dms", "longitude_dms", "ground_m", "most_eirp_dbm", "second_lon", "second_lat", "second_ids"),
)
_RESERVED = (*_OURS, "fid", "geom", "geometry")  # a GeoPackage's own
_PREFIX = "own_"
_MOST_IDS = 3
_MOST_DIGITS = 15  # a float holds no more


def read_own_columns(table: Table, site_ids: Sequence[str | None]) -> OwnColumns:
    """Return the columns of a table that nothing has read, for each row that has a site.

    A heading that is one of rsuplan's own gets "own_" before it. Of two rows on one site, the first counts.
    """
    skipped = table.used | position_columns(table)
    if {"rsu_id", "parent_rsu"} <= table.columns.keys():  # a layout of ours
        skipped |= set(_OURS)
    elif all(
        ours in (None, theirs)
        for ours, theirs in zip(site_ids, table.columns.get("site_id", site_ids), strict=True)
    ):
        skipped |= {"site_id"}
    headings: dict[str, str] = {}
    for column in table.columns:
        if column not in skipped:
            heading = table.headings.get(column, column)
            while find_column([column_key(heading)], _RESERVED) or heading in headings.values():
                heading = _PREFIX + heading
            headings[column] = heading
    found: OwnColumns = {}
    for row, site_id in enumerate(site_ids):
        if site_id is not None and headings:
            cells = {heading: _value(table.columns[column][row]) for column, heading in headings.items()}
            found.setdefault(site_id, cells)
    return found


def _value(cell: str) -> Any:
    """Return a cell as a number if its file held it as one, else as text, and a blank as None."""
    if isinstance(cell, Exact) and len(cell) <= _MOST_DIGITS + 2:
        with suppress(ValueError):
            return json.loads(cell.lower(), parse_constant=str)
    return str(cell) or None


def merged(*files: OwnColumns) -> OwnColumns:
    """Return several files' columns together, spelt as in the first. A later cell wins, unless blank."""
    spellings: dict[str, str] = {}
    found: OwnColumns = {}
    for columns in files:
        for site_id, cells in columns.items():
            row = found.setdefault(site_id, {})
            for heading, cell in cells.items():
                name = spellings.setdefault(column_key(heading), heading)
                row[name] = row.get(name) if cell is None else cell
    return found


def without_copies(cells: Mapping[str, Any], source: Mapping[str, Any]) -> dict[str, Any]:
    """Return a row with a blank for each cell that is still that of another row, from which it was copied."""

    def key(heading: str, cell: Any) -> tuple[str, str]:
        return column_key(heading), cell_text(cell).lower().lstrip("0")  # as a spreadsheet may have saved it

    copied = {key(heading, cell) for heading, cell in source.items()}
    return {heading: None if key(heading, cell) in copied else cell for heading, cell in cells.items()}


def own_table(columns: Mapping[str, Mapping[str, Any]]) -> pd.DataFrame:
    """Return the columns as a table by site id, each of one type, which a GIS needs."""
    table = pd.DataFrame(list(columns.values()), index=list(columns), dtype=object)
    for heading, cells in table.items():
        types = set(map(type, cells.dropna()))
        if types == {bool}:
            table[heading] = cells.astype("boolean")
        elif types and types <= {int, float} and heading != "id":  # GDAL renumbers an "id" that is a number
            table[heading] = cells.astype("Int64" if types == {int} else float)
        else:
            table[heading] = cells.map(str, na_action="ignore").astype(object).where(cells.notna(), None)
    return table


def id_columns(own: pd.DataFrame) -> list[str]:
    """Return the first few of the user's columns that tell their sites apart, as a cabinet's number does."""
    filled = {heading: cells.dropna() for heading, cells in own.items()}
    return [
        heading for heading, cells in filled.items() if len(cells) and cells.nunique() >= 0.9 * len(cells)
    ][:_MOST_IDS]


def cells_in_words(cells: Mapping[str, Any]) -> str:
    """Return the cells that are not blank, each after its heading, such as "Cabinet: 0042; Ward: 6"."""
    return "; ".join(
        f"{heading.removeprefix(_PREFIX)}: {cell_text(cell)}"
        for heading, cell in cells.items()
        if not pd.isna(cell)
    )
