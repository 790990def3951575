"""The radio rule against shapely."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse.csgraph import connected_components

from rsuplan.model.ground import Ground
from rsuplan.model.obstacles import index_obstacles
from rsuplan.model.problem import Masts
from rsuplan.model.radio import Radio, hearing_from_pairs


def among(footprints, range_m=(400, 100), **options):
    return Radio(range_m, 150, index_obstacles(footprints), **options)


def clear_by_shapely(footprints, starts, ends):
    lines = shapely.convex_hull(shapely.multipoints(np.stack([starts, ends], axis=1)))
    return ~shapely.dwithin(lines[:, None], np.array(footprints), 1 + 1e-9).any(axis=1)


def random_town(seed, *, size_m=600):
    """Star-shaped buildings that overlap, some with courtyards, far from the origin."""
    rng, footprints = np.random.default_rng(seed), []
    for centre in rng.random((int(rng.integers(1, 40)), 2)) * size_m + 5e6:
        angles = np.sort(rng.random(rng.integers(3, 12))) * 2 * np.pi
        ring = np.column_stack([np.cos(angles), np.sin(angles)]) * rng.uniform(2, 90, (len(angles), 1))
        outer = shapely.make_valid(shapely.Polygon(centre + ring), method="structure", keep_collapsed=False)
        footprints.append(outer.difference(shapely.Point(centre).buffer(rng.choice([0, 0, 15]), 2)))
    return footprints, rng.uniform(-0.2, 1.2, (70, 2)) * size_m + 5e6


@pytest.mark.parametrize("seed", range(25))
def test_lines_among_random_polygons(seed):
    footprints, points = random_town(seed)
    rng = np.random.default_rng(seed)
    starts = np.repeat(points, 30, axis=0)
    ends = starts + rng.normal(size=starts.shape) * rng.choice([0, 3, 50, 500], (len(starts), 1))
    assert (
        among(footprints).clear(starts, ends).tolist() == clear_by_shapely(footprints, starts, ends).tolist()
    )


WHOLE = st.integers(-3, 45)
BOXES = st.builds(
    lambda x, y, wide, tall: shapely.box(x, y, x + wide, y + tall), WHOLE, WHOLE, *[st.integers(1, 45)] * 2
)


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.lists(BOXES, min_size=1, max_size=4), st.data())
def test_lines_that_touch_walls_or_run_along_them(boxes, data):
    corners = shapely.get_coordinates(boxes).tolist()
    nudges = st.sampled_from([0, 0, 1, -1, 2, -2])
    points = st.builds(lambda at, x, y: (at[0] + x, at[1] + y), st.sampled_from(corners), nudges, nudges)
    starts, ends = np.array(data.draw(st.lists(st.tuples(points, points), min_size=1))).transpose(1, 0, 2)
    assert among(boxes).clear(starts, ends).tolist() == clear_by_shapely(boxes, starts, ends).tolist()


@pytest.mark.parametrize(
    ("start", "end", "clear"),
    [
        ((-50, -1.01), (150, -1.01), True),
        ((-50, -0.99), (150, -0.99), False),
        ((5, 5), (10, 10), False),  # both ends indoors, with no wall between them
        ((45, 45), (55, 55), True),  # across the courtyard
        ((50, 50), (50, 200), False),
    ],
)
def test_clearance_indoors_and_courtyards(start, end, clear):
    house = shapely.box(0, 0, 100, 100).difference(shapely.box(30, 30, 70, 70))
    assert among([house]).clear([start], [end]).tolist() == [clear]


def as_matrix(lists, columns):
    matrix = np.zeros((len(lists.starts) - 1, columns), bool)
    matrix[np.repeat(np.arange(len(matrix)), np.diff(lists.starts)), lists.values] = True
    return matrix


@pytest.mark.parametrize("seed", range(8))
def test_sites_vehicles_and_single_pairs_follow_one_rule(seed):
    footprints, xy_m = random_town(seed)
    radio, count = among(footprints), len(xy_m)
    starts, ends = np.repeat(xy_m, count, axis=0), np.tile(xy_m, (count, 1))
    clear = clear_by_shapely(footprints, starts, ends).reshape(count, count) | np.eye(count, dtype=bool)
    apart_m = np.hypot(*(starts - ends).T).reshape(count, count)
    links = np.vstack([clear & (apart_m <= range_m) for range_m in (400, 100)])
    hears = links | np.vstack([apart_m <= blocked_m for blocked_m in (60, 30)])

    hearing = radio.hearing(xy_m)
    assert (as_matrix(hearing.links, count) == links).all()
    assert (as_matrix(hearing.hears, count) == hears).all()
    assert (as_matrix(radio.listener(xy_m)(xy_m), count) == hears).all()
    assert (radio.heard(starts, np.ones(len(starts), int), ends) == hears[count:].ravel()).all()
    groups = connected_components((clear & (apart_m <= 150)) | (apart_m <= 3 * 150**0.5))[1]
    labels = radio.groups(xy_m)
    assert ((labels[:, None] == labels) == (groups[:, None] == groups)).all()

    rows, receivers = np.nonzero(hears)
    again = hearing_from_pairs(xy_m, rows[::-1], receivers[::-1], links[rows, receivers][::-1])
    for table, other in zip((*hearing.hears, *hearing.links), (*again.hears, *again.links), strict=True):
        assert table.tolist() == other.tolist()


def assert_horizons_change_no_answer(footprints, sites_m, vehicles_m):
    radio = among(footprints, given_blocked_m=(0, 0, 0))
    starts, ends = np.repeat(vehicles_m, len(sites_m), axis=0), np.tile(sites_m, (len(vehicles_m), 1))
    heard = [radio.heard(starts, np.full(len(starts), kind), ends) for kind in (0, 1)]
    listed = as_matrix(radio.listener(sites_m)(vehicles_m), len(sites_m))
    assert (listed.ravel() == np.concatenate(heard)).all()


@pytest.mark.parametrize("seed", range(25))
def test_vehicles_hear_sites_as_single_lines_do(seed):
    footprints, sites_m = random_town(seed)
    rng, corners_m = np.random.default_rng(seed), shapely.get_coordinates(footprints)
    beside_walls_m = rng.choice(corners_m, 1000) + rng.normal(size=(1000, 2)) * 2
    anywhere_m = rng.uniform(-200, 800, (2000, 2)) + 5e6
    assert_horizons_change_no_answer(
        footprints, np.vstack([sites_m, beside_walls_m[:30]]), np.vstack([beside_walls_m, anywhere_m])
    )


def test_vehicles_in_line_with_walls_and_corners():
    boxes = [shapely.box(x, y, x + 8, y + 6) for x in (0, 11, 24) for y in (0, 10)]
    whole_m = np.mgrid[-4:36, -4:20].reshape(2, -1).T.astype(float)
    assert_horizons_change_no_answer(boxes, whole_m[::7], whole_m)


@pytest.mark.parametrize("footprints", [[], [shapely.box(0, 0, 10, 10)]], ids=["none", "far away"])
def test_sight_with_no_obstacle_is_the_disc(footprints):
    xy_m = random_town(1)[1]
    sight, disc = among(footprints), Radio((400, 100), 150)
    for table in (sight.hearing(xy_m).hears, sight.hearing(xy_m).links):
        assert (as_matrix(table, 70) == as_matrix(disc.hearing(xy_m).hears, 70)).all()
    assert sight.groups(xy_m).tolist() == disc.groups(xy_m).tolist()


def test_blocked_ranges_can_be_set_but_never_exceed_the_range():
    assert among([], (1000, 300)).blocked_range_m == pytest.approx((94.9, 52.0), abs=0.1)
    radio = among([], (4, 300), given_blocked_m=(None, 0, 999))
    assert (*radio.blocked_range_m, radio.vehicle_blocked_range_m) == (4, 0, 150)


@pytest.mark.parametrize("seed", range(3))
def test_a_drawn_reach_holds_the_places_that_hear(seed):
    footprints, xy_m = random_town(seed)
    radio, places = among(footprints), np.random.default_rng(seed).random((3000, 2)) * 600 + 5e6
    for unit_m, shape in zip(xy_m[:5], radio.shapes(xy_m[:5], np.zeros(5, int)), strict=True):
        heard = radio.heard(np.tile(unit_m, (3000, 1)), np.zeros(3000, int), places)
        wrong = shapely.points(places[heard != shapely.contains_xy(shape, places)])
        assert shape.is_valid
        assert shapely.distance(wrong, shape.boundary).max(initial=0) < 2.5


def links_of(hearing):
    """The (row, site) pairs of the links between different sites."""
    count = len(hearing.xy_m)
    return {(row, site) for row in range(2 * count) for site in hearing.links.row(row) if site != row % count}


def masts(count, *, fixed=(), on_road=False, height_m=np.nan):
    return Masts(np.full(count, height_m, float), np.isin(np.arange(count), fixed), np.full(count, on_road))


def moved(points, slacks_m, rng):
    """Points moved at random within their slacks, half of them all the way."""
    angles, lengths_m = rng.uniform(0, 7, len(points)), np.minimum(2 * rng.random(len(points)), 1) * slacks_m
    return points + lengths_m[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])


@pytest.mark.parametrize("seed", range(8))
def test_a_link_with_room_is_exactly_one_that_stays_clear_and_in_range(seed):
    (footprints, points), rng = random_town(seed), np.random.default_rng(seed)
    slack_m, fixed = rng.uniform(1, 30), np.flatnonzero(rng.random(len(points)) < 0.3)
    radio = among(footprints, slack_m=slack_m, link_margin_db=2)
    hearing, plain = (
        radio.hearing(points, masts=masts(len(points), fixed=fixed)),
        among(footprints).hearing(points),
    )
    assert hearing.hears.values.tolist() == plain.hears.values.tolist()
    assert set() < links_of(hearing) < links_of(plain)

    slacks_m = np.where(np.isin(np.arange(len(points)), fixed), 0, slack_m)
    pairs = sorted(links_of(plain))
    (kinds, senders), receivers = np.divmod([row for row, _ in pairs], len(points)), np.array(pairs)[:, 1]
    roomy, reaches_m = links_of(hearing), np.take([400, 100], kinds) * 10**-0.1
    passed = np.array([pair in roomy for pair in pairs])
    for _ in range(10):
        starts, ends = (moved(points, slacks_m, rng)[sites[passed]] for sites in (senders, receivers))
        assert clear_by_shapely(footprints, starts, ends).all()
        assert (np.hypot(*(ends - starts).T) <= reaches_m[passed]).all()

    # No link is refused that has its room.
    discs = shapely.buffer(shapely.points(points), slacks_m + 0.05, quad_segs=32)
    hulls = shapely.convex_hull(shapely.union(discs[senders], discs[receivers]))
    longest_m = np.hypot(*(points[senders] - points[receivers]).T) + slacks_m[senders] + slacks_m[receivers]
    assert passed[
        (shapely.distance(hulls, shapely.union_all(footprints)) > 1) & (longest_m <= reaches_m)
    ].all()


@pytest.mark.parametrize(("apart_m", "linked"), [(70.7, True), (70.9, False)])
def test_three_decibels_leave_71_percent_of_the_range_on_the_disc_too(apart_m, linked):
    hearing = Radio((400, 100), link_margin_db=3).hearing(np.array([[0, 0], [apart_m, 0]]))
    assert (1 in hearing.hears.row(2), 1 in hearing.links.row(2), 1 in hearing.links.row(0)) == (
        True,
        linked,
        True,
    )


def ground_of(height_at, low_m=-200.0, size_m=1000, cell_m=5.0):
    x_m, y_m = np.meshgrid(*[np.arange(0, size_m + 1, cell_m) + low_m] * 2)
    return Ground(np.asarray(height_at(x_m, y_m) + 0 * x_m, np.float32), low_m, low_m, cell_m)


@pytest.mark.parametrize(
    "height_at", [lambda x, y: 1234.5, lambda x, y: 0.05 * (x - 5e6)], ids=["level", "tilted"]
)
@pytest.mark.parametrize("slack_m", [0, 3])
def test_even_ground_is_the_same_as_none(height_at, slack_m):
    footprints, points = random_town(3)
    bare = among(footprints, slack_m=slack_m)
    even = replace(bare, ground=ground_of(height_at, 5e6 - 700, 2000, 20.0))
    for ours, theirs in zip(
        *(
            (
                *radio.hearing(points).hears,
                *radio.hearing(points).links,
                *radio.listener(points)(points + 9),
                radio.groups(points),
            )
            for radio in (bare, even)
        ),
        strict=True,
    ):
        assert ours.tolist() == theirs.tolist()
    kinds = np.zeros(3, int)
    assert shapely.equals(bare.shapes(points[:3], kinds), even.shapes(points[:3], kinds)).all()


def ridge(height_m):
    """A radio rule with a ridge along x = 100, which is half way between the two sites of ACROSS."""
    return Radio(
        (400, 300), 300, ground=ground_of(lambda x, y: np.maximum(height_m - np.abs(x - 100) / 2, 0))
    )


ACROSS = np.array([[0.0, 0.0], [200.0, 0.0]])


@pytest.mark.parametrize(
    ("height_m", "vehicles", "unit_to_vehicle", "units"),
    [
        (1.3, True, True, True),
        (1.7, False, True, True),
        (3.6, False, True, True),
        (3.9, False, False, True),
        (6.2, False, False, False),
    ],
)
def test_a_ridge_hides_the_lower_antennas_first(height_m, vehicles, unit_to_vehicle, units):
    radio = ridge(height_m)
    assert (len(set(radio.groups(ACROSS))) == 1) == vehicles
    assert (0 in radio.listener(ACROSS)(ACROSS).row(1)) == unit_to_vehicle
    assert radio.heard(ACROSS[:1], np.array([0]), ACROSS[1:]).tolist() == [unit_to_vehicle]
    assert (1 in radio.hearing(ACROSS).hears.row(0)) == unit_to_vehicle
    assert (1 in radio.hearing(ACROSS, masts=masts(2)).links.row(0)) == units


def test_a_taller_mast_sees_over_a_ridge_and_a_link_with_room_needs_a_metre_more():
    assert 1 in ridge(9).hearing(ACROSS, masts=masts(2, height_m=10)).links.row(0)
    assert 0 in ridge(9).listener(ACROSS, np.array([20, np.nan]))(ACROSS).row(1)
    for height_m, linked in ((4.8, True), (5.2, False)):
        roomy = replace(ridge(height_m), link_margin_db=1)
        assert (1 in roomy.hearing(ACROSS, masts=masts(2)).links.row(0)) == linked
    (reach,) = ridge(20).shapes(ACROSS[:1], np.array([0]))
    assert (reach.contains(shapely.Point(95, 0)), reach.contains(shapely.Point(150, 0))) == (True, False)
    assert reach.contains(shapely.Point(-390, 0))


def test_a_link_with_slack_stays_above_rolling_ground():
    rng, ground = np.random.default_rng(0), ground_of(lambda x, y: 9 * np.sin(x / 70) * np.cos(y / 50))
    points, radio = rng.random((80, 2)) * 600, Radio((400, 400), ground=ground, slack_m=6)
    senders, receivers = np.array(
        sorted(pair for pair in links_of(radio.hearing(points, masts=masts(80))) if pair[0] < 80)
    ).T
    assert 100 < len(senders) < len(links_of(replace(radio, slack_m=0).hearing(points, masts=masts(80)))) / 2
    for _ in range(10):
        antennas_m = radio.antennas_m(moved(points, 6, rng))
        lines_m = np.linspace(antennas_m[senders], antennas_m[receivers], 200).reshape(-1, 3)
        assert (lines_m[:, 2] > ground.height_m(lines_m[:, :2])).all()
