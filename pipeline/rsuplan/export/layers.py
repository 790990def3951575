"""A run's results as layers in network metres: some for each layout, and those that all layouts share."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from rsuplan.export.base import BaseMap, read_base_map
from rsuplan.kernels.arrays import Bools, Floats
from rsuplan.model.judgement import Judgement
from rsuplan.model.layout import Layout, recommended
from rsuplan.model.links import Loss
from rsuplan.model.problem import KINDS, site_prices
from rsuplan.placement.instance import length_share
from rsuplan.presentation import palette
from rsuplan.presentation.headline import Headline, headline
from rsuplan.presentation.summary import layout_figures
from rsuplan.runs import paths
from rsuplan.saved_run import SavedRun

LAYER_NAMES = ("rsus", "links", "coverage", "ranges")
# On a shorter segment, one waiting vehicle would look like heavy traffic.
_SHORTEST_M = 30.0


@dataclass(frozen=True)
class LayoutLayers:
    """A layout's units, its segments, the relay links, and the radio range of each unit that sends.

    `warned` is the segments with the share of vehicles warned on each, if a replay noted that.
    """

    layout: Layout
    headline: Headline
    rsus: gpd.GeoDataFrame
    coverage: gpd.GeoDataFrame
    links: gpd.GeoDataFrame
    ranges: gpd.GeoDataFrame
    warned: gpd.GeoDataFrame | None = None

    @property
    def shows_warned(self) -> bool:
        """Whether maps colour the roads by the share of vehicles warned, and not by coverage."""
        return self.warned is not None and self.headline.is_replayed

    @property
    def warned_classes(self) -> NDArray[np.int64]:
        """Each segment's place in `palette.WARNED_COLOURS`, from 1; 0 where no vehicle was counted."""
        if self.warned is None:
            return np.zeros(len(self.coverage), np.int64)
        shares = self.warned["warned_share"].to_numpy()
        return np.where(np.isnan(shares), 0, 1 + np.digitize(shares, palette.WARNED_BREAKS))

    @property
    def unit_classes(self) -> NDArray[np.str_]:
        """Each unit's key in `palette.ALL_UNITS`."""
        kinds = self.rsus["kind"].to_numpy(str)
        new = np.array(
            [f"phase {unit.phase} {unit.kind}" if unit.phase else unit.kind for unit in self.layout.rsus], str
        )
        linked = np.where(self.rsus["existing"], np.char.add("existing ", kinds), new)
        return np.where(self.rsus["linked"], linked, "unlinked")


@dataclass(frozen=True)
class ScoredLayout:
    """One layout with the run that it was judged in, and its figures under the names of summary.csv.

    Attributes:
        by_phase: The headline of the units that stand at the end of each phase, if there are phases.
        unserved: By segment, whether it must be served and is not covered.
    """

    run: SavedRun
    base: BaseMap
    layers: LayoutLayers
    figures: Mapping[str, Any]
    by_phase: Mapping[int, Headline]
    unserved: Bools


def layout_layers(
    base: BaseMap,
    layout: Layout,
    losses: Mapping[str, Loss] | None = None,
    *,
    replayed: Mapping[str, Any] | None = None,
    warned: gpd.GeoDataFrame | None = None,
    worth: Mapping[str, Mapping[str, Any]] | None = None,
) -> LayoutLayers:
    """Return a layout's layers. A wireless unit that no chain reaches covers nothing, and has no range.

    Args:
        base: The streets and the radio rule.
        layout: The units, each on a site of `base`.
        losses: By site id, what is lost if the unit there fails. A unit that is left out gets nulls.
        replayed: The layout's row of the replay's figures, if it was replayed.
        warned: Its layer from `warned_layer`, if the replay noted the roads.
        worth: By site id, the replay's figures for the unit there, if it has any.
    """
    given = layout.parameters
    prices = site_prices(base.saved.site_costs(), (given["cabled_cost"], given["wireless_cost"]))
    judged = base.saved.judge(layout, base.radio)
    sites, kinds, parents, linked = judged.sites, judged.kinds, judged.parents, judged.linked
    relayed, reached = parents >= 0, judged.coverage

    xy_m = base.graph.xy_m[sites]
    ids = np.array(layout.unit_ids, object)
    existing = np.array([unit.existing for unit in layout.rsus], bool)
    lost = [(losses or {}).get(unit.site_id) for unit in layout.rsus]
    locations = list(map(base.locations.of, sites.tolist()))
    heights_m = np.nan_to_num(base.saved.masts.height_m[sites], nan=base.radio.unit_height_m)
    units = {
        "rsu_id": ids,
        "site_id": np.array([unit.site_id for unit in layout.rsus], object),
        "kind": np.array(KINDS, object)[kinds],
        "cost": np.where(existing, 0.0, prices[kinds, sites]),
        "range_m": np.array(base.radio.range_m)[kinds],
        "parent_rsu": np.where(relayed, ids[np.where(relayed, parents, 0)], np.array(None)),
        "existing": existing,
        "linked": linked,
        "street": np.array([location.street for location in locations], object),
        "units_cut_off": pd.array([loss and loss.units_cut_off for loss in lost], "Int64"),
        "segments_lost": pd.array([loss and loss.segments_lost for loss in lost], "Int64"),
        "location": np.array([location.words for location in locations], object),
    }
    if base.radio.ground.is_known:
        units["height_m"] = heights_m
    elif np.isfinite(stated_m := base.saved.masts.height_m[sites]).any():  # a registration needs them
        units["height_m"] = stated_m
    if layout.phase or any(unit.phase for unit in layout.rsus):
        units["phase"] = pd.array([unit.phase for unit in layout.rsus], "Int64")
    if replayed:
        found = [(worth or {}).get(unit.site_id, {}) for unit in layout.rsus]
        units |= _why_here(base, found, prices, judged)
    if layout.length_share is None:  # a layout of format 1 may lack it
        lengths_m = base.saved.segments["length_m"].to_numpy(float)
        layout = replace(layout, length_share=length_share(lengths_m, reached.covered))
    ranges = {name: units[name][linked] for name in ("rsu_id", "kind", "range_m")}
    return LayoutLayers(
        layout,
        headline(layout, replayed, base.basis),
        warned=warned,
        rsus=base.with_own_columns(gpd.GeoDataFrame(units, geometry=shapely.points(xy_m))),
        coverage=base.saved.segments[["segment_id", "geometry"]].assign(
            covered=reached.covered,
            arrival_s=np.where(np.isfinite(reached.arrival_s), reached.arrival_s.round(3), np.nan),
        ),
        links=_links_layer(base, judged, ids),
        ranges=gpd.GeoDataFrame(
            ranges, geometry=base.radio.shapes(xy_m[linked], kinds[linked], heights_m[linked])
        ),
    )


