"""Where footprints come from, and what happens where they are missing or wrong."""

import json

import numpy as np
import pytest
import shapely

import rsuplan
from rsuplan.buildings.choose import make_blocks
from rsuplan.saved_run import SavedRun
from tests.support.built_town import BLOCKS, footprint_layer, osm_town
from tests.support.maps import degrees, write_osm_grid
from tests.support.runs import cli, read_json, remade
from tests.support.scenarios import write_scenario
from tests.support.servers import overpass

SIGHT = {"radio.model": "sight"}
BLOCK_M2 = 160 * 160


@pytest.fixture(scope="module")
def bare(tmp_path_factory):
    """A run of the town's streets alone."""
    folder = tmp_path_factory.mktemp("bare")
    return rsuplan.run(write_osm_grid(folder / "grid.osm"), out=folder / "run", until="graph").folder


def built(target, out, **radio):
    settings = SIGHT | {f"radio.{key}": value for key, value in radio.items()}
    rsuplan.run(target, out=out, settings=settings, until="buildings")
    return SavedRun.open(out).buildings, read_json(out / "manifest.json")["stages"]["buildings"]["warnings"]


def areas(buildings):
    return pytest.approx(sorted(shapely.area(buildings.shapes)), rel=0.01)


def assert_is_the_town(buildings, run):
    wanted = shapely.transform(footprint_layer().geometry.to_numpy(), SavedRun.open(run).graph.frame.from_map)
    assert not buildings.assumed
    assert shapely.union_all(buildings.shapes).symmetric_difference(shapely.union_all(wanted)).area < 200


@pytest.mark.parametrize("name", ["town.osm", "town.osm.pbf"])
def test_an_osm_map_brings_its_own(tmp_path, name):
    town = osm_town(BLOCKS[2:])
    plain = {"highway": None}
    outer = list(BLOCKS[0].exterior.coords)
    halves = [town.way(half, **plain) for half in (outer[:3], outer[2:])]
    courtyard = town.way(shapely.box(60, 60, 140, 140).exterior.coords, **plain)
    lost_courtyard = town.way(shapely.box(900, 60, 940, 140).exterior.coords, **plain)
    for number, ways in enumerate(([*halves, courtyard], [99999, lost_courtyard]), 1):
        roles = ["outer"] * (len(ways) - 1) + ["inner"]
        members = "".join(
            f'<member type="way" ref="{way}" role="{role}"/>' for way, role in zip(ways, roles, strict=True)
        )
        tags = '<tag k="type" v="multipolygon"/><tag k="building" v="yes"/>'
        town.relations.append(f'<relation id="{number}">{members}{tags}</relation>')
    town.way([(20, 220), (180, 380), (180, 220), (20, 380), (20, 220)], **plain, building="yes")  # a bow tie
    town.way([(620, 0), (700, 0), (700, 50)], **plain, building="yes")  # not closed
    town.way(shapely.box(9000, 0, 9100, 100).exterior.coords, **plain, building="yes")  # far away
    town.way(shapely.box(620, 300, 650, 330).exterior.coords, **plain, building="yes", layer=-1, height=9)
    for tags in ({"building": "roof"}, {"building": "no"}, {"layer": -1}, {"location": "underground"}):
        town.way(shapely.box(620, 100, 700, 200).exterior.coords, **plain, **{"building": "yes", **tags})
    buildings, warnings = built(town.write(tmp_path / name), tmp_path / "run")
    assert areas(buildings) == [900, 6400, 6400, BLOCK_M2 - 6400, *[BLOCK_M2] * 7]
    assert (buildings.words, warnings) == (f"11 footprints from {name}", [])


def write_polygons(path, shapes, *, head="", extra="", kind="building.yes"):
    rings = (" ".join(f"{x},{y}" for x, y in shape.exterior.coords) for shape in shapes)
    polygons = (f'<poly id="{at}" type="{kind}" {extra} shape="{ring}"/>' for at, ring in enumerate(rings))
    path.write_text(f"<additional>{head}{''.join(polygons)}</additional>")


