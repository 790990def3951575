"""Running the stages of a study that are missing or stale, in its folder or in a hidden run beside it."""

import os
import pkgutil
import shutil
import tempfile
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from importlib.metadata import version
from pathlib import Path

from rsuplan.errors import InputError, SumoError
from rsuplan.progress import collect_understood, collect_warnings, log, repeat_understood, warn
from rsuplan.runs.corrections import warn_of_corrections
from rsuplan.runs.folder import RunFolder, exclusive, open_run
from rsuplan.runs.hashing import folder_hashes
from rsuplan.runs.job import Job
from rsuplan.runs.manifest import (
    MANIFEST_FILE,
    READERS,
    Record,
    input_hashes,
    is_run,
    read_records,
    usable_records,
)
from rsuplan.runs.stage_table import STAGES, Stage
from rsuplan.runs.staleness import fingerprint, is_intact
from rsuplan.runs.target import note_source
from rsuplan.settings.saved import study_text
from rsuplan.settings.study import Study


def run_stages(
    study: Study,
    root: Path,
    *,
    until: str | None = None,
    stages: Sequence[Stage] = STAGES,
    donors: Sequence[Path] = (),
    copy_from: Path | None = None,
    target: Path | None = None,
    told: Collection[str] = (),
    remake: Collection[str] = (),
) -> dict[str, Record]:
    """Bring a run up to date, and return the manifest's records.

    Args:
        study: The settings.
        root: The run's folder.
        until: The last stage to run. Later ones are kept if they still hold, and removed if not.
        stages: The table of stages.
        donors: Other runs, whose files are shared where they hold for this one too.
        copy_from: A run to go on from, whose files are copied likewise.
        target: The TARGET that the study came from. A study file is noted, to tell it from a namesake.
        told: The stages whose line and warnings this command has printed already.
        remake: The stages to make again even if they are up to date.
    """
    names = [stage.name for stage in stages]
    count = len(stages) if until is None else names.index(until) + 1
    if unknown := [name for name in remake if name not in names[:count]]:
        raise InputError(
            f'--remake: "{unknown[0]}" is no stage of this command. Its stages: {", ".join(names[:count])}.'
        )
    is_users_run = not donors
    sites = study.sites
    if any(stage.name == "place" for stage in stages) and not (
        sites.existing or sites.candidates or sites.costs
    ):
        study.placement.refuse_small_budgets(study.cost)  # now, and not after the simulation
    if copy_from is not None and copy_from != root.resolve():
        donors = [copy_from]
    with open_run(root, {stage.name: stage.folder for stage in stages}) as folder:
        records = {path: usable_records(path / MANIFEST_FILE) for path in donors if is_run(path)}
        run = _Run(study, folder, records, link=copy_from is None, told=told)
        try:
            for stage in stages[:count]:
                run.update(stage, remake=stage.name in remake)
        except InputError:
            folder.roll_back()
            raise
        for stage in stages[count:]:
            run.keep_if_current(stage)
        folder.save_study(study_text(study, root))
        folder.note_inputs(run.inputs)
        if target and target.suffix.lower() == ".toml" and target.resolve().parent != root.resolve():
            note_source(root, target)
        folder.drop_aside()
        if is_users_run:
            warn_of_corrections(study, root, folder.records, run=root)
        return folder.records


