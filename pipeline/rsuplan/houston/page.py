"""Drawing houston.html: one file, with its maps as SVG and its charts inside it, so that it works offline."""

import base64
import io
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from matplotlib.ticker import MaxNLocator, PercentFormatter

from rsuplan.files.text import write_text
from rsuplan.houston.results import ALGORITHMS, FIGURE_BUDGETS, PUBLISHED, Exported, Houston, Result
from rsuplan.kernels.arrays import Floats
from rsuplan.model.layout import layout_name
from rsuplan.presentation import palette, wording
from rsuplan.presentation.figures import ALGORITHM_SERIES, new_figure, plain_matplotlib, style_axes
from rsuplan.presentation.templates import html_templates
from rsuplan.settings.values import money

_SIDE = 1000  # of a map's longer side, in SVG units


@dataclass(frozen=True)
class _Sheet:
    """The way from a run's metres to the coordinates of its maps, whose y runs down."""

    corner_m: Floats
    scale: float
    size: tuple[int, int]

    def points(self, shapes: Any) -> Any:
        """Return the corners of some shapes as whole coordinates, and the shape that each belongs to."""
        xy_m, owners = shapely.get_coordinates(shapes, return_index=True)
        return ((xy_m - self.corner_m) * (self.scale, -self.scale)).round().astype(int), owners

    def path(self, lines: Any) -> str:
        """Return lines as one SVG path."""
        points, owners = self.points(shapely.simplify(np.asarray(lines, object), 1 / self.scale))
        moves = np.where(np.diff(owners, prepend=-1) != 0, "M", "L")
        return "".join(f"{move}{x} {y}" for move, (x, y) in zip(moves.tolist(), points.tolist(), strict=True))


def _sheet_of(roads: Any) -> _Sheet:
    west, south, east, north = roads.total_bounds
    margin_m = 0.03 * max(east - west, north - south)
    width_m, height_m = east - west + 2 * margin_m, north - south + 2 * margin_m
    scale = _SIDE / max(width_m, height_m)
    corner_m = np.array([west - margin_m, north + margin_m])
    return _Sheet(corner_m, scale, (round(width_m * scale), round(height_m * scale)))


def _maps(export: Exported) -> dict[str, Any]:
    """Return all that the page draws of a run: its roads once, their classes, and each layout over them."""
    roads = export.layer("delay")
    assert roads is not None
    sheet = _sheet_of(roads)
    ramps = {}
    for name, ramp in palette.RAMPS.items():
        if (layer := roads if name == "delay" else export.layer(name)) is not None:
            values = layer[ramp.column].to_numpy(float)
            classes = np.where(values > ramp.above, 1 + np.searchsorted(ramp.breaks, values), 0)
            looks = zip((ramp.otherwise, *ramp.labels), (palette.STREET, *ramp.colours), strict=True)
            ramps[name] = [
                (*look, sheet.path(layer.geometry[classes == at])) for at, look in enumerate(looks)
            ]
    return {
        "export": export,
        "size": sheet.size,
        "roads": sheet.path(roads.geometry),
        "segments": len(roads),
        "extent": " × ".join(
            f"{side / 1000:.1f} km" for side in np.ptp(roads.total_bounds.reshape(2, 2), axis=0)
        ),
        "median_delay_s": float(roads["delay_s"].astype(float).median()),
        "ramps": ramps,
        "layouts": {
            key: _layout(export, key, sheet) for key in export.results if key[1] in FIGURE_BUDGETS.values()
        },
    }


def _layout(export: Exported, key: tuple[str, str], sheet: _Sheet) -> dict[str, Any]:
    coverage, units, links = (export.layer(name, of=key) for name in ("coverage", "rsus", "links"))
    assert coverage is not None
    assert units is not None
    assert links is not None
    places = sheet.points(units.geometry)[0].tolist()
    return {
        "name": layout_name(*key),
        "result": export.results[key],
        "uncovered": sheet.path(coverage.geometry[~coverage["covered"].astype(bool)]),
        "links": sheet.path(links.geometry),
        "units": [
            (x, y, unit["kind"], round(unit["range_m"] * sheet.scale))
            for (x, y), unit in zip(places, units.to_dict("records"), strict=True)
        ],
    }


@plain_matplotlib()
def _figure_10(houston: Houston) -> str:
    """Return coverage, coverage per cost and the number of units against the budget, as a PNG in base 64."""
    figure = new_figure(12, 6.6, dpi=130)
    grid = figure.subplots(2, 3, sharex=True, sharey="col")
    for row, export in zip(grid, (houston.constant, houston.eq1), strict=True):
        segments = int(next(iter(export.rows.values()))["segments"])
        for axes, title in zip(
            row, ("(a) Coverage", "(b) Segments per unit of cost", "(c) Number of units"), strict=True
        ):
            style_axes(axes, title=title, x_label="Budget")
        row[0].set_ylabel(export.title, color=palette.INK, fontsize=12, fontweight="bold")
        row[0].yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        row[2].yaxis.set_major_locator(MaxNLocator(integer=True))
        for algorithm in ALGORITHMS:
            series = ALGORITHM_SERIES[algorithm]
            look = {"color": series.colour, "marker": series.marker, "markersize": 5}
            budgets, results = _by_budget(export.results, algorithm)
            if not budgets:
                continue
            row[0].plot(budgets, [each.coverage for each in results], label=algorithm, **look)
            row[1].plot(
                budgets, [(each.coverage or 0) * segments / (each.cost or np.nan) for each in results], **look
            )
            row[2].plot(budgets, [each.cabled + each.wireless for each in results], **look)
            if export is houston.constant:
                row[0].set_xticks(budgets)
                budgets, results = _by_budget(PUBLISHED, algorithm)
                look |= {"markerfacecolor": "none", "markersize": 10, "linestyle": "none"}
                row[0].plot(budgets, [each.coverage or np.nan for each in results], **look)
                row[2].plot(budgets, [each.cabled + each.wireless for each in results], **look)
    grid[0, 0].plot(
        [], [], "o", color=palette.MUTED, markerfacecolor="none", markersize=10, label="as published"
    )
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=5, frameon=False)
    picture = io.BytesIO()
    figure.savefig(picture, format="png")
    return base64.b64encode(picture.getvalue()).decode()


def _by_budget(results: dict[tuple[str, str], Result], algorithm: str) -> tuple[list[float], list[Result]]:
    """Return an algorithm's budgets that are amounts, in rising order, and its result for each."""
    own = {
        float(budget): each
        for (name, budget), each in results.items()
        if name == algorithm and budget[-1].isdigit()
    }
    return sorted(own), [own[budget] for budget in sorted(own)]


def _money(amount: float | str, currency: str | None = None) -> str:
    """Write an amount, or leave a goal such as "full" as it is."""
    return money(float(amount), currency) if str(amount)[-1].isdigit() else str(amount)


def write_page(path: Path, houston: Houston) -> None:
    """Write the page. It links to the runs beside it, and needs none of them to be shown."""
    templates = html_templates("rsuplan", "houston")
    templates.filters |= {
        "percent": lambda share: "" if share in ("", None) else wording.percent(float(share)),
        "money": _money,
    }
    page = templates.get_template("page.html").render(
        houston=houston,
        palette=palette,
        algorithms=ALGORITHMS,
        figures=FIGURE_BUDGETS,
        published=PUBLISHED,
        maps=[_maps(export) for export in (houston.constant, houston.eq1)],
        figure_10=_figure_10(houston),
    )
    write_text(path, page)
