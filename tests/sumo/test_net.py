import numpy as np
import pytest

from rsuplan.files.frame import Frame
from rsuplan.sumo.net import read_network, stretch
from tests.support.scenarios import write_network

PLACES = {"a": (-95.43, 29.71), "b": (-95.42, 29.712), "c": (-95.424, 29.72)}


def built(folder, *options):
    edges = {"ab": ("a", "b"), "bc": ("b", "c")}
    return read_network(write_network(folder / "n.net.xml", PLACES, edges, options=("--proj.utm", *options)))


@pytest.mark.parametrize("options", [("--offset.z", 10), ("--proj.rotate", 30), ("--proj.rotate", -12.345)])
def test_a_raised_or_rotated_network_lies_where_it_was_made(tmp_path, options):
    network = built(tmp_path, *options)
    network.frame.save(tmp_path / "frame.json")
    frame, xy_m = Frame.load(tmp_path / "frame.json"), np.array([network.junctions[name] for name in PLACES])
    assert frame.to_map(xy_m) == pytest.approx(np.array(list(PLACES.values())), abs=1e-5)
    assert frame.from_map(frame.to_map(xy_m)) == pytest.approx(xy_m, abs=0.01)


@pytest.mark.parametrize(
    ("projection", "factor"),
    [("EPSG:32632", 1), ("EPSG:3857", 2), ("+proj=eqc", 2), ("+proj=utm +zone=32 +units=ft", 3.28)],
)
def test_a_projection_that_stretches_lengths_is_measured(projection, factor):
    ((x, y),) = Frame(projection, (0, 0), ()).from_map(np.array([[10.7, 60.0]]))
    found = stretch(Frame(projection, (-x, -y), (0, 0, 900, 900)))
    assert found == (None if factor == 1 else pytest.approx(factor, rel=0.01))


def test_a_network_that_its_projection_puts_elsewhere_has_no_georeference(tmp_path):
    assert built(tmp_path).frame.georeferenced
    path = tmp_path / "n.net.xml"
    path.write_text(path.read_text().replace("+zone=15", "+zone=33"))
    assert not read_network(path).frame.georeferenced


def test_the_driving_side_and_a_signal_plan_that_sumolib_cannot_read(tmp_path):
    nodes, edges = {"a": (0, 0), "b": (100, 0), "c": (200, 0)}, {"ab": ("a", "b"), "bc": ("b", "c")}
    path = write_network(tmp_path / "n.net.xml", nodes, edges)
    plans = (
        '<tlLogic id="b" programID="old"><phase duration="9" state="G"/></tlLogic>'
        '<tlLogic id="b"><phase duration="0:00:30" state="G"/><phase duration="10" state="r"/></tlLogic>'
    )
    text = path.read_text().replace("<net ", '<net lefthand="true" ').replace("</net>", plans + "</net>")
    path.write_text(text.replace('<connection from="ab"', '<connection tl="b" linkIndex="0" from="ab"'))
    network = read_network(path)
    assert network.keeps_left
    assert network.signal_plans == {"b": [(30, "G"), (10, "r")]}
    assert {(link.from_edge, link.to_edge, link.signal) for link in network.connections} == {
        ("ab", "bc", "b")
    }
