"""The decks of bridges. A raster of the bare earth would put their units and vehicles in the river.

A deck runs straight between its abutments, where it meets a road on land. At a fork the main road runs
straight on, and its ramps hang from it. Towards an end that meets no known road, the deck stays level. So
each node's height is a weighted mean of its neighbours', which is one linear system, and never below ground.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, product
from typing import Any, NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from scipy import sparse
from scipy.sparse.linalg import spsolve

from rsuplan.files.frame import Frame
from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.model.ground import Ground
from rsuplan.progress import warn
from rsuplan.settings.road_types import RAMPS
from rsuplan.streets.area import CUT_PREFIX
from rsuplan.streets.roads import group_labels, headings

_STRAIGHT_ON = -0.5  # the cosine between two arms that are one road passing through
_SIDE_WEIGHT = 1e-5  # a ramp bears on the main road only if nothing else holds that up
_BURIED_M, _IN_THE_AIR_M = 0.01, 3.0


class _Arm(NamedTuple):
    """A piece of bridge as it leaves a node."""

    far_node: int
    length_m: float
    heading: Floats
    way: str
    is_ramp: bool


def lay_decks(
    ground: Ground, streets: gpd.GeoDataFrame, others: gpd.GeoDataFrame | None, frame: Frame
) -> int:
    """Raise the ground under each bridge to its deck, and return the number of bridges.

    Args:
        ground: The grid, which is changed in place.
        streets: The study's roads.
        others: The map's other roads, among them the whole of those that the area cuts, if they are known.
        frame: Where the map lies, for warnings.
    """
    own_ways, roads = streets["way"][_is_bridge(streets)], streets
    if others is not None:
        is_cut = streets["start"].str.startswith(CUT_PREFIX) | streets["end"].str.startswith(CUT_PREFIX)
        roads = pd.concat([streets[~is_cut], others], ignore_index=True)
    is_bridge = _is_bridge(roads) & (roads.length > 0).to_numpy()
    bridges = roads[is_bridge]
    ends, nodes = _numbered_ends(bridges)
    parts = group_labels(len(nodes), ends)[ends[:, 0]]
    ours = np.unique(parts[bridges["way"].isin(own_ways)])
    if len(ours) == 0:
        return 0
    bridges = bridges[np.isin(parts, ours)]
    ends, nodes = _numbered_ends(bridges)

    lines, nodes_m = bridges.geometry.to_numpy(), np.empty((len(nodes), 2))
    for side in (0, -1):
        nodes_m[ends[:, side]] = shapely.get_coordinates(shapely.get_point(lines, side))
    meets_land = nodes.isin(roads.loc[~is_bridge, ["start", "end"]].to_numpy().ravel())
    decks_m, is_guess = _node_heights_m(bridges, ends, meets_land, ground.height_m(nodes_m))
    if is_guess.any():
        x, y = frame.to_map(nodes_m[is_guess][:1])[0]
        warn(
            f"the height of a bridge's deck is unknown at {x:.5f},{y:.5f}, since the map does not show where "
            "it comes to land. It is taken to stay level. Give a map and an area that hold both its ends."
        )
    for line, pair in zip(lines, ends, strict=True):
        _raise_under(ground, line, decks_m[pair])
    return len(ours)


def _is_bridge(roads: gpd.GeoDataFrame) -> Bools:
    # A tunnel that an earlier release saved counts too. Its ground is higher than its ends, and stays.
    return np.asarray(roads["off_grade"].to_numpy(bool) & ~np.asarray(roads.get("tunnel", False), bool))


def _numbered_ends(bridges: gpd.GeoDataFrame) -> tuple[Any, pd.Index]:
    """Return the numbers of each piece's two nodes, and the nodes' ids."""
    numbers, nodes = pd.factorize(bridges[["start", "end"]].to_numpy().ravel())
    return numbers.reshape(-1, 2), pd.Index(nodes)


def _node_heights_m(
    bridges: gpd.GeoDataFrame, ends: Any, meets_land: Bools, ground_m: Floats
) -> tuple[Floats, Bools]:
    """Return the deck's height at each node, and the nodes where that is only a guess."""
    count, arms_at = len(ground_m), _arms_by_node(bridges, ends)
    means, is_held = sparse.lil_array((count, count)), np.zeros(count, bool)
    for node, arms in arms_at.items():
        main = max(
            combinations(range(len(arms)), 2),
            key=lambda pair: _rank(*(arms[at] for at in pair)),
            default=(0,),
        )
        is_held[node] = meets_land[node] and (len(main) == 1 or not _rank(*(arms[at] for at in main))[0])
        shares = np.array([(1 if at in main else _SIDE_WEIGHT) / arm.length_m for at, arm in enumerate(arms)])
        for arm, share in zip(arms, shares / shares.sum(), strict=True):
            means[node, arm.far_node] += share

    # A bridge with no abutment rests on the highest ground under its nodes.
    parts, is_guess = group_labels(count, ends), np.zeros(count, bool)
    is_guess[_highest_of_each(parts, ground_m, among=~np.isin(parts, parts[is_held]))] = True
    is_held |= is_guess
    while True:
        system = sparse.eye_array(count) - sparse.diags_array(1.0 - is_held) @ means.tocsr()
        decks_m = np.atleast_1d(spsolve(system.tocsr(), ground_m * is_held))
        buried_m = np.where(is_held, 0, ground_m - decks_m)
        if len(deepest := _highest_of_each(parts, buried_m, among=buried_m > _BURIED_M)) == 0:
            break
        is_held[deepest] = True
    is_loose_end = ~meets_land & (np.bincount(ends.ravel()) == 1)
    return decks_m, is_guess | is_loose_end & (buried_m < -_IN_THE_AIR_M)


