"""The best multipliers for a case: the duals of its linear relaxation, solved by column generation.

With z[j] >= 0 the amount of column j (see `columns`), and y[e] from 0 to 1 how much of element e is covered:

    maximise    sum of w[e] y[e]
    subject to  y[e] <= sum of z[j] over the columns that hold e       (its dual is the multiplier of e)
                sum of cost[j] z[j] <= cap                             (its dual is the price)
                least <= sum of z[j] over a region's cabled units <= most

Where cost is minimised, the objective and the second constraint change places. HiGHS solves the program on
the columns so far, and its duals price all the others, of which the most profitable are added.
"""

import numpy as np
from scipy import sparse

from rsuplan.kernels.arrays import Floats, Ints
from rsuplan.solvers.bounds.cases import Case, Incumbent
from rsuplan.solvers.bounds.columns import NO_SENDER, columns_of
from rsuplan.solvers.bounds.highs import Program, TimeLimit
from rsuplan.solvers.bounds.lagrangian import Dual, best_columns, evaluate_dual, score

NEW_COLUMNS = 40
CLOSE_ENOUGH = 2e-4
SHORTFALL_COST = 10.0
"""What a missing element costs, in caps: the first few columns may be unable to meet the goal."""


class _RestrictedMaster:
    """The linear program on the columns added so far, in the units of `Incumbent.units`."""

    def __init__(self, incumbent: Incumbent, case: Case, time_limit: TimeLimit) -> None:
        self.incumbent, self.case = incumbent, case
        # New columns suit the primal simplex method.
        self.program = Program(time_limit, presolve="off", simplex_strategy=4)
        self.known: set[tuple[int, int]] = set()
        self.elements = np.flatnonzero(case.weights)
        self.weight_unit, self.cost_unit = incumbent.units
        weights, count = case.weights[self.elements] / self.weight_unit, len(self.elements)

        covered = self.program.variables(np.zeros(count) if incumbent.minimises_cost else weights)
        self.program.constrain((sparse.eye_array(count), covered), most=0)
        if incumbent.minimises_cost:
            shortfall = self.program.variables(np.array([-SHORTFALL_COST * 100]), most=np.inf)
            missing = (incumbent.formulation.needed - case.certain_value) / self.weight_unit
            self.program.constrain((weights[None], covered), ([[1]], shortfall), least=missing)
        else:
            self.program.constrain((np.zeros((1, count)), covered), most=incumbent.cap / self.cost_unit)
        least, most = (
            np.array([(region.least, region.most) for region in case.regions], float).reshape(-1, 2).T
        )
        self.program.constrain((sparse.csr_array((len(least), count)), covered), least=least, most=most)

    def add(self, pairs: Ints) -> int:
        """Add those (row, sender) columns that are new, and return their number."""
        fresh = sorted(set(map(tuple, pairs.tolist())) - self.known)
        self.known.update(fresh)
        if fresh:
            rows, senders = np.array(fresh).T.copy()
            costs = self.incumbent.prices[rows] / self.cost_unit
            covers = columns_of(self.incumbent.packed, self.case.open_bits, rows, senders)[:, self.elements]
            counts = [np.isin(rows, region.sites) for region in self.case.regions]
            if self.incumbent.minimises_cost:
                gains, spent = -costs, np.zeros(len(rows))
            else:
                gains, spent = np.zeros(len(rows)), costs
            rest = sparse.csr_array(np.column_stack([spent, *counts]))
            self.program.variables(gains, most=np.inf, entries=sparse.hstack([-covers, rest], format="csr"))
        return len(fresh)

    def solve(self) -> tuple[float, Floats, float] | None:
        """Return the objective, multipliers and price at the optimum, or None if that was not reached."""
        program = self.program
        if not program.solve_linear():
            return None
        duals, objective = np.abs(program.highs.getSolution().row_dual), program.highs.getObjectiveValue()
        multipliers, last = np.zeros(len(self.case.weights)), duals[len(self.elements)]
        multipliers[self.elements] = duals[: len(self.elements)] * self.weight_unit
        exchange = self.weight_unit / self.cost_unit
        if self.incumbent.minimises_cost:
            return objective * self.cost_unit, multipliers / max(last, 1e-9), exchange / max(last, 1e-9)
        return objective * self.weight_unit + self.case.certain_value, multipliers, last * exchange


def best_dual(
    incumbent: Incumbent, case: Case, multipliers: Floats, price: float, time_limit: TimeLimit
) -> Dual:
    """Return the best dual solution that column generation finds for a case, from the given multipliers."""

    def evaluated(multipliers: Floats, price: float) -> Dual:
        return evaluate_dual(
            incumbent, case, score(incumbent, case, multipliers, price, at_least=NEW_COLUMNS), price
        )

    best = evaluated(multipliers, price)
    if best.bound(incumbent) < incumbent.to_beat or not case.weights.any():
        return best
    master, prices = _RestrictedMaster(incumbent, case, time_limit), incumbent.prices
    for region in case.regions:
        cheapest = region.sites[np.argsort(prices[region.sites], kind="stable")[: region.least]]
        master.add(np.column_stack([cheapest, np.full(len(cheapest), NO_SENDER)]))
    master.add(best_columns(incumbent, case, best, 3 * NEW_COLUMNS))
    while (optimum := master.solve()) is not None:
        objective, multipliers, price = optimum
        latest = evaluated(multipliers, price)
        best = min(best, latest, key=lambda dual: dual.bound(incumbent))
        if best.bound(incumbent) < max(incumbent.to_beat, objective + CLOSE_ENOUGH * abs(objective)):
            break
        if master.add(best_columns(incumbent, case, latest, NEW_COLUMNS)) == 0:
            break
    return best
