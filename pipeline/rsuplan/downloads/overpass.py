"""Downloading an area's roads or buildings from OpenStreetMap's Overpass API, as raw XML."""

import html
import re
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
from rsuplan.files.formats import first_bytes
from rsuplan.files.frame import Box, box_sides_m
from rsuplan.files.xml import elements, root_tag
from rsuplan.osm.tags import HIGHWAYS
from rsuplan.osm.text import failure_remark
from rsuplan.progress import log
from rsuplan.runs.hashing import value_hash

MAX_AREA_KM2 = 5000
_MOST_TIME_S, _MOST_MEMORY_MIB = 180, 512  # the server's defaults, which an area of 100 km² or more gets
_ERROR_PAGE = re.compile(rb"Error</strong>:(.*?)</p>", re.DOTALL)
_OUT_OF_ROOM = re.compile("Query timed out|out of memory")
_DUPLICATE = "duplicate_query"


def _complaint_in(page: bytes) -> str:
    """Return the error on one of Overpass's HTML pages, or nothing."""
    found = _ERROR_PAGE.search(page)
    text = html.unescape(found[1].decode(errors="replace")) if found else ""
    return "".join(filter(str.isprintable, " ".join(text.split())))[:300]


# The service asks for at least 30 s of rest after it turns a request away.
OVERPASS = Service(
    "Overpass",
    silence_s=_MOST_TIME_S + 30,
    waits_s=(2, 5),
    busy_wait_s=30,
    longest_wait_s=120,
    complaint_in=_complaint_in,
)


def interpreter_url() -> str:
    """Return the address at which Overpass takes queries."""
    base = service_url("RSUPLAN_OVERPASS_URL", "https://overpass-api.de/api")
    return f"{base.removesuffix('/interpreter')}/interpreter"


def fetch_roads(box: Box, label: str) -> Path:
    """Return the OSM XML of the roads in a box, with their nodes' tags and turn restrictions."""
    return _fetch(_roads_selection(box), box, label, what="streets", option="the map")


def roads_path(box: Box) -> Path:
    """Return where the cache keeps the roads of a box, if it has them."""
    return _cache_path(_roads_selection(box))


def fetch_buildings(box: Box, label: str) -> Path:
    """Return the OSM XML of the buildings in a box: ways and multipolygons, with all their ways and nodes.

    Args:
        box: West, south, east and north, in degrees.
        label: What messages call the box.
    """
    within = _within(box)
    selection = f'(way["building"]{within};relation["building"]["type"="multipolygon"]{within};);(._;>;);'
    return _fetch(selection, box, label, what="buildings", option="[radio] buildings")


def _roads_selection(box: Box) -> str:
    return (
        f'way["highway"~"^({"|".join(HIGHWAYS)})$"]{_within(box)}->.roads;'
        '(.roads;node(w.roads);rel(bw.roads)["type"="restriction"];);'
    )


def _query(selection: str, time_s: int, memory_mib: int) -> str:
    memory = f"[maxsize:{memory_mib << 20}]" if memory_mib < _MOST_MEMORY_MIB else ""
    return f"[out:xml][timeout:{time_s}]{memory};{selection}out body;"


def _reservations(area_km2: float) -> list[tuple[int, int]]:
    """Return the seconds and MiB to ask for, in turn. A busy server takes only modest queries."""
    share = min(area_km2 / 100, 1)
    scaled = round(30 + share * (_MOST_TIME_S - 30)), round(64 + share * (_MOST_MEMORY_MIB - 64))
    return sorted({scaled, (_MOST_TIME_S, _MOST_MEMORY_MIB)})


def _cache_path(selection: str) -> Path:
    query = _query(selection, _MOST_TIME_S, _MOST_MEMORY_MIB)
    return cache_folder("overpass") / f"{value_hash([interpreter_url(), query])[:24]}.osm"


def _within(box: Box) -> str:
    west, south, east, north = box
    return f"({south:.7f},{west:.7f},{north:.7f},{east:.7f})"


def _fetch(selection: str, box: Box, label: str, *, what: str, option: str) -> Path:
    """Return the reply to a query in the cache, downloading it if it is not there."""
    instead = f"download an extract (.osm.pbf) and give that as {option}"
    width_m, height_m = box_sides_m(box)
    if (area_km2 := width_m * height_m / 1e6) > MAX_AREA_KM2:
        raise InputError(
            f"{label} spans {area_km2:,.0f} km², and the limit for Overpass is {MAX_AREA_KM2:,} km². "
            f"For its {what}, give a smaller area, or {instead}."
        )
    url, path = interpreter_url(), _cache_path(selection)
    if path.exists():
        return path
    with one_at_a_time(path.parent):
        reservations = _reservations(area_km2)
        while not path.exists():
            time_s, memory_mib = reservations.pop(0)
            log.info("Asking Overpass for the %s in %s", what, label)
            try:
                fetch(
                    OVERPASS,
                    url,
                    path,
                    check=_check_reply,
                    form={"data": _query(selection, time_s, memory_mib)},
                )
            except FetchError as error:
                if reservations and _OUT_OF_ROOM.search(str(error)):
                    log.info("Overpass: %s. Trying again with more time and memory.", error)
                    continue
                raise DownloadError(
                    f"Overpass ({public_url(url)}) did not deliver the {what}: {error}. "
                    f"{_advice(error, time_s)}, name another server in RSUPLAN_OVERPASS_URL, or {instead}."
                ) from error
    return path


def _advice(error: FetchError, time_s: int) -> str:
    """Return what to do after a failure. Overpass refuses to repeat a query often within its timeout."""
    if _DUPLICATE in str(error):
        return f"It was asked the same several times just now. Wait {time_s} s and run the command again"
    if _OUT_OF_ROOM.search(str(error)):
        return "Give a smaller area"
    return f"Wait at least {time_s} s before you try again"


def _check_reply(path: Path) -> None:
    """Refuse a reply that is not whole OSM XML, or in which Overpass says that it gave up."""
    if said := _complaint_in(first_bytes(path, 1 << 13)):  # such a page may come with status 200
        raise FetchError(
            f'it reported "{said}"', retry_in_s=None if _DUPLICATE in said else OVERPASS.busy_wait_s
        )
    if root_tag(path) != "osm":
        raise InputError("the reply is not OpenStreetMap XML")
    if remark := failure_remark(path):
        raise FetchError(f'it reported "{remark}"')
    deque(elements(path), maxlen=0)  # a reply that is cut off fails here
