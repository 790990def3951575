import numpy as np
import pytest
import shapely

from rsuplan.files.columns import LATITUDE, LONGITUDE, NO_VALUE, find_column, missing_column, unused_columns
from rsuplan.files.features import read_features
from rsuplan.files.frame import Frame
from rsuplan.survey import read_readings
from rsuplan.traces.files import read_rows

FRAME = Frame("+proj=utm +zone=15 +datum=WGS84", (0, 0), (0, 0, 1, 1))
EVERYWHERE_M = np.array([[-1e8, -1e8], [1e8, 1e8]])


@pytest.mark.parametrize("name", ["Cabled Cost", "cabledCost", "CABLED-COST ($)", "cabled cost [in EUR]"])
def test_spelling_and_a_currency_do_not_matter(name):
    assert find_column(["id", name], ["price", "cabled_cost"]) == name


def test_a_unit_does_matter():
    assert find_column(["Speed (mph)", "Cost (1000 USD)"], ["speed", "speed_km_h", "cost"]) is None
    assert find_column(["Speed (km/h)"], ["speed", "speed_km_h"]) == "Speed (km/h)"


def test_a_missing_column_lists_what_would_do_and_what_is_there():
    error = missing_column("a.csv", ["id", "count"], ["aadt", "veh_h"])
    assert str(error) == 'a.csv has no column "aadt" or "veh_h". It has: id, count.'


def test_only_unused_columns_that_look_meant_for_us_are_named():
    rule = {"used": ["cost"], "like": "cost", "names": ["cost"]}
    assert unused_columns("a.csv", ["id", "cost"], **rule) is None
    assert 'the column "PoleCost" is not used' in unused_columns("a.csv", ["cost", "PoleCost"], **rule)


@pytest.mark.parametrize(
    ("lon", "lat"), [*((name, "lat") for name in LONGITUDE), *(("lon", name) for name in LATITUDE[1:])]
)
def test_places_drive_tests_and_traces_know_the_same_names_for_degrees(tmp_path, lon, lat):
    path = tmp_path / "t.csv"
    path.write_text(f"time,id,heard,sender_{lon},sender_{lat},{lon},{lat}\n0,a,yes,-95.5,29.6,-95.4,29.7\n")
    place_m = FRAME.from_map(np.array([[-95.4, 29.7]]))
    places = read_features(path, FRAME, id_column="site_id")
    assert shapely.get_coordinates(places.shapes) == pytest.approx(place_m)
    assert read_readings(path, FRAME, EVERYWHERE_M).receivers_m == pytest.approx(place_m)
    assert next(read_rows(path))[["x", "y"]].to_numpy().tolist() == [[-95.4, 29.7]]


@pytest.mark.parametrize("word", sorted(NO_VALUE))
def test_places_drive_tests_and_traces_skip_the_same_words_for_no_position(tmp_path, word):
    path = tmp_path / "t.csv"
    rows = f"0,a,yes,0,0,{word.upper()},{word}\n1,a,yes,0,0,3,4\n"
    path.write_text("time,id,heard,sender_x_m,sender_y_m,x_m,y_m\n" + rows)
    assert read_features(path, FRAME, id_column="site_id").numbers.tolist() == [2]
    assert read_readings(path, FRAME, EVERYWHERE_M).usable.tolist() == [False, True]
    assert next(read_rows(path))["x"].isna().tolist() == [True, False]
