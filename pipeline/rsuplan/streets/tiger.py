"""Roads from the US Census Bureau's TIGER/Line files.

Today's are shapefiles: EDGES, which is cut at every node, and ROADS, which is not. The legacy files of 2006
and before are fixed-width RT1 records, with their shape points in RT2.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import shapely
from numpy.typing import NDArray

from rsuplan.errors import InputError
from rsuplan.files.frame import Box, reaches
from rsuplan.files.layers import companion
from rsuplan.progress import warn
from rsuplan.settings.road_types import ROAD_TYPES, SERVICE_ROADS
from rsuplan.streets.roads import SERVICE, Road, Streets, clean_name, lines_of

_Point = tuple[float, float]

_RT1_WIDTH = 228
_RT2_WIDTH = 208
_RECORD_START = re.compile(rb"(?:\xef\xbb\xbf)?[12][0-9 ]{13}[0-9]")
_NUMBER = re.compile(rb" *[+-]?[0-9]+ *")

# The old class codes (CFCC) after their letter, as today's (MTFCC): by both digits, else by the first.
_MTFCC = {
    "1": "S1100",
    "2": "S1200",
    "3": "S1200",
    "4": "S1400",
    "0": "S1400",
    "5": "S1500",
    "60": "S1400",
    "61": "S1400",
    "62": "S1400",
    "63": "S1630",
    "64": "S1640",
    "73": "S1730",
    "74": "S1740",
}
_OFF_GRADE = re.compile(r"[1-4][23679]")  # tunnel, underpass or bridge
_ROUTE_NUMBER = re.compile(r"(^I-|\b(Hwy|Rte|Rd|Loop|Spur|FM|RM)) ?([A-Z]+-?)?\d+[A-Z]?\b")
_SAME_LINE_M = 0.5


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
        _tiger_road(line, mtfcc, name, _digits(way), off_grade=passage in ("B", "T"), tunnel=passage == "T")
        for line, mtfcc, name, way, passage in zip(*columns, strict=True)
    ]
    return Streets(roads, "tiger", loose=not is_edges, planar=True)


def with_own_names(pieces: Sequence[Road], lines: Sequence[Road]) -> list[Road]:
    """Give each piece that goes by a route number, such as "US Hwy 1 Alt", its street's name if it has one.

    ROADS repeats a street for each of its names. The pieces were cut from those `lines`, and all are in
    metres. The number becomes the piece's `ref`.
    """
    renamed = list(pieces)
    numbered = [at for at, piece in enumerate(pieces) if _ROUTE_NUMBER.search(piece.name)]
    streets = [line for line in lines if line.name and not _ROUTE_NUMBER.search(line.name)]
    probes = shapely.line_interpolate_point(lines_of(pieces)[numbered, None], [0.25, 0.75], normalized=True)
    tree = shapely.STRtree(lines_of(streets))
    first, second = (
        set(zip(*tree.query(points, "dwithin", _SAME_LINE_M).tolist(), strict=True)) for points in probes.T
    )
    for row, street in sorted(first & second, reverse=True):  # of two names, the file's first
        piece = pieces[numbered[row]]
        renamed[numbered[row]] = replace(piece, name=streets[street].name, ref=piece.name)
    return renamed


def starts_as_record(head: bytes) -> bool:
    """Whether a file's first bytes are those of an RT1 or RT2 record."""
    return _RECORD_START.match(head) is not None


