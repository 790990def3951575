"""Any layer of lines, such as a city's centre-line file, with whatever its columns can be trusted to say."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import geopandas as gpd
import pandas as pd
from pyproj.exceptions import ProjError

from rsuplan.errors import InputError
from rsuplan.files.layers import Box, Layer, is_georeferenced, read_gis_layers
from rsuplan.stages.streets.read.osm_tags import HIGHWAYS, is_road, tagged_road
from rsuplan.stages.streets.read.tiger import read_tiger
from rsuplan.stages.streets.roads import Streets

# For each OSM tag, the columns that may stand for it, in lower case and without punctuation.
_COLUMNS = {
    "name": (
        *("fullname", "name", "streetname", "fullstreet", "stlabel", "street", "stname", "roadname"),
        *("rdname", "name1", "label", "strasse", "nom", "nombre", "nome", "naam"),
    ),
    "oneway": ("oneway", "onewaydir", "trafdir"),
    "lanes": ("lanes", "numlanes"),
    "maxspeed": ("maxspeed", "speedkmh", "speedkph"),
    "mph": ("speedmph", "mph"),
    "class": ("roadclass", "rdclass", "stclass", "streetclass", "funcclass", "class", "classification"),
    **{tag: (tag,) for tag in ("bridge", "tunnel", "junction", "access", "ref", "motorcar")},
    "motor_vehicle": ("motorvehicle",),
}
_UNITLESS_SPEEDS = ("speed", "speedlimit", "speedlim", "spdlimit", "postedspeed", "postspd")
_ONEWAY = {
    **dict.fromkeys(("yes", "y", "true", "1", "ft"), "yes"),
    **dict.fromkeys(("-1", "tf"), "-1"),
    **dict.fromkeys(("no", "n", "false", "0", "b", "both", "tw"), "no"),
}
_CLASS_WORDS = (
    (r"\b(trail|(foot|bike|cycle)?path|(foot|walk|bike|cycle)way|sidewalk|pedestrian|bicycle)s?\b", "path"),
    (r"\b(steps|stairs|rail|railway|railroad|ferry)\b", "path"),
    (r"\b(ramp|slip)s?\b", "motorway_link"),
    (r"\b(freeway|interstate|motorway|tollway|expressway)s?\b", "motorway"),
    (r"\b(alley|driveway|parking)s?\b", "service"),
    (r"\b(principal|primary|highway)\b", "primary"),
    (r"\bcollector\b", "tertiary"),
    (r"\b(arterial|secondary|major)\b", "secondary"),
    (r"\b(local|residential)\b", "residential"),
)
_ROAD_LAYER = re.compile(r"road|street|cent(er|re)_?line|edges|^lines$", re.IGNORECASE)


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
    """A city's layer may carry MTFCC too, and is then told by the figures that TIGER lacks."""
    names = set(map(_plain_name, rows.columns))
    return "mtfcc" in names and not any(
        names.intersection(_COLUMNS[tag]) for tag in ("oneway", "maxspeed", "mph", "lanes")
    )


def _plain_name(column: object) -> str:
    return re.sub(r"[\W_]", "", str(column).lower())


def _read_layer(layer: Layer, label: str) -> Streets:
    rows = layer.rows.explode(ignore_index=True)
    rows = rows.rename(columns=_plain_name)
    rows = rows.loc[:, ~rows.columns.duplicated(keep="last")]
    georeferenced = is_georeferenced(rows.crs)
    warnings = []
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
        warnings.append(f"{label} has no CRS (.prj file). Its coordinates were taken to be degrees.")
    else:
        warnings.append(
            f"{label} has no CRS (.prj file). Its coordinates were taken to be metres, and the results "
            "have no georeference. If they are feet, every distance is wrong: save the file with its CRS."
        )
    if _is_tiger(rows):
        return replace(read_tiger(rows), georeferenced=georeferenced, warnings=tuple(warnings))

    osm_column = next((name for name in ("highway", "fclass") if name in rows and _is_osm(rows[name])), None)
    table, notes = _as_tags(rows, osm_column, label)
    roads = []
    for number, (line, row) in enumerate(zip(rows.geometry, table.to_dict("records"), strict=True)):
        tags = {key: value for key, value in row.items() if value}
        if is_road(tags):
            roads.append(tagged_road(line, tags, way=str(number)))
    return Streets(
        roads,
        "osm" if osm_column else "layer",
        georeferenced=georeferenced,
        loose=True,
        planar=osm_column is None,
        warnings=(*warnings, *notes),
    )