def _why_here(
    base: BaseMap, worth: Sequence[Mapping[str, Any]], prices: Floats, judged: Judgement
) -> dict[str, Any]:
    """Return the columns that say what is lost without each unit, and by moving it to its second choice."""
    site_ids = np.array([each.get("second_site_id") for each in worth], object)
    second = base.saved.site_indexes(site_ids.tolist())
    extra = prices[judged.kinds, second] - prices[judged.kinds, judged.sites]
    figures = ("delivery_lost", "second_distance_m", "second_delivery_lost")
    lost, distance_m, second_lost = (np.array([each.get(name) for each in worth], float) for name in figures)
    return {
        "delivery_lost": lost,
        "second_site_id": site_ids,
        "second_location": np.array(
            [base.locations.of(site).words if site >= 0 else None for site in second.tolist()], object
        ),
        "second_distance_m": distance_m,
        "second_delivery_lost": second_lost,
        "second_extra_cost": np.where(second >= 0, extra.round(6), np.nan),
    }


def warned_layer(base: BaseMap, vehicles: Floats, shares: Floats) -> gpd.GeoDataFrame:
    """Return the segments with the replay's vehicles on each, the share warned, and a class of traffic.

    Each class of traffic has twice the vehicles per metre of the one below. The top one reaches down to half
    the density that the busiest quarter of the vehicles are in, and class 0 has no vehicle.
    """
    segments, vehicles = base.saved.segments, np.nan_to_num(vehicles).round(3)
    density = vehicles / np.maximum(segments["length_m"].to_numpy(float), _SHORTEST_M)
    busy = np.percentile(density, 75, weights=vehicles, method="inverted_cdf")
    lowest = busy / 2.0 ** np.arange(len(palette.TRAFFIC_WIDTHS) - 1, 0, -1)
    classes = np.digitize(density, [0, *lowest], right=True)
    return segments[["segment_id", "geometry"]].assign(
        vehicles=vehicles, warned_share=shares, traffic_class=classes
    )


def _links_layer(base: BaseMap, judged: Judgement, ids: NDArray[np.object_]) -> gpd.GeoDataFrame:
    """Return a line from its sender to each wireless unit, with the power and room that it has to spare."""
    receivers = np.flatnonzero(judged.parents >= 0)
    senders = judged.parents[receivers]
    ends_m = base.graph.xy_m[judged.sites[np.column_stack([senders, receivers])]]
    lines, lengths_m = shapely.linestrings(ends_m), np.hypot(*(ends_m[:, 1] - ends_m[:, 0]).T)
    columns = {
        "rsu_id": ids[receivers],
        "parent_rsu": ids[senders],
        "length_m": lengths_m.round(1),
        "margin_db": base.radio.margins_db(judged.kinds[senders], lengths_m).round(1),
        "clearance_m": base.clearances_m(lines).round(2),
    }
    if base.radio.ground.is_known:
        profiles = (
            link_profile(base, *pair)
            for pair in zip(judged.sites[senders], judged.sites[receivers], strict=True)
        )
        columns["ground_clearance_m"] = np.array(
            [(line_m - ground_m).min() for ground_m, line_m in profiles]
        ).round(1)
    return gpd.GeoDataFrame(columns, geometry=lines)


