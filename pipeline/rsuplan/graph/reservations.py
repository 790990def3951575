"""Central reservations: finding the sites between a road's two carriageways, and moving units out of them.

A crew reaches a pole there only by closing a lane, so an outer kerb is better wherever it serves as well.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import geopandas as gpd
import numpy as np
import shapely

from rsuplan.graph.saved import SavedGraph
from rsuplan.kernels.arrays import Ints
from rsuplan.model.layout import PHASE, Layout
from rsuplan.model.links import relay_tree
from rsuplan.model.problem import UNLINKED, CoverSets, Hearing
from rsuplan.streets.roads import PARALLEL, headings

_WIDEST_M = 40.0  # between the lines of two carriageways
_ON_THE_LINE_M = 0.5
_FARTHEST_MOVE_M = 60.0
_FREE_TO_CHOOSE = ("search", "exact", PHASE)  # the other algorithms' rules say which site they take


class Reservations:
    """The central reservations of a graph's roads, found on the map's own `streets` where the run has them.

    Carriageways share a name and run side by side. If the map gives directions, they run opposite ways.
    """

    def __init__(self, graph: SavedGraph, streets: gpd.GeoDataFrame | None) -> None:
        self._graph, self._roads = graph, graph.segments if streets is None else streets
        self._lines, self._names = self._roads.geometry.to_numpy(), self._roads["name"].fillna("").to_numpy()
        self._oneway = np.asarray(self._roads.reindex(columns=["oneway"])["oneway"].eq(True))
        self._is_directed = self._oneway.any()

    def road_at(self, site: int) -> str:
        """Return the name of the road in whose central reservation a site lies, or ""."""
        if self._graph.masts.on_road[site]:
            return ""
        point = self._graph.sites.geometry.iloc[site]
        near = self._roads.sindex.query(point, predicate="dwithin", distance=_WIDEST_M, sort=True)
        lines, names = self._lines[near], self._names[near]
        along_m = shapely.line_locate_point(lines, point)
        offsets_m = shapely.get_coordinates(shapely.line_interpolate_point(lines, along_m)) - point.coords[0]
        away_m, ahead = np.hypot(*offsets_m.T), headings(lines, along_m)
        is_abreast = np.abs((offsets_m * ahead).sum(axis=1)) <= away_m / 2
        beside = [road for road in np.argsort(away_m, kind="stable") if is_abreast[road] and names[road]]
        for name in dict.fromkeys(names[beside]):
            first, *others = (road for road in beside if names[road] == name)
            across = (
                road
                for road in others
                if offsets_m[road] @ offsets_m[first] < -PARALLEL * away_m[road] * away_m[first]
            )
            second = next(across, None)
            if second is None or not _ON_THE_LINE_M < away_m[first] <= _WIDEST_M - away_m[second]:
                continue
            is_opposed = self._oneway[near[[first, second]]].all() and ahead[first] @ ahead[second] < 0
            if is_opposed or not self._is_directed:
                return str(name)
        return ""


def prefer_outer_kerbs(
    layouts: Sequence[Layout],
    graph: SavedGraph,
    streets: gpd.GeoDataFrame | None,
    hearing: Hearing,
    covers: Sequence[CoverSets],
) -> list[Layout]:
    """Move each unit in a central reservation to the nearest outer kerb at which no figure changes.

    That kerb costs the same, leaves every unit linked, and covers the same elements of each of `covers`.
    A unit of a phased plan moves in all its phases or in none.
    """
    if not graph.at_kerb.any():  # a planner's own sites are taken to be within reach
        return list(layouts)
    road_at, xy_m = cache(Reservations(graph, streets).road_at), graph.xy_m
    is_open = graph.at_kerb & graph.sites["candidate"].to_numpy(bool) & ~graph.masts.is_fixed
    costs, site_ids = np.nan_to_num(graph.site_costs(), nan=-1).T, graph.sites["site_id"].tolist()

    def changes_nothing(layout: Layout, site: int, kerb: int) -> bool:
        sites, kinds = graph.units_of(layout)
        if kerb in sites or site not in sites:
            return kerb not in sites
        moved, max_hops = np.where(sites == site, kerb, sites), layout.parameters.get("max_hops")
        rows, unit = kinds * len(xy_m) + sites, int(np.argmax(sites == site))
        return all(_covers_the_same(each, rows, unit, rows[unit] - site + kerb) for each in covers) and (
            UNLINKED not in relay_tree(hearing, moved, kinds, None if max_hops is None else int(max_hops))[1]
        )

    by_name = {layout.name: layout for layout in layouts}
    plans = [[layout.name] for layout in layouts if layout.algorithm in _FREE_TO_CHOOSE and not layout.phase]
    for plan in filter(None, [*plans, [layout.name for layout in layouts if layout.phase]]):
        for site in graph.units_of(by_name[plan[-1]])[0].tolist():
            if not is_open[site] or not road_at(site):
                continue
            away_m = np.hypot(*(xy_m - xy_m[site]).T)
            near = np.flatnonzero(is_open & (away_m <= _FARTHEST_MOVE_M) & (costs == costs[site]).all(axis=1))
            for kerb in near[np.argsort(away_m[near], kind="stable")].tolist():
                if not road_at(kerb) and all(changes_nothing(by_name[name], site, kerb) for name in plan):
                    by_name |= {name: _moved(by_name[name], site_ids[site], site_ids[kerb]) for name in plan}
                    break
    return list(by_name.values())


def _covers_the_same(covers: CoverSets, rows: Ints, unit: int, new_row: int) -> bool:
    """Whether some rows of cover sets hold the same elements once one of them is replaced."""
    differing = np.setxor1d(covers.row(rows[unit]), covers.row(new_row), assume_unique=True)
    by_others = np.zeros(len(covers.weights), np.bool_)
    for row in np.delete(rows, unit).tolist():
        by_others[covers.row(row)] = True
    return bool(by_others[differing].all())


def _moved(layout: Layout, site_id: str, to: str) -> Layout:
    units = (replace(unit, site_id=to) if unit.site_id == site_id else unit for unit in layout.rsus)
    return replace(layout, rsus=tuple(units))
