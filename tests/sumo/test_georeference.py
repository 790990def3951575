import numpy as np
import pytest

from rsuplan.files.frame import Frame
from rsuplan.sumo.net import read_network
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


def test_a_network_that_its_projection_puts_elsewhere_has_no_georeference(tmp_path):
    assert built(tmp_path).frame.georeferenced
    path = tmp_path / "n.net.xml"
    path.write_text(path.read_text().replace("+zone=15", "+zone=33"))
    assert not read_network(path).frame.georeferenced
