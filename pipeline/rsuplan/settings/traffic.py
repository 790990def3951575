"""Settings of the simulation, the delay model and the replay."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from rsuplan.errors import InputError
from rsuplan.files.text import parse_toml, read_text
from rsuplan.settings.values import File, Files, Metres, Number, Seconds, Section, Whole, folded, shipped_file

PROFILES = ("light", "normal", "peak")
PROFILE_KEYS = ("trips_per_lane_km_h", "max_trip_m", "warmup_s", "duration_s")
HOUR_SHARE = "hour_share"  # a profile states it too, but it is filled in only where there are counts
DEFAULT_BOUND_S = {"eq1": 10.0, "constant": 300.0}
SOURCES_OF_DEFAULTS = ("traffic.profile", "delay.model")  # settings that give others their defaults
OWN_TRAFFIC = ("scenario", "routes", "edge_data", "fcd")


def _from_percent(value: Any) -> Any:
    if isinstance(value, str) and value.strip().endswith("%"):
        return round(float(value.strip()[:-1]) / 100, 12)
    return value


Share = Annotated[Number, BeforeValidator(_from_percent)]


def profile_values(profile: str) -> dict[str, Any]:
    """Return the demand settings of a named profile or a profile file. What a file omits is `normal`'s."""
    if profile in PROFILES:
        return parse_toml(read_text(shipped_file(f"mobility/{profile}.toml")))
    if not Path(profile).is_file():
        raise ValueError(f'profile "{profile}" is neither {", ".join(PROFILES)} nor a file')
    values = parse_toml(read_text(Path(profile)))
    allowed = (*PROFILE_KEYS, HOUR_SHARE)
    if unknown := sorted(values.keys() - allowed):
        raise ValueError(f'profile {profile} has "{unknown[0]}", but may set only {", ".join(allowed)}')
    return profile_values("normal") | values


def drop_implied(section: dict[str, Any], source: str, old: Any) -> None:
    """Remove from a section the values that merely followed from the old value of one of SOURCES_OF_DEFAULTS.

    A run's study.toml spells every default out. Without this, switching the delay model there would keep
    the other model's bound, and switching the profile would change nothing.
    """
    if source == "delay.model":
        implied = {"bound_s": DEFAULT_BOUND_S.get(folded(str(old or "eq1")))}
    elif (old or "normal") in PROFILES:
        implied = profile_values(old or "normal")
    else:  # a file, which may have changed since its values were saved
        is_saved = section.keys() >= set(PROFILE_KEYS)
        implied = {key: section.get(key) for key in (*PROFILE_KEYS, HOUR_SHARE)} if is_saved else {}
    for key, value in implied.items():
        if section.get(key) == value:
            section.pop(key, None)


