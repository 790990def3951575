"""Carrying what was counted at some places along the streets that they lie on, and to streets like them.

A street is taken for a chain of resistors that leaks a little everywhere, with the counted edges held at
their values. That interpolates between two counts, and fades beyond the last.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import laplacian
from scipy.sparse.linalg import splu

from rsuplan.counts.roads import RoadArrays
from rsuplan.kernels.arrays import Bools, Floats
from rsuplan.streets.roads import PARALLEL, group_labels

_FADES_OVER_M = 3000.0
_FREEWAY_FADES_OVER_M = 10_000.0
# What each of these adds to the distance between two edges.
_JUNCTION_M = 50.0
_NEW_NAME_M = 3000.0
_OTHER_DIRECTION_M = 2000.0
_COUNTER_M = 50.0
_WIDEST_GAP_M = 300.0
_FEWEST_OF_A_TYPE = 5
_COUNTED = 0.3
_FEW_VEH_H = 5.0  # in logarithms, an empty road would be infinitely quiet
_HALF_TRUSTED_COUNTS = 3.0
_RIDGE, _STEEPEST, _QUIETER_SHARE = 3.0, -0.7, 0.2


@dataclass(frozen=True)
class Expected:
    """What the counts say of each edge.

    Attributes:
        along_veh_h: The flow that the counts on its own street give.
        known: How much the counts on its street say of it, from 0 to 1.
        alike_veh_h: The flow that the counts on other streets of its type suggest.
    """

    along_veh_h: Floats
    known: Floats
    alike_veh_h: Floats

    def veh_h(self, otherwise_veh_h: Floats | float) -> Floats:
        """Return a flow for each edge, which fades from its street's into at least `otherwise_veh_h`."""
        elsewhere_veh_h = np.maximum(self.alike_veh_h, otherwise_veh_h)
        return np.asarray((self.along_veh_h + 1) ** self.known * (elsewhere_veh_h + 1) ** (1 - self.known))


class Spread:
    """Spreads counts along the streets of one network, which it holds as chains of edges."""

    def __init__(self, roads: RoadArrays) -> None:
        self._roads = roads
        steps = _along_streets(roads)
        steps = pd.concat([steps, _across_gaps(roads, steps[steps["same_street"]])])
        within_street = steps[steps["same_street"]]
        self._streets = group_labels(len(roads), within_street[["source", "target"]].to_numpy(np.int64))
        two_way = np.flatnonzero(roads.twins > np.arange(len(roads)))
        pairs = (np.r_[steps["source"], two_way], np.r_[steps["target"], roads.twins[two_way]])
        apart_m = np.r_[steps["apart_m"], np.full(len(two_way), _OTHER_DIRECTION_M)]
        links = sparse.coo_array((1 / apart_m, pairs), shape=(len(roads), len(roads)))
        fades_m = np.where(roads.is_freeway, _FREEWAY_FADES_OVER_M, _FADES_OVER_M)
        self._matrix = laplacian(links + links.T) + sparse.diags_array(
            (roads.lengths_m + _JUNCTION_M) / fades_m**2
        )
        abreast = roads.cross_sections(np.arange(len(roads)), roads.lengths_m / 2)
        self._carriageways = np.bincount(abreast["place"], weights=abreast["forwards"])

    def expected(
        self, sections: sparse.csr_array, veh_h: Floats, modelled_veh_h: Floats | None = None
    ) -> Expected:
        """Spread a flow for each section, which the directions and carriageways of its road share.

        With a model's flow on each edge, a street's flow rises and falls as the model's does, as far as the
        model is seen to explain the counts.
        """
        counted = np.log(np.maximum(veh_h, _FEW_VEH_H))
        shape = even = 1 / self._carriageways
        if modelled_veh_h is not None:
            modelled_veh_h = modelled_veh_h + _FEW_VEH_H
            trust = _explained(np.log(sections @ modelled_veh_h), counted)
            shape = modelled_veh_h**trust * even ** (1 - trust)
        logarithms = counted - np.log(sections @ shape)
        held = sections.T @ np.column_stack([logarithms, np.ones(len(veh_h))]) / _COUNTER_M
        sums, known = splu(sparse.csc_array(self._matrix + sparse.diags_array(held[:, 1]))).solve(held).T
        along_veh_h = shape * np.exp(sums / np.maximum(known, 1e-12)) * (known > 0)
        alike_veh_h = even * self._alike(sections, veh_h / (sections @ even), known)
        return Expected(along_veh_h, known.clip(0, 1), alike_veh_h)

    def _alike(self, sections: sparse.csr_array, one_way_veh_h: Floats, known: Floats) -> Floats:
        """Give a street the usual count of its type, less if it is short or if few of the type are counted.

        Agencies count their busiest streets first. Only where they have counted most do the others
        resemble them.
        """
        roads, counted = self._roads, sections.indices[sections.indptr[:-1]]
        street_m = np.bincount(self._streets, weights=roads.lengths_m)[self._streets]
        veh_h = np.zeros(len(roads))
        for road_type in np.unique(roads.types[counted]):
            ours, theirs = roads.types == road_type, roads.types[counted] == road_type
            if len(set(self._streets[counted[theirs]])) >= _FEWEST_OF_A_TYPE:
                likeness = ours * np.minimum(street_m / np.median(street_m[counted[theirs]]), 1)
                share = np.average(known > _COUNTED, weights=likeness * roads.lengths_m)
                veh_h += likeness * share**2 * np.median(one_way_veh_h[theirs])
        return veh_h


