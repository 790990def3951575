"""From streets to a SUMO network."""
