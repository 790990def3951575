"""Streets from any kind of file: read into one form, joined at their crossings, and clipped to an area."""
