"""Making lines into a network: cut where they meet, with overlaps kept once.

Lines are taken apart into steps between numbered vertices. Vertices that all but coincide become one, a
vertex that lies on a step is put into it, and equal steps are kept once. What is left is put together again.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from rsuplan.settings.road_types import FREEWAYS, RAMPS, ROAD_TYPES
from rsuplan.streets.roads import Road, group_labels, lines_of

Crossings = Literal["join", "judge", "leave"]
Points = NDArray[np.float64]
Indices = NDArray[np.int64]
Steps = NDArray[np.int64]  # a row a step: its first vertex, its second vertex, its road

_TOUCHING_M = 0.16  # TIGER rounds to a millionth of a degree, and two neighbouring values are this far apart
_GAP_M = 1.0  # a loose end this near another line was meant to touch it
# In a layer that has a vertex at nearly every crossing, the few crossings without one are bridges.
_BRIDGE_SHARE = 0.2


def join_ends(roads: Sequence[Road]) -> list[Road]:
    """Give node ids to roads that are already cut at every junction, and keep repeated roads once."""
    points, owners = shapely.get_coordinates(lines_of(roads), return_index=True)
    lasts = np.cumsum(np.bincount(owners)) - 1
    ends = np.column_stack((np.r_[0, lasts[:-1] + 1], lasts)).ravel()
    places, nodes = _merge_points(points[ends])
    points[ends] = places[nodes]
    lines = shapely.linestrings(points, indices=owners)
    # Two counties both hold the roads along their border, not always drawn the same way round.
    middles = shapely.get_coordinates(shapely.line_interpolate_point(lines, 0.5, normalized=True))
    pairs = nodes.reshape(-1, 2)
    keys = np.column_stack((np.sort(pairs), _merge_points(middles)[1]))
    firsts = np.sort(np.unique(keys, axis=0, return_index=True)[1])
    return [
        replace(roads[at], line=lines[at], start=str(pairs[at, 0]), end=str(pairs[at, 1]))
        for at in firsts[shapely.length(lines[firsts]) > 0]
    ]


def node_lines(roads: Sequence[Road], *, crossings: Crossings) -> tuple[list[Road], int]:
    """Cut lines, in metres, wherever they meet, and give the pieces node ids.

    Args:
        roads: The lines. Where several overlap, the most important keeps the stretch, then a named one.
        crossings: What to do where ordinary roads cross with no shared vertex: "join" them, "leave" them,
            or "judge" by how the other crossings are drawn.

    Returns:
        The pieces, and how many crossings were judged to be bridges.
    """
    roads = sorted(
        roads, key=lambda road: (bool(road.left_out), -ROAD_TYPES[road.road_type].priority, not road.name)
    )
    points, owners = shapely.get_coordinates(lines_of(roads), return_index=True)
    places, vertices = _merge_points(points)
    steps = np.column_stack((vertices[:-1], vertices[1:], owners[1:]))[owners[:-1] == owners[1:]]
    steps = steps[steps[:, 0] != steps[:, 1]]
    if len(steps) == 0:
        return [], 0
    steps = _close_gaps(places, steps)
    steps = _insert_touching(places, steps)
    if crossings == "leave":
        return _assemble(roads, places, steps), 0
    at_grade = np.array([not (road.off_grade or road.road_type in FREEWAYS | RAMPS) for road in roads])
    pairs, spots = _find_crossings(places, steps, at_grade)
    if crossings == "judge" and len(spots) <= _BRIDGE_SHARE * np.count_nonzero(_degrees(places, steps) > 3):
        return _assemble(roads, places, steps), len(spots)
    if len(spots):
        added, numbers = _merge_points(spots)
        vertices = np.repeat(len(places) + numbers, 2)
        places = np.vstack((places, added))
        steps = _insert(places, steps, pairs.ravel(), vertices)
    return _assemble(roads, places, steps), 0


def _merge_points(points: Points) -> tuple[Points, Indices]:
    """Return the distinct places among some points, and each point's place."""
    distinct, inverse = np.unique(points[:, 0] + 1j * points[:, 1], return_inverse=True)
    places = np.column_stack((distinct.real, distinct.imag))
    labels = group_labels(len(places), KDTree(places).query_pairs(_TOUCHING_M, output_type="ndarray"))
    # The points of a finely drawn curve each touch the next, and must not all become one.
    drift_m = np.linalg.norm(places - places[np.unique(labels, return_index=True)[1]][labels], axis=1)
    strung_out = np.isin(labels, labels[drift_m > _GAP_M])
    labels[strung_out] = len(places) + np.flatnonzero(strung_out)
    _, firsts, labels = np.unique(labels, return_index=True, return_inverse=True)
    return places[firsts], labels[inverse]


