"""Vehicle traces laid over a network: in its metres, in time order, and checked to belong to it."""

import math
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from rsuplan.errors import InputError
from rsuplan.stages.simulate.fcd_files import read_rows
from rsuplan.stages.simulate.tally import Tally
from rsuplan.sumo.net import Network

SEEN_SHARE = 0.7  # of a user's trace that the placement may see, when a replay judges on the rest
WHOLE = (-math.inf, math.inf)

_ON_THE_ROAD_M = 30.0
_SAMPLE_ROWS = 500
_VEHICLES_REMEMBERED = 100_000
OFF_ROAD, _UNKNOWN = -1, -2


def split_time_s(path: Path) -> float:
    """Return when the part of a trace that is kept for the replay begins."""
    first, last = math.inf, -math.inf
    for batch in read_rows(path):
        times = batch["time"][batch["id"].notna()]
        if len(times):
            first, last = min(first, times.min()), max(last, times.max())
    return first + SEEN_SHARE * (last - first)


class Trace:
    """A trace file on a network."""

    def __init__(self, path: Path, network: Network) -> None:
        self.path = path
        self._network = network
        self._lines = network.column("line")
        self._tree = shapely.STRtree(self._lines)
        self._index = dict.fromkeys(network.other_edges, OFF_ROAD)
        self._index |= {edge.edge_id: number for number, edge in enumerate(network.edges)}
        self._in_degrees: bool | None = None
        self.tally = Tally.empty(network)

    def batches(self, window_s: tuple[float, float] = WHOLE) -> Iterator[pd.DataFrame]:
        """Yield the rows within a time window. `road` is the index of the edge that a row names, if any."""
        for rows in read_rows(self.path):
            batch = rows[(rows["time"] >= window_s[0]) & (rows["time"] < window_s[1])].copy()
            driving = batch["id"].notna()
            if driving.any():
                if "lane" in batch or "edge" in batch:
                    batch["road"] = self._named_roads(batch)
                elif "x" not in batch or "y" not in batch:
                    raise InputError(f"{self.path} has neither x and y nor a lane or edge for its vehicles.")
                if "x" in batch and "y" in batch:
                    self._put_in_metres(batch, batch[driving])
            if len(batch):
                yield batch
        if self.tally.records:
            self.tally.refuse_foreign(self.path)

    def nearest_roads(self, xy_m: NDArray[np.float64]) -> NDArray[np.int64]:
        """Return the index of the edge under each point, or a negative number."""
        rows, roads = self._tree.query_nearest(
            shapely.points(xy_m), max_distance=_ON_THE_ROAD_M, all_matches=False
        )
        found = np.full(len(xy_m), OFF_ROAD)
        found[rows] = roads
        return found

    def _named_roads(self, batch: pd.DataFrame) -> NDArray[np.int64]:
        meso = "lane" not in batch
        self.tally.through_junctions = not meso
        codes, given = pd.factorize(batch["edge" if meso else "lane"])
        names = list(given) if meso else [lane.rpartition("_")[0] or lane for lane in given]
        roads = np.array(
            [OFF_ROAD if name.startswith(":") else self._index.get(name, _UNKNOWN) for name in names]
        )
        rows = np.bincount(codes[codes >= 0], minlength=len(names))
        self.tally.records += int(rows.sum())
        for code in np.flatnonzero(roads == _UNKNOWN):
            self.tally.unknown[names[code]] += int(rows[code])
        if self.tally.unknown.total() > self.tally.records / 2:  # no need to read on
            self.tally.refuse_foreign(self.path)
        return np.asarray(np.append(roads, OFF_ROAD)[codes], np.int64)

    def _put_in_metres(self, batch: pd.DataFrame, driving: pd.DataFrame) -> None:
        if self._in_degrees is None:
            self._in_degrees = self._decide_units(driving.iloc[:: max(1, len(driving) // _SAMPLE_ROWS)])
        if self._in_degrees:
            batch.loc[driving.index, ["x", "y"]] = self._network.frame.from_map(
                driving[["x", "y"]].to_numpy()
            )

    def _decide_units(self, sample: pd.DataFrame) -> bool:
        """SUMO writes degrees and metres under the same names, so see which reading lies on the roads."""
        if "road" in sample and (sample["road"] >= 0).any():
            sample = sample[sample["road"] >= 0]

        def share_on_roads(xy_m: NDArray[np.float64]) -> float:
            xy_m = np.nan_to_num(xy_m, posinf=1e12, neginf=1e12)
            if "road" in sample and (sample["road"] >= 0).all():
                return float(
                    (
                        shapely.distance(shapely.points(xy_m), self._lines[sample["road"]]) <= _ON_THE_ROAD_M
                    ).mean()
                )
            return float((self.nearest_roads(xy_m) >= 0).mean())

        given = sample[["x", "y"]].to_numpy()
        frame = self._network.frame
        if (
            frame.georeferenced
            and (np.abs(given) <= (180, 90)).all()
            and share_on_roads(frame.from_map(given)) > 0.5
        ):
            if (np.ptp(given, axis=0) > 0).any() and np.array_equal(given, given.round(2)):
                raise InputError(
                    f"{self.path} has degrees to two decimals, which is too coarse. Write at least five."
                )
            return True
        if share_on_roads(given) > 0.5:
            return False
        vehicle = sample.iloc[0]
        raise InputError(
            f'{self.path} comes from another network: its vehicles, such as "{vehicle["id"]}" at '
            f"{vehicle['x']:g}, {vehicle['y']:g}, are not on this one's roads, in metres or in degrees."
        )


class Sampling:
    """Finds a trace's period: the commonest time between two rows of one vehicle."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._gaps: Counter[float] = Counter()
        self._latest = pd.DataFrame()

    @property
    def is_settled(self) -> bool:
        """Whether enough rows have been seen."""
        return self._gaps.total() >= 10_000

    def changes(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Take in a batch. Return each row's change in time, x and y since its vehicle's row before."""
        columns = [name for name in ("time", "x", "y") if name in rows]
        joined = pd.concat([self._latest, rows[["id", *columns]]], ignore_index=True)
        changes = joined.groupby("id", sort=False)[columns].diff().iloc[len(self._latest) :]
        self._latest = joined.drop_duplicates("id", keep="last").tail(_VEHICLES_REMEMBERED)
        gaps = changes["time"].abs().round(3)
        self._gaps.update(gaps[gaps > 0].value_counts().to_dict())
        return changes

    def period_s(self) -> float:
        """Return the period."""
        if not self._gaps:
            raise InputError(f"{self._path} holds no vehicle at two different times, so it shows no traffic.")
        return float(self._gaps.most_common(1)[0][0])
