"""The subproblem of large-neighbourhood search: anneal a *window* of units while the rest stay fixed.

The window is the units nearest to a perturbation. What the others cover and cost is taken off the weight
needed and off the cap, and they serve the window as senders.
"""

import math
from dataclasses import dataclass

import numpy as np

from rsuplan.kernels.arrays import Bools, Floats, Ints, Lists
from rsuplan.kernels.compiled import kernel
from rsuplan.model.links import FAR
from rsuplan.model.problem import NO_PARENT, Problem, per_problem
from rsuplan.solvers.formulation import Formulation, LinkedLayout
from rsuplan.solvers.packed import gains_of, left_open, packed_covers, with_weights
from rsuplan.solvers.rows import cost_of
from rsuplan.solvers.search.anneal import BEST, CHEAPEST, Schedule, anneal
from rsuplan.solvers.search.dense import PLANES, mixed_words, new_counters, whole_rows
from rsuplan.solvers.search.neighbourhood import neighbourhood_of
from rsuplan.solvers.search.perturbations import Perturbed
from rsuplan.solvers.search.state import CAP, EMPTY, PINNED, SLOTS, State

MOST_SEATED = 56
MOST_WORK = 1e8  # a fraction of a second, since Ctrl-C waits for the runs under way
ANCHORS_NEARBY, ANCHORS_AFAR = 48, 16
# What a unit is to a window: free to change; held in a slot, since it hangs on a free unit; behind a held
# one; or linked without any of these.
FREE, HELD, BEHIND, FIXED = range(4)
REWEIGHTING_SHARE = 0.75
USUAL_ROW_WORDS, MOST_ROW_FACTOR = 30, 3
FIRST_RATES = (0.08, 0.35)


@dataclass(frozen=True)
class Allowance:
    """The units, money and work that one annealing run may use."""

    size: int
    """How many units the run may change."""
    cap: float
    last_cap: float
    """The most that the layout may cost: at first, and at the end of a run that has not met the goal."""
    work: float
    nearly_all: bool
    """Whether the goal is every element, and the best layout has all or nearly all."""


def anneal_window(
    formulation: Formulation, perturbed: Perturbed, allowance: Allowance, rng: np.random.Generator
) -> list[LinkedLayout]:
    """Anneal the units nearest to a perturbation, and return the best layouts found."""
    layout, count = perturbed.layout, formulation.problem.site_count
    neighbourhood = neighbourhood_of(formulation.problem)
    roles, heights = _roles(formulation, layout, perturbed.centres, allowance.size)
    seated = roles <= HELD
    start, others = layout.rows[seated], layout.rows[~seated]
    wanted, others_value = left_open(formulation.packed, others)
    state = _empty_state(formulation, layout, roles, wanted, rng)
    state = state._replace(anchors=_anchors(formulation, state, start, perturbed.centres, rng))
    state.latest_hop[: len(start)] -= heights[seated]
    state.sets[PINNED] = _slot_bits(roles[seated] == HELD)
    others_cost = cost_of(formulation.problem, others)
    state.totals[CAP] = allowance.cap - others_cost

    packed, needed = formulation.packed, formulation.needed - others_value
    reweights = allowance.nearly_all and rng.random() < REWEIGHTING_SHARE
    if reweights:
        packed = with_weights(packed, (packed.weights > 0).astype(np.float64))
        needed = float(np.bitwise_count(wanted.view(np.uint64)).sum())
    schedule = Schedule(
        work=min(allowance.work * _row_factor(formulation.problem), MOST_WORK),
        first_rate=math.exp(rng.uniform(*np.log(FIRST_RATES))),
        needed=needed,
        reweights=bool(reweights),
        saving=formulation.saving(layout.cost if allowance.cap == math.inf else allowance.cap),
        last_cap=allowance.last_cap - others_cost,
        most_cabled=int(np.count_nonzero(start < count)) if perturbed.no_more_cabled else SLOTS,
        spared=_slot_bits(np.isin(start, perturbed.added)),
    )
    undo, result = np.empty((2, 2, SLOTS), np.int64)
    state = state._replace(mixed=mixed_words(packed))
    written = anneal(packed, neighbourhood, state, schedule, start, undo, result)
    found = [result[which] for which in (BEST, CHEAPEST) if written[which]]
    return [formulation.layout(np.concatenate([others, rows[rows != EMPTY]])) for rows in found]


def _roles(formulation: Formulation, layout: LinkedLayout, centres: Ints, size: int) -> tuple[Ints, Ints]:
    """Return each unit's role, and the hops of the longest chain behind it."""
    movable = np.flatnonzero(~np.isin(layout.rows, formulation.always_on))
    distances_m = _distances_m(formulation, layout.rows[movable] % formulation.problem.site_count, centres)
    nearest_first = movable[np.argsort(distances_m, kind="stable")]
    while True:
        is_near = np.zeros(len(layout.rows), np.bool_)
        is_near[nearest_first[:size]] = True
        roles, heights = np.zeros((2, len(layout.rows)), np.int64)
        _assign_roles(layout.parents, is_near, roles, heights)
        if np.count_nonzero(roles <= HELD) <= MOST_SEATED:
            return roles, heights
        size = size * 4 // 5


