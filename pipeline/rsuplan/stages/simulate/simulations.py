"""The simulations of a study, where a scenario that holds no vehicles gets generated ones."""

from collections.abc import Iterator
from dataclasses import replace

from rsuplan.files.sumocfg import read_scenario
from rsuplan.runs.job import Job
from rsuplan.stages.simulate.own_scenario import Copier
from rsuplan.stages.simulate.setups import Purpose, set_up
from rsuplan.sumo.net import Network
from rsuplan.sumo.simulation import Simulation, write_config


def lacks_vehicles(job: Job) -> bool:
    """Whether the study's traffic is a scenario with no vehicles, as one that a program fills over TraCI."""
    path = job.study.traffic.scenario
    return path is not None and not read_scenario(path).has_vehicles()


def simulations(job: Job, network: Network, purpose: Purpose, count: int) -> Iterator[Simulation]:
    """Write `count` configurations into the job's folder."""
    traffic = job.study.traffic
    if traffic.scenario is None or not lacks_vehicles(job):
        yield from set_up(job, network, purpose, count)
        return
    scenario = read_scenario(traffic.scenario)
    if purpose == Purpose.MEASURING:
        job.warn(
            f"{scenario.path.name} names no route files, so traffic is generated on its network, as giving "
            f"{scenario.network.name} would. Its additional files are kept, and its other options are not."
        )
    additional = tuple(map(Copier(job.out).copy, scenario.files("additional-files")))
    study = job.study.model_copy(update={"traffic": traffic.model_copy(update={"scenario": None})})
    for simulation in set_up(replace(job, study=study), network, purpose, count):
        config, files = job.out / simulation.config, (*additional, *simulation.additional)
        if additional:  # they hold the signal plans
            checks = {name: value for name, value in scenario.options.items() if name == "xml-validation"}
            write_config(
                config, {**read_scenario(config).options, **checks, "additional-files": ",".join(files)}
            )
        yield replace(simulation, additional=files)
