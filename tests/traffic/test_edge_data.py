import pytest

from rsuplan.progress import collect_warnings
from rsuplan.sumo.net import read_network
from rsuplan.traffic.edge_data import read_edge_data
from tests.support.scenarios import write_network


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    path = tmp_path_factory.mktemp("road") / "n.net.xml"
    return read_network(write_network(path, {"a": (0, 0), "b": (1000, 0)}, {"ab": ("a", "b")}))


@pytest.mark.parametrize(
    ("intervals", "density", "warning"),
    [
        ([("0", 0, 50, 4), ("1", 50, 100, 8)], 6, None),
        ([("cars", 0, 50, 4), ("vans", 0, 50, 2), ("cars", 50, 100, 6), ("vans", 50, 100, 2)], 7, "added up"),
        ([("often", 0, 50, 4), ("often", 50, 100, 8), ("once", 0, 100, 6)], 6, 'only "often"'),
        ([("d", 0, 100, 6), ("d", 0, 100, 6)], 6, 'only "d"'),
        ([("cars", 0, 100, 4), ("vans", 0, 100, 2), ("both", 0, 100, 6)], 6, 'only "both"'),
        ([("vans", 0, 100, 2), ("all", 0, 100, 6)], 6, 'only "all"'),
        ([("peak", 20, 40, 9), ("day", 0, 100, 6)], 6, 'only "day"'),
        ([("bikes", 0, 100, 9), ("cars", 0, 100, 6)], 6, 'only "cars"'),
    ],
)
def test_each_second_and_each_vehicle_counts_once(network, tmp_path, intervals, density, warning):
    text = "".join(
        f'<interval id="{name}" begin="{begin}" end="{end}">'
        f'<edge id="ab" sampledSeconds="{vehicles * (end - begin)}" density="{vehicles}" speed="9"/>'
        "</interval>"
        for name, begin, end, vehicles in intervals
    )
    (tmp_path / "e.xml").write_text(f"<meandata>{text}</meandata>")
    with collect_warnings() as warnings:
        tally = read_edge_data(tmp_path / "e.xml", network)
    assert (tally.seconds, tally.vehicle_seconds[0]) == pytest.approx((100, 100 * density))
    assert [warning in given for given in warnings] == [True] * bool(warning)
