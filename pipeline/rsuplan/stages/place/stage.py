"""The place stage."""

from dataclasses import asdict, replace
from itertools import product

from rsuplan.files.table import write_table
from rsuplan.files.text import write_json
from rsuplan.model.failures import losses
from rsuplan.progress import progress_bar
from rsuplan.runs.job import Job
from rsuplan.stages.graph.saved import read_graph
from rsuplan.stages.place.covers import cover_sets_of
from rsuplan.stages.place.instance import make_problem, place, shortfalls
from rsuplan.stages.place.saved import saved_instance, unit_arrays
from rsuplan.stages.radio.saved import hearing_of


def run(job: Job) -> None:
    """Write a layout for each budget and algorithm, and failures.csv: what hangs on each unit."""
    study = job.study
    saved = read_graph(job.root)
    instance = saved_instance(saved, hearing_of(job.root, saved, study), study, warn=job.warn)
    covers, aims = cover_sets_of(job, instance)
    if study.placement.objective == "vehicles":
        instance = replace(instance, objective="vehicles_reached")
    problem = make_problem(instance, study, aims)

    cases = list(product(study.placement.budgets, study.placement.algorithms))
    failures = []
    with progress_bar("layouts", len(cases)) as advance:
        for budget, algorithm in cases:
            layout = place(instance, problem, study, algorithm, budget)
            write_json(job.out / f"{layout.name}.json", layout.to_dict())
            for note in shortfalls(instance, layout):
                job.warn(note)
            lost = losses(
                instance.hearing, covers, *unit_arrays(saved, layout), max_hops=study.radio.max_hops
            )
            failures += [
                {"layout": layout.name, "site_id": unit.site_id, **asdict(loss)}
                for unit, loss in zip(layout.rsus, lost, strict=True)
            ]
            advance(1)
    write_table(
        job.out / "failures.csv", failures, columns=("layout", "site_id", "units_cut_off", "segments_lost")
    )
    job.counts["layouts"] = len(cases)
