"""The table of links as bits, so that annealing can ask about one pair at a time."""

from typing import NamedTuple

import numpy as np

from rsuplan.kernels.arrays import Ints, Lists, starts_of
from rsuplan.kernels.compiled import inline_kernel, kernel
from rsuplan.model.nearby import index_points
from rsuplan.model.problem import Hearing


class LinkBits(NamedTuple):
    """Sites are ranked so that neighbours are close, and a row keeps only the words that span its links."""

    ranks: Ints
    spans: Ints
    """By row: where its words start and end, and where the word of rank 0 would be."""
    words: Ints


@inline_kernel
def relays_to(bits: LinkBits, row: int, site: int) -> int:
    """Return 1 if a row's unit can relay to a site, and else 0."""
    rank, span = np.uint64(bits.ranks[np.uint64(site)]), np.uint64(row)
    at = bits.spans[span, 2] + np.int64(rank >> np.uint64(6))
    if at < bits.spans[span, 0] or at >= bits.spans[span, 1]:
        return 0
    return int(bits.words[np.uint64(at)] >> np.int64(rank & np.uint64(63)) & 1)


@kernel
def _set_bits(links: Lists, bits: LinkBits) -> None:
    for row in range(len(bits.spans)):
        for site in links.values[links.starts[row] : links.starts[row + 1]]:
            bits.words[bits.spans[row, 2] + (bits.ranks[site] >> 6)] |= 1 << (bits.ranks[site] & 63)


def link_bits(hearing: Hearing) -> LinkBits:
    """Pack the links. Each row of a `Hearing` is in the order of these ranks, and holds its own site."""
    links, ranks = hearing.links, np.argsort(index_points(hearing.xy_m).points)
    firsts, lasts = (ranks[links.values[at]] >> 6 for at in (links.starts[:-1], links.starts[1:] - 1))
    starts = starts_of(lasts - firsts + 1)
    spans = np.column_stack([starts[:-1], starts[1:], starts[:-1] - firsts])
    bits = LinkBits(ranks, spans, np.zeros(starts[-1], np.int64))
    _set_bits(links, bits)
    return bits
