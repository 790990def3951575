"""The only code that starts SUMO's programs, and the readers of their own files."""
