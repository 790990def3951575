"""A SUMO network as a street map. It is copied whole, beside a list of the streets to keep."""

import shutil
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import shapely
from pyproj.exceptions import ProjError

from rsuplan.errors import InputError
from rsuplan.files.archives import check_unpacked_size
from rsuplan.files.xml import elements, open_unpacked
from rsuplan.frame import Frame
from rsuplan.streets.roads import Road

NET_FILE = "source.net.xml"
KEPT_FILE = "kept.json"


@dataclass(frozen=True)
class SumoStreets:
    """The streets of a network that cars may use.

    Attributes:
        roads: A road for each street, in network metres. Its `way` lists its edges' ids, with spaces between.
        frame: Where the network lies.
        from_osm: Whether it was built from OpenStreetMap.
    """

    roads: list[Road]
    frame: Frame
    from_osm: bool


def copy_network(source: Path, target: Path) -> None:
    """Copy a network byte for byte, unpacking it if need be."""
    check_unpacked_size(source)
    with open_unpacked(source) as stream, target.open("wb") as copy:
        shutil.copyfileobj(stream, copy)


def read_network(path: Path) -> SumoStreets:
    """Return the drivable streets of a network. sumolib would also build every lane and connection."""
    edges: dict[str, dict[str, str]] = {}
    places: dict[str, str] = {}
    edge: dict[str, str] = {}
    location: dict[str, str] = {}
    try:
        for tag, attributes in elements(path):
            if tag == "edge":
                edge = attributes
            elif tag == "lane" and edge.get("function", "normal") == "normal" and _allows_cars(attributes):
                edges[edge["id"]] = edge
            elif tag == "junction":
                places[attributes["id"]] = f"{attributes['x']},{attributes['y']}"
            elif tag == "location":
                location = attributes
        from_osm = any(edge.get("type", "").startswith("highway.") for edge in edges.values())
        return SumoStreets(_streets(edges, places), _frame(location), from_osm)
    except (KeyError, ValueError, ProjError, shapely.GEOSException) as error:
        raise InputError(
            f"{path} is not a whole SUMO network ({error!r}). Build it again with netconvert."
        ) from error


def _allows_cars(lane: dict[str, str]) -> bool:
    cars = {"passenger", "all"}
    if lane.get("allow"):
        return not cars.isdisjoint(lane["allow"].split())
    return cars.isdisjoint(lane.get("disallow", "").split())


def _numbers(text: str) -> tuple[float, ...]:
    return tuple(float(number) for number in text.split(","))


def _frame(location: dict[str, str]) -> Frame:
    projection = location.get("projParameter", "!")
    # SUMO writes "!" for no projection, and "-" for a rough one of its own that PROJ does not know.
    known = projection not in ("!", "-", "")
    frame = Frame(projection if known else None, _numbers(location.get("netOffset", "0,0"))[:2], ())
    frame.to_map(np.zeros((2, 2)))  # fails here, and not in a later stage, if PROJ does not accept it
    return frame


def _streets(edges: dict[str, dict[str, str]], places: dict[str, str]) -> list[Road]:
    roads: list[Road] = []
    unpaired: dict[tuple[str, str], list[int]] = defaultdict(list)
    names: list[list[str]] = []
    for name, edge in edges.items():
        start, end = edge["from"], edge["to"]
        shape = [places[start], *edge.get("shape", "").split(), places[end]]
        line = shapely.LineString([_numbers(point)[:2] for point in shape])
        twin = next((at for at in unpaired[end, start] if roads[at].line.hausdorff_distance(line) < 10), None)
        if twin is None:
            unpaired[start, end].append(len(roads))
            roads.append(Road(line, "unclassified", start=start, end=end))
            names.append([name])
        else:
            unpaired[end, start].remove(twin)
            names[twin].append(name)
    return [replace(road, way=" ".join(ids)) for road, ids in zip(roads, names, strict=True)]
