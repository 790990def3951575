"""How a message spreads from units over the roads: the cover set of each unit, and a layout's coverage."""

from typing import NamedTuple

import numpy as np

from rsuplan.errors import InputError
from rsuplan.kernels import heap
from rsuplan.kernels.arrays import Floats, Ints, spans
from rsuplan.kernels.bits import trailing_zeros
from rsuplan.kernels.compiled import in_threads, inner_kernel, kernel
from rsuplan.model.nearby import SiteIndex, index_sites, sites_in_range
from rsuplan.model.problem import (
    TOLERANCE,
    Coverage,
    CoverSets,
    RoadGraph,
    checked_ranges,
    checked_units,
    require,
)

MAX_ENTRIES = 1_500_000_000
"""The most entries in all cover sets together, at four bytes each."""
SAMPLED_ROWS = 256
ENTRIES_A_BATCH = 500_000
IN_RANGE = -1.0
"""The arrival at a site that hears a unit itself, as opposed to one reached over roads without delay."""


class Roads(NamedTuple):
    """The segments at each site. Those of site s are at `starts[s]:starts[s + 1]`."""

    starts: Ints
    segments: Ints
    far_ends: Ints
    delay_s: Floats
    quickest_s: Floats
    """By site, the least delay of its segments."""


class Flood(NamedTuple):
    """Working memory. Between floods no site has an arrival, and no bit is set."""

    reached: Ints
    arrival_s: Floats
    heap_keys: Floats
    heap_items: Ints
    segment_bits: Ints
    word_bits: Ints
    """Which words of `segment_bits` are in use. Reading both in order sorts a row for free."""


