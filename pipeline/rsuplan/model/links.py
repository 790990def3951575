"""The link rule: a wireless unit works only if a chain of relays leads to it from a cabled unit.

A cabled unit is always linked. A wireless unit is linked when a linked unit, its *sender*, can relay to its
site. It is the sender's range that counts, and `Hearing.links` lists the sites that it can relay to (see
`radio`). So

    hops(cabled unit) = 0
    hops(wireless unit w) = 1 + the least hops(v) of the units v that can relay to w

and w is linked when hops(w) is finite and at most the hop limit, if there is one. A breadth-first search from
the cabled units finds the hops.

Failures follow from the same rule: a unit that fails takes with it those with no other chain.
"""

import heapq
import math
from dataclasses import dataclass

import numpy as np

from rsuplan.kernels.arrays import Bools, Floats, Ints, Lists
from rsuplan.kernels.compiled import kernel
from rsuplan.model.problem import CABLED, NO_PARENT, UNLINKED, WIRELESS, CoverSets, Hearing, checked_units

FAR = 1 << 30
"""The hop count of a wireless unit that no chain of relays reaches."""


def relay_tree(hearing: Hearing, sites: Ints, kinds: Ints, max_hops: int | None = None) -> tuple[Ints, Ints]:
    """Return each unit's hops, and the index in `sites` of its nearest sender on a chain of fewest hops.

    A cabled unit gets 0 and NO_PARENT, and a wireless unit that no chain reaches gets FAR and UNLINKED.
    """
    count = len(hearing.xy_m)
    sites, kinds = checked_units(count, sites, kinds)
    stands, unit_at = np.zeros((2, count), np.bool_), np.empty(count, np.int64)
    stands[kinds, sites], unit_at[sites] = True, np.arange(len(sites))
    hop_limit = len(sites) if max_hops is None else min(int(max_hops), len(sites))
    site_hops, senders = fewest_hops(hearing, hop_limit, stands[CABLED], stands[WIRELESS], unit_at)
    hops, parents = site_hops[sites], senders[sites]
    parents[hops < FAR] = unit_at[parents[hops < FAR]]
    hops[kinds == CABLED], parents[kinds == CABLED] = 0, NO_PARENT
    return hops, parents


def fewest_hops(
    hearing: Hearing, hop_limit: int, cabled: Bools, wireless: Bools, ranks: Ints | None = None
) -> tuple[Ints, Ints]:
    """Return, by site, the hops to a wireless unit there (or FAR), and the site of its sender.

    `cabled` and `wireless` flag the sites that hold each kind, and a site may be in both. The sender is the
    nearest one on a chain of fewest hops; among equals, the one of lower rank, by default the earlier site.
    """
    count = len(cabled)
    roots = np.flatnonzero(cabled)
    queue = np.concatenate([roots, np.empty(count, np.int64)])
    hops, senders = np.full(count, FAR), np.full(count, UNLINKED)
    ranks = np.arange(count) if ranks is None else ranks
    _breadth_first(hearing.links, hearing.xy_m, hop_limit, ranks, wireless, queue, len(roots), hops, senders)
    return hops, senders


@kernel
def _breadth_first(
    links: Lists,
    xy_m: Floats,
    hop_limit: int,
    ranks: Ints,
    receives: Bools,
    queue: Ints,
    roots: int,
    hops: Ints,
    senders: Ints,
) -> None:
    """Fill in `hops` and `senders`, searching from the `roots` cabled sites that head the `queue`."""
    end = roots
    for at in range(len(queue)):
        if at == end:
            break
        sender = queue[at]
        next_hop = 1 if at < roots else hops[sender] + 1
        if next_hop > hop_limit:
            break
        row = sender if at < roots else len(xy_m) + sender
        for site in links.values[links.starts[row] : links.starts[row + 1]]:
            if site == sender or not receives[site] or hops[site] < next_hop:
                continue
            if hops[site] == FAR:
                hops[site], senders[site], queue[end] = next_hop, sender, site
                end += 1
            x_m, y_m, rival = xy_m[site, 0], xy_m[site, 1], senders[site]
            sender_m2 = (xy_m[sender, 0] - x_m) ** 2 + (xy_m[sender, 1] - y_m) ** 2
            rival_m2 = (xy_m[rival, 0] - x_m) ** 2 + (xy_m[rival, 1] - y_m) ** 2
            if sender_m2 < rival_m2 or (sender_m2 == rival_m2 and ranks[sender] < ranks[rival]):
                senders[site] = sender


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
    rows = [covers.row(row) for row in kinds * len(hearing.xy_m) + sites]
    covering = np.bincount(np.concatenate(rows), minlength=len(covers.weights))
    found = []
    for unit, cut_off in enumerate(cut_off_by_failures(hearing, sites, kinds, max_hops=max_hops)):
        elements, gone = np.unique(
            np.concatenate([rows[other] for other in (unit, *cut_off)]), return_counts=True
        )
        found.append(Loss(len(cut_off), int((covering[elements] == gone).sum())))
    return found


def cut_off_by_failures(
    hearing: Hearing, sites: Ints, kinds: Ints, *, max_hops: int | None
) -> list[set[int]]:
    """Return, for each unit of a layout whose units are all linked, the others that its failure unlinks."""
    relays = _RelayGraph(hearing, sites, kinds, math.inf if max_hops is None else max_hops)
    return [relays.cut_off_without(unit) for unit in range(len(sites))]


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
