"""A planner's places and figures, from a table or a GIS layer, in network metres."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import geopandas as gpd
import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import CRS
from pyproj.exceptions import ProjError

from rsuplan.errors import InputError
from rsuplan.files.columns import (
    LATITUDE,
    LONGITUDE,
    X_METRES,
    Y_METRES,
    X,
    Y,
    by_key,
    column_key,
    find_column,
    listed,
)
from rsuplan.files.formats import is_table
from rsuplan.files.frame import Frame
from rsuplan.files.layers import is_georeferenced, only_layer
from rsuplan.files.tables import GEOMETRY, Table, cell_text, how_many, read_table, rows_text
from rsuplan.progress import collect_warnings, warn

_DEGREES = (LONGITUDE, LATITUDE)
_METRES = (X_METRES, Y_METRES)
_EITHER = (X, Y)
_USUAL_GEOMETRY = ("wkt", "geometry", "the_geom", "geom", "shape")
_SRID = re.compile(r"SRID=(\d+);", re.IGNORECASE)
_SAME_PLACE_M = 1.0
_FARTHEST_MOVE_M = 100_000.0
_METRES_A_DEGREE = 111_000
_FEWEST_DECIMALS = 3  # fewer are network metres, or a round figure that was meant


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


def read_features(
    path: Path, frame: Frame, *, id_column: str, places: Mapping[str, Any] | None = None
) -> Features:
    """Read rows that give their place as a geometry, as coordinates, or in `id_column`.

    Rows with no position are left out, and counted in a warning. `places` has the point that each id stands
    for. With it, a row may have both degrees and metres, of which only one pair was edited.
    """
    if is_table(path):
        headers = (_DEGREES, _METRES, _EITHER, ("wkt",), (id_column,))
        table = read_table(path, *headers, or_geometry=True)
        ids = table.columns.get(id_column)
        homes = None if places is None or ids is None else np.array(list(map(places.get, ids)), object)
        shapes, numbers = _table_shapes(table, frame, id_column, homes), np.arange(len(table.lines)) + 1
        unplaced: list[Any] = []
    else:
        layer = only_layer(path)
        unplaced = list(layer.unplaced)
        numbers = np.setdiff1d(np.arange(len(layer.rows) + len(unplaced)) + 1, unplaced)
        table = Table(
            path,
            "",
            _layer_cells(layer.rows),
            numbers.tolist(),
            "feature",
            headings=by_key(layer.rows.columns),
        )
        features = how_many(len(layer.rows) + len(unplaced), "feature")
        table.note(f'{features} of layer "{layer.name}", in {crs_words(layer.rows.crs, frame.georeferenced)}')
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
        table.note_left_out(len(unplaced), "with no position")
    return Features(table if placed.all() else table.keep(placed), shapes[placed], numbers[placed])


def shapes_in_metres(path: Path, shapes: gpd.GeoSeries, frame: Frame) -> NDArray[Any]:
    """Return a layer's geometries in network metres, with None for those that lie nowhere."""
    return _in_metres(path, _in_degrees(path, shapes, frame), frame)


def crs_words(crs: CRS | None, in_degrees: bool) -> str:
    """Name a layer's CRS and its unit. With none that lies on the Earth, `in_degrees` gives the unit."""
    if crs is None or not is_georeferenced(crs):
        return "degrees" if in_degrees else "metres"
    return f"{crs.name} ({crs.axis_info[0].unit_name.lower()})"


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


class _Position(NamedTuple):
    """One way in which a table gives its places.

    Attributes:
        columns: The one or two columns.
        read: Returns each row's shape in network metres, or None.
        is_drawn: Whether a GIS saves its geometry so. The other columns stay as they were when a point moves.
    """

    columns: list[str]
    read: Callable[[], NDArray[Any]]
    is_drawn: bool = False

    @property
    def words(self) -> str:
        return " and ".join(self.columns)


def _table_shapes(
    table: Table, frame: Frame, id_column: str, homes: NDArray[Any] | None
) -> NDArray[Any] | None:
    """Return the first kind of position that can be used. Portals often give several, some in feet."""
    faults, positions = [], list(_positions(table, frame, homes))
    for first in positions:
        try:
            position, shapes = first, first.read()
        except _NotDegreesError as error:
            faults.append(error)
            continue
        for other in positions:
            if position is first and other.is_drawn != first.is_drawn:
                position, shapes = _where_drawn(table, (first, shapes), other)
        in_metres = not frame.georeferenced or position.columns == _pair(table, _METRES)
        units = ", in metres" if in_metres else (", in degrees" if len(position.columns) == 2 else "")
        table.note(f"positions from {position.words}{units}", *position.columns, *first.columns)
        return shapes
    # An id is no way out of bad coordinates, but it is beside geometry that was perhaps never meant for us.
    has_coordinates = table.find("wkt") or any(_pair(table, names) for names in (_DEGREES, (X[:2], Y[:2])))
    if faults and (has_coordinates or id_column not in table.columns):
        raise faults[0]
    if id_column not in table.columns:
        raise InputError(f"{table.path} has no row with a position.")
    table.note(f"places from {id_column}", id_column)
    return None


