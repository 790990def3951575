"""Reading footprints from any file that holds some, as valid polygons in network metres."""

from collections import Counter
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import shapely
from pyproj import CRS
from pyproj.exceptions import CRSError

from rsuplan.errors import InputError
from rsuplan.files.columns import listed
from rsuplan.files.features import read_features, shapes_in_metres
from rsuplan.files.formats import is_table
from rsuplan.files.frame import Box, Frame
from rsuplan.files.layers import is_georeferenced, is_layer, read_gis_layers
from rsuplan.files.text import require_file
from rsuplan.files.xml import elements, root_tag
from rsuplan.osm.buildings import OPEN_KINDS, is_solid, read_osm_buildings
from rsuplan.osm.objects import osm_format

_TRUE = ("true", "1", "yes", "on", "x", "t")
_TAGS = ("building", "location", "layer", "height", "building:levels")


def read_footprints(path: Path, frame: Frame, within: Box | None) -> Any:
    """Return the footprints in a polygon layer, an OpenStreetMap file or a SUMO polygon file.

    Those outside a box in degrees may be left out.
    """
    if not path.is_dir():
        require_file(path)
    if path.is_file() and osm_format(path):
        if within is None:
            raise _no_georeference(path)
        return _polygons_of(shapely.transform(read_osm_buildings(path, within), frame.from_map))
    if is_layer(path):
        return _polygons_of(_from_layer(path, frame, within))
    if root_tag(path) in ("additional", "shapes", "polygons"):
        shapes, others = read_sumo_polygons(path, frame)
        if others and len(shapes) == 0:
            raise InputError(f'{path} has no polygon of the type "building". Its types: {listed(others)}.')
        return shapes
    if is_table(path):
        return _polygons_of(read_features(path, frame, id_column="wkt").only(2))
    raise InputError(
        f"{path} holds no buildings. Give a polygon layer, an OpenStreetMap file or a .poly.xml."
    )


def read_sumo_polygons(path: Path, frame: Frame) -> tuple[Any, list[str]]:
    """Return the buildings in a SUMO additional file, and the types of its other polygons."""
    file_frame, rings, in_degrees = frame, [], []
    others: Counter[str] = Counter()
    for tag, attributes in elements(path):
        kind, _, detail = attributes.get("type", "").partition(".")
        try:
            if tag == "location":
                file_frame = _stated_frame(attributes)
            elif tag == "poly" and (kind != "building" or detail in OPEN_KINDS):
                others[attributes.get("type") or "none"] += 1
            elif tag == "poly" and len(points := attributes["shape"].split()) >= 3:
                rings.append(shapely.Polygon([tuple(map(float, point.split(",")[:2])) for point in points]))
                in_degrees.append(attributes.get("geo", "").lower() in _TRUE)
        except (KeyError, ValueError, shapely.GEOSException) as error:
            raise InputError(
                f"{path}: the {tag} {attributes.get('id', '')} cannot be read ({error!r})."
            ) from error
    shapes, geographic = np.array(rings, object), np.array(in_degrees, bool)
    if geographic.any() and not frame.georeferenced:
        raise _no_georeference(path)
    shapes[geographic] = shapely.transform(shapes[geographic], frame.from_map)
    shapes[~geographic] = shapely.transform(shapes[~geographic], lambda xy_m: _moved(xy_m, file_frame, frame))
    return _polygons_of(shapes), [name for name, _ in others.most_common()]


def _polygons_of(shapes: Any) -> Any:
    """Return the valid, single polygons that some shapes hold. Many a footprint crosses itself."""
    shapes = np.array(shapes, object)
    shapes = shapes[~shapely.is_missing(shapes)]
    shapes = shapes[np.isfinite(shapely.bounds(shapes)).all(axis=1)]
    broken = ~shapely.is_valid(shapes)
    shapes[broken] = shapely.make_valid(shapes[broken], method="structure", keep_collapsed=False)
    parts = shapely.get_parts(shapely.get_parts(shapes))
    return parts[shapely.area(parts) > 0]


def _no_georeference(path: Path) -> InputError:
    return InputError(f"{path} lies on the Earth, but the network has no georeference. Give its own metres.")


def _from_layer(path: Path, frame: Frame, within: Box | None) -> Any:
    layers = [layer for layer in read_gis_layers(path, kind="polygon", within=within) if len(layer.rows)]
    if len(layers) > 1:
        named = [layer for layer in layers if "building" in layer.name.lower()]
        if not named:
            names = listed(layer.name for layer in layers)
            raise InputError(
                f"{path} holds several layers: {names}. Save the buildings as a file of their own."
            )
        layers = named
    shapes = []
    for layer in layers:
        rows = layer.rows[_solid_rows(layer.rows)]
        # GeoJSON in a few metres cannot be told from degrees, so only a stated projection is refused.
        if not frame.georeferenced and is_georeferenced(rows.crs) and rows.crs.is_projected:
            raise _no_georeference(path)
        shapes += [*shapes_in_metres(path, rows.geometry, frame)]
    return shapes


def _solid_rows(rows: gpd.GeoDataFrame) -> Any:
    """Return which rows are neither roofs nor underground, by OpenStreetMap's or Overture's columns."""
    solid = np.ones(len(rows), bool)
    if "building" in rows and rows["building"].notna().any():
        tags = rows[[name for name in _TAGS if name in rows]].astype("string").fillna("").to_dict("records")
        solid &= [is_solid({key: value for key, value in row.items() if value}) for row in tags]
    for column in {"class", "type"} & set(rows.columns):
        solid &= ~rows[column].astype(str).isin(OPEN_KINDS).to_numpy()
    if "is_underground" in rows:
        solid &= ~rows["is_underground"].astype(str).str.lower().isin(_TRUE).to_numpy()
    return solid


def _stated_frame(location: dict[str, str]) -> Frame:
    """Return the frame that a SUMO file's `<location>` states."""
    projection: str | None = location.get("projParameter", "!")
    try:
        CRS(projection)
    except CRSError:
        projection = None
    return Frame(projection, tuple(map(float, location.get("netOffset", "0,0").split(",")[:2])), ())


def _moved(xy_m: Any, source: Frame, target: Frame) -> Any:
    """Return points in one frame's metres in those of another."""
    if len(xy_m) and source.georeferenced and target.georeferenced and source.projection != target.projection:
        return target.from_map(source.to_map(xy_m))
    return xy_m - source.offset_m[:2] + target.offset_m[:2]
