"""Study files on disk: reading them, and saving a run's settings without losing its owner's comments."""

import os
import re
import tomllib
from collections.abc import Callable, MutableMapping
from operator import attrgetter
from pathlib import Path
from typing import Any, get_args

import tomli_w

from rsuplan.errors import InputError
from rsuplan.files.text import parse_toml, read_text
from rsuplan.progress import warn
from rsuplan.settings.preset import FIELD, given_in, is_left_out
from rsuplan.settings.radio import BUILDING_WORDS
from rsuplan.settings.study import FORMAT_VERSION, SECTIONS, Study
from rsuplan.settings.traffic import DRIVERS, PROFILES, drop_implied
from rsuplan.settings.values import folded

_SAVED_HEADER = "# Every setting in force. Edit it, then give this folder to `rsuplan run`.\n"
_SAVED_WITH = "saved_with"  # tells an edited profile or delay model from the one that supplied the defaults
_RELATIVE = "relative_paths"  # finds the inputs of a run that was copied along with them
_FILLED = "filled"  # tells the values that a preset may replace from those that the user gave
_HINTS = (
    (r"\\", " Write a Windows path with forward slashes, or in single quotes."),
    (r"[“”‘’„]", ' Use straight quotes (").'),
    (r"=\s*-?\d+,\d", " Write decimals with a point, and lists in [brackets]."),
    (r"=\s*[^\s\d\"'\[{+-]", ' Text needs "quotes", and true and false are in lower case.'),
    (r"\u00a0", " The line holds a no-break space."),
)


def read_settings(path: Path) -> dict[str, Any]:
    """Return a study file's settings, not yet validated, with its paths made absolute.

    Warns of each input of a saved run that has moved since.
    """
    text = read_text(path)
    try:
        settings = parse_toml(text)
    except ValueError as error:
        at = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(at[1]) - 1 if at else -1] if "(at " in str(error) else ""
        hint = next((hint for pattern, hint in _HINTS if re.search(pattern, line)), "")
        raise InputError(f"{path} is not valid TOML: {error}.{hint}") from error
    version = settings.get("format_version", FORMAT_VERSION)
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise InputError(f"{path} has format_version {version}, which needs a newer rsuplan.")

    saved_with = settings.pop(_SAVED_WITH, None)
    for driver in DRIVERS if isinstance(saved_with, dict) else ():
        name, _, key = driver.partition(".")
        if isinstance(settings.get(name), dict) and settings[name].get(key) != saved_with.get(driver):
            drop_implied(settings[name], driver, saved_with.get(driver))
    if saved_with and isinstance(replay := settings.get("replay"), dict) and replay.get("enabled"):
        replay.setdefault("among_buildings", False)  # a replay from before this setting stays as it was made
    if isinstance(saved_with, dict):
        _drop_filled(settings, saved_with.get(_FILLED))
    if isinstance(settings.get("sweep"), dict):
        settings["sweep"] = _dotted(settings["sweep"])
    relative = saved_with.get(_RELATIVE) if isinstance(saved_with, dict) else None

    def locate(file: str | Path) -> str:
        if isinstance(relative, dict) and isinstance(relative.get(file), str):
            return _after_a_move(Path(file), relative[file], path.resolve().parent)
        located = _absolute(file, path.parent)
        if saved_with and relative is None and (namesake := _namesake(Path(located), path.resolve().parent)):
            warn(f"the run reads {located}, and not {namesake}. To change that, edit {path}.")
        return located

    return _with_paths(settings, locate)


def _drop_filled(settings: dict[str, Any], filled: Any) -> None:
    """Take out of a saved run's settings those that a preset covers and the user neither gave nor edited.

    A run from before presets does not say which they are, so each that is at its default counts as one.
    """
    if not isinstance(filled, dict):
        filled = _left_out(Study.model_validate({}))
    for setting, value in filled.items():
        name, _, key = setting.partition(".")
        if value is not None and given_in(settings, setting) == value:
            del settings[name][key]


def _left_out(study: Study) -> dict[str, Any]:
    """Return the values in force for the settings that a preset covers and the user left out."""
    values = study.model_dump(mode="json")
    return {setting: given_in(values, setting) for setting in FIELD if is_left_out(study, setting)}


def _after_a_move(saved: Path, relative: str, folder: Path) -> str:
    """Return a saved run's input: the one that moved with the run if there is one, and else the original."""
    beside = Path(os.path.normpath(folder / relative))
    if beside != saved and os.path.exists(beside):  # noqa: PTH110  # Path.exists raises where it may not look
        warn(f"the run has moved with its inputs, and reads {beside} in place of {saved}.")
        return _absolute(beside, folder)
    if beside != saved and os.path.exists(saved):  # noqa: PTH110
        warn(f"the run has moved, and still reads {saved}.")
    return _absolute(saved, folder)


