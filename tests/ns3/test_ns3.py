"""Real ns-3 on cases whose answers are known by hand, and the command around it."""

import csv
import shutil
import signal
import subprocess
from dataclasses import replace
from functools import partial

import numpy as np
import psutil
import pytest
import shapely

from rsuplan.errors import RsuplanError
from rsuplan.model.flood import Snapshot
from rsuplan.model.ground import FLAT_GROUND, Ground
from rsuplan.model.problem import CABLED, WIRELESS
from rsuplan.model.radio import Radio
from rsuplan.ns3 import program
from rsuplan.ns3.scenario import write_starts, write_town
from tests.support.runs import RSUPLAN, SMALL, cli, contents, ok, options, read_csv, read_json, wait_for

pytestmark = pytest.mark.slow

RADIO = Radio((500, 300), vehicle_range_m=100)
# A cabled unit, a wireless one in its range, and a wireless one out of it.
UNITS = np.array([[0, 0, 6], [0, 490, 6], [-900, -900, 6]]), np.array([CABLED, WIRELESS, WIRELESS])
# Two walls and 10 m indoors take 22 dB, which leaves 39.7 of the 500 m.
HOUSE = shapely.box(-5, -20, 5, -10)
LAYOUT = "utility-b6"


@pytest.fixture(scope="module")
def toolchain():
    try:
        return program.find_toolchain()
    except RsuplanError as error:
        pytest.skip(str(error))


@pytest.fixture
def played(toolchain, tmp_path_factory):
    """Return a function that plays 3 s, and gives the vehicles' rows. A track is a place a second."""

    def play(*tracks, arguments=(), buildings=(HOUSE,), ground=FLAT_GROUND, radio=RADIO):
        folder = tmp_path_factory.mktemp("scenario")
        write_town(folder, RADIO, *UNITS, buildings=buildings, ground=ground)
        places = [track if isinstance(track, list) else [track] * 4 for track in tracks]
        window = []
        for step in range(4):
            present = [number for number, track in enumerate(places) if track[step]]
            window.append(Snapshot(step, np.array(present), np.array([places[n][step] for n in present])))
        count = write_starts(folder, radio, [(1.0, window)], bound_s=3)
        table = program.run_starts(program.build(toolchain, folder), folder, count, arguments)
        return [row for row in csv.DictReader(table.splitlines()) if row["kind"] == "vehicle"]

    return play


def warned(rows):
    return [bool(row["informed_s"]) for row in rows]


@pytest.mark.parametrize(
    ("place", "gain_db", "is_warned"),
    [
        pytest.param((498, 0), 0, True, id="just in range"),
        pytest.param((502, 0), 0, False, id="just out of range"),
        pytest.param((395, 0), -2, True, id="2 dB less leaves 397 m"),
        pytest.param((399, 0), -2, False, id="and no more"),
        pytest.param((0, -39), 0, True, id="close behind a house"),
        pytest.param((0, -41), 0, False, id="farther behind it"),
        pytest.param((0, 788), 0, True, id="through a relay"),
        pytest.param((0, 792), 0, False, id="beyond the relay"),
        pytest.param((-900, -890), 0, False, id="beside a unit that hears nothing"),
    ],
)
def test_a_parked_vehicle(played, place, gain_db, is_warned):
    assert warned(played(place, arguments=[f"--gain={gain_db}"])) == [is_warned]


def test_a_sender_indoors_loses_one_wall_and_its_way_out(played):
    hall = [shapely.box(-10, -10, 10, 10)]  # 9 + 4 dB leave 112 m
    assert warned(played((110, 0), (-114, 0), buildings=hall)) == [True, False]


def test_a_vehicle_is_warned_as_it_drives_into_range_and_passes_it_on(played):
    driving, near, far = played([(540, 0), (510, 0), (480, 0), (450, 0)], (590, 0), (695, 0))
    assert 4 / 3 < float(driving["informed_s"]) < 4 / 3 + 0.12  # the next frame comes within 0.11 s
    assert warned([near, far]) == [True, False]


def test_vehicles_that_do_not_relay_are_warned_by_units_alone(played):
    rows = played((490, 0), (550, 0), (0, 788), radio=replace(RADIO, vehicles_relay=False))
    assert warned(rows) == [True, False, True]
    assert {row["sent"] for row in rows} == {"0"}


def test_a_vehicle_takes_part_only_while_it_is_on_the_map(played):
    parked, late = played((550, 0), [None, None, (480, 0), (480, 0)])
    assert (parked["counted"], late["counted"]) == ("1", "0")
    assert 2 < float(late["informed_s"]) < float(parked["informed_s"]) < 2.13


