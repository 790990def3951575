"""project.qgz: a QGIS project, written without QGIS."""

import re
import xml.etree.ElementTree as ET
import zipfile
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
from pyproj import CRS, Transformer

from rsuplan.export.geopackage import GEOPACKAGE_FILE, SEGMENTS_TABLE, view_name
from rsuplan.export.layers import LayoutLayers, Results
from rsuplan.export.print_layout import print_layout
from rsuplan.files.geojson import LOCAL_CRS
from rsuplan.presentation import wording
from rsuplan.presentation.palette import RAMPS
from rsuplan.presentation.styles import QGIS_VERSION, STYLES, style_attributes, style_elements

_TITLES = {
    "rsus": "Units",
    "links": "Relay links",
    "missed": "Vehicles missed in the replay",
    "warned": "Vehicles warned (wider: more traffic)",
    "coverage": "Coverage",
    "ranges": "Radio ranges",
    "counters": "Traffic counters",
    "phases": "Units by phase",
    "candidates": "Allowed sites",
    "forbidden": "Forbidden zones",
    "street_names": "Street names",
    "buildings": "Buildings",
    "main_roads": "Assumed main roads",
    "density": "Traffic density",
    "delay": "Delay",
}
_DEGREES = "EPSG:4326"
_WEB_MERCATOR = "EPSG:3857"  # it keeps circles round, and is what the base layer's tiles are drawn in
_TILES = "type=xyz&url=https://tile.openstreetmap.org/%7Bz%7D/%7Bx%7D/%7By%7D.png&zmax=19&zmin=0"
_HALF_THE_WORLD_M = 20037508.34


def write_project(path: Path, results: Results) -> None:
    """Write a project that opens on the phases, or else on the first budget. Its paths are relative."""
    base = results.base
    on_earth = base.saved.frame.georeferenced
    project = _Project(wording.printable(base.title), _DEGREES if on_earth else LOCAL_CRS, base.credit)
    shown = None if results.phases else next(iter(results.best))

    # Above the layouts, whose coverage would hide them when they are ticked.
    if "counters" in results.map_layers:
        project.add_layer(project.tree, "counters", _in_geopackage("counters"), "counters", checked=False)
    for style in (style for style in results.map_layers if style in RAMPS):
        project.add_layer(project.tree, style, _in_geopackage(SEGMENTS_TABLE), style, checked=False)
    layouts = _group(project.tree, f"Layouts. {base.basis.words}", checked=True, expanded=True, only_child=0)
    if results.phases:
        group = _group(layouts, "Phases", checked=True, expanded=True)
        if "phases" in results.map_layers:
            project.add_layer(group, "phases", _in_geopackage("phases"), "phases", checked=True)
        last = results.phases[-1]
        group = _group(
            group, "As built so far", checked=True, expanded=True, only_child=len(results.phases) - 1
        )
        for layers in results.phases:
            _add_layout(project, group, layers, results, checked=layers is last, expanded=False)
    for goal, best in results.best.items():
        members = results.of_goal(goal)
        chosen = [layers.layout is best for layers in members].index(True)
        title = wording.goal_words(best).capitalize()
        group = _group(layouts, title, checked=goal == shown, expanded=goal == shown, only_child=chosen)
        for layers in members:
            is_best = layers.layout is best
            _add_layout(project, group, layers, results, checked=is_best, expanded=is_best and goal == shown)
    for style in (style for style in results.map_layers if style not in (*RAMPS, "counters", "phases")):
        project.add_layer(project.tree, style, _in_geopackage(style), style, checked=True)
    if on_earth:
        project.add_tiles()

    corners = base.saved.frame.to_map(np.array(list(product(*base.view_m.T))))
    if on_earth:
        to_mercator = Transformer.from_crs(_DEGREES, _WEB_MERCATOR, always_xy=True)
        corners = np.column_stack(to_mercator.transform(*corners.T.tolist()))
    bounds = [*corners.min(axis=0), *corners.max(axis=0)]
    project.set_view(_WEB_MERCATOR if on_earth else LOCAL_CRS, bounds)
    project.root.append(print_layout(bounds, basis=base.basis.words))
    with zipfile.ZipFile(path, "w") as archive:
        # A ZipInfo has a fixed date, so the same run gives the same bytes.
        archive.writestr(zipfile.ZipInfo("project.qgs"), project.text(), zipfile.ZIP_DEFLATED)


def _add_layout(
    project: "_Project",
    parent: ET.Element,
    layers: LayoutLayers,
    results: Results,
    *,
    checked: bool,
    expanded: bool,
) -> None:
    layout = layers.layout
    best = results.is_recommended(layout)
    figures = (
        f"{layers.headline.words}, cost {wording.price(layout.cost, layout)}, {wording.unit_words(layout)}"
    )
    title = f"{layout.name}: {figures}{' (recommended)' if best else ''}"
    group = _group(parent, title, checked=checked, expanded=expanded)
    unticked = ("missed", "coverage" if layers.shows_warned else "warned")
    abstract = f"{wording.layout_words(layout)}: {figures}"
    for style in results.layers_of(layers):
        # QGIS reads a whole GeoJSON file to open it, which a region's segments are too many for. Units
        # are few, and users edit them, which a view does not allow.
        source = (
            f"./{layout.name}/rsus.geojson"
            if style == "rsus"
            else _in_geopackage(view_name(layout.name, style))
        )
        project.add_layer(
            group,
            style,
            source,
            view_name(layout.name, style),
            checked=style not in unticked,
            abstract=abstract if style == "rsus" else "",
        )


def _in_geopackage(table: str) -> str:
    return f"./{GEOPACKAGE_FILE}|layername={table}"


