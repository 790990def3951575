"""QGIS styles, for the .qml beside a layer, the GeoPackage and the project alike."""

import xml.etree.ElementTree as ET
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from pathlib import Path

from rsuplan.files.text import write_text
from rsuplan.presentation import palette

QGIS_VERSION = "3.22.0"
GEOMETRIES = ("Point", "Line", "Polygon")  # in the order of QGIS's own codes
_SYMBOL_CLASSES = {
    "Point": ("marker", "SimpleMarker"),
    "Line": ("line", "SimpleLine"),
    "Polygon": ("fill", "SimpleFill"),
}
_SHRINKS: dict[str, dict[str, float]] = {
    "Point": {"size": 0.5, "outlineWidth": 0.5},
    "Line": {"outlineWidth": 0.3},
    "Polygon": {},
}


@dataclass(frozen=True)
class Rule:
    """A legend entry: the features that an expression selects, and the options of their symbol.

    `size` is the QGIS expression of a line's width or a marker's size. `@value` is the symbol's own.
    """

    label: str
    where: str
    symbol: Mapping[str, str | float]
    size: str = "@value"


@dataclass(frozen=True)
class Style:
    """The rules for one kind of layer, and the column that names a feature in QGIS's lists.

    With `is_labelled`, that name is also written on the map, wherever it has room.
    """

    geometry: str
    name_column: str
    rules: Sequence[Rule]
    is_labelled: bool = False


def _rgba(colour: str, opacity: float = 1.0) -> str:
    return ",".join(map(str, (*bytes.fromhex(colour[1:]), round(255 * opacity))))


def _line(colour: str, width_mm: float, dashes: str = "solid") -> dict[str, str | float]:
    return {
        "line_color": _rgba(colour),
        "line_width": width_mm,
        "line_style": dashes,
        "capstyle": "round",
        "joinstyle": "round",
    }


def _marker(shape: str, fill: str, edge: str, size_mm: float, opacity: float = 1.0) -> dict[str, str | float]:
    return {
        "name": shape,
        "color": _rgba(fill, opacity),
        "outline_color": _rgba(edge, opacity),
        "outline_width": min(0.4, size_mm / 7),
        "size": size_mm,
    }


def _area(
    colour: str, opacity: float, *, fill: str = "solid", dashes: str = "solid"
) -> dict[str, str | float]:
    return {
        "color": _rgba(colour, opacity),
        "style": fill,
        "outline_color": _rgba(colour, 0.55),
        "outline_style": dashes,
        "outline_width": 0.2,
    }


def _ramp_style(ramp: palette.Ramp) -> Style:
    """Return lines that widen as they darken."""
    column = f'"{ramp.column}"'
    spans = [f"{column} > {low} AND {column} <= {high}" for low, high in pairwise((ramp.above, *ramp.breaks))]
    classes = zip(ramp.labels, [*spans, f"{column} > {ramp.breaks[-1]}"], ramp.colours, strict=True)
    rules = [
        Rule(label, where, _line(colour, 0.55 + 0.12 * rank))
        for rank, (label, where, colour) in enumerate(classes)
    ]
    return Style("Line", "name", [*rules, Rule(ramp.otherwise, "ELSE", _line(palette.STREET, 0.55))])


def _warned_style() -> Style:
    """Return lines whose colour is the share of vehicles warned, and whose width is the traffic."""
    road_mm, widths = 0.5, ", ".join(map(str, palette.TRAFFIC_WIDTHS))
    size = f'@value * array_get(array({widths}), coalesce("traffic_class", 3) - 1)'
    spans = pairwise((0, *palette.WARNED_BREAKS, 2))
    rules = [
        Rule(label, f'"warned_share" >= {low} AND "warned_share" < {high}', _line(colour, road_mm), size)
        for (label, colour), (low, high) in zip(palette.WARNED_COLOURS.items(), spans, strict=True)
    ]
    rest = Rule(palette.NOT_DRIVEN, "ELSE", _line(palette.STREET, road_mm * palette.NOT_DRIVEN_WIDTH))
    return Style("Line", "segment_id", [*reversed(rules), rest])


def _unit_rule(symbol: palette.Symbol) -> Rule:
    shape = {"cross": "cross_fill"}.get(symbol.shape, symbol.shape)
    marker = _marker(shape, symbol.fill, symbol.edge, 3.8 * symbol.size)
    return Rule(symbol.label, symbol.where, marker | {"angle": 45 if symbol.shape == "cross" else 0})


