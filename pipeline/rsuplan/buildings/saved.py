"""The buildings of a run, and their files."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq
import shapely

from rsuplan.files.frame import Frame
from rsuplan.files.text import read_json, write_json
from rsuplan.model.obstacles import Obstacles, index_obstacles
from rsuplan.runs import paths
from rsuplan.runs.hashing import file_hash
from rsuplan.runs.job import Job
from rsuplan.runs.manifest import MANIFEST_FILE, usable_records

# Real footprints that are not the run's obstacles lie in files of these names, in graph/ or buildings/.
_SPARE = (Path(paths.KERB_FOOTPRINTS).name, "footprints.json")
_OBSTACLES = (Path(paths.BUILDINGS).name, Path(paths.BUILDINGS_SOURCE).name)
_FRAME = Path(paths.FRAME).name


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

    def save_as_spare(self, folder: Path) -> None:
        """Write footprints that are not the run's obstacles into a stage's folder, for `saved_footprints`."""
        self.save(*(folder / name for name in _SPARE))


def saved_footprints(job: Job) -> Iterator[tuple[Buildings, Frame]]:
    """Yield the real footprints that earlier commands left, each set with the frame that it is in."""
    places = job.places_of_old_results()
    for run in places:
        for stage, record in reversed(usable_records(run / MANIFEST_FILE).items()):
            folder = run / stage
            # Older releases saved no frame beside the buildings. It is the graph's, if that is still theirs.
            theirs = (record.outputs.get(_FRAME), record.inputs.get(paths.FRAME))
            frames = (folder / _FRAME, *(place / paths.FRAME for place in places))
            for shapes, source in (_OBSTACLES, _SPARE):
                if not all(_holds(folder / name, record.outputs.get(name)) for name in (shapes, source)):
                    continue
                frame = next((path for path in frames if _holds(path, *theirs)), None)
                if frame and not (told := read_json(folder / source))["assumed"]:
                    yield Buildings(read_shapes(folder / shapes), **told), Frame.load(frame)


def _holds(path: Path, *contents: str | None) -> bool:
    """Whether a file is there, with one of some hashes."""
    return any(contents) and path.is_file() and file_hash(path) in contents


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
