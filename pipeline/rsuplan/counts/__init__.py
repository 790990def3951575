"""Traffic counts: read from a user's file, matched to roads, and compared with modelled flows."""
