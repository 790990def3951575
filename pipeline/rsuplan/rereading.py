"""Reading a saved stage's input with today's readers, for `runs/corrections.py`.

Each function is named after a stage. It takes a job whose `root` holds what the stage saved and whose `out`
is empty, and returns what differs, as the end of a sentence, or "". None downloads, simulates or solves.
Only what bears on the results is compared, and only in the columns that both releases write.
"""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely

from rsuplan.buildings.choose import choose_buildings
from rsuplan.buildings.find import downloads_footprints, known_bounds_m
from rsuplan.buildings.saved import read_shapes
from rsuplan.counts.comparison import matched_layer
from rsuplan.counts.counters import match_counts
from rsuplan.counts.roads import RoadArrays, read_roads
from rsuplan.files.frame import Frame
from rsuplan.files.geojson import read_layer
from rsuplan.files.text import read_json
from rsuplan.files.xml import elements
from rsuplan.graph.kerbs import mapped_surface
from rsuplan.network.build import drives_on_left
from rsuplan.placement.from_run import segment_weights
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.runs.manifest import MANIFEST_FILE, read_records
from rsuplan.saved_run import SavedRun
from rsuplan.stages import graph as graph_stage
from rsuplan.stages import simulate as simulate_stage
from rsuplan.stages import streets as streets_stage
from rsuplan.streets.roads import Streets, lines_of
from rsuplan.sumo.net import stretch
from rsuplan.sumo.simulation import MUCH_OF_THE_TIME
from rsuplan.terrain.ground import read_ground
from rsuplan.traffic.demand import is_highway_map
from rsuplan.traffic.simulations import lacks_vehicles

_TOLERANCE = 1e-3  # a smaller share is rounding
_ON_THE_ROAD_M = 5.0
_SAME_HEIGHT_M, _HEIGHTS_COMPARED = 1.0, 5000
_ROAD_COLUMNS = ("road_type", "oneway", "speed_m_s", "back_speed_m_s", "lanes", "back_lanes")
_SITE_COLUMNS = ("x_m", "y_m", "candidate", "existing", "cabled_cost", "wireless_cost")


def streets(job: Job) -> str:
    """Compare the length of road in a street file, in all and of each class, speed and number of lanes."""
    settings = job.study.map
    if not settings.file or settings.place or (job.root / paths.SOURCE_NETWORK).exists():
        return ""
    streets_stage.run(job)
    saved, fresh = (
        pd.DataFrame(
            {"km": road.line.length / 1000} | {name: str(getattr(road, name)) for name in _ROAD_COLUMNS}
            for road in Streets.load(folder)[0].roads
        )
        for folder in (job.root / paths.STREETS, job.out)
    )
    if not _same(saved["km"].sum(), fresh["km"].sum()):
        return f"the map has {fresh['km'].sum():,.2f} km of road, not {saved['km'].sum():,.2f}"
    for name in _ROAD_COLUMNS:
        before, now = (roads.groupby(name)["km"].sum() for roads in (saved, fresh))
        if (km := now.sub(before, fill_value=0).abs().sum() / 2) > _TOLERANCE * saved["km"].sum():
            return f"{km:,.2f} km of road have another {name}"
    return _moved_by_road_numbers(job) or _kerb_sites_in_roadways(job)


def _kerb_sites_in_roadways(job: Job) -> str:
    """Count the saved kerb sites in roads that were cut or left out, which the saved streets may lack."""
    others = job.output(paths.OTHER_ROADS)
    if not (job.study.stands_at_kerb and others.exists() and (job.root / paths.SITES).exists()):
        return ""
    saved = SavedRun(job.root, job.study).graph
    places = saved.sites.geometry.to_numpy()[saved.at_kerb & saved.sites["candidate"].to_numpy(bool)]
    surface = shapely.STRtree(mapped_surface([read_layer(others, saved.frame)], job.study))
    count = len(np.unique(surface.query(places, predicate="within")[0]))
    return f"roads that were cut or left out run over {count:,} of the kerb sites" if count else ""