def link_profile(base: BaseMap, sender: int, receiver: int) -> tuple[Floats, Floats]:
    """Return the heights of the ground and of the line between two sites' antennas, at even steps."""
    ends = [sender, receiver]
    start_m, end_m = base.radio.antennas_m(base.graph.xy_m[ends], base.saved.masts.height_m[ends])
    line_m = np.linspace(
        start_m, end_m, int(math.dist(start_m[:2], end_m[:2]) / base.radio.ground.cell_m) + 2
    )
    return base.radio.ground.height_m(line_m[:, :2]), line_m[:, 2]


def phases_layer(phases: Sequence[LayoutLayers]) -> gpd.GeoDataFrame | None:
    """Return the last phase's units, each with the sender that it has on the day that it is first linked."""
    if not phases:
        return None
    units = phases[-1].rsus.drop(columns=["linked", "units_cut_off", "segments_lost"])
    for layers in reversed(phases[:-1]):  # each phase begins with the units of the one before
        units.loc[: len(layers.rsus) - 1, "parent_rsu"] = layers.rsus["parent_rsu"]
    return units


@dataclass(frozen=True)
class Results:
    """A run's streets and layouts, budget by budget."""

    run: SavedRun
    base: BaseMap
    layers: Sequence[LayoutLayers]

    @property
    def layouts(self) -> list[Layout]:
        """The layouts, without their layers."""
        return [layers.layout for layers in self.layers]

    @cached_property
    def figures(self) -> dict[str, dict[str, Any]]:
        """Each layout's figures, by its name."""
        return layout_figures(self.layouts, self.run.replayed, self.run.hazards)

    @cached_property
    def missed(self) -> dict[str, gpd.GeoDataFrame]:
        """Where the replay missed vehicles, by layout name. Empty if there was no replay."""
        found = {layout.name: self.run.missed(layout) for layout in self.layouts}
        return {name: layer for name, layer in found.items() if layer is not None}

    @cached_property
    def best(self) -> dict[str, Layout]:
        """The recommended layout of each goal."""
        return recommended(self.layouts)

    def of_goal(self, goal: str) -> list[LayoutLayers]:
        """Return each algorithm's layout for one goal."""
        return [layers for layers in self.layers if layers.layout.goal == goal and not layers.layout.phase]

    @property
    def phases(self) -> list[LayoutLayers]:
        """The layouts of the phased plan, if there is one."""
        return [layers for layers in self.layers if layers.layout.phase]

    def layers_of(self, layers: LayoutLayers) -> dict[str, gpd.GeoDataFrame]:
        """Return those of a layout's layers that hold something, by style, from the top of a map down."""
        found = {
            "rsus": layers.rsus,
            "links": layers.links,
            "missed": self.missed.get(layers.layout.name, ()),
            "warned": () if layers.warned is None else layers.warned,
            "coverage": layers.coverage,
            "ranges": layers.ranges,
        }
        return {style: layer for style, layer in found.items() if len(layer)}

    def is_recommended(self, layout: Layout) -> bool:
        """Whether no other layout serves the same goal better."""
        return self.best.get(layout.goal) is layout

    @cached_property
    def map_layers(self) -> dict[str, gpd.GeoDataFrame]:
        """The layers that belong to no one layout, by style, from the top of a map down."""
        segments, buildings = self.base.saved.segments, self.base.buildings
        named = ["segment_id", "name", "length_m", "geometry"]
        measured = segments["density_veh_km"].notna().any()
        layers = {
            "phases": phases_layer(self.phases),
            "counters": self.run.counters,
            "candidates": self.base.candidates,
            "forbidden": self.base.forbidden,
            "street_names": self.base.named_streets,
            "buildings": None
            if buildings is None
            else gpd.GeoDataFrame(
                {"building_id": range(1, len(buildings.shapes) + 1)}, geometry=buildings.shapes
            ),
            "main_roads": self.run.layer(paths.MAIN_ROADS),
            "density": segments[[*named, "density_veh_km", "speed_m_s"]] if measured else None,
            "delay": segments[[*named, "delay_s"]],
        }
        return {style: layer for style, layer in layers.items() if layer is not None and len(layer)}


def saved_layers(run: SavedRun, base: BaseMap, layout: Layout) -> LayoutLayers:
    """Return the layers of one of a run's own layouts."""
    name, roads = layout.name, run.warned
    warned = None if roads is None else warned_layer(base, *roads[["vehicles", name]].to_numpy(float).T)
    replayed, worth = run.replayed.get(name), run.unit_worth.get(name)
    layers = layout_layers(base, layout, run.losses[name], replayed=replayed, warned=warned, worth=worth)
    return replace(layers, headline=run.headlines[name])  # which knows the other layouts too


def read_results(run: SavedRun) -> Results:
    """Return the layers of a run whose layouts are placed."""
    base = read_base_map(run)
    return Results(run, base, [saved_layers(run, base, layout) for layout in run.layouts])
