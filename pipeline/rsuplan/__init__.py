"""Where to put roadside units."""
