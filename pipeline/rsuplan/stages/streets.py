"""The streets stage: read or download a map, join its lines, clip it, and keep the roads for cars.

It reads what `[map]` names. It writes source.json, area.geojson if the study has an area, and the streets:
roads.geojson, rules.json and frame.json or, for a SUMO network, source.net.xml and kept.json. For
through traffic or inferred main roads it also reads the streets around the area, and writes usual.geojson.
The roads that were cut or left out go to other_roads.geojson.
"""

from rsuplan.files.geojson import write_layer
from rsuplan.files.text import write_json
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.streets.area import NO_FRAME, Area, find_area
from rsuplan.streets.formats import identify
from rsuplan.streets.prepare import make_grid, prepare_streets, read_surroundings
from rsuplan.streets.roads import length_km, roads_layer
from rsuplan.streets.source import Source, fetch_source
from rsuplan.streets.sumo_net import take_network
from rsuplan.streets.usual import usual_traffic


def run(job: Job) -> None:
    """Write the streets of the study's area, and where they came from."""
    settings = job.study.map
    area = find_area(settings)
    source = fetch_source(settings, area)
    origin = _save_streets(job, source, area)
    if area:
        area.save(job.output(paths.AREA))
    write_json(job.output(paths.SOURCE), source.describe(origin, settings))


def _save_streets(job: Job, source: Source, area: Area | None) -> str:
    """Save a grid, a SUMO network or any other map, and return the origin to credit."""
    settings = job.study.map
    if settings.grid:
        grid = make_grid(settings.grid, settings.grid_block_m)
        grid.save(job.out, NO_FRAME)
        job.counts["road_km"] = length_km(grid.roads)
        if job.study.needs_usual_traffic:
            write_layer(job.output(paths.USUAL_TRAFFIC), usual_traffic(grid), NO_FRAME)
        return grid.origin

    files = identify(source.paths)
    if "sumo" in files.values():
        kept = take_network(next(iter(files)), job.output(paths.SOURCE_NETWORK), area)
        write_json(job.output(paths.KEPT_STREETS), kept.streets)
        job.counts["road_km"] = kept.road_km
        return kept.origin

    prepared = prepare_streets(files, source.label, area, settings)
    prepared.streets.save(job.out, prepared.frame)
    if prepared.others:
        write_layer(job.output(paths.OTHER_ROADS), roads_layer(prepared.others), prepared.frame)
    job.counts["road_km"] = length_km(prepared.streets.roads)
    if prepared.overpasses:
        job.counts["overpasses"] = prepared.overpasses
    job.counts["left_out_km"] = prepared.left_out_km
    if job.study.needs_usual_traffic:
        around = (
            read_surroundings(files, area, prepared.frame, settings, fetched=source.fetched) if area else []
        )
        write_layer(job.output(paths.USUAL_TRAFFIC), usual_traffic(prepared.streets, around), prepared.frame)
        job.counts["surroundings_km"] = max(round(length_km(around) - job.counts["road_km"]), 0)
    return prepared.streets.publisher or prepared.streets.origin