@dataclass(frozen=True)
class _Run:
    study: Study
    folder: RunFolder
    donors: dict[Path, dict[str, Record]]
    link: bool
    told: Collection[str]
    gone: set[str] = field(default_factory=set)
    inputs: dict[str, dict[str, str]] = field(default_factory=dict)
    printed: set[str] = field(default_factory=set)

    def update(self, stage: Stage, *, remake: bool) -> None:
        """Keep a stage's output, put it back, borrow it or build it: the first of these that is right."""
        name, folder = stage.name, self.folder
        if not stage.wanted(self.study):
            self._remove(stage)
            if name == "simulate":
                log.info("simulate: not needed under the constant delay model")
            return
        began = time.perf_counter()
        key, inputs = self._fingerprint(stage)
        for file in inputs.keys() - self.gone:
            if not (folder.root / file).exists():
                self.gone.add(file)
                warn(f"{file} is gone. The run goes on with what it read from it before.")
        outputs = [(record, path) for record, path in self._outputs(stage) if is_intact(stage, record, path)]
        present = {content for file, content in inputs.items() if file not in self.gone}
        current = (each for each in outputs if each[0].key == key and present.isdisjoint(each[0].lacked))
        record, path = next(current, (None, None))
        if record is None or path is None or remake:
            self._build(stage, key, inputs, outputs[0] if outputs else None, began)
            return
        if path == folder.aside_path(name):
            folder.put_back(name)
        elif path != folder.path(name):
            with folder.scratch(name) as out:
                _copy_stage(
                    path, out, record, _share if self.link and not stage.editable else shutil.copyfile
                )
                self._install(stage, out, record)
        if name in self.told:
            self.printed.update(record.understood)
        else:
            log.info("%s: up to date", name)
            with collect_understood(self.printed):
                for line in record.understood:
                    repeat_understood(line)
            for warning in record.warnings:
                warn(warning)

    def keep_if_current(self, stage: Stage) -> None:
        """Leave a stage that was not asked for alone, edits and all, unless it belongs to other settings."""
        try:
            key = self._fingerprint(stage)[0] if stage.wanted(self.study) else None
        except (InputError, FileNotFoundError):  # a missing input is reported when that stage runs
            key = None
        path = next((path for record, path in self._outputs(stage) if record.key == key), None)
        if path == self.folder.aside_path(stage.name):
            self.folder.put_back(stage.name)
        elif path != self.folder.path(stage.name):
            self._remove(stage)

    def _remove(self, stage: Stage) -> None:
        if self.folder.path(stage.name).exists():
            self.folder.set_aside_from(stage.name)

    def _outputs(self, stage: Stage) -> Iterator[tuple[Record, Path]]:
        name, folder = stage.name, self.folder
        if name in folder.records:
            yield folder.records[name], folder.path(name)
        elif name in folder.aside_records and not folder.path(name).exists():
            yield folder.aside_records[name], folder.aside_path(name)
        yield from (
            (records[name], path / stage.folder) for path, records in self.donors.items() if name in records
        )

    def _fingerprint(self, stage: Stage) -> tuple[str, dict[str, str]]:
        folder = self.folder
        known = input_hashes(*self.donors.values(), folder.aside_records, folder.records)
        written = {folder.path(name).name: record for name, record in folder.before(stage.name).items()}
        key, self.inputs[stage.name] = fingerprint(
            stage, self.study, folder.root, written=written, known=known
        )
        return key, self.inputs[stage.name]

    def _build(
        self,
        stage: Stage,
        key: str,
        inputs: dict[str, str],
        previous: tuple[Record, Path] | None,
        began: float,
    ) -> None:
        lacked = sorted(inputs.keys() & self.gone) if stage.makes_do else []
        with self.folder.scratch(stage.name) as out:
            job = Job(
                self.study,
                self.folder.root,
                out,
                earlier=self.folder.before(stage.name),
                previous=previous[1] if previous else None,
            )
            with collect_warnings() as warnings, collect_understood(self.printed) as lines:
                pkgutil.resolve_name(stage.function)(job)
                for file in lacked:
                    warn(f"{stage.folder}/ is made without {Path(file).name}, and again once that is back.")
            record = Record(
                key=key,
                inputs=inputs,
                outputs=folder_hashes(out),
                versions={package: version(package) for package in ("rsuplan", "eclipse-sumo")},
                seconds=round(time.perf_counter() - began, 3),
                sumo_seconds=round(job.sumo_seconds, 3),
                counts=job.counts,
                warnings=warnings,
                understood=lines,
                readers=READERS,
                lacked=[inputs[file] for file in lacked],
            )
            if previous and stage.editable and previous[0].outputs == record.outputs:
                # What the user's edit started from has not changed, so the edit still holds.
                shutil.copyfile(previous[1] / stage.editable, out / stage.editable)
            self._install(stage, out, record)
        figures = [
            f"{name.replace('_', ' ')} {value:,}"
            for name, value in job.counts.items()
            if isinstance(value, int | float)
        ]
        log.info("%s: %s (%.1f s)", stage.name, ", ".join(figures) or "done", record.seconds)

    def _install(self, stage: Stage, built: Path, record: Record) -> None:
        self.folder.set_aside_from(stage.name)
        self.folder.save_study(study_text(self.study, self.folder.root))
        self.folder.install(stage.name, built, record)


def _copy_stage(source: Path, target: Path, record: Record, copy: Callable[[Path, Path], object]) -> None:
    """Copy a stage's folder without its permissions: a copy of a read-only run must be writable."""
    for path in sorted(source.rglob("*")):
        name = path.relative_to(source)
        if path.is_symlink() and name.as_posix() not in record.outputs:
            (target / name).symlink_to(os.path.realpath(path))
        elif path.is_dir():
            (target / name).mkdir()
        elif path.is_file():
            copy(path.resolve(), target / name)


def _share(source: Path, target: Path) -> None:
    try:
        os.link(source, target)
    except OSError:  # another disk, or a file system without hard links
        shutil.copyfile(source, target)


@dataclass(frozen=True)
class SideRun:
    """The hidden run's folder, and a path beside it to build a result in."""

    study: Study
    root: Path
    out: Path
    donors: list[Path]
    stages: dict[str, Stage]
    told: set[str] = field(default_factory=set)

    def add(self, *names: str) -> None:
        """Run some more stages in the hidden run, whether or not the study wants them."""
        self.stages.update(
            {stage.name: replace(stage, wanted=lambda _: True) for stage in STAGES if stage.name in names}
        )
        in_order = [self.stages[stage.name] for stage in STAGES if stage.name in self.stages]
        run_stages(self.study, self.root, stages=in_order, donors=self.donors, told=self.told)
        self.told.update(stage.name for stage in in_order if stage.wanted(self.study))


@contextmanager
def side_run(study: Study, root: Path, *, until: str, source: Path | None = None) -> Iterator[SideRun]:
    """Lock a run, and yield a hidden one that has reached a stage. Only the logs of a failure outlive it.

    Args:
        study: The settings.
        root: The user's run, which is made as far as that stage if there is none.
        until: The stage.
        source: The earlier run that the study came from, if that is another. It is asked first.
    """
    stages = STAGES[: [stage.name for stage in STAGES].index(until) + 1]
    if is_new := not is_run(root):
        run_stages(study, root, stages=stages, copy_from=source)
    with exclusive(root), tempfile.TemporaryDirectory(prefix=".partial-side-", dir=root) as scratch:
        work, donors = Path(scratch, "run"), [path for path in (source, root) if path]
        side = SideRun(study, work, Path(scratch, "out"), donors, {stage.name: stage for stage in stages})
        side.told.update(stage.name for stage in stages if is_new and stage.wanted(study))
        try:
            side.add()
            warn_of_corrections(study, work, read_records(work / MANIFEST_FILE), run=donors[0])
            yield side
        except SumoError as error:
            shutil.copytree(work / "logs", root / "logs", dirs_exist_ok=True)
            raise SumoError(str(error).replace(str(work), str(root))) from error
