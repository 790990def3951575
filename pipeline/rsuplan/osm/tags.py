"""What OpenStreetMap's tags say about a road."""

import re
from collections.abc import Mapping
from functools import lru_cache

import shapely

from rsuplan.settings.road_types import KM_PER_MILE, ROAD_TYPES, SERVICE_ROADS
from rsuplan.streets.roads import CLOSED, PRIVATE, SERVICE, Road, clean_name

# JOINED: Speed limits as OpenStreetMap writes them: a number, or the name of a country's rule.

# These come before OSMnx's table, which lacks them or has a figure other than the legal limit.
_NATIONAL_KM_H = {
    "DE:rural": 100.0,
    "FR:motorway": 130.0,
    "GB:motorway": 70 * KM_PER_MILE,
    "NL:rural": 80.0,
}
# For a rule with no country, or with one that neither table has.
_USUAL_KM_H = {
    "none": 130.0,
    "walk": 7.0,
    "living_street": 10.0,
    "urban": 50.0,
    "rural": 90.0,
    "nsl_restricted": 30 * KM_PER_MILE,
    "nsl_single": 60 * KM_PER_MILE,
    "nsl_dual": 70 * KM_PER_MILE,
}
_SIGNED_IN_MPH = ("GB", "UK", "US")


@lru_cache(maxsize=1024)
def speed_m_s(text: str) -> float | None:
    """Read a limit such as "50", "25 mph" or "DE:urban". What makes no sense counts as not given."""
    text = text.lower().split(";")[0].strip()
    region, rule = text.split(":", 1) if ":" in text else ("", text)
    region = region.upper()
    if match := re.fullmatch(r"(?:zone:?)?(\d+(?:\.\d+)?) *(mph|km/?h|kph)?", rule):
        in_mph = match[2] == "mph" or (not match[2] and region[:2] in _SIGNED_IN_MPH)
        km_h = float(match[1]) * (KM_PER_MILE if in_mph else 1)
    else:
        km_h = _national_km_h(region, rule) or _USUAL_KM_H.get(rule.rpartition(":")[2], 0.0)
    return round(km_h / 3.6, 2) if 3 <= km_h <= 200 else None


def _national_km_h(region: str, rule: str) -> float | None:
    if not region:
        return None
    # OSMnx has no public name for its table, so a test watches over this one.
    from osmnx.routing import _IMPLICIT_MAXSPEEDS

    table = _IMPLICIT_MAXSPEEDS | _NATIONAL_KM_H
    return table.get(f"{region}:{rule}") or table.get(f"{region[:2]}:{rule}")


Tags = Mapping[str, str]

# `highway` values that cars drive on, and the road type of each.
HIGHWAYS = {name: name for name in ROAD_TYPES if name.islower()} | {"road": "unclassified"}
_YES = ("yes", "true", "1")
_NO = ("no", "false", "0")
_AGAINST = ("-1", "reverse")
_ACCESS_KEYS = ("motorcar", "motor_vehicle", "vehicle", "access")  # the most specific first
_BARRED = ("no", "agricultural", "forestry", "delivery", "emergency", "psv", "bus", "taxi", "military")
# Where a road has no `maxspeed`, these may name the rule that gives it, such as "DE:urban".
_SPEED_RULE_KEYS = ("maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic")
# Every key that is read of a road.
ROAD_KEYS = (
    *("highway", "area", "name", "ref", "oneway", "junction", "bridge", "tunnel", *_ACCESS_KEYS),
    *("maxspeed", "maxspeed:forward", "maxspeed:backward", *_SPEED_RULE_KEYS),
    *("lanes", "lanes:forward", "lanes:backward", "lanes:both_ways"),
)
_CARS = _ACCESS_KEYS[:-1]
RESTRICTION_KEYS = (*(f"restriction:{vehicles}" for vehicles in _CARS), "restriction")
_TURN = re.compile(r"(no|only)_(left_turn|right_turn|u_turn|straight_on|entry|exit)")
_TIME_KEYS = ("hour_on", "hour_off", "day_on", "day_off", "date_on", "date_off", "time", "opening_hours")
_NOT_FOR_JUNCTIONS = ("blinker", "emergency", "ramp_meter", "pedestrian_crossing", "crossing")


