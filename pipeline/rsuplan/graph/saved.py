"""The road graph as a run's folder holds it."""

from dataclasses import dataclass
from functools import cached_property

import geopandas as gpd
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from rsuplan.files.frame import Frame
from rsuplan.graph.unit_columns import COST_COLUMNS
from rsuplan.kernels.arrays import Ints
from rsuplan.model.judgement import Judgement
from rsuplan.model.layout import Layout
from rsuplan.model.problem import KIND_NAMES, RoadGraph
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

    def site_indexes(self, site_ids: list[str] | pd.Series) -> NDArray[np.int64]:
        """Return the rows of the named sites."""
        return np.asarray(pd.Index(self.sites["site_id"]).get_indexer(site_ids), np.int64)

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
        ends = np.column_stack([self.site_indexes(self.segments[end]) for end in ("from_site", "to_site")])
        delay_s = self.segments["delay_s"].astype(float).fillna(np.inf).to_numpy()
        return RoadGraph(self.xy_m, ends, delay_s)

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
