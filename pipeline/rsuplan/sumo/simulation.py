"""Running SUMO simulations, one at a time or several at once in threads.

Each is stepped through traci, so that it can show progress and end when it has nothing more to show.

SUMO's own statistics then tell whether its traffic flowed.
"""

import subprocess
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar
from xml.etree import ElementTree as ET

import numpy as np
import traci
from sumolib.miscutils import getFreeSocketPort

from rsuplan.errors import InputError, SumoError
from rsuplan.files.xml import elements
from rsuplan.kernels.compiled import core_count
from rsuplan.progress import collect_warnings, progress_bar, warn
from rsuplan.runs.job import Job
from rsuplan.sumo.programs import started
from rsuplan.sumo.relays import TimeSpans, parking, relay_types, trips_of_others

_GRIDLOCK_S = 120.0
_GRIDLOCK_HALTING = 0.8
_GRIDLOCK_VEHICLES = 10
# Roads count as empty with at most this share of the most vehicles, and matter if for this share of the time.
_EMPTY_SHARE, MUCH_OF_THE_TIME = 0.02, 0.25
# Traffic is rising if the last third of the time has this many times the first third's, and the second's.
_RISEN, _STILL_RISING = 1.2, 1.05


@dataclass(frozen=True)
class SimulationStatistics:
    """What SUMO counted in one simulation. Means and `gridlock_s` are over the measured part.

    Attributes:
        teleports: How often SUMO moved a stuck vehicle on. Collisions, no sign of a jam, are left out.
        mean_running: Motor vehicles that are not parked, which are those that relay.
        mean_parked: Motor vehicles parked off the road.
        mean_others: Bicycles, trains and the like.
        empty_s: The measured time in which the roads were empty, or nearly.
        unmeasured_s: The time of a user's window before its first vehicle and after its last, if left out.
        thirds: The mean of the running vehicles in each third of the measured time.
        parked: When which vehicle was parked.
        others: When which bicycle, train or the like was under way.
    """

    vehicles: int
    never_inserted: int
    teleports: int
    collisions: int
    mean_running: float
    mean_parked: float
    mean_others: float
    gridlock_s: float
    measured_s: float
    empty_s: float
    unmeasured_s: float
    thirds: tuple[float, ...]
    parked: TimeSpans
    others: TimeSpans

    def signs_of_a_jam(self) -> list[str]:
        """Return what shows that the traffic was too jammed to trust."""
        signs = []
        if self.gridlock_s:
            signs.append(
                f"gridlock held {_GRIDLOCK_HALTING:.0%} of vehicles or more for {self.gridlock_s:g} s"
            )
        if self.teleports > 0.02 * self.vehicles:
            signs.append(f"{self.vehicles:,} vehicles needed {self.teleports:,} teleports")
        if self.never_inserted > 0.05 * self.vehicles:
            signs.append(f"{self.never_inserted:,} vehicles found no room to start")
        return signs

    def is_rising(self) -> bool:
        """Whether the number of vehicles was still rising, by more than chance, when the measuring ended."""
        first, second, last = self.thirds
        return last > max(_RISEN * first, _STILL_RISING * second, first + 2 * last**0.5)


