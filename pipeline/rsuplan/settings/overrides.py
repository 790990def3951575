"""Laying options over a study's settings."""

import copy
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from rsuplan.errors import InputError
from rsuplan.files.text import parse_toml
from rsuplan.settings.map import AREAS, SOURCES
from rsuplan.settings.messages import explain
from rsuplan.settings.study import SECTIONS, Study
from rsuplan.settings.toml import anchored
from rsuplan.settings.traffic import DRIVERS, OWN_TRAFFIC, drop_implied
from rsuplan.settings.values import folded

_ALTERNATIVES = (("map", SOURCES), ("map", AREAS), ("traffic", OWN_TRAFFIC))


def parse_assignment(text: str, *, option: str) -> tuple[str, Any]:
    """Split "section.key=value". An empty value, returned as None, means the default."""
    key, equals, value = (part.strip() for part in text.partition("="))
    if not key or not equals:
        raise InputError(f'{option} takes section.key=value, and got "{text}".')
    if value.startswith(("[", "{", '"', "'")):
        try:
            return key, parse_toml(f"value = {value}")["value"]
        except ValueError as error:
            raise InputError(f"{option} {text[:200]}: the value is not valid TOML ({error}).") from error
    return key, value or None


def make_study(
    settings: Mapping[str, Any],
    overrides: Mapping[str, Any],
    *,
    origin: str = "",
    options: Mapping[str, str] | None = None,
) -> Study:
    """Validate `settings` with `overrides` laid over them.

    Args:
        settings: Sections, as a study file holds them.
        overrides: Values by "section.key". None puts a setting back to its default.
        origin: The study file, for messages.
        options: How each override was typed, for messages.
    """
    merged = copy.deepcopy(dict(settings))
    for key in overrides:
        _drop_what_it_replaces(merged, key, overrides[key])
    for key, value in overrides.items():
        *path, name = key.split(".")
        table = merged
        for part in path:
            table = table.setdefault(part, {})
            if not isinstance(table, dict):
                raise InputError(f'"{key}" is not a setting: "{part}" is not a section.')
        if value is None and _is_setting(key):
            table.pop(name, None)
        else:
            table[name] = anchored(key, copy.deepcopy(value), Path.cwd())
    try:
        return Study.model_validate(merged)
    except ValidationError as error:
        typed = {key: f"{key}={value}" for key, value in overrides.items()} | dict(options or {})
        raise InputError(explain(error, origin=origin, options=typed)) from error


def _is_setting(dotted: str) -> bool:
    name, _, key = dotted.partition(".")
    return key in SECTIONS[name].model_fields if key and name in SECTIONS else dotted in Study.model_fields


def _drop_what_it_replaces(settings: dict[str, Any], setting: str, value: Any) -> None:
    """Remove the alternatives to a setting, and values that merely followed from its old value."""
    name, _, key = setting.partition(".")
    section = settings.get(name)
    if not isinstance(section, dict):
        return
    stale = [
        other
        for home, group in _ALTERNATIVES
        if value is not None and home == name and key in group
        for other in group
    ]
    if name == "map" and stale:
        stale.append("name")  # it named another map
    if "centre" in stale and key != "centre":
        stale.append("size_m")
    if setting == "placement.objective" and folded(value) == "vehicles":
        stale += ["weight", "weights"]  # they say what coverage counts
    for other in stale:
        section.pop(other, None)
    if setting in DRIVERS:
        drop_implied(section, setting, section.get(key))
