"""TIGER/Line shapefiles: EDGES, which is cut at every node, and ROADS, which is not."""

from typing import Any

import geopandas as gpd
import numpy as np
import shapely
from numpy.typing import NDArray

from rsuplan.settings.road_types import ROAD_TYPES, SERVICE_ROADS
from rsuplan.stages.streets.roads import SERVICE, Road, Streets, clean_name


def tiger_road(line: shapely.LineString, mtfcc: str, name: str, way: str, *, off_grade: bool) -> Road:
    """Return a road of a TIGER class. TIGER gives no directions, speeds or lanes."""
    left_out = SERVICE if mtfcc in SERVICE_ROADS else ""
    return Road(line, mtfcc, clean_name(name), way, off_grade=off_grade, left_out=left_out)


def read_tiger(rows: gpd.GeoDataFrame) -> Streets:
    """Return the roads of a TIGER layer, whose column names are in lower case."""
    rows = rows[rows["mtfcc"].isin(ROAD_TYPES)]
    is_edges = "tlid" in rows
    lines = rows.geometry.to_numpy()
    if {"tnidf", "tnidt"} <= set(rows.columns) and len(rows):
        lines = _meet_at_node_ids(lines, rows[["tnidf", "tnidt"]].to_numpy().ravel())
    blank = [""] * len(rows)
    ways = rows.get("tlid", rows.get("linearid", blank))
    columns = (lines, rows["mtfcc"], rows.get("fullname", blank), ways, rows.get("passflg", blank))
    roads = [
        tiger_road(line, mtfcc, name, _digits(way), off_grade=passage in ("B", "T"))
        for line, mtfcc, name, way, passage in zip(*columns, strict=True)
    ]
    return Streets(roads, "tiger", loose=not is_edges, planar=True)


def _digits(value: object) -> str:
    text = str(value).removesuffix(".0")
    return text if text.isascii() and text.isdigit() else "e"


def _meet_at_node_ids(lines: NDArray[np.object_], ids: NDArray[Any]) -> Any:
    """Give the ends that share a TNID the very same coordinates.

    Nodes are later told apart by position, which also works across counties, whose ids need not agree.
    """
    points, owners = shapely.get_coordinates(lines, return_index=True)
    lasts = np.cumsum(np.bincount(owners)) - 1
    ends = np.column_stack((np.r_[0, lasts[:-1] + 1], lasts)).ravel()
    first_seen: dict[object, Any] = {}
    shared = np.array(
        [first_seen.setdefault(node, end) for node, end in zip(ids.tolist(), ends, strict=True)]
    )
    # An edited file may have blank ids, or lines that were split and kept the ids of the whole.
    is_near = np.abs(points[ends] - points[shared]).max(axis=1) < 5e-5
    points[ends[is_near]] = points[shared[is_near]]
    return shapely.linestrings(points, indices=owners)
