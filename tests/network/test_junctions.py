"""Signals, roundabouts, turn restrictions and the side of the road."""

import math

import pytest
import shapely

from rsuplan.network.build import drives_on_left
from rsuplan.streets.area import utm_frame
from rsuplan.streets.roads import Road
from tests.support.maps import HOUSTON, OsmMap

MANCHESTER = (-2.19, 53.44)


def crossroads(origin=HOUSTON):
    osm = OsmMap(origin)
    arms = {"West": (-1, 0), "East": (1, 0), "South": (0, -1), "North": (0, 1)}
    ways = {
        name: osm.way([(x * far, y * far) for far in (300, 150, 12, 0)], name=name)
        for name, (x, y) in arms.items()
    }
    return osm, ways


def turns(built, name):
    (arriving,) = [edge for edge in built.edges(name) if len(edge.getToNode().getIncoming()) > 1]
    return {edge.getName() for edge in arriving.getOutgoing()}


@pytest.mark.parametrize(("point", "signals"), [((0, 0), 1), ((12, 0), 1), ((150, 0), 0)])
def test_a_signal_on_or_just_before_a_junction_controls_it(build, tmp_path, point, signals):
    osm, _ = crossroads()
    osm.node(point, highway="traffic_signals")
    built = build.network(osm.write(tmp_path / "a.osm"))
    assert (built.counts["signals"], built.counts["junctions"]) == (signals, 5)
    assert built.junction_at((0, 0)).getType() == ("traffic_light" if signals else "priority")


def test_turn_restrictions_hold(build, tmp_path):
    osm, ways = crossroads()
    osm.restrict(ways["South"], (0, 0), ways["West"], "no_left_turn")
    osm.restrict(ways["East"], (0, 0), ways["West"], "only_straight_on")
    osm.restrict(ways["North"], (0, 0), 999, "only_right_turn")
    built = build.network(osm.write(tmp_path / "a.osm"))
    assert [turns(built, name) for name in ("South", "East", "North")] == [
        {"North", "East"},
        {"West"},
        {"West", "South", "East"},
    ]


def test_a_dual_carriageway_is_crossed_at_one_junction_with_its_signal_and_rule(build, tmp_path):
    osm = OsmMap()
    osm.way([(-300, -4), (0, -4)], name="From west", oneway="yes")
    east = osm.way([(0, -4), (300, -4)], name="To east", oneway="yes")
    osm.way([(300, 4), (0, 4)], name="From east", oneway="yes")
    osm.way([(0, 4), (-300, 4)], name="To west", oneway="yes")
    south = osm.way([(0, -300), (0, -4)], name="South")
    osm.way([(0, -4), (0, 4), (0, 300)], name="North")
    osm.node((0, 4), highway="traffic_signals")
    osm.restrict(south, (0, -4), east, "no_right_turn")
    built = build.network(osm.write(tmp_path / "a.osm"))
    assert built.junction_at((0, 0)).getType() == "traffic_light"
    assert turns(built, "South") == {"North", "To west"}
    assert list(built.counts["dropped_km_by_reason"]) == ["links inside joined junctions"]


@pytest.mark.parametrize(
    ("origin", "sense", "side"), [(HOUSTON, 1, "right"), (MANCHESTER, -1, "left"), (HOUSTON, -1, "left")]
)
def test_roundabouts_survive_and_tell_the_side(build, tmp_path, origin, sense, side):
    osm = OsmMap(origin)
    for east in (0, 300):
        angles = [sense * at * math.pi / 12 for at in range(24)]
        ring = [(round(east + 20 * math.cos(angle), 2), round(20 * math.sin(angle), 2)) for angle in angles]
        osm.way([*ring, ring[0]], name="Ring", junction="roundabout")
        osm.way([(east, 20), (east, 200)])
        osm.way([(east, -20), (east, -200)])
    osm.way([(20, 0), (280, 0)], "primary")
    built = build.network(osm.write(tmp_path / "a.osm"))
    assert [len(ring.getEdges()) for ring in built.net.getRoundabouts()] == [3, 3]
    assert (len(built.edges("Ring")), built.counts["driving_side"]) == (6, side)


@pytest.mark.parametrize(
    ("origin", "setting", "is_left"),
    [
        (MANCHESTER, "auto", True),
        (MANCHESTER, "right", False),
        (HOUSTON, "auto", False),
        (HOUSTON, "left", True),
    ],
)
def test_lanes_lie_on_the_driving_side(build, tmp_path, origin, setting, is_left):
    built = build.network(
        crossroads(origin)[0].write(tmp_path / "a.osm"), others={"network.driving_side": setting}
    )
    northbound = built.net.getEdge("3#0")
    assert (northbound.getLane(0).getShape()[0][0] < northbound.getRawShape()[0][0]) == is_left


