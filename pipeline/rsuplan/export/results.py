"""Everything that the writers show of a run, read once."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import geopandas as gpd
import pandas as pd

from rsuplan.export.base import BaseMap, read_base_map
from rsuplan.export.layers import LayoutLayers, layout_layers, phases_layer
from rsuplan.files.geojson import read_layer
from rsuplan.files.tables import from_text_cell
from rsuplan.model.failures import Loss
from rsuplan.model.layout import Layout, recommended
from rsuplan.placement.layout_files import read_layouts
from rsuplan.replay.summary import read_replay_summary
from rsuplan.settings.study import Study
from rsuplan.stages.counters import read_counters


@dataclass(frozen=True)
class Replay:
    """What the replay found, by layout name. All are empty if it did not run.

    Attributes:
        summary: The rows of replay/summary.csv.
        missed: Where vehicles were missed.
    """

    summary: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    missed: Mapping[str, gpd.GeoDataFrame] = field(default_factory=dict)


@dataclass(frozen=True)
class Results:
    """A run's streets and layouts, budget by budget."""

    base: BaseMap
    layers: Sequence[LayoutLayers]
    replay: Replay
    counters: gpd.GeoDataFrame | None = None

    @property
    def layouts(self) -> list[Layout]:
        """The layouts themselves."""
        return [layers.layout for layers in self.layers]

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
            "missed": self.replay.missed.get(layers.layout.name, ()),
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
            "counters": self.counters,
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


def read_losses(root: Path) -> dict[str, dict[str, Loss]]:
    """Return what each unit's failure costs, by layout name and site id."""
    losses: dict[str, dict[str, Loss]] = defaultdict(dict)
    for row in _read_csv(root / "placement/failures.csv").itertuples():
        losses[row.layout][row.site_id] = Loss(row.units_cut_off, row.segments_lost)
    return losses


def read_results(root: Path, study: Study) -> Results:
    """Read a run whose layouts are placed."""
    base, layouts, losses = read_base_map(root, study), read_layouts(root, study), read_losses(root)
    layers = [layout_layers(base, layout, losses[layout.name]) for layout in layouts]
    counters = read_counters(root, base.saved.frame)
    return Results(base, layers, _read_replay(root, base, layouts), counters)


def _read_replay(root: Path, base: BaseMap, layouts: Sequence[Layout]) -> Replay:
    paths = {layout.name: root / "replay" / layout.name / "missed.geojson" for layout in layouts}
    return Replay(
        summary=read_replay_summary(root),
        missed={name: read_layer(path, base.saved.frame) for name, path in paths.items() if path.is_file()},
    )


def _read_csv(path: Path) -> pd.DataFrame:
    # A site may be called "007" or "NA".
    return pd.read_csv(path, converters={"site_id": from_text_cell}, keep_default_na=False, na_values=[""])
