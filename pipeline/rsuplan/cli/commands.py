"""The commands. Each imports what it needs when it runs, so that `--help` is instant."""

import json
import os
import re
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from rsuplan.cli.options import (
    MODEL_OPTIONS,
    OBSTACLE_OPTIONS,
    PRESET_OPTION,
    RADIO_OPTIONS,
    SOLVER_OPTIONS,
    STUDY_OPTIONS,
    Details,
    Out,
    Overrides,
    Remake,
    RunTarget,
    Target,
    with_options,
)
from rsuplan.errors import InputError, RsuplanError
from rsuplan.runs import paths

LayoutName = Annotated[
    str, typer.Argument(metavar="LAYOUT", help="One of the run's, such as search-b25 or evaluate/rsus.")
]

SUMMARIES = {
    "run": "Run every stage that is missing or stale.",
    "streets": "Read or download the streets, and clip them.",
    "network": "Build the SUMO network.",
    "graph": "Make the sites and segments.",
    "radio": "Work out who hears whom among the buildings (with --radio sight).",
    "simulate": "Measure the traffic in SUMO.",
    "delays": "Derive each segment's forwarding delay.",
    "training": "Record the vehicles to place units by (with --objective vehicles or trips).",
    "place": "Place the units.",
    "replay": "Play a warning over unseen traffic, for every layout.",
    "export": "Write the layers, maps, QGIS project and report.",
}
_RESULTS = {
    "place": {"Layouts": paths.LAYOUTS},
    "replay": {"Summary": paths.REPLAY_SUMMARY, "Plot": paths.DELIVERY_PLOT},
    "export": {"Report": paths.REPORT, "QGIS project": paths.PROJECT, "All files": paths.EXPORT},
}


def command_for(name: str) -> Callable[..., None]:
    """Return the command that runs the pipeline as far as a stage."""

    @with_options(STUDY_OPTIONS)
    def command(
        target: Target = None,
        *,
        out: Out = None,
        remake: Remake = "",
        details: Details = False,
        overrides: Overrides,
    ) -> None:
        _run(name, target, out, overrides, remake=remake.replace(",", " ").split(), details=details)

    return command


@with_options(STUDY_OPTIONS)
def demo(*, out: Out = None, details: Details = False, overrides: Overrides) -> None:
    """Run a study of Berlin-Adlershof, which comes with SUMO and needs no internet."""
    from rsuplan.settings.values import shipped_file

    _run("run", shipped_file("maps/demo.toml"), out, overrides, details=details)


def _run(
    name: str,
    target: Path | None,
    out: Path | None,
    overrides: Overrides,
    *,
    details: bool,
    remake: Sequence[str] = (),
) -> None:
    from rsuplan.cli import summaries
    from rsuplan.presentation.summary import score_rows
    from rsuplan.presentation.wording import aligned
    from rsuplan.runs.runner import run_stages
    from rsuplan.runs.stage_table import STAGES
    from rsuplan.runs.target import earlier_run
    from rsuplan.saved_run import SavedRun

    if name == "replay":
        overrides.values["replay.enabled"] = True
    study, default = overrides.open(target)
    root = out or default
    until = "export" if name == "run" else name
    last = "counters" if until == "simulate" else until  # it judges the simulation, if there are counts
    with ExitStack() as meanwhile:
        searches = {"search", "exact"} & set(study.placement.algorithms) or study.placement.phases
        if until in _RESULTS and searches and not (root / paths.LAYOUTS).exists():
            from rsuplan.solvers.precompile import compiling_meanwhile

            meanwhile.enter_context(compiling_meanwhile())
        records = run_stages(
            study, root, until=last, copy_from=earlier_run(target), target=target, remake=remake
        )
    saved = SavedRun(root, study)
    if (details or until not in _RESULTS) and (scores := score_rows(saved.count_scores)):
        typer.echo(f"\n{aligned(scores)}")
    if until in _RESULTS:
        if details:
            typer.echo(f"\n{summaries.details(saved)}")
        hint = "" if details else "\nFor every figure, add --details."
        typer.echo(f"\n{summaries.ending(saved)}{hint}\n")
        for label, file in _RESULTS[until].items():
            typer.echo(f"{label:<13}{root / file}")
    elif until in records:
        typer.echo(root / next(stage.folder for stage in STAGES if stage.name == until))
    elif until == "radio":
        typer.echo("The disc needs no table of who hears whom. Give --radio sight.", err=True)
    elif until == "training":
        typer.echo("Placing for coverage needs no vehicles. Give --objective vehicles or trips.", err=True)


