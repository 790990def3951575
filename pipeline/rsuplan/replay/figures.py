"""A layout's figures on unseen traffic: delivery, what is left if things go wrong, and trips met."""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Event
from typing import Any, NamedTuple

import numpy as np

from rsuplan.graph.saved import SavedGraph
from rsuplan.kernels.arrays import Bools, Floats
from rsuplan.model.contact import Contacts, contacts, places_of
from rsuplan.model.flood import Flood, Step, Units, each_layout
from rsuplan.model.judgement import Judgement
from rsuplan.model.layout import Layout
from rsuplan.model.problem import TOLERANCE, WIRELESS
from rsuplan.model.radio import Radio
from rsuplan.placement.from_run import instance_to_solve
from rsuplan.placement.priorities import HotSpots, read_hot_spots, required_segments
from rsuplan.presentation.summary import LEADING_FIGURES, WEAKER_DB
from rsuplan.progress import collect_warnings
from rsuplan.replay.delivery import Delivery, Observer, replay
from rsuplan.replay.each_unit import EachUnit, UnitWorth
from rsuplan.runs import paths
from rsuplan.saved_run import SavedRun
from rsuplan.traffic.positions import read_index
from rsuplan.traffic.trips import warn_if_most_are_left_out, whole_trips

Row = dict[str, Any]


class Replayed(NamedTuple):
    """The result of `replay_layouts`. The lists are by layout."""

    delivery: Delivery
    rows: list[Row]
    """The figures of replay/summary.csv."""
    units: list[list[Row]]
    """For a reviewed layout, the figures of replay/units.csv for each linked unit."""


def replay_layouts(
    run: SavedRun,
    layouts: Sequence[Judgement],
    graph: SavedGraph,
    *,
    reviewed: Mapping[int, Layout] | None = None,
    rivals: Mapping[float, int] | None = None,
    observers: Sequence[Observer] = (),
) -> Replayed:
    """Play layouts over a run's unseen traffic.

    Where the run has buildings, a row also says what the layout would deliver among them. A link is broken
    there if no chain of clear lines reaches its wireless unit, which then sends nothing.

    Args:
        run: The traffic, the radio rule and the settings.
        layouts: The layouts.
        graph: The sites that they stand on.
        reviewed: By index, the layouts that someone might build. These are also tried with things going
            wrong, and set beside the algorithm `busiest`.
        rivals: By budget, the index of that algorithm's layout. Those that are missing are made here.
        observers: They see each start time under the study's own radio rule.
    """
    reviewed, folder, radio = reviewed or {}, run.file(paths.HOLDOUT), run.radio
    units = [layout.sending for layout in layouts]
    with collect_warnings(quiet=True):  # the placement or the evaluation has spoken of these files already
        rival_of = _add_rivals(run, units, reviewed, rivals or {})
        spots = read_hot_spots(graph, run.study.placement)
        required = required_segments(graph, run.study.placement)
    weaker = radio.weakened(WEAKER_DB)
    short = [replace(layouts[index], radio=weaker).sending for index in reviewed]
    in_sight = layouts
    if run.buildings_source and run.study.radio.model != "sight":
        in_sight = [replace(layout, radio=run.sight_radio) for layout in layouts]
    each_unit = EachUnit(graph, [layouts[index] for index in reviewed], required) if reviewed else None
    hot_spots = _HotSpotTally(spots) if spots else None
    observers = [*observers, *(each for each in (each_unit, hot_spots) if each)]
    stop = Event()

    def play(rule: Radio, played: Sequence[Units], observers: Sequence[Observer] = ()) -> Delivery:
        heights_m = graph.masts.height_m
        return replay(folder, graph.xy_m, played, rule, run.study, heights_m, observers=observers, stop=stop)

    with ThreadPoolExecutor(1) as pool:  # the other passes take about as long as the first
        try:
            shortened = pool.submit(play, weaker, short) if short else None
            sighted = (
                None
                if in_sight is layouts
                else pool.submit(play, run.sight_radio, [each.sending for each in in_sight])
            )
            trips = pool.submit(_trip_figures, run, graph, units, stop)
            delivery = play(radio, units, observers)
            rows = [delivery.figures(index) | figures for index, figures in enumerate(trips.result())]
            sight_delivery = sighted.result() if sighted else delivery
            short_delivery = shortened.result() if shortened else delivery
        finally:
            stop.set()

    if "trips_met" in run.study.objective.judged_by:  # where trips do not lead, the report's table says so
        warn_if_most_are_left_out(rows[0]["trips"], rows[0]["trips_left_out"], "the replay's figures")
    for index, (layout, row) in enumerate(zip(layouts, rows, strict=False)):
        row["predicted"] = _predicted_share(graph, layout.coverage.covered)
        if hot_spots and hot_spots.vehicles:
            row["delivery_hot_spots"] = round(float(hot_spots.warned[index] / hot_spots.vehicles), 4)
        if run.buildings_source:
            row["delivery_sight"] = sight_delivery.figures(index)["delivery"]
            row["broken_links"] = int(layout.linked.sum() - in_sight[index].linked.sum())
    unit_rows: list[list[Row]] = [[] for _ in layouts]
    for place, (index, named) in enumerate(reviewed.items()):
        row, worth = rows[index], list(each_unit.worth(place) if each_unit else ())
        row["delivery_direct"] = round(float(delivery.direct[index]), 4)
        row["delivery_short"] = short_delivery.figures(place)["delivery"]
        row |= _worst_failures(worth, layouts[index], named)
        rival = rows[rival_of[index]]
        row |= {f"{name}_busiest": rival[name] for name in LEADING_FIGURES if name in rival}
        unit_rows[index] = [_unit_row(each, graph, layouts[index], row["delivery"]) for each in worth]
    return Replayed(delivery, rows[: len(layouts)], unit_rows)