def _moved_by_road_numbers(job: Job) -> str:
    """Compare the counts' edges with and without the roads' numbers, which the saved streets may lack."""
    if not job.study.traffic.counts or not (job.root / paths.NETWORK).exists():
        return ""
    fresh, frame = Streets.load(job.out)
    numbered = [road for road in fresh.roads if road.ref]
    roads = read_roads(job.root / paths.NETWORK)
    if not numbered or (roads.numbers != "").any():
        return ""
    lines = shapely.transform(lines_of(numbered), lambda xy: roads.network.frame.from_map(frame.to_map(xy)))
    middles = shapely.line_interpolate_point(roads.lines, 0.5, normalized=True)
    edges = list(roads.network.edges)
    for edge, road in shapely.STRtree(lines).query(middles, predicate="dwithin", distance=_ON_THE_ROAD_M).T:
        if edges[edge].name == numbered[road].name:
            edges[edge] = replace(edges[edge], ref=numbered[road].ref)
    before, now = (
        match_counts(job.study.traffic, each).table.set_index("row")["road"].to_dict()
        for each in (roads, RoadArrays(replace(roads.network, edges=tuple(edges))))
    )
    moved = next((row for row in now if now[row] != before.get(row)), None)
    return f"the count of {moved} lies on {now[moved]}, by its road's number" if moved else ""


def network(job: Job) -> str:
    """Compare the side of the road, where that was worked out from the map."""
    saved = read_records(job.root / MANIFEST_FILE)["network"].counts.get("driving_side")
    if saved is None or job.study.network.driving_side != "auto":
        return ""
    mapped, frame = Streets.load(job.root / paths.STREETS)
    side = "left" if drives_on_left(mapped.roads, frame) else "right"
    return "" if side == saved else f"traffic keeps {side}, not {saved}"


def graph(job: Job) -> str:
    """Compare what the planner's files say of each site. A network's scale used to go unchecked."""
    frame = Frame.load(job.root / paths.FRAME)
    if factor := stretch(frame):
        return f"the network's lengths prove to be {factor:.3g} times the true ones, so it must be built anew"
    settings = job.study.sites
    if not (settings.existing or settings.candidates or settings.costs or settings.forbidden):
        return ""
    if job.study.stands_at_kerb and downloads_footprints(job.study):
        return ""
    graph_stage.run(job)
    saved, fresh = (read_layer(path, frame) for path in (job.root / paths.SITES, job.output(paths.SITES)))
    if job.study.stands_at_kerb:  # releases find slightly different kerb sites, which is no misreading
        found = [
            set(sites.loc[sites["kerb"].eq(True), ["site_id", "x_m", "y_m"]].itertuples(False))
            for sites in (saved, fresh)
        ]
        moved = {site.site_id for site in found[0] ^ found[1]}
        saved, fresh = (sites[~sites["site_id"].isin(moved)] for sites in (saved, fresh))
    if len(saved) != len(fresh):
        return f"there are {len(fresh):,} sites, not {len(saved):,}"
    return _changed_cell(saved, fresh, _SITE_COLUMNS, rows="site " + saved["site_id"])


def buildings(job: Job) -> str:
    """Compare the number of footprints and their area."""
    if job.study.radio.buildings == "blocks" or downloads_footprints(job.study):
        return ""
    fresh, _ = choose_buildings(job, SavedRun(job.root, job.study).graph, None)
    shapes = read_shapes(job.root / paths.BUILDINGS)
    if read_json(job.root / paths.BUILDINGS_SOURCE)["assumed"]:
        return "" if fresh.assumed else f"it gives {fresh.words}, not assumed blocks"
    if len(shapes) != len(fresh.shapes) or fresh.assumed:
        return f"it gives {fresh.words}, not {len(shapes):,}"
    saved_m2, fresh_m2 = shapely.area(shapes).sum(), shapely.area(fresh.shapes).sum()
    return "" if _same(saved_m2, fresh_m2) else f"the footprints have {fresh_m2:,.0f} m², not {saved_m2:,.0f}"


def terrain(job: Job) -> str:
    """Compare the height of the ground along the roads, bridges included."""
    run = SavedRun(job.root, job.study)
    roads = run.streets, run.layer(paths.OTHER_ROADS)
    ground, _ = read_ground(job.study.radio, run.graph, known_bounds_m(run.graph), *roads)
    points_m = shapely.get_coordinates(run.graph.points_along(_HEIGHTS_COMPARED))
    saved_m, fresh_m = run.ground.height_m(points_m), ground.height_m(points_m)
    worst = np.abs(fresh_m - saved_m).argmax()
    if abs(fresh_m[worst] - saved_m[worst]) <= _SAME_HEIGHT_M:
        return ""
    return f"a road lies at a height of {fresh_m[worst]:,.0f} m, not {saved_m[worst]:,.0f}"


