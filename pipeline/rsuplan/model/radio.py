"""The radio rule: who hears whom, and who can relay to whom. Nothing else works that out from distances.

A sender is heard out to its range where the straight line is clear of buildings and of the ground, and out to
a much shorter *blocked range*, by reflection and diffraction, where it is not. It can relay on a clear line
only: a blocked path works about half the time, and its failure would cut off every unit further down the
chain. That is the radio model `sight`. The paper's model, `disc`, is the same on open, flat ground.

A relay link may also be asked to have *room*. With a margin of m dB, and slacks a and b within which its two
units may end up, a link of length l from a sender of range r needs

    l + a + b ≤ r · 10^(-m / 20)

since free space loses 20 dB for ten times the distance. Its line must stay clear for every such move.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import shapely

from rsuplan.kernels.arrays import Bools, Floats, Ints, Lists, starts_of
from rsuplan.kernels.compiled import in_threads, inline_kernel, kernel
from rsuplan.kernels.lists import Fill, build_lists, fill_rows
from rsuplan.model.ground import (
    FLAT_GROUND,
    Antenna,
    Ground,
    height_and_slope,
    passes_ground,
    shorten_to_ground,
)
from rsuplan.model.nearby import PointIndex, index_points, points_within
from rsuplan.model.obstacles import (
    CLEARANCE_M,
    NO_HORIZONS,
    OPEN_GROUND,
    SECTORS,
    Horizons,
    Obstacles,
    horizons_of,
    is_inside,
    passes_to,
    passes_walls,
    passes_walls_with_slack,
)
from rsuplan.model.problem import (
    KINDS,
    TOLERANCE,
    Hearing,
    Masts,
    checked_positions,
    refuse_long_lists,
    require,
)

_CIRCLE_POINTS = 64
_LARGEST_DRAWN_M = 1e6  # a range meant as "unlimited" would run off the projection, and off the Earth
_RAYS = 1440
_DRAWN_TO_M = 0.5
_BUFFER = 100_000
_PAIRS_A_BATCH = 50_000
_ROWS_A_BATCH = 500


@dataclass(frozen=True, eq=False)
class Radio:
    """How far units and vehicles are heard.

    Attributes:
        range_m: A cabled and a wireless unit's range on a clear line.
        vehicle_range_m: A vehicle's range on a clear line.
        obstacles: The buildings that block a line.
        given_blocked_m: The blocked range of a cabled unit, a wireless one and a vehicle; None for the usual.
        ground: The hills that block a line.
        unit_height_m: A unit's antenna above the ground, where its site gives none.
        vehicle_height_m: A vehicle's antenna above the ground.
        slack_m: How far from its site a new unit may end up, with its links still holding.
        link_margin_db: The power that a relay link has to spare.
        off_street: Land that a link with room may not cross, because the buildings are only a guess.
        vehicles_relay: Whether vehicles pass a warning on. If not, each is warned only by a unit.
    """

    range_m: tuple[float, float]
    vehicle_range_m: float = 0.0
    obstacles: Obstacles = OPEN_GROUND
    given_blocked_m: tuple[float | None, float | None, float | None] = (None, None, None)
    ground: Ground = FLAT_GROUND
    unit_height_m: float = 6.0
    vehicle_height_m: float = 1.5
    slack_m: float = 0.0
    link_margin_db: float = 0.0
    off_street: Obstacles = OPEN_GROUND
    vehicles_relay: bool = True

    def __post_init__(self) -> None:
        valid = len(self.range_m) == len(KINDS) and all(0 <= radius < math.inf for radius in self.range_m)
        require(valid, f"range_m is {self.range_m}. Give two ranges, finite and at least 0.")
        object.__setattr__(self, "range_m", tuple(map(float, self.range_m)))

    @property
    def is_disc(self) -> bool:
        """Whether nothing blocks any line, so that every sender is heard within a disc."""
        return len(self.obstacles.walls) == 0 and not self.ground.is_known

    @property
    def needs_room(self) -> bool:
        """Whether a relay link needs more than a clear line within range."""
        return self.slack_m > 0 or self.link_margin_db > 0

    @property
    def blocked_range_m(self) -> tuple[float, float]:
        """How far a cabled and a wireless unit are heard when a building is in the way."""
        return self._blocked_m(0, self.range_m[0]), self._blocked_m(1, self.range_m[1])

    @property
    def vehicle_blocked_range_m(self) -> float:
        """How far a vehicle is heard when a building is in the way."""
        return self._blocked_m(2, self.vehicle_range_m)

    def _blocked_m(self, sender: int, range_m: float) -> float:
        given_m = self.given_blocked_m[sender]
        return float(usual_blocked_range_m(range_m) if given_m is None else min(given_m, range_m))

    def weakened(self, loss_db: float) -> "Radio":
        """Return the rule with every signal weaker. Links use up their margin before they grow shorter.

        A clear line loses 20 dB for ten times the distance, and a blocked one twice that.
        """
        clear, blocked = 10 ** (-loss_db / 20), 10 ** (-loss_db / 40)
        cabled_m, wireless_m = self.blocked_range_m
        return replace(
            self,
            range_m=(clear * self.range_m[0], clear * self.range_m[1]),
            vehicle_range_m=clear * self.vehicle_range_m,
            given_blocked_m=(
                blocked * cabled_m,
                blocked * wireless_m,
                blocked * self.vehicle_blocked_range_m,
            ),
            link_margin_db=max(self.link_margin_db - loss_db, 0.0),
        )

    def antennas_m(self, xy_m: Floats, heights_m: Floats | float | None = None) -> Floats:
        """Return the x, y and altitude of antennas at heights above the ground; a unit's for None or NaN."""
        heights_m = np.nan_to_num(np.nan if heights_m is None else heights_m, nan=self.unit_height_m)
        xy_m = checked_positions(xy_m)
        return np.column_stack([xy_m, self.ground.height_m(xy_m) + heights_m])

    def clear(self, units_m: Floats, receivers_m: Floats, heights_m: Floats | float | None = None) -> Bools:
        """Return which lines from a unit to a vehicle are clear, however long. `heights_m` are the units'."""
        starts_m, ends_m = (
            self.antennas_m(units_m, heights_m),
            self.antennas_m(receivers_m, self.vehicle_height_m),
        )
        require(len(starts_m) == len(ends_m), "Each line needs a start and an end.")
        clear = np.empty(len(starts_m), np.bool_)

        def test(first: int) -> None:
            part = slice(first, first + _PAIRS_A_BATCH)
            _test_lines(
                self.obstacles, self.ground, starts_m[part], ends_m[part], _scratch(0)[1], clear[part]
            )

        if len(clear) <= _PAIRS_A_BATCH:
            test(0)
        else:
            list(in_threads(test, range(0, len(clear), _PAIRS_A_BATCH)))
        return clear

    def margins_db(self, kinds: Ints, lengths_m: Floats) -> Floats:
        """Return the power that links of these lengths, from senders of these kinds, have to spare."""
        return np.asarray(20 * np.log10(np.take(self.range_m, kinds) / np.maximum(lengths_m, 1.0)))

    def heard(self, units_m: Floats, kinds: Ints, receivers_m: Floats) -> Bools:
        """Return, for each unit, whether the receiver at the same index hears it."""
        is_clear = self.clear(units_m, receivers_m)
        ranges_m = np.where(is_clear, np.take(self.range_m, kinds), np.take(self.blocked_range_m, kinds))
        return np.asarray(np.hypot(*(receivers_m - units_m).T) <= ranges_m + TOLERANCE)

    def hearing(self, xy_m: Floats, rows: Ints | None = None, masts: Masts | None = None) -> Hearing:
        """Return the table of who hears whom among sites: for every possible unit, or for these rows.

        A site on a road hears at a vehicle's height, and any other at its own antenna's. Where links need
        room, they are listed only between the sites of the rows.
        """
        xy_m, count = checked_positions(xy_m), len(xy_m)
        masts = masts or Masts(np.full(count, np.nan), np.zeros(count, np.bool_), np.ones(count, np.bool_))
        rows = np.arange(2 * count) if rows is None else np.unique(np.asarray(rows, np.int64))
        index, units_m = index_points(xy_m), self.antennas_m(xy_m, masts.height_m)
        receivers_m = self.antennas_m(xy_m, np.where(masts.on_road, self.vehicle_height_m, masts.height_m))
        hears = links = build_lists(
            lambda: self._fill(index, NO_HORIZONS, receivers_m, units_m),
            rows,
            row_count=2 * count,
            longest=count,
            check=refuse_long_lists,
        )
        if not self.is_disc or self.needs_room:
            relays = hears.values >= 0
            if self.needs_room:
                slacks_m = np.full(count, np.nan)
                slacks_m[rows % count] = np.where(masts.is_fixed, 0.0, self.slack_m)[rows % count]
                self._demand_room(hears, units_m, slacks_m, relays)
            links = Lists(starts_of(relays)[hears.starts], hears.values[relays])
            hears = Lists(hears.starts, np.maximum(hears.values, ~hears.values))
        return Hearing(xy_m, hears, links, self.range_m)

    def _demand_room(self, hears: Lists, units_m: Floats, slacks_m: Floats, relays: Bools) -> None:
        """Clear `relays` for each pair that has no room, and for receivers whose slack is NaN."""
        reaches_m = np.array(self.range_m) * 10 ** (-self.link_margin_db / 20)
        blockers = self.obstacles, self.off_street, self.ground

        def test(first: int) -> None:
            rows = first, min(first + _ROWS_A_BATCH, 2 * len(units_m))
            _test_room(*blockers, hears, units_m, slacks_m, reaches_m, rows, _scratch(0)[1], relays)

        list(in_threads(test, range(0, 2 * len(units_m), _ROWS_A_BATCH)))

    def hearing_of(self, xy_m: Floats, sites: Ints, kinds: Ints, masts: Masts | None = None) -> Hearing:
        """Return the table of who hears whom among sites, filled in for the units of one layout only."""
        return self.hearing(xy_m, kinds * len(xy_m) + sites, masts)

    def listener(self, sites_m: Floats, heights_m: Floats | None = None) -> Callable[[Floats], Lists]:
        """Return a function that lists, for vehicles' positions, the sites from which each would hear a unit.

        Row `kind * vehicles + vehicle` of its result has the sites for that vehicle and that kind of unit.
        """
        index, units_m = index_points(sites_m), self.antennas_m(sites_m, heights_m)
        horizons = horizons_of(self.obstacles, index.xy_m, max(self.range_m))

        def heard_by(vehicles_m: Floats) -> Lists:
            fill = self._fill(index, horizons, units_m, self.antennas_m(vehicles_m, self.vehicle_height_m))
            buffer = np.empty(len(sites_m) + _BUFFER, np.int32)
            sizes, values = fill_rows(fill, np.arange(2 * len(vehicles_m)), buffer)
            return Lists(starts_of(sizes), values if self.is_disc else np.maximum(values, ~values))

        return heard_by

    def reach(self, sites_m: Floats, heights_m: Floats, vehicles_m: Floats) -> Lists:
        """Return the vehicles that would hear each possible unit, in row `kind * sites + site`.

        This is `listener` the other way round, and quicker where the vehicles far outnumber the sites.
        """
        index, units_m = index_points(vehicles_m), self.antennas_m(sites_m, heights_m)
        antennas_m = self.antennas_m(vehicles_m, self.vehicle_height_m)
        starts, values = build_lists(
            lambda: self._fill(index, NO_HORIZONS, antennas_m, units_m),
            np.arange(2 * len(sites_m)),
            row_count=2 * len(sites_m),
            longest=len(vehicles_m),
            check=refuse_long_lists,
        )
        return Lists(starts, np.maximum(values, ~values, out=values))

    def groups(self, vehicles_m: Floats) -> Ints:
        """Label vehicles so that those which reach each other, by any number of hops, have the same label."""
        labels = np.arange(len(vehicles_m))
        if not self.vehicles_relay:
            return labels
        ranges_m = float(self.vehicle_range_m), self.vehicle_blocked_range_m
        antennas_m = self.antennas_m(vehicles_m, self.vehicle_height_m)
        _join_groups(
            index_points(vehicles_m),
            self.obstacles,
            self.ground,
            antennas_m,
            ranges_m,
            _scratch(len(labels)),
            labels,
        )
        return labels

    def shapes(self, units_m: Floats, kinds: Ints, heights_m: Floats | None = None) -> Any:
        """Return the polygon within which each unit is heard. It ends where a rise first hides a vehicle."""
        angles = np.linspace(0, 2 * np.pi, _CIRCLE_POINTS if self.is_disc else _RAYS, endpoint=False)
        rays = np.column_stack([np.cos(angles), np.sin(angles)])
        radii_m = np.minimum(np.array(self.range_m)[kinds], _LARGEST_DRAWN_M)
        if self.is_disc:
            return shapely.polygons(units_m[:, None] + radii_m[:, None, None] * rays)

        in_plan, antennas_m = replace(self, ground=FLAT_GROUND), self.antennas_m(units_m, heights_m)

        def shape(unit: int) -> Any:
            least_m = min(max(self.blocked_range_m[kinds[unit]], _DRAWN_TO_M), radii_m[unit])
            lengths_m = in_plan._clear_lengths_m(units_m[unit], rays, least_m, radii_m[unit])
            if self.ground.is_known:
                shorten_to_ground(
                    self.ground, tuple(antennas_m[unit]), rays, self.vehicle_height_m, lengths_m
                )
                lengths_m = np.maximum(lengths_m, least_m)
            return shapely.simplify(shapely.polygons(units_m[unit] + lengths_m[:, None] * rays), _DRAWN_TO_M)

        return np.array(list(in_threads(shape, range(len(kinds)))), object)

    def _clear_lengths_m(self, place_m: Floats, rays: Floats, least_m: float, most_m: float) -> Floats:
        """Find by bisection how far each ray is clear, within limits."""
        lengths_m, step_m = np.full(len(rays), least_m), most_m - least_m
        starts_m = np.tile(place_m, (len(rays), 1))
        going = np.flatnonzero(self.clear(starts_m, place_m + least_m * rays))
        while step_m > _DRAWN_TO_M / 2:
            tried_m = np.minimum(lengths_m[going] + step_m, most_m)
            clear = self.clear(starts_m[going], place_m + tried_m[:, None] * rays[going])
            lengths_m[going[clear]] = tried_m[clear]
            step_m /= 2
        return lengths_m

    def _fill(self, index: PointIndex, horizons: Horizons, indexed_m: Floats, points_m: Floats) -> Fill:
        ranges_m, scratch = (self.range_m, self.blocked_range_m), _scratch(len(index.points))
        return partial(
            _fill_reach, index, self.obstacles, horizons, self.ground, indexed_m, points_m, ranges_m, scratch
        )


