"""`rsuplan run`, and one command a stage."""

from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

import typer

from rsuplan.cli.options import STUDY_OPTIONS, Out, Overrides, Target, with_options

SUMMARIES = {
    "run": "Run every stage that is missing or stale.",
    "streets": "Read or download the streets, and clip them.",
    "network": "Build the SUMO network.",
    "graph": "Make the sites and segments.",
    "radio": "Work out who hears whom among the buildings (with --radio sight).",
    "simulate": "Measure the traffic in SUMO.",
    "delays": "Derive each segment's forwarding delay.",
    "place": "Place the units.",
    "replay": "Play a warning over unseen traffic, for every layout.",
    "export": "Write the layers, maps, QGIS project and report.",
}
_RESULTS = {
    "place": {"Layouts": "placement"},
    "replay": {"Summary": "replay/summary.csv", "Plot": "replay/delivery.png"},
    "export": {"Report": "export/report.html", "QGIS project": "export/project.qgz", "All files": "export"},
}


def command_for(name: str) -> Callable[..., None]:
    """Return the command that runs the pipeline as far as a stage."""

    @with_options(STUDY_OPTIONS)
    def command(target: Target = None, *, out: Out = None, overrides: Overrides) -> None:
        _run(name, target, out, overrides)

    return command


@with_options(STUDY_OPTIONS)
def demo(*, out: Out = None, overrides: Overrides) -> None:
    """Run a study of Berlin-Adlershof, which comes with SUMO and needs no internet."""
    from rsuplan.settings.shipped import shipped_file

    _run("run", shipped_file("maps/demo.toml"), out, overrides)


def _run(name: str, target: Path | None, out: Path | None, overrides: Overrides) -> None:
    from rsuplan.cli.table import aligned, layouts_table
    from rsuplan.runs.runner import run_stages
    from rsuplan.runs.stage_table import STAGES
    from rsuplan.runs.target import earlier_run
    from rsuplan.stages.simulate.fit.summary import score_rows

    if name == "replay":
        overrides.values["replay.enabled"] = True
    study, default = overrides.open(target)
    root = out or default
    until = "export" if name == "run" else name
    last = "counters" if until == "simulate" else until  # it judges the simulation, if there are counts
    with ExitStack() as meanwhile:
        searches = {"search", "exact"} & set(study.placement.algorithms) or study.placement.phases
        if until in _RESULTS and searches and not (root / "placement").exists():
            from rsuplan.solvers.precompile import compiling_meanwhile

            meanwhile.enter_context(compiling_meanwhile())
        records = run_stages(study, root, until=last, copy_from=earlier_run(target), target=target)
    if scores := score_rows(root):
        typer.echo(f"\n{aligned(scores)}")
    if until in _RESULTS:
        typer.echo(f"\n{layouts_table(root, study)}\n")
        for label, file in _RESULTS[until].items():
            typer.echo(f"{label:<13}{root / file}")
    elif until in records:
        typer.echo(root / next(stage.folder for stage in STAGES if stage.name == until))
    elif until == "radio":
        typer.echo("The disc needs no table of who hears whom. Give --radio sight.", err=True)
