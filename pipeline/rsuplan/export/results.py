"""Everything that the writers show of a run, read once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import geopandas as gpd

from rsuplan.export.base import BaseMap, read_base_map
from rsuplan.export.layers import LayoutLayers, layout_layers, phases_layer
from rsuplan.model.layout import Layout, recommended
from rsuplan.presentation.summary import layout_figures
from rsuplan.saved_run import SavedRun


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
        return layout_figures(self.layouts, self.run.replayed)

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
            "buildings": None
            if buildings is None
            else gpd.GeoDataFrame(
                {"building_id": range(1, len(buildings.shapes) + 1)}, geometry=buildings.shapes
            ),
            "density": segments[[*named, "density_veh_km", "speed_m_s"]] if measured else None,
            "delay": segments[[*named, "delay_s"]],
        }
        return {style: layer for style, layer in layers.items() if layer is not None and len(layer)}


def read_results(run: SavedRun) -> Results:
    """Return the layers of a run whose layouts are placed."""
    base = read_base_map(run)
    return Results(
        run, base, [layout_layers(base, layout, run.losses[layout.name]) for layout in run.layouts]
    )
