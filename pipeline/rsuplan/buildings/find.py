"""Finding a study's real footprints: in a file that it names, in its map, or in a download.

Where that file is gone or the download fails, the footprints that the run saved before take their place.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import geopandas as gpd
import numpy as np
import shapely

from rsuplan.buildings.footprints import moved, read_footprints, read_sumo_polygons
from rsuplan.buildings.saved import Buildings, saved_footprints
from rsuplan.errors import DownloadError, InputError
from rsuplan.files.frame import Box, Frame, box_sides_m
from rsuplan.files.sumocfg import read_scenario, referenced_files
from rsuplan.graph.saved import SavedGraph
from rsuplan.progress import collect_warnings, warn
from rsuplan.runs.job import Job
from rsuplan.settings.study import Study
from rsuplan.streets.formats import identify

MARGIN_M = 500.0
"""How far beyond the roads and sites buildings are kept, for drawing reach and for units that users move."""

_OVERPASS = "OpenStreetMap"
_OSM_CREDIT = "Buildings © OpenStreetMap contributors"
_MOST_UNASKED_KM2 = 500  # the public servers are for light use
_KERB_ROOM_M = 100.0  # how far a site that rsuplan finds may lie outside the streets' box

NO_FOOTPRINTS = Buildings(np.empty(0, object), source="", credit="")


def known_bounds_m(saved: SavedGraph) -> tuple[float, ...]:
    """Return the box within which a run knows its buildings and its ground."""
    return saved.bounds_m(MARGIN_M)


def downloads_footprints(study: Study) -> bool:
    """Whether a study's footprints come from Overpass: because it asks so, or its streets are a download."""
    return study.radio.buildings == "osm" or (study.radio.buildings is None and _downloads_streets(study))


def _downloads_streets(study: Study) -> bool:
    return not (study.map.file or study.map.grid or study.map.example)


def find_footprints(job: Job, saved: SavedGraph, streets: gpd.GeoDataFrame | None) -> Buildings:
    """Return the real footprints round a graph's roads, however few.

    Args:
        job: The stage that needs them.
        saved: The graph.
        streets: The roads of the streets stage, if any. Only a download needs them.

    Raises:
        DownloadError: If they cannot be downloaded, and the run has saved none.
    """
    choice = job.study.radio.buildings
    if choice == "blocks":
        return NO_FOOTPRINTS
    if downloads_footprints(job.study):
        found = _downloaded_or_kept(job, saved, streets)
    elif (kept := _kept_for_lost_file(job, saved, choice if isinstance(choice, Path) else None)) is not None:
        warn(f"the run keeps the {kept.words} that it saved before.")
        return kept  # all of them, since any that were left out could not be had again
    elif isinstance(choice, Path):
        shapes = read_footprints(choice, saved.frame, _in_degrees(saved.frame, known_bounds_m(saved)))
        found = Buildings(shapes, choice.name, f"Buildings: {choice.name}")
    else:
        found = _in_the_map(job.study, saved)
    is_near = shapely.intersects(shapely.envelope(found.shapes), shapely.box(*known_bounds_m(saved)))
    return replace(found, shapes=found.shapes[is_near])


def irreplaceable_footprints(job: Job, saved: SavedGraph) -> Buildings | None:
    """Return the footprints that a run saved with its map, if that was a download or its file is gone."""
    if _downloads_streets(job.study):
        return _kept_download(job, saved)
    return _kept_for_lost_file(job, saved, None)


def _in_the_map(study: Study, saved: SavedGraph) -> Buildings:
    """Return the footprints in a study's OpenStreetMap files, or among its scenario's polygons."""
    box, parts = _in_degrees(saved.frame, known_bounds_m(saved)), {}
    if (scenario := study.traffic.scenario) is None:
        # A run that was moved goes on without its street files.
        present = [path for path in study.map.file if path.exists()]
        for path, kind in identify(present).items() if present else ():
            if kind.startswith("osm"):
                parts[path.name] = read_footprints(path, saved.frame, box)
    elif scenario.exists():
        for path in referenced_files(read_scenario(scenario).files("additional-files")):
            parts[path.name] = read_sumo_polygons(path, saved.frame)[0]
    source = " and ".join(name for name, part in parts.items() if len(part))
    credit = _OSM_CREDIT if scenario is None else f"Buildings: {source}"
    return Buildings(np.concatenate([NO_FOOTPRINTS.shapes, *parts.values()]), source, credit)


