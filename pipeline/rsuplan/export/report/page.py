"""Filling the report's template."""

import base64
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from rsuplan.counts.comparison import GOOD_GEH
from rsuplan.export.layers import LayoutLayers, Results
from rsuplan.export.report.assumptions import assumptions
from rsuplan.export.report.map_data import map_data
from rsuplan.files.text import write_text
from rsuplan.model.layout import Layout
from rsuplan.presentation import palette, wording
from rsuplan.presentation.headline import SpendingStep, spending_steps, what_it_leans_on, why_alike
from rsuplan.presentation.summary import (
    Bound,
    all_hazard_words,
    better_deliveries,
    hazard_words,
    if_things_go_wrong,
    score_rows,
)
from rsuplan.presentation.templates import html_templates
from rsuplan.progress import collect_warnings
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.saved_run import SavedRun
from rsuplan.settings.idle import warn_of_idle
from rsuplan.settings.study import Study

_MOST_LISTED = 20
_CHART_WORDS = {
    "curves": "Coverage against budget, a curve for each algorithm",
    "costs": "What each algorithm pays for its coverage",
    "delivery": "Replayed delivery against time",
}


def write_report(job: Job, results: Results, *, charts: Sequence[Path]) -> None:
    """Write report.html, with its pictures, data, style and script inside it."""
    run = results.run
    steps = spending_steps(results.best.values(), run.headlines)
    steps |= spending_steps((layers.layout for layers in results.phases), run.headlines)
    rows = [_row(layers, results, steps.get(layers.layout.name)) for layers in results.layers]
    lead = results.layers[0].headline
    reviewed = [row for row in rows if row["recommended"] or row["layout"].phase]
    pictures = [path for path in (job.file(paths.DELIVERY_PLOT), *charts) if path.is_file()]
    judged = run.buildings if run.replayed and not results.base.buildings else None
    page = (
        html_templates("rsuplan.export", "report")
        .get_template("report.html")
        .render(
            base=results.base,
            palette=palette,
            road_km=round(results.base.saved.segments["length_m"].sum() / 1000, 1),
            bound_s=job.study.delay.bound_s,
            equipped=wording.equipped_words(job.study.delay),
            counted=wording.objective_words(results.layouts[0]),
            lead=lead,
            rows=rows,
            answers=[row for row in rows if row["recommended"]],
            phases=[row for row in rows if row["layout"].phase],
            better=better_deliveries(results.layouts, run.replayed),
            hazards=all_hazard_words([row for row in rows if row["recommended"]] or rows, job.study),
            alike=why_alike(results.layouts, run.headlines, job.study),
            leaning=what_it_leans_on(reviewed if lead.column == "delivery" else [], job.study)
            if lead.is_replayed
            else "",
            reviewed=reviewed,
            placed_by_traces=job.study.objective.needs_positions,
            unmet=run.unmet,
            replayed=bool(run.replayed),
            judged_among=judged and judged.words,
            charts=[
                (path.stem, _CHART_WORDS[path.stem], base64.b64encode(path.read_bytes()).decode())
                for path in pictures
            ],
            fit=_fit_section(run),
            assumptions=assumptions(job, results),
            understood=list(
                dict.fromkeys(line for record in job.earlier.values() for line in record.understood)
            ),
            warnings=[
                *_idle_settings(job.study),
                *(warning for record in job.earlier.values() for warning in record.warnings),
            ],
            source=run.source,
            versions={package: version(package) for package in ("rsuplan", "eclipse-sumo")},
            data=map_data(results),
        )
    )
    write_text(job.output(paths.REPORT), page)


def _idle_settings(study: Study) -> list[str]:
    """Return the warnings about settings that have no effect, which the terminal got before any stage ran."""
    with collect_warnings(quiet=True) as found:
        warn_of_idle([study], study.model_dump(exclude_unset=True), ())
    return found


def _row(layers: LayoutLayers, results: Results, step: SpendingStep | None) -> dict[str, Any]:
    layout = layers.layout
    figures = results.figures[layout.name]
    return {
        **figures,
        "layout": layout,
        "headline": layers.headline,
        "step": step,
        "mishaps": if_things_go_wrong(figures),
        "goal": wording.goal_words(layout).capitalize(),
        "units": wording.unit_words(layout),
        "hazards": hazard_words(figures, results.run.study),
        "bound": bound_words(layout, figures["bound"]),
    }


def bound_words(layout: Layout, bound: Bound | None) -> tuple[str, str] | None:
    """Say what no layout can beat, and how near this one is."""
    if bound is None:
        return None
    if layout.budget is None:
        limit = f"cost at least {wording.price(bound.limit, layout)}"
        distance = f"at most {wording.price(bound.distance, layout)} could be saved"
    else:
        limit = f"at most {wording.percent(bound.limit)}"
        distance = f"{max(100 * bound.distance, 0.1):.1f} points above this"
    return limit, "this is optimal" if bound.is_met else distance


def _fit_section(run: SavedRun) -> dict[str, Any] | None:
    """Return what counts.html shows, or None if the run has no counters."""
    if run.counters is None:
        return None
    missed = run.counters[run.counters["geh"] >= GOOD_GEH]
    return {
        "scores": score_rows(run.count_scores),
        "plot": base64.b64encode(run.file(paths.COUNTS_PLOT).read_bytes()).decode(),
        "missed": len(missed),
        "worst": missed.nlargest(_MOST_LISTED, "geh").to_dict("records"),
    }
