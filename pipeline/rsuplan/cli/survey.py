"""`rsuplan survey`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from rsuplan.cli.options import RADIO_OPTIONS, Out, Overrides, RunTarget, with_options


@with_options(RADIO_OPTIONS)
def survey(
    target: RunTarget,
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A table of sender_lon, sender_lat, lon, lat and heard.")
    ],
    *,
    out: Out = None,
    overrides: Overrides,
) -> None:
    """Set a drive test beside the radio model, and find the ranges that fit it best."""
    from rsuplan.runs.target import earlier_run
    from rsuplan.survey import compare

    study, default = overrides.open(target)
    result, table = compare.survey(study, out or default, file, source=earlier_run(target))
    typer.echo(f"\n{_summary(result)}\n")
    for label, suffix in (("Predictions", ".csv"), ("Plot", ".png"), ("Differences", ".geojson")):
        typer.echo(f"{label:<13}{table.with_suffix(suffix)}")


def _summary(result: dict[str, Any]) -> str:
    from rsuplan.cli.table import aligned
    from rsuplan.presentation.wording import amount, percent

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
