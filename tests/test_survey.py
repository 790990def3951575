import numpy as np
import pytest

import rsuplan
from rsuplan.files.frame import Frame
from rsuplan.progress import collect_warnings
from rsuplan.survey import best_fit, read_readings, warn_of_weak_evidence
from tests.support.built_town import osm_town
from tests.support.maps import degrees
from tests.support.runs import cli, contents, ok, properties, read_csv, read_json

# From the crossing at (200, 200): along a street, and behind the corner of a block.
READINGS = [
    ((350, 200), "yes", ""),
    ((480, 200), "Yes", "cabled"),
    ((590, 200), "no", ""),
    ((250, 250), "yes", ""),
    ((330, 330), "no", ""),
    ((200, 450), "1", "wireless"),
    ((200, 550), "0", "wireless"),
]


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("survey")
    settings = {"radio.model": "sight", "radio.cabled_range_m": 400}
    return rsuplan.run(
        osm_town().write(folder / "town.osm"), out=folder / "run", settings=settings, until="graph"
    ).folder


def write_drive(path, readings=READINGS, extra=""):
    rows = [
        ",".join(map(str, (*degrees((200, 200)), *degrees(place), heard, kind)))
        for place, heard, kind in readings
    ]
    path.write_text("\n".join(["sender_lon,sender_lat,lon,lat,heard,kind", *rows, extra]))
    return path


def test_rows_come_back_in_order_with_predictions_and_the_run_is_untouched(run, tmp_path):
    before = contents(run)
    drive = write_drive(tmp_path / "drive.1.csv", extra="-95.43,29.72,,,yes,\n-95.43,29.72,0,0,no,")
    ended = ok("survey", run, drive)
    rows = read_csv(run / "survey/drive.1.csv")
    assert [row.pop("predicted") for row in rows] == ["yes", "yes", "yes", "no", "no", "yes", "no", "", ""]
    assert rows == read_csv(drive)
    assert ended.stderr.count("graph: up to date") == 1
    assert "lack a position" in ended.stderr
    assert "lie off the map" in ended.stderr
    assert "agreement  71.4%" in ended.stdout

    figures = read_json(run / "survey/drive.1.json")
    assert figures["agreement"] == {
        "share": 0.7143,
        "f1": 0.75,
        "heard_unpredicted": 1,
        "predicted_unheard": 1,
    }
    fit = figures["best_fit"]["cabled"]["sight"]
    assert (fit["range_m"], fit["blocked_range_m"]) == pytest.approx((280, 71), abs=1.5)
    assert (fit["agreement"]["share"], figures["best_fit"]["cabled"]["disc"]["agreement"]["share"]) == (
        1,
        0.8,
    )
    assert [(own["row"], own["clear"]) for own in properties(run / "survey/drive.1.geojson")] == [
        (3, True),
        (4, False),
    ]
    assert (run / "survey/drive.1.png").stat().st_size > 10_000
    assert {name: data for name, data in contents(run).items() if not name.startswith("survey/")} == before


def test_predictions_follow_the_studys_own_model(run, tmp_path):
    ok("survey", run, write_drive(tmp_path / "disc.csv"), "--radio", "disc", "--cabled-range", "200")
    predicted = [row["predicted"] for row in read_csv(run / "survey/disc.csv")]
    assert predicted == ["yes", "no", "no", "yes", "yes", "yes", "no"]


def test_a_map_with_no_georeference_takes_metres(tmp_path):
    (tmp_path / "grid.toml").write_text("[map]\ngrid = 3")
    (tmp_path / "m.csv").write_text("sender_x_m,sender_y_m,x_m,y_m,heard\n0,0,500,0,yes\n0,0,500,500,no")
    ok("survey", tmp_path / "grid.toml", tmp_path / "m.csv", "--radio", "sight", "--out", tmp_path / "run")
    assert [row["predicted"] for row in read_csv(tmp_path / "run/survey/m.csv")] == ["yes", "no"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("lon,lat,heard\n1,2,yes", "sender_lon"),
        ("sender_lon,sender_lat,lon,lat,heard\n29.72,-95.43,29.72,-95.43,yes", "longitude comes before"),
        ("sender_lon,sender_lat,lon,lat,heard\n-95.43,29.72,-95.43,29.721,-87", 'line 2: heard "-87"'),
    ],
)
def test_a_file_that_cannot_be_used_is_refused(run, tmp_path, text, words):
    (tmp_path / "bad.csv").write_text(text)
    assert words in cli("survey", run, tmp_path / "bad.csv").error


@pytest.mark.parametrize("seed", range(10))
def test_no_other_ranges_agree_better(seed):
    rng = np.random.default_rng(seed)
    distances_m, clear = rng.integers(1, 30, 60).astype(float), rng.random(60) < 0.5
    heard = rng.random(60) * rng.choice([15, 40], 2)[clear * 1] > distances_m
    pairs = [(far, near) for far in range(31) for near in range(far + 1)]
    best = max(((distances_m <= np.where(clear, *pair)) == heard).mean() for pair in pairs)
    assert best_fit(distances_m, clear, heard).agreement.share == round(best, 4)


@pytest.mark.parametrize(
    ("sender_x_m", "results", "expected"),
    [
        (0, "yes no", []),
        (0, "yes yes", ["a range can never be found too long"]),
        (0, "no no", ["a range can never be found too short"]),
        (-15, "yes no", ["the sender stands inside a building in 2 of 2 rows"]),
    ],
)
def test_a_drive_that_cannot_bear_out_a_range_is_warned_of(tmp_path, sender_x_m, results, expected):
    rows = [f"{sender_x_m},0,{x_m},0,{heard}" for x_m, heard in zip((50, 90), results.split(), strict=True)]
    (tmp_path / "drive.csv").write_text("\n".join(["sender_x_m,sender_y_m,x_m,y_m,heard", *rows]))
    bounds_m = np.array([[-100, -100], [100, 100]])
    readings = read_readings(tmp_path / "drive.csv", Frame(None, (0, 0), (0, 0, 99, 99)), bounds_m)
    with collect_warnings() as warnings:
        warn_of_weak_evidence(readings, indoors=lambda points_m: points_m[:, 0] < -10)
    assert len(warnings) == len(expected)
    assert all(words in warning for words, warning in zip(expected, warnings, strict=True))
