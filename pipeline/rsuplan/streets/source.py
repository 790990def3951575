"""Where a study's streets come from, and how they are to be credited."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from rsuplan.files.frame import Box
from rsuplan.progress import collect_warnings, warn
from rsuplan.settings.map import MapSettings
from rsuplan.streets.area import Area, box_text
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
        is_fallback: Whether they are OpenStreetMap's in place of the TIGER/Line that was asked for.
        fetched: The box that they were downloaded for. Beyond it they hold only the ends of long ways.
    """

    paths: tuple[Path, ...]
    label: str
    title: str
    provenance: str
    is_fallback: bool = False
    fetched: Box | None = None

    def describe(self, origin: str, settings: MapSettings) -> dict[str, str]:
        """Return the map's name, source, licence and credit line, for source.json."""
        what, licence, credit = _TERMS[origin]
        credit = credit or f"Streets: {', '.join(path.name for path in self.paths)}"
        if self.is_fallback:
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
    """Return the street files that the settings name, downloading those that the cache lacks."""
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
    from rsuplan.downloads.census import edges_url, fetch_counties_or_osm, fetch_county
    from rsuplan.downloads.web import public_url

    counties, year = settings.county, settings.year
    # Warnings about a download are true only of this attempt, so they are shown but not saved with the run.
    with collect_warnings():
        substitute = None
        if settings.osm_fallback and area:
            substitute = fetch_counties_or_osm(counties, year, area.polygon.bounds, area.label)
        paths = () if substitute else tuple(fetch_county(county, year) for county in counties)
    if substitute and area:
        warn(
            f"TIGER/Line {year} could not be downloaded from the Census, so the streets of {area.label} come "
            "from OpenStreetMap. The results differ from those on TIGER's streets."
        )
        return replace(_from_overpass(substitute, settings, area), is_fallback=True)
    urls = " and ".join(public_url(edges_url(county, year)) for county in counties)
    title = f"{'County' if len(paths) == 1 else 'Counties'} {', '.join(counties)}"
    return Source(paths, " and ".join(map(str, paths)), title, f"{year} EDGES, from {urls}")


def _from_overpass(path: Path, settings: MapSettings, area: Area) -> Source:
    from rsuplan.downloads.overpass import interpreter_url
    from rsuplan.downloads.web import public_url

    box = area.polygon.bounds
    title = settings.polygon.stem if settings.polygon else f"Streets of {box_text(box)}"
    return Source((path,), "OpenStreetMap", title, f"from {public_url(interpreter_url())}", fetched=box)
