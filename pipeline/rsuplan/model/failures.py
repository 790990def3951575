"""Single-failure analysis: what a layout loses when one unit fails, with the units that relay through it."""

import heapq
import math
from dataclasses import dataclass

import numpy as np

from rsuplan.kernels.arrays import Ints
from rsuplan.model.problem import CABLED, CoverSets, Hearing


@dataclass(frozen=True)
class Loss:
    """What one unit's failure costs: other units that lose their link, and segments no longer covered."""

    units_cut_off: int
    segments_lost: int


def losses(
    hearing: Hearing, covers: CoverSets, sites: Ints, kinds: Ints, *, max_hops: int | None
) -> list[Loss]:
    """Return the loss for each unit of a layout whose units are all linked. Relays reroute where they can."""
    if len(sites) == 0:
        return []
    relays = _RelayGraph(hearing, sites, kinds, math.inf if max_hops is None else max_hops)
    rows = [covers.row(row) for row in kinds * len(hearing.xy_m) + sites]
    covering = np.bincount(np.concatenate(rows), minlength=len(covers.weights))
    found = []
    for unit in range(len(sites)):
        cut_off = relays.cut_off_without(unit)
        elements, gone = np.unique(
            np.concatenate([rows[other] for other in (unit, *cut_off)]), return_counts=True
        )
        found.append(Loss(len(cut_off), int((covering[elements] == gone).sum())))
    return found


class _RelayGraph:
    """Which units of a layout can relay to which, with a breadth-first tree from the cabled ones."""

    def __init__(self, hearing: Hearing, sites: Ints, kinds: Ints, hop_limit: float) -> None:
        self._hop_limit = hop_limit
        wireless = (kinds != CABLED).tolist()
        wireless_at = np.full(len(hearing.xy_m), -1)
        wireless_at[sites[wireless]] = np.flatnonzero(wireless)
        reached = (wireless_at[hearing.links.row(row)] for row in kinds * len(wireless_at) + sites)
        self._receivers = [units[units >= 0].tolist() for units in reached]
        self._senders: list[list[int]] = [[] for _ in wireless]
        self._children: list[list[int]] = [[] for _ in wireless]
        self._hops = [math.inf if is_wireless else 0 for is_wireless in wireless]
        queue = np.flatnonzero(kinds == CABLED).tolist()
        for sender in queue:
            for receiver in self._receivers[sender]:
                self._senders[receiver].append(sender)
                if self._hops[receiver] == math.inf:
                    self._hops[receiver] = self._hops[sender] + 1
                    self._children[sender].append(receiver)
                    queue.append(receiver)

    def cut_off_without(self, failed: int) -> set[int]:
        """Return the units that no chain within the hop limit reaches once one unit has failed.

        Only the failed unit's descendants in the tree need a new chain.
        """
        subtree = [failed]
        for unit in subtree:
            subtree += self._children[unit]
        affected = set(subtree)
        queue: list[tuple[float, int]] = []
        for unit in subtree[1:]:
            intact_hops = (self._hops[sender] for sender in self._senders[unit] if sender not in affected)
            heapq.heappush(queue, (min(intact_hops, default=math.inf) + 1, unit))
        waiting = affected - {failed}
        while queue:
            hops, unit = heapq.heappop(queue)
            if unit in waiting and hops <= self._hop_limit and hops < math.inf:
                waiting.remove(unit)
                for receiver in waiting.intersection(self._receivers[unit]):
                    heapq.heappush(queue, (hops + 1, receiver))
        return waiting