def _distinct(steps: Steps) -> tuple[Indices, Indices]:
    """Return the first of each set of equal steps, in order, and for each step the first equal to it."""
    keys = steps[:, :2].min(axis=1) * (steps[:, :2].max(initial=0) + 1) + steps[:, :2].max(axis=1)
    _, firsts, inverse = np.unique(keys, return_index=True, return_inverse=True)
    return np.sort(firsts), firsts[inverse]


def _degrees(places: Points, steps: Steps) -> Indices:
    """Return how many distinct steps meet at each vertex."""
    return np.bincount(steps[_distinct(steps)[0], :2].ravel(), minlength=len(places))


def _close_gaps(places: Points, steps: Steps) -> Steps:
    """Move each loose end onto the nearest vertex of another line, if there is one close by."""
    loose = np.flatnonzero(_degrees(places, steps) == 1)
    owner = np.full(len(places), -1)
    for column in (0, 1):
        owner[steps[::-1, column]] = steps[::-1, 2]
    moves = []
    for end, near in zip(loose, KDTree(places).query_ball_point(places[loose], _GAP_M), strict=True):
        if others := [vertex for vertex in near if owner[vertex] not in (owner[end], -1)]:
            moves.append((end, others[np.linalg.norm(places[others] - places[end], axis=1).argmin()]))
    labels = group_labels(len(places), np.array(moves, dtype=np.int64).reshape(-1, 2))
    # Each group gathers at a vertex that was not loose, if it has one.
    target = np.empty(labels.max() + 1, dtype=np.int64)
    target[labels] = np.arange(len(places))
    firm = np.setdiff1d(np.arange(len(places)), loose)
    target[labels[firm]] = firm
    moved = np.column_stack((target[labels[steps[:, :2]]], steps[:, 2]))
    return np.asarray(moved[moved[:, 0] != moved[:, 1]])


def _insert_touching(places: Points, steps: Steps) -> Steps:
    """Put into each step the vertices that lie on it, and the loose ends that stop just short of it."""
    if len(steps) == 0:
        return steps
    firsts = _distinct(steps)[0]
    degrees = _degrees(places, steps)
    used = np.flatnonzero(degrees)
    reach_m = np.where(degrees[used] == 1, _GAP_M, _TOUCHING_M)
    tree = shapely.STRtree(shapely.linestrings(places[steps[firsts, :2]]))
    found, hit = tree.query(shapely.points(places[used]), predicate="dwithin", distance=reach_m)
    vertices, hit = used[found], firsts[hit]
    share = _share_along(places, steps[hit], vertices)
    is_inner = (share > 0) & (share < 1) & (steps[hit, :2] != vertices[:, None]).all(axis=1)
    return _insert(places, steps, hit[is_inner], vertices[is_inner])