def read_statistics(
    summary: Path,
    statistics: Path,
    *,
    window_s: tuple[float | None, float | None],
    is_own: bool,
    meso: bool,
    parked: TimeSpans,
    others: TimeSpans,
) -> SimulationStatistics:
    """Read SUMO's summary and statistics. An open end of the window is the first or last vehicle.

    So are both ends of a user's window, if much of it lies before the first vehicle or after the last.
    """
    steps = (step for tag, step in elements(summary) if tag == "step")
    figures = (float(step[name]) for step in steps for name in ("time", "running", "halting"))
    times, running, halting = np.fromiter(figures, float).reshape(-1, 3).T
    step_s = float(times[1] - times[0]) if len(times) > 1 else 1.0
    parked_now, others_now = parked.count_at(times), others.count_at(times)
    unparked = running - parked_now
    relaying = np.maximum(unparked - others_now, 0)
    if meso:  # which takes a parked vehicle for a halting one
        halting = halting - parked_now

    from_s, end_s = window_s
    measured = np.ones(len(times), bool)
    busy = times[relaying > 0]
    if len(busy) and end_s is None:
        measured &= times <= busy[-1]
    if len(busy):
        measured &= times >= (busy[0] if from_s is None else from_s)
    idle = np.zeros(len(times), bool)
    if is_own and len(present := times[running > 0]):
        idle = measured & ((times < present[0]) | (times > present[-1]))
    idle &= idle.sum() > MUCH_OF_THE_TIME * measured.sum()
    measured &= ~idle
    counted = relaying[measured]
    stuck = measured & (unparked >= _GRIDLOCK_VEHICLES) & (halting >= _GRIDLOCK_HALTING * unparked)
    # A red light halts most of a small map's vehicles for a moment; only long spans count.
    stuck_s = np.diff(np.flatnonzero(np.diff(stuck, prepend=False, append=False)))[::2] * step_s
    totals = dict(elements(statistics))
    means = [
        float(now[measured].sum() / max(measured.sum(), 1)) for now in (relaying, parked_now, others_now)
    ]
    return SimulationStatistics(
        vehicles=int(totals["vehicles"]["inserted"]),
        never_inserted=int(totals["vehicles"]["waiting"]),
        teleports=sum(int(totals["teleports"][reason]) for reason in ("jam", "yield", "wrongLane")),
        collisions=int(totals["safety"]["collisions"]),
        mean_running=means[0],
        mean_parked=means[1],
        mean_others=means[2],
        gridlock_s=float(stuck_s[stuck_s >= _GRIDLOCK_S].sum()),
        measured_s=float(measured.sum() * step_s),
        empty_s=float(np.sum(counted <= _EMPTY_SHARE * counted.max(initial=0)) * step_s),
        unmeasured_s=float(idle.sum() * step_s),
        thirds=tuple(float(part.sum() / max(len(part), 1)) for part in np.array_split(counted, 3)),
        parked=parked,
        others=others,
    )


_STRIDE_S = 30.0
_STALLED_S = 1800.0
_LONGEST_S = 7 * 86400.0
_SET_AN_END = "Give the scenario an end to choose the time measured."

Result = TypeVar("Result")


@dataclass(frozen=True)
class Simulation:
    """A configuration in the job's folder, and the part of it that is measured.

    Attributes:
        additional: The configuration's additional files, which must be repeated to add one.
        measure_from_s: The end of the warm-up, or None to start with the first vehicle.
        end_s: None to go on until the last vehicle has arrived.
    """

    config: str
    seed: int
    meso: bool
    additional: tuple[str, ...]
    measure_from_s: float | None
    end_s: float | None

    def file(self, ending: str) -> str:
        """Return the name of one of this simulation's outputs."""
        return f"{Path(self.config).stem}.{ending}"


def write_config(path: Path, options: dict[str, Any]) -> None:
    """Write a .sumocfg."""
    root = ET.Element("configuration")
    for name, value in options.items():
        ET.SubElement(root, name, value=str(value))
    ET.indent(root)
    ET.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


