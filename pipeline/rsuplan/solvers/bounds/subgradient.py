"""Multipliers for the whole map at any size, by the volume algorithm: a subgradient method with memory.

For multipliers u, the best choice of columns is a fractional knapsack, which also sets the price. With n[e]
the amount of chosen columns that hold element e, and w the weights, one step is

    d = MEMORY * d + (1 - MEMORY) * (1 - n)
    u = clip(best u so far + step size * gap * w * d / sum(w * d²), 0, w)

where the gap is from the bound to the incumbent (Polyak's step), and the sum leaves out the elements that
cannot move. The step size grows after a step that improves the bound, and shrinks otherwise.

The steps use only a small pool of columns. Between rounds all columns are scored, which gives a valid bound
(see `lagrangian`) and tells which of them the pool lacks.
"""

import math
import time

import numpy as np
from scipy import sparse

from rsuplan.kernels.arrays import Floats, Ints
from rsuplan.solvers.bounds.cases import Case, Incumbent, new_case, whole_map
from rsuplan.solvers.bounds.columns import columns_of
from rsuplan.solvers.bounds.lagrangian import Dual, best_columns, evaluate_dual, score

ROUNDS = 10
STEPS_A_ROUND = 30
FIRST_STEP_SIZE = 0.1
MEMORY = 0.85
LEAST_NEW_COLUMNS = 400
NEW_COLUMNS_A_UNIT = 10
POOL_ENTRIES_A_SITE = 90
POOL_ENTRIES = 1_000_000


def subgradient_bound(
    incumbent: Incumbent, *, rounds: int = ROUNDS, deadline: float = math.inf
) -> tuple[float, Dual | None]:
    """Return a bound on the objective of all layouts, and the dual behind it unless it needs none."""
    case = new_case(incumbent, whole_map(incumbent)) if incumbent.ceiling >= incumbent.to_beat else None
    if case is None:
        return incumbent.objective, None
    packed, covers = incumbent.packed, incumbent.problem.covers
    entries = max(POOL_ENTRIES, POOL_ENTRIES_A_SITE * incumbent.problem.site_count)
    new_columns = max(LEAST_NEW_COLUMNS, NEW_COLUMNS_A_UNIT * len(incumbent.best.rows))
    new_columns = min(new_columns, 1 + int(entries * incumbent.problem.site_count / len(covers.elements)))
    choices = np.concatenate([*(region.sites for region in case.regions), case.wireless])
    multipliers, price = _first_multipliers(incumbent, case)
    pool, matrix, step_size = np.empty((0, 2), np.int64), None, FIRST_STEP_SIZE
    best = None
    for number in range(rounds + 1):
        scores = score(incumbent, case, multipliers, price, at_least=new_columns)
        choice_scores = np.maximum(scores.by_row[choices], 0)
        _, price = _fractional_knapsack(incumbent, case, choices, choice_scores, scores.multipliers, price)
        dual = evaluate_dual(incumbent, case, scores, price)
        if best is None or dual.bound(incumbent) < best.bound(incumbent):
            best = dual
        if number == rounds or best.bound(incumbent) < incumbent.to_beat or time.monotonic() > deadline:
            break
        if matrix is not None:
            ranked = np.argsort(price * incumbent.prices[pool[:, 0]] - matrix @ multipliers, kind="stable")
            fit = np.searchsorted(np.cumsum(np.diff(matrix.indptr)[ranked]), entries)
            pool = pool[ranked[:fit]]
        pool = np.unique(np.concatenate([pool, best_columns(incumbent, case, dual, new_columns)]), axis=0)
        matrix = columns_of(packed, case.open_bits, pool[:, 0].copy(), pool[:, 1].copy())
        multipliers, price, step_size = _volume_steps(
            incumbent, case, pool[:, 0], matrix, multipliers, price, step_size
        )
    assert best is not None
    return incumbent.settled(best.bound(incumbent)), best


