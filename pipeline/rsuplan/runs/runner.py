"""Running the stages of a study that are missing or stale, in its folder or in a hidden run beside it."""

import os
import shutil
import tempfile
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from rsuplan.errors import InputError, SumoError
from rsuplan.progress import collect_understood, log, repeat_understood, warn
from rsuplan.runs.build import Build
from rsuplan.runs.corrections import warn_of_corrections
from rsuplan.runs.folder import RunFolder, exclusive, open_run
from rsuplan.runs.job import Job
from rsuplan.runs.manifest import MANIFEST_FILE, Record, input_hashes, is_run, read_records, usable_records
from rsuplan.runs.stage_table import STAGES, Stage
from rsuplan.runs.staleness import fingerprint, is_intact, reads_still_hold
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
        target: The TARGET that the study came from. If it is a study file, the run notes which, so that
            another file of the same name gets a folder of its own.
        told: The stages whose line and warnings this command has printed already.
        remake: The stages to make again even if they are up to date.
    """
    names = [stage.name for stage in stages]
    count = len(stages) if until is None else names.index(until) + 1
    if unknown := [name for name in remake if name not in names[:count]]:
        raise InputError(
            f'--remake: "{unknown[0]}" is no stage of this command. Its stages: {", ".join(names[:count])}.'
        )
    is_users_run = not donors  # only hidden runs and a sweep's tasks have donors
    sites = study.sites
    if any(stage.name == "place" for stage in stages) and not (
        sites.existing or sites.candidates or sites.costs
    ):
        study.placement.refuse_small_budgets(study.cost)  # now, and not after the simulation
    if copy_from is not None and copy_from != root.resolve():
        donors = [copy_from]
    with open_run(root, {stage.name: stage.folder for stage in stages}) as folder:
        records = {path: usable_records(path / MANIFEST_FILE) for path in donors if is_run(path)}
        run = _Run(study, folder, records, link=copy_from is None, told=told, remake=remake)
        try:
            run.update_all(stages[:count])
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


class _Output(NamedTuple):
    """A stage's folder as it was once made: in this run, set aside, or in another run."""

    record: Record
    path: Path


