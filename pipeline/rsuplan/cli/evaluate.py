"""`rsuplan evaluate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rsuplan.cli.options import BUILDINGS_OPTION, MODEL_OPTIONS, Out, Overrides, RunTarget, with_options

if TYPE_CHECKING:
    from rsuplan.evaluate import Evaluation

_CRITICAL_SHOWN = 10


@with_options((*MODEL_OPTIONS, BUILDINGS_OPTION))
def evaluate(
    target: RunTarget,
    layer: Annotated[Path, typer.Argument(metavar="LAYER", help="Points with a `kind`: cabled or wireless.")],
    *,
    out: Out = None,
    replay: Annotated[
        bool | None,
        typer.Option("--replay/--no-replay", help="Replay a warning. [default: where traffic was measured]"),
    ] = None,
    overrides: Overrides,
) -> None:
    """Score units that you placed or moved in QGIS."""
    from rsuplan import evaluate as scoring
    from rsuplan.runs.target import earlier_run

    study, default = overrides.open(target)
    result = scoring.evaluate(study, out or default, layer, with_replay=replay, source=earlier_run(target))
    typer.echo(f"\n{_summary(result, study.radio.model)}\n\nLayers and map: {result.folder}")


def _summary(result: "Evaluation", radio_model: str) -> str:
    from rsuplan.cli.table import aligned
    from rsuplan.presentation.wording import amount, percent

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
        if radio_model == "disc" and "delivery_sight" in replayed:
            lines.append(
                f"          {percent(replayed['delivery_sight'])} among buildings, where "
                f"{replayed['broken_links']} links are broken. To score it there: --radio sight"
            )
    units = {f"rsu_{number}": unit for number, unit in enumerate(layout.rsus)}
    lines.append(f"unlinked  {', '.join(name for name in units if units[name] in result.unlinked) or 'none'}")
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
        for name, kind, loss in sorted(linked, key=lambda own: -own[2].segments_lost)[:_CRITICAL_SHOWN]
    ]
    return "\n".join([*lines, "", aligned(rows)] if rows else lines)
