"""SUMO's own account of a simulation, and whether its traffic flowed."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rsuplan.files.xml import elements
from rsuplan.sumo.relays import Spells

_GRIDLOCK_S = 120.0
_GRIDLOCK_HALTING = 0.8
_GRIDLOCK_VEHICLES = 10


@dataclass(frozen=True)
class SimulationStatistics:
    """What SUMO counted in one simulation. Means and `gridlock_s` are over the measured part.

    Attributes:
        teleports: How often SUMO moved a stuck vehicle on. Collisions, no sign of a jam, are left out.
        mean_running: Motor vehicles that are not parked, which are those that relay.
        mean_parked: Motor vehicles parked off the road.
        mean_others: Bicycles, trains and the like.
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
    parked: Spells
    others: Spells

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


def read_statistics(
    summary: Path,
    statistics: Path,
    *,
    window_s: tuple[float | None, float | None],
    meso: bool,
    parked: Spells,
    others: Spells,
) -> SimulationStatistics:
    """Read SUMO's summary and statistics. An open end of the window is the first or last vehicle."""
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
    stuck = measured & (unparked >= _GRIDLOCK_VEHICLES) & (halting >= _GRIDLOCK_HALTING * unparked)
    # A red light halts most of a small map's vehicles for a moment; only long spells count.
    spells_s = np.diff(np.flatnonzero(np.diff(stuck, prepend=False, append=False)))[::2] * step_s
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
        gridlock_s=float(spells_s[spells_s >= _GRIDLOCK_S].sum()),
        measured_s=float(measured.sum() * step_s),
        parked=parked,
        others=others,
    )
