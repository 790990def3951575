"""The mixed-integer program that settles a case, solved by HiGHS.

Binary x says which units stand, and y how much of each element is covered. Each wireless unit that hears no
certain cabled unit takes one arc z from a sender that stands, and covers through that arc only what the
sender does not. The program maximises the weight covered, or minimises the cost, within the cap and the
regions' limits, with one unit a site and

    y[e] <= sum of x and z whose column holds e        sum of z into w = x[w]        z[v, w] <= x[v]

Arcs alone could form a loop. Where chains are short or limited, each unit takes a hop count and needs a
sender one hop nearer. Otherwise each draws one unit of a single-commodity flow that runs along arcs from
the units that need no arc.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from rsuplan.kernels.arrays import Bools, Ints
from rsuplan.solvers.bounds.cases import Case, Incumbent, arcs_of
from rsuplan.solvers.bounds.columns import NO_SENDER, column_sizes, columns_of
from rsuplan.solvers.bounds.highs import Program, TimeLimit, incidence
from rsuplan.solvers.bounds.lagrangian import Dual
from rsuplan.solvers.formulation import OPTIMALITY, LinkedLayout

MOST_ENTRIES = 600_000
"""The most nonzeros in a program. HiGHS gains little on a larger one within minutes."""
MOST_LAYERS = 6
OPTIONS = {
    "mip_rel_gap": OPTIMALITY / 100,
    "mip_abs_gap": 0.0,
    "mip_feasibility_tolerance": 1e-8,
}


@dataclass(frozen=True, eq=False)
class _LinkGraph:
    """The rows and arcs that a better layout of a case can use. Arcs hold positions in `rows`."""

    rows: Ints
    direct: Ints
    """The units that need no arc: cabled ones, and wireless ones that hear a certain one."""
    tails: Ints
    heads: Ints


@dataclass(frozen=True)
class IntegerResult:
    """What the integer program found: a bound on a case's better layouts, and maybe one of them."""

    finished: bool
    bound: float
    layout: LinkedLayout | None


def solve_case(incumbent: Incumbent, case: Case, dual: Dual, time_limit: TimeLimit) -> IntegerResult | None:
    """Look for the best layout of a case, or return None if its program would be too large."""
    formulation, graph = incumbent.formulation, _link_graph(incumbent, case, dual)
    if graph is None:
        return None
    rows, elements = graph.rows, np.flatnonzero(case.weights)
    owners = np.concatenate([rows[graph.direct], rows[graph.heads]])
    senders = np.concatenate([np.full(len(graph.direct), NO_SENDER), rows[graph.tails]])
    covers = columns_of(formulation.packed, case.open_bits, owners, senders)[:, elements]
    if covers.nnz + 5 * len(graph.heads) > MOST_ENTRIES:
        return None
    if len(rows) == 0:
        return IntegerResult(finished=True, bound=-math.inf, layout=None)

    weight_unit, cost_unit = incumbent.units
    weights, costs = case.weights[elements] / weight_unit, incumbent.prices[rows] / cost_unit
    program = Program(time_limit, **OPTIONS)
    units = program.variables(-costs if incumbent.minimises_cost else np.zeros(len(rows)), whole=True)
    arcs = program.variables(np.zeros(len(graph.heads)))
    covered = program.variables(np.zeros(len(elements)) if incumbent.minimises_cost else weights)
    columns = np.concatenate([units[graph.direct], arcs])
    program.constrain((sparse.eye_array(len(elements)), covered), (-covers.T, columns), most=0)
    program.constrain((costs[None], units), most=incumbent.cap / cost_unit)
    missing = (formulation.needed if incumbent.minimises_cost else incumbent.to_beat) - case.certain_value
    program.constrain((weights[None], covered), least=missing / weight_unit)
    for region in case.regions:
        program.constrain((np.isin(rows, region.sites)[None], units), least=region.least, most=region.most)
    _, sites, sharing = np.unique(
        rows % formulation.problem.site_count, return_inverse=True, return_counts=True
    )
    program.constrain((incidence(sites, len(sharing))[sharing > 1], units), most=1)
    _link(program, incumbent, case, graph, units, arcs)

    finished, bound, values = program.solve_integer()
    layout = None if values is None else formulation.layout(rows[np.array(values)[units] > 0.5])
    bound = bound * cost_unit if incumbent.minimises_cost else bound * weight_unit + case.certain_value
    return IntegerResult(finished, bound, layout)


