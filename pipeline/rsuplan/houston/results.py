"""The four runs of `make houston` as they exported themselves, and the figures that the paper published."""

import csv
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import geopandas as gpd

from rsuplan.errors import InputError
from rsuplan.model.layout import layout_name
from rsuplan.presentation.wording import percent
from rsuplan.runs import paths
from rsuplan.saved_run import SavedRun
from rsuplan.settings.values import money

ALGORITHMS = ("cabled", "gain", "utility", "search")
"""The paper's three, in the order of its panels, and then ours."""
FIGURE_BUDGETS = {11: "15", 12: "25", 13: "35", 14: "45", 15: "full"}
_PAPERS_BOX = (-95.4463, 29.7068, -95.4215, 29.7284)


class Result(NamedTuple):
    """One layout's units and coverage. The paper does not state every coverage."""

    cabled: int
    wireless: int
    cost: float
    coverage: float | None


PUBLISHED = {
    ("cabled", "15"): Result(1, 0, 10, None),
    ("gain", "15"): Result(1, 5, 15, None),
    ("utility", "15"): Result(1, 5, 15, None),
    ("cabled", "25"): Result(2, 0, 20, 0.838),
    ("gain", "25"): Result(2, 5, 25, 0.958),
    ("utility", "25"): Result(1, 15, 25, 0.992),
    ("cabled", "35"): Result(3, 0, 30, 0.940),
    ("gain", "35"): Result(3, 5, 35, 0.987),
    ("utility", "35"): Result(1, 18, 28, 1.0),
    ("cabled", "45"): Result(4, 0, 40, 0.977),
    ("gain", "45"): Result(4, 5, 45, 1.0),
    ("utility", "45"): Result(1, 18, 28, 1.0),
    ("cabled", "full"): Result(6, 0, 60, 1.0),
    ("gain", "full"): Result(5, 1, 51, 1.0),
    ("utility", "full"): Result(1, 18, 28, 1.0),
}
"""By algorithm and budget, what section 6.8 of Li, Huang and Liu (2014) states for West University Place."""


@dataclass(frozen=True)
class Exported:
    """A run's export, under the name that the page gives it."""

    title: str
    run: SavedRun

    @property
    def link(self) -> str:
        """The way from the page to the export's folder."""
        return f"{self.run.root.name}/{paths.EXPORT}"

    @cached_property
    def rows(self) -> dict[str, dict[str, str]]:
        """The rows of summary.csv, by layout."""
        with self.run.file(paths.SUMMARY).open(encoding="utf-8", newline="") as file:
            return {row["layout"]: row for row in csv.DictReader(file)}

    @property
    def recommended(self) -> list[dict[str, str]]:
        """The row of the best layout for each budget."""
        return [row for row in self.rows.values() if row["recommended"] == "true"]

    @cached_property
    def results(self) -> dict[tuple[str, str], Result]:
        """The layouts of ALGORITHMS, by algorithm and budget."""
        return {
            (row["algorithm"], row["budget"]): Result(
                int(row["cabled"]), int(row["wireless"]), float(row["cost"]), float(row["coverage"])
            )
            for row in self.rows.values()
            if row["algorithm"] in ALGORITHMS
        }

    def layer(self, name: str, of: tuple[str, str] | None = None) -> gpd.GeoDataFrame | None:
        """Return an exported layer in metres: the whole map's, or that `of` an algorithm and a budget."""
        folder = paths.EXPORT if of is None else f"{paths.EXPORT}/{layout_name(*of)}"
        return self.run.layer(f"{folder}/{name}.geojson")


@dataclass(frozen=True)
class Houston:
    """One map, planned four ways."""

    constant: Exported
    eq1: Exported
    sight: Exported
    plan: Exported

    @property
    def runs(self) -> tuple[Exported, ...]:
        """All four, in the order of the page."""
        return self.constant, self.eq1, self.sight, self.plan

    @property
    def is_papers_area(self) -> bool:
        """Whether the streets were downloaded for the paper's own square."""
        settings = self.eq1.run.study.map
        return not settings.file and settings.bbox == _PAPERS_BOX

    @property
    def streets_words(self) -> str:
        """Say which streets were used, and whether they are the paper's."""
        source = self.eq1.run.source
        if self.is_papers_area:
            return f"The streets are those of the paper's square today: {source['credit']}."
        name = self.eq1.run.study.map.name or source["name"]
        return f"The streets are {name}, which are not the paper's. Its figures are for comparison only."

    def table(self) -> list[dict[str, str]]:
        """Return cells by heading: each algorithm's coverage, as published and under both kinds of delay."""
        budgets = [budget for _, budget in self.eq1.results if budget[-1].isdigit()]
        rows = []
        for title, results in (
            ("As published", PUBLISHED),
            *((each.title, each.results) for each in (self.constant, self.eq1)),
        ):
            algorithms = [name for name in ALGORITHMS if any(key[0] == name for key in results)]
            for algorithm in algorithms:
                own = {budget: result for (name, budget), result in results.items() if name == algorithm}
                full = [result.cost for result in own.values() if result.coverage == 1]
                shares = {budget: own[budget].coverage if budget in own else None for budget in budgets}
                rows.append(
                    {
                        "": title if algorithm == algorithms[0] else "",
                        "algorithm": algorithm,
                        **{
                            budget: "" if share is None else percent(share)
                            for budget, share in shares.items()
                        },
                        "full cover": money(min(full), None) if full else "",
                    }
                )
        return rows


def read_houston(out: Path) -> Houston:
    """Return the runs that `make houston` left in a folder."""
    titles = {
        "houston-paper": "Constant delays",
        "houston": "Eq. 1 delays",
        "houston-sight": "Among buildings",
        "houston-plan": "For the equipment on sale",
    }
    if missing := [name for name in titles if not (out / name / paths.SUMMARY).is_file()]:
        raise InputError(f"{out / missing[0]} has no export. Run `make houston`.")
    return Houston(*(Exported(title, SavedRun.open(out / name)) for name, title in titles.items()))
