"""Settings of the streets and network stages."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from rsuplan.settings.values import File, Files, Metres, Number, Section, Whole, split_commas

# Settings that exclude each other. An option that names one of a group drops the study's others.
SOURCES = ("file", "county", "example", "grid")
AREAS = ("bbox", "centre", "polygon", "place")


class MapSettings(Section):
    """Where the streets come from, and the area to keep."""

    name: str | None = Field(
        None, description="The title of maps and the report; by default the source's name."
    )
    file: Files = Field((), description="One street file, or several to join.")
    county: Annotated[tuple[str, ...], BeforeValidator(split_commas)] = Field(
        (), description="Five-digit FIPS codes of US counties to download from the Census."
    )
    year: Whole = Field(2024, description="The TIGER/Line vintage to download.")
    example: Literal["berlin-adlershof"] | None = Field(None, description="A map that comes with SUMO.")
    grid: Whole | None = Field(None, ge=2, description="Sites along each side of a synthetic square grid.")
    grid_block_m: Metres = Field(500, description="The length of a block of that grid.")
    bbox: Annotated[tuple[Number, Number, Number, Number], BeforeValidator(split_commas)] | None = Field(
        None, description="The area as west, south, east, north, in degrees."
    )
    centre: Annotated[tuple[Number, Number], BeforeValidator(split_commas)] | None = Field(
        None, description="The longitude and latitude of the middle of a square area."
    )
    size_m: Metres = Field(2400, description="The side of that square.")
    polygon: File | None = Field(None, description="The area as a polygon layer.")
    place: str | None = Field(None, description="The area as a place name, looked up in Nominatim.")


class NetworkSettings(Section):
    """How streets become a SUMO network."""
