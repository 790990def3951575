"""Traffic for SUMO: generated, fitted to counts or the user's own, and what is measured of it."""
