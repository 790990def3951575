import pytest

from rsuplan.files.tables import find_column, missing_column, unused_columns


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
