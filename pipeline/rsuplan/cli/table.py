"""The tables that end a command."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rsuplan.files.text import read_json
from rsuplan.model.layout import Layout, recommended
from rsuplan.presentation.wording import amount, percent
from rsuplan.settings.study import Study
from rsuplan.stages.place.layout_files import read_layouts
from rsuplan.stages.replay.summary import read_replay_summary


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
    """Return a row for each of a run's layouts, with its replay if there is one."""
    layouts = read_layouts(root, study)
    best = list(recommended(layouts).values())
    replayed = read_replay_summary(root)
    rows = [_row(layout, layout in best, replayed.get(layout.name, {}), study) for layout in layouts]
    notes = [f"* recommended for its budget{', by the model' * bool(replayed)}. Units are cabled + wireless."]
    if replayed:
        notes.append(f"Delivery was replayed on {next(iter(replayed.values()))['judged_on']}.")
    if replayed and study.radio.model == "disc":
        notes.append(disc_caveat(root))
    return "\n".join([aligned(rows), *notes])


def disc_caveat(root: Path) -> str:
    """Return what a reader of a disc's delivery must know."""
    source = root / "buildings/source.json"
    if not source.is_file():
        return "It ignores buildings. To judge it among them: --set replay.among_buildings=true"
    among = "blocks assumed from the streets" if read_json(source)["assumed"] else "the map's buildings"
    return f"The disc ignores buildings. delivery_sight is among {among}. To plan for them: --radio sight"


def _row(layout: Layout, is_best: bool, replayed: dict[str, Any], study: Study) -> dict[str, str]:
    def share(name: str) -> str:
        return "" if replayed.get(name) is None else percent(replayed[name])

    judged_again = study.radio.model == "disc" and replayed.get("delivery_sight") is not None
    bound = ""
    if layout.proved:
        bound = "optimal"
    elif layout.budget is not None and layout.upper_bound is not None:
        bound = f"<= {percent(layout.upper_bound / layout.total)}"
    elif layout.cost_bound is not None:
        bound = f"cost >= {layout.cost_bound:,.6g}"
    row = {
        "algorithm": layout.algorithm + " *" * is_best,
        "budget": layout.goal,
        "units": f"{layout.count('cabled')} + {layout.count('wireless')}",
        "cost": amount(layout.cost),
        "coverage": percent(layout.covered / layout.segments),
    }
    if layout.objective != "segments":
        row[f"by {layout.objective.replace('_', ' ')}"] = percent(layout.value / layout.total)
    return row | {
        "bound": bound,
        "predicted": share("predicted"),
        "delivery": share("delivery"),
        "95% interval": share("ci_low") and f"{share('ci_low')[:-1]}-{share('ci_high')}",
        "p5": share("delivery_p5"),
        "delivery_sight": share("delivery_sight") if judged_again else "",
        "broken links": str(replayed["broken_links"]) if judged_again else "",
    }
