"""Flooding (epidemic routing): how a message spreads over the vehicles of a trace.

All units broadcast from the start. At each step an equipped vehicle gets the message if it hears a unit, or
by any number of hops from an informed vehicle, and it carries the message on. A *window* is the steps from
one start time to the delay bound.

Many layouts are played at once: what a vehicle knows is a row of flags, one for each layout.

A flood from several units is the union of the floods from each, so reaching the most vehicles is the same
coverage problem as covering the most segments, with (start time, vehicle) pairs as its elements. The units
that would reach a vehicle are found by following the flood backwards from its last group, through the earlier
groups of that group's members. So the work grows with what is in reach, and not with the size of the map.
"""

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from rsuplan.errors import InputError
from rsuplan.kernels.arrays import Bools, Floats, Ints, Lists, spans, starts_of
from rsuplan.kernels.compiled import kernel
from rsuplan.kernels.lists import fill_rows
from rsuplan.model.problem import TOLERANCE, CoverSets, refuse_long_lists
from rsuplan.model.radio import Radio

Listener = Callable[[NDArray[np.float64]], Any]
"""Given vehicles' positions, returns which units they hear."""
Units = tuple[Ints, Ints]
"""The sites and kinds of a layout's linked units."""
Prepared = TypeVar("Prepared")


@dataclass(frozen=True)
class Positions:
    """A trace of vehicle positions: its file, its span and period, and in words where it came from."""

    file: str
    first_s: float
    last_s: float
    period_s: float
    origin: str


@dataclass(frozen=True)
class Snapshot:
    """The vehicles of a trace at one step, counted from 0. Each vehicle is a hash of its id."""

    step: int
    vehicles: NDArray[np.uint64]
    xy_m: NDArray[np.float64]


@dataclass(frozen=True)
class Equipment:
    """Which vehicles have a radio.

    A vehicle's equipment follows from its id, `seed` and `draw` alone, so it is the same at every step and
    for every layout, and those equipped at a lower share are among those at a higher one. With `redraw`,
    each *period* of the trace, as long as a window, has other vehicles equipped,
    so that no one draw's luck runs through it all.
    """

    share: float
    seed: int
    draw: int = 0
    redraw: bool = False

    def equipped(self, vehicles: NDArray[np.uint64], period: int = 0) -> NDArray[np.bool_]:
        """Return which of these vehicles are equipped in a period. The first is as without `redraw`."""
        entropy = [self.seed, self.draw, period] if period else [self.seed, self.draw]
        salt, odd = np.random.SeedSequence(entropy).generate_state(2, np.uint64)
        mixed = (vehicles ^ salt) * (odd | np.uint64(1))  # multiply-shift hashing: the top bits are uniform
        return np.asarray((mixed >> np.uint64(11)) < self.share * 2**53)


@dataclass(frozen=True)
class Step:
    """The equipped vehicles at one step, sorted into groups whose members reach each other by hops."""

    vehicles: NDArray[np.uint64]
    xy_m: NDArray[np.float64]
    run_starts: NDArray[np.int64]
    """Where each group starts in `vehicles`."""
    heard: Any
    """What a `Listener` returned for the vehicles, or None without one."""


@dataclass(frozen=True)
class Flood:
    """The result of a flood, for the vehicles that are on the map throughout its window."""

    known: list[NDArray[Any]]
    """For each step, by vehicle and layout, whether the vehicle has the message."""
    direct: NDArray[Any]
    """By vehicle and layout, whether the vehicle heard a unit itself."""
    vehicles: NDArray[np.uint64]
    last_xy_m: NDArray[np.float64]


def window_steps(trace: Positions, bound_s: float) -> int:
    """Return the number of a trace's steps within the delay bound, counting the one at the start."""
    return math.floor((bound_s + TOLERANCE) / trace.period_s) + 1


