"""A layout's folder."""

from pathlib import Path

from rsuplan.presentation.figures import plain_matplotlib, save_picture
from rsuplan.stages.export.base import BaseMap
from rsuplan.stages.export.geojson import write_styled_layer
from rsuplan.stages.export.layers import LAYER_NAMES, LayoutLayers
from rsuplan.stages.export.map_key import legend_rows
from rsuplan.stages.export.maps import MapPainter
from rsuplan.stages.export.simulators import write_simulator_files, write_unit_table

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