class TrafficSettings(Section):
    """The traffic to measure: generated from a profile, fitted to counts, or the user's own."""

    profile: str = Field("normal", description="`light`, `normal`, `peak` or a file. It fills the next four.")
    trips_per_lane_km_h: Number = Field(
        gt=0, le=1000, description="Trips that start each hour, per km of lane."
    )
    max_trip_m: Metres = Field(description="The longest trip, as the crow flies.")
    warmup_s: Seconds = Field(le=86400, description="Time for the roads to fill before measuring starts.")
    duration_s: Seconds = Field(gt=0, le=7 * 86400, description="Time measured after the warm-up.")
    demand: Annotated[Literal["local", "through"], BeforeValidator(folded)] = Field(
        "local", description="`local` trips within the map, or also `through` traffic, at usual volumes."
    )
    seeds: Whole = Field(1, ge=1, le=100, description="How many simulations to pool.")
    model: Annotated[Literal["auto", "micro", "meso"], BeforeValidator(folded)] = Field(
        "auto", description="`micro`, `meso`, or `auto`: mesoscopic for generated traffic on a whole city."
    )
    counts: File | None = Field(None, description="Traffic counts to fit the generated traffic to.")
    hour_share: Share | None = Field(
        None, gt=0, le=0.5, description="The simulated hour's share of a day's traffic. The profile fills it."
    )
    held_out_share: Share | None = Field(
        None, ge=0, le=0.5, description="The share of the counts to keep from the fit, and to judge it on."
    )
    scenario: File | None = Field(None, description="A .sumocfg to run in place of generated traffic.")
    routes: Files = Field((), description="Route or trip files to run in place of generated traffic.")
    edge_data: Files = Field((), description="edgeData output to read in place of a simulation.")
    fcd: Files = Field((), description="Vehicle traces to read in place of a simulation.")

    @model_validator(mode="before")
    @classmethod
    def _fill_from_profile(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        keys = (*PROFILE_KEYS, HOUR_SHARE) if given.get("counts") else PROFILE_KEYS
        if given.keys() >= set(keys):
            return given
        values = profile_values(str(given.get("profile", "normal")))
        return {key: values[key] for key in keys} | given

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        named = [key for key in OWN_TRAFFIC if getattr(self, key)]
        if len(named) > 1:
            raise ValueError(f"sets both {named[0]} and {named[1]}. Keep one")
        if named and self.counts:
            raise ValueError(
                f"sets both counts and {named[0]}, but only generated traffic is fitted to counts. "
                "Keep one. A SUMO network can be the map"
            )
        return self

    @property
    def is_own(self) -> bool:
        """Whether the traffic is the user's, and so tied to the ids of the user's network."""
        return any(getattr(self, key) for key in OWN_TRAFFIC)

    @property
    def is_through(self) -> bool:
        """Whether traffic is generated at each road's usual volume."""
        return self.demand == "through" and not self.is_own

    @property
    def is_fitted(self) -> bool:
        """Whether vehicles are drawn from routes that were fitted to counts or to usual volumes."""
        return bool(self.counts) or self.is_through

    @property
    def through_hour_share(self) -> float | None:
        """The simulated hour's share of the usual volumes, or None if the traffic takes no notice of them."""
        if not self.is_through:
            return None
        try:
            return self.hour_share or float(profile_values(self.profile)[HOUR_SHARE])
        except ValueError as error:
            raise InputError(f"[traffic] {error}. Mend that, or set hour_share.") from error


class DelaySettings(Section):
    """How long a message takes along a segment, and how long it may take in all."""

    model: Annotated[Literal["eq1", "constant"], BeforeValidator(folded)] = Field(
        "eq1", description="`eq1` from measured traffic, or `constant`, which needs no simulation."
    )
    bound_s: Seconds = Field(description="The delay bound: 10 under `eq1`, 300 under `constant`.")
    constant_s: Seconds = Field(300, description="Every segment's delay under `constant`.")
    vehicle_range_m: Metres = Field(300, description="A vehicle's radio range.")
    hop_delay_s: Seconds = Field(0.01, description="The delay of one hop between vehicles.")
    equipped_share: Number = Field(1.0, ge=0, le=1, description="The share of vehicles that have a radio.")
    vehicles_relay: bool = Field(
        True, description="If false, a vehicle is warned only by a unit, and every vehicle counts."
    )
    empty_roads: Annotated[Literal["speed_limit", "blocked"], BeforeValidator(folded)] = Field(
        "speed_limit", description="A road nobody drove carries at its `speed_limit`, or is `blocked`."
    )

    @model_validator(mode="before")
    @classmethod
    def _bound_follows_model(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        return {
            "bound_s": DEFAULT_BOUND_S.get(folded(str(given.get("model"))), DEFAULT_BOUND_S["eq1"])
        } | given

    @property
    def counted_share(self) -> float:
        """The share of vehicles to play. If they do not relay, it changes no figure, so all of them count."""
        return self.equipped_share if self.vehicles_relay else 1.0

    @property
    def relaying_share(self) -> float:
        """The share of vehicles that pass a warning on."""
        return self.equipped_share if self.vehicles_relay else 0.0


class ReplaySettings(Section):
    """Playing a warning over vehicle positions."""

    enabled: bool = Field(False, description="Replay every layout as part of a run.")
    among_buildings: bool = Field(True, description="Under `disc`, replay once more among the buildings.")
    starts: Whole = Field(60, ge=2, le=10_000, description="Start times tried on each trace.")
    redraw: bool = Field(
        False, description="Equip other vehicles from one start time to the next, for a steadier figure."
    )
    training_seeds: Whole = Field(
        3, ge=1, le=100, description="Simulations that placing for `vehicles` or `trips` learns from."
    )
