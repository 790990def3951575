"""Settings of the road graph, the units and their placement."""

import math
import re
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from rsuplan.errors import InputError
from rsuplan.settings.objective import objectives
from rsuplan.settings.values import (
    File,
    Metres,
    MetresOrZero,
    Number,
    Seconds,
    Section,
    as_list,
    folded,
    money,
    split_commas,
    typed_money,
)

MOST_PHASES = 10
MOST_BUDGETS = 1000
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


def _not_too_many(budgets: tuple[Any, ...]) -> tuple[Any, ...]:
    if len(budgets) > MOST_BUDGETS:
        raise ValueError(
            f"has {len(budgets):,} budgets, each of which is planned and drawn. Give at most {MOST_BUDGETS:,}"
        )
    return budgets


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


def _stripped(value: Any) -> Any:
    if isinstance(value, str) and not value.isprintable():
        raise ValueError('must be printable text, such as "$" or "EUR"')
    return value.strip() if isinstance(value, str) else value


def _objective_name(value: Any) -> str:
    if (name := folded(str(value))) not in objectives():
        *others, last = (f"'{known}'" for known in objectives())
        raise ValueError(f"must be {', '.join(others)} or {last}")
    return str(name)


_FILE_NAME = re.compile(
    r".*\.(geojson|json|gpkg|shp|zip|kml|kmz|gml|fgb|parquet|csv|tsv|txt|xlsx?|ods|gdb|tab|gpx|gz)",
    re.IGNORECASE,
)


def names_a_file(value: str | Path) -> bool:
    """Tell the name of a table or a GIS layer from a street's, by its ending."""
    return isinstance(value, Path) or _FILE_NAME.fullmatch(value.strip()) is not None


def _streets_or_files(value: Any) -> Any:
    """Take "Main St, Elm St" for two streets, and a name with a file's ending for a file."""
    items = value.split(",") if isinstance(value, str) and not names_a_file(value) else as_list(value)
    if not all(isinstance(item, str | Path) and str(item).strip() for item in items):
        raise ValueError("must be street names, or a file of lines")
    return [Path(item).resolve() if names_a_file(item) else item.strip() for item in items]


Money = Annotated[float, BeforeValidator(typed_money)]
Budget = Annotated[int | float | str, BeforeValidator(_budget)]
Algorithm = Annotated[
    Literal["random", "cabled", "gain", "utility", "busiest", "search", "exact"], BeforeValidator(folded)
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
    currency: Annotated[str, BeforeValidator(_stripped)] | None = Field(
        None, max_length=12, description="Text to show with every amount, such as `$` or `EUR`."
    )


class PlacementSettings(Section):
    """The layouts to make: one for each algorithm and budget."""

    budgets: Annotated[
        tuple[Budget, ...],
        BeforeValidator(split_commas),
        AfterValidator(_distinct),
        AfterValidator(_not_too_many),
    ] = Field((15, 25, 35, 45, "full"), description="Amounts, `full`, or coverage targets such as `95%`.")
    algorithms: Annotated[tuple[Algorithm, ...], BeforeValidator(split_commas), AfterValidator(_distinct)] = (
        Field(
            ("random", "cabled", "gain", "utility", "search"),
            description="Any of these, `busiest` and `exact`.",
        )
    )
    phases: Annotated[
        tuple[Annotated[int | float, BeforeValidator(_amount)], ...],
        BeforeValidator(split_commas),
        AfterValidator(_rising),
    ] = Field((), description="Running totals of a budget that is spent over time, such as `[15, 25, 45]`.")
    objective: Annotated[str, BeforeValidator(_objective_name)] = Field(
        "coverage", description="Maximise the model's `coverage`, the `vehicles` warned, or the `trips` met."
    )
    first_contact_s: Seconds | None = Field(
        None, description="A trip counts as met in time only if it hears a unit so soon after its start."
    )
    weight: str = Field(
        "segments",
        description="What coverage counts: `segments`, `length`, `vehicles`, or a column of `weights`.",
    )
    weights: File | None = Field(None, description="A CSV or GIS layer that holds your own weight column.")
    must_serve: Annotated[tuple[str | Path, ...], BeforeValidator(_streets_or_files)] = Field(
        (), description="Street names, or a file of lines: roads to cover before anything else counts."
    )
    hot_spots: File | None = Field(None, description="Points, lines or zones. What is near one counts more.")
    hot_spot_weight: Number = Field(3, ge=1, le=1000, description="How many times it counts.")
    effort: Number = Field(1.0, gt=0, le=10_000, description="Scales the work that `search` does.")
    time_limit_s: Seconds = Field(60, gt=0, description="The time that `exact` may take for each layout.")

    @model_validator(mode="after")
    def _weight_has_a_source(self) -> Self:
        if self.weights is None and self.weight not in BUILT_IN_WEIGHTS:
            raise ValueError(
                f'weight "{self.weight}" is none of {", ".join(BUILT_IN_WEIGHTS)}. '
                "For a column of your own, set weights to the file that holds it"
            )
        objective = objectives()[self.objective]
        if objective.needs_positions and (self.weight != "segments" or self.weights):
            raise ValueError(
                f'objective "{self.objective}" counts {objective.counted} {objective.verb}, so it takes no '
                "weight. To make some places count more, set hot_spots"
            )
        return self

    def refuse_small_budgets(self, cost: CostSettings, cheapest_cabled: float | None = None) -> None:
        """Raise if a budget buys no cabled unit: at the study's price, or at that of the cheapest site."""
        cabled = cost.cabled if cheapest_cabled is None else cheapest_cabled
        for budget in (*self.budgets, *self.phases):
            if not isinstance(budget, str) and budget + 1e-6 < cabled:
                given, price, wireless = (
                    money(each, cost.currency) for each in (budget, cabled, cost.wireless)
                )
                raise InputError(
                    f"a budget of {given} buys no cabled unit, which costs {price}, and wireless units, at "
                    f"{wireless}, need one to link to. Raise --budget, or lower --cabled-cost."
                )
