"""What each command prints at its end: the answer first, and then the comparison."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from rsuplan.model.layout import Layout, recommended
from rsuplan.presentation import wording
from rsuplan.presentation.summary import (
    HAZARD_COLUMNS,
    Bound,
    Replayed,
    better_deliveries,
    hazard_words,
)
from rsuplan.presentation.wording import amount, percent
from rsuplan.saved_run import SavedRun
from rsuplan.settings.study import Study

if TYPE_CHECKING:
    from rsuplan.evaluate import Evaluation

_CRITICAL_SHOWN = 10


def aligned(rows: Sequence[dict[str, str]]) -> str:
    """Lay rows out under their keys, leaving out any column that is empty throughout."""
    names = [name for name in rows[0] if any(row[name] for row in rows)]
    lines = [names, *([row[name] for name in names] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip()
        for first, *rest in lines
    )


def layouts_table(run: SavedRun) -> str:
    """Return the recommended layout of each budget, any phases, and a grid of all the algorithms."""
    layouts, replayed, study = run.layouts, run.replayed, run.study
    figures = run.figures
    best, phases = recommended(layouts), [layout for layout in layouts if layout.phase]
    parts = []
    if best:
        rows = [
            {"budget": goal, "recommended": layout.algorithm, **_coverage(figures[layout.name])}
            | {"bound": _bound(layout, figures[layout.name]["bound"])}
            | _delivery(figures[layout.name], study)
            for goal, layout in best.items()
        ]
        parts.append([aligned(rows), *better_deliveries(layouts, replayed).values()])
        counts = {
            name: sum(figures[layout.name][name] or 0 for layout in best.values()) for name in HAZARD_COLUMNS
        }
        if words := hazard_words(counts):
            parts.append([words if len(best) == 1 else words.replace("As drawn,", "Over these layouts,")])
    if unmet := run.unmet:
        parts.append(
            [f"No layout reaches {' or '.join(unmet)}. The warning above says what is within reach."]
        )
    if phases:
        rows = [
            {"phase": str(layout.phase), "budget": layout.goal, **_coverage(figures[layout.name])}
            | {"gives up": wording.given_up_words(layout), **_delivery(figures[layout.name], study)}
            for layout in phases
        ]
        parts.append(
            [aligned(rows), "Each phase keeps the one before, and gives up so much against its budget alone."]
        )
    if best and len(study.placement.algorithms) > 1:
        parts.append(_grid([layout for layout in layouts if not layout.phase], replayed))
    notes = ["Units are cabled + wireless. Segments and length are the shares of road covered."]
    if replayed:
        notes.append(f"Delivery, with its 95% interval, is on {next(iter(replayed.values()))['judged_on']}.")
        if any(row["delivery_one_out"] is not None for row in replayed.values()):
            notes.append("One out is the delivery if the wireless unit that matters most fails.")
        if study.radio.model == "disc":
            notes.append(_disc_caveat(run))
    if study.radio.model == "sight" and not run.ground_source:
        notes.append("The ground is taken to be flat. On hills, give a raster with --elevation.")
    return "\n\n".join("\n".join(lines) for lines in (*parts, notes))


def _coverage(figures: Mapping[str, Any]) -> dict[str, str]:
    objective, length_share = figures["objective"], figures["length_share"]
    heading = objective if objective in ("segments", "length") else f"by {objective.replace('_', ' ')}"
    return {
        "units": f"{figures['cabled']} + {figures['wireless']}",
        "cost": amount(figures["cost"]),
        "segments": percent(figures["covered"] / figures["segments"]),
        "length": "" if length_share is None else percent(length_share),
    } | {heading: percent(figures["share"])}


def _bound(layout: Layout, bound: Bound | None) -> str:
    if bound is None:
        return ""
    if bound.is_met:
        return "optimal"
    return f"cost >= {bound.limit:,.6g}" if layout.budget is None else f"<= {percent(bound.limit)}"


def _delivery(figures: Mapping[str, Any], study: Study) -> dict[str, str]:
    if figures["delivery"] is None:
        return {}
    interval = (
        ""
        if figures["ci_low"] is None
        else f" ({100 * figures['ci_low']:.0f}-{100 * figures['ci_high']:.0f})"
    )
    cells = {
        "predicted": percent(figures["predicted"]),
        "delivery": percent(figures["delivery"]) + interval,
        "one out": "" if figures["delivery_one_out"] is None else percent(figures["delivery_one_out"]),
    }
    if study.radio.model == "disc" and figures["delivery_sight"] is not None:
        cells |= {
            "delivery_sight": percent(figures["delivery_sight"]),
            "broken links": str(figures["broken_links"]),
        }
    return cells


def _grid(layouts: Sequence[Layout], replayed: Replayed) -> list[str]:
    """Return algorithm by budget, as in the paper's Figure 10."""
    rows: dict[str, dict[str, str]] = {}
    for layout in layouts:
        cell = (
            percent(wording.achieved(layout))
            if layout.budget is not None
            else f"cost {wording.cost_words(layout)}"
        )
        if replayed:
            cell += f" / {percent(replayed[layout.name]['delivery']):>5}"
        rows.setdefault(layout.algorithm, {"budget": layout.algorithm})[layout.goal] = cell
    counted = f"Share of {wording.objective_words(layouts[0])} covered"
    return [f"{counted} / delivery:" if replayed else f"{counted}:", aligned(list(rows.values()))]


