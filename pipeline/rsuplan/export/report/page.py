"""Filling the report's template."""

import base64
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

import jinja2

from rsuplan.buildings.saved import read_buildings
from rsuplan.export.report.assumptions import assumptions, fit_section
from rsuplan.export.report.map_data import map_data
from rsuplan.export.results import Results
from rsuplan.files.text import read_json, write_text
from rsuplan.model.layout import Layout
from rsuplan.placement.layout_files import read_unmet
from rsuplan.presentation import palette, wording
from rsuplan.replay.summary import better_deliveries
from rsuplan.runs.job import Job
from rsuplan.runs.manifest import SOURCE_FILE

_DELIVERY_CHART = "replay/delivery.png"
_CHART_WORDS = {
    "curves": "Coverage against budget, a curve for each algorithm",
    "costs": "What each algorithm pays for its coverage",
    "delivery": "Replayed delivery against time",
}


def write_report(job: Job, results: Results, *, charts: Sequence[Path]) -> None:
    """Write report.html, with its pictures, data, style and script inside it."""
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("rsuplan.export", "report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {
        "percent": wording.percent,
        "amount": wording.amount,
        "road": wording.road_words,
        "given_up": wording.given_up_words,
    }
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    rows = [_row(layout, results) for layout in results.layouts]
    pictures = [path for path in (*charts, job.root / _DELIVERY_CHART) if path.is_file()]
    judged = read_buildings(job.root) if results.replay.summary and not results.base.buildings else None
    page = templates.get_template("report.html").render(
        base=results.base,
        palette=palette,
        road_km=round(results.base.saved.segments["length_m"].sum() / 1000, 1),
        bound_s=job.study.delay.bound_s,
        counted=wording.objective_words(results.layouts[0]),
        rows=rows,
        answers=[row for row in rows if row["recommended"]],
        phases=[row for row in rows if row["layout"].phase],
        better=better_deliveries(results.layouts, results.replay.summary),
        unmet=read_unmet(job.root),
        algorithms=job.study.placement.algorithms,
        replayed=bool(results.replay.summary),
        judged_among=judged and judged.words,
        charts=[
            (path.stem, _CHART_WORDS[path.stem], base64.b64encode(path.read_bytes()).decode())
            for path in pictures
        ],
        fit=fit_section(job, results),
        assumptions=assumptions(job, results),
        warnings=[warning for record in job.earlier.values() for warning in record.warnings],
        source=read_json(job.root / SOURCE_FILE),
        versions={package: version(package) for package in ("rsuplan", "eclipse-sumo")},
        data=map_data(results),
    )
    write_text(job.out / "report.html", page)


def _row(layout: Layout, results: Results) -> dict[str, Any]:
    rivals = [layers.layout for layers in results.of_goal(layout.goal)]
    return {
        "layout": layout,
        "goal": wording.goal_words(layout).capitalize(),
        "recommended": results.is_recommended(layout),
        "units": wording.unit_words(layout),
        "share": wording.achieved(layout),
        "bound": bound_words(layout, rivals),
        "replay": results.replay.summary.get(layout.name),
    }


def bound_words(layout: Layout, rivals: Sequence[Layout]) -> tuple[str, str] | None:
    """Say what no layout can beat, and how near this one is. Any algorithm's bound holds for them all."""
    if layout.budget is not None:
        bounds = [other.upper_bound for other in rivals if other.upper_bound is not None]
        if not bounds:
            return None
        most = min(*bounds, layout.total)
        points = 100 * (most - layout.value) / layout.total
        near = "this is optimal" if points < 1e-7 else f"{max(points, 0.1):.1f} points above this"
        return f"at most {wording.percent(most / layout.total)}", near
    bounds = [other.cost_bound for other in rivals if other.cost_bound is not None]
    if not bounds:
        return None
    saving = layout.cost - max(bounds)
    near = (
        "this is optimal"
        if saving <= 1e-9 * layout.cost
        else f"at most {wording.amount(saving)} could be saved"
    )
    return f"cost at least {wording.amount(max(bounds))}", near