def fit(job: Job) -> str:
    """Compare the counters, their flows and the edges that they lie on."""
    if not job.study.traffic.counts:  # through traffic is fitted to no file
        return ""
    roads = read_roads(job.root / paths.NETWORK)
    counters = match_counts(job.study.traffic, roads)
    unfitted = np.zeros(len(counters.table))
    saved = read_layer(job.root / paths.MATCHED_COUNTS, roads.network.frame)
    fresh = matched_layer(roads, counters, unfitted, unfitted)
    if len(saved) != len(fresh):
        return f"the number of counters is {len(fresh):,}, not {len(saved):,}"
    saved, fresh = (layer.sort_values(["edges", "counted_veh_h"]) for layer in (saved, fresh))
    return _changed_cell(saved, fresh, ("counted_veh_h", "edges"), rows="the count of " + saved["row"])


def simulate(job: Job) -> str:
    """Compare the vehicles and speeds in the user's edgeData or traces, or else the time simulated."""
    if not (job.study.traffic.edge_data or job.study.traffic.fcd):
        return _unsteady_simulation(job)
    simulate_stage.run(job)
    saved, fresh = (
        pd.read_csv(path, dtype={"edge_id": str}, keep_default_na=False)
        for path in (job.root / paths.EDGE_TRAFFIC, job.output(paths.EDGE_TRAFFIC))
    )
    if len(saved) != len(fresh):
        return f"vehicles drive on {len(fresh):,} edges, not {len(saved):,}"
    return _changed_cell(saved, fresh, ("density_veh_km", "speed_m_s"), rows="edge " + saved["edge_id"])


def _unsteady_simulation(job: Job) -> str:
    """Look for a scenario that was measured long after its last vehicle, or long roads that began empty."""
    traffic = job.study.traffic
    if not traffic.is_own:
        fills = not traffic.counts and is_highway_map(read_roads(job.root / paths.NETWORK))
        return "the long roads are full from the start, with trips that cross the map" if fills else ""
    steps = (
        step for tag, step in elements(job.root / paths.TRAFFIC / "simulation.summary.xml") if tag == "step"
    )
    busy_s = [float(step["time"]) for step in steps if step["running"] != "0"]
    saved_s = read_records(job.root / MANIFEST_FILE)["simulate"].counts["measured_s"] / traffic.seeds
    if lacks_vehicles(job) or not busy_s or busy_s[-1] - busy_s[0] >= (1 - MUCH_OF_THE_TIME) * saved_s:
        return ""
    return f"only the {busy_s[-1] - busy_s[0]:,.0f} s that have traffic are measured, not {saved_s:,.0f} s"


def place(job: Job) -> str:
    """Compare the sum of the user's weights."""
    settings = job.study.placement
    if settings.weights is None or settings.hot_spots or job.study.objective.needs_positions:
        return ""
    run = SavedRun(job.root, job.study)
    total = segment_weights(run.graph_with_delays, settings).sum()
    saved = next((layout.total for layout in run.layouts if layout.total is not None), total)
    return "" if _same(saved, total) else f"the weights add up to {total:,g}, not {saved:,g}"


def _same(saved: Any, fresh: Any) -> bool:
    if pd.isna(saved) or pd.isna(fresh):
        return bool(pd.isna(saved) and pd.isna(fresh))
    if isinstance(saved, float) or isinstance(fresh, float):
        return bool(abs(saved - fresh) <= _TOLERANCE * max(abs(saved), abs(fresh)))
    return bool(saved == fresh)


def _changed_cell(saved: pd.DataFrame, fresh: pd.DataFrame, columns: tuple[str, ...], *, rows: Any) -> str:
    """Describe the first cell that differs between two tables of one length. `rows` names their rows."""
    for name in columns:
        cells = (table.reindex(columns=[name])[name] for table in (saved, fresh))
        for row, before, now in zip(rows, *cells, strict=True):
            if not _same(before, now):
                return f"{row} has {name} {_cell_text(now)}, not {_cell_text(before)}"
    return ""


def _cell_text(cell: Any) -> str:
    if pd.isna(cell):
        return "none"
    return f"{cell:,g}" if isinstance(cell, float) else str(cell)
