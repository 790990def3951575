"""Another hour changes the traffic, and not the street."""

import json
import shutil

import pytest

from rsuplan.runs.manifest import FINISHED_FILE, MANIFEST_FILE
from rsuplan.runs.runner import side_run
from rsuplan.runs.target import open_target, read_target
from rsuplan.sweep.plan import make_cases
from tests.streets.built import Built
from tests.support.maps import box_around, degrees, grid_lines, line_layer, write_shapefile_zip
from tests.support.runs import SMALL, ok, options, read_json, run

NIGHT = {"traffic.profile": "light"}
NETWORK = "network/network.net.xml"


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    folder = tmp_path_factory.mktemp("town")
    names = [f"{kind} {at} St" for kind in ("Row", "Column") for at in "TUVWXYZ"]
    layer = line_layer(
        grid_lines(7, 100), MTFCC=(["S1400"] * 2 + ["S1200"] + ["S1400"] * 4) * 2, FULLNAME=names
    )
    (folder / "aadt.csv").write_text("lon,lat,aadt\n{},{},30000\n".format(*degrees((350, 200))))
    return write_shapefile_zip(folder / "roads.zip", layer)


@pytest.fixture(scope="module", params=["through", pytest.param("counts", marks=pytest.mark.slow)])
def day(request, town, tmp_path_factory):
    """A study whose network is raised, its run, and that network."""
    traffic = {
        "through": {"traffic.demand": "through"},
        "counts": {"traffic.counts": town.parent / "aadt.csv"},
    }
    settings, root = {"map.file": town} | traffic[request.param], tmp_path_factory.mktemp("day")
    assert run(root, settings, until="network")["network"].counts["edges_widened"]
    return settings, root, (root / NETWORK).read_bytes()


def forget_the_hour(manifest):
    """Make a manifest what older releases wrote."""
    saved = read_json(manifest)
    del saved["stages"]["network"]["counts"]["hour_share"]
    manifest.write_text(json.dumps(saved))


@pytest.mark.slow
def test_a_rerun_keeps_the_street_until_it_is_asked_to_build_for_another_hour(day, tmp_path):
    settings, root, network = day
    root = shutil.copytree(root, tmp_path / "run")
    for hour in (NIGHT, {"traffic.hour_share": 0.1}):
        assert "only the traffic changes" in Built(root, run(root, settings | hour, until="network")).warnings
        assert (root / NETWORK).read_bytes() == network
    run(root, settings | NIGHT | {"network.hour_share": "1.5%"}, until="network")
    run(tmp_path / "night", settings | NIGHT, until="network")
    assert (root / NETWORK).read_bytes() == (tmp_path / "night" / NETWORK).read_bytes() != network


def test_a_side_run_and_an_edited_study_keep_the_street_of_an_older_release(day, tmp_path):
    root = shutil.copytree(day[1], tmp_path / "run")
    forget_the_hour(root / MANIFEST_FILE)
    with side_run(open_target(root, NIGHT)[0], root, until="network") as side:
        assert (side.root / NETWORK).read_bytes() == day[2]
    study = root / "study.toml"
    study.write_text(study.read_text().replace('profile = "normal"', 'profile = "light"', 1))
    assert "only the traffic changes" in Built(root, run(root, {}, target=root, until="network")).warnings
    assert (root / NETWORK).read_bytes() == day[2]


def test_other_streets_are_built_for_their_own_hour(day, tmp_path):
    root = shutil.copytree(day[1], tmp_path / "run")
    settings = day[0] | NIGHT | {"map.bbox": box_around(-50, -50, 450, 450)}
    assert run(root, settings, until="network")["network"].counts["hour_share"] == 0.015


def test_a_sweep_builds_every_case_for_the_studys_own_hour(day):
    cases = make_cases(read_target(None), {"traffic.profile": ["light", "normal", "peak"]}, day[0], {})
    assert [case.study.network.hour_share for case in cases] == [0.055, None, 0.055]


@pytest.mark.slow
@pytest.mark.usefixtures("shared_worker")
def test_a_sweep_has_one_street_unless_an_older_release_finished_it(town, tmp_path):
    small = {key: value for key, value in SMALL.items() if not key.startswith("map")}
    study = options(small | {"map.file": town, "traffic.demand": "through"})
    both = ["--vary", "traffic.profile=light,normal"]

    def streets(*arguments, out):
        ok("sweep", *study, *arguments, "--workers", 1, "--out", out)
        return {path.read_bytes() for path in out.glob(f"shared/*/{NETWORK}")}

    assert len(streets(*both, out=tmp_path / "new")) == 1
    for profile in ("light", "normal"):
        streets("--set", f"traffic.profile={profile}", "--vary", "seed=1", out=tmp_path / "old")
    for finished in tmp_path.glob(f"old/cases/*/{FINISHED_FILE}"):
        forget_the_hour(finished)
    assert "2 cases, 0 to run" in ok("sweep", *study, *both, "--out", tmp_path / "old").stderr
