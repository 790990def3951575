"""The link rule: who relays to whom, and which units could ever be linked."""

import numpy as np

from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.kernels.compiled import kernel
from rsuplan.model.nearby import SiteIndex, index_sites, sites_in_range
from rsuplan.model.problem import (
    CABLED,
    NO_PARENT,
    UNLINKED,
    checked_positions,
    checked_ranges,
    checked_units,
)

FAR = 1 << 30
"""The hop count where no chain leads."""


@kernel
def _link_outwards(
    index: SiteIndex,
    range_m: tuple[float, float],
    hop_limit: int,
    receives: Bools,
    queue: Ints,
    roots: int,
    hops: Ints,
    senders: Ints,
    near: Ints,
) -> None:
    xy_m = index.xy_m
    end = roots
    for at in range(len(queue)):
        if at == end:
            break
        sender = queue[at]
        next_hop = 1 if at < roots else hops[sender] + 1
        if next_hop > hop_limit:
            break
        for place in range(sites_in_range(index, sender, range_m[0 if at < roots else 1], near)):
            site = near[place]
            if site == sender or not receives[site] or hops[site] < next_hop:
                continue
            if hops[site] == FAR:
                hops[site], senders[site], queue[end] = next_hop, sender, site
                end += 1
            x_m, y_m, rival = xy_m[site, 0], xy_m[site, 1], senders[site]
            own = (xy_m[sender, 0] - x_m) ** 2 + (xy_m[sender, 1] - y_m) ** 2
            best = (xy_m[rival, 0] - x_m) ** 2 + (xy_m[rival, 1] - y_m) ** 2
            if own < best or (own == best and sender < rival):
                senders[site] = sender


def fewest_hops(
    index: SiteIndex, range_m: tuple[float, float], hop_limit: int, cabled: Bools, wireless: Bools
) -> tuple[Ints, Ints]:
    """Return, by site, the hops to a wireless unit there (or FAR) and its nearest sender on such a chain."""
    count = len(cabled)
    roots = np.flatnonzero(cabled)
    queue = np.concatenate([roots, np.empty(count, np.int64)])
    hops, senders = np.full(count, FAR), np.full(count, UNLINKED)
    near = np.empty(count + 1, np.int64)
    _link_outwards(index, range_m, hop_limit, wireless, queue, len(roots), hops, senders, near)
    return hops, senders


def relay_tree(
    xy_m: Floats, kinds: Ints, range_m: tuple[float, float], max_hops: int | None
) -> tuple[Ints, Ints]:
    """Return each unit's hops (0 if cabled, FAR if unlinked) and parent, given the units' own positions."""
    hop_limit = len(kinds) if max_hops is None else min(int(max_hops), len(kinds))
    cabled = kinds == CABLED
    hops, parents = fewest_hops(index_sites(xy_m), range_m, hop_limit, cabled, ~cabled)
    hops[cabled], parents[cabled] = 0, NO_PARENT
    return hops, parents


def relay_parents(
    xy_m: Floats, sites: Ints, kinds: Ints, *, range_m: tuple[float, float], max_hops: int | None = None
) -> Ints:
    """Return, for each unit, the index in `sites` of its nearest sender on a chain of fewest hops.

    A cabled unit gets NO_PARENT, and a wireless unit that no chain reaches gets UNLINKED.
    """
    xy_m = checked_positions(xy_m)
    sites, kinds = checked_units(len(xy_m), sites, kinds)
    return relay_tree(xy_m[sites], kinds, checked_ranges(range_m), max_hops)[1]
