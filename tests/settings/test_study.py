import numpy as np
import pytest

from rsuplan import InputError
from rsuplan.runs.target import open_target
from rsuplan.settings.overrides import make_study
from rsuplan.settings.saved import study_text
from rsuplan.settings.toml import read_settings

TEXT = '[map]\nname = "Zürich"\ngrid = 4\n\n[radio]\ncabled_range_m = 750.5\n'


def load(tmp_path, text, **overrides):
    (tmp_path / "town.toml").write_bytes(text if isinstance(text, bytes) else text.encode())
    return open_target(tmp_path / "town.toml", overrides)[0]


def test_defaults_are_the_papers():
    study = make_study({}, {})
    assert (study.radio.cabled_range_m, study.radio.wireless_range_m) == (1000, 300)
    assert (study.cost.cabled, study.cost.wireless) == (10, 1)
    assert study.placement.budgets == (15, 25, 35, 45, "full")
    assert (study.delay.bound_s, make_study({}, {"delay.model": "constant"}).delay.bound_s) == (10, 300)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_gives_the_same_study(tmp_path, encoding):
    assert load(tmp_path, TEXT.replace("\n", "\r\n").encode(encoding)) == load(tmp_path, TEXT)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "[radio]\ncabled_rang_m = 1",
            r'town.toml: \[radio\] has no setting "cabled_rang_m". Did you mean "cabled_range_m"\?',
        ),
        ("[raido]\nmax_hops = 1", 'no section or setting "raido". Did you mean "radio"'),
        ("[radio]\nbound_s = 1", r"It belongs in \[delay\]"),
        ("[radio]\nseed = 1", "at the top of the file"),
        ("[radio]\ncabled_range_m = -5", "cabled_range_m = -5 must be greater than 0"),
        ("[delay]\nbound_s = inf", "must be a finite number"),
        ("[cost]\ncabled = nan", r"\[cost\] cabled = nan must be"),
        ("[cost]\ncabled = true", "must be a number"),
        ("[cost]\ncabled = 2,5", "Write decimals with a point"),
        ('[map]\nfile = "C:\\Users\\x.osm"', "forward slashes"),
        ("[delay]\nmodel = eq1", 'Text needs "quotes"'),
        ("[delay]\nmodel = “eq1”", "straight quotes"),
        ('[placement]\nbudgets = ["most"]', 'must be a number, "full", or a target'),
        ('[placement]\nbudgets = ["120%"]', "at most 100%"),
        ("[placement]\nbudgets = []", "at least one"),
        ('[placement]\nweight = "crashes"', "set weights to the file"),
        ('[traffic]\nprofile = "busy"', "is neither light, normal, peak nor a file"),
        ('[traffic]\nfcd = "a"\nroutes = "b"', "sets both routes and fcd"),
        ('[traffic]\nmodel = "meso"\n[replay]\nenabled = true', "too coarse"),
        ('[placement]\nbudgets = "150,000"', "A comma separates budgets"),
        ("[map]\nsize_m = 500", "Set centre too"),
        ("budget = 5", 'Did you mean "placement.budgets"'),
        ("radio = 5", "radio is a section"),
        ("format_version = 99", "needs a newer rsuplan"),
        ("seed = 1", "names no map"),
    ],
)
def test_a_fault_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, text)


def test_units_and_lists_may_be_typed_as_text():
    study = make_study(
        {},
        {"radio.cabled_range_m": "1.5 km", "delay.bound_s": "5min", "placement.budgets": "15, 95%,FULL,15.0"},
    )
    assert (study.radio.cabled_range_m, study.delay.bound_s) == (1500, 300)
    assert study.placement.budgets == (15, "95%", "full")


def test_paths_are_relative_to_the_study_file_and_may_hold_commas(tmp_path):
    study = load(tmp_path, '[map]\nfile = "a, b.osm"\n[sites]\nexisting = "../units.csv"')
    assert study.map.file == (tmp_path / "a, b.osm",)
    assert study.sites.existing == tmp_path.parent / "units.csv"


