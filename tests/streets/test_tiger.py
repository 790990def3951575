import zipfile
from collections import Counter

import pytest
import shapely

from tests.streets.built import km
from tests.support.maps import (
    WEST_UNIVERSITY_BOX,
    as_edges,
    grid_blocks,
    grid_lines,
    line_layer,
    write_edges_grid,
    write_shapefile_zip,
)


def edges_zip(path, lines, mtfcc="S1400", **columns):
    return write_shapefile_zip(path, as_edges(line_layer(lines, MTFCC=mtfcc, **columns)))


def test_edges_are_read_from_a_zip_a_folder_or_any_part(build, tmp_path):
    archive = edges_zip(tmp_path / "edges.zip", grid_blocks())
    with zipfile.ZipFile(archive) as opened:
        opened.extractall(tmp_path / "loose, é!")
    for part in list((tmp_path / "loose, é!").iterdir()):
        part.rename(part.with_name(part.name.upper()))
    loose = tmp_path / "loose, é!"
    for path in (archive, loose, loose / "EDGES.SHP", loose / "EDGES.DBF"):
        built = build.streets(path)
        assert (built.road_km, built.degrees) == (km(4.8), {3: 8, 4: 4})
        assert built.source["licence"] == "public domain"


def test_only_drivable_classes_are_kept(build, tmp_path):
    classes = ["S1100", "S1200", "S1400", "S1630", "S1640", "S1730", "S1740", "S1710", "H3010", "R1011"]
    path = edges_zip(tmp_path / "a.zip", [[(0, at * 50), (1000, at * 50)] for at in range(10)], classes)
    assert (build.streets(path).road_km, build.streets(path, service_roads=True).road_km) == (km(5), km(7))


def test_ends_with_one_tnid_meet_although_they_differ(build, tmp_path):
    layer = line_layer([[(0, 0), (100, 0)], [(100.5, 0), (200, 0)], [(100, 0.7), (100, 90)]], MTFCC="S1400")
    path = write_shapefile_zip(tmp_path / "a.zip", as_edges(layer).assign(TNIDF=[1, 2, 2], TNIDT=[2, 3, 4]))
    assert build.streets(path).degrees == {1: 3, 3: 1}


def test_only_the_rows_of_the_area_are_read(build, tmp_path, monkeypatch):
    import pyogrio

    path = write_edges_grid(tmp_path / "county.zip", (-95.6, 29.6, -95.3, 29.9), side=40)
    read, row_counts = pyogrio.read_dataframe, []

    def counting(*arguments, **options):
        rows = read(*arguments, **options)
        row_counts.append(len(rows))
        return rows

    monkeypatch.setattr(pyogrio, "read_dataframe", counting)
    assert build.streets(path, bbox=WEST_UNIVERSITY_BOX).road_km == pytest.approx(7 * 2.4, rel=0.01)
    assert max(row_counts) < 60  # of 3,785


def test_roads_repeated_under_other_names_count_once(build, tmp_path):
    lines = grid_lines()
    aliases = [lines[0], lines[1][::-1], [(100, 400), (500, 400)]]
    layer = line_layer(lines + aliases, MTFCC=["S1400"] * 8 + ["S1200", "S1400", "S1400"], LINEARID="110")
    layer["FULLNAME"] = [f"Street {at}" for at in range(8)] + ["US Hwy 221", "Old Rd", "Part Rd"]
    layer.geometry = [shapely.affinity.translate(line, at * 1e-14) for at, line in enumerate(layer.geometry)]
    built = build.streets(write_shapefile_zip(tmp_path / "roads.zip", layer))
    assert (built.road_km, built.degrees) == (km(4.8), {3: 8, 4: 4})
    assert [road.ref for road in built.streets.roads if road.road_type == "S1200"] == ["US Hwy 221"] * 3


def test_counties_are_joined_at_their_border(build, tmp_path):
    west = [line for line in grid_blocks() if max(x for x, _ in line) <= 200]
    east = [line[::-1] for line in grid_blocks() if min(x for x, _ in line) >= 200]
    # Each file numbers its nodes from 1, so equal ids do not mean equal places.
    built = build.streets(edges_zip(tmp_path / "west.zip", west), edges_zip(tmp_path / "east.zip", east))
    assert (built.road_km, built.degrees) == (km(4.8), {3: 8, 4: 4})


WEST, EAST, SOUTH, NORTH = ([(0, 0), end] for end in [(-400, 0), (400, 0), (0, -400), (0, 400)])
SLIP = [(0, 0), (400, 60)]


