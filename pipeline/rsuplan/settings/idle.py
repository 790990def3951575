"""Naming the settings that the user gave and that have no effect under the study's other settings."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from rsuplan.errors import InputError
from rsuplan.files.sumocfg import read_scenario
from rsuplan.progress import warn
from rsuplan.settings.study import SECTIONS, Study
from rsuplan.settings.traffic import PROFILE_KEYS, drop_implied


class _Rule(NamedTuple):
    """When some settings of one section have no effect.

    Attributes:
        section: The section.
        keys: The settings.
        is_idle: Whether they have none in a study.
        reason: The end of a sentence that begins "... does not apply".
        is_tuning: Whether they only tune a step that is off. A study file may hold such settings ready
            for an option that switches it on, so they are named only if an option gives them.
    """

    section: str
    keys: tuple[str, ...]
    is_idle: Callable[[Study], object]
    reason: str
    is_tuning: bool = False


def _needs_no_traffic(study: Study) -> bool:
    return study.delay.model == "constant" and not study.plays_vehicles


def _scenario_has_vehicles(study: Study) -> bool:
    """Whether a study's scenario brings vehicles. One that has none gets generated traffic."""
    with suppress(InputError):  # its stage explains a scenario that is damaged or gone
        return study.traffic.scenario is not None and read_scenario(study.traffic.scenario).has_vehicles()
    return True


_GENERATED = ("profile", *PROFILE_KEYS)
_SIMULATED = (*_GENERATED, "seeds", "model")
_BLOCKED_RANGES = ("cabled_blocked_range_m", "wireless_blocked_range_m", "vehicle_blocked_range_m")
_DISC = "to the disc, which ignores buildings. To plan among them: --radio sight"

