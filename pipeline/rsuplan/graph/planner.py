"""The planner's installed units, candidate places, forbidden zones and costs, as columns of the sites."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from rsuplan.errors import InputError
from rsuplan.files.features import Features, read_features
from rsuplan.files.frame import Frame
from rsuplan.graph.own_columns import OwnColumns, merged, read_own_columns
from rsuplan.graph.unit_columns import COST_COLUMNS, read_costs, read_kinds
from rsuplan.model.problem import CABLED, KINDS
from rsuplan.progress import warn
from rsuplan.settings.placement import SiteSettings

_SAME_PLACE_M = 0.5  # a point this near a site is that site; any other becomes a site of its own
_NEAREST_SITE_M = 30.0  # how far from its site a cost or a ban may be drawn
_ON_THE_MAP_M = {"existing": 5000.0, "candidate": 500.0}
_HIGHEST_M = 500.0
_NOWHERE = -1
_OWN_RANGE = "(^|_)(range|radius)(_|$)"  # every unit has the range of its kind


def apply_constraints(
    sites: gpd.GeoDataFrame, frame: Frame, settings: SiteSettings
) -> tuple[gpd.GeoDataFrame, gpd.GeoDataFrame | None, OwnColumns]:
    """Add the planner's own sites, and columns that say what may stand or does stand at each site.

    Returns the sites, the forbidden zones if there are any, and the other columns of the planner's sites.
    """
    zones = None
    files: list[Features] = []
    own: list[OwnColumns] = []

    def read(path: Path) -> Features:
        files.append(read_features(path, frame, id_column="site_id"))
        return files[-1]

    sites = sites.assign(candidate=sites["signal"] if settings.signals_only else settings.candidates is None)
    if "kerb" in sites:
        sites["candidate"] &= sites["kerb"]
    if settings.candidates:
        features = read(settings.candidates)
        sites, found = _locate_on_map(sites, features, "candidate")
        sites.loc[found[found != _NOWHERE], "candidate"] = True
        features.table.warn_of_unused(f"^kind$|{_OWN_RANGE}", COST_COLUMNS)
        rows = np.flatnonzero(found != _NOWHERE)
        _set_costs(sites, read_costs(features.table), rows, found[rows])
        set_heights(sites, features, found)
        own.append(_own_columns(sites, features, found))
    if settings.existing:
        features = read(settings.existing)
        kinds = np.array(KINDS)[read_kinds(features.table)]
        features.table.warn_of_unused(_OWN_RANGE, ["kind"])
        sites, found = _locate_on_map(sites, features, "existing")
        found = _one_unit_a_site(features, found, kinds)
        sites.loc[found[found != _NOWHERE], "existing"] = kinds[found != _NOWHERE]
        set_heights(sites, features, found)
        own.append(_own_columns(sites, features, found))
    if settings.costs:
        features = read(settings.costs)
        costs = read_costs(features.table, required=True)
        _set_costs(sites, costs, *_matches(sites, features, settings.costs))
    if settings.forbidden:
        features = read(settings.forbidden)
        sites.loc[_matches(sites, features, settings.forbidden)[1], "candidate"] = False
        zones = _zones(features)
    for features in files:
        features.table.say_understood()
    if not sites["candidate"].any() and not settings.existing:
        hint = (
            " The network has no traffic signal."
            if settings.signals_only and not sites["signal"].any()
            else ""
        )
        raise InputError(f"[sites] leaves no site where a unit may stand.{hint}")
    return sites, zones, merged(*own)


def _own_columns(sites: gpd.GeoDataFrame, features: Features, found: NDArray[np.int64]) -> OwnColumns:
    site_ids = np.where(found == _NOWHERE, np.array(None), sites["site_id"].to_numpy()[found])
    return read_own_columns(features.table, site_ids.tolist())


def locate(
    sites: gpd.GeoDataFrame, features: Features, label: str
) -> tuple[gpd.GeoDataFrame, NDArray[np.int64]]:
    """Return the sites, with one added for each point that is on none, and each row's site.

    Added sites are on no segment: a unit there reaches the roads by radio, as any other does.
    """
    if features.shapes is None:
        return sites, _by_id(sites, features)
    features.table.refuse(
        (shapely.get_dimensions(features.shapes) > 0) | (shapely.get_num_coordinates(features.shapes) > 1),
        "is not a single point.",
    )
    points = shapely.centroid(features.shapes)
    found = np.full(len(points), _NOWHERE)
    rows, same = sites.sindex.nearest(points, max_distance=_SAME_PLACE_M, return_all=False)
    found[rows] = same
    if "site_id" in features.table.columns:  # sites can coincide, as where a freeway crosses a street
        named = pd.Index(sites["site_id"]).get_indexer(features.table.columns["site_id"])
        unmoved = (named >= 0) & (shapely.distance(points, sites.geometry.to_numpy()[named]) <= _SAME_PLACE_M)
        found[unmoved] = named[unmoved]
    new = np.flatnonzero(found == _NOWHERE)
    if len(new) == 0:
        return sites, found
    _, first, same = np.unique(
        shapely.get_coordinates(points[new]).round(2), axis=0, return_index=True, return_inverse=True
    )
    found[new] = len(sites) + np.argsort(np.argsort(first))[same]
    new = new[np.sort(first)]  # a point that is listed twice is one site
    columns = {
        "site_id": [f"{label}|{number}" for number in features.numbers[new]],
        "signal": False,
        "candidate": False,
    }
    return pd.concat([sites, gpd.GeoDataFrame(columns, geometry=points[new])], ignore_index=True), found


def set_heights(sites: gpd.GeoDataFrame, features: Features, found: NDArray[np.int64]) -> None:
    """Give each row's site the antenna height that the row states, if it states one."""
    table = features.table
    column = table.find("height_m", "antenna_height_m")
    table.warn_of_unused("(^|_)height(_|$)", ["height_m"])
    if column:
        heights_m, rows = table.optional_numbers(column), np.flatnonzero(found != _NOWHERE)
        table.refuse(
            (heights_m <= 0) | (heights_m > _HIGHEST_M),
            f"{column} must be above 0 and at most {_HIGHEST_M:g}.",
        )
        _set_column(sites, "height_m", heights_m[rows], found[rows])


