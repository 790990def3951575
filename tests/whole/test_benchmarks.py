"""The entry points of `make bench`, `delivery`, `counts` and `ns3`, on a tiny town in place of the real ones.

Targets are set for the real places, so no test here asks that one is met, and none looks at a time.
"""

import logging
import re
import runpy
from unittest import mock

import pytest

import rsuplan
from rsuplan.errors import RsuplanError
from rsuplan.ns3.program import find_toolchain
from tests.benchmarks import built, counts, cv2x, delivery, handover, ns3, radio, through
from tests.support.built_town import osm_town
from tests.support.maps import box_around, degrees
from tests.support.paths import needs_shared
from tests.support.rasters import write_raster

pytestmark = pytest.mark.slow

STUDY = """format_version = 1
map.file = "town.osm"
radio.model = "sight"
delay.equipped_share = 0.2
traffic = { demand = "local", trips_per_lane_km_h = 150, warmup_s = 40, duration_s = 120 }
placement = { effort = 0.01, time_limit_s = 1 }
replay = { starts = 4, training_seeds = 1 }
export.dpi = 50
"""


@pytest.fixture
def town(tmp_path, monkeypatch):
    """The folder of the only town that the benchmarks know."""
    (folder := tmp_path / "tiny").mkdir()
    osm_town().write(folder / "town.osm")
    (folder / "study.toml").write_text(STUDY)
    monkeypatch.setattr(cv2x, "PLACES", {"tiny": folder / "study.toml"})
    with mock.patch.dict(radio.TOWNS, {"tiny": folder}, clear=True):
        yield folder
    logging.getLogger("rsuplan").setLevel(logging.NOTSET)


def table_rows(text):
    """Return the cells of each row of the Markdown tables in a text, headers included."""
    lines = (line for line in text.splitlines() if line.startswith("|") and "---" not in line)
    return [[cell.strip() for cell in line[1:-1].split("|")] for line in lines]


def percentages(text):
    return [float(number) for number in re.findall(r"([\d.]+)%", text)]


@pytest.fixture
def bench(town, monkeypatch, capsys):
    """Return a function that runs `make bench` on some benchmarks, and gives what each row measured."""

    def run(*names):
        monkeypatch.setattr("sys.argv", ["benchmarks", *names])
        with pytest.raises(SystemExit) as ending:
            runpy.run_module("tests.benchmarks", run_name="__main__")
        header, *rows = table_rows(capsys.readouterr().out)
        assert header == ["What", "Target", "Measured", "Met"]
        missed = [met for *_, met in rows].count("**no**")
        assert ending.value.code == (f"Targets missed: {missed}." if missed else 0)
        return {what: measured for what, _, measured, _ in rows}

    return run


@needs_shared
def test_bench_judges_layouts_as_built(bench, town, monkeypatch):
    hill = write_raster(town / "hill.tif", lambda x_m, y_m: 100 + x_m / 50)
    monkeypatch.setattr(built, "SAN_FRANCISCO", town / "study.toml")
    monkeypatch.setattr(built, "NOB_HILL", {"radio.elevation": hill})
    rows = bench("built")
    judged = ["As built: tiny", "As built, planned with blocks: tiny", "As built: Nob Hill"]
    assert list(rows) == [*judged[:2], "Mean as built, footprints", "Mean as built, blocks", judged[2]]
    for what in judged:
        claimed, as_built, _ = percentages(rows[what])
        assert min(claimed, as_built) > 50
        assert rows[what].endswith(", 0 on a lane")
    assert percentages(rows["Mean as built, footprints"]) == [percentages(rows[judged[0]])[1]]


@needs_shared
def test_bench_judges_cv2x_and_counts_trips(bench):
    rows = bench("cv2x", "trips", "trips_time")
    assert "The replay with trips, against without: tiny" in rows
    claimed, as_built, *_ = percentages(rows["cv2x as built: tiny"])
    assert min(claimed, as_built) > 50
    assert percentages(rows["cv2x as built: the mean"]) == [as_built]
    met, by_shapely, *_ = percentages(rows["Trips met at $150,000: tiny"])
    assert met > 50
    assert by_shapely == pytest.approx(met, abs=1)


@needs_shared
def test_bench_sets_search_beside_longer_searches_and_phases(bench, monkeypatch):
    def run_briefly(*target, settings, run=rsuplan.run, **more):
        effort = 0.01 * settings.get("placement.effort", 1)
        return run(*target, settings=settings | {"placement.effort": effort}, **more)

    monkeypatch.setattr(rsuplan, "run", run_briefly)
    rows = bench("field_search", "cv2x_search", "phases")
    assert list(rows) == [
        "search at the kerb: tiny",
        "search under cv2x: tiny",
        "Phases 15, 25, 45: tiny, sight",
        "Phases 15, 25, 45: tiny, disc",
    ]
    assert all(90 <= percentages(measured)[0] <= 110 for measured in rows.values())


