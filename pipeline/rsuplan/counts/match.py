"""Finding the road and the direction that each count was taken on.

**A point** goes to the likeliest edge near it. An edge is possible if it runs in the count's direction,
where the count has one, and is within reach: 75 m if their street names agree, 40 m if a name is unknown,
and 20 m if the names differ. The reach is shorter past a dead end, since such a count is probably on a part
of the road that the map lacks. Of the possible edges, the one with the lowest penalty wins. That is its
distance in metres, plus extra metres if its name is unknown or differs, if the count's volume is odd for
its kind of road, and if it runs askew of the count's direction.

**A point on a junction, with a direction**, counts the traffic that enters there. The directions counted at
one junction are paired with its approaches as an assignment problem, so that each gets its own.

**A line** is sampled every 30 m, and each sample is matched as a point, to edges that are parallel to the
line. It is left unmatched unless a third of its samples find a road.

**Street names** agree if an agency and a map mean the same street, as with "10TH STREET NW" and "10th St NW".
A count that gives a road's number, such as "A12" or "IH0045", agrees with the roads that the map numbers so.
"""

import re
import unicodedata
from collections.abc import Iterator
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely
from scipy.optimize import linear_sum_assignment

from rsuplan.counts.roads import RoadArrays
from rsuplan.kernels.arrays import Bools, Floats, Ints
from rsuplan.streets.roads import PARALLEL, headings, piece_middles

_KINDS = {
    word: words[0]
    for words in map(
        str.split,
        (
            *("street st str strasse", "avenue ave av avenida", "road rd", "boulevard blvd bd", "drive dr"),
            *("lane ln", "place pl", "circle cir", "court ct", "terrace ter", "square sq", "highway hwy"),
            *("parkway pkwy pky", "freeway fwy frwy", "expressway expy expwy", "bridge brg"),
        ),
    )
    for word in words
}
_QUARTERS = {"ne", "nw", "se", "sw", "northeast", "northwest", "southeast", "southwest"}
_SIDES = {"north": "n", "east": "e", "south": "s", "west": "w"}
# The system of numbers that each word stands for. The A12 is not the B12, but any may be called a route.
_SYSTEMS = (
    dict.fromkeys(("i", "ih", "interstate"), "i")
    | dict.fromkeys(("sh", "sr", "state"), "state")
    | dict.fromkeys(("route", "rte", "rt"), "")
    | {word: word for word in ("us", "fm", "a", "b", "m")}
)
# Any other number, such as "D 906", "RN7" or "TX 288". "W 42nd" is a street.
_NUMBER = re.compile(r"(?:r(?=[nd]))?([a-z]{0,3})[\s-]*0*([1-9]\d{0,4})")
_BETWEEN_STREETS = re.compile(r"[/&@;]| (?:and|at) ", re.IGNORECASE)


class Likeness(IntEnum):
    """Whether two names mean the same street. A road's number says nothing about its name."""

    SAME = 0
    UNKNOWN = 1
    OTHER = 2


class _Name(NamedTuple):
    core: tuple[str, ...]
    kind: str
    is_number: bool


def streets_in(text: str) -> list[str]:
    """Return the streets that a text names, of which a junction has several."""
    return [part for part in _BETWEEN_STREETS.split(text) if _parse(part).core]


@lru_cache(maxsize=1 << 16)
def likeness(counted: str, mapped: str) -> Likeness:
    """Compare a count's street, or any street of its junction, with a road's name."""
    pairs = [(_parse(one), _parse(other)) for one in streets_in(counted) for other in streets_in(mapped)]
    return min((_compare(*pair) for pair in pairs), default=Likeness.UNKNOWN)


@lru_cache(maxsize=1 << 16)
def has_number(counted: str, numbers: str) -> bool:
    """Whether a count's street is one of a road's numbers, which are written as OpenStreetMap's `ref`."""
    ours, theirs = (
        list(filter(None, map(_number, _BETWEEN_STREETS.split(text)))) for text in (counted, numbers)
    )
    return any(_compare(one, other) == Likeness.SAME for one in ours for other in theirs)


