"""Running the first two stages, and looking at what they made."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from tempfile import mkdtemp

import pytest
import sumolib

from rsuplan.errors import InputError
from rsuplan.streets.roads import Streets, roads_at
from tests.support.maps import HOUSTON, degrees
from tests.support.runs import read_json, run


def km(value):
    """A length drawn on the ground, as UTM measures it."""
    return pytest.approx(value, rel=0.002, abs=0.011)


@dataclass
class Built:
    root: Path
    records: dict

    @cached_property
    def streets(self):
        return Streets.load(self.root / "streets")[0]

    @cached_property
    def net(self):
        return sumolib.net.readNet(str(self.root / "network/network.net.xml"))

    @property
    def road_km(self):
        return self.records["streets"].counts["road_km"]

    @property
    def counts(self):
        return self.records["network"].counts

    @property
    def source(self):
        return read_json(self.root / "streets/source.json")

    @property
    def warnings(self):
        return " ".join(warning for record in self.records.values() for warning in record.warnings)

    @property
    def degrees(self):
        """How many nodes have each number of roads, leaving out those that a road only passes through."""
        return Counter(len(at) for at in roads_at(self.streets.roads).values() if len(at) != 2)

    def road(self, name):
        (road,) = [road for road in self.streets.roads if road.name == name]
        return road

    def edges(self, name):
        return [edge for edge in self.net.getEdges() if edge.getName() == name]

    def junction_at(self, point, origin=HOUSTON):
        x, y = self.net.convertLonLat2XY(*degrees(point, origin))
        near = [
            node for node in self.net.getNodes() if sumolib.geomhelper.distance(node.getCoord(), (x, y)) < 15
        ]
        assert len(near) <= 1
        return near[0] if near else None


class Builder:
    """Runs stages in new folders. A keyword is a setting of [map]; a dict holds any others."""

    def __init__(self, folder):
        self.folder = folder

    def _run(self, until, files, others, settings):
        overrides = {f"map.{key}": value for key, value in settings.items()} | (others or {})
        if files:
            overrides["map.file"] = list(files)
        root = Path(mkdtemp(dir=self.folder, prefix="run"))
        return Built(root, run(root, overrides, until=until))

    def streets(self, *files, **settings):
        return self._run("streets", files, None, settings)

    def network(self, *files, others=None, **settings):
        return self._run("network", files, others, settings)

    def refusal(self, *files, **settings):
        with pytest.raises(InputError) as caught:
            self.network(*files, **settings)
        return str(caught.value)


@pytest.fixture
def build(tmp_path_factory):
    return Builder(tmp_path_factory.mktemp("runs"))
