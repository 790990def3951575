import pytest

from rsuplan.saved_run import SavedRun
from tests.support.runs import cli, contents, ok, properties, read_csv, remade, run
from tests.support.scenarios import write_scenario


def test_a_scenario_keeps_its_ids_and_window_and_its_folder_stays_untouched(tmp_path):
    theirs = tmp_path / "mine"
    outputs = f'<output><tripinfo value="trips.xml"/><fcd-output value="{theirs}/fcd.xml"/></output>'
    outputs += '<log value="log.txt"/>'
    window = '<time><begin value="0:01:40"/><end value="250"/></time>'
    detectors = f'<inductionLoop id="d" lane="wc_0" pos="9" period="60" file="{theirs}/loop.xml"/>'
    detectors += '<include href="more/x.xml"/>'
    write_scenario(theirs, config=outputs + window, additional=detectors)
    (theirs / "more").mkdir()
    (theirs / "more/x.xml").write_text(
        f'<additional><edgeData id="e" file="{theirs}/more/edges.xml"/></additional>'
    )
    before = contents(theirs)
    records = run(tmp_path / "run", {}, target=theirs / "cross.sumocfg", until="delays")
    assert contents(theirs) == before
    assert records["simulate"].counts["measured_s"] == 150
    assert {row["edge_id"] for row in read_csv(tmp_path / "run/traffic/edges.csv")} == {
        "wc",
        "-ec",
        "sc",
        "-nc",
    }


def test_a_scenarios_own_signal_plan_holds_and_a_standstill_ends_the_run(tmp_path):
    phase = f'<phase duration="99999" state="{"r" * 16}"/>'
    red = f'<tlLogic id="c" type="static" programID="mine">{phase}</tlLogic>'
    scenario = write_scenario(tmp_path / "mine", additional=red, config='<time-to-teleport value="-1"/>')
    record = run(tmp_path / "run", {}, target=scenario, until="simulate")["simulate"]
    assert {row["edge_id"] for row in read_csv(tmp_path / "run/traffic/edges.csv")} == {"wc", "sc"}
    assert "no vehicle arrived" in record.warnings[0]
    assert "gridlock held 80%" in record.warnings[1]
    assert record.counts["gridlock_s"] > 1500


def test_teleports_are_counted_and_warned_of(tmp_path):
    scenario = write_scenario(tmp_path / "mine", config='<time-to-teleport value="5"/>')
    record = run(tmp_path / "run", {}, target=scenario, until="simulate")["simulate"]
    assert f"{record.counts['teleports']} teleports" in record.warnings[0]


def test_a_change_to_a_file_that_the_scenario_names_makes_the_run_stale(tmp_path):
    scenario = write_scenario(tmp_path / "mine")
    (tmp_path / "mine").rename(tmp_path / "my, scénario")
    scenario = tmp_path / "my, scénario" / scenario.name
    ok("simulate", scenario, "--out", tmp_path / "run")
    routes = scenario.with_name("cross.rou.xml")
    routes.write_text(routes.read_text().replace('period="5"', 'period="6"'))
    assert remade(tmp_path / "run", lambda: ok("simulate", tmp_path / "run")) == ["simulate"]


def test_routes_that_start_late_are_not_diluted_by_the_wait(tmp_path):
    totals = []
    for begin in (0, 7200):
        folder = write_scenario(tmp_path / str(begin), begin=begin, end=begin + 300).parent
        run(
            folder / "run",
            {"traffic.routes": folder / "cross.rou.xml"},
            target=folder / "cross.net.xml",
            until="delays",
        )
        totals.append(
            sum(row["density_veh_km"] for row in properties(folder / "run/delays/segments.geojson"))
        )
    assert totals[1] == pytest.approx(totals[0], rel=0.05)


def test_a_generous_window_does_not_dilute_the_traffic(tmp_path):
    scenario = write_scenario(
        tmp_path / "mine", begin=200, end=300, config='<begin value="0"/><end value="900"/>'
    )
    record = simulated(scenario)
    assert 100 < record.counts["measured_s"] < 250  # cars set off for 100 s, and may wait at the signal
    assert f"only the other {record.counts['measured_s']} s are measured" in record.warnings[0]


def test_sumos_own_reason_and_its_log_are_shown(tmp_path):
    scenario = write_scenario(tmp_path / "mine")
    routes = scenario.with_name("cross.rou.xml")
    routes.write_text(routes.read_text().replace('"sc"', '"elsewhere"'))
    ended = cli("simulate", scenario, "--out", tmp_path / "run")
    assert "elsewhere" in ended.error
    assert f"Its log is {tmp_path / 'run/logs/sumo.log'}" in ended.stderr
    assert "elsewhere" in (tmp_path / "run/logs/sumo.log").read_text()


@pytest.mark.parametrize(
    ("config", "message"),
    [('<step-lenght value="1"/>', "no option of this version"), ('<end value="soon"/>', "is not a time")],
)
def test_a_bad_configuration_is_refused(tmp_path, config, message):
    assert (
        message
        in cli("simulate", write_scenario(tmp_path / "mine", config=config), "--out", tmp_path / "run").error
    )


def simulated(scenario):
    return run(scenario.parent.with_name("run"), {}, target=scenario, until="simulate")["simulate"]


