"""A layout of roadside units with its figures: the result that a run saves and the Python API returns."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields
from typing import Any, Self

PHASE = "phase"
"""What stands in place of an algorithm's name in the layouts of a phased plan."""
# Among equally good layouts, the first of these is recommended.
_PREFERENCE = ("exact", "search", "utility", "gain", "cabled", "busiest", "random")


@dataclass(frozen=True)
class Unit:
    """A roadside unit: "cabled" or "wireless". An `existing` one was already there, and costs nothing.

    In a phased plan, `phase` is the one in which it is built, from 1; 0 if it exists. `rsu_id` is the
    id that a user's file gave it. Other units go by their place in the layout: see `Layout.unit_ids`.
    """

    site_id: str
    kind: str
    existing: bool = False
    phase: int | None = None
    rsu_id: str | None = field(default=None, compare=False)


def unit_id(number: int) -> str:
    """Return the id of the unit at a place in its layout, counted from 0."""
    return f"rsu_{number}"


@dataclass(frozen=True)
class Layout:
    """Where units stand, and what they achieve.

    Attributes:
        algorithm: The algorithm that placed the units.
        budget: The most that the units may cost; None for `full` and for a target.
        cost: What the new units cost.
        covered: The number of segments covered, whatever the objective.
        segments: The number of segments in all.
        parameters: The ranges, default costs and delay bound, and any limit on hops, slack, link margin or
            time to the first contact.
        rsus: The units, in order of placement.
        objective: What `value` counts: "segments", "length", "vehicles", a column, "vehicles_reached" or
            "trips_met".
        value: How much of the objective is covered.
        total: How much of the objective there is.
        target: The share of `total` that was asked for, if one was.
        upper_bound: No layout within the budget has a higher `value`. From `search` and `exact`.
        cost_bound: No layout that is full, or meets the target, costs less. From `search` and `exact`.
        gap: How far from the best the layout can be, as a share: in value with a budget, else in cost.
        proved: Whether the layout is proved to be the best.
        length_share: The share of road length covered, where the lengths are known.
        phase: The layout's number in a phased plan, from 1.
        value_alone: For a phase, the `value` that `search` gets for the same budget with no other phases.
        currency: The text to show with its amounts, if the study gives one.
        must_serve_share: The share covered of the length of the roads that must be served, if any must.
        hot_spot_share: The share covered of the segments near hot spots, if there are any.
    """

    algorithm: str
    budget: float | None
    cost: float
    covered: int
    segments: int
    parameters: Mapping[str, float]
    rsus: tuple[Unit, ...]
    objective: str
    value: float
    total: float
    target: float | None = None
    upper_bound: float | None = None
    cost_bound: float | None = None
    gap: float | None = None
    proved: bool | None = None
    length_share: float | None = None
    phase: int | None = None
    value_alone: float | None = None
    currency: str | None = None
    must_serve_share: float | None = None
    hot_spot_share: float | None = None

    @property
    def goal(self) -> str:
        """The budget as users write it: "25", "95%" or "full"."""
        if self.budget is not None:
            return f"{self.budget:.15g}"
        return "full" if self.target is None else f"{self.target * 100:.12g}%"

    @property
    def name(self) -> str:
        """The name of the layout's files: "utility-b25", "utility-t95" or "utility-full"."""
        return layout_name(self.algorithm, self.goal)

    @property
    def unit_ids(self) -> list[str]:
        """Each unit's id: the user's own, or else "rsu_0", "rsu_1" and so on."""
        return [unit.rsu_id or unit_id(number) for number, unit in enumerate(self.rsus)]

    def count(self, kind: str) -> int:
        """Return how many of the layout's units are of a kind, "cabled" or "wireless"."""
        return sum(unit.kind == kind for unit in self.rsus)

    def to_dict(self) -> dict[str, Any]:
        """Return the layout's JSON form."""
        values = {
            name: value for name, value in asdict(self).items() if value is not None or name == "budget"
        }
        values["rsus"] = [
            {key: value for key, value in unit.items() if value is not False and value is not None}
            for unit in values.pop("rsus")
        ]
        return values

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Self:
        """Return the layout whose JSON form, as `to_dict` writes it, is `values`."""
        known = {each.name: values[each.name] for each in fields(cls) if each.name in values}
        known["rsus"] = tuple(Unit(**unit) for unit in values["rsus"])
        return cls(**known)


def layout_name(algorithm: str, budget: float | str) -> str:
    """Return the name of the layout for an algorithm and one of a study's budgets."""
    text = budget if isinstance(budget, str) else f"{budget:.15g}"
    if text == "full":
        return f"{algorithm}-full"
    return f"{algorithm}-t{text[:-1]}" if text.endswith("%") else f"{algorithm}-b{text}"


def recommended(layouts: Sequence[Layout]) -> dict[str, Layout]:
    """Return the best layout for each goal: the most covered, up to any target, and then the cheapest.

    Roads that must be served come before all else.
    """
    layouts = [layout for layout in layouts if not layout.phase]

    def merit(layout: Layout) -> tuple[float, float, float, int]:
        share = round(min(layout.value / layout.total, layout.target or 1), 9)
        return -(layout.must_serve_share or 0), -share, layout.cost, _PREFERENCE.index(layout.algorithm)

    goals = dict.fromkeys(layout.goal for layout in layouts)
    return {goal: min((layout for layout in layouts if layout.goal == goal), key=merit) for goal in goals}