def usual_blocked_range_m(range_m: float) -> float:
    """Return the default range behind buildings for a range on a clear line: 3 √range, in metres.

    Loss behind buildings grows twice as fast in decibels. That gives 95 m for 1,000 m, and 52 m for 300 m.
    """
    return min(3 * math.sqrt(range_m), range_m)


def hearing_from_pairs(xy_m: Floats, rows: Ints, receivers: Ints, relays: Bools) -> Hearing:
    """Return the table of who hears whom from listed pairs: unit `rows[i]` is heard at `receivers[i]`.

    Every unit is also heard at its own site. `relays` flags the pairs that are links too. The order of the
    pairs does not matter, and one that is listed twice relays if either listing says so.
    """
    xy_m = checked_positions(xy_m)
    count, order = len(xy_m), index_points(xy_m).points
    every_row = np.arange(2 * count)
    rows = np.concatenate([rows, every_row])
    receivers = np.concatenate([receivers, every_row % max(count, 1)])
    keys = rows * count + np.argsort(order)[receivers]

    def lists(chosen: Ints) -> Lists:
        chosen = np.sort(chosen)  # np.unique hashes, which is slow and large on a city's table
        senders, ranks = np.divmod(chosen[np.diff(chosen, prepend=-1) != 0], max(count, 1))
        return Lists(np.searchsorted(senders, np.arange(2 * count + 1)), order[ranks].astype(np.int32))

    apart_m = np.hypot(*(xy_m[rows % max(count, 1)] - xy_m[receivers]).T)
    cabled_m, wireless_m = (
        float(apart_m[of_kind].max(initial=0)) for of_kind in (rows < count, rows >= count)
    )
    relayed = keys[np.concatenate([relays, np.ones(2 * count, np.bool_)])]
    return Hearing(xy_m, lists(keys), lists(relayed), (cabled_m, wireless_m))


