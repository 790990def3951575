"""Reading a run's folder. Stages, commands and the Python API all get earlier results from here.

Heavy libraries are imported where they are first needed, so that an unchanged rerun, which reads only
layouts and summaries, loads no GIS library.
"""

from __future__ import annotations

import csv
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from rsuplan.errors import InputError
from rsuplan.files.text import read_json
from rsuplan.model.layout import PHASE, Layout, layout_name
from rsuplan.presentation.headline import Basis, Headline, all_headlines
from rsuplan.presentation.summary import REPLAY_COLUMNS, UNIT_COLUMNS, layout_figures
from rsuplan.progress import collect_warnings
from rsuplan.runs import paths
from rsuplan.runs.job import Job, Reads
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
    from rsuplan.kernels.arrays import Bools
    from rsuplan.model.ground import Ground
    from rsuplan.model.links import Loss
    from rsuplan.model.problem import Hearing
    from rsuplan.model.radio import Radio
    from rsuplan.sumo.net import Lanes


@dataclass(frozen=True)
class SavedRun:
    """The results in a run's folder, each read when it is first asked for, under the settings in force."""

    root: Path
    study: Study
    reads: Reads = field(default_factory=Reads, compare=False)

    @classmethod
    def of(cls, job: Job) -> Self:
        """Return the run that a stage works in. Each file that it reads is noted in the stage's record."""
        return cls(job.root, job.study, job.reads)

    @classmethod
    def open(cls, root: Path) -> Self:
        """Return a run under the settings that it saved."""
        with collect_warnings(quiet=True):  # inputs that have moved matter only to a stage that runs
            return cls(root, make_study(read_settings(root / STUDY_FILE), {}))

    def file(self, path: str) -> Path:
        """Return where to read one of the run's files or folders, given by its constant in `runs.paths`."""
        return self.reads.file(self.root, path)

    def has(self, path: str) -> bool:
        """Return whether the run has a file or folder, whatever it holds."""
        return self.reads.has(self.root, path)

    @cached_property
    def source(self) -> dict[str, Any]:
        """Where the streets came from, with their name, credit and licence."""
        return dict(read_json(self.file(paths.SOURCE)))

    @cached_property
    def frame(self) -> Frame:
        """The link between the network's metres and the Earth."""
        from rsuplan.files.frame import Frame

        return Frame.load(self.file(paths.FRAME))

    def layer(self, path: str) -> gpd.GeoDataFrame | None:
        """Return one of the run's GeoJSON layers in network metres, or None if the run lacks it."""
        from rsuplan.files.geojson import read_layer

        return read_layer(self.file(path), self.frame) if self.file(path).is_file() else None

    @cached_property
    def streets(self) -> gpd.GeoDataFrame | None:
        """The roads as the streets stage read them, or None if the map was a ready-made SUMO network."""
        return self.layer(paths.ROADS)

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

        layers = (read_layer(self.file(path), self.frame) for path in (paths.SITES, segments))
        return SavedGraph(self.frame, *layers)

    @cached_property
    def own_columns(self) -> dict[str, dict[str, Any]]:
        """By site id, the other columns of the user's candidates and existing units. Older runs have none."""
        return self._json(paths.OWN_COLUMNS)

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
        return Buildings(read_shapes(self.file(paths.BUILDINGS)), **self.buildings_source)

    @cached_property
    def ground_source(self) -> dict[str, Any]:
        """Where the ground's heights came from, and their range. Empty if the ground counts as flat."""
        return self._json(paths.GROUND_SOURCE)

    @cached_property
    def ground(self) -> Ground:
        """The height of the ground, which is flat unless the study has a raster."""
        import numpy as np

        from rsuplan.model.ground import FLAT_GROUND, Ground

        if not self.ground_source:
            return FLAT_GROUND
        with np.load(self.file(paths.GROUND)) as saved:
            return Ground(saved["heights_m"], *(float(saved[name]) for name in Ground._fields[1:]))

    @cached_property
    def lanes(self) -> Lanes:
        """The lanes of the run's network."""
        from rsuplan.sumo.net import read_lanes

        return read_lanes(self.file(paths.NETWORK))

    @cached_property
    def disc_radio(self) -> Radio:
        """The radio rule of the study's ranges on open ground."""
        from rsuplan.model.radio import Radio

        return Radio(
            self.study.radio.ranges_m,
            self.study.delay.vehicle_range_m,
            slack_m=self.study.sites.slack_m,
            link_margin_db=self.study.radio.link_margin_db,
            vehicles_relay=self.study.delay.vehicles_relay,
        )

    @cached_property
    def sight_radio(self) -> Radio:
        """The radio rule of the study's ranges among the run's buildings, and over its ground."""
        from rsuplan.buildings.saved import read_obstacles

        settings, off_street = self.study.radio, self.file(paths.OFF_STREET)
        return replace(
            self.disc_radio,
            obstacles=read_obstacles(self.file(paths.BUILDINGS)),
            given_blocked_m=settings.blocked_ranges_m,
            ground=self.ground,
            unit_height_m=settings.unit_height_m,
            vehicle_height_m=settings.vehicle_height_m,
            off_street=read_obstacles(off_street) if off_street.is_file() else self.disc_radio.off_street,
        )

    @property
    def radio(self) -> Radio:
        """The radio rule that the study plans by."""
        return self.sight_radio if self.study.radio.model == "sight" else self.disc_radio

    @cached_property
    def hearing(self) -> Hearing:
        """Who hears every possible unit: the radio stage's table or, for the disc, one made at once."""
        from rsuplan.graph.hears import read_hearing

        graph = self.graph_with_delays
        if self.study.radio.model == "disc":
            return self.radio.hearing(graph.xy_m, graph.open_rows, graph.masts)
        return read_hearing(self.file(paths.HEARS), graph)

    @cached_property
    def layouts(self) -> list[Layout]:
        """The layouts, budget by budget in the study's order, and then its phases."""
        settings = self.study.placement
        budgets = [budget for budget in settings.budgets if budget not in self.unmet]
        cases = [*product(budgets, settings.algorithms), *product(settings.phases, [PHASE])]
        names = (layout_name(algorithm, budget) for budget, algorithm in cases)
        return [Layout.from_dict(read_json(self.file(f"{paths.LAYOUTS}/{name}.json"))) for name in names]

    @cached_property
    def unmet(self) -> dict[str, str]:
        """The reason for each target that got no layout."""
        return {row["budget"]: row["reason"] for row in self._rows(paths.UNMET)}

    @cached_property
    def hazards(self) -> dict[str, dict[str, int]]:
        """By layout name, how many units stand on a lane or in a tunnel, and how many links have no room."""
        return {
            row.pop("layout"): {name: int(cell) for name, cell in row.items()}
            for row in self._rows(paths.HAZARDS)
        }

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
        return {row["layout"]: _typed(row, REPLAY_COLUMNS) for row in self._rows(paths.REPLAY_SUMMARY)}

    @cached_property
    def unit_worth(self) -> dict[str, dict[str, dict[str, Any]]]:
        """By layout name and site id, the delivery lost without a unit, and its second choice.

        Only recommended layouts and phases have these, and a replay of an earlier release has none.
        """
        from rsuplan.files.tables import from_text_cell

        columns = UNIT_COLUMNS | dict.fromkeys(("site_id", "second_site_id"), from_text_cell)
        worth: dict[str, dict[str, dict[str, Any]]] = defaultdict(dict)
        for row in self._rows(paths.REPLAY_UNITS):
            worth[row["layout"]][from_text_cell(row["site_id"])] = _typed(row, columns)
        return worth

    @cached_property
    def figures(self) -> dict[str, dict[str, Any]]:
        """Each layout's figures, by its name."""
        return layout_figures(self.layouts, self.replayed, self.hazards)

    @cached_property
    def basis(self) -> Basis:
        """What the run's figures rest on."""
        study, assumed = self.study, self.buildings_source.get("assumed")
        recorded = any(self.has(folder) for folder in (paths.TRAINING, paths.HOLDOUT))
        if study.delay.model == "constant" and not recorded:
            traffic = "no traffic"
        elif study.traffic.is_own and not self.has(paths.GENERATED_ROUTES):
            traffic = "your own traffic"
        else:  # a scenario with no vehicles gets generated ones too
            traffic = "counted traffic" if study.traffic.counts else "assumed traffic"
        basis = Basis.of(study, traffic)
        if study.radio.model == "sight":
            ground = "real ground" if self.ground_source else "flat ground"
            return replace(basis, obstacles="assumed blocks" if assumed else "real buildings", ground=ground)
        among = "assumed blocks" if assumed else "buildings"
        return replace(basis, rechecked_among=among if self.buildings_source else "")

    @cached_property
    def headlines(self) -> dict[str, Headline]:
        """The figure to go by for each layout, by its name."""
        return all_headlines(self.layouts, self.replayed, self.basis)

    @cached_property
    def warned(self) -> pd.DataFrame | None:
        """By segment, the replay's `vehicles` and each layout's share warned. Older replays have none."""
        if not self.file(paths.WARNED).is_file():
            return None
        return (
            self._table(paths.WARNED)
            .set_index("segment_id")
            .reindex(self.graph_with_delays.segments["segment_id"])
        )

    @cached_property
    def spread(self) -> dict[str, Any]:
        """One start time of the replay, to be played. Empty with no replay, or with an older one."""
        return self._json(paths.SPREAD)

    def unserved(self, layout: Layout) -> Bools:
        """Return, by segment, whether it must be served and a layout does not cover it."""
        from rsuplan.files.tables import from_text_cell

        rows = (row for row in self._rows(paths.UNSERVED) if row["layout"] == layout.name)
        left = [from_text_cell(row["segment_id"]) for row in rows]
        is_left: Bools = self.graph_with_delays.segments["segment_id"].isin(left).to_numpy()
        return is_left

    def missed(self, layout: Layout) -> gpd.GeoDataFrame | None:
        """Return the places where a layout missed vehicles, if there was a replay."""
        return self.layer(f"{paths.REPLAY}/{layout.name}/{paths.MISSED_FILE}")

    def _json(self, path: str) -> dict[str, Any]:
        return dict(read_json(self.file(path))) if self.file(path).is_file() else {}

    def _rows(self, path: str) -> list[dict[str, str]]:
        if not self.file(path).is_file():
            return []
        with self.file(path).open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    def _table(self, path: str) -> pd.DataFrame:
        """Read one of the run's CSV files with its ids as text, since a site may be called "007" or "NA"."""
        import pandas as pd

        from rsuplan.files.tables import from_text_cell

        ids = dict.fromkeys(("site_id", "segment_id", "edge_id"), from_text_cell)
        return pd.read_csv(self.file(path), converters=ids, keep_default_na=False)


def layout_files(root: Path) -> dict[str, str]:
    """Return each layout's file in a run by name. An evaluation also goes by its bare name, if free."""
    evaluated = [path.parent.name for path in sorted(root.glob(f"{paths.EVALUATE}/*/rsus.geojson"))]
    planned = sorted((root / paths.LAYOUTS).glob("*.json"))
    return {
        prefix + name: f"{paths.EVALUATE}/{name}/rsus.geojson"
        for name in evaluated
        for prefix in ("", f"{paths.EVALUATE}/")
    } | {path.stem: f"{paths.LAYOUTS}/{path.name}" for path in planned}


def layout_file(root: Path, name: str) -> str:
    """Return the file of the layout that a user named, or raise with the names that there are."""
    if name not in (files := layout_files(root)):
        known = [each for each, file in files.items() if file.startswith((paths.LAYOUTS, f"{each}/"))]
        raise InputError(f'{root} has no layout "{name}". Its layouts: {", ".join(known) or "none"}.')
    return files[name]


def _typed(row: Mapping[str, str], columns: Mapping[str, Any]) -> dict[str, Any]:
    """Return a row of text with each column's type, and None for a blank or a column that it lacks."""
    return {name: convert(row[name]) if row.get(name) else None for name, convert in columns.items()}
