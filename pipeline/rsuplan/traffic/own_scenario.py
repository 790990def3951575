"""A copy of the user's scenario that runs inside the run's folder, and writes nothing beside the original."""

import re
import shutil
from dataclasses import dataclass, field
from pathlib import Path

from defusedxml import ElementTree

from rsuplan.errors import InputError
from rsuplan.files.sumocfg import INPUT_OPTIONS, Scenario, is_reference, locate
from rsuplan.files.xml import elements, open_unpacked, root_tag
from rsuplan.runs.job import Job
from rsuplan.sumo.programs import run_program

# Sections of SUMO's own list of options that say what to write or show, and change no traffic.
_DROPPED_SECTIONS = (
    "configuration",
    "output",
    "report",
    "fcd_device",
    "tripinfo_device",
    "traci_server",
    "gui_only",
)
_DROPPED_OPTIONS = (
    "net-file",
    "random",  # the study's seed decides
    "seed",
    "osg-view",  # only a sumo-gui with the 3D view knows it
)
_NOWHERE = "NUL"  # SUMO's name, on every system, for output that is thrown away


def copy_scenario(job: Job, scenario: Scenario) -> dict[str, str]:
    """Copy a scenario's inputs into the job's folder. Return its options, without the network and outputs."""
    known = _sumo_options(job)
    copier = Copier(job.out)
    options = {
        option: _copied(scenario, option, copier) for option in INPUT_OPTIONS[1:] if scenario.files(option)
    }
    for given, value in scenario.options.items():
        if given in _DROPPED_OPTIONS:
            continue
        if given not in known:
            raise InputError(f'{scenario.path} sets "{given}", which is no option of this version of sumo.')
        name, section, kind = known[given]
        if name in (*INPUT_OPTIONS, *_DROPPED_OPTIONS):
            continue
        if section in _DROPPED_SECTIONS and not name.startswith("xml-validation"):
            continue
        if name.endswith((".file", "-output", ".output")):
            options[name] = _NOWHERE
        else:
            options[name] = _copied(scenario, given, copier) if kind == "FILE" else value
    return options


def _copied(scenario: Scenario, option: str, copier: "Copier") -> str:
    copy = copier.copy if option in INPUT_OPTIONS else copier.copy_any
    return ",".join(
        f"{file.resolve()}/" if file.is_dir() and option not in INPUT_OPTIONS else copy(file)
        for file in scenario.files(option)
    )


def _sumo_options(job: Job) -> dict[str, tuple[str, str, str]]:
    """Return the long name, section and type of each of sumo's options, by any of its names."""
    template = job.out / "template.xml"
    run_program(job, "sumo", ["--save-template", template.name])
    sections = ElementTree.parse(template).getroot()
    template.unlink()
    return {
        name: (option.tag, section.tag, option.get("type"))
        for section in sections
        for option in section
        for name in (option.tag, *option.get("synonymes", "").split())
    }


@dataclass
class Copier:
    """Copies SUMO input files into one folder, under names that SUMO's lists can hold."""

    folder: Path
    _names: dict[Path, str] = field(default_factory=dict)

    def copy(self, source: Path) -> str:
        """Copy a file, with those that it refers to and without its outputs. Return its new name."""
        if root_tag(source) is None:
            raise InputError(f"{source} is not one of SUMO's XML files.")
        return self.copy_any(source)

    def copy_any(self, source: Path) -> str:
        """Copy a file that need not be XML, such as a list of edges. Return its new name."""
        source = source.resolve()
        if source in self._names:
            return self._names[source]
        stem = re.sub(r"[^\w.-]|\.(gz|bz2)$", "", source.name, flags=re.ASCII)
        name = self._names[source] = f"own{len(self._names) + 1}-{stem}"
        names_files = root_tag(source) and [
            tag for tag, attributes in elements(source) if _file_attributes(tag, attributes)
        ]
        with open_unpacked(source) as original, (self.folder / name).open("wb") as copy:
            if not names_files:  # route files can be far too large to hold as a tree
                shutil.copyfileobj(original, copy)
                return name
            tree = ElementTree.parse(original)
            for element in tree.iter():
                for attribute in _file_attributes(element.tag, element.attrib):
                    is_input = is_reference(element.tag, attribute)
                    element.set(
                        attribute,
                        self.copy_any(locate(source.parent, element.get(attribute)))
                        if is_input
                        else _NOWHERE,
                    )
            tree.write(copy, encoding="utf-8", xml_declaration=True)
        return name


def _file_attributes(tag: str, attributes: dict[str, str]) -> list[str]:
    if tag == "param":
        return ["value"] if re.search(r"(^|\.)(file|output)$", attributes.get("key", "")) else []
    return [name for name in ("file", "dest", "output", "href", "edgesFile") if attributes.get(name)]
