"""What a TARGET on the command line stands for: a study, and the folder of its run.

The default folder must not be that of another study of the same name.
"""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote_to_bytes

from rsuplan.errors import InputError
from rsuplan.files.sumocfg import SCENARIO_TAGS, is_scenario, read_scenario
from rsuplan.files.text import require_file, write_text
from rsuplan.files.xml import open_unpacked, root_tag
from rsuplan.progress import collect_warnings, log, warn
from rsuplan.runs.manifest import STUDY_FILE, is_run, refuse_damaged_run
from rsuplan.settings.idle import warn_of_idle
from rsuplan.settings.map import AREAS, SOURCES
from rsuplan.settings.overrides import make_study
from rsuplan.settings.paths import relative_path
from rsuplan.settings.study import Study
from rsuplan.settings.toml import read_settings
from rsuplan.settings.traffic import OWN_TRAFFIC, ReplaySettings

_SOURCE_FILE = ".source"


def _folder_name(target: Path | None, study: Study) -> str:
    """Return the name of a study's default folder under out/: its file's, or else its place's."""
    source = target or next(iter(study.map.file), None)
    if source is None:
        name = study.map.place or study.map.example or "-".join(study.map.county)
        return re.sub(r"\W+", "-", name.lower()).strip("-") or "run"
    return re.sub(r"(\.[A-Za-z]\w*)+$", "", source.resolve().name) or "run"


def first_free(folder: Path, is_anothers: Callable[[Path], bool]) -> Path:
    """Return a folder, numbered from 2 while it is taken."""
    numbered, number = folder, 1
    while is_anothers(numbered):
        number += 1
        numbered = folder.with_name(f"{folder.name}-{number}")
    return numbered


def note_source(folder: Path, source: Path) -> None:
    """Note the file that a folder's results were asked for by, in a way that survives moving both."""
    if noted_source(folder) != source.resolve():
        # Any name that the system allows, also one that is not UTF-8.
        write_text(folder / _SOURCE_FILE, quote(os.fsencode(relative_path(source.resolve(), folder))))


def noted_source(folder: Path) -> Path | None:
    """Return what `note_source` noted, if that file is still there."""
    with suppress(OSError, ValueError):
        noted = os.fsdecode(unquote_to_bytes((folder / _SOURCE_FILE).read_bytes()))
        return (folder.resolve() / noted).resolve(strict=True)
    return None


def _holds_another_study(folder: Path, study_file: Path, studies: Iterable[Study]) -> bool:
    """Whether a folder is the run of another study file. A run that does not say is told by its map."""
    if (source := noted_source(folder)) is not None:
        return source != study_file.resolve()
    saved = _saved_study(folder)
    return saved is not None and _map_of(saved) not in map(_map_of, studies)


def _holds_another_file(folder: Path, source: Path) -> bool:
    """Whether a folder is the run of another street file or scenario: every export is "map.osm"."""
    saved = _saved_study(folder)
    return saved is not None and source.resolve() not in (*saved.map.file, saved.traffic.scenario)


def _saved_study(folder: Path) -> Study | None:
    if not is_run(folder) or not (folder / STUDY_FILE).is_file():
        return None
    # The run will keep a study.toml that cannot be read.
    with suppress(InputError), collect_warnings(quiet=True):
        settings = read_settings(folder / STUDY_FILE)
        scenario = {"traffic.scenario": settings.get("traffic", {}).get("scenario")}
        return make_study({"map": settings.get("map", {})}, scenario)
    return None


def _map_of(study: Study) -> list[Any]:
    """Return a study's map with its files by name alone, since a project may have moved."""
    if study.traffic.scenario:
        return [study.traffic.scenario.name]
    files = [path.name for path in (*study.map.file, study.map.polygon) if path]
    return files + [getattr(study.map, key) for key in SOURCES + AREAS if key not in ("file", "polygon")]


_TOML_START = re.compile(rb"(\s*#[^\n]*\n)*\s*(\[[\w.]+\]|[\w.]+\s*=)")
_SCENARIO_SUFFIXES = (".sumocfg", ".sumo.cfg")
_MAIN_SCENARIOS = ("osm", "main")  # the first is what SUMO's web wizard writes