def is_road(tags: Tags) -> bool:
    """Whether a way is built for cars, whoever may use it."""
    return tags.get("highway") in HIGHWAYS and tags.get("area") != "yes"


def is_signal(tags: Tags) -> bool:
    """Whether a node is a signal that may control a junction."""
    return tags.get("highway") == "traffic_signals" and tags.get("traffic_signals") not in _NOT_FOR_JUNCTIONS


def direction(tags: Tags) -> int:
    """Return 1 for a way driven only as drawn, -1 for only against that, and 0 for both ways."""
    oneway = tags.get("oneway", "").lower()
    if oneway in _AGAINST:
        return -1
    implied = tags.get("highway") in ("motorway", "motorway_link") or _is_roundabout(tags)
    return int(oneway in _YES or (implied and oneway not in _NO))


def _is_roundabout(tags: Tags) -> bool:
    return tags.get("junction") in ("roundabout", "circular")


def turn_restriction(tags: Tags) -> str | None:
    """Return a relation's rule, such as "no_left_turn", if it binds cars at all hours and on green too."""
    rule: str = next((tags[key] for key in RESTRICTION_KEYS if key in tags), "")
    is_for_cars = tags.get("type", "restriction") in RESTRICTION_KEYS
    is_excepted = any(name.strip() in _CARS for name in re.split("[;,]", tags.get("except", "")))
    is_timed = any(key in tags for key in _TIME_KEYS)
    return rule if _TURN.fullmatch(rule) and is_for_cars and not (is_excepted or is_timed) else None


def _speed_limit(tags: Tags, side: str) -> float | None:
    if limit := tags.get(f"maxspeed:{side}") or tags.get("maxspeed"):
        return speed_m_s(limit)
    rules = (tags[key] for key in _SPEED_RULE_KEYS if ":" in tags.get(key, ""))
    return next(filter(None, map(speed_m_s, rules)), None)


def _count(text: str | None) -> int | None:
    match = re.match(r"\s*([1-9][0-9]?)(?![0-9])", text or "")
    return int(match[1]) if match and int(match[1]) <= 16 else None


def _lanes(tags: Tags, *, oneway: bool) -> tuple[int | None, int | None]:
    total = _count(tags.get("lanes"))
    if oneway:
        return total, None
    forward, back = _count(tags.get("lanes:forward")), _count(tags.get("lanes:backward"))
    if total is None:
        return forward, back
    total -= _count(tags.get("lanes:both_ways")) or 0
    # An odd lane that belongs to neither side is taken for a shared turning lane.
    return (
        forward or max(1, total - back if back else total // 2),
        back or max(1, total - forward if forward else total // 2),
    )


def left_out(tags: Tags) -> str:
    """Return why a road is no ordinary public one, or nothing."""
    access = next((tags[key] for key in _ACCESS_KEYS if key in tags), "yes")
    if all(value.strip() in _BARRED for value in access.split(";")):
        return CLOSED
    if tags["highway"] in SERVICE_ROADS:
        return SERVICE
    return PRIVATE if access == "private" else ""


def tagged_road(line: shapely.LineString, tags: Tags, *, way: str, start: str = "", end: str = "") -> Road:
    """Return the road that tags describe. A one-way road is turned to run the way it is driven."""
    heading = direction(tags)
    speed, back_speed = _speed_limit(tags, "forward"), _speed_limit(tags, "backward")
    if heading < 0:
        line, start, end, speed = line.reverse(), end, start, back_speed
    lanes, back_lanes = _lanes(tags, oneway=heading != 0)
    return Road(
        line,
        HIGHWAYS[tags["highway"]],
        clean_name(tags.get("name") or tags.get("ref")),
        way,
        start,
        end,
        oneway=heading != 0,
        speed_m_s=speed,
        back_speed_m_s=None if heading else back_speed,
        lanes=lanes,
        back_lanes=back_lanes,
        roundabout=_is_roundabout(tags) and heading != 0,
        off_grade=any(tags.get(key, "no") not in _NO for key in ("bridge", "tunnel")),
        left_out=left_out(tags),
    )