def write_footprints(path):
    layer = footprint_layer()
    if path.name == "own-location.poly.xml":  # in another zone of UTM than the network
        location = '<location netOffset="-800000,-3000000" projParameter="+proj=utm +zone=14 +ellps=WGS84"/>'
        write_polygons(path, layer.to_crs(32614).translate(-800_000, -3_000_000), head=location)
    elif path.name == "geo.poly.xml":
        lake = '<poly id="w" type="water" geo="1" shape="-95.43,29.72 -95.42,29.72 -95.42,29.73"/>'
        write_polygons(path, layer.geometry, head=lake, extra='geo="1"', kind="building")
    elif path.suffix == ".parquet":
        rows = footprint_layer([*BLOCKS, *[shapely.box(-9, -9, 9, 9)] * 2])
        rows.assign(
            is_underground=[False] * 10 + [True], **{"class": ["house"] * 9 + ["roof", None]}
        ).to_parquet(path)
    elif path.suffix == ".gpkg":
        footprint_layer([shapely.box(0, 0, 600, 600)]).to_file(path, layer="parks")
        layer.to_crs(2278).to_file(path, layer="Buildings")  # in feet
    elif path.suffix == ".csv":
        layer.to_csv(path)
    elif path.suffix == ".json":
        ways = [
            {"type": "way", "id": number, "tags": {"building": "yes"}}
            | {"geometry": [{"lon": lon, "lat": lat} for lon, lat in shape.exterior.coords]}
            for number, shape in enumerate(layer.geometry, 1)
        ]
        path.write_text(json.dumps({"elements": ways}))
    else:
        footprint_layer([*BLOCKS, shapely.box(0, 0, 600, 600)], building=["yes"] * 9 + [None]).to_file(path)


@pytest.mark.parametrize(
    "name",
    [
        "a.geojson",
        "a.shp",
        "a.gpkg",
        "a.parquet",
        "a.csv",
        "overpass.json",
        "own-location.poly.xml",
        "geo.poly.xml",
    ],
)
def test_a_named_file(bare, tmp_path, name):
    write_footprints(tmp_path / name)
    buildings, warnings = built(bare, tmp_path / "run", buildings=tmp_path / name)
    assert_is_the_town(buildings, bare)
    assert warnings == []


def test_overpass_is_asked_once(bare, tmp_path, monkeypatch):
    monkeypatch.setenv("RSUPLAN_CACHE", str(tmp_path / "cache"))
    with overpass(monkeypatch, osm_town().text().encode()) as server:
        for out in ("one", "two"):
            assert_is_the_town(built(bare, tmp_path / out, buildings="OSM")[0], bare)
    assert len(server.requests) == 1
    assert 'buildings = "osm"' in (tmp_path / "one/study.toml").read_text()


def test_a_scenario_brings_its_polygons(tmp_path):
    corners = [shapely.box(x, y, x + 380, y + 380) for x in (0, 420) for y in (0, 420)]
    scenario = write_scenario(tmp_path, additional='<include href="town.poly.xml"/>')
    write_polygons(tmp_path / "town.poly.xml", corners)
    buildings, _ = built(scenario, tmp_path / "run")
    assert shapely.equals(buildings.shapes, corners).all()


@pytest.mark.parametrize(
    ("blocks", "words"), [([], "no footprints were found"), (BLOCKS[:2], "beside only 2")]
)
def test_none_or_too_few_give_blocks_and_say_so(tmp_path, blocks, words):
    buildings, (warning,) = built(osm_town(blocks).write(tmp_path / "town.osm"), tmp_path / "run")
    assert buildings.assumed
    assert words in warning
    assert "blocks are assumed" in warning
    assert sorted(shapely.area(buildings.shapes))[:9] == pytest.approx([166 * 166] * 9, rel=0.01)


