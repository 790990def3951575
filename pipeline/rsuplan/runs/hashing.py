"""Content hashes of files, folders and settings."""

import hashlib
import json
from functools import lru_cache
from pathlib import Path
from typing import Any

# Formats whose content is spread over files of one name.
_FAMILIES = ({".shp", ".shx", ".dbf", ".prj", ".cpg"}, {".rt1", ".rt2"})


def file_hash(path: Path) -> str:
    """Return a file's SHA-256, reading it only once while it stays the same."""
    status = path.stat()
    return _file_hash(path, (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns))


@lru_cache(maxsize=4096)
def _file_hash(path: Path, _status: tuple[int, ...]) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def value_hash(value: Any) -> str:
    """Return the SHA-256 of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def folder_hashes(folder: Path) -> dict[str, str]:
    """Return the hash of every file below a folder, by relative path."""
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): file_hash(path) for path in files}


def input_hash(path: Path) -> str:
    """Return the hash of a user's input: a file with its companions, or the files directly in a folder."""
    if path.is_dir():
        files = [file for file in path.iterdir() if not file.name.startswith(".")]
    elif family := next((family for family in _FAMILIES if path.suffix.lower() in family), None):
        siblings = [file for file in path.parent.iterdir() if file.stem.lower() == path.stem.lower()]
        files = [file for file in siblings if file.suffix.lower() in family]
    elif (journal := path.with_name(f"{path.name}-wal")).is_file() and journal.stat().st_size:
        files = [path, journal]  # a GeoPackage that is open in QGIS keeps its latest edits there
    else:
        return file_hash(path)
    return value_hash({file.name: file_hash(file) for file in files if file.is_file()})
