"""Reading a run's folder. Stages, commands and the Python API all get earlier results from here.

Heavy libraries are imported where they are first needed, so that an unchanged rerun, which reads only
layouts and summaries, loads no GIS library.
"""

from __future__ import annotations

import csv
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from rsuplan.files.text import read_json
from rsuplan.model.layout import PHASE, Layout, layout_name
from rsuplan.presentation.summary import REPLAY_COLUMNS
from rsuplan.progress import collect_warnings
from rsuplan.runs import paths
from rsuplan.runs.manifest import STUDY_FILE
from rsuplan.settings.overrides import make_study
from rsuplan.settings.study import Study
from rsuplan.settings.toml import read_settings

if TYPE_CHECKING:
    import geopandas as gpd
    import pandas as pd

    from rsuplan.buildings.saved import Buildings
    from rsuplan.files.frame import Frame
    from rsuplan.graph.saved import SavedGraph
    from rsuplan.model.links import Loss
    from rsuplan.model.problem import Hearing
    from rsuplan.model.radio import Radio


@dataclass(frozen=True)
class SavedRun:
    """The results in a run's folder, each read when it is first asked for, under the settings in force."""

    root: Path
    study: Study

    @classmethod
    def open(cls, root: Path) -> Self:
        """Return a run under the settings that it saved."""
        with collect_warnings(quiet=True):  # inputs that have moved matter only to a stage that runs
            return cls(root, make_study(read_settings(root / STUDY_FILE), {}))

    @cached_property
    def source(self) -> dict[str, Any]:
        """Where the streets came from, with their name, credit and licence."""
        return dict(read_json(self.root / paths.SOURCE))

    @cached_property
    def frame(self) -> Frame:
        """The link between the network's metres and the Earth."""
        from rsuplan.files.frame import Frame

        return Frame.load(self.root / paths.FRAME)

    def layer(self, path: str) -> gpd.GeoDataFrame | None:
        """Return one of the run's GeoJSON layers in network metres, or None if the run lacks it."""
        from rsuplan.files.geojson import read_layer

        return read_layer(self.root / path, self.frame) if (self.root / path).is_file() else None

    @cached_property
    def graph(self) -> SavedGraph:
        """The sites and segments as the graph stage made them, with no traffic or delays."""
        return self._graph(paths.SEGMENTS)

    @cached_property
    def graph_with_delays(self) -> SavedGraph:
        """The sites, and the segments with their density, speed and delay."""
        graph = self._graph(paths.DELAYS)
        # A column of nulls has no type of its own.
        types = dict.fromkeys(("density_veh_km", "speed_m_s", "delay_s"), float)
        return replace(graph, segments=graph.segments.astype(types))

    def _graph(self, segments: str) -> SavedGraph:
        from rsuplan.files.geojson import read_layer
        from rsuplan.graph.saved import SavedGraph

        layers = (read_layer(self.root / path, self.frame) for path in (paths.SITES, segments))
        return SavedGraph(self.frame, *layers)

    @cached_property
    def edge_traffic(self) -> pd.DataFrame:
        """The measured traffic of each SUMO edge, beside the id of the segment that it belongs to."""
        return self._table(paths.SEGMENT_EDGES).merge(self._table(paths.EDGE_TRAFFIC))

    @cached_property
    def counters(self) -> gpd.GeoDataFrame | None:
        """The traffic counters with their counted and simulated flows, if the traffic was fitted."""
        layer = self.layer(paths.COUNTERS)
        return None if layer is None else layer.astype({"bearing": float, "cross_validated_veh_h": float})

    @cached_property
    def count_scores(self) -> dict[str, dict[str, Any]]:
        """How well the simulation meets each group of counts. Empty if the traffic was not fitted."""
        return self._json(paths.COUNT_SCORES)

    @cached_property
    def buildings_source(self) -> dict[str, Any]:
        """Where the buildings came from, and whether they are assumed. Empty if the run has none."""
        return self._json(paths.BUILDINGS_SOURCE)

    @cached_property
    def buildings(self) -> Buildings | None:
        """The obstacles, if layouts were planned or judged among any."""
        from rsuplan.buildings.saved import Buildings, read_shapes

        if not self.buildings_source:
            return None
        return Buildings(read_shapes(self.root / paths.BUILDINGS), **self.buildings_source)

    @cached_property
    def disc_radio(self) -> Radio:
        """The radio rule of the study's ranges on open ground."""
        from rsuplan.model.radio import Radio

        return Radio(self.study.radio.ranges_m, self.study.delay.vehicle_range_m)

    @cached_property
    def sight_radio(self) -> Radio:
        """The radio rule of the study's ranges among the run's buildings."""
        from rsuplan.buildings.saved import read_obstacles

        obstacles = read_obstacles(self.root / paths.BUILDINGS)
        return replace(
            self.disc_radio, obstacles=obstacles, given_blocked_m=self.study.radio.blocked_ranges_m
        )

    @property
    def radio(self) -> Radio:
        """The radio rule that the study plans by."""
        return self.sight_radio if self.study.radio.model == "sight" else self.disc_radio

    @cached_property
    def hearing(self) -> Hearing:
        """Who hears every possible unit: the radio stage's table or, for the disc, one made at once."""
        from rsuplan.graph.hears import read_hearing

        if self.study.radio.model == "disc":
            return self.radio.hearing(self.graph_with_delays.xy_m)
        return read_hearing(self.root / paths.HEARS, self.graph_with_delays)

    @cached_property
    def layouts(self) -> list[Layout]:
        """The layouts, budget by budget in the study's order, and then its phases."""
        settings = self.study.placement
        budgets = [budget for budget in settings.budgets if budget not in self.unmet]
        cases = [*product(budgets, settings.algorithms), *product(settings.phases, [PHASE])]
        names = (layout_name(algorithm, budget) for budget, algorithm in cases)
        return [Layout.from_dict(read_json(self.root / paths.LAYOUTS / f"{name}.json")) for name in names]

    @cached_property
    def unmet(self) -> dict[str, str]:
        """The reason for each target that got no layout."""
        return {row["budget"]: row["reason"] for row in self._rows(paths.UNMET)}

    @cached_property
    def losses(self) -> dict[str, dict[str, Loss]]:
        """What each unit's failure costs, by layout name and site id."""
        from rsuplan.model.links import Loss

        losses: dict[str, dict[str, Loss]] = defaultdict(dict)
        for row in self._table(paths.FAILURES).itertuples():
            losses[row.layout][row.site_id] = Loss(row.units_cut_off, row.segments_lost)
        return losses

    @cached_property
    def replayed(self) -> dict[str, dict[str, Any]]:
        """The replay's figures by layout name, with None for a blank. Empty if there was no replay."""
        return {
            row["layout"]: {
                name: convert(row[name]) if row.get(name) else None
                for name, convert in REPLAY_COLUMNS.items()
            }
            for row in self._rows(paths.REPLAY_SUMMARY)
        }

    def missed(self, layout: Layout) -> gpd.GeoDataFrame | None:
        """Return the places where a layout missed vehicles, if there was a replay."""
        return self.layer(f"{paths.REPLAY}/{layout.name}/{paths.MISSED_FILE}")

    def _json(self, path: str) -> dict[str, Any]:
        return dict(read_json(self.root / path)) if (self.root / path).is_file() else {}

    def _rows(self, path: str) -> list[dict[str, str]]:
        if not (self.root / path).is_file():
            return []
        with (self.root / path).open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    def _table(self, path: str) -> pd.DataFrame:
        """Read one of the run's CSV files with its ids as text, since a site may be called "007" or "NA"."""
        import pandas as pd

        from rsuplan.files.tables import from_text_cell

        ids = dict.fromkeys(("site_id", "segment_id", "edge_id"), from_text_cell)
        return pd.read_csv(self.root / path, converters=ids, keep_default_na=False)
