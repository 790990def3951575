from rsuplan.runs.job import Job
from rsuplan.settings.overrides import make_study
from rsuplan.sumo.programs import describe_failure, run_program
from tests.support.runs import SMALL, cli, run


def test_a_missing_system_library_names_its_package(tmp_path):
    (tmp_path / "log").write_text(
        "sumo: error while loading shared libraries: libGL.so.1: cannot open shared object file"
    )
    assert describe_failure("sumo", 127, tmp_path / "log").endswith("apt-get install libgl1")


def test_programs_get_the_wheels_own_environment(tmp_path, monkeypatch):
    monkeypatch.setenv("SUMO_HOME", str(tmp_path / "another version"))
    for name in ("PROJ_LIB", "PROJ_DATA"):
        monkeypatch.delenv(name, raising=False)
    (tmp_path / "n.nod.xml").write_text(
        '<nodes><node id="a" x="8" y="49"/><node id="b" x="8.01" y="49"/></nodes>'
    )
    (tmp_path / "n.edg.xml").write_text('<edges><edge id="ab" from="a" to="b"/></edges>')
    job = Job(make_study({}, {}), tmp_path, tmp_path)
    # A projection by its EPSG code needs the database that SUMO finds only through its environment.
    run_program(job, "netconvert", ["-n", "n.nod.xml", "-e", "n.edg.xml", "--proj", "EPSG:25832"])
    assert job.log_path("netconvert").read_text().strip() == "Success."


def test_a_network_damaged_by_an_edit_is_named(tmp_path):
    run(tmp_path, SMALL, until="network")
    network = tmp_path / "network/network.net.xml"
    network.write_bytes(network.read_bytes()[:5000])
    assert "network.net.xml is damaged" in cli("graph", tmp_path).error
