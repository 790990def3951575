"""A sweep's plots: coverage, coverage per cost and unit counts against the first setting that varies."""

import math
import re
from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, PercentFormatter

from rsuplan.model.intervals import half_width
from rsuplan.presentation.figures import (
    ALGORITHM_SERIES,
    new_figure,
    plain_matplotlib,
    save_figure,
    style_axes,
)
from rsuplan.progress import warn

MOST_PLOTS = 24

_PANELS = {
    "achieved": "Share of the objective",
    "coverage": "Segments covered",
    "length_share": "Road length covered",
    "delivery": "Replayed delivery",
    "cost": "Cost",
    "covered_per_cost": "Segments per unit of cost",
    "cabled": "Cabled units",
    "wireless": "Wireless units",
}
_SHARES = ("achieved", "coverage", "length_share", "delivery")
_OWN_COLUMNS = {"placement.budgets": "budget", "placement.algorithms": "algorithm"}


@plain_matplotlib()
def draw_plots(folder: Path, rows: Sequence[dict[str, Any]], varied: Sequence[str]) -> list[Path]:
    """Write a figure for each combination of the other settings. Seeds give the mean and its interval."""
    table = pd.DataFrame([row for row in rows if row["status"] == "ok"])
    if table.empty:
        return []
    keys = dict.fromkeys([*(_OWN_COLUMNS.get(key, key) for key in varied), "budget"])
    table = table.astype(dict.fromkeys(keys, str))
    along, *others = [
        key for key in keys if key not in ("seed", "algorithm") and table[key].nunique() > 1
    ] or ["budget"]
    groups = table.groupby(others, sort=False) if others else [((), table)]
    if len(groups) > MOST_PLOTS:
        warn(f"only the first {MOST_PLOTS} of {len(groups)} plots are drawn; sweep.csv has every case.")
    paths: list[Path] = []
    for values, group in islice(groups, MOST_PLOTS):
        fixed = ", ".join(f"{key} = {value}" for key, value in zip(others, values, strict=True))
        suffix = "".join(f"-{Path(value).name}" for value in values)
        name = re.sub(r"[^\w.-]+", "_", f"{len(paths) + 1}-{along}{suffix}")[:120]
        paths.append(folder / f"plot-{name}.png")
        _draw(paths[-1], group, along, fixed)
    return paths


def _draw(path: Path, table: pd.DataFrame, along: str, fixed: str) -> None:
    numbers = pd.to_numeric(table[along], errors="coerce")
    codes, labels = pd.factorize(table[along])
    table = table.assign(x=numbers if numbers.notna().all() else codes)
    table["achieved"] = (table["value"] / table["total"]).where(
        ~table["objective"].isin(["segments", "length"])
    )
    panels = [name for name in _PANELS if table[name].notna().any()]
    if pd.to_numeric(table["budget"], errors="coerce").notna().all():
        panels.remove("cost")  # it only follows the budget
    columns = math.ceil(len(panels) / 2)
    figure = new_figure(4.6 * columns, 7.4, dpi=130)
    for index, name in enumerate(panels):
        axes = figure.add_subplot(2, columns, index + 1)
        style_axes(axes, title=_PANELS[name], x_label=along)
        for algorithm, rows in table.groupby("algorithm", sort=False):
            _curve(axes, algorithm, pd.to_numeric(rows[name]).groupby(rows["x"]))
        if numbers.isna().any():
            axes.set_xticks(range(len(labels)), [Path(label).name for label in labels], parse_math=False)
        elif len(labels) <= 10:
            axes.set_xticks(numbers.unique())
        if name in _SHARES:
            axes.yaxis.set_major_formatter(PercentFormatter(1))
        elif name in ("cabled", "wireless"):
            axes.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    seeds = table["seed"].nunique() if "seed" in table else 1
    notes = [fixed, f"means over {seeds} seeds, with 95% intervals" if seeds > 1 else ""]
    figure.suptitle("; ".join(filter(None, notes)), fontsize=10, parse_math=False)
    figure.legend(
        *figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=6, frameon=False
    )
    save_figure(figure, path)


def _curve(axes: Axes, algorithm: str, samples: Any) -> None:
    series = ALGORITHM_SERIES[algorithm]
    mean = samples.mean()
    margin = samples.apply(lambda values: half_width(values.dropna().tolist()) or 0.0).to_numpy(float)
    axes.plot(
        mean.index,
        mean,
        color=series.colour,
        marker=series.marker,
        ms=5,
        markevery=max(1, len(mean) // 12),
        label=algorithm,
    )
    if np.any(margin):
        axes.errorbar(
            mean.index, mean, margin, color=series.colour, ls="none", capsize=3, elinewidth=1, alpha=0.7
        )