def _link_graph(incumbent: Incumbent, case: Case, dual: Dual) -> _LinkGraph | None:
    """Return the rows and arcs that survive reduced-cost fixing, or None if they are too many."""
    packed, count = incumbent.packed, incumbent.problem.site_count
    usable = case.allowed & dual.promising(incumbent)
    usable[case.certain] = True
    rows = np.flatnonzero(usable)
    if column_sizes(packed, case.open_bits, rows, np.full(len(rows), NO_SENDER)).sum() > 2 * MOST_ENTRIES:
        return None

    tails, heads = arcs_of(incumbent, case, usable)
    is_direct = np.isin(tails, case.certain)
    direct = np.union1d(rows[rows < count], heads[is_direct])
    tails, heads = tails[~is_direct], heads[~is_direct]
    if column_sizes(packed, case.open_bits, heads, tails).sum() + 5 * len(heads) > 10 * MOST_ENTRIES:
        return None

    # Reduced-cost fixing: drop an arc if taking it, for the unit's best, puts the bound below the incumbent.
    scores = columns_of(packed, case.open_bits, heads, tails) @ dual.scores.multipliers
    profits = scores - dual.price * incumbent.prices[heads]
    kept = dual.bound_with(incumbent, profits - np.maximum(dual.profits[heads], 0)) >= incumbent.to_beat
    return _LinkGraph(
        rows, *(np.searchsorted(rows, some_rows) for some_rows in (direct, tails[kept], heads[kept]))
    )


def _link(
    program: Program, incumbent: Incumbent, case: Case, graph: _LinkGraph, units: Ints, arcs: Ints
) -> None:
    """Add the link rule to a program: each relayed unit takes one arc, and arcs form no loop."""
    problem, count = incumbent.problem, len(units)
    relayed = np.setdiff1d(np.arange(count), graph.direct)
    if len(relayed) == 0:
        return
    into = incidence(graph.heads, count)[relayed]
    program.constrain((into, arcs), (-sparse.eye_array(len(relayed)), units[relayed]), least=0, most=0)
    program.constrain((sparse.eye_array(len(arcs)), arcs), (-incidence(graph.tails, count).T, units), most=0)
    if problem.hop_limit < case.most_wireless or case.most_wireless <= MOST_LAYERS:
        layers = min(problem.hop_limit, case.most_wireless)
        _link_by_layers(program, graph, units, graph.rows < problem.site_count, layers)
    else:
        _link_by_flow(program, graph, units, arcs, case.most_wireless)


def _link_by_layers(program: Program, graph: _LinkGraph, units: Ints, is_cabled: Bools, layers: int) -> None:
    """Forbid loops by hop layers: a unit within h hops needs a sender within h - 1."""
    relayed = np.setdiff1d(np.arange(len(units)), graph.direct)
    hears = (incidence(graph.heads, len(units)) @ incidence(graph.tails, len(units)).T)[relayed]
    cabled, first = graph.direct[is_cabled[graph.direct]], graph.direct[~is_cabled[graph.direct]]
    same = sparse.eye_array(len(relayed))
    # within[h] says that a unit stands and is at most h hops out.
    terms = [(-hears[:, cabled], units[cabled])]
    nearer: list[tuple[sparse.csr_array, Ints]] = []
    for hops in range(1, layers + 1):
        within = units[relayed] if hops == layers else program.variables(np.zeros(len(relayed)), whole=True)
        program.constrain((same, within), *terms, *nearer, most=0)
        if hops < layers:
            program.constrain((same, within), (-same, units[relayed]), most=0)
        nearer = [(-hears[:, first], units[first]), (-hears[:, relayed], within)]


def _link_by_flow(program: Program, graph: _LinkGraph, units: Ints, arcs: Ints, most_wireless: int) -> None:
    """Forbid loops by a single-commodity flow, of which each relayed unit consumes 1."""
    relayed = np.setdiff1d(np.arange(len(units)), graph.direct)
    flows = program.variables(np.zeros(len(arcs)), most=most_wireless)
    same = sparse.eye_array(len(arcs))
    program.constrain((same, flows), (-most_wireless * same, arcs), most=0)
    net_inflow = (incidence(graph.heads, len(units)) - incidence(graph.tails, len(units)))[relayed]
    program.constrain((net_inflow, flows), (-sparse.eye_array(len(relayed)), units[relayed]), least=0, most=0)
