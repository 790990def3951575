"""One GeoPackage with every layer and its style.

Each geometry is stored once. A layout's layers are views of the tables that hold all layouts.
"""

import sqlite3
from collections.abc import Mapping, Sequence
from contextlib import closing
from itertools import count, repeat
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pyogrio
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from rsuplan.errors import RsuplanError
from rsuplan.export.layers import Results
from rsuplan.files.frame import Frame
from rsuplan.files.geojson import LOCAL_CRS
from rsuplan.presentation.palette import RAMPS
from rsuplan.presentation.styles import STYLES, qml_text
from rsuplan.presentation.summary import table_row

GEOPACKAGE_FILE = "layouts.gpkg"
SEGMENTS_TABLE = "segments"

_GDAL_GEOMETRIES = {"Point": "Point", "Line": "LineString", "Polygon": "Polygon"}
_DATE = "2000-01-01T00:00:00.000Z"  # in place of the time of writing, so that one run gives one file
_STYLES_TABLE = """
    CREATE TABLE layer_styles (
        id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT DEFAULT '',
        f_table_schema TEXT DEFAULT '', f_table_name TEXT, f_geometry_column TEXT DEFAULT 'geom',
        styleName TEXT, styleQML TEXT, styleSLD TEXT, useAsDefault BOOLEAN, description TEXT, owner TEXT,
        ui TEXT, update_time DATETIME
    )"""
# The columns that differ by layout, for each layer of segments. Their tables hold layout after layout, each
# in the order of the segments, so that a row is found without an index.
_SEGMENT_COLUMNS = {
    "coverage": {"covered": "BOOLEAN", "arrival_s": "REAL"},
    "warned": {"vehicles": "REAL", "warned_share": "REAL", "traffic_class": "INTEGER"},
}


def view_name(layout_name: str, style: str) -> str:
    """Return what the GeoPackage calls one layer of a layout."""
    return f"{layout_name}_{style}"


def write_geopackage(path: Path, results: Results) -> None:
    """Write the tables with GDAL, and then the views and styles, which it has no call for, with SQLite."""
    tables = _tables(results)
    summary = pd.DataFrame(list(map(table_row, results.figures.values())))
    users_date = pyogrio.get_gdal_config_option("OGR_CURRENT_DATE")
    pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": _DATE})
    try:
        for name, (style, layer) in tables.items():
            _write_table(path, name, layer, STYLES[style].geometry, results.base.saved.frame)
        pyogrio.write_dataframe(summary.dropna(axis="columns", how="all"), path, layer="summary")
        with closing(sqlite3.connect(path)) as database, database:
            database.execute("PRAGMA synchronous = OFF")  # nothing here counts as finished until the stage is
            _check_rows(database, {"summary": summary} | {name: table for name, (_, table) in tables.items()})
            styled = [(name, style) for name, (style, _) in tables.items()]
            styled += [(SEGMENTS_TABLE, "density")] if "density" in results.map_layers else []
            _add_styles(database, styled + _add_views(database, results, tables))
    except (DataSourceError, DataLayerError, sqlite3.Error) as error:
        raise RsuplanError(f"{path.name} could not be written ({error}). Is the disk full?") from error
    finally:
        pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": users_date})


def _tables(results: Results) -> dict[str, tuple[str, gpd.GeoDataFrame]]:
    """Return the style and the rows of each table that has any."""
    tables = {SEGMENTS_TABLE: ("delay", results.base.saved.segments)}
    tables |= {style: (style, layer) for style, layer in results.map_layers.items() if style not in RAMPS}
    by_layout = {layers.layout.name: results.layers_of(layers) for layers in results.layers}
    for style in ("rsus", "links", "ranges", "missed"):
        if parts := {name: layers[style] for name, layers in by_layout.items() if style in layers}:
            table = pd.concat(parts, names=["layout"]).reset_index("layout").reset_index(drop=True)
            tables[f"all_{style}"] = style, table.astype({"phase": "Int64"} if "phase" in table else {})
    return tables


def _write_table(path: Path, name: str, layer: gpd.GeoDataFrame, geometry: str, frame: Frame) -> None:
    mapped = gpd.GeoDataFrame(
        layer.drop(columns="geometry"),
        geometry=shapely.transform(layer.geometry.to_numpy(), frame.to_map),
        crs="EPSG:4326" if frame.georeferenced else LOCAL_CRS,
    )
    pyogrio.write_dataframe(
        mapped,
        path,
        layer=name,
        driver="GPKG",
        geometry_type=_GDAL_GEOMETRIES[geometry],
        dataset_options={"VERSION": "1.2"},  # older releases of QGIS warn of a later one
    )