LEFT = {
    "London": (-0.1, 51.5), "Dover": (1.31, 51.13), "Cork": (-8.5, 51.9), "Tokyo": (139.7, 35.7),
    "Fukuoka": (130.4, 33.6), "Sapporo": (141.35, 43.06), "Delhi": (77.2, 28.6), "Mumbai": (72.85, 19.1),
    "Karachi": (67, 24.9), "Dhaka": (90.4, 23.8), "Colombo": (79.86, 6.9), "Bangkok": (100.5, 13.75),
    "Singapore": (103.8, 1.35), "Jakarta": (106.8, -6.2), "Perth": (115.9, -32), "Auckland": (174.8, -36.85),
    "Nairobi": (36.8, -1.3), "Cape Town": (18.4, -33.9), "Lusaka": (28.3, -15.4), "Hong Kong": (114.17, 22.3),
    "Charlotte Amalie": (-64.93, 18.34), "Christiansted": (-64.7, 17.75), "Road Town": (-64.62, 18.43),
    "The Valley": (-63.05, 18.22), "Basseterre": (-62.73, 17.3), "St John's": (-61.85, 17.12),
    "Brades": (-62.21, 16.79), "Roseau": (-61.39, 15.3), "Castries": (-60.99, 14.01),
    "Speightstown": (-59.64, 13.25), "St George's": (-61.75, 12.05), "Port of Spain": (-61.51, 10.66),
    "George Town": (-81.38, 19.29), "Providenciales": (-72.27, 21.78), "Nassau": (-77.35, 25.06),
    "Hamilton": (-64.78, 32.29), "Stanley": (-57.86, -51.69), "Jamestown": (-5.72, -15.93),
    "Victoria": (55.45, -4.62), "Port Mathurin": (63.42, -19.68), "Malé": (73.51, 4.17),
    "Apia": (-171.77, -13.83), "Nuku'alofa": (-175.2, -21.14), "Avarua": (-159.78, -21.21),
    "Alofi": (-169.92, -19.05), "Tarawa": (172.98, 1.33), "Funafuti": (179.2, -8.52),
    "Honiara": (159.96, -9.43), "Suva": (178.44, -18.14), "Tsushima": (129.29, 34.2),
    "Addu": (73.1, -0.63), "Yaren": (166.92, -0.55), "Valletta": (14.51, 35.9),
}  # fmt: skip
RIGHT = {
    "Calais": (1.86, 50.95), "Cherbourg": (-1.62, 49.64), "Busan": (129.07, 35.18), "Taipei": (121.5, 25),
    "Shenzhen": (114.06, 22.55), "Kabul": (69.2, 34.5), "Lhasa": (91.1, 29.65), "Yangon": (96.2, 16.8),
    "Vientiane": (102.6, 17.97), "Phnom Penh": (104.9, 11.55), "Davao": (125.6, 7.1),
    "Kigali": (30.06, -1.95), "Lubumbashi": (27.5, -11.66), "Antananarivo": (47.5, -18.9),
    "Miami": (-80.2, 25.8), "Nouméa": (166.45, -22.27), "Culebra": (-65.3, 18.3), "Marigot": (-63.08, 18.07),
    "Oranjestad": (-62.98, 17.48), "Gustavia": (-62.85, 17.9), "Pointe-à-Pitre": (-61.53, 16.24),
    "Fort-de-France": (-61.07, 14.61), "Güiria": (-62.3, 10.58), "Baracoa": (-74.5, 20.35),
    "Saint-Denis": (55.45, -20.88), "Pago Pago": (-170.7, -14.28), "Mata-Utu": (-176.17, -13.28),
    "Papeete": (-149.57, -17.54), "Port Vila": (168.32, -17.73), "Majuro": (171.38, 7.09),
}  # fmt: skip


def test_the_side_by_location():
    def is_left(lon, lat):
        frame = utm_frame(lon, lat)
        line = shapely.transform(shapely.LineString([(lon, lat), (lon, lat + 0.001)]), frame.from_map)
        return drives_on_left([Road(line, "primary")], frame)

    assert {name for name, place in (LEFT | RIGHT).items() if is_left(*place)} == set(LEFT)
