"""A town of nine built-up blocks: 4 x 4 streets 200 m apart, and a building 20 m back from each."""

from itertools import product

import geopandas as gpd
import shapely

from tests.support.maps import OsmMap, degrees

BLOCKS = [shapely.box(x + 20, y + 20, x + 180, y + 180) for x, y in product((0, 200, 400), repeat=2)]
SETTINGS = {
    "traffic.trips_per_lane_km_h": 90,
    "traffic.warmup_s": 40,
    "traffic.duration_s": 90,
    "delay.bound_s": 3,
    "delay.vehicle_range_m": 100,
    "radio.cabled_range_m": 450,
    "radio.wireless_range_m": 290,
    "cost.cabled": 4,
    "placement.budgets": "7",
    "placement.algorithms": "utility",
    "placement.effort": 0.1,
    "replay.starts": 12,
    "replay.training_seeds": 1,
    "export.dpi": 60,
}


def osm_town(blocks=BLOCKS):
    town = OsmMap().grid()
    for block in blocks:
        town.way(block.exterior.coords, highway=None, building="yes")
    return town


def footprint_layer(shapes=BLOCKS, **columns):
    in_degrees = shapely.transform(shapes, lambda points: [degrees(point) for point in points])
    return gpd.GeoDataFrame(columns, geometry=in_degrees, crs="EPSG:4326")
