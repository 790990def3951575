"""Whole trips, and vehicles that hear only units: against brute force on small traces."""

import math
from itertools import combinations, groupby
from types import SimpleNamespace

import numpy as np
import pytest
import shapely

from rsuplan import InputError
from rsuplan.model import contact
from rsuplan.model.contact import contacts, places_of
from rsuplan.model.flood import each_layout
from rsuplan.model.obstacles import index_obstacles
from rsuplan.model.problem import Masts
from rsuplan.model.radio import Radio
from rsuplan.placement import training
from rsuplan.placement.priorities import HotSpots
from rsuplan.progress import collect_warnings
from rsuplan.settings.overrides import make_study
from rsuplan.traffic import trips
from rsuplan.traffic.positions import read_index
from tests.support.tracks import write_trace

SITES = np.array([[0.0, 0], [150, 20], [300, 0], [150, 200]])
WALL = shapely.box(60, 40, 240, 90)
RANGES_M, BLOCKED_M, STEPS = (130, 80), 30, 40
RADIO = Radio(RANGES_M, 100, index_obstacles([WALL]), (BLOCKED_M, BLOCKED_M, None), vehicles_relay=False)


def random_tracks(seed, count=30):
    rng, tracks = np.random.default_rng(seed), {"always": [(900.0, 900.0)] * STEPS}
    for number in range(count):
        first, length = rng.integers(-5, STEPS), rng.integers(2, 15)
        path = rng.uniform(-100, 350, 2) + np.cumsum(rng.uniform(-40, 40, (STEPS, 2)), axis=0)
        tracks[f"car{number}"] = [
            tuple(path[at]) if first <= at < first + length else None for at in range(STEPS)
        ]
    return tracks


def hears(place, site, kind):
    line = shapely.LineString([SITES[site], place])
    return line.length <= (RANGES_M[kind] if line.distance(WALL) > 1 else BLOCKED_M)


def whole(tracks):
    return [
        [at for at in track if at]
        for track in tracks.values()
        if track[0] is None is track[-1] and any(track)
    ]


def cover_sets(folder, settings, spots=None):
    study = make_study({}, {"delay.vehicles_relay": False} | settings)
    masts = Masts(np.full(4, np.nan), np.zeros(4, bool), np.ones(4, bool))
    graph = SimpleNamespace(xy_m=SITES, masts=masts)
    return study.objective.elements(training.Training(folder, graph, np.ones(4, bool), RADIO, study, spots))


