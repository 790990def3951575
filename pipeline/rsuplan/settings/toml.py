"""Study files on disk."""

import os
import re
import tomllib
from operator import attrgetter
from pathlib import Path
from typing import Any, get_args

import tomli_w

from rsuplan.errors import InputError
from rsuplan.files.text import read_text
from rsuplan.settings.study import FORMAT_VERSION, SECTIONS, Study
from rsuplan.settings.traffic import DRIVERS, PROFILES, drop_implied

_SAVED_HEADER = "# Every setting in force. Edit it, then give this folder to `rsuplan run`.\n"
_SAVED_WITH = "saved_with"  # tells an edited profile or delay model from the one that supplied the defaults
_HINTS = (
    (r"\\", " Write a Windows path with forward slashes, or in single quotes."),
    (r"[“”‘’„]", ' Use straight quotes (").'),
    (r"=\s*-?\d+,\d", " Write decimals with a point, and lists in [brackets]."),
    (r"=\s*[^\s\d\"'\[{+-]", ' Text needs "quotes", and true and false are in lower case.'),
    (r"\u00a0", " The line holds a no-break space."),
)


def read_settings(path: Path) -> dict[str, Any]:
    """Return a study file's settings, not yet validated, with its paths made absolute."""
    text = read_text(path)
    try:
        settings = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        at = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(at[1]) - 1 if at else -1]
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
    for name, section in settings.items():
        if name in SECTIONS and isinstance(section, dict):
            for key, value in section.items():
                section[key] = anchored(f"{name}.{key}", value, path.parent)
    if isinstance(settings.get("sweep"), dict):
        varied = _dotted(settings["sweep"])
        settings["sweep"] = {key: anchored(key, values, path.parent) for key, values in varied.items()}
    return settings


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
    if isinstance(value, list):
        return [anchored(setting, item, folder) for item in value]
    name, _, key = setting.partition(".")
    field = SECTIONS[name].model_fields.get(key) if name in SECTIONS else None
    is_path = field is not None and _holds_paths(field.annotation)
    if isinstance(value, str | Path) and (
        is_path or (setting == "traffic.profile" and value not in PROFILES)
    ):
        if "\0" in str(value):
            raise InputError(f"[{name}] {key} is not a path.")
        return str((folder / os.path.expanduser(value)).resolve())  # noqa: PTH111  # Path.expanduser raises for "~name"
    return value


def _holds_paths(annotation: Any) -> bool:
    return annotation is Path or any(map(_holds_paths, get_args(annotation)))


def study_text(study: Study) -> str:
    """Return every setting in force as TOML."""
    settings = study.model_dump(mode="json", exclude_none=True, exclude=None if study.sweep else {"sweep"})
    settings[_SAVED_WITH] = {driver: attrgetter(driver)(study) for driver in DRIVERS}
    return _SAVED_HEADER + tomli_w.dumps(settings)
