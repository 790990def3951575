"""Reading a user's GIS layer, in any CRS, from a local file.

GDAL can follow references to other files and to URLs, so it is shown only formats that hold their own
data, told apart by content and under a plain name. GeoJSON and GeoParquet do not go through it.
"""

import io
import json
import struct
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from rsuplan.errors import InputError
from rsuplan.files.archives import set_apart, unzipped
from rsuplan.files.formats import (
    LAYER_SUFFIXES,
    PARQUET_SUFFIXES,
    SHAPEFILE_PARTS,
    first_bytes,
    is_zip,
    layer_format,
)
from rsuplan.files.frame import Box
from rsuplan.files.text import read_json, require_file

Kind = Literal["point", "line", "polygon"]
_DIMENSIONS = {"point": 0, "line": 1, "polygon": 2}


@dataclass(frozen=True)
class Layer:
    """One layer of a file, and the name that the user knows it by.

    Attributes:
        unplaced: The numbers, from 1, of the features that were left out for having no geometry.
    """

    name: str
    rows: gpd.GeoDataFrame
    unplaced: tuple[int, ...] = ()


def read_gis_layer(path: Path, *, kind: Kind | None = None) -> gpd.GeoDataFrame:
    """Return the one layer of a GeoPackage, GeoJSON, GeoParquet, shapefile, FlatGeobuf or KML file.

    It is in the file's own CRS, which may be None or a local one. Rows with no geometry are left out, and
    heights are dropped.

    Args:
        path: A file, or a zip or folder that holds one.
        kind: Keep only geometries of this kind, which also chooses among a file's layers.
    """
    return only_layer(path, kind=kind).rows


def only_layer(path: Path, *, kind: Kind | None = None) -> Layer:
    """Return the one layer of a file, zip or folder, with its name and its features that lack a geometry."""
    layers = read_gis_layers(path, kind=kind)
    filled = [layer for layer in layers if len(layer.rows)]
    if len(filled) > 1:
        names = ", ".join(f'"{layer.name}"' for layer in filled)
        raise InputError(f"{path} holds several layers: {names}. Save the one to use as a file of its own.")
    if not filled and (kind or not layers):
        raise InputError(f"{path} holds no {kind or 'feature'}s.")
    return (filled or layers)[0]


def is_layer(path: Path) -> bool:
    """Whether `read_gis_layers` takes a path: a GIS file, a part of a shapefile, a zip or a folder."""
    if path.is_dir() or is_zip(path) or layer_format(path):
        return True
    return path.suffix.lower() in SHAPEFILE_PARTS and companion(path, ".shp") is not None


def read_gis_layers(path: Path, *, kind: Kind | None = None, within: Box | None = None) -> list[Layer]:
    """Return every layer of a file, zip or folder that may hold geometries of a kind.

    Args:
        path: A file, or a zip or folder of files.
        kind: Keep only geometries of this kind.
        within: West, south, east and north in degrees. Rows wholly outside need not be read.
    """
    with ExitStack() as stack:
        if path.is_dir():
            files = visible_files(path)
        elif is_zip(path):
            files = stack.enter_context(unzipped(path, LAYER_SUFFIXES + SHAPEFILE_PARTS))
        else:
            require_file(path)
            is_part = path.suffix.lower() in SHAPEFILE_PARTS
            main = (companion(path, ".shp") or path) if is_part else path
            return _read_layer_file(main, str(main), kind=kind, within=within)
        files = [file for file in files if file.suffix.lower() in LAYER_SUFFIXES]
        parquet = [file for file in files if file.suffix.lower() in PARQUET_SUFFIXES]
        files = [file for file in files if file not in parquet]
        parquet = [file for file in parquet if layer_format(file)]
        # A .json file beside other layers is more likely to be their metadata.
        files = [file for file in files if file.suffix.lower() != ".json"] or ([] if parquet else files)
        if not files and not parquet:
            raise InputError(f"{path} holds no shapefile, GeoPackage, GeoJSON or GeoParquet file.")

        def read(some: list[Path]) -> list[Layer]:
            return [
                layer
                for file in some
                for layer in _read_layer_file(file, f"{path}/{file.name}", kind=kind, within=within)
            ]

        layers = read(files)
        # GeoParquet beside a layer of the same kind is more likely to be a copy of it.
        return layers if any(len(layer.rows) for layer in layers) else _joined(read(parquet)) or layers