def _missed_rule(label: str, where: str, size_mm: float) -> Rule:
    return Rule(label, where, _marker("circle", palette.ALERT, palette.PAPER, size_mm, 0.75))


def _counter_rule(label: str, where: str, shape: str, colour: str, angle: float = 0) -> Rule:
    return Rule(label, where, _marker(shape, colour, palette.PAPER, 3.2) | {"angle": angle})


_MISSED = '"geh" >= 5 AND "simulated_veh_h"'

STYLES = {
    "rsus": Style(
        "Point",
        "rsu_id",
        [
            *map(_unit_rule, palette.UNITS.values()),
            Rule("No kind given", "ELSE", _marker("triangle", palette.ALERT, palette.PAPER, 4)),
        ],
        is_labelled=True,
    ),
    "phases": Style(
        "Point",
        "rsu_id",
        [
            *map(_unit_rule, palette.PHASE_UNITS.values()),
            _unit_rule(replace(palette.UNITS["existing cabled"], label="Existing unit", where='"phase" = 0')),
        ],
        is_labelled=True,
    ),
    "street_names": Style("Line", "name", [], is_labelled=True),
    "coverage": Style(
        "Line",
        "segment_id",
        [
            Rule("Covered", '"covered"', _line(palette.COVERED, 0.5)),
            Rule("Not covered", 'NOT "covered"', _line(palette.UNCOVERED, 0.35)),
        ],
    ),
    "warned": _warned_style(),
    "main_roads": Style("Line", "name", [Rule("Assumed main road", "", _line(palette.MUTED, 1.2))]),
    "links": Style("Line", "rsu_id", [Rule("Relay link", "", _line(palette.INK, 0.3))]),
    "ranges": Style(
        "Polygon",
        "rsu_id",
        [
            Rule("Cabled range", "\"kind\" = 'cabled'", _area(palette.RANGE, 0.06)),
            Rule("Wireless range", "\"kind\" = 'wireless'", _area(palette.RANGE, 0.06, dashes="dash")),
        ],
    ),
    **{name: _ramp_style(ramp) for name, ramp in palette.RAMPS.items()},
    "missed": Style(
        "Point",
        "missed",
        [
            _missed_rule("Under 25% missed", '"missed_share" < 0.25', 1.2),
            _missed_rule("25 to 75% missed", '"missed_share" >= 0.25 AND "missed_share" < 0.75', 1.9),
            _missed_rule("75% or more missed", '"missed_share" >= 0.75', 2.7),
        ],
    ),
    "counters": Style(
        "Point",
        "row",
        [
            _counter_rule("Met: GEH under 5", '"geh" < 5', "diamond", palette.MET),
            _counter_rule(
                "Too few simulated", f'{_MISSED} < "counted_veh_h"', "triangle", palette.ALERT, 180
            ),
            _counter_rule("Too many simulated", f'{_MISSED} > "counted_veh_h"', "triangle", palette.TOO_MANY),
        ],
    ),
    "forbidden": Style(
        "Polygon", "zone_id", [Rule("Forbidden zone", "", _area(palette.ALERT, 0.5, fill="b_diagonal"))]
    ),
    "buildings": Style(
        "Polygon", "building_id", [Rule("Building", "", _area(palette.BUILDING, 1.0, dashes="no"))]
    ),
    "survey": Style(
        "Point",
        "row",
        [
            Rule("Heard, not predicted", '"heard"', _marker("circle", palette.COVERED, palette.PAPER, 2)),
            Rule(
                "Predicted, not heard", 'NOT "heard"', _marker("triangle", palette.ALERT, palette.PAPER, 2.6)
            ),
        ],
    ),
    "candidates": Style(
        "Point", "site_id", [Rule("Allowed site", "", _marker("circle", palette.MUTED, palette.PAPER, 2))]
    ),
}


def _shrinking(size: str, least_shares: Mapping[str, float]) -> ET.Element:
    """Make widths and sizes shrink beyond 1:25,000, so that a region does not become a blot."""
    root = ET.Element("data_defined_properties")
    collection = ET.SubElement(root, "Option", type="Map")
    ET.SubElement(collection, "Option", name="type", value="collection", type="QString")
    properties = ET.SubElement(collection, "Option", name="properties", type="Map")
    for name, least in least_shares.items():
        expression = f"{size} * clamp({least}, coalesce(sqrt(25000 / @map_scale), 1), 1)"
        option = ET.SubElement(properties, "Option", name=name, type="Map")
        ET.SubElement(option, "Option", name="active", value="true", type="bool")
        ET.SubElement(option, "Option", name="type", value="3", type="int")  # 3 is an expression
        ET.SubElement(option, "Option", name="expression", value=expression, type="QString")
    return root


