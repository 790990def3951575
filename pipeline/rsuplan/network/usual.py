"""The usual traffic on each edge of a SUMO network, in one hour."""

from dataclasses import replace

import numpy as np

from rsuplan.counts.roads import RoadArrays
from rsuplan.files.geojson import read_layer
from rsuplan.kernels.arrays import Floats
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.settings.road_types import ASSUMED_MAIN_ROAD, ROAD_TYPES
from rsuplan.streets.roads import Road, Streets
from rsuplan.streets.usual import VEH_DAY_BY_CLASS, nearest_along, usual_traffic


def usual_veh_h(job: Job, roads: RoadArrays, *, hour_share: float | None = None) -> Floats | None:
    """Return each edge's usual flow, or None if the study's traffic takes no notice of it.

    It is that of the simulated hour, or of one with another `hour_share` of the day's traffic.
    """
    if (simulated := job.study.traffic.through_hour_share) is None:
        return None
    estimate = job.file(paths.USUAL_TRAFFIC)
    layer = read_layer(estimate, roads.network.frame) if estimate.exists() else usual_traffic(_streets(roads))
    nearest = nearest_along(roads.lines, layer.geometry.to_numpy())
    veh_day = np.median(layer["veh_day"].to_numpy(float)[nearest], axis=1)
    if isinstance(job.study.network.main_roads, tuple) and estimate.exists():
        # The estimate took a named main road for what the map calls it, so its new class gets a say now.
        is_named = (roads.types == ASSUMED_MAIN_ROAD) & (
            layer["road_type"].to_numpy()[nearest[:, 1]] != roads.types
        )
        by_class = np.maximum(VEH_DAY_BY_CLASS[ASSUMED_MAIN_ROAD][0] / 2, veh_day)
        veh_day = np.where(is_named, np.sqrt(veh_day * by_class), veh_day)
    return np.asarray((hour_share or simulated) * veh_day * (roads.lanes > 0))


def _streets(roads: RoadArrays) -> Streets:
    """Return a user's network as a street map, which has no surroundings."""
    found = []
    for number, edge in enumerate(roads.network.edges):
        twin = roads.twins[number]
        if edge.car_lanes and twin < number:
            unclassed = "motorway" if roads.is_freeway[number] else "unclassified"
            road_type = edge.road_type if edge.road_type in ROAD_TYPES else unclassed
            road = Road(edge.line, road_type, edge.name, start=edge.from_junction, end=edge.to_junction)
            found.append(replace(road, oneway=bool(twin < 0), speed_m_s=edge.speed_limit_m_s))
    return Streets(found, "layer")
