"""Run by the Python that has QGIS: open files as QGIS does, render them, and say what it made of them.

Standard input is a JSON list of requests, and the file named on the command line gets a list of answers.
"""

import json
import os
import sys
from collections import Counter
from pathlib import Path

from qgis.core import (
    QgsApplication,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsLayerTreeModel,
    QgsLayoutExporter,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsNetworkAccessManager,
    QgsProject,
    QgsProviderRegistry,
    QgsReadWriteContext,
    QgsRenderContext,
    QgsVectorLayer,
)
from qgis.gui import QgsLayerTreeView, QgsMapCanvas
from qgis.PyQt.QtCore import QEventLoop, QSize, QUrl
from qgis.PyQt.QtWidgets import QSplitter
from qgis.PyQt.QtXml import QDomDocument

SIZE = QSize(900, 900)
requested_urls = []


def block_request(request):
    requested_urls.append(request.url().toString())
    request.setUrl(QUrl("offline:"))


def corners(box):
    return [box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()]


def legend_counts(layer):
    """How many features QGIS draws under each label of the legend."""
    renderer, context = layer.renderer().clone(), QgsRenderContext()
    labels = {item.ruleKey(): item.label() for item in renderer.legendSymbolItems()}
    context.expressionContext().appendScope(QgsExpressionContextUtils.layerScope(layer))
    renderer.startRender(context, layer.fields())
    counts = Counter()
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        counts.update(labels[key] for key in renderer.legendKeysForFeature(feature, context) if key in labels)
    renderer.stopRender(context)
    return counts


def describe(layer):
    facts = {"name": layer.name(), "valid": layer.isValid(), "source": layer.source()}
    if isinstance(layer, QgsVectorLayer) and layer.isValid():
        facts |= {
            "features": layer.featureCount(),
            "fields": {field.name(): field.typeName() for field in layer.fields()},
            "crs": layer.crs().authid(),
            "geographic": layer.crs().isGeographic(),
            "extent": corners(layer.extent()),
            "renderer": layer.renderer() and layer.renderer().type(),
            "legend": layer.renderer() and legend_counts(layer),
            "label": layer.labelsEnabled() and layer.labeling().settings().fieldName,
        }
    return facts


def render(layers, crs, extent, picture):
    settings = QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(crs)
    settings.setOutputSize(SIZE)
    settings.setExtent(extent)
    context = QgsExpressionContext()
    context.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))  # as the canvas does
    settings.setExpressionContext(context)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    job.renderedImage().save(picture)
    labels = job.takeLabelingResults()
    return [
        {"text": label.labelText, "corners": [[point.x(), point.y()] for point in label.cornerPoints]}
        for label in labels.labelsWithinRect(settings.visibleExtent())
    ]


def print_page(project, picture):
    """Export the project's print layout, and say what is on it. Lengths on the page are in millimetres."""
    (layout,) = project.layoutManager().printLayouts()
    settings = QgsLayoutExporter.ImageExportSettings()
    settings.dpi = 110
    failed = QgsLayoutExporter(layout).exportToImage(picture, settings)
    view, bar, legend = (layout.itemById(name) for name in ("Map", "Scale", "Legend"))
    model = legend.model()
    return {
        "failed": bool(failed),
        "texts": [layout.itemById(name).currentText() for name in ("Title", "Figures", "Basis", "Credit")],
        "map_mm": [view.rect().width(), view.rect().height()],
        "extent": corners(view.extent()),
        "bar_m": bar.unitsPerSegment(),
        "bar_mm": float(bar_xml(bar).attribute("segmentMillimeters")),
        "legend": [
            entry.data(0) for node in model.rootGroup().findLayers() for entry in model.layerLegendNodes(node)
        ],
        "legend_corner_mm": [legend.sceneBoundingRect().right(), legend.sceneBoundingRect().bottom()],
    }


def bar_xml(bar):
    document = QDomDocument()
    root = document.createElement("root")
    bar.writeXml(root, document, QgsReadWriteContext())
    return root.firstChildElement()


