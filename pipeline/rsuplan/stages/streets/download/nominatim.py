"""Looking up the outline of a named place in OpenStreetMap's Nominatim."""

import json
import time
from pathlib import Path
from typing import Any

import shapely

from rsuplan.errors import DownloadError, InputError
from rsuplan.files.text import read_json
from rsuplan.progress import log
from rsuplan.runs.hashing import value_hash
from rsuplan.stages.streets.download.web import (
    FetchError,
    Service,
    cache_folder,
    fetch,
    one_at_a_time,
    public_url,
    service_url,
)

NOMINATIM = Service("Nominatim", silence_s=20, waits_s=(2, 5), busy_wait_s=5, longest_wait_s=60)
SECONDS_BETWEEN_REQUESTS = 1.0


def look_up(place: str) -> Any:
    """Return the polygon, in degrees, of the best match that has one."""
    base = service_url("RSUPLAN_NOMINATIM_URL", "https://nominatim.openstreetmap.org")
    url = f"{base.removesuffix('/search')}/search"
    path = cache_folder("nominatim") / f"{value_hash([url, place.casefold()])[:24]}.json"
    if not path.exists():
        _download(url, place, path)
    matches = _matches(path)
    for name, outline in matches:
        if shapely.get_dimensions(outline) == 2:
            log.info('"%s" is taken to be %s', place, name)
            return outline
    if not matches:
        path.unlink()  # the place may be mapped tomorrow
        raise InputError(
            f'Nominatim knows no place "{place}". Check the spelling and add the region, or give --bbox.'
        )
    name, point = matches[0][0], matches[0][1].centroid
    raise InputError(
        f'Nominatim has no outline for "{place}", only a position for {name}. For a square around it, give '
        f"--set map.centre={point.x:.5f},{point.y:.5f} --set map.size_m=2400"
    )


def _download(url: str, place: str, path: Path) -> None:
    query = {"q": place, "format": "json", "polygon_geojson": "1", "limit": "10"}
    with one_at_a_time(path.parent):
        last_request = path.with_name(".last-request")
        if last_request.exists():
            rested_s = max(0.0, time.time() - last_request.stat().st_mtime)
            time.sleep(max(0.0, SECONDS_BETWEEN_REQUESTS - rested_s))
        try:
            fetch(NOMINATIM, url, path, check=_matches, query=query)
        except FetchError as error:
            raise DownloadError(
                f'Nominatim ({public_url(url)}) could not look up "{place}": {error}. Try later, name '
                "another server in RSUPLAN_NOMINATIM_URL, or give the area with --bbox."
            ) from error
        finally:
            last_request.touch()


def _matches(path: Path) -> list[tuple[str, Any]]:
    """Return the name and geometry of each result, best first."""
    results = read_json(path)
    try:
        if not isinstance(results, list):
            raise TypeError(results)
        return [(result.get("display_name", "a place with no name"), _geometry(result)) for result in results]
    except (KeyError, TypeError, ValueError, AttributeError, shapely.GEOSException) as error:
        raise InputError(f"{path} is not a list of places.") from error


def _geometry(result: dict[str, Any]) -> Any:
    if "geojson" in result:
        return shapely.from_geojson(json.dumps(result["geojson"]))
    return shapely.Point(float(result["lon"]), float(result["lat"]))