def is_georeferenced(crs: CRS | None) -> bool:
    """Whether coordinates in a CRS can be turned into longitude and latitude."""
    return crs is not None and (crs.is_geographic or crs.is_projected)


def visible_files(folder: Path) -> list[Path]:
    """Return the files directly in a folder, in order of name."""
    return sorted(file for file in folder.iterdir() if file.is_file() and not file.name.startswith("."))


def companion(path: Path, suffix: str) -> Path | None:
    """Return the file beside `path` that has the same stem and another suffix, in any letter case."""
    wanted = (path.stem + suffix).lower()
    return next((file for file in sorted(path.parent.iterdir()) if file.name.lower() == wanted), None)


def _joined(parts: list[Layer]) -> list[Layer]:
    """Make one layer of files that have the same columns and CRS: a large one comes in parts."""
    parts = [part for part in parts if len(part.rows)] or parts[:1]
    if len(parts) < 2 or any(
        part.rows.crs != parts[0].rows.crs or set(part.rows.columns) != set(parts[0].rows.columns)
        for part in parts
    ):
        return parts
    unplaced, before = [], 0
    for part in parts:
        unplaced += [before + number for number in part.unplaced]
        before += len(part.rows) + len(part.unplaced)
    return [
        Layer(parts[0].name, pd.concat([part.rows for part in parts], ignore_index=True), tuple(unplaced))
    ]


def _read_layer_file(path: Path, label: str, *, kind: Kind | None, within: Box | None) -> list[Layer]:
    """Return the layers of one unpacked file, which messages call `label`."""
    suffix = layer_format(path)
    if suffix is None:
        raise InputError(
            f"{label} is not a GeoPackage, GeoJSON, GeoParquet, shapefile, FlatGeobuf or KML file."
        )
    if suffix == ".geojson":
        layers = [Layer(path.stem, _read_geojson(path, label))]
    elif suffix == ".parquet":
        from rsuplan.files.geoparquet import read_geoparquet

        layers = [Layer(path.stem, read_geoparquet(path, label, lambda crs: _box_in(crs, within)))]
    else:
        layers = _read_through_gdal(path, label, suffix, kind, within)
    return [_tidy(layer, label, kind) for layer in layers]


def _tidy(layer: Layer, label: str, kind: Kind | None) -> Layer:
    unplaced = shapely.is_missing(layer.rows.geometry.array) | layer.rows.is_empty.to_numpy()
    rows = layer.rows[~unplaced]
    if kind:
        if (rows.geom_type == "GeometryCollection").any():
            rows = rows.explode()
        rows = rows[shapely.get_dimensions(rows.geometry.array) == _DIMENSIONS[kind]]
    if rows.has_z.any():
        rows = rows.set_geometry(rows.force_2d())
    if not np.isfinite(shapely.get_coordinates(rows.geometry.array)).all():
        raise InputError(f"{label} has coordinates that are not numbers. Repair it, or save it again.")
    return Layer(layer.name, rows.reset_index(drop=True), tuple((np.flatnonzero(unplaced) + 1).tolist()))