def _disc_caveat(run: SavedRun) -> str:
    if not run.buildings_source:
        return "It ignores buildings. To judge it among them: --set replay.among_buildings=true"
    among = "blocks assumed from the streets" if run.buildings_source["assumed"] else "the buildings"
    return f"The disc ignores buildings. delivery_sight is among {among}. To plan for them: --radio sight"


def evaluation_summary(result: "Evaluation", radio_model: str) -> str:
    """Return what a user's units achieve, and the units whose failure would cost most."""
    layout, losses = result.layout, result.losses
    covered, segments = layout.covered, layout.segments
    lines = [
        f"cost      {amount(layout.cost)}",
        f"coverage  {percent(covered / segments)} ({covered:,} of {segments:,} segments)",
        f"length    {percent(layout.length_share or 0)} of the road",
    ]
    if layout.objective not in ("segments", "length"):
        lines.append(f"weighted  {percent(layout.value / layout.total)} by {layout.objective}")
    if replayed := result.replay:
        interval = (
            ""
            if replayed["ci_low"] is None
            else f" (95% interval {replayed['ci_low']:.1%} to {replayed['ci_high']:.1%})"
        )
        lines.append(f"delivery  {percent(replayed['delivery'])}{interval}, on {replayed['judged_on']}")
        if replayed.get("worst_unit"):
            lines.append(
                f"          {percent(replayed['delivery_one_out'])} if {replayed['worst_unit']} fails"
            )
        if radio_model == "disc" and "delivery_sight" in replayed:
            lines.append(
                f"          {percent(replayed['delivery_sight'])} among buildings, where "
                f"{replayed['broken_links']} links are broken. To score it there: --radio sight"
            )
    units = {f"rsu_{number}": unit for number, unit in enumerate(layout.rsus)}
    lines.append(f"unlinked  {', '.join(name for name in units if units[name] in result.unlinked) or 'none'}")
    if words := hazard_words(result.hazards):
        lines += ["", words]
    linked = [
        (name, unit.kind, losses[unit.site_id]) for name, unit in units.items() if unit.site_id in losses
    ]
    rows = [
        {
            "if it fails": name,
            "kind": kind,
            "units cut off": str(loss.units_cut_off),
            "segments lost": f"{loss.segments_lost:,}",
        }
        for name, kind, loss in sorted(linked, key=lambda unit: -unit[2].segments_lost)[:_CRITICAL_SHOWN]
    ]
    return "\n".join([*lines, "", aligned(rows)] if rows else lines)


def survey_summary(result: dict[str, Any]) -> str:
    """Return how well the radio rule agrees with a drive test, and the ranges that would agree best."""
    found = result["agreement"]
    rows = [
        {
            "best fit": f"{kind}, {model}",
            "range (m)": "-" if fit["range_m"] is None else amount(fit["range_m"]),
            "blocked range (m)": "-" if fit["blocked_range_m"] is None else amount(fit["blocked_range_m"]),
            "agreement": percent(fit["agreement"]["share"]),
            "F1": f"{fit['agreement']['f1']:.3f}",
        }
        for kind, fits in result["best_fit"].items()
        for model, fit in fits.items()
    ]
    missed, false = found["heard_unpredicted"], found["predicted_unheard"]
    lines = [
        f"readings   {result['readings']:,}, of which {result['heard']:,} were heard",
        f"buildings  {result['buildings']}",
        f"agreement  {percent(found['share'])} with the {result['model']} model; F1 {found['f1']:.3f}",
        f"differing  {missed:,} heard but not predicted, {false:,} predicted but not heard",
        "",
        aligned(rows),
        "A fit cannot exceed the farthest reading. To use one, set the ranges in [radio].",
    ]
    return "\n".join(lines)
