"""Planning a sweep: its cases, which are the product of the values to vary, and their tasks.

A task is one stage under one slice of the settings, so cases share it.
"""

import logging
import math
import re
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from rsuplan.errors import InputError, RsuplanError
from rsuplan.files.text import write_text
from rsuplan.network.hour import built_hour_share, simulated_hour_share
from rsuplan.progress import collect_warnings, log, progress_bar
from rsuplan.runs.corrections import findings, to_reread
from rsuplan.runs.hashing import value_hash
from rsuplan.runs.manifest import FINISHED_FILE, MANIFEST_FILE, usable_records
from rsuplan.runs.runner import run_stages
from rsuplan.runs.stage_table import COVERS, STAGES, Stage
from rsuplan.runs.staleness import fingerprint
from rsuplan.runs.target import Target
from rsuplan.settings.map import NetworkSettings
from rsuplan.settings.study import Study
from rsuplan.settings.values import split_commas

_PLACE = [stage.name for stage in STAGES].index("place")
_TABLE = (*STAGES[:_PLACE], COVERS, *(stage for stage in STAGES[_PLACE:] if stage.name != "export"))
_OF_A_CASE = ("place", "replay")
_OF_THE_HOUR = ("traffic.profile", "traffic.hour_share")


@dataclass(frozen=True)
class Task:
    """Work for one process, in a run folder of its own.

    Attributes:
        stages: What it runs, or shares from `donors`.
        makes: Those of them that no other task makes.
        needs: The folders of the tasks that must finish first.
    """

    folder: Path
    study: Study
    stages: tuple[str, ...]
    makes: tuple[str, ...]
    needs: tuple[Path, ...]
    donors: tuple[Path, ...]

    @property
    def record(self) -> Path:
        """The manifest of a finished task."""
        return self.folder / FINISHED_FILE

    def is_done(self) -> bool:
        """Whether the task finished, and its results are still there."""
        made = [self.folder / stage.folder for stage in _TABLE if stage.name in self.makes]
        return all(path.exists() for path in (self.record, *made))


def plan_case(
    study: Study, root: Path, *, earlier_run: Path | None, known: Mapping[str, str], salt: str
) -> list[Task]:
    """Return the tasks that a case needs, the case's own last. Equal tasks have equal folders.

    Args:
        study: The case.
        root: The sweep's folder.
        earlier_run: A run whose stages may be shared too.
        known: That run's hashes of the user's files.
        salt: Tells apart what the settings do not, such as that run's edited network.
    """
    donors = () if earlier_run is None else (earlier_run,)
    tasks: dict[str, Task] = {}

    def add(parent: Path, stages: list[Stage], inputs: set[str]) -> Task:
        direct = [task for folder, task in tasks.items() if folder in inputs]
        keys = [fingerprint(stage, study, root, written={}, known=known)[0] for stage in stages]
        name = value_hash([salt, keys, [task.folder.name for task in direct]])[:12]
        makes = tuple(stage.name for stage in stages)
        shared = tuple(dict.fromkeys(name for task in direct for name in task.stages))
        needs = tuple(dict.fromkeys(folder for task in direct for folder in (*task.needs, task.folder)))
        folder = parent / (name if parent.name == "cases" else f"{makes[0]}-{name}")
        return Task(folder, study, shared + makes, makes, needs, needs + donors)

    wanted = [stage for stage in _TABLE if stage.wanted(study)]
    for stage in wanted:
        if stage.name not in _OF_A_CASE:
            tasks[stage.folder] = add(
                root / "shared", [stage], {name.partition("/")[0] for name in stage.inputs}
            )
    return [
        *tasks.values(),
        add(root / "cases", [stage for stage in wanted if stage.name in _OF_A_CASE], set(tasks)),
    ]


def misread_in(task: Task, root: Path) -> dict[str, str]:
    """Return how this release reads a shared stage's input differently, if an earlier one made that stage."""
    names = [name for name in to_reread(usable_records(task.record)) if name in task.makes]
    if not names or not all((folder / FINISHED_FILE).exists() for folder in task.needs):
        return {}
    stages = [stage for stage in _TABLE if stage.name in task.stages]
    # A task's folder holds only its own stage, so the earlier ones are linked beside it in a hidden run.
    with TemporaryDirectory(prefix=".partial-reread-", dir=root) as scratch, collect_warnings(quiet=True):
        run, donors = Path(scratch), (task.folder, *task.donors)
        records = run_stages(task.study, run, stages=stages, donors=donors, told=task.stages)
        return findings(task.study, run, records, names, notes=root)


