"""What registering a unit asks for: its position in degrees, minutes and seconds, and the power allowed."""

import math

from pyproj.aoi import AreaOfInterest
from pyproj.database import query_crs_info
from pyproj.enums import PJType

POWER_RULE = "47 CFR 90.391"
_MOST_EIRP_DBM, _FULL_POWER_UP_TO_M, HIGHEST_ANTENNA_M = 33.0, 8.0, 15.0
_UNDER_THE_FCC = ("United States (USA) - ", "Puerto Rico", "Guam", "US Virgin Islands", "American Samoa")
_LARGEST_STATE = 100  # square degrees


def sexagesimal(degrees: float, hemispheres: str) -> str:
    """Write an angle such as 38°53′46.79″ N, to about 0.3 m. `hemispheres` is "NS" or "EW"."""
    minutes, hundredths = divmod(round(abs(degrees) * 360_000), 6000)
    return f"{minutes // 60}°{minutes % 60:02}′{hundredths / 100:05.2f}″ {hemispheres[degrees < 0]}"


def most_eirp_dbm(height_m: float) -> float | None:
    """Return the most power that the US allows from an antenna so high above the road, or None if no power.

    It is 33 dBm EIRP up to 8 m, and 20·log10(h / 8) dB less up to 15 m. The figure is rounded down.
    """
    if height_m > HIGHEST_ANTENNA_M:
        return None
    return math.floor(10 * (_MOST_EIRP_DBM - 20 * math.log10(max(height_m / _FULL_POWER_UP_TO_M, 1)))) / 10


def is_in_the_us(lon: float, lat: float) -> bool:
    """Whether a state's or a territory's own coordinate system reaches a place.

    PROJ knows those areas as boxes, so a town just across the border counts too.
    """
    systems = query_crs_info("EPSG", PJType.PROJECTED_CRS, AreaOfInterest(lon, lat, lon, lat), contains=True)
    return any(
        area.name is not None
        and area.name.startswith(_UNDER_THE_FCC)
        and (area.east - area.west) % 360 * (area.north - area.south) < _LARGEST_STATE
        for system in systems
        if (area := system.area_of_use)
    )
