"""Settings that were given, and have no effect."""

import pytest

from rsuplan.progress import collect_warnings
from rsuplan.runs.target import open_target, read_target
from rsuplan.settings.idle import RULES
from rsuplan.settings.saved import study_text
from rsuplan.settings.study import SECTIONS
from rsuplan.sweep.plan import make_cases
from tests.support.paths import ROOT


def named(target, overrides, **keywords):
    with collect_warnings() as warnings:
        open_target(target, overrides, **keywords)
    return [warning.partition(" not apply")[0] for warning in warnings]


@pytest.mark.parametrize(
    ("overrides", "subjects"),
    [
        ({"traffic.fcd": "a.xml", "traffic.seeds": 1}, ["[traffic] seeds does"]),
        (
            {"traffic.routes": "a.xml", "traffic.seeds": 2, "traffic.profile": "peak"},
            ["[traffic] profile does"],
        ),
        ({"delay.model": "constant", "traffic.seeds": 2, "replay.enabled": True}, []),
        ({"delay.model": "constant", "delay.equipped_share": 0.5}, ["[delay] equipped_share does"]),
        (
            {"delay.constant_s": 5, "traffic.hour_share": 0.1},
            ["[traffic] hour_share does", "[delay] constant_s does"],
        ),
        (
            {"radio.buildings": "a.shp", "sites.stand": "kerb", "radio.setback_m": 9},
            ["[radio] setback_m does"],
        ),
        ({"radio.vehicle_height_m": 2, "preset": "field"}, ["[radio] vehicle_height_m does"]),
        ({"delay.equipped_share": 0.2, "preset": "cv2x"}, ["[delay] equipped_share does"]),
        ({"export.headline": "delivery"}, ["[export] headline does"]),
        ({"radio.buildings": "a.shp", "radio.model": "sight", "radio.setback_m": None}, []),
        ({"placement.time_limit_s": 5, "placement.effort": 2}, ["[placement] time_limit_s does"]),
    ],
)
def test_an_option_that_has_no_effect_is_named(overrides, subjects):
    assert named(None, {"map.grid": 3} | overrides) == subjects


def test_a_scenario_takes_no_window_unless_its_traffic_is_generated(tmp_path):
    scenario, window = tmp_path / "a.sumocfg", {"traffic.warmup_s": 100, "traffic.duration_s": 200}
    (tmp_path / "a.rou.xml").write_text('<routes><trip id="0" depart="0" from="a" to="b"/></routes>')
    for routes, subjects in (("", []), ("a.rou.xml", ["[traffic] warmup_s and duration_s do"])):
        scenario.write_text(f'<configuration><n value="a.net.xml"/><r value="{routes}"/></configuration>')
        assert named(scenario, window) == subjects


def test_a_file_is_held_to_what_it_changes_and_may_keep_tuning_ready(tmp_path):
    study = tmp_path / "a.toml"
    settings = {"map.grid": 3, "delay.model": "constant", "placement.time_limit_s": 5}
    study.write_text(study_text(open_target(None, settings)[0]))
    assert named(study, {}) == []
    study.write_text(study_text(open_target(None, settings | {"radio.buildings": "osm"})[0]))
    assert named(study, {}) == ["[radio] buildings does"]
    assert named(study, {}, judges=True) == []


def test_a_sweep_names_only_what_no_case_uses():
    varied = {"radio.model": ["disc", "sight"], "radio.setback_m": [9, 20], "delay.constant_s": [1, 2]}
    with collect_warnings() as warnings:
        make_cases(read_target(None), varied, {"map.grid": 3}, {})
    assert warnings == ['[delay] constant_s does not apply under the delay model "eq1".']


def test_the_rules_name_real_settings_and_the_shipped_studies_break_none():
    assert all(SECTIONS[rule.section].model_fields.keys() >= set(rule.keys) for rule in RULES)
    studies = [*ROOT.glob("maps/**/*.toml"), ROOT / "pipeline/rsuplan/cli/town.toml"]
    assert {path.name: found for path in studies if (found := named(path, {}))} == {}