def start_steps(trace: Positions, bound_s: float, count: int) -> list[int]:
    """Return up to `count` start steps, spread evenly over the part of a trace where a window fits."""
    last = round((trace.last_s - trace.first_s) / trace.period_s) + 1 - window_steps(trace, bound_s)
    if last < 0:
        raise InputError(
            f"the traffic to replay lasts {trace.last_s - trace.first_s:g} s, less than the bound of "
            f"{bound_s:g} s. Lower --delay-bound, or raise [traffic] duration_s."
        )
    return sorted(set(np.linspace(0, last, count).round().astype(int).tolist()))


def windows(
    snapshots: Iterable[Snapshot],
    starts: Iterable[int],
    length: int,
    equipment: Equipment,
    prepare: Callable[[Snapshot], Prepared],
) -> Iterator[list[Prepared]]:
    """Yield `length` steps from each start, holding no more than one window in memory.

    A window with a step that has no equipped vehicle is left out. Windows that overlap share their prepared
    steps. A period of the equipment is as long as a window, so no step is prepared more than twice.
    """

    @lru_cache(maxsize=length)
    def prepared(step: int, period: int) -> Prepared | None:
        snapshot = recent[step - recent[0].step]
        equipped = equipment.equipped(snapshot.vehicles, period)
        with_radio = Snapshot(step, snapshot.vehicles[equipped], snapshot.xy_m[equipped])
        return prepare(with_radio) if equipped.any() else None

    pending = deque(starts)
    recent: deque[Snapshot] = deque(maxlen=length)
    for snapshot in snapshots:
        while pending and pending[0] + length <= snapshot.step:  # it is over, or its last step had no vehicle
            pending.popleft()
        if not pending:
            return
        recent.append(snapshot)
        steps = range(pending[0], pending[0] + length)
        if len(recent) == length and (recent[0].step, snapshot.step) == (steps[0], steps[-1]):
            period = steps[0] // length if equipment.redraw else 0
            window = [each for step in steps if (each := prepared(step, period)) is not None]
            if len(window) == length:
                yield window


def link_step(snapshot: Snapshot, radio: Radio, listen: Listener | None = None) -> Step:
    """Work out which vehicles reach each other and, with a listener, which units they hear."""
    labels = radio.groups(snapshot.xy_m)
    order = np.argsort(labels, kind="stable")
    run_starts = np.flatnonzero(np.diff(labels[order], prepend=-1))
    xy_m = snapshot.xy_m[order]
    return Step(snapshot.vehicles[order], xy_m, run_starts, listen(xy_m) if listen else None)


def each_layout(
    radio: Radio, xy_m: Floats, layouts: Sequence[Units], heights_m: Floats | None = None
) -> Listener:
    """Return a `Listener` that tells, by vehicle and layout, whether the vehicle hears a unit."""
    sites, kinds = map(np.concatenate, zip(*layouts, strict=True))
    distinct, places = np.unique(sites, return_inverse=True)
    unit_counts = [len(layout_sites) for layout_sites, _ in layouts]
    members = np.zeros((2, len(distinct), len(layouts)), np.float32)
    members[kinds, places, np.repeat(np.arange(len(layouts)), unit_counts)] = 1
    heard_by, members = (
        radio.listener(xy_m[distinct], None if heights_m is None else heights_m[distinct]),
        np.hstack(list(members)),
    )

    def listen(vehicles_m: Floats) -> Bools:
        count, (starts, heard) = len(vehicles_m), heard_by(vehicles_m)
        ones = np.ones(len(heard), np.float32)
        told = sparse.csr_array((ones, heard, starts), shape=(2 * count, len(distinct))) @ members
        return np.asarray(told[:count, : len(layouts)] + told[count:, len(layouts) :] > 0)

    return listen


