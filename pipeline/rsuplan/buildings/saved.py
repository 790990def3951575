"""The buildings of a run, and their file."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq
import shapely

from rsuplan.files.text import write_json
from rsuplan.model.obstacles import Obstacles, index_obstacles
from rsuplan.runs.hashing import file_hash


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
        """What the obstacles are and where they came from, to go into a sentence."""
        if self.assumed:
            return f"assumed blocks ({self.source})"
        return f"{len(self.shapes):,} footprints from {self.source}"

    def save(self, shapes_path: Path, source_path: Path) -> None:
        """Write the shapes as Parquet, and where they came from as JSON."""
        write_shapes(shapes_path, self.shapes)
        write_json(source_path, {"source": self.source, "credit": self.credit, "assumed": self.assumed})


def write_shapes(path: Path, shapes: Any) -> None:
    """Write polygons as a Parquet column of WKB."""
    with path.open("wb") as file:
        pq.write_table(pa.table({"wkb": pa.array(shapely.to_wkb(shapes), pa.binary())}), file)


def read_shapes(path: Path) -> Any:
    """Read the polygons that `write_shapes` wrote."""
    with path.open("rb") as file:
        return shapely.from_wkb(pq.ParquetFile(file).read(use_threads=False)["wkb"].to_numpy())


def read_obstacles(path: Path) -> Obstacles:
    """Return the saved polygons, indexed for sight lines. The stages of one run share the index."""
    return _indexed(path, file_hash(path))


@lru_cache(maxsize=2)
def _indexed(path: Path, _content: str) -> Obstacles:
    return index_obstacles(read_shapes(path))
