"""Study files as TOML text: reading one, and rewriting one without losing its owner's comments."""

import re
import tomllib
from collections.abc import MutableMapping
from pathlib import Path
from typing import Any

from rsuplan.errors import InputError
from rsuplan.files.text import parse_toml, read_text
from rsuplan.settings.paths import absolute, with_paths
from rsuplan.settings.saved import SAVED_WITH, as_given
from rsuplan.settings.study import FORMAT_VERSION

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
    if isinstance(settings.get("sweep"), dict):
        settings["sweep"] = _dotted(settings["sweep"])
    if isinstance(saved_with := settings.pop(SAVED_WITH, None), dict):
        return as_given(settings, saved_with, path)
    return with_paths(settings, lambda file: absolute(file, path.parent))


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
    """Give a TOML table the wanted values, touching only the lines that differ."""
    for key in table.keys() - wanted.keys():
        del table[key]
    for key, value in wanted.items():
        if isinstance(value, dict) and isinstance(table.get(key), MutableMapping):
            _update(table[key], value)
        elif key not in table or table[key] != value:
            table[key] = value
