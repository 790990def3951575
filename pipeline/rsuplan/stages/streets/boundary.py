"""Finding the area that a study names: a box, a square, a polygon layer or a place."""

from pathlib import Path
from typing import Any

import numpy as np
import shapely

from rsuplan.errors import InputError
from rsuplan.files.layers import is_georeferenced, read_gis_layer
from rsuplan.settings.map import MapSettings
from rsuplan.stages.streets.area import Area, box_sides_m, box_text, check_degrees, check_span


def find_area(settings: MapSettings) -> Area | None:
    """Return the area that the settings describe, if any."""
    if settings.bbox:
        area = Area(shapely.box(*settings.bbox), f"the box {box_text(settings.bbox)}")
    elif settings.centre:
        area = _square(*settings.centre, settings.size_m)
    elif settings.polygon:
        area = Area(_read_polygon(settings.polygon), f"the polygon {settings.polygon}")
    elif settings.place:
        from rsuplan.stages.streets.download.nominatim import look_up

        area = Area(_solid(look_up(settings.place), settings.place), f'the place "{settings.place}"')
    else:
        return None
    check_span(max(box_sides_m(area.polygon.bounds)), area.label)
    return area


def _square(lon: float, lat: float, size_m: float) -> Area:
    from pyproj import Geod

    lons, lats, _ = Geod(ellps="WGS84").fwd([lon] * 4, [lat] * 4, [270, 180, 90, 0], [size_m / 2] * 4)
    label = f"the {size_m:g} m square around {lon:.4f},{lat:.4f}"
    if not lons[0] < lon < lons[2] or not lats[1] < lat < lats[3]:
        raise InputError(f"{label} crosses the 180th meridian or a pole. Give an area that does not.")
    return Area(shapely.box(*np.round([lons[0], lats[1], lons[2], lats[3]], 7)), label)


def _read_polygon(path: Path) -> Any:
    layer = read_gis_layer(path, kind="polygon")
    if not is_georeferenced(layer.crs):
        raise InputError(f"{path} does not say where on Earth it lies. Save it with its CRS (a .prj file).")
    shapes = layer.to_crs("EPSG:4326").geometry.to_numpy()
    check_degrees(shapely.get_coordinates(shapes), str(path))
    return _solid(shapes, str(path))


def _solid(shapes: Any, label: str) -> Any:
    """Return shapes as one valid polygon. A hand-drawn outline often crosses itself."""
    polygon = shapely.union_all(shapely.make_valid(shapes, method="structure", keep_collapsed=False))
    if polygon.area == 0:
        raise InputError(f"the outline of {label} encloses nothing.")
    return polygon
