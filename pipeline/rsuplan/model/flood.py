"""Flooding (epidemic routing): how a message spreads over the vehicles of a trace.

All units broadcast from the start. At each step an equipped vehicle gets the message if it hears a unit, or
by any number of hops from an informed vehicle, and it carries the message on. A *window* is the steps from
one start time to the delay bound.

Many layouts are played at once: what a vehicle knows is a row of flags, one for each layout.
"""

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from rsuplan.errors import InputError
from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.model.problem import TOLERANCE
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
    for every layout, and those equipped at a lower share are among those at a higher one.
    """

    share: float
    seed: int
    draw: int = 0

    def equipped(self, vehicles: NDArray[np.uint64]) -> NDArray[np.bool_]:
        """Return which of these vehicles are equipped."""
        salt, odd = np.random.SeedSequence([self.seed, self.draw]).generate_state(2, np.uint64)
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
class Spread:
    """The result of a flood, for the vehicles that are on the map throughout its window."""

    known: list[NDArray[Any]]
    """For each step, by vehicle and layout, whether the vehicle has the message."""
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

    Each step's equipped vehicles are prepared once. A window with a step that has none is left out.
    """
    pending = deque(starts)
    window: deque[tuple[int, Prepared]] = deque(maxlen=length)
    for snapshot in snapshots:
        while pending and pending[0] + length <= snapshot.step:  # its last step had no vehicle
            pending.popleft()
        if not pending:
            return
        if snapshot.step < pending[0] or not (equipped := equipment.equipped(snapshot.vehicles)).any():
            continue
        with_radio = Snapshot(snapshot.step, snapshot.vehicles[equipped], snapshot.xy_m[equipped])
        window.append((with_radio.step, prepare(with_radio)))
        if len(window) == length and (window[0][0], with_radio.step) == (pending[0], pending[0] + length - 1):
            yield [prepared for _, prepared in window]


def link_step(snapshot: Snapshot, radio: Radio, listen: Listener | None = None) -> Step:
    """Work out which vehicles reach each other and, with a listener, which units they hear."""
    labels = radio.groups(snapshot.xy_m)
    order = np.argsort(labels, kind="stable")
    run_starts = np.flatnonzero(np.diff(labels[order], prepend=-1))
    xy_m = snapshot.xy_m[order]
    return Step(snapshot.vehicles[order], xy_m, run_starts, listen(xy_m) if listen else None)


def each_layout(radio: Radio, xy_m: Floats, layouts: Sequence[Units]) -> Listener:
    """Return a `Listener` that tells, by vehicle and layout, whether the vehicle hears a unit."""
    sites, kinds = map(np.concatenate, zip(*layouts, strict=True))
    distinct, places = np.unique(sites, return_inverse=True)
    unit_counts = [len(layout_sites) for layout_sites, _ in layouts]
    members = np.zeros((2, len(distinct), len(layouts)), np.float32)
    members[kinds, places, np.repeat(np.arange(len(layouts)), unit_counts)] = 1
    heard_by, members = radio.listener(xy_m[distinct]), np.hstack(list(members))

    def listen(vehicles_m: Floats) -> Bools:
        count, (starts, heard) = len(vehicles_m), heard_by(vehicles_m)
        ones = np.ones(len(heard), np.float32)
        told = sparse.csr_array((ones, heard, starts), shape=(2 * count, len(distinct))) @ members
        return np.asarray(told[:count, : len(layouts)] + told[count:, len(layouts) :] > 0)

    return listen


def play(window: list[Step]) -> Spread | None:
    """Flood one window, for the layouts of `each_layout`. Returns None if no vehicle stays throughout."""
    everyone, appearances = np.unique(np.concatenate([step.vehicles for step in window]), return_counts=True)
    staying = appearances == len(window)
    if not staying.any():
        return None
    knows = np.zeros((len(everyone), window[0].heard.shape[1]), window[0].heard.dtype)
    xy_m = np.zeros((len(everyone), 2))
    known = []
    for step in window:
        rows = np.searchsorted(everyone, step.vehicles)
        shared = np.bitwise_or.reduceat(knows[rows] | step.heard, step.run_starts)
        knows[rows] = np.repeat(shared, np.diff(step.run_starts, append=len(rows)), axis=0)
        xy_m[rows] = step.xy_m
        known.append(knows[staying])
    return Spread(known, xy_m[staying])
