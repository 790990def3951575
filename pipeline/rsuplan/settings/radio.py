"""Settings of the radio rule and its buildings."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from rsuplan.settings.values import Decibels, File, Files, Metres, MetresOrZero, Section, Whole, folded

BUILDING_WORDS = ("osm", "blocks")


def _word_or_path(value: Any) -> Any:
    return folded(value) if folded(value) in BUILDING_WORDS else value


def _blocked_range(sender: str) -> Any:
    return Field(None, description=f"{sender} range behind buildings; by default 3 × √range.")


class RadioSettings(Section):
    """How far units are heard, and what stands in the way."""

    model: Annotated[Literal["disc", "sight"], BeforeValidator(folded)] = Field(
        "disc", description="`disc`, as in the paper, or `sight`: buildings block the line."
    )
    cabled_range_m: Metres = Field(1000, description="A cabled unit's range.")
    wireless_range_m: Metres = Field(300, description="A wireless unit's range.")
    max_hops: Whole | None = Field(None, ge=0, description="The most wireless hops from a cabled unit.")
    link_margin_db: Decibels = Field(
        0, ge=0, le=60, description="The power that a relay link has to spare. 3 dB is 71% of the range."
    )
    buildings: Annotated[Literal["osm", "blocks"] | File | None, BeforeValidator(_word_or_path)] = Field(
        None,
        union_mode="left_to_right",
        description="A file, `osm` or `blocks`. Unset: `osm` for downloaded streets, else the map's own.",
    )
    setback_m: Metres = Field(16, le=1000, description="How far from a road's centre line blocks begin.")
    cabled_blocked_range_m: MetresOrZero | None = _blocked_range("A cabled unit's")
    wireless_blocked_range_m: MetresOrZero | None = _blocked_range("A wireless unit's")
    vehicle_blocked_range_m: MetresOrZero | None = _blocked_range("A vehicle's")
    elevation: Files = Field((), description="The ground's height: a raster, tiles, or their folder or zip.")
    elevation_unit: Annotated[Literal["auto", "m", "ft"], BeforeValidator(folded)] = Field(
        "auto", description="The unit of those heights: `m`, `ft`, or `auto` for what the raster says."
    )
    unit_height_m: Metres = Field(
        6, le=500, description="A unit's antenna above the ground, where no site says."
    )
    vehicle_height_m: Metres = Field(1.5, le=20, description="A vehicle's antenna above the ground.")

    @property
    def ranges_m(self) -> tuple[float, float]:
        """A cabled and a wireless unit's range on a clear line."""
        return self.cabled_range_m, self.wireless_range_m

    @property
    def blocked_ranges_m(self) -> tuple[float | None, float | None, float | None]:
        """The range behind buildings of a cabled unit, a wireless one and a vehicle, where each is set."""
        return self.cabled_blocked_range_m, self.wireless_blocked_range_m, self.vehicle_blocked_range_m
