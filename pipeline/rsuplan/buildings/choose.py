"""Choosing a run's buildings: the footprints round the roads if they fit the map, or else assumed blocks.

Blocks are obstacles made from the streets alone: all land beyond a setback from the roads is solid.
"""

from itertools import pairwise, product
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import shapely

from rsuplan.buildings.find import (
    NO_FOOTPRINTS,
    downloads_footprints,
    find_footprints,
    irreplaceable_footprints,
    known_bounds_m,
)
from rsuplan.buildings.saved import Buildings
from rsuplan.errors import DownloadError, InputError
from rsuplan.graph.kerbs import is_underground
from rsuplan.graph.saved import SavedGraph
from rsuplan.kernels.arrays import Floats
from rsuplan.kernels.compiled import in_threads
from rsuplan.model.obstacles import CLEARANCE_M
from rsuplan.progress import collect_warnings, warn
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.settings.study import Study

_TILE_M = 2000.0  # worked tile by tile, a map takes time in proportion to its size
_LEAST_AREA_M2 = 25.0


def make_blocks(lines: Any, bounds_m: tuple[float, ...], *, setback_m: float | Floats) -> Any:
    """Return polygons that make all the land in some bounds solid, but for `setback_m` beside the lines."""
    # The clearance around the polygons is the rim of the solid land.
    open_m = np.broadcast_to(setback_m, len(lines)) + CLEARANCE_M
    tree = shapely.STRtree(lines)

    def solid(tile: shapely.Polygon) -> Any:
        near = np.sort(tree.query(tile, predicate="dwithin", distance=open_m.max(initial=0)))
        strips = [np.empty(0, object)]
        for width_m in np.unique(open_m[near]):
            streets = shapely.line_merge(shapely.multilinestrings(lines[near[open_m[near] == width_m]]))
            strips.append(shapely.buffer(shapely.get_parts(streets), width_m, quad_segs=2))
        open_ground = shapely.union_all(np.concatenate(strips))
        return shapely.get_parts(shapely.simplify(tile.difference(open_ground), 0.25))

    west, south, east, north = bounds_m
    columns, rows = (_cuts(low, high) for low, high in ((west, east), (south, north)))
    tiles = [shapely.box(x0, y0, x1, y1) for (x0, x1), (y0, y1) in product(columns, rows)]
    blocks = np.concatenate(list(in_threads(solid, tiles)))
    return blocks[shapely.area(blocks) >= _LEAST_AREA_M2]


def _cuts(low_m: float, high_m: float) -> list[tuple[float, float]]:
    count = max(1, round((high_m - low_m) / _TILE_M))
    return list(pairwise(np.linspace(low_m, high_m, count + 1).tolist()))


LEAST_BUILT_UP = 0.5
"""The share of road beside a footprint under which a map's own are too few."""

_BESIDE_M = 30.0
_NEAR_LANES_M = 6.0
_NARROWEST_VERGE_M = 3.0  # any less would shut out the kerb sites at corners
_USUAL_HALF_WIDTH_M = 3.2  # a lane each way
_SAMPLES = 20_000
# A road runs through a few buildings in any town, and through many where the two are out of step.
_CROSSED_WARNING, _CROSSED_ERROR, _LEAST_CROSSED = 0.03, 0.25, 20
_OTHER_WAYS = 'Set [radio] buildings to a file of footprints, or to "osm" to download them.'


def choose_buildings(
    job: Job, saved: SavedGraph, streets: gpd.GeoDataFrame | None
) -> tuple[Buildings, float | None]:
    """Return the obstacles that a study asks for, and save any footprints of the map that they leave unused.

    Beside them goes the share of road that has a footprint next to it, if any footprints were found.
    """
    study, choice = job.study, job.study.radio.buildings
    lacks_download = choice is None and downloads_footprints(study) and _kerbs_lack_footprints(job)
    found = None if lacks_download else _found_or_none(job, saved, streets)
    share = _built_up(found.shapes, saved) if found and len(found.shapes) else None
    if found and isinstance(choice, Path):
        _check_named_file(choice, found, saved)
        chosen = found
    elif found and (share or 0) >= LEAST_BUILT_UP:
        chosen = found
    else:
        chosen = _blocks(study, saved)
        if choice != "blocks":
            _warn_of_blocks(study, found, share)
    # A later command may want the map's footprints, and have no way to get them.
    spare = irreplaceable_footprints(job, saved) if choice else found
    if spare and len(spare.shapes) and spare.source != chosen.source:
        spare.save_as_spare(job.out)
    return chosen, share


def footprints_for_kerbs(job: Job, saved: SavedGraph, streets: gpd.GeoDataFrame | None) -> Any:
    """Save and return the real footprints that kerb sites keep clear of. Blocks begin farther out."""
    choice = job.study.radio.buildings
    with collect_warnings(quiet=True) as warnings:  # the buildings stage gives them
        found = _found_or_none(job, saved, streets)
        if found and isinstance(choice, Path):
            _check_named_file(choice, found, saved)
    if found is None:
        warn(warnings[-1])
        return NO_FOOTPRINTS.shapes
    if len(found.shapes):
        found.save_as_spare(job.out)
    return found.shapes


