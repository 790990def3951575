"""Writing a folder that plays in ns-3 without rsuplan. README.md, which goes into it, describes the files."""

import shutil
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import dist
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from rsuplan.files.text import write_text
from rsuplan.kernels.arrays import Floats, Ints
from rsuplan.model.flood import Snapshot
from rsuplan.model.ground import Ground
from rsuplan.model.problem import KINDS
from rsuplan.model.radio import Radio

PROGRAM_FILE = "warning.cc"


def write_town(
    folder: Path, radio: Radio, antennas_m: Floats, kinds: Ints, *, buildings: Any, ground: Ground
) -> None:
    """Write the program and all that its start times share.

    Args:
        folder: Where to write.
        radio: The ranges.
        antennas_m: By unit, its x, y and height above the ground.
        kinds: By unit, CABLED or WIRELESS.
        buildings: Valid polygons.
        ground: The hills.
    """
    (folder / "starts").mkdir(parents=True)
    for name in (PROGRAM_FILE, "README.md"):
        shutil.copyfile(Path(__file__).with_name(name), folder / name)
    units = (
        f"{KINDS[kind]} {_numbers([radio.range_m[kind], *antenna_m])}"
        for kind, antenna_m in zip(kinds, antennas_m, strict=True)
    )
    _write_lines(folder / "units.txt", ["kind range_m x_m y_m height_m", *units])

    rings = shapely.get_rings(shapely.orient_polygons(shapely.get_parts(np.asarray(buildings, object))))
    corners_m, ring_of = shapely.get_coordinates(rings, return_index=True)
    walls = np.hstack([corners_m[:-1], corners_m[1:]])[ring_of[:-1] == ring_of[1:]]
    _write_lines(folder / "walls.txt", ["x0_m y0_m x1_m y1_m", *map(_numbers, walls.tolist())])

    grid = [ground.west_m, ground.south_m, ground.cell_m, *ground.heights_m.shape[::-1]]
    lines = map(_numbers, [grid, *ground.heights_m.tolist()] if ground.is_known else [])
    _write_lines(folder / "ground.txt", ["west_m south_m cell_m columns rows, then the heights", *lines])


def write_starts(
    folder: Path, radio: Radio, windows: Iterable[tuple[float, Sequence[Snapshot]]], *, bound_s: float
) -> int:
    """Write the vehicles of each window, which comes with the seconds between its steps. Return how many.

    As in the replay, a vehicle counts if it is there at every step, and a window with none is left out.
    """
    number = 0
    for period_s, window in windows:
        tracks: dict[int, list[tuple[float, list[float]]]] = defaultdict(list)
        for step, snapshot in enumerate(window):
            for vehicle, xy_m in zip(snapshot.vehicles.tolist(), snapshot.xy_m.tolist(), strict=True):
                tracks[vehicle].append((step * period_s, xy_m))
        if all(len(track) < len(window) for track in tracks.values()):
            continue
        number += 1
        vehicles = ["range_m enters_s leaves_s counted relays"]
        moves: list[str] = []
        for node, track in enumerate(tracks.values()):
            (enters_s, _), (seen_s, _) = track[0], track[-1]
            leaves_s = bound_s if seen_s == (len(window) - 1) * period_s else seen_s
            counted = len(track) == len(window)
            vehicles.append(
                _numbers([radio.vehicle_range_m, enters_s, leaves_s, counted, radio.vehicles_relay])
            )
            moves += _ns2_lines(node, track, radio.vehicle_height_m)
        _write_lines(folder / f"starts/{number}.txt", vehicles)
        _write_lines(folder / f"starts/{number}.ns_movements", moves)
    return number


def _ns2_lines(node: int, track: Sequence[tuple[float, list[float]]], height_m: float) -> Iterator[str]:
    for axis, metres in zip("XYZ", [*track[0][1], height_m], strict=True):
        yield f"$node_({node}) set {axis}_ {_numbers([metres])}"
    for (from_s, from_m), (to_s, to_m) in pairwise(track):
        if from_m != to_m:
            move = _numbers([*to_m, dist(from_m, to_m) / (to_s - from_s)])
            yield f'$ns_ at {_numbers([from_s])} "$node_({node}) setdest {move}"'


def _numbers(values: Iterable[float]) -> str:
    return " ".join(f"{value:.3f}".rstrip("0").rstrip(".") for value in values)


def _write_lines(path: Path, lines: Iterable[str]) -> None:
    write_text(path, "".join(f"{line}\n" for line in lines))
