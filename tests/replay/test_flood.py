"""Traces written out step by step, with known answers. Vehicles have a range of 100 m, and units of 50 m."""

import math
from collections import Counter
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pandas as pd
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from rsuplan import InputError
from rsuplan.graph.saved import SavedGraph
from rsuplan.model.flood import Equipment, Snapshot, windows
from rsuplan.model.obstacles import index_obstacles
from rsuplan.model.radio import Radio
from rsuplan.placement.training import Training
from rsuplan.replay.delivery import Delivery, replay
from rsuplan.replay.map_notes import MOST_FRAMES, MapNotes
from rsuplan.settings.overrides import make_study
from tests.support.tracks import write_trace

ORIGIN = np.zeros((1, 2))
RADIO = Radio((120, 50), vehicle_range_m=100)
ONE_UNIT = [(np.array([0]), np.array([1]))]


def study_with(bound_s, **overrides):
    return make_study({}, {"delay.bound_s": bound_s} | overrides)


def curve(folder, tracks, **overrides):
    steps = max(map(len, tracks.values()))
    return (
        replay(write_trace(folder, tracks), ORIGIN, ONE_UNIT, RADIO, study_with(steps - 1, **overrides))
        .curve[0]
        .tolist()
    )


def cover_sets(folder, xy_m, study):
    graph = SavedGraph(None, pd.DataFrame(xy_m, columns=["x_m", "y_m"]), None)
    return Training(folder, graph, np.ones(len(xy_m), bool), RADIO, study).flooded()


def hashed(names):
    return pd.util.hash_array(np.array(names, object))


def test_a_carrier_takes_the_message_to_a_vehicle_out_of_range(tmp_path):
    assert curve(tmp_path, {"carrier": [0, 200, 400], "parked": [500] * 3}) == [0.5, 0.5, 1]


def test_a_convoy_has_it_at_once_by_any_number_of_hops(tmp_path):
    assert curve(tmp_path, {f"car{n}": [50 + 100 * n] * 2 for n in range(6)}) == [1, 1]


def test_a_gap_stops_it(tmp_path):
    tracks = {name: [x] * 2 for name, x in zip("abcd", (50, 150, 250.01, 300), strict=True)}
    assert curve(tmp_path, tracks) == [0.5, 0.5]


def test_a_vehicle_that_leaves_is_not_counted_but_still_relays(tmp_path):
    tracks = {"leaves": [0, 450, None], "told": [500] * 3, "far": [900] * 3, "late": [None, 0, 0]}
    assert curve(tmp_path, tracks) == [0, 0.5, 0.5]


def test_the_message_does_not_travel_back_in_time(tmp_path):
    assert curve(tmp_path, {"a": [450, 200, 0], "b": [500] * 3}) == [0, 0, 0.5]


def test_an_unequipped_vehicle_neither_relays_nor_counts(tmp_path):
    names = [f"car{n}" for n in range(20)]
    equipped = Equipment(0.5, seed=1).equipped(hashed(names))
    (first, last, *_), (relay, *_) = np.array(names)[equipped], np.array(names)[~equipped]
    tracks = {str(first): [0] * 2, str(relay): [90] * 2, str(last): [180] * 2}
    assert curve(tmp_path, tracks) == [1, 1]
    assert curve(tmp_path, tracks, **{"delay.equipped_share": 0.5}) == [0.5, 0.5]


def test_equipment_is_seeded_stable_and_nested():
    vehicles = hashed([str(n) for n in range(20_000)])
    few, many = (Equipment(share, seed=1).equipped(vehicles) for share in (0.05, 0.2))
    assert (few.mean(), many.mean()) == pytest.approx((0.05, 0.2), abs=0.01)
    assert many[few].all()
    assert Equipment(0.2, seed=1).equipped(vehicles[::-1]).tolist() == many[::-1].tolist()
    for other in (Equipment(0.2, seed=2), Equipment(0.2, seed=1, draw=1)):
        assert other.equipped(vehicles)[many].mean() == pytest.approx(0.2, abs=0.03)


