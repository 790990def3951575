"""What each command prints at its end: the figure to go by and, on request, all the others."""

import math
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from rsuplan.model.layout import Layout, recommended
from rsuplan.presentation import wording
from rsuplan.presentation.headline import (
    ASKED_FOR,
    Basis,
    headline,
    spending_steps,
    what_it_leans_on,
    why_alike,
)
from rsuplan.presentation.summary import (
    WEAKER_DB,
    Bound,
    Replayed,
    all_hazard_words,
    better_deliveries,
    count_hazards,
    hazard_words,
)
from rsuplan.presentation.wording import aligned, amount, percent, price
from rsuplan.saved_run import SavedRun
from rsuplan.settings.study import Study
from rsuplan.settings.values import money

if TYPE_CHECKING:
    from rsuplan.evaluate import Evaluation

_CRITICAL_SHOWN = 10
_COLUMNS = 100


def ending(run: SavedRun) -> str:
    """Return the headline of each budget and phase, what each step of spending buys, and the caveats."""
    best, phases = list(recommended(run.layouts).values()), [each for each in run.layouts if each.phase]
    lead = run.headlines[run.layouts[0].name]
    parts = [f"Share of {lead.meaning}:"]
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
    return f"phase {layout.phase}" if layout.phase else wording.budget_words(layout)


def _headline_row(run: SavedRun, layout: Layout) -> dict[str, str]:
    lead, figures = run.headlines[layout.name], run.figures[layout.name]
    row = {
        "phase" if layout.phase else "budget": str(layout.phase or wording.budget_words(layout)),
        "layout": layout.name,
    }
    for shown in filter(None, (lead, lead.second)):
        row[shown.verb] = shown.figure + (_interval(figures) if shown.column == "delivery" else "")
        if shown.caveat:
            row[f"among {run.basis.rechecked_among}"] = percent(figures["delivery_sight"])
    if lead.is_replayed and lead.column != "delivery":  # which "one out" is to be read against
        row["warned"] = percent(figures["delivery"])
    return row | {
        **{words: percent(share) for words, share in lead.asked_for},
        "over busiest junctions": lead.gain,
        "cost": price(layout.cost, layout),
        "units": f"{figures['cabled']} + {figures['wireless']}",
        "one out": "" if figures["delivery_any_out"] is None else percent(figures["delivery_any_out"]),
    }


def _interval(figures: Mapping[str, Any]) -> str:
    """Write the interval in whole points, rounded outwards, so that it never looks narrower than it is."""
    if figures["ci_low"] is None:
        return ""
    low, high = (round(100 * figures[end], 6) for end in ("ci_low", "ci_high"))
    return f" ({math.floor(low)}-{math.ceil(high)})"


