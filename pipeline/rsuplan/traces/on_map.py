"""Laying a trace's rows over a network: in its metres, on its roads, and checked to belong to it."""

from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from rsuplan.errors import InputError
from rsuplan.progress import warn
from rsuplan.sumo.net import Network
from rsuplan.sumo.relays import names_no_relay
from rsuplan.traces.tally import UnknownEdges

# In place of an edge's index: in a junction or on another of the network's ways, and not on the map at all.
BETWEEN_ROADS, OFF_MAP = -1, -2
_UNKNOWN = -3

_ON_THE_ROAD_M = 30.0
_IN_A_LANE_M = 10.0
_SAMPLE_ROWS = 500
_CITY_DEG = 3  # positions that spread less than this are degrees, or no traffic


class MapMatcher:
    """Finds the road under each row of one trace.

    Attributes:
        named_by: "lane" or "edge" once a row has named its road, and "" while positions alone tell.
        in_degrees: Whether positions are degrees, or None until a row has given one.
    """

    def __init__(self, path: Path, network: Network) -> None:
        self.named_by = ""
        self._path, self._network = path, network
        self._lines = network.column("line")
        self._tree = shapely.STRtree(self._lines)
        self._extent = shapely.convex_hull(shapely.multilinestrings(self._lines)).buffer(_ON_THE_ROAD_M + 1)
        shapely.prepare(self._extent)
        self._index = dict.fromkeys(network.other_edges, BETWEEN_ROADS)
        self._index |= {edge.edge_id: number for number, edge in enumerate(network.edges)}
        self.in_degrees: bool | None = None
        self._sample = pd.DataFrame()
        self._edges = UnknownEdges()
        self._cut_off = UnknownEdges()
        self._rows: Counter[str] = Counter()
        self._relay_filter = _RelayFilter(network.no_relay_lanes)

    @property
    def rows(self) -> int:
        """How many rows were given to `place`."""
        return self._rows["all"]

    def place(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Return the rows of motor vehicles as time, vehicle (a hash of the id), x, y, speed and road."""
        others = self._relay_filter.are_no_relays(rows)
        self._rows.update(all=len(rows), others=int(others.sum()))
        rows = rows[~others]
        placed = rows.reindex(columns=["time", "x", "y", "speed"])
        placed["vehicle"] = pd.util.hash_array(rows["id"].to_numpy(object))
        column = next((name for name in ("lane", "edge") if name in rows), "")
        self.named_by = self.named_by or column
        roads, names = self._named_roads(rows[column]) if column else (np.full(len(rows), OFF_MAP), None)
        xy_m = placed[["x", "y"]].to_numpy(copy=True)
        located = np.isfinite(xy_m).all(axis=1)
        if located.any():
            sample = rows[located].assign(road=roads[located])
            xy_m[located] = self._in_metres(sample)
        inside = shapely.intersects_xy(self._extent, *xy_m.T)
        if names is None:
            roads[inside] = self._nearest_roads(xy_m[inside], _ON_THE_ROAD_M)
            self._rows["inside"] += int(inside.sum())
        else:
            self._count_unknown(roads, names, xy_m, located)
            if self._cut_off:  # a larger network's junctions have ids that say nothing of where they are
                roads[(roads == BETWEEN_ROADS) & located & ~inside] = OFF_MAP
        lost = ~located & (roads == OFF_MAP)
        self._rows.update(lost=int(lost.sum()), on_map=int((roads >= 0).sum()))
        self._rows["off_map"] += int((located & (roads < BETWEEN_ROADS)).sum())
        return placed.assign(x=xy_m[:, 0], y=xy_m[:, 1], road=np.maximum(roads, OFF_MAP))[~lost]

    def check(self) -> None:
        """Raise if the rows so far belong to another map. Warn of those that were left out."""
        rows, name = self._rows, self._path.name
        self._edges.refuse_foreign(self._path)
        if not rows["on_map"]:
            self._cut_off.refuse_foreign(self._path)
        # Degrees are where they say. Metres of another network would fall on some of our roads by chance.
        if rows["off_map"] and rows["on_map"] <= (0 if self.in_degrees else rows["inside"] / 2):
            raise self._elsewhere()
        self._edges.warn_if_any(self._path)
        reasons = {
            "others": f"are bicycles or the like ({', '.join(sorted(self._relay_filter.reasons)[:5])})",
            "lost": "have no position",
            "off_map": "are off the map's roads",
        }
        for key, reason in reasons.items():
            if rows[key]:
                warn(f"{name}: {rows[key]:,} of {rows['all']:,} rows {reason}, and are ignored.")

    def _named_roads(self, given: pd.Series) -> tuple[NDArray[np.int64], NDArray[np.object_]]:
        codes, distinct = pd.factorize(given)
        names = [name.rpartition("_")[0] or name if given.name == "lane" else name for name in distinct]
        roads = [BETWEEN_ROADS if name.startswith(":") else self._index.get(name, _UNKNOWN) for name in names]
        return np.array([*roads, BETWEEN_ROADS])[codes], np.array([*names, ""], object)[codes]

    def _count_unknown(
        self,
        roads: NDArray[np.int64],
        names: NDArray[np.object_],
        xy_m: NDArray[np.float64],
        located: NDArray[np.bool_],
    ) -> None:
        """Count rows on unknown edges. One away from our roads was cut off, and one on them was renamed."""
        unknown = roads == _UNKNOWN
        away = unknown & located
        away[away] = self._nearest_roads(xy_m[away], _IN_A_LANE_M) < 0
        self._cut_off.add(names[away], records=int(away.sum()))
        self._edges.add(names[unknown & ~away], records=int((~away).sum()))

    def _nearest_roads(self, xy_m: NDArray[np.float64], within_m: float) -> NDArray[np.int64]:
        points = shapely.points(np.nan_to_num(xy_m, nan=1e12, posinf=1e12, neginf=1e12))
        rows, roads = self._tree.query_nearest(points, max_distance=within_m, all_matches=False)
        found = np.full(len(xy_m), OFF_MAP)
        found[rows] = roads
        return found

    def _in_metres(self, rows: pd.DataFrame) -> NDArray[np.float64]:
        if self.in_degrees is None:
            known = rows[rows["road"] >= 0]
            sample = known if len(known) else rows
            self._sample = sample.iloc[:: max(1, len(sample) // _SAMPLE_ROWS)]
            self.in_degrees = self._decide_units()
        given: NDArray[np.float64] = rows[["x", "y"]].to_numpy()
        return self._network.frame.from_map(given) if self.in_degrees else given

    def _share_on_roads(self, xy_m: NDArray[np.float64]) -> float:
        roads = self._sample["road"]
        if roads.iloc[0] < 0:
            return float((self._nearest_roads(xy_m, _ON_THE_ROAD_M) >= 0).mean())
        points = shapely.points(np.nan_to_num(xy_m, posinf=1e12, neginf=1e12))
        return float((shapely.distance(points, self._lines[roads]) <= _ON_THE_ROAD_M).mean())

    def _decide_units(self) -> bool:
        """Return whether positions are degrees. SUMO names both alike, so see which lies on the roads."""
        given, frame = self._sample[["x", "y"]].to_numpy(), self._network.frame
        could_be_degrees = (np.abs(given) <= 180).all(axis=1).mean() > 0.9
        huddled = (np.ptp(np.quantile(given, [0.1, 0.9], axis=0), axis=0) < _CITY_DEG).all()
        is_coarse = np.array_equal(given, given.round(2))
        as_metres = self._share_on_roads(given)
        as_degrees = (
            self._share_on_roads(frame.from_map(given)) if could_be_degrees and frame.georeferenced else 0
        )
        if self._sample["road"].iloc[0] >= 0:
            if max(as_metres, as_degrees) <= 0.5:
                raise self._elsewhere()
            in_degrees = as_degrees > 0.5
        else:  # the first rows of a wide trace may all be off the map
            in_degrees = could_be_degrees and (
                as_degrees > 0 or (not is_coarse and (huddled or not as_metres))
            )
        if in_degrees and not frame.georeferenced:
            if not huddled:
                return False
            raise InputError(
                f"{self._path} is in degrees, but the network has no georeference. Give x and y in metres."
            )
        if in_degrees and is_coarse and np.ptp(given, axis=0).any():
            raise InputError(
                f"{self._path} has degrees to two decimals, which is too coarse. Write at least five."
            )
        return bool(in_degrees)

    def _elsewhere(self) -> InputError:
        first, frame = self._sample.iloc[0], self._network.frame
        swapped = frame.georeferenced and self._share_on_roads(
            frame.from_map(self._sample[["y", "x"]].to_numpy())
        )
        return InputError(
            f'{self._path} comes from another network or place: its vehicles, such as "{first["id"]}" at '
            f"{first['x']:g}, {first['y']:g}, are not on this one's roads, in metres or in degrees. "
            + ("Its longitudes and latitudes are swapped." if swapped else "Give the map that they drove on.")
        )


class _RelayFilter:
    """Tells bicycles and the like in a trace, which names a vehicle's type and never its class.

    It goes by a type's name, and by the lanes that it keeps to.

    Attributes:
        reasons: How the rows so far gave themselves away, in words.
    """

    def __init__(self, no_relay_lanes: frozenset[str]) -> None:
        self.reasons: set[str] = set()
        self._lanes = no_relay_lanes
        self._rows: Counter[str] = Counter()
        self._rows_on_lanes: Counter[str] = Counter()

    def are_no_relays(self, rows: pd.DataFrame) -> NDArray[np.bool_]:
        """Return which rows of a batch are not of motor traffic."""
        by_lane = by_type = np.zeros(len(rows), bool)
        if "lane" in rows:
            by_lane = rows["lane"].isin(self._lanes.intersection(rows["lane"].dropna().unique())).to_numpy()
        if "type" in rows:
            self._rows.update(rows["type"].value_counts().to_dict())
            self._rows_on_lanes.update(rows["type"][by_lane].value_counts().to_dict())
            types = [
                name
                for name in rows["type"].dropna().unique()
                if names_no_relay(name) or self._rows_on_lanes[name] > self._rows[name] / 2
            ]
            self.reasons.update(f'type "{name}"' for name in types)
            by_type = rows["type"].isin(types).to_numpy()
        if (by_lane & ~by_type).any():
            self.reasons.add("on lanes closed to motor traffic")
        return by_lane | by_type
