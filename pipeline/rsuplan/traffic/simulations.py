"""The simulations that a study's traffic settings stand for.

Their vehicles are the user's, drawn from a fit to counts or usual volumes, or random trips. A scenario that
holds no vehicles gets generated ones.

A user's scenario runs as a copy inside the run's folder, and writes nothing beside the original.
"""

import re
import shutil
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import IntEnum
from pathlib import Path
from typing import Any

import numpy as np
from defusedxml import ElementTree
from sumolib.miscutils import parseTime

from rsuplan.counts.roads import RoadArrays
from rsuplan.errors import InputError
from rsuplan.files.sumocfg import (
    INPUT_OPTIONS,
    Scenario,
    hold_vehicles,
    is_reference,
    locate,
    read_scenario,
    referenced_files,
)
from rsuplan.files.xml import elements, open_unpacked, root_tag
from rsuplan.progress import warn
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.sumo.net import Network
from rsuplan.sumo.programs import run_program
from rsuplan.sumo.simulation import Simulation, write_config
from rsuplan.traffic.demand import draw_trips, is_highway_map, lane_km, write_trips
from rsuplan.traffic.fit.candidates import highway_routes
from rsuplan.traffic.fit.vehicles import load_routes, write_vehicles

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


MESO_ABOVE_LANE_KM = 1500

_NETWORK = f"../{paths.NETWORK}"
_TRUE = ("true", "1", "yes", "on", "x", "t")


class Purpose(IntEnum):
    """What a simulation is for. Each purpose has its own seeds, so a replay never meets traffic twice."""

    MEASURING = 0
    TRAINING = 1
    HOLDOUT = 2


def simulations(job: Job, network: Network, purpose: Purpose, count: int) -> Iterator[Simulation]:
    """Write the configurations of `count` simulations into the job's folder, and yield each."""
    traffic = job.study.traffic
    if traffic.scenario is None or not lacks_vehicles(job):
        yield from _configure(job, network, purpose, count)
        return
    scenario = read_scenario(traffic.scenario)
    if purpose == Purpose.MEASURING:
        warn(
            f"{scenario.path.name} holds no vehicles, so traffic is generated on its network, as giving "
            f"{scenario.network.name} would. Its additional files are kept, and its other options are not."
        )
    additional = tuple(map(Copier(job.out).copy, scenario.files("additional-files")))
    study = job.study.model_copy(
        update={"traffic": traffic.model_copy(update={"scenario": None, "demand": "local"})}
    )
    for simulation in _configure(replace(job, study=study), network, purpose, count):
        config, files = job.out / simulation.config, (*additional, *simulation.additional)
        if additional:  # they hold the signal plans
            checks = {name: value for name, value in scenario.options.items() if name == "xml-validation"}
            write_config(
                config, {**read_scenario(config).options, **checks, "additional-files": ",".join(files)}
            )
        yield replace(simulation, additional=files)


def lacks_vehicles(job: Job) -> bool:
    """Whether the study's traffic is a scenario with no vehicles, as one that a program fills over TraCI."""
    path = job.study.traffic.scenario
    return path is not None and not read_scenario(path).has_vehicles()


def _configure(job: Job, network: Network, purpose: Purpose, count: int) -> Iterator[Simulation]:
    """Write `count` configurations, each of which runs by itself, into the job's folder."""
    traffic = job.study.traffic
    user_options = _user_options(job) if traffic.is_own else {}
    if traffic.model != "auto":
        meso = traffic.model == "meso"
    elif traffic.is_own:
        meso = user_options.get("mesosim", "").lower() in _TRUE
    else:
        meso = purpose == Purpose.MEASURING and lane_km(network) > MESO_ABOVE_LANE_KM
    if meso and purpose != Purpose.MEASURING:
        raise InputError(
            f"{traffic.scenario} is mesoscopic, and such positions are too coarse for radio range. "
            'To replay it, set [traffic] model to "micro".'
        )

    for number in range(count):
        seed = int(np.random.SeedSequence([job.study.seed, purpose, number]).generate_state(1)[0] >> 1)
        name = "simulation" if number == 0 else f"simulation-{number + 1}"
        options = user_options if traffic.is_own else _generated_options(job, network, name, seed)
        options = {"net-file": _NETWORK, **options, "seed": seed, "mesosim": str(meso).lower()}
        if meso:  # without this, a mesoscopic vehicle ignores signals and right of way
            options.setdefault("meso-junction-control", "true")
        write_config(job.out / f"{name}.sumocfg", options)
        begin_s, end_s = _time(job, options, "begin"), _time(job, options, "end")
        yield Simulation(
            config=f"{name}.sumocfg",
            seed=seed,
            meso=meso,
            additional=tuple(filter(None, options.get("additional-files", "").split(","))),
            measure_from_s=begin_s if traffic.is_own else traffic.warmup_s,
            end_s=end_s if end_s is not None and end_s >= 0 else None,
        )


def _time(job: Job, options: dict[str, Any], name: str) -> float | None:
    try:
        return float(parseTime(str(options[name]))) if name in options else None
    except (ValueError, TypeError) as error:
        raise InputError(f'{job.study.traffic.scenario}: {name} "{options[name]}" is not a time.') from error


def _user_options(job: Job) -> dict[str, Any]:
    traffic = job.study.traffic
    if traffic.scenario:
        return copy_scenario(job, read_scenario(traffic.scenario))
    files = ",".join(map(Copier(job.out).copy, traffic.routes))
    if not hold_vehicles(referenced_files(traffic.routes)):
        names = " and ".join(path.name for path in traffic.routes)
        raise InputError(
            f"no vehicle, trip or flow is in {names}. Give the files that hold them, or leave [traffic] "
            "routes out to have traffic generated."
        )
    return {"route-files": files}


def _generated_options(job: Job, network: Network, name: str, seed: int) -> dict[str, Any]:
    traffic, routes = job.study.traffic, f"{name}.rou.xml"
    options: dict[str, Any] = {}
    if traffic.is_fitted:
        # Vehicles may touch where a junction is unregulated, and SUMO would take them off the road.
        options["collision.action"] = "warn"
        fitted = load_routes(job.file(paths.FITTED_ROUTES), network)
        write_vehicles(job.out / routes, fitted, network, traffic, seed)
    elif is_highway_map(roads := RoadArrays(network)):
        write_vehicles(job.out / routes, highway_routes(roads, traffic), network, traffic, seed)
    else:
        _route_random_trips(job, network, routes, seed)
    return options | {
        "route-files": routes,
        "begin": 0,
        "end": traffic.warmup_s + traffic.duration_s,
        # An imported network has junctions where cars block each other for good; real drivers edge past.
        "ignore-junction-blocker": 20,
    }


def _route_random_trips(job: Job, network: Network, routes: str, seed: int) -> None:
    trips = routes.replace(".rou.", ".trips.")
    write_trips(job.out / trips, draw_trips(network, job.study.traffic, seed), network)
    arguments = ["-n", _NETWORK, "--route-files", trips, "-o", routes, "--alternatives-output", "NUL"]
    # Noise on the travel times spreads drivers over parallel streets, as real ones spread.
    arguments += ["--weights.random-factor", "1.5", "--seed", str(seed), "--routing-algorithm", "astar"]
    run_program(
        job, "duarouter", [*arguments, "--ignore-errors", "--no-step-log", "--aggregate-warnings", "5"]
    )
    (job.out / trips).unlink()
