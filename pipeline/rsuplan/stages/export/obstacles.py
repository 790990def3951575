"""buildings.poly.xml: the obstacles, as SUMO loads them and Veins's obstacle model reads them."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import shapely

from rsuplan.files.text import write_text
from rsuplan.stages.export.simulators import VEINS_MARGIN_M, XML_HEAD
from rsuplan.stages.graph.saved import SavedGraph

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
