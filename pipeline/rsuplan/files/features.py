"""A planner's places and figures, from a table or a GIS layer, in network metres."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj.exceptions import ProjError

from rsuplan.errors import InputError
from rsuplan.files.columns import (
    LATITUDE,
    LONGITUDE,
    X_METRES,
    Y_METRES,
    X,
    Y,
    column_key,
    find_column,
    listed,
)
from rsuplan.files.formats import is_table
from rsuplan.files.frame import Frame
from rsuplan.files.layers import is_georeferenced, only_layer
from rsuplan.files.tables import GEOMETRY, Table, cell_text, read_table, rows_text
from rsuplan.progress import warn

_DEGREES = (LONGITUDE, LATITUDE)
_METRES = (X_METRES, Y_METRES)
_EITHER = (X, Y)
_USUAL_GEOMETRY = ("wkt", "geometry", "the_geom", "geom", "shape")
_SRID = re.compile(r"SRID=(\d+);", re.IGNORECASE)


@dataclass(frozen=True)
class Features:
    """Rows of text, and the shape of each.

    Attributes:
        table: The rows that have a position.
        shapes: Each row's geometry in network metres, or None if rows name their place by id alone.
        numbers: Each row's place among all of the file's, from 1.
    """

    table: Table
    shapes: NDArray[Any] | None
    numbers: NDArray[np.int64]

    def only(self, *dimensions: int) -> NDArray[Any]:
        """Return the points (0), lines (1) or zones (2), with None in place of every other shape."""
        return _blanked(self.shapes, ~np.isin(shapely.get_dimensions(self.shapes), dimensions))


class _NotDegreesError(InputError):
    """A file's coordinates should be longitudes and latitudes, but are in some other system."""


def read_features(path: Path, frame: Frame, *, id_column: str) -> Features:
    """Read rows that give their place as a geometry, as coordinates, or in `id_column`.

    Rows with no position are left out, and counted in a warning.
    """
    if is_table(path):
        headers = (_DEGREES, _METRES, _EITHER, ("wkt",), (id_column,))
        table = read_table(path, *headers, or_geometry=True)
        shapes, numbers = _table_shapes(table, frame, id_column), np.arange(len(table.lines)) + 1
        unplaced: list[Any] = []
    else:
        layer = only_layer(path)
        unplaced = list(layer.unplaced)
        numbers = np.setdiff1d(np.arange(len(layer.rows) + len(unplaced)) + 1, unplaced)
        table = Table(path, "", _layer_cells(layer.rows), numbers.tolist(), "feature")
        shapes = shapes_in_metres(path, layer.rows.geometry, frame)
    if shapes is None:
        return Features(table, None, numbers)
    total = len(shapes) + len(unplaced)
    placed = ~(shapely.is_missing(shapes) | shapely.is_empty(shapes))
    if total and not placed.any():
        raise InputError(f"{path} has no row with a position.")
    if unplaced := sorted(unplaced + [table.lines[row] for row in np.flatnonzero(~placed).tolist()]):
        have = "has no position, and is" if len(unplaced) == 1 else "have no position, and are"
        warn(f"{path.name}: {rows_text(unplaced, total, table.row_word)} {have} ignored.")
    return Features(table if placed.all() else table.keep(placed), shapes[placed], numbers[placed])


def shapes_in_metres(path: Path, shapes: gpd.GeoSeries, frame: Frame) -> NDArray[Any]:
    """Return a layer's geometries in network metres, with None for those that lie nowhere."""
    return _in_metres(path, _in_degrees(path, shapes, frame), frame)


def _blanked(shapes: Any, rows: NDArray[np.bool_]) -> NDArray[Any]:
    """Return a copy with None in the marked rows."""
    copy = np.array(shapes, object)
    copy[rows] = None
    return copy


def _layer_cells(rows: gpd.GeoDataFrame) -> dict[str, list[str]]:
    return {
        column_key(name): [
            cell_text(value) for value in rows[name].astype(object).where(rows[name].notna(), None)
        ]
        for name in rows.columns
        if name != rows.geometry.name
    }


def _table_shapes(table: Table, frame: Frame, id_column: str) -> NDArray[Any] | None:
    """Return the first kind of position that can be used. Portals often give several, some in feet."""
    faults = []
    for read in _positions(table, frame):
        try:
            return read()
        except _NotDegreesError as error:
            faults.append(error)
    # An id is no way out of bad coordinates, but it is beside geometry that was perhaps never meant for us.
    has_coordinates = table.find("wkt") or any(_pair(table, names) for names in (_DEGREES, (X[:2], Y[:2])))
    if faults and (has_coordinates or id_column not in table.columns):
        raise faults[0]
    if id_column not in table.columns:
        raise InputError(f"{table.path} has no row with a position.")
    return None


def _positions(table: Table, frame: Frame) -> Iterator[Callable[[], NDArray[Any]]]:
    if "wkt" in table.columns and any(table.columns["wkt"]):
        yield lambda: _geometries(table, "wkt", frame)
    if degrees := _pair(table, _DEGREES):
        yield lambda: _longitudes(table, degrees, frame)
    if metres := _pair(table, _METRES):
        yield lambda: _points(table, metres)
    drawn = [name for name, cells in table.columns.items() if name != "wkt" and _holds_geometry(cells)]
    if drawn:
        yield lambda: _geometries(table, find_column(drawn, _USUAL_GEOMETRY) or drawn[0], frame, drawn)
    if either := _pair(table, _EITHER):
        yield lambda: _longitudes(table, either, frame) if frame.georeferenced else _points(table, either)


