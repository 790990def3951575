"""Changing the settings in a study file without losing what its owner wrote beside them."""

import re
import tomllib
from collections.abc import MutableMapping
from typing import Any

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
