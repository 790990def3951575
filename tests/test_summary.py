import pytest

from rsuplan.presentation.summary import better_deliveries
from tests.export.town import layout_of


def remark(lead_low, *, budget=14, rival_cost=11):
    best = layout_of(algorithm="search", budget=budget, value=5)
    rival = layout_of(algorithm="utility", budget=budget, cost=rival_cost)
    leads = {"algorithm": "utility", "lead": 0.054, "lead_low": lead_low, "lead_high": 0.084}
    return list(better_deliveries([rival, best], {rival.name: leads, best.name: {"lead_low": 0.0}}).values())


def test_a_clear_lead_is_named_with_the_option_that_places_for_it():
    (sentence,) = remark(0.024)
    assert sentence.startswith("At budget 14, utility delivers 5.4 points more (2.4 to 8.4) than search.")
    assert sentence.endswith("--objective vehicles")


@pytest.mark.parametrize("lead_low", [-0.001, None])
def test_a_lead_that_may_be_luck_is_not(lead_low):
    assert remark(lead_low) == []


def test_nor_is_a_full_cover_that_costs_more():
    assert (len(remark(0.024, budget=None)), remark(0.024, budget=None, rival_cost=12)) == (1, [])
