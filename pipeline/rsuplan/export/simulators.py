"""A layout's units, and the buildings, in the files that network simulators read.

Each numbers the units from 0 in the layout's order, so `rsu_3` of a planned layout is number 3.
"""

import math
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any
from urllib.parse import quote

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from rsuplan.export.layers import LayoutLayers
from rsuplan.files.frame import Frame
from rsuplan.files.tables import write_table
from rsuplan.files.text import write_json, write_text
from rsuplan.graph.saved import SavedGraph
from rsuplan.model.problem import KINDS
from rsuplan.model.radio import Radio
from rsuplan.presentation import palette

VEINS_MARGIN_M = 25  # its TraCIScenarioManager's default
ANTENNA_HEIGHT_M = 3  # as in Veins's own example
_VEINS_WAVELENGTH_M = 299_792_458 / 5.89e9  # of its control channel
_VEINS_SENSITIVITY_DBM = -89
_VEINS_INTERFERENCE_M = 2600  # as in its example

XML_HEAD = '<?xml version="1.0" encoding="UTF-8"?>'
_SUMO_COLOURS = {"cabled": palette.INK, "wireless": palette.COVERED}


def write_simulator_files(folder: Path, layers: LayoutLayers, frame: Frame, radio: Radio) -> None:
    """Write the files of each simulator. MOSAIC's needs longitudes, and so a georeference."""
    folder.mkdir(exist_ok=True)
    xy_m = shapely.get_coordinates(layers.rsus.geometry)
    kinds = layers.rsus["kind"].tolist()
    heights_m = layers.rsus.reindex(columns=["height_m"])["height_m"].fillna(ANTENNA_HEIGHT_M)
    texts = {
        "rsus.add.xml": _sumo_pois(xy_m, kinds),
        "ranges.add.xml": _sumo_ranges(layers),
        "veins.ini": chain(_veins_ini(xy_m, layers, heights_m, frame), _veins_radios(kinds, radio)),
        "RsuplanScenario.ned": _veins_network(len(xy_m)),
        "artery.xml": _artery(xy_m, frame),
    }
    for name, lines in texts.items():
        write_text(folder / name, "\n".join(lines) + "\n")
    if frame.georeferenced:
        write_json(folder / "mosaic.json", _mosaic(frame.to_map(xy_m).round(7), kinds))


def unit_table(layers: LayoutLayers, frame: Frame) -> pd.DataFrame:
    """Return the units with their positions as columns. Degrees are empty where there is no georeference."""
    xy_m = shapely.get_coordinates(layers.rsus.geometry)
    degrees = frame.to_map(xy_m).round(7) if frame.georeferenced else np.full_like(xy_m, np.nan)
    table = layers.rsus.drop(columns="geometry")
    for at, (name, values) in enumerate(
        zip(("x_m", "y_m", "lon", "lat"), [*xy_m.round(2).T, *degrees.T], strict=True)
    ):
        table.insert(3 + at, name, values)
    return table


def write_unit_table(path: Path, table: pd.DataFrame) -> None:
    """Write a `unit_table` as plain CSV."""
    table = table.assign(**{flag: np.where(table[flag], "true", "false") for flag in ("existing", "linked")})
    rows = table.astype(object).where(table.notna(), None).to_dict("records")
    write_table(path, rows, columns=list(table.columns))


def _sumo_pois(xy_m: NDArray[np.float64], kinds: list[str]) -> Iterator[str]:
    # ms-van3t matches substrings: it needs the comment on the same line, an id of this form, and no
    # earlier "x=" or "y=". So no text from data may stand on these lines.
    yield from (XML_HEAD, "<additional>")
    for index, ((x_m, y_m), kind) in enumerate(zip(xy_m.tolist(), kinds, strict=True)):
        yield (
            f'    <!-- V2X:STATION --><poi id="poi_{index}" type="{kind}" color="{_SUMO_COLOURS[kind]}" '
            f'layer="202" x="{x_m:.2f}" y="{y_m:.2f}"/>'
        )
    yield "</additional>"


def _sumo_ranges(layers: LayoutLayers) -> Iterator[str]:
    yield from (XML_HEAD, "<additional>")
    ranges = layers.ranges
    for rsu_id, kind, polygon in zip(ranges["rsu_id"], ranges["kind"], ranges.geometry, strict=True):
        shape = " ".join(f"{x_m:.1f},{y_m:.1f}" for x_m, y_m in polygon.exterior.coords)
        yield (
            f'    <poly id="{quote(rsu_id)}_range" type="{kind}" color="{_SUMO_COLOURS[kind]}" '
            f'fill="false" lineWidth="3" layer="201" shape="{shape}"/>'
        )
    yield "</additional>"


def _from_top_left(xy_m: NDArray[np.float64], frame: Frame) -> NDArray[np.float64]:
    """OMNeT++ measures from the network's top left corner, with y running down."""
    left, _, _, top = frame.bounds_m
    return np.column_stack([xy_m[:, 0] - left, top - xy_m[:, 1]]).round(2) + 0.0


