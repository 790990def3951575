"""The best tolls for a case: the duals of its linear relaxation, solved by column generation."""

import numpy as np
from scipy import sparse

from rsuplan.kernels.arrays import Floats, Ints
from rsuplan.solvers.bounds.cases import Aim, Case
from rsuplan.solvers.bounds.columns import NO_SENDER, columns_of
from rsuplan.solvers.bounds.highs import Clock, Program
from rsuplan.solvers.bounds.lagrangian import Appraisal, appraise, best_columns, score
from rsuplan.solvers.prices import usable_prices

NEWCOMERS = 40
CLOSE_ENOUGH = 2e-4
SHORTFALL_COST = 10.0
"""What a missing element costs, in caps: the first few columns may be unable to meet the goal."""


class Relaxation:
    """The linear program on the columns added so far, in units of the mean weight and of a hundredth cap."""

    def __init__(self, aim: Aim, case: Case, clock: Clock) -> None:
        self.aim, self.case = aim, case
        self.program = Program(
            clock, presolve="off", simplex_strategy=4
        )  # new columns suit the primal simplex
        self.known: set[tuple[int, int]] = set()
        self.elements = np.flatnonzero(case.weights)
        self.weight_unit, self.cost_unit = aim.units
        weights, count = case.weights[self.elements] / self.weight_unit, len(self.elements)

        covered = self.program.variables(weights * (not aim.cuts_cost))
        self.program.constrain((sparse.eye_array(count), covered), most=0)
        if aim.cuts_cost:
            shortfall = self.program.variables(np.array([-SHORTFALL_COST * 100]), most=np.inf)
            missing = (aim.quest.needed - case.certain_value) / self.weight_unit
            self.program.constrain((weights[None], covered), ([[1]], shortfall), least=missing)
        else:
            self.program.constrain((np.zeros((1, count)), covered), most=aim.cap / self.cost_unit)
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
            costs = usable_prices(self.aim.quest.problem)[rows] / self.cost_unit
            covers = columns_of(self.aim.quest.packed, self.case.open_bits, rows, senders)[:, self.elements]
            counts = [np.isin(rows, region.sites) for region in self.case.regions]
            rest = sparse.csr_array(np.column_stack([costs * (not self.aim.cuts_cost), *counts]))
            entries = sparse.hstack([-covers, rest], format="csr")
            self.program.variables(-costs * self.aim.cuts_cost, most=np.inf, entries=entries)
        return len(fresh)

    def solve(self) -> tuple[float, Floats, float] | None:
        """Return the merit, tolls and price at the optimum, or None if that was not reached."""
        program = self.program
        if not program.solve_linear():
            return None
        duals, objective = np.abs(program.highs.getSolution().row_dual), program.highs.getObjectiveValue()
        tolls, last = np.zeros(len(self.case.weights)), duals[len(self.elements)]
        tolls[self.elements] = duals[: len(self.elements)] * self.weight_unit
        exchange = self.weight_unit / self.cost_unit
        if self.aim.cuts_cost:
            return objective * self.cost_unit, tolls / max(last, 1e-9), exchange / max(last, 1e-9)
        return objective * self.weight_unit + self.case.certain_value, tolls, last * exchange


def best_appraisal(aim: Aim, case: Case, tolls: Floats, price: float, clock: Clock) -> Appraisal:
    """Appraise a case, starting from the tolls of a wider one."""

    def appraised(tolls: Floats, price: float) -> Appraisal:
        return appraise(aim, case, score(aim, case, tolls, price, at_least=NEWCOMERS), price)

    best = appraised(tolls, price)
    if best.hope(aim) < aim.to_beat or not case.weights.any():
        return best
    relaxation, prices = Relaxation(aim, case, clock), usable_prices(aim.quest.problem)
    for region in case.regions:
        cheapest = region.sites[np.argsort(prices[region.sites], kind="stable")[: region.least]]
        relaxation.add(np.column_stack([cheapest, np.full(len(cheapest), NO_SENDER)]))
    relaxation.add(best_columns(aim, case, best, 3 * NEWCOMERS))
    while (optimum := relaxation.solve()) is not None:
        merit, tolls, price = optimum
        latest = appraised(tolls, price)
        best = min(best, latest, key=lambda appraisal: appraisal.hope(aim))
        if best.hope(aim) < max(aim.to_beat, merit + CLOSE_ENOUGH * abs(merit)):
            break
        if relaxation.add(best_columns(aim, case, latest, NEWCOMERS)) == 0:
            break
    return best
