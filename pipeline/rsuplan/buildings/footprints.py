"""Reading footprints from any file that holds some, as valid polygons in network metres.

However a file gives a building's tags, `osm.buildings.why_open` decides whether it is an obstacle.
"""

import json
import re
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely
from pyproj import CRS
from pyproj.exceptions import CRSError

from rsuplan.buildings.tiles import is_tile, near_part
from rsuplan.errors import InputError
from rsuplan.files.columns import NO_VALUE, find_column, listed
from rsuplan.files.features import read_outlines, shapes_in_metres
from rsuplan.files.formats import is_compressed, is_table, is_workbook
from rsuplan.files.frame import Box, Frame
from rsuplan.files.layers import is_georeferenced, is_layer, read_gis_layers, visible_files
from rsuplan.files.text import require_file
from rsuplan.files.xml import elements, root_tag
from rsuplan.osm.buildings import NO_BUILDING, read_osm_buildings, why_open
from rsuplan.osm.objects import osm_format
from rsuplan.progress import understood, warn

_TRUE = ("true", "1", "yes", "on", "x", "t")


def read_footprints(path: Path, frame: Frame, within: Box | None) -> Any:
    """Return the footprints in a layer, a table, a folder of tiles, an OpenStreetMap file or a .poly.xml.

    Those outside a box in degrees may be left out.
    """
    if path.is_dir():
        tiles = [file for file in visible_files(path) if is_compressed(file) and not root_tag(file)]
        if tiles and not any(map(is_layer, visible_files(path))):
            return np.concatenate([read_footprints(tile, frame, within) for tile in tiles])
        return _from_layers(path, frame, within)
    require_file(path)
    if osm_format(path):
        if within is None:
            raise _no_georeference(path)
        shapes, left_out = read_osm_buildings(path, within)
        return _told(path, shapely.transform(shapes, frame.from_map), left_out, "OpenStreetMap's buildings")
    if root_tag(path) in ("additional", "shapes", "polygons"):
        shapes, others = read_sumo_polygons(path, frame)
        if others and len(shapes) == 0:
            raise InputError(f'{path} has no polygon of the type "building". Its types: {listed(others)}.')
        return shapes
    if not is_tile(path):
        return _from_layers_or_table(path, frame, within)
    with near_part(path, within) as part:
        return _from_layers_or_table(part, frame, within)


def _from_layers_or_table(path: Path, frame: Frame, within: Box | None) -> Any:
    if is_workbook(path) or (is_table(path) and not is_layer(path)):
        table, column, shapes = read_outlines(path, frame)
        solid, left_out = _solid_rows(path, pd.DataFrame(table.columns))
        return _told(path, shapes[solid], left_out, f'outlines from the column "{column}"')
    if is_layer(path):
        return _from_layers(path, frame, within)
    raise InputError(
        f"{path} holds no buildings that can be read. Give a polygon layer, a table of WKT, an OpenStreetMap "
        "file or a .poly.xml. QGIS or ogr2ogr can save most other formats as a GeoPackage."
    )


def _from_layers(path: Path, frame: Frame, within: Box | None) -> Any:
    layers = read_gis_layers(path, kind="polygon", within=within)
    layers = [layer for layer in layers if len(layer.rows)]
    if len(layers) > 1:
        named = [layer for layer in layers if "building" in layer.name.lower()]
        if not named:
            names = listed(layer.name for layer in layers)
            raise InputError(
                f"{path} holds several layers: {names}. Save the buildings as a file of their own."
            )
        layers = named
    parts = [np.empty(0, object)]
    for layer in layers:
        rows, crs = layer.rows, layer.rows.crs
        # GeoJSON in a few metres cannot be told from degrees, so only a stated projection is refused.
        if not frame.georeferenced and is_georeferenced(crs) and crs.is_projected:
            raise _no_georeference(path)
        if layer.unplaced:
            warn(
                f"{path.name}: features with no shape that can be read are left out: {len(layer.unplaced):,}."
            )
        solid, left_out = _solid_rows(path, rows)
        shapes = shapes_in_metres(path, rows.geometry[solid], frame)
        system = crs.name if frame.georeferenced and is_georeferenced(crs) else "the map's own coordinates"
        parts.append(_told(path, shapes, left_out, f'polygons of the layer "{layer.name}", in {system}'))
    return np.concatenate(parts)


