"""Several simulations at once, each in a SUMO of its own that a thread attends to."""

from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from dataclasses import replace
from typing import TypeVar

from rsuplan.kernels.compiled import core_count
from rsuplan.runs.job import Job
from rsuplan.sumo.simulation import Simulation

Result = TypeVar("Result")


def for_each_simulation(
    job: Job, simulations: Iterable[Simulation], work: Callable[[Job, int, Simulation], Result]
) -> list[Result]:
    """Call `work` with a job of its own, a number from 1 and a simulation. Return the results in order.

    A user's scenario runs one at a time, since its detectors and the like would write the same files.
    """
    if job.study.traffic.is_own or core_count() == 1:
        return [work(job, number, simulation) for number, simulation in enumerate(simulations, 1)]
    parts: list[Job] = []
    futures: list[Future[Result]] = []
    # One more than there are cores keeps them all busy to the end, as with three simulations on two.
    with ThreadPoolExecutor(core_count() + 1) as pool:
        try:
            for number, simulation in enumerate(simulations, 1):
                parts.append(replace(job, warnings=[], sumo_seconds=0.0, part=number, programs=[]))
                futures.append(pool.submit(work, parts[-1], number, simulation))
            for future in wait(futures, return_when=FIRST_EXCEPTION).done:
                future.result()  # the failure that came first is the cause of any other
        except BaseException:
            pool.shutdown(wait=False, cancel_futures=True)
            while wait([future for future in futures if future.running()], timeout=0.05).not_done:
                for program in (program for part in parts for program in part.programs):
                    program.kill()
            raise
    job.warnings += [warning for part in parts for warning in part.warnings]
    job.sumo_seconds += sum(part.sumo_seconds for part in parts)
    return [future.result() for future in futures]
