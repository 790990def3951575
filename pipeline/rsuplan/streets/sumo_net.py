"""A SUMO network as a street map. It is copied whole, beside a list of the streets to keep."""

import shutil
from itertools import compress
from pathlib import Path
from typing import Any, NamedTuple

import shapely

from rsuplan.errors import InputError
from rsuplan.files.archives import check_unpacked_size
from rsuplan.files.xml import open_unpacked
from rsuplan.streets.area import Area, no_georeference, no_roads


class KeptStreets(NamedTuple):
    """The streets that a study keeps of a SUMO network.

    Attributes:
        streets: Each street's "edges", "ends" and "length_m", ready to be saved as JSON.
        road_km: Their total length.
        origin: "osm" if the network was made from OpenStreetMap, and else "sumo".
    """

    streets: list[dict[str, Any]]
    road_km: float
    origin: str


def take_network(path: Path, copy: Path, area: Area | None) -> KeptStreets:
    """Unpack a SUMO network to `copy`, and return its streets for cars whose middles lie in the area.

    Edges are kept or dropped whole, so that their ids and signal plans hold.
    """
    from rsuplan.sumo.net import pair_directions, read_network

    check_unpacked_size(path)
    with open_unpacked(path) as stream, copy.open("wb") as file:
        shutil.copyfileobj(stream, file)
    try:
        network = read_network(copy)
    except InputError as error:
        if error.__cause__ is None:
            raise no_roads(str(path), None) from error
        raise InputError(
            f"{path} is cut off or not a whole SUMO network ({_reason(error.__cause__, copy, path)}). "
            "Fetch it again, or rebuild it with netconvert."
        ) from error
    streets = pair_directions([edge for edge in network.edges if edge.car_lanes])
    if not streets:
        raise no_roads(str(path), None)

    if area:
        if not network.frame.georeferenced:
            raise no_georeference(str(path), area)
        middles = shapely.line_interpolate_point([street[0].line for street in streets], 0.5, normalized=True)
        middles = shapely.transform(middles, network.frame.to_map)
        streets = list(compress(streets, area.polygon.covers(middles)))
        if not streets:
            raise no_roads(str(path), area, tuple(shapely.total_bounds(middles)))
    kept = [
        {
            "edges": [edge.edge_id for edge in street],
            "ends": [street[0].from_junction, street[0].to_junction],
            "length_m": round(street[0].line.length, 2),
        }
        for street in streets
    ]
    road_km = round(sum(street[0].line.length for street in streets) / 1000, 2)
    return KeptStreets(kept, road_km, "osm" if b'type="highway.' in copy.read_bytes() else "sumo")


def _reason(error: BaseException, copy: Path, original: Path) -> str:
    """Return why a network's copy could not be parsed, under the name of the user's own file."""
    reason = f"{type(error).__name__}: {error}"
    return reason.replace(str(copy), original.name).replace(copy.name, original.name)
