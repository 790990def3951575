"""Settings of the road graph, the units and their placement."""

import math
import re
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from rsuplan.errors import InputError
from rsuplan.settings.values import (
    File,
    Metres,
    MetresOrZero,
    Number,
    Seconds,
    Section,
    folded,
    split_commas,
    typed_money,
)

MOST_PHASES = 10
BUILT_IN_WEIGHTS = ("segments", "length", "vehicles")


def _budget(value: Any) -> float | str:
    """Return a positive amount, "full", or a coverage target such as "95%"."""
    text = str(value).strip().lower()
    if text == "full":
        return text
    if re.search(r"\d,\d{3}", text):
        whole = text.replace(",", "")
        raise ValueError(f"has a comma within a number. A comma separates budgets, so write {whole}")
    if re.fullmatch(r"0\d\d", text):
        raise ValueError("has a comma within a number. A comma separates budgets, so leave it out")
    typed = typed_money(value) if isinstance(value, str) else text
    try:
        amount = float(text.removesuffix("%") if text.endswith("%") else typed)
    except ValueError:
        raise ValueError('must be a number, "full", or a target such as "95%"') from None
    if text.endswith("%"):
        if not 0 < amount <= 100:
            raise ValueError("must be a target above 0% and at most 100%")
        return f"{amount:.12g}%"
    if not math.isfinite(amount) or amount < 0:
        raise ValueError("must be a finite number that is not negative")
    return int(amount) if amount.is_integer() and amount < 2**53 else amount


def _distinct(values: tuple[Any, ...]) -> tuple[Any, ...]:
    if not values:
        raise ValueError("must name at least one")
    return tuple(dict.fromkeys(values))


def _amount(value: Any) -> float:
    if isinstance(amount := _budget(value), str):
        raise ValueError("must be amounts, such as 15,25,45")
    return amount


def _rising(budgets: tuple[Any, ...]) -> tuple[Any, ...]:
    if any(later <= earlier for earlier, later in pairwise(budgets)):
        raise ValueError("must rise, since each is the total spent so far: 15,25,45 and not 15,10,20")
    if len(budgets) > MOST_PHASES:
        raise ValueError(f"has more than {MOST_PHASES} phases")
    return budgets


Money = Annotated[float, BeforeValidator(typed_money)]
Budget = Annotated[int | float | str, BeforeValidator(_budget)]
Algorithm = Annotated[
    Literal["random", "cabled", "gain", "utility", "search", "exact"], BeforeValidator(folded)
]


class GraphSettings(Section):
    """How the network becomes sites and segments."""

    max_segment_m: Metres = Field(250, ge=1, description="Longer roads get sites along them.")


class SiteSettings(Section):
    """Where units may stand, and what is there already. Each file is a CSV or a GIS layer."""

    existing: File | None = Field(None, description="Installed units, which cost nothing and relay.")
    candidates: File | None = Field(None, description="The only places for new units, such as poles.")
    stand: Annotated[Literal["centre", "kerb"], BeforeValidator(folded)] = Field(
        "centre",
        description="With no `candidates`, new units go on the road's `centre` line or at its `kerb`.",
    )
    slack_m: MetresOrZero = Field(
        0, le=50, description="How far from its planned place a new unit may end up, with its links holding."
    )
    signals_only: bool = Field(False, description="Allow new units only at signals, and at any `candidates`.")
    forbidden: File | None = Field(None, description="Zones or sites where no new unit may stand.")
    costs: File | None = Field(None, description="`cabled_cost` and `wireless_cost` by site, point or zone.")


class CostSettings(Section):
    """What a unit costs where no site says otherwise, in any currency."""

    cabled: Money = Field(10, gt=0, le=1e15, description="A cabled unit's cost.")
    wireless: Money = Field(1, gt=0, le=1e15, description="A wireless unit's cost.")


class PlacementSettings(Section):
    """The layouts to make: one for each algorithm and budget."""

    budgets: Annotated[tuple[Budget, ...], BeforeValidator(split_commas), AfterValidator(_distinct)] = Field(
        (15, 25, 35, 45, "full"), description="Amounts, `full`, or coverage targets such as `95%`."
    )
    algorithms: Annotated[tuple[Algorithm, ...], BeforeValidator(split_commas), AfterValidator(_distinct)] = (
        Field(("random", "cabled", "gain", "utility", "search"), description="Any of these, and `exact`.")
    )
    phases: Annotated[
        tuple[Annotated[int | float, BeforeValidator(_amount)], ...],
        BeforeValidator(split_commas),
        AfterValidator(_rising),
    ] = Field((), description="Running totals of a budget that is spent over time, such as `[15, 25, 45]`.")
    objective: Annotated[Literal["coverage", "vehicles"], BeforeValidator(folded)] = Field(
        "coverage", description="Maximise the model's `coverage`, or the `vehicles` that a replay reaches."
    )
    weight: str = Field(
        "segments",
        description="What coverage counts: `segments`, `length`, `vehicles`, or a column of `weights`.",
    )
    weights: File | None = Field(None, description="A CSV or GIS layer that holds your own weight column.")
    effort: Number = Field(1.0, gt=0, le=10_000, description="Scales the work that `search` does.")
    time_limit_s: Seconds = Field(60, gt=0, description="The time that `exact` may take for each layout.")

    @model_validator(mode="after")
    def _weight_has_a_source(self) -> Self:
        if self.weights is None and self.weight not in BUILT_IN_WEIGHTS:
            raise ValueError(
                f'weight "{self.weight}" is none of {", ".join(BUILT_IN_WEIGHTS)}. '
                "For a column of your own, set weights to the file that holds it"
            )
        if self.objective == "vehicles" and (self.weight != "segments" or self.weights):
            raise ValueError('objective "vehicles" counts vehicles reached, so it takes no weight')
        return self

    def refuse_small_budgets(self, cheapest_cabled: float) -> None:
        """Raise if a budget buys no cabled unit, which every wireless one depends on."""
        for budget in (*self.budgets, *self.phases):
            if not isinstance(budget, str) and budget + 1e-6 < cheapest_cabled:
                raise InputError(
                    f"a budget of {budget:g} buys no cabled unit, which costs {cheapest_cabled:g}, "
                    "and wireless units need one to link to. Raise the budget, or lower --cabled-cost."
                )
