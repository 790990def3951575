"""A planner's places and figures, from a CSV file or a GIS layer, in network metres."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from rsuplan.errors import InputError
from rsuplan.files.frame import Frame
from rsuplan.files.layers import is_georeferenced, read_gis_layer
from rsuplan.files.table import Table, cell_text, column_key, read_table
from rsuplan.files.text import marked_encoding, require_file

_DEGREES = (("lon", "lat"), ("longitude", "latitude"), ("lng", "lat"), ("long", "lat"))
_METRES = ("x_m", "y_m")
_EITHER = ("x", "y")


@dataclass(frozen=True)
class Features:
    """Rows of text, and the shape of each. `shapes` is None where rows name their place by id alone."""

    table: Table
    shapes: NDArray[Any] | None

    def only(self, *dimensions: int) -> NDArray[Any]:
        """Return the points (0), lines (1) or zones (2), with None in place of every other shape."""
        shapes = np.array(self.shapes)
        shapes[~np.isin(shapely.get_dimensions(shapes), dimensions)] = None
        return shapes


def read_features(path: Path, frame: Frame, *, id_column: str) -> Features:
    """Read rows that give their place as a geometry, as coordinates, or in `id_column`."""
    features = _from_csv(path, frame, id_column) if _is_csv(path) else _from_layer(path, frame)
    if features.shapes is not None:
        unusable = shapely.is_missing(features.shapes) | shapely.is_empty(features.shapes)
        features.table.refuse(unusable, "has no usable geometry.")
        if not np.isfinite(shapely.get_coordinates(features.shapes)).all():
            raise InputError(f"{path} has coordinates far from this map. Are longitude and latitude swapped?")
    return features


def _is_csv(path: Path) -> bool:
    if path.is_dir():
        return False
    require_file(path)
    with path.open("rb") as file:
        head = file.read(1024)
    encoding = marked_encoding(head)
    if encoding is None and b"\0" in head:
        return False
    return not head.decode(encoding or "latin-1", errors="ignore").lstrip().startswith(("{", "<"))


def _from_csv(path: Path, frame: Frame, id_column: str) -> Features:
    table = read_table(path, *_DEGREES, _METRES, _EITHER, ("wkt",), (id_column,))
    if "wkt" in table.columns:
        shapes = shapely.from_wkt(list(table.columns["wkt"]), on_invalid="ignore")
        return Features(table, _in_metres(path, shapes, frame))
    for pair in (*_DEGREES, _METRES, _EITHER):
        if table.columns.keys() >= set(pair) and any(table.columns[pair[0]]):
            points = shapely.points(*(table.numbers(column, signed=True) for column in pair))
            if pair in _DEGREES and not frame.georeferenced:
                raise InputError(
                    f"{path} has longitudes, but the network has no georeference. Give x_m and y_m."
                )
            shapes = points if pair == _METRES else _in_metres(path, points, frame)
            if pair in _DEGREES and table.columns.keys() >= set(_METRES):  # as in an exported rsus.csv
                x_m, y_m = (table.numbers(column, blank=np.nan, signed=True) for column in _METRES)
                apart_m = np.hypot(shapely.get_x(shapes) - x_m, shapely.get_y(shapes) - y_m)
                table.refuse(
                    apart_m > 1, f"x_m and y_m are not where {pair[0]} and {pair[1]} are. Keep one pair."
                )
            return Features(table, shapes)
    table.require(id_column)
    return Features(table, None)


def _from_layer(path: Path, frame: Frame) -> Features:
    layer = read_gis_layer(path)
    if is_georeferenced(layer.crs) and frame.georeferenced:
        layer = layer.to_crs("EPSG:4326")
    columns = {
        column_key(name): [
            cell_text(value) for value in layer[name].astype(object).where(layer[name].notna(), None)
        ]
        for name in layer.columns
        if name != layer.geometry.name
    }
    table = Table(path, ",", columns, range(1, len(layer) + 1), row_word="feature")
    return Features(table, _in_metres(path, shapely.force_2d(layer.geometry.to_numpy()), frame))


def _in_metres(path: Path, shapes: NDArray[Any], frame: Frame) -> NDArray[Any]:
    if frame.georeferenced and (np.abs(shapely.get_coordinates(shapes)) > (180, 90)).any():
        raise InputError(
            f"{path} has coordinates that are not a longitude and latitude, in that order. "
            "Give a layer with its CRS, or name network metres x_m and y_m."
        )
    return np.asarray(shapely.transform(shapes, frame.from_map))
