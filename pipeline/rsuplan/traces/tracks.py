"""Following each vehicle through a trace: what time a row stands for, how fast it went, and if it parked."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.indexers import BaseIndexer

from rsuplan.errors import InputError
from rsuplan.progress import warn
from rsuplan.traces.on_map import OFF_MAP

BREAK_S = 1800.0  # so long with no row is a break in the recording
BREAK_PERIODS = 10
PARKED_S = 300.0  # longer than any red light, and what SUMO lets a vehicle wait

_GPS_WANDER_M = 50.0
_CREEP_M = 2.0
_DRIVING_M_S = 2.0
_FASTEST_M_S = 100.0
_SPARSE_S = 30.0
_OTHER_COLUMN = (
    ' "{id}" was taken for the vehicle, and "{time}" for the time. '
    'If another column tells the vehicles apart, name it "vehicle_id".'
)
_UNITS = (
    "Give speed in metres per second, and time in seconds, "
    "or say otherwise in a column's name: speed_km_h, speed_mph or time_ms."
)


class Sampling:
    """Finds a trace's period: the median time between two rows of one vehicle."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._gaps: Counter[float] = Counter()

    def add(self, gaps_s: pd.Series) -> None:
        """Take in some times between consecutive rows of a vehicle."""
        gaps_s = gaps_s.round(3)
        self._gaps.update(gaps_s[gaps_s > 0].value_counts().to_dict())

    def __len__(self) -> int:
        return self._gaps.total()

    def period_s(self, *, advice: str = "") -> float:
        """Return the median time between two rows of a vehicle, or raise with `advice` if there is none."""
        if not self._gaps:
            raise InputError(
                f"{self._path} holds no vehicle at two different times, so it shows no traffic.{advice}"
            )
        gaps_s, counts = np.array(sorted(self._gaps.items())).T
        return float(gaps_s[np.searchsorted(counts.cumsum(), counts.sum() / 2)])


