"""The folder of a run: its manifest, what is stale in it, and changes that are safe to interrupt."""
