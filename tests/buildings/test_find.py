"""Footprints that are downloaded with the streets, and those that a run keeps when their source is gone."""

import shutil

import pytest
import shapely

import rsuplan
from rsuplan.saved_run import SavedRun
from tests.support.built_town import BLOCKS, footprint_layer, osm_town
from tests.support.maps import OsmMap, box_around, write_edges_grid
from tests.support.paths import ROOT
from tests.support.runs import read_json, remade
from tests.support.scenarios import write_scenario
from tests.support.servers import Reply, census, edges_path, overpass

BOX = box_around(-50, -50, 650, 650)
SIGHT = {"radio.model": "sight"}
KERB = SIGHT | {"sites.stand": "kerb"}
KIOSK = shapely.box(203, 203, 212, 212)  # where a corner's site would be
STREETS, TOWN = OsmMap().grid().text().encode(), osm_town([*BLOCKS, KIOSK])


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("RSUPLAN_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def built(target, settings, *, out=None, until="buildings"):
    return SavedRun.open(rsuplan.run(target, out=out, settings=settings, until=until).folder)


def warnings(run):
    stages = read_json(run.root / "manifest.json")["stages"].values()
    return " ".join(warning for stage in stages for warning in stage["warnings"])


def results(run):
    return [(run.root / name).read_bytes() for name in ("graph/sites.geojson", "buildings/buildings.parquet")]


def asked_for_buildings(server):
    return ['way["building"]' in request.fields["data"] for request in server.requests]


def test_downloaded_streets_bring_footprints_which_outlast_the_cache(monkeypatch, tmp_path, cache):
    with overpass(monkeypatch, STREETS, TOWN.text().encode(), Reply(status=400)) as server:
        built(None, {"map.bbox": BOX}, out=tmp_path / "run", until="graph")
        assert asked_for_buildings(server) == [False]  # they do not matter to the disc
        run = built(tmp_path / "run", KERB)
        assert asked_for_buildings(server) == [False, True]
        assert run.buildings.words == "10 footprints from OpenStreetMap"
        assert not shapely.dwithin(
            shapely.multipolygons(run.buildings.shapes), run.graph.sites.geometry, 1
        ).any()
        before = results(run)
        shutil.rmtree(cache)
        built(run.root, {"radio.buildings": "blocks"})
        built(run.root, {"radio.model": "disc", "sites.stand": "centre"})
        run = built(run.root, KERB | {"radio.buildings": None})
    assert results(run) == before
    assert "Overpass delivered no buildings, so the run keeps the 10 footprints" in warnings(run)


def test_one_download_serves_every_run_of_a_census_map(monkeypatch, tmp_path):
    county = write_edges_grid(tmp_path / "edges.zip", box_around(0, 0, 600, 600), side=4).read_bytes()
    with (
        census(monkeypatch, {edges_path("48201"): county}),
        overpass(monkeypatch, TOWN.text().encode()) as osm,
    ):
        first = built(None, SIGHT | {"map.county": "48201", "map.bbox": BOX}, out=tmp_path / "first")
        second = built(first.root, {"preset": "field"}, out=tmp_path / "second")
    assert asked_for_buildings(osm) == [True]
    assert first.buildings.words == second.buildings.words == "10 footprints from OpenStreetMap"


def test_a_failed_download_gives_blocks_until_it_is_asked_for(monkeypatch, tmp_path):
    with overpass(monkeypatch, STREETS, Reply(status=400), Reply(status=400), TOWN.text().encode()) as server:
        run = built(None, KERB | {"map.bbox": BOX}, out=tmp_path / "run")
        assert run.buildings.assumed
        for words in ("it answered 400", "no footprints were downloaded, so blocks are assumed"):
            assert words in warnings(run)
        assert remade(run.root, lambda: built(run.root, {})) == []
        assert asked_for_buildings(server) == [False, True]
        with pytest.raises(rsuplan.DownloadError, match="did not deliver the buildings"):
            built(run.root, {"radio.buildings": "osm"})
        assert not built(run.root, {"radio.buildings": "osm"}).buildings.assumed


@pytest.mark.slow
def test_a_large_map_is_not_fetched_unasked(monkeypatch, tmp_path):
    with overpass(monkeypatch, OsmMap().grid(side=2, block_m=25_000).text().encode()) as server:
        run = built(None, SIGHT | {"map.bbox": box_around(-50, -50, 25_500, 25_500)}, out=tmp_path / "run")
    assert asked_for_buildings(server) == [False]
    assert "downloaded unasked for up to 500 km²" in warnings(run)


def test_a_users_file_causes_no_download(monkeypatch, tmp_path):
    (tmp_path / "town.osm").write_bytes(STREETS)
    with overpass(monkeypatch, TOWN.text().encode()) as server:
        assert built(tmp_path / "town.osm", KERB | {"map.bbox": BOX}, out=tmp_path / "run").buildings.assumed
    assert server.requests == []


@pytest.fixture(scope="module")
def orphan(tmp_path_factory):
    """A run with kerb sites whose map is gone. A far street is a part that `min_part_m` can drop."""
    folder, town = tmp_path_factory.mktemp("orphan"), osm_town([*BLOCKS, KIOSK])
    town.way([(-150, -150), (-150, 400)])
    run = built(town.write(folder / "town.osm"), KERB, out=folder / "run")
    (folder / "town.osm").unlink()
    return run


@pytest.mark.parametrize(
    ("there", "until"),
    [
        ({"sites.slack_m": 1}, "buildings"),
        pytest.param({"network.min_part_m": 600}, "buildings", marks=pytest.mark.slow),
        pytest.param({"network.min_part_m": 600}, "network", marks=pytest.mark.slow),
        pytest.param({"radio.buildings": "blocks"}, "buildings", marks=pytest.mark.slow),
        ({"radio.model": "disc", "sites.stand": "centre"}, "buildings"),
    ],
)
def test_footprints_outlast_their_map_whatever_changes(orphan, tmp_path, there, until):
    root = shutil.copytree(orphan.root, tmp_path / "run")
    built(root, there, until=until)
    run = built(root, dict.fromkeys(there) | KERB)
    assert results(run)[0] == results(orphan)[0]
    assert run.buildings.words == "10 footprints from town.osm"
    assert shapely.equals_exact(run.buildings.shapes, orphan.buildings.shapes, 1e-6).all()
    assert not (root / ".aside").exists()


def test_a_copy_has_them_too_and_in_its_own_metres(orphan, tmp_path):
    run = built(orphan.root, {"network.min_part_m": 600}, out=tmp_path / "run")
    assert run.frame.offset_m != orphan.frame.offset_m
    before, now = (shapely.transform(each.buildings.shapes, each.frame.to_map) for each in (orphan, run))
    assert shapely.equals_exact(before, now, 1e-9).all()
    assert "the run keeps the 10 footprints from town.osm" in warnings(run)


@pytest.mark.slow
def test_roads_beyond_the_saved_footprints_stop_the_run(tmp_path):
    town = osm_town()
    town.way([(3000, 0), (3000, 400)])
    run = built(town.write(tmp_path / "town.osm"), SIGHT, out=tmp_path / "run")
    (tmp_path / "town.osm").unlink()
    with pytest.raises(rsuplan.InputError, match=r"town.osm is gone, .* beyond the footprints"):
        built(run.root, {"network.min_part_m": 0})
    assert built(run.root, {"network.min_part_m": None}).buildings.words == "9 footprints from town.osm"


@pytest.mark.slow
def test_a_named_file_and_a_scenario_may_go_too(tmp_path):
    footprint_layer().to_file(named := tmp_path / "houses.geojson")
    (tmp_path / "town.osm").write_bytes(STREETS)
    (tmp_path / "town.poly.xml").write_text(
        '<additional><poly id="a" type="building" shape="9,9 391,9 391,791 9,791"/>'
        '<poly id="b" type="building" shape="409,9 791,9 791,791 409,791"/></additional>'
    )
    scenario = write_scenario(tmp_path, additional='<include href="town.poly.xml"/>')
    for target, gone, settings in (
        (tmp_path / "town.osm", named, {"radio.buildings": named}),
        (scenario, scenario, {}),
    ):
        before = built(target, SIGHT | settings, out=tmp_path / f"run-{gone.stem}").buildings
        gone.unlink()
        after = built(tmp_path / f"run-{gone.stem}", {"radio.setback_m": 9}).buildings
        assert (after.words, after.assumed) == (before.words, False)


def test_a_released_run_keeps_its_footprints(tmp_path):
    saved = shutil.copytree(ROOT / "tests/formats/1-field", tmp_path / "saved")
    before = built(saved / "field", {}, until="export")
    sites, words = results(before)[0], before.buildings.words
    (saved / "town.osm").unlink()
    run = built(saved / "field", {"sites.slack_m": 1})
    assert (results(run)[0], run.buildings.words, run.buildings.assumed) == (sites, words, False)
