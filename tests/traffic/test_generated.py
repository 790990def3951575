from xml.etree import ElementTree as ET

import numpy as np
import pytest
import shapely

from rsuplan import InputError
from rsuplan.settings.overrides import make_study
from rsuplan.sumo.net import read_network
from rsuplan.traffic.demand import draw_trips, lane_km
from tests.support.runs import SMALL, properties, read_csv, run
from tests.support.scenarios import both_ways, sumo_program, write_network


def trips_on(network, **settings):
    return draw_trips(network, make_study({"traffic": settings}, {}).traffic, seed=1)


def test_trips_grow_with_the_map_but_get_no_longer(tmp_path):
    for side in (5, 15):
        run(tmp_path / str(side), SMALL | {"map.grid": side}, until="network")
        network = read_network(tmp_path / f"{side}/network/network.net.xml")
        trips = trips_on(network, max_trip_m=600)
        assert len(trips.origins) == round(15 * lane_km(network) * 1200 / 3600)
        middles = shapely.centroid(network.column("line"))
        apart_m = shapely.distance(middles[trips.origins], middles[trips.destinations])
        assert 300 < apart_m.mean() < apart_m.max() <= 600
        assert (np.diff(trips.depart_s) >= 0).all()


def test_every_trip_can_be_driven_and_islands_and_through_roads_get_their_share(tmp_path):
    nodes = {f"{row}{n}": (300 * n, y) for row, y in (("a", 0), ("b", 200), ("m", 400)) for n in range(3)}
    edges = both_ways({f"{row}{n}": (f"{row}{n}", f"{row}{n + 1}") for row in "ab" for n in range(2)})
    edges |= {"m0": ("m0", "m1"), "m1": ("m1", "m2")}
    network = read_network(write_network(tmp_path / "n.net.xml", nodes, edges))
    trips = trips_on(network, trips_per_lane_km_h=300)
    names = network.column("edge_id")
    pairs = set(zip(names[trips.origins].tolist(), names[trips.destinations].tolist(), strict=True))
    assert {(start[-2], end[-2]) for start, end in pairs} == {("a", "a"), ("b", "b"), ("m", "m")}
    assert {pair for pair in pairs if pair[0].startswith("m")} == {("m0", "m1")}


def test_a_map_with_no_possible_trip_is_refused(tmp_path):
    network = read_network(
        write_network(tmp_path / "n.net.xml", {"a": (0, 0), "b": (99, 0)}, {"ab": ("a", "b")})
    )
    with pytest.raises(InputError, match="no car can drive"):
        trips_on(network)


@pytest.mark.parametrize("model", ["micro", "meso"])
def test_density_times_length_adds_up_to_sumos_running_vehicles(tmp_path, model):
    records = run(tmp_path, SMALL | {"traffic.model": model, "traffic.warmup_s": 200}, until="delays")
    steps = ET.parse(tmp_path / "traffic/simulation.summary.xml").getroot()
    running = np.mean([int(step.get("running")) for step in steps if float(step.get("time")) >= 200])
    segments = properties(tmp_path / "delays/segments.geojson")
    assert sum(row["density_veh_km"] * row["length_m"] / 1000 for row in segments) == pytest.approx(
        running, rel=0.15
    )
    assert records["simulate"].counts["mean_running"] == pytest.approx(running, abs=0.1)
    assert (records["simulate"].counts["model"], records["simulate"].warnings) == (model, [])


def test_the_saved_configuration_runs_by_itself_and_writes_nothing(tmp_path):
    vehicles = run(tmp_path / "run", SMALL, until="simulate")["simulate"].counts["vehicles"]
    before = sorted((tmp_path / "run/traffic").iterdir())
    sumo_program("sumo", "-c", "run/traffic/simulation.sumocfg", "--statistic-output", "s.xml", cwd=tmp_path)
    assert int(ET.parse(tmp_path / "s.xml").find("vehicles").get("inserted")) == vehicles
    assert sorted((tmp_path / "run/traffic").iterdir()) == before


def test_seeds_are_pooled(tmp_path):
    one, three = (
        run(tmp_path / str(n), SMALL | {"traffic.seeds": n}, until="simulate")["simulate"].counts
        for n in (1, 3)
    )
    assert three["measured_s"] == 3 * one["measured_s"] == 540
    edges = [read_csv(tmp_path / f"{n}/traffic/edges.csv") for n in (1, 3)]
    assert len(edges[1]) > len(edges[0])
    assert sum(float(row["mean_vehicles"]) for row in edges[1]) == pytest.approx(
        three["mean_running"], rel=0.15
    )


def test_too_much_demand_is_warned_of(tmp_path):
    jam = {"map.grid_block_m": 100, "traffic.trips_per_lane_km_h": 1000, "traffic.duration_s": 240}
    jammed, rising = run(tmp_path, SMALL | jam, until="simulate")["simulate"].warnings[:2]
    assert "the traffic jammed" in jammed
    assert "the number of vehicles was still rising" in rising


def test_a_motorway_with_no_interchange_is_driven_from_end_to_end(tmp_path):
    nodes = {"a": (0, 0), "b": (3000, 0), "c": (6000, 0), "d": (6000, 30), "e": (0, 30)}
    edges = {name: (*name, 'numLanes="2" speed="30"') for name in ("ab", "bc", "de")}
    run(tmp_path / "run", {}, target=write_network(tmp_path / "n.net.xml", nodes, edges), until="simulate")
    routes = ET.parse(tmp_path / "run/traffic/simulation.rou.xml").iter("vehicle")
    assert {car[0].get("edges") for car in routes if not car.get("departPos")} == {"ab bc", "de"}


def test_a_long_road_is_full_from_the_start_and_no_busier_for_being_long(tmp_path):
    nodes = {"w": (0, 0), "c": (500, 0), "e": (30_500, 0), "n": (500, 500)}
    edges = both_ways({"wc": ("w", "c"), "nc": ("n", "c"), "ce": ("c", "e", 'speed="25"')})
    network = write_network(tmp_path / "n.net.xml", nodes, edges)
    record = run(tmp_path / "run", {"traffic.warmup_s": 0}, target=network, until="simulate")["simulate"]
    # 62 km of lane start 930 trips an hour, each of which stands for 2.5 km at about 25 m/s.
    assert record.counts["mean_running"] == pytest.approx(930 * 100 / 3600, rel=0.3)
    assert record.warnings == []


def test_a_large_map_is_measured_mesoscopically_but_replayed_in_full(tmp_path, monkeypatch):
    monkeypatch.setattr("rsuplan.traffic.simulations.MESO_ABOVE_LANE_KM", 10)
    assert (
        run(tmp_path, SMALL | {"replay.enabled": True}, until="holdout")["simulate"].counts["model"] == "meso"
    )
    assert '<mesosim value="false"' in (tmp_path / "holdout/simulation.sumocfg").read_text()


def test_an_absurd_demand_is_refused(tmp_path):
    run(tmp_path, SMALL | {"map.grid": 12}, until="network")
    with pytest.raises(InputError, match="the limit is 5,000,000"):
        trips_on(
            read_network(tmp_path / "network/network.net.xml"), trips_per_lane_km_h=1000, duration_s=600_000
        )