@kernel
def _assign_roles(parents: Ints, is_near: Bools, roles: Ints, heights: Ints) -> None:
    """Set each unit's role from its parent's, and the height of the fixed chains behind it."""
    for unit, parent in enumerate(parents):
        above = FIXED if parent == NO_PARENT else roles[parent]
        if above in (HELD, BEHIND):
            roles[unit] = BEHIND
        elif is_near[unit]:
            roles[unit] = FREE
        else:
            roles[unit] = HELD if above == FREE else FIXED
    for unit in range(len(parents) - 1, -1, -1):
        if roles[unit] == BEHIND:
            heights[parents[unit]] = max(heights[parents[unit]], heights[unit] + 1)


def _distances_m(formulation: Formulation, sites: Ints, centres: Ints) -> Floats:
    """Return the distance from each site to the nearest of the centres."""
    xy_m = formulation.problem.xy_m
    apart = xy_m[sites][None] - xy_m[centres][:, None]
    distances: Floats = np.hypot(apart[..., 0], apart[..., 1]).min(axis=0)
    return distances


def _empty_state(
    formulation: Formulation, layout: LinkedLayout, roles: Ints, wanted: Ints, rng: np.random.Generator
) -> State:
    """Return an annealing state with no slot in use, in which the fixed units are accounted for."""
    problem, lines = formulation.problem, whole_rows(formulation.problem)
    taken = np.zeros(problem.site_count, np.bool_)
    taken[layout.rows % problem.site_count] = True
    anchor_hops, fixed = np.full(problem.site_count, FAR, np.int32), roles == FIXED
    _spread_hops(problem.links, layout.rows[fixed], layout.hops[fixed], anchor_hops)
    return State(
        rows=np.full(SLOTS, EMPTY),
        sets=np.zeros(4, np.int64),
        totals=np.zeros(4),
        sends_to=np.zeros(SLOTS, np.int64),
        hears=np.zeros(SLOTS, np.int64),
        latest_hop=np.full(SLOTS, problem.hop_limit),
        counters=new_counters(len(wanted)) if len(lines) else np.zeros((len(wanted), PLANES), np.int64),
        whole_rows=lines,
        mixed=np.empty(0, np.int64),
        freed=np.empty(lines.shape[1], np.int64),
        open_bits=wanted.copy(),
        wanted=wanted,
        taken=taken,
        anchor_hops=anchor_hops,
        anchors=np.empty(0, np.int64),
        stream=rng.integers(2**64, size=1, dtype=np.uint64),
    )


@kernel
def _spread_hops(links: Lists, rows: Ints, hops: Ints, anchor_hops: Ints) -> None:
    """Lower `anchor_hops`, by site, to the hops that a wireless unit would have behind these units."""
    for unit, row in enumerate(rows):
        for site in links.values[links.starts[row] : links.starts[row + 1]]:
            anchor_hops[site] = min(anchor_hops[site], hops[unit] + 1)


def _anchors(
    formulation: Formulation, state: State, start: Ints, centres: Ints, rng: np.random.Generator
) -> Ints:
    """Choose sites for new wireless units beside the fixed ones: the best nearby, and good ones from afar."""
    problem, count = formulation.problem, formulation.problem.site_count
    prices = neighbourhood_of(formulation.problem).prices[count:]

    def best_of(sites: Ints, how_many: int) -> Ints:
        sites = sites[(state.anchor_hops[sites] <= problem.hop_limit) & (prices[sites] < np.inf)]
        gains = gains_of(formulation.packed, state.wanted, count + sites)
        sites, gains = sites[gains > 0], gains[gains > 0]
        return sites[np.argsort(prices[sites] / gains, kind="stable")[:how_many]]

    # A sample, so that windows annealed at the same time do not all go for the same site.
    afar = rng.integers(count, size=min(count, max(count // 32, 256)))
    nearby = neighbourhood_of(formulation.problem).nearest[count + np.concatenate([start % count, centres])]
    return np.concatenate(
        [
            best_of(np.unique(nearby[nearby >= 0]).astype(np.int64), ANCHORS_NEARBY),
            best_of(afar, ANCHORS_AFAR),
        ]
    )


@per_problem
def _row_factor(problem: Problem) -> float:
    """Return the factor on a run's work for long cover sets, which make each step dearer."""
    sizes = np.diff(packed_covers(problem).starts)
    return float(np.clip(sizes[sizes > 0].mean() / USUAL_ROW_WORDS, 1, MOST_ROW_FACTOR))


def _slot_bits(chosen: Bools) -> int:
    """Return flags by slot as the bits of one word."""
    return sum(1 << slot for slot in np.flatnonzero(chosen).tolist())