def _read_geojson(path: Path, label: str) -> gpd.GeoDataFrame:
    try:
        content = _json_or_lines(path, label)
        if "type" not in content:
            content = {"type": "FeatureCollection", "features": _wrapped_features(content, label)}
        features = content["features"] if content["type"] == "FeatureCollection" else [content]
        features = [item if item["type"] == "Feature" else {"geometry": item} for item in features]
        shapes = [json.dumps(item["geometry"]) if item.get("geometry") else None for item in features]
        geometries = shapely.from_geojson(np.array(shapes, dtype=object))
        table = pd.DataFrame([item.get("properties") or {} for item in features], index=range(len(features)))
        crs = _geojson_crs(content.get("crs"), geometries)
    except (KeyError, TypeError, ValueError, AttributeError, RecursionError, shapely.GEOSException) as error:
        raise InputError(f"{label} is JSON, but not valid GeoJSON ({error!r}).") from error
    except ProjError as error:
        raise InputError(f"{label} names a CRS that is not known. Save it again in EPSG:4326.") from error
    return gpd.GeoDataFrame(table.drop(columns="geometry", errors="ignore"), geometry=geometries, crs=crs)


def _wrapped_features(content: dict[str, Any], label: str) -> Any:
    """Return the one list of GeoJSON features in a web service's reply, such as CV Manager's `rsuList`."""
    lists = [
        items
        for items in content.values()
        if isinstance(items, list)
        and any(isinstance(item, dict) and item.get("type") == "Feature" for item in items)
    ]
    if len(lists) != 1:
        raise InputError(f"{label} is JSON, but not GeoJSON. Export it as GeoJSON or a GeoPackage.")
    return lists[0]


def _json_or_lines(path: Path, label: str) -> Any:
    """Return a JSON file's content. GeoJSON lines, which have a feature each, become one collection."""
    try:
        return read_json(path)
    except InputError as error:
        cause = error.__cause__
        if not isinstance(cause, json.JSONDecodeError) or not (cause.msg == "Extra data" or cause.pos == 0):
            raise
        lines = cause.doc.split("\n")
    features = []
    for number, line in enumerate(lines, 1):
        try:
            features += (
                [json.loads(line.strip())] if line.strip() else []
            )  # `strip` takes RFC 8142's mark too
        except json.JSONDecodeError as error:
            raise InputError(f"{label}, line {number}: not valid JSON ({error.msg}).") from error
    return {"type": "FeatureCollection", "features": features}


def _geojson_crs(member: Any, geometries: Any) -> CRS | None:
    if member:
        return CRS(member["properties"].get("name") or f"EPSG:{member['properties'].get('code')}")
    # The standard says degrees, but files in metres that do not say so are common.
    return None if (np.abs(shapely.get_coordinates(geometries)) > 360).any() else CRS("EPSG:4326")


def _is_cut_off(path: Path, part: str) -> bool:
    """Hold a part of a shapefile to the size in its header. GDAL would read on without the lost rows."""
    head = first_bytes(path, 32)
    if len(head) < 32:
        return True
    if part == ".dbf":
        rows, header_bytes, row_bytes = struct.unpack_from("<IHH", head, 4)
        return bool(path.stat().st_size < header_bytes + rows * row_bytes)
    return path.stat().st_size < 2 * int.from_bytes(head[24:28], "big")


@contextmanager
def _plainly_named(path: Path, label: str, suffix: str) -> Iterator[Path]:
    """Yield a link to a file and its companions, under a name in which GDAL finds no syntax."""
    parts = {suffix: path}
    if suffix == ".shp":
        parts |= {part: file for part in SHAPEFILE_PARTS if (file := companion(path, part))}
        if missing := [part for part in (".shx", ".dbf") if part not in parts]:
            raise InputError(f"{label} lacks its {' and '.join(missing)}. Keep a shapefile's parts together.")
        for part in (".shp", ".shx", ".dbf"):
            if _is_cut_off(parts[part], part):
                raise InputError(f"{label}: its {part} file is empty or cut off. Fetch or save it again.")
    with set_apart({f"layer{part}": file for part, file in parts.items()}) as folder:
        yield folder / f"layer{suffix}"