def play(window: list[Step]) -> Flood | None:
    """Flood one window, for the layouts of `each_layout`. Returns None if no vehicle stays throughout."""
    everyone, appearances = np.unique(np.concatenate([step.vehicles for step in window]), return_counts=True)
    staying = appearances == len(window)
    if not staying.any():
        return None
    knows = np.zeros((len(everyone), window[0].heard.shape[1]), window[0].heard.dtype)
    direct, xy_m = knows.copy(), np.zeros((len(everyone), 2))
    known = []
    for step in window:
        rows = np.searchsorted(everyone, step.vehicles)
        direct[rows] |= step.heard
        informed = knows[rows] | step.heard
        if len(step.run_starts) < len(rows):
            shared = np.bitwise_or.reduceat(informed, step.run_starts)
            informed = np.repeat(shared, np.diff(step.run_starts, append=len(rows)), axis=0)
        knows[rows] = informed
        xy_m[rows] = step.xy_m
        known.append(knows[staying])
    return Flood(known, direct[staying], everyone[staying], xy_m[staying])


def staying_tracks_m(
    window: Sequence[Step] | Sequence[Snapshot], steps: Iterable[int] | None = None
) -> Floats:
    """Return, by step and vehicle, where those are that stay through a window, in the order of `Flood`.

    With `steps`, only those of the window's steps are returned.
    """
    everyone, appearances = np.unique(np.concatenate([step.vehicles for step in window]), return_counts=True)
    staying = everyone[appearances == len(window)]
    chosen = (window[at] for at in (range(len(window)) if steps is None else steps))
    orders = ((step, np.argsort(step.vehicles)) for step in chosen)
    return np.array(
        [step.xy_m[order[np.searchsorted(step.vehicles, staying, sorter=order)]] for step, order in orders]
    )


_BUFFER = 200_000


class Reached(NamedTuple):
    """The vehicles of one window, in groups that the same possible units would reach."""

    units: Lists
    """By group, the rows of the units that would reach it."""
    vehicles: Floats
    """By group, the number of its vehicles, each counted by its worth."""
    marks: NDArray[np.uint64]
    """A hash of each group's units, whatever their order."""


def vehicle_covers(windows: Iterable[Reached], site_count: int) -> CoverSets:
    """Return the cover sets over all windows. Vehicles that the same units reach are one weighted element."""
    numbers: dict[int, int] = {}
    weights: list[float] = []
    parts, sizes = [], np.zeros(2 * site_count, np.int64)
    for units, vehicles, marks in windows:
        fresh = []
        for group, (mark, count) in enumerate(zip(marks.tolist(), vehicles.tolist(), strict=True)):
            if numbers.setdefault(mark, len(weights)) == len(weights):
                weights.append(0)
                fresh.append(group)
            weights[numbers[mark]] += count
        rows = np.array(fresh, np.int64)
        parts.append(Lists(starts_of(np.diff(units.starts)[rows]), units.values[spans(units.starts, rows)]))
        sizes += np.bincount(parts[-1].values, minlength=len(sizes))
        refuse_long_lists(sizes.sum())

    starts, first = starts_of(sizes), 0
    ends, elements = starts[:-1].copy(), np.empty(starts[-1], np.int32)
    for part in parts:
        _file_by_unit(part, first, ends, elements)
        first += len(part.starts) - 1
    values: Floats = np.array(weights, float)
    return CoverSets(starts, elements, values)


