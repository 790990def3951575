"""Vehicle positions in a run's folder: Parquet files in time order, listed in traces.json."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from rsuplan.files.text import read_json, write_json
from rsuplan.model.flood import Positions, Snapshot
from rsuplan.traces.tracks import Sampling

_INDEX_FILE = "traces.json"
_ENOUGH_GAPS = 100_000
_SCHEMA = pa.schema(
    {"time_s": pa.float64(), "vehicle": pa.uint64(), "x_m": pa.float64(), "y_m": pa.float64()}
)


def write_positions(path: Path, batches: Iterable[pd.DataFrame], *, source: Path, origin: str) -> Positions:
    """Save batches of time, x, y, and id or its hash `vehicle`, in time order. Messages name `source`."""
    sampling = Sampling(source)
    latest = pd.Series([], np.array([], np.uint64), float)
    first_s, last_s = None, -np.inf
    with path.open("wb") as file, pq.ParquetWriter(file, _SCHEMA) as writer:
        for rows in batches:
            times = rows["time"].to_numpy()
            first_s, last_s = times[0] if first_s is None else first_s, times[-1]
            vehicles = (
                rows["vehicle"].to_numpy()
                if "vehicle" in rows
                else pd.util.hash_array(rows["id"].to_numpy(object))
            )
            if len(sampling) < _ENOUGH_GAPS:
                seen = pd.concat([latest, pd.Series(times, vehicles)])
                sampling.add(seen.groupby(level=0).diff())
                latest = seen.groupby(level=0).last()
            writer.write_table(
                pa.table([times, vehicles, rows["x"].to_numpy(), rows["y"].to_numpy()], schema=_SCHEMA)
            )
    return Positions(path.name, float(first_s or 0), float(last_s), sampling.period_s(), origin)


def save_index(folder: Path, traces: list[Positions]) -> None:
    """Write the list of a folder's recorded traces."""
    write_json(folder / _INDEX_FILE, [asdict(trace) for trace in traces])


def read_index(folder: Path) -> list[Positions]:
    """Return the recorded traces that a folder lists."""
    return [Positions(**trace) for trace in read_json(folder / _INDEX_FILE)]


def snapshots(folder: Path, trace: Positions) -> Iterator[Snapshot]:
    """Stream a trace step by step. Rows that are off the beat count for the nearest step."""
    held: list[NDArray[Any]] | None = None
    with (folder / trace.file).open("rb") as source, pq.ParquetFile(source, pre_buffer=False) as file:
        for group in range(file.num_row_groups):
            time_s, vehicles, x_m, y_m = (
                column.to_numpy() for column in file.read_row_group(group, use_threads=False).columns
            )
            steps = np.floor((time_s - trace.first_s) / trace.period_s + 0.5).astype(np.int64)
            columns = [steps, vehicles, np.column_stack((x_m, y_m))]
            if held is not None:  # a step can straddle two groups
                columns = [np.concatenate(pair) for pair in zip(held, columns, strict=True)]
            cuts = np.flatnonzero(np.diff(columns[0])) + 1
            *whole, last = zip(*(np.split(column, cuts) for column in columns), strict=True)
            yield from (_snapshot(*step) for step in whole)
            held = list(last)
    if held is not None:
        yield _snapshot(*held)


def _snapshot(steps: NDArray[Any], vehicles: NDArray[Any], xy_m: NDArray[Any]) -> Snapshot:
    distinct, rows = np.unique(vehicles, return_index=True)
    return Snapshot(int(steps[0]), distinct, xy_m[rows])
