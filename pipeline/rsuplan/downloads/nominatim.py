"""Looking up the outline of a named place in OpenStreetMap's Nominatim."""

import json
import math
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import shapely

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
from rsuplan.files.frame import box_sides_m
from rsuplan.files.text import read_json
from rsuplan.progress import log
from rsuplan.runs.hashing import value_hash

NOMINATIM = Service("Nominatim", silence_s=60, waits_s=(2, 5), busy_wait_s=5, longest_wait_s=60)
SECONDS_BETWEEN_REQUESTS = 1.0
_DISTRICT_M2 = 1e6  # a park or a campus this large is as likely to be meant as a town of its name


@dataclass(frozen=True)
class _Match:
    """A place that Nominatim found. Its `kind` is the key of its main OSM tag, such as "boundary"."""

    name: str
    kind: str
    shape: Any

    @property
    def has_outline(self) -> bool:
        return bool(shapely.get_dimensions(self.shape) == 2)

    @property
    def rank(self) -> int:
        """The match's rank, lowest best. Nominatim may put a hotel before the town of its name."""
        is_place = self.kind in ("boundary", "place")
        if not self.has_outline:
            return 1 if is_place else 3
        if self.kind == "building":
            return 2
        return 0 if is_place or math.prod(box_sides_m(self.shape.bounds)) >= _DISTRICT_M2 else 1


def look_up(place: str) -> Any:
    """Return the outline, in degrees, of the place that best matches a name."""
    base = service_url("RSUPLAN_NOMINATIM_URL", "https://nominatim.openstreetmap.org")
    url = f"{base.removesuffix('/search')}/search"
    path = cache_folder("nominatim") / f"{value_hash([url, place.casefold()])[:24]}.json"
    if not path.exists():
        _download(url, place, path)
    matches = _matches(path)
    if not matches:
        path.unlink()  # the place may be mapped tomorrow
        raise InputError(
            f'Nominatim knows no place "{place}". Check the spelling and add the region, or give --bbox.'
        )
    best = min(matches, key=lambda match: match.rank)
    if best.has_outline:
        log.info('"%s" is taken to be %s', place, best.name)
        return best.shape
    name, point = best.name, best.shape.centroid
    raise InputError(
        f'Nominatim has no outline for "{place}", only a position for {name}. For a square around it, give '
        f"--set map.centre={point.x:.5f},{point.y:.5f} --set map.size_m=2400"
    )


def _download(url: str, place: str, path: Path) -> None:
    """Save Nominatim's reply for a place, keeping to its limit of one request a second."""
    query = {"q": place, "format": "json", "polygon_geojson": "1", "limit": "10"}
    with one_at_a_time(path.parent):
        if path.exists():  # the run that held the lock asked for the same place
            return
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


def _matches(path: Path) -> list[_Match]:
    """Return the places in a saved reply, in Nominatim's order."""
    results = read_json(path)
    try:
        if not isinstance(results, list):
            raise TypeError(results)
        return [_match(result) for result in results]
    except (KeyError, TypeError, ValueError, AttributeError, shapely.GEOSException) as error:
        raise InputError(f"{path} is not a list of places.") from error


def _match(result: dict[str, Any]) -> _Match:
    if "geojson" in result:
        shape = shapely.from_geojson(json.dumps(result["geojson"]))
    else:
        shape = shapely.Point(float(result["lon"]), float(result["lat"]))
    # An address comes as place=house.
    kind = "building" if result.get("type") == "house" else result.get("class") or result.get("category", "")
    return _Match(result.get("display_name", "a place with no name"), kind, shape)
