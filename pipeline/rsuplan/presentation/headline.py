"""The one figure that a layout is judged by, what it rests on, and what each further step of spending buys.

The terminal, the report, the pictures and the QGIS project all take their first figure from `headline`.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Self

from rsuplan.model.layout import Layout
from rsuplan.presentation import wording
from rsuplan.settings.objective import objective_labelled, objectives
from rsuplan.settings.preset import MEASURED_RANGE_M
from rsuplan.settings.study import Study

ASKED_FOR = {
    "must serve": "of the roads that must be served is covered",
    "hot spots covered": "of the segments near hot spots are covered",
    "warned at hot spots": "of the vehicles near hot spots are warned",
}
"""The headings of the figures for what the city asked for, each with the words that follow its share."""

_APART = 0.01  # headlines closer than this do not tell layouts apart
_MUCH = 0.02


@dataclass(frozen=True)
class Basis:
    """What a run's figures rest on, each in a few words.

    Attributes:
        traffic: Whether the traffic was counted, assumed or the user's own.
        obstacles: What blocked radio in the planning: footprints, assumed blocks or nothing.
        ground: Whether the ground was real or flat.
        rechecked_among: For layouts planned on the disc, the obstacles of their second replay, if any.
        vehicles_relay: Whether vehicles pass a warning on.
        leading: The study's choice of headline: "auto", "coverage" or "delivery".
        objective: The study's objective, which also judges a layout that a user placed.
    """

    traffic: str = "no traffic"
    obstacles: str = "no buildings"
    ground: str = "flat ground"
    rechecked_among: str = ""
    vehicles_relay: bool = True
    leading: str = "auto"
    objective: str = "coverage"

    @classmethod
    def of(cls, study: Study, traffic: str = "no traffic") -> Self:
        """Return the basis as far as a study's settings decide it."""
        return cls(
            traffic,
            vehicles_relay=study.delay.vehicles_relay,
            leading=study.export.headline,
            objective=study.placement.objective,
        )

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
        verb: What happened to that share: "covered", "warned" or "met".
        column: The column of the replay's figures that it comes from, or "" for the model's coverage.
        within: Its time limit in words, such as "within 10 s", or "".
        of_equipped: Whether only the vehicles that have a radio were counted.
        caveat: What must be shown wherever the figure is, such as "22.3% among buildings"; or "".
        second: Where coverage leads though there was a replay, the replay's figure.
        over_busiest: The points that it gains on a unit at each of the busiest junctions, for the same money.
        asked_for: The figures for what the city asked for, by their words, such as "must serve".
    """

    share: float
    counted: str
    verb: str = "covered"
    column: str = ""
    within: str = ""
    of_equipped: bool = False
    caveat: str = ""
    second: "Headline | None" = None
    over_busiest: float | None = None
    asked_for: tuple[tuple[str, float], ...] = ()

    @property
    def is_replayed(self) -> bool:
        """Whether the figure comes from a replay on unseen traffic, and not from the model."""
        return bool(self.column)

    @property
    def figure(self) -> str:
        """The share as a percentage."""
        return wording.percent(self.share)

    @property
    def subject(self) -> str:
        """What the figure measures, such as "vehicles warned" or "segments covered"."""
        return f"{self.counted} {self.verb}"

    @property
    def full_subject(self) -> str:
        """The subject with who was counted, such as "equipped vehicles warned"."""
        return f"equipped {self.subject}" if self.of_equipped else self.subject

    @property
    def conditions(self) -> str:
        """The figure's time limit and its traffic, such as "within 10 s, on unseen traffic"."""
        return ", ".join(filter(None, (self.within, "on unseen traffic" if self.is_replayed else "")))

    @property
    def meaning(self) -> str:
        """What the figure measures in full, to follow "Share of"."""
        return f"{self.full_subject} {self.conditions}"

    @property
    def words(self) -> str:
        """The whole headline, such as "54.1% of vehicles warned (22.3% among buildings)"."""
        return f"{self.figure} of {self.subject}" + (f" ({self.caveat})" if self.caveat else "")

    @property
    def gain(self) -> str:
        """What the layout gains on the busiest junctions, such as "+13.7 points"; "" if that is unknown."""
        return "" if self.over_busiest is None else f"{round(self.over_busiest, 1) + 0:+.1f} points"


def headline(layout: Layout, replayed: Mapping[str, Any] | None, basis: Basis) -> Headline:
    """Return the replay's figure for a layout's objective or, with no replay or on request, its coverage.

    A share of the training traffic flatters the layout that was fitted to it, so it never leads.
    """
    judged = _judged(layout, replayed, basis) if replayed else None
    lead = judged if judged and basis.leading != "coverage" else replace(_covered(layout), second=judged)
    hot_spots = {"hot spots covered": layout.hot_spot_share}
    if replayed and lead.is_replayed and replayed.get("delivery_hot_spots") is not None:
        hot_spots = {"warned at hot spots": replayed["delivery_hot_spots"]}
    asked_for = {"must serve": layout.must_serve_share, **hot_spots}
    return replace(
        lead, asked_for=tuple((name, share) for name, share in asked_for.items() if share is not None)
    )


