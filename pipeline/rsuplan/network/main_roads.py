"""Main roads that a map does not class so: those that the user names, or that the network suggests."""

import difflib
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import geopandas as gpd

from rsuplan.counts.match import Likeness, likeness
from rsuplan.files.frame import Frame
from rsuplan.files.geojson import read_layer, write_layer
from rsuplan.progress import warn
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.settings.road_types import ASSUMED_MAIN_ROAD, FREEWAYS, MAIN_ROADS, RAMPS
from rsuplan.streets.roads import Road, Streets, length_km, lines_of
from rsuplan.streets.usual import classes_its_streets

_MOST_NAMED = 5
_FEW_STREETS_KM = 5.0
_COMPASS = re.compile(r"\b(?:(n)(?:orth)?|(s)(?:outh)?)?(?:(e)(?:ast)?|(w)(?:est)?)?\b")


def with_main_roads(job: Job, streets: Streets, frame: Frame) -> Streets:
    """Return streets with the study's main roads classed so, and report those that the map lacked."""
    setting, roads = job.study.network.main_roads, list(streets.roads)
    if isinstance(setting, tuple):
        known_as = [{road.name, road.ref if streets.origin == "tiger" else ""} - {""} for road in roads]
        names = _matching(setting, set().union(*known_as))
        wanted = [not names.isdisjoint(each) for each in known_as]
    elif setting == "infer" and not classes_its_streets(streets):
        wanted = read_layer(job.file(paths.USUAL_TRAFFIC), frame)["is_arterial"].tolist()
    else:
        wanted = [False] * len(roads)
    classed = MAIN_ROADS | FREEWAYS | RAMPS
    chosen = [at for at, road in enumerate(roads) if wanted[at] and road.road_type not in classed]
    if chosen:
        _report(job, [roads[at] for at in chosen], frame)
    for at in chosen:
        roads[at] = replace(roads[at], road_type=ASSUMED_MAIN_ROAD)
    streets = replace(streets, roads=roads)
    _warn_if_none(streets, may_infer=setting != "infer" and not classes_its_streets(streets))
    return streets


def _matching(given: Sequence[str], mapped: set[str]) -> set[str]:
    """Return the map's names that the user's stand for, and warn of each that stands for none."""
    found = set()
    for name in given:
        matches = {other for other in mapped if _means(name.casefold(), other.casefold())}
        if not matches:
            close = difflib.get_close_matches(name, sorted(mapped), n=1)
            hint = f' Did you mean "{close[0]}"?' if close else ""
            warn(f'[network] main_roads names "{name}", which is no street of this map.{hint}')
        found |= matches
    return found


def _means(given: str, mapped: str) -> bool:
    """Whether a user's name means a map's: "K Street" is "K St NW" and "K St NE", and "K St NW" only one."""
    sides = [{"".join(letters) for letters in _COMPASS.findall(name)} - {""} for name in (given, mapped)]
    return given == mapped or (likeness(given, mapped) == Likeness.SAME and sides[0] <= sides[1])


def _report(job: Job, roads: Sequence[Road], frame: Frame) -> None:
    how = "inferred" if job.study.network.main_roads == "infer" else "named"
    columns = {"name": [road.name for road in roads], "mapped_as": [road.road_type for road in roads]}
    layer = gpd.GeoDataFrame(columns | {"chosen": how}, geometry=lines_of(roads))
    write_layer(job.output(paths.MAIN_ROADS), layer, frame)
    lengths_m: Counter[str] = Counter()
    for road in roads:
        lengths_m[road.name or "unnamed roads"] += round(road.line.length)
    names = [name for name, _ in lengths_m.most_common()]
    job.counts |= {"main_road_km": length_km(roads), "main_roads": names}
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    warn(
        f"{length_km(roads):,.1f} km of street are {how} main roads: {', '.join(names[:_MOST_NAMED])}{more}. "
        f'They are taken for "{ASSUMED_MAIN_ROAD}" in the road-type table, with its lanes, speed and '
        f"right of way, and {paths.MAIN_ROADS} shows them."
    )


def _warn_if_none(streets: Streets, *, may_infer: bool) -> None:
    """Warn of a map with no main road, unless it is a grid or a few streets, where none is expected."""
    if streets.origin == "grid" or (streets.origin != "tiger" and length_km(streets.roads) < _FEW_STREETS_KM):
        return
    if (MAIN_ROADS | FREEWAYS).isdisjoint(road.road_type for road in streets.roads):
        infer = ' to "infer", or' if may_infer else ""
        warn(
            "the map has no main road, so none of its streets is built or driven as one. If it should, set "
            f"[network] main_roads{infer} to a list of street names."
        )
