"""Saying where a site is in words that a crew can use: its streets, and its corner or side."""

import heapq
import math
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import shapely

from rsuplan.graph.reservations import Reservations
from rsuplan.graph.saved import SavedGraph
from rsuplan.kernels.arrays import Floats, Lists, starts_of

_COMPASS = ("east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east")
_UNNAMED = "an unnamed road"
_NAMES_AT_A_SITE = 2
_AT_A_CORNER_M = 30.0
_ON_THE_LINE_M = 0.5
_IN_THE_JUNCTION_M = 2.5  # a point this near its middle is on the road, and says nothing of a corner
_BESIDE_M = 30.0
_ARM_M = 8.0  # how far from a site a road's name is looked up
_SAME_ROAD_M = 3.0
_FAR_M = 50.0  # a bridge is a better landmark than a junction that is this much farther
_LANDMARK_M = 300.0  # how far along the roads another street is looked for


class Location(NamedTuple):
    """Where a site is: its `street`, or the two that meet there, and that place in `words`."""

    street: str
    words: str


class Locations:
    """The locations of a graph's sites.

    Names come from the map's own `streets` where the run has them, since a segment that runs on past a change
    of name keeps only one.
    """

    def __init__(self, graph: SavedGraph, streets: gpd.GeoDataFrame | None) -> None:
        self._graph, self._streets = graph, streets
        self._xy_m, self._lines = graph.xy_m, graph.segments.geometry.to_numpy()
        self._names = graph.segments["name"].fillna("").to_numpy(object)
        self._beside = graph.site_indexes(graph.sites.reindex(columns=["beside"])["beside"])
        self._at_kerb, self._reservations = graph.at_kerb, Reservations(graph, streets)
        # Arm 2 * s + e is segment s, seen from its end e.
        self._arms = Lists(
            starts_of(np.bincount(graph.ends.ravel(), minlength=len(self._xy_m))),
            np.argsort(graph.ends.ravel(), kind="stable"),
        )
        self._found: dict[int, Location] = {}

    def of(self, site: int) -> Location:
        """Return a site's location."""
        if site not in self._found:
            self._found[site] = self._locate(site)
        return self._found[site]

    def _locate(self, site: int) -> Location:
        point = shapely.Point(self._xy_m[site])
        if len(self._arms.row(site)):
            segment, street = (
                int(self._arms.row(site)[0]) // 2,
                " / ".join(self._names_at(site)[:_NAMES_AT_A_SITE]),
            )
        else:
            segment, street = int(self._graph.segments.sindex.nearest(point, return_all=False)[1, 0]), None
        ends = self._graph.ends[segment]
        nearest = (
            self._beside[site]
            if self._beside[site] >= 0
            else min(ends, key=lambda end: math.dist(self._xy_m[end], self._xy_m[site]))
        )
        at_corner = (
            self._beside[site] >= 0 or math.dist(self._xy_m[nearest], self._xy_m[site]) <= _AT_A_CORNER_M
        )
        names = self._names_at(nearest) if at_corner and len(self._arms.row(nearest)) > 2 else None
        divided = self._reservations.road_at(site)
        # The junction of a street with itself, or of roads with no name, could be anywhere.
        is_fork = names is not None and len(set(map(self._arm_name, self._arms.row(nearest)))) == 1
        if names and not is_fork and not divided:
            name, words = "", self._corner_words(site, nearest)
        else:
            name, words = self._side_words(point, segment, divided=divided, is_fork=is_fork)
        name = " / ".join(names[:_NAMES_AT_A_SITE]) if names else name
        if street is None:
            street = name if self._at_kerb[site] or not name else f"near {name}"
        return Location(street, words)

    def _corner_words(self, site: int, junction: int) -> str:
        names = self._names_at(junction)
        roads = " and ".join([*names, _UNNAMED][: max(2, len(names))])
        offset_m = self._xy_m[site] - self._xy_m[junction]
        if np.hypot(*offset_m) <= _IN_THE_JUNCTION_M and not self._at_kerb[site]:
            return f"middle of the junction of {roads}"
        arms = self._arms.row(junction)
        turns = np.array(
            [_angle(shapely.get_coordinates(self._arm_point(arm))[0] - self._xy_m[junction]) for arm in arms]
        ) - _angle(offset_m)
        # The angle between the roads on either hand is straight on the far side of a T.
        width = np.min(turns % math.tau) + np.min(-turns % math.tau)
        middle = _angle(offset_m) + np.min(turns % math.tau) - width / 2
        part = "side of the junction" if width > math.radians(150) else "corner"
        return f"{_compass(middle)} {part} of {roads}"

    def _side_words(
        self, point: shapely.Point, segment: int, *, divided: str, is_fork: bool
    ) -> tuple[str, str]:
        """Return the name of the road beside a point, and its side and distance from a junction in words.

        `divided` is the road in whose central reservation the point lies, if any.
        """
        line = self._lines[segment]
        along_m = line.project(point)
        foot = line.interpolate(along_m)
        name, offset_m = self._name_near(foot, segment), np.subtract(point.coords[0], foot.coords[0])
        away_m, side = float(np.hypot(*offset_m)), _compass(_angle(offset_m))
        where = (
            "middle"
            if away_m <= _ON_THE_LINE_M
            else f"{side} side"
            if away_m <= _BESIDE_M
            else f"{away_m:.0f} m {side}"
        )
        if divided:
            name, where = divided, "central reservation"
        words = f"{where} of {name or _UNNAMED}" + (", where it forks" if is_fork and not divided else "")
        ways = [
            self._next_junction(2 * segment + 1, along_m),
            self._next_junction(2 * segment, line.length - along_m),
        ]
        way_m, landmark = min(ways)
        if math.isinf(way_m):
            return name, f"{words}, on a loop with no junction"
        what = "its end"
        if len(self._arms.row(landmark)) > 2:
            way_m, landmark, what = self._other_street(ways, name) or (way_m, landmark, "the next junction")
        landmark_m = self._xy_m[landmark]
        if (
            way_m > _FAR_M
            and (bridge := self._nearest_bridge(line, along_m, name))
            and bridge[0] < way_m - _FAR_M
        ):
            way_m, landmark_m, what = bridge
        # Carriageways bend together at a junction, so there the point itself says which way the road runs.
        from_landmark_m = np.subtract((point if divided else foot).coords[0], landmark_m)
        way_m = max(way_m, float(np.hypot(*from_landmark_m)))
        if way_m < _ARM_M:
            return name, f"{words}, at {what.replace('the next', 'a')}"
        heading = _compass(_angle(from_landmark_m))
        return name, f"{words}, {round(way_m / 5) * 5:,} m {heading} of {what}"

    def _nearest_bridge(
        self, line: shapely.LineString, along_m: float, name: str
    ) -> tuple[float, Floats, str] | None:
        """Return the distance, place and name of the nearest other street to pass over or under a line."""
        roads = self._graph.segments if self._streets is None else self._streets
        roads = roads.iloc[roads.sindex.query(line, predicate="crosses", sort=True)]
        roads = roads[~roads["name"].fillna("").isin(["", name])]
        points_m, rows = shapely.get_coordinates(roads.intersection(line), return_index=True)
        if len(rows) == 0:
            return None
        ways_m = np.abs(shapely.line_locate_point(line, shapely.points(points_m)) - along_m)
        first = ways_m.argmin()
        return float(ways_m[first]), points_m[first], roads["name"].iloc[rows[first]]

    def _other_street(self, ways: list[tuple[float, int]], name: str) -> tuple[float, int, str] | None:
        """Return the distance, site and name of the nearest junction with another street.

        Dijkstra's search starts from the junctions in `ways`, each with its distance.
        """
        queue, seen, limit_m = sorted(ways), set(), min(ways)[0] + _LANDMARK_M
        while queue and queue[0][0] <= limit_m:
            way_m, site = heapq.heappop(queue)
            if site in seen or len(self._arms.row(site)) <= 2:
                continue
            seen.add(site)
            if others := [other for other in self._names_at(site) if other != name]:
                return way_m, site, others[0]
            for arm in self._arms.row(site):
                heapq.heappush(queue, self._next_junction(arm, way_m + self._lines[arm // 2].length))
        return None

    def _next_junction(self, arm: int, first_m: float) -> tuple[float, int]:
        """Follow a road away from an arm's end. Return how far its next junction or end is, and that site.

        The distance is infinite on a loop that has neither.
        """
        ends, way_m, first_arm = self._graph.ends.ravel(), first_m, arm
        while len(onward := [other for other in self._arms.row(ends[arm ^ 1]) if other != arm ^ 1]) == 1:
            if (arm := onward[0]) == first_arm:
                return math.inf, int(ends[arm])
            way_m += self._lines[arm // 2].length
        return way_m, int(ends[arm ^ 1])

    def _names_at(self, site: int) -> list[str]:
        return sorted({name for arm in self._arms.row(site) if (name := self._arm_name(arm))})

    def _arm_name(self, arm: int) -> str:
        return self._name_near(self._arm_point(arm), arm // 2)

    def _arm_point(self, arm: int) -> shapely.Point:
        line = self._lines[arm // 2]
        step_m = min(_ARM_M, line.length / 2)
        return line.interpolate(line.length - step_m if arm % 2 else step_m)

    def _name_near(self, point: shapely.Point, segment: int) -> str:
        """Return the name of a segment's road at a point on it."""
        name = str(self._names[segment])
        if self._streets is None:
            return name
        near = self._streets.sindex.query(point, predicate="dwithin", distance=_SAME_ROAD_M, sort=True)
        names = self._streets["name"].to_numpy()[near].tolist()
        return name if name in names or not names else str(names[0] or "")


def _angle(offset_m: Floats) -> float:
    return math.atan2(offset_m[1], offset_m[0])


def _compass(angle: float) -> str:
    return _COMPASS[round(angle / math.tau * len(_COMPASS)) % len(_COMPASS)]