def _told(path: Path, shapes: Any, left_out: Mapping[str, int], taken: str) -> Any:
    """Return the polygons of some shapes, and say what was taken from their file and what was left out."""
    polygons = _polygons_of(shapes)
    if len(polygons) or left_out:
        reasons = ", ".join(f"{count:,} {reason}" for reason, count in left_out.items())
        understood(path, taken, f"footprints {len(polygons):,}", reasons and f"left out: {reasons}")
    return polygons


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


# The columns that hold each tag: OpenStreetMap's, Overture's, and both as a shapefile cuts them short.
_TAG_COLUMNS = {
    "building": ("building",),
    "location": ("location",),
    "layer": ("layer",),
    "height": ("height",),
    "building:levels": ("building:levels", "building_l", "num_floors"),
    "min_height": ("min_height",),
    "building:min_level": ("building:min_level", "min_level", "building_m", "min_floor"),
    "is_underground": ("is_underground", "is_undergr"),
}
_KIND_COLUMNS = ("class", "type", "subtype", "building_type", "bldg_type")
_PACKED_COLUMNS = ("tags", "other_tags", "all_tags")  # many tags in one cell
_HSTORE = re.compile(r'"((?:[^"\\]|\\.)*)"\s*=>\s*"((?:[^"\\]|\\.)*)"')
_USUAL_KINDS = ("house", "residential", "apartments", "detached", "garage", "commercial", "industrial")


def _solid_rows(path: Path, rows: pd.DataFrame) -> tuple[Any, Counter[str]]:
    """Return which rows of a layer or a table are obstacles, and how many are not for each reason."""
    tags = _tags_of(rows)
    kinds = {row.get("building") for row in tags}
    # Only among OpenStreetMap's tags does a blank mean no building. Elsewhere the column may hold names.
    is_osm = not kinds.isdisjoint(("yes", *_USUAL_KINDS))
    reasons = [why_open(row if is_osm else _with_unknown_size(row)) for row in tags]
    for name in _KIND_COLUMNS:
        if column := find_column(map(str, rows.columns), [name]):
            cells = _texts(rows[column])
            by_kind = {kind: why_open({"building": kind or "yes"}) for kind in set(cells)}
            reasons = [reason or by_kind[kind] for reason, kind in zip(reasons, cells, strict=True)]
    left_out = Counter(filter(None, reasons))
    if left_out[NO_BUILDING] and "yes" not in kinds:
        warn(
            f"{path.name}: {left_out[NO_BUILDING]:,} of {len(rows):,} polygons are left out, since their "
            '"building" is blank or "no". If they are buildings, rename that column.'
        )
    return np.array([not reason for reason in reasons], bool), left_out


def _with_unknown_size(tags: Mapping[str, str]) -> dict[str, str]:
    """Return a building's tags without a height or floors of 0, which a city writes for one not measured."""
    known = {key: value for key, value in tags.items() if not re.fullmatch(r"0(\.0*)?", value)}
    return {"building": "yes"} | known


def _tags_of(rows: pd.DataFrame) -> list[dict[str, str]]:
    """Return each row's tags under OpenStreetMap's keys, in lower case and without the blank ones."""
    names = list(map(str, rows.columns))
    tags: list[dict[str, str]] = [{} for _ in range(len(rows))]
    for column in filter(None, (find_column(names, [name]) for name in _PACKED_COLUMNS)):
        for row, cell in zip(tags, rows[column], strict=True):
            row.update((key, str(value).lower()) for key, value in _unpacked(cell).items() if value)
    for key, spellings in _TAG_COLUMNS.items():
        if found := find_column(names, spellings):
            for row, value in zip(tags, _texts(rows[found]), strict=True):
                if value:
                    row[key] = value
    # A city's min_height, which nearly all have, is that of the roof's lowest point and not of a gap below.
    raised = sum(bool(why_open({"building": "yes", "min_height": row.get("min_height", "")})) for row in tags)
    is_of_roof = raised > len(tags) / 2 or "max_height" in map(str.lower, names)
    for row in tags:
        if is_of_roof:
            row.pop("min_height", None)
        if row.pop("is_underground", "") in (*_TRUE, "1.0"):
            row["location"] = "underground"
    return tags


def _texts(cells: pd.Series) -> list[str]:
    texts = (str(cell).strip().lower() for cell in cells.astype(object).where(cells.notna(), ""))
    return ["" if text in NO_VALUE else text for text in texts]


def _unpacked(cell: Any) -> dict[str, Any]:
    """Return the tags in a cell: a mapping, a list of pairs, JSON, or GDAL's "key"=>"value"."""
    with suppress(ValueError, TypeError):
        if isinstance(cell, str):
            return dict(json.loads(cell) if cell.startswith("{") else _HSTORE.findall(cell))
        return dict(cell)
    return {}


