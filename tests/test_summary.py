from dataclasses import replace

import pytest

from rsuplan.presentation.headline import (
    Basis,
    Headline,
    headline,
    spending_steps,
    what_it_leans_on,
    why_alike,
)
from rsuplan.presentation.summary import better_deliveries
from rsuplan.settings.overrides import make_study
from rsuplan.settings.values import money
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


def test_coverage_leads_on_request_and_the_replay_comes_second():
    lead = headline(layout_of(), {"delivery": 0.999}, Basis(leading="coverage"))
    assert (lead.words, lead.second.words) == ("50.0% of segments covered", "99.9% of vehicles warned")


@pytest.mark.parametrize(
    ("deliveries", "covered", "budgets", "cause"),
    [
        ((0.999, 0.998), (2, 5), (14, 14), "export.headline=coverage"),
        ((1, 1), (6, 6), (14, 20), "Give a smaller --budget"),
        ((0, 0.001), (0, 0), (14, 14), "no layout reaches much"),
        ((0.5, 0.5), (3, 3), (14, 20), "more money adds nothing"),
        ((0.5, 0.5), (3, 3), (14, 14), None),
        ((0.99, 0.97), (2, 5), (14, 14), None),
    ],
)
def test_a_headline_that_cannot_tell_layouts_apart_says_why(deliveries, covered, budgets, cause):
    layouts = [
        layout_of(f"s{at} cabled", algorithm=name, covered=covered[at], budget=budgets[at])
        for at, name in enumerate(("gain", "search"))
    ]
    leads = {
        each.name: headline(each, {"delivery": deliveries[at]}, Basis()) for at, each in enumerate(layouts)
    }
    words = why_alike(layouts, leads, make_study({}, {}))
    assert cause in words if cause else words == ""


@pytest.mark.parametrize(
    ("direct", "range_m", "words"),
    [
        (0.46, 1000, "This leans on vehicles relaying (50 points) and a longer range than was measured."),
        (0.46, 375, "This leans on vehicles relaying (50 points)."),
        (0.95, 376, "This leans on a longer range than was measured in towns."),
        (0.95, 375, ""),
    ],
)
def test_what_a_headline_leans_on(direct, range_m, words):
    study = make_study({}, {"radio.cabled_range_m": range_m})
    assert what_it_leans_on([{"delivery": 0.96, "delivery_direct": direct}], study) == words


def test_a_currencys_sign_goes_first_and_its_letters_last():
    written = [money(1500, currency) for currency in (None, "$", "R$", "€", "EUR", "kr.")]
    assert written == ["1,500", "$1,500", "R$1,500", "€1,500", "1,500 EUR", "1,500 kr."]
