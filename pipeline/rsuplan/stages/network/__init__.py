"""From clipped streets to a SUMO network."""
