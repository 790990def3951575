"""The place stage: from the graph, its delays and who hears whom to the layouts."""

from dataclasses import asdict

from rsuplan.files.tables import write_table
from rsuplan.files.text import write_json
from rsuplan.graph.hears import warn_if_room_leaves_no_link
from rsuplan.graph.reservations import prefer_outer_kerbs
from rsuplan.model.layout import recommended
from rsuplan.model.links import losses
from rsuplan.placement.from_run import cover_sets_of, instance_to_solve, report_unserved
from rsuplan.placement.hazards import find_hazards
from rsuplan.placement.instance import make_layouts, make_problem, unmet_budgets, warn_of_shortfalls
from rsuplan.placement.served_first import served_first
from rsuplan.presentation.summary import HAZARD_COLUMNS, count_hazards
from rsuplan.progress import warn
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.saved_run import SavedRun


def run(job: Job) -> None:
    """Write a layout for each budget and algorithm and for each phase, and what hangs on each unit."""
    study, earlier = job.study, SavedRun.of(job)
    graph = earlier.graph_with_delays
    instance = instance_to_solve(earlier)
    segments, counted = cover_sets_of(earlier, instance, shared="covers" in job.earlier)
    problem = make_problem(instance, study, counted)

    if study.radio.model == "disc":  # which has no radio stage to say so
        warn_if_room_leaves_no_link(earlier.hearing, earlier.radio)
    if study.radio.elevation and study.radio.model == "disc":
        warn("the disc knows no hills, so the layouts are planned on flat ground. Give --radio sight.")
    if unmet := unmet_budgets(problem, study.placement):
        rows = ({"budget": budget, "reason": reason} for budget, reason in unmet.items())
        write_table(job.output(paths.UNMET), rows, columns=("budget", "reason"))
    budgets = [budget for budget in study.placement.budgets if budget not in unmet]
    failures, hazards = [], []
    first = served_first(problem, segments, instance.required, instance.lengths_m)
    layouts = list(make_layouts(instance, first, study, budgets))
    layouts = prefer_outer_kerbs(layouts, graph, earlier.streets, instance.hearing, [segments, counted])
    for layout in layouts:
        write_json(job.out / f"{layout.name}.json", layout.to_dict())
        warn_of_shortfalls(instance, problem, layout)
        lost = losses(instance.hearing, segments, *graph.units_of(layout), max_hops=study.radio.max_hops)
        failures += [
            {"layout": layout.name, "site_id": unit.site_id, **asdict(loss)}
            for unit, loss in zip(layout.rsus, lost, strict=True)
        ]
        found = find_hazards(earlier, graph, graph.judge(layout, earlier.radio))
        hazards.append({"layout": layout.name, **count_hazards(found)})
    columns = ("layout", "site_id", "units_cut_off", "segments_lost")
    write_table(job.output(paths.FAILURES), failures, columns=columns)
    write_table(job.output(paths.HAZARDS), hazards, columns=("layout", *HAZARD_COLUMNS))
    shown = [*recommended(layouts).values(), *(layout for layout in layouts if layout.phase)]
    if unserved := [
        row for layout in shown for row in report_unserved(graph, instance, problem, segments, layout, study)
    ]:
        write_table(job.output(paths.UNSERVED), unserved, columns=list(unserved[0]))
    job.counts["layouts"] = len(layouts)