def reached_in(
    window: Sequence[Step],
    heard_by: Callable[[Floats], Lists],
    unit_marks: NDArray[np.uint64],
    worth: Callable[[Floats], Floats] | None = None,
) -> Reached:
    """Return which units would reach the vehicles that stay through a window.

    Vehicles are grouped as at the window's last step, and groups are in the order of their vehicles' ids.
    `heard_by` is from `Radio.listener`, and `unit_marks` from `new_unit_marks`. `worth` says how many times
    a vehicle counts, from where it is at the last step; without it each counts once.
    """
    counts = np.array([len(step.vehicles) for step in window])
    firsts, vehicles = starts_of(counts), np.concatenate([step.vehicles for step in window])
    members = np.concatenate(
        [*(step.run_starts + at for step, at in zip(window, firsts, strict=False)), firsts[-1:]]
    )
    groups = np.repeat(np.arange(len(members) - 1), np.diff(members))
    order = np.argsort(vehicles, kind="stable")
    is_same = vehicles[order[1:]] == vehicles[order[:-1]]
    earlier = np.full(len(vehicles), -1)
    earlier[order[1:][is_same]] = groups[order[:-1][is_same]]

    ends = np.flatnonzero(np.append(~is_same, True))
    staying = order[ends[np.diff(ends, prepend=-1) == len(window)]]
    xy_m = np.concatenate([step.xy_m for step in window])
    lasts, places, members_of = np.unique(groups[staying], return_index=True, return_inverse=True)
    weights = np.bincount(members_of, worth(xy_m[staying]) if worth else None).astype(np.float64)
    lasts, weights = lasts[np.argsort(places)], weights[np.argsort(places)]

    # Vehicle by vehicle, since much the same sites are then looked up many times running.
    heard = heard_by(xy_m[order])
    heard_rows = np.argsort(order) + np.array([[0], [len(order)]])
    scratch = np.full(len(members), -1), np.full(len(unit_marks), -1), np.empty(len(members), np.int64)
    sizes, units = fill_rows(
        lambda *room: _trace_back(members, earlier, heard, heard_rows, scratch, *room),
        lasts,
        np.empty(len(unit_marks) + _BUFFER, np.int32),
    )
    starts, sums = starts_of(sizes), np.zeros(len(units) + 1, np.uint64)
    np.cumsum(unit_marks[units], out=sums[1:])
    return Reached(Lists(starts, units), weights, sums[starts[1:]] - sums[starts[:-1]])


def new_unit_marks(site_count: int) -> NDArray[np.uint64]:
    """Return a random 64-bit *mark* for each possible unit. A set of units is hashed by their sum."""
    return np.random.default_rng(0).integers(2**64, size=2 * site_count, dtype=np.uint64)


@kernel
def _trace_back(
    members: Ints,
    earlier: Ints,
    heard: Lists,
    heard_rows: Ints,
    scratch: tuple[Ints, Ints, Ints],
    lasts: Ints,
    sizes: Ints,
    units: Ints,
) -> int:
    """List the units that reach each of some last groups.

    An *appearance* is a vehicle at a step. Group g is the appearances `members[g]:members[g + 1]`; each has
    the vehicle's `earlier` group or -1, and a row of `heard` for each kind.
    """
    (group_seen, unit_seen, stack), count = scratch, 0
    for at, last in enumerate(lasts):
        if count + len(unit_seen) > len(units):
            return at
        first, waiting = count, 1
        stack[0] = group_seen[last] = last
        while waiting:
            waiting -= 1
            group = stack[waiting]
            for appearance in range(members[group], members[group + 1]):
                if earlier[appearance] >= 0 and group_seen[earlier[appearance]] != last:
                    stack[waiting], group_seen[earlier[appearance]] = earlier[appearance], last
                    waiting += 1
                for kind in range(2):
                    row = heard_rows[kind, appearance]
                    for site in heard.values[heard.starts[row] : heard.starts[row + 1]]:
                        unit = kind * (len(unit_seen) // 2) + site
                        if unit_seen[unit] != last:
                            unit_seen[unit], units[count] = last, unit
                            count += 1
        sizes[at] = count - first
    return len(lasts)


@kernel
def _file_by_unit(part: Lists, first: int, ends: Ints, elements: Ints) -> None:
    """Transpose lists of units by element: append each element, numbered from `first`, to its units' rows."""
    for element in range(len(part.starts) - 1):
        for unit in part.values[part.starts[element] : part.starts[element + 1]]:
            elements[ends[unit]] = first + element
            ends[unit] += 1
