"""Words that lead to the right pole, on a divided avenue and a street that forks."""

from dataclasses import replace

import numpy as np
import pytest

from rsuplan.graph.locations import Locations
from rsuplan.graph.reservations import Reservations, prefer_outer_kerbs
from rsuplan.model.coverage import cover_sets
from rsuplan.model.layout import Unit
from rsuplan.model.problem import CoverSets
from rsuplan.saved_run import SavedRun
from tests.support.maps import OsmMap, degrees
from tests.support.runs import run

SETTINGS = {
    "sites.stand": "kerb",
    "delay.model": "constant",
    "delay.bound_s": 0,
    "radio.cabled_range_m": 330,
    "placement.budgets": "10",
    "placement.algorithms": "utility",
}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """Grand Avenue has carriageways 24 m apart. Mews Lane is two two-way lanes as far apart, which meet."""
    streets = OsmMap()
    streets.way([(0, -12), (200, -12), (490, -12)], name="Grand Avenue", oneway="yes")
    streets.way([(490, 12), (200, 12), (0, 12)], name="Grand Avenue", oneway="yes")
    for x_m, name in ((0, "First Street"), (200, "Second Street")):
        streets.way([(x_m, -150), (x_m, -12), (x_m, 12), (x_m, 150), (x_m, 250)], name=name)
    streets.way([(490, -12), (490, 12), (490, 150)], name="Third Street")
    streets.way([(0, 150), (60, 150), (200, 150)], name="Mews Lane")
    streets.way([(60, 150), (70, 174), (190, 174)], name="Mews Lane")
    streets.way([(200, -150), (420, -150), (420, -100)], name="Low Road")
    streets.way([(420, -100), (420, 100)], name="High Bridge", bridge="yes", layer="1")
    folder = tmp_path_factory.mktemp("avenue")
    run(folder / "run", SETTINGS, target=streets.write(folder / "town.osm"))
    return SavedRun.open(folder / "run")


def kerb_near(saved, place):
    away_m = np.hypot(*(saved.graph.xy_m - saved.frame.from_map(np.array([degrees(place)]))).T)
    return int(np.where(saved.graph.at_kerb, away_m, np.inf).argmin())


@pytest.mark.parametrize(
    ("place", "words"),
    [
        ((273, 0), "central reservation of Grand Avenue, 75 m east of Second Street"),
        ((273, 20), "north side of Grand Avenue, 75 m east of Second Street"),
        ((415, 0), "central reservation of Grand Avenue, at High Bridge"),
        ((60, 144), "south side of Mews Lane, where it forks, 60 m east of First Street"),
        ((130, 155), "north side of Mews Lane, 70 m west of Second Street"),
    ],
)
def test_a_site_says_whether_it_lies_between_carriageways_and_names_another_street(saved, place, words):
    assert Locations(saved.graph, saved.streets).of(kerb_near(saved, place)).words == words


def test_a_map_with_no_directions_has_reservations_too(saved):
    reservations = Reservations(saved.graph, saved.streets.assign(oneway=False))
    assert [reservations.road_at(kerb_near(saved, (273, y_m))) for y_m in (0, 20)] == ["Grand Avenue", ""]


def test_a_unit_leaves_the_reservation_only_if_no_figure_changes(saved):
    graph, site = saved.graph_with_delays, kerb_near(saved, (100, 0))
    segments = cover_sets(graph.road_graph, saved.hearing, bound_s=0, weights=np.ones(len(graph.segments)))
    unit = Unit(graph.sites["site_id"][site], "cabled")
    greedy = replace(saved.layouts[0], rsus=(unit,))
    searched = replace(greedy, algorithm="search")
    phases = [replace(greedy, algorithm="phase", budget=10 * phase, phase=phase) for phase in (1, 2)]

    def preferred(*covers):
        return prefer_outer_kerbs([greedy, searched, *phases], graph, saved.streets, saved.hearing, covers)

    kept, *moved = preferred(segments)
    assert kept == greedy
    assert len({layout.rsus for layout in moved}) == 1
    assert " side of Grand Avenue" in Locations(graph, saved.streets).of(graph.units_of(moved[0])[0][0]).words
    assert (
        graph.judge(moved[0], saved.radio).coverage.covered
        == graph.judge(greedy, saved.radio).coverage.covered
    ).all()

    only_from_there = CoverSets(np.arange(2 * len(graph.xy_m) + 1) > site, [0], [1.0])
    assert preferred(segments, only_from_there) == [greedy, searched, *phases]
