"""`rsuplan evaluate`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from rsuplan.cli.options import BUILDINGS_OPTION, MODEL_OPTIONS, Out, Overrides, RunTarget, with_options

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
    from rsuplan.errors import InputError
    from rsuplan.runs.target import earlier_run

    study, default = overrides.open(target)
    if replay and study.replay_obstacle:
        raise InputError(f"{study.replay_obstacle}.")
    if replay is None:
        replay = (study.delay.model == "eq1" or study.replay.enabled) and not study.replay_obstacle
    result, folder = scoring.evaluate(
        study, out or default, layer, with_replay=replay, source=earlier_run(target)
    )
    typer.echo(f"\n{_summary(result, study.radio.model)}\n\nLayers and map: {folder}")


def _summary(result: dict[str, Any], radio_model: str) -> str:
    from rsuplan.cli.table import aligned
    from rsuplan.presentation.wording import amount, percent

    units = list(enumerate(result["rsus"]))
    covered, segments = result["covered"], result["segments"]
    lines = [
        f"cost      {amount(result['cost'])}",
        f"coverage  {percent(covered / segments)} ({covered:,} of {segments:,} segments)",
    ]
    if result["objective"] != "segments":
        lines.append(f"weighted  {percent(result['value'] / result['total'])} by {result['objective']}")
    if replayed := result.get("replay"):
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
    unlinked = [f"rsu_{number}" for number, unit in units if not unit["linked"]]
    lines.append(f"unlinked  {', '.join(unlinked) or 'none'}")
    linked = sorted((pair for pair in units if pair[1]["linked"]), key=lambda pair: -pair[1]["segments_lost"])
    rows = [
        {
            "if it fails": f"rsu_{number}",
            "kind": unit["kind"],
            "units cut off": str(unit["units_cut_off"]),
            "segments lost": f"{unit['segments_lost']:,}",
        }
        for number, unit in linked[:_CRITICAL_SHOWN]
    ]
    return "\n".join([*lines, "", aligned(rows)] if rows else lines)
