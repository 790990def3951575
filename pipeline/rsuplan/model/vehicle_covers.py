"""Cover sets whose elements are (start time, vehicle) pairs.

A flood from several units is the union of the floods from each, so reaching the most vehicles is the same
coverage problem as covering the most segments. The units that would reach a vehicle are found by following
the flood backwards from its last group, through the earlier groups of that group's members. So the work
grows with what is in reach, and not with the size of the map.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rsuplan.kernels.arrays import Floats, Ints, Lists, spans, starts_of
from rsuplan.kernels.compiled import kernel
from rsuplan.kernels.lists import fill_rows
from rsuplan.model.flood import Step
from rsuplan.model.problem import CoverSets, refuse_long_lists

_BUFFER = 200_000


class Reached(NamedTuple):
    """The vehicles of one window, in groups that the same possible units would reach."""

    units: Lists
    """By group, the rows of the units that would reach it."""
    vehicles: Ints
    """By group, the number of its vehicles."""
    marks: NDArray[np.uint64]
    """A hash of each group's units, whatever their order."""


def vehicle_covers(windows: Iterable[Reached], site_count: int) -> CoverSets:
    """Return the cover sets over all windows. Vehicles that the same units reach are one weighted element."""
    numbers: dict[int, int] = {}
    weights: list[int] = []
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
    window: Sequence[Step], heard_by: Callable[[Floats], Lists], unit_marks: NDArray[np.uint64]
) -> Reached:
    """Return which units would reach the vehicles that stay through a window.

    Vehicles are grouped as at the window's last step, and groups are in the order of their vehicles' ids.
    `heard_by` is from `Radio.listener`, and `unit_marks` from `new_unit_marks`.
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
    staying = groups[order[ends[np.diff(ends, prepend=-1) == len(window)]]]
    lasts, places, weights = np.unique(staying, return_index=True, return_counts=True)
    lasts, weights = lasts[np.argsort(places)], weights[np.argsort(places)]

    # Vehicle by vehicle, since much the same sites are then looked up many times running.
    heard = heard_by(np.concatenate([step.xy_m for step in window])[order])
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
