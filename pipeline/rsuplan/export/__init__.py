"""The layers, pictures, QGIS project and report: one writer a format."""