def _read_through_gdal(
    path: Path, label: str, suffix: str, kind: Kind | None, within: Box | None
) -> list[Layer]:
    import pyogrio
    from pyogrio.errors import DataLayerError, DataSourceError

    if b"<OGRVRT" in first_bytes(path, 4096):
        raise InputError(f"{label} refers to other data sources. Give the data itself.")
    with _plainly_named(path, label, suffix) as plain, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # GDAL's remarks on heights, measures and ring order
        try:
            return [
                Layer(name if suffix in (".gpkg", ".kml") else path.stem, _read_rows(plain, name, within))
                for name, geometry_type in pyogrio.list_layers(plain)
                if _may_hold(geometry_type, kind)
            ]
        except (DataSourceError, DataLayerError, ProjError, ValueError, shapely.GEOSException) as error:
            reason = str(error).replace(str(plain), path.name).split(";")[0].rstrip(".")
            raise InputError(f"{label} is damaged or cut off ({reason}). Fetch or save it again.") from error


def _may_hold(geometry_type: str | None, kind: Kind | None) -> bool:
    if geometry_type is None:
        return False
    stated = [other for other in _DIMENSIONS if other in geometry_type.lower()]
    return kind is None or not stated or kind in stated


def _box_in(crs: CRS | None, within: Box | None) -> Sequence[float] | None:
    """Return a box of degrees in a layer's own coordinates, where that can be done."""
    if within is None or not is_georeferenced(crs):
        return None
    box = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform_bounds(*within)
    return box if np.isfinite(box).all() and box[0] < box[2] else None


def _read_rows(path: Path, layer: str, within: Box | None) -> gpd.GeoDataFrame:
    import pyogrio

    stated = within and pyogrio.read_info(path, layer=layer)["crs"]
    box = _box_in(CRS(stated), within) if stated else None
    options = {"layer": layer, "bbox": box, "on_invalid": "ignore", "fid_as_index": True}
    try:
        rows = pyogrio.read_dataframe(path, **options)
    except UnicodeDecodeError:  # some shapefiles claim UTF-8 and hold Latin-1
        rows = pyogrio.read_dataframe(path, encoding="ISO-8859-1", **options)
    if (lost := rows.index[rows.geometry.isna()]).size:  # GEOS knows no meshes, which 3D buildings are
        _, fids, meshes, _ = pyogrio.raw.read(path, layer=layer, fids=lost, columns=[], return_fids=True)
        rows.loc[fids, rows.geometry.name] = gpd.GeoSeries(map(_ground_plan, meshes), fids, crs=rows.crs)
    return rows.sort_index()  # a spatial index returns rows in an order of its own


_WKB_FACES = (3, 17)  # a polygon and a triangle
_WKB_GROUPS = (6, 7, 15, 16)  # a multipolygon, a collection, a polyhedral surface and a TIN


def _ground_plan(wkb: bytes | None) -> Any:
    """Return the ground under the faces of a 3D shape, or None if it has other parts."""
    try:
        faces = shapely.make_valid(
            list(_faces(io.BytesIO(wkb or b""))), method="structure", keep_collapsed=False
        )
    except (struct.error, ValueError, shapely.GEOSException):
        return None
    return shapely.union_all(faces)


def _faces(wkb: io.BytesIO) -> Iterator[shapely.Polygon]:
    """Yield the faces of the next shape in some WKB, seen from above."""
    order = "<" if wkb.read(1) == b"\1" else ">"
    code, parts = struct.unpack(f"{order}II", wkb.read(8))
    extra, kind = divmod(code & 0xFFFF, 1000)  # heights and measures are told by thousands, or by flags
    axes = 2 + extra.bit_count() + (code >> 30).bit_count()
    if kind in _WKB_GROUPS:
        for _ in range(parts):
            yield from _faces(wkb)
    elif kind not in _WKB_FACES:
        raise ValueError(f"a part of type {kind} is no face")
    elif parts:
        rings = []
        for _ in range(parts):
            (points,) = struct.unpack(f"{order}I", wkb.read(4))
            rings.append(np.frombuffer(wkb.read(8 * axes * points), f"{order}f8").reshape(-1, axes)[:, :2])
        yield shapely.Polygon(rings[0], rings[1:])
