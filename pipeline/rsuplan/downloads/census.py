"""Downloading counties' TIGER/Line EDGES files from the US Census Bureau, or OpenStreetMap in their place."""

import time
import zipfile
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

from rsuplan.downloads.overpass import fetch_roads, roads_path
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
from rsuplan.files.archives import unzipped
from rsuplan.files.formats import is_zip
from rsuplan.files.frame import Box
from rsuplan.files.text import write_text
from rsuplan.files.xml import elements
from rsuplan.progress import log, warn
from rsuplan.runs.hashing import value_hash

CENSUS = Service("the Census", silence_s=60, waits_s=(2, 5), busy_wait_s=5, longest_wait_s=60)
# The Census's FTP server stayed open in April 2025, when the web server turned scripts away.
_FTP_BASE = "ftp://ftp2.census.gov/geo/tiger"
_NOTE_LASTS_S = 24 * 3600
_PARTS = {".shp", ".shx", ".dbf"}


def edges_url(county: str, year: int, *, base: str = "") -> str:
    """Return the address of a county's EDGES file."""
    base = base or service_url("RSUPLAN_TIGER_URL", "https://www2.census.gov/geo/tiger")
    return f"{base}/TIGER{year}/EDGES/{_file_name(county, year)}"


def fetch_county(county: str, year: int) -> Path:
    """Return a county's EDGES file in the cache, downloading it if it is not there."""
    url, path = edges_url(county, year), cache_folder("tiger") / _file_name(county, year)
    if _is_cached(path):
        return path
    with one_at_a_time(path.parent):
        if _is_cached(path):
            return path
        if path.exists():
            warn(f"{path} is not a whole zip, so it is fetched again.")
        log.info("Downloading %s", public_url(url))
        try:
            fetch(CENSUS, url, path, check=_check_zip)
        except FetchError as error:
            hint = ""
            if error.status == 404:
                hint = f" Check that county {county} exists and that {year} is published."
            raise DownloadError(
                f"county {county} of TIGER/Line {year} could not be downloaded: {error}.{hint}\n"
                f"  To do it by hand, fetch  {public_url(url)}\n"
                f"  or                       {edges_url(county, year, base=_FTP_BASE)}\n"
                f"  and save it as           {path}"
            ) from error
    return path


def fetch_counties_or_osm(counties: Sequence[str], year: int, box: Box, label: str) -> Path | None:
    """Bring counties into the cache and return None or, if the Census fails, return a box's OSM roads.

    The failure is noted in the cache for a day. Later studies of the same box then neither wait for the
    Census again nor, should it be back a minute later, end up on other streets than the first.
    """
    if all(_has_county(county, year) for county in counties):
        return None
    roads = roads_path(box)
    key = value_hash([[edges_url(county, year) for county in counties], roads.name])
    note = cache_folder("fallback") / f"{key[:24]}.txt"
    with one_at_a_time(note.parent):
        if not (note.exists() and roads.exists()) or time.time() - note.stat().st_mtime > _NOTE_LASTS_S:
            try:
                for county in counties:
                    fetch_county(county, year)
            except DownloadError as failure:
                warn(f"{failure}\nTrying OpenStreetMap instead.")
                _fetch_osm_instead(box, label, failure)
                write_text(note, f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC: {failure}\n")
            else:
                return None
    log.info("To ask the Census again within a day, delete %s. Then add --remake streets.", note)
    return roads


def _file_name(county: str, year: int) -> str:
    return f"tl_{year}_{county}_edges.zip"


def _has_county(county: str, year: int) -> bool:
    """Whether a county's file is in the cache."""
    return _is_cached(cache_folder("tiger") / _file_name(county, year))


def _is_cached(path: Path) -> bool:
    """Whether a whole zip is at a path. One put there by hand may be an error page, or cut off."""
    return is_zip(path) and zipfile.is_zipfile(path)


def _check_zip(path: Path) -> None:
    if not is_zip(path):
        raise InputError("the reply is not a zip file, but probably an error page")
    with unzipped(path, _PARTS) as files:  # unpacking also tests the checksums
        if missing := _PARTS - {file.suffix.lower() for file in files}:
            raise InputError(f"the zip holds no {' or '.join(sorted(missing))} file")


def _fetch_osm_instead(box: Box, label: str, failure: DownloadError) -> None:
    try:
        path = fetch_roads(box, label)
        if not any(tag == "way" for tag, _ in elements(path)):  # as from a server that holds another region
            path.unlink()
            raise DownloadError(f"Overpass has no roads in {label}.")
    except (DownloadError, InputError) as error:
        raise DownloadError(f"{failure}\nOpenStreetMap failed too: {error}") from error
