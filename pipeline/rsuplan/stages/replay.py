"""The replay stage."""

from pathlib import Path

import geopandas as gpd
import numpy as np
import shapely
from numpy.typing import NDArray

from rsuplan.buildings.saved import radio_of
from rsuplan.files.frame import Frame
from rsuplan.files.geojson import write_layer
from rsuplan.files.tables import write_table
from rsuplan.graph.saved import SavedGraph, read_graph
from rsuplan.model.coverage import coverage
from rsuplan.model.layout import recommended
from rsuplan.placement.layout_files import read_layouts
from rsuplan.placement.saved import unit_arrays
from rsuplan.presentation.styles import write_style
from rsuplan.progress import warn
from rsuplan.replay.delivery import Delivery, judge_among_buildings, replay
from rsuplan.replay.plot import plot_delivery
from rsuplan.replay.summary import COLUMNS
from rsuplan.runs.job import Job

_FEW_VEHICLES = 5


def run(job: Job) -> None:
    """Write each layout's delivery, its course over time, and where vehicles were missed."""
    study = job.study
    saved = read_graph(job.root)
    graph = saved.road_graph()
    layouts = read_layouts(job.root, study)
    units = [unit_arrays(saved, layout) for layout in layouts]
    radio = radio_of(job.root, study)
    delivery = replay(job.root / "holdout", graph.xy_m, units, radio, study)

    rows = judge_among_buildings(job.root, graph.xy_m, units, delivery, study)
    best = recommended(layouts)
    for index, layout in enumerate(layouts):
        hearing = radio.hearing_of(graph.xy_m, *units[index])
        covered = coverage(graph, hearing, *units[index], bound_s=study.delay.bound_s).covered
        names = {"layout": layout.name, "algorithm": layout.algorithm, "budget": layout.goal}
        rows[index] |= {**names, **delivery.figures(index), "predicted": predicted_share(saved, covered)}
        if not layout.phase:
            rows[index] |= delivery.lead(index, layouts.index(best[layout.goal]))
        (job.out / layout.name).mkdir()
        write_missed(job.out / layout.name, delivery, index, saved.frame)
    write_table(job.out / "summary.csv", rows, columns=list(COLUMNS))
    curves = (
        {"layout": layout.name, "elapsed_s": f"{elapsed_s:g}", "delivery": round(share, 4)}
        for index, layout in enumerate(layouts)
        for elapsed_s, share in delivery.curve[index].items()
    )
    write_table(job.out / "curves.csv", curves, columns=("layout", "elapsed_s", "delivery"))
    plot_delivery(job.out / "delivery.png", layouts, delivery, [row["predicted"] for row in rows])

    vehicles = float(delivery.counts.mean())
    job.counts.update(
        starts=len(delivery.shares),
        equipped_vehicles=round(vehicles, 1),
        judged_on=delivery.judged_on,
    )
    if vehicles < _FEW_VEHICLES:
        warn(f"each start counts {vehicles:.1f} vehicles on average, so delivery is rough.")
    if len(delivery.curve) == 1 and study.delay.bound_s > 0:
        warn("the trace is sampled less often than the bound, so the replay shows no carrying.")


def predicted_share(saved: SavedGraph, covered: NDArray[np.bool_]) -> float:
    """Return the share of vehicles that the model puts on covered segments (of road, if not measured)."""
    vehicles = (saved.segments["length_m"] * saved.segments["density_veh_km"].fillna(1)).to_numpy()
    return round(float(vehicles[covered].sum() / vehicles.sum()), 4) if vehicles.any() else 0.0


def write_missed(folder: Path, delivery: Delivery, layout: int, frame: Frame) -> None:
    """Write a point for each cell of the map where the bound ran out on some vehicle."""
    places = delivery.places[delivery.places[layout] > 0]
    columns = {
        "missed": places[layout].astype(int),
        "passed": places["passed"].astype(int),
        "missed_share": (places[layout] / places["passed"]).round(3),
    }
    points = shapely.points(places[["x_m", "y_m"]].to_numpy(float))
    write_layer(folder / "missed.geojson", gpd.GeoDataFrame(columns, geometry=points), frame)
    write_style(folder / "missed.geojson", "missed")