def is_street(typed: str, mapped: str) -> bool:
    """Whether a road's name is a street that a user typed. "Main St" is all of it, and "N Main St" a part."""

    def bearings(name: str) -> set[str]:
        words = set(re.findall(r"[\w'’]+", name.lower())) & {*_SIDES, *_SIDES.values(), *_QUARTERS}
        return {re.sub("orth|outh|ast|est", "", word) for word in words}

    return likeness(typed, mapped) == Likeness.SAME and bearings(typed) <= bearings(mapped)


def is_number(street: str) -> bool:
    """Whether a count gives its road's number, and no name."""
    streets = streets_in(street)
    return bool(streets) and all(_parse(part).is_number for part in streets)


def _number(text: str) -> _Name | None:
    if (name := _parse(text)).is_number:
        return name
    if not (found := _NUMBER.fullmatch(text.strip().lower())):
        return None
    # Two letters are a state's, as in "TX 288", or another country's word for the same.
    return _Name((found[2],), "state" if len(found[1]) > 1 else found[1], is_number=True)


def _compare(one: _Name, other: _Name) -> Likeness:
    if one.is_number != other.is_number:
        return Likeness.UNKNOWN
    if one.core == other.core:  # 5th Street may cross 5th Avenue
        return Likeness.UNKNOWN if one.kind and other.kind and one.kind != other.kind else Likeness.SAME
    return Likeness.UNKNOWN if one.is_number else Likeness.OTHER  # one road may have two numbers