def _one_unit_a_site(features: Features, found: NDArray[np.int64], kinds: NDArray[Any]) -> NDArray[np.int64]:
    """Return each installed unit's site, but none for a second on one pole. A cabled one is the first."""
    order = np.argsort(kinds != KINDS[CABLED], kind="stable")
    second = np.zeros(len(found), np.bool_)
    second[order] = pd.Series(found[order]).duplicated() & (found[order] != _NOWHERE)
    if second.any():
        warn(
            f"{features.table.path.name}: another unit stands on the same site as in "
            f"{features.table.some_rows(second)}. Each site counts as one unit, cabled if any there is."
        )
    return np.where(second, _NOWHERE, found)


def refuse_shared_sites(features: Features, found: NDArray[np.int64]) -> None:
    """Raise if two rows put a unit on one site."""
    features.table.refuse(
        pd.Series(found).duplicated() & (found != _NOWHERE),
        "an earlier unit stands on the same site, and a site holds one.",
    )


def near_the_map(sites: gpd.GeoDataFrame, features: Features, within_m: float) -> NDArray[np.bool_]:
    """Return which rows of a planner's file lie near some site, and raise if none does."""
    near = np.full(len(features.table.lines), features.shapes is None)
    if features.shapes is not None:
        near[sites.sindex.nearest(features.shapes, max_distance=within_m)[0]] = True
    if not near.any():
        raise InputError(
            f"{features.table.path} has nothing within {within_m:g} m of this map. "
            "Check its CRS, and that longitude comes before latitude."
        )
    return near


