"""Vehicle traces: reading them, laying them over the map, and following each vehicle."""