@dataclass(frozen=True)
class Target:
    """A TARGET, read once. A sweep makes many studies of it.

    Attributes:
        path: The file or folder, if one was given.
        settings: What it says, not yet validated.
        study_file: The file that says so, unless the target is a map or a scenario.
        run: The folder, if it is an earlier run.
    """

    path: Path | None
    settings: Mapping[str, Any]
    study_file: Path | None = None
    run: Path | None = None

    def study(self, overrides: Mapping[str, Any], *, options: Mapping[str, str] | None = None) -> Study:
        """Return the study under some options. The arguments are those of `open_target`."""
        origin, settings = str(self.study_file or ""), self.settings
        names_traffic = any(f"traffic.{key}" in overrides for key in OWN_TRAFFIC)
        if not origin and not names_traffic and self._scenario_in_folder:
            settings = {"traffic": {"scenario": self._scenario_in_folder}}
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
        return study

    def warn_of_idle(self, studies: Sequence[Study], overrides: Mapping[str, Any]) -> None:
        """Warn of the settings, of this target or of options, that have no effect in any of its studies."""
        warn_of_idle(studies, self.settings, [key for key, value in overrides.items() if value is not None])

    def folder(self, study: Study) -> Path:
        """Return the default folder of a study of this target."""
        if self.run is not None:
            return self.run
        folder, path = Path("out") / _folder_name(self.path, study), self.path
        if path is None:
            return folder
        if self.study_file is None:
            source = (path.is_dir() and study.traffic.scenario) or path
            return first_free(folder, lambda taken: _holds_another_file(taken, source))
        studies = [study]
        with suppress(InputError):  # the file may leave its map to the options
            studies.append(self.study({}))
        return first_free(folder, lambda taken: _holds_another_study(taken, path, studies))

    @cached_property
    def _scenario_in_folder(self) -> Path | None:
        if self.path is None or not self.path.is_dir():
            return None
        if not (found := _scenarios_in(self.path)):
            return None
        names = (self.path.resolve().name.lower(), *_MAIN_SCENARIOS)
        mains = [name + suffix for name in names for suffix in _SCENARIO_SUFFIXES]
        chosen, *rivals = [file for file in found if file.name.lower().removesuffix(".xml") in mains] or found
        if rivals:
            raise InputError(
                f"{self.path} holds several SUMO scenarios: {', '.join(file.name for file in found)}. "
                f"Give the one to use, such as {chosen}."
            )
        others = ", ".join(file.name for file in found if file != chosen)
        log.info("The scenario is %s%s.", chosen, f", and not {others}" if others else "")
        return chosen


def _files_in(folder: Path) -> list[Path]:
    return [file for file in sorted(folder.iterdir()) if file.is_file() and not file.name.startswith(".")]


def _scenarios_in(folder: Path) -> list[Path]:
    """Return the SUMO scenarios in a folder: those named as such or, if none is, those that read as such."""
    files = _files_in(folder)
    named = [file for file in files if file.name.lower().endswith(_SCENARIO_SUFFIXES)]
    return named or list(filter(is_scenario, files))


def _warn_of_unused_traffic(study: Study) -> None:
    """Warn if the map is a folder that holds a scenario or routes, and traffic is generated all the same."""
    if study.traffic.is_own or study.delay.model == "constant":
        return
    for folder in filter(Path.is_dir, study.map.file):
        with suppress(InputError):  # the streets stage explains a damaged file
            scenarios = _scenarios_in(folder)
            if files := scenarios or [file for file in _files_in(folder) if root_tag(file) == "routes"]:
                names, key = ", ".join(file.name for file in files), "scenario" if scenarios else "routes"
                warn(
                    f"{folder} holds {names}, but only its streets are used, and traffic is generated. "
                    f"For its own traffic: --set traffic.{key}={files[0]}"
                )


def read_target(target: Path | None) -> Target:
    """Read a study file, a street file or folder, a SUMO scenario or its folder, or an earlier run."""
    if target is None:
        return Target(None, {})
    run = None
    if earlier_run(target):
        run = target if target.is_dir() else target.parent
        target = run / STUDY_FILE
    elif target.is_dir():
        refuse_damaged_run(target)
    if _is_study(target):
        return Target(target, read_settings(target), target, run)
    if target.is_file() and root_tag(target) in SCENARIO_TAGS:
        return Target(target, {"traffic": {"scenario": target}})
    return Target(target, {"map": {"file": target}})


def open_target(
    target: Path | None,
    overrides: Mapping[str, Any],
    *,
    options: Mapping[str, str] | None = None,
    judges: bool = False,
) -> tuple[Study, Path]:
    """Return the study that a target and options describe, and its default folder. Warn of what is not used.

    Args:
        target: What `read_target` takes, or nothing.
        overrides: Values by "section.key".
        options: How each override was typed, for messages.
        judges: Whether the command may replay among buildings even if the study does not, as `evaluate` does.
    """
    source = read_target(target)
    study = source.study(overrides, options=options)
    replayed = study.model_copy(update={"replay": ReplaySettings(enabled=True)})
    source.warn_of_idle([study, replayed] if judges else [study], overrides)
    _warn_of_unused_traffic(study)
    return study, source.folder(study)


def earlier_run(target: Path | None) -> Path | None:
    """Return the run's folder, if a target is one or is its study.toml."""
    if target is None:
        return None
    folder = target.parent if target.name == STUDY_FILE else target
    return folder.resolve() if is_run(folder) else None


def _is_study(path: Path) -> bool:
    if path.is_dir():
        return False
    require_file(path)
    if path.suffix.lower() == ".toml":
        return True
    with open_unpacked(path) as stream:
        head = stream.read(8192).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return _TOML_START.match(head) is not None
