"""How many vehicles each layout reaches on unseen traffic, how soon, and where it misses them."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from rsuplan.errors import InputError
from rsuplan.files.frame import Frame
from rsuplan.files.geojson import write_layer
from rsuplan.graph.saved import SavedGraph
from rsuplan.kernels.arrays import Floats
from rsuplan.model.flood import (
    Equipment,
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
from rsuplan.model.intervals import half_width
from rsuplan.model.judgement import Judgement
from rsuplan.model.links import cut_off_by_failures
from rsuplan.model.problem import WIRELESS
from rsuplan.model.radio import Radio
from rsuplan.presentation.styles import write_style
from rsuplan.replay.watch import Watch
from rsuplan.runs import paths
from rsuplan.saved_run import SavedRun
from rsuplan.settings.study import Study
from rsuplan.traffic.positions import read_index, snapshots

CELL_M = 50.0

# Neighbouring start times share vehicles, so the interval is taken over this many blocks of time.
_BLOCKS = 10
# On a quiet map chance may equip nobody. The spare draws lie far beyond those of the training.
_DRAWS = (0, *range(10**9, 10**9 + 4))
_PLACES_HELD = 20
_MOST_FAILURES_TRIED = 30
_PLACE_COLUMNS = ("passed", "x_m", "y_m")


@dataclass(frozen=True)
class Delivery:
    """A replay of several layouts. Layouts are the columns of each array.

    Attributes:
        shares: The share of vehicles reached within the bound, for each start time.
        curve: The mean share reached, indexed by seconds since the start.
        places: By cell of the map: vehicles `passed`, their mean `x_m` and `y_m`, and each layout's missed.
        counts: The vehicles that each start counts, which is its weight: a near-empty road says little.
        judged_on: Where the traffic came from.
        draw: Which draw of the equipped vehicles was played.
    """

    shares: NDArray[np.float64]
    curve: pd.DataFrame
    places: pd.DataFrame
    counts: NDArray[np.int64]
    judged_on: str
    draw: int = 0

    def figures(self, layout: int) -> dict[str, Any]:
        """Return a layout's mean, 5th percentile and 95% confidence interval."""
        shares, counts = self.shares[:, layout], self.counts
        mean, margin = self._mean(shares)
        return {
            "delivery": round(mean, 4),
            "delivery_p5": round(float(np.percentile(shares, 5, weights=counts, method="inverted_cdf")), 4),
            "ci_low": None if margin is None else round(max(0.0, mean - margin), 4),
            "ci_high": None if margin is None else round(min(1.0, mean + margin), 4),
            "starts": len(shares),
            "vehicles": round(float(counts.mean()), 1),
            "judged_on": self.judged_on,
        }

    def lead(self, layout: int, rival: int) -> dict[str, Any]:
        """Return by how much one layout delivers more than another, with the 95% interval.

        They are compared start by start, which takes out the luck of the traffic that both share.
        """
        mean, margin = self._mean(self.shares[:, layout] - self.shares[:, rival])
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
    watch: Watch | None = None,
) -> Delivery:
    """Play every layout over a folder's traces, in one pass, showing each start time to any `watch`."""
    link = partial(link_step, radio=radio, listen=each_layout(radio, xy_m, layouts, heights_m))
    for draw in _DRAWS:
        if delivery := _played(folder, link, draw, study, watch):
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
    equipment = Equipment(study.delay.equipped_share, study.seed, draw, redraw=bool(study.redraws_equipment))
    for trace in read_index(folder):
        starts, length = start_steps(trace, bound_s, study.replay.starts), window_steps(trace, bound_s)
        for window in windows(snapshots(folder, trace), starts, length, equipment, prepare):
            yield trace, window


