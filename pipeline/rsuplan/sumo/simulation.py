"""Stepping a simulation through traci, and judging whether its traffic flowed."""

import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree as ET

import numpy as np
import traci
from sumolib.miscutils import getFreeSocketPort

from rsuplan.errors import InputError, SumoError
from rsuplan.files.xml import elements
from rsuplan.progress import progress_bar
from rsuplan.runs.job import Job
from rsuplan.sumo.programs import started

_STRIDE_S = 30.0
_STALLED_S = 1800.0
_LONGEST_S = 7 * 86400.0
_GRIDLOCK_S = 120.0
_GRIDLOCK_HALTING = 0.8
_GRIDLOCK_VEHICLES = 10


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


@dataclass(frozen=True)
class Outcome:
    """SUMO's own account of a simulation. Means and `gridlock_s` are over the measured part."""

    vehicles: int
    never_inserted: int
    teleports: int
    mean_running: float
    gridlock_s: float
    measured_s: float


def write_config(path: Path, options: dict[str, Any]) -> None:
    """Write a .sumocfg."""
    root = ET.Element("configuration")
    for name, value in options.items():
        ET.SubElement(root, name, value=str(value))
    ET.indent(root)
    ET.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


def simulate(job: Job, simulation: Simulation, outputs: Sequence[str]) -> Outcome:
    """Run a simulation with extra output options, and warn if its traffic was too jammed to trust."""
    port = getFreeSocketPort()
    summary, statistics = simulation.file("summary.xml"), simulation.file("statistics.xml")
    arguments = [
        "-c",
        simulation.config,
        "--remote-port",
        str(port),
        "--no-step-log",
        "--aggregate-warnings",
        "5",
    ]
    arguments += ["--summary-output", summary, "--statistic-output", statistics, *outputs]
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
        outcome = _read_outcome(job.out / summary, job.out / statistics, simulation)
    except InputError as error:
        raise SumoError(f"sumo's output is incomplete. Is the disk full? {error}") from error
    if outcome.mean_running == 0:
        advice = (
            "Check that the route files hold vehicles, and the scenario's time window."
            if job.study.traffic.is_own
            else "Choose a larger area, raise [traffic] trips_per_lane_km_h, or give --delay-model constant."
        )
        raise InputError(f"no vehicle drove in the simulated time. {advice}")
    _warn_if_spoiled(outcome, job)
    return outcome


def _connect(port: int, process: subprocess.Popen[bytes]) -> Any:
    while True:  # traci.connect would print to stdout, and wait a second between tries
        try:
            return traci.connection.Connection("127.0.0.1", port, process, None, False)
        except ConnectionRefusedError:
            if process.poll() is not None:
                raise
            time.sleep(0.01)


def _step(connection: Any, simulation: Simulation, job: Job) -> None:
    clock = connection.simulation
    now = last_change = clock.getTime()
    end_s = now + _LONGEST_S if simulation.end_s is None else simulation.end_s
    traffic = None
    with progress_bar("simulated seconds", None if simulation.end_s is None else end_s - now) as advance:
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
            elif now - last_change >= _STALLED_S and _nobody_moves(connection):
                job.warn(f"gridlock: no vehicle arrived for {_STALLED_S:g} s, so the run ended at {now:g} s.")
                return


def _nobody_moves(connection: Any) -> bool:
    return all(connection.vehicle.getSpeed(name) < 0.1 for name in connection.vehicle.getIDList())


def _read_outcome(summary: Path, statistics: Path, simulation: Simulation) -> Outcome:
    steps = (step for tag, step in elements(summary) if tag == "step")
    figures = (float(step[name]) for step in steps for name in ("time", "running", "halting"))
    times, running, halting = np.fromiter(figures, float).reshape(-1, 3).T
    step_s = float(times[1] - times[0]) if len(times) > 1 else 1.0
    measured = np.ones(len(times), bool)
    busy = times[running > 0]
    if len(busy) and simulation.end_s is None:
        measured &= times <= busy[-1]
    if len(busy):
        measured &= times >= (busy[0] if simulation.measure_from_s is None else simulation.measure_from_s)
    stuck = measured & (running >= _GRIDLOCK_VEHICLES) & (halting >= _GRIDLOCK_HALTING * running)
    # A red light halts most of a small map's vehicles for a moment; only long spells count.
    spells_s = np.diff(np.flatnonzero(np.diff(stuck, prepend=False, append=False)))[::2] * step_s
    totals = dict(elements(statistics))
    return Outcome(
        vehicles=int(totals["vehicles"]["inserted"]),
        never_inserted=int(totals["vehicles"]["waiting"]),
        teleports=int(totals["teleports"]["total"]),
        mean_running=float(running[measured].mean()) if measured.any() else 0.0,
        gridlock_s=float(spells_s[spells_s >= _GRIDLOCK_S].sum()),
        measured_s=float(measured.sum() * step_s),
    )


def _warn_if_spoiled(outcome: Outcome, job: Job) -> None:
    faults = []
    if outcome.gridlock_s:
        faults.append(
            f"gridlock held {_GRIDLOCK_HALTING:.0%} of vehicles or more for {outcome.gridlock_s:g} s"
        )
    if outcome.teleports > 0.02 * outcome.vehicles:
        faults.append(f"{outcome.vehicles:,} vehicles needed {outcome.teleports:,} teleports")
    if outcome.never_inserted > 0.05 * outcome.vehicles:
        faults.append(f"{outcome.never_inserted:,} vehicles found no room to start")
    if faults:
        job.warn(
            f"the traffic jammed, which spoils the measurement: {'; '.join(faults)}. "
            "Lower the demand, or look for the blocked junction in sumo-gui."
        )
