import io
import socket
import zipfile
from dataclasses import replace
from types import SimpleNamespace

import pytest
import shapely

from rsuplan.errors import DownloadError, InputError
from rsuplan.stages.streets.download import census as census_module
from rsuplan.stages.streets.download import web
from rsuplan.stages.streets.download.overpass_api import fetch_buildings
from tests.stages.streets.built import km
from tests.support.maps import WEST_UNIVERSITY_BOX, OsmMap, box_around, write_edges_grid, write_osm_grid
from tests.support.runs import cli, ok, read_json
from tests.support.servers import Reply, census, edges_path, nominatim, overpass, places

HARRIS = edges_path("48201")
BOX = box_around(100, 100, 500, 500)
STREETS = OsmMap().grid().text().encode()
TOWN = places(("A shop", shapely.Point(1, 2)), ("Town, Texas", shapely.box(*BOX)))
PAGE = b"<html>The requested URL was rejected.</html>"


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
        (lambda _: PAGE, "not a zip", 1),
        (lambda _: b"", "not a zip", 1),
        (lambda _: zip_without_shapes(), "holds no .dbf", 1),
        (lambda whole: whole[: len(whole) // 2], "cut-off", 1),
        (lambda whole: whole[:400] + bytes(50) + whole[450:], "damaged", 1),
        (lambda whole: Reply(whole, cut_at=500), "connection broke", 3),
        (lambda _: Reply(PAGE, 503), "503", 3),
        (lambda _: Reply(PAGE, 429, {"Retry-After": 3600}), "429", 1),
        (lambda _: Reply(silent=True), "did not answer", 1),
        (lambda whole: Reply(whole, headers={"Content-Length": 10**11}), "over the limit", 1),
    ],
)
def test_a_failed_download_caches_nothing_and_says_what_to_do(
    build, monkeypatch, edges, cache, waits, reply, words, attempts
):
    if words == "did not answer":
        monkeypatch.setattr(census_module, "CENSUS", replace(census_module.CENSUS, silence_s=0.2))
    with census(monkeypatch, {HARRIS: reply(edges)}) as server:
        message = failure(build, county="48201")
    assert words in message
    assert f"{server.url}/geo/tiger{HARRIS}" in message
    assert message.endswith(str(cache / "tiger/tl_2024_48201_edges.zip"))
    assert (len(server.requests), cached(cache)) == (attempts, [])
    assert sum(waits) < 5


def test_a_server_that_cannot_be_reached(build, monkeypatch, waits):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        monkeypatch.setenv("RSUPLAN_TIGER_URL", f"http://127.0.0.1:{not_listening.getsockname()[1]}")
        assert "could not be reached (Connection refused)" in failure(build, county="48201")
    assert waits == [0.5, 1.5]


def test_a_passing_fault_is_retried(build, monkeypatch, edges):
    with census(monkeypatch, {HARRIS: [Reply(PAGE, 503), Reply(edges, cut_at=99), edges]}):
        assert build.streets(county="48201").road_km > 0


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
        (PAGE, "not OpenStreetMap XML", []),
        (STREETS[:-200], "cut off", []),
        (
            STREETS.replace(b"</osm>", b"<remark> runtime error: Query ran out of memory. </remark></osm>"),
            "out of memory",
            [],
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_overpass_failures_are_bounded_and_never_cached(
    build, monkeypatch, cache, waits, reply, words, pauses
):
    with overpass(monkeypatch, reply) as server:
        assert words in failure(build, bbox=BOX)
    assert (waits, len(server.requests), cached(cache)) == (pauses, len(pauses) + 1, [])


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
    assert (len(server.requests), cached(cache)) == (1, [])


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
    ("reply", "words"),
    [(b"[]", "knows no place"), (places(("A shop", shapely.Point(1, 2))), "map.centre=1.00000,2.00000")],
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