def test_redrawing_evens_out_the_luck_of_who_is_equipped(tmp_path):
    # Five of ten parked vehicles are in range, and none hears another.
    tracks = {f"near{n}": [(0, n)] * 400 for n in range(5)} | {
        f"far{n}": [900 * (n + 1)] * 400 for n in range(5)
    }
    write_trace(tmp_path, tracks)

    def deliveries(redraw):
        given = {"delay.equipped_share": 0.4, "replay.starts": 200, "replay.redraw": redraw}
        studies = (study_with(1, seed=seed, **given) for seed in range(4))
        return [replay(tmp_path, ORIGIN, ONE_UNIT, RADIO, study).figures(0)["delivery"] for study in studies]

    assert deliveries(True) == pytest.approx([0.5] * 4, abs=0.05)
    assert np.ptp(deliveries(False)) > 0.2


@pytest.mark.parametrize(("redraw", "most"), [(False, 1), (True, 2)])
def test_a_window_keeps_its_equipment_and_shares_steps_with_those_that_overlap_it(redraw, most):
    vehicles, prepared = hashed([str(n) for n in range(100)]), Counter()

    def prepare(snapshot):
        prepared[snapshot.step] += 1
        return tuple(snapshot.vehicles)

    steps = (Snapshot(step, vehicles, np.zeros((100, 2))) for step in range(20))
    played = list(windows(steps, range(16), 5, Equipment(0.5, 1, redraw=redraw), prepare))
    assert [len(set(window)) for window in played] == [1] * 16
    assert len({window[0] for window in played}) == (4 if redraw else 1)
    assert max(prepared.values()) == most


def test_figures_over_start_times_and_where_vehicles_were_missed(tmp_path):
    # Windows of two steps, 5 s apart: `b` is in range at steps 0 and 1, so two of four starts reach it.
    write_trace(
        tmp_path, {"a": [(0, 0)] * 5, "b": [(0, 10), (0, 10), (0, 510), (0, 520), (0, 530)]}, period_s=5
    )
    delivery = replay(tmp_path, ORIGIN, ONE_UNIT, RADIO, study_with(7))
    assert delivery.shares[:, 0].tolist() == [1, 1, 0.5, 0.5]
    assert delivery.curve.index.tolist() == [0, 5]
    figures = delivery.figures(0)
    assert (figures["delivery"], figures["delivery_p5"], figures["ci_high"]) == (0.75, 0.5, 1)
    assert figures["ci_low"] == 0.1979  # Wilson's, for two vehicles
    students = replace(delivery, different_vehicles=100).figures(0)["ci_low"]
    assert students == pytest.approx(0.75 - 3.1824 * 0.28868 / 2, abs=1e-4)  # 3 degrees of freedom
    missed = delivery.places[delivery.places[0] > 0]
    assert missed[["passed", "x_m", "y_m", 0]].to_numpy().tolist() == [[3, 0, 520, 2]]


@pytest.mark.parametrize(
    ("tracks", "message"),
    [
        ({"a": [0, 0]}, "less than the bound"),
        ({"a": [0, 0, None], "b": [None, 0, 0]}, "no equipped vehicle stays"),
    ],
)
def test_a_trace_that_cannot_judge_is_refused(tmp_path, tracks, message):
    with pytest.raises(InputError, match=message):
        replay(write_trace(tmp_path, tracks), ORIGIN, ONE_UNIT, RADIO, study_with(2))


def test_a_quiet_map_is_replayed_even_if_the_first_draw_equips_nobody(tmp_path):
    names = np.array([f"v{number}" for number in range(20)])
    unlucky = names[~Equipment(0.5, 1).equipped(hashed(names))][:4]
    assert len(unlucky) == 4
    assert curve(tmp_path, {name: [0, 0] for name in unlucky}, **{"delay.equipped_share": 0.5}) == [1, 1]


def plain_replay(tracks, units, start, length):
    """The rules again, one vehicle at a time. Returns how many are reached, and how many count."""
    informed = set()
    for step in range(start, start + length):
        here = {name: track[step] for name, track in tracks.items() if track[step] is not None}
        informed |= {
            name for name, at in here.items() for unit, reach in units if math.dist(at, unit) <= reach
        }
        for _, (a, b) in product(here, product(here, here)):
            if a in informed and math.dist(here[a], here[b]) <= 100:
                informed.add(b)
    staying = {name for name, track in tracks.items() if None not in track[start : start + length]}
    return len(staying & informed), len(staying)