def _kerbs_lack_footprints(job: Job) -> bool:
    """Whether the run's kerb sites were placed among no footprints, so that some might lie in a new one."""
    return job.study.stands_at_kerb and not job.file(paths.KERB_FOOTPRINTS).exists()


def _found_or_none(job: Job, saved: SavedGraph, streets: gpd.GeoDataFrame | None) -> Buildings | None:
    """Return a study's footprints. A download that it did not ask for may fail, with a warning and None."""
    try:
        return find_footprints(job, saved, streets)
    except DownloadError as error:
        if job.study.radio.buildings == "osm":
            raise
        warn(f"the run goes on without footprints: {error}")
        return None


def _warn_of_blocks(study: Study, found: Buildings | None, share: float | None) -> None:
    why = "no footprints were downloaded" if found is None else "no footprints were found"
    if found and share is not None:
        why = f"{found.source} has a building beside only {share:.0%} of the road"
    warn(
        f"{why}, so blocks are assumed: all land over {study.radio.setback_m:g} m from a road is "
        f"solid. That is too dark in open country and over water. {_OTHER_WAYS}"
    )


def off_street_land(saved: SavedGraph, streets: gpd.GeoDataFrame | None, *, slack_m: float) -> Any:
    """Return the land that a link planned among blocks may not cross.

    Blocks are a guess, and real buildings often come nearer to the road, most of all at its corners. So a
    link stays within _NEAR_LANES_M of a lane in the open, even once its units have moved by their slack.
    """
    lines, half_widths_m = _open_lines(saved)
    middles_m = shapely.get_coordinates(shapely.line_interpolate_point(lines, 0.5, normalized=True))
    in_the_open = ~is_underground(middles_m, streets)
    setbacks_m = half_widths_m + max(_NEAR_LANES_M - slack_m, _NARROWEST_VERGE_M)
    return make_blocks(lines[in_the_open], known_bounds_m(saved), setback_m=setbacks_m[in_the_open])


def _check_named_file(path: Path, found: Buildings, saved: SavedGraph) -> None:
    """Refuse a file that the user chose if it does not fit the map. Too few footprints bring a warning."""
    shapes = found.shapes
    if len(shapes) == 0:
        raise InputError(
            f"{path} has no building on this map. Check that it holds polygons of this place, that its CRS "
            "is right, and that longitude comes before latitude."
        )
    crossed = _crossed(shapes, saved)
    if crossed > max(_LEAST_CROSSED, _CROSSED_WARNING * len(shapes)):
        message = (
            f"{path}: roads run through {crossed:,} of its {len(shapes):,} polygons, so they are out of step "
            "with this map, or are not buildings. Check their CRS or offset."
        )
        if crossed > _CROSSED_ERROR * len(shapes):
            raise InputError(message)
        warn(message)
    if (share := _built_up(shapes, saved)) < LEAST_BUILT_UP:
        warn(
            f"{path.name} has a building beside only {share:.0%} of the road, and all else counts as open "
            'ground. If buildings are missing from it, set [radio] buildings to "blocks".'
        )


def _blocks(study: Study, saved: SavedGraph) -> Buildings:
    (lines, half_widths_m), setback_m = _open_lines(saved), study.radio.setback_m
    setbacks_m = np.full(len(lines), setback_m)
    if saved.at_kerb.any():  # the kerb of a wide road must not lie in a block
        setbacks_m = np.maximum(setbacks_m, np.minimum(setback_m, _NEAR_LANES_M) + half_widths_m)
    shapes = make_blocks(lines, known_bounds_m(saved), setback_m=setbacks_m)
    source = f"all land over {setback_m:g} m from a road's centre line"
    return Buildings(shapes, source, credit="Blocks are assumed from the streets", assumed=True)


def _open_lines(saved: SavedGraph) -> tuple[Any, Floats]:
    """Return the lines along which the land is known to be open, and how far to their sides it is paved."""
    roads = saved.segments.geometry.to_numpy()
    # A planner's pole that stands away from the roads is outdoors too, and sees the nearest one.
    poles = shapely.points(saved.xy_m[~saved.masts.on_road & ~saved.at_kerb])
    lines = np.concatenate(
        [roads, shapely.shortest_line(poles, roads[shapely.STRtree(roads).nearest(poles)])]
    )
    half_widths_m = np.full(len(lines), _USUAL_HALF_WIDTH_M)
    half_widths_m[: len(roads)] = saved.segments.get("half_width_m", _USUAL_HALF_WIDTH_M)
    return lines, half_widths_m


def _crossed(shapes: Any, saved: SavedGraph) -> int:
    return len(np.unique(shapely.STRtree(shapes).query(saved.segments.geometry, predicate="intersects")[1]))


def _built_up(shapes: Any, saved: SavedGraph) -> float:
    """Return the share of road that has a footprint beside it, at evenly spaced points."""
    beside = shapely.STRtree(shapes).query(
        saved.points_along(_SAMPLES), predicate="dwithin", distance=_BESIDE_M
    )[0]
    return round(len(np.unique(beside)) / _SAMPLES, 3)
