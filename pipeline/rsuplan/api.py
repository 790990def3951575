"""The Python interface. docs/research.md describes it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal

import geopandas as gpd
import networkx as nx
import pandas as pd

from rsuplan.errors import InputError
from rsuplan.evaluate import Evaluation, evaluate
from rsuplan.files.frame import Frame
from rsuplan.files.geojson import LOCAL_CRS, read_layer
from rsuplan.files.tables import Table, cell_text, from_text_cell
from rsuplan.model.layout import Layout, Unit
from rsuplan.placement.graph_tables import HEARS_COLUMNS, SEGMENT_COLUMNS, SITE_COLUMNS, solve_tables
from rsuplan.problem_arrays import ProblemArrays, problem_arrays
from rsuplan.runs import paths
from rsuplan.runs.manifest import is_run
from rsuplan.runs.runner import run_stages
from rsuplan.runs.stage_table import STAGES
from rsuplan.runs.target import earlier_run, open_target
from rsuplan.saved_run import SavedRun
from rsuplan.settings.overrides import make_study
from rsuplan.streets.graphml import cache_graph

_AS_WRITTEN = Frame(None, (0, 0), (0, 0, 0, 0))


@dataclass(frozen=True)
class Run:
    """The results in a run's folder. Get one from `run` or `open_run`. Each method reads the files anew."""

    folder: Path

    def layouts(self) -> dict[str, Layout]:
        """Return every layout by name, such as "search-b25"."""
        self._need(paths.LAYOUTS, "place")
        return {layout.name: layout for layout in SavedRun.open(self.folder).layouts}

    def summary(self) -> pd.DataFrame:
        """Return export/summary.csv, indexed by layout."""
        return pd.read_csv(
            self._need(paths.SUMMARY, "export"),
            index_col="layout",
            dtype={"budget": str},
            converters={"objective": from_text_cell},
        )

    def sites(self) -> gpd.GeoDataFrame:
        """Return the sites: the places where a unit can stand."""
        return self._layer(self._need(paths.SITES, "graph"))

    def segments(self) -> gpd.GeoDataFrame:
        """Return the segments, with their density, speed and delay once the delays stage has run."""
        delays = self.folder / paths.DELAYS
        return self._layer(delays if delays.is_file() else self._need(paths.SEGMENTS, "graph"))

    def graph(self) -> nx.MultiGraph:
        """Return the sites and segments as an undirected graph, which OSMnx and `solve` both take.

        Nodes are site ids, with the columns of `sites` and OSMnx's `x` and `y`. Edges have the columns of
        `segments` and OSMnx's `length`. Where nothing is forwarded, `delay_s` is infinite.
        """
        self._need(paths.DELAYS, "delays")
        sites, segments = self.sites(), self.segments()
        # OSMnx takes any CRS that is no projection for degrees, so bare metres get a nominal one.
        graph = nx.MultiGraph(crs="EPSG:4326" if sites.crs.is_geographic else "EPSG:3857")
        for site in sites.to_dict("records"):
            point = site.pop("geometry")
            given = {name: value for name, value in site.items() if not pd.isna(value)}
            graph.add_node(site["site_id"], **given, x=point.x, y=point.y)
        segments = segments.astype(dict.fromkeys(("density_veh_km", "speed_m_s", "delay_s"), float))
        for segment in segments.fillna({"delay_s": math.inf}).to_dict("records"):
            graph.add_edge(segment["from_site"], segment["to_site"], **segment, length=segment["length_m"])
        return graph

    def layer(self, layout: str, name: Literal["rsus", "coverage", "links", "ranges"]) -> gpd.GeoDataFrame:
        """Return one of a layout's exported layers."""
        path = self._need(paths.EXPORT, "export") / layout / f"{name}.geojson"
        if not path.is_file():
            raise InputError(
                f'{self.folder} has no layer "{name}" of a layout "{layout}". '
                f"The layers: rsus, coverage, links, ranges. Its layouts: {', '.join(self.layouts())}."
            )
        return self._layer(path)

    def problem(self) -> ProblemArrays:
        """Return the problem that the run's algorithms solve, as NumPy and SciPy arrays."""
        saved = SavedRun.open(self.folder)
        self._need(paths.DELAYS, "delays")
        if saved.study.objective.needs_positions:
            self._need(paths.TRAINING, "training")
        return problem_arrays(saved)

    def evaluate(
        self,
        units: Iterable[Unit | tuple[str, str]] | gpd.GeoDataFrame | str | PathLike[str],
        *,
        replay: bool | None = None,
    ) -> Evaluation:
        """Check, score and replay a layout of your own, as `rsuplan evaluate` does.

        Args:
            units: `Unit`s or pairs of a site id and a kind; or points with a `kind`, in memory or in a file.
            replay: Whether to replay a warning; by default, where the study measures traffic.
        """
        with TemporaryDirectory(prefix="rsuplan-") as scratch:
            layer: Path | Table
            if isinstance(units, gpd.GeoDataFrame):
                layer = Path(scratch, "units.gpkg")
                units.to_file(layer)
            elif isinstance(units, str | PathLike):
                layer = Path(units)
            else:
                layer = _unit_table(list(units))
            return evaluate(SavedRun.open(self.folder).study, self.folder, layer, with_replay=replay)

    def _need(self, name: str, stage: str) -> Path:
        if not (self.folder / name).exists():
            raise InputError(f"{self.folder} has no {name}. Run it as far as the stage {stage}.")
        return self.folder / name

    def _layer(self, path: Path) -> gpd.GeoDataFrame:
        georeferenced = Frame.load(self.folder / paths.FRAME).georeferenced
        return read_layer(path, _AS_WRITTEN).set_crs("EPSG:4326" if georeferenced else LOCAL_CRS)


