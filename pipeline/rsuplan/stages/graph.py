"""The graph stage."""

import shapely

from rsuplan.errors import InputError
from rsuplan.files.frame import Frame
from rsuplan.files.geojson import write_layer
from rsuplan.files.tables import write_table
from rsuplan.files.text import read_text
from rsuplan.graph.planner import apply_wishes
from rsuplan.graph.roads import build_roads
from rsuplan.progress import warn
from rsuplan.runs import paths
from rsuplan.runs.job import Job
from rsuplan.sumo.net import pair_directions, read_network


def run(job: Job) -> None:
    """Write the sites, the segments, each segment's SUMO edges, and the frame that they are in."""
    network = read_network(job.root / paths.NETWORK)
    frame = network.frame
    if not frame.georeferenced:
        warn("the network has no georeference, so every layer is in its own metres, not in degrees.")
    if angle_deg := network.frame.rotation_deg:
        warn(
            f"the network was built with --proj.rotate {angle_deg:g}, which distorts its lengths. Layers are "
            "turned back into place, but build it without for true distances."
        )
    streets = pair_directions(network.edges)
    if (area := own_traffic_area(job, frame)) is not None:
        streets = [street for street in streets if area.intersects(street[0].line)]
        if not streets:
            raise InputError("the area holds none of the network's roads. Check it, or leave it out.")
    roads = build_roads(network, streets, max_segment_m=job.study.graph.max_segment_m)

    sites = apply_wishes(roads.sites, frame, job)
    sites.insert(1, "x_m", sites.geometry.x.round(2))
    sites.insert(2, "y_m", sites.geometry.y.round(2))
    frame.save(job.out / "frame.json")
    write_layer(job.out / "sites.geojson", sites, frame)
    write_layer(job.out / "segments.geojson", roads.segments, frame)
    columns = ("segment_id", "edge_id")
    write_table(
        job.out / "edges.csv",
        (dict(zip(columns, pair, strict=True)) for pair in roads.edges),
        columns=columns,
    )
    job.counts.update(
        sites=len(sites),
        segments=len(roads.segments),
        road_km=round(float(roads.segments["length_m"].sum()) / 1000, 1),
    )
    if not sites["candidate"].all():
        job.counts["candidate_sites"] = int(sites["candidate"].sum())


def own_traffic_area(job: Job, frame: Frame) -> shapely.Geometry | None:
    """Return the area in metres, where the network was not cut to it: the user's routes need it whole."""
    path = job.root / "streets/area.geojson"
    if not job.study.traffic.is_own or not path.exists():
        return None
    parts = shapely.get_parts(shapely.from_geojson(read_text(path)))
    area = shapely.union_all(shapely.transform(parts, frame.from_map))
    shapely.prepare(area)
    return area