def calibrated(usual_veh_h: Floats, sections: sparse.csr_array, veh_h: Floats) -> Floats:
    """Return each edge's usual flow, corrected by a line through the counts' ratios to theirs.

    The line is a ridge regression in logarithms, so it sets the level and evens out an estimate that is too
    sure of which streets are busy. It goes on flat below the quieter counted streets.
    """
    usual = np.log(sections @ usual_veh_h + _FEW_VEH_H)
    ratios, offsets = np.log(veh_h + _FEW_VEH_H) - usual, usual - usual.mean()
    slope = np.clip(offsets @ ratios / (offsets @ offsets + _RIDGE), _STEEPEST, 0)
    both_ways = np.maximum(np.log(2 * usual_veh_h + _FEW_VEH_H), np.quantile(usual, _QUIETER_SHARE))
    line = ratios.mean() + slope * (both_ways - usual.mean())
    return np.asarray(usual_veh_h * np.exp(trust_in(len(veh_h)) * line))


def trust_in(counts: int) -> float:
    """Return how much a number of counts says of a whole map, from 0 to 1."""
    return counts**2 / (counts**2 + _HALF_TRUSTED_COUNTS**2)


def _explained(modelled: Floats, counted: Floats) -> float:
    """Return the square of the share of the counts' variance that a model explains."""
    if len(counted) < _FEWEST_OF_A_TYPE or not np.ptp(modelled) * np.ptp(counted):
        return 0.0
    return float(max(np.corrcoef(modelled, counted)[0, 1], 0) ** 4)


def _along_streets(roads: RoadArrays) -> pd.DataFrame:
    """Return the pairs of edges of which one goes on from the other, and how far apart they count as."""
    sources, targets = roads.turns["source"].to_numpy(), roads.turns["target"].to_numpy()
    direction = roads.turns["direction"].to_numpy(str)

    def same(values: NDArray[Any]) -> Bools:
        return np.asarray(values[sources] == values[targets])

    no_choice = roads.legs[roads.ends[sources, 1]] == 2
    # A street bends at some junctions, but a sharp turn into one of the same name is a side road of it.
    bends = same(roads.names) & (roads.names[sources] != "") & np.isin(direction, list("sLR"))
    goes_on = no_choice | bends | ((direction == "s") & same(roads.types))
    goes_on &= same(roads.is_freeway) & same(roads.is_ramp) & (direction != "t")
    same_street = no_choice | same(roads.names) | roads.is_freeway[sources]
    apart_m = (roads.lengths_m[sources] + roads.lengths_m[targets]) / 2
    apart_m += _JUNCTION_M * ~no_choice + _NEW_NAME_M * ~same_street
    steps = {"source": sources, "target": targets, "apart_m": apart_m, "same_street": same_street}
    return pd.DataFrame(steps)[goes_on]


def _across_gaps(roads: RoadArrays, steps: pd.DataFrame) -> pd.DataFrame:
    """Return the pairs of edges between which a named street breaks off, as at a circle or a jog."""
    named = np.flatnonzero((roads.names != "") & (roads.lanes > 0) & ~roads.is_ramp)
    lasts, firsts = np.setdiff1d(named, steps["source"]), np.setdiff1d(named, steps["target"])
    ends, starts = roads.junction_points[roads.ends[lasts, 1]], roads.junction_points[roads.ends[firsts, 0]]
    near = shapely.STRtree(starts).query(ends, predicate="dwithin", distance=_WIDEST_GAP_M)
    near = near[:, roads.names[lasts[near[0]]] == roads.names[firsts[near[1]]]]
    sources, targets = lasts[near[0]], firsts[near[1]]
    gaps_m = shapely.get_coordinates(starts[near[1]]) - shapely.get_coordinates(ends[near[0]])
    before, after = (roads.headings(edges, roads.lengths_m[edges] / 2) for edges in (sources, targets))
    goes_on = ((before * after).sum(axis=1) > PARALLEL) & ((before * gaps_m).sum(axis=1) >= 0)
    goes_on &= (roads.types[sources] == roads.types[targets]) & (sources != targets)
    apart_m = np.hypot(*gaps_m.T) + _WIDEST_GAP_M
    return pd.DataFrame({"source": sources, "target": targets, "apart_m": apart_m, "same_street": True})[
        goes_on
    ]
