"""Telling the owner of a saved run that this release reads one of its inputs differently.

A saved stage stays up to date under every later release, even if its own release misread a file. So where a
stage is older than today's readers, its files are read once more and compared with what it saved.
"""

import logging
import pkgutil
import shlex
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from rsuplan.errors import InputError, RsuplanError
from rsuplan.files.text import read_json, write_json
from rsuplan.progress import collect_warnings, log, warn
from rsuplan.runs.job import Job
from rsuplan.runs.manifest import READERS, Record
from rsuplan.runs.stage_table import STAGES
from rsuplan.settings.study import Study

# The stages that `rsuplan.rereading` has a function for, each with all the stages that read the same files.
_REREAD = {
    "streets": ("streets",),
    "graph": ("graph",),
    "buildings": ("buildings",),
    "fit": ("network", "fit"),
    "simulate": ("simulate", "training", "holdout"),
    "place": ("place",),
}
_FINDINGS_FILE = ".reread.json"  # what was found, so that no file is read a third time


def warn_of_corrections(study: Study, folder: Path, records: Mapping[str, Record], *, run: Path) -> None:
    """Warn of the stages whose input is now read differently, and give the command that makes them again.

    Args:
        study: The settings.
        folder: Where the stages lie, all up to date.
        records: Their records.
        run: The user's run that they belong to, which is `folder` unless that is a hidden run.
    """
    old = {name: records[name] for name in _REREAD if name in records and _can_be_reread(records[name])}
    if not old:
        return
    findings, noted = {}, _noted_findings(run)
    for name, record in old.items():
        label = f"{name} {record.key} {READERS}"
        if label not in noted:
            noted[label] = _reread(name, study, folder, records)
            with suppress(OSError):  # the run may be read-only
                write_json(run / _FINDINGS_FILE, noted)
        if noted[label]:
            findings[name] = noted[label]
    if findings:
        stale = [stage for name in findings for stage in _REREAD[name] if stage in records]
        differences = " ".join(f"In the stage {name}, {finding}." for name, finding in findings.items())
        warn(
            f"an earlier release made this run, and this one reads its input differently. {differences} "
            f"The saved results are kept. To correct them: rsuplan run {shlex.quote(str(run))} "
            f"--remake {','.join(stale)}"
        )


def _can_be_reread(record: Record) -> bool:
    """Whether a stage is older than today's readers, and the user's files that it read are still there."""
    return record.readers < READERS and all(
        path.exists() for path in map(Path, record.inputs) if path.is_absolute()
    )


def _noted_findings(run: Path) -> dict[str, str]:
    with suppress(InputError, OSError):
        if isinstance(noted := read_json(run / _FINDINGS_FILE), dict):
            return noted
    return {}


def _reread(name: str, study: Study, folder: Path, records: Mapping[str, Record]) -> str:
    """Return how a stage's input differs when it is read today, or "" if it does not."""
    names = [stage.name for stage in STAGES]
    earlier = {before: records[before] for before in names[: names.index(name)] if before in records}
    level = log.level
    log.setLevel(logging.ERROR)  # what the readers say would be taken for news of the saved results
    try:
        with (
            tempfile.TemporaryDirectory(prefix=".partial-reread-", dir=folder) as scratch,
            collect_warnings(quiet=True),
        ):
            job = Job(study, folder, Path(scratch), earlier=earlier)
            return str(pkgutil.resolve_name(f"rsuplan.rereading:{name}")(job))
    except RsuplanError as error:
        return f"the input is now refused, and must be mended first ({str(error).rstrip('.')})"
    finally:
        log.setLevel(level)