def run(
    target: str | PathLike[str] | nx.Graph | None = None,
    *,
    out: str | PathLike[str] | None = None,
    settings: Mapping[str, Any] | None = None,
    until: str = "export",
) -> Run:
    """Run the stages of a study that are missing or stale.

    Args:
        target: A study file, a street file, an OSMnx graph, a SUMO scenario or an earlier run; or None,
            if `settings` name the map.
        out: The run's folder; by default out/NAME, or the earlier run itself.
        settings: Values by "section.key", which override the study's.
        until: The last stage to run.
    """
    if until not in (names := [stage.name for stage in STAGES]):
        raise InputError(f'there is no stage "{until}". The stages: {", ".join(names)}.')
    overrides = {**(settings or {}), **({"replay.enabled": True} if until == "replay" else {})}
    if isinstance(target, nx.Graph):
        target = cache_graph(target)
    path = None if target is None else Path(target)
    study, default = open_target(path, overrides)
    folder = default if out is None else Path(out)
    run_stages(study, folder, until=until, copy_from=earlier_run(path), target=path)
    return Run(folder.resolve())


def open_run(folder: str | PathLike[str]) -> Run:
    """Return the results of an earlier run, computing nothing."""
    if not is_run(Path(folder)):
        raise InputError(f"{folder} is not the folder of a run.")
    return Run(Path(folder).resolve())


def solve(
    graph: nx.Graph,
    *,
    budget: float | str,
    algorithm: str = "search",
    settings: Mapping[str, Any] | None = None,
    hears: pd.DataFrame | Iterable[Mapping[str, Any]] | None = None,
) -> Layout:
    """Place units on a graph of your own.

    Args:
        graph: Undirected, with parallel edges if need be. Nodes have `x_m` and `y_m`, and edges `delay_s`
            (None or infinite: nothing is forwarded). Both may have the optional columns of `rsuplan solve`.
            A unit's `site_id` is `str(node)`.
        budget: An amount, a share to cover such as "95%", or "full".
        algorithm: "random", "cabled", "gain", "utility", "busiest", "search" or "exact".
        settings: Values by "section.key", such as {"delay.bound_s": 300}.
        hears: Who hears whom, in place of the ranges: rows of `sender` and `receiver` (nodes), `kind`, and
            optionally `relays`.
    """
    if graph.is_directed():
        raise InputError(
            "the graph is directed, and a segment is both directions of a street. Use graph.to_undirected()."
        )
    study = make_study(
        {}, {**(settings or {}), "placement.budgets": [budget], "placement.algorithms": [algorithm]}
    )
    sites = {node: {**data, "site_id": str(node)} for node, data in graph.nodes(data=True)}
    segments = {
        (number, (start, end)): {**data, "segment_id": number, "from_site": str(start), "to_site": str(end)}
        for number, (start, end, data) in enumerate(graph.edges(data=True))
    }
    tables = (
        _table("node", list(sites), sites.values(), SITE_COLUMNS),
        _table("edge", [ends for _, ends in segments], segments.values(), SEGMENT_COLUMNS),
    )
    if isinstance(hears, pd.DataFrame):
        hears = hears.astype(object).where(hears.notna(), None).to_dict("records")
    pairs = None if hears is None else list(hears)
    table = None if pairs is None else _table("hears row", list(range(len(pairs))), pairs, HEARS_COLUMNS)
    return solve_tables(*tables, table, study)


def _unit_table(units: list[Any]) -> Table:
    pairs = [(unit.site_id, unit.kind, unit.existing) if isinstance(unit, Unit) else unit for unit in units]
    if not pairs or not all(isinstance(pair, tuple | list) and len(pair) in (2, 3) for pair in pairs):
        raise InputError(
            "give some units, each a Unit or a pair of a site id and a kind. See ProblemArrays.unit."
        )
    rows = [dict(zip(("site_id", "kind", "existing"), pair, strict=False)) for pair in pairs]
    return replace(_table("unit", list(range(len(rows))), rows, ()), path=Path("units"))


def _table(word: str, labels: list[Any], rows: Iterable[Mapping[str, Any]], required: Iterable[str]) -> Table:
    rows = list(rows)
    if not rows:
        raise InputError(f"the graph has no {word}s.")
    for label, row in zip(labels, rows, strict=True):
        if missing := [name for name in required if name not in row]:
            raise InputError(f"the graph, {word} {label}: it has no attribute {missing[0]}.")
    names = {name for row in rows for name in row if isinstance(name, str)}
    columns = {name: [cell_text(row.get(name)) for row in rows] for name in names}
    return Table(Path("the graph"), ",", columns, labels, row_word=word)
