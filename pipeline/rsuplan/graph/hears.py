"""hears.csv: the table of which sites hear each possible unit, and which of those it can relay to."""

from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv

from rsuplan.files.tables import as_text_cell
from rsuplan.graph.saved import SavedGraph
from rsuplan.model.problem import KINDS, Hearing
from rsuplan.model.radio import Radio, hearing_from_pairs
from rsuplan.progress import warn

_COLUMNS = ("sender", "kind", "receiver", "relays")


def write_hearing(path: Path, hearing: Hearing, saved: SavedGraph) -> int:
    """Write a row for each unit and each other site that hears it, and return their number."""
    count = len(hearing.xy_m)
    rows, relaying = (
        np.repeat(np.arange(2 * count), np.diff(lists.starts)) for lists in (hearing.hears, hearing.links)
    )
    receivers = hearing.hears.values
    relays = np.isin(rows * count + receivers, relaying * count + hearing.links.values, assume_unique=True)
    kept = rows % count != receivers
    ids = _ids(saved)
    columns = (
        ids.take(rows[kept] % count),
        pa.array(KINDS).take(rows[kept] // count),
        ids.take(receivers[kept]),
    )
    table = pa.table([*columns, pa.array(["no", "yes"]).take(relays[kept].astype(np.int8))], _COLUMNS)
    plain = not set("".join(saved.sites["site_id"])) & set(',"\r\n')
    with path.open("wb") as file:
        file.write(f"{','.join(_COLUMNS)}\n".encode())
        options = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none" if plain else "needed")
        pyarrow.csv.write_csv(table, file, options)
    return len(table)


def read_hearing(path: Path, saved: SavedGraph) -> Hearing:
    """Read what `write_hearing` wrote for the same sites."""
    from pyarrow.compute import index_in

    options = pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(_COLUMNS, pa.string()))
    with path.open("rb") as file:
        table = pyarrow.csv.read_csv(file, convert_options=options)
    meanings = _ids(saved), pa.array(KINDS), _ids(saved), pa.array(["no", "yes"])
    senders, kinds, receivers, relays = (
        index_in(table[name], known).to_numpy().astype(np.int64)
        for name, known in zip(_COLUMNS, meanings, strict=True)
    )
    return hearing_from_pairs(saved.xy_m, kinds * len(saved.sites) + senders, receivers, relays == 1)


def warn_if_room_leaves_no_link(hearing: Hearing, radio: Radio) -> None:
    """Warn if links must have room, and no cabled unit could then relay to any other site."""
    cabled_rows = np.diff(hearing.links.starts[: len(hearing.xy_m) + 1])
    if radio.needs_room and cabled_rows.max(initial=0) <= 1:  # a row holds its own site
        warn(
            f"no relay link has room for [sites] slack_m = {radio.slack_m:g} and [radio] link_margin_db = "
            f"{radio.link_margin_db:g}, so no wireless unit can be placed. Lower them, or check the ranges."
        )


def _ids(saved: SavedGraph) -> pa.Array:
    return pa.array(list(map(as_text_cell, saved.sites["site_id"])), pa.string())
