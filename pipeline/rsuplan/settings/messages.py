"""Turning a validation failure into a sentence that a user can act on."""

import difflib
from collections.abc import Iterable, Mapping

from pydantic import ValidationError

from rsuplan.settings.study import SECTIONS, Study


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
