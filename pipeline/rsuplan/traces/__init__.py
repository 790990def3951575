"""A user's vehicle traces, from SUMO, GPS receivers or ns-2, laid over a network."""
