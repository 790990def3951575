"""Settings of the export stage."""

from rsuplan.settings.values import Section


class ExportSettings(Section):
    """What to draw and write."""