@pytest.mark.parametrize(("ridge_m", "is_warned"), [(3.5, True), (4, False)])
def test_a_ridge_blocks_once_it_rises_into_the_line(played, ridge_m, is_warned):
    heights_m = np.full((3, 41), 100, np.float32)
    heights_m[:, 20] += ridge_m  # halfway, where the line from 6 m to 1.5 m is 3.75 m up
    assert warned(played((400, 0), ground=Ground(heights_m, 0, -10, 10))) == [is_warned]


def test_fading_carries_some_frames_beyond_the_range(played):
    (row,) = played((520, 0), arguments=["--fading=1"])
    assert 0 < int(row["received"]) < 25  # of 30


def test_beacons_that_the_unit_cannot_hear_collide_with_its_frames(played):
    crowd = [(450, y) for y in range(4)]
    (quiet, *_), (busy, *_) = played(*crowd), played(*crowd, arguments=["--beacons=1000"])
    assert int(busy["received"]) < int(quiet["received"]) / 2


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    """A run with no replay, on open ground. Its relay links are 200 m, and so have room."""
    folder = tmp_path_factory.mktemp("planned") / "run"
    settings = {"radio.wireless_range_m": 210, "replay.among_buildings": False, "replay.starts": 4}
    ok("run", "--out", folder, *options(SMALL | settings))
    return folder


@pytest.fixture
def folder(planned, tmp_path):
    return shutil.copytree(planned, tmp_path / "run")


@pytest.fixture
def no_compiler(monkeypatch):
    monkeypatch.setenv("CXX", "no-such-compiler")


def test_without_relaying_every_vehicle_is_played_whatever_the_share(toolchain, folder):
    results = []
    for share in (1, 0.2):
        settings = {"delay.vehicles_relay": "false", "delay.equipped_share": share}
        assert (
            "802.11p at the study's ranges, and not LTE-V2X"
            in ok("ns3", folder, LAYOUT, *options(settings)).stderr
        )
        results.append(read_json(folder / "ns3" / LAYOUT / "result.json"))
    assert results[0] == results[1]
    assert 0.2 < results[0]["delivery"] == pytest.approx(results[0]["replay_delivery"], abs=0.05)
    nodes = read_csv(folder / "ns3" / LAYOUT / "nodes.csv")
    assert {node["sent"] for node in nodes if node["kind"] == "vehicle"} == {"0"}


def test_a_layout_and_its_evaluation_are_played_on_the_replays_vehicles(toolchain, folder):
    before = contents(folder)
    assert f"ns-3 {toolchain.version}" in ok("ns3", folder, LAYOUT).stdout
    assert {name: data for name, data in contents(folder).items() if not name.startswith("ns3/")} == before
    assert "ns3: up to date" in ok("ns3", folder, LAYOUT).stderr

    ok("replay", folder)
    result, (row,) = (
        read_json(folder / "ns3" / LAYOUT / "result.json"),
        read_csv(folder / "replay/summary.csv"),
    )
    assert result["replay_delivery"] == float(row["delivery"])
    assert 0.2 < result["delivery"] == pytest.approx(result["replay_delivery"], abs=0.05)
    counted = [node for node in read_csv(folder / "ns3" / LAYOUT / "nodes.csv") if node["counted"] == "1"]
    assert len(counted) / int(row["starts"]) == pytest.approx(float(row["vehicles"]), abs=0.051)
    assert np.mean(warned(counted)) == pytest.approx(result["delivery"], abs=1e-4)
    assert (folder / "ns3" / LAYOUT / "delivery.png").read_bytes().startswith(b"\x89PNG")

    ok("export", folder)
    ok("evaluate", folder, folder / "export" / LAYOUT / "rsus.geojson", "--no-replay")
    ok("ns3", folder, "evaluate/rsus")
    assert read_json(folder / "ns3/evaluate/rsus/result.json") == result | {"layout": "evaluate/rsus"}
    ok("ns3", folder, "rsus", "--gain", "-6")
    assert read_json(folder / "ns3/rsus/result.json")["delivery"] < result["delivery"]


