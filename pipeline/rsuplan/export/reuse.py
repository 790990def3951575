"""Keeping what a new budget or algorithm did not change."""

import shutil
from importlib.metadata import version
from pathlib import Path
from typing import Any

from rsuplan.export.base import BaseMap
from rsuplan.files.text import read_json, write_json
from rsuplan.runs.hashing import file_hash, value_hash
from rsuplan.runs.job import Job
from rsuplan.runs.stage_table import STAGES

_KEYS_FILE = ".reuse.json"
_STREET_FILES = (
    "graph/frame.json",
    "graph/sites.geojson",
    "graph/forbidden.geojson",
    "radio/rule.json",
    "delays/segments.geojson",
)


class Reuse:
    """Copies parts of the last export that were made from the same things as they would be now."""

    def __init__(self, job: Job, base: BaseMap, *, legend_rows: int) -> None:
        self._job = job
        self._common = [
            [version(package) for package in ("rsuplan", "matplotlib")],
            next(stage.revision for stage in STAGES if stage.name == "export"),
            [file_hash(path) for name in _STREET_FILES if (path := job.root / name).is_file()],
            [base.title, base.credit, job.study.export.dpi, legend_rows],
        ]
        saved = job.previous and job.previous / _KEYS_FILE
        self._old: dict[str, Any] = read_json(saved) if saved and saved.is_file() else {}
        self._keys: dict[str, str] = {}
        self.copied = 0

    def copy(self, name: str, made_from: Any) -> bool:
        """Copy a file or folder if it would come out the same, and return whether it was copied."""
        self._keys[name] = value_hash([self._common, made_from])
        old = self._old.get(name)
        if self._job.previous is None or old is None or old["key"] != self._keys[name]:
            return False
        # By the list of its files, since a user may have put others beside them.
        for file in old["files"]:
            (self._job.out / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(self._job.previous / file, self._job.out / file)
        self.copied += 1
        return True

    def save(self) -> None:
        """Note what each part was made from, and the files that it has now."""
        parts = {
            name: {"key": key, "files": self._files(self._job.out / name)} for name, key in self._keys.items()
        }
        write_json(self._job.out / _KEYS_FILE, parts)

    def _files(self, part: Path) -> list[str]:
        paths = [part, *sorted(part.rglob("*"))]
        return [path.relative_to(self._job.out).as_posix() for path in paths if path.is_file()]
