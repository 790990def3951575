"""Contact along whole trips: whether a trip hears a unit directly, how soon, and for how long.

These are the measures of Trullols and others, "Planning roadside infrastructure for information dissemination
in intelligent transportation systems" (2010), and of the work that followed. No vehicle passes anything on.
"""

from typing import NamedTuple

import numpy as np

from rsuplan.kernels.arrays import Bools, Floats, Ints, spans, starts_of
from rsuplan.kernels.compiled import kernel

CELL_M = 5.0
_FEW_POSITIONS = 30_000


class Tracks(NamedTuple):
    """Paths of vehicles, each a run of positions in time order."""

    starts: Ints
    """Track t is the positions `starts[t]:starts[t + 1]`."""
    xy_m: Floats
    elapsed_s: Floats
    """By position, the time since its track began."""

    @property
    def size(self) -> int:
        """The number of tracks."""
        return len(self.starts) - 1

    def take(self, tracks: Ints) -> "Tracks":
        """Return some of the tracks, in the order given."""
        positions = spans(self.starts, tracks)
        return Tracks(
            starts_of(np.diff(self.starts)[tracks]), self.xy_m[positions], self.elapsed_s[positions]
        )

    def until(self, limit_s: float) -> "Tracks":
        """Return the tracks' beginnings, up to a time from their start."""
        kept = self.elapsed_s <= limit_s
        return Tracks(starts_of(kept)[self.starts], self.xy_m[kept], self.elapsed_s[kept])


def cell_of(xy_m: Floats, side_m: float = CELL_M) -> Ints:
    """Return a number for the square of a grid in which each position lies."""
    columns, rows = (xy_m // side_m).astype(np.int64).T
    return np.asarray((columns << 32) + rows)


def places_of(xy_m: Floats) -> tuple[Floats, Ints]:
    """Return places at which to test sight lines, and for each position the place that stands for it.

    Vehicles keep to the lanes, so where positions are many, all in one cell of CELL_M share their mean.
    """
    if len(xy_m) <= _FEW_POSITIONS:
        return xy_m, np.arange(len(xy_m))
    _, places, counts = np.unique(cell_of(xy_m), return_inverse=True, return_counts=True)
    return np.column_stack([np.bincount(places, axis) / counts for axis in xy_m.T]), places


class Contacts(NamedTuple):
    """By trip and layout, how a trip met the layout's units."""

    first_s: Floats
    """The time from its start to its first contact; infinite if it has none."""
    in_contact_s: Floats
    longest_gap_s: Floats
    """Its longest stretch with no contact, counting those before the first and after the last."""


def contacts(trips: Tracks, places: Ints, hears: Bools, period_s: float) -> Contacts:
    """Return the contacts of trips, each of whose positions stands for one period.

    `hears` tells, by place and layout, whether a unit is heard, and `places` gives each position's place.
    """
    shape = trips.size, hears.shape[1]
    found = Contacts(np.full(shape, np.inf), np.zeros(shape), np.zeros(shape))
    _follow(trips, places, np.ascontiguousarray(hears), float(period_s), np.empty(shape[1]), found)
    return found


@kernel
def _follow(
    trips: Tracks, places: Ints, hears: Bools, period_s: float, gap_s: Floats, found: Contacts
) -> None:
    """Fill in `found`. `gap_s` is room for each layout's gap so far."""
    for trip in range(len(trips.starts) - 1):
        for layout in range(len(gap_s)):
            gap_s[layout] = 0.0
        for at in range(trips.starts[trip], trips.starts[trip + 1]):
            for layout in range(len(gap_s)):
                if hears[places[at], layout]:
                    found.first_s[trip, layout] = min(found.first_s[trip, layout], trips.elapsed_s[at])
                    found.in_contact_s[trip, layout] += period_s
                    gap_s[layout] = 0.0
                else:
                    gap_s[layout] += period_s
                    found.longest_gap_s[trip, layout] = max(found.longest_gap_s[trip, layout], gap_s[layout])
