"""Reading a user's SUMO configuration (.sumocfg), and finding every file that it refers to."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from urllib.parse import unquote

from defusedxml import ElementTree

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
INPUT_OPTIONS = (
    "net-file",
    "route-files",
    "additional-files",
    "weight-files",
    "load-state",
    "device.fcd-replay.files",
)
_DEMAND_OPTIONS = ("load-state", "device.fcd-replay.files")
_DEMAND_TAGS = ("vehicle", "trip", "flow", "personTrip")  # a person's trip may be by car

_REFERENCES = {
    ("include", "href"),
    ("rerouter", "file"),
    ("variableSpeedSign", "file"),
    ("calibrator", "file"),
    ("edgeData", "edgesFile"),
    ("laneData", "edgesFile"),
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
        return [locate(self.path.parent, name) for name in names if name]

    def vehicle_files(self) -> list[Path]:
        """Return the XML files that may define vehicles and their types, in SUMO's order of reading."""
        named = (
            file
            for option in ("additional-files", "load-state", "route-files")
            for file in self.files(option)
        )
        return [file for file in referenced_files(named) if root_tag(file)]

    def has_vehicles(self) -> bool:
        """Whether the scenario brings traffic of its own. Additional files can hold it too."""
        return any(map(self.files, _DEMAND_OPTIONS)) or hold_vehicles(self.vehicle_files())

    @property
    def network(self) -> Path:
        """The scenario's network file."""
        return self.files("net-file")[0]


def read_scenario(path: Path) -> Scenario:
    """Read a .sumocfg."""
    if root_tag(path) not in SCENARIO_TAGS:
        raise InputError(f"{path} is not a SUMO configuration (.sumocfg).")
    list(elements(path))  # which explains a damaged file
    values = {
        _SYNONYMS.get(element.tag, element.tag): element.get(
            "value", element.get("v", element.text or "")
        ).strip()
        for element in ElementTree.parse(path).iter()
    }
    options = {name: value for name, value in values.items() if value}
    scenario = Scenario(path, options)
    if not scenario.files("net-file"):
        raise InputError(f"{path} names no net-file, so it is not a scenario that sumo can run.")
    return scenario


def is_scenario(path: Path) -> bool:
    """Whether a file, of any name, is a configuration for sumo, and not for another of SUMO's programs."""
    try:
        if root_tag(path) not in SCENARIO_TAGS:
            return False
        options, root = read_scenario(path).options, next(elements(path))[1]
    except InputError:
        return False
    schema = root.get("xsi:noNamespaceSchemaLocation", "sumoConfiguration")
    return "sumoConfiguration" in schema and "output-file" not in options


def scenario_inputs(path: Path) -> list[Path]:
    """Return every file that a scenario reads."""
    scenario = read_scenario(path)
    return referenced_files(file for option in INPUT_OPTIONS for file in scenario.files(option))


def referenced_files(paths: Iterable[Path]) -> list[Path]:
    """Return these SUMO files and all that they include."""
    found = list(dict.fromkeys(path.resolve() for path in paths))
    for file in found:
        if not _may_refer(file):
            continue
        for tag, attributes in elements(file):
            named = [
                locate(file.parent, value).resolve()
                for key, value in attributes.items()
                if value and is_reference(tag, key)
            ]
            found += [path for path in named if path not in found]
    return found


def hold_vehicles(paths: Iterable[Path]) -> bool:
    """Whether any of some SUMO files sends a vehicle off. Types and routes alone do not."""
    return any(tag in _DEMAND_TAGS for path in paths if root_tag(path) for tag, _ in elements(path))


def is_reference(tag: str, attribute: str) -> bool:
    """Whether an attribute that names a file names an input. Detectors and the like name their outputs."""
    return (tag, attribute) in _REFERENCES


def locate(folder: Path, name: str) -> Path:
    """Return the file that a SUMO file in `folder` means by a name, perhaps one from Windows."""
    if (folder / name).exists():
        return folder / name
    name = os.path.expanduser(unquote(name))  # noqa: PTH111  # SUMO percent-encodes the paths that it saves
    windows = PureWindowsPath(name)
    if windows.drive:  # on its author's disk, so look for the longest end of the path that is here
        tries = [windows.parts[first:] for first in range(1, len(windows.parts))]
    else:
        tries = [Path(windows.as_posix()).parts]
    for parts in tries:
        found = folder
        for part in parts:
            found = _in_any_case(found, part)
        if found.exists():
            return found
    return folder / windows.as_posix()


def _in_any_case(folder: Path, name: str) -> Path:
    if (folder / name).exists() or not folder.is_dir():
        return folder / name
    alike = [path for path in folder.iterdir() if path.name.casefold() == name.casefold()]
    return alike[0] if len(alike) == 1 else folder / name


def _may_refer(path: Path) -> bool:
    """Whether a file's bytes mention a tag that can name another file. Parsing all routes would be slow."""
    with open_unpacked(path) as stream:
        while chunk := stream.read(1 << 20) + stream.readline():
            if _MENTION.search(chunk):
                return True
    return False