@needs_shared
def test_bench_scores_the_radio_rules_against_rays(bench, town):
    readings = {(200, 0): "yes", (0, 200): "yes", (200, 200): "no"}  # the last lies behind a building
    rows = [
        "{},{},{},{},{}".format(*degrees((0, 0)), *degrees(place), heard) for place, heard in readings.items()
    ]
    (town / "rays.csv").write_text("\n".join(["sender_lon,sender_lat,lon,lat,heard", *rows]))
    assert bench("rays") == {"F1 against ray tracing: tiny": "footprints 1.000, blocks 1.000, disc 0.800"}


def test_bench_hands_a_plan_over(bench, monkeypatch):
    tiny = {"map.grid": 3, "traffic.trips_per_lane_km_h": 90, "traffic.duration_s": 60, "export.dpi": 50}
    monkeypatch.setattr(handover, "SETTINGS", handover.SETTINGS | tiny | {"replay.starts": 4})
    planned, evaluated = bench("handover")
    units = re.fullmatch(r"Handing over ([1-9]) units as planned", planned)[1]
    assert evaluated.startswith(f"Handing over {units} units as evaluated")


def test_delivery_judges_every_plan_by_three_rules(town, tmp_path, capsys):
    delivery.main(tmp_path / "scratch")
    printed = capsys.readouterr().out
    rows = table_rows(printed)
    titles = ["By the disc", "By sight, with the footprints", "By Veins's wall loss"]
    assert rows[::3] == [[title, *delivery.PLANS] for title in titles]
    for (name, *cells), mean in zip(rows[1::3], rows[2::3], strict=True):
        assert [name, *mean] == ["Tiny", "Mean", *(cell.split()[0] for cell in cells)]
    disc, sight, wall_loss = ([float(cell) for cell in mean[1:]] for mean in rows[2::3])
    assert disc[0] == 100
    assert 0 < max(sight[0], wall_loss[0]) < min(sight[3], wall_loss[3])  # the disc's plan ignores the walls
    assert float(re.search(r"to a footprint: tiny (\S+) m", printed)[1]) >= 1


def test_counts_scores_fitted_and_estimated_traffic(town, monkeypatch, capsys):
    places = [(100, 200), (300, 400), (200, 300), (400, 500)]
    rows = ["{},{},{}".format(*degrees(place), 3000 + 300 * at) for at, place in enumerate(places)]
    (daily := town / "counts.csv").write_text("\n".join(["lon,lat,aadt", *rows]))
    area = {"map.file": town / "town.osm", "traffic.warmup_s": 40, "traffic.duration_s": 150}
    box = ",".join(map(str, box_around(-50, -50, 650, 650)))
    for module, values in {
        counts: {"SHARED": town, "DOWNTOWN": area, "DAILY": counts.DAILY | {"traffic.counts": daily}},
        through: {
            "WASHINGTON": town / "town.osm",
            "COUNTS": daily,
            "THROUGH": through.THROUGH | through.SHORT,
            "BOXES": {"Tiny": box},
            "SET_ASIDE": {},
            "DOWNTOWN": {},
        },
    }.items():
        for name, value in values.items():
            monkeypatch.setattr(module, name, value)
    monkeypatch.setattr("sys.argv", ["counts", "held-out", "profiles", "no-counts", "folds"])
    counts.main()
    printed = capsys.readouterr().out
    assert re.search(r"fitted: 3 counts: GEH under 5 at \d+%, within a factor of 2 at 100%", printed)
    assert re.search(r"held_out: 1 counts", printed)
    assert re.findall(r"(\w+), [\d.]+% an hour: 4 counts", printed) == ["light", "normal", "peak"]
    assert "Tiny: 4 counts, rank correlation" in printed
    assert re.search(r"Tiny: \d+% of 4 within a factor of 2, 0 jams", printed)


def test_ns3_plays_a_plan_beside_the_replay(town, tmp_path, capsys):
    try:
        find_toolchain()
    except RsuplanError as error:
        pytest.skip(str(error))
    ns3.main(tmp_path / "runs", ["cv2x", "--set", "replay.starts=2"])
    header, row = table_rows(capsys.readouterr().out)
    cells = dict(zip(header, row, strict=True))
    assert row[:4] == ["tiny", "cv2x", "as planned", "2"]
    replayed, played = float(cells["Replay"]), float(cells["ns-3"])
    assert min(replayed, played) > 50
    assert float(cells["Difference"]) == pytest.approx(played - replayed, abs=0.15)
