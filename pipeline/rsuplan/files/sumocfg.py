"""A user's .sumocfg."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from rsuplan.errors import InputError
from rsuplan.files.xml import elements, open_unpacked, root_tag

SCENARIO_TAGS = ("configuration", "sumoConfiguration")

_SYNONYMS = {
    "n": "net-file",
    "net": "net-file",
    "r": "route-files",
    "routes": "route-files",
    "a": "additional-files",
    "additional": "additional-files",
    "w": "weight-files",
    "weights": "weight-files",
    "b": "begin",
    "e": "end",
}
INPUT_OPTIONS = ("net-file", "route-files", "additional-files", "weight-files", "load-state")

_REFERENCES = {
    ("include", "href"),
    ("rerouter", "file"),
    ("variableSpeedSign", "file"),
    ("calibrator", "file"),
}
_MENTION = re.compile("|".join(f"<{tag}" for tag, _ in _REFERENCES).encode())


@dataclass(frozen=True)
class Scenario:
    """The options of a SUMO configuration, by their long names."""

    path: Path
    options: Mapping[str, str]

    def files(self, option: str) -> list[Path]:
        """Return the files that an option lists."""
        names = [os.path.expandvars(name.strip()) for name in self.options.get(option, "").split(",")]
        folder = self.path.parent
        # SUMO percent-encodes the paths in configurations that it saves.
        return [folder / (name if (folder / name).exists() else unquote(name)) for name in names if name]

    @property
    def network(self) -> Path:
        """The scenario's network file."""
        return self.files("net-file")[0]


def read_scenario(path: Path) -> Scenario:
    """Read a .sumocfg."""
    if root_tag(path) not in SCENARIO_TAGS:
        raise InputError(f"{path} is not a SUMO configuration (.sumocfg).")
    options = {
        _SYNONYMS.get(tag, tag): attributes.get("value", attributes.get("v", ""))
        for tag, attributes in elements(path)
        if "value" in attributes or "v" in attributes
    }
    scenario = Scenario(path, options)
    if not scenario.files("net-file"):
        raise InputError(f"{path} names no net-file, so it is not a scenario that sumo can run.")
    return scenario


def is_reference(tag: str, attribute: str) -> bool:
    """Whether an attribute that names a file names an input. Detectors and the like name their outputs."""
    return (tag, attribute) in _REFERENCES


def referenced_files(paths: Iterable[Path]) -> list[Path]:
    """Return these SUMO files and all that they include."""
    found = list(dict.fromkeys(path.resolve() for path in paths))
    for file in found:
        if not _may_refer(file):
            continue
        for tag, attributes in elements(file):
            named = [
                (file.parent / value).resolve()
                for key, value in attributes.items()
                if value and is_reference(tag, key)
            ]
            found += [path for path in named if path not in found]
    return found


def _may_refer(path: Path) -> bool:
    """Search the bytes first: parsing a large route file at every start would be slow."""
    with open_unpacked(path) as stream:
        while chunk := stream.read(1 << 20) + stream.readline():
            if _MENTION.search(chunk):
                return True
    return False


def scenario_inputs(path: Path) -> list[Path]:
    """Return every file that a scenario reads."""
    scenario = read_scenario(path)
    return referenced_files(file for option in INPUT_OPTIONS for file in scenario.files(option))
