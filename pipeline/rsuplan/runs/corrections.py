"""Telling the owner of a saved run that this release reads one of its inputs differently.

A saved stage stays up to date under every later release, even if its own release misread a file. So where a
stage is older than today's readers, its files are read once more and compared with what it saved.
"""

import logging
import pkgutil
import shlex
import tempfile
from collections.abc import Mapping, Sequence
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
    "streets": ("streets", "graph", "terrain"),
    "network": ("network",),
    "graph": ("graph",),
    "buildings": ("buildings",),
    "terrain": ("terrain",),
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
    if found := findings(study, folder, records, to_reread(records), notes=run):
        stale = ",".join(stage for stage in records if any(stage in _REREAD[name] for name in found))
        warn_of_findings("run", found, remedy=f"rsuplan run {shlex.quote(str(run))} --remake {stale}")


def to_reread(records: Mapping[str, Record]) -> list[str]:
    """Return the stages that are older than today's readers, and whose input files are still there."""
    return [
        name
        for name, record in records.items()
        if name in _REREAD
        and record.readers < READERS
        and all(path.exists() for path in map(Path, record.inputs) if path.is_absolute())
    ]


def findings(
    study: Study, folder: Path, records: Mapping[str, Record], names: Sequence[str], *, notes: Path
) -> dict[str, str]:
    """Return what differs for each of some stages of a run. The folder `notes` remembers the answers."""
    noted = _noted_findings(notes)
    labels = {name: f"{name} {records[name].key} {READERS}" for name in names}
    for name, label in labels.items():
        if label not in noted:
            noted[label] = _reread(name, study, folder, records)
            with suppress(OSError):  # the run may be read-only
                write_json(notes / _FINDINGS_FILE, noted)
    return {name: noted[label] for name, label in labels.items() if noted[label]}


def warn_of_findings(what: str, found: Mapping[str, str], *, remedy: str) -> None:
    """Warn that a run or a sweep rests on input that is now read differently."""
    differences = " ".join(f"In the stage {name}, {finding}." for name, finding in found.items())
    warn(
        f"an earlier release made this {what}, and this one reads its input differently. {differences} "
        f"The saved results are kept. To correct them: {remedy}"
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
