"""Time spent and distance driven on each edge, whatever they were read from."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from rsuplan.errors import InputError
from rsuplan.progress import warn
from rsuplan.sumo.net import Network

# More than this share of unknown edges means another network, and less an edited one.
_FOREIGN_SHARE = 0.05


@dataclass
class Tally:
    """The time spent and the distance driven on each edge of a network.

    Attributes:
        vehicle_seconds: Time that vehicles' fronts spent on the edge.
        metres: Those seconds, each times the vehicle's speed.
        seconds: How long the traffic was watched.
        unrecorded_s: Breaks in the watching, which `seconds` leaves out.
        span_s: When a trace begins and ends.
        through_junctions: Whether vehicles drove through junctions, where no edge counts them.
            Mesoscopic vehicles jump across instead.
    """

    vehicle_seconds: NDArray[np.float64]
    metres: NDArray[np.float64]
    seconds: float = 0.0
    unrecorded_s: float = 0.0
    span_s: tuple[float, float] = (0.0, 0.0)
    through_junctions: bool = True

    @classmethod
    def empty(cls, network: Network) -> "Tally":
        """Return a tally of nothing."""
        return cls(np.zeros(len(network.edges)), np.zeros(len(network.edges)))

    def junction_to_junction(self, network: Network) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Return the vehicle-seconds and metres over each edge's whole length.

        Lanes stop short of their junctions, and SUMO's output usually omits the stretch between. The same
        vehicles cross it, but they do not queue there: taking a stop line's density for all of it would
        count a waiting car many times over.
        """
        if not self.through_junctions:
            return self.vehicle_seconds, self.metres
        beyond_m = self.metres * network.column("crossing_m") / network.column("lane_length_m")
        on_lanes_m_s = self.metres / np.where(self.vehicle_seconds > 0, self.vehicle_seconds, 1)
        crossing_m_s = np.maximum(on_lanes_m_s, np.maximum(network.column("speed_limit_m_s"), 1) / 2)
        return self.vehicle_seconds + beyond_m / crossing_m_s, self.metres + beyond_m


class UnknownEdges:
    """Counts the records of a file that name an edge which the network lacks."""

    def __init__(self) -> None:
        self._names: Counter[str] = Counter()
        self._records = 0

    def __len__(self) -> int:
        return len(self._names)

    def add(self, unknown: Iterable[str], *, records: int) -> None:
        """Take in some records, and the edge of each unknown one among them."""
        self._names.update(unknown)
        self._records += records

    def warn_if_any(self, path: Path) -> None:
        """Warn if a file named edges that the network lacks."""
        if self._names:
            warn(f'{path.name}: {len(self._names)} edges, such as "{min(self._names)}", are not on the map.')

    def refuse_foreign(self, path: Path) -> None:
        """Raise if the records come from another network."""
        if self._names.total() > _FOREIGN_SHARE * self._records:
            names = ", ".join(f'"{name}"' for name, _ in self._names.most_common(3))
            raise InputError(
                f"{path} comes from another network: it names edges such as {names}, which this one lacks. "
                "Give the .net.xml that it was made with as the map."
            )
