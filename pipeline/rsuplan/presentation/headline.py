"""The one figure that a layout is judged by, what it rests on, and what each further step of spending buys.

The terminal, the report, the pictures and the QGIS project all take their first figure from `headline`.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from rsuplan.model.layout import Layout
from rsuplan.presentation import wording


@dataclass(frozen=True)
class Basis:
    """What a run's figures rest on, each in a few words.

    Attributes:
        traffic: Whether the traffic was counted, assumed or the user's own.
        obstacles: What blocked radio in the planning: footprints, assumed blocks or nothing.
        ground: Whether the ground was real or flat.
        rechecked_among: For layouts planned on the disc, the obstacles of their second replay, if any.
    """

    traffic: str = "no traffic"
    obstacles: str = "no buildings"
    ground: str = "flat ground"
    rechecked_among: str = ""

    @property
    def words(self) -> str:
        """The basis as a sentence."""
        return f"Planned with {self.traffic}, {self.obstacles} and {self.ground}."


@dataclass(frozen=True)
class Headline:
    """The figure to go by for one layout.

    Attributes:
        share: The figure, from 0 to 1.
        counted: What it is a share of, such as "vehicles" or "road length".
        is_delivery: Whether it comes from a replay on unseen traffic. If not, it is the model's coverage.
        caveat: What must be shown wherever the figure is, such as "22.3% among buildings"; or "".
    """

    share: float
    counted: str
    is_delivery: bool = False
    caveat: str = ""

    @property
    def figure(self) -> str:
        """The share as a percentage."""
        return wording.percent(self.share)

    @property
    def subject(self) -> str:
        """What the figure measures, such as "vehicles warned" or "segments covered"."""
        return f"{self.counted} {'warned' if self.is_delivery else 'covered'}"

    @property
    def words(self) -> str:
        """The whole headline, such as "54.1% of vehicles warned (22.3% among buildings)"."""
        return f"{self.figure} of {self.subject}" + (f" ({self.caveat})" if self.caveat else "")

    def meaning(self, bound_s: float) -> str:
        """Say what the figure measures, with its time limit and the traffic that it was judged on."""
        within = f"{self.subject} within {wording.amount(bound_s)} s"
        return f"equipped {within}, on unseen traffic" if self.is_delivery else within


def headline(layout: Layout, replayed: Mapping[str, Any] | None, basis: Basis) -> Headline:
    """Return a layout's delivery if it has a row of the replay's figures, and else its coverage.

    A share of the training traffic flatters the layout that was fitted to it, so it never leads.
    """
    if replayed:
        in_sight = replayed.get("delivery_sight") if basis.rechecked_among else None
        caveat = "" if in_sight is None else f"{wording.percent(in_sight)} among {basis.rechecked_among}"
        return Headline(replayed["delivery"], "vehicles", is_delivery=True, caveat=caveat)
    if layout.objective == "vehicles_reached":
        return Headline(layout.covered / layout.segments, "segments")
    return Headline(wording.achieved(layout), wording.objective_words(layout))


@dataclass(frozen=True)
class SpendingStep:
    """What a layout costs and achieves beyond the next cheaper one.

    Attributes:
        cheaper: The layout that the step starts from.
        cost: The extra cost.
        points: The change in the headline, in percentage points. A dearer layout can deliver less.
    """

    cheaper: Layout
    cost: float
    points: float

    @property
    def buys(self) -> str:
        """The step in words, such as "+12.4 points for 6 more"."""
        return f"{round(self.points, 1) + 0:+.1f} points for {wording.amount(self.cost)} more"

    @property
    def point_cost(self) -> str:
        """The cost of each point gained, to two digits; "" if the step gains nothing."""
        return wording.amount(float(f"{self.cost / self.points:.2g}")) if self.points >= 0.05 else ""


def spending_steps(layouts: Iterable[Layout], headlines: Mapping[str, Headline]) -> dict[str, SpendingStep]:
    """Return, by layout name and from the cheapest up, the step to each layout from the next cheaper one.

    Of layouts that cost the same, the one with the best headline stands for them all.
    """
    ranked = sorted(layouts, key=lambda layout: (layout.cost, headlines[layout.name].share))
    by_cost = {round(layout.cost, 6): layout for layout in ranked}
    return {
        dearer.name: SpendingStep(
            cheaper,
            dearer.cost - cheaper.cost,
            100 * (headlines[dearer.name].share - headlines[cheaper.name].share),
        )
        for cheaper, dearer in pairwise(by_cost.values())
    }
