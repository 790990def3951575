import osmium
import pytest
import shapely

from rsuplan.osm.buildings import read_osm_buildings
from rsuplan.osm.objects import Filter, Member, Query, read_objects
from rsuplan.osm.tags import RESTRICTION_KEYS, is_road, is_signal, turn_restriction

# Node -4 is an unsaved edit, and node 9 is missing.
MAP = """<osm version="0.6">
<node id="-4" lon="0" lat="1"/>
<node id="1" lon="0" lat="0"/>
<node id="2" lon="1" lat="0"><tag k="highway" v="traffic_signals"/></node>
<node id="3" lon="1" lat="1"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way>
<way id="2"><nd ref="2"/><nd ref="9"/><nd ref="-4"/><tag k="highway" v="primary"/></way>
<way id="3"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="-4"/><nd ref="1"/>
<tag k="building" v="yes"/></way>
<way id="4"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="9"/><nd ref="1"/><tag k="building" v="yes"/></way>
<way id="5"><nd ref="1"/><nd ref="2"/><nd ref="3"/></way>
<way id="6"><nd ref="3"/><nd ref="1"/></way>
<relation id="1"><member type="way" ref="1" role="from"/><tag k="restriction" v="no_u_turn"/></relation>
<relation id="2"><member type="way" ref="5" role="outer"/><member type="way" ref="6" role="outer"/>
<tag k="type" v="multipolygon"/><tag k="building" v="yes"/></relation>
</osm>"""


@pytest.fixture(params=["map.osm", "map.osm.pbf"])
def path(request, tmp_path):
    with osmium.SimpleWriter(tmp_path / request.param) as writer:
        for item in osmium.FileProcessor(osmium.io.FileBuffer(MAP.encode(), "osm")):
            writer.add(item)
    return tmp_path / request.param


def test_every_format_gives_the_same_network(path):
    query = Query(
        ways=Filter(is_road, ["highway"]),
        relations=Filter(turn_restriction, RESTRICTION_KEYS),
        nodes=Filter(is_signal, ["highway"]),
    )
    found = read_objects(path, query, within=None)
    assert [(way.id, list(way.missing), way.places()) for way in found.ways] == [
        (1, [], {1: (0, 0), 2: (1, 0)}),
        (2, [9], {2: (1, 0), -4: (0, 1)}),
    ]
    assert found.nodes == {2}
    assert [relation.members for relation in found.relations] == [[Member("from", "w", 1)]]


def test_every_format_gives_the_same_whole_buildings(path):
    shapes, left_out = read_osm_buildings(path, (-1, -1, 2, 2))
    assert (shapely.area(shapes).tolist(), left_out) == ([1, 0.5], {})
