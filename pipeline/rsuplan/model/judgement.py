"""Judging a layout: the radio rule, the link rule and the coverage rule, applied in that order."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rsuplan.kernels.arrays import Bools, Ints
from rsuplan.model.coverage import coverage
from rsuplan.model.links import relay_tree
from rsuplan.model.problem import UNLINKED, Coverage, Hearing, RoadGraph
from rsuplan.model.radio import Radio


@dataclass(frozen=True, eq=False)
class Judgement:
    """Which of some units are linked, and what those cover. Each part is worked out when first asked for.

    Attributes:
        graph: The sites and segments.
        radio: The rule of who hears whom.
        sites: By unit, its site.
        kinds: By unit, CABLED or WIRELESS.
        bound_s: The time that a message may take.
        max_hops: The most wireless hops from a cabled unit, if there is a limit.
    """

    graph: RoadGraph
    radio: Radio
    sites: Ints
    kinds: Ints
    bound_s: float
    max_hops: int | None = None

    @cached_property
    def hearing(self) -> Hearing:
        """The sites that hear each of the units, and those that it can relay to."""
        return self.radio.hearing_of(self.graph.xy_m, self.sites, self.kinds, self.graph.masts)

    @cached_property
    def parents(self) -> Ints:
        """By unit, the unit that relays to it; NO_PARENT if it is cabled, and UNLINKED if none does."""
        return relay_tree(self.hearing, self.sites, self.kinds, self.max_hops)[1]

    @property
    def linked(self) -> Bools:
        """By unit, whether it is cabled or some relay chain reaches it."""
        return np.asarray(self.parents != UNLINKED)

    @property
    def sending(self) -> tuple[Ints, Ints]:
        """The sites and kinds of the linked units, which are the ones that send a warning."""
        return self.sites[self.linked], self.kinds[self.linked]

    @cached_property
    def coverage(self) -> Coverage:
        """The segments that the linked units cover, and when the message has crossed each."""
        return coverage(self.graph, self.hearing, *self.sending, bound_s=self.bound_s)

    def lacks_room(self, *, slack_m: float, margin_db: float) -> Bools:
        """Return, by unit, whether a link reaches it that is only just good enough.

        Such a link works as drawn, but not with this slack and margin, and no other chain has them either.
        """
        drawn = replace(self, radio=replace(self.radio, slack_m=0.0, link_margin_db=0.0))
        roomy = replace(self, radio=replace(self.radio, slack_m=slack_m, link_margin_db=margin_db))
        rows = self.kinds * len(self.graph.xy_m) + self.sites
        lacking = drawn.linked & ~roomy.linked
        for unit in np.flatnonzero(lacking):  # one that merely hangs on such a link does not count
            lacking[unit] = self.sites[unit] not in roomy.hearing.links.row(rows[drawn.parents[unit]])
        return lacking
