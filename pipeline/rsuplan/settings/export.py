"""Settings of the export stage."""

from pydantic import Field

from rsuplan.settings.values import Section, Whole

DPI = 160


class ExportSettings(Section):
    """What to draw and write."""

    dpi: Whole = Field(DPI, ge=50, le=600, description="The pictures' dots per inch. A map is 8 inches wide.")
