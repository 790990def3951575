import pytest

from rsuplan.runs.target import open_target
from rsuplan.settings.overrides import make_study
from rsuplan.settings.preset import CV2X, FIELD, value_in
from rsuplan.settings.saved import study_text
from rsuplan.settings.toml import read_settings
from tests.support.paths import ROOT
from tests.support.runs import ok

FIELD_RUN = {"preset": "field"}


def values(study, settings=FIELD):
    saved = study.model_dump(mode="json")
    return {setting: value_in(saved, setting) for setting in settings}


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


def test_cv2x_fills_the_currency_and_budgets_only_with_the_costs():
    assert values(make_study({}, {"preset": "cv2x"}), CV2X) == CV2X
    own = make_study({}, {"preset": "cv2x", "cost.cabled": 4})
    assert (own.cost.wireless, own.cost.currency, own.placement.budgets[0]) == (12_000, None, 15)


def test_a_saved_run_goes_to_cv2x_and_back_keeping_what_the_user_gave(tmp_path):
    field = make_study({}, FIELD_RUN | {"radio.wireless_range_m": 300, "radio.cabled_range_m": 1000})
    cv2x = reopened(field, tmp_path, {"preset": "cv2x"})
    assert values(cv2x, CV2X) == CV2X | {"radio.cabled_range_m": 1000}
    assert reopened(cv2x, tmp_path, FIELD_RUN) == field


def test_a_released_run_of_field_takes_cv2x_where_it_has_the_defaults():
    study = open_target(ROOT / "tests/formats/1-field/field", {"preset": "cv2x"})[0]
    own = {"radio.cabled_range_m": 350, "cost.cabled": 4, "cost.currency": None, "placement.budgets": [6]}
    assert values(study, CV2X) == CV2X | own


def test_a_study_from_init_leaves_everything_to_its_preset(tmp_path):
    ok("init", tmp_path / "town.toml", "--preset", "cv2x")
    assert values(open_target(tmp_path / "town.toml", {})[0], CV2X) == CV2X
    assert "# phases = [150000, 300000, 600000]" in (tmp_path / "town.toml").read_text()


@pytest.mark.parametrize("options", [(), ("--preset", "field")])
def test_init_offers_the_preset(tmp_path, options):
    ok("init", tmp_path / "town.toml", *options)
    study = open_target(tmp_path / "town.toml", {} if options else FIELD_RUN)[0]
    # The study that is written for paper counts road length, which wins over the objective.
    assert values(study) == FIELD | ({} if options else {"placement.objective": "coverage"})
