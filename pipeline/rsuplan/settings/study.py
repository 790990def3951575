"""A whole study: its sections, and the rules that hold between them."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from rsuplan.settings.map import MapSettings, NetworkSettings
from rsuplan.settings.objective import Objective, objectives
from rsuplan.settings.placement import (
    CostSettings,
    GraphSettings,
    PlacementSettings,
    SiteSettings,
)
from rsuplan.settings.radio import RadioSettings
from rsuplan.settings.traffic import DelaySettings, ReplaySettings, TrafficSettings
from rsuplan.settings.values import Section, Whole, folded

DPI = 160


class ExportSettings(Section):
    """What to draw and write."""

    dpi: Whole = Field(DPI, ge=50, le=600, description="The pictures' dots per inch. A map is 8 inches wide.")
    headline: Annotated[Literal["auto", "coverage", "delivery"], BeforeValidator(folded)] = Field(
        "auto",
        description="The figure that leads: `coverage`, `delivery`, or `auto` for the replay's if any.",
    )


FORMAT_VERSION = 1


class Study(Section):
    """Every setting in force."""

    format_version: Whole = Field(FORMAT_VERSION, ge=1, description="The format that the file is written in.")
    seed: Whole = Field(1, ge=0, lt=2**31, description="Seeds the traffic, the equipment and the algorithms.")
    preset: Annotated[Literal["paper", "field", "cv2x"], BeforeValidator(folded)] = Field(
        "paper", description="`field` or `cv2x`: fills what the study leaves out, for a layout to be built."
    )
    map: MapSettings
    network: NetworkSettings
    graph: GraphSettings
    sites: SiteSettings
    traffic: TrafficSettings
    delay: DelaySettings
    radio: RadioSettings
    cost: CostSettings
    placement: PlacementSettings
    replay: ReplaySettings
    export: ExportSettings
    sweep: dict[str, Any] = Field({}, description='Values for `rsuplan sweep` to vary, by "section.key".')

    @model_validator(mode="before")
    @classmethod
    def _every_section(cls, given: Any) -> Any:
        return {name: {} for name in SECTIONS} | given if isinstance(given, dict) else given

    @model_validator(mode="after")
    def _sections_agree(self) -> Self:
        if (
            self.placement.weight == "vehicles"
            and not self.placement.weights
            and self.delay.model == "constant"
        ):
            raise ValueError(
                '[placement] weight "vehicles" needs measured traffic. Use the delay model "eq1"'
            )
        if self.plays_vehicles and self.why_no_replay:
            raise ValueError(self.why_no_replay)
        return self

    @property
    def objective(self) -> Objective:
        """What placement maximises."""
        return objectives()[self.placement.objective]

    @property
    def plays_vehicles(self) -> bool:
        """Whether vehicles' positions are needed, to place units by or to judge them on."""
        return self.replay.enabled or self.objective.needs_positions

    @property
    def why_no_replay(self) -> str | None:
        """Why these settings allow no replay, if they do not."""
        if self.traffic.model == "meso":
            return (
                "a replay needs vehicle positions, and mesoscopic ones are too coarse for radio range. "
                'Set [traffic] model to "micro"'
            )
        if self.traffic.edge_data:
            return "a replay needs vehicle positions, which edge_data lacks. Give fcd or routes"
        if self.delay.counted_share == 0:
            return "a replay needs equipped vehicles, and [delay] equipped_share is 0"
        return None

    @property
    def needs_usual_traffic(self) -> Literal[True] | None:
        """True if each road's usual traffic is estimated, and else None, which a stage's key leaves out."""
        return self.traffic.is_through or self.network.main_roads == "infer" or None

    @property
    def needs_buildings(self) -> bool:
        """Whether layouts are planned among buildings, or judged among them in the replay."""
        return self.radio.model == "sight" or (self.replay.enabled and self.replay.among_buildings)

    @property
    def stands_at_kerb(self) -> bool:
        """Whether new units go to places beside the road that rsuplan finds."""
        return self.sites.stand == "kerb" and self.sites.candidates is None

    @property
    def kerb_inputs(self) -> dict[str, Any] | None:
        """The settings outside [sites] that kerb sites depend on, if there are any such sites."""
        if not self.stands_at_kerb:
            return None
        return {"map": self.map, "buildings": self.radio.buildings, "scenario": self.traffic.scenario}

    @property
    def link_room(self) -> tuple[float, float] | None:
        """The *room* that a relay link keeps: its slack and its margin. None if both are 0."""
        room = self.sites.slack_m, self.radio.link_margin_db
        return room if any(room) else None

    @property
    def street_slack_m(self) -> float | None:
        """The slack with which links among blocks follow the streets. None if they have no `link_room`."""
        return self.sites.slack_m if self.link_room else None

    @property
    def antenna_heights_m(self) -> tuple[float, float] | None:
        """A unit's and a vehicle's antenna above the ground, if the ground is known so that they matter."""
        return (self.radio.unit_height_m, self.radio.vehicle_height_m) if self.radio.elevation else None

    @property
    def redraws_equipment(self) -> Literal[True] | None:
        """True if the replay equips other vehicles as it goes, which matters only if some have no radio."""
        return True if self.replay.redraw and self.delay.counted_share < 1 else None

    @property
    def warns_directly(self) -> Literal[True] | None:
        """True if vehicles do not relay, and else None, which a stage's key leaves out."""
        return None if self.delay.vehicles_relay else True

    @property
    def required_roads(self) -> tuple[str | Path, ...] | None:
        """The streets and files of `must_serve`, if there are any."""
        return self.placement.must_serve or None

    @property
    def hot_spot_weight(self) -> float | None:
        """How many times what is near a hot spot counts, if there are any."""
        return self.placement.hot_spot_weight if self.placement.hot_spots else None

    @property
    def splits_trace(self) -> bool:
        """Whether the end of the user's trace is kept from the placement, for the replay to judge on."""
        return bool(self.traffic.fcd) and self.replay.enabled


SECTIONS: dict[str, type[Section]] = {
    name: field.annotation
    for name, field in Study.model_fields.items()
    if isinstance(field.annotation, type) and issubclass(field.annotation, Section)
}
