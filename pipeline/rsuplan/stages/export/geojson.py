"""GeoJSON layers, each with the style that QGIS finds beside it."""

from pathlib import Path

import geopandas as gpd

from rsuplan.files.geojson import encode_geometries, write_features
from rsuplan.presentation.styles import write_style
from rsuplan.stages.export.base import BaseMap

_SEGMENT_STYLES = ("coverage", "density", "delay")


def write_styled_layer(folder: Path, style: str, layer: gpd.GeoDataFrame, base: BaseMap) -> None:
    """Write STYLE.geojson and STYLE.qml."""
    path, frame = folder / f"{style}.geojson", base.saved.frame
    shapes = base.encoded_segments if style in _SEGMENT_STYLES else encode_geometries(layer.geometry, frame)
    write_features(path, shapes, layer.drop(columns="geometry"), frame)
    write_style(path, style)
