import pytest
from pyproj import Transformer

from rsuplan import InputError
from rsuplan.graph import roads
from tests.support.runs import properties, read_json, run
from tests.support.scenarios import UTM_15, both_ways, write_cross, write_network


def graph_of(tmp_path, network, **settings):
    (tmp_path / "none.rou.xml").write_text("<routes/>")  # with routes of its own, a network is taken as it is
    records = run(
        tmp_path / "run",
        {"traffic.routes": tmp_path / "none.rou.xml", **settings},
        until="graph",
        target=network,
    )
    return (
        *(read_json(tmp_path / f"run/graph/{name}.geojson") for name in ("sites", "segments")),
        records["graph"],
    )


def test_both_directions_are_one_segment_and_a_second_street_is_another(tmp_path):
    edges = both_ways({"straight": ("a", "b")}) | {
        "crescent": ("a", "b", 'shape="0,0 0,50 100,50 100,0"'),
        "-crescent": ("b", "a", 'shape="100,0 100,50 0,50 0,0"'),
        "one-way": ("b", "a", 'shape="100,0 50,-120 0,0"'),
        "path": ("a", "b", 'allow="pedestrian" shape="0,0 50,20 100,0"'),
    }
    graph_of(
        tmp_path,
        write_network(tmp_path / "n.net.xml", {"a": (0, 0), "b": (100, 0)}, edges),
        **{"graph.max_segment_m": 500},
    )
    lengths = {
        segment["segment_id"]: segment["length_m"]
        for segment in properties(tmp_path / "run/graph/segments.geojson")
    }
    assert lengths == {"straight": 100, "crescent": 200, "one-way": 260}


def test_long_roads_get_evenly_spaced_sites_and_segments_meet_at_them(tmp_path):
    sites, segments, _ = graph_of(
        tmp_path, write_cross(tmp_path / "n.net.xml", georeferenced=True), **{"graph.max_segment_m": 150}
    )
    places = {site["properties"]["site_id"]: site["geometry"]["coordinates"] for site in sites["features"]}
    assert (len(places), len(segments["features"])) == (5 + 4 * 2, 12)
    for segment in segments["features"]:
        line, given = segment["geometry"]["coordinates"], segment["properties"]
        assert (line[0], line[-1]) == (places[given["from_site"]], places[given["to_site"]])
        assert given["length_m"] == 133.33
    expected = Transformer.from_crs(UTM_15, "EPSG:4326", always_xy=True).transform(265_400, 3_289_400)
    assert places["c"] == pytest.approx(expected, abs=1e-7)
    assert "crs" not in sites
    assert [site["properties"]["site_id"] for site in sites["features"] if site["properties"]["signal"]] == [
        "c"
    ]


def test_a_network_with_no_georeference_stays_in_metres_and_says_so(tmp_path):
    sites, _, record = graph_of(tmp_path, write_cross(tmp_path / "n.net.xml"))
    assert sites["features"][0]["geometry"]["coordinates"] == [400, 400]
    assert sites["georeferenced"] is False
    assert "no georeference" in record.warnings[0]


def test_an_area_narrows_the_graph_of_a_network_that_must_stay_whole(tmp_path):
    lon, lat = Transformer.from_crs(UTM_15, "EPSG:4326", always_xy=True).transform(265_200, 3_289_400)
    network = write_cross(tmp_path / "n.net.xml", georeferenced=True)
    _, segments, _ = graph_of(tmp_path, network, **{"map.centre": [lon, lat], "map.size_m": 150})
    assert {segment["properties"]["name"] for segment in segments["features"]} == {"W Street"}
    assert (tmp_path / "run/network/network.net.xml").read_bytes() == network.read_bytes()


def test_too_many_sites_are_refused_before_they_are_made(tmp_path, monkeypatch):
    monkeypatch.setattr(roads, "MAX_SITES", 1000)
    with pytest.raises(InputError, match="1,601 sites, and the limit is 1,000"):
        graph_of(tmp_path, write_cross(tmp_path / "n.net.xml"), **{"graph.max_segment_m": 1})


def test_the_papers_grid_keeps_its_numbering(tmp_path):
    run(tmp_path, {"map.grid": 4, "graph.max_segment_m": 500}, until="graph")
    assert [site["site_id"] for site in properties(tmp_path / "graph/sites.geojson")] == [
        f"v{n}" for n in range(16)
    ]