def _downloaded_or_kept(job: Job, saved: SavedGraph, streets: gpd.GeoDataFrame | None) -> Buildings:
    """Return Overpass's footprints or, if it delivers none, those that the run has from it already."""
    try:
        found = _download(job.study, saved, streets)
    except DownloadError:
        if (kept := _kept_download(job, saved)) is None:
            raise
    else:
        if len(found.shapes) or (kept := _kept_download(job, saved)) is None:
            return found
    warn(f"Overpass delivered no buildings, so the run keeps the {kept.words} that it saved before.")
    return kept


def _kept_download(job: Job, saved: SavedGraph) -> Buildings | None:
    earlier = _saved_before(job, saved)
    return next(
        (footprints for footprints, covers in earlier if covers and footprints.source == _OVERPASS), None
    )


def _download(study: Study, saved: SavedGraph, streets: gpd.GeoDataFrame | None) -> Buildings:
    """Ask Overpass for the buildings in a box that follows the streets alone, so that runs share a reply."""
    from rsuplan.downloads.overpass import fetch_buildings

    roads = saved.segments if streets is None else streets
    land_m = shapely.box(*roads.total_bounds).buffer(MARGIN_M + _KERB_ROOM_M, join_style="mitre")
    exact = _in_degrees(saved.frame, land_m.union(shapely.box(*known_bounds_m(saved))).bounds)
    if exact is None:
        raise InputError('[radio] buildings = "osm" needs a map that lies on the Earth. Use "blocks".')
    west, south = (math.floor(1000 * side) / 1000 for side in exact[:2])
    east, north = (math.ceil(1000 * side) / 1000 for side in exact[2:])
    box = west, south, east, north
    if study.radio.buildings is None and (km2 := math.prod(box_sides_m(box)) / 1e6) > _MOST_UNASKED_KM2:
        raise DownloadError(
            f"the map spans {km2:,.0f} km², and buildings are downloaded unasked for up to "
            f"{_MOST_UNASKED_KM2} km²."
        )
    reply = fetch_buildings(box, "the map")
    with collect_warnings(quiet=True) as warnings:  # the cache's name for the reply means nothing to a user
        shapes = read_footprints(reply, saved.frame, box)
    for warning in warnings:
        warn(warning.replace(str(reply), _OVERPASS).replace(reply.name, _OVERPASS))
    return Buildings(shapes, _OVERPASS, _OSM_CREDIT)


def _kept_for_lost_file(job: Job, saved: SavedGraph, named: Path | None) -> Buildings | None:
    """Return what a run saved from a named file of footprints, or else from its map, if that is gone."""
    scenario = job.study.traffic.scenario
    files = [named] if named else [scenario] if scenario else job.study.map.file
    if not (gone := [path for path in files if not path.exists()]):
        return None

    def is_theirs(footprints: Buildings) -> bool:
        if named:
            return footprints.source == named.name
        if scenario:  # only the scenario knew the names of its files
            return ".xml" in footprints.source
        return footprints.credit == _OSM_CREDIT and footprints.source != _OVERPASS

    for footprints, covers in _saved_before(job, saved):
        if is_theirs(footprints):
            if not covers:
                raise InputError(
                    f"{gone[0]} is gone, and under these settings the roads reach beyond the footprints that "
                    "the run saved from it. Put the file back, or keep the settings of the saved roads."
                )
            return footprints
    return None


def _saved_before(job: Job, saved: SavedGraph) -> Iterator[tuple[Buildings, bool]]:
    """Yield each set of footprints that a run saved, in a graph's metres, and whether it spans its roads."""
    roads = shapely.box(*saved.segments.total_bounds)
    for footprints, frame in saved_footprints(job):
        land = shapely.box(*frame.bounds_m).buffer(MARGIN_M / 2, join_style="mitre")
        shapes = np.array([land, *footprints.shapes], object)
        shapes[0] = shapely.box(*shapely.total_bounds(shapes))
        if frame != saved.frame:  # a network that gains or loses a part may get another origin
            shapes = shapely.transform(shapes, partial(moved, source=frame, target=saved.frame))
        yield replace(footprints, shapes=shapes[1:]), shapes[0].covers(roads)


def _in_degrees(frame: Frame, bounds_m: tuple[float, ...]) -> Box | None:
    if not frame.georeferenced:
        return None
    outline = shapely.segmentize(shapely.box(*bounds_m), 1000)
    box: Box = tuple(shapely.bounds(shapely.transform(outline, frame.to_map)).tolist())
    return box
