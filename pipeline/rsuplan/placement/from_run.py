"""The placement problem that a run's folder poses: its sites, its segments' weights and its cover sets."""

from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from rsuplan.errors import InputError
from rsuplan.files.columns import column_key, listed
from rsuplan.files.features import read_features
from rsuplan.files.tables import Table
from rsuplan.graph.saved import SavedGraph
from rsuplan.model.layout import Layout
from rsuplan.model.problem import KIND_NAMES, NO_UNIT, CoverSets, Hearing, Problem
from rsuplan.placement.dominance import undominated
from rsuplan.placement.instance import Instance, segment_covers
from rsuplan.placement.priorities import read_hot_spots, required_segments, streets_in_words
from rsuplan.placement.served_first import cost_to_serve
from rsuplan.progress import warn
from rsuplan.runs import paths
from rsuplan.saved_run import SavedRun
from rsuplan.settings.placement import PlacementSettings
from rsuplan.settings.study import Study
from rsuplan.settings.values import money

_NEAR_M = 30.0
_TO_COUNT_ROWS = "Set [placement] weight to one of them, or leave it out to count 1 a row."


def segment_weights(saved: SavedGraph, settings: PlacementSettings) -> NDArray[np.float64]:
    """Return 1 each, metres, the mean number of vehicles on each, or the user's own column."""
    if settings.weights is not None:
        column = None if settings.weight == "segments" else column_key(settings.weight)
        return _weights_from_file(saved, settings.weights, column)
    length_m = saved.segments["length_m"].to_numpy(float)
    if settings.weight == "vehicles":
        return np.asarray(length_m * saved.segments["density_veh_km"].to_numpy(float) / 1000)
    return np.asarray(length_m) if settings.weight == "length" else np.ones(len(length_m))


def _weights_from_file(saved: SavedGraph, path: Path, column: str | None) -> NDArray[np.float64]:
    """Match rows to segments: by id; a point adds to its nearest segment; a line or zone to those on it."""
    features = read_features(path, saved.frame, id_column="segment_id")
    table, segments = features.table, saved.segments
    column = table.require(column, advice=_TO_COUNT_ROWS) if column else table.find("weight")
    values = _values(table, column)
    table.note(*((f"weights from {column}", column) if column else ("a weight of 1 each",)))
    weights = np.zeros(len(segments))
    known = {name: index for index, name in enumerate(segments["segment_id"])}
    # A layer's segment_id may be a city's own, so it counts only where every one is ours.
    if features.shapes is None or known.keys() >= set(table.columns.get("segment_id", [None])):
        if column:
            table.identifiers("segment_id")
        np.add.at(
            weights, table.lookup("segment_id", known, expected="a segment of graph/segments.geojson"), values
        )
        table.say_understood()
        return weights

    is_point = shapely.get_dimensions(features.shapes) == 0
    middles = segments.interpolate(0.5, normalized=True).to_numpy()
    others = shapely.STRtree(features.only(1, 2))
    matched, rows = others.query_nearest(middles, max_distance=_NEAR_M, all_matches=False)
    weights[matched] = values[rows]
    points = features.only(0)
    point_rows, nearest = segments.sindex.nearest(points, max_distance=_NEAR_M, return_all=False)
    np.add.at(weights, nearest, values[point_rows])
    if len(rows) + len(point_rows) == 0:
        raise InputError(
            f"{path} has nothing on this map's roads. Check its CRS, and that longitude comes first."
        )
    if astray := int(is_point.sum()) - len(point_rows):
        warn(f"{path.name}: {astray} points are over {_NEAR_M:g} m from any road, and add no weight.")
        table.note_left_out(astray, "far from any road")
    table.say_understood()
    return weights


def _values(table: Table, column: str | None) -> NDArray[np.float64]:
    """Return a column's values, or 1 a row where there is none: a list of crashes has no count."""
    if column is None:
        warn(
            f'{table.path.name} has no column "weight", so each row counts 1. '
            f"To count a column instead, set [placement] weight to its name. It has: {listed(table.columns)}."
        )
        return np.ones(len(table.lines))
    values, blank = np.zeros(len(table.lines)), table.lacks_value(column)
    if blank.any():
        warn(f"{table.path.name}: no {column} in {table.some_rows(blank)}, so 0 is assumed.")
    values[~blank] = table.keep(~blank).numbers(column)
    return values


