"""A user's trace, from its file to the rows of the vehicles that relay, and to each edge's traffic."""

import math
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from rsuplan.files.tables import how_many
from rsuplan.progress import collect_warnings, understood
from rsuplan.sumo.net import Network
from rsuplan.traces.files import Taken, read_rows
from rsuplan.traces.on_map import MapMatcher
from rsuplan.traces.tally import Tally
from rsuplan.traces.tracks import BREAK_PERIODS, BREAK_S, TrackCleaner

_GROUPS = 256
MEMORY_ROWS = 1_000_000

_SEEN_SHARE = 0.7  # of a user's trace that the placement may see, when a replay judges on the rest
WHOLE = (-math.inf, math.inf)


class Trace:
    """The part of a trace file that lies in a time window, on a network. It can be read once.

    Reading it warns of what was left out or is in doubt.
    """

    def __init__(self, path: Path, network: Network, window_s: tuple[float, float] = WHOLE) -> None:
        self.path = path
        self._window_s = window_s
        self._matcher, self._cleaner = MapMatcher(path, network), TrackCleaner(path)
        self._minutes: dict[float, tuple[float, float]] = {}
        self._taken = Taken()

    @property
    def named_by(self) -> str:
        """Whether rows name their "lane", only their "edge", or neither."""
        return self._matcher.named_by

    @property
    def span_s(self) -> tuple[float, float]:
        """The times of the first and last rows that have been read."""
        times = [time for minute in self._minutes.values() for time in minute]
        return min(times, default=0), max(times, default=0)

    def by_vehicle(self) -> Iterator[pd.DataFrame]:
        """Yield the time, vehicle, x, y, speed, road and span_s of motor vehicles that drive on the map."""
        for rows in _regrouped(self._placed(), lambda rows: rows["vehicle"].to_numpy() % _GROUPS):
            driving = self._cleaner.clean(rows, simulated=bool(self.named_by))
            yield driving[driving["time"].between(*self._window_s, inclusive="left")]
        self._cleaner.check(self._taken.columns)
        self.say_understood()

    def say_understood(self) -> None:
        """Give the trace's one line, once it has been read: its columns, their units, and the rows kept."""
        taken, rows, kept = self._taken, self._matcher.rows, self._cleaner.kept_rows

        def source(*ours: str) -> str:
            theirs = " and ".join(taken.columns[name] for name in ours if name in taken.columns)
            return f" from {theirs}" if theirs else ""

        units = {True: "degrees", False: "metres", None: ""}[self._matcher.in_degrees]
        understood(
            self.path,
            how_many(rows) + (f" from {taken.form}" if taken.form else ""),
            f"{how_many(self._cleaner.vehicles, 'vehicle')}{source('id')}",
            f"time{source('date', 'time')} in {taken.time_unit}",
            (f"positions{source('x', 'y')} in {units}" if units else ""),
            f"speed{source('speed')} in {taken.speed_unit}"
            if taken.speed_unit
            else "speed from the positions",
            (f"roads from each row's {self.named_by}" if self.named_by else ""),
            (f"{rows - kept:,} left out" if rows > kept else ""),
        )

    def by_time(self) -> Iterator[pd.DataFrame]:
        """Yield the rows of motor vehicles that drive on the map, in time order."""

        def group_of(rows: pd.DataFrame) -> NDArray[np.int64]:
            minutes = sorted(self._minutes)
            return np.asarray(np.searchsorted(minutes, rows["time"] // 60) * _GROUPS // len(minutes))

        for rows in _regrouped(self.by_vehicle(), group_of):
            yield rows.sort_values("time", kind="stable")

    def watched_s(self) -> tuple[float, float]:
        """Return how long the recording ran, and how long its breaks were besides."""
        period_s = self._cleaner.sampling.period_s()
        if not self._minutes:
            return 0, 0
        firsts, lasts = np.array(sorted(self._minutes.values())).T
        gaps_s = firsts[1:] - lasts[:-1] - period_s
        breaks_s = float(gaps_s[gaps_s > max(BREAK_S, BREAK_PERIODS * period_s)].sum())
        return float(lasts[-1] - firsts[0] + period_s - breaks_s), breaks_s

    def _placed(self) -> Iterator[pd.DataFrame]:
        for batch in read_rows(self.path, self._taken):
            times = batch["time"][batch["time"].between(*self._window_s, inclusive="left")]
            for minute, first, last in times.groupby(times // 60).agg(["min", "max"]).itertuples():
                known = self._minutes.get(minute, (first, last))
                self._minutes[minute] = min(first, known[0]), max(last, known[1])
            if (vehicles := batch["id"].notna()).any():
                yield self._matcher.place(batch[vehicles])
        self._matcher.check()


def tally_trace(path: Path, network: Network, window_s: tuple[float, float] = WHOLE) -> Tally:
    """Sum a trace by edge. Each row stands for one vehicle until its next row."""
    trace, tally = Trace(path, network, window_s), Tally.empty(network)
    for batch in trace.by_vehicle():
        rows = batch[(batch["road"] >= 0) & batch["speed"].notna()]
        tally.vehicle_seconds += np.bincount(rows["road"], rows["span_s"], len(network.edges))
        tally.metres += np.bincount(rows["road"], rows["span_s"] * rows["speed"], len(network.edges))
    # Matched by position, a vehicle inside a junction is on a road too. A mesoscopic one jumps across.
    tally.through_junctions = trace.named_by == "lane"
    tally.seconds, tally.unrecorded_s = trace.watched_s()
    tally.span_s = trace.span_s
    return tally


def split_time_s(path: Path) -> float:
    """Return when the part of a trace that is kept for the replay begins."""
    first, last = math.inf, -math.inf
    with collect_warnings(quiet=True):  # `Trace` gives them
        for batch in read_rows(path):
            times = batch["time"][batch["id"].notna()]
            if len(times):
                first, last = min(first, times.min()), max(last, times.max())
    return first + _SEEN_SHARE * (last - first)


def _regrouped(
    batches: Iterable[pd.DataFrame], group_of: Callable[[pd.DataFrame], NDArray[Any]]
) -> Iterator[pd.DataFrame]:
    """Yield rows of numbers in tables that each hold whole groups, and those in rising order of group.

    Memory stays bounded: beyond MEMORY_ROWS, rows wait in temporary files.

    Args:
        batches: Tables with the same columns.
        group_of: Gives each row a whole number below _GROUPS.
    """
    with TemporaryDirectory(prefix="rsuplan-") as scratch:
        held: list[pd.DataFrame] = []
        kind, rows = None, 0

        def spill() -> np.dtype[Any]:
            table = pd.concat(held, ignore_index=True)
            held.clear()
            for group, part in table.groupby(group_of(table)):
                with Path(scratch, f"{group:05}").open("ab") as file:
                    file.write(part.to_records(index=False).tobytes())
            return np.dtype(list(table.dtypes.items()))

        for batch in batches:
            held.append(batch)
            if (rows := rows + len(batch)) >= MEMORY_ROWS:
                kind, rows = spill(), 0
        if kind is None:
            if rows:
                yield pd.concat(held, ignore_index=True)
            return
        if held:
            spill()
        for path in sorted(Path(scratch).iterdir()):
            yield pd.DataFrame(np.fromfile(path, kind))
            path.unlink()
