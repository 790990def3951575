"""The replay stage: a warning is played over the holdout stage's traffic, for every layout."""

import json

from rsuplan.files.tables import write_table
from rsuplan.files.text import write_text
from rsuplan.model.layout import recommended
from rsuplan.presentation.summary import REPLAY_COLUMNS, UNIT_COLUMNS
from rsuplan.progress import warn
from rsuplan.replay.delivery import write_missed
from rsuplan.replay.figures import replay_layouts
from rsuplan.replay.map_notes import MapNotes
from rsuplan.replay.plot import plot_delivery
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.saved_run import SavedRun

_FEW_VEHICLES = 5


def run(job: Job) -> None:
    """Write each layout's delivery, its course over time, where vehicles were warned, and a start to play."""
    earlier = SavedRun.of(job)
    graph, layouts = earlier.graph_with_delays, earlier.layouts
    best = recommended(layouts)
    judged = [graph.judge(layout, earlier.radio) for layout in layouts]
    notes = MapNotes(graph.segments.geometry.to_numpy(), len(layouts))
    reviewed = {index: each for index, each in enumerate(layouts) if each.phase or best[each.goal] is each}
    rivals = {
        each.budget: index
        for index, each in enumerate(layouts)
        if each.algorithm == "busiest" and each.budget is not None
    }
    delivery, rows, units = replay_layouts(
        earlier, judged, graph, reviewed=reviewed, rivals=rivals, observers=[notes]
    )
    for index, (layout, row) in enumerate(zip(layouts, rows, strict=True)):
        row.update(layout=layout.name, algorithm=layout.algorithm, budget=layout.goal)
        if not layout.phase:
            row.update(delivery.lead(index, layouts.index(best[layout.goal])))
        (job.out / layout.name).mkdir()
        write_missed(job.out / layout.name, delivery, index, graph.frame)
    write_table(job.output(paths.REPLAY_SUMMARY), rows, columns=list(REPLAY_COLUMNS))
    names = [layout.name for layout in layouts]
    by_unit = ({"layout": name, **unit} for name, listed in zip(names, units, strict=True) for unit in listed)
    write_table(job.output(paths.REPLAY_UNITS), by_unit, columns=("layout", *UNIT_COLUMNS))
    roads = (
        {
            "segment_id": segment,
            "vehicles": round(vehicles, 3),
            **dict(zip(names, shares.tolist(), strict=True)),
        }
        for segment, vehicles, shares in zip(
            graph.segments["segment_id"], notes.vehicles.tolist(), notes.warned_shares, strict=True
        )
        if vehicles
    )
    write_table(job.output(paths.WARNED), roads, columns=("segment_id", "vehicles", *names))
    write_text(job.output(paths.SPREAD), json.dumps(notes.typical_start(names), separators=(",", ":")))
    curves = (
        {"layout": layout.name, "elapsed_s": f"{elapsed_s:g}", "delivery": round(share, 4)}
        for index, layout in enumerate(layouts)
        for elapsed_s, share in delivery.curve[index].items()
    )
    write_table(job.out / "curves.csv", curves, columns=("layout", "elapsed_s", "delivery"))
    plot_delivery(job.output(paths.DELIVERY_PLOT), layouts, delivery, [row["predicted"] for row in rows])

    vehicles = float(delivery.counts.mean())
    job.counts.update(
        starts=len(delivery.shares), equipped_vehicles=round(vehicles, 1), judged_on=delivery.judged_on
    )
    if vehicles < _FEW_VEHICLES:
        warn(f"each start counts {vehicles:.1f} vehicles on average, so delivery is rough.")
    if len(delivery.curve) == 1 and job.study.delay.bound_s > 0:
        warn("the trace is sampled less often than the bound, so the replay shows no carrying.")
