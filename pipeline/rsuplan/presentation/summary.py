"""A run's figures, listed once for the terminal, the report and the CSV files: its layouts' and its fit's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from rsuplan.model.layout import Layout, recommended
from rsuplan.presentation import wording
from rsuplan.settings.objective import objective_labelled, objectives
from rsuplan.settings.study import Study

WEAKER_DB = 3.0
"""How much weaker every signal is for `delivery_short`."""

LEADING_FIGURES = tuple(dict.fromkeys(name for each in objectives().values() for name in each.judged_by))
"""The replay's figures that can be a headline. Each is also given for the algorithm `busiest`."""

_WHAT_IF_COLUMNS = {
    **dict.fromkeys(("delivery_direct", "delivery_short", "delivery_any_out"), float),
    "worst_any_unit": str,
    "delivery_hot_spots": float,
}
_TRIP_COLUMNS = {
    **dict.fromkeys(
        ("trips_met", "trips_met_in_time", "first_contact_s", "contact_share", "longest_gap_p95_s"), float
    ),
    **dict.fromkeys(("trips", "trips_left_out"), int),
}
_BUSIEST_COLUMNS = {f"{name}_busiest": float for name in LEADING_FIGURES}

REPLAY_COLUMNS = {
    "layout": str,
    **dict.fromkeys(("delivery", "delivery_p5", "predicted", "ci_low", "ci_high"), float),
    "algorithm": str,
    "budget": str,
    "starts": int,
    "vehicles": float,
    "judged_on": str,
    "delivery_sight": float,
    "broken_links": int,
    **dict.fromkeys(("lead", "lead_low", "lead_high"), float),
    "delivery_one_out": float,
    "worst_unit": str,
    **_WHAT_IF_COLUMNS,
    **_TRIP_COLUMNS,
    **_BUSIEST_COLUMNS,
}
"""The columns of replay/summary.csv, each with its type."""

UNIT_COLUMNS = {
    "site_id": str,
    "delivery_lost": float,
    "second_site_id": str,
    "second_distance_m": float,
    "second_delivery_lost": float,
}
"""The columns of replay/units.csv after `layout`: what is lost without a unit, and by moving it."""

HAZARD_COLUMNS = ("on_lane", "in_tunnel", "tight_links")
"""The counts in placement/hazards.csv."""

SUMMARY_COLUMNS = (
    *("layout", "algorithm", "budget", "recommended", "units", "cabled", "wireless", "existing", "cost"),
    *("covered", "segments", "coverage", "objective", "value", "total", "upper_bound", "cost_bound", "gap"),
    *(
        "proved",
        "delivery",
        "delivery_p5",
        "ci_low",
        "ci_high",
        "predicted",
        "delivery_sight",
        "broken_links",
    ),
    *("lead", "lead_low", "lead_high", "length_share", "phase", "value_alone"),
    *("delivery_one_out", "worst_unit", *HAZARD_COLUMNS),
    *(*_WHAT_IF_COLUMNS, *_TRIP_COLUMNS, *_BUSIEST_COLUMNS, "must_serve_share", "hot_spot_share", "currency"),
)
"""The columns of export/summary.csv, which are the same for every run."""

Replayed = Mapping[str, Mapping[str, Any]]
"""The rows of replay/summary.csv, by layout name."""


@dataclass(frozen=True)
class Bound:
    """What no layout for a goal can beat, and how near one layout comes.

    Attributes:
        limit: With a budget, the greatest share that can be covered. Without one, the least cost.
        distance: How much more the layout could cover, as a share, or how much less it could cost.
        is_met: Whether the layout reaches the limit, and so is optimal.
    """

    limit: float
    distance: float
    is_met: bool


def best_bound(layout: Layout, layouts: Sequence[Layout]) -> Bound | None:
    """Return the tightest bound that any algorithm found for a layout's goal, since it holds for them all."""
    rivals = [other for other in layouts if other.goal == layout.goal and not other.phase]
    if layout.budget is not None:
        values = [other.upper_bound for other in rivals if other.upper_bound is not None]
        if not values:
            return None
        most = min(*values, layout.total)
        distance = (most - layout.value) / layout.total
        return Bound(most / layout.total, distance, bool(layout.proved) or distance < 1e-9)
    costs = [other.cost_bound for other in rivals if other.cost_bound is not None]
    if not costs:
        return None
    saving = layout.cost - max(costs)
    return Bound(max(costs), saving, bool(layout.proved) or saving <= 1e-9 * layout.cost)


def layout_figures(
    layouts: Sequence[Layout], replayed: Replayed, hazards: Mapping[str, Mapping[str, int]]
) -> dict[str, dict[str, Any]]:
    """Return each layout's figures, by its name: the SUMMARY_COLUMNS, the replay's, `share` and `bound`.

    `share` is how much of its objective a layout covers. A figure that does not apply is None.
    """
    best = recommended(layouts)
    return {
        layout.name: {
            **dict.fromkeys((*REPLAY_COLUMNS, *HAZARD_COLUMNS)),
            **hazards.get(layout.name, {}),
            **replayed.get(layout.name, {}),
            **vars(layout),
            "layout": layout.name,
            "budget": layout.goal,
            "recommended": best.get(layout.goal) is layout,
            "units": len(layout.rsus),
            "cabled": layout.count("cabled"),
            "wireless": layout.count("wireless"),
            "existing": sum(unit.existing for unit in layout.rsus),
            "coverage": round(layout.covered / layout.segments, 6),
            "share": wording.achieved(layout),
            "bound": best_bound(layout, layouts),
        }
        for layout in layouts
    }