@lru_cache(maxsize=1 << 16)
def _parse(name: str) -> _Name:
    text = "".join(c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c))
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b|['’]", "", text)
    text = re.sub(r"(?<=\w\w\w)(strasse|str)\b", r" \1", text)
    words = [_SIDES.get(word, word.lstrip("0") or "0") for word in re.findall(r"\d+|[^\W\d_]+", text)]
    kinds = [_KINDS[word] for word in words if word in _KINDS]
    core = [word for word in words if word not in _KINDS and word not in _QUARTERS]
    numbers = [word for word in core if word.isdigit()]
    if numbers and ((systems := [_SYSTEMS[word] for word in core if word in _SYSTEMS]) or "highway" in kinds):
        return _Name((numbers[0],), next(filter(None, systems), ""), is_number=True)
    if not kinds and len("".join(core)) <= 2 and text.isascii():  # a class, such as Britain's "U"
        core = []
    # "N Main St" is Main Street, but "N St" is a street's whole name.
    core = [word for word in core if word not in _SIDES.values()] or core[:1]
    return _Name(tuple(core), kinds[-1] if kinds else "", is_number=False)


# By `Likeness`: how far a road may be from its count, how far its end may be, and what its name adds to
# that distance when roads compete.
_REACH_M = np.array([75.0, 40.0, 20.0])
_REACH_BEYOND_END_M = np.array([30.0, 10.0, 5.0])
_NAME_PENALTY_M = np.array([0.0, 25.0, 50.0])
_FREEWAY_REACH_M = 100.0
_LINE_REACH_M = 25.0
_LINE_STEP_M = 30.0
# Vehicles a day, in both directions, that are unusual for a kind of road; and what each doubling adds.
_MOST_ON_A_STREET, _MOST_ON_A_FAST_ROAD, _LEAST_ON_A_FREEWAY = 35_000, 60_000, 20_000
_FAST_M_S = 15.0
_VOLUME_PENALTY_M = 40.0
_SAME_DIRECTION = 0.45  # the cosine of 63 degrees, since a compass word is rough
_AT_JUNCTION_M, _AT_NAMED_JUNCTION_M = 15.0, 40.0

_COLUMNS = ["count", "edge", "along_m", "likeness"]


def match_places(counts: pd.DataFrame, roads: RoadArrays) -> pd.DataFrame:
    """Return the places where counts lie: one for a point, and one about every 30 m for a line.

    Args:
        counts: Rows with a `shape`, a `street`, a `bearing` (NaN for both directions) and `veh_day`.
        roads: The network.

    Returns:
        One row for each place: `count` is the count's row number, `edge` the road that it lies on,
        `along_m` how far along that edge, and `likeness` how well their street names agree.
    """
    shapes = counts["shape"].to_numpy()
    near = shapely.dwithin(shapes, roads.outline, _FREEWAY_REACH_M)
    is_point = near & (shapely.get_dimensions(shapes) == 0)
    points = np.flatnonzero(is_point)
    approaches, at_junction = _approaches(counts, points, roads)
    points = points[~np.isin(points, at_junction)]
    return pd.concat(
        [
            approaches,
            _likeliest_edges(counts, points, shapely.centroid(shapes[points]), None, roads),
            _along_lines(counts, np.flatnonzero(near & ~is_point), roads),
        ],
        ignore_index=True,
    ).astype({"count": int, "edge": int, "along_m": float, "likeness": int})


def _likeliest_edges(
    counts: pd.DataFrame, count_rows: Ints, points: Floats, axes: Floats | None, roads: RoadArrays
) -> pd.DataFrame:
    """Return the possible edge with the lowest penalty for each point that has one.

    `count_rows` gives the count of each point. For the samples of a line, `axes` gives its direction there.
    """
    probes, edges = roads.tree.query(points, predicate="dwithin", distance=_FREEWAY_REACH_M)
    rows, lines = counts.iloc[count_rows[probes]], roads.lines[edges]
    apart_m = shapely.distance(points[probes], lines)
    along_m = shapely.line_locate_point(lines, points[probes])
    names = _likeness(rows["street"], edges, roads)
    # Beside a road that has the count's number, one that lacks it is another road.
    is_numbered = (
        (names == Likeness.SAME) & (roads.numbers[edges] != "") & (apart_m <= _REACH_M[Likeness.SAME])
    )
    is_numbered[is_numbered] = list(
        map(has_number, rows["street"][is_numbered], roads.numbers[edges[is_numbered]])
    )
    names[(names == Likeness.UNKNOWN) & np.isin(probes, probes[is_numbered])] = Likeness.OTHER
    veh_day = rows["veh_day"].to_numpy()

    reach_m = _REACH_M[names] if axes is None else np.minimum(_REACH_M[names], _LINE_REACH_M)
    # A freeway's count may be drawn in its median, or beside it. Its local name is often not its number.
    reach_m[roads.is_freeway[edges] & ((veh_day > _MOST_ON_A_FAST_ROAD) | (names == Likeness.SAME))] = (
        _FREEWAY_REACH_M
    )
    dead_ends = roads.legs[roads.ends[edges]] == 1
    beyond = (dead_ends[:, 0] & (along_m <= 0)) | (dead_ends[:, 1] & (along_m >= roads.lengths_m[edges]))
    possible = apart_m <= np.where(beyond, _REACH_BEYOND_END_M[names], reach_m)

    penalty_m = apart_m + _NAME_PENALTY_M[names] + _volume_penalty_m(veh_day, edges, roads)
    along_m = roads.clear_of_junctions(edges, along_m)
    ahead = roads.headings(edges, along_m)
    agreement = np.nan_to_num((ahead * _vectors(rows["bearing"].to_numpy())).sum(axis=1), nan=1)
    possible &= agreement > _SAME_DIRECTION
    if axes is not None:
        possible &= np.abs((ahead * axes[probes]).sum(axis=1)) > PARALLEL
    found = pd.DataFrame(
        dict(zip(_COLUMNS, (count_rows[probes], edges, along_m, names), strict=True)),
    ).assign(probe=probes, penalty_m=(penalty_m + 10 * (1 - agreement)).round(3))
    return found[possible].sort_values(["probe", "penalty_m", "edge"]).drop_duplicates("probe")[_COLUMNS]


def _along_lines(counts: pd.DataFrame, count_rows: Ints, roads: RoadArrays) -> pd.DataFrame:
    """Match the counts that are lines, by samples along the part of each that is on the map."""
    near_map = shapely.buffer(roads.outline, _LINE_REACH_M)
    parts, of_part = shapely.get_parts(
        shapely.intersection(counts["shape"].to_numpy()[count_rows], near_map), return_index=True
    )
    part, along_m = piece_middles(parts, np.ceil(shapely.length(parts) / _LINE_STEP_M).astype(int))
    points, count_rows = shapely.line_interpolate_point(parts[part], along_m), count_rows[of_part[part]]
    found = _likeliest_edges(counts, count_rows, points, headings(parts[part], along_m), roads)
    # A road that the map lacks may run beside one that it has for a little way.
    tried, matched = (np.bincount(each, minlength=len(counts)) for each in (count_rows, found["count"]))
    return found[(3 * matched >= tried)[found["count"]]]


def _approaches(counts: pd.DataFrame, points: Ints, roads: RoadArrays) -> tuple[pd.DataFrame, list[int]]:
    """Match the counts that have a direction and lie on a junction, and return which those are."""
    directed = counts.iloc[points].assign(count=points).dropna(subset="bearing")
    junctions = np.flatnonzero(roads.legs > 2)
    tree = shapely.STRtree(roads.junction_points[junctions])
    rows: list[tuple[int, int, float, int]] = []
    at_junction: list[int] = []
    for (_, street), group in directed.groupby([shapely.to_wkb(directed["shape"].to_numpy()), "street"]):
        point = group["shape"].iloc[0]
        reach_m = _AT_NAMED_JUNCTION_M if len(streets_in(street)) > 1 else _AT_JUNCTION_M
        _, apart_m = tree.query_nearest(point, max_distance=reach_m, return_distance=True)
        passing = roads.tree.query(point, predicate="dwithin", distance=_AT_JUNCTION_M)
        if len(apart_m) and not roads.is_freeway[passing].any():
            # Where divided roads cross, several junctions make up one.
            cluster = junctions[tree.query(point, predicate="dwithin", distance=apart_m[0] + _AT_JUNCTION_M)]
            inside = np.isin(roads.ends, cluster)
            rows += _assign(group, np.flatnonzero(inside[:, 1] & ~inside[:, 0] & (roads.lanes > 0)), roads)
            at_junction += group["count"].tolist()
    return pd.DataFrame(rows, columns=_COLUMNS), at_junction


def _assign(group: pd.DataFrame, edges: Ints, roads: RoadArrays) -> Iterator[tuple[int, int, float, int]]:
    """Give each direction that was counted at a junction an approach of its own, however skewed they are."""
    along_m = roads.clear_of_junctions(edges, roads.lengths_m[edges])
    bearings, of_count = np.unique(group["bearing"], return_inverse=True)
    agreement = _vectors(bearings) @ roads.headings(edges, along_m).T
    names = _likeness(pd.Series([group["street"].iloc[0]] * len(edges)), edges, roads)
    possible: Bools = agreement > _SAME_DIRECTION
    merit = np.where(possible, 1 + agreement - 0.25 * names, 0)
    for bearing, leg in zip(*linear_sum_assignment(merit, maximize=True), strict=True):
        if possible[bearing, leg]:
            for count in group["count"][of_count == bearing]:
                yield count, edges[leg], along_m[leg], names[leg]


def _likeness(streets: pd.Series, edges: Ints, roads: RoadArrays) -> Ints:
    pairs = zip(streets.tolist(), roads.names[edges].tolist(), roads.numbers[edges].tolist(), strict=True)
    return np.array(
        [
            Likeness.SAME if has_number(street, numbers) else likeness(street, name)
            for street, name, numbers in pairs
        ],
        np.int64,
    )


def _vectors(bearings: Floats) -> Floats:
    """Return compass bearings as unit vectors."""
    return np.column_stack([np.sin(np.radians(bearings)), np.cos(np.radians(bearings))])


def _volume_penalty_m(veh_day: Floats, edges: Ints, roads: RoadArrays) -> Floats:
    """Return the penalty that tells a freeway's count, by its size, from that of a street beside it."""
    veh_day = np.maximum(veh_day, 1)
    is_fast = (roads.speeds_m_s[edges] > _FAST_M_S) & ~roads.is_ramp[edges]
    too_many = veh_day / np.where(is_fast, _MOST_ON_A_FAST_ROAD, _MOST_ON_A_STREET)
    excess = np.where(roads.is_freeway[edges], _LEAST_ON_A_FREEWAY / veh_day, too_many)
    return np.asarray(_VOLUME_PENALTY_M * np.log2(np.clip(excess, 1, 8)))