def _first_multipliers(incumbent: Incumbent, case: Case) -> tuple[Floats, float]:
    """Return multipliers and a price to start from: highest for what the incumbent covers least often."""
    packed = incumbent.packed
    covering = columns_of(packed, packed.everything, incumbent.best.rows).sum(axis=0)
    multipliers = case.weights * 0.8 / (1 + covering) ** 1.5
    return multipliers, float((multipliers * covering).sum()) / (incumbent.best.cost or incumbent.cap or 1)


def _volume_steps(
    incumbent: Incumbent,
    case: Case,
    rows: Ints,
    matrix: sparse.csr_array,
    multipliers: Floats,
    price: float,
    step_size: float,
) -> tuple[Floats, float, float]:
    """Run one round of the volume algorithm on a pool. Returns its multipliers, price and step size."""
    total, costs = float(incumbent.packed.weights.sum()), incumbent.prices[rows]
    best = (math.inf, multipliers, price)
    direction = None
    for _ in range(STEPS_A_ROUND):
        scores = matrix @ multipliers
        amounts, price = _fractional_knapsack(incumbent, case, rows, scores, multipliers, price)
        if incumbent.minimises_cost:
            bound = -(amounts * costs).sum()
        else:
            bound = total - multipliers.sum() + (amounts * scores).sum()
        if bound < best[0]:
            best, step_size = (bound, multipliers, price), min(step_size * 1.1, 2)
        else:
            step_size *= 0.95
        taken = np.flatnonzero(amounts)
        slope = 1 - matrix[taken].T @ amounts[taken]
        direction = slope if direction is None else MEMORY * direction + (1 - MEMORY) * slope
        bound, multipliers, best_price = best
        blocked = np.where(direction > 0, multipliers >= case.weights, multipliers <= 0)
        move = np.where(blocked, 0, direction * case.weights)
        gap = max(bound - incumbent.objective, 0.01 * abs(incumbent.objective))
        if incumbent.minimises_cost:
            gap *= best_price  # from money to weight, which is what multipliers are in
        length = (move * direction).sum()
        if length <= 0:
            break
        multipliers = np.clip(multipliers + step_size * gap / length * move, 0, case.weights)
    return best[1], best[2], step_size


def _fractional_knapsack(
    incumbent: Incumbent, case: Case, rows: Ints, scores: Floats, multipliers: Floats, price: float
) -> tuple[Floats, float]:
    """Take columns by score for their cost, the last one in part, until the money or the need is used up.

    The rows are in ascending order. Returns the amounts taken and the price at which the last breaks even.
    """
    costs = incumbent.prices[rows]
    cabled = int(np.searchsorted(rows, incumbent.problem.site_count))
    least, most = (case.regions[0].least, case.regions[0].most) if case.regions else (0, 0)
    by_profit = np.argsort(price * costs[:cabled] - scores[:cabled], kind="stable")
    sizes, room = costs, incumbent.cap
    if incumbent.minimises_cost:
        spare_weight = incumbent.packed.weights.sum() - incumbent.formulation.needed
        sizes, room = scores, multipliers.sum() - spare_weight
    amounts = np.zeros(len(scores))
    amounts[by_profit[:least]] = 1
    room -= sizes[by_profit[:least]].sum()

    free = np.concatenate([by_profit[least:most], np.arange(cabled, len(scores))])
    ratios = scores[free] / np.maximum(costs[free], 1e-100)
    order = np.argsort(-ratios, kind="stable")
    used = np.cumsum(sizes[free[order]])
    whole = int(np.searchsorted(used, room, side="right"))
    amounts[free[order[:whole]]] = 1
    if whole == len(free):
        return amounts, price / 2
    last = free[order[whole]]
    if room >= 0:
        amounts[last] = 1 - (used[whole] - room) / sizes[last]
    return amounts, float(ratios[order[whole]]) if costs[last] > 0 and scores[last] > 0 else price