def _locate_on_map(
    sites: gpd.GeoDataFrame, features: Features, label: str
) -> tuple[gpd.GeoDataFrame, NDArray[np.int64]]:
    """Give each row near the map a site, and ignore the others: a city's register covers all of it."""
    near = near_the_map(sites, features, _ON_THE_MAP_M[label])
    extended, found = locate(sites, features, label)
    if near.all():
        return extended, found
    warn(
        f"{features.table.path.name}: {(~near).sum()} of {len(near)} points are off the map, and are ignored."
    )
    features.table.note_left_out((~near).sum(), "off the map")
    kept = extended.drop(index=np.unique(found[~near]))
    return kept.reset_index(drop=True), kept.index.get_indexer(found)


def _by_id(sites: gpd.GeoDataFrame, features: Features) -> NDArray[np.int64]:
    known = {name: index for index, name in enumerate(sites["site_id"])}
    return features.table.lookup("site_id", known, expected="a site of graph/sites.geojson")


def _matches(sites: gpd.GeoDataFrame, features: Features, path: Path) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return pairs of a row and a site: the one it names, the one nearest its point, or all in its zone."""
    if features.shapes is None:
        return _with_corners(sites, np.arange(len(features.table.lines)), _by_id(sites, features))
    near_the_map(sites, features, _ON_THE_MAP_M["existing"])
    dimensions = shapely.get_dimensions(features.shapes)
    features.table.refuse(dimensions == 1, "is a line. Give points, or buffer it into a zone.")
    zones = shapely.make_valid(features.only(2))
    points = features.only(0)
    inside = sites.sindex.query(zones, predicate="intersects", sort=True)
    nearest = sites.sindex.nearest(points, max_distance=_NEAREST_SITE_M, return_all=False)
    if "kerb" in sites:  # a point means its whole junction, unless it is drawn on one kerb site
        parents = pd.Index(sites["site_id"]).get_indexer(sites["beside"])[nearest[1]]
        is_off = shapely.distance(points[nearest[0]], sites.geometry.to_numpy()[nearest[1]]) > _SAME_PLACE_M
        nearest = _with_corners(sites, nearest[0], np.where(is_off & (parents >= 0), parents, nearest[1]))
    rows, matched = np.concatenate([inside, nearest], axis=1)
    if idle := len(dimensions) - len(set(rows)):
        warn(f"{path.name}: {idle} of {len(dimensions)} rows match no site, and have no effect.")
        features.table.note_left_out(idle, "that match no site")
    return rows, matched


def _with_corners(
    sites: gpd.GeoDataFrame, rows: NDArray[Any], matched: NDArray[Any]
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return pairs of a row and a site, with one more for each kerb site beside that site."""
    if "kerb" not in sites:
        return rows, matched
    corners = pd.DataFrame({"site": pd.Index(sites["site_id"]).get_indexer(sites["beside"])}).reset_index()
    more = pd.DataFrame({"row": rows, "site": matched}).merge(corners)
    return np.concatenate([more["row"], rows]), np.concatenate([more["index"], matched])


def _set_costs(
    sites: gpd.GeoDataFrame,
    costs: Mapping[str, NDArray[np.float64]],
    rows: NDArray[Any],
    matched: NDArray[Any],
) -> None:
    for name, values in costs.items():
        _set_column(sites, name, values[rows], matched)


def _set_column(
    sites: gpd.GeoDataFrame, name: str, values: NDArray[np.float64], matched: NDArray[Any]
) -> None:
    given = pd.Series(values, index=matched).dropna()
    given = given[~given.index.duplicated(keep="last")]  # a point wins over a zone, then the later row
    sites[name] = given.combine_first(sites[name]) if name in sites else given


def _zones(features: Features) -> gpd.GeoDataFrame | None:
    if features.shapes is None:
        return None
    parts = shapely.get_parts(features.shapes)
    zones = parts[shapely.get_type_id(parts) == shapely.GeometryType.POLYGON]
    return gpd.GeoDataFrame({"zone_id": range(1, len(zones) + 1)}, geometry=zones) if len(zones) else None
