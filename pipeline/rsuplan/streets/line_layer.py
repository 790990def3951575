"""Any layer of lines, such as a city's centre-line file, with whatever its columns can be trusted to say."""

import re
from dataclasses import replace
from pathlib import Path

import geopandas as gpd
from pyproj.exceptions import ProjError

from rsuplan.errors import InputError
from rsuplan.files.features import crs_words
from rsuplan.files.frame import Box
from rsuplan.files.layers import Layer, is_georeferenced, read_gis_layers
from rsuplan.files.tables import how_many
from rsuplan.osm.tags import is_road
from rsuplan.progress import warn
from rsuplan.streets.layer_tags import has_traffic_columns, plain_name, read_tags
from rsuplan.streets.osm import tagged_road
from rsuplan.streets.overture import is_overture, read_overture
from rsuplan.streets.roads import Streets
from rsuplan.streets.tiger import read_tiger

_ROAD_LAYER = re.compile(r"road|street|cent(er|re)_?line|edges|^(lines|segments?)$", re.IGNORECASE)


def read_line_layers(path: Path, *, within: Box | None) -> list[Streets]:
    """Return the streets of a file, zip or folder. Several TIGER layers in it are several counties."""
    layers = read_gis_layers(path, kind="line", within=within)
    if not layers or (within is None and all(layer.rows.empty for layer in layers)):
        raise InputError(f"{path} holds no lines. A street map needs the centre lines of roads.")
    if len(layers) > 1 and not all(_is_tiger(layer.rows) for layer in layers):
        named = [layer for layer in layers if _ROAD_LAYER.search(layer.name)]
        if len(named) != 1:
            names = ", ".join(f'"{layer.name}"' for layer in layers)
            raise InputError(
                f"{path} holds several layers of lines: {names}. Save the streets as a file of their own."
            )
        layers = named
    return [_read_layer(layer, str(path)) for layer in layers]


def _is_tiger(rows: gpd.GeoDataFrame) -> bool:
    """Whether a layer is TIGER's: it has MTFCC codes and, unlike a city's, no traffic columns."""
    names = set(map(plain_name, rows.columns))
    return "mtfcc" in names and not has_traffic_columns(names)


def _read_layer(layer: Layer, label: str) -> Streets:
    """Return a layer's streets, read as TIGER's, as Overture's or by what its columns say."""
    rows = layer.rows.explode(ignore_index=True)
    spelling = {plain_name(name): str(name) for name in rows.columns}
    rows = rows.rename(columns=plain_name)
    rows = rows.loc[:, ~rows.columns.duplicated(keep="last")]
    if layer.unplaced:
        warn(f"{label}: rows with no geometry are ignored ({len(layer.unplaced):,} of them).")
    crs = rows.crs
    rows, georeferenced = _in_degrees_or_metres(rows, label)
    read = f'{how_many(len(rows), "line")} of layer "{layer.name}", in {crs_words(crs, georeferenced)}'
    if _is_tiger(rows):
        return replace(read_tiger(rows), georeferenced=georeferenced, facts=(read, "TIGER's columns"))

    if rows.empty:  # none lie in the area, so nothing can be said of the columns
        return Streets([], "layer", georeferenced=georeferenced, loose=True)
    if georeferenced and is_overture(rows):
        return replace(read_overture(rows, label), facts=(read, "Overture's columns"))

    found = read_tags(rows, spelling, label)
    lines = enumerate(zip(rows.geometry, found.tags, strict=True))
    roads = [tagged_road(line, tags, way=str(number)) for number, (line, tags) in lines if is_road(tags)]
    others = len(rows) - len(roads)
    return Streets(
        roads,
        "osm" if found.is_osm else "layer",
        georeferenced=georeferenced,
        loose=True,
        planar=not found.is_osm,
        facts=(read, *found.facts, (f"{others:,} left out as no roads" if others else "")),
    )


def _in_degrees_or_metres(rows: gpd.GeoDataFrame, label: str) -> tuple[gpd.GeoDataFrame, bool]:
    """Return a layer in degrees and True or, if it has no place on Earth, in metres and False."""
    georeferenced = is_georeferenced(rows.crs)
    if georeferenced:
        try:
            rows = rows.to_crs("EPSG:4326")
        except ProjError as error:
            raise InputError(f"the CRS of {label} cannot be turned into degrees ({error}).") from error
    elif rows.crs is not None:
        rows = rows.set_geometry(
            rows.scale(*[rows.crs.axis_info[0].unit_conversion_factor] * 2, origin=(0, 0))
        )
    elif _looks_like_degrees(rows):
        georeferenced = True
        warn(f"{label} has no CRS (.prj file). Its coordinates were taken to be degrees.")
    else:
        warn(
            f"{label} has no CRS (.prj file). Its coordinates were taken to be metres, and the results "
            "have no georeference. If they are feet, every distance is wrong: save the file with its CRS."
        )
    return rows, georeferenced


def _looks_like_degrees(rows: gpd.GeoDataFrame) -> bool:
    west, south, east, north = rows.total_bounds
    fits = max(-west, east) <= 180 and max(-south, north) <= 90
    return bool(fits and max(east - west, north - south) < 10)