class TrackCleaner:
    """Drops the repeated and parked rows of one trace and fills in speeds, some whole vehicles at a time.

    Attributes:
        kept_rows: How many rows `clean` has returned.
        vehicles: How many vehicles those rows are of.
    """

    def __init__(self, path: Path) -> None:
        self.kept_rows = self.vehicles = 0
        self.sampling = Sampling(path)
        self._path = path
        self._sums: Counter[str] = Counter()

    def clean(self, rows: pd.DataFrame, *, simulated: bool) -> pd.DataFrame:
        """Return the rows of vehicles that drive on the map, with `span_s` and any speed that is known.

        Args:
            rows: All that `MapMatcher.place` gave of some vehicles.
            simulated: Whether speeds and positions are exact, and not a receiver's.
        """
        rows = self._each_once(rows.sort_values(["vehicle", "time"], kind="stable", ignore_index=True))
        next_s, span_s = self._gaps(rows)
        step_m = np.hypot(rows["x"].diff(-1), rows["y"].diff(-1))
        moved_m_s = (step_m / next_s).where(np.isfinite(step_m))
        self._weigh_speeds(rows["speed"], moved_m_s, next_s)
        moved_m_s = moved_m_s.where(moved_m_s <= _FASTEST_M_S)  # a stray fix, or a teleport
        speed = rows["speed"].where(rows["speed"] <= _FASTEST_M_S).fillna(moved_m_s).fillna(moved_m_s.shift())

        if simulated or rows["x"].isna().all():
            parked = _stays(next_s, [(speed * span_s).fillna(0).cumsum().shift(fill_value=0)], _CREEP_M)
        else:
            parked = _stays(next_s, [rows["x"], rows["y"]], _GPS_WANDER_M)
        on_map = (rows["road"] != OFF_MAP).to_numpy()
        parked &= on_map & ~(rows["speed"] >= _DRIVING_M_S).to_numpy()
        self._sums.update(
            parked=rows["vehicle"][parked].nunique(), parked_rows=int(parked.sum()), on_map=int(on_map.sum())
        )
        self._sums["no_speed"] += int((speed.isna() & on_map & ~parked).sum())
        driving = rows.assign(speed=speed, span_s=span_s)[on_map & ~parked]
        self.kept_rows += len(driving)
        self.vehicles += driving["vehicle"].nunique()
        return driving

    def check(self, columns: Mapping[str, str]) -> None:
        """Raise if the times or speeds so far are in other units. Warn of rows that were left out.

        `columns` has the file's names for "id" and "time", if it has columns.
        """
        sums, path = self._sums, self._path
        if sums["too_fast"] > sums["moving"] / 2:
            raise InputError(f"{path}: its vehicles move faster than {_FASTEST_M_S:g} m/s. {_UNITS}")
        advice = _OTHER_COLUMN.format_map(columns) if columns else ""
        period_s, notes = self.sampling.period_s(advice=advice), []
        if sums["moved_m"]:
            ratio = sums["claimed_m"] / sums["moved_m"]
            finding = f"its speeds are {ratio:.3g} times what its positions and times imply. {_UNITS}"
            # Between rare samples a vehicle turns corners, so it drives further than it seems to move.
            if ratio > (2 if period_s <= _SPARSE_S else 3 if period_s <= 120 else 20):
                raise InputError(f"{path}: {finding}")
            if not 0.5 < ratio < 1.7:
                notes.append(finding)
        if sums["plausible"] < sums["moving"] / 100:
            raise InputError(f"{path}: its vehicles crawl, as if time were in milliseconds. {_UNITS}")
        if sums["no_speed"] == sums["on_map"] > 0:
            raise InputError(f"{path} has neither speeds nor positions to work them out from.")
        if period_s > _SPARSE_S and not sums["claimed_m"] and sums["moving"]:
            notes.append(
                f"speeds come from straight lines between rows {period_s:g} s apart, so they are too low."
            )
        if sums["no_speed"]:
            notes.append(
                f"{sums['no_speed']:,} rows have no speed, nor a neighbour to give one, and do not count."
            )
        if sums["repeated"]:
            apart = ""
            if sums["apart"]:
                apart = f" {sums['apart']:,} of them are elsewhere: does each vehicle have its own id?"
            notes.append(f"{sums['repeated']:,} rows repeat a vehicle and a time, and are ignored.{apart}")
        if sums["parked"]:
            notes.append(
                f"{sums['parked']:,} vehicles stand for {PARKED_S / 60:g} minutes or more, and are left out "
                f"meanwhile as parked: {sums['parked_rows'] / sums['on_map']:.0%} of the rows on the map."
            )
        for note in notes:
            warn(f"{path.name}: {note}")

    def _each_once(self, rows: pd.DataFrame) -> pd.DataFrame:
        repeated = rows.duplicated(["vehicle", "time"])
        apart = repeated & (np.hypot(rows["x"].diff(), rows["y"].diff()) > _GPS_WANDER_M)
        self._sums.update(repeated=int(repeated.sum()), apart=int(apart.sum()))
        return rows[~repeated].reset_index(drop=True)

    def _gaps(self, rows: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
        """Return the time to each row's next, NaN where its track ends, and the time that it stands for."""
        vehicles = rows["vehicle"]
        next_s = -rows["time"].groupby(vehicles).diff(-1).round(6)
        self.sampling.add(next_s)
        period_s = self.sampling.period_s() if len(self.sampling) else 0.0
        next_s = next_s.where(next_s <= max(BREAK_S, BREAK_PERIODS * period_s))
        vehicle_period_s = next_s.groupby(vehicles).transform("median").fillna(period_s)
        next_s = next_s.where(next_s <= BREAK_PERIODS * vehicle_period_s)
        return next_s, next_s.fillna(vehicle_period_s)

    def _weigh_speeds(self, given: pd.Series, moved_m_s: pd.Series, next_s: pd.Series) -> None:
        both = given.notna() & (moved_m_s <= _FASTEST_M_S)
        self._sums.update(
            claimed_m=(given * next_s)[both].sum(),
            moved_m=(moved_m_s * next_s)[both].sum(),
            moving=int((moved_m_s > 0).sum()),
            plausible=int((moved_m_s > 0.1).sum()),
            too_fast=int((moved_m_s > _FASTEST_M_S).sum()),
        )


class _TrailingWindow(BaseIndexer):  # type: ignore[misc]
    """Windows that reach back from each row to the row that `first` gives."""

    def get_window_bounds(  # pandas requires these names
        self, num_values: int, min_periods: Any, center: Any, closed: Any, step: Any
    ) -> tuple[Any, Any]:
        del min_periods, center, closed, step
        return self.first, np.arange(1, num_values + 1)


def _stays(next_s: pd.Series, axes: list[pd.Series], within_m: float) -> NDArray[np.bool_]:
    """Return the rows of every PARKED_S in which a vehicle keeps within a distance along each axis."""
    track = next_s.isna().shift(fill_value=False).cumsum().to_numpy()
    elapsed_s = next_s.fillna(1).shift(fill_value=0).cumsum().to_numpy()
    first = np.searchsorted(elapsed_s, elapsed_s - PARKED_S, "right") - 1
    still = (first >= 0) & (track[first] == track)
    for axis in axes:
        window = axis.rolling(_TrailingWindow(first=np.maximum(first, 0)), min_periods=1)
        still &= (window.max() - window.min() <= within_m).to_numpy()
    begun = np.bincount(first[still], minlength=len(still)).cumsum()
    return np.asarray(begun > still.cumsum() - still)
