"""What each unit of a layout adds to its delivery, and the best other site for it.

A flood from several units is the union of the floods from each. So one list for each unit, of the vehicles
that it would warn by itself, gives the layout's delivery with any unit out or moved, in the same replay.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from rsuplan.graph.saved import SavedGraph
from rsuplan.kernels.arrays import Bools, Floats, Ints, spans
from rsuplan.model.coverage import coverage
from rsuplan.model.flood import Flood, Reached, Step, new_unit_marks, reached_in, vehicle_covers
from rsuplan.model.judgement import Judgement
from rsuplan.model.links import FAR, cut_off_by_failures, relay_tree
from rsuplan.model.problem import CoverSets, Hearing

NEARBY_M = (8.0, 300.0)
"""How far a second choice lies from its unit: far enough to be another pole, and about a block at most."""
_MOST_NEARBY = 16
_CLOSE_M = 80.0  # sites beyond this are tried only where there is none within it
_SHORTLIST = 2


@dataclass(frozen=True)
class UnitWorth:
    """What hangs on one unit, as shares of the vehicles counted.

    Attributes:
        unit: Its place in its layout.
        delivery_without: The delivery if it fails, with the units that then have no link.
        second_site: The best other site nearby for it; None if it exists already, or there is none.
        delivery_there: The delivery with the unit on that site.
    """

    unit: int
    delivery_without: float
    second_site: int | None = None
    delivery_there: float | None = None


class EachUnit:
    """Follows a replay, to learn whom each unit of some layouts would warn: where it is, and nearby.

    No site is a second choice if moving there would uncover one of the segments that are `required`.
    """

    def __init__(self, graph: SavedGraph, layouts: Sequence[Judgement], required: Bools | None) -> None:
        self._graph, self._layouts, radio = graph, layouts, layouts[0].radio
        nearby = [self._nearby_sites(layout) for layout in layouts]
        rows = [
            kind * len(graph.xy_m) + np.append(others, site)
            for layout, choices in zip(layouts, nearby, strict=True)
            for site, kind, others in zip(*layout.sending, choices, strict=True)
        ]
        every_row = np.concatenate([np.empty(0, np.int64), *rows])
        self._hearing = radio.hearing(graph.xy_m, every_row, graph.masts)
        if required is not None:
            nearby = [
                list(_keeping_covered(self._hearing, layout, choices, required))
                for layout, choices in zip(layouts, nearby, strict=True)
            ]
        self._choices = [
            list(_shortlists(self._hearing, layout, choices, self._vehicles_by_site))
            for layout, choices in zip(layouts, nearby, strict=True)
        ]
        tried = [sites for choices in self._choices for sites in choices]
        self._sites = np.unique(np.concatenate([*(layout.sites for layout in layouts), *tried]))
        self._heard_by = radio.listener(graph.xy_m[self._sites], graph.masts.height_m[self._sites])
        self._marks = new_unit_marks(len(self._sites))
        self._reached: list[Reached] = []

    @cached_property
    def _open(self) -> tuple[Ints, KDTree]:
        is_open: Bools = self._graph.sites["candidate"].to_numpy(bool) & ~self._graph.masts.is_fixed
        return np.flatnonzero(is_open), KDTree(self._graph.xy_m[is_open])

    @cached_property
    def _vehicles_by_site(self) -> Floats:
        """The vehicles on the segments that end at each site, or their length where none were measured."""
        segments = self._graph.segments
        vehicles = (segments["length_m"] * segments["density_veh_km"].fillna(1)).to_numpy(float)
        return self._graph.road_graph.by_site(vehicles)

    def _nearby_sites(self, layout: Judgement) -> list[Ints]:
        """Return, for each linked unit, the free sites within NEARBY_M, the nearest first."""
        (sites, _), (allowed, index), xy_m = layout.sending, self._open, self._graph.xy_m
        apart_m, found = index.query(xy_m[sites], 2 * _MOST_NEARBY, distance_upper_bound=NEARBY_M[1])
        usable = (apart_m >= NEARBY_M[0]) & np.isfinite(apart_m) & ~self._graph.masts.is_fixed[sites, None]
        usable[usable] = ~np.isin(allowed[found[usable]], layout.sites)
        is_close = usable & (apart_m <= _CLOSE_M)
        usable = np.where(is_close.any(axis=1, keepdims=True), is_close, usable)
        return [allowed[row[chosen]][:_MOST_NEARBY] for row, chosen in zip(found, usable, strict=True)]

    def note(self, window: Sequence[Step], _flood: Flood, _elapsed_s: Floats) -> None:
        """Take notes on the flood from one start time."""
        self._reached.append(reached_in(window, self._heard_by, self._marks))

    @cached_property
    def _covers(self) -> CoverSets:
        return vehicle_covers(self._reached, len(self._sites))

    def worth(self, index: int) -> Iterator[UnitWorth]:
        """Yield what hangs on each linked unit of one of the layouts, once the replay is over."""
        layout, covers = self._layouts[index], self._covers
        (sites, kinds), total = layout.sending, covers.weights.sum()

        def vehicles_of(at: Ints, of_kind: Ints) -> Ints:
            rows = of_kind * len(self._sites) + np.searchsorted(self._sites, at)
            return covers.elements[spans(covers.starts, rows)]

        warners = np.bincount(vehicles_of(sites, kinds), minlength=len(covers.weights))
        delivered = covers.weights[warners > 0].sum()

        def delivery(silent: Ints, added: Ints) -> float:
            """Return the delivery if some units are silent, and some other vehicles are warned."""
            vehicles, counts = np.unique(vehicles_of(sites[silent], kinds[silent]), return_counts=True)
            lost = np.setdiff1d(vehicles[warners[vehicles] == counts], added, assume_unique=True)
            gained = added[warners[added] == 0]
            return float((delivered - covers.weights[lost].sum() + covers.weights[gained].sum()) / total)

        def delivery_moved(unit: int, site: int) -> float:
            moved = sites.copy()
            moved[unit] = site
            silent = relay_tree(self._hearing, moved, kinds, layout.max_hops)[0] == FAR
            added = vehicles_of(moved[[unit]], kinds[[unit]])
            if silent[unit]:
                added = added[:0]
            silent[unit] = True
            return delivery(np.flatnonzero(silent), added)

        cut_off = cut_off_by_failures(layout.hearing, sites, kinds, max_hops=layout.max_hops)
        for unit, number in enumerate(np.flatnonzero(layout.linked).tolist()):
            without = delivery(np.array([unit, *cut_off[unit]]), np.empty(0, np.int64))
            moves = {site: delivery_moved(unit, site) for site in self._choices[index][unit].tolist()}
            best = max(moves, key=moves.__getitem__, default=None)
            if best is None or moves[best] <= without < delivered / total:  # such a move only wastes the unit
                yield UnitWorth(number, without)
            else:
                yield UnitWorth(number, without, best, moves[best])


def _keeping_covered(
    hearing: Hearing, layout: Judgement, nearby: list[Ints], required: Bools
) -> Iterator[Ints]:
    """Yield, for each linked unit, those of the sites nearby from which no required segment is lost."""
    (sites, kinds), served = layout.sending, required & layout.coverage.covered

    def still_serve(at: Ints, of_kind: Ints) -> bool:
        linked = relay_tree(hearing, at, of_kind, layout.max_hops)[0] < FAR
        reached = coverage(layout.graph, hearing, at[linked], of_kind[linked], bound_s=layout.bound_s)
        return bool(reached.covered[served].all())

    for unit, choices in enumerate(nearby):
        others, in_order = np.delete(sites, unit), np.append(np.delete(kinds, unit), kinds[unit])
        if still_serve(others, in_order[:-1]):
            yield choices
        else:
            yield choices[
                np.array([still_serve(np.append(others, site), in_order) for site in choices], bool)
            ]


def _shortlists(hearing: Hearing, layout: Judgement, nearby: list[Ints], vehicles: Floats) -> Iterator[Ints]:
    """Yield, for each linked unit, the most promising of the sites nearby, which are worth a replay.

    Those come first that keep its link, then those that keep the links of the units that hang on it, and then
    those that are heard at the busiest road sites that no other unit reaches.
    """
    count, numbers = len(hearing.xy_m), np.flatnonzero(layout.linked)
    rows = layout.kinds * count + layout.sites
    hearers = np.bincount(hearing.hears.values[spans(hearing.hears.starts, rows[numbers])], minlength=count)
    for unit, sites in zip(numbers.tolist(), nearby, strict=True):
        own, sender = hearing.hears.row(rows[unit]), layout.parents[unit]
        hearers[own] -= 1
        is_linked = (
            np.isin(sites, hearing.links.row(rows[sender])) if sender >= 0 else np.ones(len(sites), bool)
        )
        dependants = set(layout.sites[layout.parents == unit].tolist())
        merits = []
        for row, linked in zip(
            (layout.kinds[unit] * count + sites).tolist(), is_linked.tolist(), strict=True
        ):
            heard = hearing.hears.row(row)
            kept = len(dependants.intersection(hearing.links.row(row).tolist())) if dependants else 0
            merits.append((linked, kept, vehicles[heard[hearers[heard] == 0]].sum()))
        hearers[own] += 1
        yield sites[sorted(range(len(sites)), key=merits.__getitem__, reverse=True)[:_SHORTLIST]]
