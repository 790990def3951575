"""Floating car data in XML, CSV or Parquet, as batches of rows in bounded memory."""

import io
from collections.abc import Iterator, Sequence
from itertools import islice, product
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from rsuplan.errors import InputError
from rsuplan.files.table import column_key, find_header
from rsuplan.files.text import marked_encoding
from rsuplan.files.xml import elements, open_unpacked, root_tag

BATCH_ROWS = 50_000


def _as_sumo_names(name: str) -> tuple[str, ...]:
    """SUMO names its columns after whoever sets off first."""
    return f"vehicle_{name}", f"person_{name}", f"container_{name}", name


_NAMES = {
    "time": ("timestep_time", "time", "time_s", "timestep"),
    "id": (*_as_sumo_names("id"), "vehicle"),
    "x": (*_as_sumo_names("x"), "x_m", "lon", "longitude"),
    "y": (*_as_sumo_names("y"), "y_m", "lat", "latitude"),
    "speed": (*_as_sumo_names("speed"), "speed_m_s"),
    "lane": _as_sumo_names("lane"),
    "edge": _as_sumo_names("edge"),
}
_NUMBERS = ("time", "x", "y", "speed")


def read_rows(path: Path) -> Iterator[pd.DataFrame]:
    """Yield batches with `time` and `id`, and those of x, y, speed, lane and edge that the file fills.

    A step with no vehicle is a row with no id.
    """
    with open_unpacked(path) as stream:
        head = stream.read(4)
    tag = root_tag(path)
    if tag not in (None, "fcd-export"):
        raise InputError(f"{path} is not a trace: its root element is <{tag}>, and SUMO's is <fcd-export>.")
    batches = _xml(path) if tag else _parquet(path) if head == b"PAR1" else _csv(path, head)
    has_lanes = False
    for batch in batches:
        for name in batch.columns.intersection(["id", "lane", "edge"]):
            batch[name] = batch[name].astype("string").replace("", None)
        if "lane" in batch and "edge" in batch:
            has_lanes |= batch["lane"].notna().any()
            if has_lanes:  # in SUMO's tables people share the vehicles' columns, but name an edge and no lane
                batch.loc[batch["lane"].isna() & batch["edge"].notna(), ["id", "edge"]] = None
        yield _checked(batch, path)


def _our_names(columns: Sequence[str]) -> dict[str, str]:
    keys = {column_key(column): column for column in columns}
    found = {
        ours: next((keys[name] for name in names if name in keys), None) for ours, names in _NAMES.items()
    }
    return {theirs: ours for ours, theirs in found.items() if theirs is not None}


def _xml(path: Path) -> Iterator[pd.DataFrame]:
    def rows() -> Iterator[dict[str, str]]:
        time = ""
        for tag, values in elements(path):
            if tag == "timestep":
                time = values.get("time", "")
                yield {"time": time}
            elif tag == "vehicle":
                values["time"] = time
                yield values

    stream = rows()
    while batch := list(islice(stream, BATCH_ROWS)):
        yield pd.DataFrame(batch, columns=list(_NAMES))


def _parquet(path: Path) -> Iterator[pd.DataFrame]:
    try:
        with path.open("rb") as source, pq.ParquetFile(source, pre_buffer=False) as file:
            names = _our_names(file.schema_arrow.names)
            if not {"time", "id"} <= set(names.values()):
                raise InputError(f"{path} is not a trace: it has no timestep_time and vehicle_id columns.")
            for batch in file.iter_batches(BATCH_ROWS, columns=list(names), use_threads=False):
                yield batch.to_pandas().rename(columns=names)
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"{path} is damaged or cut off ({error}).") from error


def _csv(path: Path, head: bytes) -> Iterator[pd.DataFrame]:
    with open_unpacked(path) as stream:
        # Only ids can hold other bytes, and escaping them keeps distinct ids distinct.
        text = io.TextIOWrapper(stream, marked_encoding(head) or "utf-8", errors="backslashreplace")  # type: ignore[type-var]
        try:
            _, delimiter, header = find_header(path, text, list(product(_NAMES["time"], _NAMES["id"])))
        except InputError:
            raise InputError(
                f"{path} is not a trace: it has no timestep_time and vehicle_id columns."
            ) from None
        names = {header.index(theirs): ours for theirs, ours in _our_names(header).items()}
        try:
            for batch in pd.read_csv(
                text,
                sep=delimiter,
                names=range(len(header)),
                index_col=False,
                dtype=str,
                keep_default_na=False,
                na_values=[""],
                skipinitialspace=True,
                chunksize=BATCH_ROWS,
            ):
                cells = batch[list(names)].rename(columns=names).apply(lambda column: column.str.strip())
                yield cells.replace("", None).dropna(how="all")
        except pd.errors.EmptyDataError:
            return
        except pd.errors.ParserError as error:
            raise InputError(f"{path} is broken CSV ({str(error).strip()}).") from error


def _checked(batch: pd.DataFrame, path: Path) -> pd.DataFrame:
    batch = batch.drop(
        columns=[name for name in batch if name not in ("time", "id") and batch[name].isna().all()]
    )
    vehicles = batch["id"].notna()
    for name in _NUMBERS:
        if name in batch:
            given = batch[name]
            batch[name] = _numbers(given)
            bad = (~np.isfinite(batch[name]) | ((batch[name] < 0) & (name == "speed"))) & (
                vehicles | (name == "time")
            )
            for row in batch.index[bad][:1]:
                who = (
                    "a row"
                    if name == "time"
                    else f'vehicle "{batch["id"][row]}" at time {batch["time"][row]:g}'
                )
                if pd.isna(given[row]):
                    raise InputError(f"{path}: the {name} of {who} is missing. Is the file cut off?")
                raise InputError(
                    f'{path}: the {name} of {who} is "{given[row]}". '
                    "Give seconds, metres and m/s as plain numbers."
                )
    return batch


def _numbers(column: pd.Series) -> pd.Series:
    try:
        return column.astype("float64")
    except (ValueError, TypeError):
        return column.map(_number).astype("float64")


def _number(cell: object) -> float:
    """Read a decimal comma, or a time as SUMO's --human-readable-time writes it."""
    try:
        parts = [float(part) for part in str(cell).replace(",", ".").split(":")]
    except ValueError:
        return np.nan
    return sum(part * unit for part, unit in zip(reversed(parts), (1, 60, 3600, 86400), strict=False))
