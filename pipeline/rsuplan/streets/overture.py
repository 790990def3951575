"""Roads from Overture Maps' transportation segments.

A segment runs on through junctions. It is cut here at its connectors, which alone say where roads meet, and
wherever one of its rules begins or ends. A rule may hold only `between` two shares of the segment's length,
and only `when` the traveller, the time or the heading is of some kind. Of the rules that hold for an ordinary
car, the last decides.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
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
from rsuplan.osm.tags import HIGHWAYS
from rsuplan.progress import warn
from rsuplan.streets.attributes import as_text, column_texts, first_filled, nested
from rsuplan.streets.layer_tags import has_traffic_columns
from rsuplan.streets.osm import tagged_road
from rsuplan.streets.roads import Road, Streets, TurnRule

_Rule = Mapping[str, Any]
_Rules = Mapping[str, Sequence[_Rule]]  # by the column's plain name

_RULE_COLUMNS = ("accessrestrictions", "speedlimits", "roadflags", "subclassrules")
_HEADINGS = ("forward", "backward")
_CLASSES = (
    HIGHWAYS | {"unknown": "unclassified"} | dict.fromkeys(("driveway", "parking_aisle", "alley"), "service")
)

_CAR_MODES = {"vehicle", "motor_vehicle", "car"}
_ACCESS = ("no", "private", "yes")  # from the least open
# A road that is open to some only is as open as the OSM reader takes it to be. Deliveries and farms are "no".
_OPEN_TO = {
    **dict.fromkeys(("at_destination", "as_customer", "as_permitted"), "yes"),
    **dict.fromkeys(("as_private", "as_employee", "as_student"), "private"),
}


_OVERTURE_COLUMNS = {"connectors", "connectorids", "accessrestrictions", "roadflags"}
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
    by_values = subtypes <= {"road", "rail", "water"} and not classes.isdisjoint(_CLASSES)
    # With columns of its own for directions or speeds, a layer that only kept the classes is read by those.
    if by_values and not has_traffic_columns(set(rows.columns)):
        return True
    return not _OVERTURE_COLUMNS.isdisjoint(rows.columns)


def read_overture(rows: gpd.GeoDataFrame, label: str) -> Streets:
    """Return the roads of a layer of Overture's segments, which is in degrees."""
    # Two downloads that were put together both hold the segments on their border.
    keys = pd.Series(zip(column_texts(rows, "id"), rows.geometry.to_wkb(), strict=True))
    rows = rows[~keys.duplicated().to_numpy()].rename(columns=_IN_A_SHAPEFILE)
    segments: dict[str, list[_Piece]] = defaultdict(list)
    bans: list[tuple[str, _Ban]] = []
    places: dict[str, list[tuple[float, ...]]] = defaultdict(list)
    has_connectors = True
    for number, row in enumerate(rows.to_dict("records")):
        if as_text(row.get("subtype")) not in ("road", "") or as_text(row["class"]) not in _CLASSES:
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

    if "accessrestrictions" not in rows:
        warn(f'{label} has no "access_restrictions" column, so every road is assumed to be two-way.')
    if astray := sum(np.ptp(points, axis=0).max() > _SAME_PLACE_DEGREES for points in places.values()):
        warn(
            f"{label}: the segments disagree on where {astray:,} connectors lie, as they do once a GIS has "
            "clipped them. Roads are joined where they touch, turn bans are not used, and a rule for part "
            "of a clipped segment may be misplaced. Give the whole segments, and the area with --bbox."
        )
    pieces = [piece for cut in segments.values() for piece in cut]
    streets = Streets([piece.road for piece in pieces], "layer", publisher="overture")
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
    rules = {name: list(filter(_concerns_cars, nested(row.get(name)) or ())) for name in _RULE_COLUMNS}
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
        tags = _as_tags(*kind, rules, (from_m + to_m) / 2 / length_m) | {"name": name}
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
        _Ban(step["connector_id"], _heading_of(rule), step["segment_id"], rule.get("final_heading"))
        for rule in nested(row.get("prohibitedtransitions")) or ()
        if _concerns_cars(rule) and not _users_of(rule) and len(rule["sequence"]) == 1
        for step in rule["sequence"]
    ]


def _turn_rules(
    segments: Mapping[str, list[_Piece]], name: str, ban: _Ban, nodes: Mapping[str, str]
) -> list[TurnRule]:
    """Return a segment's ban as rules between the pieces that meet at its connector."""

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


def _as_tags(road_class: str, subclass: str, rules: _Rules, share: float) -> dict[str, str]:
    """Return the OSM tags of the point at a share of a segment's length."""
    access, speeds, flag_rules, subclasses = (
        [rule for rule in rules[name] if _holds_at(rule, share)] for name in _RULE_COLUMNS
    )
    flags = {flag for rule in flag_rules for flag in rule["values"] or ()}
    highway = _CLASSES[road_class]
    is_link = "is_link" in flags or "link" in (subclass, *(rule["value"] for rule in subclasses))
    tags = {"highway": f"{highway}_link" if is_link and f"{highway}_link" in HIGHWAYS else highway}
    tags |= {key: "yes" for key in ("bridge", "tunnel") if f"is_{key}" in flags}
    tags |= _access_tags(access)
    if flags & {"is_under_construction", "is_abandoned"}:
        tags["access"] = "no"
    for rule in speeds:
        if (limit := rule.get("max_speed")) and not _users_of(rule):
            for heading in [_heading_of(rule)] if _heading_of(rule) else _HEADINGS:
                tags[f"maxspeed:{heading}"] = f"{limit['value']} {limit.get('unit') or 'km/h'}"
    return tags


def _access_tags(rules: Sequence[_Rule]) -> dict[str, str]:
    """Return the `access` and `oneway` tags that a segment's access rules amount to."""
    access, granted = "yes", ["no"]
    # Headings are kept apart, or "open to motor vehicles" would undo a one-way street.
    is_open: dict[str, bool] = {}
    for rule in rules:
        allows, users, heading = rule["access_type"] != "denied", _users_of(rule), _heading_of(rule)
        if heading and not users:
            is_open[heading] = allows
        elif not users:
            access, granted = "yes" if allows else "no", ["no"]
        elif allows and not heading:
            granted += [_OPEN_TO.get(user, "no") for user in users]
            access = max(granted, key=_ACCESS.index)
    forward, backward = (is_open.get(heading, access != "no") for heading in _HEADINGS)
    if not (forward or backward):
        return {"access": "no"}
    oneway = "no" if forward and backward else "yes" if forward else "-1"
    return {"access": "private" if access == "private" else "yes", "oneway": oneway}


def _heading_of(rule: _Rule) -> str | None:
    """Return the heading that a rule is limited to, if any."""
    return _when(rule).get("heading") or None


def _concerns_cars(rule: _Rule) -> bool:
    """Whether a rule holds for cars of any size, at all hours."""
    when = _when(rule)
    modes = when.get("mode")
    return not (when.get("during") or when.get("vehicle")) and not (modes and _CAR_MODES.isdisjoint(modes))


def _users_of(rule: _Rule) -> list[str]:
    """Return the purposes and kinds of people that a rule is limited to."""
    return [*(_when(rule).get("using") or ()), *(_when(rule).get("recognized") or ())]


def _holds_at(rule: _Rule, share: float) -> bool:
    """Whether a rule holds at a share of the segment's length."""
    start, end = rule.get("between") or (0, 1)
    return bool(start <= share <= end)


def _when(rule: _Rule) -> _Rule:
    return rule.get("when") or {}