def read_legacy(path: Path, label: str, *, within: Box | None) -> Streets:
    """Return the roads of an RT1 file, shaped by the RT2 file beside it."""
    shape_path = companion(path, ".rt2")
    shapes = _shape_points(shape_path, f"{label[: -len(path.name)]}{shape_path.name}") if shape_path else {}
    roads = []
    for where, record in _records(path, label, b"1", _RT1_WIDTH):
        code = record[55:58].decode("latin-1").upper()
        mtfcc = _MTFCC.get(code[1:]) or _MTFCC.get(code[1])
        if code[0] not in "AP" or mtfcc is None:  # P is a provisional road
            continue
        chain = _number(record[5:15], where)
        ends = [_point(record[at : at + 19], where) for at in (190, 209)]
        if ends[0] is None or ends[1] is None:
            raise InputError(f"{where} has no coordinates. The file is damaged; fetch it again.")
        points = [ends[0], *shapes.get(chain, ()), ends[1]]
        lons, lats = zip(*points, strict=True)
        if reaches(lons, lats, within):
            parts = (record[17:19], record[19:49], record[49:53], record[53:55])
            name = b" ".join(parts).decode("latin-1")
            off_grade = _OFF_GRADE.fullmatch(code[1:]) is not None
            line = shapely.LineString(points)
            roads.append(
                _tiger_road(
                    line,
                    mtfcc,
                    name,
                    str(abs(chain)),
                    off_grade=off_grade,
                    tunnel=off_grade and code[2] in "26",
                )
            )
    if not shape_path:
        warn(f"{label} has no RT2 file beside it, so every road is taken to run straight between its ends.")
    return Streets(roads, "tiger", planar=True)


def _tiger_road(
    line: shapely.LineString, mtfcc: str, name: str, way: str, *, off_grade: bool, tunnel: bool
) -> Road:
    """Return a road of a TIGER class. TIGER gives no directions, speeds or lanes."""
    left_out = SERVICE if mtfcc in SERVICE_ROADS else ""
    return Road(line, mtfcc, clean_name(name), way, off_grade=off_grade, tunnel=tunnel, left_out=left_out)


def _digits(value: object) -> str:
    """Return a feature's id as digits, or "e" if it is no whole number."""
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


def _records(path: Path, label: str, kind: bytes, width: int) -> Iterator[tuple[str, bytes]]:
    """Yield where each record stands, for messages, and its bytes."""
    content = path.read_bytes().removeprefix(b"\xef\xbb\xbf").rstrip(b"\x1a")
    lines = content.splitlines()
    if len(lines) == 1 and len(lines[0]) % width == 0:  # some copies have no line ends
        lines = [lines[0][at : at + width] for at in range(0, len(lines[0]), width)]
    for number, line in enumerate(lines, start=1):
        record = line.rstrip()
        if not record:
            continue
        if not record.isascii() and (kind == b"1" and len(record) > width):
            # Saved again as UTF-8, which gave each accent a second byte and shifted the columns.
            record = record.decode("utf-8", errors="replace").encode("latin-1", errors="replace")
        where = f"{label}, line {number}"
        # An RT2 record may have blanks for its unused points, which editors trim.
        is_whole = len(record) == width or (kind == b"2" and len(record) in range(18, width, 19))
        if not record.startswith(kind) or not is_whole:
            raise InputError(
                f"{where} is not a TIGER type {kind.decode()} record of {width} characters. "
                "The file is damaged or cut off; fetch it again."
            )
        yield where, record


def _number(field: bytes, where: str) -> int:
    if not _NUMBER.fullmatch(field):
        shown = field.decode("latin-1").strip()
        raise InputError(
            f"{where} has {shown!r} where a number belongs. The file is damaged; fetch it again."
        )
    return int(field)


def _point(field: bytes, where: str) -> _Point | None:
    """Read a longitude and latitude in millionths of a degree. Blanks and zeros mean no point."""
    if not field.strip():
        return None
    lon, lat = _number(field[:10], where) / 1e6, _number(field[10:], where) / 1e6
    if abs(lon) > 180 or abs(lat) > 90:
        raise InputError(f"{where} has a point at {lon}, {lat}, which is not on Earth.")
    return (lon, lat) if lon or lat else None


def _shape_points(path: Path, label: str) -> dict[int, list[_Point]]:
    """Return the points between the ends of each chain in an RT2 file, by the chain's id."""
    rows: dict[int, dict[int, list[_Point]]] = defaultdict(dict)
    for where, record in _records(path, label, b"2", _RT2_WIDTH):
        points = []
        for at in range(18, _RT2_WIDTH, 19):
            if (point := _point(record[at : at + 19], where)) is None:
                break
            points.append(point)
        rows[_number(record[5:15], where)][_number(record[15:18], where)] = points
    return {chain: [point for at in sorted(parts) for point in parts[at]] for chain, parts in rows.items()}