def count_hazards(hazards: Mapping[str, Sequence[str]]) -> dict[str, int]:
    """Return how many units have each hazard."""
    return {hazard: len(units) for hazard, units in hazards.items()}


def hazard_words(counts: Mapping[str, Any], study: Study, *, is_own: bool = False) -> str:
    """Say what keeps a layout from being built as drawn, and what mends it; "" if nothing does.

    No setting moves the units of a layout that `is_own`, so its user is first told to move them. A setting
    that the study has already is not advised.
    """
    on_lane, in_tunnel, tight = (counts[name] or 0 for name in HAZARD_COLUMNS)
    faults, mends = [], []
    if on_lane:
        faults.append(f"{on_lane:,} {'unit stands' if on_lane == 1 else 'units stand'} on a lane")
    if in_tunnel:
        faults.append(f"{in_tunnel:,} {'unit is' if in_tunnel == 1 else 'units are'} in a tunnel")
    if faults and study.sites.stand != "kerb":
        mends.append('[sites] stand = "kerb"')
    if tight:
        faults.append(f"{tight:,} {'link has' if tight == 1 else 'links have'} no room to spare")
    if tight and study.link_room is None:
        mends.append("[sites] slack_m and [radio] link_margin_db")
    if not faults:
        return ""
    lines = [f"As drawn, {' and '.join(faults)}."]
    if is_own:
        lines.append("Move those units, or have rsuplan place them.")
    if mends:
        preset = "--preset field, or " if study.preset == "paper" else ""
        lines.append(f"To plan for building: {preset}{', '.join(mends)}.")
    return "\n".join(lines)


def all_hazard_words(rows: Sequence[Mapping[str, Any]], study: Study) -> str:
    """Say what keeps some layouts from being built as drawn, all together; "" if nothing does."""
    words = hazard_words({name: sum(row[name] or 0 for row in rows) for name in HAZARD_COLUMNS}, study)
    return words if len(rows) == 1 else words.replace("As drawn,", "Over these layouts,")


def table_row(figures: Mapping[str, Any], columns: Sequence[str] = SUMMARY_COLUMNS) -> dict[str, Any]:
    """Return some of a layout's figures as the cells of a table, with "true" and "false" for flags."""
    cells = {name: figures.get(name) for name in columns}
    return {name: str(cell).lower() if isinstance(cell, bool) else cell for name, cell in cells.items()}


def better_deliveries(layouts: Sequence[Layout], replayed: Replayed) -> dict[str, str]:
    """Return a sentence for each goal at which another layout clearly delivers more than the recommended.

    Clearly means that all of its lead's 95% interval is above 0. It must fit the budget, or cost no more.
    """
    sentences = {}
    for goal, best in recommended(layouts).items():
        rivals = [
            replayed[layout.name]
            for layout in layouts
            if layout.goal == goal
            and (layout.budget is not None or layout.cost <= best.cost)
            and (replayed.get(layout.name, {}).get("lead_low") or 0) > 0
        ]
        objective = objective_labelled(best.objective)
        if rivals and "delivery" in objective.judged_by:
            row = max(rivals, key=lambda rival: rival["lead"])
            lead, low, high = (f"{100 * row[name]:.1f}" for name in ("lead", "lead_low", "lead_high"))
            advice = "" if objective.needs_positions else " To place for delivery: --objective vehicles"
            sentences[goal] = (
                f"At {wording.goal_words(best)}, {row['algorithm']} delivers {lead} points more "
                f"({low} to {high}) than {best.algorithm}.{advice}"
            )
    return sentences


def if_things_go_wrong(figures: Mapping[str, Any]) -> dict[str, float]:
    """Return a layout's delivery under each mishap that its replay tried, by the mishap in words."""
    found = {
        "No vehicle relays": figures.get("delivery_direct"),
        f"Every range {WEAKER_DB:g} dB shorter": figures.get("delivery_short"),
        "The worst unit out": figures.get("delivery_any_out"),
    }
    return {mishap: share for mishap, share in found.items() if share is not None}


_HEADINGS = ("counts", "number", "GEH under 5", "within a factor of 2", "counted veh/h", "modelled veh/h")
_GROUPS = {
    "fitted": "Fitted, as simulated",
    "held_out": "Held out, as simulated",
    "cross_validated": "Held out in turn, on routes",
}


def score_rows(scores: Mapping[str, Mapping[str, Any]]) -> list[dict[str, str]]:
    """Return cells by heading for each group of counts that was scored."""
    rows = []
    for group, score in scores.items():
        counted, modelled = score["counted_veh_h"], score["modelled_veh_h"]
        change = f" ({modelled / counted - 1:+.1%})" if counted else ""
        shares = (f"{score[name]:.0%}" for name in ("geh_under_5", "within_factor_2"))
        cells = (_GROUPS[group], f"{score['counts']:,}", *shares, f"{counted:,}", f"{modelled:,}{change}")
        rows.append(dict(zip(_HEADINGS, cells, strict=True)))
    return rows
