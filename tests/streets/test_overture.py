import json

import geopandas as gpd
import pytest
import shapely

from tests.streets.built import km
from tests.support.maps import line_layer

EAST = [(0, 0), (400, 0), (1000, 0)]


def connectors(**shares):
    return [{"connector_id": name, "at": share} for name, share in shares.items()]


def access(kind, between=None, **when):
    return {"access_type": kind, "when": when or None, "between": between}


def limit(value, unit="km/h", between=None, **when):
    return {"max_speed": {"value": value, "unit": unit}, "when": when or None, "between": between}


def layer_of(*segments):
    """Segments given as (name, line, other columns)."""
    rows = [
        {"id": name, "subtype": "road", "class": "residential", "names": {"primary": name}, **others}
        for name, _, others in segments
    ]
    columns = {key: [row.get(key) for row in rows] for key in {key for row in rows for key in row}}
    return line_layer([line for _, line, _ in segments], **columns)


def saved(layer, folder, form="geojson"):
    path = folder / f"segments.{form.partition(' ')[0]}"
    if form == "geojson":
        path.write_text(layer.to_json())
    elif form == "parquet":
        layer.to_parquet(path)
    else:
        if form == "gpkg through geopandas":
            layer = gpd.read_parquet(saved(layer, folder, "parquet"))
        spell = json.dumps if form == "gpkg" else str
        table = layer.drop(columns="geometry").map(
            lambda cell: spell(cell) if hasattr(cell, "__len__") and not isinstance(cell, str) else cell
        )
        gpd.GeoDataFrame(table, geometry=layer.geometry).to_file(path)
    return path


def town():
    """Main meets Side where Side has no point, and does not meet the ramp with which it shares one."""
    ban = {"sequence": [{"connector_id": "x", "segment_id": "Side"}], "final_heading": "forward"}
    main = {
        "class": "primary",
        "connectors": connectors(a=0.0, x=0.4, b=1.0),
        "speed_limits": [limit(25, "mph"), limit(72, between=[0.7, 1.0])],
        "prohibited_transitions": [
            ban | {"when": {"heading": "forward"}},
            ban | {"when": {"heading": "backward", "during": "Mo-Fr 07:00-09:00"}},
        ],
    }
    side = {
        "connectors": connectors(c=0.0, x=0.5, d=1.0),
        "access_restrictions": [access("denied", heading="backward"), access("denied", mode=["hgv", "bus"])],
    }
    ramp = {
        "class": "motorway",
        "subclass": "link",
        "connectors": connectors(d=0.0, e=1.0),
        "road_flags": [{"values": ["is_bridge"], "between": None}],
        "access_restrictions": [access("denied", heading="forward")],
    }
    return layer_of(
        ("Main", [(0, 0), (400, 0), (800, 0), (1000, 0)], main),
        ("Side", [(400, -300), (400, 300)], side),
        ("Ramp", [(400, 300), (800, 0), (800, -500)], ramp),
        ("Drive", [(0, 0), (0, 200)], {"class": "service", "connectors": connectors(a=0.0, f=1.0)}),
        ("Walk", [(0, 0), (0, -200)], {"class": "footway", "connectors": connectors(a=0.0, g=1.0)}),
        ("Rail", [(0, 90), (900, 90)], {"subtype": "rail", "class": "unknown"}),
    )


@pytest.mark.parametrize("form", ["parquet", "geojson", "gpkg", "gpkg through geopandas"])
def test_a_town_in_each_form(build, tmp_path, form):
    built = build.streets(saved(town(), tmp_path, form))
    assert (built.road_km, built.degrees, built.warnings) == (km(2.6), {1: 4, 4: 1}, "")
    assert built.records["streets"].counts["left_out_km"] == {"service roads, alleys and tracks": 0.2}
    found = [
        (road.name, round(road.line.length, -1), road.road_type, road.oneway, road.speed_m_s, road.off_grade)
        for road in built.streets.roads
    ]
    assert found == [
        ("Main", 400, "primary", False, 11.18, False),
        ("Main", 300, "primary", False, 11.18, False),
        ("Main", 300, "primary", False, 20, False),
        *[("Side", 300, "residential", True, None, False)] * 2,
        ("Ramp", 1000, "motorway_link", True, None, True),
    ]
    assert built.road("Ramp").end == built.streets.roads[4].end
    assert (built.source["licence"], "Overture" in built.source["credit"]) == ("ODbL 1.0", True)


