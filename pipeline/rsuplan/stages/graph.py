"""The graph stage: from the SUMO network to sites and segments, under the planner's constraints."""

from dataclasses import replace

from rsuplan.errors import InputError
from rsuplan.files.frame import Frame
from rsuplan.files.geojson import read_layer, write_layer
from rsuplan.files.tables import write_table
from rsuplan.files.text import write_json
from rsuplan.graph.planner import apply_constraints
from rsuplan.graph.roads import cut_into_segments, own_traffic_area
from rsuplan.graph.saved import SavedGraph, with_positions
from rsuplan.progress import warn
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.sumo.net import pair_directions, read_lanes, read_network, stretch


def run(job: Job) -> None:
    """Write the sites, the segments, each segment's SUMO edges, and the frame that they are in."""
    network = read_network(job.file(paths.NETWORK))
    frame = network.frame
    _warn_of_frame(frame)
    streets = pair_directions(network.edges)
    if (area := own_traffic_area(job, frame)) is not None:
        streets = [street for street in streets if area.intersects(street[0].line)]
        if not streets:
            raise InputError("the area holds none of the network's roads. Check it, or leave it out.")
    graph, edges = cut_into_segments(network, streets, max_segment_m=job.study.graph.max_segment_m)
    if job.study.stands_at_kerb:
        graph = _with_kerb_sites(graph, edges, job)
    sites, zones, own_columns = apply_constraints(graph.sites, frame, job.study.sites)
    sites = with_positions(sites)

    frame.save(job.output(paths.FRAME))
    write_layer(job.output(paths.SITES), sites, frame)
    write_layer(job.output(paths.SEGMENTS), graph.segments, frame)
    write_table(job.output(paths.SEGMENT_EDGES), edges, columns=("segment_id", "edge_id"))
    if zones is not None:
        write_layer(job.output(paths.FORBIDDEN), zones, frame)
    if own_columns:
        write_json(job.output(paths.OWN_COLUMNS), own_columns)
    road_km = round(float(graph.segments["length_m"].sum()) / 1000, 1)
    job.counts.update(sites=len(sites), segments=len(graph.segments), road_km=road_km)
    if not sites["candidate"].all():
        job.counts["candidate_sites"] = int(sites["candidate"].sum())


def _with_kerb_sites(graph: SavedGraph, edges: list[dict[str, str]], job: Job) -> SavedGraph:
    from rsuplan.buildings.choose import footprints_for_kerbs
    from rsuplan.graph.kerbs import lane_surface, mapped_surface, with_kerb_sites

    streets, others = (
        read_layer(path, graph.frame) if (path := job.file(name)).is_file() else None
        for name in (paths.ROADS, paths.OTHER_ROADS)
    )
    footprints = footprints_for_kerbs(job, replace(graph, sites=with_positions(graph.sites)), streets)
    roadways = [mapped_surface([streets, others], job.study)]
    if (source := job.file(paths.SOURCE_NETWORK)).is_file() and not job.study.traffic.is_own:
        roadways.append(lane_surface(read_lanes(source)))  # of which the run's network is only a part
    lanes = read_lanes(job.file(paths.NETWORK))
    return with_kerb_sites(graph, edges, lanes, roadways, footprints, streets, job.study)


def _warn_of_frame(frame: Frame) -> None:
    if not frame.georeferenced:
        warn("the network has no georeference, so every layer is in its own metres, not in degrees.")
    elif factor := stretch(frame):
        warn(
            f"the network's lengths are {factor:.3g} times the true ones, as in Web Mercator or in feet. "
            f"Ranges, lengths and delays are wrong by as much: 1,000 m in it are {1000 / factor:,.0f} m on "
            "the ground. Give the street file that it was made from, or build it with netconvert --proj.utm."
        )
    if frame.rotation_deg:
        warn(
            f"the network was built with --proj.rotate {frame.rotation_deg:g}, which distorts its lengths. "
            "Layers are turned back into place, but build it without for true distances."
        )
