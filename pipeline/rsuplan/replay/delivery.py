"""How many vehicles each layout reaches on unseen traffic, how soon, and where it misses them."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any, Protocol

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from rsuplan.errors import InputError
from rsuplan.files.frame import Frame
from rsuplan.files.geojson import write_layer
from rsuplan.kernels.arrays import Floats
from rsuplan.model.flood import (
    Equipment,
    Flood,
    Positions,
    Prepared,
    Snapshot,
    Step,
    Units,
    each_layout,
    link_step,
    play,
    start_steps,
    window_steps,
    windows,
)
from rsuplan.model.intervals import half_width, wilson
from rsuplan.model.radio import Radio
from rsuplan.presentation.styles import write_style
from rsuplan.runs import paths
from rsuplan.settings.study import Study
from rsuplan.traffic.positions import read_index, snapshots

CELL_M = 50.0

# Neighbouring start times share vehicles, so the interval is taken over this many blocks of time.
_BLOCKS = 10
# On a quiet map chance may equip nobody. The spare draws lie far beyond those of the training.
_DRAWS = (0, *range(10**9, 10**9 + 4))
_PLACES_HELD = 20
_PLACE_COLUMNS = ("passed", "x_m", "y_m")


class Observer(Protocol):
    """Something that takes notes on a replay as it goes, so that it needs no pass of its own."""

    def note(self, window: Sequence[Step], flood: Flood, elapsed_s: Floats, /) -> None:
        """Take notes on the flood from one start time."""


@dataclass(frozen=True)
class Delivery:
    """A replay of several layouts. Layouts are the columns of each array.

    Attributes:
        shares: The share of vehicles reached within the bound, for each start time.
        curve: The mean share reached, indexed by seconds since the start.
        places: By cell of the map: vehicles `passed`, their mean `x_m` and `y_m`, and each layout's missed.
        counts: The vehicles that each start counts, which is its weight: a near-empty road says little.
        judged_on: Where the traffic came from.
        different_vehicles: How many vehicles were counted, each once however many starts counted it.
        direct: By layout, the share that heard a unit themselves, which is all that is left if none relays.
        draw: Which draw of the equipped vehicles was played.
    """

    shares: NDArray[np.float64]
    curve: pd.DataFrame
    places: pd.DataFrame
    counts: NDArray[np.int64]
    judged_on: str
    different_vehicles: int
    direct: NDArray[np.float64]
    draw: int = 0

    def figures(self, layout: int) -> dict[str, Any]:
        """Return a layout's mean, 5th percentile and 95% confidence interval.

        Start times that happen to agree prove little if they count the same few vehicles. So the interval
        is never narrower than Wilson's for the number of different vehicles.
        """
        shares, counts = self.shares[:, layout], self.counts
        mean, margin = self._mean(shares)
        low, high = wilson(mean, self.different_vehicles)
        return {
            "delivery": round(mean, 4),
            "delivery_p5": round(float(np.percentile(shares, 5, weights=counts, method="inverted_cdf")), 4),
            "ci_low": None if margin is None else round(max(0.0, min(mean - margin, low)), 4),
            "ci_high": None if margin is None else round(min(1.0, max(mean + margin, high)), 4),
            "starts": len(shares),
            "vehicles": round(float(counts.mean()), 1),
            "judged_on": self.judged_on,
        }

    def lead(self, layout: int, rival: int) -> dict[str, Any]:
        """Return by how much one layout delivers more than another, with the 95% interval.

        They are compared start by start, which takes out the luck of the traffic that both share.
        """
        mean, margin = self._mean(self.shares[:, layout] - self.shares[:, rival])
        if margin is not None and layout != rival:  # so large a share of vehicles could have gone unseen
            margin = max(margin, wilson(0, self.different_vehicles)[1])
        ends = (None, None) if margin is None else (round(mean - margin, 4), round(mean + margin, 4))
        return {"lead": round(mean, 4), "lead_low": ends[0], "lead_high": ends[1]}

    def _mean(self, values: NDArray[np.float64]) -> tuple[float, float | None]:
        """Return the mean over starts, each weighted by its vehicles, and half its 95% interval."""
        mean = float(np.average(values, weights=self.counts))
        blocks = np.array_split((values - mean) * self.counts, min(_BLOCKS, len(values)))
        return mean, half_width([block.sum() * len(blocks) / self.counts.sum() for block in blocks])


def replay(
    folder: Path,
    xy_m: NDArray[np.float64],
    layouts: Sequence[Units],
    radio: Radio,
    study: Study,
    heights_m: Floats | None = None,
    *,
    observers: Sequence[Observer] = (),
    stop: Event | None = None,
) -> Delivery:
    """Play every layout over a folder's traces, in one pass, showing each start time to the observers.

    Another thread can end it by setting `stop`.
    """
    link = partial(link_step, radio=radio, listen=each_layout(radio, xy_m, layouts, heights_m))
    for draw in _DRAWS:
        if delivery := _played(folder, link, draw, study, observers, stop):
            return delivery
    raise InputError(
        f"no equipped vehicle stays on the map for the bound of {study.delay.bound_s:g} s, so there is "
        "nothing to replay. Raise [delay] equipped_share or the demand, or lower --delay-bound."
    )


def replayed_windows(
    folder: Path, study: Study, draw: int, prepare: Callable[[Snapshot], Prepared]
) -> Iterator[tuple[Positions, list[Prepared]]]:
    """Yield the equipped vehicles' steps from each of the replay's start times, with their trace."""
    bound_s = study.delay.bound_s
    equipment = Equipment(study.delay.counted_share, study.seed, draw, redraw=bool(study.redraws_equipment))
    for trace in read_index(folder):
        starts, length = start_steps(trace, bound_s, study.replay.starts), window_steps(trace, bound_s)
        for window in windows(snapshots(folder, trace), starts, length, equipment, prepare):
            yield trace, window


def _played(
    folder: Path,
    link: Callable[[Snapshot], Step],
    draw: int,
    study: Study,
    observers: Sequence[Observer],
    stop: Event | None,
) -> Delivery | None:
    curves, counts, direct = [], [], []
    seen = np.empty(0, np.uint64)
    places: list[pd.DataFrame] = []
    for trace, window in replayed_windows(folder, study, draw, link):
        if stop and stop.is_set():
            raise CancelledError
        if flood := play(window):
            elapsed_s = (np.arange(len(window), dtype=np.float64) * trace.period_s).round(3)
            for observer in observers:
                observer.note(window, flood, elapsed_s)
            seen = np.union1d(seen, flood.vehicles)
            direct.append(flood.direct.sum(axis=0))
            curves.append(pd.DataFrame([known.mean(axis=0) for known in flood.known], index=elapsed_s))
            counts.append(len(flood.last_xy_m))
            places.append(_places(flood.last_xy_m, ~flood.known[-1]))
            if len(places) > _PLACES_HELD:
                places = [_summed(places)]
    if not curves:
        return None
    cells = _summed(places)
    cells[["x_m", "y_m"]] = cells[["x_m", "y_m"]].div(cells["passed"], axis=0)
    times_s = sorted({time_s for curve in curves for time_s in curve.index})
    reached = (
        curve.reindex(times_s, method="ffill") * count for curve, count in zip(curves, counts, strict=True)
    )
    return Delivery(
        shares=np.array([curve.iloc[-1] for curve in curves]),
        curve=sum(reached) / sum(counts),
        places=cells.reset_index(drop=True),
        counts=np.array(counts),
        judged_on="; ".join(trace.origin for trace in read_index(folder)),
        different_vehicles=len(seen),
        direct=np.sum(direct, axis=0) / sum(counts),
        draw=draw,
    )


def _places(xy_m: NDArray[np.float64], missed: NDArray[np.bool_]) -> pd.DataFrame:
    column, row = (xy_m // CELL_M).astype(np.int64).T
    values = np.column_stack((np.ones(len(xy_m)), xy_m, missed))
    return pd.DataFrame(
        values, index=(column << 32) + row, columns=[*_PLACE_COLUMNS, *range(missed.shape[1])]
    )


def _summed(places: list[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(places).groupby(level=0).sum()


def write_missed(folder: Path, delivery: Delivery, layout: int, frame: Frame) -> None:
    """Write a point for each cell of the map where the bound ran out on some vehicle."""
    places = delivery.places[delivery.places[layout] > 0]
    columns = {
        "missed": places[layout].astype(int),
        "passed": places["passed"].astype(int),
        "missed_share": (places[layout] / places["passed"]).round(3),
    }
    points = shapely.points(places[["x_m", "y_m"]].to_numpy(float))
    write_layer(folder / paths.MISSED_FILE, gpd.GeoDataFrame(columns, geometry=points), frame)
    write_style(folder / paths.MISSED_FILE, "missed")
