"""What OpenStreetMap's tags say about a road: its class, access, direction, speed, lanes and turns."""

import re
from collections.abc import Mapping
from functools import lru_cache

from rsuplan.settings.road_types import KM_PER_MILE, ROAD_TYPES

Tags = Mapping[str, str]

# Countries' speed limits that OSMnx's table lacks, or where its figure is not the legal limit.
_NATIONAL_KM_H = {
    "DE:rural": 100.0,
    "FR:motorway": 130.0,
    "GB:motorway": 70 * KM_PER_MILE,
    "NL:rural": 80.0,
}
# Speed limits for a rule with no country, or with one that neither table has.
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


def car_access(tags: Tags) -> str:
    """Return whether ordinary cars may use a way: "yes", "private" or "no"."""
    access = next((tags[key] for key in _ACCESS_KEYS if key in tags), "yes")
    if all(value.strip() in _BARRED for value in access.split(";")):
        return "no"
    return "private" if access == "private" else "yes"


def direction(tags: Tags) -> int:
    """Return 1 for a way driven only as drawn, -1 for only against that, and 0 for both ways."""
    oneway = tags.get("oneway", "").lower()
    if oneway in _AGAINST:
        return -1
    implied = tags.get("highway") in ("motorway", "motorway_link") or is_roundabout(tags)
    return int(oneway in _YES or (implied and oneway not in _NO))


def is_roundabout(tags: Tags) -> bool:
    """Whether a way is part of a roundabout."""
    return tags.get("junction") in ("roundabout", "circular")


def is_off_grade(tags: Tags) -> bool:
    """Whether a way is a bridge or a tunnel."""
    return any(tags.get(key, "no") not in _NO for key in ("bridge", "tunnel"))


def is_tunnel(tags: Tags) -> bool:
    """Whether a way runs underground, or through a building."""
    return tags.get("tunnel", "no") not in _NO


def lane_counts(tags: Tags, *, oneway: bool) -> tuple[int | None, int | None]:
    """Return a way's lanes forward and backward, each None where its tags do not say."""
    total = _lane_count(tags.get("lanes"))
    if oneway:
        return total, None
    forward, back = _lane_count(tags.get("lanes:forward")), _lane_count(tags.get("lanes:backward"))
    if total is None:
        return forward, back
    total -= _lane_count(tags.get("lanes:both_ways")) or 0
    # An odd lane that belongs to neither side is taken for a shared turning lane.
    return (
        forward or max(1, total - back if back else total // 2),
        back or max(1, total - forward if forward else total // 2),
    )


def speed_limit_m_s(tags: Tags, side: str) -> float | None:
    """Return a way's speed limit on its "forward" or "backward" side, if its tags give one."""
    if limit := tags.get(f"maxspeed:{side}") or tags.get("maxspeed"):
        return speed_m_s(limit)
    rules = (tags[key] for key in _SPEED_RULE_KEYS if ":" in tags.get(key, ""))
    return next(filter(None, map(speed_m_s, rules)), None)


@lru_cache(maxsize=1024)
def speed_m_s(text: str) -> float | None:
    """Read a speed limit such as "50", "25 mph" or "DE:urban". Return None if it makes no sense."""
    text = text.lower().split(";")[0].strip()
    region, rule = text.split(":", 1) if ":" in text else ("", text)
    region = region.upper()
    if match := re.fullmatch(r"(?:zone:?)?(\d+(?:\.\d+)?) *(mph|km/?h|kph)?", rule):
        in_mph = match[2] == "mph" or (not match[2] and region[:2] in _SIGNED_IN_MPH)
        km_h = float(match[1]) * (KM_PER_MILE if in_mph else 1)
    else:
        km_h = _national_km_h(region, rule) or _USUAL_KM_H.get(rule.rpartition(":")[2], 0.0)
    return round(km_h / 3.6, 2) if 3 <= km_h <= 200 else None


def is_signal(tags: Tags) -> bool:
    """Whether a node is a signal that may control a junction."""
    return tags.get("highway") == "traffic_signals" and tags.get("traffic_signals") not in _NOT_FOR_JUNCTIONS


def turn_restriction(tags: Tags) -> str | None:
    """Return a relation's rule, such as "no_left_turn", if it binds cars at all hours and on green too."""
    rule: str = next((tags[key] for key in RESTRICTION_KEYS if key in tags), "")
    is_for_cars = tags.get("type", "restriction") in RESTRICTION_KEYS
    is_excepted = any(name.strip() in _CARS for name in re.split("[;,]", tags.get("except", "")))
    is_timed = any(key in tags for key in _TIME_KEYS)
    return rule if _TURN.fullmatch(rule) and is_for_cars and not (is_excepted or is_timed) else None


def _national_km_h(region: str, rule: str) -> float | None:
    if not region:
        return None
    # OSMnx has no public name for its table, so a test watches over this one.
    from osmnx.routing import _IMPLICIT_MAXSPEEDS

    table = _IMPLICIT_MAXSPEEDS | _NATIONAL_KM_H
    return table.get(f"{region}:{rule}") or table.get(f"{region[:2]}:{rule}")


def _lane_count(text: str | None) -> int | None:
    match = re.match(r"\s*([1-9][0-9]?)(?![0-9])", text or "")
    return int(match[1]) if match and int(match[1]) <= 16 else None