def test_a_saved_study_reads_back_equal(tmp_path):
    study = load(tmp_path, TEXT, **{"placement.budgets": "2.5,90%,full", "radio.max_hops": 2})
    assert load(tmp_path, study_text(study)) == study


def test_saved_defaults_follow_a_new_model_or_profile_but_chosen_values_stay(tmp_path):
    saved = study_text(load(tmp_path, TEXT, **{"traffic.duration_s": 77}))
    study = load(tmp_path, saved, **{"delay.model": "constant", "traffic.profile": "peak"})
    assert (study.delay.bound_s, study.traffic.trips_per_lane_km_h, study.traffic.duration_s) == (300, 30, 77)
    assert load(tmp_path, f"{TEXT}[delay]\nbound_s = 42", **{"delay.model": "constant"}).delay.bound_s == 42


def test_another_map_does_not_inherit_the_name(tmp_path):
    study = load(tmp_path, TEXT, **{"map.example": "berlin-adlershof"})
    assert (study.map.name, study.map.grid) == (None, None)


def test_a_profile_file_fills_in_what_the_study_leaves_out(tmp_path):
    (tmp_path / "fair.toml").write_text("trips_per_lane_km_h = 44\nwarmup_s = 5")
    traffic = load(tmp_path, f'{TEXT}[traffic]\nprofile = "fair.toml"\nwarmup_s = 9').traffic
    assert (traffic.trips_per_lane_km_h, traffic.warmup_s, traffic.duration_s) == (44, 9, 900)


def test_a_sweep_section_may_leave_its_keys_unquoted(tmp_path):
    (tmp_path / "town.toml").write_text('[sweep]\nradio.max_hops = [1, 2]\n"map.file" = ["a.osm"]')
    assert read_settings(tmp_path / "town.toml")["sweep"] == {
        "radio.max_hops": [1, 2],
        "map.file": [str(tmp_path / "a.osm")],
    }


def test_a_saved_run_follows_a_new_profile_whatever_became_of_its_old_one(tmp_path):
    profile = tmp_path / "fair.toml"
    profile.write_text("trips_per_lane_km_h = 20")
    saved = study_text(load(tmp_path, TEXT, **{"traffic.profile": profile}))
    profile.write_text("trips_per_lane_km_h = 200")
    assert load(tmp_path, saved, **{"traffic.profile": profile}).traffic.trips_per_lane_km_h == 200
    profile.write_text("broken")
    assert load(tmp_path, saved, **{"traffic.profile": "light"}).traffic.trips_per_lane_km_h == 6


def test_editing_the_profile_or_the_model_in_a_saved_study_takes_effect(tmp_path):
    saved = study_text(load(tmp_path, TEXT))
    study = load(tmp_path, saved.replace('"normal"', '"peak"', 1).replace('"eq1"', '"constant"', 1))
    assert (study.traffic.trips_per_lane_km_h, study.delay.bound_s) == (30, 300)


@pytest.mark.parametrize("budgets", [range(10, 13), np.arange(10, 13)])
def test_any_sequence_is_a_list(budgets):
    assert make_study({"placement": {}}, {"placement.budgets": budgets}).placement.budgets == (10, 11, 12)


def test_a_list_of_budgets_that_would_never_finish_is_refused():
    with pytest.raises(InputError, match="has 1,001 budgets"):
        make_study({"placement": {"budgets": list(range(10, 1011))}}, {})


def test_must_serve_tells_streets_from_a_file_beside_the_study(tmp_path):
    path = tmp_path / "town.toml"
    path.write_text('[placement]\nmust_serve = ["St. John St.", "lines/corridor.GPKG"]')
    study = make_study(read_settings(path), {})
    assert study.placement.must_serve == ("St. John St.", tmp_path.resolve() / "lines/corridor.GPKG")
    path.write_text(study_text(study, tmp_path))
    assert make_study(read_settings(path), {}) == study
    assert make_study({}, {"placement.must_serve": "Main St, Elm St"}).placement.must_serve == (
        "Main St",
        "Elm St",
    )