def _where_drawn(
    table: Table, first: tuple[_Position, NDArray[Any]], other: _Position
) -> tuple[_Position, NDArray[Any]]:
    """Compare two ways in which a table gives its points. Where they differ, warn and take the drawn one."""
    sample = next(filter(None, table.columns[other.columns[0]]))
    if shapely.get_dimensions(first[1]).max() > 0 or (
        len(other.columns) == 1 and "point" not in sample.lower()
    ):
        return first
    used = set(table.used)
    try:
        with collect_warnings(quiet=True):
            second = other, other.read()
    except InputError:
        if other.is_drawn and "rsu_id" in table.columns:  # a layout of ours, saved again by a GIS
            warn(
                f"{table.path.name}: positions are read from {first[0].words}, since {other.words} cannot be "
                "read as degrees. If you moved units, save them in EPSG:4326 or as a GeoPackage."
            )
        return first
    finally:
        table.used.intersection_update(used)
    (drawn, drawn_shapes), (typed, typed_shapes) = (second, first) if other.is_drawn else (first, second)
    apart_m = shapely.distance(drawn_shapes, typed_shapes)
    if not (apart_m < _FARTHEST_MOVE_M).any():  # they are something else, such as a grid's cells
        return first
    moved = apart_m > _SAME_PLACE_M + max(_rounding_m(table, position) for position in (drawn, typed))
    if moved.any():
        warn(
            f"{table.path.name}: positions are read from {drawn.words}, where a GIS saves them. "
            f"{typed.words} are up to {apart_m[moved].max():,.0f} m away in {table.some_rows(moved)}."
        )
    elif not (
        shapely.is_missing(typed_shapes) & ~shapely.is_missing(drawn_shapes)
    ).any():  # nor was one added
        return first
    if drawn is not other:
        return first
    return drawn, np.where(shapely.is_missing(drawn_shapes), typed_shapes, drawn_shapes)


def _rounding_m(table: Table, position: _Position) -> float:
    """Return how far rounding may have moved the points of two columns of degrees."""
    if len(position.columns) == 1:
        return 0.0
    cells = [cell for column in position.columns for cell in table.columns[column]]
    decimals = max((len(found[1]) for cell in cells if (found := re.search(r"[.,](\d+)", cell))), default=0)
    return float(_METRES_A_DEGREE / 10**decimals) if decimals >= _FEWEST_DECIMALS else 0.0


def _positions(table: Table, frame: Frame, homes: NDArray[Any] | None) -> Iterator[_Position]:
    if "wkt" in table.columns and any(table.columns["wkt"]):
        yield _Position(["wkt"], lambda: _geometries(table, "wkt", frame), is_drawn=True)
    if degrees := _pair(table, _DEGREES):
        yield _Position(degrees, lambda: _checked_longitudes(table, degrees, frame, homes))
    if metres := _pair(table, _METRES):
        yield _Position(metres, lambda: _points(table, metres))
    drawn = [name for name, cells in table.columns.items() if name != "wkt" and _holds_geometry(cells)]
    if drawn:
        usual = find_column(drawn, _USUAL_GEOMETRY)
        column = usual or drawn[0]
        yield _Position([column], lambda: _geometries(table, column, frame, drawn), is_drawn=bool(usual))
    if either := _pair(table, _EITHER):
        yield _Position(
            either,
            lambda: _longitudes(table, either, frame) if frame.georeferenced else _points(table, either),
            is_drawn=True,
        )


def position_columns(table: Table) -> set[str]:
    """Return all of a table's columns that give a position in some form, whichever was read."""
    axes = (*_DEGREES, *_METRES, *_EITHER, ("wkt",))
    return {
        name
        for name, cells in table.columns.items()
        if _holds_geometry(cells) or any(find_column([name], axis) for axis in axes)
    }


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
    return _in_metres(table.path, points, frame)


def _checked_longitudes(
    table: Table, pair: list[str], frame: Frame, homes: NDArray[Any] | None
) -> NDArray[Any]:
    """Return points from degrees, or from any network metres beside them, as in an exported rsus.csv.

    The two must agree, unless `homes` has where each row was at first. Then the pair that was edited counts.
    """
    shapes = _longitudes(table, pair, frame)
    if not (metres := _pair(table, _METRES)):
        return shapes
    stated = _points(table, metres)
    differ, by_metres = shapely.distance(shapes, stated) > _SAME_PLACE_M, shapely.is_missing(shapes)
    if homes is not None:
        degrees_kept, metres_kept = (
            shapely.distance(each, homes) <= _SAME_PLACE_M for each in (shapes, stated)
        )
        if (unknown := differ & shapely.is_missing(homes)).any():
            warn(
                f"{table.path.name}: positions are read from {pair[0]} and {pair[1]}. "
                f"x_m and y_m are somewhere else in {table.some_rows(unknown)}."
            )
        by_metres |= differ & degrees_kept
        differ &= ~(degrees_kept | metres_kept | unknown)
    table.refuse(differ, f"x_m and y_m are not where {pair[0]} and {pair[1]} are. Keep one pair.")
    return np.where(by_metres, stated, shapes)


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
    if any('"properties"' in cell for cell in table.columns[column]):  # which would be lost
        raise InputError(f"{path} has GeoJSON features among other text. Remove that, or save it as GeoJSON.")
    return table, column, _geometries(table, column, frame, drawn)
