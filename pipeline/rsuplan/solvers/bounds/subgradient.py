"""A bound on the whole map at any size: tolls by the volume algorithm, a subgradient method with memory.

The tolls are tuned against a small pool of columns. Between rounds all columns are appraised, which gives a
bound and tells which of them the pool lacks.
"""

import math
import time

import numpy as np
from scipy import sparse

from rsuplan.kernels.arrays import Floats, Ints
from rsuplan.solvers.bounds.cases import Aim, Case, new_case, whole_map
from rsuplan.solvers.bounds.columns import columns_of
from rsuplan.solvers.bounds.lagrangian import Appraisal, appraise, best_columns, score
from rsuplan.solvers.prices import usable_prices

ROUNDS = 10
STEPS_A_ROUND = 30
FIRST_PACE = 0.1
MEMORY = 0.85
LEAST_NEWCOMERS = 400
NEWCOMERS_A_UNIT = 10
POOL_ENTRIES_A_SITE = 90
POOL_ENTRIES = 1_000_000


def _spend(
    aim: Aim, case: Case, rows: Ints, scores: Floats, tolls: Floats, price: float
) -> tuple[Floats, float]:
    """Take columns by score for their cost, the last one in part, until the money or the need is used up.

    The rows are in ascending order. Returns the amounts taken and the price at which the last breaks even.
    """
    costs = usable_prices(aim.quest.problem)[rows]
    cabled = int(np.searchsorted(rows, aim.quest.problem.site_count))
    least, most = (case.regions[0].least, case.regions[0].most) if case.regions else (0, 0)
    by_profit = np.argsort(price * costs[:cabled] - scores[:cabled], kind="stable")
    sizes, room = costs, aim.cap
    if aim.cuts_cost:
        sizes, room = scores, tolls.sum() - (aim.quest.packed.weights.sum() - aim.quest.needed)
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


def _tune(
    aim: Aim, case: Case, rows: Ints, matrix: sparse.csr_array, tolls: Floats, price: float, pace: float
) -> tuple[Floats, float, float]:
    """Return better tolls for a pool, their price, and the pace to go on with."""
    total, costs = float(aim.quest.packed.weights.sum()), usable_prices(aim.quest.problem)[rows]
    best = (math.inf, tolls, price)
    direction = None
    for _ in range(STEPS_A_ROUND):
        scores = matrix @ tolls
        amounts, price = _spend(aim, case, rows, scores, tolls, price)
        hope = -(amounts * costs).sum() if aim.cuts_cost else total - tolls.sum() + (amounts * scores).sum()
        if hope < best[0]:
            best, pace = (hope, tolls, price), min(pace * 1.1, 2)
        else:
            pace *= 0.95
        taken = np.flatnonzero(amounts)
        slope = 1 - matrix[taken].T @ amounts[taken]
        direction = slope if direction is None else MEMORY * direction + (1 - MEMORY) * slope
        hope, tolls, _ = best
        blocked = np.where(direction > 0, tolls >= case.weights, tolls <= 0)
        move = np.where(blocked, 0, direction * case.weights)
        gap = max(hope - aim.merit, 0.01 * abs(aim.merit)) * (best[2] if aim.cuts_cost else 1)
        length = (move * direction).sum()
        if length <= 0:
            break
        tolls = np.clip(tolls + pace * gap / length * move, 0, case.weights)
    return best[1], best[2], pace


def _first_tolls(aim: Aim, case: Case) -> tuple[Floats, float]:
    """Charge most for what the best layout leaves out, and least for what it covers several times."""
    packed = aim.quest.packed
    covering = columns_of(packed, packed.everything, aim.best.rows).sum(axis=0)
    tolls = case.weights * 0.8 / (1 + covering) ** 1.5
    return tolls, float((tolls * covering).sum()) / (aim.best.cost or aim.cap or 1)


def quick_hope(
    aim: Aim, *, rounds: int = ROUNDS, deadline: float = math.inf
) -> tuple[float, Appraisal | None]:
    """Return a bound on the merit of all layouts, and the appraisal behind it unless it needs none."""
    case = new_case(aim, whole_map(aim)) if aim.ceiling >= aim.to_beat else None
    if case is None:
        return aim.merit, None
    packed, covers = aim.quest.packed, aim.quest.problem.covers
    entries = max(POOL_ENTRIES, POOL_ENTRIES_A_SITE * aim.quest.problem.site_count)
    newcomers = max(LEAST_NEWCOMERS, NEWCOMERS_A_UNIT * len(aim.best.rows))
    newcomers = min(newcomers, 1 + int(entries * aim.quest.problem.site_count / len(covers.elements)))
    choices = np.concatenate([*(region.sites for region in case.regions), case.wireless])
    tolls, price = _first_tolls(aim, case)
    pool, matrix, pace = np.empty((0, 2), np.int64), None, FIRST_PACE
    best = None
    for number in range(rounds + 1):
        scores = score(aim, case, tolls, price, at_least=newcomers)
        price = _spend(aim, case, choices, np.maximum(scores.by_row[choices], 0), scores.tolls, price)[1]
        appraisal = appraise(aim, case, scores, price)
        if best is None or appraisal.hope(aim) < best.hope(aim):
            best = appraisal
        if number == rounds or best.hope(aim) < aim.to_beat or time.monotonic() > deadline:
            break
        if matrix is not None:
            ranked = np.argsort(
                price * usable_prices(aim.quest.problem)[pool[:, 0]] - matrix @ tolls, kind="stable"
            )
            fit = np.searchsorted(np.cumsum(np.diff(matrix.indptr)[ranked]), entries)
            pool = pool[ranked[:fit]]
        pool = np.unique(np.concatenate([pool, best_columns(aim, case, appraisal, newcomers)]), axis=0)
        matrix = columns_of(packed, case.open_bits, pool[:, 0].copy(), pool[:, 1].copy())
        tolls, price, pace = _tune(aim, case, pool[:, 0], matrix, tolls, price, pace)
    assert best is not None
    return aim.settled(best.hope(aim)), best
