"""What each command prints at its end: the figure to go by and, on request, all the others."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from rsuplan.model.layout import Layout, recommended
from rsuplan.presentation import wording
from rsuplan.presentation.headline import spending_steps
from rsuplan.presentation.summary import (
    Bound,
    Replayed,
    all_hazard_words,
    better_deliveries,
    count_hazards,
    hazard_words,
)
from rsuplan.presentation.wording import amount, percent
from rsuplan.saved_run import SavedRun
from rsuplan.settings.study import Study

if TYPE_CHECKING:
    from rsuplan.evaluate import Evaluation

_CRITICAL_SHOWN = 10
_COLUMNS = 100


def aligned(rows: Sequence[dict[str, str]]) -> str:
    """Lay rows out under their keys, leaving out any column that is empty throughout."""
    names = [name for name in rows[0] if any(row[name] for row in rows)]
    lines = [names, *([row[name] for name in names] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip()
        for first, *rest in lines
    )


def ending(run: SavedRun) -> str:
    """Return the headline of each budget and phase, what each step of spending buys, and the caveats."""
    best, phases = list(recommended(run.layouts).values()), [each for each in run.layouts if each.phase]
    lead = run.headlines[run.layouts[0].name]
    parts = [f"Share of {lead.meaning(run.study.delay.bound_s)}:"]
    parts += [aligned([_headline_row(run, layout) for layout in group]) for group in (best, phases) if group]
    for group in (best, phases):
        steps = spending_steps(group, run.headlines)
        if rows := [
            {
                "step": f"{_goal(steps[layout.name].cheaper)} to {_goal(layout)}",
                "buys": steps[layout.name].buys,
                "cost of a point": steps[layout.name].point_cost or "no gain",
            }
            for layout in sorted(group, key=lambda layout: layout.cost)
            if layout.name in steps
        ]:
            parts.append(aligned(rows))
    notes = (line for note in _notes(run, best or phases) for line in note.splitlines())
    parts.append("\n".join(textwrap.fill(line, _COLUMNS, break_on_hyphens=False) for line in notes))
    return "\n\n".join(parts)


def _goal(layout: Layout) -> str:
    return f"phase {layout.phase}" if layout.phase else layout.goal


def _headline_row(run: SavedRun, layout: Layout) -> dict[str, str]:
    lead, figures = run.headlines[layout.name], run.figures[layout.name]
    return {
        "phase" if layout.phase else "budget": str(layout.phase or layout.goal),
        "layout": layout.name,
        "warned" if lead.is_delivery else "covered": lead.figure + _interval(figures),
        f"among {run.basis.rechecked_among}": percent(figures["delivery_sight"]) if lead.caveat else "",
        "cost": amount(layout.cost),
        "units": f"{figures['cabled']} + {figures['wireless']}",
        "one out": "" if figures["delivery_one_out"] is None else percent(figures["delivery_one_out"]),
    }


def _interval(figures: Mapping[str, Any]) -> str:
    if figures["ci_low"] is None:
        return ""
    return f" ({100 * figures['ci_low']:.0f}-{100 * figures['ci_high']:.0f})"


def _notes(run: SavedRun, shown: Sequence[Layout]) -> Iterator[str]:
    """Yield what the tables of the ending rest on, how to read them, and what to do about their caveats."""
    rows = [run.figures[layout.name] for layout in shown]
    yield run.basis.words
    if run.replayed:
        yield wording.equipped_words(run.study.delay.equipped_share)
    if run.study.radio.model == "disc" and run.replayed:
        yield (
            "Buildings block radio, as the second figure shows. To plan for them: --radio sight"
            if run.buildings_source
            else "To judge the layouts among buildings: --set replay.among_buildings=true"
        )
    if run.study.radio.model == "sight" and not run.ground_source:
        yield "On hills, give a raster with --elevation."
    yield all_hazard_words(rows)
    yield from better_deliveries(run.layouts, run.replayed).values()
    if run.unmet:
        yield f"No layout reaches {' or '.join(run.unmet)}."
    if not run.replayed and shown[0].objective == "vehicles_reached":
        yield "These layouts were placed for vehicles. To see how many they warn: rsuplan replay"
    has_interval = any(row["ci_low"] is not None for row in rows)
    yield "Units are cabled + wireless." + (" In brackets is the 95% interval." if has_interval else "")
    if any(row["delivery_one_out"] is not None for row in rows):
        yield "One out is the share warned if the wireless unit that matters most fails. Cabled ones stay on."
    if len(rows) == 1:
        yield "To see what more or less money buys, give --budget several amounts."
    elif not shown[0].phase and not any(layout.phase for layout in run.layouts):
        yield "Each budget is planned by itself. For layouts that build on each other: --phases"


def details(run: SavedRun) -> str:
    """Return every figure of each budget's recommended layout and of any phases, and a grid of algorithms."""
    layouts, replayed, study, figures = run.layouts, run.replayed, run.study, run.figures
    best, phases = recommended(layouts), [layout for layout in layouts if layout.phase]
    parts = []
    if best:
        rows = [
            {"budget": goal, "recommended": layout.algorithm, **_coverage(figures[layout.name])}
            | {"bound": _bound(layout, figures[layout.name]["bound"])}
            | _delivery(figures[layout.name], study)
            for goal, layout in best.items()
        ]
        parts.append([aligned(rows)])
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
    notes = ["Segments and length are the shares of road covered."]
    if replayed:
        notes.append(f"Delivery is the share warned, on {next(iter(replayed.values()))['judged_on']}.")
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
    cells = {
        "predicted": percent(figures["predicted"]),
        "delivery": percent(figures["delivery"]) + _interval(figures),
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


def ns3_summary(result: Mapping[str, Any]) -> str:
    """Return a layout's delivery in ns-3 beside the replay's, from the figures of result.json."""
    difference = f"{100 * result['difference']:+.1f} points"
    if (low := result["difference_low"]) is not None:
        difference += f" (95% interval {100 * low:+.1f} to {100 * result['difference_high']:+.1f})"
    replayed = percent(result["replay_delivery"])
    if result["replay_model"] == "disc" and result["replay_delivery_sight"] is not None:
        replayed += f" by the disc, and {percent(result['replay_delivery_sight'])} among buildings"
    lines = {
        f"ns-3 {result['ns3_version']}": f"{percent(result['delivery'])} of equipped vehicles warned in time",
        "replay": replayed,
        "difference": difference,
        "start times": f"{result['starts']}, with {result['vehicles']:g} vehicles on average",
        "obstacles": result["obstacles"],
    }
    if (informed := result["wireless_informed"]) is not None:
        lines["wireless"] = f"{percent(informed)} of these units got the warning"
    return "\n".join(f"{label:<13}{text}" for label, text in lines.items())


def evaluation_summary(result: "Evaluation", radio_model: str) -> str:
    """Return what a user's units achieve, and the units whose failure would cost most."""
    layout, losses = result.layout, result.losses
    covered, segments = layout.covered, layout.segments
    roads = [
        f"coverage  {percent(covered / segments)} ({covered:,} of {segments:,} segments)",
        f"length    {percent(layout.length_share or 0)} of the road",
    ]
    if layout.objective not in ("segments", "length"):
        roads.append(f"weighted  {percent(layout.value / layout.total)} by {layout.objective}")
    lines = []
    if replayed := result.replay:
        interval = (
            ""
            if replayed["ci_low"] is None
            else f" (95% interval {replayed['ci_low']:.1%} to {replayed['ci_high']:.1%})"
        )
        lines.append(f"delivery  {percent(replayed['delivery'])} of equipped vehicles warned{interval}")
        lines.append(f"          on {replayed['judged_on']}")
        if replayed.get("worst_unit"):
            lines.append(
                f"          {percent(replayed['delivery_one_out'])} if {replayed['worst_unit']} fails"
            )
        if radio_model == "disc" and "delivery_sight" in replayed:
            lines.append(
                f"          {percent(replayed['delivery_sight'])} among buildings, where "
                f"{replayed['broken_links']} links are broken. To score it there: --radio sight"
            )
    lines += [*roads, f"cost      {amount(layout.cost)}"]
    units = dict(zip(layout.unit_ids, layout.rsus, strict=True))
    lines.append(f"unlinked  {', '.join(name for name in units if units[name] in result.unlinked) or 'none'}")
    for hazard, label in (("on_lane", "on a lane"), ("in_tunnel", "in tunnel"), ("tight_links", "no room")):
        if names := ", ".join(result.hazards[hazard]):
            lines.append(
                textwrap.fill(names, _COLUMNS, initial_indent=f"{label:<10}", subsequent_indent=" " * 10)
            )
    if words := hazard_words(count_hazards(result.hazards), is_own=True):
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
