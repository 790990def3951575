"""The radio rule: who hears whom, and who can relay to whom. Nothing else works that out from distances.

A sender is heard out to its range, in a straight line. It can relay to whoever hears it.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from rsuplan.kernels.arrays import Bools, Floats, Ints, Lists, starts_of
from rsuplan.kernels.compiled import inline_kernel, kernel
from rsuplan.kernels.lists import Fill, build_lists, fill_rows
from rsuplan.model.nearby import PointIndex, index_points, points_within
from rsuplan.model.problem import KINDS, Hearing, checked_positions, refuse_long_lists, require

_CIRCLE_POINTS = 64
_LARGEST_DRAWN_M = 1e6  # a range meant as "unlimited" would run off the projection, and off the Earth
_BUFFER = 100_000


@kernel
def _fill_reach(
    index: PointIndex,
    points_m: Floats,
    range_m: tuple[float, float],
    near: Ints,
    rows: Ints,
    sizes: Ints,
    values: Ints,
) -> int:
    count = 0
    for at, row in enumerate(rows):
        if count + len(index.points) > len(values):
            return at
        kind, point = divmod(row, len(points_m))
        sizes[at] = points_within(index, points_m[point, 0], points_m[point, 1], range_m[kind], near)
        for other in near[: sizes[at]]:
            values[count] = other
            count += 1
    return len(rows)


@inline_kernel
def _root(parents: Ints, member: int) -> int:
    while parents[member] != member:
        parents[member] = parents[parents[member]]
        member = parents[member]
    return member


@kernel
def _join_groups(index: PointIndex, range_m: float, near: Ints, parents: Ints) -> None:
    for one in range(len(parents)):
        x_m, y_m = index.xy_m[one, 0], index.xy_m[one, 1]
        for other in near[: points_within(index, x_m, y_m, range_m, near)]:
            if other > one and _root(parents, one) != _root(parents, other):
                parents[_root(parents, other)] = _root(parents, one)
    for one in range(len(parents)):
        parents[one] = _root(parents, one)


@dataclass(frozen=True, eq=False)
class Radio:
    """How far units and vehicles are heard.

    Attributes:
        range_m: A cabled and a wireless unit's range.
        vehicle_range_m: A vehicle's.
    """

    range_m: tuple[float, float]
    vehicle_range_m: float = 0.0

    def __post_init__(self) -> None:
        valid = len(self.range_m) == len(KINDS) and all(0 <= radius < math.inf for radius in self.range_m)
        require(valid, f"range_m is {self.range_m}. Give two ranges, finite and at least 0.")
        object.__setattr__(self, "range_m", tuple(map(float, self.range_m)))

    def hearing(self, xy_m: Floats, rows: Ints | None = None) -> Hearing:
        """Return the table of who hears whom among sites: for every possible unit, or for these rows."""
        xy_m = checked_positions(xy_m)
        index, row_count = index_points(xy_m), 2 * len(xy_m)
        heard = build_lists(
            lambda: self._fill(index, xy_m),
            np.arange(row_count) if rows is None else np.unique(np.asarray(rows, np.int64)),
            row_count=row_count,
            longest=len(xy_m),
            check=refuse_long_lists,
        )
        return Hearing(xy_m, heard, heard, self.range_m)

    def hearing_of(self, xy_m: Floats, sites: Ints, kinds: Ints) -> Hearing:
        """Return the table for some units alone."""
        return self.hearing(xy_m, kinds * len(xy_m) + sites)

    def heard_by(self, vehicles_m: Floats, sites: PointIndex) -> Lists:
        """Return, in row `kind * vehicles + vehicle`, the sites from which it hears a unit of that kind."""
        fill = self._fill(sites, checked_positions(vehicles_m))
        buffer = np.empty(len(sites.points) + _BUFFER, np.int32)
        sizes, values = fill_rows(fill, np.arange(2 * len(vehicles_m)), buffer)
        return Lists(starts_of(sizes), values)

    def groups(self, vehicles_m: Floats) -> Ints:
        """Label vehicles so that those which reach each other, by any number of hops, have the same label."""
        labels, near = np.arange(len(vehicles_m)), np.empty(len(vehicles_m) + 1, np.int64)
        _join_groups(index_points(vehicles_m), float(self.vehicle_range_m), near, labels)
        return labels

    def shapes(self, units_m: Floats, kinds: Ints) -> Any:
        """Return the polygon within which each unit is heard."""
        angles = np.linspace(0, 2 * np.pi, _CIRCLE_POINTS, endpoint=False)
        ring = np.column_stack([np.cos(angles), np.sin(angles)])
        radii_m = np.minimum(np.array(self.range_m)[kinds], _LARGEST_DRAWN_M)
        return shapely.polygons(units_m[:, None] + radii_m[:, None, None] * ring)

    def _fill(self, index: PointIndex, points_m: Floats) -> Fill:
        near = np.empty(len(index.points) + 1, np.int64)
        return lambda *room: _fill_reach(index, points_m, self.range_m, near, *room)


def hearing_from_pairs(xy_m: Floats, rows: Ints, receivers: Ints, relays: Bools) -> Hearing:
    """Return the table in which each row is heard at its receiver, and every unit at its own site.

    The order of the pairs does not matter. One that is listed twice relays if either listing says so.
    """
    xy_m = checked_positions(xy_m)
    count, order = len(xy_m), index_points(xy_m).points
    every_row = np.arange(2 * count)
    rows, receivers = (
        np.concatenate([rows, every_row]),
        np.concatenate([receivers, every_row % max(count, 1)]),
    )
    keys = rows * count + np.argsort(order)[receivers]

    def lists(chosen: Ints) -> Lists:
        senders, ranks = np.divmod(np.unique(chosen), max(count, 1))
        return Lists(np.searchsorted(senders, np.arange(2 * count + 1)), order[ranks].astype(np.int32))

    apart_m = np.hypot(*(xy_m[rows % max(count, 1)] - xy_m[receivers]).T)
    cabled_m, wireless_m = (float(apart_m[own].max(initial=0)) for own in (rows < count, rows >= count))
    relayed = keys[np.concatenate([relays, np.ones(2 * count, np.bool_)])]
    return Hearing(xy_m, lists(keys), lists(relayed), (cabled_m, wireless_m))
