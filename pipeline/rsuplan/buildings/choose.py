"""Choosing a run's buildings: the footprints round the roads if they fit the map, or else assumed blocks.

Blocks are obstacles made from the streets alone: all land beyond a setback from the roads is solid.
"""

from itertools import pairwise, product
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import shapely

from rsuplan.buildings.footprints import read_footprints, read_sumo_polygons
from rsuplan.buildings.saved import Buildings
from rsuplan.errors import InputError
from rsuplan.files.frame import Box
from rsuplan.files.sumocfg import read_scenario, referenced_files
from rsuplan.graph.kerbs import is_underground
from rsuplan.graph.saved import SavedGraph
from rsuplan.kernels.arrays import Floats
from rsuplan.kernels.compiled import in_threads
from rsuplan.model.obstacles import CLEARANCE_M
from rsuplan.progress import collect_warnings, warn
from rsuplan.settings.study import Study
from rsuplan.streets.formats import identify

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


MARGIN_M = 500.0
"""How far beyond the roads and sites buildings are kept, for drawing reach and for units that users move."""
LEAST_BUILT_UP = 0.5
"""The share of road beside a footprint under which a map's own are too few."""

_BESIDE_M = 30.0
_NEAR_LANES_M = 6.0
_NARROWEST_VERGE_M = 3.0  # any less would shut out the kerb sites at corners
_USUAL_HALF_WIDTH_M = 3.2  # a lane each way
_SAMPLES = 20_000
# A road runs through a few buildings in any town, and through many where the two are out of step.
_CROSSED_WARNING, _CROSSED_ERROR, _LEAST_CROSSED = 0.03, 0.25, 20
_OSM_CREDIT = "© OpenStreetMap contributors"
_OTHER_WAYS = 'Set [radio] buildings to a file of footprints, or to "osm" to download them.'


def choose_buildings(study: Study, saved: SavedGraph) -> tuple[Buildings, float | None]:
    """Return the obstacles that a study asks for.

    Beside them goes the share of road that has a footprint next to it, if any footprints were found.
    """
    choice, bounds_m = study.radio.buildings, known_bounds_m(saved)
    if isinstance(choice, Path):
        return _from_file(choice, saved, bounds_m)
    if choice == "blocks":
        return _blocks(study, saved, bounds_m), None
    return _found(study, saved, bounds_m)


def known_bounds_m(saved: SavedGraph) -> tuple[float, ...]:
    """Return the box within which a run knows its buildings and its ground."""
    return saved.bounds_m(MARGIN_M)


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


def _from_file(path: Path, saved: SavedGraph, bounds_m: tuple[float, ...]) -> tuple[Buildings, float]:
    """Use a file that the user chose, however few footprints it has."""
    shapes = _within(read_footprints(path, saved.frame, _box(saved, bounds_m)), bounds_m)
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
    return Buildings(shapes, source=path.name, credit=f"Buildings: {path.name}"), share


def _found_footprints(study: Study, saved: SavedGraph, bounds_m: tuple[float, ...]) -> tuple[Any, str]:
    """Return the footprints that come with the map or from Overpass, and where they came from."""
    box, parts = _box(saved, bounds_m), {}
    if study.radio.buildings == "osm":
        from rsuplan.downloads.overpass import fetch_buildings

        if box is None:
            raise InputError('[radio] buildings = "osm" needs a map that lies on the Earth. Use "blocks".')
        parts["OpenStreetMap"] = read_footprints(fetch_buildings(box, "the map"), saved.frame, box)
    elif (scenario := study.traffic.scenario) is None:
        # A run that was moved goes on without its street files.
        present = [path for path in study.map.file if path.exists()]
        for path, kind in identify(present).items() if present else ():
            if kind.startswith("osm"):
                parts[path.name] = read_footprints(path, saved.frame, box)
    elif scenario.exists():
        for path in referenced_files(read_scenario(scenario).files("additional-files")):
            parts[path.name] = read_sumo_polygons(path, saved.frame)[0]

    shapes = _within(np.concatenate([np.empty(0, object), *parts.values()]), bounds_m)
    source = " and ".join(name for name, part in parts.items() if len(part))
    return shapes, source


def _found(study: Study, saved: SavedGraph, bounds_m: tuple[float, ...]) -> tuple[Buildings, float | None]:
    """Use the footprints that come with the map or from Overpass, unless they are too few."""
    shapes, source = _found_footprints(study, saved, bounds_m)
    share = _built_up(shapes, saved) if len(shapes) else 0.0
    if share >= LEAST_BUILT_UP:
        is_osm = study.radio.buildings == "osm" or study.traffic.scenario is None
        credit = f"Buildings {_OSM_CREDIT}" if is_osm else f"Buildings: {source}"
        return Buildings(shapes, source, credit), share
    found = (
        f"{source} has a building beside only {share:.0%} of the road"
        if source
        else "no footprints were found"
    )
    warn(
        f"{found}, so blocks are assumed: all land over {study.radio.setback_m:g} m from a road is "
        f"solid. That is too dark in open country and over water. {_OTHER_WAYS}"
    )
    return _blocks(study, saved, bounds_m), share if len(shapes) else None


def _blocks(study: Study, saved: SavedGraph, bounds_m: tuple[float, ...]) -> Buildings:
    (lines, half_widths_m), setback_m = _open_lines(saved), study.radio.setback_m
    setbacks_m = np.full(len(lines), setback_m)
    if saved.at_kerb.any():  # the kerb of a wide road must not lie in a block
        setbacks_m = np.maximum(setbacks_m, np.minimum(setback_m, _NEAR_LANES_M) + half_widths_m)
    shapes = make_blocks(lines, bounds_m, setback_m=setbacks_m)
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


def _box(saved: SavedGraph, bounds_m: tuple[float, ...]) -> Box | None:
    if not saved.frame.georeferenced:
        return None
    outline = shapely.segmentize(shapely.box(*bounds_m), 1000)
    box: Box = tuple(shapely.bounds(shapely.transform(outline, saved.frame.to_map)).tolist())
    return box


def _within(shapes: Any, bounds_m: tuple[float, ...]) -> Any:
    return shapes[shapely.intersects(shapely.envelope(shapes), shapely.box(*bounds_m))]


def _crossed(shapes: Any, saved: SavedGraph) -> int:
    return len(np.unique(shapely.STRtree(shapes).query(saved.segments.geometry, predicate="intersects")[1]))


def _built_up(shapes: Any, saved: SavedGraph) -> float:
    """Return the share of road that has a footprint beside it, at evenly spaced points."""
    beside = shapely.STRtree(shapes).query(
        saved.points_along(_SAMPLES), predicate="dwithin", distance=_BESIDE_M
    )[0]
    return round(len(np.unique(beside)) / _SAMPLES, 3)


def footprints_for_kerbs(study: Study, saved: SavedGraph) -> Any:
    """Return the real footprints that kerb sites keep clear of, however few. Blocks begin farther out."""
    with collect_warnings(quiet=True):  # the buildings stage gives them
        if isinstance(choice := study.radio.buildings, Path):
            return _from_file(choice, saved, known_bounds_m(saved))[0].shapes
        return [] if choice == "blocks" else _found_footprints(study, saved, known_bounds_m(saved))[0]