PLACES = st.tuples(st.integers(0, 40), st.integers(0, 10)).map(lambda at: (at[0] * 10, at[1] * 10))


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    tracks=st.lists(st.lists(PLACES | PLACES | st.none(), min_size=6, max_size=6), min_size=1, max_size=7),
    sites=st.lists(PLACES, min_size=1, max_size=40),
    length=st.integers(1, 4),
    data=st.data(),
)
def test_cover_sets_and_the_forward_replay_agree(tmp_path_factory, tracks, sites, length, data):
    tracks = {f"car{n}": track for n, track in enumerate(tracks)}
    tracks["stays"] = data.draw(st.lists(PLACES, min_size=6, max_size=6))
    chosen = data.draw(st.dictionaries(st.integers(0, len(sites) - 1), st.integers(0, 1), max_size=4))
    counts = [
        plain_replay(tracks, [(sites[site], (120, 50)[kind]) for site, kind in chosen.items()], start, length)
        for start in range(7 - length)
    ]
    folder, study, xy_m = (
        write_trace(tmp_path_factory.mktemp("trace"), tracks),
        study_with(length - 1),
        np.array(sites, float),
    )

    delivery = replay(
        folder, xy_m, [(np.array(list(chosen), int), np.array(list(chosen.values()), int))], RADIO, study
    )
    assert delivery.shares[:, 0].tolist() == [reached / staying for reached, staying in counts if staying]
    covers = cover_sets(folder, xy_m, study)
    elements = {element for site, kind in chosen.items() for element in covers.row(kind * len(sites) + site)}
    assert (covers.weights[list(elements)].sum(), covers.weights.sum()) == tuple(
        map(sum, zip(*counts, strict=True))
    )


def test_vehicles_that_the_same_units_reach_are_one_element(tmp_path):
    write_trace(tmp_path, {"a": [0] * 3, "b": [10] * 3, "far": [900] * 3})
    assert sorted(cover_sets(tmp_path, ORIGIN, study_with(1)).weights) == [2, 4]


def test_a_start_weighs_as_much_as_its_vehicles(tmp_path):
    tracks = {"lone": [900, 900, None, None]} | {f"car{n}": [None, None, 0, 0] for n in range(39)}
    figures = replay(write_trace(tmp_path, tracks), ORIGIN, ONE_UNIT, RADIO, study_with(1)).figures(0)
    assert (figures["starts"], figures["delivery"], figures["delivery_p5"]) == (2, 39 / 40, 1)


def test_too_many_pairs_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("rsuplan.model.problem.MAX_ENTRIES", 1)
    with pytest.raises(InputError, match=r"fewer \[replay\] starts"):
        cover_sets(write_trace(tmp_path, {"a": [0] * 2, "b": [900] * 2}), ORIGIN, study_with(1))


def test_a_building_stops_units_and_vehicles_alike(tmp_path):
    tracks = {"open": [(45, 0)] * 2, "behind": [(-45, 0)] * 2, "close": [(0, 20)] * 2, "on": [(140, 0)] * 2}
    tracks["round the corner"] = [(140, 60)] * 2
    walls = [
        shapely.box(-30, -9, -20, 9),
        shapely.box(-5, 8, 5, 12),
        shapely.box(80, 20, 160, 30),
        shapely.box(-30, 8, 0, 12),
    ]
    write_trace(tmp_path, tracks)
    radios = RADIO, replace(RADIO, obstacles=index_obstacles(walls))
    assert [replay(tmp_path, ORIGIN, ONE_UNIT, own, study_with(1)).shares[0, 0] for own in radios] == [1, 0.6]


def watched(folder, tracks, bound_s):
    """Replay over three roads in a row: up to x = 100, up to 300, and up to 1000."""
    watch = MapNotes(shapely.linestrings([[(a, 0), (b, 0)] for a, b in pairwise((0, 100, 300, 1000))]), 1)
    replay(write_trace(folder, tracks), ORIGIN, ONE_UNIT, RADIO, study_with(bound_s), observers=[watch])
    return watch


def test_a_vehicle_is_shared_among_its_roads_and_can_be_played(tmp_path):
    tracks = {"comes": [200, 20], "far": [900, 950], "near": [250, 280], "leaves": [10, None]}
    watch = watched(tmp_path, tracks, 1)
    assert watch.vehicles.tolist() == [0.5, 1.5, 1]
    assert watch.warned_shares[:, 0].tolist() == [1, 0.333, 0]
    start = watch.typical_start(["mine"])
    own = start["layouts"]["mine"]
    assert (start["vehicles"], start["elapsed_s"], own["shares"]) == (3, [0, 1], [0, 0.3333])
    assert sorted(zip(start["tracks_m"], own["warned_at"], strict=True)) == [
        ([[200, 0], [20, 0]], 1),
        ([[250, 0], [280, 0]], 2),
        ([[900, 0], [950, 0]], 2),
    ]


