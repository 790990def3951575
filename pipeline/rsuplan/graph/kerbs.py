"""Kerb sites: places where a pole can stand, at the corners of junctions and beside long roads.

Each corner between two roads, and each side of a road, is searched along a few rays from the centre line.
Its site is the nearest place that is OFF_LANES_M from every roadway and OFF_WALLS_M from any building. The
roadways are the network's lanes, and all roads of the map that the network lacks or the area cuts off.
A place a little farther is taken instead if only that one leaves a relay link its slack.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from rsuplan.graph.saved import SavedGraph
from rsuplan.kernels.arrays import Bools, Floats, starts_of
from rsuplan.model.obstacles import CLEARANCE_M, Obstacles, index_obstacles, keep_away
from rsuplan.settings.road_types import ROAD_TYPES
from rsuplan.settings.study import Study
from rsuplan.sumo.net import USUAL_LANE_WIDTH_M, Lanes

OFF_LANES_M = 1.0
OFF_WALLS_M = 1.5
ON_A_LANE_M = 0.3
"""A unit this near a lane counts as standing on it."""

_STEP_M = 0.5
_FARTHEST_M = 30.0
_DETOUR_M = 6.0  # how much farther from the centre a place may be, for the sake of slack
_RAY_SHARES = (0.5, 0.35, 0.65, 0.2, 0.8)  # of a corner's angle; the earlier wins a tie
_NARROWEST_CORNER = np.radians(25)
_MOST_CORNERS = 4
_HEADING_OVER_M = 15.0
_APART_M = 4.0  # nearer places are one site
_SITES_A_SEGMENT = 2.5  # links with a margin are shorter than the longest segment, so sites lie closer


def with_kerb_sites(
    graph: SavedGraph,
    edges: Sequence[Mapping[str, str]],
    lanes: Lanes,
    roadways: Sequence[Any],
    footprints: Any,
    streets: gpd.GeoDataFrame | None,
    study: Study,
) -> SavedGraph:
    """Return a road graph with its kerb sites added, and with the `half_width_m` of each segment.

    A kerb site has `kerb` set, and `beside` names the site whose corner or side it is, if any.

    Args:
        graph: The sites on the centre lines, and the segments.
        edges: Rows that pair each segment's id with those of its SUMO edges.
        lanes: The network's lanes.
        roadways: Arrays of polygons of the map's roads, which may be more than those lanes.
        footprints: The buildings to keep clear of.
        streets: The map's roads, which say where the tunnels are, or None if that is not known.
        study: The settings.
    """
    spacing_m = study.graph.max_segment_m / _SITES_A_SEGMENT
    wedges = pd.concat([_corners(graph), _sides(graph.segments, spacing_m)], ignore_index=True)
    polygons = np.concatenate([lane_surface(lanes), *roadways])
    searched = shapely.box(*graph.segments.total_bounds).buffer(2 * _FARTHEST_M)
    surface = index_obstacles(polygons[shapely.intersects(searched, polygons)])
    xy_m = _first_places(wedges, surface, index_obstacles(footprints), study.sites.slack_m).round(2)
    found = np.isfinite(xy_m[:, 0])
    sites = gpd.GeoDataFrame(wedges[found], geometry=shapely.points(xy_m[found]))
    sites = sites[~is_underground(sites[["x_m", "y_m"]].to_numpy(), streets)]
    first, second = sites.sindex.query(sites.geometry, predicate="dwithin", distance=_APART_M)
    sites = sites.drop(index=sites.index[np.unique(second[first < second])])
    kerbs = sites[["site_id", "signal", "beside", "geometry"]].assign(kerb=True)
    return replace(
        graph,
        sites=pd.concat([graph.sites.assign(kerb=False), kerbs], ignore_index=True),
        segments=graph.segments.assign(half_width_m=_half_widths_m(graph.segments, edges, lanes)),
    )


def is_on_a_lane(xy_m: Floats, lanes: Lanes) -> Bools:
    """Return which points lie on a lane, or within ON_A_LANE_M of one."""
    points, on_lane = shapely.points(xy_m), np.zeros(len(xy_m), np.bool_)
    reach_m = lanes.width_m / 2 + ON_A_LANE_M
    point, lane = lanes.index.query(points, predicate="dwithin", distance=reach_m.max())
    strips = shapely.buffer(lanes.line[lane], lanes.width_m[lane] / 2, cap_style="flat")
    on_lane[point[shapely.dwithin(points[point], strips, ON_A_LANE_M)]] = True
    return on_lane


def is_underground(xy_m: Floats, streets: gpd.GeoDataFrame | None) -> Bools:
    """Return which points on roads are in a tunnel: no road in the open is nearer to them, or as near."""
    underground = np.zeros(len(xy_m), np.bool_)
    if streets is None or len(xy_m) == 0:
        return underground
    # Streets that an earlier release saved do not tell a tunnel from a bridge.
    tunnels = streets["tunnel" if "tunnel" in streets else "off_grade"].to_numpy(bool)
    if not tunnels.any():
        return underground
    points = shapely.points(xy_m)
    point, road = streets.sindex.query(points, predicate="dwithin", distance=_APART_M)
    nearest_m = np.full((2, len(xy_m)), np.inf)
    np.minimum.at(
        nearest_m,
        (tunnels[road].astype(int), point),
        shapely.distance(points[point], streets.geometry.to_numpy()[road]),
    )
    return np.asarray(nearest_m[1] + _STEP_M < nearest_m[0])


def _half_widths_m(segments: gpd.GeoDataFrame, edges: Sequence[Mapping[str, str]], lanes: Lanes) -> Floats:
    """Return how far each segment's lanes reach from its line, on the wider side.

    The lanes of a two-way road lie to each side of the line, and those of a one-way road may straddle it.
    """
    by_lane = pd.DataFrame({"edge_id": lanes.edge_id, "line": lanes.line, "width_m": lanes.width_m})
    rows = pd.DataFrame(edges).merge(by_lane, on="edge_id")
    lines = segments.set_index("segment_id").geometry[rows["segment_id"]].to_numpy()
    points = shapely.line_interpolate_point(lines, np.array([[0.3], [0.5], [0.7]]), normalized=True)
    reach_m = rows["width_m"] / 2 + np.median(shapely.distance(points, rows["line"].to_numpy()), axis=0)
    # The far carriageway of a divided road does not make the near one wider.
    reach_m = reach_m.clip(upper=rows.groupby(["segment_id", "edge_id"])["width_m"].transform("sum"))
    widths_m = reach_m.groupby(rows["segment_id"]).max()
    return np.asarray(widths_m.reindex(segments["segment_id"]).fillna(0).round(1))


def mapped_surface(layers: Sequence[gpd.GeoDataFrame | None], study: Study) -> Any:
    """Return polygons of some layers' roads in the open, as wide as the network would build them."""
    if all(layer is None for layer in layers):
        return np.empty(0, object)
    roads = pd.concat(layers, ignore_index=True)
    roads = roads[~np.asarray(roads.get("tunnel", roads["off_grade"]), bool)]
    changes = {name: change.lanes for name, change in study.network.road_types.items() if change.lanes}
    usual = roads["road_type"].map({name: row.lanes for name, row in ROAD_TYPES.items()} | changes)
    ahead, back = (roads[name].astype(float).fillna(usual) for name in ("lanes", "back_lanes"))
    halves_m = (ahead + back * ~roads["oneway"].astype(bool)).to_numpy() * USUAL_LANE_WIDTH_M / 2
    lines = roads.geometry.to_numpy()
    # Where roads meet, a disc as wide as the second widest fills the outside of any bend.
    ends = pd.concat(
        pd.DataFrame(
            {"node": roads[side].to_numpy(), "half_m": halves_m, "point": shapely.get_point(lines, at)}
        )
        for side, at in (("start", 0), ("end", -1))
    )
    joints = ends.sort_values("half_m", ascending=False, kind="stable").groupby("node").nth(1)
    discs = shapely.buffer(joints["point"].to_numpy(), joints["half_m"].to_numpy(), quad_segs=2)
    return np.concatenate([shapely.buffer(lines, halves_m, cap_style="flat", quad_segs=2), discs])


