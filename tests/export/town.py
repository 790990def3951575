"""The small maps that the export is tested on."""

import json

import geopandas as gpd
import numpy as np
import shapely
from PIL import Image

from rsuplan.export.base import BaseMap
from rsuplan.files.frame import Frame
from rsuplan.graph.saved import SavedGraph
from rsuplan.model.layout import Layout, Unit
from rsuplan.model.radio import Radio

TITLE = "</title><b>Töwn</b> & $x^$ \"100%\" 'Ωμέγα' 東京"
AVENUES = ["=SUM(A1)", "</script><img src=x>", 'Rock & "Roll"', "Улица $5_%$", "12:30"]
WEST, SOUTH, BLOCK = 11.0, 48.0, 0.002  # blocks of about 150 m by 220 m
POLE = 'Pole "Nº"'  # a heading of the planner's own, whose cells are "0", the column and the row
EXISTING = (WEST + 0.0003, SOUTH + 0.001)

TOWN_SETTINGS = {
    "map.name": TITLE,
    "traffic.trips_per_lane_km_h": 60,
    "traffic.warmup_s": 40,
    "traffic.duration_s": 80,
    "delay.bound_s": 4,
    "delay.constant_s": 7,  # which has no effect
    "delay.vehicle_range_m": 80,
    "radio.cabled_range_m": 300,
    "radio.wireless_range_m": 160,
    "cost.cabled": 4,
    "placement.budgets": [2, "90%"],
    "placement.algorithms": ["cabled", "utility"],
    "replay.enabled": True,
    "replay.starts": 8,
    "export.dpi": 100,
}
GRID_SETTINGS = {
    "map.grid": 6,
    "graph.max_segment_m": 500,
    "delay.model": "constant",
    "radio.wireless_range_m": 500,
    "cost.cabled": 2.5,
    "placement.budgets": [5],
    "placement.algorithms": ["gain", "utility"],
    "export.dpi": 60,
}


def write_town(folder):
    """Write five avenues that cross five streets, and a planner's files. Return the map and the settings."""

    def corner(column, row):
        return WEST + column * BLOCK, SOUTH + row * BLOCK

    lines = [[corner(column, row) for row in range(5)] for column in range(5)]
    lines += [[corner(column, row) for column in range(5)] for row in range(5)]
    names = AVENUES + [f"Street {row}" for row in range(5)]
    streets = folder / "town.geojson"
    gpd.GeoDataFrame({"name": names}, geometry=shapely.linestrings(lines), crs=4326).to_file(streets)
    poles = "\n".join(
        "{},{},0.5,0{}{}".format(*corner(column, row), column, row)
        for column in range(5)
        for row in (0, 1, 3)
    )
    files = {
        "existing": "lon,lat,kind,Location\n{},{},cabled,=by the school".format(*EXISTING),
        "candidates": f"lon,lat,wireless_cost,{POLE}\n{poles}",
        "forbidden": f'wkt\n"{shapely.box(*corner(3.5, -0.2), *corner(4.2, 0.5))}"',
    }
    for name, text in files.items():
        (folder / f"{name}.csv").write_text(text + "\n")
    return streets, {f"sites.{name}": folder / f"{name}.csv" for name in files}


def straight_road(frame=None, **columns):
    """Sites s0 to s6, 100 m apart from (100, 50) eastwards, joined by segments that take 4 s each."""
    x_m = 100.0 * np.arange(1, 8)
    ids = [f"s{index}" for index in range(7)]
    sites = {"site_id": ids, "x_m": x_m, "y_m": 50.0, "candidate": True} | columns
    segments = {
        "segment_id": [f"e{index}" for index in range(6)],
        "from_site": ids[:-1],
        "to_site": ids[1:],
        "name": ["Oak", "Oak", "Elm", "", "", "=cmd"],
        "length_m": 100.0,
        "delay_s": 4.0,
    }
    lines = shapely.linestrings([[(x, 50), (x + 100, 50)] for x in x_m[:-1]])
    saved = SavedGraph(
        frame or Frame(None, (0, 0), (0, 0, 1000, 400)),
        gpd.GeoDataFrame(sites, geometry=shapely.points(x_m, 50.0)),
        gpd.GeoDataFrame(segments, geometry=lines),
    )
    return BaseMap(saved, Radio((200, 100)), "Road", "Made up")


def layout_of(*units, max_hops=None, **figures):
    """A layout of units such as "s0 cabled": ranges of 200 and 100 m, costs of 10 and 1, a bound of 5 s."""
    parameters = {"cabled_range_m": 200, "wireless_range_m": 100, "cabled_cost": 10, "wireless_cost": 1}
    parameters |= {"delay_bound_s": 5} | ({} if max_hops is None else {"max_hops": max_hops})
    rsus = tuple(Unit(*unit.split()[:2], existing="existing" in unit) for unit in units)
    given = {"algorithm": "evaluated", "budget": None, "cost": 11, "covered": 3, "value": 3} | figures
    return Layout(segments=6, parameters=parameters, rsus=rsus, objective="segments", total=6, **given)


def features(path):
    def refuse(word):
        raise AssertionError(f"{path} holds {word}")

    return json.loads(path.read_text(encoding="utf-8"), parse_constant=refuse)["features"]


def pixels_of(picture, colour, *, within=24):
    """Return the column and row of each pixel that is near a colour, in a picture or a file."""
    image = picture if isinstance(picture, Image.Image) else Image.open(picture)
    apart = np.abs(np.asarray(image.convert("RGB"), int) - list(bytes.fromhex(colour[1:])))
    return np.argwhere(apart.max(axis=2) <= within)[:, ::-1]
