"""The export stage: one writer a format."""
