"""Overture Maps' transportation segments.

A segment runs on through junctions. It is cut here at its connectors, which alone say where roads meet, and
wherever one of its rules begins or ends.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from networkx.utils import UnionFind
from pyproj import Geod

from rsuplan.errors import InputError
from rsuplan.stages.streets.read.attributes import as_text, column_texts, first_filled, nested
from rsuplan.stages.streets.read.layer_tags import has_traffic_columns
from rsuplan.stages.streets.read.osm_tags import tagged_road
from rsuplan.stages.streets.read.overture_rules import (
    CLASSES,
    RULE_COLUMNS,
    as_tags,
    concerns_cars,
    heading_of,
    users_of,
)
from rsuplan.stages.streets.roads import Road, Streets, TurnRule

_OWN_COLUMNS = {"connectors", "connectorids", "accessrestrictions", "roadflags"}
_IN_A_SHAPEFILE = {
    "accessres": "accessrestrictions",
    "speedlimi": "speedlimits",
    "subclassr": "subclassrules",
}
_SAME_PLACE_M = 1.0
_SAME_PLACE_DEGREES = 3e-5  # about 3 m
_EARTH = Geod(ellps="WGS84")


@dataclass(frozen=True)
class _Piece:
    """A stretch of a segment, with every name that each end goes by, in the order that it is drawn."""

    road: Road
    first: list[str]
    last: list[str]


@dataclass(frozen=True)
class _Ban:
    """A forbidden turn at a connector, with the headings on the segment that is left and on the target."""

    connector: str
    heading: str | None
    target: str
    final_heading: str | None


def is_overture(rows: gpd.GeoDataFrame) -> bool:
    """Whether a layer, whose column names are plain, holds Overture's segments."""
    if "class" not in rows:
        return False
    subtypes, classes = set(column_texts(rows, "subtype")), set(column_texts(rows, "class"))
    by_values = subtypes <= {"road", "rail", "water"} and not classes.isdisjoint(CLASSES)
    # With columns of its own for directions or speeds, a layer that only kept the classes is read by those.
    return (by_values and not has_traffic_columns(set(rows.columns))) or not _OWN_COLUMNS.isdisjoint(
        rows.columns
    )


def read_overture(rows: gpd.GeoDataFrame, label: str) -> Streets:
    """Return the roads of a layer of segments, which is in degrees."""
    # Two downloads that were put together both hold the segments on their border.
    keys = pd.Series(zip(column_texts(rows, "id"), rows.geometry.to_wkb(), strict=True))
    rows = rows[~keys.duplicated().to_numpy()].rename(columns=_IN_A_SHAPEFILE)
    segments: dict[str, list[_Piece]] = defaultdict(list)
    bans: list[tuple[str, _Ban]] = []
    places: dict[str, list[tuple[float, ...]]] = defaultdict(list)
    has_connectors = True
    for number, row in enumerate(rows.to_dict("records")):
        if as_text(row.get("subtype")) not in ("road", "") or as_text(row["class"]) not in CLASSES:
            continue
        name = as_text(row.get("id")) or f"number {number + 1}"
        try:
            connectors = _connectors(row)
            segments[name] += _cut(row, connectors, str(number), places)
            bans += [(name, rule) for rule in _bans(row)]
        except (KeyError, TypeError, ValueError, AttributeError) as error:
            raise InputError(
                f"{label}: the rules of segment {name} are cut off, or not in Overture's form. Give the "
                "GeoParquet or GeoJSON file as it was downloaded."
            ) from error
        has_connectors &= bool(connectors)

    warnings = []
    if "accessrestrictions" not in rows:
        warnings.append(
            f'{label} has no "access_restrictions" column, so every road is assumed to be two-way.'
        )
    if astray := sum(np.ptp(points, axis=0).max() > _SAME_PLACE_DEGREES for points in places.values()):
        warnings.append(
            f"{label}: the segments disagree on where {astray:,} connectors lie, as they do once a GIS has "
            "clipped them. Roads are joined where they touch, turn bans are not used, and a rule for part "
            "of a clipped segment may be misplaced. Give the whole segments, and the area with --bbox."
        )
    pieces = [piece for cut in segments.values() for piece in cut]
    streets = Streets(
        [piece.road for piece in pieces], "layer", publisher="overture", warnings=tuple(warnings)
    )
    if astray or not has_connectors:
        return replace(streets, loose=True)
    nodes = _node_ids(pieces)
    return replace(
        streets,
        roads=[replace(road, start=nodes[road.start], end=nodes[road.end]) for road in streets.roads],
        turn_rules=tuple(rule for name, ban in bans for rule in _turn_rules(segments, name, ban, nodes)),
    )