def _find_crossings(places: Points, steps: Steps, at_grade: NDArray[np.bool_]) -> tuple[Indices, Points]:
    """Return the pairs of steps of ordinary roads that cross with no vertex, and where they do."""
    firsts = _distinct(steps)[0]
    firsts = firsts[at_grade[steps[firsts, 2]]]
    lines = shapely.linestrings(places[steps[firsts, :2]])
    one, other = shapely.STRtree(lines).query(lines)
    apart = (steps[firsts[one], :2, None] != steps[firsts[other], None, :2]).all(axis=(1, 2))
    one, other = one[apart & (one < other)], other[apart & (one < other)]
    crossing = shapely.crosses(lines[one], lines[other])
    one, other = one[crossing], other[crossing]
    spots = shapely.centroid(shapely.intersection(lines[one], lines[other]))
    return firsts[np.column_stack((one, other))], shapely.get_coordinates(spots)


def _share_along(places: Points, steps: Steps, vertices: Indices) -> NDArray[np.float64]:
    """Return how far along its step each vertex lies, from 0 at the start to 1 at the end."""
    origin = places[steps[:, 0]]
    along = places[steps[:, 1]] - origin
    return np.asarray(((places[vertices] - origin) * along).sum(axis=1) / (along**2).sum(axis=1))


def _insert(places: Points, steps: Steps, cut: Indices, vertices: Indices) -> Steps:
    """Put each vertex into its step in `cut`, and into the copies of that step that other lines have."""
    first_equal = _distinct(steps)[1]
    by_original = np.argsort(first_equal, kind="stable")
    low, high = (np.searchsorted(first_equal[by_original], cut, side=side) for side in ("left", "right"))
    copies = [by_original[start:stop] for start, stop in zip(low, high, strict=True)]
    cut, vertices = np.concatenate([cut[:0], *copies]), np.repeat(vertices, high - low)

    every = np.arange(len(steps))
    step = np.r_[every, cut, every]
    vertex = np.r_[steps[:, 0], vertices, steps[:, 1]]
    share = np.r_[
        np.full(len(steps), -1.0), _share_along(places, steps[cut], vertices), np.full(len(steps), 2.0)
    ]
    order = np.lexsort((share, step))
    step, vertex = step[order], vertex[order]
    is_step = (step[:-1] == step[1:]) & (vertex[:-1] != vertex[1:])
    return np.asarray(np.column_stack((vertex[:-1], vertex[1:], steps[step[1:], 2]))[is_step])


def _assemble(roads: Sequence[Road], places: Points, steps: Steps) -> list[Road]:
    """Return the runs of each line's steps from one junction to the next."""
    if len(steps) == 0:
        return []
    degrees = _degrees(places, steps)
    firsts, first_equal = _distinct(steps)
    # A street saved as two opposite one-way lines is one two-way street.
    is_oneway = np.array([road.oneway for road in roads])[steps[:, 2]]
    opposed = np.zeros(len(steps), dtype=bool)
    opposed[first_equal[is_oneway & (steps[:, 0] != steps[first_equal, 0])]] = True
    steps, opposed = steps[firsts], (opposed & is_oneway)[firsts]

    goes_on = (steps[1:, 0] == steps[:-1, 1]) & (steps[1:, 2] == steps[:-1, 2]) & (degrees[steps[1:, 0]] == 2)
    starts = np.flatnonzero(np.r_[True, ~goes_on | (opposed[1:] != opposed[:-1])])
    stops = np.r_[starts[1:], len(steps)]
    vertices = np.insert(steps[:, 1], starts, steps[starts, 0])
    lines = shapely.linestrings(
        places[vertices], indices=np.repeat(np.arange(len(starts)), stops - starts + 1)
    )
    ends = np.column_stack((steps[starts, 0], steps[stops - 1, 1]))
    nodes = np.unique(ends, return_inverse=True)[1].reshape(-1, 2).tolist()
    pieces = []
    for line, first, (start, end) in zip(lines, starts, nodes, strict=True):
        road = replace(roads[steps[first, 2]], line=line, start=str(start), end=str(end))
        if opposed[first]:
            road = replace(road, oneway=False, back_speed_m_s=road.speed_m_s, back_lanes=road.lanes)
        pieces.append(road)
    return pieces