def test_a_named_file_is_used_however_few_it_has(bare, tmp_path):
    footprint_layer(BLOCKS[:1]).to_file(tmp_path / "one.geojson")
    buildings, (warning,) = built(bare, tmp_path / "run", buildings=tmp_path / "one.geojson")
    assert areas(buildings) == [BLOCK_M2]
    assert "all else counts as open ground" in warning


def test_a_pole_away_from_the_roads_is_outdoors_among_blocks(bare, tmp_path):
    (tmp_path / "poles.csv").write_text("lon,lat,kind\n{},{},cabled".format(*degrees((100, 60))))
    settings = SIGHT | {"radio.buildings": "blocks", "sites.existing": tmp_path / "poles.csv"}
    rsuplan.run(bare, out=tmp_path / "run", settings=settings, until="radio")
    assert read_json(tmp_path / "run/manifest.json")["stages"]["radio"]["counts"]["sites_indoors"] == 0


def test_tiles_leave_no_seam_in_blocks():
    roads = shapely.linestrings(np.random.default_rng(1).random((60, 2, 2)) * 5000)
    blocks = shapely.union_all(make_blocks(roads, (0, 0, 5000, 5000), setback_m=16))
    points = shapely.points(np.random.default_rng(2).random((4000, 2)) * 5000)
    apart_m = shapely.distance(points, shapely.multilinestrings(roads))
    assert not shapely.intersects(blocks, points[apart_m < 15]).any()
    assert shapely.intersects(blocks, points[apart_m > 20]).all()


def swapped(path):
    layer = footprint_layer()
    layer.set_geometry(shapely.transform(layer.geometry.to_numpy(), lambda xy: xy[:, ::-1])).to_file(path)


def out_of_step(path):
    houses = [shapely.box(x, y - 5, x + 10, y + 5) for x in range(10, 590, 20) for y in (0, 200)]
    footprint_layer(houses).to_file(path)


@pytest.mark.parametrize(
    ("name", "write", "words"),
    [
        (
            "a.geojson",
            lambda path: footprint_layer().translate(1, 0).to_file(path),
            "no building on this map",
        ),
        ("a.geojson", swapped, "longitude"),
        ("a.geojson", out_of_step, "roads run through 58 of its 58"),
        ("a.geojson", footprint_layer().boundary.to_file, "no building on this map"),
        (
            "a.geojson",
            lambda path: path.write_text('{"type": "FeatureCollection", "features": ['),
            "not valid",
        ),
        ("a.osm", write_osm_grid, "no building on this map"),
        ("a.poly.xml", lambda path: write_polygons(path, BLOCKS, kind="unknown"), "Its types: unknown"),
        (
            "a.poly.xml",
            lambda path: path.write_text('<shapes><poly type="building"/></shapes>'),
            "cannot be read",
        ),
        ("a.html", lambda path: path.write_text("<html></html>"), "holds no buildings"),
        ("absent.gpkg", lambda path: None, "does not exist"),
    ],
)
def test_a_wrong_file_is_an_error_and_never_an_empty_town(bare, tmp_path, name, write, words):
    write(tmp_path / name)
    error = cli(
        "radio", bare, "--out", tmp_path / "run", "--radio", "sight", "--buildings", tmp_path / name
    ).error
    assert words in error
    assert name in error


def test_blocks_for_want_of_the_street_file_last_only_until_it_is_back(tmp_path):
    town, run = osm_town().write(tmp_path / "town.osm"), tmp_path / "run"
    rsuplan.run(town, out=run, until="graph")
    away = town.rename(tmp_path / "away.osm")
    buildings, warnings = built(run, run)
    assert buildings.assumed
    assert "without town.osm" in warnings[-1]
    assert remade(run, lambda: built(run, run)) == []
    away.rename(town)
    assert_is_the_town(built(run, run)[0], run)
    town.unlink()
    assert remade(run, lambda: built(run, run)) == []