def instance_of(saved: SavedGraph, hearing: Hearing, study: Study) -> Instance:
    """Gather the sites' columns and the segments' weights."""
    settings = study.placement
    existing = saved.sites.reindex(columns=["existing"])["existing"]
    segments, weights = saved.segments, segment_weights(saved, settings)
    if spots := read_hot_spots(saved, settings):
        weights = weights * spots.factors(spots.segments)
    flows = (segments["density_veh_km"] * segments["speed_m_s"]).fillna(0).to_numpy(float)
    return Instance(
        site_ids=saved.sites["site_id"].tolist(),
        graph=saved.road_graph,
        hearing=hearing,
        site_costs=saved.site_costs(),
        candidate=saved.sites["candidate"].to_numpy(bool),
        existing=np.array([KIND_NAMES.get(kind, NO_UNIT) for kind in existing]),
        objective="weight" if settings.weights and settings.weight == "segments" else settings.weight,
        weights=weights,
        lengths_m=segments["length_m"].to_numpy(float),
        # With no traffic measured, a faster road is taken to be a busier one.
        flows=flows if flows.any() else segments["speed_limit_m_s"].to_numpy(float),
        required=required_segments(saved, settings),
        hot_spots=spots,
    )


def instance_to_solve(run: SavedRun, *, weighted: bool = True) -> Instance:
    """Return a run's instance for the solvers. Among buildings, it is closed to dominated kerb sites.

    Unless it is `weighted`, every segment counts 1, and no file of weights or hot spots is read.
    """
    graph, study = run.graph_with_delays, run.study
    if not weighted:
        plain = study.placement.model_copy(update={"weight": "segments", "weights": None, "hot_spots": None})
        study = study.model_copy(update={"placement": plain})
    instance = instance_of(graph, run.hearing, study)
    instance = replace(instance, objective=run.study.objective.label or instance.objective)
    if run.study.radio.model == "sight" and graph.at_kerb.any():
        return replace(instance, candidate=undominated(graph, run.hearing))
    return instance


def cover_sets_of(run: SavedRun, instance: Instance, *, shared: bool = False) -> tuple[CoverSets, CoverSets]:
    """Return each possible unit's segments, and what the objective counts for it, which may be the same.

    With `shared`, they are read from covers/, where the cases of a sweep share them.
    """
    elements = run.study.objective.elements
    if shared:
        segments = _load_covers(run.file(paths.SEGMENT_COVERS))
        return segments, _load_covers(run.file(paths.VEHICLE_COVERS)) if elements else segments
    segments = segment_covers(instance, run.study)
    if elements is None:
        return segments, segments
    from rsuplan.placement.training import Training

    folder, graph = run.file(paths.TRAINING), run.graph_with_delays
    return segments, elements(
        Training(folder, graph, instance.candidate, run.radio, run.study, instance.hot_spots)
    )


def report_unserved(
    graph: SavedGraph, instance: Instance, problem: Problem, segments: CoverSets, layout: Layout, study: Study
) -> list[dict[str, Any]]:
    """Warn of the required roads that a layout leaves, and their cost. Return a row for each piece."""
    if instance.required is None:
        return []
    units = graph.units_of(layout)
    left = instance.required & ~instance.covered(*units, study)
    if not left.any():
        return []
    cost, beyond = cost_to_serve(problem, segments, left, *units)
    pieces = graph.segments.loc[left, ["segment_id", "name", "length_m"]].assign(can_be_served=~beyond[left])
    left_m, streets = pieces["length_m"].sum(), streets_in_words(graph, left)
    sentences = [f"{layout.name} leaves {left_m:,.0f} m of must_serve uncovered: {streets}."]
    if beyond.any():
        length_m = graph.segments["length_m"][beyond].sum()
        sentences.append(f"No unit on an allowed site can cover {length_m:,.0f} m of it.")
    if (left & ~beyond).any():
        what = "the rest" if beyond.any() else "it"
        sentences.append(f"Adding units to cover {what} would cost {money(cost, layout.currency)}.")
    warn(f"{' '.join(sentences)} {paths.UNSERVED} lists the pieces.")
    rows = pieces.assign(can_be_served=np.where(pieces["can_be_served"], "true", "false"), cost_of_all=cost)
    return [{"layout": layout.name, **row} for row in rows.to_dict("records")]


def save_covers(path: Path, covers: CoverSets) -> None:
    """Write cover sets for `cover_sets_of` to share."""
    np.savez(path, **{field.name: getattr(covers, field.name) for field in fields(covers) if field.init})


def _load_covers(path: Path) -> CoverSets:
    with np.load(path) as arrays:
        return CoverSets(**arrays)
