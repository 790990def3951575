"""The road graph as a run's folder holds it."""

from dataclasses import dataclass
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from rsuplan.files.frame import Frame
from rsuplan.files.geojson import read_layer
from rsuplan.graph.unit_columns import COST_COLUMNS
from rsuplan.model.problem import RoadGraph


@dataclass(frozen=True)
class SavedGraph:
    """Sites and segments with the columns of their layers, in network metres."""

    frame: Frame
    sites: gpd.GeoDataFrame
    segments: gpd.GeoDataFrame

    @property
    def xy_m(self) -> NDArray[np.float64]:
        """The sites' positions."""
        return np.asarray(self.sites[["x_m", "y_m"]].to_numpy(float))

    def site_indexes(self, site_ids: list[str] | pd.Series) -> NDArray[np.int64]:
        """Return the rows of the named sites."""
        return np.asarray(pd.Index(self.sites["site_id"]).get_indexer(site_ids), np.int64)

    def own_costs(self) -> NDArray[np.float64]:
        """Return the sites' own costs by kind, with NaN where the study's cost holds."""
        return np.asarray(self.sites.reindex(columns=COST_COLUMNS).to_numpy(float).T)

    def road_graph(self) -> RoadGraph:
        """Return the arrays that the placement works on."""
        ends = np.column_stack([self.site_indexes(self.segments[end]) for end in ("from_site", "to_site")])
        delay_s = self.segments["delay_s"].astype(float).fillna(np.inf).to_numpy()
        return RoadGraph(self.xy_m, ends, delay_s)


def read_graph(root: Path, *, with_delays: bool = True) -> SavedGraph:
    """Read a run's sites, and its segments from the delays stage or else from the graph stage."""
    frame = Frame.load(root / "graph/frame.json")
    segments = read_layer(root / ("delays" if with_delays else "graph") / "segments.geojson", frame)
    if with_delays:  # a column of nulls has no type of its own
        segments = segments.astype(dict.fromkeys(("density_veh_km", "speed_m_s", "delay_s"), float))
    return SavedGraph(frame, read_layer(root / "graph/sites.geojson", frame), segments)