@inline_kernel
def _is_within(east_m: float, north_m: float, range_m: float) -> bool:
    return east_m * east_m + north_m * north_m <= (range_m + TOLERANCE) ** 2


@kernel
def _fill_reach(
    index: PointIndex,
    obstacles: Obstacles,
    horizons: Horizons,
    ground: Ground,
    indexed_m: Floats,
    points_m: Floats,
    ranges_m: tuple[tuple[float, float], tuple[float, float]],
    scratch: tuple[Ints, Ints],
    rows: Ints,
    sizes: Ints,
    values: Ints,
) -> int:
    """List the indexed points in reach of each row `kind * points + point`, while the buffer has room.

    `indexed_m` and `points_m` are the antennas at both ends. A point that is heard only on a blocked line is
    written as `~other`. Returns how many rows were written.
    """
    (near, last_blockers), count = scratch, 0
    can_block = len(obstacles.walls) > 0 or len(ground.heights_m) > 0
    for at, row in enumerate(rows):
        if count + len(index.points) > len(values):
            return at
        kind, point = divmod(row, len(points_m))
        x_m, y_m, first = points_m[point, 0], points_m[point, 1], count
        outdoors = not is_inside(obstacles, x_m, y_m)
        for other in near[: points_within(index, x_m, y_m, ranges_m[0][kind], near)]:
            values[count] = other
            if can_block:
                to_x_m, to_y_m = index.xy_m[other, 0], index.xy_m[other, 1]
                is_here = to_x_m == x_m and to_y_m == y_m
                if not (
                    is_here
                    or (
                        outdoors
                        and passes_to(obstacles, horizons, x_m, y_m, index.xy_m, other, last_blockers)
                        and passes_ground(ground, _antenna(points_m, point), _antenna(indexed_m, other), 0.0)
                    )
                ):
                    if not _is_within(to_x_m - x_m, to_y_m - y_m, ranges_m[1][kind]):
                        continue
                    values[count] = ~other
            count += 1
        sizes[at] = count - first
    return len(rows)


