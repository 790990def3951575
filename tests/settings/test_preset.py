import pytest

from rsuplan.runs.target import open_target
from rsuplan.settings.overrides import make_study
from rsuplan.settings.preset import FIELD, given_in
from rsuplan.settings.saved import study_text
from rsuplan.settings.toml import read_settings
from tests.support.paths import ROOT
from tests.support.runs import ok

FIELD_RUN = {"preset": "field"}


def values(study):
    saved = study.model_dump(mode="json")
    return {setting: given_in(saved, setting) for setting in FIELD}


def reopened(study, folder, overrides, edit=("", "")):
    (folder / "study.toml").write_text(study_text(study).replace(*edit))
    return make_study(read_settings(folder / "study.toml"), overrides)


def test_field_fills_what_is_left_out_and_paper_is_the_defaults():
    assert values(make_study({}, FIELD_RUN)) == FIELD
    assert make_study({"preset": "Paper"}, {}) == make_study({}, {})
    given = make_study({"radio": {"model": "disc"}}, FIELD_RUN | {"sites.slack_m": 0})
    assert values(given) == FIELD | {"radio.model": "disc", "sites.slack_m": 0}


@pytest.mark.parametrize(
    ("settings", "left_alone"),
    [
        ({"sites.candidates": "poles.csv"}, {"sites.stand"}),
        ({"placement.weight": "length"}, {"placement.objective"}),
        ({"delay.equipped_share": 0}, {"placement.objective", "replay.enabled"}),
    ],
)
def test_what_does_not_apply_is_left_alone(settings, left_alone):
    filled = values(make_study({}, FIELD_RUN | settings))
    assert {setting for setting in FIELD if filled[setting] != FIELD[setting]} == left_alone


def test_a_saved_run_remembers_what_the_user_gave(tmp_path):
    paper = make_study({}, {"sites.stand": "centre", "radio.link_margin_db": 1})
    field = reopened(paper, tmp_path, FIELD_RUN)
    assert values(field) == FIELD | {"sites.stand": "centre", "radio.link_margin_db": 1}
    assert reopened(field, tmp_path, {}) == field
    assert reopened(field, tmp_path, {"preset": "paper"}) == paper
    assert reopened(field, tmp_path, {}, ('preset = "field"', 'preset = "paper"')) == paper
    edited = reopened(field, tmp_path, {"preset": "paper"}, ("\nslack_m = 3.0", "\nslack_m = 5"))
    assert edited.sites.slack_m == 5


def test_a_released_run_keeps_its_own_settings_under_a_preset():
    study = open_target(ROOT / "tests/formats/1-every-stage/disc", FIELD_RUN)[0]
    assert values(study) == FIELD | {"placement.algorithms": ["utility"]}


@pytest.mark.parametrize("options", [(), ("--preset", "field")])
def test_init_offers_the_preset(tmp_path, options):
    ok("init", tmp_path / "town.toml", *options)
    study = open_target(tmp_path / "town.toml", {} if options else FIELD_RUN)[0]
    # The study that is written for paper counts road length, which wins over the objective.
    assert values(study) == FIELD | ({} if options else {"placement.objective": "coverage"})