def _add_rivals(
    run: SavedRun, units: list[Units], reviewed: Mapping[int, Layout], rivals: Mapping[float, int]
) -> dict[int, int]:
    """Return the index in `units` of the algorithm `busiest`'s layout for each reviewed layout's money.

    That is its budget or, if it has none, its cost. The layouts that `rivals` lacks are appended to `units`.
    """
    money = {
        index: layout.cost if layout.budget is None else layout.budget for index, layout in reviewed.items()
    }
    indexes = dict(rivals)
    if missing := sorted(set(money.values()) - indexes.keys()):
        instance = instance_to_solve(run, weighted=False)
        for budget in missing:
            *_, rows = instance.busiest_rows(run.study, budget)
            kinds, sites = np.divmod(rows, len(instance.site_ids))
            indexes[budget] = len(units)
            units.append((sites, kinds))
    return {index: indexes[budget] for index, budget in money.items()}


def _worst_failures(worth: Sequence[UnitWorth], judged: Judgement, layout: Layout) -> Row:
    """Return the least delivery with one unit out, and that unit: of the wireless ones, and of all."""
    wireless = [each for each in worth if judged.kinds[each.unit] == WIRELESS]
    row: Row = {}
    for figure, name, failing in (
        ("delivery_one_out", "worst_unit", wireless),
        ("delivery_any_out", "worst_any_unit", worth),
    ):
        if failing:
            worst = min(failing, key=lambda each: round(each.delivery_without, 4))
            row |= {figure: round(worst.delivery_without, 4), name: layout.unit_ids[worst.unit]}
    return row


def _unit_row(worth: UnitWorth, graph: SavedGraph, judged: Judgement, delivery: float) -> Row:
    site_ids, site = graph.sites["site_id"], judged.sites[worth.unit]
    row = {
        "site_id": site_ids.iloc[site],
        "delivery_lost": round(delivery - round(worth.delivery_without, 4), 4),
    }
    if worth.second_site is not None and worth.delivery_there is not None:
        here_m, there_m = graph.road_graph.xy_m[[site, worth.second_site]]
        row |= {
            "second_site_id": site_ids.iloc[worth.second_site],
            "second_distance_m": round(float(np.hypot(*(there_m - here_m))), 1),
            "second_delivery_lost": round(delivery - round(worth.delivery_there, 4), 4),
        }
    return row


def _trip_figures(run: SavedRun, graph: SavedGraph, layouts: Sequence[Units], stop: Event) -> list[Row]:
    """Return each layout's contact with the whole trips of the unseen traffic. Every vehicle counts."""
    folder, listen = (
        run.file(paths.HOLDOUT),
        each_layout(run.radio, graph.xy_m, layouts, graph.masts.height_m),
    )
    parts, driven_s, left_out = [], 0.0, 0
    for trace in read_index(folder):
        for trips, others in whole_trips(folder, trace):
            left_out += others
            if stop.is_set():
                return []
            if trips.size:
                places_m, places = places_of(trips.xy_m)
                parts.append(contacts(trips, places, listen(places_m), trace.period_s))
                driven_s += len(places) * trace.period_s
    if not parts:
        return [{"trips": 0, "trips_left_out": left_out} for _ in layouts]
    found, limit_s = (
        Contacts(*map(np.concatenate, zip(*parts, strict=True))),
        run.study.placement.first_contact_s,
    )
    rows = []
    for first_s, in_contact_s, longest_gap_s in zip(*(values.T for values in found), strict=True):
        met = np.isfinite(first_s)
        row = {
            "trips": len(met),
            "trips_left_out": left_out,
            "trips_met": round(float(met.mean()), 4),
            "first_contact_s": round(float(np.median(first_s[met])), 1) if met.any() else None,
            "contact_share": round(float(in_contact_s.sum() / driven_s), 4),
            "longest_gap_p95_s": round(float(np.percentile(longest_gap_s, 95, method="inverted_cdf")), 1),
        }
        if limit_s is not None:
            row["trips_met_in_time"] = round(float((first_s <= limit_s + TOLERANCE).mean()), 4)
        rows.append(row)
    return rows


class _HotSpotTally:
    """Counts the vehicles that are near a hot spot when the bound runs out and, by layout, those warned."""

    def __init__(self, spots: HotSpots) -> None:
        self._spots, self.vehicles = spots, 0
        self.warned: Any = 0

    def note(self, _window: Sequence[Step], flood: Flood, _elapsed_s: Floats) -> None:
        near = self._spots.near(flood.last_xy_m)
        self.vehicles += int(near.sum())
        self.warned = self.warned + flood.known[-1][near].sum(axis=0)


def _predicted_share(saved: SavedGraph, covered: Bools) -> float:
    """Return the share of vehicles that the model puts on covered segments (of road, if not measured)."""
    vehicles = (saved.segments["length_m"] * saved.segments["density_veh_km"].fillna(1)).to_numpy()
    return round(float(vehicles[covered].sum() / vehicles.sum()), 4) if vehicles.any() else 0.0
