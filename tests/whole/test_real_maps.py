"""Every real map and scenario runs to an export that the independent checker accepts."""

import pytest

from tests.support.paths import SHARED, needs_shared
from tests.support.runs import check_layout, contents, ok, read_json

pytestmark = [needs_shared, pytest.mark.slow]

# The large files are cut to a box.
MAPS = {
    "houston/montrose_buffalo_bayou.graphml": "-95.405,29.755,-95.385,29.772",
    "houston/museum_district.graphml": None,
    "osm/krems_josm.osm.gz": None,
    "osm/manchester_levenshulme_overpass.osm": None,
    "osm/porto_alegre_osmconvert.osm.pbf": "-51.232,-30.048,-51.212,-30.030",
    "osm/rhein_neckar_josm.osm.pbf": "8.455,49.480,8.480,49.496",
    "osm/west_oakland_osmconvert.osm.bz2": None,
    "tiger/TGR11001": "-77.035,38.875,-77.012,38.893",
    "tiger/tgr06075.zip": "-122.415,37.765,-122.395,37.782",
    "tiger/tl_2008_36061_edges.zip": "-74.0042,40.7342,-73.9758,40.7558",
    "tiger/tl_2018_11001_roads.zip": "-77.035,38.875,-77.012,38.893",
    "tiger/tl_2020_51063_edges": "-80.36,36.88,-80.28,36.94",
    "tiger/tl_2020_51063_roads": "-80.36,36.88,-80.28,36.94",
}
QUICK = ("--budget", "15,full", "--algorithm", "utility,search", "--effort", "0.05", "--set", "export.dpi=50")


def assert_sound(folder):
    assert len(check_layout(folder)) == 4
    stages = read_json(folder / "manifest.json")["stages"]
    assert stages["simulate"]["warnings"] == []
    assert stages["delays"]["counts"]["mean_vehicles"] == pytest.approx(
        stages["simulate"]["counts"]["mean_running"], rel=0.15
    )


@pytest.mark.parametrize("name", MAPS)
def test_a_real_map(tmp_path, name):
    # A whole map has longer trips, so it must have filled before so short a measurement.
    area = ["--bbox", MAPS[name]] if MAPS[name] else ["--set", "traffic.warmup_s=600"]
    ok("run", SHARED / "maps" / name, "--out", tmp_path, *area, *QUICK, "--set", "traffic.duration_s=300")
    assert_sound(tmp_path)


def test_a_real_scenario(tmp_path):
    scenario = SHARED / "scenarios/bologna_acosta"
    before = contents(scenario)
    ok("run", scenario / "run.sumocfg", "--out", tmp_path, *QUICK)
    assert_sound(tmp_path)
    assert read_json(tmp_path / "manifest.json")["stages"]["simulate"]["counts"]["vehicles"] == 8779
    assert contents(scenario) == before
