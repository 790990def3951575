import pytest

from rsuplan.model.eq1 import forwarding_delay_s
from tests.support.runs import properties, run
from tests.support.scenarios import write_cross


@pytest.mark.parametrize(
    ("density_veh_km", "speed_m_s", "share", "expected_s"),
    [
        (0, 10, 1, 20),  # carried all the way: 200 / 10
        (10, 10, 1, 1.002076),  # e^-3 = 0.049787: 0.950213 * 200 * 0.01 / 300 + 0.049787 * 20
        (10, 10, 0.2, 10.979241),  # e^-0.6 = 0.548812: 0.451188 * 0.006667 + 0.548812 * 20
        (1000, 10, 1, 0.006667),  # hops all the way: 200 / 300 * 0.01
        (0, 0, 1, 400),  # standing still counts as 0.5 m/s
    ],
)
def test_eq1_against_values_worked_by_hand(density_veh_km, speed_m_s, share, expected_s):
    assert forwarding_delay_s(200, density_veh_km, speed_m_s, equipped_share=share) == pytest.approx(
        expected_s, abs=1e-6
    )


EDGE_DATA = """<meandata>
<interval begin="0" end="100">
    <edge id="wc" sampledSeconds="300" density="12" speed="10"/>
    <edge id="-wc" sampledSeconds="0.00" speed="13.89"/>
</interval>
<interval begin="100" end="400">
    <edge id="wc" sampledSeconds="300" density="4" speed="9"/>
    <edge id="-wc" sampledSeconds="300" density="4" speed="8"/>
</interval></meandata>"""


def delays(tmp_path, **settings):
    (tmp_path / "edges.xml").write_text(EDGE_DATA)
    settings = {"traffic.edge_data": tmp_path / "edges.xml", "graph.max_segment_m": 500, **settings}
    record = run(tmp_path / "run", settings, target=write_cross(tmp_path / "n.net.xml"), until="delays")[
        "delays"
    ]
    return {row["segment_id"]: row for row in properties(tmp_path / "run/delays/segments.geojson")}, record


def test_density_adds_over_directions_and_speed_is_weighted_by_vehicle_seconds(tmp_path):
    segments, record = delays(tmp_path)
    west, east = segments["wc"], segments["ec"]
    assert west["density_veh_km"] == pytest.approx((12 * 100 + 4 * 300) / 400 + 4 * 300 / 400)
    assert west["speed_m_s"] == pytest.approx((10 + 9 + 8) / 3, rel=1e-4)
    assert west["delay_s"] == pytest.approx(
        2.9993, abs=1e-3
    )  # e^-2.7 = 0.067206: 0.012437 + 0.067206 * 400 / 9
    assert (east["density_veh_km"], east["speed_m_s"]) == (0, None)
    assert east["delay_s"] == pytest.approx(400 / 13.89)
    assert record.counts["never_driven_share"] == 0.75
    assert "nobody drove on 75%" in record.warnings[0]


def test_empty_roads_can_be_blocked(tmp_path):
    segments, _ = delays(tmp_path, **{"delay.empty_roads": "blocked"})
    assert [name for name, row in segments.items() if row["delay_s"] is not None] == ["wc"]


@pytest.mark.parametrize(
    ("range_m", "bound_s", "warning"),
    [
        (100, 300, "the bound of 300 s is loose"),
        (900, 10, "within one range of 900 m"),
        (100, 1, "no segment can be crossed"),
        (100, 10, None),
    ],
)
def test_a_bound_that_makes_the_study_pointless_is_warned_of(tmp_path, range_m, bound_s, warning):
    _, record = delays(tmp_path, **{"radio.cabled_range_m": range_m, "delay.bound_s": bound_s})
    assert [warning in text for text in record.warnings[1:]] == ([True] if warning else [])


def test_a_queue_does_not_reach_into_the_junction(tmp_path):
    queue = '<edge id="wc" density="100" speed="0.5"/>'
    (tmp_path / "queue.xml").write_text(
        f'<meandata><interval begin="0" end="60">{queue}</interval></meandata>'
    )
    segments, _ = delays(tmp_path, **{"traffic.edge_data": tmp_path / "queue.xml"})
    # 39.28 cars stand on the 392.8 m of lane. Each second 0.05 cross the other 7.2 m, at half of 13.89 m/s.
    assert segments["wc"]["density_veh_km"] == pytest.approx((39.28 + 0.05 * 7.2 / 6.945) / 0.4, rel=1e-4)
