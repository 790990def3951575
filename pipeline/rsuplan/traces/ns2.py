"""ns-2 mobility files, as SUMO's traceExporter, BonnMotion and others write them."""

import math
import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from rsuplan.errors import InputError

TELLTALE = re.compile(r"\$node_?\(\S+\) +set(dest| +[XY]_) ")

_COMMAND = re.compile(
    r'\s*(?:\$ns_?\s+at\s+(\S+)\s+"\s*)?\$node_?\((\S+)\)\s+(setdest|set\s+[XY]_)\s([^";#]*)'
)
_PERIOD_S = 1.0
_LAST_LEG_S = 3600.0  # at most: nothing in the file says when it ends
_FEWEST_SAMPLES = 3  # so few commands may be evenly spaced by chance
_LONGEST_S = 7 * 86400.0


def read_ns2(path: Path, lines: Iterable[str]) -> Iterator[pd.DataFrame]:
    """Yield each node's time, x, y and speed. It is on the road from its first command to its last stop."""
    starts: dict[str, list[float]] = defaultdict(lambda: [math.nan, math.nan])
    commands: dict[str, array[float]] = defaultdict(lambda: array("d"))
    for number, line in enumerate(lines, 1):
        if not (found := _COMMAND.match(line)):
            continue
        at, node, verb, given = found.groups()
        try:
            values = [float(word) for word in (at or "0", *given.split())]
        except ValueError:
            values = []
        if len(values) != (4 if verb == "setdest" else 2) or not math.isfinite(sum(values)):
            raise InputError(f"{path}, line {number}: this is no whole ns-2 command. Is the file cut off?")
        axis = int(verb.endswith("Y_"))
        if verb == "setdest":
            commands[node].extend(values)
        elif at is None:
            starts[node][axis] = values[1]
        else:  # a jump along one axis
            jump = [values[0], math.nan, math.nan, math.inf]
            jump[1 + axis] = values[1]
            commands[node].extend(jump)
    legs_of = {node: np.reshape(flat, (-1, 4)) for node, flat in commands.items()}
    legs_of = {node: legs[np.argsort(legs[:, 0], kind="stable")] for node, legs in legs_of.items()}
    sampled = {node for node, legs in legs_of.items() if _look_sampled(starts[node], legs)}
    # One program wrote the whole file. In one of destinations, a node that first waits may look sampled.
    if 2 * len(sampled) <= len(legs_of) or not _are_samples([legs_of[node] for node in sampled]):
        sampled = set()
    for node, legs in legs_of.items():
        if legs[-1, 0] - legs[0, 0] > _LONGEST_S:
            raise InputError(f"{path}: node {node} moves for more than a week. Give ns-2 times in seconds.")
        rows = legs if node in sampled else _driven(starts[node], legs)
        yield pd.DataFrame(rows, columns=["time", "x", "y", "speed"]).assign(id=node)


def _look_sampled(start: list[float], legs: NDArray[np.float64]) -> bool:
    """Whether a node's commands come at a steady pace, and the first leads to where it stands."""
    return bool(
        _is_steady(np.diff(legs[:, 0]))
        and np.isfinite(legs).all()
        and np.allclose(start, legs[0, 1:3], rtol=0, atol=0.01)
    )


def _is_steady(gaps_s: NDArray[np.float64]) -> bool:
    return not len(gaps_s) or bool(np.isclose(gaps_s, np.median(gaps_s), atol=1e-3).mean() > 0.5)


def _are_samples(nodes: list[NDArray[np.float64]]) -> bool:
    """Whether some nodes' commands are samples of their positions, as SUMO's exporter writes them.

    Samples share one period, and each lies about as far from the last as its speed leads in that time.
    """
    steps = np.concatenate([np.diff(legs[:, :3], axis=0) for legs in nodes])
    speeds_m_s = np.concatenate([legs[1:, 3] for legs in nodes])
    moved_m, claimed_m = np.hypot(steps[:, 1], steps[:, 2]).sum(), speeds_m_s @ steps[:, 0]
    is_plain = max(map(len, nodes)) > _FEWEST_SAMPLES or (steps[:, 0] <= _PERIOD_S).all()
    return bool(is_plain and _is_steady(steps[:, 0]) and claimed_m / 2 <= moved_m <= 1.5 * claimed_m)


def _driven(start: list[float], legs: NDArray[np.float64]) -> NDArray[np.float64]:
    """Move towards each destination until it is reached or the next command comes, and sample that."""
    here = np.array(start)
    corners = []
    ends_s = [*legs[1:, 0], legs[-1, 0] + _LAST_LEG_S]
    for (at_s, *goal, speed_m_s), next_s in zip(legs, ends_s, strict=True):
        there = np.where(np.isnan(goal), here, goal)
        if speed_m_s == math.inf or np.isnan(here).any():
            corners.append((at_s, *here, 0.0))
            here = there
        length_m, driven_s = math.dist(here, there), 0.0
        if speed_m_s > 0 and length_m > 0:
            corners.append((at_s, *here, speed_m_s))
            driven_s = min(length_m / speed_m_s, next_s - at_s)
            here = here + (there - here) * driven_s * speed_m_s / length_m
        corners.append((at_s + driven_s, *here, 0.0))
    table = np.array(corners)
    table = table[np.isfinite(table).all(axis=1)]
    if not len(table):
        return np.empty((0, 4))
    times_s = np.arange(math.ceil(table[0, 0]), table[-1, 0], _PERIOD_S)
    speeds = table[np.searchsorted(table[:, 0], times_s, "right") - 1, 3]
    return np.column_stack(
        [times_s, *(np.interp(times_s, table[:, 0], table[:, axis]) for axis in (1, 2)), speeds]
    )