def _veins_ini(
    xy_m: NDArray[np.float64], layers: LayoutLayers, heights_m: Any, frame: Frame
) -> Iterator[str]:
    places_m = _from_top_left(xy_m, frame)
    left, bottom, right, top = frame.bounds_m
    # A unit may stand outside the network's box. Veins would move it to a random place, or stop.
    margin_m = max(VEINS_MARGIN_M, math.ceil(-places_m.min(initial=0)))
    size_m = np.vstack([places_m, [right - left, top - bottom]]).max(axis=0) + 2 * margin_m
    yield "# Include this at the top of [General]: the first line that matches a parameter wins."
    yield '# It suits "network = RsuplanScenario", which RsuplanScenario.ned defines.'
    yield "# The network has no tls[] vector, so Veins must make no modules for traffic lights."
    yield '*.manager.trafficLightModuleType = ""'
    yield f"*.manager.margin = {margin_m}"
    yield f"*.playgroundSizeX = {math.ceil(size_m[0])}m"
    yield f"*.playgroundSizeY = {math.ceil(size_m[1])}m"
    yield f"*.playgroundSizeZ = {max([50, *map(math.ceil, heights_m)])}m"
    units = zip((places_m + margin_m).tolist(), layers.rsus["rsu_id"], layers.rsus["kind"], strict=True)
    for index, ((x_m, y_m), rsu_id, kind) in enumerate(units):
        yield f"\n# {rsu_id}, {kind}"
        for axis, value in (("x", f"{x_m:.2f}"), ("y", f"{y_m:.2f}"), ("z", f"{heights_m[index]:g}")):
            yield f"*.rsu[{index}].mobility.{axis} = {value}"


def _veins_radios(kinds: list[str], radio: Radio) -> Iterator[str]:
    """Yield the settings under which each sender is heard as far as was planned, in free space."""

    def power(range_m: float) -> str:
        loss = (4 * math.pi * range_m / _VEINS_WAVELENGTH_M) ** 2
        return f"{10 ** (_VEINS_SENSITIVITY_DBM / 10) * loss:.4g}mW"

    farthest_m = max(*radio.range_m, radio.vehicle_range_m)
    yield "\n# With these, and free-space loss, each sender is heard as far as was planned."
    yield f"*.connectionManager.maxInterfDist = {max(_VEINS_INTERFERENCE_M, math.ceil(farthest_m))}m"
    yield "*.**.nic.mac1609_4.bitrate = 6Mbps"
    yield f"*.**.nic.phy80211p.minPowerLevel = {_VEINS_SENSITIVITY_DBM}dBm"
    yield "*.**.nic.phy80211p.useNoiseFloor = true"
    yield "*.**.nic.phy80211p.noiseFloor = -98dBm"
    yield "# Veins's default antenna has no gain. The monopole of its example would shorten every range."
    yield "*.**.nic.phy80211p.antenna = default"
    if radio.vehicle_range_m:
        yield f"*.node[*].nic.mac1609_4.txPower = {power(radio.vehicle_range_m)}"
    for index, kind in enumerate(kinds):
        yield f"*.rsu[{index}].nic.mac1609_4.txPower = {power(radio.range_m[KINDS.index(kind)])}"


def _veins_network(units: int) -> Iterator[str]:
    yield "import org.car2x.veins.nodes.RSU;"
    yield "import org.car2x.veins.nodes.Scenario;\n"
    yield f"network RsuplanScenario extends Scenario\n{{\n    submodules:\n        rsu[{units}]: RSU;\n}}"


def _artery(xy_m: NDArray[np.float64], frame: Frame) -> Iterator[str]:
    # Artery names each module "rsu" and then its id.
    yield from (XML_HEAD, "<RSUs>")
    for index, (x_m, y_m) in enumerate(_from_top_left(xy_m, frame).tolist()):
        yield f'    <rsu id="_{index}" positionX="{x_m:.2f}" positionY="{y_m:.2f}"/>'
    yield "</RSUs>"


def _mosaic(degrees: NDArray[np.float64], kinds: list[str]) -> dict[str, object]:
    return {
        "prototypes": [{"name": kind, "applications": []} for kind in KINDS],
        "rsus": [
            {"name": kind, "group": kind, "position": {"latitude": lat, "longitude": lon}}
            for (lon, lat), kind in zip(degrees.tolist(), kinds, strict=True)
        ],
    }


OBSTACLES_FILE = "buildings.poly.xml"


def write_obstacles(path: Path, shapes: Any, saved: SavedGraph) -> None:
    """Write what lies on Veins's playground. It takes only the type `building`, and knows no holes."""
    playground = shapely.box(*saved.frame.bounds_m).buffer(VEINS_MARGIN_M - 1, join_style="mitre")
    shapes = shapes[shapely.intersects(shapes, playground)]
    cut = ~shapely.contains(playground, shapes)
    shapes[cut] = shapely.intersection(shapes[cut], playground)
    lines = [XML_HEAD, "<additional>"]
    for number, polygon in enumerate(_without_holes(shapes, saved)):
        shape = " ".join(f"{x_m:.2f},{y_m:.2f}" for x_m, y_m in polygon.exterior.coords)
        lines.append(
            f'    <poly id="building_{number}" type="building" color="200,200,200" fill="1" layer="-1" '
            f'shape="{shape}"/>'
        )
    write_text(path, "\n".join([*lines, "</additional>", ""]))


def _without_holes(shapes: Any, saved: SavedGraph) -> Iterator[shapely.Polygon]:
    """Yield polygons whose holes can be filled. One that has a road in a hole is first cut through it."""
    for polygon in shapely.get_parts(shapes):
        if polygon.area == 0:
            continue
        holes = [shapely.Polygon(ring) for ring in polygon.interiors]
        driven = [hole for hole in holes if len(saved.segments.sindex.query(hole, predicate="intersects"))]
        if not driven:
            yield polygon
            continue
        (west, south, east, north), x_m = polygon.bounds, driven[0].representative_point().x
        halves = shapely.box([west, x_m], south, [x_m, east], north)
        yield from _without_holes(shapely.intersection(polygon, halves), saved)