def _labelling(style: Style) -> ET.Element:
    """Return labels round points or beside lines. QGIS keeps them apart, and units' ids choose first."""
    is_unit = style.geometry == "Point"
    root = ET.Element("labeling", type="simple")
    settings = ET.SubElement(root, "settings")
    font = {"fontFamily": "Sans Serif", "fontSize": "8", "fontWeight": "75" if is_unit else "50"}
    text = ET.SubElement(settings, "text-style", font, fieldName=style.name_column, textOpacity="1")
    text.set("textColor", _rgba(palette.INK if is_unit else palette.STREET_NAME))
    ET.SubElement(
        text,
        "text-buffer",
        bufferDraw="1",
        bufferSize="0.7",
        bufferColor=_rgba(palette.PAPER),
        bufferOpacity="0.9",
    )
    round_the_mark = {"placement": "6", "offsetType": "1", "dist": "0.3", "priority": "9"}
    round_the_mark["predefinedPositionOrder"] = "TR,TL,BR,BL,R,L,T,B"
    along_the_line = {"placement": "2", "placementFlags": "10", "dist": "0.5", "priority": "3"}
    along_the_line["repeatDistance"] = "120"
    ET.SubElement(
        settings,
        "placement",
        round_the_mark if is_unit else along_the_line,
        distUnits="MM",
        repeatDistanceUnits="MM",
    )
    # A mark that weighs more than a label's priority is never covered by it.
    ET.SubElement(settings, "rendering", drawLabels="1", obstacle=str(int(is_unit)), obstacleFactor="2")
    return root


def style_elements(style: str) -> list[ET.Element]:
    """Return what a .qml file, or a project's layer, holds of one of `STYLES`."""
    chosen = STYLES[style]
    symbol_type, symbol_class = _SYMBOL_CLASSES[chosen.geometry]
    renderer = ET.Element("renderer-v2", type="RuleRenderer", symbollevels="0")
    rules, symbols = ET.SubElement(renderer, "rules", key="root"), ET.SubElement(renderer, "symbols")
    for index, rule in enumerate(chosen.rules):
        ET.SubElement(
            rules, "rule", key=f"rule{index}", symbol=str(index), label=rule.label, filter=rule.where
        )
        symbol = ET.SubElement(symbols, "symbol", name=str(index), type=symbol_type, alpha="1")
        layer = ET.SubElement(symbol, "layer", {"class": symbol_class, "enabled": "1", "pass": "0"})
        options = ET.SubElement(layer, "Option", type="Map")
        for name, value in rule.symbol.items():
            text = value if isinstance(value, str) else f"{value:.3g}"
            ET.SubElement(options, "Option", name=name, value=text, type="QString")
        layer.append(_shrinking(rule.size, _SHRINKS[chosen.geometry]))
    preview = ET.Element("previewExpression")
    preview.text = f'"{chosen.name_column}"'
    if not chosen.rules:
        renderer = ET.Element("renderer-v2", type="nullSymbol")
    return [renderer, preview, *([_labelling(chosen)] if chosen.is_labelled else [])]


def style_attributes(style: str) -> dict[str, str]:
    """Return the attributes that one of `STYLES` needs on the element which holds its `style_elements`."""
    return {"labelsEnabled": "1"} if STYLES[style].is_labelled else {}


@cache
def qml_text(style: str) -> str:
    """Return one of `STYLES` as a QGIS style document."""
    categories = "Symbology|LayerConfiguration" + ("|Labeling" if STYLES[style].is_labelled else "")
    root = ET.Element("qgis", style_attributes(style), version=QGIS_VERSION, styleCategories=categories)
    root.extend(style_elements(style))
    ET.SubElement(root, "layerGeometryType").text = str(GEOMETRIES.index(STYLES[style].geometry))
    ET.indent(root)
    return f"<!DOCTYPE qgis>\n{ET.tostring(root, encoding='unicode')}\n"


def write_style(geojson_path: Path, style: str) -> None:
    """Write the .qml that QGIS applies by itself when it opens the layer beside it."""
    write_text(geojson_path.with_suffix(".qml"), qml_text(style))
