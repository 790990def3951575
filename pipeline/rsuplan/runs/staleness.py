"""Deciding by content and settings whether a stage's output still holds."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from rsuplan.errors import InputError
from rsuplan.files.sumocfg import referenced_files, scenario_inputs
from rsuplan.runs.hashing import file_hash, folder_hashes, input_hash, value_hash
from rsuplan.runs.job import Job
from rsuplan.runs.manifest import Record
from rsuplan.runs.stage_table import STAGES, Stage
from rsuplan.settings.study import Study

_MADE = {(stage.folder,) for stage in STAGES}
_PRESENT = "present"


def fingerprint(
    stage: Stage, study: Study, root: Path, *, written: Mapping[str, Record], known: Mapping[str, str]
) -> tuple[str, dict[str, str]]:
    """Return a stage's key and the hashes of its inputs.

    Args:
        stage: The stage.
        study: The settings in force.
        root: The run's folder.
        written: The records of earlier stages, by folder.
        known: Hashes of the user's files from earlier runs. They stand in for files that are gone, so
            that a run copied to another machine goes on without its street file.
    """
    inputs = {
        path: file_hash(root / path)
        for folder, record in written.items()
        for name in record.outputs
        if (path := f"{folder}/{name}") in stage.inputs or folder in stage.inputs
    }
    run_files = dict(inputs)

    def by_content(value: Any) -> Any:
        if isinstance(value, Path):
            if value.is_relative_to(root.resolve()) and value.relative_to(root.resolve()).parts[:1] in _MADE:
                raise InputError(
                    f"{value} lies among this run's own results, which get replaced. "
                    "Copy it elsewhere, and give the copy."
                )
            inputs[str(value)] = _user_file_hash(value, study, known)
            return inputs[str(value)]
        if isinstance(value, BaseModel):
            # Defaults are left out, so that a release which adds a setting makes no older run stale.
            fields = type(value).model_fields
            return {key: by_content(item) for key, item in value if item != fields[key].default}
        if isinstance(value, dict):
            return {key: by_content(item) for key, item in value.items()}
        if isinstance(value, tuple | list):
            return [by_content(item) for item in value]
        return float(value) if type(value) is int else value

    return value_hash([stage.revision, by_content(stage.settings_of(study)), run_files]), inputs


def _user_file_hash(path: Path, study: Study, known: Mapping[str, str]) -> str:
    if not path.exists():
        if str(path) not in known:
            names_several = path.name.count(".") > 1 and "," in path.name
            hint = ' Several files go in a list: ["a", "b"].' if names_several else ""
            raise InputError(f"{path} does not exist.{hint}")
        return known[str(path)]
    try:
        files = referenced_files([path]) if path in study.traffic.routes else [path]
        if path == study.traffic.scenario:
            files += scenario_inputs(path)
        hashes = [input_hash(file) for file in files]
    except OSError as error:
        raise InputError(f"{error.filename} cannot be read: {error.strerror}.") from error
    return hashes[0] if len(hashes) == 1 else value_hash(hashes)


def undeclared_reads(stage: Stage, job: Job, earlier_folders: Collection[str]) -> dict[str, str]:
    """Return the state of each file of earlier stages that a job used, and that its key does not cover."""
    states = {}
    for name in sorted(job.reads.opened | job.reads.looked_for):
        folder = name.partition("/")[0]
        if folder in earlier_folders and name not in stage.inputs and folder not in stage.inputs:
            states[name] = _state(job.root / name, by_content=name in job.reads.opened)
    return states


def reads_still_hold(record: Record, root: Path) -> bool:
    """Whether the files that a stage used beyond its declared inputs are in a run as they were then."""
    return all(
        _state(root / name, by_content=state != _PRESENT) == state for name, state in record.also_read.items()
    )


def _state(path: Path, *, by_content: bool) -> str:
    """Return the hash of a file or folder, or only that it is there; "" if it is not."""
    if not path.exists():
        return ""
    if not by_content:
        return _PRESENT
    return value_hash(folder_hashes(path)) if path.is_dir() else file_hash(path)


def is_intact(stage: Stage, record: Record, folder: Path) -> bool:
    """Whether every file that a stage wrote is still as it wrote it, or may be edited."""
    return all(
        (folder / name).is_file() and (name == stage.editable or file_hash(folder / name) == content)
        for name, content in record.outputs.items()
    )
