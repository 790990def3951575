"""Downloading a county's TIGER/Line EDGES file from the US Census Bureau."""

import zipfile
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
from rsuplan.files.archives import unzipped
from rsuplan.files.formats import is_zip
from rsuplan.progress import log

CENSUS = Service("the Census", silence_s=60, waits_s=(2, 5), busy_wait_s=5, longest_wait_s=60)
# It stayed open in April 2025, when the web server turned scripts away.
_FTP_BASE = "ftp://ftp2.census.gov/geo/tiger"
_PARTS = {".shp", ".shx", ".dbf"}


def edges_url(county: str, year: int, *, base: str = "") -> str:
    """Return the address of a county's file."""
    base = base or service_url("RSUPLAN_TIGER_URL", "https://www2.census.gov/geo/tiger")
    return f"{base}/TIGER{year}/EDGES/{_file_name(county, year)}"


def _file_name(county: str, year: int) -> str:
    return f"tl_{year}_{county}_edges.zip"


def has_county(county: str, year: int) -> bool:
    """Whether a county's file is in the cache."""
    return _is_cached(cache_folder("tiger") / _file_name(county, year))


def fetch_county(county: str, year: int) -> Path:
    """Return a county's file in the cache, downloading it if it is not there."""
    url, path = edges_url(county, year), cache_folder("tiger") / _file_name(county, year)
    if _is_cached(path):
        return path
    with one_at_a_time(path.parent):
        if _is_cached(path):
            return path
        if path.exists():
            log.warning("%s is not a whole zip, so it is fetched again.", path)
        log.info("Downloading %s", public_url(url))
        try:
            fetch(CENSUS, url, path, check=_check_zip)
        except FetchError as error:
            hint = f" Check that county {county} exists and that {year} is published." * (error.status == 404)
            raise DownloadError(
                f"county {county} of TIGER/Line {year} could not be downloaded: {error}.{hint}\n"
                f"  To do it by hand, fetch  {public_url(url)}\n"
                f"  or                       {edges_url(county, year, base=_FTP_BASE)}\n"
                f"  and save it as           {path}"
            ) from error
    return path


def _is_cached(path: Path) -> bool:
    """Whether the file is there with its end, since one put there by hand may be an error page or cut off."""
    return is_zip(path) and zipfile.is_zipfile(path)


def _check_zip(path: Path) -> None:
    if not is_zip(path):
        raise InputError("the reply is not a zip file, but probably an error page")
    with unzipped(path, _PARTS) as files:  # unpacking also tests the checksums
        if missing := _PARTS - {file.suffix.lower() for file in files}:
            raise InputError(f"the zip holds no {' or '.join(sorted(missing))} file")