def test_the_start_that_is_played_is_near_the_mean(tmp_path):
    # The three starts warn both vehicles, one and neither.
    watch = watched(tmp_path, {"a": [0, 900, 900, 900], "b": [0, 0, 600, 600]}, 1)
    assert watch.typical_start(["mine"])["layouts"]["mine"]["shares"] == [0.5, 0.5]


def test_a_crowd_and_a_long_bound_are_thinned_but_counted_whole(tmp_path, monkeypatch):
    monkeypatch.setattr("rsuplan.replay.map_notes.MOST_VEHICLES_PLAYED", 2)
    monkeypatch.setattr("rsuplan.replay.map_notes._MOST_LOOKUPS_A_START", 2)
    watch = watched(tmp_path, {f"car{x}": [x] * 31 for x in (10, 500, 700, 900)}, 30)
    start = watch.typical_start(["mine"])
    assert np.shape(start["tracks_m"]) == (2, MOST_FRAMES, 2)
    assert (start["vehicles"], start["elapsed_s"][:: MOST_FRAMES - 1]) == (4, [0, 30])
    assert (start["layouts"]["mine"]["shares"][-1], watch.vehicles.tolist()) == (0.25, [1, 0, 3])


def test_vehicles_that_do_not_relay_are_warned_only_by_a_unit(tmp_path):
    tracks = {"carrier": [0, 200, 400], "parked": [500] * 3, "beside": [90] * 3, "arrives": [900, 900, 10]}
    folder, alone = write_trace(tmp_path, tracks), replace(RADIO, vehicles_relay=False)
    relayed = replay(folder, ORIGIN, ONE_UNIT, RADIO, study_with(2))
    # The share of vehicles with a radio then makes no difference, so none is left out.
    study = study_with(2, **{"delay.vehicles_relay": False, "delay.equipped_share": 0.01})
    direct = replay(folder, ORIGIN, ONE_UNIT, alone, study)
    assert (relayed.curve[0].tolist(), relayed.direct.tolist()) == ([0.5, 0.5, 1], [0.5])
    assert (direct.curve[0].tolist(), direct.counts.tolist()) == ([0.25, 0.25, 0.5], [4])


def test_three_vehicles_give_a_wide_interval_however_often_they_are_counted(tmp_path):
    def interval(vehicles):
        folder = write_trace(tmp_path, {f"car{number}": [10] * 40 for number in range(vehicles)})
        figures = replay(folder, ORIGIN, ONE_UNIT, RADIO, study_with(1)).figures(0)
        return figures["delivery"], figures["ci_low"], figures["ci_high"]

    assert (interval(3), interval(100)) == ((1, 0.4385, 1), (1, 0.963, 1))


def test_a_weaker_signal_shortens_every_range_and_first_uses_up_the_links_margin():
    radio = Radio((300, 1000), 200, given_blocked_m=(100, None, None), link_margin_db=4).weakened(3)
    assert (*radio.range_m, radio.vehicle_range_m) == pytest.approx((212.4, 707.9, 141.6), abs=0.05)
    assert radio.blocked_range_m == pytest.approx((84.1, 3 * math.sqrt(707.9)), abs=0.05)
    assert (radio.link_margin_db, radio.weakened(3).link_margin_db) == (1, 0)


def test_a_lead_is_measured_start_by_start():
    luck = np.random.default_rng(1).uniform(0.2, 0.8, 40)
    delivery = Delivery(np.column_stack([luck, luck + 0.02]), None, None, np.full(40, 9), "a test", 360, None)
    assert delivery.figures(1)["ci_low"] < delivery.figures(0)["delivery"]  # the intervals hide it
    # It is the same at every start, but 1.06% of vehicles could differ with none among 360.
    assert delivery.lead(1, 0) == {"lead": 0.02, "lead_low": 0.0094, "lead_high": 0.0306}
    assert replace(delivery, different_vehicles=9).lead(1, 0)["lead_low"] < 0