def _notes(run: SavedRun, shown: Sequence[Layout]) -> Iterator[str]:
    """Yield what the tables of the ending rest on, how to read them, and what to do about their caveats."""
    rows, study, lead = (
        [run.figures[layout.name] for layout in shown],
        run.study,
        run.headlines[shown[0].name],
    )
    yield why_alike(run.layouts, run.headlines, study)
    yield run.basis.words
    if run.replayed:
        yield wording.equipped_words(study.delay)
    if study.radio.model == "disc" and (lead.second or lead).column == "delivery":
        yield (
            f"Buildings block radio, as the figure among {run.basis.rechecked_among} shows. "
            "To plan for them: --radio sight"
            if run.buildings_source
            else "To judge the layouts among buildings: --set replay.among_buildings=true"
        )
    if study.radio.model == "sight" and not run.ground_source:
        yield "On hills, give a raster with --elevation."
    yield all_hazard_words(rows, study)
    yield from better_deliveries(run.layouts, run.replayed).values()
    if run.unmet:
        yield f"No layout reaches {' or '.join(run.unmet)}."
    if not run.replayed and study.objective.needs_positions:
        counted, verb = study.objective.counted, study.objective.verb
        yield f"These layouts were placed for {counted}. To see how many are {verb}: rsuplan replay"
    has_interval = (
        any(row["ci_low"] is not None for row in rows) and (lead.second or lead).column == "delivery"
    )
    yield "Units are cabled + wireless." + (
        " In brackets is the 95% interval, for chance alone." if has_interval else ""
    )
    if any(row["delivery_any_out"] is not None for row in rows):
        yield "One out is the share of vehicles warned if the unit that matters most fails, of either kind."
    elif any(row["delivery_one_out"] is not None for row in rows):
        yield "An earlier release made this replay. To see what is left if things go wrong: --remake replay"
    if lead.is_replayed and (leaning := what_it_leans_on(rows if lead.column == "delivery" else [], study)):
        yield leaning + ("" if study.preset == "cv2x" else " Try --preset cv2x")
    elif len(rows) == 1:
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
            {
                "budget": wording.budget_words(layout),
                "recommended": layout.algorithm,
                **_coverage(figures[layout.name]),
            }
            | {"bound": _bound(layout, figures[layout.name]["bound"])}
            | _delivery(figures[layout.name], study)
            for layout in best.values()
        ]
        parts.append([aligned(rows)])
    if phases:
        rows = [
            {
                "phase": str(layout.phase),
                "budget": wording.budget_words(layout),
                **_coverage(figures[layout.name]),
            }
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
    if figures["hot_spot_share"] is not None:
        heading += ", weighted"
    return {
        "units": f"{figures['cabled']} + {figures['wireless']}",
        "cost": money(figures["cost"], figures["currency"]),
        "segments": percent(figures["covered"] / figures["segments"]),
        "length": "" if length_share is None else percent(length_share),
    } | {heading: percent(figures["share"])}


def _bound(layout: Layout, bound: Bound | None) -> str:
    if bound is None:
        return ""
    if bound.is_met:
        return "optimal"
    return (
        f"cost >= {price(float(f'{bound.limit:.6g}'), layout)}"
        if layout.budget is None
        else f"<= {percent(bound.limit)}"
    )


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
        rows.setdefault(layout.algorithm, {"budget": layout.algorithm})[wording.budget_words(layout)] = cell
    counted = f"Share of {wording.objective_words(layouts[0])} covered"
    return [f"{counted} / delivery:" if replayed else f"{counted}:", aligned(list(rows.values()))]


def ns3_summary(result: Mapping[str, Any], *, relay: bool) -> str:
    """Return a layout's delivery in ns-3 beside the replay's, from the figures of result.json."""
    difference = f"{100 * result['difference']:+.1f} points"
    if (low := result["difference_low"]) is not None:
        difference += f" (95% interval {100 * low:+.1f} to {100 * result['difference_high']:+.1f})"
    replayed, whom = percent(result["replay_delivery"]), "equipped vehicles" if relay else "vehicles"
    if result["replay_model"] == "disc" and result["replay_delivery_sight"] is not None:
        replayed += f" by the disc, and {percent(result['replay_delivery_sight'])} among buildings"
    lines = {
        f"ns-3 {result['ns3_version']}": f"{percent(result['delivery'])} of {whom} warned in time",
        "replay": replayed,
        "difference": difference,
        "start times": f"{result['starts']}, with {result['vehicles']:g} vehicles on average",
        "obstacles": result["obstacles"],
    }
    if (informed := result["wireless_informed"]) is not None:
        lines["wireless"] = f"{percent(informed)} of these units got the warning"
    return "\n".join(f"{label:<13}{text}" for label, text in lines.items())


def evaluation_summary(result: "Evaluation", study: Study) -> str:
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
    lead = headline(layout, result.replay, Basis.of(study))
    if lead.column not in ("", "delivery"):
        lines.append(f"{lead.counted:<10}{lead.figure} {lead.verb} {lead.conditions}")
    if replayed := result.replay:
        whom = "equipped vehicles" if study.delay.vehicles_relay else "vehicles"
        interval = (
            ""
            if replayed["ci_low"] is None
            else f" (95% interval {replayed['ci_low']:.1%} to {replayed['ci_high']:.1%})"
        )
        lines.append(f"delivery  {percent(replayed['delivery'])} of {whom} warned{interval}")
        gain = f"; {lead.gain} over the busiest junctions" if lead.gain else ""
        lines.append(f"          on {replayed['judged_on']}{gain}")
        left = [f"{percent(replayed['delivery_short'])} with ranges {WEAKER_DB:g} dB shorter"]
        if study.delay.vehicles_relay:
            left.insert(0, f"{percent(replayed['delivery_direct'])} if no vehicle relays")
        if replayed.get("worst_any_unit"):
            left.append(f"{percent(replayed['delivery_any_out'])} if {replayed['worst_any_unit']} fails")
        lines.append(f"          {', '.join(left)}")
        if study.radio.model == "disc" and "delivery_sight" in replayed:
            lines.append(
                f"          {percent(replayed['delivery_sight'])} among buildings, where "
                f"{replayed['broken_links']} links are broken. To score it there: --radio sight"
            )
    roads += [f"{'':<10}{percent(share)} {ASKED_FOR[name]}" for name, share in lead.asked_for]
    lines += [*roads, f"cost      {price(layout.cost, layout)}"]
    units = dict(zip(layout.unit_ids, layout.rsus, strict=True))
    lines.append(f"unlinked  {', '.join(name for name in units if units[name] in result.unlinked) or 'none'}")
    for hazard, label in (("on_lane", "on a lane"), ("in_tunnel", "in tunnel"), ("tight_links", "no room")):
        if names := ", ".join(result.hazards[hazard]):
            lines.append(
                textwrap.fill(names, _COLUMNS, initial_indent=f"{label:<10}", subsequent_indent=" " * 10)
            )
    if words := hazard_words(count_hazards(result.hazards), study, is_own=True):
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