# A setting is named under the first rule that holds for it.
RULES = (
    _Rule("map", ("year", "osm_fallback"), lambda study: not study.map.county, "without a county", True),
    _Rule("map", ("grid_block_m",), lambda study: not study.map.grid, "to a map that is no grid", True),
    _Rule(
        "traffic",
        (*_SIMULATED, "counts", "routes", "edge_data", "fcd"),
        _needs_no_traffic,
        'under the delay model "constant", which measures no traffic',
    ),
    _Rule(
        "traffic",
        _SIMULATED,
        lambda study: study.traffic.edge_data or study.traffic.fcd,
        "to edgeData or traces, which are read whole and not simulated",
    ),
    _Rule(
        "traffic",
        _GENERATED,
        lambda study: study.traffic.routes,
        "to your own routes, which run to their end",
    ),
    _Rule(
        "traffic",
        _GENERATED,
        _scenario_has_vehicles,
        "to a scenario, which has its own vehicles and times. For another window, set begin and end in it",
    ),
    _Rule("traffic", ("demand",), lambda study: study.traffic.is_own, "beside traffic of your own"),
    _Rule(
        "traffic",
        ("trips_per_lane_km_h",),
        lambda study: study.traffic.is_through,
        "to through traffic, which has usual volumes. For more or less of it, set hour_share",
    ),
    _Rule(
        "traffic",
        ("hour_share", "held_out_share"),
        lambda study: not study.traffic.is_fitted,
        "without counts",
    ),
    _Rule(
        "network",
        ("hour_share",),
        lambda study: not study.traffic.is_fitted,
        "without counts or through traffic",
    ),
    _Rule("traffic", ("held_out_share",), lambda study: not study.traffic.counts, "without counts"),
    _Rule("delay", ("constant_s",), lambda study: study.delay.model == "eq1", 'under the delay model "eq1"'),
    _Rule(
        "delay",
        ("hop_delay_s", "empty_roads"),
        lambda study: study.delay.model == "constant",
        'under the delay model "constant"',
    ),
    _Rule(
        "delay", ("vehicle_range_m", "equipped_share"), _needs_no_traffic, 'under the delay model "constant"'
    ),
    _Rule(
        "delay",
        ("vehicle_range_m", "hop_delay_s", "equipped_share"),
        lambda study: not study.delay.vehicles_relay,
        "where vehicles do not relay: every vehicle then counts, and hears only the units",
    ),
    _Rule(
        "radio",
        _BLOCKED_RANGES[2:],
        lambda study: not study.delay.vehicles_relay,
        "where vehicles do not relay",
    ),
    _Rule(
        "radio",
        ("buildings",),
        lambda study: not (study.needs_buildings or study.stands_at_kerb),
        _DISC,
    ),
    _Rule("radio", ("setback_m", *_BLOCKED_RANGES), lambda study: not study.needs_buildings, _DISC),
    _Rule(
        "radio",
        ("elevation_unit", "vehicle_height_m"),
        lambda study: not study.radio.elevation,
        "without elevation, since the ground is then flat",
    ),
    _Rule(
        "sites",
        ("stand",),
        lambda study: study.sites.candidates,
        "to candidates, which stand where you put them",
    ),
    _Rule(
        "radio",
        ("setback_m",),
        lambda study: study.radio.buildings not in (None, "osm", "blocks"),
        "to a file of footprints, but only to assumed blocks",
    ),
    _Rule(
        "placement",
        ("effort",),
        lambda study: not ({"search", "exact"} & set(study.placement.algorithms) or study.placement.phases),
        "without the algorithm search or exact",
        True,
    ),
    _Rule(
        "placement",
        ("time_limit_s",),
        lambda study: "exact" not in study.placement.algorithms,
        "without the algorithm exact. For search, give --effort",
        True,
    ),
    _Rule("replay", ("starts",), lambda study: not study.plays_vehicles, "without a replay", True),
    _Rule(
        "replay",
        ("redraw",),
        lambda study: not study.replay.enabled or study.delay.counted_share == 1,
        "unless a replay has some vehicles with no radio",
        True,
    ),
    _Rule(
        "replay",
        ("among_buildings",),
        lambda study: not study.replay.enabled or study.radio.model == "sight",
        "unless a layout that was planned on the disc is replayed",
        True,
    ),
    _Rule(
        "replay",
        ("training_seeds",),
        lambda study: not study.objective.needs_positions or study.traffic.fcd,
        "unless traffic is simulated to place units by",
        True,
    ),
    _Rule(
        "placement", ("hot_spot_weight",), lambda study: not study.placement.hot_spots, "without hot_spots"
    ),
    _Rule(
        "placement",
        ("first_contact_s",),
        lambda study: study.objective.time_limit[0] != "first_contact_s" and not study.replay.enabled,
        "without the objective trips or a replay",
    ),
    _Rule(
        "export",
        ("headline",),
        lambda study: study.export.headline == "delivery" and not study.replay.enabled,
        "without a replay, so coverage leads. To have one: --set replay.enabled=true",
    ),
)


def warn_of_idle(studies: Sequence[Study], settings: Mapping[str, Any], typed: Collection[str]) -> None:
    """Warn of the given settings that have no effect in any of some studies.

    Args:
        studies: One study, or a sweep's.
        settings: The sections of its file. A run's spells every default out, so defaults are not "given".
        typed: The "section.key"s that options set.
    """
    unnamed = {*typed, *_changed_in(settings, studies[0])}
    for rule in RULES:
        given = unnamed.intersection(typed) if rule.is_tuning else unnamed
        keys = [key for key in rule.keys if f"{rule.section}.{key}" in given]
        if keys and all(map(rule.is_idle, studies)):
            unnamed -= {f"{rule.section}.{key}" for key in keys}
            subject = f"{', '.join(keys[:-1])} and {keys[-1]} do" if keys[1:] else f"{keys[0]} does"
            warn(f"[{rule.section}] {subject} not apply {rule.reason}.")


def _changed_in(settings: Mapping[str, Any], study: Study) -> Iterator[str]:
    """Yield each "section.key" that a file gives, and whose value in force is not its default."""
    for name, kind in SECTIONS.items():
        section = getattr(study, name)
        values = {key: value for key, value in section if key in settings.get(name, ())}
        if name == "traffic":
            drop_implied(values, "traffic.profile", section.profile)
        yield from (
            f"{name}.{key}" for key, value in values.items() if value != kind.model_fields[key].default
        )