def _highest_of_each(parts: Ints, values: Floats, *, among: Bools) -> Ints:
    """Return the node with the highest value in each bridge that has any of some nodes."""
    return np.asarray(pd.Series(values)[among].groupby(parts[among]).idxmax(), np.int64)


def _arms_by_node(bridges: gpd.GeoDataFrame, ends: Any) -> dict[int, list[_Arm]]:
    lines, arms_at = bridges.geometry.to_numpy(), defaultdict(list)
    lengths_m, types = shapely.length(lines), bridges["road_type"]
    is_ramp = types.isin(RAMPS) | types.str.endswith("_link")
    for side, outwards in enumerate((headings(lines, 0 * lengths_m), -headings(lines, lengths_m))):
        arms = map(_Arm, ends[:, 1 - side], lengths_m, outwards, bridges["way"], is_ramp)
        for node, arm in zip(ends[:, side], arms, strict=True):
            arms_at[node].append(arm)
    return arms_at


def _rank(one: _Arm, other: _Arm) -> tuple[bool, int, bool, float]:
    """Order pairs of arms by how well they make the main road: first, by whether they run straight on."""
    cosine = float(one.heading @ other.heading)
    return cosine < _STRAIGHT_ON, -(one.is_ramp + other.is_ramp), one.way == other.way, -cosine


def _raise_under(ground: Ground, line: shapely.LineString, ends_m: Sequence[float]) -> None:
    """Raise the grid's points round a line to a deck that slopes evenly between two heights."""
    shares = np.linspace(0, 1, int(2 * line.length / ground.cell_m) + 2)
    xy_m = shapely.get_coordinates(line.interpolate(shares, normalized=True))
    cells = ((xy_m - (ground.west_m, ground.south_m)) // ground.cell_m).astype(int)[:, ::-1]
    deck_m = np.interp(shares, (0, 1), ends_m)
    for step in product((-1, 0, 1, 2), repeat=2):  # wide enough for the kerbs
        on_grid = ((cells + step >= 0) & (cells + step < ground.heights_m.shape)).all(axis=1)
        np.maximum.at(ground.heights_m, tuple((cells + step)[on_grid].T), deck_m[on_grid])
