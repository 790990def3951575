"""GeoParquet, as Overture, DuckDB, GDAL and GeoPandas write it.

GeoPandas' own reader refuses files that lack the `geo` metadata, stops at one bad geometry, and turns
lists into NumPy arrays.
"""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
import shapely
from pyproj import CRS
from pyproj.exceptions import ProjError

from rsuplan.errors import InputError

_USUAL_NAMES = ("geometry", "geom", "wkb_geometry", "the_geom")
_CORNERS = ("xmin", "ymin", "xmax", "ymax")
_DAMAGE = (pa.ArrowException, OSError, ValueError, KeyError, TypeError, AttributeError)


def is_plain_table(path: Path) -> bool:
    """Whether a Parquet file is sound and holds no geometry, as a SUMO trace does."""
    try:
        with path.open("rb") as source:
            return _geometry_column(pq.ParquetFile(source)) is None
    except _DAMAGE:
        return False  # reading it will explain the damage


def read_geoparquet(
    path: Path, label: str, box_in: Callable[[CRS | None], Sequence[float] | None]
) -> gpd.GeoDataFrame:
    """Return a file's rows. Structs become dicts, lists stay lists, and maps become lists of pairs.

    Args:
        path: The file.
        label: What messages call it.
        box_in: Gives the box to keep, if any, in the file's CRS.
    """
    try:
        # An open file, because pyarrow would look for a URL or for partitions in a name.
        with path.open("rb") as source:
            file = pq.ParquetFile(source)
            if (found := _geometry_column(file)) is None:
                raise InputError(f"{label} is a Parquet table with no geometry. Save it as GeoParquet.")
            name, about = found
            # No CRS means degrees, and a null one means unknown.
            stated = about.get("crs", "OGC:CRS84")
            crs = None if stated is None else CRS.from_user_input(stated)
            box = box_in(crs)
            filters = _overlaps(about, box) if box else None
            table = pq.read_table(source, filters=filters, partitioning=None)
        shapes = _shapes(table[name], about.get("encoding", "WKB").lower())
        if box:
            inside = shapely.intersects(shapely.envelope(shapes), shapely.box(*box))
            table, shapes = table.filter(pa.array(inside, pa.bool_())), shapes[inside]
        columns = {key: _values(table[key]) for key in table.column_names if key not in (name, "geometry")}
    except ProjError as error:
        raise InputError(f"{label} names a CRS that is not known. Save it again in EPSG:4326.") from error
    except _DAMAGE as error:
        reason = str(error).split("\n")[0].rstrip(".")
        raise InputError(f"{label} is damaged or cut off ({reason}). Fetch or save it again.") from error
    return gpd.GeoDataFrame(pd.DataFrame(columns, index=range(len(shapes))), geometry=shapes, crs=crs)


def _geometry_column(file: pq.ParquetFile) -> tuple[str, dict[str, Any]] | None:
    """Return the name of the main geometry column, and what the file says about it."""
    metadata = file.metadata.metadata or {}
    if b"geo" in metadata:
        geo = json.loads(metadata[b"geo"])
        return geo["primary_column"], geo["columns"][geo["primary_column"]]
    for column in file.schema:
        logical = json.loads(column.logical_type.to_json())
        if logical["Type"] in ("Geometry", "Geography"):  # Parquet's own types, which need no metadata
            crs = logical.get("crs") or "OGC:CRS84"
            if crs.startswith("projjson:"):
                crs = metadata[crs.removeprefix("projjson:").encode()].decode()
            return column.path, {"crs": crs.replace("srid:", "EPSG:")}
        if column.path.lower() in _USUAL_NAMES and (column.physical_type, logical["Type"]) == (
            "BYTE_ARRAY",
            "None",
        ):
            return column.path, {"crs": None}
    return None


def _overlaps(about: dict[str, Any], box: Sequence[float]) -> Any:
    """Return a filter on the rows' own boxes, by which whole groups of rows are passed over unread."""
    if (covering := about.get("covering", {}).get("bbox")) is None:
        return None
    west, south, east, north = (pc.field(*covering[corner]) for corner in _CORNERS)
    return (west <= box[2]) & (south <= box[3]) & (east >= box[0]) & (north >= box[1])


def _shapes(column: pa.ChunkedArray, encoding: str) -> Any:
    if isinstance(column.type, pa.BaseExtensionType):
        column = column.cast(column.type.storage_type)
    if encoding == "wkb" or len(column) == 0:
        return shapely.from_wkb(np.array(column.to_pylist(), dtype=object), on_invalid="ignore")
    field = pa.field("geometry", column.type, metadata={"ARROW:extension:name": f"geoarrow.{encoding}"})
    return gpd.GeoDataFrame.from_arrow(pa.table([column], schema=pa.schema([field]))).geometry.to_numpy()


def _values(column: pa.ChunkedArray) -> pd.Series:
    # As floats, which pandas makes of whole numbers with gaps, long ids would lose digits.
    if pa.types.is_nested(column.type) or (pa.types.is_integer(column.type) and column.null_count):
        return pd.Series(column.to_pylist(), dtype=object)
    return column.to_pandas()
