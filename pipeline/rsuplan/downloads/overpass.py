"""Downloading an area's roads or buildings from OpenStreetMap's Overpass API, as raw XML."""

from collections import deque
from pathlib import Path

from rsuplan.downloads.web import (
    FetchError,
    Service,
    cache_folder,
    fetch,
    one_at_a_time,
    public_url,
    service_url,
)
from rsuplan.errors import DownloadError, InputError
from rsuplan.files.frame import Box, box_sides_m
from rsuplan.files.xml import elements, root_tag
from rsuplan.osm.tags import HIGHWAYS
from rsuplan.osm.text import failure_remark
from rsuplan.progress import log
from rsuplan.runs.hashing import value_hash

MAX_AREA_KM2 = 5000
_QUERY_TIME_S = 180
# The service asks for at least 30 s of rest after it turns a request away.
OVERPASS = Service(
    "Overpass", silence_s=_QUERY_TIME_S + 30, waits_s=(2, 5), busy_wait_s=30, longest_wait_s=120
)


def interpreter_url() -> str:
    """Return the address at which Overpass takes queries."""
    base = service_url("RSUPLAN_OVERPASS_URL", "https://overpass-api.de/api")
    return f"{base.removesuffix('/interpreter')}/interpreter"


def fetch_roads(box: Box, label: str) -> Path:
    """Return the OSM XML of the roads in a box, with their nodes' tags and turn restrictions."""
    return _fetch(_roads_query(box), box, label, what="streets", option="the map")


def roads_path(box: Box) -> Path:
    """Return where the cache keeps the roads of a box, if it has them."""
    return _cache_path(_roads_query(box))


def fetch_buildings(box: Box, label: str) -> Path:
    """Return the OSM XML of the buildings in a box: ways and multipolygons, with all their ways and nodes.

    Args:
        box: West, south, east and north, in degrees.
        label: What messages call the box.
    """
    within = _within(box)
    selection = f'(way["building"]{within};relation["building"]["type"="multipolygon"]{within};);(._;>;);'
    return _fetch(_query(selection), box, label, what="buildings", option="[radio] buildings")


def _roads_query(box: Box) -> str:
    return _query(
        f'way["highway"~"^({"|".join(HIGHWAYS)})$"]{_within(box)}->.roads;'
        '(.roads;node(w.roads);rel(bw.roads)["type"="restriction"];);'
    )


def _query(selection: str) -> str:
    return f"[out:xml][timeout:{_QUERY_TIME_S}];{selection}out body;"


def _cache_path(query: str) -> Path:
    return cache_folder("overpass") / f"{value_hash([interpreter_url(), query])[:24]}.osm"


def _within(box: Box) -> str:
    west, south, east, north = box
    return f"({south:.7f},{west:.7f},{north:.7f},{east:.7f})"


def _fetch(query: str, box: Box, label: str, *, what: str, option: str) -> Path:
    """Return the reply to a query in the cache, downloading it if it is not there."""
    instead = f"download an extract (.osm.pbf) and give that as {option}"
    width_m, height_m = box_sides_m(box)
    if (area_km2 := width_m * height_m / 1e6) > MAX_AREA_KM2:
        raise InputError(
            f"{label} spans {area_km2:,.0f} km², and the limit for Overpass is {MAX_AREA_KM2:,} km². "
            f"For its {what}, give a smaller area, or {instead}."
        )
    url, path = interpreter_url(), _cache_path(query)
    if path.exists():
        return path
    with one_at_a_time(path.parent):
        if not path.exists():
            log.info("Asking Overpass for the %s in %s", what, label)
            try:
                fetch(OVERPASS, url, path, check=_check_reply, form={"data": query})
            except FetchError as error:
                raise DownloadError(
                    f"Overpass ({public_url(url)}) did not deliver the {what}: {error}. Try later or with a "
                    f"smaller area, name another server in RSUPLAN_OVERPASS_URL, or {instead}."
                ) from error
    return path


def _check_reply(path: Path) -> None:
    """Refuse a reply that is not whole OSM XML, or in which Overpass says that it gave up."""
    if root_tag(path) != "osm":
        raise InputError("the reply is not OpenStreetMap XML")
    if remark := failure_remark(path):
        raise FetchError(f'it reported "{remark}"')
    deque(elements(path), maxlen=0)  # a reply that is cut off fails here