@dataclass(frozen=True)
class _Run:
    """One command's work on a run's folder.

    Attributes:
        donors: The records of the other runs whose stages may be taken, by folder.
        link: Whether their files are hard-linked, and not copied.
        told: The stages whose messages are not repeated.
        remake: The stages to build even if they are up to date.
        gone: The user's files that were found missing.
        inputs: The hashes of each stage's inputs, where they lie now.
        printed: The messages on what was read from the user's files that were printed already.
        started: The builds that began in the background, before their turn.
        builds: Ends every build and removes its scratch folder, however the command ends.
    """

    study: Study
    folder: RunFolder
    donors: dict[Path, dict[str, Record]]
    link: bool
    told: Collection[str]
    remake: Collection[str]
    gone: set[str] = field(default_factory=set)
    inputs: dict[str, dict[str, str]] = field(default_factory=dict)
    printed: set[str] = field(default_factory=set)
    started: dict[str, Build] = field(default_factory=dict)
    builds: ExitStack = field(default_factory=ExitStack)

    def update_all(self, stages: Sequence[Stage]) -> None:
        """Update stages in order. Those that only wait for SUMO start as soon as their inputs are made."""
        with self.builds:
            for done, stage in enumerate(stages):
                to_come = {later.folder for later in stages[done:]}
                for later in stages[done + 1 :]:
                    if later.starts_early and to_come.isdisjoint(name.split("/")[0] for name in later.inputs):
                        self._start_early(later)
                self._update(stage)

    def _update(self, stage: Stage) -> None:
        """Remove a stage that the study does not want, reuse one that still holds, and else build it."""
        if not stage.wanted(self.study):
            self._remove(stage)
            if stage.name == "simulate":
                log.info("simulate: not needed under the constant delay model")
            return
        key = self._key(stage)
        self._warn_of_gone_inputs(stage)
        if output := self._current_output(stage, key):
            self._reuse(stage, output)
            self._repeat_messages(stage, output.record)
        else:
            self._finish(self.started.get(stage.name) or self._new_build(stage, key))

    def _start_early(self, stage: Stage) -> None:
        """Start a stage in the background if it needs building. A user's own traffic waits for its turn."""
        if stage.name in self.started or not stage.wanted(self.study) or self.study.traffic.is_own:
            return
        with suppress(InputError):  # which is reported in the stage's turn
            if not self._current_output(stage, key := self._key(stage)) and _has_cores_to_spare():
                self.started[stage.name] = self._new_build(stage, key)
                self.started[stage.name].start()

    def _warn_of_gone_inputs(self, stage: Stage) -> None:
        for file in self.inputs[stage.name].keys() - self.gone:
            if not (self.folder.root / file).exists():
                self.gone.add(file)
                warn(f"{file} is gone. The run goes on with what it read from it before.")

    def _current_output(self, stage: Stage, key: str) -> _Output | None:
        """Return the first output of a stage that is what building it now would give, if there is one."""
        if stage.name in self.remake:
            return None
        present = {content for file, content in self.inputs[stage.name].items() if file not in self.gone}
        for output in self._outputs(stage):
            is_complete = present.isdisjoint(output.record.lacked)  # no file that it lacked is back
            if self._holds(output.record, key) and is_complete and is_intact(stage, *output):
                return output
        return None

    def _holds(self, record: Record, key: str) -> bool:
        return record.key == key and reads_still_hold(record, self.folder.root)

    def _reuse(self, stage: Stage, output: _Output) -> None:
        """Make an output the stage's own: leave it, put it back, or take it from another run."""
        if output.path == self.folder.aside_path(stage.name):
            self.folder.put_back(stage.name)
        elif output.path != self.folder.path(stage.name):
            with self.folder.scratch(stage.name) as out:
                copy = _share if self.link and not stage.editable else shutil.copyfile
                _copy_stage(output.path, out, output.record, copy)
                self._install(stage, out, output.record)

    def _repeat_messages(self, stage: Stage, record: Record) -> None:
        """Say again what a stage said when it was built, unless this command has done so."""
        if stage.name in self.told:
            self.printed.update(record.understood)
            return
        log.info("%s: up to date", stage.name)
        with collect_understood(self.printed):
            for line in record.understood:
                repeat_understood(line)
        for warning in record.warnings:
            warn(warning)

    def keep_if_current(self, stage: Stage) -> None:
        """Leave a stage that was not asked for alone, edits and all, unless it belongs to other settings."""
        try:
            key = self._key(stage) if stage.wanted(self.study) else ""
        except (InputError, FileNotFoundError):  # a missing input is reported when that stage runs
            key = ""
        path = next((path for record, path in self._outputs(stage) if self._holds(record, key)), None)
        if path == self.folder.aside_path(stage.name):
            self.folder.put_back(stage.name)
        elif path != self.folder.path(stage.name):
            self._remove(stage)

    def _remove(self, stage: Stage) -> None:
        if self.folder.path(stage.name).exists():
            self.folder.set_aside_from(stage.name)

    def _outputs(self, stage: Stage) -> Iterator[_Output]:
        """Yield every output of a stage, current or not: this run's own, and then the donors'."""
        name, folder = stage.name, self.folder
        if name in folder.records:
            yield _Output(folder.records[name], folder.path(name))
        elif name in folder.aside_records and not folder.path(name).exists():
            yield _Output(folder.aside_records[name], folder.aside_path(name))
        for root, records in self.donors.items():
            if name in records:
                yield _Output(records[name], root / stage.folder)

    def _last_output(self, stage: Stage) -> _Output | None:
        """Return a stage's last output, current or not, if nobody has changed it since."""
        return next((output for output in self._outputs(stage) if is_intact(stage, *output)), None)

    def _key(self, stage: Stage) -> str:
        """Return a stage's key, and note the hashes of its inputs."""
        folder = self.folder
        known = input_hashes(*self.donors.values(), folder.aside_records, folder.records)
        written = {folder.path(name).name: record for name, record in folder.before(stage.name).items()}
        key, self.inputs[stage.name] = fingerprint(
            stage, self.study, folder.root, written=written, known=known
        )
        return key

    def _new_build(self, stage: Stage, key: str) -> Build:
        folder, inputs, last = self.folder, self.inputs[stage.name], self._last_output(stage)
        out = self.builds.enter_context(folder.scratch(stage.name))
        job = Job(
            self.study,
            folder.root,
            out,
            earlier=folder.before(stage.name),
            previous=last.path if last else None,
        )
        lacked = sorted(inputs.keys() & self.gone) if stage.makes_do else []
        build = Build(stage, job, key, inputs, lacked, folder.folders_before(stage.name), self.printed)
        self.builds.callback(build.cancel)
        return build

    def _finish(self, build: Build) -> None:
        """See a build to its end, and install what it made."""
        stage, record = build.stage, build.finish()
        if stage.editable and (last := self._last_output(stage)) and last.record.outputs == record.outputs:
            # What the user's edit started from has not changed, so the edit still holds.
            shutil.copyfile(last.path / stage.editable, build.job.out / stage.editable)
        self._install(stage, build.job.out, record)
        figures = [
            f"{name.replace('_', ' ')} {value:,}"
            for name, value in record.counts.items()
            if isinstance(value, int | float)
        ]
        log.info("%s: %s (%.1f s)", stage.name, ", ".join(figures) or "done", record.seconds)

    def _install(self, stage: Stage, built: Path, record: Record) -> None:
        self.folder.set_aside_from(stage.name)
        self.folder.save_study(study_text(self.study, self.folder.root))
        self.folder.install(stage.name, built, record)


def _has_cores_to_spare() -> bool:
    from rsuplan.kernels.compiled import core_count  # it loads Numba, which an unchanged rerun need not

    return core_count() > 1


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
        """Bring the hidden run up to date, with any stages named, whether or not the study wants them."""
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
