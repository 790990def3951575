"""What the maps show of a replay: the share of vehicles warned on each road, and one start time to play.

Both are noted during the replay's own pass, and both are of the vehicles that delivery counts.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.model.flood import Flood, Step, staying_tracks_m
from rsuplan.streets.roads import piece_middles

MOST_VEHICLES_PLAYED = 1000
MOST_FRAMES = 21
_MOST_STARTS_HELD = 60
_MOST_LOOKUPS_A_START = 5000
_PIECE_M = 10.0


@dataclass(frozen=True)
class _Start:
    """One start time, thinned for playing.

    Attributes:
        vehicles: How many vehicles it counts, before thinning.
        elapsed_s: The time of each frame.
        xy_m: The positions, by frame and vehicle.
        warned_at: By vehicle and layout, the first frame with the message; the number of frames for never.
        shares: By frame and layout, the share of all its vehicles that have the message.
    """

    vehicles: int
    elapsed_s: Floats
    xy_m: Floats
    warned_at: Ints
    shares: Floats


class MapNotes:
    """Notes taken on the first `layout_count` layouts of a replay, start time by start time.

    A vehicle is shared out among the roads that it drove on within the bound, and counts as warned on all
    of them if it had the message in the end. So the mean over roads, weighted by `vehicles`, is the delivery.

    Attributes:
        vehicles: By segment, the vehicles counted there over all start times.
        warned: By segment and layout, how many of those had the message within the bound.
    """

    def __init__(self, segments: Any, layout_count: int) -> None:
        pieces = np.maximum(np.ceil(shapely.length(segments) / _PIECE_M), 1).astype(int)
        self._segment_of, along_m = piece_middles(segments, pieces)
        middles = shapely.line_interpolate_point(segments[self._segment_of], along_m)
        self._middles = KDTree(shapely.get_coordinates(middles), balanced_tree=False)
        self.vehicles, self.warned = np.zeros(len(segments)), np.zeros((len(segments), layout_count))
        self._starts: list[_Start] = []
        self._seen, self._stride = 0, 1

    def note(self, window: Sequence[Step], flood: Flood, elapsed_s: Floats) -> None:
        """Take notes on the flood from one start time."""
        frames = _evenly(len(window), MOST_FRAMES)
        xy_m = staying_tracks_m(window, frames.tolist())
        known = np.array([flood.known[frame][:, : self.warned.shape[1]] for frame in frames], bool)
        self._tally(xy_m, known[-1])
        if self._seen % self._stride == 0:
            count = xy_m.shape[1]
            shown = _evenly(count, MOST_VEHICLES_PLAYED)  # they are in the order of a hash, so at random
            warned_at = (~known[:, shown]).sum(axis=0)
            self._starts.append(
                _Start(count, elapsed_s[frames], xy_m[:, shown], warned_at, known.mean(axis=1))
            )
        if len(self._starts) > _MOST_STARTS_HELD:
            self._starts, self._stride = self._starts[::2], 2 * self._stride
        self._seen += 1

    def _tally(self, xy_m: Floats, warned: Bools) -> None:
        """Add vehicles to their nearest roads. The more vehicles, the fewer positions of each are needed."""
        for_each = _evenly(len(xy_m), math.ceil(_MOST_LOOKUPS_A_START / len(warned)))
        for segments in self._segment_of[self._middles.query(xy_m[for_each])[1]]:
            np.add.at(self.vehicles, segments, 1 / len(for_each))
            np.add.at(self.warned, segments, warned / len(for_each))

    @property
    def warned_shares(self) -> Floats:
        """By segment and layout, the share of vehicles warned; NaN where no vehicle was counted."""
        return np.asarray(self.warned / np.where(self.vehicles > 0, self.vehicles, np.nan)[:, None]).round(3)

    def typical_start(self, names: Sequence[str]) -> dict[str, Any]:
        """Return, as JSON values, the start time that comes nearest to the layouts' mean deliveries.

        It is chosen from the busier half, since a near-empty map shows little.
        """
        means = self.warned.sum(axis=0) / self.vehicles.sum()
        usual = np.median([start.vehicles for start in self._starts])
        start = min(
            (start for start in self._starts if start.vehicles >= usual),
            key=lambda start: np.abs(start.shares[-1] - means).sum(),
        )
        return {
            "vehicles": start.vehicles,
            "elapsed_s": start.elapsed_s.tolist(),
            "tracks_m": start.xy_m.swapaxes(0, 1).round().astype(int).tolist(),
            "layouts": {
                name: {"warned_at": warned_at.tolist(), "shares": shares.round(4).tolist()}
                for name, warned_at, shares in zip(names, start.warned_at.T, start.shares.T, strict=True)
            },
        }


def _evenly(count: int, most: int) -> NDArray[np.int64]:
    """Return up to `most` of the indexes below `count`, evenly spread and ending with the last."""
    return np.linspace(count - 1, 0, min(count, most)).round().astype(np.int64)[::-1]
