"""Running the stages of a study that are missing or stale."""

import pkgutil
import time
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from rsuplan.errors import InputError
from rsuplan.progress import log
from rsuplan.settings.study import Study
from rsuplan.settings.toml import study_text
from rsuplan.stages import STAGES, Stage
from rsuplan.workspace.folder import RunFolder, open_run
from rsuplan.workspace.hashing import folder_hashes
from rsuplan.workspace.job import Job
from rsuplan.workspace.manifest import Record
from rsuplan.workspace.staleness import fingerprint, is_intact

_FOLDERS = {stage.name: stage.folder for stage in STAGES}


def run_stages(study: Study, root: Path, *, until: str = "export") -> dict[str, Record]:
    """Bring a run up to date as far as the stage `until`, and return the manifest's records.

    Later stages are kept where they still hold, and removed where they do not.
    """
    last = list(_FOLDERS).index(until)
    with open_run(root, _FOLDERS) as run:
        try:
            for stage in STAGES[: last + 1]:
                if not _reuse(stage, study, run):
                    _build(stage, study, run)
        except InputError:
            run.roll_back()
            raise
        for stage in STAGES[last + 1 :]:
            holds = False
            with suppress(InputError):  # a fault in a later stage's input is reported when that stage runs
                holds = _reuse(stage, study, run, quiet=True)
            if not holds:
                run.set_aside_from(stage.name)
        run.save_study(study_text(study))
        run.drop_aside()
        return run.records


def _fingerprint(stage: Stage, study: Study, run: RunFolder) -> tuple[str, dict[str, str]]:
    records = [*run.aside_records.values(), *run.records.values()]
    known = {path: content for record in records for path, content in record.inputs.items()}
    written = {_FOLDERS[name]: record for name, record in _earlier(stage, run).items()}
    return fingerprint(stage, study, run.root, written=written, known=known)


def _earlier(stage: Stage, run: RunFolder) -> dict[str, Record]:
    before = STAGES[: STAGES.index(stage)]
    return {other.name: run.records[other.name] for other in before if other.name in run.records}


def _reuse(stage: Stage, study: Study, run: RunFolder, *, quiet: bool = False) -> bool:
    """Keep or put back a stage's output if it holds. Return whether nothing is left to do for it."""
    name = stage.name
    if not stage.wanted(study):
        if run.path(name).exists():
            run.set_aside_from(name)
        if name == "simulate" and not quiet:
            log.info("simulate: not needed under the constant delay model")
        return True
    key, _ = _fingerprint(stage, study, run)

    def holds(record: Record | None, folder: Path) -> bool:
        return record is not None and record.key == key and is_intact(stage, record, folder)

    if not holds(run.records.get(name), run.path(name)):
        if run.path(name).exists() or not holds(run.aside_records.get(name), run.aside_path(name)):
            return False
        run.put_back(name)
    if not quiet:
        log.info("%s: up to date", name)
        for warning in run.records[name].warnings:
            log.warning("%s", warning)
    return True


def _build(stage: Stage, study: Study, run: RunFolder) -> None:
    name = stage.name
    began = time.perf_counter()
    key, inputs = _fingerprint(stage, study, run)
    candidates = (
        (run.records.get(name), run.path(name)),
        (run.aside_records.get(name), run.aside_path(name)),
    )
    previous = next(
        (folder for record, folder in candidates if record and is_intact(stage, record, folder)), None
    )
    with run.scratch(name) as out:
        job = Job(study, run.root, out, earlier=_earlier(stage, run), previous=previous)
        pkgutil.resolve_name(stage.function)(job)
        record = Record(
            key=key,
            inputs=inputs,
            outputs=folder_hashes(out),
            versions={package: version(package) for package in ("rsuplan", "eclipse-sumo")},
            seconds=round(time.perf_counter() - began, 3),
            sumo_seconds=round(job.sumo_seconds, 3),
            counts=job.counts,
            warnings=job.warnings,
        )
        run.set_aside_from(name)
        run.save_study(study_text(study))
        run.install(name, out, record)
    figures = [
        f"{key.replace('_', ' ')} {value:,}"
        for key, value in job.counts.items()
        if isinstance(value, int | float)
    ]
    log.info("%s: %s (%.1f s)", name, ", ".join(figures) or "done", record.seconds)
