"""Files that are empty, cut off, of the wrong kind, or past a limit."""

import gzip
import json
import tempfile
import zipfile

import networkx as nx
import pytest

from rsuplan.files import archives
from rsuplan.streets import prepare
from tests.support.maps import OsmMap, grid_lines, line_layer, write_edges_grid, write_osm_grid
from tests.support.runs import cli, contents, ok
from tests.support.servers import Reply, serve


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    write_osm_grid(folder / "a.pbf")
    (folder / "a.gz").write_bytes(gzip.compress(write_osm_grid(folder / "a.osm").read_bytes()))
    write_edges_grid(folder / "a.zip")
    for suffix in (".gpkg", ".geojson", ".shp", ".fgb"):
        line_layer(grid_lines(30), name="A long name for a street").to_file(folder / f"a{suffix}")
    nx.write_graphml(nx.path_graph(50), folder / "a.graphml")
    ok("network", folder / "a.osm", "--out", folder / "run")
    (folder / "a.xml").write_bytes((folder / "run/network/network.net.xml").read_bytes())
    return folder


@pytest.mark.parametrize(
    "suffix", ["osm", "gz", "pbf", "zip", "gpkg", "geojson", "fgb", "shp", "dbf", "shx", "graphml", "xml"]
)
@pytest.mark.parametrize("share", [0, 0.02, 0.6, 0.95])
def test_a_file_that_is_cut_off_is_refused_by_name(build, tmp_path, whole, suffix, share):
    for file in whole.glob("a.*"):
        content = file.read_bytes()
        (tmp_path / file.name).write_bytes(
            content[: int(len(content) * share)] if file.suffix[1:] == suffix else content
        )
    name = "a.shp" if suffix in ("dbf", "shx") else f"a.{suffix}"
    assert str(tmp_path / name) in build.refusal(tmp_path / name)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"<!DOCTYPE html><html><body>403</body></html>", "a web page"),
        (b"<routes/>", "XML <routes>, not a street map"),
        (b"\x89PNG\r\n\x1a\n" + bytes(100), "not a street map"),
        (b"id,x,y\n1,2,3\n", "not a street map"),
        (b'{"rows": []}', "not GeoJSON"),
        (b'{"elements": []}', "no roads"),
        (b'{"elements": [3]}', "not as Overpass writes"),
        (b'{"type": "FeatureCollection", "features": []}', "no lines"),
        (b'{"type": "FeatureCollection", "features": [3]}', "not valid GeoJSON"),
        (b'{"type": "Point", "coordinates": [1, 2]}', "no lines"),
        (b"<osm/>", "no roads"),
        (b"<net/>", "SUMO network"),
        (b"<graphml/>", "not a street graph"),
        (b"PK\x05\x06" + bytes(18), "no shapefile"),
    ],
)
def test_a_wrong_file_says_what_it_is(build, tmp_path, content, words):
    (tmp_path / "map.zip").write_bytes(content)
    assert words in build.refusal(tmp_path / "map.zip")


def test_a_refusal_exits_with_2_and_keeps_earlier_results(tmp_path):
    path = write_osm_grid(tmp_path / "a.osm")
    ok("network", path, "--out", tmp_path / "run")
    before = contents(tmp_path / "run")
    path.write_bytes(path.read_bytes()[:900])
    assert "cut off" in cli("network", path, "--out", tmp_path / "run").error
    assert contents(tmp_path / "run") == before


def test_folders(build, tmp_path):
    (tmp_path / "deeper").mkdir()
    write_osm_grid(tmp_path / "deeper/a.osm")
    (tmp_path / "deeper/README.txt").write_text("Streets")
    assert "directly in it" in build.refusal(tmp_path)
    assert build.streets(tmp_path / "deeper").road_km > 0


def test_a_shapefile_alone_names_its_missing_parts(build, tmp_path, whole):
    (tmp_path / "a.shp").write_bytes((whole / "a.shp").read_bytes())
    assert "lacks its .shx and .dbf" in build.refusal(tmp_path / "a.shp")


def test_unlike_files_are_not_joined(build, whole):
    assert "cannot be joined" in build.refusal(whole / "a.osm", whole / "a.zip")


@pytest.mark.parametrize("root", ["osm", "graphml", "net", "kml"])
def test_entities_are_not_expanded(build, tmp_path, root):
    (tmp_path / "a.xml").write_text(f'<!DOCTYPE {root} [<!ENTITY a "Main">]><{root} name="&a;"/>')
    assert "Entities are not expanded" in build.refusal(tmp_path / "a.xml")


def test_a_file_cannot_make_us_fetch_a_url(build, tmp_path):
    with serve(lambda _: Reply(b"{}")) as server:
        source = f"<SrcDataSource>/vsicurl/{server.url}/a.geojson</SrcDataSource>"
        virtual = f'<OGRVRTDataSource><OGRVRTLayer name="a">{source}</OGRVRTLayer></OGRVRTDataSource>'
        linked = {
            "type": "FeatureCollection",
            "features": [],
            "crs": {"type": "link", "properties": {"href": server.url}},
        }
        for content in (virtual, json.dumps(linked)):
            (tmp_path / "a.geojson").write_text(content)
            assert "a.geojson" in build.refusal(tmp_path / "a.geojson")
        assert server.requests == []


def test_no_member_is_written_outside_its_folder(build, tmp_path, whole, monkeypatch):
    scratch = tmp_path / "one/two/scratch"
    scratch.mkdir(parents=True)
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for suffix in (".shp", ".shx", ".dbf", ".prj"):
            archive.writestr(f"../../a{suffix}", (whole / f"a{suffix}").read_bytes())
        archive.writestr("__MACOSX/._a.shp", "resource fork")
    assert build.streets(tmp_path / "a.zip").road_km > 0
    assert [path.name for path in tmp_path.rglob("*") if path.is_file()] == ["a.zip"]


@pytest.mark.parametrize("name", ["a.zip", "a.gz"])
def test_the_limit_on_unpacked_size(build, whole, monkeypatch, name):
    monkeypatch.setattr(archives, "MAX_UNPACKED_BYTES", (whole / name).stat().st_size)
    assert "unpacks to more than the limit" in build.refusal(whole / name)


def test_the_limits_on_roads_and_width(build, tmp_path, whole, monkeypatch):
    osm = OsmMap()
    osm.way([(0, 0), (1_500_000, 0)])
    assert "limit is 1,000 km" in build.refusal(osm.write(tmp_path / "wide.osm"))
    monkeypatch.setattr(prepare, "MAX_ROADS", 10)
    assert "24 roads, and the limit is 10" in build.refusal(whole / "a.osm")