def run_task(task: Task) -> str | None:
    """Run a task in a worker. Return why it failed, or None."""
    log.setLevel(logging.ERROR)  # the warnings are in the task's manifest, and reach the table from there
    stages = [stage for stage in _TABLE if stage.name in task.stages]
    manifest = task.folder / MANIFEST_FILE
    try:
        if task.record.exists():
            task.record.replace(manifest)
        run_stages(task.study, task.folder, stages=stages, donors=task.donors)
        for stage in stages:
            if stage.name not in task.makes:  # these are links, and an edit to one would reach every case
                shutil.rmtree(task.folder / stage.folder)
        if "place" in task.makes:  # a case stops being a run, so that nobody runs other settings in it
            manifest.replace(task.record)
        else:
            write_text(task.record, manifest.read_text(encoding="utf-8"))
    except (RsuplanError, OSError) as error:
        return str(error)
    return None


MAX_CASES = 100_000

_NUMBER = r"(\d+(?:\.\d+)?)"
_RANGE = re.compile(rf"{_NUMBER}\.\.{_NUMBER}(?::{_NUMBER})?")


@dataclass(frozen=True)
class SweepCase:
    """One combination of values, and its study or the reason that it has none."""

    values: Mapping[str, Any]
    study: Study | None
    fault: str = ""


def expand(key: str, values: Any) -> list[Any]:
    """Return the values in a list, or in text such as "15,25,full", "1..8" or "12..32:4"."""
    items = split_commas(values) if isinstance(values, str) else values
    if not isinstance(items, list | tuple) or not items or "" in items:
        raise InputError(f"the sweep needs a list of values for {key}, such as 1,2,3 or 1..8.")
    expanded: list[Any] = []
    for item in items:
        expanded += (
            _range(key, match) if isinstance(item, str) and (match := _RANGE.fullmatch(item)) else [item]
        )
    return list({str(item): item for item in expanded}.values())


def _range(key: str, match: re.Match[str]) -> list[str]:
    first, last, step = (Decimal(part or 1) for part in match.groups())
    if step == 0 or not 0 <= (last - first) / step < MAX_CASES:
        raise InputError(f"{key}={match[0]} is no range first..last:step of 1 to {MAX_CASES:,} values.")
    return [str(first + step * index) for index in range(int((last - first) / step) + 1)]


def _study_of(
    target: Target, overrides: Mapping[str, Any], values: Mapping[str, Any], options: Mapping[str, str]
) -> Study:
    """Return a case's study. Where the hour varies, the streets are built for the target's own."""
    study = target.study({**overrides, **values}, options=options)
    others = {key: value for key, value in values.items() if key not in _OF_THE_HOUR}
    if others == values or study.network.hour_share or not (simulated := simulated_hour_share(study)):
        return study
    design = built_hour_share(target.run) if target.run else None
    design = design or simulated_hour_share(target.study({**overrides, **others}, options=options))
    return study if design == simulated else with_street_hour(study, design)


def with_street_hour(study: Study, hour_share: float | None) -> Study:
    """Return a study whose streets are built for some hour. That setting still counts as left out."""
    values: dict[str, Any] = dict(study.network) | {"hour_share": hour_share}
    network = NetworkSettings.model_construct(study.network.model_fields_set, **values)
    return study.model_copy(update={"network": network})


def make_cases(
    target: Target,
    varied: Mapping[str, list[Any]],
    overrides: Mapping[str, Any],
    options: Mapping[str, str],
) -> list[SweepCase]:
    """Return every combination. One that is not valid is a failed case, unless none is valid."""
    if (count := math.prod(map(len, varied.values()))) > MAX_CASES:
        raise InputError(f"the sweep has {count:,} cases, and the limit is {MAX_CASES:,}.")
    log.info("sweep: checking %s cases", f"{count:,}")
    cases = []
    with progress_bar("checking cases", count) as advance:
        for combination in product(*varied.values()):
            values = dict(zip(varied, combination, strict=True))
            typed = {**options, **{key: f"--vary {key}={value}" for key, value in values.items()}}
            try:
                cases.append(
                    SweepCase(values, _study_of(target, {**overrides, "sweep": None}, values, typed))
                )
            except InputError as error:
                cases.append(SweepCase(values, None, str(error)))
            advance(1)
    if not any(case.study for case in cases):
        raise InputError(cases[0].fault)
    target.warn_of_idle([case.study for case in cases if case.study], {**overrides, **varied})
    return cases
