from rsuplan.sumo.programs import describe_failure
from tests.support.runs import SMALL, cli, run


def test_a_missing_system_library_names_its_package(tmp_path):
    (tmp_path / "log").write_text(
        "sumo: error while loading shared libraries: libGL.so.1: cannot open shared object file"
    )
    assert describe_failure("sumo", 127, tmp_path / "log").endswith("apt-get install libgl1")


def test_the_users_own_sumo_home_is_not_used(tmp_path, monkeypatch):
    monkeypatch.setenv("SUMO_HOME", str(tmp_path / "another version"))
    assert run(tmp_path / "run", SMALL, until="simulate")["simulate"].counts["vehicles"] > 0
    assert not any("proj.db" in log.read_text() for log in (tmp_path / "run/logs").iterdir())


def test_a_network_damaged_by_an_edit_is_named(tmp_path):
    run(tmp_path, SMALL, until="network")
    network = tmp_path / "network/network.net.xml"
    network.write_bytes(network.read_bytes()[:5000])
    assert "network.net.xml is damaged" in cli("graph", tmp_path).error
