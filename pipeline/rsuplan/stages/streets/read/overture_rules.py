"""What the rules of an Overture segment mean for an ordinary car.

A rule may hold only `between` two shares of the segment's length, and only `when` the traveller, the time or
the heading is of some kind. Of the rules that hold, the last decides.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from rsuplan.stages.streets.read.osm_tags import HIGHWAYS

Rule = Mapping[str, Any]
Rules = Mapping[str, Sequence[Rule]]  # by the column's plain name

RULE_COLUMNS = ("accessrestrictions", "speedlimits", "roadflags", "subclassrules")
HEADINGS = ("forward", "backward")
CLASSES = (
    HIGHWAYS | {"unknown": "unclassified"} | dict.fromkeys(("driveway", "parking_aisle", "alley"), "service")
)

_CAR_MODES = {"vehicle", "motor_vehicle", "car"}
_ACCESS = ("no", "private", "yes")  # from the least open
# A road that is open to some only is as open as the OSM reader takes it to be. Deliveries and farms are "no".
_OPEN_TO = {
    **dict.fromkeys(("at_destination", "as_customer", "as_permitted"), "yes"),
    **dict.fromkeys(("as_private", "as_employee", "as_student"), "private"),
}


def heading_of(rule: Rule) -> str | None:
    """Return the heading that a rule is limited to, if any."""
    return _when(rule).get("heading") or None


def concerns_cars(rule: Rule) -> bool:
    """Whether a rule holds for cars of any size, at all hours."""
    when = _when(rule)
    modes = when.get("mode")
    return not (when.get("during") or when.get("vehicle")) and not (modes and _CAR_MODES.isdisjoint(modes))


def users_of(rule: Rule) -> list[str]:
    """Return the purposes and kinds of people that a rule is limited to."""
    return [*(_when(rule).get("using") or ()), *(_when(rule).get("recognized") or ())]


def holds_at(rule: Rule, share: float) -> bool:
    """Whether a rule holds at a share of the segment's length."""
    start, end = rule.get("between") or (0, 1)
    return bool(start <= share <= end)


def _when(rule: Rule) -> Rule:
    return rule.get("when") or {}


def as_tags(road_class: str, subclass: str, rules: Rules, share: float) -> dict[str, str]:
    """Return the OSM tags of the point at a share of a segment's length."""
    access, speeds, flag_rules, subclasses = (
        [rule for rule in rules[name] if holds_at(rule, share)] for name in RULE_COLUMNS
    )
    flags = {flag for rule in flag_rules for flag in rule["values"] or ()}
    highway = CLASSES[road_class]
    is_link = "is_link" in flags or "link" in (subclass, *(rule["value"] for rule in subclasses))
    tags = {"highway": f"{highway}_link" if is_link and f"{highway}_link" in HIGHWAYS else highway}
    tags |= {key: "yes" for key in ("bridge", "tunnel") if f"is_{key}" in flags}
    tags |= _access_tags(access)
    if flags & {"is_under_construction", "is_abandoned"}:
        tags["access"] = "no"
    for rule in speeds:
        if (limit := rule.get("max_speed")) and not users_of(rule):
            for heading in [heading_of(rule)] if heading_of(rule) else HEADINGS:
                tags[f"maxspeed:{heading}"] = f"{limit['value']} {limit.get('unit') or 'km/h'}"
    return tags


def _access_tags(rules: Sequence[Rule]) -> dict[str, str]:
    """Keep headings apart from the rest, or "open to motor vehicles" would undo a one-way street."""
    access, granted = "yes", ["no"]
    is_open: dict[str, bool] = {}
    for rule in rules:
        allows, users, heading = rule["access_type"] != "denied", users_of(rule), heading_of(rule)
        if heading and not users:
            is_open[heading] = allows
        elif not users:
            access, granted = "yes" if allows else "no", ["no"]
        elif allows and not heading:
            granted += [_OPEN_TO.get(user, "no") for user in users]
            access = max(granted, key=_ACCESS.index)
    forward, backward = (is_open.get(heading, access != "no") for heading in HEADINGS)
    if not (forward or backward):
        return {"access": "no"}
    oneway = "no" if forward and backward else "yes" if forward else "-1"
    return {"access": "private" if access == "private" else "yes", "oneway": oneway}
