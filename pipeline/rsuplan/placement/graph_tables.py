"""A user's own graph: sites.csv, segments.csv and perhaps hears.csv, or the same columns from elsewhere."""

from contextlib import suppress
from pathlib import Path

import numpy as np

from rsuplan.errors import InputError
from rsuplan.files.columns import column_key
from rsuplan.files.tables import YES_NO, Table, read_table
from rsuplan.graph.unit_columns import COST_COLUMNS, read_costs
from rsuplan.kernels.arrays import Floats
from rsuplan.model.layout import Layout
from rsuplan.model.problem import KIND_NAMES, NO_UNIT, Hearing, Masts, RoadGraph
from rsuplan.model.radio import Radio, hearing_from_pairs
from rsuplan.placement.instance import (
    Instance,
    describe,
    goal_of,
    make_problem,
    segment_covers,
    solve_for,
    warn_of_shortfalls,
    why_unmet,
)
from rsuplan.progress import warn
from rsuplan.settings.study import Study

SITE_COLUMNS = ("site_id", "x_m", "y_m")
SEGMENT_COLUMNS = ("segment_id", "from_site", "to_site", "delay_s")
HEARS_COLUMNS = ("sender", "kind", "receiver")


def read_graph_folder(folder: Path) -> tuple[Table, Table, Table | None]:
    """Read the sites and the segments in a folder, and who hears whom if it says."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder. Give the one that holds sites.csv and segments.csv.")
    files = {path.name.lower(): path for path in folder.iterdir()}
    sites, segments, hears = (
        files.get(f"{name}.csv") or files.get(f"{name}.xlsx") for name in ("sites", "segments", "hears")
    )
    return (
        read_table(sites or folder / "sites.csv", SITE_COLUMNS),
        read_table(segments or folder / "segments.csv", SEGMENT_COLUMNS),
        None if hears is None else read_table(hears, HEARS_COLUMNS),
    )


def solve_tables(sites: Table, segments: Table, hears: Table | None, study: Study) -> Layout:
    """Return the layout for a study's one algorithm and one budget."""
    settings = study.placement
    if len(settings.budgets) != 1 or len(settings.algorithms) != 1 or settings.phases:
        raise InputError("solve makes one layout. Give one budget and one algorithm, and no phases.")
    files = study.sites
    if files.existing or files.candidates or files.forbidden or files.costs or settings.weights:
        raise InputError(
            "solve takes no planner's files. Give the sites the columns existing, candidate, cabled_cost and "
            "wireless_cost, and the segments a column weight."
        )
    if settings.must_serve or settings.hot_spots:
        raise InputError(
            "solve knows no streets or places. Give those segments more weight, or use `rsuplan run`."
        )
    if study.objective.needs_positions:
        raise InputError(f'the objective "{settings.objective}" needs traffic, so use `rsuplan run`.')
    if study.radio.model == "sight" and hears is None:
        raise InputError(
            "solve knows no buildings. For the model sight, give a table of who hears whom: hears.csv."
        )
    instance = _instance(sites, segments, hears, study)
    for table in (sites, segments, hears):
        if table and table.facts:  # one from the Python API is no file
            table.say_understood()
    if instance.graph.delay_s.min() > study.delay.bound_s:
        warn(f"no segment can be crossed within the bound of {study.delay.bound_s:g} s. See --delay-bound.")
    problem = make_problem(instance, study, segment_covers(instance, study))
    algorithm, goal = settings.algorithms[0], goal_of(settings.budgets[0])
    if reason := why_unmet(problem, goal):
        raise InputError(reason)
    solution = solve_for(instance, problem, study, algorithm, goal)
    layout = describe(instance, study, algorithm, goal, solution, total=instance.weights.sum())
    warn_of_shortfalls(instance, problem, layout)
    return layout


def _instance(sites: Table, segments: Table, hears: Table | None, study: Study) -> Instance:
    index = sites.identifiers("site_id")
    segments.identifiers("segment_id")
    graph = RoadGraph(
        xy_m=np.column_stack([sites.numbers(axis, signed=True) for axis in ("x_m", "y_m")]),
        ends=np.column_stack(
            [segments.lookup(end, index, expected="among the sites") for end in ("from_site", "to_site")]
        ),
        delay_s=segments.numbers("delay_s", blank=np.inf),
    )
    last = len(index) - 1
    if sites.columns["site_id"][last].lower() in ("total", "sum") and last not in graph.ends:
        raise sites.fault(last, "this looks like a spreadsheet's row of totals, not a site. Remove it.")
    candidate = np.ones(len(index), bool)
    if sites.find("candidate"):
        candidate &= sites.keywords("candidate", YES_NO | {"": 1}) == 1
    if study.sites.signals_only:
        candidate &= sites.keywords("signal", YES_NO | {"": 0}) == 1
    existing = np.full(len(index), NO_UNIT)
    if sites.find("existing"):
        existing = sites.keywords("existing", KIND_NAMES | {"": NO_UNIT})

    objective, weights = column_key(study.placement.weight), np.ones(len(graph.delay_s))
    if objective == "segments" and segments.find("weight"):
        objective = "weight"
    if objective != "segments":
        column = "length_m" if objective == "length" else objective
        segments.require(column)
        weights = segments.numbers(column, blank=1.0 if objective == "weight" else None)
    costs = read_costs(sites)
    site_costs = np.array([costs.get(name, np.full(len(index), np.nan)) for name in COST_COLUMNS])
    lengths_m = None
    with suppress(InputError):  # they are only reported, so a graph need not have them
        lengths_m = segments.numbers("length_m")
    disc = Radio(study.radio.ranges_m, slack_m=study.sites.slack_m, link_margin_db=study.radio.link_margin_db)
    if hears is not None and disc.needs_room:
        warn("the table of who hears whom decides the links, so slack_m and link_margin_db are not applied.")
    masts = Masts(np.full(len(index), np.nan), existing != NO_UNIT, np.ones(len(index), bool))
    hearing = disc.hearing(graph.xy_m, masts=masts) if hears is None else _hearing(hears, index, graph.xy_m)
    return Instance(
        sites.columns["site_id"],
        graph,
        hearing,
        site_costs,
        candidate,
        existing,
        objective,
        weights,
        lengths_m,
    )


def _hearing(hears: Table, index: dict[str, int], xy_m: Floats) -> Hearing:
    senders, receivers = (
        hears.lookup(end, index, expected="among the sites") for end in ("sender", "receiver")
    )
    rows, relays = hears.keywords("kind", KIND_NAMES) * len(index) + senders, np.ones(len(senders), bool)
    if hears.find("relays"):
        relays = hears.keywords("relays", YES_NO | {"": 1}) == 1
    hears.warn_of_unused("relay|link", ["relays"])
    pairs = rows * len(index) + receivers
    hears.refuse(~relays & np.isin(pairs, pairs[relays]), "another row says that this pair relays.")
    return hearing_from_pairs(xy_m, rows, receivers, relays)