@kernel
def _test_lines(
    obstacles: Obstacles, ground: Ground, starts_m: Floats, ends_m: Floats, last_blockers: Ints, clear: Bools
) -> None:
    """Set `clear` for each line that starts outdoors, keeps its distance from walls and passes the ground."""
    for line in range(len(clear)):
        x_m, y_m = starts_m[line, 0], starts_m[line, 1]
        passes = passes_walls(obstacles, x_m, y_m, ends_m[line, 0], ends_m[line, 1], last_blockers)
        passes = passes and passes_ground(ground, _antenna(starts_m, line), _antenna(ends_m, line), 0.0)
        clear[line] = passes and not is_inside(obstacles, x_m, y_m)


@kernel
def _test_room(
    obstacles: Obstacles,
    off_street: Obstacles,
    ground: Ground,
    hears: Lists,
    units_m: Floats,
    slacks_m: Floats,
    reaches_m: Floats,
    rows: tuple[int, int],
    last_blockers: Ints,
    relays: Bools,
) -> None:
    """Clear `relays` where a clear line of a range of rows is too long, or could be blocked by a move."""
    for row in range(rows[0], rows[1]):
        kind, one = divmod(row, len(units_m))
        for pair in range(hears.starts[row], hears.starts[row + 1]):
            other = hears.values[pair]
            if not relays[pair] or other == one:
                continue
            line_m = units_m[one, 0], units_m[one, 1], units_m[other, 0], units_m[other, 1]
            slacks = slacks_m[one], slacks_m[other]
            length_m = math.sqrt((line_m[2] - line_m[0]) ** 2 + (line_m[3] - line_m[1]) ** 2)
            relays[pair] = (
                length_m + slacks[0] + slacks[1] <= reaches_m[kind] + TOLERANCE
                and passes_walls(off_street, line_m[0], line_m[1], line_m[2], line_m[3], last_blockers)
                and passes_walls_with_slack(obstacles, line_m, slacks)
                and passes_ground(
                    ground,
                    _lowest_antenna(ground, units_m, one, slacks[0]),
                    _lowest_antenna(ground, units_m, other, slacks[1]),
                    max(slacks),
                )
            )


