"""The ground under a map, from a user's elevation rasters."""
