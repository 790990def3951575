from dataclasses import replace

import pytest

from rsuplan.presentation.headline import Basis, Headline, headline, spending_steps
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


@pytest.mark.parametrize(
    ("objective", "replayed", "among", "words"),
    [
        ("length", None, "", "83.3% of road length covered"),
        ("vehicles_reached", None, "", "50.0% of segments covered"),
        ("vehicles_reached", {"delivery": 0.7, "delivery_sight": 0.7}, "", "70.0% of vehicles warned"),
        (
            "segments",
            {"delivery": 0.7, "delivery_sight": 0.2},
            "buildings",
            "70.0% of vehicles warned (20.0% among buildings)",
        ),
    ],
)
def test_the_headline_is_never_of_the_training_traffic_nor_silent_on_buildings(
    objective, replayed, among, words
):
    layout = replace(layout_of(value=5), objective=objective)
    assert headline(layout, replayed, Basis(rechecked_among=among)).words == words


def test_each_step_is_from_the_next_cheaper_layout():
    cases = [(30, 30, 0.75), (10, 10, 0.5), (22, 20, 0.8), (20, 20, 0.7)]
    layouts = [layout_of(algorithm="gain", budget=budget, cost=cost) for budget, cost, _ in cases]
    headlines = {f"gain-b{budget}": Headline(share, "segments") for budget, _, share in cases}
    steps = spending_steps(layouts, headlines)
    assert [(step.cheaper.name, name, step.buys, step.point_cost) for name, step in steps.items()] == [
        ("gain-b10", "gain-b22", "+30.0 points for 10 more", "0.33"),
        ("gain-b22", "gain-b30", "-5.0 points for 10 more", ""),
    ]