@inline_kernel
def _antenna(antennas_m: Floats, which: int) -> Antenna:
    return antennas_m[which, 0], antennas_m[which, 1], antennas_m[which, 2]


@inline_kernel
def _lowest_antenna(ground: Ground, units_m: Floats, unit: int, slack_m: float) -> Antenna:
    """Return a unit's antenna as low as its slack can put it, less the line's clearance from the ground."""
    x_m, y_m, altitude_m = _antenna(units_m, unit)
    if len(ground.heights_m) == 0:
        return x_m, y_m, altitude_m
    foot_m, slope = height_and_slope(ground, x_m, y_m)
    return x_m, y_m, altitude_m - slack_m * slope - min(CLEARANCE_M, (altitude_m - foot_m) / 2)


@inline_kernel
def _find_root(parents: Ints, member: int) -> int:
    """Return the root of a member's set in a union-find forest, halving the path to it."""
    while parents[member] != member:
        parents[member] = parents[parents[member]]
        member = parents[member]
    return member


@kernel
def _join_groups(
    index: PointIndex,
    obstacles: Obstacles,
    ground: Ground,
    antennas_m: Floats,
    ranges_m: tuple[float, float],
    scratch: tuple[Ints, Ints],
    parents: Ints,
) -> None:
    """Label the connected components of vehicles that hear each other in `parents`, by union-find."""
    near, last_blockers = scratch
    for one in range(len(parents)):
        x_m, y_m = index.xy_m[one, 0], index.xy_m[one, 1]
        outdoors = not is_inside(obstacles, x_m, y_m)
        for other in near[: points_within(index, x_m, y_m, ranges_m[0], near)]:
            if other > one and _find_root(parents, one) != _find_root(parents, other):
                to_x_m, to_y_m = index.xy_m[other, 0], index.xy_m[other, 1]
                if _is_within(to_x_m - x_m, to_y_m - y_m, ranges_m[1]) or (
                    outdoors
                    and passes_walls(obstacles, x_m, y_m, to_x_m, to_y_m, last_blockers)
                    and passes_ground(ground, _antenna(antennas_m, one), _antenna(antennas_m, other), 0.0)
                ):
                    parents[_find_root(parents, other)] = _find_root(parents, one)
    for one in range(len(parents)):
        parents[one] = _find_root(parents, one)


def _scratch(points: int) -> tuple[Ints, Ints]:
    """Return one thread's working memory: room for `points_within`, and the cache of `passes_walls`."""
    return np.empty(points + 1, np.int64), np.zeros(SECTORS, np.int64)
