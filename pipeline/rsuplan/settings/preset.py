"""Presets: named sets of values for the settings that a study leaves out."""

from collections.abc import Mapping
from typing import Any

from rsuplan.settings.study import Study

FIELD: dict[str, Any] = {
    "radio.model": "sight",
    "sites.stand": "kerb",
    "sites.slack_m": 3.0,
    "radio.link_margin_db": 3.0,
    "traffic.demand": "through",
    "network.main_roads": "infer",
    "placement.objective": "vehicles",
    "placement.algorithms": ["search"],
    "replay.enabled": True,
    "replay.redraw": True,
}
CV2X = FIELD | {
    "radio.cabled_range_m": 300.0,
    "radio.wireless_range_m": 300.0,
    "radio.cabled_blocked_range_m": 100.0,
    "radio.wireless_blocked_range_m": 100.0,
    "radio.max_hops": 2,
    "delay.vehicles_relay": False,
    "placement.algorithms": ["busiest", "search"],
    "replay.training_seeds": 1,  # every vehicle counts, so one simulation holds enough of them
    "cost.cabled": 30_000.0,
    "cost.wireless": 12_000.0,
    "cost.currency": "$",
    "placement.budgets": [150_000, 300_000, 600_000],
}
PRESETS: dict[str, dict[str, Any]] = {"paper": {}, "field": FIELD, "cv2x": CV2X}
"""What each preset fills, by "section.key". A released preset keeps its values.

`paper` is the defaults, `field` is the paper's equipment among buildings, and `cv2x` the equipment on sale.
docs/field.md has the evidence for the values.
"""
PRESET_SETTINGS = tuple(dict.fromkeys(setting for values in PRESETS.values() for setting in values))
"""The settings that some preset fills."""

MEASURED_RANGE_M = 375.0
"""The longest range on a clear line that drive tests in towns have found."""


def value_in(settings: Mapping[str, Any], setting: str) -> Any:
    """Return the value of "section.key" in some nested settings, or None if they lack it."""
    name, _, key = setting.partition(".")
    section = settings.get(name)
    return section.get(key) if isinstance(section, dict) else None


def preset_values(study: Study) -> dict[str, Any]:
    """Return the values of a study's preset for the settings that it leaves out, and to which they apply."""
    placement = study.placement
    fills_costs = is_left_out(study, "cost.cabled") and is_left_out(study, "cost.wireless")
    applies = {
        "sites.stand": study.sites.candidates is None,
        "traffic.demand": not study.traffic.is_own,
        "network.main_roads": not study.traffic.is_own,
        "placement.objective": not (
            study.why_no_replay or placement.weights or placement.weight != "segments"
        ),
        "replay.enabled": not study.why_no_replay,
        "cost.currency": fills_costs,
        "placement.budgets": fills_costs,
    }
    values = PRESETS[study.preset].items()
    return {
        setting: value
        for setting, value in values
        if is_left_out(study, setting) and applies.get(setting, True)
    }


def is_left_out(study: Study, setting: str) -> bool:
    """Whether "section.key" has its value from a default or a preset, and not from the user."""
    name, _, key = setting.partition(".")
    return key not in getattr(study, name).model_fields_set


def with_preset(study: Study) -> Study:
    """Return a study with its preset's values filled in. They still count as left out."""
    for setting, value in preset_values(study).items():
        name, _, key = setting.partition(".")
        section = getattr(study, name)
        values = dict(section) | {key: tuple(value) if isinstance(value, list) else value}
        study = study.model_copy(update={name: section.model_construct(section.model_fields_set, **values)})
    return study


def overruled(study: Study) -> dict[str, Any]:
    """Return the user's values for the settings that the study's preset would have filled otherwise."""
    saved = study.model_dump(mode="json")
    return {
        setting: value_in(saved, setting)
        for setting, value in PRESETS[study.preset].items()
        if not is_left_out(study, setting) and value_in(saved, setting) != value
    }
