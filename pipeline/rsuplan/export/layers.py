"""A layout as four layers in network metres, and the layer of a phased plan's units."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from rsuplan.export.base import BaseMap
from rsuplan.model.failures import Loss
from rsuplan.model.layout import Layout
from rsuplan.model.problem import KINDS, site_prices
from rsuplan.placement.instance import length_share

LAYER_NAMES = ("rsus", "links", "coverage", "ranges")


@dataclass(frozen=True)
class LayoutLayers:
    """A layout's units, its segments, the relay links, and the radio range of each unit that sends."""

    layout: Layout
    rsus: gpd.GeoDataFrame
    coverage: gpd.GeoDataFrame
    links: gpd.GeoDataFrame
    ranges: gpd.GeoDataFrame

    @property
    def unit_classes(self) -> NDArray[np.str_]:
        """Each unit's key in `palette.ALL_UNITS`."""
        kinds = self.rsus["kind"].to_numpy(str)
        new = np.array(
            [f"phase {unit.phase} {unit.kind}" if unit.phase else unit.kind for unit in self.layout.rsus], str
        )
        linked = np.where(self.rsus["existing"], np.char.add("existing ", kinds), new)
        return np.where(self.rsus["linked"], linked, "unlinked")


def layout_layers(base: BaseMap, layout: Layout, losses: Mapping[str, Loss] | None = None) -> LayoutLayers:
    """Return a layout's layers. A wireless unit that no chain reaches covers nothing, and has no range.

    Args:
        base: The streets and the radio rule.
        layout: The units, each on a site of `base`.
        losses: By site id, what is lost if the unit there fails. A unit that is left out gets nulls.
    """
    given = layout.parameters
    prices = site_prices(base.saved.site_costs(), (given["cabled_cost"], given["wireless_cost"]))
    judged = base.saved.judge(layout, base.radio)
    sites, kinds, parents, linked = judged.sites, judged.kinds, judged.parents, judged.linked
    relayed, reached = parents >= 0, judged.coverage

    xy_m = base.graph.xy_m[sites]
    ids = np.array([f"rsu_{index}" for index in range(len(sites))], object)
    existing = np.array([unit.existing for unit in layout.rsus], bool)
    lost = [(losses or {}).get(unit.site_id) for unit in layout.rsus]
    units = {
        "rsu_id": ids,
        "site_id": np.array([unit.site_id for unit in layout.rsus], object),
        "kind": np.array(KINDS, object)[kinds],
        "cost": np.where(existing, 0.0, prices[kinds, sites]),
        "range_m": np.array(base.radio.range_m)[kinds],
        "parent_rsu": np.where(relayed, ids[np.where(relayed, parents, 0)], np.array(None)),
        "existing": existing,
        "linked": linked,
        "street": base.streets_at_sites[sites],
        "units_cut_off": pd.array([loss and loss.units_cut_off for loss in lost], "Int64"),
        "segments_lost": pd.array([loss and loss.segments_lost for loss in lost], "Int64"),
    }
    if layout.phase:
        units["phase"] = np.array([unit.phase for unit in layout.rsus], np.int64)
    if layout.length_share is None:  # a layout of format 1 may lack it
        lengths_m = base.saved.segments["length_m"].to_numpy(float)
        layout = replace(layout, length_share=length_share(lengths_m, reached.covered))
    hops_m = np.stack([xy_m[parents[relayed]], xy_m[relayed]], axis=1)
    links = {
        "rsu_id": ids[relayed],
        "parent_rsu": ids[parents[relayed]],
        "length_m": np.hypot(*(hops_m[:, 1] - hops_m[:, 0]).T).round(1),
    }
    ranges = {name: units[name][linked] for name in ("rsu_id", "kind", "range_m")}
    return LayoutLayers(
        layout,
        rsus=gpd.GeoDataFrame(units, geometry=shapely.points(xy_m)),
        coverage=base.saved.segments[["segment_id", "geometry"]].assign(
            covered=reached.covered,
            arrival_s=np.where(np.isfinite(reached.arrival_s), reached.arrival_s.round(3), np.nan),
        ),
        links=gpd.GeoDataFrame(links, geometry=shapely.linestrings(hops_m)),
        ranges=gpd.GeoDataFrame(ranges, geometry=base.radio.shapes(xy_m[linked], kinds[linked])),
    )


def phases_layer(phases: Sequence[LayoutLayers]) -> gpd.GeoDataFrame | None:
    """Return the last phase's units, each with the sender that it has on the day that it is first linked."""
    if not phases:
        return None
    units = phases[-1].rsus.drop(columns=["linked", "units_cut_off", "segments_lost"])
    for layers in reversed(phases[:-1]):  # each phase begins with the units of the one before
        units.loc[: len(layers.rsus) - 1, "parent_rsu"] = layers.rsus["parent_rsu"]
    return units
