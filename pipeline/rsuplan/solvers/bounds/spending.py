"""The most profitable choice of rows, made smooth: a row is taken in part while its profit is near 0."""

from typing import NamedTuple

import numpy as np

from rsuplan.kernels.arrays import Floats, Ints, starts_of
from rsuplan.kernels.compiled import inner_kernel, kernel
from rsuplan.solvers.bounds.cases import Region

MOST_TRIES = 40
CLOSE_ENOUGH = 0.01


class Groups(NamedTuple):
    """Rows in groups, of each of which from `least` to `most` are taken."""

    starts: Ints
    rows: Ints
    least: Ints
    most: Ints
    bars: Floats
    """The profit at which a row is taken by half. It is 0 unless a limit binds."""


def groups_of(regions: tuple[Region, ...], wireless: Ints) -> Groups:
    """Return a group for each region, and one without limits for the wireless rows."""
    groups = [*regions, Region(wireless, 0, len(wireless))]
    sizes, least, most = np.array([(len(group.sites), group.least, group.most) for group in groups]).T.copy()
    rows = np.concatenate([group.sites for group in groups])
    return Groups(starts_of(sizes), rows, least, most, np.zeros(len(groups)))


@inner_kernel
def _newton(
    at: float, excess: float, slope: float, low: float, high: float, reach: float
) -> tuple[float, float, float]:
    """Return the next try for the root of a falling function, and the interval that holds the root."""
    low, high = (at, high) if excess > 0 else (low, at)
    at += min(max(excess / max(slope, 1e-100), -reach), reach)
    return at if low <= at <= high else (low + high) / 2, low, high


@inner_kernel
def _take(
    groups: Groups,
    group: int,
    scores: Floats,
    costs: Floats,
    price: float,
    temperature: float,
    amounts: Floats,
) -> None:
    """Set the amounts of a group's rows, at the bar that keeps their sum within its limits."""
    least, most, bar = groups.least[group], groups.most[group], groups.bars[group]
    low, high = -np.inf, np.inf
    for attempt in range(MOST_TRIES):
        count = slope = 0.0
        for row in groups.rows[groups.starts[group] : groups.starts[group + 1]]:
            loss = (bar + price * costs[row] - scores[row]) / temperature
            amounts[row] = amount = 0.0 if loss > 16 else 1 / (1 + np.exp(loss))
            count, slope = count + amount, slope + amount * (1 - amount) / temperature
        groups.bars[group] = bar
        excess = count - (most if bar > 0 else least if bar < 0 else min(max(count, least), most))
        if abs(excess) < CLOSE_ENOUGH:
            return
        bar, low, high = _newton(bar, excess, slope, low, high, temperature * 2.0 ** (attempt + 1))
        if bar * groups.bars[group] < 0:
            bar = 0.0


@kernel
def spend(
    groups: Groups,
    scores: Floats,
    costs: Floats,
    sizes: Floats,
    room: float,
    price: float,
    highest: float,
    temperature: float,
    amounts: Floats,
) -> float:
    """Set the amounts of rows whose sizes fill the room, and return the price that leads to them."""
    low, high = 0.0, highest
    for attempt in range(MOST_TRIES):
        used = slope = 0.0
        for group in range(len(groups.bars)):
            _take(groups, group, scores, costs, price, temperature, amounts)
            changes = by_size = by_cost = 0.0
            for row in groups.rows[groups.starts[group] : groups.starts[group + 1]]:
                change = amounts[row] * (1 - amounts[row]) / temperature
                used, slope = used + amounts[row] * sizes[row], slope + change * sizes[row] * costs[row]
                changes, by_size = changes + change, by_size + change * sizes[row]
                by_cost += change * costs[row]
            if groups.bars[group] != 0 and changes > 0:  # the bar gives way as the price rises
                slope -= by_size * by_cost / changes
        if abs(used - room) <= CLOSE_ENOUGH / 10 * room or high - low <= 1e-6 * high:
            break
        price, low, high = _newton(price, used - room, slope, low, high, price * 0.02 * 2.0**attempt)
    return max(price, 1e-12 * highest)
