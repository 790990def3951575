"""Parked cars and bicycles carry no warning, and the densities add up to the vehicles that do."""

import pandas as pd
import pytest

from rsuplan.progress import collect_warnings
from rsuplan.sumo.net import read_network
from rsuplan.traces.trace import tally_trace
from tests.support.runs import cli, read_csv, run
from tests.support.scenarios import sumo_program, write_network

# A car every 10 s, which takes 100 s over 1 km: 10 cars.
STEADY = 'sigma="0" speedDev="0"'
CARS = '<flow id="car" type="car" end="900" period="10" from="ab" to="ab" departSpeed="max" departLane="1"/>'
BIKES = '<flow id="k" type="mix" end="900" period="10" from="ab" to="ab" departLane="0"/>'
PARKED = """<flow id="p" type="car" end="50" period="10" from="ab" to="ab" departLane="1">
    <stop lane="ab_1" endPos="200" duration="5000" parking="true"/></flow>"""
# "t7" says nothing of its class, and a mix under the default's id makes that id stand for bicycles too.
TYPES = f"""<vType id="car" {STEADY}/>
    <vTypeDistribution id="DEFAULT_VEHTYPE"><vType id="t7" vClass="bicycle"/>
    </vTypeDistribution><vTypeDistribution id="mix" vTypes="t7"/>"""


def write_street(folder, flows, config=""):
    write_network(
        folder / "n.net.xml", {"a": (0, 0), "b": (1000, 0)}, {"ab": ("a", "b", 'speed="10" numLanes="2"')}
    )
    (folder / "r.rou.xml").write_text(f"<routes>{TYPES}{flows}</routes>")
    inputs = '<net-file value="n.net.xml"/><route-files value="r.rou.xml"/><end value="900"/>'
    (folder / "s.sumocfg").write_text(f"<configuration>{inputs}{config}</configuration>")
    return folder / "s.sumocfg"


def test_neither_the_delays_nor_the_replay_count_them(tmp_path):
    scenario = write_street(tmp_path / "mine", CARS + BIKES + PARKED)
    settings = {"replay.enabled": True, "placement.algorithms": "utility"}
    record = run(tmp_path / "run", settings, target=scenario, until="holdout")["simulate"]
    (edge,) = read_csv(tmp_path / "run/traffic/edges.csv")
    assert (float(edge["density_veh_km"]), float(edge["speed_m_s"])) == pytest.approx((9.6, 10), rel=0.04)
    assert record.counts["mean_running"] == pytest.approx(float(edge["mean_vehicles"]), rel=0.02)
    assert record.counts["mean_parked"] == pytest.approx(4.7, abs=0.2)
    assert record.counts["mean_others"] > 10
    assert record.warnings == []
    positions = pd.read_parquet(tmp_path / "run/holdout/positions-1.parquet")
    assert len(positions) / 900 == pytest.approx(record.counts["mean_running"], rel=0.02)


def test_a_mesoscopic_car_park_is_no_gridlock(tmp_path):
    flows = PARKED.replace('end="50" period="10"', 'end="400" period="4"')
    scenario = write_street(tmp_path / "mine", flows, '<mesosim value="true"/>')
    record = run(tmp_path / "run", {}, target=scenario, until="simulate")["simulate"]
    assert record.counts["gridlock_s"] == 0
    assert record.counts["mean_parked"] > 60


def test_a_users_trace_loses_its_parked_cars_and_those_who_keep_to_cycle_lanes(tmp_path):
    scenario = write_street(tmp_path, CARS + BIKES + PARKED)
    path = tmp_path / "n.net.xml"
    path.write_text(path.read_text().replace('id="ab_0"', 'id="ab_0" allow="bicycle"'))
    sumo_program("sumo", "-c", scenario, "--fcd-output", "fcd.parquet", cwd=tmp_path)
    with collect_warnings() as warnings:
        tally = tally_trace(tmp_path / "fcd.parquet", read_network(path))
    assert tally.vehicle_seconds[0] / tally.seconds == pytest.approx(9.6, rel=0.04)
    assert ['type "t7"' in warnings[0], "5 vehicles stand" in warnings[1]] == [True] * 2


def test_bicycles_alone_are_no_traffic(tmp_path):
    assert (
        "Bicycles" in cli("simulate", write_street(tmp_path / "mine", BIKES), "--out", tmp_path / "run").error
    )


def on_a_block(folder, length_m, *options):
    """Five cars go round an 80 m block whose junctions are wide. Return the records."""
    nodes = {"a": (0, 0), "b": (80, 0), "c": (80, 80), "d": (0, 80), "w": (-80, 0), "e": (160, 0)}
    edges = {
        name: (name[0], name[1], f'length="{length_m}"') for name in ("ab", "bc", "cd", "da", "wa", "be")
    }
    network = write_network(
        folder / "n.net.xml", nodes, edges, options=("--default.junctions.radius", 25, *options)
    )
    flow = '<route id="r" edges="ab bc cd da" repeat="20"/><flow id="f" route="r" period="6" number="5"/>'
    (folder / "r.rou.xml").write_text(f"<routes>{flow}</routes>")
    return run(folder / "run", {"traffic.routes": folder / "r.rou.xml"}, target=network, until="delays")


@pytest.mark.parametrize("options", [(), ("--no-internal-links",)])
def test_time_inside_junctions_counts_where_edges_have_a_set_length(tmp_path, options):
    records = on_a_block(tmp_path, 80, *options)
    running = records["simulate"].counts["mean_running"]
    assert records["delays"].counts["mean_vehicles"] == pytest.approx(running, rel=0.08)
    assert records["simulate"].warnings == []


def test_densities_that_do_not_add_up_to_sumos_count_are_warned_of(tmp_path):
    (warning,) = on_a_block(tmp_path, 160)["simulate"].warnings
    assert "density × length gives 2.4 vehicles, but SUMO had 4.9 running" in warning