def _judged(layout: Layout, replayed: Mapping[str, Any], basis: Basis) -> Headline:
    objective = objective_labelled(layout.objective)
    if not objective.needs_positions:
        objective = objectives()[basis.objective]
    columns = [name for name in objective.judged_by if replayed.get(name) is not None]
    if not columns or basis.leading == "delivery":
        objective, columns = objectives()["vehicles"], ["delivery"]
    column, (limit, words) = columns[0], objective.time_limit
    is_delivery, rival = column == "delivery", replayed.get(f"{column}_busiest")
    in_sight = replayed.get("delivery_sight") if basis.rechecked_among and is_delivery else None
    return Headline(
        replayed[column],
        objective.counted,
        objective.verb,
        column,
        within=words.format(wording.amount(layout.parameters[limit])) if limit in layout.parameters else "",
        of_equipped=is_delivery and basis.vehicles_relay,
        caveat="" if in_sight is None else f"{wording.percent(in_sight)} among {basis.rechecked_among}",
        over_busiest=None if rival is None else 100 * (replayed[column] - rival),
    )


def _covered(layout: Layout) -> Headline:
    """Return a layout's coverage. Where hot spots weigh on it, plain segments or length are counted."""
    share, counted = wording.achieved(layout), wording.objective_words(layout)
    if layout.objective == "segments" or objective_labelled(layout.objective).needs_positions:
        share, counted = layout.covered / layout.segments, "segments"
    elif layout.objective == "length" and layout.hot_spot_share is not None:
        share, counted = layout.length_share or 0, "road length"
    return Headline(share, counted, within=f"within {wording.amount(layout.parameters['delay_bound_s'])} s")


def all_headlines(
    layouts: Sequence[Layout], replayed: Mapping[str, Any], basis: Basis
) -> dict[str, Headline]:
    """Return each layout's headline by its name. Coverage is set beside that of any layout of `busiest`."""
    found = {layout.name: headline(layout, replayed.get(layout.name), basis) for layout in layouts}
    rivals = {
        each.budget: found[each.name] for each in layouts if each.algorithm == "busiest" and each.budget
    }
    for layout in layouts:
        if not (lead := found[layout.name]).is_replayed and layout.budget in rivals:
            found[layout.name] = replace(lead, over_busiest=100 * (lead.share - rivals[layout.budget].share))
    return found


def why_alike(layouts: Sequence[Layout], headlines: Mapping[str, Headline], study: Study) -> str:
    """Say that the headline cannot tell the layouts with a budget apart, why, and the way out; or ""."""
    compared = [layout for layout in layouts if layout.budget is not None]
    shares = [headlines[layout.name].share for layout in compared]
    if (
        len({frozenset(layout.rsus) for layout in compared}) < 2
        and len({each.budget for each in compared}) < 2
    ):
        return ""
    if max(shares) - min(shares) >= _APART:
        return ""
    lead, coverages = headlines[compared[0].name], [_covered(layout).share for layout in compared]
    is_full = min(shares) >= 1 - _MUCH
    if lead.column == "delivery" and study.delay.vehicles_relay and max(coverages) - min(coverages) >= _MUCH:
        cause = (
            "vehicles carry a warning from any unit to the same others. Lead with the model's figure "
            "(--set export.headline=coverage), or assume less of them (--set delay.vehicles_relay=false)"
        )
    elif is_full:
        cause = "the least budget is enough for this map. Give a smaller --budget, or shorter ranges"
    elif max(shares) < _MUCH:
        cause = "no layout reaches much. Give a larger --budget, longer ranges or a smaller area"
    elif len({layout.budget for layout in compared}) > 1:
        cause = "more money adds nothing. Give budgets further apart, or allow more sites or hops"
    else:  # several algorithms that did equally well
        return ""
    return f"The share of {lead.subject} cannot tell these layouts apart, because {cause}."


def what_it_leans_on(rows: Iterable[Mapping[str, Any]], study: Study) -> str:
    """Say if some layouts' delivery rests on vehicles relaying or on a range longer than measured; or ""."""
    drops = [
        row["delivery"] - row["delivery_direct"] for row in rows if row.get("delivery_direct") is not None
    ]
    supports = []
    if (drop := max(drops, default=0)) >= _MUCH:
        supports.append(f"vehicles relaying ({'up to ' if len(drops) > 1 else ''}{100 * drop:.0f} points)")
    if max(study.radio.ranges_m) > MEASURED_RANGE_M:
        supports.append(
            "a longer range than was measured" if supports else "a longer range than was measured in towns"
        )
    if not supports:
        return ""
    return f"This leans on {' and '.join(supports)}."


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
        return f"{round(self.points, 1) + 0:+.1f} points for {wording.price(self.cost, self.cheaper)} more"

    @property
    def point_cost(self) -> str:
        """The cost of each point gained, to two digits; "" if the step gains nothing."""
        if self.points < 0.05:
            return ""
        return wording.price(float(f"{self.cost / self.points:.2g}"), self.cheaper)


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
