"""A run's problem as plain arrays, for researchers who bring an algorithm of their own."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.model.layout import Unit
from rsuplan.model.problem import KINDS
from rsuplan.placement.from_run import cover_sets_of, instance_to_solve
from rsuplan.placement.instance import make_problem
from rsuplan.placement.served_first import served_first
from rsuplan.saved_run import SavedRun
from rsuplan.solvers.rows import prices


@dataclass(frozen=True, eq=False)
class ProblemArrays:
    """A run's problem. A *row* is a possible unit: cabled ones site by site, and then wireless ones.

    Attributes:
        site_ids: By site.
        xy_m: By site, in the network's metres.
        sites: By row, its site.
        cabled: By row, whether the unit is cabled.
        existing: By row, whether it is installed already.
        prices: By row: 0 if it is installed, and infinite where it may not stand.
        weights: By element, what covering it is worth. Roads that must be served are the last elements.
        segment_ids: By element; None where the elements are vehicles or trips.
        covers: Rows by elements: 1 where the unit covers the element.
        links: Rows by sites: 1 where the unit can relay to a wireless one on another site.
        max_hops: The most wireless hops from a cabled unit, if there is a limit.
    """

    site_ids: tuple[str, ...]
    xy_m: Floats
    sites: Ints
    cabled: Bools
    existing: Bools
    prices: Floats
    weights: Floats
    segment_ids: tuple[str, ...] | None
    covers: sparse.csr_array
    links: sparse.csr_array
    max_hops: int | None

    def unit(self, row: int) -> Unit:
        """Return the unit of a row, as `Run.evaluate` takes it."""
        return Unit(self.site_ids[self.sites[row]], KINDS[not self.cabled[row]], bool(self.existing[row]))


def problem_arrays(run: SavedRun) -> ProblemArrays:
    """Pose a run's problem as the place stage does."""
    saved, study = run.graph_with_delays, run.study
    instance = instance_to_solve(run)
    segments, counted = cover_sets_of(run, instance)
    first = served_first(
        make_problem(instance, study, counted), segments, instance.required, instance.lengths_m
    )
    problem, ids = first.posed, saved.segments["segment_id"]
    count, covers = problem.site_count, problem.covers
    kinds, sites = np.divmod(np.arange(2 * count), count)
    links = _matrix(*problem.links, columns=count)
    links.data[links.indices == np.repeat(sites, np.diff(links.indptr))] = 0
    links.eliminate_zeros()
    return ProblemArrays(
        site_ids=tuple(instance.site_ids),
        xy_m=problem.xy_m,
        sites=sites,
        cabled=kinds == 0,
        existing=problem.existing[sites] == kinds,
        prices=prices(problem),
        weights=covers.weights,
        segment_ids=None if study.objective.needs_positions else (*ids, *ids.iloc[first.segments]),
        covers=_matrix(covers.starts, covers.elements, columns=len(covers.weights)),
        links=links,
        max_hops=study.radio.max_hops,
    )


def _matrix(starts: Ints, values: Ints, *, columns: int) -> sparse.csr_array:
    ones = np.ones(len(values), np.int32)  # wide enough to count with
    return sparse.csr_array((ones, values, starts), shape=(len(starts) - 1, columns)).sorted_indices()
