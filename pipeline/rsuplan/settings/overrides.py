"""Making a study: laying options over its settings, validating them, and saying what is wrong with them."""

import copy
import difflib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from rsuplan.errors import InputError
from rsuplan.files.text import parse_toml
from rsuplan.settings.map import AREAS, SOURCES
from rsuplan.settings.objective import objectives
from rsuplan.settings.paths import anchored
from rsuplan.settings.preset import with_preset
from rsuplan.settings.study import SECTIONS, Study
from rsuplan.settings.traffic import OWN_TRAFFIC, SOURCES_OF_DEFAULTS, drop_implied
from rsuplan.settings.values import folded


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """Return a suggestion to append to a message, or nothing."""
    close = difflib.get_close_matches(word.lower(), list(choices), n=1)
    return f' Did you mean "{close[0]}"?' if close else ""


def explain(error: ValidationError, *, origin: str, options: Mapping[str, str]) -> str:
    """Describe the first fault.

    Args:
        error: What pydantic found.
        origin: The study file, or an empty string.
        options: For each "section.key" that an option set, the option as it was typed.
    """
    fault = error.errors()[0]
    names = [part for part in fault["loc"] if isinstance(part, str) and "[" not in part]
    dotted = ".".join(names)
    option = next((typed for key, typed in options.items() if f"{key}.".startswith(f"{dotted}.")), None)
    prefix = f"{option or origin}: " if option or origin else ""
    if fault["type"] == "extra_forbidden":
        return prefix + _unknown(names)

    reason = fault["msg"].removeprefix("Value error, ").replace("Input should", "must").rstrip(".")
    if not names:
        return f"{prefix}{reason}."
    if len(names) == 1 and names[0] in SECTIONS:
        if fault["type"] == "model_type":
            return f"{prefix}{names[0]} is a section. Write [{names[0]}] with its settings below it."
        return f"{prefix}[{names[0]}] {reason}."

    if fault["type"] in ("float_parsing", "float_type"):
        reason = "must be a plain number, such as 0.5 or 1200"
    elif fault["type"] in ("missing", "too_long"):
        reason = "has the wrong number of values"
    elif not reason.startswith(("must", "has", "is")):
        reason = f"is not valid: {reason}"
    if option and option.startswith("--") and not option.startswith("--set"):
        return f"{option} {reason}."
    setting = f"[{names[0]}] {'.'.join(names[1:])}" if len(names) > 1 else names[0]
    value = "" if option else f" = {fault['input']!r}".replace("'", '"')
    return f"{prefix}{setting}{value} {reason}."


def _unknown(names: list[str]) -> str:
    *path, key = names
    homes = [name for name, section in SECTIONS.items() if key in section.model_fields]
    if path and key in Study.model_fields:
        hint = " It belongs at the top of the file, before any section."
    elif homes:
        hint = f" It belongs in [{homes[0]}]."
    else:
        hint = did_you_mean(key, (SECTIONS[path[0]] if path else Study).model_fields)
    if not path:
        dotted = {
            inner: f"{name}.{inner}" for name, section in SECTIONS.items() for inner in section.model_fields
        }
        if not hint and (close := difflib.get_close_matches(key, dotted, n=1)):
            hint = f' Did you mean "{dotted[close[0]]}"?'
        return f'there is no section or setting "{key}".{hint}'
    return f'[{".".join(path)}] has no setting "{key}".{hint}'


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
        return with_preset(Study.model_validate(merged))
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
    objective = objectives().get(folded(str(value))) if setting == "placement.objective" else None
    if objective and objective.needs_positions:
        stale += ["weight", "weights"]  # they say what coverage counts
    for other in stale:
        section.pop(other, None)
    if setting in SOURCES_OF_DEFAULTS:
        drop_implied(section, setting, section.get(key))
