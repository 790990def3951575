import shutil

import pandas as pd
import pytest

from tests.support.runs import SMALL, cli, ok, options, properties, read_csv, read_json, remade, run
from tests.support.scenarios import sumo_program, write_scenario

ON_THE_CROSS = {
    "radio.cabled_range_m": 100,
    "placement.budgets": 10,
    "placement.algorithms": "utility",
    "replay.enabled": True,
}


@pytest.fixture(scope="module")
def replayed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("replayed")
    return folder, ok(
        "replay", "--details", "--out", folder, *options(SMALL | {"placement.budgets": "4,full"})
    )


def seeds(folder):
    return {path.read_text().split('<seed value="')[1].split('"')[0] for path in folder.glob("*.sumocfg")}


def test_the_summary_sets_delivery_beside_the_prediction(replayed):
    folder, ended = replayed
    small, full = read_csv(folder / "replay/summary.csv")
    assert list(small)[:4] == ["layout", "delivery", "delivery_p5", "predicted"]
    assert (
        float(small["ci_low"]) < float(small["delivery"]) < float(small["ci_high"]) < float(full["delivery"])
    )
    assert float(small["predicted"]) < float(full["predicted"]) == 1
    assert f"{float(small['delivery']):.1%}" in ended.stdout
    assert (folder / "replay/delivery.png").read_bytes().startswith(b"\x89PNG")
    assert read_csv(folder / "replay/curves.csv")[10] == {
        "layout": "utility-b4",
        "elapsed_s": "10",
        "delivery": small["delivery"],
    }
    missed = sum(cell["missed"] for cell in properties(folder / "replay/utility-b4/missed.geojson"))
    assert missed / (int(small["starts"]) * float(small["vehicles"])) == pytest.approx(
        1 - float(small["delivery"]), abs=0.02
    )


def test_the_roads_add_up_to_the_delivery(replayed):
    roads = pd.read_csv(replayed[0] / "replay/warned.csv")
    for row in read_csv(replayed[0] / "replay/summary.csv"):
        mean = (roads[row["layout"]] * roads["vehicles"]).sum() / roads["vehicles"].sum()
        assert mean == pytest.approx(float(row["delivery"]), abs=0.001)


def test_it_judges_on_another_seed_and_says_so(replayed):
    folder, ended = replayed
    (seed,) = seeds(folder / "holdout")
    assert seed not in seeds(folder / "traffic")
    assert f"another simulation, with new trips and SUMO seed {seed}" in ended.stdout


def test_a_new_budget_simulates_nothing(replayed, tmp_path):
    folder = shutil.copytree(replayed[0], tmp_path / "run")
    assert remade(folder, lambda: ok("replay", folder, "--budget", "5")) == ["place", "replay"]


def test_placing_for_vehicles_learns_from_other_seeds_and_still_counts_segments(replayed, tmp_path):
    folder = shutil.copytree(replayed[0], tmp_path / "run")
    ok(
        "replay",
        folder,
        "--objective",
        "vehicles",
        "--algorithm",
        "search",
        "--budget",
        "6",
        "--effort",
        "0.1",
    )
    layout = read_json(folder / "placement/search-b6.json")
    assert (layout["objective"], layout["segments"]) == ("vehicles_reached", 60)
    assert 0 < layout["covered"] < 60 < layout["value"] <= layout["upper_bound"] <= layout["total"]
    (row,) = read_csv(folder / "replay/summary.csv")
    assert float(row["delivery"]) == pytest.approx(layout["value"] / layout["total"], abs=0.15)
    assert len(seeds(folder / "training") - seeds(folder / "holdout")) == 3


def test_of_a_users_trace_the_placement_sees_only_the_earlier_part(tmp_path):
    scenario = write_scenario(tmp_path / "mine")
    routes = '<flow id="early" end="300" period="5" from="wc" to="-ec"/>'
    routes += '<flow id="late" begin="850" end="900" period="5" from="sc" to="-nc"/>'
    scenario.with_name("cross.rou.xml").write_text(f"<routes>{routes}</routes>")
    sumo_program("sumo", "-c", scenario, "--fcd-output", "fcd.xml.gz", cwd=tmp_path)
    settings = ON_THE_CROSS | {"traffic.fcd": tmp_path / "fcd.xml.gz", "placement.objective": "vehicles"}
    records = run(tmp_path / "run", settings, target=scenario.with_name("cross.net.xml"), until="replay")
    assert {row["edge_id"] for row in read_csv(tmp_path / "run/traffic/edges.csv")} == {"wc", "-ec"}
    seen, unseen = (
        pd.read_parquet(tmp_path / "run" / part / "positions-1.parquet") for part in ("training", "holdout")
    )
    assert seen["time_s"].max() < 850 == unseen["time_s"].min()
    assert records["replay"].counts["judged_on"].startswith("the later part of fcd.xml.gz")


@pytest.mark.parametrize("given", ["trace", "scenario"])
def test_mesoscopic_positions_are_refused(tmp_path, given):
    scenario = write_scenario(tmp_path / "mine", config='<mesosim value="true"/>')
    sumo_program("sumo", "-c", scenario, "--fcd-output", "fcd.csv", cwd=tmp_path)
    target = (
        [scenario]
        if given == "scenario"
        else [scenario.with_name("cross.net.xml"), "--set", f"traffic.fcd={tmp_path / 'fcd.csv'}"]
    )
    assert "too coarse" in cli("replay", *target, "--out", tmp_path / "run", *options(ON_THE_CROSS)).error


def test_pedestrians_and_a_scenarios_own_sampling_change_nothing(tmp_path):
    def vehicles_in(out, target, **settings):
        run(tmp_path / out, ON_THE_CROSS | settings, target=target, until="holdout")
        return pd.read_parquet(tmp_path / out / "holdout/positions-1.parquet")["vehicle"].nunique()

    scenario = write_scenario(tmp_path / "mine")
    walkers = '<personFlow id="p" begin="0" end="100" period="2"><walk edges="nc"/></personFlow>'
    cars = '<flow id="car" begin="3" end="403" number="40" from="wc" to="-ec"/>'
    scenario.with_name("cross.rou.xml").write_text(f"<routes>{walkers}{cars}</routes>")
    counts = set()
    for name in ("fcd.xml", "fcd.csv", "fcd.parquet"):
        sumo_program("sumo", "-c", scenario, "--fcd-output", name, cwd=tmp_path)
        counts.add(
            vehicles_in("traces", scenario.with_name("cross.net.xml"), **{"traffic.fcd": tmp_path / name})
        )
    assert len(counts) == 1
    scenario.write_text(
        scenario.read_text().replace("</input>", '</input><device.fcd.probability value="0.2"/>')
    )
    assert vehicles_in("scenario", scenario) == 40
