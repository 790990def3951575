"""The streets under every layout, and what is worked out from them once."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from rsuplan.buildings.saved import Buildings
from rsuplan.export.labels import named_streets
from rsuplan.files.geojson import encode_geometries
from rsuplan.graph.locations import Locations
from rsuplan.graph.own_columns import own_table
from rsuplan.graph.saved import SavedGraph
from rsuplan.kernels.arrays import Floats
from rsuplan.model.problem import RoadGraph
from rsuplan.model.radio import Radio
from rsuplan.presentation.headline import Basis
from rsuplan.runs import paths
from rsuplan.saved_run import SavedRun


@dataclass(frozen=True)
class BaseMap:
    """A road graph and its radio rule, with the title, data credit and forbidden zones of its pictures."""

    saved: SavedGraph
    radio: Radio
    title: str = ""
    credit: str = ""
    forbidden: gpd.GeoDataFrame | None = None
    buildings: Buildings | None = None
    """The buildings that layouts were planned among, if any."""
    streets: gpd.GeoDataFrame | None = None
    """The map's roads as they were read, for their names."""
    basis: Basis = field(default_factory=Basis)
    own_columns: pd.DataFrame = field(default_factory=pd.DataFrame)
    """The user's own columns, by site id."""

    @property
    def graph(self) -> RoadGraph:
        """The arrays that coverage is worked out on."""
        return self.saved.road_graph

    @cached_property
    def encoded_segments(self) -> list[str]:
        """The GeoJSON of each segment's line, which every layer of segments shares."""
        return encode_geometries(self.saved.segments.geometry, self.saved.frame)

    @cached_property
    def candidates(self) -> gpd.GeoDataFrame | None:
        """The sites where a new unit may stand, or None if the planner left every site open."""
        sites = self.saved.sites
        allowed = sites["candidate"].to_numpy(bool)
        unrestricted = (
            self.saved.at_kerb.copy() if self.saved.at_kerb.any() else self.saved.masts.on_road.copy()
        )
        if self.forbidden is not None:  # the zones say that by themselves
            unrestricted[sites.sindex.query(self.forbidden.geometry, predicate="intersects")[1]] = False
        if (allowed == unrestricted).all() or not allowed.any():
            return None
        return self.with_own_columns(sites.loc[allowed, ["site_id", "geometry"]])

    def with_own_columns(self, layer: gpd.GeoDataFrame) -> gpd.GeoDataFrame:
        """Return a layer that has a `site_id`, with the user's own columns for those sites after its own."""
        if self.own_columns.columns.empty:
            return layer
        return pd.concat([layer, self.own_columns.reindex(layer["site_id"]).set_axis(layer.index)], axis=1)

    @cached_property
    def named_streets(self) -> gpd.GeoDataFrame:
        """The lines along which streets' names are written, the longest street first."""
        return named_streets(self.saved.segments, self.streets)

    @cached_property
    def locations(self) -> Locations:
        """Where each site is, in words."""
        return Locations(self.saved, self.streets)

    def clearances_m(self, lines: Any) -> Floats:
        """Return each line's distance from the nearest building; NaN if the planning knew none."""
        if self.buildings is None or len(self.buildings.shapes) == 0 or len(lines) == 0:
            return np.full(len(lines), np.nan)
        return np.asarray(
            self._building_index.query_nearest(lines, return_distance=True, all_matches=False)[1]
        )

    @cached_property
    def _building_index(self) -> shapely.STRtree:
        return shapely.STRtree(self.buildings and self.buildings.shapes)

    def building_rings(self, view_m: NDArray[np.float64]) -> Any:
        """Return the rings of the buildings in a box, wound so that a fill leaves courtyards open."""
        shapes = np.empty(0, object) if self.buildings is None else self.buildings.shapes
        shapes = shapes[shapely.intersects(shapely.envelope(shapes), shapely.box(*view_m.ravel()))]
        return shapely.get_rings(shapely.orient_polygons(shapes))

    @cached_property
    def view_m(self) -> NDArray[np.float64]:
        """The low and the high corner of a box round all roads and sites, with a margin."""
        points_m = np.vstack([self.saved.segments.total_bounds.reshape(2, 2), self.graph.xy_m])
        low, high = points_m.min(axis=0), points_m.max(axis=0)
        margin_m = 0.05 * max(*(high - low), 1.0)
        return np.array([low - margin_m, high + margin_m])


def read_base_map(run: SavedRun) -> BaseMap:
    """Return a run's streets, with the buildings if its layouts were planned among them."""
    buildings = run.buildings if run.study.radio.model == "sight" else None
    credit = run.source.get("credit") or ""
    if buildings is not None and buildings.credit != f"Buildings {credit}":
        credit = f"{credit}. {buildings.credit}".removeprefix(". ")
    return BaseMap(
        run.graph_with_delays,
        run.radio,
        title=run.study.map.name or run.source.get("name") or "Roadside units",
        credit=credit,
        buildings=buildings,
        forbidden=run.layer(paths.FORBIDDEN),
        streets=run.streets,
        basis=run.basis,
        own_columns=own_table(run.own_columns),
    )