def _looks_like_degrees(rows: gpd.GeoDataFrame) -> bool:
    west, south, east, north = rows.total_bounds
    fits = max(-west, east) <= 180 and max(-south, north) <= 90
    return bool(fits and max(east - west, north - south) < 10)


def _text(value: Any) -> str:
    if isinstance(value, list):
        value = value[0] if value else None
    if not pd.api.types.is_scalar(value) or pd.isna(value):
        return ""
    return f"{value:g}" if isinstance(value, float) else str(value).strip()


def _texts(column: pd.Series) -> pd.Series:
    # OSMnx's own GeoPackages spell a list of values out, as "['primary', 'secondary']".
    texts = [re.sub(r"^\[(['\"])(.*?)\1[,\]].*", r"\2", _text(value)) for value in column]
    return pd.Series(texts, index=column.index, dtype=object)


def _is_osm(column: pd.Series) -> bool:
    return bool(_texts(column).isin(HIGHWAYS).any())


def _highway(road_class: str) -> str:
    words = road_class.lower().replace("_", " ")
    return next((highway for pattern, highway in _CLASS_WORDS if re.search(pattern, words)), "unclassified")


def _as_tags(rows: gpd.GeoDataFrame, osm_column: str | None, label: str) -> tuple[pd.DataFrame, list[str]]:
    """Return the columns that are understood under OSM's names and values, and warnings about others."""
    table = pd.DataFrame(index=rows.index)
    for tag, candidates in _COLUMNS.items():
        column = next((name for name in candidates if name in rows), None)
        table[tag] = _texts(rows[column]) if column else ""
    table["highway"] = _texts(rows[osm_column]) if osm_column else table["class"].map(_highway)
    table["maxspeed"] = [
        limit or (f"{mph} mph" if mph else "")
        for limit, mph in zip(table["maxspeed"], table["mph"], strict=True)
    ]
    for tag in ("bridge", "tunnel"):
        table[tag] = ["" if value.lower() in ("f", "n", "no", "false") else value for value in table[tag]]

    notes = []
    # Geofabrik's extracts, known by "fclass", write F for forwards and T for backwards.
    codes: Mapping[str, str] = _ONEWAY | ({"f": "yes", "t": "-1"} if osm_column == "fclass" else {})
    if unknown := sorted({value for value in table["oneway"] if value and value.lower() not in codes}):
        notes.append(
            f"{label} has one-way codes that are not understood ({', '.join(unknown[:5])}). Those roads are "
            "two-way. Use FT for the direction of the line, TF for against it, and B for both."
        )
    # Outside OSM not even a freeway is known to be drawn in the direction that it is driven.
    table["oneway"] = [codes.get(value.lower(), "" if osm_column else "no") for value in table["oneway"]]
    if not osm_column and not any(name in rows for name in _COLUMNS["oneway"]):
        notes.append(f'{label} has no "oneway" column, so every road is assumed to be two-way.')
    unitless = next((name for name in _UNITLESS_SPEEDS if name in rows), None)
    if unitless and not any(table["maxspeed"]):
        notes.append(
            f'{label} has a column "{unitless}" of unknown unit, which is not used. '
            'Rename it "speed_mph" or "speed_kmh".'
        )
    return table, notes
