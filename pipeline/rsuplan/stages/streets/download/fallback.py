"""Taking a study's area from OpenStreetMap when the Census fails.

The failure is noted in the cache. Later studies of the same box then neither wait for the Census again nor,
should it be back a minute later, end up on other streets than the first.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from rsuplan.errors import DownloadError, InputError
from rsuplan.files.text import write_text
from rsuplan.files.xml import elements
from rsuplan.progress import log
from rsuplan.runs.hashing import value_hash
from rsuplan.stages.streets.area import Area
from rsuplan.stages.streets.download.census import edges_url, fetch_county, has_county
from rsuplan.stages.streets.download.overpass_api import fetch_roads, roads_path
from rsuplan.stages.streets.download.web import cache_folder, one_at_a_time


@dataclass(frozen=True)
class Fallback:
    """The OSM XML that stands in for the counties, and the warning that says so."""

    path: Path
    warning: str


def fetch_counties_or_osm(counties: Sequence[str], year: int, area: Area) -> Fallback | None:
    """Bring the counties into the cache and return None or, failing that, return the area's OSM roads."""
    if all(has_county(county, year) for county in counties):
        return None
    roads = roads_path(area.polygon.bounds)
    key = value_hash([[edges_url(county, year) for county in counties], roads.name])
    note = cache_folder("fallback") / f"{key[:24]}.txt"
    with one_at_a_time(note.parent):
        if not (note.exists() and roads.exists()):
            try:
                for county in counties:
                    fetch_county(county, year)
            except DownloadError as failure:
                log.warning("%s\nTrying OpenStreetMap instead.", failure)
                _fetch_instead(area, failure)
                write_text(note, f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC: {failure}\n")
            else:
                return None
    log.info("To ask the Census again, delete %s and use a new run folder.", note)
    return Fallback(
        roads,
        f"TIGER/Line {year} could not be downloaded from the Census, so the streets of {area.label} come "
        "from OpenStreetMap. The results differ from those on TIGER's streets.",
    )


def _fetch_instead(area: Area, failure: DownloadError) -> None:
    try:
        path = fetch_roads(area.polygon.bounds, area.label)
        if not any(tag == "way" for tag, _ in elements(path)):  # as from a server that holds another region
            path.unlink()
            raise DownloadError(f"Overpass has no roads in {area.label}.")
    except (DownloadError, InputError) as error:
        raise DownloadError(f"{failure}\nOpenStreetMap failed too: {error}") from error
