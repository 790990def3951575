"""The GeoJSON layers of a run: RFC 7946 on disk, network metres in memory.

GDAL is not used here because it guesses types, so that a street named "12:30" would come back as a time,
and because layers that share their geometry can share its encoding.
"""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from rsuplan.files.frame import Frame

# RFC 7946 has no way to say "not longitudes", so these layers use the older `crs` member, which GDAL obeys.
LOCAL_CRS = 'LOCAL_CS["SUMO network metres, not georeferenced",UNIT["metre",1]]'


def encode_geometries(geometries: Any, frame: Frame) -> list[str]:
    """Return the GeoJSON text of each geometry, to about a centimetre."""
    if len(geometries) == 0:
        return []
    decimals = 7 if frame.georeferenced else 2
    mapped = shapely.transform(np.asarray(geometries), lambda xy: frame.to_map(xy).round(decimals))
    return list(shapely.to_geojson(shapely.orient_polygons(mapped)))


def write_features(path: Path, geometries: Sequence[str], properties: pd.DataFrame, frame: Frame) -> None:
    """Write encoded geometries with a row of properties each. NaN and infinity become null."""
    lines = properties.to_json(orient="records", lines=True, force_ascii=False, double_precision=10)
    rows = lines.split("\n")[: len(properties)]
    crs = {"type": "name", "properties": {"name": LOCAL_CRS}}
    mark = "" if frame.georeferenced else f'"georeferenced":false,"crs":{json.dumps(crs)},'
    features = ",\n".join(
        f'{{"type":"Feature","properties":{row},"geometry":{geometry}}}'
        for row, geometry in zip(rows, geometries, strict=True)
    )
    text = f'{{"type":"FeatureCollection",{mark}"features":[\n{features}\n]}}\n'
    path.write_text(text, encoding="utf-8", newline="\n")


def write_layer(path: Path, layer: gpd.GeoDataFrame, frame: Frame) -> None:
    """Write a layer that is in network metres."""
    write_features(path, encode_geometries(layer.geometry, frame), layer.drop(columns="geometry"), frame)


def read_layer(path: Path, frame: Frame) -> gpd.GeoDataFrame:
    """Read one of a run's GeoJSON layers, back into network metres."""
    text = path.read_text(encoding="utf-8")
    rows = [feature["properties"] for feature in json.loads(text)["features"]]
    geometries = shapely.get_parts(shapely.from_geojson(text))
    return gpd.GeoDataFrame(rows, geometry=shapely.transform(geometries, frame.from_map) if rows else [])