def test_a_banned_turn_is_missing_from_the_network_in_its_heading_only(build, tmp_path):
    built = build.network(saved(town(), tmp_path))
    crossing = built.junction_at((400, 0))
    from_west, from_east = sorted(
        (edge for edge in crossing.getIncoming() if edge.getName() == "Main"),
        key=lambda edge: edge.getFromNode().getCoord(),
    )
    assert {edge.getName() for edge in from_west.getOutgoing()} == {"Main"}
    assert {edge.getName() for edge in from_east.getOutgoing()} == {"Main", "Side"}


def test_access_rules_are_read_as_they_concern_a_car(build, tmp_path):
    rules = {
        "Closed": [access("denied")],
        "Bus only": [access("denied", mode=["motor_vehicle"]), access("designated", mode=["bus"])],
        "Deliveries": [access("allowed", using=["to_deliver"])],
        "Private": [access("denied"), access("allowed", recognized=["as_private"])],
        "Cars after all": [access("denied"), access("allowed", mode=["car"])],
        "Visitors": [access("allowed", using=["at_destination"]), access("allowed", using=["to_deliver"])],
        "Low bridge": [access("denied", vehicle=[{"dimension": "height", "value": 3}])],
        "School street": [access("denied", during="Mo-Fr 08:00-09:00")],
        "Bicycles one way": [access("denied", heading="backward", mode=["bicycle"])],
        "One way": [access("denied", heading="backward"), access("designated", mode=["motor_vehicle"])],
        "Half closed": [access("denied", between=[0.5, 1])],
    }
    segments = [
        (name, [(0, 50 * row), (1000, 50 * row)], {"access_restrictions": some})
        for row, (name, some) in enumerate(rules.items())
    ]
    built = build.streets(saved(layer_of(*segments), tmp_path))
    assert {road.name: road.oneway for road in built.streets.roads} == {
        name: name == "One way" for name in list(rules)[4:]
    }
    assert built.records["streets"].counts["left_out_km"] == {"private roads": 1, "roads closed to cars": 3.5}


def test_speeds_by_heading_and_roads_that_are_not_there_yet(build, tmp_path):
    speeds = [
        limit(36),
        limit(72, heading="backward"),
        limit(18, mode=["hgv"]),
        limit(9, during="22:00-06:00"),
    ]
    layer = layer_of(
        ("Hill", EAST, {"speed_limits": speeds}),
        ("New", [(0, 0), (0, 500)], {"road_flags": [{"values": ["is_under_construction"]}]}),
    )
    built = build.streets(saved(layer, tmp_path))
    assert [(road.speed_m_s, road.back_speed_m_s) for road in built.streets.roads] == [(10, 20)]
    assert '"access_restrictions"' in built.warnings


def test_segments_that_a_gis_has_clipped_are_joined_where_they_touch(build, tmp_path):
    layer = town()
    layer.loc[0, "geometry"] = shapely.LineString(layer.geometry[0].coords[:3])
    built = build.streets(saved(layer.iloc[:2], tmp_path))
    assert (built.road_km, built.degrees) == (km(1.4), {1: 4, 4: 1})
    assert "disagree on where 1 connectors lie" in built.warnings


def test_a_repeated_segment_counts_once_and_an_area_may_miss_them_all(build, tmp_path):
    path = saved(town().iloc[[0, 1, 0]].reset_index(drop=True), tmp_path, "gpkg")
    assert build.streets(path).road_km == km(1.6)
    assert "no roads that cars may use in" in build.refusal(path, bbox=[10, 50, 10.1, 50.1])


def test_rules_that_are_cut_off_are_refused(build, tmp_path):
    layer = layer_of(("Main", EAST, {"access_restrictions": '[{"access_type": "denied", "when": {"head'}))
    assert "rules of segment Main are cut off" in build.refusal(saved(layer, tmp_path))
