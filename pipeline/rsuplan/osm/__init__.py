"""OpenStreetMap: its objects in any file format, and what their tags say."""
