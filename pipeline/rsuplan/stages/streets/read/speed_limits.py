"""Speed limits as OpenStreetMap writes them: a number, or the name of a country's rule."""

import re
from functools import lru_cache

from rsuplan.settings.road_types import KM_PER_MILE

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
