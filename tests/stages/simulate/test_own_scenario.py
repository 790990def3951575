import pytest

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
