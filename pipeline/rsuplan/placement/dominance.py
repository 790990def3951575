"""Dropping the kerb sites that a neighbour dominates, which is about half of them among blocks.

A site dominates another if a unit of either kind there costs the same, is heard at all the road sites where
the other's is, and can relay to all the sites that the other's can. Links between kerb sites of one kind are
symmetric, so it can also be reached from all of them. Any layout can then use it instead, and covers no less.

Vehicles pass between the road sites, so for them that is only nearly true, and only of sites close together.
"""

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from rsuplan.graph.saved import SavedGraph
from rsuplan.kernels.arrays import Bools, Lists, starts_of
from rsuplan.model.problem import Hearing

_NEIGHBOURS_M = 30.0
_PAIRS_A_BATCH = 20_000
_PASSES = 2  # dropping sites drops the links to them, which lets more be dominated


def undominated(graph: SavedGraph, hearing: Hearing) -> Bools:
    """Return which sites are open to a new unit, leaving out each kerb site that another one dominates."""
    count, is_open = len(graph.xy_m), graph.sites["candidate"].to_numpy(bool).copy()
    is_fixed, kerbs = graph.masts.is_fixed, np.flatnonzero(graph.at_kerb & is_open & ~graph.masts.is_fixed)
    pairs = kerbs[KDTree(graph.xy_m[kerbs]).query_pairs(_NEIGHBOURS_M, output_type="ndarray")]
    costs = np.nan_to_num(graph.site_costs(), nan=-1).T
    pairs = pairs[(costs[pairs[:, 0]] == costs[pairs[:, 1]]).all(axis=1)]
    for _ in range(_PASSES):
        tables = _among(hearing.hears, graph.masts.on_road), _among(hearing.links, is_open | is_fixed)
        # A row a site, with all that a unit of either kind reaches from there.
        reach = sparse.hstack([part for table in tables for part in (table[:count], table[count:])], "csr")
        pairs, sizes = pairs[is_open[pairs].all(axis=1)], np.diff(reach.indptr)
        for first in range(0, len(pairs), _PAIRS_A_BATCH):
            earlier, later = pairs[first : first + _PAIRS_A_BATCH].T
            shared = np.diff(reach[earlier].multiply(reach[later]).indptr)
            is_open[later[shared == sizes[later]]] = False
            # Of two equal sites, the earlier stays.
            is_open[earlier[(shared == sizes[earlier]) & (shared < sizes[later])]] = False
    return np.asarray(is_open)


def _among(lists: Lists, counted: Bools) -> sparse.csr_array:
    """Return lists of sites as a matrix, with only the sites that are counted."""
    kept = counted[lists.values]
    entries = np.ones(kept.sum(), np.bool_), lists.values[kept], starts_of(kept)[lists.starts]
    return sparse.csr_array(entries, shape=(len(lists.starts) - 1, len(counted))).sorted_indices()