def _group(
    parent: ET.Element, title: str, *, checked: bool, expanded: bool, only_child: int | None = None
) -> ET.Element:
    """Add a group. With `only_child`, ticking one of its members unticks the others."""
    group = ET.SubElement(
        parent, "layer-tree-group", name=title, checked=_tick(checked), expanded=str(int(expanded))
    )
    if only_child is not None:
        group.attrib |= {"mutually-exclusive": "1", "mutually-exclusive-child": str(only_child)}
    return _untitled(group)


def _untitled(node: ET.Element) -> ET.Element:
    """Keep the name of a group or a layer out of printed legends, in which each symbol has its own words."""
    options = ET.SubElement(ET.SubElement(node, "customproperties"), "Option", type="Map")
    ET.SubElement(options, "Option", name="legend/title-style", value="hidden", type="QString")
    return node


def _tick(checked: bool) -> str:
    return "Qt::Checked" if checked else "Qt::Unchecked"


def _with_texts(parent: ET.Element, tag: str | None, **texts: object) -> ET.Element:
    element = parent if tag is None else ET.SubElement(parent, tag)
    for name, text in texts.items():
        ET.SubElement(element, name).text = str(text)
    return element


@cache
def _crs_element(definition: str) -> ET.Element:
    element = ET.Element("spatialrefsys")
    authority = definition if definition.startswith("EPSG:") else ""
    return _with_texts(element, None, wkt=CRS(definition).to_wkt(), authid=authority)


def _box(bounds: list[float]) -> dict[str, str]:
    return dict(zip(("xmin", "ymin", "xmax", "ymax"), (f"{value:.2f}" for value in bounds), strict=True))


class _Project:
    """The XML of a project: a tree for the layers panel, and each layer's source and style."""

    def __init__(self, title: str, layer_crs: str, credit: str) -> None:
        self.root = ET.Element("qgis", projectname=title, version=QGIS_VERSION)
        _with_texts(self.root, None, title=title)
        self._layer_crs, self._credit = layer_crs, wording.printable(credit)
        _with_texts(self.root, "projectMetadata", title=title, abstract=self._credit)
        self.tree = ET.SubElement(self.root, "layer-tree-group")
        self._layers = ET.SubElement(self.root, "projectlayers")

    def add_layer(
        self, group: ET.Element, style: str, source: str, key: str, *, checked: bool, abstract: str = ""
    ) -> None:
        """Add a vector layer. The print layout shows the `abstract` of the first ticked one with any."""
        layer = self._add(group, key, _TITLES[style], "ogr", source, self._layer_crs, checked=checked)
        layer.attrib |= {"type": "vector", "geometry": STYLES[style].geometry} | style_attributes(style)
        if style == "phases":  # each phase's own layer of units has the same labels
            layer.set("labelsEnabled", "0")
        layer.extend(style_elements(style))
        _with_texts(layer, None, attribution=self._credit, abstract=abstract)

    def add_tiles(self) -> None:
        title = "OpenStreetMap (needs the internet)"
        layer = self._add(self.tree, "openstreetmap", title, "wms", _TILES, _WEB_MERCATOR, checked=False)
        layer.set("type", "raster")
        _with_texts(layer, None, attribution="© OpenStreetMap contributors")
        _with_texts(layer, "extent", **_box([-_HALF_THE_WORLD_M] * 2 + [_HALF_THE_WORLD_M] * 2))
        pipe = ET.SubElement(layer, "pipe")
        ET.SubElement(pipe, "rasterrenderer", type="singlebandcolordata", band="1", opacity="0.55")
        ET.SubElement(pipe, "huesaturation", saturation="-80")  # its own roads must not look like ours

    def set_view(self, crs: str, bounds: list[float]) -> None:
        ET.SubElement(self.root, "projectCrs").append(_crs_element(crs))
        canvas = ET.SubElement(self.root, "mapcanvas", name="theMapCanvas")
        _with_texts(canvas, None, units="meters", rotation=0)
        _with_texts(canvas, "extent", **_box(bounds))
        ET.SubElement(canvas, "destinationsrs").append(_crs_element(crs))
        view = ET.SubElement(self.root, "ProjectViewSettings")
        for tag in ("DefaultViewExtent", "PresetFullExtent"):
            ET.SubElement(view, tag, _box(bounds)).append(_crs_element(crs))
        properties = ET.SubElement(self.root, "properties")
        for section, name, kind, value in (
            ("SpatialRefSys", "ProjectionsEnabled", "int", "1"),
            ("Paths", "Absolute", "bool", "false"),
            # Without an ellipsoid, QGIS would measure in Mercator's stretched metres.
            ("Measure", "Ellipsoid", "QString", "EPSG:7030" if crs == _WEB_MERCATOR else "NONE"),
            ("Measurement", "DistanceUnits", "QString", "meters"),
        ):
            ET.SubElement(ET.SubElement(properties, section), name, type=kind).text = value

    def text(self) -> str:
        return f"<!DOCTYPE qgis>\n{ET.tostring(self.root, encoding='unicode')}\n"

    def _add(
        self, group: ET.Element, key: str, title: str, provider: str, source: str, crs: str, *, checked: bool
    ) -> ET.Element:
        layer_id = "rsuplan_layer_" + re.sub(r"\W", "_", key)  # QGIS replaces an id of ten letters or fewer
        node = {"id": layer_id, "name": title, "source": source, "providerKey": provider}
        _untitled(
            ET.SubElement(group, "layer-tree-layer", node, checked=_tick(checked), expanded=str(int(checked)))
        )
        layer = _with_texts(
            self._layers, "maplayer", id=layer_id, datasource=source, layername=title, provider=provider
        )
        ET.SubElement(layer, "srs").append(_crs_element(crs))
        return layer
