"""The coverage rule: which segments get a unit's message within the delay bound T.

At time 0 the message is at every site that hears a unit. From there it takes the path of least delay, each
segment costing its delay d (see `eq1`). With t(v) the time at which it arrives at site v, the segment from u
to v is covered when

    min(t(u), t(v)) + d(u, v) <= T,   or when u and v both hear the same unit.

So a layout covers the union of what its units cover alone. `cover_sets` lists that for every possible unit,
for the solvers, and `coverage` applies the rule to one layout.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from rsuplan.kernels.arrays import Floats, Ints, Lists, spans
from rsuplan.kernels.compiled import inner_kernel, kernel
from rsuplan.kernels.lists import build_lists
from rsuplan.kernels.primitives import heap_pop, heap_push, trailing_zeros
from rsuplan.model.problem import (
    TOLERANCE,
    Coverage,
    CoverSets,
    Hearing,
    RoadGraph,
    checked_units,
    refuse_long_lists,
    require,
)

IN_RANGE = -1.0
"""The arrival at a site that hears a unit itself, as opposed to one reached over roads without delay."""


class _Adjacency(NamedTuple):
    """The road graph as adjacency lists: site s has the entries `starts[s]:starts[s + 1]`."""

    starts: Ints
    segments: Ints
    far_ends: Ints
    delay_s: Floats
    quickest_s: Floats
    """By site, the least delay of its segments."""


class _Scratch(NamedTuple):
    """Working memory for `_dijkstra`. Between searches no site has an arrival, and no bit is set."""

    reached: Ints
    arrival_s: Floats
    heap_keys: Floats
    heap_items: Ints
    segment_bits: Ints
    word_bits: Ints
    """Which words of `segment_bits` are in use. Reading both in order sorts a row for free."""


def cover_sets(
    graph: RoadGraph, hearing: Hearing, *, bound_s: float, weights: Floats | None = None
) -> CoverSets:
    """List the segments that each possible unit covers. Without weights, each segment counts 1.

    Raises InputError if a sample of the lists shows that together they would take more than 6 GB.
    """
    weights = np.ones(len(graph.delay_s)) if weights is None else np.asarray(weights, np.float64)
    require(weights.shape == graph.delay_s.shape, "Each segment needs one weight.")
    adjacency, limit_s, row_count = _adjacency(graph), _limit_s(bound_s), 2 * len(graph.xy_m)
    covered = build_lists(
        lambda: partial(_fill_cover_sets, hearing.hears, adjacency, _new_scratch(graph), limit_s),
        np.flatnonzero(np.diff(hearing.hears.starts)),
        row_count=row_count,
        longest=len(weights),
        check=refuse_long_lists,
    )
    return CoverSets(*covered, weights)


def coverage(graph: RoadGraph, hearing: Hearing, sites: Ints, kinds: Ints, *, bound_s: float) -> Coverage:
    """Return which segments a layout covers, and when. Every unit sends: links are not checked."""
    count, adjacency, scratch = len(graph.xy_m), _adjacency(graph), _new_scratch(graph)
    sites, kinds = checked_units(count, sites, kinds)
    within_one_range = np.zeros(len(graph.delay_s), np.bool_)
    last_unit = np.full(count, -1)
    for unit, row in enumerate((kinds * count + sites).tolist()):
        near = hearing.hears.row(row)
        last_unit[near] = unit
        places = spans(adjacency.starts, near)
        within_one_range[adjacency.segments[places[last_unit[adjacency.far_ends[places]] == unit]]] = True

    sources = np.flatnonzero(last_unit >= 0)
    scratch.reached[: len(sources)] = sources
    _dijkstra(adjacency, scratch, len(sources), _limit_s(np.inf))
    arrival_s = np.maximum(scratch.arrival_s, 0)[graph.ends].min(axis=1) + graph.delay_s
    arrival_s[within_one_range] = 0
    return Coverage(arrival_s <= _limit_s(bound_s), arrival_s)


def _adjacency(graph: RoadGraph) -> _Adjacency:
    near_ends = graph.ends.ravel()
    order = np.argsort(near_ends, kind="stable")
    starts = np.searchsorted(near_ends[order], np.arange(len(graph.xy_m) + 1))
    quickest_s = np.full(len(graph.xy_m), np.inf)
    np.minimum.at(quickest_s, near_ends, np.repeat(graph.delay_s, 2))
    segments, far_ends = (order // 2).astype(np.uint32), near_ends[order ^ 1].astype(np.uint32)
    return _Adjacency(starts.astype(np.uint32), segments, far_ends, graph.delay_s[segments], quickest_s)  # type: ignore[arg-type]


def _new_scratch(graph: RoadGraph) -> _Scratch:
    sites, segments = len(graph.xy_m), len(graph.delay_s)
    return _Scratch(
        reached=np.empty(sites + 1, np.int64),
        arrival_s=np.full(sites, np.inf),
        heap_keys=np.empty(2 * segments + 1),
        heap_items=np.empty(2 * segments + 1, np.int64),
        segment_bits=np.zeros(segments // 64 + 1, np.int64),
        word_bits=np.zeros(segments // 4096 + 1, np.int64),
    )


def _limit_s(bound_s: float) -> float:
    """Return the latest arrival that counts as within a delay bound."""
    require(bound_s >= 0, f"The delay bound is {bound_s}. Give 0 seconds or more.")
    # Finite, so that even an endless bound lets nothing cross a blocked segment.
    return min(bound_s + TOLERANCE, float(np.finfo(np.float64).max))


@kernel
def _fill_cover_sets(
    hears: Lists,
    adjacency: _Adjacency,
    scratch: _Scratch,
    limit_s: float,
    rows: Ints,
    sizes: Ints,
    elements: Ints,
) -> int:
    """Write the cover sets of `rows` while the buffer has room, and return how many were written."""
    count = 0
    for at in range(len(rows)):
        if count + len(adjacency.segments) // 2 > len(elements):
            return at
        sources = hears.values[hears.starts[rows[at]] : hears.starts[rows[at] + 1]]
        for place, site in enumerate(sources):
            scratch.reached[place] = site
        for place in range(_dijkstra(adjacency, scratch, len(sources), limit_s)):
            scratch.arrival_s[scratch.reached[place]] = np.inf
        sizes[at] = _drain_bits(scratch, elements, count) - count
        count += sizes[at]
    return len(rows)


@kernel
def _dijkstra(adjacency: _Adjacency, scratch: _Scratch, sources: int, limit_s: float) -> int:
    """Spread a message from the first `sources` sites of `scratch.reached`, and flag the segments covered.

    This is Dijkstra's algorithm, but sources skip the heap, and so do sites from which no segment can be
    crossed in time. Returns the number of sites reached.
    """
    reached, arrival_s = scratch.reached, scratch.arrival_s
    for at in range(sources):
        arrival_s[reached[at]] = IN_RANGE
    count, waiting, done = sources, 0, 0
    while done < sources or waiting > 0:
        is_source = done < sources
        if is_source:
            now_s, site = 0.0, reached[done]
            done += 1
        else:
            now_s, site = scratch.heap_keys[0], scratch.heap_items[0]
            waiting = heap_pop(scratch.heap_keys, scratch.heap_items, waiting)
            if now_s > arrival_s[site]:
                continue
        for at in range(adjacency.starts[site], adjacency.starts[site + 1]):
            far_end, then_s = adjacency.far_ends[at], now_s + adjacency.delay_s[at]
            if then_s <= limit_s or (is_source and arrival_s[far_end] == IN_RANGE):
                segment = np.int64(adjacency.segments[at])
                scratch.segment_bits[segment >> 6] |= 1 << (segment & 63)
                scratch.word_bits[segment >> 12] |= 1 << ((segment >> 6) & 63)
                if then_s + adjacency.quickest_s[far_end] <= limit_s and then_s < arrival_s[far_end]:
                    if arrival_s[far_end] == np.inf:
                        reached[count] = far_end
                        count += 1
                    arrival_s[far_end] = then_s
                    item = np.int64(far_end)
                    waiting = heap_push(scratch.heap_keys, scratch.heap_items, waiting, then_s, item)  # type: ignore[arg-type]
    return count


@inner_kernel
def _drain_bits(scratch: _Scratch, elements: Ints, count: int) -> int:
    """Move the flagged segments, in ascending order, to `elements[count:]`, and return the new count."""
    for group in range(len(scratch.word_bits)):
        while scratch.word_bits[group]:
            word = group * 64 + trailing_zeros(scratch.word_bits[group])
            scratch.word_bits[group] &= scratch.word_bits[group] - 1
            bits = scratch.segment_bits[word]
            scratch.segment_bits[word] = 0
            while bits:
                elements[count] = word * 64 + trailing_zeros(bits)
                count += 1
                bits &= bits - 1
    return count
