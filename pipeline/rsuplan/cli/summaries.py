"""The tables that end a command: the answer first, and then the comparison."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from rsuplan.files.text import read_json
from rsuplan.model.layout import Layout, recommended
from rsuplan.placement.layout_files import read_layouts, read_unmet
from rsuplan.presentation import wording
from rsuplan.presentation.wording import amount, percent
from rsuplan.replay.summary import better_deliveries, read_replay_summary
from rsuplan.settings.study import Study

Replayed = Mapping[str, Mapping[str, Any]]


def aligned(rows: Sequence[dict[str, str]]) -> str:
    """Lay rows out under their keys, leaving out any column that is empty throughout."""
    names = [name for name in rows[0] if any(row[name] for row in rows)]
    lines = [names, *([row[name] for name in names] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip()
        for first, *rest in lines
    )


def layouts_table(root: Path, study: Study) -> str:
    """Return the recommended layout of each budget, any phases, and a grid of all the algorithms."""
    layouts, replayed = read_layouts(root, study), read_replay_summary(root)
    best, phases = recommended(layouts), [layout for layout in layouts if layout.phase]
    parts = []
    if best:
        rows = [
            {"budget": goal, "recommended": layout.algorithm, **_figures(layout), "bound": _bound(layout)}
            | _delivery(replayed.get(layout.name, {}), study)
            for goal, layout in best.items()
        ]
        parts.append([aligned(rows), *better_deliveries(layouts, replayed).values()])
    if unmet := read_unmet(root):
        parts.append(
            [f"No layout reaches {' or '.join(unmet)}. The warning above says what is within reach."]
        )
    if phases:
        rows = [
            {"phase": str(layout.phase), "budget": layout.goal, **_figures(layout)}
            | {"gives up": wording.given_up_words(layout), **_delivery(replayed.get(layout.name, {}), study)}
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
        notes += [_disc_caveat(root)] * (study.radio.model == "disc")
    return "\n\n".join("\n".join(lines) for lines in (*parts, notes))


def _figures(layout: Layout) -> dict[str, str]:
    figures = {
        "units": f"{layout.count('cabled')} + {layout.count('wireless')}",
        "cost": amount(layout.cost),
        "segments": percent(layout.covered / layout.segments),
        "length": "" if layout.length_share is None else percent(layout.length_share),
    }
    name = (
        layout.objective
        if layout.objective in ("segments", "length")
        else f"by {layout.objective.replace('_', ' ')}"
    )
    return figures | {name: percent(wording.achieved(layout))}


def _bound(layout: Layout) -> str:
    if layout.proved:
        return "optimal"
    if layout.budget is not None and layout.upper_bound is not None:
        return f"<= {percent(layout.upper_bound / layout.total)}"
    return "" if layout.cost_bound is None else f"cost >= {layout.cost_bound:,.6g}"


def _delivery(replayed: Mapping[str, Any], study: Study) -> dict[str, str]:
    if not replayed:
        return {}
    interval = (
        ""
        if replayed["ci_low"] is None
        else f" ({100 * replayed['ci_low']:.0f}-{100 * replayed['ci_high']:.0f})"
    )
    cells = {
        "predicted": percent(replayed["predicted"]),
        "delivery": percent(replayed["delivery"]) + interval,
    }
    if study.radio.model == "disc" and replayed["delivery_sight"] is not None:
        cells |= {
            "delivery_sight": percent(replayed["delivery_sight"]),
            "broken links": str(replayed["broken_links"]),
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
    counted = f"Share of {wording.objective_words(layouts[0])} covered{' / delivery' * bool(replayed)}:"
    return [counted, aligned(list(rows.values()))]


def _disc_caveat(root: Path) -> str:
    source = root / "buildings/source.json"
    if not source.is_file():
        return "It ignores buildings. To judge it among them: --set replay.among_buildings=true"
    among = "blocks assumed from the streets" if read_json(source)["assumed"] else "the buildings"
    return f"The disc ignores buildings. delivery_sight is among {among}. To plan for them: --radio sight"