def is_at_work(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_an_interrupted_or_failed_play_leaves_the_last_result(toolchain, folder, monkeypatch):
    ok("ns3", folder, LAYOUT)
    before = contents(folder)
    command = subprocess.Popen([*RSUPLAN, "ns3", folder, LAYOUT, "--beacons", "1000"])
    children = psutil.Process(command.pid).children
    playing = wait_for(lambda: [child for child in children() if child.name().startswith("warning")], 300)
    command.send_signal(signal.SIGINT)
    try:
        assert command.wait(30) == 130
    finally:
        command.kill()
    wait_for(lambda: not any(map(is_at_work, playing)), seconds=2)
    assert contents(folder) == before

    monkeypatch.setenv("CXXFLAGS", "--no-such-flag")
    ended = cli("ns3", folder, LAYOUT, "--fading")
    assert ended.status == 1
    assert "compiling for ns-3 failed" in ended.stderr
    assert contents(folder) == before


def test_a_killed_build_leaves_nothing_running_and_the_next_command_clears_up(toolchain, folder, monkeypatch):
    cache, temporary = folder.with_name("cache"), folder.with_name("tmp")
    temporary.mkdir()
    monkeypatch.setenv("RSUPLAN_CACHE", str(cache))
    monkeypatch.setenv("TMPDIR", str(temporary))
    with subprocess.Popen([*RSUPLAN, "ns3", folder, LAYOUT]) as command:
        family = partial(psutil.Process(command.pid).children, recursive=True)
        try:
            wait_for(lambda: any(cache.glob("ns3/.partial-*/*")) and len(family()) > 2, 300)
            compiling = family()
        finally:
            command.kill()
    wait_for(lambda: not any(map(is_at_work, compiling)), seconds=2)
    assert len(list(folder.parent.rglob(".partial-*"))) == 2

    monkeypatch.setenv("CXXFLAGS", "--no-such-flag")  # which spares the test a whole build
    assert "compiling for ns-3 failed" in cli("ns3", folder, LAYOUT).stderr
    assert [*folder.parent.rglob(".partial-*"), *temporary.iterdir()] == []


@pytest.mark.parametrize("profile", ["", "-default", "-optimized"])
def test_the_libraries_of_ns3s_own_tests_are_not_linked(tmp_path, monkeypatch, profile):
    for name in (
        "include/ns3/wifi-module.h",
        *(f"lib/libns3.44-wifi{test}{profile}.so" for test in ("", "-test")),
    ):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    monkeypatch.setenv("RSUPLAN_NS3", str(tmp_path))
    monkeypatch.setenv("CXX", "true")
    linked = [word.rpartition("/")[2] for word in program.find_toolchain().command if word.endswith(".so")]
    assert (linked[0], linked[-1]) == (f"libns3.44-wifi{profile}.so", f"libns3.44-core{profile}.so")


def test_without_ns3_the_scenario_is_written(folder, monkeypatch):
    monkeypatch.delenv("RSUPLAN_NS3", raising=False)
    monkeypatch.setattr(program, "_SYSTEM_PREFIXES", ())
    monkeypatch.setattr(program, "_wheel", list)
    ended = cli("ns3", folder, LAYOUT)
    assert ended.status == 1
    assert "apt-get install libns3-dev" in ended.stderr
    assert "GPL" in ended.stderr
    written = set(contents(folder / "ns3" / LAYOUT))
    assert {"warning.cc", "README.md", "units.txt", "starts/4.ns_movements"} <= written
    assert "result.json" not in written


def test_a_missing_compiler_is_named(toolchain, folder, no_compiler):
    assert "no-such-compiler is not installed" in cli("ns3", folder, LAYOUT).stderr


def test_a_scenario_goes_stale_with_its_layout_and_edits_are_kept(folder, no_compiler):
    cli("ns3", folder, LAYOUT)
    source = folder / "ns3" / LAYOUT / "warning.cc"
    source.write_text("// mine")
    copy = shutil.copytree(source.parent, folder / "ns3/mine")
    ok("replay", folder, "--budget", "6,7", "--set", "replay.among_buildings=true")
    assert source.exists()
    ok("place", folder, "--cabled-cost", "5")
    assert not source.parent.exists()
    assert contents(folder / "kept") == {f"{LAYOUT}-1/warning.cc": b"// mine"}
    assert (copy / "units.txt").exists()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["../graph/frame"], f"Its layouts: {LAYOUT}."),
        ([LAYOUT, "--gain", "nan"], "--gain is nan"),
        ([LAYOUT, "--beacons", "-1"], "--beacons is -1"),
        ([LAYOUT, "--set", "delay.equipped_share=0"], "needs equipped vehicles"),
        ([LAYOUT, "--set", "map.grid=4"], "another map"),
    ],
)
def test_bad_input_is_refused(folder, arguments, words):
    assert words in cli("ns3", folder, *arguments).error
    assert not (folder / "ns3").exists()
