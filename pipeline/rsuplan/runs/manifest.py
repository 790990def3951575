"""manifest.json: what each stage of a run was made from, and what it made."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from rsuplan.errors import InputError
from rsuplan.files.text import read_json, write_json

FORMAT_VERSION = 1
MANIFEST_FILE = "manifest.json"
STUDY_FILE = "study.toml"
SOURCE_FILE = "streets/source.json"


@dataclass(frozen=True)
class Record:
    """A finished stage.

    Attributes:
        key: A hash of its settings and the content of its inputs. The stage is stale when this changes.
        inputs: The SHA-256 of each file that it read: run files by relative path, others by absolute.
        outputs: The SHA-256 of each file that it wrote, by path within its folder.
    """

    key: str
    inputs: dict[str, str]
    outputs: dict[str, str]
    versions: dict[str, str]
    seconds: float
    sumo_seconds: float
    counts: dict[str, Any]
    warnings: list[str]


def input_hashes(*tables: Mapping[str, Record]) -> dict[str, str]:
    """Return the hash of every file that these stages read. A later table wins."""
    records = [record for table in tables for record in table.values()]
    return {path: content for record in records for path, content in record.inputs.items()}


def is_run(folder: Path) -> bool:
    """Whether rsuplan made this folder. Many programs write a manifest.json, so its content decides."""
    try:
        manifest = json.loads((folder / MANIFEST_FILE).read_bytes())
    except (OSError, ValueError):
        return False
    return isinstance(manifest, dict) and manifest.get("tool") == "rsuplan"


def read_records(path: Path) -> dict[str, Record]:
    """Return a manifest's records by stage."""
    manifest = read_json(path)
    try:
        if manifest["format_version"] > FORMAT_VERSION:
            raise InputError(
                f"{path} has format_version {manifest['format_version']}, which needs a newer rsuplan."
            )
        return {name: Record(**record) for name, record in manifest["stages"].items()}
    except (KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{path} is damaged ({error}). Run the study again into a new folder.") from error


def write_records(path: Path, records: Mapping[str, Record]) -> None:
    """Write a manifest, with the source and licence of the streets that lie beside it."""
    source = path.parent / SOURCE_FILE
    manifest = {
        "tool": "rsuplan",
        "format_version": FORMAT_VERSION,
        "data": read_json(source) if "streets" in records and source.is_file() else None,
        "stages": {name: asdict(record) for name, record in records.items()},
    }
    write_json(path, manifest)
