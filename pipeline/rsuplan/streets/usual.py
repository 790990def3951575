"""The traffic that each road usually carries, estimated with no counts from its class and its rank.

The volumes are US means of 2004, worked out from each functional class's share of the miles and of the travel
in the Federal Highway Administration's *2006 Conditions and Performance* report (Chapter 2, Executive
Summary). docs/traffic.md has the table, and says which figures are our own.
"""

from collections.abc import Sequence
from typing import Any

import geopandas as gpd
import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter

from rsuplan.kernels.arrays import Floats, Ints
from rsuplan.settings.road_types import LOCAL_ROADS, MAIN_ROADS
from rsuplan.streets.ranking import Ranking
from rsuplan.streets.roads import Road, Streets, length_km, lines_of

# Vehicles a day in both directions: in a town, and in the country.
_FREEWAY = (66_000, 23_000)
_PRINCIPAL_ARTERIAL = (20_800, 6_900)
_RAMP, _LINK, _LOCAL, _SERVICE = (8_000, 2_000), (3_800, 610), (700, 180), (100, 30)
VEH_DAY_BY_CLASS = {
    **dict.fromkeys(("motorway", "S1100"), _FREEWAY),
    "trunk": _PRINCIPAL_ARTERIAL,
    **dict.fromkeys(("primary", "S1200"), (20_800, 3_450)),
    "secondary": (10_100, 1_310),
    **dict.fromkeys(("motorway_link", "trunk_link", "S1630"), _RAMP),
    **dict.fromkeys(("tertiary", "primary_link", "secondary_link", "tertiary_link", "S1640"), _LINK),
    **dict.fromkeys(LOCAL_ROADS, _LOCAL),
}
# By the share of the streets that is busier. Each class's mean stands at the middle of its share.
_TOWN_BY_RANK = {0: 25_000, 0.031: 20_800, 0.113: 10_100, 0.58: 1_450, 1: 200}
_COUNTRY_BY_RANK = {0: 8_000, 0.016: 6_900, 0.055: 3_450, 0.149: 1_310, 0.264: 610, 0.65: 180, 1: 50}
# In a town, this is the volume of the last street within the arterials' share of the length, a sixth.
_ARTERIAL_VEH_DAY = 8_000
_SHORTEST_ARTERIAL_M = 1000.0  # how far its name runs, if it has one

# Kilometres of road to a square kilometre, at which a place is wholly country and wholly town.
_COUNTRY_AND_TOWN_KM_KM2 = (3.0, 9.0)
_CELL_M, _FEWEST_CELLS = 500.0, 2
_BLUR_CELLS = (1.5, 3.0)  # the narrow blur finds a small town, and the wide one bridges a park or a river


def classes_its_streets(streets: Streets) -> bool:
    """Whether a map tells main streets from local ones. TIGER classes only the numbered highways."""
    classes = MAIN_ROADS - {"S1200"} | {"tertiary"}
    return streets.origin == "osm" or any(road.road_type in classes for road in streets.roads)


def usual_traffic(streets: Streets, surroundings: Sequence[Road] = ()) -> gpd.GeoDataFrame:
    """Return each road's line, `road_type` and `veh_day` in one direction, and whether it `is_arterial`.

    Args:
        streets: The study's streets.
        surroundings: Those and the roads around them, unclipped. They count if they add half as much again.
    """
    is_classed = classes_its_streets(streets)
    is_surrounded = length_km(surroundings) > 1.5 * length_km(streets.roads)
    ranking = Ranking(surroundings if is_surrounded else streets.roads, is_classed=is_classed)
    town, busier = _town_share(ranking.lines), ranking.busier_share()

    def between(in_town: Floats, in_country: Floats) -> Floats:
        return np.asarray(town * in_town + (1 - town) * in_country)

    curves = (_TOWN_BY_RANK, _COUNTRY_BY_RANK)
    by_rank = between(*(np.interp(busier, list(curve), np.log(list(curve.values()))) for curve in curves))
    by_class = between(*np.log([VEH_DAY_BY_CLASS.get(name, _SERVICE) for name in ranking.types.tolist()]).T)
    # A rank on the clipped map alone misses all that drives through, so there it only tells locals apart.
    is_local = np.isin(ranking.types, list(LOCAL_ROADS))
    say_of_rank = np.where(is_local, 0.5 if is_classed else 1, 0.5 * is_surrounded * ranking.is_street)
    logarithms = say_of_rank * by_rank + (1 - say_of_rank) * by_class

    runs_on = (ranking.runs_m >= _SHORTEST_ARTERIAL_M) | ~ranking.is_named
    is_arterial = runs_on & (ranking.along_street(logarithms) >= np.log(_ARTERIAL_VEH_DAY))

    lines = lines_of(streets.roads)
    own = nearest_along(lines, ranking.lines) if is_surrounded else np.arange(len(lines))[:, None]
    columns = {
        "road_type": [road.road_type for road in streets.roads],
        "veh_day": np.median((np.exp(logarithms) / ranking.directions)[own], axis=1).round(),
        "is_arterial": is_arterial[own].mean(axis=1) > 0.5,
    }
    return gpd.GeoDataFrame(columns, geometry=lines)


def nearest_along(lines: NDArray[Any], others: NDArray[Any]) -> Ints:
    """Return for each line the other line that is nearest at each of three places along it."""
    places = shapely.line_interpolate_point(lines[:, None], [0.3, 0.5, 0.7], normalized=True)
    return np.asarray(shapely.STRtree(others).nearest(places.ravel()).reshape(places.shape))


def _town_share(lines: NDArray[Any]) -> Floats:
    """Return how urban each road's neighbourhood is, from 0 to 1, by how dense its roads are."""
    points_m, owners = shapely.get_coordinates(shapely.segmentize(lines, _CELL_M / 2), return_index=True)
    steps_km = np.r_[np.hypot(*np.diff(points_m, axis=0).T) * (np.diff(owners) == 0), 0] / 1000
    spans_m = np.maximum(np.ptp(points_m, axis=0), _FEWEST_CELLS * _CELL_M)
    shape = (spans_m // _CELL_M).astype(int)
    cells = tuple(np.minimum((points_m - points_m.min(axis=0)) / spans_m * shape, shape - 1).astype(int).T)
    road_km = np.zeros(shape)
    np.add.at(road_km, cells, steps_km)
    blurred_km = np.max([gaussian_filter(road_km, blur)[cells] for blur in _BLUR_CELLS], axis=0)
    km_km2 = blurred_km / np.prod(spans_m / shape / 1000)
    return np.interp(np.bincount(owners, km_km2) / np.bincount(owners), _COUNTRY_AND_TOWN_KM_KM2, (0, 1))
