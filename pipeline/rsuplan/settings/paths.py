"""The settings that name files: which they are, and making their paths absolute or relative."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_args

from rsuplan.errors import InputError
from rsuplan.settings.placement import names_a_file
from rsuplan.settings.radio import BUILDING_WORDS
from rsuplan.settings.study import SECTIONS
from rsuplan.settings.traffic import PROFILES
from rsuplan.settings.values import folded

# The settings that take either a word or a path, each with its test for a path.
_WORD_OR_PATH: dict[str, Callable[[str | Path], bool]] = {
    "radio.buildings": lambda value: folded(value) not in BUILDING_WORDS,
    "traffic.profile": lambda value: value not in PROFILES,
    "placement.must_serve": names_a_file,
}


def absolute(file: str | Path, folder: Path) -> str:
    """Return a path that may be relative to a folder, or begin with "~", in full."""
    return str((folder / os.path.expanduser(file)).resolve())  # noqa: PTH111  # Path.expanduser raises for "~name"


def anchored(setting: str, value: Any, folder: Path) -> Any:
    """Return the value of "section.key" with any relative path in it taken from `folder`."""
    return _changed(setting, value, lambda file: absolute(file, folder))


def relative_path(file: str | Path, folder: Path) -> str:
    """Return the way from a folder to a file, or the file itself if it is on another drive."""
    try:
        return Path(os.path.relpath(file, folder.resolve())).as_posix()
    except ValueError:
        return str(file)


def with_paths(settings: dict[str, Any], change: Callable[[str | Path], str]) -> dict[str, Any]:
    """Return a study's sections with a function applied to every path in them."""
    changed = dict(settings)
    for name, section in settings.items():
        if (name in SECTIONS or name == "sweep") and isinstance(section, dict):
            prefix = "" if name == "sweep" else f"{name}."
            changed[name] = {key: _changed(prefix + key, value, change) for key, value in section.items()}
    return changed


def _changed(setting: str, value: Any, change: Callable[[str | Path], str]) -> Any:
    if isinstance(value, list):
        return [_changed(setting, item, change) for item in value]
    if not isinstance(value, str | Path) or not _is_path(setting, value):
        return value
    if "\0" in str(value):
        name, _, key = setting.partition(".")
        raise InputError(f"[{name}] {key} is not a path.")
    return change(value)


def _is_path(setting: str, value: str | Path) -> bool:
    if setting in _WORD_OR_PATH:
        return _WORD_OR_PATH[setting](value)
    name, _, key = setting.partition(".")
    field = SECTIONS[name].model_fields.get(key) if name in SECTIONS else None
    return field is not None and _holds_paths(field.annotation)


def _holds_paths(annotation: Any) -> bool:
    return annotation is Path or any(map(_holds_paths, get_args(annotation)))
