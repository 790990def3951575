"""A run: the table of stages, the runner, and a folder that is safe to interrupt."""