@with_options((PRESET_OPTION, *MODEL_OPTIONS, *OBSTACLE_OPTIONS))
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
    from rsuplan.cli.summaries import evaluation_summary
    from rsuplan.runs.target import earlier_run

    study, default = overrides.open(target, judges=True)
    result = scoring.evaluate(study, out or default, layer, with_replay=replay, source=earlier_run(target))
    typer.echo(f"\n{evaluation_summary(result, study)}\n\nLayers and map: {result.folder}")


@with_options((PRESET_OPTION, *MODEL_OPTIONS, *OBSTACLE_OPTIONS))
def handover(
    target: RunTarget,
    layout: LayoutName,
    *,
    out: Out = None,
    overrides: Overrides,
) -> None:
    """Write a layout's plan.pdf, for a council and a crew, and its sites.csv.

    Settings apply only to an evaluated layout, which is scored again: give those that `evaluate` had.
    """
    from rsuplan.handover.plan import PLAN_FILE, SITES_FILE, hand_over
    from rsuplan.progress import collect_warnings
    from rsuplan.runs.manifest import is_run
    from rsuplan.runs.target import earlier_run, open_target
    from rsuplan.saved_run import layout_file

    with collect_warnings(quiet=True):  # it is the run's own settings that count
        run = earlier_run(target) or out or open_target(target, {})[1]
    if not is_run(run):
        raise InputError(f"{run} holds no run yet. Plan the layouts first: rsuplan run {target}")
    name = Path(layout).as_posix()
    if overrides.values and not layout_file(run, name).startswith(paths.EVALUATE):
        raise InputError(
            f"{name} is handed over as it was planned. Give other settings to `rsuplan run` first."
        )
    study = open_target(run, overrides.values, options=overrides.typed, judges=True)[0]
    folder = hand_over(study, run, name, root=out or run)
    typer.echo(f"\nPlan   {folder / PLAN_FILE}\nSites  {folder / SITES_FILE}")


@with_options(RADIO_OPTIONS)
def ns3(
    target: RunTarget,
    layout: LayoutName,
    *,
    gain: Annotated[
        float, typer.Option(metavar="DB", help="Add this to every transmit power. -2 is 2 dB less.")
    ] = 0,
    fading: Annotated[bool, typer.Option("--fading", help="Add Nakagami fading.")] = False,
    beacons: Annotated[
        float, typer.Option(metavar="HZ", help="Other frames a second from each equipped vehicle.")
    ] = 0,
    out: Out = None,
    overrides: Overrides,
) -> None:
    """Play a layout over 802.11p in ns-3, beside the replay.

    It needs a C++ compiler and ns-3, which is separate software under the GNU GPL, version 2.
    """
    from rsuplan.cli.summaries import ns3_summary
    from rsuplan.ns3.play import PLOT_FILE, Options, play
    from rsuplan.runs.target import earlier_run

    options = Options(gain_db=gain, fading=fading, beacons_hz=beacons)
    study, default = overrides.open(target, judges=True)
    result, folder = play(study, out or default, layout, options, source=earlier_run(target))
    summary = ns3_summary(result, relay=study.delay.vehicles_relay)
    typer.echo(f"\n{summary}\n\nScenario  {folder}\nPlot      {folder / PLOT_FILE}")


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
    from rsuplan import survey as drive_test
    from rsuplan.cli.summaries import survey_summary
    from rsuplan.runs.target import earlier_run

    study, default = overrides.open(target, judges=True)
    result, table = drive_test.survey(study, out or default, file, source=earlier_run(target))
    typer.echo(f"\n{survey_summary(result)}\n")
    for label, suffix in (("Predictions", ".csv"), ("Plot", ".png"), ("Differences", ".geojson")):
        typer.echo(f"{label:<13}{table.with_suffix(suffix)}")


_CLUSTER_IN_FLIGHT = 2000