def read_sumo_polygons(path: Path, frame: Frame) -> tuple[Any, list[str]]:
    """Return the buildings in a SUMO additional file, and the types of its other polygons."""
    file_frame, outlines, in_degrees, is_line = frame, [], [], []
    others: Counter[str] = Counter()
    left_out: Counter[str] = Counter()
    for tag, attributes, params in _with_params(path):
        kind, _, detail = attributes.get("type", "").partition(".")
        tags = ({"building": detail or "yes"} if kind == "building" else {}) | params
        try:
            if tag == "location":
                file_frame = _stated_frame(attributes)
            elif reason := why_open(tags):
                others[attributes.get("type") or "none"] += 1
                left_out[reason] += 1
            elif len(points := attributes["shape"].split()) >= 2:
                outlines.append(shapely.LineString([[*map(float, at.split(",")[:2])] for at in points]))
                in_degrees.append(attributes.get("geo", "").lower() in _TRUE)
                is_line.append(attributes.get("fill", "1").lower() not in _TRUE)
        except (KeyError, ValueError, shapely.GEOSException) as error:
            raise InputError(
                f"{path}: the {tag} {attributes.get('id', '')} cannot be read ({error!r})."
            ) from error
    lines, geographic = np.array(outlines, object), np.array(in_degrees, bool)
    if geographic.any() and not frame.georeferenced:
        raise _no_georeference(path)
    lines[geographic] = shapely.transform(lines[geographic], frame.from_map)
    lines[~geographic] = shapely.transform(lines[~geographic], lambda xy_m: moved(xy_m, file_frame, frame))
    is_piece = np.array(is_line, bool) & ~shapely.is_closed(lines)
    shapes = [*map(_closed, lines[~is_piece]), *_joined(path, lines[is_piece])]
    polygons = _told(path, shapes, left_out, 'polygons of the type "building"')
    return polygons, [name for name, _ in others.most_common()]


def _with_params(path: Path) -> list[tuple[str, dict[str, str], dict[str, str]]]:
    """Return a SUMO file's locations and polygons: each one's tag, attributes and `<param>`s."""
    found = []
    params: dict[str, str] = {}
    for tag, attributes in elements(path):
        if tag == "param":
            params[attributes.get("key", "")] = attributes.get("value", "")
            continue
        params = {}
        if tag in ("location", "poly"):
            found.append((tag, attributes, params))
    return found


def _closed(line: shapely.LineString) -> shapely.Polygon | None:
    return shapely.Polygon(line) if shapely.get_num_coordinates(line) >= 3 else None


def _joined(path: Path, pieces: Any) -> list[Any]:
    """Return the areas within open lines, which is how SUMO writes an outline of several ways."""
    pieces = pieces[np.isfinite(shapely.length(pieces))]
    if len(pieces) == 0:
        return []
    areas = shapely.get_parts(shapely.build_area(shapely.union_all(pieces)))
    used = shapely.STRtree(shapely.buffer(areas, 0.01)).query(pieces, predicate="covered_by")[0]
    lone = np.delete(pieces, used)
    whole = [_closed(line) for line in lone if _lacks_one_side(line)]
    if lost := len(lone) - len(whole):
        warn(
            f'{path.name}: building outlines that are open lines (fill="0"), and join into no ring, are left '
            f'out: {lost:,}. To have one closed by a straight side, give it fill="1".'
        )
    return [*areas, *whole]


def _lacks_one_side(line: shapely.LineString) -> bool:
    """Whether an open line is a whole outline but for its last side, which is no longer than the others."""
    points = shapely.get_coordinates(line)
    sides_m = np.hypot(*(points - np.roll(points, 1, axis=0)).T)
    return len(points) >= 4 and bool(sides_m[0] <= 1.05 * sides_m[1:].max())


def _stated_frame(location: dict[str, str]) -> Frame:
    """Return the frame that a SUMO file's `<location>` states."""
    projection: str | None = location.get("projParameter", "!")
    try:
        CRS(projection)
    except CRSError:
        projection = None
    return Frame(projection, tuple(map(float, location.get("netOffset", "0,0").split(",")[:2])), ())


def moved(xy_m: Any, source: Frame, target: Frame) -> Any:
    """Return points in one frame's metres in those of another."""
    if len(xy_m) and source.georeferenced and target.georeferenced and source.projection != target.projection:
        return target.from_map(source.to_map(xy_m))
    return xy_m - source.offset_m[:2] + target.offset_m[:2]
