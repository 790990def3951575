"""manifest.json: what each stage of a run was made from, and what it made."""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from rsuplan.errors import InputError
from rsuplan.files.text import read_json, write_json
from rsuplan.runs import paths
from rsuplan.settings.saved import was_saved_by_a_run

FORMAT_VERSION = 1
READERS = 2  # raised by each release that corrects how a file is read: see runs/corrections.py
MANIFEST_FILE = "manifest.json"
STUDY_FILE = "study.toml"
FINISHED_FILE = "finished.json"  # the manifest of a sweep's task, once it is done


@dataclass(frozen=True)
class Record:
    """A finished stage.

    Attributes:
        key: A hash of its settings and the content of its inputs. The stage is stale when this changes.
        inputs: The SHA-256 of each file that it read: run files by relative path, others by absolute.
        outputs: The SHA-256 of each file that it wrote, by path within its folder.
        understood: A line for each of the user's files, on what was taken from it.
        readers: The `READERS` of the release that made it.
        lacked: The SHA-256 of each of its inputs that was gone, and that it was made without.
        also_read: The state of each run file that it used beyond its declared inputs. It is stale when
            one of these changes, too.
    """

    key: str
    inputs: dict[str, str]
    outputs: dict[str, str]
    versions: dict[str, str]
    seconds: float
    sumo_seconds: float
    counts: dict[str, Any]
    warnings: list[str]
    understood: list[str] = field(default_factory=list)
    readers: int = 0
    lacked: list[str] = field(default_factory=list)
    also_read: dict[str, str] = field(default_factory=dict)


_RECORDS = TypeAdapter(dict[str, Record])


def input_hashes(*tables: Mapping[str, Record]) -> dict[str, str]:
    """Return the hash of every file that these stages read. A later table wins."""
    records = [record for table in tables for record in table.values()]
    return {path: content for record in records for path, content in record.inputs.items()}


def is_run(folder: Path) -> bool:
    """Whether rsuplan made this folder. Many programs write a manifest.json, so its content decides."""
    try:
        manifest = json.loads((folder / MANIFEST_FILE).read_bytes())
    except (OSError, ValueError, RecursionError):
        return False
    return isinstance(manifest, dict) and manifest.get("tool") == "rsuplan"


def refuse_damaged_run(folder: Path) -> None:
    """Raise if a folder was a run, and has lost its manifest."""
    is_case = (folder / FINISHED_FILE).exists()
    has_results = (folder / paths.SOURCE).parent.is_dir()  # and is no project with a copy of a study.toml
    if has_results and not is_case and not is_run(folder) and was_saved_by_a_run(folder / STUDY_FILE):
        raise _damaged(folder / MANIFEST_FILE)


class _DamagedError(InputError):
    """A manifest cannot be read."""


def _damaged(path: Path) -> InputError:
    return _DamagedError(
        f"{path} is {'damaged' if path.exists() else 'missing'}, so the results beside it cannot be checked. "
        f"Run their settings into a new folder: rsuplan run {path.with_name(STUDY_FILE)} --out NEW"
    )


def read_records(path: Path) -> dict[str, Record]:
    """Return a manifest's records by stage."""
    try:
        manifest = read_json(path)
        if (version := manifest["format_version"]) <= FORMAT_VERSION:
            return _RECORDS.validate_python(manifest["stages"])
    except (InputError, KeyError, TypeError, ValidationError) as error:
        raise _damaged(path) from error
    raise InputError(f"{path} has format_version {version}, which needs a newer rsuplan.")


def usable_records(path: Path) -> dict[str, Record]:
    """Return the records of results that merely save work. A damaged or missing manifest offers none."""
    try:
        return read_records(path)
    except _DamagedError:
        return {}


def write_records(path: Path, records: Mapping[str, Record]) -> None:
    """Write a manifest, with the source and licence of the streets that lie beside it."""
    data = None
    with suppress(InputError):  # a file that is lost or damaged is made again with its stage
        data = read_json(path.parent / paths.SOURCE) if "streets" in records else None
    manifest = {
        "tool": "rsuplan",
        "format_version": FORMAT_VERSION,
        "data": data,
        "stages": {name: _saved(record) for name, record in records.items()},
    }
    write_json(path, manifest)


def _saved(record: Record) -> dict[str, Any]:
    """Return a record as the manifest holds it. One that was saved without a later field stays so."""
    return {
        name: value
        for name, value in asdict(record).items()
        if value or name not in ("understood", "also_read")
    }