@with_options(STUDY_OPTIONS)
def sweep(
    target: Target = None,
    *,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="SECTION.KEY=A,B,C", help="Values to try; also 1..8 or 12..32:4. May be repeated."
        ),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where the results go. [default: out/NAME-sweep]")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Local processes. [default: one a core]")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="tcp://HOST:PORT", help="Run on a Dask cluster.")
    ] = None,
    overrides: Overrides,
) -> None:
    """Run every combination of some settings, into one table and plots."""
    from rsuplan.runs.target import read_target
    from rsuplan.settings.overrides import parse_assignment
    from rsuplan.sweep.plan import expand, make_cases
    from rsuplan.sweep.sweep import default_folder, run_sweep
    from rsuplan.sweep.workers import dask_pool, local_pool

    given = dict(parse_assignment(text, option="--vary") for text in vary or ())
    if len(given) < len(vary or ()):
        raise InputError("--vary names one setting twice. Give all its values at once: key=a,b,c.")
    # The map itself may be what varies, so the study is opened with the first of each.
    firsts = {key: expand(key, values)[0] for key, values in given.items() if key.startswith("map.")}
    source = read_target(target)
    study = source.study(overrides.values | firsts, options=overrides.typed)
    listed = {key: values for key, values in study.sweep.items() if key not in overrides.values} | given
    if not study.sweep and not given:
        raise InputError("there is nothing to vary. Give --vary section.key=a,b,c, or a [sweep] section.")
    cases = make_cases(
        source,
        {key: expand(key, values) for key, values in listed.items()},
        overrides.values,
        overrides.typed,
    )

    root = out or default_folder(source.folder(study), target)
    count = workers or (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    result = run_sweep(
        cases,
        root.resolve(),
        pool=partial(dask_pool, scheduler, root.resolve()) if scheduler else partial(local_pool, count),
        in_flight=_CLUSTER_IN_FLIGHT if scheduler else count,
        target=target,
    )
    typer.echo("\n".join(map(str, [result.table, *result.plots])))
    if result.failures:
        raise RsuplanError(
            f"{len(result.failures)} of {len(cases)} cases failed; the table has each reason. "
            f"The first: {result.failures[0]}"
        )


@with_options(SOLVER_OPTIONS + MODEL_OPTIONS)
def solve(
    graph_dir: Annotated[
        Path, typer.Argument(metavar="GRAPH_DIR", help="A folder with sites.csv and segments.csv.")
    ],
    *,
    overrides: Overrides,
) -> None:
    """Print one layout for your own graph, as JSON.

    sites.csv has site_id, x_m and y_m. segments.csv has segment_id, from_site, to_site and delay_s.
    An optional hears.csv has sender, kind, receiver and relays, and replaces the ranges.
    """
    from rsuplan.files.text import json_text
    from rsuplan.placement.graph_tables import read_graph_folder, solve_tables
    from rsuplan.settings.overrides import make_study

    if "placement.budgets" not in overrides.values:
        raise InputError("solve needs --budget: an amount, a share to cover such as 95%, or full.")
    study = make_study({"placement": {"algorithms": "search"}}, overrides.values, options=overrides.typed)
    typer.echo(json_text(solve_tables(*read_graph_folder(graph_dir), study).to_dict()).encode(), nl=False)


def init(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="The file to write.")] = Path("town.toml"),
    preset: Annotated[
        str,
        typer.Option(metavar="paper|field|cv2x", help="field and cv2x plan a layout that is to be built."),
    ] = "paper",
) -> None:
    """Write a short study file to start from."""
    from rsuplan.files.text import write_text
    from rsuplan.settings.preset import PRESETS

    if preset not in PRESETS:
        raise InputError(f"--preset {preset} must be one of {', '.join(PRESETS)}.")
    text = Path(__file__).with_name("town.toml").read_text(encoding="utf-8")
    text = text.replace('preset = "paper"', f'preset = "{preset}"')
    for setting, value in PRESETS[preset].items():  # the file's own values would overrule the preset's
        key, shown = setting.partition(".")[2], json.dumps(int(value) if isinstance(value, float) else value)
        if key != "model":  # two sections have one
            text = re.sub(
                rf"(?m)^{key} = (.*?)( +#.*)?$", partial(_commented_out, f"# {key} = {shown}"), text
            )
    if budgets := PRESETS[preset].get("placement.budgets"):  # the example of phases must be in its money
        phases = f"# phases = {json.dumps(budgets)}"
        text = re.sub(r"(?m)^# phases = (.*?)( +#.*)$", partial(_commented_out, phases), text)
    if "placement.objective" in PRESETS[preset]:
        text = text.replace("\nweight =", "\n# weight =")
    if path.exists():
        raise InputError(f"{path} exists already. Give another name: rsuplan init FILE")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_text(path, text)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}.") from error
    typer.echo(f"Wrote {path}. Edit it, then: rsuplan run {path}")


def _commented_out(line: str, old: re.Match[str]) -> str:
    """Return a line for a study file, with the remark of the line that it replaces."""
    return f"{line:<39} {old[2].strip()}" if old[2] else line