def simulate(job: Job, simulation: Simulation, outputs: Sequence[str]) -> SimulationStatistics:
    """Run a simulation with extra output options, and warn if its traffic was too jammed to trust."""
    port = getFreeSocketPort()
    arguments = [
        "-c",
        simulation.config,
        "--remote-port",
        str(port),
        "--no-step-log",
        "--aggregate-warnings",
        "5",
    ]
    arguments += ["--summary-output", simulation.file("summary.xml")]
    arguments += ["--statistic-output", simulation.file("statistics.xml"), *outputs]
    if job.study.traffic.is_own:  # generated traffic has no bicycles, and never parks
        for output in ("tripinfo", "stop"):
            arguments += [
                f"--{output}-output",
                simulation.file(f"{output}.xml"),
                f"--{output}-output.write-unfinished",
            ]
    finished = False
    # When SUMO fails, traci only sees the connection drop. `started` then reports SUMO's own reason.
    with started(job, "sumo", arguments) as process, suppress(traci.FatalTraCIError, ConnectionError):
        connection = _connect(port, process)
        _step(connection, simulation, job)
        connection.close()
        finished = True
    if not finished:
        raise SumoError(f"sumo stopped early. Its log is {job.log_path('sumo')}")
    try:
        statistics = _read_statistics(job, simulation)
    except InputError as error:
        raise SumoError(f"sumo's output is incomplete. Is the disk full? {error}") from error
    if statistics.mean_running == 0:
        advice = (
            "Check that the route files hold motor vehicles, and the scenario's time window."
            if job.study.traffic.is_own
            else "Choose a larger area, raise [traffic] trips_per_lane_km_h, or give --delay-model constant."
        )
        if statistics.mean_others or statistics.mean_parked:
            advice = f"Bicycles, trains and parked cars do not count. {advice}"
        raise InputError(f"no vehicle drove in the simulated time. {advice}")
    if signs := statistics.signs_of_a_jam():
        warn(
            f"the traffic jammed, which spoils the measurement: {'; '.join(signs)}. "
            "Lower the demand, or look for the blocked junction in sumo-gui."
        )
    return statistics


def warn_if_unsteady(statistics: SimulationStatistics, *, is_own: bool) -> None:
    """Warn if a mean over a simulation's measured time describes no steady traffic."""
    window = "Set the scenario's begin and end around the time that matters."
    if statistics.unmeasured_s:
        warn(
            f"the roads are empty for {statistics.unmeasured_s:,.0f} s of the scenario's time, before its "
            f"first vehicle or after its last, so only the other {statistics.measured_s:,.0f} s are measured."
        )
    if statistics.empty_s > MUCH_OF_THE_TIME * statistics.measured_s:
        warn(
            f"the roads were empty, or nearly, for {statistics.empty_s / statistics.measured_s:.0%} of the "
            "measured time, which lowers every mean density. "
            + (window if is_own else "Choose a larger area, or more traffic.")
        )
    elif statistics.is_rising():
        first, _, last = statistics.thirds
        warn(
            f"the number of vehicles was still rising while it was measured, from {first:,.0f} in the first "
            f"third of the time to {last:,.0f} in the last. "
            + (window if is_own else "Double [traffic] warmup_s. If it rises even then, queues are growing.")
        )


def for_each_simulation(
    job: Job, simulations: Iterable[Simulation], work: Callable[[Job, int, Simulation], Result]
) -> list[Result]:
    """Call `work` with a job of its own, a number from 1 and a simulation. Return the results in order.

    A user's scenario runs one at a time, since its detectors and the like would write the same files.
    """
    if job.study.traffic.is_own or core_count() == 1:
        return [work(job, number, simulation) for number, simulation in enumerate(simulations, 1)]
    parts: list[Job] = []
    futures: list[Future[tuple[Result, list[str]]]] = []

    def work_quietly(part: Job, number: int, simulation: Simulation) -> tuple[Result, list[str]]:
        with collect_warnings(quiet=True) as warnings:
            return work(part, number, simulation), warnings

    # One more than there are cores keeps them all busy to the end, as with three simulations on two.
    with ThreadPoolExecutor(core_count() + 1) as pool:
        try:
            for number, simulation in enumerate(simulations, 1):
                parts.append(replace(job, sumo_seconds=0.0, part=number))
                futures.append(pool.submit(work_quietly, parts[-1], number, simulation))
            for future in wait(futures, return_when=FIRST_EXCEPTION).done:
                future.result()  # the failure that came first is the cause of any other
        except BaseException:
            pool.shutdown(wait=False, cancel_futures=True)
            while wait([future for future in futures if future.running()], timeout=0.05).not_done:
                for program in job.programs:
                    program.kill()
            raise
    for future in futures:  # in the simulations' order, whichever ended first
        for warning in future.result()[1]:
            warn(warning)
    job.sumo_seconds += sum(part.sumo_seconds for part in parts)
    return [future.result()[0] for future in futures]


