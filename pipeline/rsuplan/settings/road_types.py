"""The road-type table: what is assumed where a map gives no speed limit or number of lanes."""

from dataclasses import dataclass

KM_PER_MILE = 1.609344


@dataclass(frozen=True)
class RoadType:
    """Assumptions about a class of road.

    Attributes:
        speed_km_h: The speed limit.
        lanes: Lanes in each direction that is driven.
        priority: The higher one has the right of way at a junction with no signal.
    """

    speed_km_h: float
    lanes: int
    priority: int


ROAD_TYPES = {
    # OpenStreetMap's `highway` values. netconvert's own speeds are those of German country roads.
    "motorway": RoadType(100, 2, 14),
    "trunk": RoadType(70, 2, 13),
    "primary": RoadType(55, 2, 12),
    "secondary": RoadType(50, 1, 11),
    "tertiary": RoadType(50, 1, 10),
    "motorway_link": RoadType(60, 1, 9),
    "trunk_link": RoadType(50, 1, 8),
    "primary_link": RoadType(40, 1, 7),
    "secondary_link": RoadType(40, 1, 6),
    "tertiary_link": RoadType(40, 1, 5),
    "unclassified": RoadType(40, 1, 4),
    "residential": RoadType(40, 1, 3),
    "living_street": RoadType(15, 1, 2),
    "service": RoadType(20, 1, 1),
    "track": RoadType(20, 1, 1),
    # TIGER's MTFCC codes.
    "S1100": RoadType(60 * KM_PER_MILE, 2, 14),
    "S1200": RoadType(40 * KM_PER_MILE, 2, 12),
    "S1630": RoadType(35 * KM_PER_MILE, 1, 9),
    "S1640": RoadType(35 * KM_PER_MILE, 1, 8),
    "S1400": RoadType(25 * KM_PER_MILE, 1, 3),
    "S1500": RoadType(10 * KM_PER_MILE, 1, 1),
    "S1730": RoadType(10 * KM_PER_MILE, 1, 1),
    "S1740": RoadType(15 * KM_PER_MILE, 1, 1),
    "S1780": RoadType(10 * KM_PER_MILE, 1, 1),
}
FREEWAYS = frozenset({"motorway", "S1100"})
RAMPS = frozenset({"motorway_link", "S1630"})
MAIN_ROADS = frozenset({"trunk", "primary", "secondary", "S1200"})
ASSUMED_MAIN_ROAD = "primary"  # the class of a main road that was inferred or named
LOCAL_ROADS = frozenset({"unclassified", "residential", "S1400"})
SERVICE_ROADS = frozenset({"service", "track", "S1500", "S1730", "S1740", "S1780"})
