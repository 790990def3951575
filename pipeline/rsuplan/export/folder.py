"""A layout's folder: its GeoJSON layers with their QGIS styles, its table of units and its map."""

from pathlib import Path

import geopandas as gpd

from rsuplan.export.base import BaseMap
from rsuplan.export.layers import LAYER_NAMES, LayoutLayers
from rsuplan.export.map_key import legend_rows
from rsuplan.export.maps import MapPainter
from rsuplan.export.simulators import write_simulator_files, write_unit_table
from rsuplan.files.geojson import encode_geometries, write_features
from rsuplan.presentation.figures import plain_matplotlib, save_picture
from rsuplan.presentation.styles import write_style

_SEGMENT_STYLES = ("coverage", "density", "delay")


def write_styled_layer(folder: Path, style: str, layer: gpd.GeoDataFrame, base: BaseMap) -> None:
    """Write STYLE.geojson and STYLE.qml."""
    path, frame = folder / f"{style}.geojson", base.saved.frame
    shapes = base.encoded_segments if style in _SEGMENT_STYLES else encode_geometries(layer.geometry, frame)
    write_features(path, shapes, layer.drop(columns="geometry"), frame)
    write_style(path, style)


MAP_FILE = "map.png"


def write_layout_data(folder: Path, base: BaseMap, layers: LayoutLayers) -> None:
    """Write a layout's layers with their styles, its units as CSV, and the simulators' files."""
    folder.mkdir(parents=True, exist_ok=True)
    for name in LAYER_NAMES:
        write_styled_layer(folder, name, getattr(layers, name), base)
    write_unit_table(folder / "rsus.csv", layers, base.saved.frame)
    write_simulator_files(folder / "simulators", layers, base.saved.frame)


@plain_matplotlib()
def write_layout_folder(folder: Path, base: BaseMap, layers: LayoutLayers, *, dpi: int) -> None:
    """Write all that a run's export holds of one layout."""
    write_layout_data(folder, base, layers)
    save_picture(
        MapPainter(base, legend_rows=legend_rows(base, [layers]), dpi=dpi).paint(layers),
        folder / MAP_FILE,
        dpi=dpi,
    )