def _connect(port: int, process: subprocess.Popen[bytes]) -> Any:
    while True:  # traci.connect would print to stdout, and wait a second between tries
        try:
            return traci.connection.Connection("127.0.0.1", port, process, None, False)
        except ConnectionRefusedError:
            if process.poll() is not None:
                raise
            time.sleep(0.01)


def _step(connection: Any, simulation: Simulation, job: Job) -> None:
    """Step a simulation to its end or, if it has none, until no more vehicles will arrive."""
    clock = connection.simulation
    now = last_change = clock.getTime()
    end_s = now + _LONGEST_S if simulation.end_s is None else simulation.end_s
    traffic = None
    bar = progress_bar("simulated seconds", None if simulation.end_s is None else end_s - now)
    is_shown = job.part == 1 and not job.background  # a terminal shows one bar
    with bar if is_shown else nullcontext(job.simulated_s.append) as advance:
        while now < end_s:
            connection.simulationStep(float(min(now + _STRIDE_S, end_s)))
            before, now = now, clock.getTime()
            advance(now - before)
            if simulation.end_s is not None:
                continue
            if clock.getMinExpectedNumber() == 0:
                return
            inserted, running = (
                int(clock.getParameter("", f"stats.vehicles.{name}")) for name in ("inserted", "running")
            )
            if (inserted, running) != traffic or running == 0:
                traffic, last_change = (inserted, running), now
            elif now - last_change >= _STALLED_S:
                if reason := _why_nobody_arrives(connection, running):
                    warn(
                        f"{reason}: no vehicle arrived for {_STALLED_S:g} s, so the run ended at {now:g} s. "
                        f"{_SET_AN_END}"
                    )
                    return
                last_change += _STALLED_S / 6  # asking every vehicle is slow
    if simulation.end_s is None:
        warn(
            f"traffic was still to come after {_LONGEST_S / 86400:g} days, when the run ended. {_SET_AN_END}"
        )


def _why_nobody_arrives(connection: Any, running: int) -> str | None:
    """Return why a simulation would go on for ever, or None if it is only slow."""
    vehicle, clock = connection.vehicle, connection.simulation
    unparked = [name for name in vehicle.getIDList() if not vehicle.isStopped(name)]
    moving = [name for name in unparked if vehicle.getSpeed(name) >= 0.1]
    if unparked and not moving:
        return "gridlock"
    has_room = int(clock.getParameter("", "stats.vehicles.waiting")) == 0
    if has_room and clock.getMinExpectedNumber() > running + connection.person.getIDCount():
        return None  # others set off later
    if not unparked:
        return "the last vehicles stay parked"
    # A long trip passes no road twice. A rerouter's loop does, and so does a search for parking.
    driven = (vehicle.getRoute(name)[: vehicle.getRouteIndex(name) + 1] for name in moving)
    return (
        "the vehicles go round and never arrive"
        if all(len(set(edges)) < len(edges) for edges in driven)
        else None
    )


def _read_statistics(job: Job, simulation: Simulation) -> SimulationStatistics:
    summary, totals, trips, stops = (
        job.out / simulation.file(f"{name}.xml") for name in ("summary", "statistics", "tripinfo", "stop")
    )
    parked = others = TimeSpans()
    if job.study.traffic.is_own:
        relays = frozenset(relay_types(job.out / simulation.config))
        parked, others = parking(stops, relays), trips_of_others(trips, relays)
        trips.unlink()
        stops.unlink()
    window_s = simulation.measure_from_s, simulation.end_s
    return read_statistics(
        summary,
        totals,
        window_s=window_s,
        is_own=job.study.traffic.is_own,
        meso=simulation.meso,
        parked=parked,
        others=others,
    )
