"""The road graph as a run's folder holds it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from rsuplan.files.frame import Frame
from rsuplan.graph.unit_columns import COST_COLUMNS
from rsuplan.kernels.arrays import Bools, Ints
from rsuplan.model.judgement import Judgement
from rsuplan.model.layout import Layout
from rsuplan.model.problem import KIND_NAMES, Masts, RoadGraph
from rsuplan.model.radio import Radio


@dataclass(frozen=True)
class SavedGraph:
    """Sites and segments with the columns of their layers, in network metres."""

    frame: Frame
    sites: gpd.GeoDataFrame
    segments: gpd.GeoDataFrame

    @property
    def xy_m(self) -> NDArray[np.float64]:
        """The sites' positions, in network metres."""
        return np.asarray(self.sites[["x_m", "y_m"]].to_numpy(float))

    @cached_property
    def ends(self) -> Ints:
        """The two sites of each segment."""
        return np.column_stack([self.site_indexes(self.segments[end]) for end in ("from_site", "to_site")])

    @cached_property
    def masts(self) -> Masts:
        """Each site's antenna height, whether a unit stands there already, and whether it is on a road."""
        columns = self.sites.reindex(columns=["height_m", "existing"])
        on_road = np.zeros(len(columns), np.bool_)
        on_road[self.ends] = True
        return Masts(columns["height_m"].to_numpy(float), columns["existing"].notna().to_numpy(), on_road)

    @property
    def at_kerb(self) -> Bools:
        """Which sites are places beside the road that rsuplan found."""
        return np.asarray(self.sites.reindex(columns=["kerb"])["kerb"].eq(True))

    @property
    def open_rows(self) -> Ints | None:
        """The possible units worth a row in a table of who hears whom, or None for all.

        Where units stand at the kerb, the sites on the centre lines only receive.
        """
        if not self.at_kerb.any():
            return None
        return np.flatnonzero(np.tile(self.sites["candidate"].to_numpy(bool) | self.masts.is_fixed, 2))

    def bounds_m(self, margin_m: float) -> tuple[float, ...]:
        """Return the box round the roads and sites, widened by a margin: west, south, east and north."""
        points_m = np.vstack([self.segments.total_bounds.reshape(2, 2), self.xy_m])
        return (*(points_m.min(axis=0) - margin_m), *(points_m.max(axis=0) + margin_m))

    def points_along(self, count: int) -> Any:
        """Return points that are evenly spaced along all the roads."""
        lines = self.segments.geometry.to_numpy()
        ends_m = np.cumsum(shapely.length(lines))
        along_m = (np.arange(count) + 0.5) / count * ends_m[-1]
        roads = np.searchsorted(ends_m, along_m)
        return shapely.line_interpolate_point(lines[roads], ends_m[roads] - along_m)

    @cached_property
    def _site_index(self) -> pd.Index:
        return pd.Index(self.sites["site_id"])

    def site_indexes(self, site_ids: list[str] | pd.Series) -> NDArray[np.int64]:
        """Return the rows of the named sites."""
        return np.asarray(self._site_index.get_indexer(site_ids), np.int64)

    def site_costs(self) -> NDArray[np.float64]:
        """Return the sites' own costs by kind, with NaN where the study's cost holds."""
        return np.asarray(self.sites.reindex(columns=COST_COLUMNS).to_numpy(float).T)

    def units_of(self, layout: Layout) -> tuple[Ints, Ints]:
        """Return the site and the kind of each of a layout's units, as the model takes them."""
        kinds = np.array([KIND_NAMES[unit.kind] for unit in layout.rsus], np.int64)
        return self.site_indexes([unit.site_id for unit in layout.rsus]), kinds

    @cached_property
    def road_graph(self) -> RoadGraph:
        """The sites, segments and delays as the arrays that the model works on."""
        delay_s = self.segments["delay_s"].astype(float).fillna(np.inf).to_numpy()
        return RoadGraph(self.xy_m, self.ends, delay_s, self.masts)

    def judge(self, layout: Layout, radio: Radio) -> Judgement:
        """Return the judgement of a layout on these sites, under its own delay bound and limit on hops."""
        max_hops = layout.parameters.get("max_hops")
        return Judgement(
            self.road_graph,
            radio,
            *self.units_of(layout),
            bound_s=layout.parameters["delay_bound_s"],
            max_hops=None if max_hops is None else int(max_hops),
        )


def with_positions(sites: gpd.GeoDataFrame) -> gpd.GeoDataFrame:
    """Return sites with the columns x_m and y_m, to a centimetre, which are what the model goes by."""
    sites = sites.copy()
    sites.insert(1, "x_m", sites.geometry.x.round(2))
    sites.insert(2, "y_m", sites.geometry.y.round(2))
    return sites
