"""Downloading an area's roads from OpenStreetMap's Overpass API, as raw XML."""

from collections import deque
from pathlib import Path

from rsuplan.errors import DownloadError, InputError
from rsuplan.files.xml import elements, root_tag
from rsuplan.progress import log
from rsuplan.runs.hashing import value_hash
from rsuplan.stages.streets.area import Area, box_sides_m
from rsuplan.stages.streets.download.web import (
    FetchError,
    Service,
    cache_folder,
    fetch,
    one_at_a_time,
    public_url,
    service_url,
)
from rsuplan.stages.streets.read.osm_tags import HIGHWAYS
from rsuplan.stages.streets.read.osm_xml import failure_remark

MAX_AREA_KM2 = 5000
_QUERY_TIME_S = 180
# The service asks for at least 30 s of rest after it turns a request away.
OVERPASS = Service(
    "Overpass", silence_s=_QUERY_TIME_S + 30, waits_s=(2, 5), busy_wait_s=30, longest_wait_s=120
)
_INSTEAD = "download an extract (.osm.pbf) and give that as the map"


def interpreter_url() -> str:
    """Return the address that takes queries."""
    base = service_url("RSUPLAN_OVERPASS_URL", "https://overpass-api.de/api")
    return f"{base.removesuffix('/interpreter')}/interpreter"


def roads_query(area: Area) -> str:
    """Return the query for the roads in the area's box, with their nodes' tags and turn restrictions."""
    west, south, east, north = area.polygon.bounds
    return (
        f"[out:xml][timeout:{_QUERY_TIME_S}];"
        f'way["highway"~"^({"|".join(HIGHWAYS)})$"]({south:.7f},{west:.7f},{north:.7f},{east:.7f})->.roads;'
        '(.roads;node(w.roads);rel(bw.roads)["type"="restriction"];);out body;'
    )


def fetch_area(area: Area) -> Path:
    """Return the area's OSM XML in the cache, downloading it if it is not there."""
    width_m, height_m = box_sides_m(area.polygon.bounds)
    if (area_km2 := width_m * height_m / 1e6) > MAX_AREA_KM2:
        raise InputError(
            f"{area.label} spans {area_km2:,.0f} km², and the limit for Overpass is {MAX_AREA_KM2:,} km². "
            f"Give a smaller area, or {_INSTEAD}."
        )
    url, query = interpreter_url(), roads_query(area)
    path = cache_folder("overpass") / f"{value_hash([url, query])[:24]}.osm"
    if path.exists():
        return path
    with one_at_a_time(path.parent):
        if not path.exists():
            log.info("Asking Overpass for the roads in %s", area.label)
            try:
                fetch(OVERPASS, url, path, check=_check_reply, form={"data": query})
            except FetchError as error:
                raise DownloadError(
                    f"Overpass ({public_url(url)}) did not deliver the streets: {error}. Try later or with a "
                    f"smaller area, name another server in RSUPLAN_OVERPASS_URL, or {_INSTEAD}."
                ) from error
    return path


def _check_reply(path: Path) -> None:
    if root_tag(path) != "osm":
        raise InputError("the reply is not OpenStreetMap XML")
    if remark := failure_remark(path):
        raise FetchError(f'it reported "{remark}"')
    deque(elements(path), maxlen=0)  # a reply that is cut off fails here
