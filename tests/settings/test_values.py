import pytest

from rsuplan import InputError
from rsuplan.settings.overrides import make_study


def budgets(value):
    return make_study({}, {"placement.budgets": value}).placement.budgets


def test_budgets_are_money_as_people_type_it():
    assert budgets("$250000, 300k,1 000 000,1.125,100,200") == (250_000, 300_000, 1_000_000, 1.125, 100, 200)


@pytest.mark.parametrize(
    ("value", "hint"),
    [
        ("250,000", "write 250000"),
        ("full,1,250,000", "write 1250000"),
        ("100,000,200,000", "write 100000"),
        (["112,500"], "write 112500"),
        ("45.000", "Write 45000 with no thousands separator, or 45"),
    ],
)
def test_a_budget_with_a_thousands_separator_is_refused_with_its_own_figure(value, hint):
    with pytest.raises(InputError, match=rf"{hint}\.$"):
        budgets(value)