def _namesake(saved: Path, folder: Path) -> Path | None:
    """Look near a run for a copy of its input. Release 0.1 did not save what would tell if it had moved."""
    for above in folder.parents[:2]:
        for file in (above / saved.name, above / saved.parent.name / saved.name):
            if os.path.isfile(file):  # noqa: PTH113
                return None if file.resolve() == saved else file
    return None


def _dotted(table: dict[str, Any]) -> dict[str, Any]:
    """Undo the nesting that TOML makes of a dotted key with no quotes around it."""
    flat: dict[str, Any] = {}
    for key, value in table.items():
        flat |= (
            {f"{key}.{inner}": item for inner, item in _dotted(value).items()}
            if isinstance(value, dict)
            else {key: value}
        )
    return flat


def anchored(setting: str, value: Any, folder: Path) -> Any:
    """Return the value of "section.key" with any relative path in it taken from `folder`."""
    return _changed(setting, value, lambda file: _absolute(file, folder))


def _absolute(file: str | Path, folder: Path) -> str:
    return str((folder / os.path.expanduser(file)).resolve())  # noqa: PTH111  # Path.expanduser raises for "~name"


def relative_path(file: str | Path, folder: Path) -> str:
    """Return the way from a folder to a file, or the file itself if it is on another drive."""
    try:
        return Path(os.path.relpath(file, folder.resolve())).as_posix()
    except ValueError:
        return str(file)


def _with_paths(settings: dict[str, Any], change: Callable[[str | Path], str]) -> dict[str, Any]:
    """Return settings with a function applied to every path in them."""
    changed = dict(settings)
    for name, section in settings.items():
        if (name in SECTIONS or name == "sweep") and isinstance(section, dict):
            prefix = "" if name == "sweep" else f"{name}."
            changed[name] = {key: _changed(prefix + key, value, change) for key, value in section.items()}
    return changed


def _changed(setting: str, value: Any, change: Callable[[str | Path], str]) -> Any:
    if isinstance(value, list):
        return [_changed(setting, item, change) for item in value]
    name, _, key = setting.partition(".")
    field = SECTIONS[name].model_fields.get(key) if name in SECTIONS else None
    is_word = setting == "radio.buildings" and folded(value) in BUILDING_WORDS
    is_path = field is not None and _holds_paths(field.annotation) and not is_word
    if isinstance(value, str | Path) and (
        is_path or (setting == "traffic.profile" and value not in PROFILES)
    ):
        if "\0" in str(value):
            raise InputError(f"[{name}] {key} is not a path.")
        return change(value)
    return value


def _holds_paths(annotation: Any) -> bool:
    return annotation is Path or any(map(_holds_paths, get_args(annotation)))


def study_text(study: Study, folder: Path | None = None) -> str:
    """Return every setting in force as TOML, and where its files lie as seen from a run's `folder`."""
    settings = study.model_dump(mode="json", exclude_none=True, exclude=None if study.sweep else {"sweep"})
    settings[_SAVED_WITH] = {driver: attrgetter(driver)(study) for driver in DRIVERS}
    settings[_SAVED_WITH][_FILLED] = _left_out(study)
    if folder is not None:
        relative: dict[str, str] = {}
        _with_paths(settings, lambda file: relative.setdefault(str(file), relative_path(file, folder)))
        if relative:
            settings[_SAVED_WITH][_RELATIVE] = relative
    return _SAVED_HEADER + tomli_w.dumps(settings)


def was_saved_by_a_run(path: Path) -> bool:
    """Whether a file is a run's study.toml, and not a study that a user happened to give that name."""
    return path.is_file() and f"[{_SAVED_WITH}]".encode() in path.read_bytes()


_STRING_OR_COMMENT = re.compile(r""""(?:\\.|[^"\\\n])*"|'[^'\n]*'|(#.*)""")


def comments(text: str) -> set[str]:
    """Return the comments in some TOML."""
    return {comment.strip() for comment in _STRING_OR_COMMENT.findall(text) if comment}


def with_comments_of(old: str, new: str) -> str:
    """Return the settings of `new`, with as many of the comments in `old` as still have a place."""
    if comments(old) <= comments(new):
        return new
    import tomlkit

    try:
        document, wanted = tomlkit.parse(old), tomllib.loads(new)
        _update(document, wanted)
        merged = tomlkit.dumps(document)
        return merged if tomllib.loads(merged) == wanted else new
    except (tomlkit.exceptions.TOMLKitError, ValueError, RecursionError):
        return new


def _update(table: MutableMapping[str, Any], wanted: dict[str, Any]) -> None:
    for key in table.keys() - wanted.keys():
        del table[key]
    for key, value in wanted.items():
        if isinstance(value, dict) and isinstance(table.get(key), MutableMapping):
            _update(table[key], value)
        elif key not in table or table[key] != value:
            table[key] = value