def _played(
    folder: Path, link: Callable[[Snapshot], Step], draw: int, study: Study, watch: Watch | None
) -> Delivery | None:
    curves, counts = [], []
    places: list[pd.DataFrame] = []
    for trace, window in replayed_windows(folder, study, draw, link):
        if spread := play(window):
            elapsed_s = (np.arange(len(window), dtype=np.float64) * trace.period_s).round(3)
            if watch:
                watch.note(window, spread, elapsed_s)
            curves.append(pd.DataFrame([known.mean(axis=0) for known in spread.known], index=elapsed_s))
            counts.append(len(spread.last_xy_m))
            places.append(_places(spread.last_xy_m, ~spread.known[-1]))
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


def replay_layouts(
    run: SavedRun,
    layouts: Sequence[Judgement],
    graph: SavedGraph,
    *,
    failing: Collection[int],
    watch: Watch | None = None,
) -> tuple[Delivery, list[dict[str, Any]]]:
    """Play layouts over a run's unseen traffic. Return the delivery, and each one's row of figures.

    Where the run has buildings, a row also says what the layout would deliver among them. A link is broken
    there if no chain of clear lines reaches its wireless unit, which then sends nothing. The layouts whose
    indexes are `failing` are also played with each wireless unit out, to find the worst. A `watch`
    sees the replay under the study's own radio rule.
    """

    def play_under(radio: Radio, units: Sequence[Units], watch: Watch | None = None) -> Delivery:
        folder = run.root / paths.HOLDOUT
        return replay(folder, graph.xy_m, units, radio, run.study, graph.masts.height_m, watch=watch)

    failures = {
        (index, unit): rest for index in failing for unit, rest in _without_each_relay(layouts[index])
    }
    delivery = play_under(run.radio, [*(layout.sending for layout in layouts), *failures.values()], watch)
    rows = [
        delivery.figures(index) | {"predicted": _predicted_share(graph, layout.coverage.covered)}
        for index, layout in enumerate(layouts)
    ]
    for column, (index, unit) in enumerate(failures, len(layouts)):
        if (share := delivery.figures(column)["delivery"]) < rows[index].get("delivery_one_out", math.inf):
            rows[index].update(delivery_one_out=share, worst_unit=f"rsu_{unit}")
    if run.buildings_source:
        in_sight, sight_delivery = layouts, delivery
        if run.study.radio.model != "sight":
            in_sight = [replace(layout, radio=run.sight_radio) for layout in layouts]
            sight_delivery = play_under(run.sight_radio, [layout.sending for layout in in_sight])
        for index, row in enumerate(rows):
            row["delivery_sight"] = sight_delivery.figures(index)["delivery"]
            row["broken_links"] = int(layouts[index].linked.sum() - in_sight[index].linked.sum())
    return delivery, rows


def _without_each_relay(layout: Judgement) -> Iterator[tuple[int, Units]]:
    """Yield wireless units, each with the units that still send once it has failed.

    Of a large layout, those are tried that would silence most, by the sites that hear them.
    """
    (sites, kinds), numbers = layout.sending, np.flatnonzero(layout.linked)
    heard = np.diff(layout.hearing.hears.starts)[kinds * len(layout.graph.xy_m) + sites]
    cut_off = cut_off_by_failures(layout.hearing, sites, kinds, max_hops=layout.max_hops)
    silent = {unit: [unit, *cut_off[unit]] for unit in np.flatnonzero(kinds == WIRELESS).tolist()}
    for unit in sorted(sorted(silent, key=lambda unit: -heard[silent[unit]].sum())[:_MOST_FAILURES_TRIED]):
        yield int(numbers[unit]), (np.delete(sites, silent[unit]), np.delete(kinds, silent[unit]))


def _predicted_share(saved: SavedGraph, covered: NDArray[np.bool_]) -> float:
    """Return the share of vehicles that the model puts on covered segments (of road, if not measured)."""
    vehicles = (saved.segments["length_m"] * saved.segments["density_veh_km"].fillna(1)).to_numpy()
    return round(float(vehicles[covered].sum() / vehicles.sum()), 4) if vehicles.any() else 0.0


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