def test_options_and_files_that_sumo_accepts_are_honoured(tmp_path):
    config = '<xml-validation value="never"/><end>50</end><scale>2</scale><osg-view value="true"/>'
    config += '<device.ssm.probability value="0.1"/><device.ssm.file value="ssm.xml"/>'
    scenario = write_scenario(tmp_path / "mine", config=config)
    schema = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
    schema += 'xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/additional_file.xsd"'
    loose = '<poi id="p" x="0" y="0" owner="city"/><edgeData id="e" file="e.xml" edgesFile="chosen.txt"/>'
    scenario.with_name("cross.add.xml").write_text(f"<additional {schema}>{loose}</additional>")
    scenario.with_name("chosen.txt").write_text("edge:wc\n")
    counts = simulated(scenario).counts
    assert (counts["measured_s"], counts["vehicles"]) == (50, pytest.approx(2 * 16, abs=1))
    assert not list((tmp_path / "run/traffic").glob("ssm*"))


def test_paths_may_come_from_windows(tmp_path):
    scenario = write_scenario(tmp_path / "mine/In", end=20, additional='<include href="..\\More.XML"/>')
    (tmp_path / "mine/more.xml").write_text("<additional/>")
    inputs = r'<n value="in\cross.net.xml"/><r value="C:\Users\Ann\mine\In\cross.rou.xml"/>'
    inputs += r'<a value=".\In\cross.add.xml"/>'
    scenario = tmp_path / "mine/win.sumocfg"
    scenario.write_text(f"<configuration>{inputs}</configuration>")
    assert simulated(scenario).counts["vehicles"] == 7


def test_a_scenario_with_no_vehicles_gets_generated_traffic_and_keeps_its_signal_plans(tmp_path):
    plan = (
        f'<tlLogic id="c" type="static" programID="mine"><phase duration="99" state="{"g" * 16}"/></tlLogic>'
    )
    scenario = write_scenario(tmp_path / "mine", additional=plan)
    routes = scenario.with_name("cross.rou.xml")
    routes.write_text('<routes><vType id="car"/><route id="r" edges="wc -ec"/></routes>')
    given = ["--set", f"traffic.routes={routes}", "--out", tmp_path / "routes"]
    assert (
        "no vehicle, trip or flow is in" in cli("simulate", routes.with_name("cross.net.xml"), *given).error
    )
    record = simulated(scenario)
    assert "holds no vehicles, so traffic is generated" in record.warnings[0]
    assert SavedRun.open(tmp_path / "run").basis.traffic == "assumed traffic"
    assert record.counts["vehicles"] > 10
    assert "cross.add.xml" in (tmp_path / "run/traffic/simulation.sumocfg").read_text()


def test_vehicles_in_an_additional_file_are_the_scenarios_own(tmp_path):
    scenario = write_scenario(tmp_path / "mine", additional='<trip id="t" depart="0" from="wc" to="-ec"/>')
    scenario.write_text(scenario.read_text().replace('<r value="cross.rou.xml"/>', ""))
    record = simulated(scenario)
    assert (record.counts["vehicles"], record.warnings) == (1, [])


def with_routes(folder, routes, **more):
    scenario = write_scenario(folder / "mine", **more)
    scenario.with_name("cross.rou.xml").write_text(f"<routes>{routes}</routes>")
    return simulated(scenario)


def test_cars_that_go_round_for_ever_end_the_run(tmp_path):
    loop = "".join(
        f'<rerouter id="{at}" edges="{at}"><interval end="99999999"><destProbReroute id="{to}"/></interval>'
        "</rerouter>"
        for at, to in (("-ec", "-wc"), ("-wc", "-ec"))
    )
    record = with_routes(tmp_path, '<flow id="f" number="3" period="5" from="wc" to="-ec"/>', additional=loop)
    assert "never arrive" in record.warnings[0]
    assert record.counts["mean_running"] == 3
    assert record.counts["measured_s"] < 2500


def test_a_long_trip_and_a_late_start_do_not(tmp_path):
    slow = (
        '<vType id="slow" maxSpeed="0.15" sigma="0"/><trip id="s" type="slow" depart="0" from="wc" to="wc"/>'
    )
    parks = '<trip id="p" depart="3000" from="sc" to="sc">'
    parks += '<stop lane="sc_0" duration="999999" parking="1"/></trip>'
    record = with_routes(tmp_path, f'{slow}{parks}<trip id="late" depart="9000" from="wc" to="wc"/>')
    parked, empty = record.warnings
    assert "stay parked" in parked
    assert "the roads were empty, or nearly, for 7" in empty
    assert (record.counts["vehicles"], record.counts["measured_s"]) == (3, pytest.approx(9030, abs=20))


def test_a_collision_is_no_jam(tmp_path):
    routes = """<vType id="t" tau="0.1" decel="1" emergencyDecel="1" apparentDecel="1"/>
        <route id="r" edges="wc -ec"/>
        <vehicle id="a" route="r" depart="0" departPos="60">
            <stop lane="wc_0" endPos="70" duration="9"/>
        </vehicle>
        <vehicle id="b" type="t" route="r" depart="1" departSpeed="13" insertionChecks="none"/>"""
    record = with_routes(tmp_path, routes)
    assert (record.counts["collisions"], record.counts["teleports"], record.warnings) == (1, 0, [])
