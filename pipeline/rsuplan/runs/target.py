"""What a TARGET on the command line stands for: a study and the folder of its run."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rsuplan.errors import InputError
from rsuplan.files.sumocfg import SCENARIO_TAGS, read_scenario
from rsuplan.files.text import require_file
from rsuplan.files.xml import open_unpacked, root_tag
from rsuplan.runs.manifest import STUDY_FILE, is_run
from rsuplan.settings.map import AREAS, SOURCES
from rsuplan.settings.overrides import make_study
from rsuplan.settings.study import Study
from rsuplan.settings.toml import read_settings

_TOML_START = re.compile(rb"(\s*#[^\n]*\n)*\s*(\[[\w.]+\]|[\w.]+\s*=)")


def open_target(
    target: Path | None, overrides: Mapping[str, Any], *, options: Mapping[str, str] | None = None
) -> tuple[Study, Path]:
    """Return the study that a target and options describe, and its default folder.

    Args:
        target: A study file, a street file or folder, a SUMO scenario, an earlier run, or nothing.
        overrides: Values by "section.key".
        options: How each override was typed, for messages.
    """
    settings: dict[str, Any] = {}
    origin, folder = "", None
    if target is not None:
        if earlier_run(target):
            folder = target if target.is_dir() else target.parent
            target = folder / STUDY_FILE
        if _is_study(target):
            settings, origin = read_settings(target), str(target)
        elif target.is_file() and root_tag(target) in SCENARIO_TAGS:
            settings = {"traffic": {"scenario": target}}
        else:
            settings = {"map": {"file": target}}

    study = make_study(settings, overrides, origin=origin, options=options)
    scenario = study.traffic.scenario
    if scenario and overrides.get("map.file"):
        raise InputError(f"the scenario {scenario} names its own network, so it takes no other map.")
    if scenario and (scenario.exists() or not study.map.file):
        network = {"map.file": read_scenario(scenario).network, "map.name": study.map.name}
        study = make_study(settings, {**overrides, **network}, origin=origin, options=options)
    if not any(getattr(study.map, key) for key in SOURCES + AREAS):
        where = (
            f"{origin} names no map. Set [map] file"
            if origin
            else "there is no map to work on. Give a TARGET"
        )
        raise InputError(f'{where}, or an area such as --place "West University Place, Texas".')
    if folder is None:
        folder = Path("out") / _folder_name(target, study)
        if target is not None and not origin:
            folder = _not_another_files(folder, target)
    return study, folder


def earlier_run(target: Path | None) -> Path | None:
    """Return the run's folder, if a target is one or is its study.toml."""
    if target is None:
        return None
    folder = target.parent if target.name == STUDY_FILE else target
    return folder.resolve() if is_run(folder) else None


def _not_another_files(folder: Path, source: Path) -> Path:
    """Number a folder that holds the run of another file of the same name: every export is "map.osm"."""
    numbered, number = folder, 1
    while is_run(numbered) and (numbered / STUDY_FILE).is_file():
        saved = read_settings(numbered / STUDY_FILE)
        if str(source.resolve()) in (
            *saved.get("map", {}).get("file", ()),
            saved.get("traffic", {}).get("scenario"),
        ):
            break
        number += 1
        numbered = folder.with_name(f"{folder.name}-{number}")
    return numbered


def _is_study(path: Path) -> bool:
    if path.is_dir():
        return False
    require_file(path)
    if path.suffix.lower() == ".toml":
        return True
    with open_unpacked(path) as stream:
        head = stream.read(8192).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return _TOML_START.match(head) is not None


def _folder_name(target: Path | None, study: Study) -> str:
    source = target or next(iter(study.map.file), None)
    if source is None:
        name = study.map.place or study.map.example or "-".join(study.map.county)
        return re.sub(r"\W+", "-", name.lower()).strip("-") or "run"
    return re.sub(r"(\.[A-Za-z]\w*)+$", "", source.resolve().name) or "run"
