"""The default folder of a run or a sweep, which must not be that of another study of the same name."""

import os
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote_to_bytes

from rsuplan.errors import InputError
from rsuplan.files.text import write_text
from rsuplan.progress import collect_warnings
from rsuplan.runs.manifest import STUDY_FILE, is_run
from rsuplan.settings.map import AREAS, SOURCES
from rsuplan.settings.overrides import make_study
from rsuplan.settings.study import Study
from rsuplan.settings.toml import read_settings, relative_path

_SOURCE_FILE = ".source"


def folder_name(target: Path | None, study: Study) -> str:
    """Return the name of a study's default folder under out/: its file's, or else its place's."""
    source = target or next(iter(study.map.file), None)
    if source is None:
        name = study.map.place or study.map.example or "-".join(study.map.county)
        return re.sub(r"\W+", "-", name.lower()).strip("-") or "run"
    return re.sub(r"(\.[A-Za-z]\w*)+$", "", source.resolve().name) or "run"


def first_free(folder: Path, is_anothers: Callable[[Path], bool]) -> Path:
    """Return a folder, numbered from 2 while it is taken."""
    numbered, number = folder, 1
    while is_anothers(numbered):
        number += 1
        numbered = folder.with_name(f"{folder.name}-{number}")
    return numbered


def note_source(folder: Path, source: Path) -> None:
    """Note the file that a folder's results were asked for by, in a way that survives moving both."""
    if noted_source(folder) != source.resolve():
        # Any name that the system allows, also one that is not UTF-8.
        write_text(folder / _SOURCE_FILE, quote(os.fsencode(relative_path(source.resolve(), folder))))


def noted_source(folder: Path) -> Path | None:
    """Return what `note_source` noted, if that file is still there."""
    with suppress(OSError, ValueError):
        noted = os.fsdecode(unquote_to_bytes((folder / _SOURCE_FILE).read_bytes()))
        return (folder.resolve() / noted).resolve(strict=True)
    return None


def holds_another_study(folder: Path, study_file: Path, studies: Iterable[Study]) -> bool:
    """Whether a folder is the run of another study file. A run that does not say is told by its map."""
    if (source := noted_source(folder)) is not None:
        return source != study_file.resolve()
    saved = _saved_study(folder)
    return saved is not None and _map_of(saved) not in map(_map_of, studies)


def holds_another_file(folder: Path, source: Path) -> bool:
    """Whether a folder is the run of another street file or scenario: every export is "map.osm"."""
    saved = _saved_study(folder)
    return saved is not None and source.resolve() not in (*saved.map.file, saved.traffic.scenario)


def _saved_study(folder: Path) -> Study | None:
    if not is_run(folder) or not (folder / STUDY_FILE).is_file():
        return None
    # The run will keep a study.toml that cannot be read.
    with suppress(InputError), collect_warnings(quiet=True):
        settings = read_settings(folder / STUDY_FILE)
        scenario = {"traffic.scenario": settings.get("traffic", {}).get("scenario")}
        return make_study({"map": settings.get("map", {})}, scenario)
    return None


def _map_of(study: Study) -> list[Any]:
    """Return a study's map with its files by name alone, since a project may have moved."""
    if study.traffic.scenario:
        return [study.traffic.scenario.name]
    files = [path.name for path in (*study.map.file, study.map.polygon) if path]
    return files + [getattr(study.map, key) for key in SOURCES + AREAS if key not in ("file", "polygon")]
