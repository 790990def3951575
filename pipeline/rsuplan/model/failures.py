"""What is lost when one unit fails, counting the units that relay through it."""

import heapq
import math
from dataclasses import dataclass

import numpy as np

from rsuplan.kernels.arrays import Ints
from rsuplan.model.problem import CABLED, CoverSets, Hearing


@dataclass(frozen=True)
class Loss:
    """The other units that lose their link when one fails, and the segments no longer covered."""

    units_cut_off: int
    segments_lost: int


def losses(
    hearing: Hearing, covers: CoverSets, sites: Ints, kinds: Ints, *, max_hops: int | None
) -> list[Loss]:
    """Return the loss for each unit of a layout whose units are all linked. Relays reroute where they can."""
    if len(sites) == 0:
        return []
    links = _Links(hearing, sites, kinds, math.inf if max_hops is None else max_hops)
    rows = [covers.row(row) for row in kinds * len(hearing.xy_m) + sites]
    covering = np.bincount(np.concatenate(rows), minlength=len(covers.weights))
    found = []
    for unit in range(len(sites)):
        cut_off = links.cut_off_without(unit)
        elements, gone = np.unique(
            np.concatenate([rows[other] for other in (unit, *cut_off)]), return_counts=True
        )
        found.append(Loss(len(cut_off), int((covering[elements] == gone).sum())))
    return found


class _Links:
    """Who can relay to whom, and a tree of fewest hops. Only a failed unit's descendants need a new chain."""

    def __init__(self, hearing: Hearing, sites: Ints, kinds: Ints, limit: float) -> None:
        self._limit = limit
        wireless = (kinds != CABLED).tolist()
        wireless_at = np.full(len(hearing.xy_m), -1)
        wireless_at[sites[wireless]] = np.flatnonzero(wireless)
        reached = (wireless_at[hearing.links.row(row)] for row in kinds * len(wireless_at) + sites)
        self._listeners = [units[units >= 0].tolist() for units in reached]
        self._senders: list[list[int]] = [[] for _ in wireless]
        self._children: list[list[int]] = [[] for _ in wireless]
        self._hops = [math.inf if is_wireless else 0 for is_wireless in wireless]
        queue = np.flatnonzero(kinds == CABLED).tolist()
        for sender in queue:
            for listener in self._listeners[sender]:
                self._senders[listener].append(sender)
                if self._hops[listener] == math.inf:
                    self._hops[listener] = self._hops[sender] + 1
                    self._children[sender].append(listener)
                    queue.append(listener)

    def cut_off_without(self, failed: int) -> set[int]:
        below = [failed]
        for unit in below:
            below += self._children[unit]
        affected = set(below)
        queue = sorted(
            (
                min(
                    (self._hops[sender] for sender in self._senders[unit] if sender not in affected),
                    default=math.inf,
                )
                + 1,
                unit,
            )
            for unit in below[1:]
        )
        waiting = affected - {failed}
        while queue:
            hops, unit = heapq.heappop(queue)
            if unit in waiting and hops <= self._limit and hops < math.inf:
                waiting.remove(unit)
                for listener in waiting.intersection(self._listeners[unit]):
                    heapq.heappush(queue, (hops + 1, listener))
        return waiting