def open_layers(request):
    """Open layers as dragging them in does, which applies their default styles."""
    layers = [QgsVectorLayer(source, Path(source).name, "ogr") for source in request["layers"]]
    if "picture" in request:
        extent = layers[-1].extent()
        extent.scale(request.get("zoom_out", 1.1))
        render(layers, layers[-1].crs(), extent, request["picture"])
    return [describe(layer) for layer in layers]


def open_geopackage(request):
    parts = QgsProviderRegistry.instance().querySublayers(request["geopackage"])
    return {part.name(): describe(QgsVectorLayer(part.uri(), part.name(), "ogr")) for part in parts}


def open_project(request):
    project, canvas = QgsProject.instance(), QgsMapCanvas()
    canvas.setObjectName("theMapCanvas")  # the main window's, which takes its view from the project
    canvas.setRenderFlag(False)
    canvas.resize(SIZE)
    read = project.read(request["project"])
    nodes = project.layerTreeRoot().findLayers()
    visible = [node.layer() for node in nodes if node.isVisible()]
    crs = project.crs()
    answer = {
        "labels": render(visible, crs, canvas.extent(), request["picture"]),
        "read": read,
        "title": project.title(),
        "crs": project.crs().authid(),
        "ellipsoid": project.ellipsoid(),
        "view": corners(canvas.extent()),
        "layers": [
            describe(node.layer()) | {"visible": node.isVisible(), "group": node.parent().name()}
            for node in nodes
        ],
    }
    if "page" in request:
        answer["page"] = print_page(project, request["page"])
    if "far" in request:
        region = canvas.extent()
        region.scale(6)
        answer["far labels"] = render(visible, crs, region, request["far"])
    for start in request.get("tick", ()):
        groups = project.layerTreeRoot().findGroups(True)
        next(group for group in groups if group.name().startswith(start)).setItemVisibilityChecked(True)
        answer[f"after {start}"] = sorted({node.parent().name() for node in nodes if node.isVisible()})
    project.clear()
    return answer


def photograph_window(request):
    """Save a picture of QGIS's panel of layers beside its map, with the group `tick` ticked and unfolded."""
    project, canvas, panel, window = QgsProject.instance(), QgsMapCanvas(), QgsLayerTreeView(), QSplitter()
    canvas.setObjectName("theMapCanvas")
    canvas.enableAntiAliasing(True)
    canvas.setRenderFlag(False)
    canvas.resize(SIZE)
    project.read(request["window"])
    view, root = canvas.extent(), project.layerTreeRoot()
    chosen = next(group for group in root.findGroups(True) if group.name().startswith(request["tick"]))
    chosen.setItemVisibilityChecked(True)
    for group in chosen.parent().findGroups():
        group.setExpanded(group is chosen)
    for group in chosen.findGroups():
        group.setExpanded(True)
    model = QgsLayerTreeModel(root)
    model.setFlag(QgsLayerTreeModel.AllowNodeChangeVisibility)
    panel.setModel(model)
    panel.setStyleSheet("font-size: 13px")
    window.addWidget(panel)
    window.addWidget(canvas)
    window.resize(1260, 620)
    window.setSizes([590, 670])
    window.show()
    canvas.setLayers([node.layer() for node in root.findLayers() if node.isVisible()])
    canvas.setDestinationCrs(project.crs())
    QgsApplication.processEvents()  # the canvas takes its size
    canvas.setExtent(view)
    drawn = QEventLoop()
    canvas.mapCanvasRefreshed.connect(drawn.quit)
    canvas.setRenderFlag(True)
    drawn.exec()
    return window.grab().save(request["picture"])


def main():
    application = QgsApplication([], True)
    application.initQgis()
    QgsNetworkAccessManager.setRequestPreprocessor(block_request)
    openers = {"layers": open_layers, "geopackage": open_geopackage, "project": open_project}
    openers["window"] = photograph_window
    answers = [
        next(opener for key, opener in openers.items() if key in request)(request)
        for request in json.load(sys.stdin)
    ]
    Path(sys.argv[1]).write_text(json.dumps({"answers": answers, "urls": requested_urls}))
    os._exit(0)  # QGIS's bindings can crash while Python shuts down


main()