def _connectors(row: Mapping[str, Any]) -> list[tuple[str, float]]:
    """Return each connector's id and share of the length. Releases before mid-2024 give no shares."""
    items = nested(row.get("connectors")) or ()
    return [(item["connector_id"], float(item["at"])) for item in items if not isinstance(item, str)]


def _name(row: Mapping[str, Any]) -> str:
    names = row.get("names")
    if isinstance(names, str) and not names.startswith("{"):
        return names
    flat = (as_text(row.get(column)) for column in ("namesprimary", "primaryname", "name"))
    return as_text((nested(names) or {}).get("primary")) or first_filled(flat)


def _cut(
    row: Mapping[str, Any],
    connectors: list[tuple[str, float]],
    way: str,
    places: dict[str, list[tuple[float, ...]]],
) -> Iterator[_Piece]:
    """Yield a segment's pieces, and add to `places` where it puts each connector."""
    rules = {name: list(filter(concerns_cars, nested(row.get(name)) or ())) for name in RULE_COLUMNS}
    points = shapely.get_coordinates(row["geometry"])
    along_m = np.r_[0, np.cumsum(_EARTH.line_lengths(*points.T))]
    length_m = along_m[-1]

    def snapped_m(share: float) -> float:
        nearest_m = along_m[np.abs(along_m - share * length_m).argmin()]
        is_near = abs(nearest_m - share * length_m) < _SAME_PLACE_M or not 0 < share < 1
        return float(nearest_m if is_near else share * length_m)

    def point_at(metres: float) -> tuple[float, ...]:
        return tuple(np.interp(metres, along_m, axis) for axis in points.T)

    cuts: dict[float, list[str]] = {0.0: [], length_m: []}
    for connector, share in connectors:
        cuts.setdefault(at_m := snapped_m(share), []).append(connector)
        places[connector].append(point_at(at_m))
    for share in {share for some in rules.values() for rule in some for share in rule.get("between") or ()}:
        if all(abs(snapped_m(share) - at_m) >= _SAME_PLACE_M for at_m in cuts):
            cuts[snapped_m(share)] = []

    kind, name = (as_text(row["class"]), as_text(row.get("subclass"))), _name(row)
    for count, (from_m, to_m) in enumerate(pairwise(sorted(cuts))):
        inner = points[(along_m > from_m) & (along_m < to_m)]
        line = shapely.LineString([point_at(from_m), *inner, point_at(to_m)])
        tags = as_tags(*kind, rules, (from_m + to_m) / 2 / length_m) | {"name": name}
        # A turn rule names a way that ends at its node, so each piece is a way of its own.
        road = tagged_road(line, tags, way=f"{way}_{count}", start=f"{way}_{count}", end=f"{way}_{count + 1}")
        first, last = ([f"{way}_{count + step}", *cuts[at_m]] for step, at_m in enumerate((from_m, to_m)))
        yield _Piece(road, first, last)


def _node_ids(pieces: list[_Piece]) -> dict[str, str]:
    """Return one short id for all the connectors and ends of pieces that are the same node."""
    groups = UnionFind()
    for piece in pieces:
        groups.union(*piece.first)
        groups.union(*piece.last)
    numbers: dict[str, int] = {}
    names = (name for piece in pieces for name in (*piece.first, *piece.last))
    return {name: f"c{numbers.setdefault(groups[name], len(numbers))}" for name in names}


def _bans(row: Mapping[str, Any]) -> list[_Ban]:
    """Return the turns that cars may never make from a segment at one connector."""
    return [
        _Ban(step["connector_id"], heading_of(rule), step["segment_id"], rule.get("final_heading"))
        for rule in nested(row.get("prohibitedtransitions")) or ()
        if concerns_cars(rule) and not users_of(rule) and len(rule["sequence"]) == 1
        for step in rule["sequence"]
    ]


def _turn_rules(
    segments: Mapping[str, list[_Piece]], name: str, ban: _Ban, nodes: Mapping[str, str]
) -> list[TurnRule]:
    def touching(segment: str, *, at_first: bool, at_last: bool) -> list[str]:
        return [
            piece.road.way
            for piece in segments.get(segment, ())
            if (at_first and ban.connector in piece.first) or (at_last and ban.connector in piece.last)
        ]

    sources = touching(name, at_first=ban.heading != "forward", at_last=ban.heading != "backward")
    targets = touching(
        ban.target, at_first=ban.final_heading != "backward", at_last=ban.final_heading != "forward"
    )
    return [
        TurnRule(source, nodes[ban.connector], target, only=False) for source in sources for target in targets
    ]
