"""Where a study's streets come from, and how they are to be credited."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from rsuplan.downloads.census import edges_url, fetch_county, has_county
from rsuplan.downloads.overpass import fetch_roads, roads_path
from rsuplan.downloads.web import cache_folder, one_at_a_time
from rsuplan.errors import DownloadError, InputError
from rsuplan.files.frame import box_sides_m
from rsuplan.files.layers import is_georeferenced, read_gis_layer
from rsuplan.files.text import write_text
from rsuplan.files.xml import elements
from rsuplan.progress import log
from rsuplan.runs.hashing import value_hash
from rsuplan.settings.map import MapSettings
from rsuplan.streets.area import Area, box_text, check_degrees, check_span
from rsuplan.sumo.programs import sumo_home

_EXAMPLES = {"berlin-adlershof": ("Berlin-Adlershof", "tools/game/DRT/osm.net.xml")}
_UNKNOWN_LICENCE = "not stated in the file: see its publisher's terms"
# For each origin: what it is, its licence, and the credit line.
_TERMS = {
    "osm": ("OpenStreetMap data", "ODbL 1.0", "© OpenStreetMap contributors"),
    "overture": (
        "Overture Maps segments",
        "ODbL 1.0",
        "© OpenStreetMap contributors, Overture Maps Foundation",
    ),
    "tiger": ("US Census Bureau TIGER/Line", "public domain", "Streets: US Census Bureau, TIGER/Line"),
    "layer": ("A layer of lines", _UNKNOWN_LICENCE, None),
    "sumo": ("A SUMO network", _UNKNOWN_LICENCE, None),
    "grid": ("A synthetic grid", "none needed", "Synthetic street grid"),
}


@dataclass(frozen=True)
class Source:
    """Street files on this machine.

    Attributes:
        paths: The files and folders.
        label: What messages call them.
        title: What maps call them.
        provenance: Where they came from, with no path of this machine.
        warning: Why they are not the streets that the study asked for, if they are not.
    """

    paths: tuple[Path, ...]
    label: str
    title: str
    provenance: str
    warning: str = ""

    def describe(self, origin: str, settings: MapSettings) -> dict[str, str]:
        """Return the content of source.json."""
        what, licence, credit = _TERMS[origin]
        credit = credit or f"Streets: {', '.join(path.name for path in self.paths)}"
        if self.warning:
            credit += " (in place of the Census's TIGER/Line, which could not be downloaded)"
        if settings.place and "OpenStreetMap" not in credit:
            credit += "; boundary © OpenStreetMap contributors"
        return {
            "name": settings.name or settings.place or self.title,
            "source": f"{what}, {self.provenance}",
            "licence": licence,
            "credit": credit,
        }


def fetch_source(settings: MapSettings, area: Area | None) -> Source:
    """Return the files that the settings name, downloading those that the cache lacks."""
    if settings.grid:
        title = f"{settings.grid} × {settings.grid} grid"
        return Source((), "the grid", title, f"with blocks of {settings.grid_block_m:g} m")
    if settings.example:
        title, inside = _EXAMPLES[settings.example]
        return Source((sumo_home() / inside,), title, title, f"as the network {inside} that comes with SUMO")
    if settings.county:
        return _from_census(settings, area)
    if settings.file or area is None:
        paths = settings.file
        title = " + ".join(re.sub(r"(\.[A-Za-z]\w*)+$", "", path.name) or path.name for path in paths)
        names = " and ".join(path.name for path in paths)
        return Source(paths, " and ".join(map(str, paths)), title, f"from {names}")
    from rsuplan.downloads.overpass import fetch_roads

    return _from_overpass(fetch_roads(area.polygon.bounds, area.label), settings, area)


def _from_census(settings: MapSettings, area: Area | None) -> Source:
    from rsuplan.downloads.census import edges_url, fetch_county
    from rsuplan.downloads.web import public_url

    counties, year = settings.county, settings.year
    if settings.osm_fallback and area and (fallback := fetch_counties_or_osm(counties, year, area)):
        return replace(_from_overpass(fallback.path, settings, area), warning=fallback.warning)
    paths = tuple(fetch_county(county, year) for county in counties)
    urls = " and ".join(public_url(edges_url(county, year)) for county in counties)
    title = f"{'County' if len(paths) == 1 else 'Counties'} {', '.join(counties)}"
    return Source(paths, " and ".join(map(str, paths)), title, f"{year} EDGES, from {urls}")


def _from_overpass(path: Path, settings: MapSettings, area: Area) -> Source:
    from rsuplan.downloads.overpass import interpreter_url
    from rsuplan.downloads.web import public_url

    title = settings.polygon.stem if settings.polygon else f"Streets of {box_text(area.polygon.bounds)}"
    return Source((path,), "OpenStreetMap", title, f"from {public_url(interpreter_url())}")


# JOINED: Finding the area that a study names: a box, a square, a polygon layer or a place.


def find_area(settings: MapSettings) -> Area | None:
    """Return the area that the settings describe, if any."""
    if settings.bbox:
        area = Area(shapely.box(*settings.bbox), f"the box {box_text(settings.bbox)}")
    elif settings.centre:
        area = _square(*settings.centre, settings.size_m)
    elif settings.polygon:
        area = Area(_read_polygon(settings.polygon), f"the polygon {settings.polygon}")
    elif settings.place:
        from rsuplan.downloads.nominatim import look_up

        area = Area(_solid(look_up(settings.place), settings.place), f'the place "{settings.place}"')
    else:
        return None
    check_span(max(box_sides_m(area.polygon.bounds)), area.label)
    return area


def _square(lon: float, lat: float, size_m: float) -> Area:
    from pyproj import Geod

    lons, lats, _ = Geod(ellps="WGS84").fwd([lon] * 4, [lat] * 4, [270, 180, 90, 0], [size_m / 2] * 4)
    label = f"the {size_m:g} m square around {lon:.4f},{lat:.4f}"
    if not lons[0] < lon < lons[2] or not lats[1] < lat < lats[3]:
        raise InputError(f"{label} crosses the 180th meridian or a pole. Give an area that does not.")
    return Area(shapely.box(*np.round([lons[0], lats[1], lons[2], lats[3]], 7)), label)


def _read_polygon(path: Path) -> Any:
    layer = read_gis_layer(path, kind="polygon")
    if not is_georeferenced(layer.crs):
        raise InputError(f"{path} does not say where on Earth it lies. Save it with its CRS (a .prj file).")
    shapes = layer.to_crs("EPSG:4326").geometry.to_numpy()
    check_degrees(shapely.get_coordinates(shapes), str(path))
    return _solid(shapes, str(path))


def _solid(shapes: Any, label: str) -> Any:
    """Return shapes as one valid polygon. A hand-drawn outline often crosses itself."""
    polygon = shapely.union_all(shapely.make_valid(shapes, method="structure", keep_collapsed=False))
    if polygon.area == 0:
        raise InputError(f"the outline of {label} encloses nothing.")
    return polygon


# JOINED: Taking a study's area from OpenStreetMap when the Census fails.
# JOINED: The failure is noted in the cache. Later studies of the same box then neither wait for the Census again nor,
# JOINED: should it be back a minute later, end up on other streets than the first.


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