def _roads(graph: RoadGraph) -> Roads:
    near_ends = graph.ends.ravel()
    order = np.argsort(near_ends, kind="stable")
    starts = np.searchsorted(near_ends[order], np.arange(len(graph.xy_m) + 1))
    quickest_s = np.full(len(graph.xy_m), np.inf)
    np.minimum.at(quickest_s, near_ends, np.repeat(graph.delay_s, 2))
    segments, far_ends = (order // 2).astype(np.uint32), near_ends[order ^ 1].astype(np.uint32)
    return Roads(starts.astype(np.uint32), segments, far_ends, graph.delay_s[segments], quickest_s)  # type: ignore[arg-type]


def _new_flood(graph: RoadGraph) -> Flood:
    sites, segments = len(graph.xy_m), len(graph.delay_s)
    return Flood(
        reached=np.empty(sites + 1, np.int64),
        arrival_s=np.full(sites, np.inf),
        heap_keys=np.empty(2 * segments + 1),
        heap_items=np.empty(2 * segments + 1, np.int64),
        segment_bits=np.zeros(segments // 64 + 1, np.int64),
        word_bits=np.zeros(segments // 4096 + 1, np.int64),
    )


@kernel
def _flood(roads: Roads, flood: Flood, sources: int, limit_s: float) -> int:
    """Spread from the first `sources` sites of `flood.reached`; set the bits of the segments covered.

    This is Dijkstra's algorithm, but sources skip the heap, and so do sites from which no segment can be
    crossed in time. Returns the number of sites reached.
    """
    reached, arrival_s = flood.reached, flood.arrival_s
    for at in range(sources):
        arrival_s[reached[at]] = IN_RANGE
    count, waiting, done = sources, 0, 0
    while done < sources or waiting > 0:
        is_source = done < sources
        if is_source:
            now_s, site = 0.0, reached[done]
            done += 1
        else:
            now_s, site = flood.heap_keys[0], flood.heap_items[0]
            waiting = heap.pop(flood.heap_keys, flood.heap_items, waiting)
            if now_s > arrival_s[site]:
                continue
        for at in range(roads.starts[site], roads.starts[site + 1]):
            far_end, then_s = roads.far_ends[at], now_s + roads.delay_s[at]
            if then_s <= limit_s or (is_source and arrival_s[far_end] == IN_RANGE):
                segment = np.int64(roads.segments[at])
                flood.segment_bits[segment >> 6] |= 1 << (segment & 63)
                flood.word_bits[segment >> 12] |= 1 << ((segment >> 6) & 63)
                if then_s + roads.quickest_s[far_end] <= limit_s and then_s < arrival_s[far_end]:
                    if arrival_s[far_end] == np.inf:
                        reached[count] = far_end
                        count += 1
                    arrival_s[far_end] = then_s
                    waiting = heap.push(flood.heap_keys, flood.heap_items, waiting, then_s, np.int64(far_end))  # type: ignore[arg-type]
    return count


@inner_kernel
def _drain_bits(flood: Flood, elements: Ints, count: int) -> int:
    for group in range(len(flood.word_bits)):
        while flood.word_bits[group]:
            word = group * 64 + trailing_zeros(flood.word_bits[group])
            flood.word_bits[group] &= flood.word_bits[group] - 1
            bits = flood.segment_bits[word]
            flood.segment_bits[word] = 0
            while bits:
                elements[count] = word * 64 + trailing_zeros(bits)
                count += 1
                bits &= bits - 1
    return count


@kernel
def _fill_rows(
    index: SiteIndex,
    roads: Roads,
    flood: Flood,
    range_m: tuple[float, float],
    limit_s: float,
    rows: Ints,
    sizes: Ints,
    elements: Ints,
) -> int:
    """Write rows one after the other while any row would still fit, and return how many were written."""
    sites, count = len(index.sites), 0
    for at in range(len(rows)):
        if count + len(roads.segments) // 2 > len(elements):
            return at
        sources = sites_in_range(index, rows[at] % sites, range_m[rows[at] // sites], flood.reached)
        for place in range(_flood(roads, flood, sources, limit_s)):
            flood.arrival_s[flood.reached[place]] = np.inf
        sizes[at] = _drain_bits(flood, elements, count) - count
        count += sizes[at]
    return len(rows)


def _check_size(entries: float) -> None:
    if entries > MAX_ENTRIES:
        raise InputError(
            f"Listing what each possible unit covers would take about {entries * 4 / 1e9:,.1f} GB, and the "
            f"limit is {MAX_ENTRIES * 4 / 1e9:,.1f} GB. Use a tighter delay bound, shorter ranges or a "
            "smaller area."
        )


def build_cover_sets(
    graph: RoadGraph, range_m: tuple[float, float], bound_s: float, weights: Floats
) -> CoverSets:
    """List the segments that each possible unit covers."""
    index, roads = index_sites(graph.xy_m), _roads(graph)
    row_count = 2 * len(graph.xy_m)
    idle: list[tuple[Flood, Ints]] = []

    def fill(rows: Ints) -> tuple[Ints, Ints]:
        try:
            flood, buffer = idle.pop()
        except IndexError:
            flood, buffer = _new_flood(graph), np.empty(len(weights) + 2 * ENTRIES_A_BATCH, np.int32)
        sizes = np.zeros(len(rows), np.int64)
        done, parts = 0, [np.empty(0, np.int32)]
        while done < len(rows):
            left = sizes[done:]
            done += _fill_rows(index, roads, flood, range_m, _limit_s(bound_s), rows[done:], left, buffer)
            parts.append(buffer[: left.sum()].copy())
        idle.append((flood, buffer))
        return sizes, parts[-1] if len(parts) == 2 else np.concatenate(parts)

    sample = np.linspace(0, row_count - 1, min(SAMPLED_ROWS, row_count)).astype(np.int64)
    row_size = 1 + sum(fill(rows)[0].sum() for rows in np.array_split(sample, 16)) / max(len(sample), 1)
    _check_size(row_size * row_count)

    step = int(ENTRIES_A_BATCH / row_size) + 1
    batches = [np.arange(first, min(first + step, row_count)) for first in range(0, row_count, step)]
    starts = np.zeros(row_count + 1, np.int64)
    # Pages that are never written take no memory, so room to spare is free, unlike joining the batches.
    elements = np.empty(int(1.5 * row_size * row_count), np.int32)
    for rows, (sizes, part) in zip(batches, in_threads(fill, batches), strict=True):
        starts[rows + 1] = starts[rows[0]] + np.cumsum(sizes)
        end = starts[rows[-1] + 1]
        _check_size(end)
        if end > len(elements):
            elements.resize(int(1.25 * end), refcheck=False)
        elements[starts[rows[0]] : end] = part
    elements.resize(starts[-1], refcheck=False)
    return CoverSets(starts, elements, weights)


def _limit_s(bound_s: float) -> float:
    # Finite, so that even an endless bound lets nothing cross a blocked segment.
    return min(bound_s + TOLERANCE, float(np.finfo(np.float64).max))


def layout_coverage(
    graph: RoadGraph, sites: Ints, kinds: Ints, range_m: tuple[float, float], bound_s: float
) -> Coverage:
    """Spread the message from all units at once."""
    index, roads, flood = index_sites(graph.xy_m), _roads(graph), _new_flood(graph)
    heard = np.zeros(len(graph.xy_m), np.bool_)
    within_one_range = np.zeros(len(graph.delay_s), np.bool_)
    last_unit = np.full(len(graph.xy_m), -1)
    for unit, (site, kind) in enumerate(zip(sites.tolist(), kinds.tolist(), strict=True)):
        near = flood.reached[: sites_in_range(index, site, range_m[kind], flood.reached)]
        heard[near], last_unit[near] = True, unit
        places = spans(roads.starts, near)
        within_one_range[roads.segments[places[last_unit[roads.far_ends[places]] == unit]]] = True

    sources = np.flatnonzero(heard)
    flood.reached[: len(sources)] = sources
    _flood(roads, flood, len(sources), _limit_s(np.inf))
    arrival_s = np.maximum(flood.arrival_s, 0)[graph.ends].min(axis=1) + graph.delay_s
    arrival_s[within_one_range] = 0
    return Coverage(arrival_s <= _limit_s(bound_s), arrival_s)


def _checked_bound(bound_s: float) -> float:
    require(bound_s >= 0, f"The delay bound is {bound_s}. Give 0 seconds or more.")
    return float(bound_s)


def cover_sets(
    graph: RoadGraph, *, range_m: tuple[float, float], bound_s: float, weights: Floats | None = None
) -> CoverSets:
    """List the segments that each possible unit covers. Without weights, each segment counts 1.

    Raises InputError if a sample of the lists shows that together they would take more than 6 GB.
    """
    weights = np.ones(len(graph.delay_s)) if weights is None else np.asarray(weights, np.float64)
    require(weights.shape == graph.delay_s.shape, "Each segment needs one weight.")
    return build_cover_sets(graph, checked_ranges(range_m), _checked_bound(bound_s), weights)


def coverage(
    graph: RoadGraph, sites: Ints, kinds: Ints, *, range_m: tuple[float, float], bound_s: float
) -> Coverage:
    """Work out which segments these units cover, and when. All of them send: links are not checked."""
    sites, kinds = checked_units(len(graph.xy_m), sites, kinds)
    return layout_coverage(graph, sites, kinds, checked_ranges(range_m), _checked_bound(bound_s))
