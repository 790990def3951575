"""OpenStreetMap tags that a layer keeps together in one column.

GDAL writes `other_tags` as hstore text or JSON, osm2pgsql and pyrosm write `tags`, and GeoParquet has maps.
"""

import re
from contextlib import suppress
from typing import Any

import pandas as pd

from rsuplan.stages.streets.read.attributes import as_text, nested

PACKED_COLUMNS = ("othertags", "alltags", "tags")
_QUOTED = r'"((?:[^"\\]|\\.)*)"'
_PAIR = re.compile(rf"{_QUOTED}\s*(?:=>|:)\s*{_QUOTED}")


def packed_tags(rows: pd.DataFrame) -> tuple[list[dict[str, str]], int]:
    """Return each row's tags, and the number of cells that were cut off, as a shapefile's are."""
    tags: list[dict[str, str]] = [{} for _ in range(len(rows))]
    cut_off = 0
    for name in PACKED_COLUMNS:
        for found, cell in zip(tags, rows.get(name, ()), strict=False):
            found.update(_unpack(cell))
            cut_off += isinstance(cell, str) and bool(_PAIR.sub("", cell).count('"')) and cell[-1] not in "}]"
    return tags, cut_off


def _unpack(cell: Any) -> dict[str, str]:
    if not isinstance(cell, str) or cell.startswith(("{", "[")):
        with suppress(ValueError, TypeError):
            return {key: as_text(value) for key, value in dict(nested(cell) or {}).items()}
    pairs = _PAIR.findall(cell) if isinstance(cell, str) else []
    return {key: re.sub(r"\\(.)", r"\1", value) for key, value in pairs}
