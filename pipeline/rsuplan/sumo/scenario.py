"""A user's .sumocfg."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from rsuplan.errors import InputError
from rsuplan.files.xml import elements, root_tag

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


def scenario_inputs(path: Path) -> list[Path]:
    """Return every file that a scenario reads, with those that its additional files include."""
    scenario = read_scenario(path)
    inputs = [file for option in INPUT_OPTIONS for file in scenario.files(option)]
    pending = scenario.files("additional-files")
    while pending:
        file = pending.pop()
        for tag, attributes in elements(file):
            if (
                tag == "include"
                and (included := (file.parent / attributes.get("href", "")).resolve()) not in inputs
            ):
                inputs.append(included)
                pending.append(included)
    return inputs
