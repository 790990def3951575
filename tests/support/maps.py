"""Small street files, generated for tests.

Lines are given in metres east and north of an origin, and written in degrees.
"""

import zipfile
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.sax.saxutils import quoteattr

import geopandas as gpd
import numpy as np
import shapely
from pyproj import Geod

HOUSTON = (-95.43, 29.72)
WEST_UNIVERSITY_BOX = (-95.4463, 29.7068, -95.4215, 29.7284)
_EARTH = Geod(ellps="WGS84")


def degrees(point, origin=HOUSTON):
    """The longitude and latitude of a point given in metres from the origin."""
    east, north = point
    lon, lat, _ = _EARTH.fwd(*origin, np.degrees(np.arctan2(east, north)), np.hypot(east, north))
    return lon, lat


def box_around(west, south, east, north, origin=HOUSTON):
    """A box in degrees, from one in metres."""
    return (*degrees((west, south), origin), *degrees((east, north), origin))


def grid_lines(side=4, block_m=200):
    """The streets of a square grid, each one line through all its crossings."""
    steps = [at * block_m for at in range(side)]
    return [[(x, y) for x in steps] for y in steps] + [[(x, y) for y in steps] for x in steps]


def grid_blocks(side=4, block_m=200):
    """The same grid as one line a block."""
    return [list(block) for line in grid_lines(side, block_m) for block in pairwise(line)]


def line_layer(lines, *, origin=HOUSTON, crs="EPSG:4326", **columns):
    """A layer of lines in any CRS, with a list or a single value for each column."""
    shapes = [shapely.LineString([degrees(point, origin) for point in line]) for line in lines]
    return gpd.GeoDataFrame(columns, index=range(len(shapes)), geometry=shapes, crs="EPSG:4326").to_crs(crs)


def write_shapefile_zip(path, layer):
    """Write a layer as a zipped shapefile named after the zip."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory() as scratch, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        layer.to_file(Path(scratch, f"{path.stem}.shp"))
        for part in sorted(Path(scratch).iterdir()):
            archive.write(part, part.name)
    return path


def as_edges(layer, *, first_tlid=1000):
    """Give a layer that has an MTFCC column the other columns of TIGER EDGES, with a node id at each end."""
    nodes = {}
    ends = [[nodes.setdefault(line.coords[at], len(nodes) + 1) for at in (0, -1)] for line in layer.geometry]
    edges = layer.assign(
        TLID=range(first_tlid, first_tlid + len(layer)),
        ROADFLG=["Y" if code.startswith("S") else "N" for code in layer["MTFCC"]],
        TNIDF=[start for start, _ in ends],
        TNIDT=[end for _, end in ends],
    )
    return edges.set_crs("EPSG:4269", allow_override=True)


def write_edges_grid(path, box=WEST_UNIVERSITY_BOX, *, side=12):
    """Write a TIGER EDGES zip: `side` streets each way inside a box, running on for two blocks beyond it.

    Every fourth street is a highway, and a stream crosses the whole.
    """
    west, south, east, north = box
    shares = (np.arange(-2, side + 2) + 0.5) / side
    lons, lats = (west + shares * (east - west)).round(6), (south + shares * (north - south)).round(6)
    streets = [(f"Row {at} St", at, [(lon, lat) for lon in lons]) for at, lat in enumerate(lats)]
    streets += [(f"Column {at} Ave", at, [(lon, lat) for lat in lats]) for at, lon in enumerate(lons)]
    rows = [
        ("S1400" if at % 4 else "S1200", name, shapely.LineString(block))
        for name, at, points in streets
        for block in pairwise(points)
    ]
    rows.append(("H3010", "Brays Byu", shapely.LineString([(west, south), (east, north)])))
    layer = gpd.GeoDataFrame(rows, columns=["MTFCC", "FULLNAME", "geometry"])
    return write_shapefile_zip(path, as_edges(layer))


def legacy_records(chains):
    """The RT1 and RT2 lines, as bytes, of chains given as (class code, name, points in degrees)."""

    def point_text(point):
        return f"{round(point[0] * 1e6):+10d}{round(point[1] * 1e6):+9d}"

    rt1, rt2 = [], []
    for tlid, (code, name, points) in enumerate(chains, start=1):
        start = f"10605{tlid:10d}{'':4}{name:30.30}{'':6}{code}".ljust(190)
        rt1.append((start + point_text(points[0]) + point_text(points[-1])).encode("latin-1"))
        inner = [point_text(point) for point in points[1:-1]]
        for row, at in enumerate(range(0, len(inner), 10), start=1):
            ten = (inner[at : at + 10] + ["+000000000+00000000"] * 10)[:10]
            rt2.append(f"20605{tlid:10d}{row:3d}{''.join(ten)}".encode())
    return rt1, rt2


class OsmMap:
    """An OSM file in the making. Ways that pass through the same point share a node there."""

    def __init__(self, origin=HOUSTON, *, sign=1):
        self.origin, self.sign = origin, sign
        self.ids, self.node_tags, self.ways, self.relations = {}, {}, [], []

    def node(self, point, **tags):
        number = self.ids.setdefault(tuple(point), self.sign * (len(self.ids) + 1))
        self.node_tags.setdefault(number, {}).update(tags)
        return number

    def way(self, points, highway="residential", **tags):
        number = self.sign * (len(self.ways) + 1)
        refs = "".join(f'<nd ref="{self.node(point)}"/>' for point in points)
        self.ways.append(f'<way id="{number}">{refs}{_tags({"highway": highway, **tags})}</way>')
        return number

    def grid(self, side=4, block_m=200, **tags):
        for number, line in enumerate(grid_lines(side, block_m)):
            self.way(line, **{"name": f"Street {number}", **tags})
        return self

    def restrict(self, from_way, point, to_way, restriction, **tags):
        self.relations.append(
            f'<relation id="{len(self.relations) + 1}"><member type="way" ref="{from_way}" role="from"/>'
            f'<member type="node" ref="{self.node(point)}" role="via"/>'
            f'<member type="way" ref="{to_way}" role="to"/>'
            f"{_tags({'type': 'restriction', 'restriction': restriction, **tags})}</relation>"
        )

    def text(self, *, ways_first=False, without=(), extra=""):
        nodes = [
            '<node id="{}" lon="{:.7f}" lat="{:.7f}">{}</node>'.format(
                number, *degrees(point, self.origin), _tags(self.node_tags[number])
            )
            for point, number in self.ids.items()
            if point not in without
        ]
        body = self.ways + nodes if ways_first else nodes + self.ways
        head = '<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">'
        return "\n".join([head, *body, *self.relations, extra, "</osm>\n"])

    def write(self, path, **options):
        """Write XML or, if the name ends in .pbf, PBF."""
        path, content = Path(path), self.text(**options).encode()
        if path.suffix != ".pbf":
            path.write_bytes(content)
            return path
        import osmium

        with osmium.SimpleWriter(str(path)) as writer:
            for item in osmium.FileProcessor(osmium.io.FileBuffer(content, "osm")):
                writer.add(item)
        return path


def _tags(tags):
    return "".join(f"<tag k={quoteattr(key)} v={quoteattr(str(value))}/>" for key, value in tags.items())


def write_osm_grid(path, *, side=4, block_m=200, origin=HOUSTON):
    """Write a grid of residential streets as OSM XML or PBF."""
    return OsmMap(origin).grid(side, block_m).write(path)
