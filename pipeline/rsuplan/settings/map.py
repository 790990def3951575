"""Settings of the streets and network stages."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from rsuplan.settings.road_types import ROAD_TYPES
from rsuplan.settings.traffic import Share
from rsuplan.settings.values import File, Files, Metres, Number, Section, Whole, folded, split_commas

# Settings that exclude each other. An option that names one of a group drops the study's others.
SOURCES = ("file", "county", "example", "grid")
AREAS = ("bbox", "centre", "polygon", "place")

MAX_SPAN_M = 1_000_000
MAX_GRID = 300
_OLD_CONNECTICUT = {f"09{county:03}" for county in range(1, 16, 2)}


def _check_degrees(values: tuple[float, ...], order: str) -> None:
    for name, limit, numbers in (("latitude", 90, values[1::2]), ("longitude", 180, values[::2])):
        for number in numbers:
            if abs(number) > limit:
                raise ValueError(f"has {name} {number:.10g}. The order is {order}")


def _valid_box(box: tuple[float, float, float, float]) -> tuple[float, float, float, float]:
    order = "west,south,east,north"
    _check_degrees(box, order)
    west, south, east, north = box
    if west - east > 320:
        raise ValueError("has the 180th meridian in it, and a map cannot cross that. Give one side of it")
    if west >= east:
        raise ValueError(f"has west {west:.10g}, which is not west of east {east:.10g}. The order is {order}")
    if south >= north:
        raise ValueError(
            f"has south {south:.10g}, which is not south of north {north:.10g}. The order is {order}"
        )
    return box


def _valid_centre(centre: tuple[float, float]) -> tuple[float, float]:
    _check_degrees(centre, "longitude,latitude")
    return centre


def _county_codes(value: Any) -> tuple[str, ...]:
    # A TOML number cannot keep the leading zero of 06075.
    codes = [f"{code:05}" if type(code) is int and code > 999 else str(code) for code in split_commas(value)]
    for code in codes:
        if not re.fullmatch(r"[0-9]{5}", code):
            raise ValueError(
                f'has "{code}", which is not a FIPS code: two digits for the state and three for the '
                'county, such as "48201" or "06075"'
            )
    return tuple(dict.fromkeys(codes))


def _words(text: str) -> str:
    if not text.strip():
        raise ValueError("must not be blank")
    return " ".join(text.split())


Degrees = BeforeValidator(split_commas)
Box = Annotated[tuple[Number, Number, Number, Number], Degrees, AfterValidator(_valid_box)]
Centre = Annotated[tuple[Number, Number], Degrees, AfterValidator(_valid_centre)]
Words = Annotated[str, AfterValidator(_words)]


class MapSettings(Section):
    """Where the streets come from, and the area to keep."""

    name: Words | None = Field(
        None, description="The title of maps, the report and the PDF; by default the source's name."
    )
    file: Files = Field((), description="One street file, or several to join.")
    county: Annotated[tuple[str, ...], BeforeValidator(_county_codes)] = Field(
        (), description="Five-digit FIPS codes of US counties to download from the Census."
    )
    year: Whole = Field(2024, ge=2010, le=2100, description="The TIGER/Line vintage to download.")
    osm_fallback: bool = Field(
        False, description="If a county cannot be downloaded, take the study's area from OpenStreetMap."
    )
    example: Annotated[Literal["berlin-adlershof"] | None, BeforeValidator(folded)] = Field(
        None, description="A map that comes with SUMO."
    )
    grid: Whole | None = Field(
        None, ge=2, le=MAX_GRID, description="Sites along each side of a synthetic square grid."
    )
    grid_block_m: Metres = Field(500, ge=20, le=10_000, description="The length of a block of that grid.")
    bbox: Box | None = Field(None, description="The area as west, south, east, north, in degrees.")
    centre: Centre | None = Field(
        None, description="The longitude and latitude of the middle of a square area."
    )
    size_m: Metres = Field(2400, le=MAX_SPAN_M, description="The side of that square.")
    polygon: File | None = Field(None, description="The area as a polygon layer.")
    place: Words | None = Field(None, description="The area as a place name, looked up in Nominatim.")
    service_roads: bool = Field(
        False, description="Also keep service roads, alleys, parking aisles, tracks and private roads."
    )

    @model_validator(mode="after")
    def _one_source_and_one_area(self) -> Self:
        sources, areas = ([key for key in group if getattr(self, key)] for group in (SOURCES, AREAS))
        for named in (sources, areas):
            if len(named) > 1:
                raise ValueError(f"sets both {named[0]} and {named[1]}. Keep one")
        if self.centre is None and self.size_m != type(self).model_fields["size_m"].default:
            raise ValueError("sets size_m, which is the side of a square around centre. Set centre too")
        if self.grid and areas:
            raise ValueError(f"sets {areas[0]}, but a grid lies nowhere on Earth and cannot be clipped")
        if self.year >= 2023 and (old := _OLD_CONNECTICUT.intersection(self.county)):
            raise ValueError(
                f"has county {min(old)}, but in 2022 the Census replaced Connecticut's counties with "
                "planning regions, 09110 to 09190. Give one of those, or set year = 2021"
            )
        return self


class RoadTypeSettings(Section):
    """Changes to one row of the road-type table."""

    speed_km_h: Number | None = Field(None, ge=1, le=300, description="The speed limit.")
    lanes: Whole | None = Field(None, ge=1, le=8, description="Lanes in each direction.")


def _known_road_types(given: Any) -> Any:
    if not isinstance(given, dict):
        return given
    spelling = {name.lower(): name for name in ROAD_TYPES}
    rows: dict[str, dict[str, Any]] = {}
    for name, row in given.items():
        if folded(name) not in spelling:
            raise ValueError(f'has no road type "{name}". The types are {", ".join(ROAD_TYPES)}')
        figures = row.model_dump() if isinstance(row, RoadTypeSettings) else row
        if not isinstance(figures, dict) or figures.keys() - RoadTypeSettings.model_fields.keys():
            raise ValueError(f"must set {name} in the form {name} = {{ speed_km_h = 50, lanes = 1 }}")
        rows.setdefault(spelling[folded(name)], {}).update(figures)
    return rows


def _keyword_or_names(given: Any) -> Any:
    if folded(given) in ("mapped", "infer"):
        return folded(given)
    names = split_commas(given)
    if not all(isinstance(name, str) and name.strip() for name in names):
        raise ValueError('must be "mapped", "infer" or a list of street names')
    return tuple(map(_words, names))


MainRoads = Annotated[Literal["mapped", "infer"] | tuple[str, ...], BeforeValidator(_keyword_or_names)]


class NetworkSettings(Section):
    """How streets become a SUMO network."""

    driving_side: Annotated[Literal["auto", "left", "right"], BeforeValidator(folded)] = Field(
        "auto", description="`left`, `right`, or `auto`: told from the map's roundabouts and location."
    )
    main_roads: MainRoads = Field(
        "mapped", description="`mapped`, `infer` to add those that the network suggests, or street names."
    )
    hour_share: Share | None = Field(
        None,
        gt=0,
        le=0.5,
        description="The hour that lanes and signals are built for. Unset: the first that the run simulated.",
    )
    min_part_m: Number = Field(
        500, ge=0, description="A separate part of the map with less road than this is dropped."
    )
    road_types: Annotated[dict[str, RoadTypeSettings], BeforeValidator(_known_road_types)] = Field(
        {}, description="Changes to the road-type table, such as `S1400 = { speed_km_h = 50, lanes = 1 }`."
    )
