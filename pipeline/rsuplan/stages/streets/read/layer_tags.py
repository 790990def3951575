"""The columns of a layer of lines, under the names and values that OpenStreetMap would give them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import geopandas as gpd

from rsuplan.files.columns import unused_columns
from rsuplan.stages.streets.read.attributes import column_texts, first_filled
from rsuplan.stages.streets.read.directions import BOTH, NEITHER, is_direction_column, read_directions
from rsuplan.stages.streets.read.osm_tags import HIGHWAYS, ROAD_KEYS
from rsuplan.stages.streets.read.packed_tags import PACKED_COLUMNS, packed_tags
from rsuplan.stages.streets.read.road_classes import read_classes


def plain_name(column: object) -> str:
    """Return a column's name in lower case and without punctuation."""
    return re.sub(r"[\W_]", "", str(column).lower())


# For each OSM tag, the columns that may stand for it.
_COLUMNS = {key: (plain_name(key),) for key in ROAD_KEYS if key not in ("highway", "oneway")} | {
    "name": (
        *("fullname", "name", "streetname", "fullstreet", "stlabel", "street", "stname", "roadname"),
        *("rdname", "name1", "linearnamefull", "lfname", "label", "strasse", "nom", "nombre", "nome", "naam"),
    ),
    "lanes": ("lanes", "numlanes", "nbrlanes", "numberoflanes", "lanecount", "totallanes"),
    "maxspeed": ("maxspeed", "speedkmh", "speedkph", "speedlimitkmh", "speedlimitkph", "maxspeedkmh"),
    "mph": ("speedmph", "mph", "speedlimitmph", "maxspeedmph"),
}
_SPEED_WITH_UNIT = re.compile(r"\d+ *(mph|km/?h|kph)", re.IGNORECASE)
_LIMIT_COLUMN = re.compile(r"(post(ed)?)?(speed|spd)(lim.*)?")
# For a tag, what the name of a column that was meant to give it looks like, and the names that do.
_LOOKALIKES = {
    "oneway": (r"direction|flow|^dir$|^sens|richt", ["oneway"]),
    "maxspeed": (r"speed|spd", ["speed_mph", "speed_kmh"]),
    "lanes": (r"^(?!.*(bike|bus|park|cycle)).*lanes", ["lanes"]),
}
_OSM_PATHS = {"footway", "cycleway", "path", "steps", "pedestrian"}


@dataclass(frozen=True)
class LayerTags:
    """The tags of each line of a layer, whether the layer was made from OpenStreetMap, and warnings."""

    tags: list[dict[str, str]]
    is_osm: bool
    warnings: list[str]


def has_traffic_columns(names: set[str]) -> bool:
    """Whether some plain column names include directions, speeds or lanes."""
    figures = {name for key in ("maxspeed", "mph", "lanes") for name in _COLUMNS[key]}
    return bool(names & figures) or any(map(is_direction_column, names))


def read_tags(rows: gpd.GeoDataFrame, spelling: Mapping[str, str], label: str) -> LayerTags:
    """Return what a layer's columns can be trusted to say. The arguments are as for `read_directions`."""
    packed, cut_off = packed_tags(rows)
    highways = _osm_highways(rows, packed)
    # In OSM, keys such as `direction` and `oneway:moped` say something else.
    candidates = rows.filter(["oneway", "fclass", "geometry"]) if highways else rows
    directions, warnings = read_directions(candidates, spelling, label)
    if highways is None:
        tags, notes = read_classes(rows, spelling, label)
        warnings += notes
    else:
        tags = [found | {"highway": highway} for found, highway in zip(packed, highways, strict=True)]
    if cut_off and highways:
        warnings.append(
            f"{label}: the tags of {cut_off:,} lines are cut off, so directions, speeds and access may be "
            "lost. A shapefile holds only 254 characters: convert the map to a GeoPackage."
        )

    for key, cells in _plain_columns(rows).items():
        for found, cell in zip(tags, cells, strict=True):
            if cell:
                found[key] = cell
    for found, way in zip(tags, directions or [""] * len(tags), strict=True):
        if way == NEITHER:
            found["motorcar"] = "no"
        # Outside OSM not even a freeway is known to be drawn in the direction that it is driven.
        elif way or highways is None:
            found["oneway"] = way or BOTH

    lacking = {key for key in ("maxspeed", "lanes") if not any(key in found for found in tags)}
    if directions is None and not (highways and any(name in rows for name in PACKED_COLUMNS)):
        lacking.add("oneway")
        roads = "every road but motorways and roundabouts" if highways else "every road"
        warnings.append(
            f'{label} has no "oneway" column (FT along the line, TF against it, B for both), so {roads} is '
            "assumed to be two-way."
        )
    warnings += _unused(spelling, label, lacking)
    return LayerTags(tags, highways is not None, warnings)


def _osm_highways(rows: gpd.GeoDataFrame, packed: list[dict[str, str]]) -> list[str] | None:
    """Return each line's `highway` tag, or None if the layer was not made from OpenStreetMap."""
    for name in ("highway", "fclass"):
        cells = zip(column_texts(rows, name), packed, strict=True)
        values = [cell or found.get("highway", "") for cell, found in cells]
        if "othertags" in rows or not (HIGHWAYS.keys() | _OSM_PATHS).isdisjoint(values):
            return values
    return None


def _plain_columns(rows: gpd.GeoDataFrame) -> dict[str, list[str]]:
    """Return the cells of the columns that need no more than another name."""
    table = {
        key: column_texts(rows, name)
        for key, names in _COLUMNS.items()
        for name in [name for name in names if name in rows][:1]
    }
    table["maxspeed"] = _speed_limits(rows, table.get("maxspeed"), table.pop("mph", None))
    for key in table.keys() & {"bridge", "tunnel"}:
        table[key] = ["" if cell.lower() in ("f", "n", "no", "false") else cell for cell in table[key]]
    return table


def _speed_limits(rows: gpd.GeoDataFrame, km_h: list[str] | None, mph: list[str] | None) -> list[str]:
    """Return each line's first limit whose unit is given by its column or by the cell itself."""
    columns = [km_h or [""] * len(rows)]
    if mph:
        columns.append([f"{cell} mph" if cell else "" for cell in mph])
    columns += [
        [cell if _SPEED_WITH_UNIT.fullmatch(cell) else "" for cell in column_texts(rows, name)]
        for name in filter(_LIMIT_COLUMN.fullmatch, rows.columns)
    ]
    return [first_filled(cells) for cells in zip(*columns, strict=True)]


def _unused(spelling: Mapping[str, str], label: str, lacking: set[str]) -> list[str]:
    """Name the columns that seem to hold what no other column gave."""
    known = {name for names in _COLUMNS.values() for name in names}
    others = [typed for name, typed in spelling.items() if name not in known]
    warnings = (
        unused_columns(label, others, used=(), like=like, names=names)
        for key, (like, names) in _LOOKALIKES.items()
        if key in lacking
    )
    return list(filter(None, warnings))