def _pair(table: Table, names: tuple[tuple[str, ...], ...]) -> list[str]:
    """Return the two columns of some coordinates, if both are there and not blank throughout."""
    pair = [column for axis in names if (column := find_column(table.columns, axis))]
    return pair if len(pair) == 2 and any(table.columns[pair[0]]) else []


def _points(table: Table, pair: list[str]) -> NDArray[Any]:
    placed = ~(table.lacks_value(pair[0]) | table.lacks_value(pair[1]))
    given, points = table.keep(placed), np.full(len(placed), None)
    points[placed] = shapely.points(*(given.numbers(column, signed=True) for column in pair))
    return points


def _longitudes(table: Table, pair: list[str], frame: Frame) -> NDArray[Any]:
    if not frame.georeferenced:
        raise InputError(
            f"{table.path} has longitudes, but the network has no georeference. Give x_m and y_m."
        )
    lon, lat = (table.degrees(column) for column in pair)
    points = _blanked(shapely.points(np.nan_to_num(lon), np.nan_to_num(lat)), ~np.isfinite(lon + lat))
    shapes = _in_metres(table.path, points, frame)
    if metres := _pair(table, _METRES):  # as in an exported rsus.csv
        stated = _points(table, metres)
        table.refuse(
            shapely.distance(shapes, stated) > 1,
            f"x_m and y_m are not where {pair[0]} and {pair[1]} are. Keep one pair.",
        )
        return np.where(shapely.is_missing(points), stated, shapes)
    return shapes


def _holds_geometry(cells: Sequence[str]) -> bool:
    first = next((cell for cell in cells if cell[-1:] in (")", "}")), "")
    return GEOMETRY.fullmatch(first) is not None


def _geometries(table: Table, column: str, frame: Frame, alike: list[str] | None = None) -> NDArray[Any]:
    cells = np.array(table.columns[column], object)
    cells[table.lacks_value(column)] = None
    systems = {int(found[1]) for cell in cells if cell and (found := _SRID.match(cell))} - {0}
    if len(systems) > 1:
        raise InputError(f"{table.path} mixes several SRIDs in {column}. Save it with one.")
    shapes = np.array([cell and _geometry(cell) for cell in cells], object)
    table.refuse(shapely.is_missing(shapes) & ~table.lacks_value(column), "has no usable geometry.")
    crs = f"EPSG:{systems.pop()}" if systems else None
    shapes = _in_metres(table.path, _in_degrees(table.path, shapes, frame, crs), frame)
    if others := [f'"{name}"' for name in alike or () if name != column]:
        warn(f'{table.path.name}: positions are read from "{column}", and not {", ".join(others)}.')
    return shapes


def _geometry(cell: str) -> Any:
    read = shapely.from_geojson if cell.startswith("{") else shapely.from_wkt
    try:
        return read(_SRID.sub("", cell), on_invalid="ignore")
    except NotImplementedError:  # curves
        return None


def _in_degrees(path: Path, shapes: Any, frame: Frame, crs: str | None = None) -> NDArray[Any]:
    try:
        series = gpd.GeoSeries(shapes, crs=crs) if crs else gpd.GeoSeries(shapes)
        if is_georeferenced(series.crs) and frame.georeferenced:
            series = series.to_crs("EPSG:4326")
    except ProjError as error:
        raise InputError(f"the CRS of {path} cannot be turned into degrees. Save it in EPSG:4326.") from error
    return np.asarray(shapely.force_2d(series.to_numpy()))


def _in_metres(path: Path, shapes: NDArray[Any], frame: Frame) -> NDArray[Any]:
    """Project shapes. A few that lie nowhere become None: registers write 999.9999 for an unknown place."""
    given = ~(shapely.is_missing(shapes) | shapely.is_empty(shapes))
    nowhere = (np.abs(shapely.bounds(shapes)) > (180, 90, 180, 90)).any(axis=1) & frame.georeferenced
    # Zeros, the other way to write an unknown place, are no sign that the rest are degrees.
    zeros = (shapely.bounds(shapes) == 0).all(axis=1) & frame.georeferenced
    if nowhere.any() and 2 * nowhere.sum() >= (given & ~zeros).sum():
        raise _NotDegreesError(
            f"{path} has coordinates that are not a longitude and latitude, in that order. "
            "Give a layer with its CRS, or name network metres x_m and y_m."
        )
    projected = np.asarray(shapely.transform(_blanked(shapes, nowhere | ~given), frame.from_map))
    coordinates, rows = shapely.get_coordinates(projected, return_index=True)
    projected[rows[~np.isfinite(coordinates).all(axis=1)]] = None
    if given.any() and shapely.is_missing(projected).all():
        raise InputError(f"{path} has coordinates far from this map. Are longitude and latitude swapped?")
    return projected


def read_outlines(path: Path, frame: Frame) -> tuple[Table, str, NDArray[Any]]:
    """Return a table, its column of polygons and those in network metres, whatever points it has too."""
    table = read_table(path, ("wkt",), or_geometry=True)
    drawn = [
        name
        for name, cells in table.columns.items()
        if _holds_geometry(cells) and any("polygon" in cell.lower() for cell in cells)
    ]
    if not drawn:
        raise InputError(
            f"{path} has no column of polygons, as WKT or GeoJSON. It has: {listed(table.columns)}."
        )
    column = find_column(drawn, _USUAL_GEOMETRY) or drawn[0]
    return table, column, _geometries(table, column, frame, drawn)
