"""The QGIS project's print layout: a page with the map, its title, a legend and a scale bar.

The map, the line under the title and the legend follow the layers that are ticked.
"""

import xml.etree.ElementTree as ET
from collections.abc import Sequence

import numpy as np

from rsuplan.presentation import palette

LAYOUT_NAME = "Plan"

_PAGE, _MAP, _LABEL, _LEGEND, _SCALE_BAR = 65638, 65639, 65641, 65642, 65646  # QGIS's codes for the items
_PAGE_MM = (297, 210)
_MAP_MM = (10, 32, 212, 162)
_MAP_UUID = "{00000000-0000-0000-0000-000000000001}"
_FONT = "Sans Serif,{size},-1,5,{weight},0,0,0,0,0"
# The project gives each layer of units its layout's figures as an abstract.
_SHOWN_LAYOUT = (
    "[% array_first(array_filter(array_foreach(map_get(item_variables('Map'), 'map_layers'), "
    "layer_property(@element, 'abstract')), @element != '')) %]"
)


def print_layout(bounds: Sequence[float], *, basis: str) -> ET.Element:
    """Return a project's `Layouts` element, whose map shows a box in the project's CRS."""
    layouts = ET.Element("Layouts")
    layout = ET.SubElement(layouts, "Layout", name=LAYOUT_NAME, units="mm", printResolution="300")
    _item(ET.SubElement(layout, "PageCollection"), _PAGE, "", (0, 0, *_PAGE_MM), background="true")

    view = _item(layout, _MAP, "Map", _MAP_MM, uuid=_MAP_UUID, frame="true", background="true")
    low, high = np.reshape(bounds, (2, 2))
    half = np.multiply(_MAP_MM[2:], np.max((high - low) / _MAP_MM[2:]) / 2)
    corners = (f"{value:.2f}" for value in (*((low + high) / 2 - half), *((low + high) / 2 + half)))
    ET.SubElement(view, "Extent", dict(zip(("xmin", "ymin", "xmax", "ymax"), corners, strict=True)))

    # Text from data comes through variables, since QGIS would run any [% %] in it.
    _label(layout, "Title", "[% @project_title %]", (10, 9, 277, 9), size=16, weight=75)
    _label(layout, "Figures", _SHOWN_LAYOUT, (10, 19, 277, 6), size=10)
    _label(layout, "Basis", basis, (10, 25, 277, 5), size=8)
    _label(layout, "Credit", "[% @project_abstract %]", (10, 196, 277, 8), size=7)

    legend = _item(layout, _LEGEND, "Legend", (225, 30, 62, 140), map_uuid=_MAP_UUID, legendFilterByMap="1")
    legend.attrib |= {"title": "", "resizeToContents": "1", "symbolHeight": "3", "fontColor": palette.INK}
    styles = ET.SubElement(legend, "styles")
    for name, margins in (
        ("symbol", {"marginTop": "1.5"}),
        ("symbolLabel", {"marginTop": "1.5", "marginLeft": "2"}),
    ):
        style = ET.SubElement(styles, "style", margins, name=name)
        ET.SubElement(style, "styleFont", description=_FONT.format(size=8, weight=50))

    bar = _item(layout, _SCALE_BAR, "Scale", (225, 182, 62, 12), mapUuid=_MAP_UUID, style="Line Ticks Up")
    bar.attrib |= {"unitType": "meters", "unitLabel": "m", "numSegments": "2", "numSegmentsLeft": "0"}
    bar.attrib |= {"segmentSizeMode": "1", "minBarWidth": "20", "maxBarWidth": "48", "height": "2"}
    bar.attrib |= {"labelBarSpace": "1.5", "numMapUnitsPerScaleBarUnit": "1"}
    ET.SubElement(bar, "text-style", fontSize="8", fontSizeUnit="Point", textOpacity="1")
    return layouts


def _item(parent: ET.Element, code: int, name: str, box_mm: Sequence[float], **more: str) -> ET.Element:
    """Add an item, with its left, top, width and height."""
    left, top, width, height = box_mm
    place = {"position": f"{left},{top},mm", "size": f"{width},{height},mm", "zValue": str(len(parent))}
    look = {"visibility": "1", "background": "false", "outlineWidthM": "0.2,mm"}
    item = ET.SubElement(parent, "LayoutItem", look | place | more, type=str(code), id=name)
    ET.SubElement(item, "BackgroundColor", dict.fromkeys(("red", "green", "blue", "alpha"), "255"))
    return item


def _label(
    layout: ET.Element, name: str, text: str, box_mm: Sequence[float], *, size: int, weight: int = 50
) -> None:
    label = _item(
        layout, _LABEL, name, box_mm, labelText=text, halign="1", valign="32", marginX="0", marginY="0"
    )
    ET.SubElement(label, "LabelFont", description=_FONT.format(size=size, weight=weight))
