"""The buildings, the radio rule and the table of who hears whom, as a run's folder holds them."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq
import shapely

from rsuplan.files.tables import as_text_cell
from rsuplan.files.text import read_json, write_json
from rsuplan.graph.saved import SavedGraph
from rsuplan.model.obstacles import Obstacles, index_obstacles
from rsuplan.model.problem import KINDS, Hearing
from rsuplan.model.radio import Radio, hearing_from_pairs
from rsuplan.runs.hashing import file_hash
from rsuplan.settings.study import Study

SHAPES_FILE = "buildings/buildings.parquet"
HEARS_FILE = "hears.csv"
HEARS_COLUMNS = ("sender", "kind", "receiver", "relays")


@dataclass(frozen=True)
class Buildings:
    """The obstacles of a run.

    Attributes:
        shapes: Valid polygons in network metres.
        source: Where they came from, in words.
        credit: The line that a picture of them carries.
        assumed: Whether they are blocks made from the streets, and not footprints.
    """

    shapes: Any
    source: str
    credit: str
    assumed: bool = False

    @property
    def words(self) -> str:
        """What they are, for a sentence."""
        if self.assumed:
            return f"assumed blocks ({self.source})"
        return f"{len(self.shapes):,} footprints from {self.source}"

    def save(self, folder: Path) -> None:
        """Write the shapes and source.json."""
        with (folder / Path(SHAPES_FILE).name).open("wb") as file:
            pq.write_table(pa.table({"wkb": pa.array(shapely.to_wkb(self.shapes), pa.binary())}), file)
        write_json(
            folder / "source.json", {"source": self.source, "credit": self.credit, "assumed": self.assumed}
        )


def read_buildings(root: Path) -> Buildings | None:
    """Return a run's buildings, if it has the stage."""
    path = root / SHAPES_FILE
    return Buildings(_shapes(path), **read_json(path.with_name("source.json"))) if path.is_file() else None


def _shapes(path: Path) -> Any:
    with path.open("rb") as file:
        return shapely.from_wkb(pq.ParquetFile(file).read(use_threads=False)["wkb"].to_numpy())


@lru_cache(maxsize=1)
def _obstacles(path: Path, _content: str) -> Obstacles:
    return index_obstacles(_shapes(path))


def disc_radio(study: Study) -> Radio:
    """Return the rule of a study's ranges on open ground."""
    return Radio(study.radio.ranges_m, study.delay.vehicle_range_m)


def sight_radio(root: Path, study: Study) -> Radio:
    """Return the rule of a study's ranges among a run's buildings."""
    path, radio = root / SHAPES_FILE, study.radio
    blocked_m = radio.cabled_blocked_range_m, radio.wireless_blocked_range_m, radio.vehicle_blocked_range_m
    return Radio(radio.ranges_m, study.delay.vehicle_range_m, _obstacles(path, file_hash(path)), blocked_m)


def radio_of(root: Path, study: Study) -> Radio:
    """Return the rule that a study plans by."""
    return sight_radio(root, study) if study.radio.model == "sight" else disc_radio(study)


def write_hearing(path: Path, hearing: Hearing, saved: SavedGraph) -> int:
    """Write a row for each unit and each other site that hears it, and return their number."""
    count = len(hearing.xy_m)
    rows, relaying = (
        np.repeat(np.arange(2 * count), np.diff(own.starts)) for own in (hearing.hears, hearing.links)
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
    table = pa.table([*columns, pa.array(["no", "yes"]).take(relays[kept].astype(np.int8))], HEARS_COLUMNS)
    plain = not set("".join(saved.sites["site_id"])) & set(',"\r\n')
    with path.open("wb") as file:
        file.write(f"{','.join(HEARS_COLUMNS)}\n".encode())
        options = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none" if plain else "needed")
        pyarrow.csv.write_csv(table, file, options)
    return len(table)


def hearing_of(root: Path, saved: SavedGraph, study: Study) -> Hearing:
    """Return who hears every possible unit: from the radio stage or, for the disc, worked out at once."""
    if study.radio.model == "disc":
        return disc_radio(study).hearing(saved.xy_m)
    from pyarrow.compute import index_in

    options = pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(HEARS_COLUMNS, pa.string()))
    with (root / "radio" / HEARS_FILE).open("rb") as file:
        table = pyarrow.csv.read_csv(file, convert_options=options)
    meanings = _ids(saved), pa.array(KINDS), _ids(saved), pa.array(["no", "yes"])
    senders, kinds, receivers, relays = (
        index_in(table[name], known).to_numpy().astype(np.int64)
        for name, known in zip(HEARS_COLUMNS, meanings, strict=True)
    )
    return hearing_from_pairs(saved.xy_m, kinds * len(saved.sites) + senders, receivers, relays == 1)


def _ids(saved: SavedGraph) -> pa.Array:
    return pa.array(list(map(as_text_cell, saved.sites["site_id"])), pa.string())
