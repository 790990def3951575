import threading

import pytest

from rsuplan.errors import InputError
from rsuplan.progress import collect_warnings, warn
from rsuplan.runs.job import Job
from rsuplan.settings.overrides import make_study
from rsuplan.sumo.programs import run_program
from rsuplan.sumo.simulation import for_each_simulation
from tests.support.runs import SMALL, contents, read_json, run, wait_for
from tests.support.scenarios import write_cross


@pytest.fixture
def job(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_NUM_THREADS", "2")
    return Job(make_study({}, {}), tmp_path, tmp_path)


def test_simulations_overlap_and_answer_in_order(job):
    everyone = threading.Barrier(3, timeout=30)

    def work(part, number, simulation):
        everyone.wait()
        warn(f"about {simulation}")
        part.sumo_seconds += number
        return simulation, part.log_path("sumo").name

    with collect_warnings() as warnings:
        results = for_each_simulation(job, "abc", work)
    assert results == [
        ("a", "sumo.log"),
        ("b", "sumo-2.log"),
        ("c", "sumo-3.log"),
    ]
    assert (warnings, job.sumo_seconds) == (["about a", "about b", "about c"], 6)


@pytest.mark.parametrize("stop", [InputError, KeyboardInterrupt])
def test_a_failure_or_an_interruption_ends_the_other_programs(job, stop):
    write_cross(job.out / "cross.net.xml")
    parts = []

    def work(part, number, _):
        if number == 1:
            parts.append(part)
            run_program(part, "sumo", ["-n", "cross.net.xml", "--end", "1e12", "--no-step-log"])
        wait_for(lambda: parts and parts[0].programs)
        raise stop("the cause")

    with pytest.raises(stop, match="the cause"):
        for_each_simulation(job, "ab", work)
    assert parts[0].programs[0].poll() is not None


@pytest.mark.slow
def test_training_traces_do_not_depend_on_the_number_of_cores(tmp_path, monkeypatch):
    for cores in "12":
        monkeypatch.setenv("NUMBA_NUM_THREADS", cores)
        run(tmp_path / cores, SMALL | {"placement.objective": "vehicles"}, until="training")
    one, two = (
        {
            name: data
            for name, data in contents(tmp_path / cores / "training").items()
            if "positions" in str(name)
        }
        for cores in "12"
    )
    assert one == two
    assert len(set(two.values())) >= 3
    assert read_json(tmp_path / "2/manifest.json")["stages"]["training"]["sumo_seconds"] > 0
