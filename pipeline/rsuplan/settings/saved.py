"""A run's study.toml: saving every setting in force, and getting back what the user gave.

The file spells out every default, so by itself it cannot tell what the user chose from what merely followed
from a profile, a delay model or a preset. That matters when one of those is changed, since what followed from
it must change too. So the file ends with a table, [saved_with], which holds:

    "traffic.profile", "delay.model"   the values that supplied other settings' defaults
    filled                             the settings that a preset can fill and the user left out, as saved
    given                              those that the user gave
    relative_paths                     the way from the run to each input, in case they are moved together

A saved value counts as left out until it is edited. Earlier releases saved less of this table, and
`_values_left_out` says what is assumed for them.
"""

import os
from operator import attrgetter
from pathlib import Path
from typing import Any

import tomli_w

from rsuplan.progress import warn
from rsuplan.settings.paths import absolute, relative_path, with_paths
from rsuplan.settings.preset import FIELD, PRESET_SETTINGS, is_left_out, value_in
from rsuplan.settings.study import Study
from rsuplan.settings.traffic import SOURCES_OF_DEFAULTS, drop_implied

SAVED_WITH = "saved_with"
_HEADER = "# Every setting in force. Edit it, then give this folder to `rsuplan run`.\n"


def study_text(study: Study, folder: Path | None = None) -> str:
    """Return every setting in force as TOML, and where its files lie as seen from a run's `folder`."""
    settings = study.model_dump(mode="json", exclude_none=True, exclude=None if study.sweep else {"sweep"})
    left_out = {name: value_in(settings, name) for name in PRESET_SETTINGS if is_left_out(study, name)}
    saved_with = {source: attrgetter(source)(study) for source in SOURCES_OF_DEFAULTS}
    saved_with["given"] = [name for name in PRESET_SETTINGS if name not in left_out]
    saved_with["filled"] = {name: value for name, value in left_out.items() if value is not None}
    if folder is not None:
        relative: dict[str, str] = {}
        with_paths(settings, lambda file: relative.setdefault(str(file), relative_path(file, folder)))
        if relative:
            saved_with["relative_paths"] = relative
    return _HEADER + tomli_w.dumps(settings | {SAVED_WITH: saved_with})


def was_saved_by_a_run(path: Path) -> bool:
    """Whether a file is a run's study.toml, and not a study that a user happened to give that name."""
    return path.is_file() and f"[{SAVED_WITH}]".encode() in path.read_bytes()


def as_given(settings: dict[str, Any], saved_with: dict[str, Any], path: Path) -> dict[str, Any]:
    """Return the settings of a run's study.toml as its user gave or edited them, with absolute paths.

    Warns of each input that has moved since the file was saved.
    """
    for source in SOURCES_OF_DEFAULTS:
        name, _, key = source.partition(".")
        if isinstance(settings.get(name), dict) and settings[name].get(key) != saved_with.get(source):
            drop_implied(settings[name], source, saved_with.get(source))
    if value_in(settings, "replay.enabled"):  # a replay from before this setting stays as it was made
        settings["replay"].setdefault("among_buildings", False)
    for setting, value in _values_left_out(saved_with).items():
        name, _, key = setting.partition(".")
        if value is not None and value_in(settings, setting) == value:
            del settings[name][key]
    return with_paths(settings, lambda file: _find_input(file, saved_with.get("relative_paths"), path))


def _values_left_out(saved_with: dict[str, Any]) -> dict[str, Any]:
    """Return the values that were saved for the settings that a preset can fill and the user left out.

    Where [saved_with] says nothing of such a setting, it counts as left out if it is at its default.
    """
    filled, given = saved_with.get("filled"), saved_with.get("given")
    if not isinstance(filled, dict):  # from before presets
        filled, given = {}, []
    elif not isinstance(given, list):  # from when `field` was the only preset
        given = list(FIELD)
    defaults = Study.model_validate({}).model_dump(mode="json")
    return {name: value_in(defaults, name) for name in PRESET_SETTINGS if name not in given} | filled


def _find_input(file: str | Path, relative_paths: Any, path: Path) -> str:
    """Return where an input of the run with the study file `path` lies now."""
    folder = path.resolve().parent
    if isinstance(relative_paths, dict) and isinstance(relative_paths.get(file), str):
        return _after_a_move(Path(file), relative_paths[file], folder)
    located = absolute(file, path.parent)
    if relative_paths is None and (namesake := _namesake(Path(located), folder)):
        warn(f"the run reads {located}, and not {namesake}. To change that, edit {path}.")
    return located


def _after_a_move(saved: Path, relative: str, folder: Path) -> str:
    """Return a saved run's input: the one that moved with the run if there is one, and else the original."""
    beside = Path(os.path.normpath(folder / relative))
    if beside != saved and os.path.exists(beside):  # noqa: PTH110  # Path.exists raises where it may not look
        warn(f"the run has moved with its inputs, and reads {beside} in place of {saved}.")
        return absolute(beside, folder)
    if beside != saved and os.path.exists(saved):  # noqa: PTH110
        warn(f"the run has moved, and still reads {saved}.")
    return absolute(saved, folder)


def _namesake(saved: Path, folder: Path) -> Path | None:
    """Look near a run for a copy of its input. Release 0.1 did not save what would tell if it had moved."""
    for above in folder.parents[:2]:
        for file in (above / saved.name, above / saved.parent.name / saved.name):
            if os.path.isfile(file):  # noqa: PTH113
                return None if file.resolve() == saved else file
    return None
