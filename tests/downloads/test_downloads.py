import io
import os
import re
import socket
import zipfile
from contextlib import contextmanager
from dataclasses import replace
from types import SimpleNamespace

import pytest
import shapely

from rsuplan.downloads import census as census_module
from rsuplan.downloads import nominatim as nominatim_module
from rsuplan.downloads import web
from rsuplan.downloads.nominatim import look_up
from rsuplan.downloads.overpass import fetch_buildings
from rsuplan.errors import DownloadError, InputError
from tests.streets.built import km
from tests.support.maps import WEST_UNIVERSITY_BOX, OsmMap, box_around, write_edges_grid, write_osm_grid
from tests.support.runs import cli, ok, properties, read_json, run
from tests.support.servers import Reply, census, edges_path, nominatim, overpass, places

HARRIS = edges_path("48201")
BOX = box_around(100, 100, 500, 500)
STREETS = OsmMap().grid().text().encode()
TOWN = places(("A shop", shapely.Point(1, 2), "shop"), ("Town, Texas", shapely.box(*BOX)))
PAGE = b"<html>The requested URL was rejected.</html>"


def error_page(error):
    return (
        f'<html><p><strong style="color:#FF0000">Error</strong>: runtime error: {error} </p></html>'.encode()
    )


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("RSUPLAN_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """The pauses before retries, which are recorded and not taken."""
    seconds = []
    monkeypatch.setattr(web, "time", SimpleNamespace(sleep=seconds.append))
    return seconds


@pytest.fixture(scope="module")
def edges(tmp_path_factory):
    return write_edges_grid(tmp_path_factory.mktemp("census") / "tl_2024_48201_edges.zip").read_bytes()


def cached(cache):
    return [path.name for path in cache.rglob("*") if path.is_file() and path.stat().st_size]


def failure(build, **settings):
    with pytest.raises(DownloadError) as caught:
        build.streets(**settings)
    return str(caught.value)


def zip_without_shapes():
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("readme.txt", "moved")
    return buffer.getvalue()


def test_a_county_is_downloaded_once(build, monkeypatch, edges, cache):
    with census(monkeypatch, {HARRIS: edges}) as server:
        first, second = (build.streets(county="48201", bbox=WEST_UNIVERSITY_BOX) for _ in range(2))
    assert first.road_km == second.road_km == pytest.approx(24 * 2.4, rel=0.01)
    assert [request.user_agent[:8] for request in server.requests] == ["rsuplan/"]
    assert cached(cache) == ["tl_2024_48201_edges.zip"]
    assert server.url in first.source["source"]


@pytest.mark.parametrize(
    ("reply", "words", "attempts"),
    [
        (lambda _: Reply(PAGE, 403), "403", 1),
        (lambda _: Reply(PAGE, 404), "2024 is published", 1),
        (lambda _: PAGE, "not a zip", 3),
        (lambda _: b"", "not a zip", 3),
        (lambda _: zip_without_shapes(), "holds no .dbf", 3),
        (lambda whole: whole[: len(whole) // 2], "cut-off", 3),
        (lambda whole: whole[:400] + bytes(50) + whole[450:], "damaged", 3),
        (lambda whole: Reply(whole, cut_at=500), "connection broke", 3),
        (lambda _: Reply(PAGE, 503), "503", 3),
        (lambda _: Reply(PAGE, 429, {"Retry-After": 3600}), "429", 1),
        (lambda _: Reply(silent=True), "did not answer", 3),
        (lambda whole: Reply(whole, cut_at=500, stalls=True), "did not answer", 3),
        (lambda _: Reply(PAGE, 522), "522", 3),
        (lambda whole: Reply(whole, headers={"Content-Length": 10**11}), "over the limit", 1),
    ],
)
def test_a_failed_download_caches_nothing_and_says_what_to_do(
    build, monkeypatch, edges, cache, waits, reply, words, attempts
):
    if words == "did not answer":
        monkeypatch.setattr(census_module, "CENSUS", replace(census_module.CENSUS, silence_s=0.1))
    with census(monkeypatch, {HARRIS: reply(edges)}) as server:
        message = failure(build, county="48201")
    assert words in message
    assert f"{server.url}/geo/tiger{HARRIS}" in message
    assert f"ftp://ftp2.census.gov/geo/tiger{HARRIS}" in message
    assert message.endswith(str(cache / "tiger/tl_2024_48201_edges.zip"))
    assert (len(server.requests), cached(cache)) == (attempts, [])
    assert waits == [2, 5][: attempts - 1]


def test_a_server_that_cannot_be_reached_is_not_waited_for(build, monkeypatch, waits):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        monkeypatch.setenv("RSUPLAN_TIGER_URL", f"http://127.0.0.1:{not_listening.getsockname()[1]}")
        assert "could not be reached (Connection refused)" in failure(build, county="48201")
    assert waits == []


@pytest.mark.parametrize("fault", [Reply(PAGE, 503), PAGE], ids=["busy", "error page"])
def test_a_passing_fault_is_retried(build, monkeypatch, edges, fault):
    with census(monkeypatch, {HARRIS: [fault, Reply(edges, cut_at=99), edges]}):
        assert build.streets(county="48201").road_km > 0


def test_a_slow_census_is_given_a_minute(build, monkeypatch, edges):
    limits, request = [], web.requests.request

    def watched(*arguments, timeout, **options):
        limits.append(timeout)
        return request(*arguments, timeout=timeout, **options)

    monkeypatch.setattr(web.requests, "request", watched)
    with census(monkeypatch, {HARRIS: [PAGE, edges]}):
        build.streets(county="48201")
    assert limits == [(4, 60), (60, 60)]


def test_studies_that_fall_back_share_one_wait_and_one_map(build, monkeypatch, edges, cache):
    settings = {"county": "48201", "bbox": BOX, "osm_fallback": True}
    with (
        census(monkeypatch, {HARRIS: [Reply(PAGE, 403), edges]}) as server,
        overpass(monkeypatch, STREETS) as osm,
    ):
        first, second = (build.streets(**settings) for _ in range(2))
        assert (len(server.requests), len(osm.requests)) == (1, 1)
        assert (first.road_km, first.streets) == (km(1.6), second.streets)
        for built in (first, second):
            assert "come from OpenStreetMap" in built.warnings
            assert built.source["credit"].startswith("© OpenStreetMap contributors (in place of the Census")
            assert built.source["licence"] == "ODbL 1.0"
        (note,) = cache.glob("fallback/*.txt")
        assert "403" in note.read_text()
        os.utime(note, (note.stat().st_mtime - 25 * 3600,) * 2)
        assert build.streets(**settings).streets.origin == "tiger"


def test_a_county_in_the_cache_ends_the_fallback(build, monkeypatch, edges, cache):
    settings = {"county": "48201", "bbox": BOX, "osm_fallback": True}
    with census(monkeypatch, {}), overpass(monkeypatch, STREETS):
        assert build.streets(**settings).streets.origin == "osm"
        (cache / "tiger/tl_2024_48201_edges.zip").write_bytes(edges)
        built = build.streets(**settings)
    assert (built.source["licence"], built.warnings) == ("public domain", "")


@pytest.mark.parametrize(("reply", "words"), [(Reply(PAGE, 400), "400"), (b"<osm/>", "has no roads")])
def test_when_both_fail_the_census_is_asked_again_next_time(build, monkeypatch, edges, cache, reply, words):
    settings = {"county": "48201", "bbox": BOX, "osm_fallback": True}
    with census(monkeypatch, {HARRIS: [Reply(PAGE, 403), edges]}), overpass(monkeypatch, reply):
        of_census, of_osm = failure(build, **settings).split("OpenStreetMap failed too")
        assert ("403" in of_census, words in of_osm, cached(cache)) == (True, True, [])
        assert build.streets(**settings).streets.origin == "tiger"


@pytest.mark.parametrize("settings", [{"bbox": BOX}, {"osm_fallback": True}])
def test_the_fallback_needs_its_setting_and_an_area(build, monkeypatch, settings):
    with census(monkeypatch, {}), overpass(monkeypatch, STREETS) as osm:
        assert "404" in failure(build, county="48201", **settings)
    assert osm.requests == []


def test_a_file_put_in_place_by_hand_is_used(tmp_path, edges, cache):
    command = ("streets", "--set", "map.county=48201", "--out", tmp_path / "run")
    ended = cli(*command)
    assert ended.status == 1
    by_hand = cache / "tiger/tl_2024_48201_edges.zip"
    assert str(by_hand) in ended.stderr
    by_hand.write_bytes(PAGE)
    assert "not a whole zip" in cli(*command).stderr
    by_hand.write_bytes(edges)
    ok(*command)


def test_an_area_alone_comes_from_overpass_once(build, monkeypatch):
    with overpass(monkeypatch, STREETS) as server:
        first, second = (build.streets(bbox=BOX) for _ in range(2))
    (request,) = server.requests
    west, south, east, north = BOX
    assert request.method == "POST"
    assert f"({south:.7f},{west:.7f},{north:.7f},{east:.7f})" in request.fields["data"]
    assert first.road_km == second.road_km == km(1.6)
    assert first.source["licence"] == "ODbL 1.0"


@pytest.mark.parametrize(
    ("reply", "words", "pauses"),
    [
        (Reply(PAGE, 504), "504", [30, 30]),
        (Reply(PAGE, 429, {"Retry-After": 45}), "429", [45, 45]),
        (Reply(PAGE, 400), "400", []),
        (PAGE, "not OpenStreetMap XML", [2, 5]),
        (STREETS[:-200], "cut off", [2, 5]),
        (error_page("request_read_and_idx::duplicate_query"), 'query". It was asked the same', []),
        (error_page("request_read_and_idx::timeout"), 'timeout". Wait at least 30 s', [30, 30]),
        (Reply(error_page("line 1: &quot;x&quot;"), 400), 'reported "runtime error: line 1: "x""', []),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_overpass_failures_are_bounded_and_never_cached(
    build, monkeypatch, cache, waits, reply, words, pauses
):
    with overpass(monkeypatch, reply) as server:
        assert words in failure(build, bbox=BOX)
    assert (waits, len(server.requests), cached(cache)) == (pauses, len(pauses) + 1, [])


def test_a_query_reserves_by_its_area_and_the_most_only_if_that_was_too_little(monkeypatch, cache):
    cramped = STREETS.replace(b"</osm>", b"<remark> runtime error: Query ran out of memory. </remark></osm>")
    with overpass(monkeypatch, cramped) as server:
        for box in (BOX, (0, 0, 0.1, 0.040348), box_around(0, 0, 20_000, 20_000)):  # 0.16, 50 and 400 km²
            with pytest.raises(DownloadError, match=r"out of memory.* smaller area"):
                fetch_buildings(box, "the town")
    asked = [
        re.findall(r"\[(?:timeout|maxsize):(\d+)", request.fields["data"]) for request in server.requests
    ]
    assert asked == [["30", str(65 << 20)], ["180"], ["105", str(288 << 20)], ["180"], ["180"]]
    assert cached(cache) == []


@pytest.mark.parametrize("source", [{}, {"map.county": "48201", "map.osm_fallback": True}])
def test_the_loose_ends_of_whole_ways_are_no_surroundings(monkeypatch, tmp_path, source):
    town = OsmMap().grid(side=9, block_m=100)
    town.way([(-4000, -4000), (0, 0), (800, 800), (5000, 5000)], highway="primary")
    town.way([(-4000, 5000), (0, 800), (800, 0), (5000, -4000)], highway="primary")
    settings = {"map.bbox": box_around(-5, -5, 805, 805), "traffic.demand": "through"}
    with census(monkeypatch, {}), overpass(monkeypatch, town.text().encode()):
        records = run(tmp_path / "run", settings | source, until="streets")
    roads = properties(tmp_path / "run/streets/usual.geojson")
    assert {road["veh_day"] for road in roads if road["road_type"] == "primary"} == {20_800 / 2}
    assert records["streets"].counts["surroundings_km"] == 0


def test_a_county_has_surroundings(monkeypatch, tmp_path, edges):
    west, south, east, north = WEST_UNIVERSITY_BOX
    corner = (west, south, (west + east) / 2, (south + north) / 2)
    settings = {"map.county": "48201", "map.bbox": corner, "traffic.demand": "through"}
    with census(monkeypatch, {HARRIS: edges}):
        counts = run(tmp_path / "run", settings, until="streets")["streets"].counts
    assert counts["surroundings_km"] > 2 * counts["road_km"]


def test_a_huge_area_is_refused_before_any_request(build, monkeypatch):
    with overpass(monkeypatch, STREETS) as server:
        assert "limit for Overpass" in build.refusal(bbox=[-96, 29, -94, 31])
    assert server.requests == []


def test_buildings_are_downloaded_once_and_apart_from_the_roads(build, monkeypatch):
    houses = STREETS.replace(b'k="highway"', b'k="building"')
    with overpass(monkeypatch, STREETS, Reply(PAGE, 503), houses) as server:
        build.streets(bbox=BOX)
        assert [fetch_buildings(BOX, "the town").read_bytes() for _ in range(2)] == [houses] * 2
    west, south, east, north = BOX
    within = f"({south:.7f},{west:.7f},{north:.7f},{east:.7f})"
    _, _, request = server.requests
    for part in (f'way["building"]{within}', f'["type"="multipolygon"]{within}', "(._;>;);"):
        assert part in request.fields["data"]


def test_a_failed_download_of_buildings_speaks_of_buildings(monkeypatch, cache):
    with overpass(monkeypatch, STREETS[:-200]) as server:
        with pytest.raises(InputError, match=r"the region spans .* For its buildings"):
            fetch_buildings((-96, 29, -94, 31), "the region")
        with pytest.raises(DownloadError, match="did not deliver the buildings: the reply is cut off"):
            fetch_buildings(BOX, "the town")
    assert (len(server.requests), cached(cache)) == (3, [])


def test_a_place_name_is_a_whole_command(monkeypatch, tmp_path):
    with nominatim(monkeypatch, TOWN) as names, overpass(monkeypatch, STREETS):
        for folder in ("first", "second"):
            ended = ok("network", "--place", "Tówn, Texas", "--out", tmp_path / folder)
    assert "taken to be Town, Texas" in ended.stderr
    assert [request.fields["q"] for request in names.requests] == ["Tówn, Texas"]
    assert read_json(tmp_path / "second/streets/source.json")["name"] == "Tówn, Texas"


def test_with_a_file_a_place_only_clips_and_requests_are_a_second_apart(build, monkeypatch, tmp_path):
    path = write_osm_grid(tmp_path / "a.osm")
    with nominatim(monkeypatch, TOWN) as server:
        assert [build.streets(path, place=name).road_km for name in ("One", "Two")] == [km(1.6)] * 2
    assert server.requests[1].time - server.requests[0].time > 0.98


@pytest.mark.parametrize(
    ("kinds", "chosen"),
    [
        ([("building", 50), ("boundary", 400)], 1),
        ([("tourism", 50), ("building", 2000), ("place", 400)], 2),
        ([("place", 0), ("boundary", 400)], 1),
        ([("leisure", 2000), ("boundary", 400)], 0),
        ([("shop", 0), ("building", 50), ("amenity", 400)], 2),
    ],
)
def test_a_town_is_preferred_to_a_building_of_its_name(monkeypatch, kinds, chosen):
    shapes = [
        shapely.box(*box_around(0, 0, side, side)) if side else shapely.Point(1, 2) for _, side in kinds
    ]
    matches = [("Rice", shape, kind) for shape, (kind, _) in zip(shapes, kinds, strict=True)]
    with nominatim(monkeypatch, places(*matches)):
        assert look_up("Rice") == shapes[chosen]


def test_a_place_that_another_run_fetched_meanwhile_is_not_asked_for_again(monkeypatch):
    @contextmanager
    def after_another_run(folder):
        monkeypatch.setattr(nominatim_module, "one_at_a_time", web.one_at_a_time)
        look_up("Town")
        yield

    monkeypatch.setattr(nominatim_module, "one_at_a_time", after_another_run)
    with nominatim(monkeypatch, TOWN) as server:
        assert look_up("Town") == shapely.box(*BOX)
    assert len(server.requests) == 1


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        (
            places(("Inn", shapely.box(*BOX), "building"), ("Village", shapely.Point(3, 4), "place")),
            "centre=3.0",
        ),
        (b"[]", "knows no place"),
        (places(("A shop", shapely.Point(1, 2))), "map.centre=1.00000,2.00000"),
    ],
)
def test_a_place_with_no_outline_is_bad_input(build, monkeypatch, reply, words):
    with nominatim(monkeypatch, reply):
        assert words in build.refusal(place="Nowhere")


@pytest.mark.parametrize("reply", [PAGE, b'{"error": "busy"}', b"[1]", Reply(PAGE, 403)])
def test_a_broken_nominatim_is_not_the_users_fault(build, monkeypatch, cache, reply):
    with nominatim(monkeypatch, reply):
        assert "could not look up" in failure(build, place="Town")
    assert cached(cache) == []


def test_a_mirrors_password_stays_out_of_results_and_messages(build, monkeypatch, edges):
    with census(monkeypatch, {HARRIS: edges}) as server:
        monkeypatch.setenv("RSUPLAN_TIGER_URL", server.url.replace("//", "//me:secret@") + "/geo/tiger/")
        assert "secret" not in str(build.streets(county="48201").source) + failure(build, county="48157")