def assert_covers(covers, paths, weights=None):
    """Every pair of possible units must cover the weight of the paths on which either is heard."""
    weights = np.ones(len(paths)) if weights is None else np.array(weights)
    assert covers.weights.sum() == weights.sum()
    heard = np.array(
        [[any(hears(at, row % 4, row // 4) for at in path) for path in paths] for row in range(8)]
    )
    assert 0 < heard.mean() < 1
    for rows in combinations(range(8), 2):
        covered = np.union1d(*map(covers.row, rows))
        assert covers.weights[covered].sum() == weights[heard[list(rows)].any(axis=0)].sum()


@pytest.mark.parametrize(("seed", "limit_s", "batch"), [(1, None, 10**6), (2, 3, 10**6), (3, None, 7)])
def test_the_trips_that_units_cover_are_those_that_hear_them(tmp_path, monkeypatch, seed, limit_s, batch):
    monkeypatch.setattr(trips, "_ROWS_A_BATCH", batch)
    monkeypatch.setattr(trips, "PARKED_S", 3)
    tracks = random_tracks(seed)
    settings = {"placement.objective": "trips", "placement.first_contact_s": limit_s}
    covers = cover_sets(write_trace(tmp_path, tracks), settings)
    assert_covers(covers, [path[: None if limit_s is None else limit_s + 1] for path in whole(tracks)])


def test_a_trip_that_passes_a_hot_spot_counts_more(tmp_path):
    tracks, spot = random_tracks(4), shapely.Point(100, 150)
    spots = HotSpots(np.array([spot]), 5, None)
    covers = cover_sets(write_trace(tmp_path, tracks), {"placement.objective": "trips"}, spots)
    weights = [5 if shapely.MultiPoint(path).distance(spot) <= 50 else 1 for path in whole(tracks)]
    assert set(weights) == {1, 5}
    assert_covers(covers, whole(tracks), weights)


def test_vehicles_that_do_not_relay_are_covered_by_the_units_on_their_own_way(tmp_path, monkeypatch):
    tracks = random_tracks(5)
    settings = {"placement.objective": "vehicles", "delay.bound_s": 3, "replay.starts": 100}
    windows = [track[at : at + 4] for track in tracks.values() for at in range(STEPS - 3)]
    paths = [window for window in windows if None not in window]
    exact = cover_sets(write_trace(tmp_path, tracks), settings)
    assert_covers(exact, paths)

    monkeypatch.setattr(training, "_ENOUGH_TRACKS", len(paths) // 3)
    sample = cover_sets(tmp_path, settings)
    assert (set(sample.weights), sample.weights.sum()) == ({3}, pytest.approx(len(paths), abs=2))
    sizes = [3 * len(sample.row(row)) for row in range(8)]
    assert sizes == pytest.approx([len(exact.row(row)) for row in range(8)], abs=0.05 * len(paths))


def test_contacts_are_those_counted_step_by_step(tmp_path):
    tracks, units = random_tracks(6, 60), (np.array([0, 1]), np.array([0, 1]))
    ((found, left_out),) = trips.whole_trips(
        write_trace(tmp_path, tracks, period_s=2), read_index(tmp_path)[0]
    )
    places_m, places = places_of(found.xy_m)
    ours = contacts(found, places, each_layout(RADIO, SITES, [units])(places_m), 2)
    expected = []
    for path in whole(tracks):
        heard = [hears(at, 0, 0) or hears(at, 1, 1) for at in path]
        gaps = [len(list(steps)) for is_heard, steps in groupby(heard) if not is_heard]
        expected.append(
            (2 * heard.index(True) if any(heard) else math.inf, 2 * sum(heard), 2 * max(gaps, default=0))
        )
    assert sorted(map(tuple, np.hstack(ours).tolist())) == sorted(expected)
    assert len({first_s for first_s, _, _ in expected}) > 3
    assert left_out == sum(bool(track[0] or track[-1]) for track in tracks.values())


def test_many_positions_share_the_mean_of_their_cell(monkeypatch):
    monkeypatch.setattr(contact, "_FEW_POSITIONS", 2)
    places_m, places = places_of(np.array([[1.0, 1], [-1, 1], [3, 2]]))
    assert places_m[places].tolist() == [[2, 1.5], [-1, 1], [2, 1.5]]


def test_a_vehicle_that_is_gone_for_five_minutes_makes_two_trips(tmp_path):
    tracks = {"clock": [0] * 20, "van": [None, 1, 2, *[None] * 6, 3, None, 4, *[None] * 8]}
    ((found, left_out),) = trips.whole_trips(
        write_trace(tmp_path, tracks, period_s=60), read_index(tmp_path)[0]
    )
    assert (found.starts.tolist(), found.elapsed_s.tolist(), left_out) == ([0, 2, 4], [0, 60, 0, 120], 1)


def test_a_recording_that_cuts_most_trips_short_is_named(tmp_path):
    tracks = {"a": [0] * 4, "b": [0, 0, 0, None]}
    with pytest.raises(InputError, match="no trip lies wholly within"):
        cover_sets(write_trace(tmp_path, tracks), {"placement.objective": "trips"})
    with collect_warnings() as warnings:
        cover_sets(
            write_trace(tmp_path, tracks | {"c": [None, 0, 0, None]}), {"placement.objective": "trips"}
        )
    assert warnings[0].startswith("2 of 3 trips are left out of placing units")
