import re

import pytest

from rsuplan.errors import InputError
from rsuplan.settings.overrides import make_study
from rsuplan.settings.saved import study_text
from rsuplan.settings.toml import read_settings


def test_a_swapped_box_names_the_order():
    typed = "29.70,-95.45,29.73,-95.42"
    with pytest.raises(InputError) as caught:
        make_study({}, {"map.bbox": typed}, options={"map.bbox": f"--bbox {typed}"})
    assert str(caught.value) == f"--bbox {typed} has latitude -95.45. The order is west,south,east,north."


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"bbox": [48.42, 48.40, 15.62, 15.59]}, "not west of east"),
        ({"bbox": [15.59, 48.42, 15.62, 48.40]}, "not south of north"),
        ({"bbox": [1, 2, 1, 3]}, "not west of east"),
        ({"bbox": [200, 2, 201, 3]}, "longitude 200"),
        ({"bbox": [1, 2, 3]}, "wrong number of values"),
        ({"bbox": "1,2,nan,3"}, "finite"),
        ({"centre": [29.7, -95.4]}, "latitude -95.4. The order is longitude,latitude"),
        ({"centre": [1, 2], "size_m": -5}, "greater than 0"),
        ({"centre": [1, 2], "size_m": "5000 km"}, "less than"),
        ({"county": "Harris"}, '"Harris", which is not a FIPS code'),
        ({"county": "6075"}, '"06075"'),
        ({"county": 201}, "not a FIPS code"),
        ({"county": "../48201"}, "not a FIPS code"),
        ({"county": "09001", "year": 2024}, "planning regions, 09110 to 09190"),
        ({"county": "48201", "year": 2006}, "2010"),
        ({"county": "48201", "file": "a.osm"}, "sets both file and county"),
        ({"bbox": [1, 2, 3, 4], "place": "Krems"}, "sets both bbox and place"),
        ({"grid": 6, "bbox": [1, 2, 3, 4]}, "cannot be clipped"),
        ({"grid": 100_000}, "300"),
        ({"place": "  "}, "blank"),
    ],
)
def test_bad_map_settings_are_explained(settings, words):
    with pytest.raises(InputError, match=re.escape(words)):
        make_study({"map": settings}, {})


@pytest.mark.parametrize(
    ("given", "codes"),
    [
        (48201, ("48201",)),
        (6075, ("06075",)),
        ("48201, 48157,48201", ("48201", "48157")),
        (["09110"], ("09110",)),
    ],
)
def test_county_codes_become_five_digits(given, codes):
    assert make_study({"map": {"county": given}}, {}).map.county == codes


def test_old_connecticut_counties_hold_for_old_years():
    assert make_study({"map": {"county": "09001", "year": 2020}}, {}).map.county == ("09001",)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"S1499": {"lanes": 1}}, 'no road type "S1499"'),
        ({"S1400": 50}, "speed_km_h = 50"),
        ({"S1400": {"speed": 50}}, "speed_km_h = 50"),
        ({"S1400": {"lanes": 0}}, "road_types.S1400.lanes"),
        ({"S1400": {"speed_km_h": float("inf")}}, "finite"),
    ],
)
def test_bad_road_types_are_explained(table, words):
    with pytest.raises(InputError, match=re.escape(words)):
        make_study({"network": {"road_types": table}}, {})


def test_road_types_survive_the_saved_study(tmp_path):
    study = make_study({"map": {"grid": 2}}, {"network.road_types.s1400.speed_km_h": "30"})
    (tmp_path / "study.toml").write_text(study_text(study))
    assert study.network.road_types["S1400"].speed_km_h == 30
    assert make_study(read_settings(tmp_path / "study.toml"), {}) == study


def test_an_option_changes_one_figure_of_a_road_type_in_any_case():
    saved = {"network": {"road_types": {"S1400": {"lanes": 2, "speed_km_h": 20}}}}
    row = make_study(saved, {"network.road_types.s1400.speed_km_h": "30"}).network.road_types["S1400"]
    assert (row.lanes, row.speed_km_h) == (2, 30)
