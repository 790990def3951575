"""Main roads and through traffic with no counts, on a TIGER town that calls every street local."""

import numpy as np
import pandas as pd
import pytest
import shapely
from scipy import sparse

from rsuplan import InputError
from rsuplan.counts.spread import calibrated
from rsuplan.settings.overrides import make_study
from rsuplan.streets.roads import Road, Streets
from rsuplan.streets.usual import usual_traffic
from rsuplan.sumo.net import read_network
from tests.streets.built import Built
from tests.support.maps import OsmMap, box_around, line_layer, write_osm_grid, write_shapefile_zip
from tests.support.runs import SMALL, properties, read_csv, run

STEPS = range(0, 2251, 150)
MIDDLE = 1050
THROUGH = {key: value for key, value in SMALL.items() if not key.startswith("map")} | {
    "network.main_roads": "infer",
    "traffic.demand": "through",
    "traffic.duration_s": 120,
}


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    """The middle of a grid whose streets end every few blocks, but for two that cross all of it."""
    rows = []
    for at in STEPS:
        for block in STEPS[:-1]:
            if at == MIDDLE or (at + block) % 750 or (750 <= block < 1350 and 750 <= at <= 1350):
                piece = "" if at == MIDDLE else f" {block // 600}"
                rows.append((f"Row {at}{piece} St NW", [(block, at), (block + 150, at)]))
                rows.append((f"Column {at}{piece} Ave", [(at, block), (at, block + 150)]))
    names, lines = zip(*rows, strict=True)
    layer = line_layer(lines, MTFCC="S1400", FULLNAME=list(names))
    streets = write_shapefile_zip(tmp_path_factory.mktemp("town") / "town.zip", layer)
    return {"map.file": streets, "map.bbox": box_around(820, 820, 1280, 1280)}


@pytest.fixture(scope="module")
def through(town, tmp_path_factory):
    root = tmp_path_factory.mktemp("through")
    return Built(root, run(root, THROUGH | town, until="simulate"))


def test_streets_that_cross_the_surroundings_become_main_roads(through):
    assert sorted(through.counts["main_roads"]) == ["Column 1050 Ave", "Row 1050 St NW"]
    assert "are inferred main roads" in through.warnings
    assert {row["mapped_as"] for row in properties(through.root / "network/main_roads.geojson")} == {"S1400"}
    main, local = (through.edges(name)[0] for name in ("Row 1050 St NW", "Row 900 1 St NW"))
    assert main.getLaneNumber() > local.getLaneNumber()
    assert main.getSpeed() > local.getSpeed()
    assert main.getPriority() > local.getPriority()
    assert through.junction_at((MIDDLE, MIDDLE)).getType() == "traffic_light"


def test_main_roads_carry_an_arterials_volume_from_edge_to_edge(through):
    names = {edge.edge_id: edge.name for edge in read_network(through.root / "network/network.net.xml").edges}
    routes = pd.read_parquet(through.root / "fit/routes.parquet")
    flows = routes.explode("edges").groupby("edges")["veh_h"].sum()
    by_street = 2 * flows.groupby(names).mean() / 0.055
    assert 10_000 < by_street["Row 1050 St NW"] < 25_000
    assert by_street["Row 900 1 St NW"] < 5_000
    along = routes[[[names[edge] for edge in edges] == ["Row 1050 St NW"] * 4 for edges in routes["edges"]]]
    assert along["veh_h"].sum() > 0.25 * 0.055 * by_street["Row 1050 St NW"]
    edges = pd.DataFrame(read_csv(through.root / "traffic/edges.csv")).set_index("edge_id").astype(float)
    assert "1050" in edges["density_veh_km"].groupby(names).mean().idxmax()
    assert "jammed" not in through.warnings


def test_named_main_roads_and_names_that_match_nothing(town, tmp_path):
    named = {"network.main_roads": "row 900 1 street, Row 1050 St NE"}
    built = Built(tmp_path, run(tmp_path, town | named, until="network"))
    assert built.counts["main_roads"] == ["Row 900 1 St NW"]
    assert (
        '"Row 1050 St NE", which is no street of this map. Did you mean "Row 1050 St NW"?' in built.warnings
    )


def test_a_map_with_no_main_road_is_warned_of(town, tmp_path):
    warnings = Built(tmp_path, run(tmp_path, town, until="network")).warnings
    assert "the map has no main road" in warnings
    assert "no junction has a signal" in warnings


@pytest.mark.slow
def test_a_maps_own_classes_stay(tmp_path):
    streets = {"map.file": write_osm_grid(tmp_path / "town.osm", side=8, block_m=100)}
    mapped, inferred = (
        run(tmp_path / word, streets | {"network.main_roads": word}, until="network")["network"].outputs
        for word in ("mapped", "infer")
    )
    assert mapped == inferred


@pytest.mark.slow
def test_counts_start_from_the_usual_volumes_and_the_export_shows_the_main_roads(town, through, tmp_path):
    edge = through.edges("Row 1050 St NW")[1].getID()
    (tmp_path / "c.csv").write_text(f"edge_id,veh_h\n{edge},300\n")
    run(tmp_path / "run", THROUGH | town | {"traffic.counts": tmp_path / "c.csv"}, until="export")
    assert properties(tmp_path / "run/fit/matched.geojson")[0]["fitted_veh_h"] == pytest.approx(300, rel=0.1)
    flows = (
        pd.read_parquet(tmp_path / "run/fit/routes.parquet").explode("edges").groupby("edges")["veh_h"].sum()
    )
    assert flows[through.edges("Column 1050 Ave")[1].getID()] > 250
    assert len(properties(tmp_path / "run/export/main_roads.geojson")) == 8
    assert "These main roads were inferred" in (tmp_path / "run/export/report.html").read_text()


def test_with_no_surroundings_a_divided_motorway_in_the_country_has_its_classs_volume():
    lines = shapely.linestrings([[(0, 0), (4000, 0)], [(4000, 30), (0, 30)]])
    roads = [Road(line, "motorway", start=f"a{n}", end=f"b{n}", oneway=True) for n, line in enumerate(lines)]
    assert usual_traffic(Streets(roads, "osm"))["veh_day"].tolist() == [11_500, 11_500]


def test_many_counts_set_the_level_of_the_usual_flows_and_one_hardly_does():
    usual, sections = np.linspace(100, 900, 40), sparse.eye_array(40, format="csr")
    assert calibrated(usual, sections, 2 * usual) == pytest.approx(2 * usual, rel=0.03)
    assert calibrated(usual, sections[:1], 2 * usual[:1]) == pytest.approx(usual, rel=0.1)


def test_the_settings():
    assert make_study({}, {"preset": "field", "traffic.profile": "peak"}).traffic.through_hour_share == 0.075
    with pytest.raises(InputError, match='must be "mapped", "infer" or a list of street names'):
        make_study({"network": {"main_roads": [5]}}, {})


@pytest.mark.parametrize("tags", [{"highway": "secondary"}, {"oneway": "yes"}])
def test_a_single_street_is_driven_from_end_to_end(tmp_path, tags):
    street = OsmMap()
    street.way([(0, 0), (400, 0)], **tags)
    records = run(tmp_path / "run", THROUGH | {"map.file": street.write(tmp_path / "a.osm")}, until="fit")
    assert records["fit"].counts["routes"] == (1 if "oneway" in tags else 2)
    assert records["fit"].counts["trips_an_hour"] > 0
