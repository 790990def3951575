"""`rsuplan sweep`."""

import os
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from rsuplan.cli.options import STUDY_OPTIONS, Overrides, Target, with_options
from rsuplan.errors import InputError, RsuplanError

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
    from rsuplan.sweep.cases import expand, make_cases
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
    outcome = run_sweep(
        cases,
        root.resolve(),
        pool=partial(dask_pool, scheduler, root.resolve()) if scheduler else partial(local_pool, count),
        in_flight=_CLUSTER_IN_FLIGHT if scheduler else count,
        target=target,
    )
    typer.echo("\n".join(map(str, [outcome.table, *outcome.plots])))
    if outcome.failures:
        raise RsuplanError(
            f"{len(outcome.failures)} of {len(cases)} cases failed; the table has each reason. "
            f"The first: {outcome.failures[0]}"
        )