def lane_surface(lanes: Lanes) -> Any:
    """Return polygons of a network's lanes, and of the area between the lanes' ends at each junction."""
    drawn = shapely.length(lanes.line) > 0
    lines, halves_m = lanes.line[drawn], lanes.width_m[drawn] / 2
    strips = shapely.buffer(lines, halves_m, cap_style="flat", join_style="mitre", mitre_limit=2)
    ends = np.concatenate([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    junctions = np.concatenate([lanes.from_junction[drawn], lanes.to_junction[drawn]])
    numbers = np.unique(junctions[junctions != ""], return_inverse=True)[1]
    order = np.argsort(numbers, kind="stable")
    hulls = shapely.convex_hull(shapely.multipoints(ends[junctions != ""][order], indices=numbers[order]))
    return np.concatenate([strips, hulls[shapely.get_dimensions(hulls) == 2]])


def _headings(lines: Any, from_m: Floats, to_m: Floats) -> Floats:
    """Return the angle of the step between two distances along each line, anticlockwise from the east."""
    start_m, end_m = (
        shapely.get_coordinates(shapely.line_interpolate_point(lines, at_m)) for at_m in (from_m, to_m)
    )
    return np.asarray(np.arctan2(*(end_m - start_m).T[::-1]))


def _corners(graph: SavedGraph) -> pd.DataFrame:
    """Return the wedges between the roads that leave each site: an apex, a first angle and a width."""
    lines = graph.segments.geometry.to_numpy()
    lengths_m = shapely.length(lines)
    step_m = np.minimum(_HEADING_OVER_M, lengths_m / 2)
    arms = pd.DataFrame(
        {
            "site": graph.ends.T.ravel(),
            "angle": np.concatenate(
                [_headings(lines, 0 * step_m, step_m), _headings(lines, lengths_m, lengths_m - step_m)]
            ),
        }
    ).sort_values(["site", "angle"], ignore_index=True)
    angles = arms.groupby("site")["angle"]
    arms["width"] = angles.shift(-1).fillna(angles.transform("first") + 2 * np.pi) - arms["angle"]
    # Straight ahead of a dead end the road may well go on, beyond the map. So no ray points past it.
    arms.loc[angles.transform("size") == 1, "width"] = np.pi / 2 / max(_RAY_SHARES)
    widest = arms.groupby("site")["width"].rank(method="first", ascending=False) <= _MOST_CORNERS
    arms = arms[widest & (arms["width"] >= _NARROWEST_CORNER)]
    parents = graph.sites.iloc[arms["site"]].set_index(arms.index)
    return arms[["angle", "width"]].assign(
        site_id=parents["site_id"] + "|kerb" + (arms.groupby("site").cumcount() + 1).astype(str),
        signal=parents["signal"],
        beside=parents["site_id"],
        x_m=parents.geometry.x,
        y_m=parents.geometry.y,
    )


def _sides(segments: gpd.GeoDataFrame, spacing_m: float) -> pd.DataFrame:
    """Return a wedge on either side of evenly spaced points along the segments longer than a spacing."""
    lengths_m = segments.length.to_numpy()
    counts = np.maximum(np.ceil(lengths_m / spacing_m - 1e-3).astype(int) - 1, 0)
    rows = np.repeat(np.arange(len(segments)), 2 * counts)
    numbers = np.arange(len(rows)) - starts_of(2 * counts)[rows]
    lines, along_m = segments.geometry.to_numpy()[rows], (numbers // 2 + 1) * (lengths_m / (counts + 1))[rows]
    x_m, y_m = shapely.get_coordinates(shapely.line_interpolate_point(lines, along_m)).T
    return pd.DataFrame(
        {
            "angle": _headings(lines, along_m * 0.99, along_m * 1.01) + np.pi * (numbers % 2),
            "width": np.pi,
            "site_id": [
                f"{name}|side{number + 1}"
                for name, number in zip(segments["segment_id"].to_numpy()[rows], numbers, strict=True)
            ],
            "signal": False,
            "beside": None,
            "x_m": x_m,
            "y_m": y_m,
        }
    )


def _first_places(wedges: pd.DataFrame, surface: Obstacles, walls: Obstacles, slack_m: float) -> Floats:
    """Return each wedge's place for a pole, or NaN where it has none."""
    angles = (wedges["angle"].to_numpy()[:, None] + wedges["width"].to_numpy()[:, None] * _RAY_SHARES).ravel()
    rays = np.column_stack([np.cos(angles), np.sin(angles)])
    apexes_m = wedges[["x_m", "y_m"]].to_numpy(float).repeat(len(_RAY_SHARES), axis=0)
    lengths_m, going = np.full(len(rays), np.inf), np.arange(len(rays))
    for length_m in np.arange(OFF_LANES_M, _FARTHEST_M, _STEP_M):
        tried_m = apexes_m[going] + length_m * rays[going]
        is_off_road = keep_away(surface, tried_m, OFF_LANES_M + 0.01)  # positions are rounded to centimetres
        lengths_m[going[is_off_road]] = length_m
        going = going[~is_off_road]

    places_m = apexes_m + np.minimum(lengths_m, _FARTHEST_M)[:, None] * rays
    lengths_m[~keep_away(walls, places_m, OFF_WALLS_M + 0.01)] = np.inf
    cramped = ~keep_away(walls, places_m, slack_m + CLEARANCE_M + 0.01)
    scores = (lengths_m + _DETOUR_M * cramped).reshape(len(wedges), len(_RAY_SHARES))
    best = np.arange(len(wedges)) * len(_RAY_SHARES) + scores.argmin(axis=1)
    return np.where(np.isfinite(lengths_m[best])[:, None], places_m[best], np.nan)