def _check_rows(database: sqlite3.Connection, tables: Mapping[str, pd.DataFrame]) -> None:
    """GDAL does not report a write that fails while it closes the file."""
    for name, table in tables.items():
        if database.execute(f'SELECT count(*) FROM "{name}"').fetchone()[0] != len(table):
            raise sqlite3.DatabaseError(f"the table {name} is incomplete")


def _add_views(
    database: sqlite3.Connection, results: Results, tables: Mapping[str, tuple[str, gpd.GeoDataFrame]]
) -> list[tuple[str, str]]:
    """Add each layout's layers, and return their names and styles."""
    for style in _SEGMENT_COLUMNS:
        _add_segment_table(database, style, [getattr(layers, style) for layers in results.layers])
    for table in (name for name in tables if name.startswith("all_")):
        database.execute(f"CREATE INDEX {table}_by_layout ON {table} (layout)")
    views = []
    for number, layers in enumerate(results.layers):
        name = layers.layout.name
        for style, layer in results.layers_of(layers).items():
            if style in _SEGMENT_COLUMNS:
                table, columns = SEGMENTS_TABLE, ", ".join(["segment_id", "name", *_SEGMENT_COLUMNS[style]])
                choice = f"JOIN all_{style} ON all_{style}.fid = {table}.fid + {number * len(layer)}"
            else:
                table, columns = f"all_{style}", ", ".join(map(_quoted, layer.columns.drop("geometry")))
                choice = f"WHERE layout = '{name}'"
            view = view_name(name, style)
            select = f"SELECT {table}.fid AS fid, geom, {columns} FROM {table} {choice}"
            database.execute(f'CREATE VIEW "{view}" AS {select}')
            _register_view(database, view, like=table)
            views.append((view, style))
    return views


def _quoted(column: str) -> str:
    """Return a column's name for SQL. The user's own may hold anything."""
    return '"' + column.replace('"', '""') + '"'


def _add_segment_table(
    database: sqlite3.Connection, style: str, layers: Sequence[pd.DataFrame | None]
) -> None:
    """Add the table of every layout's values for one layer of segments, if they have that layer."""
    if not (present := [layer for layer in layers if layer is not None]):
        return
    table, columns = f"all_{style}", _SEGMENT_COLUMNS[style]
    database.execute(
        f"CREATE TABLE {table} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, summary_fid INTEGER, "
        f"segment_fid INTEGER, {', '.join(f'{name} {kind}' for name, kind in columns.items())})"
    )
    _register_attributes(database, table)
    for number, layer in enumerate(present, 1):
        rows = zip(repeat(number), count(1), *(layer[name].tolist() for name in columns))  # NaN becomes NULL
        database.executemany(f"INSERT INTO {table} VALUES (NULL, ?, ?{', ?' * len(columns)})", rows)


def _register_view(database: sqlite3.Connection, view: str, *, like: str) -> None:
    names = {"view": view, "table": like}
    database.execute(
        "INSERT INTO gpkg_contents "
        "SELECT :view, data_type, :view, description, last_change, min_x, min_y, max_x, max_y, srs_id "
        "FROM gpkg_contents WHERE table_name = :table",
        names,
    )
    database.execute(
        "INSERT INTO gpkg_geometry_columns SELECT :view, column_name, geometry_type_name, srs_id, z, m "
        "FROM gpkg_geometry_columns WHERE table_name = :table",
        names,
    )


def _register_attributes(database: sqlite3.Connection, table: str) -> None:
    database.execute(
        "INSERT INTO gpkg_contents (table_name, identifier, data_type, last_change) VALUES (?, ?, ?, ?)",
        (table, table, "attributes", _DATE),
    )


def _add_styles(database: sqlite3.Connection, styled: Sequence[tuple[str, str]]) -> None:
    """Store the styles where QGIS looks for them. A layer's first is its default."""
    database.execute(_STYLES_TABLE)
    _register_attributes(database, "layer_styles")
    defaults = dict(reversed(styled))
    database.executemany(
        "INSERT INTO layer_styles (f_table_name, styleName, styleQML, useAsDefault) VALUES (?, ?, ?, ?)",
        [(layer, style, qml_text(style), defaults[layer] == style) for layer, style in styled],
    )
