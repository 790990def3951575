"""How many vehicles each layout reaches."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from rsuplan.buildings.saved import SHAPES_FILE, sight_radio
from rsuplan.errors import InputError
from rsuplan.kernels.arrays import Floats
from rsuplan.model.flood import (
    Equipment,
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
from rsuplan.model.links import relay_tree
from rsuplan.model.problem import UNLINKED
from rsuplan.model.radio import Radio
from rsuplan.settings.study import Study
from rsuplan.traffic.positions import read_index, snapshots

CELL_M = 50.0

# Neighbouring start times share vehicles, so the interval is taken over this many blocks of time.
_BLOCKS = 10
# On a quiet map chance may equip nobody. The spare draws lie far beyond those of the training.
_DRAWS = (0, *range(10**9, 10**9 + 4))
_PLACES_HELD = 20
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
    """

    shares: NDArray[np.float64]
    curve: pd.DataFrame
    places: pd.DataFrame
    counts: NDArray[np.int64]
    judged_on: str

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
    folder: Path, xy_m: NDArray[np.float64], layouts: Sequence[Units], radio: Radio, study: Study
) -> Delivery:
    """Play every layout over a folder's traces, in one pass."""
    link = partial(link_step, radio=radio, listen=each_layout(radio, xy_m, layouts))
    for draw in _DRAWS:
        if delivery := _played(folder, link, Equipment(study.delay.equipped_share, study.seed, draw), study):
            return delivery
    raise InputError(
        f"no equipped vehicle stays on the map for the bound of {study.delay.bound_s:g} s, so there is "
        "nothing to replay. Raise [delay] equipped_share or the demand, or lower --delay-bound."
    )


def _played(
    folder: Path, link: Callable[[Snapshot], Step], equipment: Equipment, study: Study
) -> Delivery | None:
    delay, traces = study.delay, read_index(folder)
    curves, counts = [], []
    places: list[pd.DataFrame] = []
    for trace in traces:
        starts, length = (
            start_steps(trace, delay.bound_s, study.replay.starts),
            window_steps(trace, delay.bound_s),
        )
        for spread in filter(
            None, map(play, windows(snapshots(folder, trace), starts, length, equipment, link))
        ):
            elapsed_s = (np.arange(length) * trace.period_s).round(3)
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
        judged_on="; ".join(trace.origin for trace in traces),
    )


def _places(xy_m: NDArray[np.float64], missed: NDArray[np.bool_]) -> pd.DataFrame:
    column, row = (xy_m // CELL_M).astype(np.int64).T
    values = np.column_stack((np.ones(len(xy_m)), xy_m, missed))
    return pd.DataFrame(
        values, index=(column << 32) + row, columns=[*_PLACE_COLUMNS, *range(missed.shape[1])]
    )


def _summed(places: list[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(places).groupby(level=0).sum()


# JOINED: What a layout would deliver if it were built among the buildings.


def judge_among_buildings(
    root: Path, xy_m: Floats, layouts: Sequence[Units], planned: Delivery, study: Study
) -> list[dict[str, Any]]:
    """Return each layout's `delivery_sight` and `broken_links`, or nothing if the run has no buildings.

    A link is broken where no chain of clear lines reaches a wireless unit, which then sends nothing.
    `planned` is the replay under the study's own model.
    """
    if not (root / SHAPES_FILE).is_file():
        return [{} for _ in layouts]
    sending, delivery = list(layouts), planned
    if study.radio.model != "sight":
        radio = sight_radio(root, study)
        for index, (sites, kinds) in enumerate(layouts):
            parents = relay_tree(radio.hearing_of(xy_m, sites, kinds), sites, kinds, study.radio.max_hops)[1]
            sending[index] = sites[parents != UNLINKED], kinds[parents != UNLINKED]
        delivery = replay(root / "holdout", xy_m, sending, radio, study)
    return [
        {"delivery_sight": delivery.figures(index)["delivery"], "broken_links": len(units[0]) - len(own[0])}
        for index, (units, own) in enumerate(zip(layouts, sending, strict=True))
    ]