@pytest.mark.parametrize(
    ("arms", "largest_junction"),
    [
        ({"S1100": [WEST, EAST], "S1400": [SOUTH, NORTH]}, 1),
        ({"S1100": [WEST, EAST], "S1200": [NORTH]}, 1),
        ({"S1100": [WEST, EAST, SOUTH, NORTH]}, 1),
        ({"S1100": [WEST, EAST], "S1630": [SOUTH, NORTH]}, 1),
        ({"S1100": [WEST, EAST], "S1630": [SLIP]}, 3),
        ({"S1100": [WEST, EAST], "S1630": [SLIP], "S1400": [SOUTH, NORTH]}, 3),
        ({"S1100": [WEST, EAST], "S1630": [SLIP, [(0, 0), (-400, 60)]]}, 4),
        ({"S1100": [WEST], "S1400": [SOUTH, NORTH]}, 3),
        ({"S1100": [EAST, SLIP], "S1200": [WEST]}, 3),
        ({"S1630": [WEST, EAST], "S1400": [SOUTH, NORTH]}, 4),
        ({"S1200": [WEST, EAST], "S1400": [SOUTH, NORTH]}, 4),
    ],
    ids=[
        "street under freeway",
        "street stops at freeway",
        "two freeways",
        "ramp over freeway",
        "ramp leaves",
        "ramp leaves above a street",
        "ramps join and leave",
        "freeway ends",
        "both carriageways end",
        "diamond",
        "crossroads",
    ],
)
def test_a_freeway_joins_only_itself_and_its_ramps(build, tmp_path, arms, largest_junction):
    classes, lines = zip(*[(mtfcc, line) for mtfcc, lines in arms.items() for line in lines], strict=True)
    assert max(build.streets(edges_zip(tmp_path / "a.zip", lines, list(classes))).degrees) == largest_junction


@pytest.mark.parametrize(("street_at_m", "largest_junction"), [(30, 3), (300, 4)])
def test_a_ramp_that_has_just_left_its_freeway_is_still_above_the_street(
    build, tmp_path, street_at_m, largest_junction
):
    crossing = (street_at_m, street_at_m / 5)
    ramp = [[(0, 0), crossing], [crossing, (600, 120)]]
    street = [[crossing, (street_at_m, y)] for y in (-300, 300)]
    classes = ["S1100", "S1100", "S1630", "S1630", "S1400", "S1400"]
    built = build.streets(edges_zip(tmp_path / "a.zip", [WEST, EAST, *ramp, *street], classes))
    assert max(built.degrees) == largest_junction


def test_a_marked_tunnel_passes_under(build, tmp_path):
    path = edges_zip(tmp_path / "a.zip", [WEST, EAST, SOUTH, NORTH], PASSFLG=["T", "T", None, None])
    built = build.streets(path)
    assert (built.degrees, built.records["streets"].counts["overpasses"]) == ({1: 4}, 1)


def test_latin_1_names_in_a_file_that_claims_utf_8(build, tmp_path):
    as_edges(line_layer([WEST], MTFCC="S1400", FULLNAME="Peña Blvd")).to_file(
        tmp_path / "a.shp", encoding="latin1"
    )
    (tmp_path / "a.cpg").write_text("UTF-8")
    assert build.streets(tmp_path / "a.shp").road("Peña Blvd")


def test_a_street_goes_by_its_own_name_before_its_route_number(build, tmp_path):
    lines = [[(0, 0), (200, 0), (400, 0), (600, 0)], [(400, 0), (200, 0), (0, 0)]]
    lines += [[(x, -100), (x, 0), (x, 100)] for x in (200, 400)]
    names = ["US Hwy 1 Alt", "Maryland Ave NE", "2nd St NE", "State Rte 7"]
    layer = line_layer(lines, MTFCC=["S1200", "S1400", "S1400", "S1400"], FULLNAME=names, LINEARID=range(4))
    path = write_shapefile_zip(tmp_path / "roads.zip", layer)
    assert Counter((road.name, road.ref, road.road_type) for road in build.streets(path).streets.roads) == {
        ("Maryland Ave NE", "US Hwy 1 Alt", "S1200"): 2,
        ("US Hwy 1 Alt", "", "S1200"): 1,
        ("2nd St NE", "", "S1400"): 2,
        ("State Rte 7", "", "S1400"): 2,
    }
